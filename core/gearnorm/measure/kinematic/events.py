"""What happens at one place in a record, and is no line."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.drive.shafts import Shaft

# A nick reaches this many of its widths at half height to each side of its centre.
NICK_REACH = 2


@dataclass(frozen=True)
class Event:
    """What was found, where it is, and what was done about it. A nick has its `part` and `tooth`."""

    kind: Literal["spike", "nick", "lost_pulse", "extra_pulse", "step"]
    where: str
    action: Literal["kept", "dropped", "repaired", "removed"]
    angle_deg: float | None = None
    time_s: float | None = None
    count: int = 1
    part: str | None = None
    tooth: int | None = None


@dataclass(frozen=True, eq=False)
class Nick:
    """A short pulse that repeats with one shaft. Its `centres`, and its `width` at half height, are in output turns.

    `error` is what it adds to the curve at each of `turns`.
    """

    shaft: Shaft
    centres: Array
    width: float
    height: float
    turns: Array
    error: Array

    @property
    def tooth(self) -> int | None:
        """Tooth 1 is the one that enters the mesh at the zero of the record's angle."""
        teeth = self.shaft.teeth
        if not teeth:
            return None
        share_of_turn = self.centres[0] * self.shaft.order % 1
        return 1 + int(share_of_turn * teeth + 1e-6) % teeth

    def covers(self, turns: Array) -> np.ndarray:
        """Whether each of these angles lies within one of its pulses."""
        shaft_turns = (turns - self.centres[0]) * self.shaft.order
        from_nearest = np.abs(shaft_turns - np.rint(shaft_turns)) / self.shaft.order
        return np.asarray(from_nearest < NICK_REACH * self.width)
