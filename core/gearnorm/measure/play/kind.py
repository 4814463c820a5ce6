"""The play test as a test kind. The analysis is imported only when there is something to analyse."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated

from pydantic import AliasChoices, Field

from gearnorm.base.flags import Flag
from gearnorm.drive.drive import Drive
from gearnorm.measure.evidence import Evidence
from gearnorm.measure.kind import Request, TestKind
from gearnorm.measure.measurand import Measurand
from gearnorm.measure.options import Options

if TYPE_CHECKING:
    from gearnorm.reading.recording import Recording


class PlayOptions(Options):
    """`angle` is the output's. `target` is what was commanded, or the input's angle, in any unit."""

    angle: Annotated[str | None, Flag("The output angle's column and unit, as in 2:arcmin.", "CHANNEL")] = Field(
        None, validation_alias=AliasChoices("angle", "output_angle")
    )
    target: Annotated[str | None, Flag("The commanded angle. Leave it out for a rocked shaft.", "COLUMN")] = Field(
        None, validation_alias=AliasChoices("target", "input_angle")
    )


class Play(TestKind):
    """A shaft that is rocked, or sent to the same target from both sides."""

    name = "play"
    title = "Play test"
    options = PlayOptions

    def measurands(self, drive: Drive | None) -> Iterable[Measurand]:
        return [Measurand("backlash", "Backlash")]

    def measure(self, recording: "Recording", request: Request) -> Evidence:
        from gearnorm.measure.play.evidence import evidence_of

        return evidence_of(recording, request)
