"""The hysteresis test as a test kind. The analysis is imported only when there is something to analyse."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from gearnorm.drive.drive import Drive
from gearnorm.measure.evidence import Evidence
from gearnorm.measure.hysteresis.needs import needs_of_loop
from gearnorm.measure.hysteresis.options import CHORDS, MEASURANDS, LoopOptions
from gearnorm.measure.hysteresis.roles import CHANNELS
from gearnorm.measure.kind import Request, TestKind
from gearnorm.measure.measurand import Measurand

if TYPE_CHECKING:
    from gearnorm.reading.recording import Recording


class Hysteresis(TestKind):
    """Torque against angle, with one shaft locked."""

    name = "hysteresis"
    title = "Hysteresis test"
    channels = CHANNELS
    options = LoopOptions

    def measurands(self, drive: Drive | None) -> Iterable[Measurand]:
        return MEASURANDS + CHORDS

    def needs(self, measurand: Measurand, drive: Drive, limited: Sequence[Measurand]) -> Iterable[str]:
        return needs_of_loop(measurand, drive)

    def measure(self, recording: "Recording", request: Request) -> Evidence:
        from gearnorm.measure.hysteresis.evidence import evidence_of

        return evidence_of(recording, request)
