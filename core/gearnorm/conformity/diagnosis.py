"""Rank a drive's parts by the harm that they do, and say what the drive would be without each one's lines."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction

from gearnorm.base.models import Model, Prose
from gearnorm.base.units import tidy
from gearnorm.conformity.indicator import Indicator
from gearnorm.conformity.standards.requirement import Requirement
from gearnorm.drive.orders import plain_order
from gearnorm.measure.evidence import Evidence, Suspect

# A part whose strongest line is under this share of the strongest of all, and within its limit, is not listed.
LEAST_SHARE = 0.05
MOST_PARTS = 8
# A part is to blame for the local error if less than this share of it would be left.
MOSTLY = 2 / 3


class Blame(Model):
    """A part, its lines from the strongest down, and the drive as it would be without them."""

    part: Prose
    cause: Prose
    orders: list[int | float]
    amplitude: float
    kinematic_error_without: float | None
    kinematic_error_grade_without: int | None
    grade_without: int | None
    grade_equivalent_without: float | None


def ranked(
    evidence: Evidence, requirements: Sequence[Requirement], indicators: Sequence[Indicator], scale: float
) -> list[Blame]:
    """First the parts with a line over or near its limit, by how far; then by what their removal gains.

    Grades are those of `requirements`, which are one standard's. `scale` is the radians in the result's unit.
    """
    doubtful = [i for i in indicators if i.order and i.verdict in ("fail", "conditional_fail", "conditional_pass")]
    over = {i.order: i.share_of_limit or 0 for i in sorted(doubtful, key=lambda i: i.share_of_limit or 0)}
    local = next((i for i in indicators if i.id == "local_error" and i.verdict == "fail"), None)
    # Where F fails a limit that has no grades, it is F that must fall, whatever becomes of another standard's grade.
    by_span = any(i.id == "kinematic_error" and i.verdict == "fail" and not i.graded for i in indicators)
    suspects = list(evidence.suspects())
    ranks: list[tuple[tuple[float, ...], Blame]] = []
    for suspect in suspects:
        excess = max(over.get(order, 0) for order, _ in suspect.lines)
        if excess or (suspect.lines[0][1] > LEAST_SHARE * suspects[0].lines[0][1] and len(ranks) < MOST_PARTS):
            without = suspect.without()
            blame = _blame(suspect, without, evidence, requirements, scale)
            # A nick has no line over a limit. It shows in the local error, which falls without it.
            if local and without.get(local.id, math.inf) < MOSTLY * (local.value or 0) * scale:
                excess = max(excess, local.share_of_limit or 0)
            grade = 0 if by_span else round(blame.grade_equivalent_without or 0, 1)
            ranks.append(((-excess, grade, blame.kinematic_error_without or 0), blame))
    return [blame for _, blame in sorted(ranks, key=lambda rank: rank[0])]


def _blame(
    suspect: Suspect,
    recomputed: Mapping[str | Fraction, float],
    evidence: Evidence,
    requirements: Sequence[Requirement],
    scale: float,
) -> Blame:
    orders, strongest = {order for order, _ in suspect.lines}, suspect.lines[0][1]
    values = {
        name: estimate.value
        for name, estimate in evidence.estimates.items()
        if estimate.value is not None and (isinstance(name, str) or float(name) not in orders)
    }
    largest = recomputed.get("kinematic_error")
    grade, equivalent = _grade(requirements, values | dict(recomputed))
    return Blame(
        part=suspect.part,
        cause=suspect.cause,
        orders=[plain_order(order) for order, size in suspect.lines if size > LEAST_SHARE * strongest],
        amplitude=tidy(strongest / scale),
        kinematic_error_without=None if largest is None else tidy(largest / scale),
        kinematic_error_grade_without=None
        if largest is None
        else _grade(requirements, {"kinematic_error": largest})[0],
        grade_without=grade,
        grade_equivalent_without=equivalent,
    )


def _grade(
    requirements: Sequence[Requirement], values: Mapping[str | Fraction, float]
) -> tuple[int | None, float | None]:
    graded = [
        (one, values[one.measurand.name]) for one in requirements if one.sets_grade and one.measurand.name in values
    ]
    grades = [one.grade_of(value) for one, value in graded]
    equivalents = [grade for one, value in graded if (grade := one.equivalent_grade(value)) is not None]
    return None if None in grades else max(filter(None, grades), default=None), round(
        max(equivalents), 3
    ) if equivalents else None
