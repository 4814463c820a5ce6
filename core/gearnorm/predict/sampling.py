"""The figures of many assemblies from the contact solver, at a prime number of even steps over the drive's period.

A period can hold thousands of handovers. The steps need not resolve them: as their number is prime, they meet every
phase of every line in turn, and so sample the curve fairly.
"""

from collections.abc import Collection, Mapping, Sequence
from copy import copy
from fractions import Fraction
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearnorm.mechanics import Solver
from gearnorm.mechanics.play import TOUCHING_UM
from gearnorm.predict.chain import Assemblies, Complexes, batches
from gearnorm.predict.model import fundamental
from gearnorm.predict.solved import LOST_MOTION_AT, SolvedDrive, SolvedStage, primes_from, shuffled

# By name, or by the order of a line.
Figures = dict[Any, NDArray[Any]]

ASSEMBLES, LOAD_FACTOR = "assembles", "load_factor"
LOCAL, PLAY = {"local_error", "mean_local_error"}, {"backlash", "backlash_least", "backlash_mean", "lost_motion"}
CHUNK = 512
# Lost motion and stiffness vary slowly and cost much, so they are taken at one angle in so many.
SPARSE = 16
# A smaller lattice only screens, and tries the fit of the parts at a quarter of its angles.
SCREENING = 1000
# In a period with more cycles of its highest order, the stages do come to peak together, and their peaks are added.
SHORT_PERIOD = 1000


class Lattice:
    """About `size` points. `lines` are the orders of the linear stages' lines, and `wanted` the figures to find.

    `step` is that of the local error, in turns, and `exempt` has the orders that are no part of ``any_order``.
    """

    def __init__(
        self,
        solved: SolvedDrive,
        size: int,
        lines: Sequence[Fraction],
        wanted: Collection[Any],
        step: Fraction,
        exempt: Mapping[Any, Collection[Fraction]],
    ) -> None:
        self._solved, self._wanted, self._exempt = solved, set(wanted), exempt
        self._stages = [stage for stage in solved.stages if stage.shapes_curve or stage.stated]
        # The give of the other stages is the same in every assembly.
        self._give = solved.shafts
        for stage in (stage for stage in solved.stages if solved.rated_nm and stage not in self._stages):
            solver, perfect = stage.solver(stage.over_period(257)), np.zeros((1, stage.columns.size), complex)
            self._give += float(stage.compliance(solver, perfect, 0, solved.rated_nm or 0, None)[0])
        self._base = fundamental([*lines, *(stage.order for stage in self._stages)])
        highest = max([*lines, *(abs(o * stage.ratio) for stage in self._stages for o in stage.orders)], default=0)
        self._short = highest / self._base <= SHORT_PERIOD
        self._orders = sorted(name for name in wanted if isinstance(name, Fraction))
        self.points = max(islice(primes_from(size), 8), key=lambda points: self._told_apart(points, lines))
        self._sparse = max(self.points // SPARSE, 24)
        self._solvers = {stage: stage.solver(stage.over_period(self.points), np.float32) for stage in self._stages}
        self._stepped = {
            stage: stage.solver(stage.over_period(self.points) + 2 * np.pi * float(step), np.float32)
            for stage in self._stages
            if stage.shapes_curve and LOCAL & self._wanted
        }
        self._waves = self._waves_of(lines, self._base, np.arange(self.points))
        self._step = np.expm1(2j * np.pi * np.array([order * step % 1 for order in lines], float)).astype(np.complex64)

    def only(self, wanted: Collection[Any]) -> "Lattice":
        """The same, without the work that only other figures need."""
        other = copy(self)
        other._wanted, other._stepped = set(wanted), self._stepped if LOCAL & set(wanted) else {}
        return other

    def _bin(self, order: Fraction, points: int) -> int:
        harmonic = int(order / self._base) % points
        return min(harmonic, points - harmonic)

    def _told_apart(self, points: int, lines: Sequence[Fraction]) -> tuple[bool, int]:
        """Whether each stage is met at all its phases, and how many of the main lines fall on no other."""
        own = [order * abs(s.ratio) * k for s in self._stages for order in s.orders for k in range(1, 5)]
        named = [order for order in self._orders if order % self._base == 0]
        bins = {self._bin(order, points) for order in (*own, *named, *lines)} - {0}
        return all(self._bin(stage.order, points) for stage in self._stages), len(bins)

    def _waves_of(self, orders: Sequence[Fraction], base: Fraction, steps: NDArray[np.intp]) -> Complexes:
        harmonics = [int(order / base) % self.points for order in orders]
        return np.exp(2j * np.pi / self.points * (np.outer(steps, harmonics) % self.points)).astype(np.complex64)

    def figures(self, assemblies: Assemblies, lines: Complexes) -> Figures:
        """Lines, ``range``, ``rise`` and ``fall`` are of the solved stages alone. The rest are of the whole drive."""
        chunks = batches(len(lines), CHUNK if self._stages else len(lines))
        found = [self._figures(assemblies.rows(rows), lines[rows]) for rows in chunks]
        return {name: np.concatenate([chunk[name] for chunk in found]) for name in found[0]}

    def _figures(self, assemblies: Assemblies, lines: Complexes) -> Figures:
        total: Figures = {"compliance": np.full(len(lines), self._give)}
        for stage in self._stages:
            for name, value in self._of_stage(stage, assemblies).items():
                combine = np.maximum if name == ASSEMBLES else np.add
                total[name] = combine(total[name], value) if name in total else value
        if "stiffness" in self._wanted:
            total["stiffness"] = 1 / total["compliance"]
        if "lost_motion" in total:
            total["lost_motion"] += np.ptp(LOST_MOTION_AT) * (self._solved.rated_nm or 0) * self._solved.shafts
        if "steps" in total:
            steps = np.abs(total.pop("steps") + self._linear(lines * self._step))
            total |= {"mean_local_error": steps.mean(axis=0)} | (
                {"local_error": steps.max(axis=0)} if self._short else {}
            )
        return total | self._of_curve(total.pop("curve") + self._linear(lines)) if "curve" in total else total

    def _linear(self, lines: Complexes) -> Any:
        return self._waves.real @ lines.real.T - self._waves.imag @ lines.imag.T if lines.size else 0

    def _of_stage(self, stage: SolvedStage, assemblies: Assemblies) -> Figures:
        solver, errors = self._solvers[stage], assemblies.values[:, stage.columns]
        found: Figures = {}
        added, lag = self._needed(stage, errors), None
        if stage.play_um is not None:
            # The share of its clearance that an assembly needs. A clearance of under 1 µm counts as that.
            found[ASSEMBLES] = np.maximum(1 + (added - TOUCHING_UM) / max(stage.play_um, 1), 0)
        added = np.maximum(added, 0)
        if PLAY & self._wanted:
            lag, lead = (flank / stage.later for flank in solver.flanks(errors, added))
            found |= self._of_play(stage, solver, errors, added, lead - lag)
        if (rated := self._solved.rated_nm) and "stiffness" in self._wanted:
            found["compliance"] = stage.compliance(solver, errors, added, rated, self._sparse)
        if not stage.shapes_curve:
            return found
        if stage.torque_nm:
            turns, loads = solver.loaded(errors, added, [-stage.torque_nm])
            lag = turns[0] / stage.later
            if stage.mechanism.paths:
                found[LOAD_FACTOR, stage.index] = load_factor(stage, loads)
        lag = stage.lagging(solver, errors, added) if lag is None else lag
        return found | self._of_flank(stage, lag, errors, added, assemblies.clocks[:, stage.index])

    def _needed(self, stage: SolvedStage, errors: Complexes) -> NDArray[Any]:
        """The clearance that each assembly lacks, or has to spare."""
        if stage.play_um is None:
            needed = self._solvers[stage].least_clearance(errors)[0]
            return self._stepped[stage].least_clearance(errors, needed)[0] if stage in self._stepped else needed
        closely = self.points > SCREENING and ASSEMBLES in self._wanted
        count = None if closely else min(self.points, SCREENING // 2) // 4
        return self._solvers[stage].least_clearance(errors, -max(stage.play_um, 1), count)[0]

    def _of_play(self, stage: SolvedStage, solver: Solver, errors: Complexes, added: Any, play: Any) -> Figures:
        found = {"backlash": play.max(axis=0), "backlash_least": play.min(axis=0), "backlash_mean": play.mean(axis=0)}
        if (rated := self._solved.rated_nm) and "lost_motion" in self._wanted:
            angles = play.argmax(axis=0), self._sparse
            found["lost_motion"] = np.maximum(*(stage.lost_motion(solver, errors, added, rated, at) for at in angles))
        return found

    def _of_flank(self, stage: SolvedStage, lag: Any, errors: Complexes, added: Any, clocks: Any) -> Figures:
        steps, curve = shuffled(self.points), (lag - lag.mean(axis=0)).astype(np.float32)
        # Where each of the drive's steps is among this stage's.
        places = np.argsort(steps)[np.arange(self.points) * (int(stage.order / self._base) % self.points) % self.points]
        found: Figures = {"range": np.ptp(curve, axis=0), "curve": curve[places]}
        orders = [order for order in self._orders if order % stage.order == 0]
        waves = self._waves_of(orders, stage.order, steps).T * (2 / self.points)
        for order, line in zip(orders, waves.real @ curve - 1j * (waves.imag @ curve), strict=True):
            last = stage.index == len(self._solved.drive.stages) - 1
            found[order] = line if last else line * np.exp(1j * clocks * float(order / abs(stage.ratio)))
        if stage in self._stepped:
            change = stage.lagging(self._stepped[stage], errors, added) - lag
            found |= {"rise": change.max(axis=0), "fall": -change.min(axis=0), "steps": change[places]}
        return found

    def _of_curve(self, curve: NDArray[Any]) -> Figures:
        half, positive = np.abs(curve).sum(axis=0) / 2, np.count_nonzero(curve > 0, axis=0)
        found: Figures = {
            "above": half / np.maximum(positive, 1),
            "below": half / np.maximum(self.points - positive, 1),
            "standard_deviation": np.sqrt(np.einsum("ij,ij->j", curve, curve) / self.points),
        }
        if self._short:
            found["kinematic_error"] = np.ptp(curve, axis=0)
        for name, exempt in self._exempt.items():
            spectrum = np.abs(np.fft.rfft(curve, axis=0)) * (2 / self.points)
            spectrum[[0, *(self._bin(order, self.points) for order in exempt if order % self._base == 0)]] = 0
            found[name] = spectrum.max(axis=0)
        return found


def load_factor(stage: SolvedStage, loads: NDArray[Any]) -> NDArray[Any]:
    """The largest load on one of the paths ÷ their mean, at the worst angle. `loads` is by set, angle and assembly."""
    paths = loads[np.array(stage.mechanism.paths)].sum(axis=1)
    return np.asarray((paths.max(axis=0) / paths.mean(axis=0)).max(axis=0))
