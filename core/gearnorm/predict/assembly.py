"""One assembly in the contact solver: whether it turns, its two flanks, its play and the forces in it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from gearnorm.base.messages import say
from gearnorm.mechanics import Solver
from gearnorm.mechanics.play import TOUCHING_UM
from gearnorm.predict.chain import Complexes, batches
from gearnorm.predict.contact_model import strains
from gearnorm.predict.model import NEGLIGIBLE, Floats, LoadedMesh
from gearnorm.predict.sampling import load_factor
from gearnorm.predict.solved import LOST_MOTION_AT, SolvedDrive, SolvedStage, primes_from, shuffled

# A curve's extremes are corners, so a period gets many points for each cycle of its highest order, within these bounds.
POINTS_A_CYCLE, LEAST_POINTS, MOST_POINTS = 64, 8000, 64_000
# The angles that are solved at once; and those at which forces, lost motion and stiffness are sought.
CHUNK, SPARSE = 8192, 2003
MOST_LINES = 60
# A smaller line is rounding.
NOTHING_RAD = 1e-11


@dataclass(frozen=True)
class Interference:
    """Where an assembly jams. The angle is that of the drive's output; `clearance_um` more would let it turn."""

    stage: int
    angle_deg: float
    contact: str
    clearance_um: float


@dataclass(frozen=True, eq=False)
class Turning:
    """One stage, with one row of `errors`. Its angles and turns are those of the drive's output."""

    stage: SolvedStage
    errors: Complexes

    @cached_property
    def _cycles(self) -> int:
        return int(max(map(abs, self.stage.orders), default=0) * abs(self.stage.ratio) / self.stage.order)

    @cached_property
    def _angles(self) -> Floats:
        # A load rounds the corners off.
        points = max(
            min(POINTS_A_CYCLE * self._cycles, MOST_POINTS) // (4 if self.stage.torque_nm else 1), LEAST_POINTS
        )
        return self.stage.over_period(next(primes_from(points)))

    def _solvers(self, angles: Floats) -> Iterator[Solver]:
        return (self.stage.solver(angles[rows]) for rows in batches(angles.size, CHUNK))

    @cached_property
    def _sparse(self) -> Solver:
        return self.stage.solver(self._angles[:SPARSE])

    @cached_property
    def _needed(self) -> tuple[float, float]:
        """The clearance that it lacks, and the angle at which it does."""
        found = [solver.least_clearance(self.errors) for solver in self._solvers(self._angles)]
        return max((float(more[0]), float(self._angles[CHUNK * n + at[0]])) for n, (more, at) in enumerate(found))

    @property
    def added_um(self) -> float:
        return self._needed[0]

    @cached_property
    def interference(self) -> Interference | None:
        if not self.stage.stated or self.added_um <= TOUCHING_UM:
            return None
        more, angle = self._needed
        name, number = self.stage.solver(np.array([angle])).tightest(self.errors, more, 0)
        return Interference(self.stage.index + 1, float(np.degrees(angle)), _numbered(name, number), more)

    def flanks(self, angles: Floats, torque_nm: float) -> Floats:
        """The flank that lags and the one that leads, each under this torque against it."""
        found = []
        for solver in self._solvers(angles):
            # Between the angles that were tried, it may need a trace more.
            added = solver.least_clearance(self.errors, self.added_um)[0]
            torques = [-torque_nm, torque_nm]
            found.append(
                solver.loaded(self.errors, added, torques)[0] if torque_nm else solver.flanks(self.errors, added)
            )
        return np.asarray(np.hstack(found)[..., 0] / self.stage.later)

    def record(self, turns: int, points: int) -> Floats:
        """Both flanks at even steps. Those after the first repeat are not solved again."""
        count = min((self.stage.order / points).denominator, turns * points)
        once = self.flanks(2 * np.pi * np.arange(count) / points, self.stage.torque_nm)
        return once[:, np.arange(turns * points) % count]

    @cached_property
    def _unloaded(self) -> Floats:
        return self.flanks(self._angles, 0)

    @cached_property
    def period(self) -> Floats:
        """Both flanks under the load, over the whole period, shuffled."""
        return self.flanks(self._angles, self.stage.torque_nm) if self.stage.torque_nm else self._unloaded

    @cached_property
    def backlash(self) -> Floats:
        return np.asarray(np.maximum(self._unloaded[1] - self._unloaded[0], 0))

    @cached_property
    def _widest(self) -> Solver:
        return self.stage.solver(self._angles[np.argsort(self.backlash)[::-1][:64]])

    def lost_motion(self, rated_nm: float) -> float:
        solvers = self._sparse, self._widest
        return max(float(self.stage.lost_motion(s, self.errors, self.added_um, rated_nm, None)[0]) for s in solvers)

    def compliance(self, rated_nm: float) -> float:
        return float(self.stage.compliance(self._sparse, self.errors, self.added_um, rated_nm, None)[0])

    def skeleton(self, torques_nm: Floats) -> Floats:
        """The turn under each of the drive's torques, at the angle of the most backlash."""
        torques = (torques_nm / self.stage.later).tolist()
        return np.asarray(self._widest.loaded(self.errors, self.added_um, torques, 1)[0][:, 0, 0] / self.stage.later)

    def lines(self, named: Sequence[Fraction]) -> dict[Fraction, complex]:
        """The strongest. In a period too long to resolve, only its main orders and the `named` ones are sought."""
        stage, size = self.stage, self._angles.size
        spectrum = 2 * np.fft.fft(self.period[0][np.argsort(shuffled(size))]) / size
        harmonics = np.arange(1, size // 2)
        if 8 * self._cycles > size:
            orders = {*named, *(abs(order * stage.ratio) * k for order in stage.orders for k in range(1, 13))}
            harmonics = np.array(sorted(int(o / stage.order) for o in orders if o and o % stage.order == 0), object)
        lines = spectrum[(harmonics % size).astype(np.intp)]
        strongest = np.argsort(-np.abs(lines), kind="stable")[:MOST_LINES]
        least = max(NEGLIGIBLE * np.abs(lines).max(), NOTHING_RAD)
        return {int(harmonics[n]) * stage.order: complex(lines[n]) for n in strongest if abs(lines[n]) > least}

    def lines_alone(self, errors: Complexes, orders: Sequence[Fraction]) -> Complexes:
        """For each row of other errors, with no load."""
        solver = self.stage.solver(angles := self.stage.over_period(SPARSE))
        lag = solver.flanks(errors, solver.least_clearance(errors)[0], [-1])[0] / self.stage.later
        return np.asarray(
            2 * (lag - lag.mean(axis=0)).T @ np.exp(-1j * np.outer(angles, np.array(orders, float))) / SPARSE
        )

    def under_load(self, torque_nm: float, perfect: LoadedMesh) -> LoadedMesh:
        """The mesh under its own torque."""
        turn, forces = self._sparse.forces(self.errors, self.added_um, -torque_nm)
        places, on_input, on_output = strains(self.stage.mechanism.contacts(self._sparse.angles[:, None]), forces)
        wind_up = float(np.mean(self._sparse.flanks(self.errors, self.added_um, [-1])[0][:, 0] - turn))
        return replace(perfect, wind_up_rad=wind_up, contacts=places, input_force_n=on_input, output_force_n=on_output)

    def forces(self, torque_nm: float) -> dict[str, Any]:
        """For JSON: the force on each contact under the drive's torque, at the angle of the largest."""
        torque, solver, stage = torque_nm / self.stage.later, self._sparse, self.stage
        sets = solver.forces(self.errors, self.added_um, -torque)[1]
        worst, by_name = np.hstack(sets).max(axis=1).argmax(), dict[str, float]()
        for name, forces in zip(solver.names, sets, strict=True):
            for number, force in enumerate(forces[worst].tolist(), 1):
                label = _numbered(name, number if forces.shape[1] > 2 else None)
                by_name[label] = by_name.get(label, 0) + force
        loads = np.array([forces.sum(axis=1) for forces in sets])
        return {
            "stage": stage.index + 1,
            "torque_nm": torque,
            "angle_deg": float(np.degrees(self._angles[worst])),
            "load_factor": float(load_factor(stage, loads)) if stage.mechanism.paths else None,
            "contacts": [{"contact": label, "force_n": round(force, 6)} for label, force in by_name.items()],
        }


def _numbered(name: str, number: int | None) -> str:
    return name if number is None else say("{name}, no. {number}", name=name, number=number)


@dataclass(frozen=True, eq=False)
class Assembly:
    """Figures are in radians and N·m. One that the drive file does not give enough for is None."""

    solved: SolvedDrive
    stages: Sequence[Turning]

    @classmethod
    def of(cls, solved: SolvedDrive, values: Complexes) -> "Assembly":
        return cls(solved, [Turning(stage, values[None, stage.columns]) for stage in solved.stages])

    @cached_property
    def interference(self) -> Interference | None:
        return next(filter(None, (turning.interference for turning in self.stages)), None)

    @property
    def shaping(self) -> list[Turning]:
        """The stages whose curves come from the solver."""
        return [turning for turning in self.stages if turning.stage.shapes_curve]

    @cached_property
    def figures(self) -> dict[str, float | None]:
        """Stages are turned to each other at random, so their extremes are added."""
        known, rated = () if self.interference else self.solved.figures, self.solved.rated_nm or 0
        found: dict[str, float | None] = dict.fromkeys(("backlash", "backlash_least", "lost_motion", "stiffness"))
        if "backlash" in known:
            found["backlash"] = sum(float(turning.backlash.max()) for turning in self.stages)
            found["backlash_least"] = sum(float(turning.backlash.min()) for turning in self.stages)
        if "lost_motion" in known:
            found["lost_motion"] = (
                sum(t.lost_motion(rated) for t in self.stages)
                + float(np.ptp(LOST_MOTION_AT)) * rated * self.solved.shafts
            )
        if "stiffness" in known:
            found["stiffness"] = 1 / (self.solved.shafts + sum(turning.compliance(rated) for turning in self.stages))
        return found

    def skeleton(self) -> tuple[Floats, Floats]:
        """Torques up to the rated one either way, and the output's turn under each."""
        half = np.linspace(0.02, 1, 16) ** 2 * (self.solved.rated_nm or 0)
        torques = np.concatenate([-half[::-1], half])
        return torques, torques * self.solved.shafts + sum(turning.skeleton(torques) for turning in self.stages)

    def actual(self, index: int, torque_nm: float, perfect: LoadedMesh) -> LoadedMesh:
        turning = next((turning for turning in self.shaping if turning.stage.index == index), None)
        return turning.under_load(torque_nm, perfect) if turning else perfect
