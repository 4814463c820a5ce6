"""Take the input's position at each edge of the output. Both are then read at one instant, so speed ripple cancels."""

from dataclasses import dataclass

import numpy as np

from gearnorm.base.arrays import MAX_POINTS, Array
from gearnorm.base.errors import InputError
from gearnorm.measure.kinematic.acquire.pulses.train import Train
from gearnorm.measure.kinematic.curve import MIN_POINTS


@dataclass(frozen=True, eq=False)
class Positions:
    """The shafts' positions at each edge of the output, in lines of their own encoders. One encoder has no `input`."""

    time: Array
    output: Array
    input: Array | None


class Pairing:
    """Collects the counted edges of one encoder or two, as they arrive."""

    def __init__(self) -> None:
        self._waiting_outputs = Train.empty()
        self._recent_inputs = Train.empty()
        self._times: list[Array] = []
        self._outputs: list[Array] = []
        self._inputs: list[Array] = []
        self._count = 0

    def feed(self, outputs: Train, inputs: Train | None = None) -> None:
        if inputs is None:
            self._keep(outputs)
            return
        outputs = self._waiting_outputs = Train.concatenate(self._waiting_outputs, outputs)
        inputs = self._recent_inputs = Train.concatenate(self._recent_inputs, inputs)
        if not len(outputs) or not len(inputs):
            return
        # An edge of the output is paired once the input has an edge on each side of it.
        ready = outputs[(outputs.time >= inputs.time[0]) & (outputs.time <= inputs.time[-1])]
        self._keep(ready)
        self._inputs.append(np.interp(ready.time, inputs.time, inputs.position))

        self._waiting_outputs = outputs[outputs.time > inputs.time[-1]]
        first_needed = max(int(np.searchsorted(inputs.time, outputs.time[-1])) - 1, 0)
        self._recent_inputs = inputs[first_needed:]

    def _keep(self, outputs: Train) -> None:
        self._times.append(outputs.time)
        self._outputs.append(outputs.position)
        self._count += len(outputs)
        if self._count > MAX_POINTS:
            raise InputError(f"the output encoder gives over {MAX_POINTS:,} pulses. Record fewer turns.")

    def positions(self) -> Positions:
        """All that has been paired."""
        if self._count < MIN_POINTS:
            raise InputError("too few pulses were found while the shafts turned. Check the pulse columns.")
        return Positions(
            time=np.concatenate(self._times),
            output=np.concatenate(self._outputs),
            input=np.concatenate(self._inputs) if self._inputs else None,
        )
