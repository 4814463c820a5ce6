"""Take the stand's own measured error out of a reading."""

from dataclasses import dataclass

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.units import TURN
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.measure.kinematic.stand import OwnErrorCurve
from gearnorm.reading.columns import Columns
from gearnorm.reading.opening import open_recording
from gearnorm.signal.coverage import WHOLE, coverage
from gearnorm.signal.unwrapping import unwrap_angle


@dataclass(frozen=True, eq=False)
class OwnError:
    """Reading − true angle of the output encoder, against its own reading, over one turn, in radians.

    `unsettled` holds what was left in doubt when its file was read.
    """

    curve: Curve
    note: str
    records_start_at_zero: bool
    unsettled: tuple[str, ...] = ()

    def at(self, reading: Array) -> Array:
        """The stand's error at these readings, in any turn."""
        return np.asarray(np.interp(reading, self.curve.angle, self.curve.error, period=TURN))

    def correct(self, reading: Array) -> Array:
        """The true angles at these readings."""
        return reading - self.at(reading)

    def require_zero(self) -> None:
        """For a record that has no absolute angle, and so no known place on the stand's curve."""
        if not self.records_start_at_zero:
            raise InputError(
                "this record has no absolute angle, so the stand's own error curve cannot be lined up with it. "
                "If every record starts at the curve's zero, say records_start_at_zero: true under own_error_curve."
            )


def load_stand_error(given: OwnErrorCurve) -> OwnError:
    """Read the stand's error curve, less its mean. It must cover a whole turn."""
    typed = given.model_dump(include={"output_angle", "error"}, exclude_none=True)
    with open_recording(given.file, given) as recording:
        columns = Columns(recording, typed)
        angle = columns["output_angle"]
        error = columns["error"]
        angle_scale = angle.radians(None)
        error_scale = error.radians(None)
        angles, errors = recording.read([angle.index, error.index])
    curve = Curve(unwrap_angle(angles, angle_scale), (errors - errors.mean()) * error_scale)
    seen = coverage(np.sort(curve.angle) / TURN).seen if np.ptp(angles) else 0
    if seen < WHOLE:
        raise InputError(f"{given.file}: the stand's own error covers {seen:.3g} of a turn. It needs a whole one.")
    note = say("The stand's own error curve was subtracted, angle by angle.")
    return OwnError(curve, note, given.records_start_at_zero, tuple(recording.unsettled))
