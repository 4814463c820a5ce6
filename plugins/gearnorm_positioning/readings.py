"""Read the deviations of a positioning test: a row for each reading, or a column for each run or side."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from gearnorm import Columns, InputError, Option, Recording, Request, Role, say, way_of
from gearnorm_positioning.channels import ROLES, Channels

# A column with one of these words is about the readings, and holds none.
NO_READING = r"\bst(?:andard|d)|sigma|limit|toleran"
MAX_READINGS = 100_000
METRES = {unit: 1e-6 * size for unit, size in Role("length", units="length").sizes.items()}
# Targets that differ by less than this, in radians or metres, are one.
SAME_TARGET = 1e-9
# An encoder counts the other way if that leaves under this share of the deviations, which then span twice the travel.
REVERSED_UNDER = 0.1
# The rows travel one way if over this share of their steps do. Each new run steps back once, a third of three targets.
AGAINST_FROM = 2 / 3
# Marks that mean up and down only where a column has just these two.
PAIRS_OF_MARKS = (("pos", "neg"), ("p", "n"), ("f", "r"), ("f", "b"), ("v", "r"), ("r", "l"), ("u", "d"), ("1", "0"))
_WORD_OR_SIGN = r"[^\W\d_]+|[↑↓]|[-+−](?!\w)|^[-+−]"
# In the header of a column of readings, these give its side too.
MARKS_IN_HEADERS = {"pos": 1, "neg": -1, "f": 1, "r": -1, "dn": -1}

REVERSED = "The positions in {column} count the other way from the targets, so their sign was reversed."
SIDES_EXCHANGED = "The targets rise in the rows that {column} calls backward, so those count as approaches from below."


@dataclass(frozen=True)
class Readings:
    """`by_target` has, for each, the deviations from below (1) and from above (−1). `step` is their last digit.

    All are in radians, or in metres if the axis `is_linear`.
    """

    by_target: Mapping[float, Mapping[int, Sequence[float]]]
    step: float
    is_linear: bool


class _Deviations(NamedTuple):
    targets: Any
    values: Any
    step: float


def chosen_columns(recording: Recording, options: Channels) -> dict[str, Any]:
    """By role. A table with a column for each run or side has those as ``series 1``, ``series 2`` and so on."""
    typed = options.model_dump(include={role.name for role in ROLES}, exclude_none=True)
    # A reading that the user named is the only one.
    readings = {"deviation", "actual"}
    is_named = bool(typed.keys() & readings)
    series = [] if is_named else _series(recording)
    settled = typed.keys() | (readings if is_named or series else set())
    typed |= {f"series {place}": str(index + 1) for place, index in enumerate(series, 1)}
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
    if series:
        _refuse_strays(recording, series)
    needed = ["target"]
    if not (series and all(_way_in_header(_column(recording, index).header.label) for index in series)):
        needed.append("direction")
    for role in needed:
        if role not in typed:
            raise InputError(
                "no column is known to be the {role}. Name it with {option}.", role=role, option=Option(role, "COLUMN")
            )
    if not (series or typed.keys() & readings):
        raise InputError(
            "no column is known to be the deviation. Name it with {deviation}, or the position reached with {actual}.",
            deviation=Option("deviation", "COLUMN"),
            actual=Option("actual", "COLUMN"),
        )
    return dict(Columns(recording, typed).typed)


def _column(recording: Recording, index: int) -> Any:
    return Columns(recording, {"any": str(index + 1)}).typed["any"]


def _series(recording: Recording) -> list[int]:
    """The columns with a unit whose headers differ only in a number or a side, as "run 1" and "run 2", or "up"."""
    alike = defaultdict(list)
    for index, channel in enumerate(recording.channels):
        header = _column(recording, index).header
        is_left_out = recording.account.ignores(str(index + 1), channel.name, header.label)
        may_be_reading = header.role != "target" and not re.search(NO_READING, channel.name, re.I)
        if channel.numeric and header.unit and may_be_reading and not is_left_out:
            words = tuple(word for word in re.findall(_WORD_OR_SIGN, header.label.casefold()) if not _side(word))
            if not words or header.role in ("deviation", "actual", "run", "direction"):
                alike[words, header.unit].append(index)
    several = [indices for indices in alike.values() if len(indices) > 1]
    return several[0] if len(several) == 1 else []


def _refuse_strays(recording: Recording, series: Sequence[int]) -> None:
    """A further column that speaks of a run or a reading, with a number or a unit, may belong to the series."""
    for index, channel in enumerate(recording.channels):
        header = _column(recording, index).header
        is_left_out = recording.account.ignores(str(index + 1), channel.name, header.label)
        may_belong = header.role in ("run", "deviation", "actual") and (header.unit or re.search(r"\d", header.label))
        is_summary = re.search(f"{NO_READING}|mean|av(?:era)?ge?|mittel|средн", channel.name, re.I)
        if channel.numeric and may_belong and not (index in series or is_left_out or is_summary):
            raise InputError(
                "{column} may be one more run. Head it as the others are, or leave it out with {ignore}.",
                column=recording.label(index),
                ignore=Option("ignore"),
            )


def _side(word: str) -> int:
    return way_of(word) or MARKS_IN_HEADERS.get(word, 0)


def _way_in_header(label: str) -> int:
    ways = set(map(_side, re.findall(_WORD_OR_SIGN, label.casefold()))) - {0}
    return ways.pop() if len(ways) == 1 else 0


def read_positions(recording: Recording, request: Request) -> Readings:
    columns = chosen_columns(recording, request.options)
    target = columns["target"]
    series = [column for role, column in columns.items() if role.startswith("series")]
    chief = series or [columns.get("deviation") or columns["actual"]]
    # On a drive that turns, a length beside a target with no unit is an arc.
    turns = request.drive is not None and not request.drive.travel_mm_per_turn
    is_linear = target.is_length or (chief[0].is_length and not (target.unit or target.typed_unit or turns))

    def read(column: Any, is_actual: bool | None) -> _Deviations:
        return _deviations(recording, request, target, column, is_actual, is_linear)

    found = [read(column, None if series else "deviation" not in columns) for column in chief]
    if columns.keys() >= {"actual", "deviation"}:
        others = found[0]
        with suppress(InputError):  # beside deviations, a column that is no position only goes unused
            others = read(columns["actual"], True)
        if _range(others.values) > 1.1 * _range(found[0].values) + 2 * (found[0].step + others.step):
            raise InputError(
                "the positions reached vary more than the deviations. Give {actual} or {deviation}.",
                actual=Option("actual"),
                deviation=Option("deviation"),
            )

    targets = found[0].targets.tolist()
    ways = _ways(recording, columns["direction"], len(targets)) if "direction" in columns else []
    if ways and _travels_against_its_words(targets, ways):
        recording.notes.append(say(SIDES_EXCHANGED, column=recording.label(columns["direction"].index)))
        ways = [-way for way in ways]
    if len(targets) * len(found) > MAX_READINGS:
        raise InputError(f"there are over {MAX_READINGS:,} readings. Give a row for each stop, and no more.")
    runs = recording.words(columns["run"].index) if "run" in columns else range(len(targets))
    by_target: dict[float, dict[int, list[float]]] = defaultdict(lambda: {1: [], -1: []})
    for column, deviations in zip(chief, found, strict=True):
        own_ways = ways or [_way_in_header(column.header.label)] * len(targets)
        seen = set()
        for row, (at, way, run, value) in enumerate(zip(targets, own_ways, runs, deviations.values, strict=True), 1):
            place = round(at / SAME_TARGET) * SAME_TARGET
            if (place, way, run) in seen:
                raise InputError(f"data row {row}: run {run} has this target and direction twice. Keep one.")
            seen.add((place, way, run))
            by_target[place][way].append(float(value))
    return Readings(dict(sorted(by_target.items())), max(one.step for one in found), is_linear)


def _deviations(
    recording: Recording, request: Request, target: Any, reading: Any, is_actual: bool | None, is_linear: bool
) -> _Deviations:
    """Where it is not known whether a column `is_actual`, it is if it runs with the targets."""
    # Beside deviations a target only names a place, and is in degrees or millimetres unless it says otherwise.
    is_bare = not (is_actual or target.typed_unit or target.header.unit_text)
    if is_linear:
        target_scale = 1e-3 if is_bare else target.scale(METRES)
        scale = reading.scale(METRES)
    else:
        target_scale = math.radians(1) if is_bare else target.radians(None)
        scale = reading.radians(request.design_size_mm)
    targets, values = recording.read([target.index, reading.index])
    step = next((10.0**-n for n in range(10) if (values.round(n) == values).all()), 0) * scale
    targets = targets * target_scale
    values = values * scale

    def unwrapped(differences: Any) -> Any:
        return differences if is_linear else _within_half_a_turn(differences)

    deviations, if_reversed = unwrapped(values - targets), unwrapped(-values - targets)
    if is_actual is None:
        is_actual = min(_range(deviations), _range(if_reversed)) < _range(unwrapped(values))
    if not is_actual:
        return _Deviations(targets, unwrapped(values), step)
    if _range(if_reversed) < REVERSED_UNDER * _range(deviations):
        recording.notes.append(say(REVERSED, column=recording.label(reading.index)))
        return _Deviations(targets, if_reversed, step)
    return _Deviations(targets, deviations, step)


def _range(values: Any) -> float:
    return float(values.max() - values.min())


def _within_half_a_turn(angles: Any) -> Any:
    """Less whole turns, so that all lie near the first. An encoder's zero may be half a turn from the axis's."""
    first = math.remainder(angles[0], math.tau)
    return angles - math.tau * ((angles - first) / math.tau).round()


def _ways(recording: Recording, column: Any, rows: int) -> list[int]:
    """1 for each row that was approached from below, and −1 for each from above."""
    words = recording.words(column.index)
    if len(words) != rows:
        raise InputError("give a target, a direction and a reading in each row.")
    marks = [word.casefold().removesuffix(".0") for word in words]
    pair = next((pair for pair in PAIRS_OF_MARKS if set(pair) == set(marks)), None)
    ways = [1 if mark == pair[0] else -1 for mark in marks] if pair else list(map(way_of, words))
    if 0 in ways:
        row = ways.index(0)
        raise InputError(f"data row {row + 1}: '{words[row][:20]}' is no direction. Write + or -, or up or down.")
    return ways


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
