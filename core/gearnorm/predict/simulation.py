"""``simulate``: the error curve of one assembly, and its behaviour under load."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from gearnorm.base.arrays import peak_rows
from gearnorm.base.document import Chart, Document, Grid, Series
from gearnorm.base.errors import InputError
from gearnorm.base.messages import Verbatim, figure, say
from gearnorm.base.notebook import InNotebook
from gearnorm.base.output import PathLike, write_text
from gearnorm.base.units import angle_unit, radians_per, tidy
from gearnorm.conformity.loading import specify
from gearnorm.drive.conditions import Conditions
from gearnorm.drive.drive import Drive, DriveLike, load_drive
from gearnorm.drive.orders import plain_number
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.measure.kinematic.planning import turns_needed
from gearnorm.predict.chain import Chain, Complexes, curve_of, fundamental
from gearnorm.predict.distributions import PartError
from gearnorm.predict.dynamics import DAMPING, Dynamics, Inertias, dynamics
from gearnorm.predict.extremes import Peaks
from gearnorm.predict.load import LoadedStage, elastic_entries, loaded_stages, rigid_meshes
from gearnorm.predict.load_page import dynamics_grid, load_grids, load_record
from gearnorm.predict.model import Floats
from gearnorm.predict.stage_errors import StageSource, caveats, read_errors

MOST_ROWS = 4_000_000
# A record runs on to the curve's whole period, and is made denser for the sake of its peaks, only up to this.
USUAL_ROWS = 250_000
POINTS_STEP = 1000
DRAWN_POINTS = 4000


@dataclass(frozen=True, eq=False)
class Simulation(InNotebook):
    """One assembly. `lines` holds a complex amplitude in radians for each of `orders`."""

    kind: ClassVar[str] = "simulation"
    drive: Drive
    errors: Sequence[tuple[StageSource, PartError]]
    orders: Sequence[Fraction]
    lines: Complexes
    causes: Sequence[str]
    turns: int
    points_per_turn: int
    conditions: Conditions
    loaded: Sequence[LoadedStage]
    dynamics: Dynamics | None
    unit: str

    @property
    def input_paths(self) -> list[Path]:
        return self.drive.input_paths

    @cached_property
    def curve(self) -> Curve:
        """Against the nominal output angle, in radians. ``check`` takes it as it is."""
        error = curve_of(self.orders, self.lines, self.turns, self.points_per_turn)
        return Curve(2 * np.pi * np.arange(error.size) / self.points_per_turn, error, nominal=True)

    @property
    def kinematic_error(self) -> float:
        """F of the curve, in radians."""
        return float(np.ptp(self.curve.error))

    @cached_property
    def _scale(self) -> float:
        return radians_per(self.unit, self.drive.design_size_mm)

    def save_curve(self, path: PathLike) -> None:
        """Write the curve as a CSV file that ``check`` reads with no flags."""
        rows = zip(np.degrees(self.curve.angle).tolist(), (self.curve.error / self._scale).tolist(), strict=True)
        head = f"# SIMULATED, not measured: made by gearnorm simulate\noutput_angle [deg],error [{self.unit}]\n"
        write_text(path, head + "".join(f"{angle:.12g},{error:.8g}\n" for angle, error in rows), self.input_paths)

    def notes(self) -> Iterator[str]:
        yield from caveats(self.drive, "errors", [entry for entry, _ in self.errors], bool(self.loaded))
        yield from rigid_meshes(self.loaded)
        if (period := 1 / fundamental(self.orders)) > self.turns:
            bound = float(np.sum(Peaks(self.orders, np.abs(self.lines))(self.lines[None]))) / self._scale
            yield (
                say(
                    "The curve repeats only after {period} turns. Over them, F is at most {bound} {unit}.",
                    period=float(period),
                    bound=bound,
                    unit=self.unit,
                )
            )
        if self.dynamics:
            yield "The curve is that of slow motion: inertia is not in it."
            yield from self.dynamics.notes(self.conditions.load_nm)

    def _lines(self) -> Iterator[tuple[int | float, float, str]]:
        for order, line, cause in zip(self.orders, self.lines, self.causes, strict=True):
            if line:
                yield plain_number(order), tidy(abs(line) / self._scale), cause

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": 1,
            "simulated": True,
            "name": self.drive.name,
            "ratio": plain_number(self.drive.ratio),
            "unit": self.unit,
            "turns": self.turns,
            "points_per_turn": self.points_per_turn,
            "speed_rpm": self.conditions.speed_rpm,
            "load_nm": self.conditions.load_nm,
            "kinematic_error": tidy(self.kinematic_error / self._scale),
            "errors": [entry.record() | error.model_dump() for entry, error in self.errors],
            "lines": [{"order": o, "amplitude": a, "unit": self.unit, "cause": c} for o, a, c in self._lines()],
            "under_load": load_record(self.loaded, self._scale),
            "dynamics": asdict(self.dynamics) if self.dynamics else None,
            "notes": list(self.notes()),
        }

    def document(self) -> Document:
        amplitude = say("Amplitude, {unit}", unit=self.unit)
        errors = [[e.cause(self.drive), Verbatim(e.source.key), v.value, v.phase_deg] for e, v in self.errors]
        lines = list(self._lines())
        grids = [
            Grid("Errors", "Part errors", [["Cause", "Key", "Value", "Phase, degrees"]], errors, labels=2),
            Grid("Lines", "Lines", [["Order", amplitude, "Cause"]], lines),
            *load_grids(self.loaded, self._scale, self.unit),
            *([dynamics_grid(self.dynamics)] if self.dynamics else []),
        ]
        strong = sorted(sorted(lines, key=lambda line: -line[1])[:16])
        bars = Series("", range(len(strong)), [line[1] for line in strong], "bars")
        charts = [
            Chart(
                "Simulated error curve", "Output angle, degrees", say("Error, {unit}", unit=self.unit), [self._drawn()]
            ),
            Chart("Strongest lines", "Order", amplitude, [bars], categories=[figure(line[0]) for line in strong]),
        ]
        facts = [
            ("Kinematic error F", f"{figure(self.kinematic_error / self._scale)} {self.unit}"),
            ("Output turns", str(self.turns)),
            ("Points a turn", str(self.points_per_turn)),
        ]
        return Document(
            "Simulated assembly",
            [("Drive", Verbatim(self.drive.name)), *facts],
            [grid for grid in grids if grid.rows],
            list(self.notes()),
            charts[: 1 + bool(lines)],
        )

    def _drawn(self) -> Series:
        """The first turns, thinned so that the peaks stay."""
        error = self.curve.error[: 4 * self.points_per_turn]
        rows = peak_rows(error, DRAWN_POINTS)
        return Series("", np.degrees(self.curve.angle[rows]).tolist(), (error[rows] / self._scale).tolist())


def simulate(
    drive: DriveLike,
    *,
    load_nm: float | None = None,
    speed_rpm: float | None = None,
    input_inertia_kg_m2: float | None = None,
    output_inertia_kg_m2: float | None = None,
    damping: float = DAMPING,
    turns: int | None = None,
    points_per_turn: int | None = None,
    unit: str = "arcmin",
) -> Simulation:
    """The error curve of the assembly that the stages' ``errors`` describe.

    `load_nm`, the output torque, adds the elastic deflection. `speed_rpm`, the input speed, adds the motion.
    The record is by default long and dense enough for ``check`` to assess every slot.
    """
    drive, conditions, unit = load_drive(drive), Conditions(speed_rpm, load_nm), angle_unit(unit)
    inertias = Inertias(input_inertia_kg_m2, output_inertia_kg_m2, damping)
    if output_inertia_kg_m2 and not speed_rpm:
        raise InputError("an inertia acts only in motion. Add --speed.")
    if speed_rpm and not 1e-6 <= speed_rpm <= 1e7:
        raise InputError(f"a speed of {speed_rpm:g} rpm cannot be modelled. Give one from 1e-6 to 1e7.")
    errors, loaded = read_errors(drive), loaded_stages(drive, load_nm)
    elastic = elastic_entries(loaded)
    chain = Chain(drive, [*(entry for entry, _ in errors), *elastic])
    values = [cmath.rect(error.value, math.radians(error.phase_deg or 0)) for _, error in errors] + [1] * len(elastic)
    each = chain.lines(np.diag(values))
    lines = each.sum(axis=0)
    causes = [
        "; ".join(chain.entries[n].cause(drive) for n in np.argsort(-sizes)[:3] if sizes[n] > 0.05 * sizes.max())
        for sizes in np.abs(each).T
    ]
    record = _record_size(drive, chain.orders, np.abs(lines), turns, points_per_turn)
    motion = None
    if speed_rpm:
        efficiency = math.prod(stage.efficiency or 0 for stage in loaded) if loaded else None
        ratio, stiffness = abs(float(drive.ratio)), _stiffness(drive, load_nm, loaded)
        motion = dynamics(chain.orders, lines, record, speed_rpm, ratio, inertias, load_nm, stiffness, efficiency)
    return Simulation(drive, errors, chain.orders, lines, causes, *record, conditions, loaded, motion, unit)


def _stiffness(drive: Drive, load_nm: float | None, loaded: Sequence[LoadedStage]) -> float | None:
    """The slope of torque against wind-up at this load: contacts stiffen as they are pressed."""
    lighter = loaded_stages(drive, load_nm and max(0.99 * load_nm, 1e-6))
    give = sum(sum(a.wind_up.values()) - sum(b.wind_up.values()) for a, b in zip(loaded, lighter, strict=True))
    return (loaded[-1].torque_nm - lighter[-1].torque_nm) / give if give else None


def _record_size(
    drive: Drive, orders: Sequence[Fraction], amplitudes: Floats, turns: int | None, points: int | None
) -> tuple[int, int]:
    """The turns, and the points in each."""
    if (turns is not None and turns < 1) or (points is not None and points < 8):
        raise InputError("the record is too short. Give 1 turn or more, and 8 points a turn or more.")
    limited = {line.order for line in drive.lines if line.slots}
    if drive.limits:
        limited |= {one.measurand.line.order for one in specify(drive).requirements if one.measurand.line}
    every = sorted({*orders, *limited, *(line.order for line in drive.lines)})
    needed = turns or turns_needed([float(o) for o in every], [n for n, o in enumerate(every) if o in limited] or None)
    if points is None:
        # Between points a peak loses at most Σ a (kh)²/8: keep that to a thousandth.
        bend = amplitudes @ np.array(orders, float) ** 2 / (8e-3 * max(amplitudes.sum(), 1e-300))
        fine = min(max(2 * math.pi * math.sqrt(bend), 2.5 * float(every[-1])), USUAL_ROWS / needed)
        points = POINTS_STEP * math.ceil(max(fine, 2.5 * float(max([*orders, *limited], default=1))) / POINTS_STEP)
    period = math.lcm(*(order.denominator for order in orders))
    whole = period * -(-needed // period)
    turns = turns or (whole if whole * points <= USUAL_ROWS else needed)
    if turns * points > MOST_ROWS:
        raise InputError(
            f"{turns:,} turns of {points:,} points are over the limit of {MOST_ROWS:,} rows. "
            "Give fewer with --turns and --points."
        )
    return turns, points
