"""Unused columns that could change a verdict: another reading, a mark on some rows, a warning, a second clock."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.base.units import MICROMETRES, NEWTON_METRES, RADIANS, SECONDS, SMALL_ANGLES
from gearnorm.base.words import meanings, senses
from gearnorm.reading.account import MOST_TEXTS, with_text
from gearnorm.reading.columns.clocks import clock_of
from gearnorm.reading.columns.directions import yes_or_no
from gearnorm.reading.columns.lookup import column_key, header_of, is_ignored, value_blocks
from gearnorm.reading.headers import Header, way_of
from gearnorm.reading.recording import EmptyCell, Recording
from gearnorm.reading.roles import role_named
from gearnorm.reading.unused.texts import ASIDE, Doubts, Used, line_doubts, without_denials

# Two columns are alike from this correlation, over at least so many rows.
ALIKE_FROM = 0.8
LEAST_COMPARED = 20
# The two directions of a test are sampled at steps that differ by less than this share.
SAME_STEP_WITHIN = 0.25
# An unused matrix may be a further record from this share of the rows that were read.
RECORD_FROM_SHARE = 0.25
# A column that marks the rows of a direction has no more values than 1, 0 and -1.
MOST_MARKS = 3
MARKED = "{column} marks some rows, yet all were used"
_RIVAL = "{column} was not used, and may be another reading like {other}"
_OTHER_DIRECTION = "{column} was not used, and may belong to the other direction, which a second {error} would name"
_ERROR_WORDS = {"error", "amplitude"}


def column_doubts(recording: Recording, used: Used) -> Doubts:
    """At most one doubt for each unused column."""
    if not used:
        return
    for index in range(len(recording.channels)):
        if index in used or is_ignored(recording, index):
            continue
        why = _doubt_from_header(recording, index, used) or next(_doubts_from_cells(recording, index, used), None)
        if why:
            yield column_key(recording, index), why


def _doubt_from_header(recording: Recording, index: int, used: Used) -> str | None:
    header = header_of(recording, index)
    if _is_flag(header):
        return say(MARKED, column=recording.label(index)) if _marks_rows(recording, index) else None
    if "derived" in header.meanings or not (recording.channels[index].numeric or header.unit):
        return None
    if why := _other_direction(recording, index, used):
        return why
    if reading := _reading_it_completes(recording, index, used):
        return say(_RIVAL, column=recording.label(index), other=reading)
    if index in recording.account.confirmed_columns:
        return None
    for place, chosen in used.items():
        if _is_next_in_series(recording, index, place, chosen):
            return say(_RIVAL, column=recording.label(index), other=recording.label(place))
    # A column that the user named has no other rival.
    for guessed in sorted(recording.account.guessed & used.keys()):
        chosen = used[guessed]
        by_header = _is_rival(recording, header, chosen, used) and not _is_constant(recording, index)
        is_numbered_run = bool(header.meanings & {"run", "again"} and re.search(r"\d", header.label))
        if by_header or (
            _is_unexplained(header, chosen) and (is_numbered_run or _moves_with(recording, index, guessed))
        ):
            return say(_RIVAL, column=recording.label(index), other=recording.label(guessed))
    return None


def _is_next_in_series(recording: Recording, index: int, place: int, chosen: Header) -> bool:
    """Whether a column is headed as the reading at `place` is but for a number, as "twist 90" is beside "twist 0".

    Naming one of a series says which to read, and not that the others do not count. Positions must also move alike,
    since "angle 1" and "angle 2" may be the two shafts.
    """
    spare = header_of(recording, index)
    if recording.account.units.get(place) not in (*RADIANS, *MICROMETRES) or spare.unit != chosen.unit:
        return False
    words, chosen_words = (re.sub(r"\d+", "0", header.label.casefold()) for header in (spare, chosen))
    if words != chosen_words or "0" not in words or _is_constant(recording, index):
        return False
    return chosen.quantity != "position" or _moves_with(recording, index, place)


def _other_direction(recording: Recording, index: int, used: Used) -> str | None:
    """For a column of the direction that was not read, as its header shows, or as an angle that runs back does."""
    spare = header_of(recording, index)
    roles = {role: place for place, role in recording.account.roles.items() if place in used}
    if "error" not in roles or "backward_error" in roles:
        return None
    is_other_error = spare.backward != used[roles["error"]].backward
    by_header = is_other_error and _rivals_error(spare, used[roles["error"]])
    angle = roles.get("output_angle")
    is_other_thing = spare.is_error or spare.meanings & {"input", "number"} or not recording.channels[index].numeric
    may_be_angle = _may_be_angle_or_length(spare) and not is_other_thing
    if by_header or (angle is not None and may_be_angle and _runs_back(recording, index, angle)):
        return say(_OTHER_DIRECTION, column=recording.label(index), error=Option("error"))
    return None


def _reading_it_completes(recording: Recording, index: int, used: Used) -> str | None:
    """For a column that is called only by a direction that was not read, or is the sine beside a cosine that was."""
    spare = header_of(recording, index)
    readings = [place for place in used if place in recording.account.units]
    if not (readings and recording.channels[index].numeric and _may_be_angle_or_length(spare)):
        return None
    if "component" in spare.meanings:
        amplitudes = (place for place in readings if recording.account.roles.get(place) == "amplitude")
        return next((recording.label(place) for place in amplitudes if "component" in used[place].meanings), None)
    ways = spare.meanings & {"forward", "backward"}
    may_be_reading = "amplitude" in spare.meanings or (way_of(spare.label) and not spare.meanings & {"angle", "error"})
    if not (ways and may_be_reading) or any(header.meanings & ways for header in used.values()):
        return None
    values = next(value_blocks(recording, index), np.empty(0))
    marks_rows = np.unique(values).size <= MOST_MARKS and np.isin(values, (-1, 0, 1)).all()
    return None if marks_rows else recording.label(readings[-1])


def matrix_doubts(recording: Recording, used: Used) -> Doubts:
    """A matrix of which nothing was read, and which is about as long as the readings, is as a second sheet is."""
    account = recording.account
    guessed = account.guessed & used.keys()
    for name, indices in account.matrices.items():
        is_settled = (n in account.confirmed_columns or is_ignored(recording, n) for n in indices)
        if not guessed or used.keys() & indices or all(is_settled) or meanings(name) & {*ASIDE, "time", "torque"}:
            continue
        rows, read = (sum(map(len, value_blocks(recording, index))) for index in (indices[0], min(guessed)))
        if rows >= max(RECORD_FROM_SHARE * read, LEAST_COMPARED):
            variable = say("variable {name!s}", name=quoted(name))
            yield name, say("{sheet} also holds a table, and was not used", sheet=variable)


def _runs_back(recording: Recording, index: int, angle: int) -> bool:
    """Whether a column moves by the steps of an angle, the other way."""
    try:
        try:
            pair = next(recording.blocks([index, angle]), [np.empty(0)] * 2)
        except EmptyCell:  # one direction may have fewer rows
            pair = recording.read_with_gaps([index, angle])
    except InputError:
        return False
    steps = [np.diff(values[~np.isnan(values)]) for values in pair]
    if min(one.size for one in steps) < LEAST_COMPARED:
        return False
    own, angles = (float(np.median(one)) for one in steps)
    return abs(own + angles) < SAME_STEP_WITHIN * abs(angles)


def _doubts_from_cells(recording: Recording, index: int, used: Used) -> Iterator[str]:
    """The words in an unused column may say what those in a title or a message do."""
    channel = recording.channels[index]
    header_words = header_of(recording, index).meanings
    if channel.numeric and "scale" not in header_words:
        return
    cells: set[str] = set()
    with suppress(InputError):
        for block in recording.vocabulary(index):
            cells.update(islice(block - cells, MOST_TEXTS - len(cells)))
    for cell in sorted(cells):
        if channel.numeric or re.search(r"(?i)[a-z]\.?[a-z]|[^ -~]", cell):  # two letters, or any beyond ASCII
            text = f"{channel.name}: {cell}" if header_words & {"scale", "unit"} else cell
            shown = with_text(recording.label(index), cell)
            confirmed = recording.account.confirmed_texts.get(f"{channel.name}: {cell}")
            for _, why in line_doubts(text, shown, recording.account, used, among=True, confirmed=confirmed):
                yield why


def _is_flag(header: Header) -> bool:
    words = header.meanings
    is_one_word = senses(header.label) in ([{"alarm"}], [{"yes"}])
    return not header.unit and bool(words & {"status", "valid"} or {"error", "code"} <= words or is_one_word)


def _marks_rows(recording: Recording, index: int) -> bool:
    """Whether a column of flags differs between rows, or is raised throughout."""
    cells: set[str] = set()
    try:
        for block in recording.word_blocks(index):
            cells.update(block)
            if len(cells) > 1:
                return True
    except InputError:
        return True
    if not cells:
        return False
    cell = cells.pop()
    header_words = meanings(recording.channels[index].name)
    cell_is_alarm = len(cell) > 1 and bool(meanings(without_denials(cell)) & {"alarm", "no"})
    if header_words & {"valid", "yes"}:
        return cell_is_alarm or yes_or_no(cell) is False
    if header_words & {"alarm", "no"}:
        return yes_or_no(cell) is True
    return cell_is_alarm


def _is_rival(recording: Recording, spare: Header, chosen: Header, used: Used) -> bool:
    """Whether a column could have been chosen in place of one that was, or beside it."""
    if chosen.role and not chosen.quantity:
        return _rivals_declared_role(recording, spare, chosen)
    if chosen.quantity == "torque":
        is_other_thing = spare.meanings & {"input", *ASIDE}
        is_a_torque = spare.unit in NEWTON_METRES or ("torque" in spare.meanings and spare.unit is None)
        return is_a_torque and not is_other_thing
    if chosen.is_error:
        return _rivals_error(spare, chosen)
    if chosen.quantity in ("position", ""):
        return _rivals_position(spare, used)
    return False


def _rivals_declared_role(recording: Recording, spare: Header, chosen: Header) -> bool:
    """For a role that the reader has no checks of its own for: a header that has the role's words among others."""
    if spare.role == chosen.role:
        return True
    if any(role.name == spare.role for role in recording.roles) or (spare.meanings - chosen.meanings) & ASIDE:
        return False
    role = role_named(chosen.role or "", recording.roles)
    return spare.unit in (None, *role.sizes) and any(rule.is_named_in(spare.label) for rule in role.rules)


def _rivals_error(spare: Header, chosen: Header) -> bool:
    says_error = bool(spare.meanings & _ERROR_WORDS)
    if says_error and (spare.unit in (chosen.unit, *RADIANS) or spare.unit_text == "sec"):
        return True
    if not _may_be_angle_or_length(spare):
        return False
    has_its_unit = spare.unit is not None and spare.unit == chosen.unit and "angle" not in spare.meanings
    has_no_sure_role = spare.loose or not spare.role
    return says_error or ((spare.unit in SMALL_ANGLES or has_its_unit) and has_no_sure_role)


def _rivals_position(spare: Header, used: Used) -> bool:
    """Positions have rivals only where the error is worked out from them."""
    readings = [header for header in used.values() if "target" not in header.meanings]
    if not _may_be_angle_or_length(spare) or any(header.is_error for header in readings):
        return False
    has_target = len(readings) < len(used)
    has_input = any(header.shaft == "input" for header in readings)
    if has_target and "error" in spare.meanings and not has_input:
        return False  # it is the angle less its target
    is_angle = spare.unit in RADIANS or (spare.meanings & {"angle", "error", "output"} and not spare.unit_text)
    return bool(is_angle) and (has_input or "input" not in spare.meanings)


def _may_be_angle_or_length(header: Header) -> bool:
    # What stands after "at" is a condition of the reading, and excuses nothing.
    subject = re.split(r"(?i)\b(?:at|bei|при)\b", header.label)[0]
    is_other_thing = meanings(subject) & {"torque", "time", "frequency", *ASIDE}
    return header.unit in (None, "counts", *RADIANS, *MICROMETRES) and not is_other_thing


def _is_unexplained(spare: Header, chosen: Header) -> bool:
    """Whether a header says too little to rule its column out, so that its values must."""
    if spare.unit or spare.meanings & {*ASIDE, "torque", "load", "time", "scale"}:
        return False
    # A torque or a current moves with the angle of a loop, so there the header has to speak of a run.
    return chosen.quantity == "deviation" or (chosen.shaft == "output" and bool(spare.meanings & {"run", "again"}))


def _is_constant(recording: Recording, index: int) -> bool:
    """One value down a whole curve is a limit or a setting."""
    try:
        [values] = recording.read([index])
    except InputError:
        return False
    return values.size >= LEAST_COMPARED and not np.ptp(values)


def _moves_with(recording: Recording, index: int, other: int) -> bool:
    """Whether two columns are correlated over the first rows, less a parabola: a counter or a drift is no likeness."""
    starts = [next(value_blocks(recording, one), np.empty(0)) for one in (index, other)]
    rows = min(map(len, starts))  # a second run may be shorter
    if rows < LEAST_COMPARED:
        return False
    pair = np.array([values[:rows] for values in starts])
    powers = np.vander(np.linspace(-1, 1, pair.shape[1]), 3)
    residuals = pair - (powers @ np.linalg.lstsq(powers, pair.T)[0]).T
    norms = np.linalg.norm(residuals, axis=1)
    is_more_than_rounding = norms[0] > 1e-6 * np.linalg.norm(pair[0])
    return bool(is_more_than_rounding and abs(residuals[0] @ residuals[1]) > ALIKE_FROM * norms.prod())


def clock_doubts(recording: Recording, used: Used) -> Doubts:
    """For a test that pairs its channels row by row, though each has a time column of its own."""
    own_clocks = (clock_of(recording, index) for index, header in used.items() if header.quantity != "time")
    clocks = {index for index in own_clocks if index is not None}
    if {"input", "output"} <= {header.shaft for header in used.values()}:
        clocks.update(_twin_clocks(recording))
    if len(clocks) < 2 or clocks <= used.keys():
        return
    first, *others = sorted(clocks)
    try:
        same = all(np.array_equal(block[0], one) for block in recording.blocks([first, *others]) for one in block)
    except InputError:
        same = False
    if not same:
        why = say("the channels have time columns that differ, yet were paired row by row")
        yield column_key(recording, others[0]), why


def _twin_clocks(recording: Recording) -> list[int]:
    """Two columns in seconds that have one name may be a clock for each encoder, whatever that name is."""
    names = {}
    for index in range(len(recording.channels)):
        header = header_of(recording, index)
        if header.unit in SECONDS and not is_ignored(recording, index):
            names[index] = header.label.rstrip(". 012")
    return list(names) if len(names) == 2 and len(set(names.values())) == 1 else []
