"""One encoder: from its signals' edges to the shaft's position in time."""

from dataclasses import dataclass, replace

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError, quoted
from gearnorm.measure.kinematic.acquire.pulses.quadrature import Decoder, phase_offsets
from gearnorm.measure.kinematic.acquire.pulses.slips import SlipFinder
from gearnorm.measure.kinematic.acquire.pulses.train import Stream, Train
from gearnorm.reading.columns import count_in, find_column, flag, no_column
from gearnorm.reading.recording import Recording

Signal = tuple[int, ...]


@dataclass(frozen=True)
class Wiring:
    """An encoder's columns. A signal of two columns is their difference; two signals are a quadrature pair."""

    shaft: str
    signals: tuple[Signal, ...]
    lines: float


def parse_wiring(recording: Recording, role: str, text: str) -> Wiring:
    """Read ``A:1000``, ``A-An:1000``, ``A,B:1000`` or ``A-An,B-Bn:1000``."""
    names, _, count = text.rpartition(":")
    lines = count_in(count.strip())
    if not names or lines is None:
        raise InputError(
            f"{flag(role)} {quoted(text)} needs the encoder's lines per revolution, as in {names or text}:2500."
        )

    def signal(name: str) -> Signal | None:
        if (index := find_column(recording, name)) is not None:
            return (index,)
        for cut in (n for n, sign in enumerate(name) if sign == "-"):
            plus, minus = find_column(recording, name[:cut]), find_column(recording, name[cut + 1 :])
            if plus is not None and minus is not None:
                return plus, minus
        return None

    ways = [[names], *([names[:n], names[n + 1 :]] for n, sign in enumerate(names) if sign == ",")]
    for parts in ways:
        signals = tuple(filter(None, map(signal, parts)))
        if len(signals) == len(parts):
            return Wiring(role.partition("_")[0], signals, lines)
    raise no_column(recording, next((name for name in names.split(",") if signal(name) is None), names))


class Counter:
    """Counts one encoder's clean edges into positions, in lines."""

    def __init__(self, wiring: Wiring) -> None:
        self.wiring = wiring
        self._decoder = Decoder() if len(wiring.signals) == 2 else None
        self.slips = SlipFinder(quadrature=self._decoder is not None)
        self._repair = Stream(self.slips.repaired)
        self.edges = 0
        self._phases: Array | None = None

    def feed(self, edges: list[Train], final: bool) -> Train:
        if self._decoder:
            train = self._decoder.feed(edges[0], edges[1], final)
        else:
            # Rising edges only: the falling ones would add the pulses' unequal widths to the error.
            train = edges[0][edges[0].up]
            train = replace(train, position=self.edges + np.arange(len(train), dtype=float))
        self.edges += len(train)
        train = self._repair.feed(replace(train, position=train.position + self.slips.correction), final)
        train = train[train.sure]
        if self._decoder and self._phases is None:
            self._phases = phase_offsets(train)
        if self._phases is None:
            return train
        return replace(train, position=train.position + self._phases[np.rint(4 * train.position).astype(int) % 4])
