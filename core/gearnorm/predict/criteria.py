"""Which of a standard's requirements a model can predict, and by which of its figures."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from gearnorm.base.errors import located
from gearnorm.base.messages import listed, say
from gearnorm.base.option_names import Option
from gearnorm.base.typed_limits import typed_limit
from gearnorm.base.yamlfile import UserData
from gearnorm.conformity.standards.limits import Stated
from gearnorm.conformity.standards.requirement import Limit, Requirement
from gearnorm.conformity.standards.scheme import Specification
from gearnorm.drive.drive import Drive, DriveLike, load_drive
from gearnorm.measure.measurand import ANY_ORDER, KINEMATIC, VALUES, Measurand
from gearnorm.predict.sampling import ASSEMBLES, LOAD_FACTOR
from gearnorm.predict.solved import SolvedDrive

UNDERSTATED = "The model leaves out much of the error of stage {numbers}, so an assembly that passes may still fail."
LOOP = "hysteresis"
OF_THE_CURVE = ("kinematic_error", "mean_error", "standard_deviation", "asymmetry", "local_error", "mean_local_error")
OF_THE_PLAY = {
    (KINEMATIC, "lost_motion"): "backlash_mean",
    (VALUES, "backlash"): "backlash",
    ("play", "backlash"): "backlash",
    (LOOP, "lost_motion"): "lost_motion",
    (LOOP, "stiffness"): "stiffness",
}
# These are reported whether or not they have a limit.
REPORTED = {
    "backlash": Measurand("backlash", "Backlash", test=VALUES),
    "lost_motion": Measurand("lost_motion", "Lost motion", test=LOOP),
    "stiffness": Measurand("stiffness", "Stiffness", "stiffness", least=True, test=LOOP),
}


@dataclass(frozen=True)
class Criterion:
    """A requirement, with the name of the figure that answers it. One that is not `shown` is no indicator."""

    figure: Any
    requirement: Requirement
    shown: bool = True

    @property
    def measurand(self) -> Measurand:
        return self.requirement.measurand

    @property
    def limit(self) -> Limit | None:
        return self.requirement.limit

    @property
    def adds(self) -> bool:
        """Whether errors add to it. They do not to a ratio, and they take away from a least value."""
        return self.measurand.dimension == "angle" and self.figure != "backlash_least"


# What is reported under a standard of which the model predicts nothing.
F_ALONE = Criterion("kinematic_error", Requirement(Measurand("kinematic_error", "Kinematic error F")))


def with_limits(drive: DriveLike, limits: Mapping[str, Any] | None) -> Drive:
    """The drive with these laid over its own limits. The bare names of a loop's figures mean what they do there."""
    drive = load_drive(drive)
    with located(Option("limits")):
        typed = {
            f"{LOOP}.{name}" if name in ("lost_motion", "stiffness", "width") else name: typed_limit(limit)
            for name, limit in (limits or {}).items()
        }
    Stated(typed, UserData({}, Option("limits"))).requirements([], drive)
    return replace(drive, limits={**drive.limits, **typed})


def _figure(measurand: Measurand) -> Any:
    if measurand.at:
        return None
    if measurand.test == KINEMATIC and (measurand.line or measurand.id in OF_THE_CURVE):
        return measurand.name
    if measurand.key == (KINEMATIC, ANY_ORDER):
        return ANY_ORDER, frozenset(measurand.parameters.get("exempt", ()))
    # A standard that fixes parameters of such a figure defines it in its own way.
    plain = measurand.parameters.keys() <= {"unit"} and measurand.dimension in ("angle", "stiffness")
    return OF_THE_PLAY.get((measurand.test, measurand.id)) if plain else None


def _lacking(figure: Any, basis: Specification, solved: SolvedDrive) -> str | None:
    if figure is None:
        return "the model does not predict it"
    if figure == "backlash_mean" and basis.conditions.load_nm:
        return "under load it depends on friction"
    if figure not in OF_THE_PLAY.values() or figure.removesuffix("_mean") in solved.figures:
        return None
    if solved.unstated and figure != "stiffness":
        return "a stage states no clearance"
    return "it needs the rated torque and the sizes of the contacts"


def criteria(basis: Specification, solved: SolvedDrive) -> Iterator[Criterion]:
    """All that sets the grade or the verdict, and the figures that are only reported."""
    unlimited = {name: REPORTED[name] for name in solved.figures}
    for requirement in (one.as_angle() for one in basis.requirements if not one.advisory):
        figure, limit = _figure(requirement.measurand), requirement.limit
        if _lacking(figure, basis, solved) or (figure in REPORTED and not (limit or requirement.sets_grade)):
            continue
        if figure == "backlash" and limit and limit.lower:
            # Backlash varies round the turn, and its least value must meet a lower limit.
            least = replace(requirement.measurand, id="backlash_least", title="Least backlash")
            yield Criterion("backlash_least", Requirement(least, replace(limit, upper=None)))
            requirement = replace(requirement, limit=(limit.upper and replace(limit, lower=None)) or None)
        unlimited.pop(figure, None)
        yield Criterion(figure, requirement)
    yield from (Criterion(name, Requirement(measurand)) for name, measurand in unlimited.items())
    yield from _of_the_parts(solved)


def _of_the_parts(solved: SolvedDrive) -> Iterator[Criterion]:
    if any(stage.stated for stage in solved.stages):
        fit = Measurand(ASSEMBLES, "The parts fit together", "share")
        yield Criterion(ASSEMBLES, Requirement(fit, Limit(1)), shown=False)
    for stage in solved.stages:
        if stage.torque_nm and stage.mechanism.paths and stage.keys:
            factor = Measurand(LOAD_FACTOR, "Load factor K", "share")
            yield Criterion((LOAD_FACTOR, stage.index), Requirement(factor), shown=False)


def not_covered(basis: Specification, solved: SolvedDrive) -> Iterator[dict[str, str]]:
    """The limits of which the yield is no proof, each with a sentence that says why."""
    for requirement in basis.requirements:
        if (requirement.limit or requirement.binding) and not (requirement.on_request or requirement.advisory):
            measurand, figure = requirement.measurand, _figure(requirement.as_angle().measurand)
            if (
                lacking := _lacking(figure, basis, solved)
                if requirement.limit
                else "the standard gives no figure for it"
            ):
                reason = say("The limit on {id!s} is not in the yield, because {why}.", id=measurand.id, why=lacking)
            elif figure == "stiffness":
                reason = "The model overstates stiffness, so an assembly that passes may still be too soft."
            elif figure not in OF_THE_PLAY.values() and (stages := list(solved.understated())):
                reason = say(UNDERSTATED, numbers=listed(stages))
            else:
                continue
            yield {"id": measurand.id, "test": measurand.test, "title": measurand.title, "reason": reason}
