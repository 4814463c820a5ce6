"""How a measured file is to be read: its channels and options, from flags, arguments or a stand file."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, PlainValidator

from gearnorm.base.flags import Flag
from gearnorm.base.models import Model, Number, Positive, TypedFigure
from gearnorm.base.units import SECONDS, Figure, parse_duration
from gearnorm.measure.options import Options
from gearnorm.reading.options import FileOptions

SampleRate = Annotated[Number, Field(ge=1e-6, le=1e12)]
Duration = Annotated[Figure, PlainValidator(parse_duration, json_schema_input_type=str)]
_TWICE = "Give it twice if forward and backward each have a column."


class Channels(Model):
    """Each is ``COLUMN[:UNIT]``: a header or a position from 1, then a unit or counts per revolution."""

    output_angle: Annotated[str | None, Flag(f"The output angle. {_TWICE}", "CHANNEL", repeatable=True)] = None
    error: Annotated[str | None, Flag(f"The kinematic error. {_TWICE}", "CHANNEL", repeatable=True)] = None
    backward_angle: str | None = None
    backward_error: str | None = None
    input_angle: Annotated[str | None, Flag("The input encoder's angle.", "CHANNEL")] = None
    order: Annotated[str | None, Flag("A spectrum's orders, in cycles per output revolution.", "CHANNEL")] = None
    frequency: Annotated[str | None, Flag("A spectrum's frequencies; needs --speed.", "CHANNEL")] = None
    amplitude: Annotated[str | None, Flag("A spectrum's amplitudes.", "CHANNEL")] = None
    output_pulses: Annotated[
        str | None,
        Flag(
            "The output encoder's signal and lines: A:1000, A-An:1000 (differential), A,B:1000 (quadrature).", "CHANNEL"
        ),
    ] = None
    input_pulses: Annotated[
        str | None, Flag("The input encoder's signal and lines, written as for --output-pulses.", "CHANNEL")
    ] = None
    output_edges: Annotated[
        str | None, Flag("Times of the output encoder's pulses, and its lines: T:1000.", "CHANNEL")
    ] = None
    input_edges: Annotated[
        str | None, Flag("Times of the input encoder's pulses, and its lines: T:1000.", "CHANNEL")
    ] = None
    time: Annotated[str | None, Flag("The time of each row.", "CHANNEL")] = None


class Setup(Channels, FileOptions):
    """Everything that `check` may be told about a measured file."""

    revolutions: Annotated[Positive | None, Flag("The output turns recorded, if the file has no angles.", "N")] = None
    rate: Annotated[SampleRate | None, Flag("Samples a second, or ticks a second of edge times.", "HZ")] = None
    amplitude_kind: Annotated[
        Literal["peak", "rms", "peak-to-peak"] | None,
        Flag("What a spectrum's amplitudes are.  [default: as the header says, or peak]"),
    ] = None
    spectrum: Annotated[
        Literal["dense", "peaks"] | None, Flag("Whether the file is a whole FFT or a list of peaks.")
    ] = None
    floor: Annotated[
        TypedFigure | None, Flag("Take what a list of peaks omits to be under this, as 3arcsec.", "FIGURE")
    ] = None
    detrend: Annotated[bool, Flag("Remove the stand's steady drift from the curve.")] = False
    drop_spikes: Annotated[bool, Flag("Leave out isolated spikes.")] = False
    keep_run_up: Annotated[bool, Flag("Also judge the run-up and the run-down.")] = False
    direction: Annotated[Literal["forward", "backward"] | None, Flag("Judge one direction of a reversing record.")] = (
        None
    )
    subtract_stand_figure: Annotated[bool, Flag("Subtract the stand's own_kinematic_error from F.")] = False
    noise: Annotated[
        TypedFigure | None,
        Flag("The stand's own noise in a reading of the error, as rms, such as 0.5arcsec.", "FIGURE"),
    ] = None
    channel_lag: Annotated[
        Duration | None, Flag("The most by which one angle channel lags the other, such as 0.5ms.", "TIME")
    ] = None
    late_channel: Annotated[
        Literal["input", "output"] | None, Flag("The channel that is late by just that lag, which is then taken out.")
    ] = None
    max_order: Annotated[
        Positive | None, Flag("Filter the curve: leave out what has more cycles than this in an output turn.", "N")
    ] = None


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

    @property
    def channel_lag_s(self) -> float | None:
        lag = self.channel_lag
        return None if lag is None else lag.number * SECONDS[lag.unit]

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
