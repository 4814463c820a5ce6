"""The loops of a record as evidence. The worst loop gives each figure."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError, located
from gearnorm.base.messages import listed, say
from gearnorm.base.option_names import Option
from gearnorm.base.units import Figure, tidy
from gearnorm.measure.evidence import Doubt, Estimate, Evidence
from gearnorm.measure.hysteresis.closing import named_loops
from gearnorm.measure.hysteresis.faults import TOO_SMALL, AngleChannel, Loops, faults_of_angle
from gearnorm.measure.hysteresis.loops import Loop
from gearnorm.measure.hysteresis.notes import following_notes, lost_motion_notes, stiffness_notes, zero_notes
from gearnorm.measure.hysteresis.options import MEASURANDS, LoopOptions
from gearnorm.measure.hysteresis.ranges import LOST_MOTION, in_newton_metres, torques_of
from gearnorm.measure.hysteresis.readings import LoopReadings, read_loop_columns
from gearnorm.measure.hysteresis.stand_terms import figure_of
from gearnorm.measure.hysteresis.stiffness import chord_stiffness, stiffness
from gearnorm.measure.hysteresis.table_and_chart import chart_of_loops, table_of_loops
from gearnorm.measure.hysteresis.twist import less_fixture
from gearnorm.measure.hysteresis.widths import lost_motion, width
from gearnorm.measure.kind import Request
from gearnorm.measure.measurand import LEAST_REAL_ANGLE, Measurand
from gearnorm.reading.recording import Recording

# In a plan, or beside a full loop, one under this share of the rated torque is a test of backlash.
SMALL_SHARE = 0.1
# A fixture with more than this share of the twist leaves the drive's own too unsure.
MOST_FIXTURE_SHARE = 0.5

SMALL_LOOPS = "These loops stay under a tenth of the rated torque, and do not count for these figures: {names!s}."
NO_TORQUES = say("it needs the torques that define it; give them in its limit, as between: [48 Nm, 100 %]")
NOT_RISING = "its limit has it from {low} to {high} N·m; check 'between' and the rated torque"
UP_TO_THE_PEAK = say("the slope of the loop's mid-line from half its peak torque to the peak, both sides averaged")


@dataclass(frozen=True, eq=False)
class LoopEvidence(Evidence):
    """Lost motion is taken between ± `lost_motion_nm`. `resolution` is the step of the angle column, in radians.

    The loops that are `small` were run for another purpose, and show none of these figures. `against_input` are the
    others with the movement of an input that was not quite locked, added and taken off.
    """

    loops: Mapping[str, Loop] = field(default_factory=dict)
    lost_motion_nm: float | None = None
    resolution: float = 0
    rated_torque_nm: float | None = None
    small: Collection[str] = ()
    against_input: Sequence[Loops] = ()
    channel: AngleChannel = field(default_factory=AngleChannel)

    def estimate(self, measurand: Measurand) -> Estimate | None:
        """A measurand that is defined between two torques is taken there. A stiffness is then a chord's."""
        torques = torques_of(measurand)
        if torques is None:
            return Estimate(reason=NO_TORQUES) if measurand.id == "k3" else super().estimate(measurand)
        range_nm = in_newton_metres(torques, self.rated_torque_nm or measurand.parameters.get("rated_torque_nm"))
        if range_nm is None:
            return Estimate(reason=say("it needs the rated torque"))
        low_nm, high_nm = range_nm
        if low_nm >= high_nm:
            return Estimate(reason=say(NOT_RISING, low=low_nm, high=high_nm))
        judged = {name: loop for name, loop in self.loops.items() if name not in self.small}
        if measurand.dimension == "stiffness":
            return figure_of(partial(chord_stiffness, low_nm, high_nm, self.resolution), judged, self.against_input)
        return figure_of(partial(_lost_motion_at, high_nm, self.channel), judged, self.against_input)


def _lost_motion_at(torque_nm: float, channel: AngleChannel, loops: Loops) -> Estimate:
    if not loops:
        return Estimate(reason=TOO_SMALL)
    return lost_motion(channel, {name: replace(loop, lost_motion_nm=torque_nm) for name, loop in loops.items()})


def _lost_motion_torque(request: Request, rated_nm: float | None) -> float | None:
    """The test's share of the rated torque, unless every limit states its own torque. Then it is the first one's."""
    stated = [torques_of(measurand) for measurand in request.wanted if measurand.id == "lost_motion"]
    if stated and all(stated) and stated[0] and (range_nm := in_newton_metres(stated[0], rated_nm)):
        return range_nm[1]
    return tidy(rated_nm * request.options.lost_motion_percent / 100) if rated_nm else None


def evidence_of(recording: Recording, request: Request) -> LoopEvidence:
    options: LoopOptions = request.options
    rated_nm = options.rated_torque_nm or (request.drive.rated_torque_nm if request.drive else None)
    lost_motion_nm = _lost_motion_torque(request, rated_nm)
    readings = read_loop_columns(recording, options, request.ratio(options.ratio))
    full_nm = rated_nm or _rated_by_standard(request)

    def loops_of(angle: Array) -> dict[str, Loop]:
        found = named_loops(replace(readings, angle=angle), options.loops, lost_motion_nm)
        zero_is_stated = options.torque_zero_nm is not None
        return {name: replace(loop, rated_nm=full_nm, zero_is_stated=zero_is_stated) for name, loop in found.items()}

    loops = loops_of(readings.angle)
    doubts = [*(Doubt(math.inf, why) for why in readings.faults), *_doubts_of_unit(readings, loops)]
    departures = [] if options.loops is None else [say("only some of the loops were judged")]
    if options.fixture_stiffness:
        fixture = _fixture_stiffness(options.fixture_stiffness)
        doubts += _doubts_of_fixture(loops, fixture)
        readings = replace(readings, angle=less_fixture(readings.torque, readings.angle, fixture))
        loops = loops_of(readings.angle)
        departures.append(
            say("the fixture's stiffness of {figure!s} was taken out", figure=str(options.fixture_stiffness))
        )
    expects_full_loop = request.drive or any(loop.reaches_rated for loop in loops.values())
    small_under_nm = SMALL_SHARE * full_nm if full_nm and expects_full_loop else 0
    small = [name for name, loop in loops.items() if loop.peak_torque_nm < small_under_nm]
    judged = {name: loop for name, loop in loops.items() if name not in small}
    against_input: list[Loops] = []
    for twist in _twists_against_input(readings, request):
        try:
            against_input.append({name: loop for name, loop in loops_of(twist).items() if name not in small})
        except InputError:
            against_input.append({})
    channel = AngleChannel(readings.resolution, readings.established_noise, request.unit, request.radians_per_unit)
    notes = [
        *stiffness_notes(judged, full_nm),
        *lost_motion_notes(judged, lost_motion_nm, rated_nm),
        *following_notes(judged),
        *([say(SMALL_LOOPS, names=listed(small, most=10))] if small else []),
        *zero_notes(judged, options.torque_zero_nm),
        *(say("Warning: {reason}.", reason=doubt.reason) for doubt in doubts),
    ]
    return LoopEvidence(
        _estimates(judged, against_input, channel, lost_motion_nm, request),
        notes=notes,
        doubts=doubts,
        departures=departures,
        facts=[("Loops found", str(len(loops)))],
        grids=[table_of_loops(loops, request)],
        charts=[chart_of_loops(loops, request)],
        loops=loops,
        lost_motion_nm=lost_motion_nm,
        resolution=readings.resolution,
        rated_torque_nm=rated_nm,
        small=small,
        against_input=against_input,
        channel=channel,
    )


def _fixture_stiffness(stated: Figure) -> float:
    with located(Option("fixture_stiffness")):
        if not stated.to("stiffness"):
            raise InputError("a fixture's stiffness is over 0. Leave it out for a rigid one.")
        return stated.to("stiffness")


def _doubts_of_fixture(as_recorded: Loops, fixture: float) -> Iterator[Doubt]:
    """A dead or clipped angle no longer looks so once the fixture is taken out, so it is looked for before."""
    yield from faults_of_angle(as_recorded)
    measured = max((loop.stiffness or 0 for loop in as_recorded.values() if loop.follows), default=0)
    if measured >= fixture:
        raise InputError(
            "the loop is stiffer than the fixture that it was measured on. Check {fixture} and its unit.",
            fixture=Option("fixture_stiffness"),
        )
    if measured > MOST_FIXTURE_SHARE * fixture:
        reason = say(
            "over half of the twist is the fixture's; check {fixture} and its unit, or measure nearer to the drive",
            fixture=Option("fixture_stiffness"),
        )
        yield Doubt(math.inf, reason)


def _twists_against_input(readings: LoopReadings, request: Request) -> list[Array]:
    """The twist between the shafts, for each way in which the input may count. An unknown ratio may be as low as 1."""
    if readings.input_angle is None:
        return []
    ratio = request.ratio(request.options.ratio) or 1
    return [readings.angle + way * readings.input_angle / ratio for way in (1, -1)]


def _rated_by_standard(request: Request) -> float | None:
    """The rated torque that a standard's table gives the drive."""
    return next(filter(None, (measurand.parameters.get("rated_torque_nm") for measurand in request.wanted)), None)


def _estimates(
    loops: Loops, against_input: Sequence[Loops], channel: AngleChannel, lost_motion_nm: float | None, request: Request
) -> dict[str | Fraction, Estimate]:
    if not loops:
        return {measurand.id: Estimate(reason=TOO_SMALL) for measurand in MEASURANDS}
    if lost_motion_nm is None:
        of_lost_motion = Estimate(reason=say("it needs the rated torque") if request.drive else None)
    else:
        of_lost_motion = figure_of(partial(lost_motion, channel), loops, against_input)
        definition = say(LOST_MOTION, torque=say("{value:g} N·m", value=lost_motion_nm))
        of_lost_motion = replace(of_lost_motion, definition=definition)
    of_stiffness = figure_of(partial(stiffness, channel), loops, against_input)
    if not any(loop.rated_nm for loop in loops.values()):
        of_stiffness = replace(of_stiffness, definition=UP_TO_THE_PEAK)
    return {
        "width": figure_of(partial(width, channel), loops, against_input),
        "lost_motion": of_lost_motion,
        "stiffness": of_stiffness,
    }


def _doubts_of_unit(readings: LoopReadings, loops: Mapping[str, Loop]) -> Iterator[Doubt]:
    twist = max(float(np.ptp(loop.angle)) for loop in loops.values())
    if readings.unit_is_typed and 0 < twist < LEAST_REAL_ANGLE:
        reason = say(
            "the loop spans under 0.5 arcsec, too little to be true; check the unit given to {angle}, or write it in "
            "the file's header",
            angle=Option("angle"),
        )
        yield Doubt(math.inf, reason)
