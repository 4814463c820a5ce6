"""The account of a file: what was used, and what was passed over. The folder ``unused`` says what follows from it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from gearnorm.base.errors import quoted
from gearnorm.base.messages import say
from gearnorm.base.words import meanings

# A file with more distinct lines of text than this is not looked through.
MOST_TEXTS = 5000
MOST_LINES_NAMED = 12
_CONTRADICTED = "the file gives {label} in {unit}, but the stand says {unit2}"


class Text(NamedTuple):
    """Where a line of text stands, and whether it is `among` or below the readings. What is in use is not `listed`."""

    where: str
    among: bool
    listed: bool = True


class ConfirmedText(NamedTuple):
    """The `line` of a confirmed layout that has the same words as a line of the file."""

    line: str
    same_figures: bool


@dataclass
class Account:
    """A reader adds what it passes over with `text`, `leave` and `doubt`. The rest is filled in as channels are read.

    `guessed` are the channels that were chosen by their headers. `roles` and `units` say how channels were read.
    `units_told` are the channels whose unit the user gave, and the file did not. `standing` are the options that a
    stand file or a plan gave.
    `ways` gives the rows at which a title or a sheet's name says that a direction begins: 1 forward, −1 backward.
    `spectrum` says that amplitudes were read, whatever their header. `shown` has the units in which the number
    formats of a sheet show a channel. `tables_left` gives the name of each part that was left and may hold readings.
    `skipped_units` are those that a skipped header gives a channel, and `matrices` the channels of each matrix.
    `amplitude_kind` is the one that a stand file or a plan gave. `speeds_rpm` are those of the shafts, input first,
    where a speed that the user gave has set the orders.
    The `confirmed_columns` and `confirmed_texts` are unused ones that a person has seen, in the stand's layout.
    """

    ignored: set[str] = field(default_factory=set)
    used: set[int] = field(default_factory=set)
    guessed: set[int] = field(default_factory=set)
    roles: dict[int, str] = field(default_factory=dict)
    units: dict[int, str] = field(default_factory=dict)
    units_told: set[int] = field(default_factory=set)
    standing: frozenset[str] = frozenset()
    texts: dict[str, Text] = field(default_factory=dict)
    left: list[str] = field(default_factory=list)
    doubts: dict[str, str] = field(default_factory=dict)
    ways: dict[int, int] = field(default_factory=dict)
    spectrum: bool = False
    shown: dict[int, set[str]] = field(default_factory=dict)
    tables_left: dict[str, str] = field(default_factory=dict)
    skipped_units: dict[int, set[str]] = field(default_factory=dict)
    matrices: dict[str, range] = field(default_factory=dict)
    amplitude_kind: str | None = None
    speeds_rpm: tuple[float, ...] = ()
    confirmed_columns: set[int] = field(default_factory=set)
    confirmed_texts: dict[str, ConfirmedText] = field(default_factory=dict)

    def ignores(self, *names: str) -> bool:
        return any(name.casefold() in self.ignored for name in names)

    def is_as_confirmed(self, line: str) -> bool:
        """Whether the stand's layout has this line of text, with the same figures."""
        return line in self.confirmed_texts and self.confirmed_texts[line].same_figures

    def text(self, where: str, text: str, among: bool = False, listed: bool = True) -> None:
        """A title, a comment or a property. Its words are looked through once it is known what was read."""
        text = " ".join(text.split()).strip(",;| ")
        if text and len(self.texts) <= MOST_TEXTS:
            self.texts.setdefault(text, Text(where, among, listed))

    def leave(self, what: str, name: str = "") -> None:
        """List a sheet, a block or a variable as unused. One whose `name` is that of a reading allows no pass."""
        self.left.append(what)
        words = meanings(name)
        if words & {"error", "amplitude"} and not words & {"derived", "harmless", "code"}:
            self.tables_left[what] = name

    def doubt(self, name: str, why: str) -> None:
        """Allow no pass for this reason, unless the user says to ignore `name`."""
        self.doubts.setdefault(name, why)

    def contradict(self, key: str, label: str, stated: str, told: str) -> None:
        """The file has `stated` for a column what the option `key` has `told` otherwise.

        A flag is typed with this file in mind. A stand file was written for others, so it cannot overrule one.
        """
        if key in self.standing:
            self.doubt(stated, say(_CONTRADICTED, label=label, unit=stated, unit2=told))


def line_of(number: int) -> str:
    return say("line {number}", number=number)


def lines_of(numbers: list[int]) -> str:
    if len(numbers) == 1:
        return line_of(numbers[0])
    more = ", ".join(map(str, numbers[1:MOST_LINES_NAMED]))
    if len(numbers) > MOST_LINES_NAMED:
        more += ", …"
    return say("lines {n}, {more!s}", n=numbers[0], more=more)


def with_text(where: str, text: str) -> str:
    """A place in the file, and what stands there."""
    return say("{where}: {text!s}", where=where, text=quoted(text))
