"""Join a record's sweeps into closed loops, and give each loop its name."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.base.errors import InputError, located
from gearnorm.base.option_names import Option
from gearnorm.measure.hysteresis.branches import Branch
from gearnorm.measure.hysteresis.lag import torque_lag
from gearnorm.measure.hysteresis.loops import REACH, Loop
from gearnorm.measure.hysteresis.readings import LoopReadings
from gearnorm.measure.hysteresis.reversals import MIN_REACH, TURNING_SHARE, crosses_zero
from gearnorm.measure.hysteresis.sizes import SMALL_LEVELS, stretches_under
from gearnorm.measure.hysteresis.sweeps import find_sweeps
from gearnorm.signal.noise import INTERVAL_SIGMAS, LEAST_READINGS

# A column with more values than this does not number loops.
MAX_GROUPS = 1000


def named_loops(
    readings: LoopReadings, wanted: Collection[int] | None, lost_motion_nm: float | None
) -> dict[str, Loop]:
    """The loops with the `wanted` numbers, or all of them.

    They are numbered from 1, or by their group. Several loops in group 3 are named 3.1, 3.2 and so on.
    """
    if readings.groups is None:
        every = find_loops(readings.torque, readings.angle, lost_motion_nm)
        loops = {str(number): loop for number, loop in enumerate(every, 1) if wanted is None or number in wanted}
    else:
        loops = _loops_by_group(readings, readings.groups, wanted, lost_motion_nm)
    if not loops:
        raise InputError(
            "there is no loop with those numbers. Leave out {loops} to see them all.", loops=Option("loops")
        )
    return loops


def _loops_by_group(
    readings: LoopReadings, groups: Array, wanted: Collection[int] | None, lost_motion_nm: float | None
) -> dict[str, Loop]:
    numbers = np.unique(groups)
    if numbers.size > MAX_GROUPS:
        raise InputError(
            "the {group} column has over {max_groups} values. Name the column that numbers the loops.",
            group=Option("group"),
            max_groups=MAX_GROUPS,
        )
    loops = {}
    for number in numbers:
        if wanted is not None and number not in wanted:
            continue
        rows = groups == number
        with located(f"loop {number:g}"):
            own_loops = find_loops(readings.torque[rows], readings.angle[rows], lost_motion_nm)
        for place, loop in enumerate(own_loops, 1):
            name = f"{number:g}.{place}" if len(own_loops) > 1 else f"{number:g}"
            loops[name] = loop
    return loops


def find_loops(torque: Array, angle: Array, lost_motion_nm: float | None = None) -> list[Loop]:
    """The loops of a record. Lost motion is the mid-line's angle between ± `lost_motion_nm`."""
    if not _loads_both_ways(torque):
        raise InputError("the torque does not change sign. A loop needs both ways of loading; check the torque column.")
    loops = _loops_of_all_sizes(np.arange(torque.size), torque, angle)
    if not loops:
        raise InputError("the record holds no closed loop. Load one way, the other way, and back at least to zero.")
    return [replace(loops[row], lost_motion_nm=lost_motion_nm) for row in sorted(loops)]


def _loops_of_all_sizes(rows: Indices, torque: Array, angle: Array) -> dict[int, Loop]:
    """The loops in these rows of a record, each by its first row.

    Beside a large loop a small one would pass for a dip. So each stretch of small torque is first searched by
    itself, and is taken out of the record if it holds loops that the angle follows.
    """
    loops: dict[int, Loop] = {}
    is_left = np.ones(rows.size, dtype=bool)
    peak_nm = float(np.abs(torque[rows]).max())
    for level in SMALL_LEVELS:
        for stretch in stretches_under(level * peak_nm, torque[rows]):
            if not is_left[stretch].all():
                continue
            small = _loops_of_all_sizes(rows[stretch], torque, angle)
            if any(loop.follows and loop.torque.size >= LEAST_READINGS for loop in small.values()):
                loops |= small
                is_left[stretch] = False
    return loops | _loops_of_like_size(rows[is_left], torque, angle)


def _loops_of_like_size(rows: Indices, torque: Array, angle: Array) -> dict[int, Loop]:
    if not _loads_both_ways(torque[rows]):
        return {}
    sweeps, reversals, sign = find_sweeps(torque[rows], angle[rows])
    lag = torque_lag(torque[rows], angle[rows], reversals)
    torque_range = float(np.ptp(torque[rows]))
    angle_range = float(np.ptp(angle[rows]))
    loops = {}
    # A record that starts far short of the peak that follows begins with a first loading, which opens no loop.
    starts_part_way = len(sweeps) > 2 and abs(sweeps[0].torque[0]) < abs(sweeps[1].torque[-1]) / 2
    index = 1 if starts_part_way else 0
    while index + 1 < len(sweeps):
        back = _return_branch(sweeps, index) if _is_whole(sweeps[index], torque_range, angle_range) else None
        if back is not None and _loads_both_ways(back.torque):
            loops[int(rows[reversals[index]])] = Loop((sweeps[index], back), sign, lag=lag)
            index += 2
        else:
            index += 1
    return loops


def _loads_both_ways(torque: Array) -> bool:
    return bool(torque.min() < 0 < torque.max())


def _is_whole(sweep: Branch, torque_range: float, angle_range: float) -> bool:
    """Whether a sweep loads both ways, and is more than the noise of a drive at rest. The ranges are the record's."""
    is_large = np.ptp(sweep.torque) > torque_range / 2 or np.ptp(sweep.angle) > TURNING_SHARE * angle_range
    return bool(is_large) and crosses_zero(sweep.torque[0], sweep.torque[-1])


def _return_branch(sweeps: list[Branch], index: int) -> Branch | None:
    """The branch that closes the loop which the whole sweep at `index` opens.

    A test that ends at zero torque (0, +T, −T, 0) never climbs the upper half of its rising branch again, so
    the first loading stands in for that half, all but its start, which is wherever the drive was left.
    It does the same for the top of a branch that turns early, because the next loop is smaller.
    """
    opening = sweeps[index]
    back = sweeps[index + 1]
    # Torques are multiplied by `side`, so that the loop starts from a positive peak.
    side = np.sign(opening.torque[0])
    peak = abs(float(opening.torque[0]))
    reached = float(side * back.torque[-1])
    # A short last branch has too few readings to show its own noise.
    tolerance = TURNING_SHARE * peak + max(back.torque_noise, opening.torque_noise)
    loads_again = reached >= MIN_REACH * peak + INTERVAL_SIGMAS * back.torque_noise
    if loads_again and (index == 0 or reached >= REACH * peak - tolerance):
        return back.part(side * back.torque <= peak + tolerance)
    if index == 0 or reached < -tolerance:
        return None

    loading = sweeps[index - 1]
    upper_half = loading.part(side * loading.torque > max(reached, 0) + tolerance)
    last_torque = 0 if reached < 0 else back.torque[-1]  # a branch that stops just short of zero is taken to reach it
    torque = np.concatenate([back.torque[:-1], [last_torque], upper_half.torque])
    angle = np.concatenate([back.angle, upper_half.angle])
    return replace(back, torque=torque, angle=angle, ends_in_stall=loading.ends_in_stall)
