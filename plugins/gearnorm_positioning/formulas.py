"""The figures of ISO 230-2, from each target's deviations. Clauses are those of the 2006 edition."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, stdev


@dataclass(frozen=True)
class Approach:
    """One target from one side: the mean deviation (2.10), and `reach`, so many standard deviations (2.15).

    What too few readings leave unknown is NaN.
    """

    mean: float
    reach: float

    @classmethod
    def of(cls, deviations: Sequence[float], coverage: float) -> "Approach":
        return cls(
            fmean(deviations) if deviations else math.nan, coverage * stdev(deviations) if deviations[1:] else math.nan
        )


def repeatability(up: Approach, down: Approach) -> float:
    """Two-way, at one target (2.17). A NaN stands first, and so stays."""
    return max(up.reach + down.reach + abs(up.mean - down.mean), 2 * up.reach, 2 * down.reach)


def figures(ups: Sequence[Approach], downs: Sequence[Approach]) -> dict[str, tuple[float, bool]]:
    """Each figure over the targets that show it, or NaN, and whether all of them do.

    >>> figures([Approach(1, 1), Approach(9, 3)], [Approach(-3, 1), Approach(3, 1)])["A"]
    (16, True)
    """
    pairs = list(zip(ups, downs, strict=True))
    found = {
        "B": _largest([abs(up.mean - down.mean) for up, down in pairs]),
        "R": _largest([repeatability(up, down) for up, down in pairs]),
        "M": _range([(up.mean + down.mean) / 2 for up, down in pairs]),
    }
    for suffix, side in (("", [*ups, *downs]), ("_up", ups), ("_down", downs)):
        found[f"A{suffix}"] = _range([one.mean + sign * one.reach for one in side for sign in (1, -1)])
        found[f"E{suffix}"] = _range([one.mean for one in side])
        found.setdefault(f"R{suffix}", _largest([2 * one.reach for one in side]))
    return found


def _largest(values: Sequence[float]) -> tuple[float, bool]:
    known = [value for value in values if not math.isnan(value)]
    return max(known, default=math.nan), len(known) == len(values)


def _range(values: Sequence[float]) -> tuple[float, bool]:
    most, whole = _largest(values)
    return most + _largest([-value for value in values])[0], whole
