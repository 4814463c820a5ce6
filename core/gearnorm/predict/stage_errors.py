"""Read the ``errors``, ``tolerances`` and ``mechanics`` of a drive's stages, against each type's error model."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from gearnorm.base.errors import InputError, located, quoted, suggest
from gearnorm.base.messages import say
from gearnorm.base.models import M, validate
from gearnorm.base.registry import installed
from gearnorm.drive.drive import Drive
from gearnorm.drive.orders import Cause
from gearnorm.predict.distributions import PartError, Tolerance, TypedTolerance
from gearnorm.predict.model import OPTIONAL_MECHANICS, ErrorModel, ErrorSource, Mechanics

Block = Literal["errors", "tolerances"]

SIMULATED = "These figures are simulated, not measured. They hold only the errors that the drive file gives."

# The models are linear in the errors. One that alone moves a stage's output by more is a slip of the unit.
LARGEST_EFFECT_RAD = 0.1
# So is a gap of over this share of its feature's diameter.
LARGEST_GAP = 0.1


@dataclass(frozen=True)
class StageSource:
    """An error source of the stage at `index`. `budget` is the key of the block that gave its figure, if one did.

    `number` is that of one of several like parts, from 1.
    """

    index: int
    source: ErrorSource
    budget: str | None = None
    number: int | None = None

    @property
    def largest(self) -> float:
        """The largest figure that is still a small error."""
        if not self.source.effect and self.source.diameter_mm:
            return LARGEST_GAP * 1e3 * self.source.diameter_mm
        if not self.source.effect and self.source.key.endswith("_mrad"):
            return 1e3 * LARGEST_EFFECT_RAD
        return LARGEST_EFFECT_RAD / max(sum(map(abs, self.source.effect.values())), 1e-7)

    def by_second_model(self) -> "StageSource":
        second = self.source.second
        return replace(self, source=replace(self.source, effect=second)) if isinstance(second, Mapping) else self

    def record(self) -> dict[str, Any]:
        found = {"stage": self.index + 1, "key": self.source.key, "part": self.source.part, "fault": self.source.fault}
        return found | ({"number": self.number} if self.number else {})

    def cause(self, drive: Drive) -> str:
        return Cause(self.source.part, self.source.fault, self.index + 1 if drive.stages[1:] else None).__str__()


def model_of(drive: Drive, index: int) -> "ErrorModel[Any] | None":
    model: ErrorModel[Any] | None = installed().error_models.get(drive.stages[index].type_name)
    if (drive.stages[index].mechanics or {}).get("model") != "book":
        return model
    if not (model and model.book):
        raise InputError(f"{_where(drive, index, 'mechanics', 'model')}: the book has none for this type. Remove it.")
    return model.book


def mechanics_of(drive: Drive, index: int) -> Mechanics:
    mechanics = _valid(Mechanics, drive.stages[index].mechanics or {}, drive, index, "mechanics")
    model = model_of(drive, index)
    read = model.mechanics_keys(drive.stages[index]) if model else ()
    for key in (key for key in OPTIONAL_MECHANICS if getattr(mechanics, key) is not None and key not in read):
        cure = f"Remove it, or use one of these: {', '.join(read)}." if read else "Remove it."
        raise InputError(f"{_where(drive, index, 'mechanics', key)}: this stage's model has no use for it. {cure}")
    return mechanics


def read_errors(drive: Drive) -> list[tuple[StageSource, list[PartError]]]:
    """Each error, with one figure for all the parts that have it, or with one for each."""
    found = []
    for entry, data, at in _entries(drive, "errors"):
        with located(_where(drive, entry.index, *at)):
            listed = _by_part(entry.source, data)
        errors = [
            _valid(PartError, x if isinstance(x, dict) else {"value": x}, drive, entry.index, *at) for x in listed
        ]
        with located(_where(drive, entry.index, *at)):
            for error in errors:
                _check_size(entry, error.value, error.value)
                if entry.source.kind == "size" and error.phase_deg is not None:
                    raise InputError("a size has a sign and no phase. Remove phase_deg.")
        found.append((entry, errors))
    return found


def _by_part(source: ErrorSource, data: Any) -> list[Any]:
    """A measured list, or a mapping from part numbers, as a list with a figure for every part."""
    count = source.parts
    if isinstance(data, dict) and data and all(str(key).removeprefix("-").isdecimal() for key in data):
        numbered = {int(key): value for key, value in data.items()}
        if wrong := [number for number in numbered if not 1 <= number <= count]:
            raise InputError(f"there is no part {wrong[0]}. They are numbered from 1 to {count}.")
        return [numbered.get(number + 1, 0) for number in range(count)]
    if isinstance(data, list | tuple) or getattr(data, "shape", None):
        if len(data) != count:
            raise InputError(f"the list needs {count} figures, one for each part, not {len(data)}. Use decimal points.")
        return list(data)
    if source.key.startswith("each_"):
        raise InputError(f"give a list of {count} figures, or some parts by their numbers, as in {{3: -4}}.")
    return [data]


def read_tolerances(drive: Drive) -> list[tuple[StageSource, Tolerance]]:
    found = []
    for entry, data, at in _entries(drive, "tolerances"):
        if entry.budget:
            data = {"limit": abs(data), "fixed": True}
        typed = _valid(TypedTolerance, data if isinstance(data, dict) else {"limit": data}, drive, entry.index, *at)
        with located(_where(drive, entry.index, *at)):
            found.append((entry, _settled(entry, typed)))
    if not found:
        keys = next((list(_sources(drive, n)) for n in reversed(range(len(drive.stages))) if model_of(drive, n)), None)
        cure = f"Add them to a stage, as in 'tolerances: {{{keys[0]}: 20}}'." if keys else _modelled_types()
        raise InputError(f"{drive.source.name}: no stage has 'tolerances'. {cure}")
    return found


def caveats(drive: Drive, block: Block, entries: Sequence[StageSource], loaded: bool) -> Iterator[str]:
    """What a reader must know of figures that come from these errors."""
    yield SIMULATED
    for index, stage in enumerate(drive.stages):
        if not getattr(stage, block):
            yield say(
                "Stage {index} has no errors, so its parts count as perfect."
                if block == "errors"
                else "Stage {index} has no tolerances, so its parts count as perfect.",
                index=index + 1,
            )
        if (getattr(stage, block) or stage.mechanics or loaded) and (model := model_of(drive, index)):
            keys = {entry.source.key for entry in entries if entry.index == index}
            for note in model.notes(stage, keys, loaded):
                yield say("Stage {index}. {note}", index=index + 1, note=note) if len(drive.stages) > 1 else note


def _settled(entry: StageSource, typed: TypedTolerance) -> Tolerance:
    signed = entry.source.kind == "size"
    if typed.upper is None:
        upper = typed.limit or 0.0
        lower = -upper if signed else 0.0
    elif signed and typed.lower is None:
        raise InputError("a size has two limits. Add 'lower', or give 'limit' for ±.")
    else:
        lower, upper = typed.lower or 0.0, typed.upper
    _check_size(entry, lower, upper)
    distribution = typed.distribution or ("rayleigh" if entry.source.kind == "eccentricity" else "normal")
    if distribution == "rayleigh" and (signed or lower):
        raise InputError("a Rayleigh error runs from zero and has no sign. Choose the distribution normal or uniform.")
    settled: dict[str, Any] = {"lower": lower, "upper": upper, "distribution": distribution}
    return Tolerance.model_construct(typed.model_fields_set, **(dict(typed) | settled))


def _check_size(entry: StageSource, lower: float, upper: float) -> None:
    if lower < 0 and entry.source.kind != "size":
        raise InputError("this error has a phase and no sign. Give its size, zero or more.")
    if (size := max(abs(lower), abs(upper))) > entry.largest:
        raise InputError(f"{size:g} is no small error here; the most is {entry.largest:.4g}. Check the unit.")


def _entries(drive: Drive, block: Block) -> Iterator[tuple[StageSource, Any, tuple[str, str]]]:
    """Each key of a block, with its data and place. A budget gives the keys that it stands for."""
    for index, stage in enumerate(drive.stages):
        mechanics_of(drive, index)
        if not (given := getattr(stage, block)):
            continue
        if (model := model_of(drive, index)) is None:
            problem = f"the type '{stage.type_name}' has no error model"
            raise InputError(f"{_where(drive, index, block)}: {problem}. {_modelled_types()}")
        sources = _sources(drive, index)
        for typed, data in given.items():
            where = _where(drive, index, block, typed)
            if budget := model.budgets.get(typed):
                worked = _valid(budget, data, drive, index, block, typed)
                with located(where):
                    figures = worked.errors(stage)
                if twice := sorted(figures.keys() & given.keys()):
                    raise InputError(f"{where}: it gives {twice[0]}, which is given already. Keep one.")
            elif typed not in sources:
                cure = suggest(str(typed), [*sources, *model.budgets])
                raise InputError(f"{_where(drive, index, block, typed, False)}: unknown key {quoted(typed)}. {cure}")
            elif data is None:
                raise InputError(f"{where}: it has no value. Give a number.")
            else:
                figures = {typed: data}
            for key, value in figures.items():
                second = sources[key].second if block == "tolerances" else None
                if needs := sources[key].needs or (isinstance(second, str) and second):
                    raise InputError(
                        f"{where}: its effect depends on a size that is not given. Add {needs} to the stage."
                    )
                yield StageSource(index, sources[key], typed if budget else None), value, (block, typed)


def _sources(drive: Drive, index: int) -> dict[str, ErrorSource]:
    model = model_of(drive, index)
    with located(where_stage(drive, index)):
        return {source.key: source for source in (model.sources(drive.stages[index]) if model else ())}


def _modelled_types() -> str:
    return f"These types have an error model: {', '.join(installed().error_models)}."


def where_stage(drive: Drive, index: int) -> str:
    return _where(drive, index, "type", named=False)


def _where(drive: Drive, index: int, block: str, key: str = "", named: bool = True) -> str:
    place = drive.source.where(("stages", index, block, key))
    return (
        say(
            "{place}: stage {index} ({type_name})",
            place=place,
            index=index + 1,
            type_name=drive.stages[index].type_name,
        )
        + f", {key or block}" * named
    )


def _valid(model: type[M], data: object, drive: Drive, index: int, *at: str) -> M:
    what = say(
        "stage {index} ({type_name}), {at}: ", index=index + 1, type_name=drive.stages[index].type_name, at=at[-1]
    )
    return validate(model, data, drive.source, ("stages", index, *at), what)
