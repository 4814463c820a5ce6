"""Limits that a file states by name, laid over the requirements that a scheme works out."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

from gearnorm.base.errors import InputError, located, quoted
from gearnorm.base.messages import listed, say
from gearnorm.base.models import Model
from gearnorm.base.units import Bounds, Figure, said_unit
from gearnorm.base.yamlfile import UserData
from gearnorm.conformity.standards.requirement import Limit, Requirement
from gearnorm.drive.drive import Drive
from gearnorm.measure.measurand import ANY_ORDER, KINEMATIC, Measurand
from gearnorm.measure.names import named, names_a_line

OWN_LIMIT = "own limit"


class DriveKey(Model):
    """A key that a plugin adds to drive files. A subclass names it as `key`, and declares what it holds as fields.

    Its value is in ``drive.added``. It may set limits, which count as the drive's own.
    """

    key: ClassVar[str]

    def requirements(self, drive: Drive) -> Iterable[Requirement]:
        return ()

    def figures(self, drive: Drive) -> Iterable[tuple[Measurand, float, str]]:
        """For the drive's sheet: each with its value in base units, and its clause."""
        return ()

    def notes(self, drive: Drive) -> Iterable[str]:
        return ()


@dataclass(frozen=True)
class Stated:
    """The ``limits`` of one file. `origin` says which, in a working. A bare id is that of the kind `test`.

    `implied` are the limits that a drive's added keys set.
    """

    limits: Mapping[str, Figure | Bounds]
    source: UserData
    clause: str = OWN_LIMIT
    origin: str = "from the drive file"
    test: str = KINEMATIC
    implied: Sequence[Requirement] = ()
    key: str = "limits"
    only_test: int | None = None

    @classmethod
    def of(cls, drive: Drive) -> "Stated":
        implied = []
        for key, value in drive.added.items():
            with located(drive.source.where((key,))):
                implied += value.requirements(drive)
        return cls(drive.limits, drive.source, implied=implied)

    def __bool__(self) -> bool:
        return bool(self.limits or self.implied)

    def requirements(self, known: Sequence[Measurand], drive: Drive | None) -> list[Requirement]:
        found: list[Requirement] = []
        for name, typed in self.limits.items():
            with located(self.source.where((self.key, name))):
                if drive is None and self.test == KINEMATIC and names_a_line(name):
                    _requirement(Measurand(name, name, radians_per_um=1), typed, self)
                    continue
                for measurand in named(name, [*known, *(one.measurand for one in found)], drive, self.test):
                    if any(one.measurand.key == measurand.key for one in found):
                        raise InputError(f"{measurand.title} has two limits. Keep one.")
                    sized = measurand if drive or self.test != KINEMATIC else replace(measurand, radians_per_um=1)
                    found.append(_requirement(sized, typed, self))
        return [*self.implied, *found]


def _requirement(measurand: Measurand, typed: Figure | Bounds, stated: Stated) -> Requirement:
    sides = typed if isinstance(typed, Bounds) else Bounds(least=typed) if measurand.least else Bounds(most=typed)
    first = sides.most or sides.least
    assert first is not None
    if first.number == 0:
        raise InputError(f"the limit of {quoted(measurand.id)} is zero. Give a size over 0.")
    if measurand.dimension == "stiffness":
        measurand = replace(measurand, parameters={**measurand.parameters, "unit": first.unit})
    # A standard's own method gives its figure in the standard's dimension, however the limit was typed.
    measurand = measurand if measurand.method else measurand.as_typed(first)
    lower, upper = (measurand.size(side) if side else None for side in (sides.least, sides.most))
    if lower and upper and lower > upper:
        raise InputError(f"'least' is larger than 'most' for {quoted(measurand.id)}. Swap them.")
    figures = [
        say("{size:.10g} {unit}", size=one.number, unit=said_unit(one.unit)) for one in (sides.least, sides.most) if one
    ]
    size = say("{least} … {most}", least=figures[0], most=figures[1]) if figures[1:] else figures[0]
    working = listed([size, *filter(None, [stated.origin])])
    limit = Limit(upper, stated.clause, working, lower=lower, unit=first.unit)
    return Requirement(measurand, limit, only_test=stated.only_test)


def laid_over(worked_out: Sequence[Requirement], layers: Sequence[Stated], drive: Drive | None) -> list[Requirement]:
    """A stated limit takes the place of one that was worked out, and keeps its grades. Two stated limits both hold."""
    every, exempt = list(worked_out), dict[int, set[object]]()
    lines = {name for one in every for name in one.measurand.parameters.get("exempt", ())}
    places = {one.measurand.key: place for place, one in reversed(list(enumerate(every)))}
    for layer in layers:
        for new in layer.requirements([one.measurand for one in every], drive):
            lines |= {new.measurand.name} if new.measurand.line else set()
            if (place := places.pop(new.measurand.key, None)) is None:
                every.append(new)
                continue
            old = every[place].as_angle() if new.measurand.dimension == "angle" else every[place]
            kept = {name: getattr(old, name) for name in ("by_grade", "group", "grade_scale", "grading")}
            every[place] = replace(new, **kept)
        # A later file's limit on a line does not lift this one's any_order from it.
        exempt = {n: set(lines) for n, one in enumerate(every) if one.measurand.id == ANY_ORDER} | exempt
    for n, names in exempt.items():
        every[n] = replace(every[n], measurand=replace(every[n].measurand, parameters={"exempt": names}))
    return sorted(every, key=_place) if any(layers) and worked_out else every


def _place(requirement: Requirement) -> tuple[int, float]:
    """The whole curve first, then its lines by order, and then the rest."""
    measurand = requirement.measurand
    if measurand.line or measurand.id == ANY_ORDER:
        return 1, float(measurand.line.order if measurand.line else "inf")
    return 0 if measurand.test == KINEMATIC and measurand.id != "lost_motion" else 2, 0
