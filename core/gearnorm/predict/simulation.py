"""``simulate``: the error curve of one assembly, its play, and its behaviour under load."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from gearnorm.base.document import Document
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.notebook import InNotebook
from gearnorm.base.option_names import Option
from gearnorm.base.output import PathLike, page, write_text
from gearnorm.base.units import radians_per, tidy
from gearnorm.drive.conditions import Conditions
from gearnorm.drive.drive import Drive, DriveLike, load_drive
from gearnorm.drive.orders import plain_number
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.predict.assembly import Assembly
from gearnorm.predict.causes import lines_and_causes
from gearnorm.predict.chain import Chain, Complexes, curve_of
from gearnorm.predict.distributions import PartError
from gearnorm.predict.dynamics import DAMPING, Dynamics, Inertias, dynamics
from gearnorm.predict.extremes import Peaks
from gearnorm.predict.load import LoadedStage, elastic_entries, loaded_stages, rigid_meshes
from gearnorm.predict.load_page import load_record
from gearnorm.predict.model import Floats, fundamental
from gearnorm.predict.record_size import record_size
from gearnorm.predict.solved import SolvedDrive
from gearnorm.predict.stage_errors import StageSource, caveats, read_errors
from gearnorm.reading.recording import SIMULATED as SIMULATED_DATA

FIGURES = ("kinematic_error", "kinematic_error_reverse", "backlash", "backlash_least", "lost_motion", "stiffness")


@dataclass(frozen=True, eq=False)
class Simulation(InNotebook):
    """One assembly. `lines` holds a complex amplitude in radians for each of `orders`.

    Angles are in radians, and `stiffness` in N·m a radian. A figure is None if the drive file does not give enough for
    it. `linear` has the lines of the stages that need no solver.
    """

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
    assembly: Assembly
    linear: tuple[Sequence[Fraction], Complexes]

    @property
    def input_paths(self) -> list[Path]:
        return self.drive.input_paths

    @property
    def assembles(self) -> bool:
        return self.assembly.interference is None

    @property
    def exit_code(self) -> int:
        return 0 if self.assembles else 1

    @cached_property
    def _flanks(self) -> Floats:
        if not self.assembles:
            raise InputError(f"there is no curve. {next(self.notes())}")
        flanks = np.tile(curve_of(*self.linear, self.turns, self.points_per_turn), (2, 1))
        for turning in self.assembly.stages:
            record = turning.record(self.turns, self.points_per_turn)
            # A linear stage's lagging flank is in the lines already.
            flanks += record - record[0] * turning.stage.linear
        return flanks

    @cached_property
    def curve(self) -> Curve:
        """The flank on which the output lags, against its nominal angle. ``check`` takes it as it is."""
        error = self._flanks[0]
        angle = 2 * np.pi * np.arange(error.size) / self.points_per_turn
        return Curve(angle, error, nominal=True, notes=(SIMULATED_DATA,))

    @cached_property
    def reverse_curve(self) -> Curve:
        """The other flank, at the same angles."""
        return replace(self.curve, error=self._flanks[1])

    def _peak_to_peak(self, flank: int) -> float:
        """Where one stage makes the whole curve, the denser grid over its period finds the corners better."""
        whole = self.assembly.shaping if len(self.assembly.shaping) == 1 and not self.linear[1].any() else []
        return max(float(np.ptp(error)) for error in (self._flanks[flank], *(one.period[flank] for one in whole)))

    @property
    def kinematic_error(self) -> float:
        """F of the curve."""
        return self._peak_to_peak(0)

    @property
    def kinematic_error_reverse(self) -> float:
        return self._peak_to_peak(1)

    @property
    def backlash(self) -> float | None:
        return self.assembly.figures["backlash"]

    @property
    def backlash_least(self) -> float | None:
        return self.assembly.figures["backlash_least"]

    @property
    def lost_motion(self) -> float | None:
        return self.assembly.figures["lost_motion"]

    @property
    def stiffness(self) -> float | None:
        return self.assembly.figures["stiffness"]

    @cached_property
    def forces(self) -> list[dict[str, Any]]:
        """For each stage that can be loaded, the force on each contact: under the load, or else the rated torque."""
        torque = self.assembles and (self.conditions.load_nm or self.assembly.solved.rated_nm)
        return [one.forces(torque) for one in self.assembly.stages if torque and not one.stage.mechanism.lacks]

    @cached_property
    def scale(self) -> float:
        return radians_per(self.unit, self.drive.design_size_mm)

    def figures(self) -> dict[str, float | None]:
        """In `unit`."""
        found = {name: getattr(self, name) if self.assembles else None for name in FIGURES}
        scales = dict.fromkeys(FIGURES, self.scale) | {"stiffness": 1 / self.scale}
        return {name: value and tidy(value / scales[name]) * (value > 1e-14) for name, value in found.items()}

    def save_curve(self, path: PathLike) -> None:
        """Write the curve as a CSV file that ``check`` reads with no flags."""
        rows = zip(np.degrees(self.curve.angle).tolist(), (self.curve.error / self.scale).tolist(), strict=True)
        head = f"# SIMULATED, not measured: made by gearnorm simulate\noutput_angle [deg],error [{self.unit}]\n"
        write_text(path, head + "".join(f"{angle:.12g},{error:.8g}\n" for angle, error in rows), self.input_paths)

    def notes(self) -> Iterator[str]:
        if jam := self.assembly.interference:
            yield say(
                "Stage {stage} jams at an output angle of {angle_deg:.2f}°, at this contact: {contact}. "
                "It needs {clearance_um} µm more clearance.",
                **vars(jam),
            )
        yield from caveats(self.drive, "errors", [entry for entry, _ in self.errors], bool(self.loaded))
        yield from rigid_meshes(self.loaded)
        for entry in (entry for entry, _ in self.errors if entry.source.parts > 1 and not entry.number):
            yield say(
                "One figure of {key!s} holds for all those parts alike. A list gives each its own.",
                key=entry.source.key,
            )
        if not jam:
            yield from self.assembly.solved.notes()
            yield from self._beyond_the_record()
        if self.dynamics:
            yield "The curve is that of slow motion: inertia is not in it."
            yield from self.dynamics.notes(self.conditions.load_nm)

    def _beyond_the_record(self) -> Iterator[str]:
        if (period := 1 / fundamental(self.orders)) > self.turns:
            orders, lines = self.linear
            bound = float(np.sum(Peaks(orders, np.abs(lines))(lines[None])))
            yield say(
                "The curve repeats only after {period} turns. Over them, F is at most {bound} {unit}.",
                period=float(period),
                bound=(bound + sum(float(np.ptp(one.period[0])) for one in self.assembly.shaping)) / self.scale,
                unit=self.unit,
            )

    def listed_lines(self) -> list[tuple[int | float, float, str]]:
        """Each line's order, its amplitude in `unit`, and its cause."""
        every = zip(self.orders, self.lines, self.causes, strict=True)
        return [(plain_number(order), tidy(abs(line) / self.scale), cause) for order, line, cause in every if line]

    def to_dict(self) -> dict[str, Any]:
        jam = self.assembly.interference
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
            "assembles": self.assembles,
            "interference": jam and dict(vars(jam)),
            **self.figures(),
            "errors": [entry.record() | error.model_dump() for entry, error in self.errors],
            "lines": [{"order": o, "amplitude": a, "unit": self.unit, "cause": c} for o, a, c in self.listed_lines()],
            "forces": self.forces,
            "under_load": load_record(self.loaded, self.scale),
            "dynamics": asdict(self.dynamics) if self.dynamics else None,
            "notes": list(self.notes()),
        }

    def document(self) -> Document:
        return page("simulation", self)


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
    unit: str | None = None,
) -> Simulation:
    """The two flanks, the backlash, the lost motion and the stiffness of the assembly that ``errors`` describe.

    `load_nm`, the output torque, adds the elastic deflection. `speed_rpm`, the input speed, adds the motion.
    The record is by default long and dense enough for ``check`` to assess every slot.
    """
    drive, conditions = load_drive(drive), Conditions(speed_rpm, load_nm)
    unit, inertias = drive.error_unit(unit), Inertias(input_inertia_kg_m2, output_inertia_kg_m2, damping)
    if output_inertia_kg_m2 and not speed_rpm:
        raise InputError("an inertia acts only in motion. Add {speed}.", speed=Option("speed_rpm"))
    if speed_rpm and not 1e-6 <= speed_rpm <= 1e7:
        raise InputError(f"a speed of {speed_rpm:g} rpm cannot be modelled. Give one from 1e-6 to 1e7.")
    given, loaded = read_errors(drive), loaded_stages(drive, load_nm)
    entries, elastic = [entry for entry, _ in given], elastic_entries(drive, loaded)
    values = np.array([value for entry, each in given for value in _values(entry, each)] + [1] * len(elastic), complex)
    assembly = Assembly.of(SolvedDrive.of(drive, entries, values, load_nm), values)
    errors = [
        (replace(e, number=n if each[1:] else None), error) for e, each in given for n, error in enumerate(each, 1)
    ]
    errors = [(entry, error) for entry, error in errors if error.value or not entry.number]
    chain = Chain(drive, [*entries, *elastic])
    linear = chain.orders, chain.lines(values)
    if assembly.interference:
        return Simulation(
            drive, errors, [], np.zeros(0, complex), [], 0, 0, conditions, [], None, unit, assembly, linear
        )
    loaded = loaded_stages(drive, load_nm, assembly.actual)
    orders, lines, causes = lines_and_causes(chain, assembly, values)
    record = record_size(drive, orders, np.abs(lines), turns, points_per_turn, chain.orders)
    motion = None
    if speed_rpm:
        efficiency = math.prod(stage.efficiency or 0 for stage in loaded) if loaded else None
        ratio, stiffness = abs(float(drive.ratio)), _stiffness(assembly, load_nm, loaded)
        motion = dynamics(orders, lines, record, speed_rpm, ratio, inertias, load_nm, stiffness, efficiency)
    return Simulation(drive, errors, orders, lines, causes, *record, conditions, loaded, motion, unit, assembly, linear)


def _values(entry: StageSource, errors: Sequence[PartError]) -> list[complex]:
    """For each of the parts."""
    values = [cmath.rect(error.value, math.radians(error.phase_deg or 0)) for error in errors]
    return values * (entry.source.parts // len(values))


def _stiffness(assembly: Assembly, load_nm: float | None, loaded: Sequence[LoadedStage]) -> float | None:
    """The slope of torque against wind-up at this load: contacts stiffen as they are pressed."""
    lighter = loaded_stages(assembly.solved.drive, load_nm and max(0.99 * load_nm, 1e-6), assembly.actual)
    give = sum(sum(a.wind_up.values()) - sum(b.wind_up.values()) for a, b in zip(loaded, lighter, strict=True))
    return (loaded[-1].torque_nm - lighter[-1].torque_nm) / give if give else None
