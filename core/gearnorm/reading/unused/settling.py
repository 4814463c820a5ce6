"""Settle a file's account: list what was not used, and allow no pass where that could change the verdict."""

import re
import shlex
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any

import numpy as np

from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.units import MICROMETRES, NEWTON_METRES, RADIANS, SECONDS, canonical_unit, conversion
from gearnorm.base.words import meanings, phrase, senses, word_for, words_of
from gearnorm.reading.account import MOST_TEXTS, Account, with_text
from gearnorm.reading.columns import clock_of, column_key, first_numbers, header_of, is_ignored
from gearnorm.reading.columns.directions import MARKED, is_yes
from gearnorm.reading.headers import SMALL_ANGLES, Header, parse_header
from gearnorm.reading.recording import Recording
from gearnorm.reading.table.margins import is_particular, starts_with_statistic

MOST_LISTED = 50
# Two columns are alike from this correlation, over at least so many rows.
ALIKE_FROM, LEAST_COMPARED = 0.8, 20
# So many lines of bare numbers are no settings.
TABLE_FROM_LINES = 4
_SIZES = ("error", "amplitude")
ASIDE = {"harmless", "derived", "target"}
_TIMES = r"(?<!\d)(?:^|[ (\[])[x×*] ?(10+|0[.,]\d+|1e[-+]?\d+)\b|in 1/10+ \w|(units of|1 count ?=) ?\d"
_UNIT_LIKE = r"(?i)(?:arc|угл\.?)[ -]?[^\W\d_]+|[角弧][分秒度]|[^\W\d_角弧]+(?:[·⋅・*][a-zа-я]+)?"
_DENIED = (
    r"(?i)lost motion|\b(no|0|keine?|without|нет) \w+|无\w+|\w+なし|(\w+|[\w ]+[:=;,])\W+(0|0.0|none|keine|нет)\W*$"
)
_FAULT = r"ERROR|^[^\W\d]+ ?: *[^\d\s]|(?i:sensor|encoder|geber|датчик|энкодер)"
_BARE = r"[-+\d.eE]+([,;| ]+[-+\d.eE]+)+"
_FIGURE_FOLLOWS = r"[\W_]*\d"
_SETTING = r"(?:(.+): )?([^\d:=,;]+?) ?[:=,; ] ?\[?((?: ?[-+]?\d+(?:[.,]\d*)?(?:[eE][-+]?\d+)?(?![\d.-]))+) ?\]?(\D*)"
_OF_INPUT = "{text} may count orders by turns of the input, but they were read by turns of the output"
_SHOWN = "{column} was read in {unit}, but the number format of its cells says {other}"


@contextmanager
def watching(recording: Recording) -> Iterator[None]:
    """Record which channels are read. Wrapping the instance serves the recordings of any plugin."""

    def watched(method: Callable[..., Any]) -> Callable[..., Any]:
        def call(indices: Sequence[int], *more: Any, **named: Any) -> Any:
            recording.account.used.update(indices)
            return method(indices, *more, **named)

        return call

    for name in ("blocks", "read"):
        setattr(recording, name, watched(getattr(recording, name)))
    try:
        yield
    finally:
        # The wrappers refer back to the recording, and would keep it in memory.
        del recording.blocks, recording.read


def settle(recording: Recording) -> None:
    account = recording.account
    used = {index: header_of(recording, index) for index in sorted(account.used)}
    spare = [index for index in range(len(recording.channels)) if index not in used]
    for index in (index for index in spare if used and not is_ignored(recording, index)):
        if why := _column_doubt(recording, index, used) or _cell_doubt(recording, index, used):
            account.doubt(column_key(recording, index), why)
    for index, header in used.items():
        if re.search(rf"{_TIMES}|/10+\b", (channel := recording.channels[index]).name):
            account.doubt("scale", say("{text} may give a scale that was not applied", text=recording.label(index)))
        if (own := canonical_unit(channel.unit or "")) and conversion(own, header.unit or own) not in (None, 1):
            account.doubt(own, say("{column} is also said to be in {unit}", column=recording.label(index), unit=own))
        for other in () if channel.clock else other_units(account.shown.get(index, ()), account.units.get(index)):
            account.doubt(other, say(_SHOWN, column=recording.label(index), unit=account.units[index], other=other))
        if header.role == "order" and "input" in meanings(header.unit_text or ""):
            account.doubt("input", say(_OF_INPUT, text=recording.label(index)))
    _compare_clocks(recording, list(used))
    _look_through_texts(account, used)
    for text, (where, *_) in account.texts.items():
        if key := _unapplied_scale(recording, text, used):
            account.doubt(key, say("{text} may give a scale that was not applied", text=with_text(where, text)))
    shown = [index for index in spare if recording.channels[index].name or recording.channels[index].numeric]
    for things in (
        [recording.label(index) for index in shown],
        list(dict.fromkeys(account.left)),
        [with_text(where, text) for text, (where, _, listed) in account.texts.items() if listed],
    ):
        recording.unused += things[:MOST_LISTED]
        recording.unused += [say("and {count} more", count=len(things) - MOST_LISTED)] * (len(things) > MOST_LISTED)
    for name, why in account.doubts.items():
        if not account.ignores(name):
            typed = shlex.quote(name).replace("'", '"')
            reason = say("{why}; if that does not matter, give --ignore {name!s}", why=why, name=typed)
            recording.unsettled.append(reason)
            recording.notes.append(say("Warning: {reason}.", reason=reason))


def other_units(shown: Iterable[str], unit: str | None) -> list[str]:
    """Those that are not this unit. Of an angle, "min" and "sec" are no times, and of a length, ″ is the inch."""
    same = {"arcmin": "minute", "arcsec": "s", "inch": "arcsec"}
    return sorted(one for one in shown if unit and conversion(one, unit) != 1 and one != same.get(unit))


def _cell_doubt(recording: Recording, index: int, used: dict[int, Header]) -> str | None:
    """The words in an unused column may say what those in a title or a message do."""
    channel, sense, words = recording.channels[index], header_of(recording, index).meanings, set[str]()
    with suppress(InputError):
        for block in () if channel.numeric and "scale" not in sense else recording.vocabulary(index):
            words.update(islice(block - words, MOST_TEXTS - len(words)))
    for word in sorted(one for one in words if channel.numeric or re.search(r"(?i)[a-z]\.?[a-z]|[^ -~]", one)):
        text = f"{channel.name}: {word}" if sense & {"scale", "unit"} else word
        for _, why in _text_doubts(text, with_text(recording.label(index), word), True, used, recording.account):
            return why
    return None


def _look_through_texts(account: Account, used: dict[int, Header]) -> None:
    for text, (where, among, _) in account.texts.items():
        for word, why in _text_doubts(text, with_text(where, text), among, used, account):
            account.doubt(word, why)
    bare = [text.where for line, text in account.texts.items() if re.fullmatch(_BARE, line[:200])]
    series = [text.where for line, text in account.texts.items() if len(re.findall(r"[,;| ][-+]?\d", line)) >= 50]
    if rows := series or bare * (len(bare) >= TABLE_FROM_LINES):
        account.doubt("numbers", say("rows of numbers from {where} on were not used", where=rows[0]))
    if len(account.texts) > MOST_TEXTS:
        account.doubt("text", say("the file has too many lines of text to look through"))


def _unapplied_scale(recording: Recording, text: str, used: dict[int, Header]) -> str | None:
    """The key of a setting such as ``error: calibration: 2.5``, if a channel may have yet to be multiplied by it.

    A resolution, or a whole number that may be a certificate's, can be a scale only of readings that are whole numbers.
    """
    if not re.search(r"\d", text) or not (match := re.fullmatch(_SETTING, text[:200].strip("# "))):
        return None
    owner, key, after = (match[1] or "").rpartition("/")[2], match[2].rpartition("/")[2], match[4].partition("/")[0]
    words, unit = " ".join(words_of(key)), canonical_unit(after.strip(",; "))
    if not (phrase("calibration").search(words) or phrase("resolution").search(words)) or (
        after.strip(",; ") and not unit
    ):
        return None
    rest = phrase("calibration").sub("", phrase("resolution").sub("", words)).split()
    beside = {"gain", "filler", "error", "angle", "shaft", "output", "unit"}
    if not all(meanings(one) & beside or canonical_unit(one) or phrase("constant").match(one) for one in rest):
        return None
    sizes = [abs(float(one)) for one in re.findall(r"[\d.]+(?:[eE][-+]?\d+)?", match[3].replace(",", "."))]
    size, units = max(sizes), recording.account.units
    numbered = size >= 100 and size % 1 == 0 and not re.fullmatch(r"10+", f"{size:.0f}")
    own = [n for n, one in enumerate(recording.channels) if owner and one.name.rpartition("/")[2] == owner]
    if numbered and (size > 1e7 or not own):  # a date, or the lines of an encoder
        return None
    for index in units.keys() & (own or [n for n in used if used[n].role in _SIZES] or used):
        factor = conversion(unit, units[index]) or 1
        if {one * factor for one in sizes} <= {0, 1}:
            continue
        if phrase("calibration").search(words) and not numbered:
            return key
        values, step = first_numbers(recording, index), size * factor
        degrees = units[index] == "deg" and np.ptp(values) * step < 90  # as counts, they would hardly turn
        if not (degrees or (values % 1).any() or (step > 1 and not (values % step).any())):
            return key
    return None


def _column_doubt(recording: Recording, index: int, used: dict[int, Header]) -> str | None:
    channel, header = recording.channels[index], header_of(recording, index)
    sense = meanings(header.label)
    flag = sense & {"status", "valid"} or {"error", "code"} <= sense or senses(header.label) in ([{"alarm"}], [{"yes"}])
    if flag and not header.unit:
        return say(MARKED, column=recording.label(index)) if _marks_rows(recording, index, "valid" in sense) else None
    if "derived" in sense or not (channel.numeric or header.unit):
        return None
    roles = {"target" if "target" in one.meanings else one.role for one in used.values()}
    for guessed in sorted(recording.account.guessed & used.keys()):
        chosen = used[guessed]
        # A torque or a current moves with the angle of a loop, so there the header has to speak of a run.
        unknown = not (header.unit or sense & {*ASIDE, "torque", "load", "time", "scale"}) and (
            chosen.role == "error" or (chosen.role == "output_angle" and "run" in sense)
        )
        rival = _is_rival(header, sense, chosen, roles) and not _is_constant(recording, index)
        if rival or (unknown and _moves_with(recording, index, guessed)):
            template = "{column} was not used, and may be another reading like {other}"
            return say(template, column=recording.label(index), other=recording.label(guessed))
    return None


def _is_rival(spare: Header, sense: frozenset[str], chosen: Header, roles: set[str | None]) -> bool:
    """Whether a column could have been chosen in place of one that was, or beside it."""
    if chosen.role == "torque":
        return "torque" in sense and not sense & {"input", *ASIDE} and spare.unit in (None, *NEWTON_METRES)
    # What stands after "at" is a condition of the reading, and excuses nothing.
    head = meanings(re.split(r"(?i)\b(?:at|bei|при)\b", spare.label)[0])
    if (
        sense & set(_SIZES)
        and chosen.role in _SIZES
        and (spare.unit in (chosen.unit, *RADIANS) or spare.unit_text == "sec")
    ):
        return True
    if spare.unit not in (None, "counts", *RADIANS, *MICROMETRES) or head & {"torque", "time", "frequency", *ASIDE}:
        return False
    if chosen.role in _SIZES:
        alike = spare.unit in SMALL_ANGLES or (spare.unit and spare.unit == chosen.unit and "angle" not in sense)
        return bool(sense & set(_SIZES) or (alike and (spare.loose or not spare.role)))
    if "target" in roles and "error" in sense and "input_angle" not in roles:
        return False  # it is the angle less its target
    if chosen.role in ("input_angle", "output_angle", None) and roles.isdisjoint(_SIZES):
        angular = spare.unit in RADIANS or bool(sense & {"angle", "error", "output"} and not spare.unit_text)
        return angular and ("input" not in sense or "input_angle" in roles)
    return False


def _is_constant(recording: Recording, index: int) -> bool:
    """One value down a whole curve is a limit or a setting."""
    with suppress(InputError):
        values = recording.read([index])[0]
        return values.size >= LEAST_COMPARED and not np.ptp(values)
    return False


def _moves_with(recording: Recording, index: int, other: int) -> bool:
    """Whether a column that its header does not explain rises and falls with another, over the first rows."""
    try:
        pair = np.array(next(recording.blocks([index, other]), [[], []]))
    except InputError:
        return False
    if pair.shape[1] < LEAST_COMPARED:
        return False
    rows = np.vander(np.linspace(-1, 1, pair.shape[1]), 3)
    left = pair - (rows @ np.linalg.lstsq(rows, pair.T)[0]).T  # a counter or a slow drift is no likeness
    sizes = np.linalg.norm(left, axis=1)
    return bool(sizes[0] > 1e-6 * np.linalg.norm(pair[0]) and abs(left[0] @ left[1]) > ALIKE_FROM * sizes.prod())


def _marks_rows(recording: Recording, index: int, says_valid: bool) -> bool:
    seen: set[str] = set()
    try:
        for block in recording.word_blocks(index):
            seen.update(block)
            if len(seen) > 1:
                return True
    except InputError:
        return True
    # A flag that is raised throughout marks every row.
    sense = meanings(recording.channels[index].name)
    bad = False if says_valid or "yes" in sense else True if sense & {"alarm", "no"} else None
    told = any(word[1:] and meanings(re.sub(_DENIED, "", word)) & {"alarm", "no"} for word in seen)
    return (told and not bad) or (bad is not None and any(is_yes(word) is bad for word in seen))


def _compare_clocks(recording: Recording, used: list[int]) -> None:
    """For a test that pairs its channels row by row, though each has a time column of its own."""
    clocks = {clock_of(recording, index) for index in used if header_of(recording, index).role != "time"}
    if {"input_angle", "output_angle"} <= {header_of(recording, index).role for index in used}:
        # Two columns in seconds that have one name may be a clock for each encoder, whatever that name is.
        headers = {n: header_of(recording, n) for n in range(len(recording.channels)) if not is_ignored(recording, n)}
        timed = {n: header.label.rstrip(". 012") for n, header in headers.items() if header.unit in SECONDS}
        clocks |= {*timed} if len(timed) == 2 and len({*timed.values()}) == 1 else set()
        clocks -= {None}
    if len(clocks) > 1 and not clocks <= set(used):
        first, *others = sorted(index for index in clocks if index is not None)
        try:
            same = all(np.array_equal(block[0], one) for block in recording.blocks([first, *others]) for one in block)
        except InputError:
            same = False
        if not same:
            why = say("the channels have time columns that differ, yet were paired row by row")
            recording.account.doubt(column_key(recording, others[0]), why)


def _text_doubts(
    text: str, shown: str, among: bool, used: dict[int, Header], account: Account
) -> Iterator[tuple[str, str]]:
    """Each word that could change the verdict, with the reason."""
    units, roles = set(account.units.values()), {header.role for header in used.values()}
    if account.spectrum or "amplitude" in roles:
        stated = {header.amplitude_kind for header in used.values()}
        for kind in sorted({"rms", "peak-to-peak"} - stated):
            if (found := phrase(kind).search(text)) and not _has_figure(text[found.end() :]):
                yield kind, say("{text} may say what kind the amplitudes are, so give --amplitude-kind", text=shown)
        labelled = among and re.fullmatch(r"[^\W\d][\w ]*[,; ][\d.,eE+-]+", text)
        if labelled and not (is_particular(text) or starts_with_statistic(text)):
            yield words_of(text)[0], say("{text} may be a line of the spectrum", text=shown)
        parts = [meanings(part) for part in re.split(r"[;|]|,\s", text) if phrase("per").search(part) and not among]
        if any({"order", "input"} <= part and "output" not in part for part in parts) and "order" in roles:
            yield "input", say(_OF_INPUT, text=shown)
        if word := word_for(text, "level"):
            yield word, say("{text} may say that the amplitudes are levels or powers", text=shown)
    # "Error" is also what is measured. As a fault it is a label or names a sensor, and has no figure.
    sense = meanings(told := re.sub(_DENIED, "", text))
    measured = sense & {"particular", "kinematic", "angle"} or re.search(r"\d[.,]\d+\D{0,12}$", told)
    failed = "error" in sense and re.search(_FAULT, told) and not measured
    if among and (word := word_for(told, "alarm") or ("messages" if failed else None)):
        yield word, say("{text} tells of a fault or a change during the test", text=shown)
    if units & {*RADIANS, *MICROMETRES}:
        aside = ASIDE if units & {*NEWTON_METRES} or meanings(text) & {"error", "angle"} else {*ASIDE, "torque"}
        for part in re.split(r"[;|]\s|,\s|\.\s+(?=[A-Z])", text):
            if not (meanings(part) & aside and "unit" not in meanings(part)):
                yield from unit_doubts(part, shown, units)


def _has_figure(rest: str) -> bool:
    """Whether what follows "rms" is its size, and no count of lines or averages."""
    figure = re.match(r"[\W_]*(?:\d+[.,]\d|\d+ ?(\S+))|\s*[:=] ?\d+$", rest)
    return bool(figure and (not figure[1] or canonical_unit(figure[1])))


def unit_doubts(text: str, shown: str, units: set[str]) -> Iterator[tuple[str, str]]:
    """A scale, or a unit that belongs to no figure, as in "All values in arcmin", and in which no column was read."""
    factors = {float(number.replace(",", ".")) for number in re.findall(r"(?<![\w.])\d+[.,]?\d*", text)}
    # A filter has a slope and a servo a gain, so such a word counts only alone, or beside that of the reading.
    alone = all(word & {"gain", "error", "filler"} for word in senses(re.sub(r"\d[\d.,eE+-]*|^.*: (?=.*:)", " ", text)))
    named = word_for(text, "scale") or (alone and word_for(text, "gain"))
    if word := "scale" if re.search(_TIMES, text) else factors - {0, 1} and named:
        yield word, say("{text} may give a scale that was not applied", text=shown)
    for match in re.finditer(_UNIT_LIKE, text):
        unit = None if match[0] in ("Rad", "um", "Um") else canonical_unit(match[0])  # these are German words
        unit = parse_header("error", match[0]).unit if not unit and senses(text)[:1] == [{"unit"}] else unit
        alike = unit in (*SMALL_ANGLES, "deg", "rad") or (unit in NEWTON_METRES and units & {*NEWTON_METRES})
        figure = re.search(r"\d[\W_]*$", text[: match.start()]) or re.match(_FIGURE_FOLLOWS, text[match.end() :])
        if alike and unit not in units and not figure:
            yield match[0], say("{text} names a unit in which nothing was read", text=shown)
