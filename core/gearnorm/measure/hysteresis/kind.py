"""The hysteresis test as a test kind. The analysis is imported only when there is something to analyse."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from gearnorm.base.typed_limits import Between
from gearnorm.drive.drive import Drive
from gearnorm.measure.evidence import Evidence
from gearnorm.measure.hysteresis.needs import needs_of_loop
from gearnorm.measure.hysteresis.options import CHORDS, MEASURANDS, LoopOptions
from gearnorm.measure.hysteresis.ranges import defined_between
from gearnorm.measure.hysteresis.roles import CHANNELS
from gearnorm.measure.kind import Request, TestKind
from gearnorm.measure.measurand import Measurand

if TYPE_CHECKING:
    from gearnorm.reading.columns import Column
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

    def defined_between(self, measurand: Measurand, torques: Between) -> Measurand:
        return defined_between(measurand, torques)

    def columns_to_read(self, recording: "Recording", options: LoopOptions) -> Mapping[str, "Column"]:
        from gearnorm.measure.hysteresis.readings import loop_columns

        return loop_columns(recording, options)

    def measure(self, recording: "Recording", request: Request) -> Evidence:
        from gearnorm.measure.hysteresis.evidence import evidence_of

        return evidence_of(recording, request)
