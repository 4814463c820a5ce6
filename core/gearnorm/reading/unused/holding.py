"""Write down a file's layout, and hold a later file to one that a person has confirmed."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from contextlib import suppress

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.messages import say
from gearnorm.base.units import MICROMETRES, NEWTON_METRES, RADIANS
from gearnorm.base.words import phrase
from gearnorm.reading.account import ConfirmedText, with_text
from gearnorm.reading.cells import is_gap, to_number
from gearnorm.reading.columns.lookup import header_of, is_ignored, only_value
from gearnorm.reading.options import FileLayout, LayoutColumn
from gearnorm.reading.recording import Recording
from gearnorm.reading.unused.texts import ASIDE
from gearnorm.reading.unused.wording import ANY_WORDS, EXACT, figures, fits, without_particulars, wording

# Of lines that differ only in their figures, as a logger's messages do, so many are written down.
MOST_OF_ONE_WORDING = 20
# Whether a column has one wording throughout is judged by so many of its distinct cells.
CELLS_COMPARED = 200


def layout_of(recording: Recording, used: Collection[int], earlier: FileLayout | None = None) -> FileLayout:
    """Once the file has been read. The lines of an `earlier` layout keep their ``{any}`` and ``{exact}``."""
    exact = _exact_wordings(earlier) if earlier else set()
    patterns = _patterns(earlier) if earlier else []
    lines = list(patterns)
    counts: Counter[str] = Counter()
    for line in _texts(recording, used):
        words = wording(line)
        counts[words] += 1
        if counts[words] <= MOST_OF_ONE_WORDING and not any(fits(pattern, words) for pattern in patterns):
            lines.append(f"{line} {EXACT}" if words in exact else line)
    columns = [
        column if column.used else column.model_copy(update={"value": _value_to_hold(recording, index, used)})
        for index, column in enumerate(_columns(recording, used))
    ]
    return FileLayout(columns=columns, text=lines, other=_parts(recording))


def hold_to(layout: FileLayout, recording: Recording) -> list[str]:
    """Enter in the account what the layout confirms as unused, and give the ways in which the file differs from it."""
    return [
        *hold_columns(layout, recording),
        *_hold_values(layout, recording),
        *_hold_texts(layout, recording),
        *_hold_parts(layout, recording),
    ]


def is_same_column(recording: Recording, index: int, layout: FileLayout, place: int) -> bool:
    """Whether the column at `index` is the layout's at `place`. Two that differ in a figure may have changed places."""
    now, then = _column(recording, index), layout.columns[place]
    has_moved = now.header != then.header and any(now.header == other.header for other in layout.columns)
    same_unit = without_particulars(now.unit or "") == without_particulars(then.unit or "")
    return same_unit and wording(now.header) == wording(then.header) and not has_moved


def _column(recording: Recording, index: int, used: bool = True) -> LayoutColumn:
    header = header_of(recording, index)
    unit = " ".join(filter(None, (header.unit or header.unit_text, header.amplitude_kind)))
    return LayoutColumn(header=" ".join(recording.channels[index].name.split()), unit=unit or None, used=used)


def _columns(recording: Recording, used: Collection[int]) -> list[LayoutColumn]:
    """Less the empty ones at the end, which a spreadsheet may add."""
    count = max((n for n, channel in enumerate(recording.channels, 1) if channel.name or channel.numeric), default=0)
    return [_column(recording, index, index in used) for index in range(count)]


def _value_to_hold(recording: Recording, index: int, used: Collection[int]) -> str | None:
    """What an unused column has in every row. Whoever confirms an idle channel or a gain has seen only that value."""
    header = header_of(recording, index)
    words = header.meanings
    reads_torque = any(header_of(recording, other).quantity == "torque" for other in used)
    units = (*RADIANS, *MICROMETRES, "counts", *(NEWTON_METRES if reads_torque else ()))
    conditions = {*ASIDE, "time", *(() if reads_torque else ("torque", "load"))}
    bears_on_readings = words & {"error", "amplitude", "scale", "gain"} and "derived" not in words
    if not bears_on_readings and (words & conditions or (header.unit_text and header.unit not in units)):
        return None
    if not recording.channels[index].numeric:
        with suppress(InputError):
            return "" if all(map(is_gap, next(recording.vocabulary(index), ()))) else None
        return None
    value = only_value(recording, index)
    if value is None:
        return None
    is_particular = words & {"particular", "number", "run", "elapsed"} or phrase("serial").search(header.label)
    return ANY_WORDS if is_particular and not bears_on_readings else f"{value:.15g}"


def _hold_values(layout: FileLayout, recording: Recording) -> Iterator[str]:
    """For the unused columns that `hold_columns` has found again."""
    for index in sorted(recording.account.confirmed_columns):
        then = layout.columns[index].value
        if then is None or not recording.channels[index].numeric or is_ignored(recording, index):
            continue
        now = only_value(recording, index)
        if now is not None and (then == ANY_WORDS or float(f"{now:.15g}") == to_number(then, ".")):
            continue
        column = recording.label(index)
        if not then:
            yield say("{column} was empty, and now holds numbers", column=column)
        elif now is None:
            yield say("{column} had one value throughout, and now varies", column=column)
        else:
            yield say("{column} is {now:g}, and was {then!s}", column=column, now=now, then=then)


def _texts(recording: Recording, used: Collection[int]) -> dict[str, str]:
    """Each unused line of text, with its place. A column that has one wording in every row counts as a line."""
    texts = {line: text.where for line, text in recording.account.texts.items() if text.listed}
    for index, channel in enumerate(recording.channels):
        if index in used or channel.numeric:
            continue
        with suppress(InputError):
            first, *others = sorted(next(recording.vocabulary(index), None) or [""])[:CELLS_COMPARED]
            if wording(first) and all(wording(other) == wording(first) for other in others):
                texts[f"{channel.name}: {first}"] = recording.label(index)
    return texts


def _parts(recording: Recording) -> list[str]:
    return [str(part) for part in dict.fromkeys(recording.account.left)]


def _patterns(layout: FileLayout) -> list[str]:
    return [line for line in layout.text if ANY_WORDS in line]


def _exact_wordings(layout: FileLayout) -> set[str]:
    return {wording(line.replace(EXACT, "")) for line in layout.text if EXACT in line}


def _shown(column: LayoutColumn) -> str:
    has_its_unit = not column.unit or column.unit in column.header
    return quoted(column.header if has_its_unit else f"{column.header} [{column.unit}]".strip())


def hold_columns(layout: FileLayout, recording: Recording) -> Iterator[str]:
    """As `hold_to`, for the columns alone, which are known before any row is read."""
    columns = _columns(recording, used=())
    for index in range(max(len(columns), len(layout.columns))):
        number = index + 1
        if index >= len(layout.columns):
            yield say("column {number}, {now!s}, is new", number=number, now=_shown(columns[index]))
        elif index >= len(columns):
            yield say("column {number}, {then!s}, is missing", number=number, then=_shown(layout.columns[index]))
        elif not is_same_column(recording, index, layout, index):
            now, then = _shown(columns[index]), _shown(layout.columns[index])
            yield say("column {number} is {now!s}, and was {then!s}", number=number, now=now, then=then)
        elif not layout.columns[index].used:
            recording.account.confirmed_columns.add(index)


def _hold_texts(layout: FileLayout, recording: Recording) -> Iterator[str]:
    """A line with ``{any}`` may be absent. What fits it is no difference, but nobody has confirmed its words."""
    patterns = _patterns(layout)
    confirmed = defaultdict(list)
    for line in layout.text:
        if line not in patterns:
            plain = line.replace(EXACT, "").strip()
            confirmed[wording(plain)].append(plain)
    exact = _exact_wordings(layout)

    used = {index for index, column in enumerate(layout.columns) if column.used}
    found = {""}  # a line of nothing but figures is no difference
    for line, where in _texts(recording, used).items():
        words = wording(line)
        found.add(words)
        if words in confirmed:
            same_figures = figures(line) in map(figures, confirmed[words])
            recording.account.confirmed_texts[line] = ConfirmedText(confirmed[words][0], same_figures)
            if words in exact and not same_figures:
                yield say("{text} was {then!s}", text=with_text(where, line), then=quoted(confirmed[words][0]))
        elif words and not any(fits(pattern, words) for pattern in patterns):
            yield say("{text} is new", text=with_text(where, line))
    for words, lines in confirmed.items():
        if words not in found:
            yield say("the text {text!s} is missing", text=quoted(lines[0]))


def _hold_parts(layout: FileLayout, recording: Recording) -> Iterator[str]:
    """The sheets, variables and other parts that were not read. A third run beside two is new, so they are counted."""
    unmatched = list(layout.other)
    for part in dict.fromkeys(recording.account.left):
        match = next((one for one in unmatched if wording(one) == wording(part)), None)
        if match is None:
            yield say("{text} is new", text=part)
        else:
            unmatched.remove(match)
            recording.account.tables_left.pop(part, None)
    for part in unmatched:
        yield say("the part {part!s} is missing", part=quoted(part))
