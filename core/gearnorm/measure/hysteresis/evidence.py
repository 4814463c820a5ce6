"""The loops of a record as evidence, with its notes, table and chart. The worst loop gives each figure."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial

import numpy as np

from gearnorm.base.arrays import for_drawing
from gearnorm.base.document import Chart, Entry, Grid, Series
from gearnorm.base.messages import listed, say
from gearnorm.base.option_names import Option
from gearnorm.base.units import STIFFNESSES, said_unit, tidy
from gearnorm.measure.evidence import Doubt, Estimate, Evidence
from gearnorm.measure.hysteresis.closing import named_loops
from gearnorm.measure.hysteresis.estimates import (
    TOO_SMALL,
    AngleChannel,
    chord_stiffness,
    lost_motion,
    stiffness,
    width,
    with_stand_terms,
)
from gearnorm.measure.hysteresis.loops import Loop
from gearnorm.measure.hysteresis.options import MEASURANDS, LoopOptions
from gearnorm.measure.hysteresis.readings import LoopReadings, read_loop_columns
from gearnorm.measure.kind import Request
from gearnorm.measure.measurand import Measurand
from gearnorm.reading.recording import Recording

# In a plan, or beside a full loop, one under this share of the rated torque is a test of backlash.
SMALL_SHARE = 0.1
# Radians, 0.5″. No drive twists so little in a loop, so a unit that makes it do so was mistyped.
MIN_TWIST = math.radians(0.5 / 3600)
# The chart shows the widest so many loops, each thinned to about this many points.
DRAWN_LOOPS = 10
DRAWN_POINTS = 1000

SMALL_LOOPS = "These loops stay under a tenth of the rated torque, and do not count for these figures: {names!s}."


@dataclass(frozen=True, eq=False)
class LoopEvidence(Evidence):
    """Lost motion is taken between ± `lost_motion_nm`. `resolution` is the step of the angle column, in radians.

    The loops that are `small` were run for another purpose, and show none of these figures.
    """

    loops: Mapping[str, Loop] = field(default_factory=dict)
    lost_motion_nm: float | None = None
    resolution: float = 0
    rated_torque_nm: float | None = None
    small: Collection[str] = ()

    def estimate(self, measurand: Measurand) -> Estimate | None:
        """A measurand with the parameter ``between``, two shares of the rated torque, is a chord's stiffness."""
        if "between" not in measurand.parameters:
            return super().estimate(measurand)
        rated_nm = self.rated_torque_nm or measurand.parameters.get("rated_torque_nm")
        if not rated_nm:
            return Estimate(reason=say("it needs the rated torque"))
        low_share, high_share = measurand.parameters["between"]
        judged = {name: loop for name, loop in self.loops.items() if name not in self.small}
        chord = partial(chord_stiffness, low_share * rated_nm, high_share * rated_nm, self.resolution)
        return with_stand_terms(chord, judged)


def figures(loop: Loop, scale: float, stiffness_scale: float | None = None) -> dict[str, float | None]:
    """A loop's figures, where `scale` is the radians in their unit, and `stiffness_scale` that of its stiffness."""
    return {
        "width": tidy(loop.width / scale),
        "lost_motion": None if loop.lost_motion is None else tidy(loop.lost_motion / scale),
        "stiffness": None if loop.stiffness is None else tidy(loop.stiffness / (stiffness_scale or 1 / scale)),
    }


def evidence_of(recording: Recording, request: Request) -> LoopEvidence:
    options: LoopOptions = request.options
    rated_nm = options.rated_torque_nm or (request.drive.rated_torque_nm if request.drive else None)
    lost_motion_nm = tidy(rated_nm * options.lost_motion_percent / 100) if rated_nm else None
    readings = read_loop_columns(recording, options)
    full_nm = rated_nm or _rated_by_standard(request)
    loops = {
        name: replace(loop, rated_nm=full_nm, zero_is_stated=options.torque_zero_nm is not None)
        for name, loop in named_loops(readings, options.loops, lost_motion_nm).items()
    }

    expects_full_loop = request.drive or any(loop.reaches_rated for loop in loops.values())
    small_under_nm = SMALL_SHARE * full_nm if full_nm and expects_full_loop else 0
    small = [name for name, loop in loops.items() if loop.peak_torque_nm < small_under_nm]
    judged = {name: loop for name, loop in loops.items() if name not in small}
    channel = AngleChannel(readings.resolution, readings.established_noise, request.unit, request.radians_per_unit)
    doubts = list(_doubts_of_unit(readings, loops))
    notes = [
        *_stiffness_notes(judged, full_nm),
        *_notes(judged, lost_motion_nm, options.lost_motion_percent),
        *([say(SMALL_LOOPS, names=listed(small, most=10))] if small else []),
        *_zero_notes(judged, options.torque_zero_nm),
        *(say("Warning: {reason}.", reason=doubt.reason) for doubt in doubts),
    ]
    return LoopEvidence(
        _estimates(judged, channel, lost_motion_nm, request),
        notes=notes,
        doubts=doubts,
        departures=[] if options.loops is None else [say("only some of the loops were judged")],
        facts=[("Loops found", str(len(loops)))],
        grids=[_grid(loops, request)],
        charts=[_chart(loops, request)],
        loops=loops,
        lost_motion_nm=lost_motion_nm,
        resolution=readings.resolution,
        rated_torque_nm=rated_nm,
        small=small,
    )


def _rated_by_standard(request: Request) -> float | None:
    """The rated torque that a standard's table gives the drive."""
    return next(filter(None, (measurand.parameters.get("rated_torque_nm") for measurand in request.wanted)), None)


def _estimates(
    loops: Mapping[str, Loop], channel: AngleChannel, lost_motion_nm: float | None, request: Request
) -> dict[str | Fraction, Estimate]:
    if not loops:
        return {measurand.id: Estimate(reason=TOO_SMALL) for measurand in MEASURANDS}
    if lost_motion_nm is None:
        of_lost_motion = Estimate(reason=say("it needs the rated torque") if request.drive else None)
    else:
        of_lost_motion = with_stand_terms(partial(lost_motion, channel), loops)
    return {
        "width": with_stand_terms(partial(width, channel), loops),
        "lost_motion": of_lost_motion,
        "stiffness": with_stand_terms(partial(stiffness, channel), loops),
    }


def _doubts_of_unit(readings: LoopReadings, loops: Mapping[str, Loop]) -> Iterator[Doubt]:
    twist = max(float(np.ptp(loop.angle)) for loop in loops.values())
    if readings.unit_is_typed and 0 < twist < MIN_TWIST:
        reason = say(
            "the loop spans under 0.5 arcsec, too little to be true; check the unit given to {angle}, or write it in "
            "the file's header",
            angle=Option("angle"),
        )
        yield Doubt(math.inf, reason)


def _stiffness_notes(loops: Mapping[str, Loop], rated_nm: float | None) -> Iterator[str]:
    short = [name for name, loop in loops.items() if not loop.reaches_rated]
    if rated_nm and len(short) < len(loops):
        yield say(
            "Stiffness is the slope of the mid-line from half the rated torque to ±{torque} N·m, both sides averaged.",
            torque=rated_nm,
        )
        if short:
            yield say(
                "These loops do not reach the rated torque, and do not count for stiffness: {names!s}.",
                names=listed(short, most=10),
            )
        return
    yield say("Stiffness is the slope of the mid-line from half the peak torque to the peak, both sides averaged.")
    if rated_nm and loops:
        peak_nm = max(loop.peak_torque_nm for loop in loops.values())
        percent = 100 * peak_nm / rated_nm
        yield say("The loops reach ±{torque} N·m, only {share:.0f} % of rated torque.", torque=peak_nm, share=percent)


def _zero_notes(loops: Mapping[str, Loop], stated_nm: float | None) -> Iterator[str]:
    if stated_nm is not None:
        yield say("The torque is counted from a reading of {torque} N·m, as stated.", torque=stated_nm)
    elif offset_nm := max((loop.own_zero_nm for loop in loops.values()), key=abs, default=0.0):
        yield say(
            "A loop is centred on {torque:.3g} N·m, as if the torque was not tared. The figures are for the zero as "
            "given, and a verdict must hold for both.",
            torque=offset_nm,
        )


def _notes(loops: Mapping[str, Loop], lost_motion_nm: float | None, percent: float) -> Iterator[str]:
    if lost_motion_nm is None:
        yield say(
            "Lost motion needs the rated torque: give {rated_torque}.", rated_torque=Option("rated_torque_nm", "NM")
        )
    else:
        yield say(
            "Lost motion is taken on the mid-line between ±{torque} N·m, {share:g} % of rated torque.",
            torque=lost_motion_nm,
            share=percent,
        )
    short = [name for name, loop in loops.items() if loop.lost_motion is None]
    if lost_motion_nm and short:
        yield say(
            "These loops do not reach that torque, and show no lost motion: {names!s}.", names=listed(short, most=10)
        )
    if loose := [name for name, loop in loops.items() if not loop.follows]:
        yield say("The angle does not follow the torque in these loops: {names!s}.", names=listed(loose, most=10))


def _grid(loops: Mapping[str, Loop], request: Request) -> Grid:
    """Each loop's figures. Stiffness is in the unit that its limit was given in, if it has one."""
    stiffness_unit = next((one.parameters["unit"] for one in request.wanted if "unit" in one.parameters), None)
    units = [request.unit, request.unit, said_unit(stiffness_unit or f"Nm/{request.unit}")]
    titles = [say("{title}, {unit}", title=one.title, unit=unit) for one, unit in zip(MEASURANDS, units, strict=True)]
    stiffness_scale = STIFFNESSES.get(stiffness_unit or "")
    rows: list[list[Entry]] = [
        [name, loop.peak_torque_nm, *figures(loop, request.radians_per_unit, stiffness_scale).values()]
        for name, loop in loops.items()
    ]
    return Grid("Loops", "Each loop", [["Loop", "Peak torque, N·m", *titles]], rows).without_empty_columns()


def _chart(loops: Mapping[str, Loop], request: Request) -> Chart:
    drawn = sorted(loops, key=lambda name: -loops[name].width)[:DRAWN_LOOPS]
    series = []
    for name, loop in loops.items():
        if name in drawn:
            stride = max(1, loop.torque.size // DRAWN_POINTS)
            torque = for_drawing(loop.torque[::stride])
            angle = for_drawing(loop.angle[::stride] / request.radians_per_unit)
            series.append(Series(say("loop {name!s}", name=name), torque, angle))
    return Chart("Angle against torque", "Torque, N·m", say("Angle, {unit}", unit=request.unit), series)
