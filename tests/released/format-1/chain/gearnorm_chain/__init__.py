"""The transmission type "chain", for gearnorm."""

from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from gearnorm import Count, Line, Positive, Transmission, hookimpl, input_lines, mesh_lines, output_lines

GEARNORM_API = 1


class ChainStage(Transmission):
    """Two toothed members that turn the same way."""

    type_name = "chain"
    # Sound stages, on which the tests try the type.
    examples = ({"input_teeth": 20, "output_teeth": 70, "pitch_diameter_mm": 110},)

    # The keys of a stage in a drive file. One with a default may be left out.
    input_teeth: Count
    output_teeth: Count
    pitch_diameter_mm: Positive

    def exact_ratio(self) -> Fraction:
        """Input turns per output turn; negative if the shafts turn opposite ways."""
        return Fraction(self.output_teeth, self.input_teeth)

    def design_diameter_mm(self) -> float:
        """The diameter on which the output member is driven. It picks the size interval of the norm."""
        return self.pitch_diameter_mm

    def lines(self) -> Iterator[Line]:
        """The harmonics, in cycles per output turn. The three helpers give those that have an allowance."""
        yield from output_lines("driven wheel")
        yield from mesh_lines(self.output_teeth, "teeth")
        yield from input_lines(self.exact_ratio(), "driving wheel")
        yield Line(3 * abs(self.exact_ratio()), "driving wheel", "three-lobed form error")


@hookimpl
def gearnorm_transmissions() -> list[type[Transmission]]:
    return [ChainStage]


@hookimpl
def gearnorm_translations() -> list[Path]:
    return [Path(__file__).with_name("ru.yaml")]
