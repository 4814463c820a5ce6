"""A drive's stages as the contact solver takes them: their periods, clearances and torques."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearnorm.base.errors import InputError, located
from gearnorm.base.messages import listed, say
from gearnorm.drive.drive import Drive
from gearnorm.mechanics import Mechanism, Solver
from gearnorm.mechanics.play import TOUCHING_UM
from gearnorm.predict.chain import Complexes
from gearnorm.predict.contact_model import ContactModel, is_linear
from gearnorm.predict.load import loaded_stages
from gearnorm.predict.model import CLEARANCES, Floats, fundamental
from gearnorm.predict.stage_errors import StageSource, mechanics_of, model_of, where_stage

# As in the hysteresis test, lost motion is taken between these shares of the rated torque, and stiffness over these.
LOST_MOTION_AT = (-0.03, 0.03)
STIFFNESS_AT = (-1, -0.5, 0.5, 1)


def primes_from(least: int) -> Iterator[int]:
    return (n for n in count(least) if all(n % divisor for divisor in range(2, math.isqrt(n) + 1)))


def shuffled(points: int) -> NDArray[np.intp]:
    """A prime number of even steps, in an order in which the first few are already spread evenly."""
    return np.arange(points) * round(points * (math.sqrt(5) - 1) / 2) % points


@dataclass(frozen=True, eq=False)
class SolvedStage:
    """`columns` are those of its errors among an assembly's values, and its output turns `ratio` times for the drive's.

    `play_um` is the even clearance that its design leaves, or None if it states none. The curve of a `linear` stage
    comes from its lines. `torque_nm` is its share of the load, where that deflects it.
    """

    index: int
    mechanism: Mechanism
    keys: dict[str, int]
    columns: NDArray[np.intp]
    orders: Sequence[Fraction]
    ratio: Fraction
    linear: bool
    torque_nm: float
    play_um: float | None = None

    @property
    def stated(self) -> bool:
        return self.play_um is not None

    @property
    def shapes_curve(self) -> bool:
        return not self.linear and bool(self.keys or self.stated or self.torque_nm)

    @property
    def later(self) -> float:
        return abs(float(self.ratio))

    @cached_property
    def order(self) -> Fraction:
        """How often it repeats in a turn of the drive's output."""
        return fundamental(self.orders) * abs(self.ratio)

    def over_period(self, points: int) -> Floats:
        """The drive's angles at even steps of this stage's period, shuffled."""
        return 2 * np.pi / float(self.order) * shuffled(points) / points

    def solver(self, angles: Floats, dtype: Any = float) -> Solver:
        """At these angles of the drive. A stage is seen from the side on which its output turns counter-clockwise."""
        return Solver(self.mechanism, angles * (float(self.ratio) if self.linear else self.later), self.keys, dtype)

    def lagging(self, solver: Solver, errors: Complexes, added: Any) -> NDArray[Any]:
        """Its part of the drive's error, by angle and assembly."""
        if self.torque_nm:
            return np.asarray(solver.loaded(errors, added, [-self.torque_nm])[0][0] / self.later)
        return solver.flanks(errors, added, [-1])[0] / self.later

    def lost_motion(self, solver: Solver, errors: Complexes, added: Any, rated_nm: float, at: Any) -> Floats:
        turns, _ = solver.loaded(errors, added, np.multiply(LOST_MOTION_AT, rated_nm / self.later).tolist(), at)
        return np.asarray((turns[1] - turns[0]).max(axis=0) / self.later)

    def compliance(self, solver: Solver, errors: Complexes, added: Any, rated_nm: float, at: int | None) -> Floats:
        """The most at any angle, in radians of the drive's output for each N·m on it."""
        turns, _ = solver.loaded(errors, added, np.multiply(STIFFNESS_AT, rated_nm / self.later).tolist(), at)
        slopes = rated_nm / 2 * self.later / (turns[1::2] - turns[::2])
        return np.asarray(1 / slopes.mean(axis=0).min(axis=0))


@dataclass(frozen=True, eq=False)
class SolvedDrive:
    """The stages that have contacts. `rated_nm` is None unless every stage's give can be worked out.

    `shafts` is their give, in radians for each N·m at the output.
    """

    drive: Drive
    stages: Sequence[SolvedStage]
    rated_nm: float | None
    shafts: float

    @classmethod
    def of(
        cls, drive: Drive, entries: Sequence[StageSource], values: Complexes, load_nm: float | None
    ) -> "SolvedDrive":
        """`values` are the errors, or the middles of the tolerances, by column."""
        owners = [entry for entry in entries for _ in range(entry.source.parts)]
        rated, stages, shafts = drive.rated_torque_nm or load_nm, [], None
        for index in range(len(drive.stages)):
            if stage := _stage(drive, index, owners, load_nm or 0, bool(rated)):
                stages.append(_with_play(drive, stage, owners, values))
        if rated and sum(not stage.mechanism.lacks for stage in stages) == len(drive.stages):
            # A rated torque that cannot be modelled must not stop the figures that need none.
            with suppress(InputError):
                shafts = sum(s.wind_up["bending"] + s.wind_up["torsion"] for s in loaded_stages(drive, rated)) / rated
        return cls(drive, stages, None if shafts is None else rated, shafts or 0)

    @property
    def unstated(self) -> list[int]:
        """The numbers of the stages that state no clearance."""
        stated = {stage.index for stage in self.stages if stage.stated}
        return [index + 1 for index in range(len(self.drive.stages)) if index not in stated]

    def understated(self) -> Iterator[int]:
        """The numbers of the stages that have no model, one that understates, or too few sizes for their contacts."""
        for index, stage in enumerate(self.drive.stages):
            model, solved = model_of(self.drive, index), any(one.index == index for one in self.stages)
            if not model or model.understates or (stage.tolerances and not (solved or is_linear(model))):
                yield index + 1

    @property
    def figures(self) -> list[str]:
        """Which of backlash, lost motion and stiffness can be worked out."""
        play, give = not self.unstated, bool(self.rated_nm)
        return ["backlash"] * play + ["lost_motion"] * (play and give) + ["stiffness"] * give

    def notes(self) -> Iterator[str]:
        if self.unstated:
            yield say(
                "Backlash and lost motion need a clearance under mechanics, which is not stated for stage {numbers}.",
                numbers=listed(self.unstated),
            )
        elif not self.rated_nm:
            yield "Lost motion and stiffness need rated_torque_nm or a load, and the sizes of every stage's contacts."
        for stage in (stage for stage in self.stages if stage.keys and not (stage.linear or stage.stated)):
            yield say(
                "Stage {index} states no clearance, so an assembly gets the least with which it turns.",
                index=stage.index + 1,
            )
        if self.rated_nm:
            yield "The stiffness leaves out bearings and housings, so a real drive is softer."


def _stage(drive: Drive, index: int, owners: Sequence[StageSource], load_nm: float, rated: bool) -> SolvedStage | None:
    model, stage, mechanics = model_of(drive, index), drive.stages[index], mechanics_of(drive, index)
    if not (isinstance(model, ContactModel) and (rated or stage.mechanics or stage.errors or stage.tolerances)):
        return None
    with located(where_stage(drive, index)):
        mechanism = model.mechanism(stage, mechanics)
        if isinstance(mechanism, str):
            if any(getattr(mechanics, key) is not None for key in CLEARANCES):
                raise InputError(f"a clearance's effect depends on a size that is not given. Add {mechanism}.")
            return None
    linear, ratio = is_linear(model), drive.later_ratio(index)
    columns = [n for n, one in enumerate(owners) if one.index == index and (linear or not one.source.effect)]
    sources = [owners[n].source for n in columns]
    orders = [*mechanism.orders, *(order for source in sources for order in (*source.orders, *source.effect))]
    orders += mechanism.load_orders if rated and not mechanism.lacks else ()
    torque = 0 if mechanism.lacks else load_nm / abs(float(ratio))
    keys = {source.key: source.parts for source in sources}
    return SolvedStage(index, mechanism, keys, np.array(columns, np.intp), orders, ratio, linear, torque)


def _with_play(drive: Drive, stage: SolvedStage, owners: Sequence[StageSource], values: Complexes) -> SolvedStage:
    """A stage states its clearance by a key, or by sizes that open every gap: all of them, or the common ones."""
    keyed = any(getattr(mechanics_of(drive, stage.index), key) is not None for key in CLEARANCES)
    sources = [owners[n].source for n in stage.columns.tolist()]
    sizes = values[stage.columns] * [source.kind == "size" for source in sources]
    if not keyed and (stage.linear or not sizes.any()):
        return stage
    trials = np.array([sizes, sizes * [source.parts == 1 for source in sources]])
    with located(where_stage(drive, stage.index)):
        play = -float(stage.solver(stage.over_period(257)).least_clearance(trials, -1e5)[0].min())
    return replace(stage, play_um=max(play, 0)) if keyed or play > 10 * TOUCHING_UM else stage
