"""What the deviations of a positioning test show of the sensor that read them: its step, and whether it stuck."""

import math
import statistics
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

# Radians or metres. Deviations that differ by less than this are the same.
SAME_READING = 1e-12
# Gaps between readings are whole steps to within this share of a step.
WHOLE_WITHIN = 0.01
# Equal readings that a live sensor would give less often than this, in a whole test, show that it stuck.
STUCK_UNDER = 0.01
# Where over this share of all readings are the same, the rest are too few to show the sensor's step or scatter.
MOST_ALIKE = 0.8
# Both sides of a target may agree by right, and so may two targets on the flanks of a runout.
SIDES = 2


def _levels(deviations: Sequence[float]) -> list[int]:
    return [round(value / SAME_READING) for value in deviations]


def reading_step(deviations: Sequence[float]) -> float:
    """The smallest gap between the deviations, if all are whole multiples of it apart; or else 0."""
    gaps = [gap for low, high in pairwise(sorted(deviations)) if (gap := high - low) > SAME_READING]
    step = min(gaps, default=0.0)
    return step if all(abs(math.remainder(gap, step)) < WHOLE_WITHIN * step for gap in gaps) else 0.0


def sticks(targets: Sequence[Sequence[Sequence[float]]], step: float) -> bool:
    """Whether one value comes too often for a live sensor, as at the end of its range.

    `targets` has, for each, the deviations from each side. Among runs with the standard deviation s, a reading
    repeats another with a chance of at most step ÷ (s √(2π)). Another approach has it with a chance of about
    runs × step ÷ the range of all deviations.
    """
    approaches = [runs for sides in targets for runs in sides if runs]
    levels = [_levels(runs) for runs in approaches]
    lowest, highest = min(map(min, levels)), max(map(max, levels))
    counts = Counter(level for runs in levels for level in runs)
    if max(counts.values()) > MOST_ALIKE * counts.total():
        return True
    step = max(step, SAME_READING)
    scatters = [statistics.stdev(runs) for runs, own in zip(approaches, levels, strict=True) if len(set(own)) > 1]
    in_another_run = min(step / (statistics.median(scatters) * math.sqrt(math.tau)), 1) if scatters else 1
    in_another_approach = min(max(map(len, levels)) * step / ((highest - lowest) * SAME_READING), 1)

    zeroed_targets = sum(any(_levels(runs).count(0) > max(len(runs) / 2, 1) for runs in sides) for sides in targets)
    repeats = defaultdict(list)
    for runs in levels:
        for level, equal in Counter(runs).items():
            repeats[level].append(_chance_of_repeats(equal, len(runs), in_another_run))
    for level, chances in repeats.items():
        if level == 0 and len(chances) <= SIDES and zeroed_targets <= 1:
            continue  # many stands set their zero at the first target, in every run
        chance = math.prod(chances)
        if len(chances) > (SIDES if level in (lowest, highest) else 2 * SIDES):
            chance *= _chance_of_repeats(len(chances), len(levels), in_another_approach)
        if chance * len(levels) < STUCK_UNDER:
            return True
    return False


def _chance_of_repeats(equal: int, among: int, chance_of_one: float) -> float:
    """At most C(among, equal) × p^(equal − 1), worked out in logarithms, since it may be very small."""
    return math.exp(min(math.log(math.comb(among, equal)) + (equal - 1) * math.log(chance_of_one), 0))
