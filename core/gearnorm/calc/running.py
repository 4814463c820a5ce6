"""Gather a calculator's inputs from files and arguments, and run it once or over a sweep."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from gearnorm.base.errors import InputError, located, quoted, suggest
from gearnorm.base.messages import say
from gearnorm.base.models import Count, Model, Number, validate
from gearnorm.base.option_names import Option
from gearnorm.base.registry import installed
from gearnorm.base.yamlfile import Location, UserData, read_yaml
from gearnorm.calc.calculator import Calculator, listed
from gearnorm.calc.pages import Calculation, CalculatorList, Sweep
from gearnorm.drive.drive import Drive, DriveLike, load_drive

MAX_POINTS = 200
DEFAULT_POINTS = 11

AnyCalculator = Calculator[..., Any]


@dataclass(frozen=True)
class _Gathered(UserData):
    """Inputs from several places. `origins` has the file and line of each that came from a file."""

    origins: Mapping[str, str] = field(default_factory=dict)
    paths: Sequence[Path] = ()
    has_drive: bool = False

    def where(self, location: Location = ()) -> str:
        return self.origins.get(str(location[0]), self.name) if location else self.name

    def overridden(self, values: Mapping[str, Any]) -> "_Gathered":
        origins = {key: where for key, where in self.origins.items() if key not in values}
        return replace(self, data={**self.data, **values}, origins=origins)


class _Range(Model):
    first: Number
    last: Number
    points: Count = DEFAULT_POINTS


def calculators() -> CalculatorList:
    """The installed calculators."""
    return CalculatorList(tuple(installed().calculators.values()))


def find(method: str | AnyCalculator) -> AnyCalculator:
    if isinstance(method, Calculator):
        return method
    known: dict[str, AnyCalculator] = installed().calculators
    if method not in known:
        raise InputError(f"there is no calculator {quoted(method)}. {suggest(method, known)}")
    return known[method]


def calculate(
    method: str | AnyCalculator, /, *files: DriveLike, stage: int | None = None, **inputs: Any
) -> Calculation:
    """Run a calculator. Each of `files` is a drive, or inputs, as a YAML file or a mapping.

    Keywords override files of inputs, and those override the drive. `stage` counts from 1.
    """
    chosen = find(method)
    given = _gather(chosen, files, stage).overridden(inputs)
    return _run(chosen, given)


def sweep(
    method: str | AnyCalculator,
    key: str,
    values: str | Iterable[Any],
    /,
    *files: DriveLike,
    stage: int | None = None,
    **inputs: Any,
) -> Sweep:
    """Run a calculator at each value of one input. Text is ``FIRST:LAST[:POINTS]``, or a list such as ``3,4,5``."""
    chosen = find(method)
    if key not in chosen.input_labels:
        raise InputError(f"{chosen.name} has no input {quoted(key)} to sweep. {suggest(key, chosen.input_labels)}")
    given = _gather(chosen, files, stage).overridden(inputs)
    with located(f"the sweep of {key}"):
        points = _points(values)
    runs = []
    for value in points:
        at = replace(given.overridden({key: value}), name=f"{chosen.name} at {key}={quoted(value)[1:-1]}")
        runs.append(_run(chosen, at))
        if not isinstance(runs[-1].inputs[key], int | float):
            raise InputError(f"{key} is not a single number, so it cannot be swept. Choose another input.")
    return Sweep(key, runs)


def stage_torque_nm(drive: Drive, index: int) -> float | None:
    """The torque at one stage's output when the drive gives its rated torque, without losses. None if it has none."""
    return drive.rated_torque_nm / abs(float(drive.later_ratio(index))) if drive.rated_torque_nm else None


def _run(method: AnyCalculator, given: _Gathered) -> Calculation:
    fields = method.model.model_fields
    missing = [key for key, info in fields.items() if info.is_required() and key not in given.data]
    # A misspelt key is the better clue, and is left to the calculator.
    if missing and given.has_drive and given.data.keys() <= fields.keys():
        raise InputError(f"{method.name}: the drive file does not give {', '.join(missing)}. Add each as key=value.")
    return Calculation(method, *method.run(given), given.paths)


def _points(values: str | Iterable[Any]) -> list[Any]:
    if isinstance(values, str) and ":" in values:
        parts = dict(zip(_Range.model_fields, values.split(":", 2), strict=False))
        span = validate(_Range, parts, UserData(parts, "FIRST:LAST:POINTS"))
        step = (span.last - span.first) / max(span.points - 1, 1)
        values = [float(f"{span.first + n * step:.12g}") for n in range(span.points)]
    points = list(listed(values))
    if not 2 <= len(points) <= MAX_POINTS:
        raise InputError(f"give from 2 to {MAX_POINTS} values, as FIRST:LAST:POINTS or a list such as 3,4,5.")
    return points


def _gather(method: AnyCalculator, files: Sequence[DriveLike], stage: int | None) -> _Gathered:
    drives, sheets = [], []
    for file in files:
        if isinstance(file, Drive):
            drives.append(file)
            continue
        read = UserData(dict(file), method.name) if isinstance(file, Mapping) else read_yaml(Path(file))
        if "stages" in read.data:
            drives.append(load_drive(file))
        else:
            sheets.append(read)
    if len(drives) > 1 or (stage is not None and not drives):
        raise InputError(f"{method.name}: a stage comes from one drive file, not {len(drives)}. Name one.")
    data: dict[str, Any] = {}
    origins: dict[str, str] = {}
    for drive in drives:
        with located(drive.source.name):
            index, data = _of_stage(method, drive, stage)
        origins = dict.fromkeys(data, drive.source.where(("stages", index)))
    for sheet in sheets:
        data |= sheet.data
        origins |= {key: sheet.where((key,)) for key in sheet.data}
    paths = [Path(file) for file in files if not isinstance(file, Drive | Mapping)]
    paths += [path for drive in drives for path in drive.input_paths]
    return _Gathered(data, method.name, origins=origins, paths=paths, has_drive=bool(drives))


def _of_stage(method: AnyCalculator, drive: Drive, stage: int | None) -> tuple[int, dict[str, Any]]:
    if method.from_stage is None:
        raise InputError(f"{method.name} takes nothing from a drive file. Give its inputs as key=value.")
    indices = range(len(drive.stages)) if stage is None else [drive.stage(stage)[0] - 1]
    found = {index: inputs for index in indices if (inputs := method.from_stage(drive, index)) is not None}
    if not found:
        which = "any stage" if stage is None else say("stage {stage}", stage=stage)
        raise InputError(f"{method.name} is not about {which} of this drive. Give its inputs as key=value.")
    if len(found) > 1:
        raise InputError(
            "stages {names} all suit {name}. Pick one with {stage}.",
            names=", ".join(str(n + 1) for n in found),
            name=method.name,
            stage=Option("stage"),
        )
    index, inputs = found.popitem()
    if drive.stages[index].mechanics:
        from gearnorm.predict.stage_errors import mechanics_of

        mechanics = mechanics_of(drive, index)
        inputs = {**{key: getattr(mechanics, key) for key in ("modulus_mpa", "poisson", "floating_sun")}, **inputs}
    return index, {key: value for key, value in inputs.items() if key in method.input_labels and value is not None}
