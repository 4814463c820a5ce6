"""What every test takes, from flags, arguments or a stand file: how to read, the conditions and the uncertainty."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PrivateAttr

from gearnorm.base.flags import Flag
from gearnorm.base.models import AnyFigure, Format, NonNegative, Number, Positive, validate
from gearnorm.base.output import PathLike
from gearnorm.base.yamlfile import UserData, read_yaml
from gearnorm.measure.instruments import Instrument, Name, UncertaintyTerm
from gearnorm.reading.options import FileOptions

StandLike = Mapping[str, Any] | PathLike | None
Celsius = Annotated[Number, Field(ge=-273, le=1000)]
Lever = Annotated[Positive | None, Flag("For a dial gauge, its distance from the axis, mm.", "MM")]
GuardBand = Annotated[Number, Field(ge=0, le=10)]


def _by_indicator(value: object) -> object:
    return value if isinstance(value, Mapping) else {"default": value}


def _with_channels_at_top(stand: UserData) -> UserData:
    """A stand file may group its channels under ``channels``."""
    data = dict(stand.data)
    channels = data.pop("channels", None) or {}
    if not isinstance(channels, Mapping):
        return stand
    lines = {at[1:] if at[0] == "channels" else at: line for at, line in stand.lines.items() if at}
    return UserData(data | dict(channels), stand.name, lines)


class Options(FileOptions):
    """A test kind's own options are a subclass. `name` is the stand's."""

    format: Format = 1
    name: str | None = None
    speed_rpm: Annotated[Positive | None, Flag("Input speed of the test.", "RPM")] = None
    load_nm: Annotated[NonNegative | None, Flag("Output torque of the test, N·m.", "NM")] = None
    temperature_c: Annotated[Celsius | None, Flag("Temperature of the unit in the test, °C.", "CELSIUS")] = None
    uncertainty: Annotated[
        dict[str, AnyFigure],
        BeforeValidator(_by_indicator),
        Field(max_length=200),
        Flag(
            "The expanded uncertainty U (k = 2), such as 4arcsec, for all indicators or for one. Repeatable.",
            "[ID=]FIGURE",
            repeatable=True,
        ),
    ] = Field(default_factory=dict)
    rule: Annotated[
        Literal["simple", "guarded"] | None,
        Flag(
            "simple leaves out the stand's uncertainty. guarded, the default with an uncertainty, leaves near values "
            "undecided. Under either, a verdict that the record's own doubts could overturn is withheld."
        ),
    ] = None
    guard_band: Annotated[GuardBand | None, Flag("The guard band as a multiple of U.  [default: 1]", "N")] = None
    uncertainty_terms: Annotated[dict[Name, UncertaintyTerm], Field(max_length=50)] = Field(default_factory=dict)
    instruments: Annotated[list[Instrument], Field(max_length=20)] = Field(default_factory=list)

    _standing: frozenset[str] = PrivateAttr(frozenset())

    @classmethod
    def load(cls, stand: StandLike, typed: UserData, folder: Path = Path()) -> Self:
        """A stand file or mapping, with the typed options laid over it. Paths that are typed start from `folder`."""
        given = {key: value for key, value in typed.data.items() if value is not None}
        flags = validate(cls, given, typed).found_in(folder)
        saved = cls._of_stand(stand, folder)
        changes = dict.fromkeys(saved.displaced_by(flags))
        changes |= {key: getattr(flags, key) for key in flags.model_fields_set}
        if flags.uncertainty and "default" not in flags.uncertainty:
            # A figure for everything replaces all that the stand says; one for an indicator replaces only that.
            changes["uncertainty"] = saved.uncertainty | flags.uncertainty
        options = saved.model_copy(update=changes)
        in_a_plan_file = flags.model_fields_set if typed.lines else set()
        options._standing = frozenset(saved.model_fields_set - changes.keys() | in_a_plan_file)
        return options

    def standing_keys(self) -> frozenset[str]:
        return self._standing

    @classmethod
    def _of_stand(cls, stand: StandLike, folder: Path) -> Self:
        if stand is None or isinstance(stand, Mapping):
            source = UserData(dict(stand or {}), "the stand")
        else:
            source = read_yaml(Path(stand))
            folder = Path(stand).parent
        source = _with_channels_at_top(source)
        return validate(cls, source.data, source).found_in(folder)

    def found_in(self, folder: Path) -> Self:
        """The same, with its paths starting from this folder."""
        return self

    def displaced_by(self, flags: Self) -> set[str]:
        """The keys of a stand file that these flags replace, besides their own."""
        return set()

    def files(self) -> list[tuple[str, str]]:
        """The role and path of each further file that these options name."""
        return []
