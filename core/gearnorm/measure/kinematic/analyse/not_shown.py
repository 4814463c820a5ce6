"""The figures that a record is too short or too coarse to give, and what it proves about them all the same."""

from collections.abc import Mapping
from dataclasses import replace

from gearnorm.base.messages import say
from gearnorm.measure.evidence import Estimate
from gearnorm.measure.kinematic.findings import Name
from gearnorm.measure.kinematic.measurands import StepGrid
from gearnorm.signal.coverage import Coverage

LOCAL_STEPS = ("local_error", "mean_local_error")
OF_A_WHOLE_TURN = ("kinematic_error", "mean_error", "standard_deviation", "asymmetry", *LOCAL_STEPS)


def not_shown(
    values: Mapping[Name, Estimate], covered: Coverage, grid: StepGrid, detrended: bool
) -> dict[Name, Estimate]:
    """Each with the reason. F and the local error of a whole turn are at least those of any part of it.

    That does not hold for a part that was `detrended`, since its straight line may have been the drive's own.
    """
    lacking: dict[Name, Estimate] = {}
    least_points = round(grid.points_per_turn * (1 - grid.points_tolerance))
    is_too_coarse = round(covered.points_per_turn) < least_points
    if is_too_coarse:
        template = "the record has {points:.0f} points a turn; it needs {least} or more"
        reason = say(template, points=covered.points_per_turn, least=least_points)
        lacking = dict.fromkeys(LOCAL_STEPS, Estimate(reason=reason))
    if covered.whole_turns:
        return lacking

    reason = say("the record covers {seen:.3g} of an output turn; it needs a whole one", seen=covered.seen)
    lacking = dict.fromkeys(OF_A_WHOLE_TURN, Estimate(reason=reason))
    if not detrended:
        lacking["kinematic_error"] = _at_least(values["error_over_travel"], reason)
        if not is_too_coarse:
            lacking["local_error"] = _at_least(values["local_error"], reason)
    return lacking


def _at_least(of_the_part: Estimate, reason: str) -> Estimate:
    proven = say("the part of a turn that was recorded already has this much")
    return Estimate(reason=reason, proof=replace(of_the_part, reason=proven, bound="at_least"))
