"""Count one encoder's edges into the position of its shaft."""

from dataclasses import replace

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.measure.kinematic.acquire.pulses.quadrature import QuadratureDecoder, phase_offsets, quarter_of_line
from gearnorm.measure.kinematic.acquire.pulses.slips import SlipFinder
from gearnorm.measure.kinematic.acquire.pulses.train import StreamFilter, Train
from gearnorm.measure.kinematic.acquire.pulses.wiring import Wiring


class PulseCounter:
    """Turns the clean edges of one encoder's signals into positions, in lines, with its slips mended."""

    def __init__(self, wiring: Wiring) -> None:
        self.wiring = wiring
        self.edge_count = 0
        self.slip_finder = SlipFinder(quadrature=wiring.is_quadrature)
        self._decoder = QuadratureDecoder() if wiring.is_quadrature else None
        self._slip_filter = StreamFilter(self.slip_finder.repair)
        self._phase_offsets: Array | None = None

    def feed(self, edges: list[Train], final: bool) -> Train:
        """Take the next edges of each signal, and give those whose position and time are now certain."""
        if self._decoder:
            train = self._decoder.feed(edges[0], edges[1], final)
        else:
            # Rising edges only: the falling ones would add the pulses' unequal widths to the error.
            rising = edges[0][edges[0].up]
            train = replace(rising, position=self.edge_count + np.arange(len(rising), dtype=float))
        self.edge_count += len(train)

        train = replace(train, position=train.position + self.slip_finder.correction)
        train = self._slip_filter.feed(train, final)
        train = train[train.sure]

        if self._decoder and self._phase_offsets is None:
            self._phase_offsets = phase_offsets(train)
        if self._phase_offsets is None:
            return train
        return replace(train, position=train.position + self._phase_offsets[quarter_of_line(train.position)])
