"""Any other drive, known only by its ratio, its teeth and its size."""

import re
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, ClassVar

from pydantic import PlainSerializer, PlainValidator

from gearnorm import Count, Line, Positive, Transmission, hookimpl, input_lines, mesh_lines, output_lines

if TYPE_CHECKING:
    from gearnorm.predict import ErrorModel

GEARNORM_API = 1


def _ratio(value: object) -> Fraction:
    match = re.fullmatch(r"([-+]?\d{1,9}(?:\.\d{1,18})?)(?:[/:](\d{1,9}))?", str(value).replace(" ", ""))
    if not match or not Fraction(match[1]) or not int(match[2] or 1):
        raise ValueError("give input turns per output turn, not zero, such as 50, -3.6 or 33/17")
    return Fraction(match[1]) / int(match[2] or 1)


Ratio = Annotated[Fraction, PlainValidator(_ratio, json_schema_input_type=float | str), PlainSerializer(str)]


class Generic(Transmission):
    """Any drive, by its ratio, the teeth of its output member and its design size.

    Only drives whose bodies or pins enter contact in turn have an allowance at teeth × ratio:
    say ``rolling_bodies: true`` for those.
    """

    type_name = "generic"
    other_names: ClassVar = dict.fromkeys(("hypoid", "face", "crossed_helical"), "ratio, teeth and design_size_mm")
    examples = (
        {"ratio": "-33/7", "teeth": 66, "design_size_mm": 120},
        {"ratio": 9, "teeth": 8, "design_size_mm": 80, "rolling_bodies": True},
    )

    ratio: Ratio
    teeth: Count
    design_size_mm: Positive
    rolling_bodies: bool = False

    def exact_ratio(self) -> Fraction:
        return self.ratio

    def design_diameter_mm(self) -> float:
        return self.design_size_mm

    def lines(self) -> Iterator[Line]:
        yield from output_lines("output member")
        yield from mesh_lines(self.teeth, "teeth", up_to=4)
        yield from input_lines(self.ratio, "input member")
        if self.rolling_bodies:
            yield Line(self.teeth * abs(self.ratio), "rolling bodies", "entering contact, clearances", "Azu")


@hookimpl
def gearnorm_transmissions() -> list[type[Transmission]]:
    return [Generic]


@hookimpl
def gearnorm_translations() -> list[Path]:
    return [Path(__file__).with_name("ru.yaml")]


@hookimpl
def gearnorm_error_models() -> "list[ErrorModel[Any]]":
    from gearnorm_spur.errors import PlainPair

    return [PlainPair(Generic.type_name, lambda stage: (stage.teeth, stage.design_size_mm / abs(stage.ratio)))]
