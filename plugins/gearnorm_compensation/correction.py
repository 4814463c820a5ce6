"""``compensate``: from a measured record to the tables that cancel its error."""

import math
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from gearnorm import (
    Curve,
    Drive,
    DriveLike,
    InputError,
    Option,
    Pass,
    checked_keywords,
    curve_passes,
    installed_kinds,
    listed,
    load_drive,
    radians_per,
    read_yaml,
    refuse_unknown,
    say,
)
from gearnorm.signal import white_noise_deviation
from gearnorm_compensation.fit import Array, Stretch, Wave, covers, fit_error, highest_order, orders_shown, repeats
from gearnorm_compensation.result import LINUXCNC_ROWS, Compensation, Way
from gearnorm_compensation.table import Table, spread, steps_needed

SPANS = ("turn", "period", "input", "travel")
MAX_STEPS = 200_000
# A line under this share of the largest does not lengthen the period, and is not named as left out.
MATTERS_FROM = 0.02
# What no line accounts for spoils a table from this share of F, if it also spans this many deviations of the noise.
UNFITTED_FROM = 0.25
NOISE_SPAN = 12

Ways = Mapping[str, Sequence[Stretch]]


@checked_keywords
def compensate(
    drive: DriveLike,
    data: Any,
    *,
    over: str | None = None,
    opposite_sign: bool = False,
    points: int | None = None,
    lines: bool = False,
    unit: str | None = None,
    stand: Any = None,
    **options: Any,
) -> Compensation:
    """What to add to the commanded output angle, in each direction, to cancel the error that repeats.

    `data` and `options` are as for `check`. `over` is "turn", "period", "input" or "travel". An error column is
    output less nominal, unless it has the `opposite_sign`. ``gearnorm.save`` writes a ``.csv`` or a ``.comp``.
    """
    refuse_unknown(options, installed_kinds()["kinematic"].options.model_fields)
    loaded = load_drive(drive)
    over = over or ("travel" if loaded.travel_mm_per_turn else "turn")
    unit = loaded.error_unit(unit or (None if loaded.travel_mm_per_turn else "arcsec"))
    if over not in SPANS or (lines and over == "travel"):
        raise InputError(
            "{over} takes {names}; with {lines} it takes any but travel.",
            over=Option("over"),
            names=", ".join(SPANS),
            lines=Option("lines", True),
        )
    if points is not None and not 4 <= points <= MAX_STEPS:
        raise InputError("{points} takes 4 to {max_steps:,} steps.", points=Option("points"), max_steps=MAX_STEPS)
    curve, passes, notes = curve_passes(loaded, data, stand, **options)
    ways, named = _ways(passes, -1 if opposite_sign else 1), [line.order for line in loaded.lines]
    drifts = curve.steady or _detrends(stand, options.get("detrend"))
    period = _period(over, loaded, ways, drifts)
    waves = {way: fit_error(stretches, named, period, drifts) for way, stretches in ways.items()}
    if drifts:
        ways, waves = _without_drift(ways, waves)
    waves = _centred(waves, ways, period)
    gain, offset = curve.input_line or (float(abs(loaded.ratio)), 0.0)
    start = -offset / gain / math.tau if over == "input" else 0
    turns = _rows(waves, ways, period, points) + start
    few = _linuxcnc_rows(turns, ways, period)
    results = [_way(way, ways[way], waves[way], named, period, turns, few) for way in ways]
    scale = radians_per(unit, loaded.design_size_mm)
    own = [
        *_sign_notes(curve, passes, opposite_sign),
        *([say("A straight line was taken out as drift, and is not in the table.")] if drifts else []),
        *_direction_notes(passes, ways),
        *_limit_notes(loaded, ways, period),
        *_unfitted_notes(ways, waves, scale, unit),
        *_left_out_notes(loaded, waves, period, scale, unit),
    ]
    paths = [*loaded.input_paths, *(one for one in (data, stand) if isinstance(one, str | os.PathLike))]
    return Compensation(loaded, over, unit, results, (gain, offset), lines, [*own, *notes], paths)


def _detrends(stand: Any, typed: bool | None) -> bool:
    saved = read_yaml(Path(stand)).data if isinstance(stand, str | os.PathLike) else stand or {}
    return bool(saved.get("detrend") if typed is None else typed)


def _without_drift(ways: Ways, waves: Mapping[str, Wave]) -> tuple[Ways, dict[str, Wave]]:
    """Each direction turns about the same middle, so that the backlash between them stays."""
    middle = _middle(ways)
    flat = {way: [(at, error - waves[way].slope * (at - middle)) for at, error in ways[way]] for way in ways}
    return flat, {way: Wave(wave.lines, wave.level + wave.slope * middle) for way, wave in waves.items()}


def _middle(ways: Ways) -> float:
    return float(np.mean([turns.mean() for stretches in ways.values() for turns, _ in stretches]))


def _rises(one: Pass) -> bool:
    return bool(one.angle[-1] > one.angle[0])


def _ways(passes: Sequence[Pass], sign: int) -> Ways:
    """Forward is a rising angle, as a controller has it. Columns for each direction are taken at their word."""
    by_angle = len(set(map(_rises, passes))) > 1
    labels = [("forward" if _rises(one) else "backward") if by_angle else one.direction for one in passes]
    ways = {
        way: [(one.angle / math.tau, sign * one.error) for one, own in zip(passes, labels, strict=True) if own == way]
        for way in sorted(set(labels), reverse=True)
    }
    return ways if len(ways) > 1 else {"forward": ways[labels[0]]}


def _strong(waves: Sequence[Wave]) -> dict[Fraction, float]:
    sizes = {k: max(abs(one.lines.get(k, 0)) for one in waves) for wave in waves for k in wave.lines}
    return {k: size for k, size in sorted(sizes.items()) if size > MATTERS_FROM * max(sizes.values())}


def _period(over: str, drive: Drive, ways: Ways, drifts: bool) -> Fraction | None:
    if over != "period":
        return {"turn": Fraction(1), "input": 1 / abs(drive.ratio), "travel": None}[over]
    waves = [fit_error(one, [line.order for line in drive.lines], Fraction(1), drifts) for one in ways.values()]
    return Fraction(math.lcm(*(order.denominator for order in _strong(waves))))


def _centred(waves: Mapping[str, Wave], ways: Ways, period: Fraction | None) -> dict[str, Wave]:
    """The zero of an error is arbitrary, but the difference between the directions is the backlash."""
    levels = {way: wave.level + wave.slope * _middle(ways) for way, wave in waves.items()}
    mean = sum(levels.values()) / len(levels)
    return {way: replace(wave, level=(levels[way] if period else wave.level) - mean) for way, wave in waves.items()}


def _rows(waves: Mapping[str, Wave], ways: Ways, period: Fraction | None, points: int | None) -> Array:
    seen = np.concatenate([turns for stretches in ways.values() for turns, _ in stretches])
    start, end = (0, float(period)) if period else (seen.min(), seen.max())
    needed = steps_needed([wave.repeating(period) for wave in waves.values()], end - start)
    round_number = 360 * math.ceil(period) if period else LINUXCNC_ROWS - 1
    if (steps := points or round_number * math.ceil(needed / round_number)) > MAX_STEPS:
        raise InputError(
            "a table over {turns:g} output turns needs {steps:,} rows, and {max_steps:,} is the most. Give fewer "
            "{points}, with {lines} for the amplitudes and phases, or choose another {over}.",
            turns=end - start,
            steps=steps,
            max_steps=MAX_STEPS,
            points=Option("points"),
            lines=Option("lines", True),
            over=Option("over"),
        )
    return np.linspace(start, end, steps + 1)


def _linuxcnc_rows(turns: Array, ways: Ways, period: Fraction | None) -> Array:
    """LinuxCNC does not wrap a table, so its rows lie over the recorded range, and no closer than those of `turns`.

    A record that goes all round the period, but for its last step, gets the whole period.
    """
    seen = np.concatenate([at for stretches in ways.values() for at, _ in stretches])
    span = float(np.ptp(seen))
    if period and all(covers(stretches, period) for stretches in ways.values()):
        span = max(span, float(period))
    steps = max(round(span / (turns[1] - turns[0])), 1)
    return np.linspace(seen.min(), seen.min() + span, min(steps + 1, LINUXCNC_ROWS))


def _way(
    name: str,
    stretches: Sequence[Stretch],
    wave: Wave,
    named: Sequence[Fraction],
    period: Fraction | None,
    turns: Array,
    few: Array,
) -> Way:
    table = Table.of(wave, turns, period)
    short = Table.of(wave.repeating(period), few, None)
    gains = {"whole": (spread(stretches), spread(table.left_of(stretches)))}
    if halves := _halves(stretches, period):
        trial = Table.of(fit_error(halves[0], named, period, False), turns, period)
        gains["held_out"] = spread(halves[1]), spread(trial.left_of(halves[1]))
    gains["linuxcnc"] = spread(stretches), spread(short.left_of(stretches))
    return Way(name, wave.repeating(period), table, short, gains)


def _halves(stretches: Sequence[Stretch], period: Fraction | None) -> list[Sequence[Stretch]]:
    """A part to fit and a part to try the fit on, if the first can show all that the whole record does."""
    middle = len(stretches) // 2
    halves = [stretches[:middle], stretches[middle:]]
    if not middle:
        [(turns, error)] = stretches
        if period is None or turns.size < 32:
            return []
        halves = [[(turns[rows], error[rows])] for rows in np.array_split(np.arange(turns.size), 2)]
    return halves if period is None or covers(halves[0], period) == covers(stretches, period) else []


def _sign_notes(curve: Curve, passes: Sequence[Pass], opposite: bool) -> Iterator[str]:
    if curve.nominal and not curve.error_column:
        if opposite:
            raise InputError(
                "the encoders fix the sign of this record's error. Leave out {opposite_sign}.",
                opposite_sign=Option("opposite_sign", True),
            )
        yield say("The error was worked out from the encoders, which fixes its sign.")
        return
    yield say(OPPOSITE) if opposite else say(USUAL, opposite_sign=Option("opposite_sign", True))
    if curve.input_line:
        yield say("The record has no output angle. Count the output, and its error, as rising when the input does.")
    if any(one.reading == (1 if opposite else -1) for one in passes):
        yield say("Warning: the record's lines fit best with the other sign. Try the table on a short move first.")


USUAL = (
    "The error column was taken as output less nominal. If it is nominal less output, this table doubles the error: "
    "give {opposite_sign}."
)
OPPOSITE = "The error column was taken as nominal less output, as asked. If it is not, this table doubles the error."


def _direction_notes(passes: Sequence[Pass], ways: Ways) -> Iterator[str]:
    if len(ways) > 1:
        yield say("Use forward while the output's position rises, and backward while it falls. They hold the backlash.")
    elif _rises(passes[0]):
        yield say("Only one direction was measured. The other runs on other flanks, and may have another error.")
    else:
        yield say("Only one direction was measured, with the position falling. The column named forward is for that.")


def _limit_notes(drive: Drive, ways: Ways, period: Fraction | None) -> Iterator[str]:
    if period and not all(covers(stretches, period) for stretches in ways.values()):
        yield say(
            "The record does not go all round the table, which therefore holds only the drive's lines that it "
            "shows, carried on beyond it. For all of the error within the record's range, give {over}.",
            over=Option("over", "travel"),
        )
    highest, named = min(map(highest_order, ways.values())), [line.order for line in drive.lines]
    fit = orders_shown(ways["forward"], named, period)
    mixed = [float(k) for k in named if k < highest and k not in fit and not repeats(k, period)]
    if period and mixed and covers(ways["forward"], period):
        yield say(
            "These orders do not repeat with the table, and the record is too short to keep them out of it: {orders}.",
            orders=listed(mixed, most=6),
        )
    if unseen := [float(line.order) for line in drive.lines if line.slots and line.order >= highest]:
        yield say(
            "The record has too few points for these orders, which remain and may distort the table: {orders}.",
            orders=listed(unseen, most=6),
        )


def _unfitted_notes(ways: Ways, waves: Mapping[str, Wave], scale: float, unit: str) -> Iterator[str]:
    """A table can follow much of a slip and so lower the record's F, though it raises the drive's."""
    spans = []
    for way, stretches in ways.items():
        for turns, error in stretches:
            residual = error - waves[way].at(turns)
            noise = white_noise_deviation(residual) or float(residual.std())
            if np.ptp(residual) > max(UNFITTED_FROM * np.ptp(error), NOISE_SPAN * noise):
                spans.append(float(np.ptp(residual)))
    if spans:
        yield say(
            "Warning: {size:.3g} {unit} of the error is neither lines nor noise. If that is a slip, a spike or a "
            "drift, part of it is in the table, which may make the drive worse. Look at the record first.",
            size=max(spans) / scale,
            unit=unit,
        )


def _left_out_notes(
    drive: Drive, waves: Mapping[str, Wave], period: Fraction | None, scale: float, unit: str
) -> Iterator[str]:
    strong = _strong(list(waves.values()))
    if not (left := {k: size for k, size in strong.items() if not repeats(k, period)}):
        return
    sizes = [say("{order:.6g} ({size:.3g} {unit})", order=float(k), size=left[k] / scale, unit=unit) for k in left]
    yield say(
        "These orders do not repeat with the table, so they remain: {orders}. A table over the whole period "
        "of {turns} output turns holds them: give {over}.",
        orders=listed(sizes, most=6),
        turns=math.lcm(*(order.denominator for order in strong)),
        over=Option("over", "period"),
    )
    if by_input := [float(k) for k in left if (k / drive.ratio).denominator == 1]:
        yield say(
            "A table by input angle holds {orders}: give {over}.",
            orders=listed(by_input, most=6),
            over=Option("over", "input"),
        )
