"""Every indicator that a drive can be judged on, with its limit at each grade."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal

from gearnorm.base.units import RADIANS, Dimension
from gearnorm.drive.orders import DriveLine
from gearnorm.norm.backlash import backlash_range
from gearnorm.norm.basis import Basis
from gearnorm.norm.mounting import CONTACT, contact_quantities, own_contact_mounting_um
from gearnorm.norm.schema import Group

# What shows an indicator: a whole curve, a line of its spectrum, or a measurement of its own.
Evidence = Literal["curve", "line", "separate"]

ADVISORY = ("asymmetry", "mean_local_error")

# Unit conversions differ in the last bits; a value typed as equal to its limit must still conform.
EQUAL_WITHIN = 1e-9


def within(value: float, limit: float) -> bool:
    return value <= limit * (1 + EQUAL_WITHIN)


@dataclass(frozen=True)
class Limit:
    """In radians, micrometres or per cent. Only backlash has a `lower` limit too."""

    value: float
    clause: str
    working: str
    extrapolated: bool = False
    lower: float | None = None


@dataclass(frozen=True)
class Criterion:
    """An indicator and its limits. `fixed` is a limit that no grade sets; `lacks` says why it can have none."""

    id: str
    title: str
    evidence: Evidence
    dimension: Dimension = "angle"
    group: Group | None = None
    by_grade: Mapping[int, Limit] = field(default_factory=dict)
    base_grade: int = 0
    grade_step: float = 1
    line: DriveLine | None = None
    advisory: bool = False
    fixed: Limit | None = None
    lacks: str | None = None

    @property
    def key(self) -> str | Fraction:
        """What tells it from the others: one slot can hold at two orders."""
        return self.line.order if self.line else self.id

    @property
    def sets_grade(self) -> bool:
        """An own limit makes an advisory indicator decide the verdict, but still not the grade."""
        return self.id not in ADVISORY

    @property
    def clause(self) -> str | None:
        return next((limit.clause for limit in (self.fixed, *self.by_grade.values()) if limit), None)

    def limit(self, basis: Basis) -> Limit | None:
        """The limit that this drive is required to meet, if any."""
        if self.fixed or not (basis.grade and self.group):
            return self.fixed
        return self.by_grade.get(basis.grade.grades[self.group])

    def grade_of(self, value: float) -> int | None:
        """The finest grade whose limit the value meets."""
        return next((grade for grade, limit in self.by_grade.items() if within(value, limit.value)), None)

    @cached_property
    def _anchor(self) -> int:
        """The base grade or, where that does not exist at this size, the nearest that does."""
        return min(self.by_grade, key=lambda grade: abs(grade - self.base_grade))

    @cached_property
    def cause(self) -> str | None:
        return self.line.cause if self.line else None

    def equivalent_grade(self, value: float) -> float | None:
        """The unrounded grade, which goes on beyond both ends of the scale."""
        if not self.by_grade or value <= 0:
            return None
        grade = self._anchor
        return grade + math.log(value / self.by_grade[grade].value, self.grade_step)


def norm_criteria(basis: Basis) -> list[Criterion]:
    """The standard's criteria for a drive, in the order in which they are reported."""
    lines = [_line(basis, line) for line in basis.drive.lines if line.slots]
    return [*_whole_curve(basis), *lines, *_contact(basis), *_backlash(basis)]


def _tabulated(basis: Basis, quantity: str, evidence: Evidence, interval: int | None = None) -> Criterion:
    table, rule = basis.standard.rule(quantity)
    linear = table.unit == "um"
    mounting = own_contact_mounting_um(basis, quantity)
    limits = {}
    for grade in basis.standard.grades if linear else basis.grades:
        cell = basis.standard.tolerance(quantity, grade, interval or basis.interval, basis.level, None, mounting)
        if cell.value is not None:
            value = float(cell.value) * (1 if linear else RADIANS[table.unit])
            clause = cell.clause if mounting is None else f"{cell.clause}, own mounting error"
            limits[grade] = Limit(value, clause, cell.working, cell.extrapolated)
    return Criterion(
        quantity,
        rule.title,
        evidence,
        "length" if linear else "angle",
        basis.standard.group(quantity),
        limits,
        table.base_grade,
        float(table.grade_step.value),
    )


def _scaled(origin: Criterion, id: str, title: str, factor: float, clause: str, why: str) -> Criterion:
    """A criterion whose limits are a multiple of another's."""
    limits = {}
    for grade, limit in origin.by_grade.items():
        arcmin = limit.value / RADIANS["arcmin"]
        working = f"{why} × {arcmin:.6g} = {factor * arcmin:.6g} arcmin"
        limits[grade] = Limit(limit.value * factor, clause, working, limit.extrapolated)
    return replace(origin, id=id, title=title, by_grade=limits)


def _whole_curve(basis: Basis) -> Iterator[Criterion]:
    rules = basis.standard.rules.indicators
    largest = _tabulated(basis, "kinematic_error", "curve")
    yield largest

    previous = largest
    for id, title in (("mean_error", "Mean error"), ("standard_deviation", "Standard deviation")):
        shares = getattr(rules, id)
        share, state = (shares.loaded, "loaded") if basis.loaded else (shares.unloaded, "unloaded")
        previous = _scaled(previous, id, title, share, shares.clause, f"{share:g} ({state})")
        yield previous
    yield _asymmetry(basis)

    table = _tabulated(basis, "local_error", "curve")
    speed = basis.conditions.factor(rules.local_error.speed_factor)
    load = basis.conditions.factor(rules.local_error.load_factor) if basis.loaded else 1
    clause = f"{table.clause}, {rules.local_error.clause}" if speed * load != 1 else str(table.clause)
    local = _scaled(table, table.id, table.title, speed * load, clause, f"kc {speed:.4g} × kn {load:.4g}")
    workings = {
        grade: replace(limit, working=f"{table.by_grade[grade].working}; {limit.working}")
        for grade, limit in local.by_grade.items()
    }
    yield replace(local, by_grade=workings)

    rule = rules.mean_local_error
    share = rule.slow if (basis.conditions.speed_rpm or 0) <= rule.slow_up_to_rpm else rule.fast
    mean = _scaled(local, "mean_local_error", "Mean local error", share, rule.clause, f"{share:g}")
    fine = {grade: limit for grade, limit in mean.by_grade.items() if grade <= rule.coarsest_grade}
    yield replace(mean, by_grade=fine, advisory=True)


def _asymmetry(basis: Basis) -> Criterion:
    rule = basis.standard.rules.indicators.asymmetry
    limits = {}
    for grade in basis.grades:
        value = rule.base_percent * float(rule.step ** (grade - rule.base_grade + basis.interval - rule.base_interval))
        working = (
            f"{rule.base_percent:g} × {rule.step}^({grade} − {rule.base_grade}) × "
            f"{rule.step}^({basis.interval} − {rule.base_interval}) = {value:.4g} %"
        )
        limits[grade] = Limit(value, rule.clause, working, grade in basis.standard.rules.grades.extrapolated)
    steps = float(rule.step.value)
    return Criterion(
        "asymmetry", "Asymmetry", "curve", "percent", "kinematic", limits, rule.base_grade, steps, advisory=True
    )


def _line(basis: Basis, line: DriveLine) -> Criterion:
    """Slots on one order merge into the one with the larger allowance."""
    slots = [_tabulated(basis, slot, "line") for slot in line.slots]
    widest = max(slots, key=lambda slot: [limit.value for limit in slot.by_grade.values()][::-1])
    return replace(widest, title=f"{widest.id}, order {float(line.order):.6g}", line=line)


def _contact(basis: Basis) -> Iterator[Criterion]:
    stage = basis.drive.stages[-1]
    for quantity, title in CONTACT.items():
        if quantity not in contact_quantities(stage):
            held = " and ".join(contact_quantities(stage))
            lacks = f"a {stage.type_name} stage is held to {held} instead"
        elif quantity not in basis.standard.table_of:
            lacks = f"{basis.standard.id} has no table for it"
        elif stage.face_width_mm is None:
            lacks = "its limit needs face_width_mm on the last stage of the drive file"
        elif not basis.standard.covers("width", stage.face_width_mm):
            lacks = f"a face width of {stage.face_width_mm:g} mm is outside {basis.standard.id}"
        else:
            yield _tabulated(basis, quantity, "separate", basis.standard.interval("width", stage.face_width_mm))
            continue
        yield Criterion(quantity, title, "separate", "length", "contact", lacks=lacks)


def _backlash(basis: Basis) -> Iterator[Criterion]:
    gap = backlash_range(basis)
    if isinstance(gap, str):
        yield Criterion("backlash", "Backlash", "separate", "length", lacks=gap)
    else:
        limit = Limit(gap.greatest_um, "(6.52)", gap.working, gap.extrapolated, gap.least_um)
        yield Criterion("backlash", "Backlash", "separate", "length", fixed=limit)
    yield Criterion("lost_motion", "Lost motion", "separate", advisory=True)
