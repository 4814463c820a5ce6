"""Titles, comments and messages whose words could change a verdict."""

import re
from collections.abc import Iterator

from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.base.units import MICROMETRES, NEWTON_METRES, RADIANS, SMALL_ANGLES, canonical_unit
from gearnorm.base.words import meanings, phrase, senses, word_for, words_of
from gearnorm.reading.account import MOST_TEXTS, Account, ConfirmedText, with_text
from gearnorm.reading.headers import Header, parse_header
from gearnorm.reading.recording import Recording
from gearnorm.reading.table.margins import is_particular, starts_with_statistic
from gearnorm.reading.unused.wording import without_particulars

# The headers of the columns that the test used, by position.
Used = dict[int, Header]
# For each doubt: the word by which the user can lift it, and its reason.
Doubts = Iterator[tuple[str, str]]

# What has one of these meanings is about something other than the reading.
ASIDE = {"harmless", "derived", "target"}
# So many lines of bare numbers are no settings, and nor is one line with so many numbers.
TABLE_FROM_LINES = 4
SERIES_FROM_NUMBERS = 50

UNAPPLIED_SCALE = "{text} may give a scale that was not applied"
_FAULT_TOLD = "{text} tells of a fault or a change during the test"
_SOME_KIND = "{text} may say what kind the amplitudes are, so give {amplitude_kind}"
_OTHER_KIND = "{text} may give another kind of amplitude than the stand, which says {kind}"
ORDERS_OF_INPUT = "{text} may count orders by turns of the input, but they were read by turns of the output"
# Such as "×1000", "in 1/100 mm", "units of 0.1" and "1 count = 5".
MULTIPLIER = re.compile(
    r"(?<!\d)(?:^|[ (\[])[x×*] ?(10+|0[.,]\d+|1e[-+]?\d+)\b|in 1/10+ \w|(units of|1 count ?=) ?\d[\d.,eE+-]*"
)
_FACTOR = re.compile(r"(?<!\d )(?<![^\W_])[x×] ?(\d[\d.,]*)")
_UNIT_LIKE = re.compile(r"(?i)(?:arc|угл\.?)[ -]?[^\W\d_]+|[角弧][分秒度]|[^\W\d_角弧]+(?:[·⋅・*][a-zа-я]+)?")
# Such as "no overflow" and "dropouts: 0". Nor is "lost motion" a loss.
_DENIAL = re.compile(
    r"(?i)lost motion|\b(no|0|keine?|without|нет) \w+|无\w+|\w+なし|(\w+|[\w ]+[:=;,])\W+(0|0.0|none|keine|нет)\W*$"
)
# What makes "error" a fault: capitals, a label with words after it, or the name of a sensor.
_FAULT = re.compile(r"ERROR|^[^\W\d]+ ?: *[^\d\s]|(?i:sensor|encoder|geber|датчик|энкодер)")
_BARE_NUMBERS = re.compile(r"[-+\d.eE]+([,;| ]+[-+\d.eE]+)+")
_LABEL_AND_NUMBER = re.compile(r"[^\W\d][\w ]*[,; ][\d.,eE+-]+")
_GERMAN_WORDS = ("Rad", "um", "Um")


def text_doubts(recording: Recording, used: Used) -> Doubts:
    account = recording.account
    for line, text in account.texts.items():
        confirmed = account.confirmed_texts.get(line)
        yield from line_doubts(line, with_text(text.where, line), account, used, text.among, confirmed)

    places = {line: text.where for line, text in account.texts.items() if not account.is_as_confirmed(line)}
    series = [places[line] for line in places if len(re.findall(r"[,;| ][-+]?\d", line)) >= SERIES_FROM_NUMBERS]
    bare = [places[line] for line in places if _BARE_NUMBERS.fullmatch(line[:200])]
    if series or len(bare) >= TABLE_FROM_LINES:
        yield "numbers", say("rows of numbers from {where} on were not used", where=(series or bare)[0])
    if len(account.texts) > MOST_TEXTS:
        yield "text", say("the file has too many lines of text to look through")


def line_doubts(
    text: str, shown: str, account: Account, used: Used, among: bool, confirmed: ConfirmedText | None = None
) -> Doubts:
    """Those of one text, which a message gives as `shown`. It stands `among` or below the readings, or else above."""
    of_spectrum = is_spectrum(account, used)
    if of_spectrum:
        yield from _amplitude_kind_doubts(text, shown, used, account.amplitude_kind)
    if confirmed:
        if not confirmed.same_figures:
            yield from _new_figure_doubts(text, shown, confirmed.line, among, bool(account.units_told))
        # A layout confirms that a line is there. It cannot make the user's unit right where that line names another.
        if account.units_told:
            for clause in _clauses_on_readings(text, account):
                yield from _other_unit_doubts(clause, shown, set(account.units.values()))
        return
    if of_spectrum:
        yield from _spectrum_doubts(text, shown, used, among)
    if among and (word := _word_of_fault(text)):
        yield word, say(_FAULT_TOLD, text=shown)
    for clause in _clauses_on_readings(text, account):
        yield from unit_doubts(clause, shown, set(account.units.values()))


def is_spectrum(account: Account, used: Used) -> bool:
    return account.spectrum or any(header.quantity == "amplitude" for header in used.values())


def _clauses_on_readings(text: str, account: Account) -> Iterator[str]:
    """Those that may speak of an angle or a length that was read, or of the torque beside it."""
    units = set(account.units.values())
    if units.isdisjoint([*RADIANS, *MICROMETRES]):
        return
    torque_matters = not units.isdisjoint(NEWTON_METRES) or meanings(text) & {"error", "angle"}
    other_things = ASIDE if torque_matters else {*ASIDE, "torque"}
    for clause in re.split(r"[;|]\s|,\s|\.\s+(?=[A-Z])", text):
        if "unit" in meanings(clause) or not meanings(clause) & other_things:
            yield clause


def _new_figure_doubts(text: str, shown: str, confirmed: str, among: bool, unit_was_told: bool) -> Doubts:
    """A line's words were confirmed with other figures. That leaves open a factor, and a count of faults.

    Where the user gave the unit, it also leaves open the resolution, which that unit may have stood for.
    """
    if _FACTOR.findall(without_particulars(text)) != _FACTOR.findall(without_particulars(confirmed)):
        yield "scale", say(UNAPPLIED_SCALE, text=shown)
    if unit_was_told and phrase("resolution").search(text) and not meanings(text) & {"frequency", "order", "time"}:
        yield "resolution", say(UNAPPLIED_SCALE, text=shown)
    if _denies_faults(confirmed) and not _denies_faults(text):
        yield word_for(text, "alarm") or "messages", say(_FAULT_TOLD, text=shown)
    if [found[0] for found in MULTIPLIER.finditer(text)] == [found[0] for found in MULTIPLIER.finditer(confirmed)]:
        text = MULTIPLIER.sub(" ", text)
    if word := _word_of_scale(text):
        yield word, say(UNAPPLIED_SCALE, text=shown)
    if among and (word := _word_of_fault(text)):
        yield word, say(_FAULT_TOLD, text=shown)


def _denies_faults(text: str) -> bool:
    """Whether a line counts its faults as none, as "Overloads: 0" does."""
    counts = (found[0] for found in _DENIAL.finditer(text) if "0" in found[0])
    return any(meanings(count) & {"alarm", "status"} or senses(count)[:-1] == [{"error"}] for count in counts)


def without_denials(text: str) -> str:
    return _DENIAL.sub("", text)


def _word_of_fault(text: str) -> str | None:
    told = without_denials(text)
    if word := word_for(told, "alarm"):
        return word
    # "Error" is also what is measured, and then it has a figure or a word of the test beside it.
    words = meanings(told)
    is_measured = words & {"particular", "kinematic", "angle"} or re.search(r"\d[.,]\d+\D{0,12}$", told)
    return "messages" if "error" in words and _FAULT.search(told) and not is_measured else None


def _amplitude_kind_doubts(text: str, shown: str, used: Used, stands_kind: str | None) -> Doubts:
    """This is a question about the column that was used, so it takes an answer, and no layout settles it."""
    kinds = ["peak-to-peak", "rms"]
    if stands_kind == "peak-to-peak":  # a bare "peak" often means a line, so it counts only where it would be halved
        kinds.append("peak")
    agreed = {stands_kind, *(header.amplitude_kind for header in used.values())}
    for kind in kinds:
        found = phrase(kind).search(text)
        if found and kind not in agreed and not _starts_with_size(text[found.end() :]):
            if stands_kind:
                yield kind, say(_OTHER_KIND, text=shown, kind=stands_kind)
            else:
                yield kind, say(_SOME_KIND, text=shown, amplitude_kind=Option("amplitude_kind"))
        text = phrase(kind).sub(" ", text)


def _spectrum_doubts(text: str, shown: str, used: Used, among: bool) -> Doubts:
    if among and _LABEL_AND_NUMBER.fullmatch(text) and not (is_particular(text) or starts_with_statistic(text)):
        yield words_of(text)[0], say("{text} may be a line of the spectrum", text=shown)
    if not among and any(header.quantity == "order" for header in used.values()):
        for clause in re.split(r"[;|]|,\s", text):
            words = meanings(clause)
            if phrase("per").search(clause) and {"order", "input"} <= words and "output" not in words:
                yield "input", say(ORDERS_OF_INPUT, text=shown)
    if word := word_for(text, "level"):
        yield word, say("{text} may say that the amplitudes are levels or powers", text=shown)


def _starts_with_size(rest: str) -> bool:
    """Whether what follows "rms" is its size, and no count of lines or averages."""
    figure = re.match(r"[\W_]*(?:\d+[.,]\d|\d+ ?(?P<unit>\S+))|\s*[:=] ?\d+$", rest)
    return bool(figure and (not figure["unit"] or canonical_unit(figure["unit"])))


def unit_doubts(text: str, shown: str, units: set[str]) -> Doubts:
    """A scale, or another unit than the `units` read."""
    if word := _word_of_scale(text):
        yield word, say(UNAPPLIED_SCALE, text=shown)
    yield from _other_unit_doubts(text, shown, units)


def _other_unit_doubts(text: str, shown: str, units: set[str]) -> Doubts:
    """A unit that belongs to no figure, as in "All values in arcmin", and is none of the `units` read."""
    comparable = {*SMALL_ANGLES, "deg", "rad"}
    if not units.isdisjoint(NEWTON_METRES):
        comparable.update(NEWTON_METRES)
    starts_with_unit = senses(text)[:1] == [{"unit"}]
    for match in _UNIT_LIKE.finditer(text):
        unit = None if match[0] in _GERMAN_WORDS else canonical_unit(match[0])
        if not unit and starts_with_unit:
            unit = parse_header("error", match[0]).unit
        has_figure = re.search(r"\d[\W_]*$", text[: match.start()]) or re.match(r"[\W_]*\d", text[match.end() :])
        if unit in comparable - units and not has_figure:
            yield match[0], say("{text} names a unit in which nothing was read", text=shown)


def _word_of_scale(text: str) -> str | None:
    if MULTIPLIER.search(text):
        return "scale"
    factors = {float(number.replace(",", ".")) for number in re.findall(r"(?<![\w.])\d+[.,]?\d*", text)}
    if factors <= {0, 1}:
        return None
    # A filter has a slope and a servo a gain, so such a word counts only alone, or beside that of the reading.
    key = re.sub(r"\d[\d.,eE+-]*|^.*: (?=.*:)", " ", text)
    gain_is_alone = all(word & {"gain", "error", "filler"} for word in senses(key))
    return word_for(text, "scale") or (word_for(text, "gain") if gain_is_alone else None)
