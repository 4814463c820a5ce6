"""The hysteresis test as a test kind. The analysis is imported only when there is something to analyse."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import AliasChoices, BeforeValidator, Field

from gearnorm.base.models import Number, Positive
from gearnorm.base.units import parse_numbers
from gearnorm.drive.drive import Drive
from gearnorm.measure.evidence import Evidence
from gearnorm.measure.kind import Request, TestKind
from gearnorm.measure.measurand import Measurand
from gearnorm.measure.options import Options

if TYPE_CHECKING:
    from gearnorm.reading.recording import Recording

MEASURANDS = (
    Measurand("width", "Width at zero torque"),
    Measurand("lost_motion", "Lost motion"),
    Measurand("stiffness", "Stiffness", "stiffness", least=True),
)
# Any measurand with the parameter ``between``, two shares of rated torque, is the mid-line's chord between them.
CHORDS = (
    Measurand("k1", "Stiffness K1", "stiffness", least=True, parameters={"between": (0, 0.5)}, listed=False),
    Measurand("k2", "Stiffness K2", "stiffness", least=True, parameters={"between": (0.5, 1)}, listed=False),
)


def _numbers(value: Any) -> Any:
    return parse_numbers(str(value)) if isinstance(value, str | int) else value


class LoopOptions(Options):
    """`group` is a column that numbers the loops, and `loops` chooses among them."""

    torque: str | None = None
    angle: str | None = Field(None, validation_alias=AliasChoices("angle", "output_angle"))
    group: str | None = None
    loops: Annotated[list[int], BeforeValidator(_numbers)] | None = None
    rated_torque_nm: Positive | None = None
    lost_motion_percent: Annotated[Number, Field(gt=0, le=100)] = 3


class Hysteresis(TestKind):
    """Torque against angle, with one shaft locked."""

    name = "hysteresis"
    title = "Hysteresis test"
    options = LoopOptions

    def measurands(self, drive: Drive | None) -> Iterable[Measurand]:
        return MEASURANDS + CHORDS

    def measure(self, recording: "Recording", request: Request) -> Evidence:
        from gearnorm.measure.hysteresis.evidence import evidence_of

        return evidence_of(recording, request)
