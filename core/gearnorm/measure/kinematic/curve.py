"""What a measurement becomes once it is read: an error curve or a spectrum, in radians."""

from dataclasses import dataclass

import numpy as np

from gearnorm.base.arrays import MAX_POINTS, Array
from gearnorm.base.errors import InputError
from gearnorm.measure.kinematic.events import Event

MIN_POINTS = 8
# A file with more runs than this is refused.
MAX_RUNS = 100
# A reversal may leave this share of a turn, or of a shorter record, unrecorded.
TURNING_GAP = 0.1


def _as_arrays(owner: object, *names: str, least: int) -> None:
    """Turn a value's fields into float arrays of one length, all finite."""
    arrays = {n: np.asarray(getattr(owner, n), dtype=float) for n in names if getattr(owner, n) is not None}
    if len({array.shape for array in arrays.values()}) > 1 or arrays[names[0]].ndim != 1:
        raise InputError(f"{' and '.join(arrays)} must be flat arrays of one length.")
    if not least <= (size := arrays[names[0]].size) <= MAX_POINTS:
        raise InputError(f"there are {size:,} points. Give at least {least} and at most {MAX_POINTS:,}.")
    for name, array in arrays.items():
        if not -1e15 < float(np.min(array)) <= float(np.max(array)) < 1e15:
            sound = np.abs(array) < 1e15
            raise InputError(f"{name} is not a usable number at point {int(np.argmin(sound)) + 1}. Mend or remove it.")
        object.__setattr__(owner, name, array)


@dataclass(frozen=True, eq=False)
class Curve:
    """Error against output angle, unwrapped, in the order recorded.

    `nominal` says that the angle is known to be input ÷ ratio. `steady` says that it was worked out from
    time alone, so that a straight line in the error is only a wrong mean speed. `backward` is a second
    curve recorded beside this one. `restarts` are the rows at which the file says that another run begins, and
    `seam` says that it only looks so. `rounding` is the standard deviation that the file's digits add to the error.
    `from_speed` says that the angle is time × a speed that was typed, so that its scale is only as good as that.
    `input_line` is the gain and the offset that turn the angle into the input encoder's own reading.
    `error_column` says that the file gave the error itself, with a sign of its own choosing. `angle_rounding` is the
    part of `rounding` that only moves such an error along the angle. `torque` was logged beside it, in any unit.
    `clock_was_dropped` says that the file has a clock, which could not serve as the `time`.
    """

    angle: Array
    error: Array
    time: Array | None = None
    nominal: bool = False
    steady: bool = False
    time_in_seconds: bool = True
    backward: "Curve | None" = None
    notes: tuple[str, ...] = ()
    events: tuple[Event, ...] = ()
    restarts: tuple[int, ...] = ()
    seam: bool = False
    rounding: float = 0
    from_speed: bool = False
    error_column: bool = False
    input_line: tuple[float, float] | None = None
    angle_rounding: float = 0
    torque: Array | None = None
    clock_was_dropped: bool = False

    def __post_init__(self) -> None:
        _as_arrays(self, "angle", "error", "time", "torque", least=MIN_POINTS)


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Zero-to-peak amplitudes against cycles per output revolution.

    `dense` is found from the spacing unless given. `floor` is what a list of peaks leaves out. `resolution` is
    the step of the amplitudes' last digit, and `order_step` that of frequencies which were turned into orders.
    """

    order: Array
    amplitude: Array
    dense: bool | None = None
    floor: float | None = None
    notes: tuple[str, ...] = ()
    resolution: float = 0
    order_step: float = 0

    def __post_init__(self) -> None:
        _as_arrays(self, "order", "amplitude", least=1)
        for name, values in (("order", self.order), ("amplitude", self.amplitude)):
            if (values < 0).any():
                row = int(np.argmax(values < 0)) + 1
                raise InputError(f"the {name} in data row {row} is negative. Give sizes, without sign or decibels.")
