"""From a table with a row for each reading to the figures, their table and the standard's plot."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from gearnorm import (
    Chart,
    Columns,
    Doubt,
    Entry,
    Estimate,
    Evidence,
    Grid,
    InputError,
    Recording,
    Request,
    Series,
    say,
    way_of,
)
from gearnorm_positioning.formulas import Approach, figures, repeatability
from gearnorm_positioning.kind import FIGURES, Method

HEADERS = {
    "direction": r"dir|approach|sense|richtung|направлен|подход|方向",
    "run": r"\brun|cycle|repe|pass|lauf|zyklus|прогон|цикл|повтор",
    "deviation": r"dev|err|abweich|fehler|отклонен|погрешн|偏差|误差",
    "target": r"target|nominal|command|set|soll|ziel|задан|цель|目标",
    "actual": r"actual|measured|reached|reading|\bist|фактич|измерен|实际",
}
MAX_READINGS = 100_000
# Targets that differ by less than this, in radians, are one.
SAME_TARGET = 1e-9

# For each target, the deviations from below and from above.
Readings = Mapping[float, Mapping[int, Sequence[float]]]


def _columns(recording: Recording, request: Request) -> Columns:
    typed = request.options.model_dump(include=set(HEADERS), exclude_none=True)
    taken = {column.index for column in Columns(recording, typed).typed.values()}
    for role, pattern in HEADERS.items():
        if role in typed or (role in ("deviation", "actual") and typed.keys() & {"deviation", "actual"}):
            continue
        found = [n for n, one in enumerate(recording.channels) if n not in taken and re.search(pattern, one.name, re.I)]
        if found[1:]:
            raise InputError(
                f"{' and '.join(map(recording.label, found[:3]))} could each be the {role}. Give --{role}."
            )
        typed |= {role: str(found[0] + 1)} if found else {}
        taken.update(found)
    if lacking := [role for role in ("target", "direction") if role not in typed] + ["deviation"] * (
        not typed.keys() & {"deviation", "actual"}
    ):
        raise InputError(f"no column is known to be the {lacking[0]}. Name it with --{lacking[0]} COLUMN.")
    return Columns(recording, typed)


def _readings(recording: Recording, request: Request) -> Readings:
    columns = _columns(recording, request).typed
    target, reading = columns["target"], columns.get("deviation") or columns["actual"]
    # Beside deviations a target only names a place, and is in degrees unless it says otherwise.
    bare = "deviation" in columns and not (target.typed_unit or target.header.unit_text)
    scales = math.radians(1) if bare else target.radians(None), reading.radians(request.design_size_mm)
    targets, values = (
        scale * column for scale, column in zip(scales, recording.read([target.index, reading.index]), strict=True)
    )
    words = recording.words(columns["direction"].index)
    if len(words) != targets.size or targets.size > MAX_READINGS:
        raise InputError(f"give a target, a direction and a reading in each row, in up to {MAX_READINGS:,} rows.")
    if "deviation" not in columns:
        values = (values - targets + math.pi) % math.tau - math.pi
    runs = recording.words(columns["run"].index) if "run" in columns else range(targets.size)
    found: dict[float, dict[int, list[float]]] = defaultdict(lambda: {1: [], -1: []})
    seen = set()
    for row, (at, word, run, value) in enumerate(zip(targets.tolist(), words, runs, values.tolist(), strict=True), 1):
        if not (way := way_of(word)):
            raise InputError(f"data row {row}: '{word[:20]}' is no direction. Write + or -, or up or down.")
        if (key := (round(at / SAME_TARGET) * SAME_TARGET, way, run)) in seen:
            raise InputError(f"data row {row}: run {run} has this target and direction twice. Keep one.")
        seen.add(key)
        found[key[0]][way].append(value)
    return dict(sorted(found.items()))


def evidence_of(recording: Recording, request: Request, method: Method) -> Evidence:
    readings = _readings(recording, request)
    ups, downs = ([Approach.of(sides[way], method.coverage) for sides in readings.values()] for way in (1, -1))
    every = [value for sides in readings.values() for values in sides.values() for value in values]
    doubts = []
    if min(every) == max(every):
        doubts.append(Doubt(math.inf, say("every deviation is the same; check the sensor, its column and its digits")))
    found = figures(ups, downs)
    degrees, scale = [round(math.degrees(at), 6) for at in readings], request.radians_per_unit
    one_way: list[list[Entry]] = [
        [FIGURES[id][0], found[id][0] / scale] for id in FIGURES if "_" in id and found[id][1]
    ]
    if found["B"][1]:
        one_way.append(
            ["Mean reversal", sum(up.mean - down.mean for up, down in zip(ups, downs, strict=True)) / len(ups) / scale]
        )
    return Evidence(
        {id: _estimate(id, value, whole, len(readings)) for id, (value, whole) in found.items()},
        notes=[say("{id!s}: {text}", id="ISO 230-2", text=method.source)],
        doubts=doubts,
        departures=list(_departures(readings, degrees, method)),
        grids=[
            Grid("One way", "Further figures", [["Figure", say("Value, {unit}", unit=request.unit)]], one_way),
            _targets(degrees, ups, downs, request),
        ],
        charts=[_plot(degrees, ups, downs, request)],
    )


def _estimate(id: str, value: float, whole: bool, targets: int) -> Estimate:
    reason = say(
        "it needs two runs or more to every target, from each side"
        if id[0] in "AR"
        else "it needs every target from both sides"
    )
    if targets < 2 and id[0] in "AEM":
        reason, whole = say("it needs two targets or more"), False
    return (
        Estimate(reason=reason)
        if math.isnan(value)
        else Estimate(value)
        if whole
        else Estimate(value, reason, "at_least")
    )


def _departures(readings: Readings, degrees: Sequence[float], method: Method) -> Iterator[str]:
    if (runs := min(len(values) for sides in readings.values() for values in sides.values())) < method.runs:
        yield say(
            "runs to a target from one side: {runs}, where the standard cycle has {usual}", runs=runs, usual=method.runs
        )
    usual = next(
        (count for travel, count in method.targets.items() if degrees[-1] - degrees[0] <= travel),
        max(method.targets.values()),
    )
    if len(degrees) < usual:
        yield say("targets: {count}, where the standard cycle has {usual} or more", count=len(degrees), usual=usual)


def _targets(degrees: Sequence[float], ups: Sequence[Approach], downs: Sequence[Approach], request: Request) -> Grid:
    rows: list[list[Entry]] = []
    for at, up, down in zip(degrees, ups, downs, strict=True):
        sizes = up.mean, down.mean, up.reach, down.reach, up.mean - down.mean, repeatability(up, down)
        rows.append([at, *(None if math.isnan(size) else round(size / request.radians_per_unit, 9) for size in sizes)])
    title = say("Each target, in {unit}", unit=request.unit)
    return Grid(
        "Targets", title, [["Target, degrees", "x̄↑", "x̄↓", "2s↑", "2s↓", "B", "R"]], rows
    ).without_empty_columns()


def _plot(degrees: Sequence[float], ups: Sequence[Approach], downs: Sequence[Approach], request: Request) -> Chart:
    """Each side's mean with its band of ±2s, and the mean of both."""

    def line(label: str, sizes: Sequence[float], dashed: bool = False) -> Iterator[Series]:
        if points := [
            (at, size / request.radians_per_unit)
            for at, size in zip(degrees, sizes, strict=True)
            if not math.isnan(size)
        ]:
            yield Series(label, [at for at, _ in points], [size for _, size in points], "dashed" if dashed else "line")

    series: list[Series] = []
    for label, side in (("x̄↑ ± 2s↑", ups), ("x̄↓ ± 2s↓", downs)):
        series += line(label, [one.mean for one in side])
        series += [band for sign in (1, -1) for band in line("", [one.mean + sign * one.reach for one in side], True)]
    series += line("x̄", [(up.mean + down.mean) / 2 for up, down in zip(ups, downs, strict=True)])
    return Chart("Deviation at each target", "Target, degrees", say("Deviation, {unit}", unit=request.unit), series)
