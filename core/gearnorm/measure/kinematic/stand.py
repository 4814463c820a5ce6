"""How a measured file is to be read: its channels and options, from flags, arguments or a stand file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from gearnorm.base.models import Format, Model, NonNegative, Number, Positive, TypedFigure, validate
from gearnorm.base.output import PathLike
from gearnorm.base.yamlfile import UserData, read_yaml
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


def _by_indicator(value: object) -> object:
    return value if isinstance(value, Mapping) else {"default": value}


class Stand(Setup):
    """A stand file: a Setup, the usual test conditions, and the stand's own error and uncertainty."""

    format: Format = 1
    name: str | None = None
    speed_rpm: Positive | None = None
    load_nm: NonNegative | None = None
    own_error_curve: OwnErrorCurve | None = None
    own_kinematic_error: TypedFigure | None = None
    uncertainty: Annotated[dict[str, TypedFigure], BeforeValidator(_by_indicator), Field(max_length=200)] = Field(
        default_factory=dict
    )
    rule: Literal["simple", "guarded"] | None = None
    guard_band: Annotated[Number, Field(ge=0, le=10)] | None = None


StandLike = Mapping[str, Any] | PathLike | None

# The channels that go together.
INPUT_KINDS = (
    {"output_angle", "error", "backward_angle", "backward_error"},
    {"output_angle", "input_angle"},
    {"input_angle", "error"},
    {"order", "frequency", "amplitude"},
    {"output_pulses", "input_pulses"},
    {"output_edges", "input_edges"},
)


def load_stand(stand: StandLike, options: Mapping[str, Any]) -> Stand:
    """A stand file with the options laid over it. Without a stand file, the options alone."""
    given = {key: value for key, value in options.items() if value is not None}
    flags = validate(Stand, given, UserData(given, "option"))
    if stand is None or isinstance(stand, Mapping):
        source, folder = UserData(dict(stand or {}), "the stand"), Path()
    else:
        source, folder = read_yaml(Path(stand)), Path(stand).parent
    data = dict(source.data)
    data |= validate(Channels, data.pop("channels", None) or {}, source, ("channels",)).model_dump(exclude_none=True)
    saved = validate(Stand, data, source)
    if flags.uncertainty:
        # A figure for everything replaces all that the stand says; one for an indicator replaces only that.
        given["uncertainty"] = ({} if "default" in flags.uncertainty else saved.uncertainty) | flags.uncertainty
    if own := saved.own_error_curve:
        data["own_error_curve"] = own.model_copy(update={"file": str(folder / own.file)})
    # Flags for one kind of input replace the stand's channels for another, rather than clash with them.
    every = set().union(*INPUT_KINDS)
    if typed := every & given.keys():
        compatible = set().union(*(kind for kind in INPUT_KINDS if typed <= kind))
        data = {key: value for key, value in data.items() if key in compatible or key not in every}
    return validate(Stand, data | given, source)
