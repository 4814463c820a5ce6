"""What every test takes, from flags, arguments or a stand file: how to read, the conditions and the uncertainty."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field

from gearnorm.base.models import AnyFigure, Format, NonNegative, Number, Positive, validate
from gearnorm.base.output import PathLike
from gearnorm.base.yamlfile import UserData, read_yaml
from gearnorm.reading.options import FileOptions

StandLike = Mapping[str, Any] | PathLike | None
_KEYS = {"speed": "speed_rpm", "load": "load_nm", "rated_torque": "rated_torque_nm", "value": "values"}
_KEYS |= {name: f"{name}: true" for name in ("detrend", "drop_spikes", "keep_run_up")}


def as_keys(text: str) -> str:
    """Advice about flags, as a plan's test takes them.

    >>> as_keys("Give --output-angle 2:deg --speed RPM, or --detrend.")
    'Give {output_angle: "2:deg", speed_rpm: RPM}, or {detrend: true}.'
    >>> as_keys('give --ignore gaps, or --ignore "error 2".')
    'give {ignore: ["gaps"]}, or {ignore: ["error 2"]}.'
    """

    def key(flag: re.Match[str]) -> str:
        name = flag[1].replace("-", "_")
        value = "" if not flag[2] else f': "{flag[2]}"' if ":" in flag[2] else f": {flag[2]}"
        return f"{{{_KEYS.get(name, name)}{value}}}"

    text = re.sub(r'--ignore (?:"([^"]+)"|(\S*[^\s.,;]))', r'{ignore: ["\1\2"]}', text)
    return re.sub(r"(?<![\w/'-])--([a-z][a-z-]+)(?: (\S+:\w+|[A-Z]+\b))?", key, text).replace("} {", ", ")


def _by_indicator(value: object) -> object:
    return value if isinstance(value, Mapping) else {"default": value}


class Options(FileOptions):
    """A test kind's own options are a subclass. `name` is the stand's."""

    format: Format = 1
    name: str | None = None
    speed_rpm: Positive | None = None
    load_nm: NonNegative | None = None
    uncertainty: Annotated[dict[str, AnyFigure], BeforeValidator(_by_indicator), Field(max_length=200)] = Field(
        default_factory=dict
    )
    rule: Literal["simple", "guarded"] | None = None
    guard_band: Annotated[Number, Field(ge=0, le=10)] | None = None

    @classmethod
    def load(cls, stand: StandLike, typed: UserData, folder: Path = Path()) -> Self:
        """A stand file or mapping, with the typed options laid over it. Paths that are typed start from `folder`."""
        given = {key: value for key, value in typed.data.items() if value is not None}
        flags = validate(cls, given, typed).found_in(folder)
        if stand is None or isinstance(stand, Mapping):
            source = UserData(dict(stand or {}), "the stand")
        else:
            source, folder = read_yaml(Path(stand)), Path(stand).parent
        data = dict(source.data)
        channels = data.pop("channels", None) or {}
        if isinstance(channels, Mapping):
            lines = {at[1:] if at[0] == "channels" else at: line for at, line in source.lines.items() if at}
            source, data = UserData(data, source.name, lines), data | dict(channels)
        saved = validate(cls, data if isinstance(channels, Mapping) else source.data, source).found_in(folder)
        changes = {key: getattr(flags, key) for key in flags.model_fields_set}
        if flags.uncertainty and "default" not in flags.uncertainty:
            # A figure for everything replaces all that the stand says; one for an indicator replaces only that.
            changes["uncertainty"] = saved.uncertainty | flags.uncertainty
        return saved.model_copy(update=dict.fromkeys(saved.displaced_by(flags)) | changes)

    def found_in(self, folder: Path) -> Self:
        """The same, with its paths starting from this folder."""
        return self

    def displaced_by(self, flags: Self) -> set[str]:
        """The keys of a stand file that these flags replace, besides their own."""
        return set()

    def files(self) -> list[tuple[str, str]]:
        """The role and path of each further file that these options name."""
        return []
