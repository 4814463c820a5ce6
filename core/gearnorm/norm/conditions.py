"""The factors that the speed and load of a test select. Where one is not known, the low-speed or unloaded apply."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.drive.conditions import Conditions
from gearnorm.norm.schema import TestRange


def is_loaded(conditions: Conditions, rules: TestRange, rated_torque_nm: float | None) -> bool:
    threshold = rated_torque_nm * rules.loaded_from_rated_share if rated_torque_nm else rules.loaded_from_nm
    return (conditions.load_nm or 0) >= round(threshold, 9)


def condition_notes(conditions: Conditions, rules: TestRange, rated_torque_nm: float | None) -> Iterator[str]:
    if conditions.speed_rpm is None and conditions.load_nm is None:
        yield say(
            "Speed and load were not given ({speed}, {load}), so the unloaded low-speed factors apply.",
            speed=Option("speed_rpm"),
            load=Option("load_nm"),
        )
    elif conditions.speed_rpm is None:
        yield say("The speed was not given ({speed}), so the low-speed factors apply.", speed=Option("speed_rpm"))
    elif conditions.load_nm is None:
        yield say("The load was not given ({load}), so the unloaded factors apply.", load=Option("load_nm"))
    if conditions.load_nm is not None:
        low, high = rules.tried_load_nm
        if not is_loaded(conditions, rules, rated_torque_nm):
            yield rules.unloaded_note
        if not low <= conditions.load_nm <= high:
            yield say(
                "The load of {load_nm:g} N·m is outside the {low:g} to {high:g} N·m that the norm tried.",
                load_nm=conditions.load_nm,
                low=low,
                high=high,
            )
    if (conditions.speed_rpm or 0) > rules.tried_up_to_rpm:
        yield say(
            "The speed of {speed_rpm:g} rpm is above the {tried_up_to_rpm:g} rpm that the norm tried.",
            speed_rpm=conditions.speed_rpm,
            tried_up_to_rpm=rules.tried_up_to_rpm,
        )


def speed_factor(conditions: Conditions, curve: Sequence[tuple[float, float]]) -> float:
    """A factor at this speed: linear between the curve's points, and held beyond its ends."""
    speed = max(conditions.speed_rpm or 0, curve[0][0])
    for (slow, low), (fast, high) in pairwise(curve):
        if speed <= fast:
            return low + (high - low) * (speed - slow) / (fast - slow)
    return curve[-1][1]
