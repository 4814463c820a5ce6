"""A simulated assembly as a page: its facts, tables and charts."""

from collections.abc import Iterator

import numpy as np

from gearnorm.base.arrays import peak_rows
from gearnorm.base.document import Chart, Document, Entry, Grid, Series
from gearnorm.base.messages import Verbatim, figure, say
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.predict.load_page import dynamics_grid, load_grids
from gearnorm.predict.simulation import Simulation

DRAWN_POINTS = 4000
# The JSON has more.
LISTED_LINES, DRAWN_LINES = 20, 16
# So many cycles of the strongest line are drawn at most, so that its shape can be seen.
DRAWN_CYCLES = 40

_TITLES = {
    "kinematic_error": "Kinematic error F",
    "kinematic_error_reverse": "F on the other flank",
    "backlash": "Backlash",
    "backlash_least": "Least backlash",
    "lost_motion": "Lost motion",
    "stiffness": "Stiffness",
}


def document(simulation: Simulation) -> Document:
    drive, unit, scale = simulation.drive, simulation.unit, simulation.scale
    errors: list[list[Entry]] = [
        [entry.cause(drive), Verbatim(entry.source.key), entry.number, error.value, error.phase_deg]
        for entry, error in simulation.errors
    ]
    given = Grid("Errors", "Part errors", [["Cause", "Key", "Number", "Value", "Phase, degrees"]], errors, labels=2)
    facts: list[tuple[str, str]] = [("Drive", Verbatim(drive.name))]
    grids = [given.without_empty_columns()] if errors else []
    if not simulation.assembles:
        return Document("The drive does not assemble", facts, grids, list(simulation.notes()))
    for name, value in simulation.figures().items():
        if value is not None:
            text = "{value} Nm/{unit}" if name == "stiffness" else "{value} {unit}"
            facts.append((_TITLES[name], say(text, value=value, unit=unit)))
    facts += [("Load factor K", say("{k}", k=one["load_factor"])) for one in simulation.forces if one["load_factor"]]
    facts += [("Output turns", str(simulation.turns)), ("Points a turn", str(simulation.points_per_turn))]
    grids += [
        Grid(
            "Lines",
            "Lines",
            [["Order", say("Amplitude, {unit}", unit=unit), "Cause"]],
            sorted(_strongest(simulation, LISTED_LINES)),
        ),
        *load_grids(simulation.loaded, scale, unit),
        *([dynamics_grid(simulation.dynamics)] if simulation.dynamics else []),
    ]
    charts = [*_curve_charts(simulation), *_load_charts(simulation)]
    return Document(
        "Simulated assembly", facts, [grid for grid in grids if grid.rows], list(simulation.notes()), charts
    )


def _strongest(simulation: Simulation, count: int) -> list[tuple[int | float, float, str]]:
    return sorted(simulation.listed_lines(), key=lambda line: -line[1])[:count]


def _curve_charts(simulation: Simulation) -> Iterator[Chart]:
    strongest = _strongest(simulation, DRAWN_LINES)
    turns = min(4, DRAWN_CYCLES / strongest[0][0]) if strongest else 4

    def drawn(label: str, curve: Curve) -> Series:
        """The first turns, thinned so that the peaks stay."""
        rows = peak_rows(curve.error[: max(round(turns * simulation.points_per_turn), 8)], DRAWN_POINTS)
        return Series(label, np.degrees(curve.angle[rows]).tolist(), (curve.error[rows] / simulation.scale).tolist())

    series = [drawn("", simulation.curve)]
    if simulation.backlash is not None:
        series = [drawn("lagging flank", simulation.curve), drawn("leading flank", simulation.reverse_curve)]
    yield Chart("Simulated error curve", "Output angle, degrees", say("Error, {unit}", unit=simulation.unit), series)
    if strongest := sorted(strongest):
        bars = Series("", range(len(strongest)), [line[1] for line in strongest], "bars")
        amplitude, orders = say("Amplitude, {unit}", unit=simulation.unit), [figure(line[0]) for line in strongest]
        yield Chart("Strongest lines", "Order", amplitude, [bars], categories=orders)


def _load_charts(simulation: Simulation) -> Iterator[Chart]:
    if simulation.lost_motion is not None:
        torques, turns = simulation.assembly.skeleton()
        series = Series("", torques.tolist(), (turns / simulation.scale).tolist())
        yield Chart(
            "Skeleton of the hysteresis loop", "Torque, N·m", say("Twist, {unit}", unit=simulation.unit), [series]
        )
    for stage in (stage for stage in simulation.forces if len(stage["contacts"]) > 1):
        # Numbered contacts of one name make one series. Those of gears, which are few, each get a named bar.
        groups: dict[str, list[float]] = {}
        for one in stage["contacts"]:
            groups.setdefault(getattr(one["contact"], "arguments", {}).get("name", one["contact"]), []).append(
                one["force_n"]
            )
        title = say(
            "Force on each contact of stage {stage}, at {torque} N·m", stage=stage["stage"], torque=stage["torque_nm"]
        )
        if several := [Series(name, range(1, len(f) + 1), f, "bars") for name, f in groups.items() if len(f) > 1]:
            yield Chart(title, "Number", "Force, N", several)
        if single := {name: forces[0] for name, forces in groups.items() if len(forces) == 1}:
            bars = Series("", range(len(single)), list(single.values()), "bars")
            yield Chart(title, "Place of contact", "Force, N", [bars], categories=list(single))
