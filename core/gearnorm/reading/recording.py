"""What a reader gives back: channels of numbers, read a block of rows at a time."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gearnorm.base.arrays import MAX_POINTS, Array
from gearnorm.base.decoding import decode_text
from gearnorm.base.errors import InputError, quoted
from gearnorm.base.messages import is_said, say
from gearnorm.reading.account import Account
from gearnorm.reading.cells import LARGEST, is_gap
from gearnorm.reading.options import LayoutStatus
from gearnorm.reading.roles import Roles
from gearnorm.reading.source import Source
from gearnorm.signal.resampling import interpolate_channel

SIMULATED = "The file says that its data are simulated, not measured."

REPEATED_HEADER = "{file!s}: the header is repeated, and was passed over ({lines})."

RESAMPLED = "The values of {column} were taken at other moments than those of {other}, and were interpolated."

BLOCK_ROWS = 1 << 18
MAX_COLUMNS = 1000


@dataclass(frozen=True)
class Channel:
    """A column. `unit` is one that the file states apart from the name; `step_s` is its time base.

    A `clock` holds times, whatever its name.
    """

    name: str
    unit: str | None = None
    step_s: float | None = None
    start_s: float = 0.0
    numeric: bool = True
    clock: bool = False


class EmptyCell(InputError):
    """A gap in a column, which may be only the end of a shorter list. `cell` is what stands in it."""

    def __init__(self, message: str, where: str = "", cell: str = "") -> None:
        super().__init__(message)
        self.where = where
        self.cell = cell


@dataclass
class Recording(ABC):
    """A file that has been understood. `details` are for ``inspect``; `notes` go into the report.

    Each of `unsettled` is something in the file that could change a verdict, with its cure. Any one allows no pass.
    `unused` lists what the file holds and the test did not use. Both are complete once the file is closed,
    and so is `layout_status`.
    `roles` are those that the test has declared, by which the headers are understood.
    """

    name: str
    format: str
    channels: Sequence[Channel]
    details: dict[str, str] = field(default_factory=dict, kw_only=True)
    notes: list[str] = field(default_factory=list, kw_only=True)
    unsettled: list[str] = field(default_factory=list, kw_only=True)
    unused: list[str] = field(default_factory=list, kw_only=True)
    layout_status: LayoutStatus = field(default="guessed", kw_only=True)
    account: Account = field(default_factory=Account, kw_only=True, repr=False)
    roles: Roles = field(default=(), kw_only=True, repr=False)

    @abstractmethod
    def blocks(self, indices: Sequence[int]) -> Iterator[list[Array]]:
        """The channels at these positions, a block of rows at a time. Every value is finite."""

    def groups(self) -> list[list[int]]:
        """The numeric channels, in sets that can be read together."""
        return [[index for index, channel in enumerate(self.channels) if channel.numeric]]

    @property
    def header_repeats(self) -> bool:
        """Whether a header came again among the rows that have been read, as where runs were appended."""
        return any(is_said(note, REPEATED_HEADER) for note in self.notes)

    def label(self, index: int) -> str:
        """A channel as a message names it."""
        name = self.channels[index].name
        return say("column {name}", name=quoted(name) if name else index + 1)

    def read(self, indices: Sequence[int]) -> list[Array]:
        """The channels at these positions, whole."""
        return self._whole(self.blocks(indices))

    def read_with_gaps(self, indices: Sequence[int]) -> list[Array]:
        """As `read`, with NaN where there is no reading."""
        return self.read(indices)

    def word_blocks(self, index: int) -> Iterator[list[str]]:
        """A channel as text, a block of rows at a time."""
        for (values,) in self.blocks([index]):
            yield [as_word(value) for value in values.tolist()]

    def vocabulary(self, index: int) -> Iterator[set[str]]:
        """The distinct cells of each block of a channel."""
        return map(set, self.word_blocks(index))

    def words(self, index: int) -> list[str]:
        """A channel as text, such as a column of directions."""
        self.account.used.add(index)
        words: list[str] = []
        for block in self.word_blocks(index):
            words += block
            self._refuse_over(len(words))
        return words

    def time_bases(self, indices: Sequence[int]) -> set[tuple[float | None, float]]:
        """The distinct pairs of step and start, in seconds, among those of these channels that have them."""
        channels = (self.channels[index] for index in indices)
        return {(channel.step_s, channel.start_s) for channel in channels if channel.step_s}

    def times(self, index: int, count: int) -> Array:
        """The times of a channel that has a time base."""
        channel = self.channels[index]
        return channel.start_s + np.arange(count, dtype=float) * (channel.step_s or 0)

    def _whole(self, blocks: Iterator[list[Array]]) -> list[Array]:
        kept = []
        rows = 0
        for block in blocks:
            kept.append(block)
            rows += block[0].size
            self._refuse_over(rows)
        if not rows:
            raise InputError(f"{self.name}: it has no rows of numbers. Is this the measured file?")
        return [np.concatenate(parts) for parts in zip(*kept, strict=True)]

    def _refuse_over(self, rows: float) -> None:
        if rows > MAX_POINTS:
            raise InputError(f"{self.name}: over {MAX_POINTS:,} rows. Only pulse waveforms may be longer.")

    def read_list(self, index: int) -> Array:
        """A channel that may end before the others do, as a list of edge times does."""
        return without_padding(self, index, self.read([index])[0])


def without_padding(recording: Recording, index: int, values: Array) -> Array:
    """A rising list less the zeros that fill it up to its table's length."""
    if not values.size or values[-1]:
        return values
    count = np.trim_zeros(values, "b").size
    if not 2 < count < values.size or np.median(np.diff(values[:count])) <= 0:
        return values
    template = "Zeros at the end of {column} were taken for padding: {n}."
    recording.notes.append(say(template, column=recording.label(index), n=values.size - count))
    return values[:count]


@dataclass
class ArrayRecording(Recording):
    """Channels held by anything that has a length and can be sliced."""

    arrays: Sequence[Any]

    def groups(self) -> list[list[int]]:
        return [[index] for index in super().groups()[0]]

    def blocks(self, indices: Sequence[int], gaps: bool = False) -> Iterator[list[Array]]:
        lengths = {len(self.arrays[index]) for index in indices}
        if len(self.time_bases(indices)) > 1 or len(lengths) > 1:
            raise InputError(
                f"{self.name}: {' and '.join(map(self.label, indices))} differ in length or time base. "
                "Choose channels that were sampled together."
            )
        for start in range(0, max(lengths), BLOCK_ROWS):
            yield [self._numbers(index, start, gaps) for index in indices]

    def read(self, indices: Sequence[int]) -> list[Array]:
        """Channels with time bases of their own are brought on to the first one's."""
        self._refuse_over(max(len(self.arrays[index]) for index in indices))
        if len(self.time_bases(indices)) < 2 or not all(self.channels[index].step_s for index in indices):
            return super().read(indices)
        values = [self.read([index])[0] for index in indices]
        times = [self.times(index, column.size) for index, column in zip(indices, values, strict=True)]
        start = max(own[0] for own in times)
        end = min(own[-1] for own in times)
        base = times[0][(times[0] >= start) & (times[0] <= end)]
        if not base.size:
            raise InputError(f"{self.name}: {' and '.join(map(self.label, indices))} share no stretch of time.")
        self.notes += [say(RESAMPLED, column=self.label(n), other=self.label(indices[0])) for n in indices[1:]]
        return [interpolate_channel(base, *pair) for pair in zip(times, values, strict=True)]

    def read_with_gaps(self, indices: Sequence[int]) -> list[Array]:
        return self._whole(self.blocks(indices, gaps=True))

    def read_list(self, index: int) -> Array:
        self.account.used.add(index)
        values = np.asarray(self.arrays[index][:])
        if values.dtype.kind == "f" and values.size:
            trailing_gaps = int(np.argmin(np.isnan(values[::-1])))
            values = values[: values.size - trailing_gaps]
        alone = ArrayRecording(self.name, self.format, [self.channels[index]], [values])
        return without_padding(self, index, alone.read([0])[0])

    def word_blocks(self, index: int) -> Iterator[list[str]]:
        for start in range(0, len(self.arrays[index]), BLOCK_ROWS):
            yield [as_word(cell) for cell in np.asarray(self.arrays[index][start : start + BLOCK_ROWS]).tolist()]

    def _numbers(self, index: int, start: int, gaps: bool) -> Array:
        raw = np.asarray(self.arrays[index][start : start + BLOCK_ROWS])
        if raw.dtype.kind in "cmM":
            raise InputError(f"{self.name}: {self.label(index)} holds {raw.dtype} values. Give real numbers.")
        try:
            values = raw.astype(float)
        except (TypeError, ValueError):
            values = np.array([_as_float(value) for value in raw])
        faulty = np.abs(values) >= LARGEST
        if not gaps:
            faulty |= np.isnan(values)
        if faulty.any():
            row = int(np.argmax(faulty))
            where = say("{name!s}, row {number}", name=self.name, number=start + row + 1)
            fault = f"{where}: {self.label(index)} holds {quoted(raw[row])}, not a number. Mend or remove the row."
            if np.isnan(values[row]):
                raise EmptyCell(fault, where, as_word(raw[row]))
            raise InputError(fault)
        return values


def as_word(cell: object) -> str:
    """A value of an array, as the cell of a table would show it."""
    if cell is None:
        return ""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return (decode_text(cell) if isinstance(cell, bytes) else str(cell)).strip()


def _as_float(value: Any) -> float:
    """NaN for a gap, and infinity for anything else that is no number."""
    try:
        return float(value)
    except (TypeError, ValueError):
        return np.nan if is_gap(as_word(value)) else np.inf


@dataclass(frozen=True)
class Reader:
    """A reader of one kind of file, for the hook ``gearnorm_readers``."""

    name: str
    accepts: Callable[[Source], bool]
    read: Callable[[Source], Recording]
