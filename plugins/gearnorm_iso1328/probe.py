"""What a wheel's pitch readings show of the probe that took them: its step, and whether it stuck. Sizes are in µm."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from gearnorm import Doubt, Option, say

# Readings are compared in whole nanometres.
NM_PER_UM = 1000
# The steps of a probe's display, the largest first: metric ones, and those of thousandths of an inch.
USUAL_STEPS_NM = (25400, 20000, 12700, 10000, 5000, 2540, 2000, 1270, 1000, 500, 254, 200, 100, 1)
# Rounding that may hide no more than this share of a deviation is usual practice, and is left to the uncertainty.
ROUNDING_MATTERS_FROM = 0.05
# Fewer equal readings than this could be chance.
MIN_STUCK_READINGS = 6
# A probe stuck at a value if that is this many times as frequent as the steps beside it. The crest of a runout gives 3.
STUCK_FROM = 4
# A run of equal readings is too long for a live probe if fewer than this share of wheels would show one.
RUN_BY_CHANCE = 1e-4
# The steps to each side that count as beside it.
NEIGHBOURING_STEPS = 2


def probe_doubts(id: str, value: float, readings_um: Sequence[float], cumulative: bool) -> Iterator[Doubt]:
    """How much larger the deviation `id` may be than the `value` that these readings give."""
    nanometres = [round(NM_PER_UM * (reading - min(readings_um))) for reading in readings_um]
    step_nm = math.gcd(*nanometres) or 1
    if _sticks([reading // step_nm for reading in nanometres]):
        reason = say(
            "many pitch readings are exactly alike, as from a probe that stuck or reached the end of its range; "
            "measure again, or give deviations known otherwise in {value}",
            value=Option("values"),
        )
        yield Doubt(math.inf, reason)

    step = next(size for size in USUAL_STEPS_NM if step_nm % size == 0) / NM_PER_UM
    hidden = _hidden_steps(id, len(readings_um), cumulative) * step
    if hidden > ROUNDING_MATTERS_FROM * value:
        reason = say("the readings are in steps of {step} µm, too coarse for a pass; take them more finely", step=step)
        yield Doubt(hidden, reason, 0)


def _hidden_steps(id: str, teeth: int, cumulative: bool) -> float:
    """Each reading is out by up to half a step, and a difference of two positions by a whole one.

    Summed over half of the z teeth, and closed round the wheel, roundings have the deviation √(z ÷ 4) ÷ √12 steps.
    Three of those are allowed for.
    """
    if cumulative:
        return 1
    return 0.5 if id == "single_pitch" else 3 * math.sqrt(teeth / 48)


def _sticks(levels: Sequence[int]) -> bool:
    """Whether the readings, in steps from the least, pile up at an end of their range or in an unbroken run."""
    counts = Counter(levels)
    highest = max(levels)
    runs = [(level, len(list(run))) for level, run in groupby(levels)]
    in_runs = {level for level, length in runs if _is_too_long(length, counts[level], len(levels))}
    for level in {0, highest} | in_runs:
        near = range(max(level - NEIGHBOURING_STEPS, 0), min(level + NEIGHBOURING_STEPS, highest) + 1)
        beside = [counts[other] for other in near if other != level]
        if beside and counts[level] >= max(MIN_STUCK_READINGS, STUCK_FROM * sum(beside) / len(beside)):
            return True
    return False


def _is_too_long(run: int, equal: int, teeth: int) -> bool:
    """Whether a run of one value is more than chance. A value that is common elsewhere on the wheel has long runs."""
    share_elsewhere = (equal - run) / max(teeth - run, 1)
    return run >= MIN_STUCK_READINGS and teeth * share_elsewhere**run < RUN_BY_CHANCE
