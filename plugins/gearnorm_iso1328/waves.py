"""A pair's error curve as a gear tester shows it: in µm on the wheel's reference circle, as long and short wave."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

import gearnorm
from gearnorm import Chart, Document, Doubt, Entry, Estimate, Evidence, Grid, JudgedCurve, Series, Wheel, say

POINTS_A_PITCH = 48
# With fewer recorded points a pitch than this, the mesh's second harmonic is lost.
LEAST_POINTS_A_PITCH = 4.2
DRAWN_POINTS = 3000


@dataclass(frozen=True, eq=False)
class Waves:
    """At each recorded point, so that no nick is lost, and on an even grid, which is at the rows `marks`.

    The long and the short wave lack half a pitch at each end, and have the rows `inner`.
    """

    degrees: Any
    whole: Any
    long: Any
    marks: Any
    inner: slice

    @classmethod
    def of(cls, curve: JudgedCurve, wheel: Wheel) -> "Waves":
        recorded, half = curve.turns * wheel.teeth, POINTS_A_PITCH // 2
        grid = recorded[0] + np.arange(int((recorded[-1] - recorded[0]) * POINTS_A_PITCH) + 1) / POINTS_A_PITCH
        at = np.union1d(grid, recorded)
        whole, marks = np.interp(at, recorded, curve.error) * wheel.diameter_mm * 500, np.searchsorted(at, grid)
        area = np.r_[0, np.cumsum(np.diff(at) * (whole[1:] + whole[:-1]) / 2)]
        inner = slice(marks[half], marks[-half - 1] + 1)
        long = np.interp(at[inner] + 0.5, at, area) - np.interp(at[inner] - 0.5, at, area)
        return cls(360 * at / wheel.teeth, whole, long, marks, inner)

    @property
    def short(self) -> Any:
        return self.whole[self.inner] - self.long

    def pitch_ranges(self, filtered: bool) -> Any:
        """The range within one pitch, wherever on the grid that pitch starts."""
        sizes, marks = (self.short, self.marks - self.inner.start) if filtered else (self.whole, self.marks)
        marks = marks[(marks >= 0) & (marks < sizes.size)]
        crests = (np.maximum(np.maximum.reduceat(side, marks)[:-1], side[marks[1:]]) for side in (sizes, -sizes))
        return sum(np.lib.stride_tricks.sliding_window_view(one, POINTS_A_PITCH).max(axis=1) for one in crests)


def _long_enough(curves: Sequence[JudgedCurve], wheel: Wheel) -> list[JudgedCurve]:
    return [curve for curve in curves if (curve.turns[-1] - curve.turns[0]) * wheel.teeth > 3]


def estimate(what: str, wheel: Wheel, filtered: bool, evidence: Evidence) -> Estimate | None:
    """The ``total``, which is F, or the largest (``tooth``) or the ``least`` range within a pitch."""
    whole = evidence.estimate(gearnorm.measurand("kinematic_error"))
    if whole is None or (whole.value is None and not evidence.curves()):
        return whole and whole.times(wheel.diameter_mm * 500)
    whole, curves = whole.times(wheel.diameter_mm * 500), _long_enough(evidence.curves(), wheel)
    coarse = min((curve.points_per_turn for curve in curves), default=0) < LEAST_POINTS_A_PITCH * wheel.teeth
    reason = say("it needs {points} points a turn or more", points=math.ceil(LEAST_POINTS_A_PITCH * wheel.teeth))
    if what == "total" or not curves:
        return whole if what == "total" else Estimate(reason=whole.reason or reason)
    ranges = np.concatenate([Waves.of(curve, wheel).pitch_ranges(filtered) for curve in curves])
    if whole.value is None or whole.bound or coarse:
        # Some teeth were not seen, or not closely enough.
        return (
            Estimate(float(ranges.max()), whole.reason or reason, "at_least")
            if what == "tooth"
            else Estimate(reason=whole.reason or reason)
        )
    noise = 2 * (whole.standard_error or 0)
    doubts = [doubt for doubt in whole.doubts if doubt.more == math.inf]
    doubts.append(
        Doubt(noise, say("the record is too noisy for a verdict so near the limit; record more turns"), noise)
    )
    return Estimate(
        float(ranges.max() if what == "tooth" else ranges.min()), standard_error=whole.standard_error, doubts=doubts
    )


def wave_page(curves: Sequence[JudgedCurve], wheel: Wheel) -> Document:
    rows: list[list[Entry]] = []
    charts: list[Chart] = []
    every = [(curve.label, Waves.of(curve, wheel)) for curve in _long_enough(curves, wheel)]
    for label, waves in every:
        rows.append([label, *(float(np.ptp(part)) for part in (waves.whole, waves.long, waves.short))])
    for _, waves in sorted(every, key=lambda pair: -np.ptp(pair[1].whole))[:1]:
        inner = waves.degrees[waves.inner]
        both = [_drawn("measured", waves.degrees, waves.whole), _drawn("long wave", inner, waves.long)]
        charts.append(Chart("Single-flank curve and its long wave", "Output angle, degrees", "Error, µm", both))
        turn = inner < inner[0] + 360
        short = [_drawn("", inner[turn], waves.short[turn])]
        charts.append(Chart("Short wave, over one turn of the wheel", "Output angle, degrees", "Error, µm", short))
    header = ["Direction", "Whole curve, µm", "Long wave, µm", "Short wave, µm"]
    return Document("", grids=[Grid("Single-flank ranges", "Single-flank ranges", [header], rows)], charts=charts)


def _drawn(label: str, degrees: Any, sizes: Any) -> Series:
    rows = gearnorm.peak_rows(sizes, DRAWN_POINTS)
    return Series(label, np.round(degrees[rows], 4).tolist(), gearnorm.for_drawing(sizes[rows]))
