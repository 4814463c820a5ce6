"""Write down a file's layout, and hold a later file to one that a person has confirmed."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from contextlib import suppress

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.messages import say
from gearnorm.reading.account import ConfirmedText, with_text
from gearnorm.reading.columns.lookup import header_of
from gearnorm.reading.options import FileLayout, LayoutColumn
from gearnorm.reading.recording import Recording
from gearnorm.reading.unused.wording import ANY_WORDS, figures, fits, without_particulars, wording

# Of lines that differ only in their figures, as a logger's messages do, so many are written down.
MOST_OF_ONE_WORDING = 20
# Whether a column has one wording throughout is judged by so many of its distinct cells.
CELLS_COMPARED = 200


def layout_of(recording: Recording, used: Collection[int], earlier: FileLayout | None = None) -> FileLayout:
    """Once the file has been read. The lines of an `earlier` layout that hold ``{any}`` are kept."""
    patterns = _patterns(earlier) if earlier else []
    lines = list(patterns)
    counts: Counter[str] = Counter()
    for line in _texts(recording, used):
        words = wording(line)
        counts[words] += 1
        if counts[words] <= MOST_OF_ONE_WORDING and not any(fits(pattern, words) for pattern in patterns):
            lines.append(line)
    return FileLayout(columns=_columns(recording, used), text=lines, other=_parts(recording))


def hold_to(layout: FileLayout, recording: Recording) -> list[str]:
    """Enter in the account what the layout confirms as unused, and give the ways in which the file differs from it."""
    return [
        *hold_columns(layout, recording),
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
            confirmed[wording(line)].append(line)

    used = {index for index, column in enumerate(layout.columns) if column.used}
    found = {""}  # a line of nothing but figures is no difference
    for line, where in _texts(recording, used).items():
        words = wording(line)
        found.add(words)
        if words in confirmed:
            same_figures = figures(line) in map(figures, confirmed[words])
            recording.account.confirmed_texts[line] = ConfirmedText(confirmed[words][0], same_figures)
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
