"""How a measured file is to be read: its channels and options, from flags, arguments or a stand file."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field

from gearnorm.base.models import Model, Number, Positive, TypedFigure
from gearnorm.measure.options import Options
from gearnorm.reading.options import FileOptions


class Channels(Model):
    """Each is ``COLUMN[:UNIT]``: a header or a position from 1, then a unit or counts per revolution."""

    output_angle: str | None = None
    error: str | None = None
    backward_angle: str | None = None
    backward_error: str | None = None
    input_angle: str | None = None
    order: str | None = None
    frequency: str | None = None
    amplitude: str | None = None
    output_pulses: str | None = None
    input_pulses: str | None = None
    output_edges: str | None = None
    input_edges: str | None = None
    time: str | None = None


class Setup(Channels, FileOptions):
    """Everything that `check` may be told about a measured file."""

    revolutions: Positive | None = None
    rate: Annotated[Number, Field(ge=1e-6, le=1e12)] | None = None
    amplitude_kind: Literal["peak", "rms", "peak-to-peak"] | None = None
    spectrum: Literal["dense", "peaks"] | None = None
    floor: TypedFigure | None = None
    detrend: bool = False
    drop_spikes: bool = False
    keep_run_up: bool = False
    direction: Literal["forward", "backward"] | None = None
    subtract_stand_figure: bool = False


class OwnErrorCurve(FileOptions):
    """The stand's own error over one turn of its output encoder: reading − true angle."""

    file: str
    output_angle: str | None = None
    error: str | None = None
    records_start_at_zero: bool = False


class Stand(Setup, Options):
    """A stand file of the kinematic test: a Setup, the options of every test, and the stand's own error."""

    own_error_curve: OwnErrorCurve | None = None
    own_kinematic_error: TypedFigure | None = None

    def found_in(self, folder: Path) -> Self:
        own = self.own_error_curve
        return (
            self.model_copy(update={"own_error_curve": own.model_copy(update={"file": str(folder / own.file)})})
            if own
            else self
        )

    def displaced_by(self, flags: Self) -> set[str]:
        """Flags for one kind of input replace the stand's channels for another, rather than clash with them."""
        every = set().union(*INPUT_KINDS)
        typed = every & flags.model_fields_set
        return every.difference(*(kind for kind in INPUT_KINDS if typed <= kind))

    def files(self) -> list[tuple[str, str]]:
        return [("stand curve", self.own_error_curve.file)] if self.own_error_curve else []


# The channels that go together.
INPUT_KINDS = (
    {"output_angle", "error", "backward_angle", "backward_error"},
    {"output_angle", "input_angle"},
    {"input_angle", "error"},
    {"order", "frequency", "amplitude"},
    {"output_pulses", "input_pulses"},
    {"output_edges", "input_edges"},
)
