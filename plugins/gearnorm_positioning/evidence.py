"""From a table with a row for each reading to the figures, their table and the standard's plot."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import Any

from gearnorm import (
    Chart,
    Columns,
    Doubt,
    Entry,
    Estimate,
    Evidence,
    Grid,
    InputError,
    Option,
    Recording,
    Request,
    Series,
    say,
    way_of,
)
from gearnorm_positioning.channels import ROLES, Channels
from gearnorm_positioning.formulas import Approach, figures, repeatability
from gearnorm_positioning.method import FIGURES, Method
from gearnorm_positioning.sensor import reading_step, sticks

# A column with one of these words is about the readings, and holds none.
NO_READING = r"\bst(?:andard|d)|sigma|limit|toleran"
MAX_READINGS = 100_000
# Targets that differ by less than this, in radians, are one.
SAME_TARGET = 1e-9
# Rounding that may hide no more than this share of a figure is usual practice, and is left to the uncertainty.
ROUNDING_MATTERS_FROM = 0.05
# An encoder counts the other way if that leaves under this share of the deviations, which then span twice the travel.
REVERSED_UNDER = 0.1
# The rows travel one way if over this share of their steps do. Each new run steps back once, a third of three targets.
AGAINST_FROM = 2 / 3

STUCK = "many deviations are exactly the same; check the sensor, its range, its column and its digits"
REVERSED = "The positions in {column} count the other way from the targets, so their sign was reversed."
SIDES_EXCHANGED = "The targets rise in the rows that {column} calls backward, so those count as approaches from below."

# For each target, the deviations from below and from above.
Readings = Mapping[float, Mapping[int, Sequence[float]]]


def chosen_columns(recording: Recording, options: Channels) -> Columns:
    typed = options.model_dump(include={role.name for role in ROLES}, exclude_none=True)
    # A reading that the user named is the only one.
    readings = {"deviation", "actual"}
    settled = typed.keys() | (readings if typed.keys() & readings else set())
    columns = Columns(recording, typed)
    for role in (one.name for one in ROLES if one.name not in settled):
        found = [n for n in columns.candidates(role) if not re.search(NO_READING, recording.channels[n].name, re.I)]
        if found[1:] and not (role == "actual" and "deviation" in typed):
            names = " and ".join(map(recording.label, found[:3]))
            raise InputError(
                "{names} could each be the {role}. Give {option}.", names=names, role=role, option=Option(role)
            )
        if found:
            typed[role] = str(found[0] + 1)
    for role in ("target", "direction", "actual" if "actual" in typed else "deviation"):
        if role not in typed:
            raise InputError(
                "no column is known to be the {role}. Name it with {option}.", role=role, option=Option(role, "COLUMN")
            )
    return Columns(recording, typed)


def _deviations(recording: Recording, request: Request, target: Any, reading: Any, actual: bool) -> tuple[Any, ...]:
    """The targets, the deviations, and the last digit of the readings, in radians."""
    # Beside deviations a target only names a place, and is in degrees unless it says otherwise.
    bare = not (actual or target.typed_unit or target.header.unit_text)
    scales = math.radians(1) if bare else target.radians(None), reading.radians(request.design_size_mm)
    targets, values = recording.read([target.index, reading.index])
    step = next((10.0**-n for n in range(10) if (values.round(n) == values).all()), 0) * scales[1]
    targets = targets * scales[0]
    values = values * scales[1]
    if not actual:
        return targets, _within_half_a_turn(values), step
    deviations = _within_half_a_turn(values - targets)
    if_reversed = _within_half_a_turn(-values - targets)
    if if_reversed.max() - if_reversed.min() < REVERSED_UNDER * (deviations.max() - deviations.min()):
        recording.notes.append(say(REVERSED, column=recording.label(reading.index)))
        return targets, if_reversed, step
    return targets, deviations, step


def _within_half_a_turn(angles: Any) -> Any:
    """Less whole turns, so that all lie near the first. An encoder's zero may be half a turn from the axis's."""
    first = math.remainder(angles[0], math.tau)
    return angles - math.tau * ((angles - first) / math.tau).round()


def _readings(recording: Recording, request: Request) -> tuple[Readings, float]:
    columns = chosen_columns(recording, request.options).typed
    read = partial(_deviations, recording, request, columns["target"])
    targets, values, step = read(columns.get("deviation") or columns["actual"], "deviation" not in columns)
    others, coarse = values, 0
    with suppress(InputError):  # beside deviations, a column that is no position only goes unused
        if columns.keys() >= {"actual", "deviation"}:
            _, others, coarse = read(columns["actual"], True)
    if others.max() - others.min() > 1.1 * (values.max() - values.min()) + 2 * (step + coarse):
        raise InputError(
            "the positions reached vary more than the deviations. Give {actual} or {deviation}.",
            actual=Option("actual"),
            deviation=Option("deviation"),
        )
    words = recording.words(columns["direction"].index)
    if len(words) != targets.size or targets.size > MAX_READINGS:
        raise InputError(f"give a target, a direction and a reading in each row, in up to {MAX_READINGS:,} rows.")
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
    if _travels_against_its_words(targets.tolist(), [way_of(word) for word in words]):
        recording.notes.append(say(SIDES_EXCHANGED, column=recording.label(columns["direction"].index)))
        found = {at: {1: sides[-1], -1: sides[1]} for at, sides in found.items()}
    return dict(sorted(found.items())), step


def _travels_against_its_words(targets: Sequence[float], ways: Sequence[int]) -> bool:
    """Whether the targets fall from row to row where the words say up, and rise where they say down.

    A word such as CW does not say which way the axis counts. A table that was sorted, or shuffled, shows no travel.
    """
    for way in (1, -1):
        own = [target for target, one in zip(targets, ways, strict=True) if one == way]
        steps = [way * (after - before) for before, after in pairwise(own) if after != before]
        if sum(step < 0 for step in steps) <= AGAINST_FROM * len(steps):
            return False
    return True


def evidence_of(recording: Recording, request: Request, method: Method) -> Evidence:
    readings, step = _readings(recording, request)
    ups, downs = ([Approach.of(sides[way], method.coverage) for sides in readings.values()] for way in (1, -1))
    every = [value for sides in readings.values() for values in sides.values() for value in values]
    step = max(step, reading_step(every))
    doubts = []
    if sticks([list(sides.values()) for sides in readings.values()], step):
        doubts.append(Doubt(math.inf, say(STUCK)))
    found = figures(ups, downs)
    degrees, scale = [round(math.degrees(at), 6) for at in readings], request.radians_per_unit
    one_way: list[list[Entry]] = [
        [FIGURES[id][0], found[id][0] / scale] for id in FIGURES if "_" in id and found[id][1]
    ]
    if found["B"][1]:
        reversal = sum(up.mean for up in ups) - sum(down.mean for down in downs)
        one_way.append(["Mean reversal", reversal / len(ups) / scale])
    return Evidence(
        {id: _estimate(id, value, whole, len(readings), step) for id, (value, whole) in found.items()},
        notes=[say("{id!s}: {text}", id="ISO 230-2", text=method.source)],
        doubts=doubts,
        departures=list(_departures(readings, degrees, method)),
        grids=[
            Grid("One way", "Further figures", [["Figure", say("Value, {unit}", unit=request.unit)]], one_way),
            _targets(degrees, ups, downs, request),
        ],
        charts=[_plot(degrees, ups, downs, request)],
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


def _departures(readings: Readings, degrees: Sequence[float], method: Method) -> Iterator[str]:
    if (runs := min(len(values) for sides in readings.values() for values in sides.values())) < method.runs:
        yield say(
            "runs to a target from one side: {runs}, where the standard cycle has {usual}", runs=runs, usual=method.runs
        )
    fitting = (count for travel, count in method.targets.items() if degrees[-1] - degrees[0] <= travel)
    usual = next(fitting, max(method.targets.values()))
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
        if points := [(at, size) for at, size in zip(degrees, sizes, strict=True) if not math.isnan(size)]:
            shown = [size / request.radians_per_unit for _, size in points]
            yield Series(label, [at for at, _ in points], shown, "dashed" if dashed else "line")

    series: list[Series] = []
    for label, side in (("x̄↑ ± 2s↑", ups), ("x̄↓ ± 2s↓", downs)):
        series += line(label, [one.mean for one in side])
        series += [band for sign in (1, -1) for band in line("", [one.mean + sign * one.reach for one in side], True)]
    series += line("x̄", [(up.mean + down.mean) / 2 for up, down in zip(ups, downs, strict=True)])
    return Chart("Deviation at each target", "Target, degrees", say("Deviation, {unit}", unit=request.unit), series)
