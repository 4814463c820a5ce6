"""From the readings of a positioning test to its figures, their table and the standard's plot."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from gearnorm import Chart, Doubt, Entry, Estimate, Evidence, Grid, Recording, Request, Series, say
from gearnorm_positioning.formulas import Approach, figures, repeatability
from gearnorm_positioning.method import FIGURES, Method
from gearnorm_positioning.readings import Readings, read_positions
from gearnorm_positioning.sensor import reading_step, sticks

# Rounding that may hide no more than this share of a figure is usual practice, and is left to the uncertainty.
ROUNDING_MATTERS_FROM = 0.05
UM_PER_METRE = 1e6

STUCK = "many deviations are exactly the same; check the sensor, its range, its column and its digits"


@dataclass(frozen=True)
class Axis:
    """How an axis is shown: its `targets` under their `heading`, and deviations in a `unit` of this `size`."""

    heading: str
    targets: Sequence[float]
    unit: str
    size: float

    @classmethod
    def of(cls, readings: Readings, request: Request) -> "Axis":
        if readings.is_linear:
            return cls("Target, mm", [round(1e3 * at, 6) for at in readings.by_target], "um", 1 / UM_PER_METRE)
        degrees = [round(math.degrees(at), 6) for at in readings.by_target]
        return cls("Target, degrees", degrees, request.unit, request.radians_per_unit)


def evidence_of(recording: Recording, request: Request, method: Method) -> Evidence:
    readings = read_positions(recording, request)
    targets = readings.by_target.values()
    ups, downs = ([Approach.of(sides[way], method.coverage) for sides in targets] for way in (1, -1))
    every = [value for sides in targets for values in sides.values() for value in values]
    step = max(readings.step, reading_step(every))
    doubts = []
    if sticks([list(sides.values()) for sides in targets], step):
        doubts.append(Doubt(math.inf, say(STUCK)))

    found = figures(ups, downs)
    estimates = {id: _estimate(id, value, whole, len(targets), step) for id, (value, whole) in found.items()}
    if readings.is_linear:
        estimates = {id: replace(one.times(UM_PER_METRE), is_length=True) for id, one in estimates.items()}
    axis = Axis.of(readings, request)
    one_way: list[list[Entry]] = [
        [FIGURES[id][0], found[id][0] / axis.size] for id in FIGURES if "_" in id and found[id][1]
    ]
    if found["B"][1]:
        reversal = sum(up.mean for up in ups) - sum(down.mean for down in downs)
        one_way.append(["Mean reversal", reversal / len(ups) / axis.size])
    return Evidence(
        dict(estimates.items()),
        notes=[say("{id!s}: {text}", id="ISO 230-2", text=method.source)],
        doubts=doubts,
        departures=list(_departures(readings, axis, method)),
        grids=[
            Grid("One way", "Further figures", [["Figure", say("Value, {unit}", unit=axis.unit)]], one_way),
            _targets(axis, ups, downs),
        ],
        charts=[_plot(axis, ups, downs)],
    )


def _estimate(id: str, value: float, whole: bool, targets: int, step: float) -> Estimate:
    runs = say("it needs two runs or more to every target, from each side")
    reason = runs if id[0] in "AR" else say("it needs every target from both sides")
    if targets < 2 and id[0] in "AEM":
        reason, whole = say("it needs two targets or more"), False
    if math.isnan(value):
        return Estimate(reason=reason)
    # Each figure is a difference of two readings or of their means, so rounding may hide one step of it.
    hidden = step if step > ROUNDING_MATTERS_FROM * value else 0
    coarse = Doubt(hidden, say("the readings have too few digits for this limit; record them more finely"), 0)
    return Estimate(value, doubts=[coarse]) if whole else Estimate(value, reason, "at_least")


def _departures(readings: Readings, axis: Axis, method: Method) -> Iterator[str]:
    if (runs := min(len(values) for sides in readings.by_target.values() for values in sides.values())) < method.runs:
        yield say(
            "runs to a target from one side: {runs}, where the standard cycle has {usual}", runs=runs, usual=method.runs
        )
    usual = method.usual_targets(axis.targets[-1] - axis.targets[0], readings.is_linear)
    if (count := len(axis.targets)) < usual:
        yield say("targets: {count}, where the standard cycle has {usual} or more", count=count, usual=usual)


def _targets(axis: Axis, ups: Sequence[Approach], downs: Sequence[Approach]) -> Grid:
    rows: list[list[Entry]] = []
    for at, up, down in zip(axis.targets, ups, downs, strict=True):
        sizes = up.mean, down.mean, up.reach, down.reach, up.mean - down.mean, repeatability(up, down)
        rows.append([at, *(None if math.isnan(size) else round(size / axis.size, 9) for size in sizes)])
    title = say("Each target, in {unit}", unit=axis.unit)
    return Grid("Targets", title, [[axis.heading, "x̄↑", "x̄↓", "2s↑", "2s↓", "B", "R"]], rows).without_empty_columns()


def _plot(axis: Axis, ups: Sequence[Approach], downs: Sequence[Approach]) -> Chart:
    """Each side's mean with its band of ±2s, and the mean of both."""

    def line(label: str, sizes: Sequence[float], dashed: bool = False) -> Iterator[Series]:
        if points := [(at, size) for at, size in zip(axis.targets, sizes, strict=True) if not math.isnan(size)]:
            shown = [size / axis.size for _, size in points]
            yield Series(label, [at for at, _ in points], shown, "dashed" if dashed else "line")

    series: list[Series] = []
    for label, side in (("x̄↑ ± 2s↑", ups), ("x̄↓ ± 2s↓", downs)):
        series += line(label, [one.mean for one in side])
        series += [band for sign in (1, -1) for band in line("", [one.mean + sign * one.reach for one in side], True)]
    series += line("x̄", [(up.mean + down.mean) / 2 for up, down in zip(ups, downs, strict=True)])
    return Chart("Deviation at each target", axis.heading, say("Deviation, {unit}", unit=axis.unit), series)
