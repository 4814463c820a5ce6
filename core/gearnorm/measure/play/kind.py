"""The play test as a test kind. The analysis is imported only when there is something to analyse."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from gearnorm.base.messages import say
from gearnorm.drive.drive import Drive
from gearnorm.measure.evidence import Evidence
from gearnorm.measure.kind import Request, TestKind
from gearnorm.measure.measurand import Measurand
from gearnorm.measure.play.needs import NEEDS
from gearnorm.measure.play.options import PlayOptions
from gearnorm.measure.play.roles import CHANNELS

if TYPE_CHECKING:
    from gearnorm.reading.recording import Recording


class Play(TestKind):
    """A shaft that is rocked, or sent to the same target from both sides."""

    name = "play"
    title = "Play test"
    channels = CHANNELS
    options = PlayOptions

    def measurands(self, drive: Drive | None) -> Iterable[Measurand]:
        return [Measurand("backlash", "Backlash", definition=say("the free play of the output, with the input held"))]

    def needs(self, measurand: Measurand, drive: Drive, limited: Sequence[Measurand]) -> Iterable[str]:
        return NEEDS

    def measure(self, recording: "Recording", request: Request) -> Evidence:
        from gearnorm.measure.play.evidence import evidence_of

        return evidence_of(recording, request)
