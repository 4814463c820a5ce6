"""The kinematic test as a test kind. The analysis is imported only when there is something to analyse."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from gearnorm.drive.drive import Drive
from gearnorm.measure.evidence import Evidence
from gearnorm.measure.kind import Request, TestKind
from gearnorm.measure.kinematic.measurands import MEASURANDS
from gearnorm.measure.kinematic.needs.advice import needs_of_curve
from gearnorm.measure.kinematic.needs.planning import planned_record
from gearnorm.measure.kinematic.records import KinematicRecord
from gearnorm.measure.kinematic.roles import CHANNELS
from gearnorm.measure.kinematic.stand import Stand
from gearnorm.measure.measurand import KINEMATIC, Measurand

if TYPE_CHECKING:
    from gearnorm.reading.columns import Column
    from gearnorm.reading.recording import Recording


class Kinematic(TestKind):
    """The error of the output while the input turns, as a curve, a spectrum or single figures."""

    name = KINEMATIC
    title = "Kinematic error test"
    channels = CHANNELS
    options = Stand
    record_model = KinematicRecord
    takes_values = True

    def measurands(self, drive: Drive | None) -> Iterable[Measurand]:
        return MEASURANDS

    def plan(self, measurands: Sequence[Measurand]) -> dict[str, int]:
        return planned_record(measurands)

    def needs(self, measurand: Measurand, drive: Drive, limited: Sequence[Measurand]) -> Iterable[str]:
        return needs_of_curve(measurand, drive, limited)

    def columns_to_read(self, recording: "Recording", options: Stand) -> Mapping[str, "Column"]:
        from gearnorm.measure.kinematic.acquire.inputs import columns_to_read

        return columns_to_read(recording, options)

    def evidence(self, data: Any, request: Request) -> Evidence:
        from gearnorm.measure.kinematic.curve import Curve, Spectrum
        from gearnorm.measure.kinematic.steps import evidence_of

        ready = data is None or isinstance(data, Curve | Spectrum)
        return evidence_of(data, request) if ready else super().evidence(data, request)

    def measure(self, recording: "Recording", request: Request) -> Evidence:
        from gearnorm.measure.kinematic.steps import evidence_of

        return evidence_of(recording, request)
