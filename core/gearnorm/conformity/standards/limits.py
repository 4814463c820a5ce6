"""Limits that a file states by name, laid over the requirements that a scheme works out."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

from gearnorm.base.errors import InputError, located, quoted
from gearnorm.base.messages import listed, say
from gearnorm.base.models import Model
from gearnorm.base.typed_limits import Bounds
from gearnorm.base.units import RADIANS, Figure, said_unit
from gearnorm.base.yamlfile import UserData
from gearnorm.conformity.standards.requirement import Limit, Requirement
from gearnorm.drive.drive import Drive
from gearnorm.measure.measurand import ANY_ORDER, KINEMATIC, Key, Measurand, line_measurand
from gearnorm.measure.names import kind_named, lines_near, named, names_a_line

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

    `implied` are the limits that a drive's added keys set, and `declared` the figures that the file declares itself.
    """

    limits: Mapping[str, Figure | Bounds]
    source: UserData
    clause: str = OWN_LIMIT
    origin: str = "from the drive file"
    test: str = KINEMATIC
    implied: Sequence[Requirement] = ()
    key: str = "limits"
    only_test: int | None = None
    declared: Sequence[Measurand] = ()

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
                    # Without a drive there is no such line, and its limit can only be validated.
                    _requirement(Measurand(name, name, radians_per_um=1), typed, self, is_sized=False)
                    continue
                for measurand in named(
                    name, [*known, *self.declared, *(one.measurand for one in found)], drive, self.test
                ):
                    if any(one.measurand.key == measurand.key for one in found):
                        raise InputError(f"{measurand.title} has two limits. Keep one.")
                    is_sized = drive is not None or self.test != KINEMATIC
                    sized = measurand if is_sized else replace(measurand, radians_per_um=1)
                    found.append(_requirement(sized, typed, self, is_sized))
        return [*self.implied, *found]


def _requirement(measurand: Measurand, typed: Figure | Bounds, stated: Stated, is_sized: bool) -> Requirement:
    """Unless the drive's size is known, a length cannot be compared with an angle."""
    if isinstance(typed, Bounds):
        sides = typed
    elif measurand.least:
        sides = Bounds(least=typed)
    else:
        sides = Bounds(most=typed)
    chief = sides.most or sides.least
    assert chief is not None
    if chief.number == 0:
        raise InputError(f"the limit of {quoted(measurand.id)} is zero. Give a size over 0.")
    measurand = _in_makers_terms(measurand, sides)
    if measurand.dimension == "stiffness":
        measurand = replace(measurand, parameters={**measurand.parameters, "unit": chief.unit})
    # A standard's own method gives its figure in the standard's dimension, however the limit was typed.
    if not measurand.method:
        measurand = measurand.as_typed(chief)
    lower = measurand.size(sides.least) if sides.least else None
    upper = measurand.size(sides.most) if sides.most else None
    is_mixed = len({side.unit in RADIANS for side in (sides.least, sides.most) if side}) > 1
    if lower and upper and lower > upper and (is_sized or not is_mixed):
        raise InputError(f"'least' is larger than 'most' for {quoted(measurand.id)}. Swap them.")
    limit = Limit(upper, stated.clause, _working(sides, stated.origin), lower=lower, unit=chief.unit, stated=True)
    return Requirement(measurand, limit, only_test=stated.only_test)


def _in_makers_terms(measurand: Measurand, limit: Bounds) -> Measurand:
    """What a limit leaves unsaid stays as it was in the limit that it replaces."""
    if limit.between:
        measurand = kind_named(measurand.test or KINEMATIC).defined_between(measurand, limit.between)
    return replace(measurand, label=limit.label or measurand.label, at=limit.at or measurand.at)


def _working(sides: Bounds, origin: str) -> str:
    """The limit as it was typed, and where."""
    figures = [
        say("{size:.10g} {unit}", size=one.number, unit=said_unit(one.unit)) for one in (sides.least, sides.most) if one
    ]
    size = say("{least} … {most}", least=figures[0], most=figures[1]) if len(figures) == 2 else figures[0]
    return listed([size, origin] if origin else [size])


def lay_over(worked_out: Sequence[Requirement], layers: Sequence[Stated], drive: Drive | None) -> list[Requirement]:
    """A stated limit takes the place of one that was worked out, and keeps its grades. Two stated limits both hold."""
    every = list(worked_out)
    replaceable: dict[Key, int] = {}
    for place, requirement in enumerate(every):
        replaceable.setdefault(requirement.measurand.key, place)
    # A limit on any order leaves out the lines that have one of their own, in its file or in an earlier one.
    limited_lines = {name for one in every for name in one.measurand.parameters.get("exempt", ())}
    exempt_by_place: dict[int, set[object]] = {}

    for layer in layers:
        stated = layer.requirements([one.measurand for one in every], drive)
        for new in stated:
            if new.measurand.line:
                limited_lines.add(new.measurand.name)
            if new.measurand.key in replaceable:
                place = replaceable.pop(new.measurand.key)
                every[place] = _with_grades_of(every[place], new)
            else:
                every.append(new)
        # These come beside any limit that the line has from elsewhere, and so never loosen it.
        for new in on_lines_nearby(stated, drive):
            limited_lines.add(new.measurand.name)
            every.append(new)
        for place, requirement in enumerate(every):
            if requirement.measurand.id == ANY_ORDER:
                exempt_by_place.setdefault(place, set(limited_lines))

    for place, exempt in exempt_by_place.items():
        measurand = replace(every[place].measurand, parameters={"exempt": exempt})
        every[place] = replace(every[place], measurand=measurand)
    return sorted(every, key=_place_in_a_table) if any(layers) and worked_out else every


def on_lines_nearby(stated: Sequence[Requirement], drive: Drive | None) -> Iterator[Requirement]:
    """A limit on an order also binds each line of the drive that the order may be a rounding of.

    A line that has a limit of its own among those `stated` is left out. A figure that is typed for the rounded order
    leaves nothing untested, so such a limit applies only where a test shows the line.
    """
    if drive is None:
        return
    limited = {one.measurand.key for one in stated}
    for one in stated:
        if not (one.measurand.line and one.limit):
            continue
        order = one.measurand.line.order
        for line in lines_near(order, drive):
            measurand = replace(line_measurand(line, drive.design_size_mm), at=one.measurand.at)
            if measurand.key not in limited:
                working = say("{working}; stated for order {order:.6g}", working=one.limit.working, order=float(order))
                yield replace(one, measurand=measurand, limit=replace(one.limit, working=working), on_request=True)


def _with_grades_of(old: Requirement, new: Requirement) -> Requirement:
    if new.measurand.dimension == "angle":
        old = old.as_angle()
    return replace(new, by_grade=old.by_grade, group=old.group, grade_scale=old.grade_scale, grading=old.grading)


def _place_in_a_table(requirement: Requirement) -> tuple[int, float]:
    """The whole curve first, then its lines by order, and then the rest."""
    measurand = requirement.measurand
    if measurand.line:
        return 1, float(measurand.line.order)
    if measurand.id == ANY_ORDER:
        return 1, math.inf
    if measurand.test == KINEMATIC and measurand.id != "lost_motion":
        return 0, 0
    return 2, 0
