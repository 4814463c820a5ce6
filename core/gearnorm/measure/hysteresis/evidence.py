"""The loops of a record as evidence, with its notes, table and chart. The worst loop gives each figure."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from gearnorm.base.arrays import for_drawing
from gearnorm.base.document import Chart, Entry, Grid, Series
from gearnorm.base.messages import listed, say
from gearnorm.base.option_names import Option
from gearnorm.base.units import STIFFNESSES, said_unit, tidy
from gearnorm.measure.evidence import Doubt, Estimate, Evidence
from gearnorm.measure.hysteresis.closing import named_loops
from gearnorm.measure.hysteresis.estimates import TOO_SMALL, softest, softest_chord, widest
from gearnorm.measure.hysteresis.loops import Loop
from gearnorm.measure.hysteresis.options import MEASURANDS, LoopOptions
from gearnorm.measure.hysteresis.readings import read_loop_columns
from gearnorm.measure.kind import Request
from gearnorm.measure.measurand import Measurand
from gearnorm.reading.recording import Recording

# In a plan, a loop under this share of the rated torque is a test of backlash.
SMALL_SHARE = 0.1
# In a plan, loops that stay under this share of the rated torque can pass neither width nor stiffness.
FULL_SHARE = 0.9
# The chart shows the widest so many loops, each thinned to about this many points.
DRAWN_LOOPS = 10
DRAWN_POINTS = 1000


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
        return softest_chord(judged, low_share * rated_nm, high_share * rated_nm, self.resolution)


def figures(loop: Loop, scale: float, stiffness: float | None = None) -> dict[str, float | None]:
    """A loop's figures, where `scale` is the radians in their unit, and `stiffness` the N·m/rad in one of its own."""
    return {
        "width": tidy(loop.width / scale),
        "lost_motion": None if loop.lost_motion is None else tidy(loop.lost_motion / scale),
        "stiffness": None if loop.stiffness is None else tidy(loop.stiffness / (stiffness or 1 / scale)),
    }


def evidence_of(recording: Recording, request: Request) -> LoopEvidence:
    options: LoopOptions = request.options
    rated_nm = options.rated_torque_nm or (request.drive.rated_torque_nm if request.drive else None)
    lost_motion_nm = tidy(rated_nm * options.lost_motion_percent / 100) if rated_nm else None
    readings = read_loop_columns(recording, options)
    loops = named_loops(readings, options.loops, lost_motion_nm)

    required_nm = _required_torque_nm(request, rated_nm)
    small = [name for name, loop in loops.items() if loop.peak_torque_nm < SMALL_SHARE * required_nm]
    judged = {name: loop for name, loop in loops.items() if name not in small}
    estimates = _estimates(judged, readings.resolution, lost_motion_nm, request)
    notes = list(_notes(judged, lost_motion_nm, options.lost_motion_percent))

    peak_nm = max(loop.peak_torque_nm for loop in loops.values())
    if judged and peak_nm < FULL_SHARE * required_nm:
        # A smaller loop is narrower, and its slope is that of another range of torque.
        reason = say("it needs a loop to the rated torque, ±{torque} N·m", torque=required_nm)
        estimates["width"] = _with_first_doubt(estimates["width"], Doubt(math.inf, reason, less=0))
        estimates["stiffness"] = _with_first_doubt(estimates["stiffness"], Doubt(math.inf, reason, less=math.inf))
        percent = 100 * peak_nm / required_nm
        notes.append(
            say("The loops reach ±{torque} N·m, only {share:.0f} % of rated torque.", torque=peak_nm, share=percent)
        )

    return LoopEvidence(
        estimates,
        notes=notes,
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


def _required_torque_nm(request: Request, rated_nm: float | None) -> float:
    """The torque that the loops should reach: in a plan the rated one, and 0 in a test without a drive."""
    if not request.drive:
        return 0
    from_standard = (measurand.parameters.get("rated_torque_nm") for measurand in request.wanted)
    return rated_nm or next((torque for torque in from_standard if torque), 0)


def _estimates(
    loops: Mapping[str, Loop], resolution: float, lost_motion_nm: float | None, request: Request
) -> dict[str | Fraction, Estimate]:
    if not loops:
        return {measurand.id: Estimate(reason=TOO_SMALL) for measurand in MEASURANDS}
    if lost_motion_nm is None:
        lost_motion = Estimate(reason=say("it needs the rated torque") if request.drive else None)
    else:
        lost_motion = widest("lost_motion", loops, resolution, request)
    return {
        "width": widest("width", loops, resolution, request),
        "lost_motion": lost_motion,
        "stiffness": softest(loops, resolution, request),
    }


def _with_first_doubt(estimate: Estimate, doubt: Doubt) -> Estimate:
    return replace(estimate, doubts=[doubt, *estimate.doubts])


def _notes(loops: Mapping[str, Loop], lost_motion_nm: float | None, percent: float) -> Iterator[str]:
    yield say("Stiffness is the slope of the mid-line from half the peak torque to the peak, both sides averaged.")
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
