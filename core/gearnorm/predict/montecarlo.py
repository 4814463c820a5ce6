"""Draw assemblies from the part tolerances, grade them, and keep counts whose size does not grow with the run."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearnorm.base.errors import InputError
from gearnorm.conformity.scheme import Specification
from gearnorm.drive.drive import Drive
from gearnorm.predict.chain import Assemblies, Chain, batches, draw_parts
from gearnorm.predict.distributions import Tolerance
from gearnorm.predict.grader import Grader
from gearnorm.predict.load import LoadedStage, elastic_entries, loaded_stages
from gearnorm.predict.model import Floats, Spread
from gearnorm.predict.stage_errors import StageSource, mechanics_of, model_of, read_tolerances

ASSEMBLIES = 100_000
MOST_ASSEMBLIES = 100_000_000
CONFIDENCE = 0.95
BATCH = 4096
BINS = 1 << 14
PHASES = 72

Progress = Callable[[float], None]


@dataclass(frozen=True, eq=False)
class Design:
    """A drive with a tolerance on each of its errors. Elastic deflection is one more, which never varies.

    There are two `chains` if any error has a second model. Every figure is then the worse of the two.
    """

    basis: Specification
    chains: Sequence[Chain]
    tolerances: Sequence[Tolerance]
    loaded: Sequence[LoadedStage]

    @property
    def drive(self) -> Drive:
        assert self.basis.drive is not None
        return self.basis.drive

    @classmethod
    def of(cls, basis: Specification) -> "Design":
        assert basis.drive is not None
        given, loaded = read_tolerances(basis.drive), loaded_stages(basis.drive, basis.conditions.load_nm)
        always = Tolerance.model_construct(lower=1.0, upper=1.0, distribution="uniform", fixed=True)
        entries, tolerances = zip(*given, *((entry, always) for entry in elastic_entries(loaded)), strict=True)
        second = tuple(entry.by_second_model() for entry in entries)
        models = [entries] if second == entries else [entries, second]
        return cls(basis, [Chain(basis.drive, model) for model in models], tolerances, loaded)

    @property
    def entries(self) -> Sequence[StageSource]:
        return self.chains[0].entries

    @property
    def parts(self) -> Iterator[tuple[StageSource, Tolerance]]:
        return zip(self.entries, self.tolerances, strict=True)

    @cached_property
    def _models(self) -> list[tuple[Chain, Grader]]:
        return [(chain, Grader(self.basis, chain.orders, chain.typical(self.tolerances))) for chain in self.chains]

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

    def values(self, assemblies: Assemblies) -> Floats:
        """By model, indicator and assembly."""
        return np.array([grader.values(chain.assembled(assemblies)) for chain, grader in self._models])

    @cached_property
    def sensitivities(self) -> Floats:
        """By model, indicator and error: what one unit of the error gives alone, at its worst phase."""
        turning = np.array([entry.source.kind != "size" for entry in self.entries])
        phases = np.exp(2j * np.pi * np.arange(PHASES)[:, None] / PHASES * turning)

        def alone(chain: Chain, grader: Grader, unit: Floats) -> Floats:
            lines = chain.lines(phases * unit)
            return np.asarray(grader.focused(np.abs(lines).max(axis=0)).values(lines).max(axis=1))

        return np.array([[alone(*model, unit) for unit in np.eye(turning.size)] for model in self._models]).mT

    def worst_case(self) -> Floats:
        """Every error at its further limit and its worst phase, added."""
        return np.asarray((self.sensitivities @ [tolerance.size for tolerance in self.tolerances]).max(axis=0))

    def root_sum_square(self) -> Floats:
        """The assembly with every size in the middle of its limits, plus the root-sum-square of what can stray."""
        middles = np.array([t.middle * (entry.source.kind == "size") for entry, t in self.parts])
        strays = np.array([tolerance.upper for tolerance in self.tolerances]) - middles
        stages = np.array([entry.index for entry in self.entries])
        by_stage = middles * (stages == np.unique(stages)[:, None])
        centred = [grader.values(chain.lines(by_stage)).sum(axis=1) for chain, grader in self._models]
        return np.asarray((centred + np.sqrt(self.sensitivities**2 @ strays**2)).max(axis=0))

    def shares(self) -> Floats:
        """Each error's part in the mean square of each indicator, were it alone. A row adds up to 1, or is all 0."""
        by_model = self.sensitivities**2 * [tolerance.mean_square for tolerance in self.tolerances]
        squares = by_model[by_model.sum(axis=2).argmax(axis=0), np.arange(by_model.shape[1])]
        return np.asarray(squares / np.maximum(squares.sum(axis=1, keepdims=True), 1e-300))


class Histogram:
    """Of values from 0 to about `most`. The mean and the largest are exact."""

    def __init__(self, most: float) -> None:
        self.width = max(most, 1e-300) / BINS
        self.counts = np.zeros(BINS, np.int64)
        self.largest = self._sum = 0.0

    def add(self, values: Floats) -> None:
        self.counts += np.bincount(np.minimum(values / self.width, BINS - 1).astype(np.intp), minlength=BINS)
        self.largest, self._sum = max(self.largest, float(values.max())), self._sum + float(values.sum())

    @property
    def mean(self) -> float:
        return self._sum / int(self.counts.sum())

    def quantile(self, share: float) -> float:
        """To the upper edge of its bin."""
        place = int(np.searchsorted(np.cumsum(self.counts), share * self.counts.sum()))
        return self.largest if place >= BINS - 1 else min((place + 1) * self.width, self.largest)


@dataclass(frozen=True, eq=False)
class Run:
    """`failures` and `histograms` follow the grader's criteria; `grades` counts by place in the list of grades."""

    assemblies: int
    seed: int
    passed: int
    passed_by_model: Sequence[int]
    failures: Sequence[int]
    histograms: Sequence[Histogram]
    grades: Sequence[int]
    spreads: Sequence[tuple[int, Spread, Histogram]]

    @property
    def share_passed(self) -> float:
        return self.passed / self.assemblies

    @cached_property
    def interval(self) -> tuple[float, float]:
        return yield_interval(self.passed, self.assemblies)


def yield_interval(passed: int, count: int) -> tuple[float, float]:
    """Clopper and Pearson's interval, which also holds when next to none fail."""
    from scipy.special import betaincinv

    tail = (1 - CONFIDENCE) / 2
    low = float(betaincinv(passed, count - passed + 1, tail)) if passed else 0.0
    return low, float(betaincinv(passed + 1, count - passed, 1 - tail)) if passed < count else 1.0


def check_run(assemblies: int, seed: int, most: int = MOST_ASSEMBLIES) -> None:
    if not (isinstance(assemblies, int | np.integer) and 100 <= assemblies <= most):
        raise InputError(f"cannot run {assemblies} assemblies. Give a whole number from 100 to {most:,}.")
    if not (isinstance(seed, int | np.integer) and 0 <= seed < 2**32):
        raise InputError(f"{seed} is not a seed. Give a whole number from 0 to {2**32 - 1}.")


def run(design: Design, assemblies: int, seed: int, progress: Progress | None = None) -> Run:
    grader = design.grader
    random, own_random = np.random.default_rng(seed).spawn(2)
    # Twice the worst case is over 6σ of every part at once.
    ranges = [
        100 if c.measurand.dimension == "percent" else 2 * w
        for c, w in zip(grader.criteria, design.worst_case(), strict=True)
    ]
    histograms = [Histogram(most) for most in ranges]
    spreads = [(index, spread, Histogram(spread.most)) for index, spread in _spreads(design)]
    passed, failures, grades = 0, np.zeros(len(ranges), int), np.zeros(len(design.basis.grades) + 1, int)
    passed_by_model = np.zeros(len(design.chains), int)
    for rows in batches(assemblies, BATCH):
        count = rows.stop - rows.start
        by_model = design.values(design.draw(count, random))
        over = grader.usage(by_model) > 1
        passed_by_model += count - over.any(axis=1).sum(axis=1)
        values, failed = by_model.max(axis=0), over.any(axis=0)
        passed += count - int(failed.any(axis=0).sum())
        failures += failed.sum(axis=1)
        grades += np.bincount(grader.grades(values), minlength=len(grades))
        for histogram, row in zip(histograms, values, strict=True):
            histogram.add(row)
        for index, spread, histogram in spreads:
            histogram.add(_sampled(design, index, spread, count, own_random))
        if progress:
            progress(rows.stop / assemblies)
    counts = passed, passed_by_model.tolist(), failures.tolist()
    return Run(int(assemblies), int(seed), *counts, histograms, grades.tolist(), spreads)


def _spreads(design: Design) -> Iterator[tuple[int, Spread]]:
    drive = design.drive
    for stage in design.loaded:
        if (model := model_of(drive, stage.index)) and drive.stages[stage.index].tolerances:
            for spread in model.spreads(drive.stages[stage.index], stage.torque_nm, mechanics_of(drive, stage.index)):
                yield stage.index, spread


def _sampled(design: Design, index: int, spread: Spread, count: int, random: np.random.Generator) -> Floats:
    given = {entry.source.key: (entry, tolerance) for entry, tolerance in design.parts if entry.index == index}
    return spread.of(
        lambda key, copies: np.asarray(
            draw_parts(*given[key], random, (count, copies)) if key in given else np.zeros((count, copies)), complex
        )
    )
