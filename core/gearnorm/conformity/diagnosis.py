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
LISTED_FROM_SHARE = 0.05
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


def rank_parts(
    evidence: Evidence, requirements: Sequence[Requirement], indicators: Sequence[Indicator], scale: float
) -> list[Blame]:
    """First the parts with a line over or near its limit, by how far; then by what their removal gains.

    Grades are those of `requirements`, which are one standard's. `scale` is the radians in the result's unit.
    """
    suspects = list(evidence.suspects())
    if not suspects:
        return []
    shares_of_limit = _lines_over_or_near_their_limits(indicators)
    failed = [one for one in indicators if one.verdict == "fail"]
    local_error = next((one for one in failed if one.id == "local_error"), None)
    # Where F fails a limit that has no grades, it is F that must fall, whatever becomes of another standard's grade.
    by_kinematic_error = any(one.id == "kinematic_error" and not one.graded for one in failed)
    least_amplitude = LISTED_FROM_SHARE * _amplitude(suspects[0])

    ranked: list[tuple[tuple[float, ...], Blame]] = []
    for suspect in suspects:
        excess = max(shares_of_limit.get(order, 0) for order, _ in suspect.lines)
        worth_listing = _amplitude(suspect) > least_amplitude and len(ranked) < MOST_PARTS
        if not (excess or worth_listing):
            continue
        without = suspect.without()
        blame = _blame(suspect, without, evidence, requirements, scale)
        # A nick has no line over a limit. It shows in the local error, which falls without it.
        if local_error and without.get(local_error.id, math.inf) < MOSTLY * (local_error.value or 0) * scale:
            excess = max(excess, local_error.share_of_limit or 0)
        # Part of a turn has no grade to gain, and is ranked by the error over its travel.
        range_left = without.get("kinematic_error", without.get("error_over_travel", 0))
        is_part_of_a_turn = "error_over_travel" in without and "kinematic_error" not in without
        by_range = by_kinematic_error or is_part_of_a_turn
        grade_left = 0 if by_range else round(blame.grade_equivalent_without or 0, 1)
        ranked.append(((-excess, grade_left, range_left), blame))
    ranked.sort(key=lambda pair: pair[0])
    return [blame for _, blame in ranked]


def _amplitude(suspect: Suspect) -> float:
    """That of its strongest line."""
    _, amplitude = suspect.lines[0]
    return amplitude


def _lines_over_or_near_their_limits(indicators: Sequence[Indicator]) -> dict[float, float]:
    """By order, the largest share of a limit that the line takes."""
    shares: dict[float, float] = {}
    for one in indicators:
        if one.order and one.verdict in ("fail", "conditional_fail", "conditional_pass"):
            shares[one.order] = max(shares.get(one.order, 0), one.share_of_limit or 0)
    return shares


def _blame(
    suspect: Suspect,
    recomputed: Mapping[str | Fraction, float],
    evidence: Evidence,
    requirements: Sequence[Requirement],
    scale: float,
) -> Blame:
    """`recomputed` are the figures of the whole curve, as they would be without the suspect's lines."""
    removed = {order for order, _ in suspect.lines}
    remaining = {
        name: estimate.value
        for name, estimate in evidence.estimates.items()
        if estimate.value is not None and (isinstance(name, str) or float(name) not in removed)
    }
    grade, equivalent = _grade(requirements, remaining | dict(recomputed))

    kinematic_error = recomputed.get("kinematic_error")
    kinematic_error_grade = None
    if kinematic_error is not None:
        kinematic_error_grade, _ = _grade(requirements, {"kinematic_error": kinematic_error})

    strongest = _amplitude(suspect)
    return Blame(
        part=suspect.part,
        cause=suspect.cause,
        orders=[plain_order(order) for order, size in suspect.lines if size > LISTED_FROM_SHARE * strongest],
        amplitude=tidy(strongest / scale),
        kinematic_error_without=None if kinematic_error is None else tidy(kinematic_error / scale),
        kinematic_error_grade_without=kinematic_error_grade,
        grade_without=grade,
        grade_equivalent_without=equivalent,
    )


def _grade(
    requirements: Sequence[Requirement], values: Mapping[str | Fraction, float]
) -> tuple[int | None, float | None]:
    """The coarsest grade of these values, whole and unrounded. The whole one is None if one is beyond every grade."""
    grades, equivalents = [], []
    for requirement in requirements:
        value = values.get(requirement.measurand.name)
        if value is None or not requirement.sets_grade:
            continue
        grades.append(requirement.grade_of(value))
        equivalent = requirement.equivalent_grade(value)
        if equivalent is not None:
            equivalents.append(equivalent)
    whole = None if None in grades else max(filter(None, grades), default=None)
    unrounded = round(max(equivalents), 3) if equivalents else None
    return whole, unrounded
