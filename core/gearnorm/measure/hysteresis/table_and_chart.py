"""Each loop's figures as a table, and the loops as a chart."""

from collections.abc import Mapping

from gearnorm.base.arrays import for_drawing
from gearnorm.base.document import Chart, Entry, Grid, Series
from gearnorm.base.messages import say
from gearnorm.base.units import STIFFNESSES, said_unit, tidy
from gearnorm.measure.hysteresis.loops import Loop
from gearnorm.measure.hysteresis.options import MEASURANDS
from gearnorm.measure.kind import Request

# The chart shows the widest so many loops, each thinned to about this many points.
DRAWN_LOOPS = 10
DRAWN_POINTS = 1000


def figures(loop: Loop, scale: float, stiffness_scale: float | None = None) -> dict[str, float | None]:
    """A loop's figures, where `scale` is the radians in their unit, and `stiffness_scale` that of its stiffness."""
    return {
        "width": tidy(loop.width / scale),
        "lost_motion": None if loop.lost_motion is None else tidy(loop.lost_motion / scale),
        "stiffness": None if loop.stiffness is None else tidy(loop.stiffness / (stiffness_scale or 1 / scale)),
    }


def table_of_loops(loops: Mapping[str, Loop], request: Request) -> Grid:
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


def chart_of_loops(loops: Mapping[str, Loop], request: Request) -> Chart:
    drawn = sorted(loops, key=lambda name: -loops[name].width)[:DRAWN_LOOPS]
    series = []
    for name, loop in loops.items():
        if name in drawn:
            stride = max(1, loop.torque.size // DRAWN_POINTS)
            torque = for_drawing(loop.torque[::stride])
            angle = for_drawing(loop.angle[::stride] / request.radians_per_unit)
            series.append(Series(say("loop {name!s}", name=name), torque, angle))
    return Chart("Angle against torque", "Torque, N·m", say("Angle, {unit}", unit=request.unit), series)
