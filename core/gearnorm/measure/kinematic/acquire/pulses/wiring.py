"""Which columns carry an encoder's signals, and how many lines it has."""

from dataclasses import dataclass

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.option_names import Option
from gearnorm.reading.columns import count_in, find_column, no_column
from gearnorm.reading.recording import Recording

# The index of a signal's column, or those of the two columns whose difference it is.
Signal = tuple[int, ...]


@dataclass(frozen=True)
class Wiring:
    """The encoder on the ``input`` or the ``output`` shaft. It has one signal or a quadrature pair."""

    shaft: str
    signals: tuple[Signal, ...]
    lines: float

    @property
    def is_quadrature(self) -> bool:
        return len(self.signals) == 2

    @property
    def column_indices(self) -> list[int]:
        return [index for signal in self.signals for index in signal]


def parse_wiring(recording: Recording, role: str, text: str) -> Wiring:
    """Read ``A:1000``, ``A-An:1000``, ``A,B:1000`` or ``A-An,B-Bn:1000``."""
    names, _, count = text.rpartition(":")
    lines = count_in(count.strip())
    if not names or lines is None:
        raise InputError(
            "{option} {text!s} needs the encoder's lines per revolution, as in {signals!s}:2500.",
            option=Option(role),
            text=quoted(text),
            signals=names or text,
        )
    shaft = role.partition("_")[0]
    # A header may have a comma or a hyphen of its own, so the whole text is tried first, and then each cut.
    if signal := _find_signal(recording, names):
        return Wiring(shaft, (signal,), lines)
    for name_a, name_b in _cuts(names, ","):
        signal_a = _find_signal(recording, name_a)
        signal_b = _find_signal(recording, name_b)
        if signal_a and signal_b:
            return Wiring(shaft, (signal_a, signal_b), lines)
    unknown = next((name for name in names.split(",") if _find_signal(recording, name) is None), names)
    raise no_column(recording, unknown)


def _find_signal(recording: Recording, name: str) -> Signal | None:
    if (index := find_column(recording, name)) is not None:
        return (index,)
    for plus_name, minus_name in _cuts(name, "-"):
        plus = find_column(recording, plus_name)
        minus = find_column(recording, minus_name)
        if plus is not None and minus is not None:
            return plus, minus
    return None


def _cuts(text: str, separator: str) -> list[tuple[str, str]]:
    """Each way to cut a text in two at a separator."""
    return [(text[:n], text[n + 1 :]) for n, character in enumerate(text) if character == separator]
