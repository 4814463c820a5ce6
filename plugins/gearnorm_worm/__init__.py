"""The worm pair."""

from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from pydantic import model_validator

from gearnorm import Count, Line, Positive, Transmission, hookimpl, input_lines, mesh_lines, output_lines

if TYPE_CHECKING:
    from gearnorm.predict import ErrorModel

GEARNORM_API = 1
# A worm's diameter is no key. For its ISO 286 grades it is taken as this many modules.
USUAL_QUOTIENT = 10


class Worm(Transmission):
    """A worm driving a wheel.

    The axes cross, so neither way of turning is "the same": the ratio is given as positive.
    """

    type_name = "worm"
    examples = ({"starts": 3, "wheel_teeth": 40, "module_mm": 3},)

    starts: Count
    wheel_teeth: Count
    module_mm: Positive

    @model_validator(mode="after")
    def _wheel_outnumbers_worm(self) -> Self:
        if self.wheel_teeth <= self.starts:
            raise ValueError("the wheel needs more teeth than the worm has starts. Are the two swapped?")
        return self

    def exact_ratio(self) -> Fraction:
        return Fraction(self.wheel_teeth, self.starts)

    def design_diameter_mm(self) -> float:
        return self.module_mm * self.wheel_teeth

    def lines(self) -> Iterator[Line]:
        yield from output_lines("wheel")
        yield from mesh_lines(self.wheel_teeth, "worm thread and wheel teeth", up_to=5)
        yield from input_lines(self.exact_ratio(), "worm")

    def speeds(self) -> dict[str, Fraction]:
        return {"worm": self.exact_ratio(), "wheel": Fraction(1)}


@hookimpl
def gearnorm_transmissions() -> list[type[Transmission]]:
    return [Worm]


@hookimpl
def gearnorm_translations() -> list[Path]:
    return [Path(__file__).with_name("ru.yaml")]


@hookimpl
def gearnorm_error_models() -> "list[ErrorModel[Any]]":
    from gearnorm_spur.errors import PlainPair

    return [PlainPair(Worm.type_name, lambda stage: (stage.wheel_teeth, USUAL_QUOTIENT * stage.module_mm))]
