"""A drive with its tolerances: the figures of assemblies drawn from it, and what each tolerance does alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from gearnorm.conformity.standards.scheme import Specification
from gearnorm.drive.drive import Drive
from gearnorm.predict.chain import Assemblies, Chain
from gearnorm.predict.criteria import F_ALONE, Criterion, criteria
from gearnorm.predict.distributions import Tolerance
from gearnorm.predict.grader import Grader
from gearnorm.predict.load import LoadedStage, elastic_entries, loaded_stages
from gearnorm.predict.model import Floats
from gearnorm.predict.sampling import ASSEMBLES, Lattice
from gearnorm.predict.solved import SolvedDrive
from gearnorm.predict.stage_errors import StageSource, read_tolerances

PHASES = 72
# Assemblies are screened on the first of these lattices on which a few trial ones come within this share of the finest.
COARSE, FINE, TRIALS, SCATTER = (61, 127, 251, 503), 4001, 32, 0.04
# One that is within so many standard deviations of that scatter from a limit is solved again on the finest.
DOUBTFUL = 3.5
# A lattice can only miss some of these.
PEAKS, TROUGHS = ("kinematic_error", "local_error", "backlash", "lost_motion"), ("backlash_least", "stiffness")


@dataclass(frozen=True)
class Screen:
    """A coarse lattice. By criterion: what makes up for the peaks that it and the finest miss, and its scatter."""

    size: int
    gain: Floats
    fine_gain: Floats
    scatter: Floats


@dataclass(frozen=True, eq=False)
class Design:
    """A linear mesh's deflection is one more error, which never varies.

    There are two `chains` if any error has a second model. Every figure is then the worse of the two.
    """

    basis: Specification
    chains: Sequence[Chain]
    tolerances: Sequence[Tolerance]
    loaded: Sequence[LoadedStage]
    solved: SolvedDrive
    criteria: Sequence[Criterion]
    lattices: dict[int, Lattice] = field(default_factory=dict, repr=False)

    @classmethod
    def of(cls, basis: Specification) -> "Design":
        drive, load = basis.drive, basis.conditions.load_nm
        assert drive is not None
        given, loaded = read_tolerances(drive), loaded_stages(drive, load)
        always = Tolerance.model_construct(lower=1.0, upper=1.0, distribution="uniform", fixed=True)
        entries, tolerances = zip(*given, *((entry, always) for entry in elastic_entries(drive, loaded)), strict=True)
        second = tuple(entry.by_second_model() for entry in entries)
        chains = [Chain(drive, model) for model in ([entries] if second == entries else [entries, second])]
        middles = np.array([t.middle for entry, t in given for _ in range(entry.source.parts)], complex)
        solved = SolvedDrive.of(drive, entries[: len(given)], middles, load)
        return cls(basis, chains, tolerances, loaded, solved, list(criteria(basis, solved)) or [F_ALONE])

    @property
    def drive(self) -> Drive:
        return self.solved.drive

    @property
    def entries(self) -> Sequence[StageSource]:
        return self.chains[0].entries

    @property
    def parts(self) -> Iterator[tuple[StageSource, Tolerance]]:
        return zip(self.entries, self.tolerances, strict=True)

    @cached_property
    def sampled(self) -> bool:
        """Whether the solver must take each assembly. Otherwise all is in the lines."""
        return any(stage.shapes_curve or stage.stated for stage in self.solved.stages)

    @cached_property
    def _models(self) -> list[tuple[Chain, Grader]]:
        return [(c, Grader(self.basis, self.criteria, c.orders, c.typical(self.tolerances))) for c in self.chains]

    @property
    def grader(self) -> Grader:
        """For the criteria and limits, which every model shares."""
        return self._models[0][1]

    def resized(self, sizes: Floats) -> "Design":
        return replace(
            self, tolerances=[t.resized(float(size)) for t, size in zip(self.tolerances, sizes, strict=True)]
        )

    def draw(self, count: int, random: np.random.Generator) -> Assemblies:
        return self.chains[0].draw(self.tolerances, count, random)

    def values(self, assemblies: Assemblies, refine: bool = True) -> Floats:
        """By model, criterion and assembly. To `refine` is to solve again, closely, those whose verdict is in doubt."""
        if not self.sampled:
            return self._on(COARSE[0], assemblies)
        screen, grader = self._screen, self.grader
        values = self._on(screen.size, assemblies) * screen.gain
        least = np.where(grader.lowers, grader.lowers, -np.inf)[:, None]
        room = np.minimum(grader.uppers[:, None] - values, values - least) / (DOUBTFUL * screen.scatter + 1e-30)
        # One that surely fails needs no closer look, unless it is in doubt whether it assembles at all.
        fit = room[:, [criterion.figure == ASSEMBLES for criterion in self.criteria]]
        doubtful = (np.abs(room.min(axis=(0, 1))) < 1) | (np.abs(fit) < 1).any(axis=(0, 1))
        if refine and doubtful.any():
            # An assembly that only just fits may have any figure wrong.
            rows = (np.abs(room[..., doubtful]) < 1).any(axis=(0, 2)) | (np.abs(fit) < 1).any()
            wanted = [criterion.figure for criterion, row in zip(self.criteria, rows, strict=True) if row]
            fine = self._on(FINE, assemblies.rows(doubtful), wanted) * screen.fine_gain
            values[..., doubtful] = np.where(rows[:, None], fine, values[..., doubtful])
        return values

    def _on(self, size: int, assemblies: Assemblies, only: Sequence[Any] = (), linear: bool = True) -> Floats:
        found = []
        for model, (chain, grader) in enumerate(self._models):
            if (key := size + model) not in self.lattices:
                wanted = [criterion.figure for criterion in self.criteria]
                self.lattices[key] = Lattice(self.solved, size, chain.orders, wanted, grader.step, grader.exempt)
            lines = chain.assembled(assemblies)
            lines = lines if linear else 0 * lines
            lattice = self.lattices[key].only(only) if only else self.lattices[key]
            found.append(grader.values(lines, lattice.figures(assemblies, lines)))
        return np.array(found)

    @cached_property
    def _screen(self) -> Screen:
        trials = self.draw(TRIALS, np.random.default_rng(0))
        fine, limits = self._on(FINE, trials).max(axis=0), self.grader.limits
        # One that jams has no true curve, and would spoil the comparison.
        fits = (fine[[criterion.figure == ASSEMBLES for criterion in self.criteria]] < 1).all(axis=0)
        if fits.sum() >= TRIALS // 8:
            trials, fine = trials.rows(fits), fine[:, fits]
        kinds = [(c.figure in PEAKS, c.figure in TROUGHS, c.measurand.dimension == "angle") for c in self.criteria]
        peaks, troughs, angles = np.array(kinds).T
        # A small line need not be found closely, unless its limit is small too.
        usual, whole = fine.mean(axis=1), fine[angles].mean(axis=1).max(initial=0)
        scale = np.maximum(usual, np.where(np.isfinite(limits), limits / 2, np.where(angles, whole / 4, usual)))
        for size in COARSE[: -1 if any(stage.torque_nm for stage in self.solved.stages) else None]:
            coarse = self._on(size, trials).max(axis=0)
            # A gain may only make a figure worse.
            gain = ((usual + 1e-30) / (coarse.mean(axis=1) + 1e-30)).clip(1 - troughs / 2, 1 + peaks)[:, None]
            scatter = np.sqrt(np.mean((fine - gain * coarse) ** 2, axis=1))
            if (scatter <= SCATTER * scale).all() and np.abs(gain - 1).max() <= 3 * SCATTER:
                break
        # What a lattice misses of a peak falls at least as the root of its size.
        fine_gain = 1 + (gain - 1) * np.sqrt(size / FINE)
        return Screen(size, gain * fine_gain, fine_gain, np.maximum(scatter, scale / 1000)[:, None])

    @cached_property
    def sensitivities(self) -> Floats:
        """By model, criterion and error: what the lines of one unit of the error give alone, at its worst phase."""
        owners = self.chains[0].owners

        def alone(chain: Chain, grader: Grader, n: int) -> Floats:
            turning = self.entries[n].source.kind != "size"
            lines = chain.lines(np.exp(2j * np.pi * np.arange(PHASES)[:, None] / PHASES * turning) * (owners == n))
            return np.asarray(grader.focused(np.abs(lines).max(axis=0)).values(lines).max(axis=1))

        return np.array([[alone(*model, n) for n in range(len(self.entries))] for model in self._models]).mT

    @cached_property
    def _middles(self) -> Floats:
        return np.array([t.middle * (entry.source.kind == "size") for entry, t in self.parts])

    @cached_property
    def _strays(self) -> Floats:
        return np.asarray([tolerance.upper for tolerance in self.tolerances] - self._middles)

    @cached_property
    def contact_effects(self) -> tuple[Floats, Floats]:
        """The solver's figures with every size at its middle; and how far each error at its limit moves them."""
        rows, count, owners = len(self.criteria), len(self.entries), self.chains[0].owners
        if not self.sampled:
            return np.zeros(rows), np.zeros((rows, count))
        tries, random = 8, np.random.default_rng(0)
        # The first part runs through even phases, or both signs. Like parts take them at random.
        turns = (
            np.arange(tries)[:, None]
            + random.integers(tries, size=(tries, owners.size)) * (np.diff(owners, prepend=-1) == 0)
        ) / tries
        sizes = np.array([entry.source.kind == "size" for entry in self.entries])[owners]
        moves = np.where(sizes, np.where(turns % 1 < 0.5, 1, -1), np.exp(2j * np.pi * turns)) * self._strays[owners]
        values = self._middles[owners] + np.vstack([0 * moves[:1], *(moves * (owners == n) for n in range(count))])
        clocks = np.zeros((len(values), len(self.drive.stages)), np.float32)
        found = self._on(COARSE[-1], Assemblies(values.astype(np.complex64), clocks), linear=False)[0]
        change = (found[:, 1:] - found[:, :1]) * np.where(
            np.isinf(self.grader.uppers) & (self.grader.lowers > 0), -1, 1
        )[:, None]
        change[change < 1e-4 * np.abs(found).max(axis=1, keepdims=True)] = 0
        return found[:, 0], change.reshape(rows, count, tries).max(axis=2)

    def worst_case(self) -> Floats:
        """Every error at its further limit and its worst phase, added."""
        centred, effects = self.contact_effects
        lines = (self.sensitivities @ [tolerance.size for tolerance in self.tolerances]).max(axis=0)
        return np.asarray(lines + centred + effects.sum(axis=1))

    def root_sum_square(self) -> Floats:
        """The assembly with every size in the middle of its limits, plus the root-sum-square of what can stray."""
        stages, (centred, effects) = np.array([entry.index for entry in self.entries]), self.contact_effects
        by_stage = (self._middles * (stages == np.unique(stages)[:, None]))[:, self.chains[0].owners]
        lines = [grader.values(chain.lines(by_stage)).sum(axis=1) for chain, grader in self._models]
        spread = np.sqrt(((self.sensitivities * self._strays + effects) ** 2).sum(axis=2))
        return np.asarray((lines + spread).max(axis=0) + centred)

    def shares(self) -> Floats:
        """Each error's part in the mean square of each criterion, were it alone. A row adds up to 1, or is all 0."""
        squares = np.array([tolerance.mean_square for tolerance in self.tolerances])
        about_middle = np.maximum(squares - self._middles**2, 0) / np.maximum(self._strays**2, 1e-300)
        by_model = self.sensitivities**2 * squares + self.contact_effects[1] ** 2 * about_middle
        squares = by_model[by_model.sum(axis=2).argmax(axis=0), np.arange(by_model.shape[1])]
        return np.asarray(squares / np.maximum(squares.sum(axis=1, keepdims=True), 1e-300))
