"""Draw assemblies from the part tolerances, grade them, and keep counts whose size does not grow with the run."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearnorm.base.errors import InputError
from gearnorm.predict.chain import batches, draw_parts
from gearnorm.predict.design import Design
from gearnorm.predict.model import Floats, Spread
from gearnorm.predict.sampling import ASSEMBLES
from gearnorm.predict.stage_errors import mechanics_of, model_of

# By default; and where each needs the solver.
ASSEMBLIES, SOLVED_ASSEMBLIES = 100_000, 20_000
MOST_ASSEMBLIES = 100_000_000
CONFIDENCE = 0.95
BATCH = 4096
BINS = 1 << 14

Progress = Callable[[float], None]


class Histogram:
    """Of values from 0 to about `most`. The mean, the least and the largest are exact."""

    def __init__(self, most: float) -> None:
        self.width = max(most, 1e-300) / BINS
        self.counts = np.zeros(BINS, np.int64)
        self.least, self.largest, self._sum = np.inf, 0.0, 0.0

    def add(self, values: Floats) -> None:
        self.counts += np.bincount(np.minimum(values / self.width, BINS - 1).astype(np.intp), minlength=BINS)
        self.largest, self._sum = max(self.largest, float(values.max(initial=0))), self._sum + float(values.sum())
        self.least = min(self.least, float(values.min(initial=np.inf)))

    @property
    def mean(self) -> float:
        return self._sum / int(self.counts.sum())

    def quantile(self, share: float) -> float:
        """To the upper edge of its bin."""
        place = int(np.searchsorted(np.cumsum(self.counts), share * self.counts.sum()))
        return self.largest if place >= BINS - 1 else min((place + 1) * self.width, self.largest)


@dataclass(frozen=True, eq=False)
class Run:
    """`failures` and `histograms` follow the grader's criteria; `grades` counts by place in the list of grades.

    The first two count only the assemblies that were `assembled`. The rest have no figures, and reach no grade.
    """

    assemblies: int
    assembled: int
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
    histograms: list[Histogram] = []
    spreads = [(index, spread, Histogram(spread.most)) for index, spread in _spreads(design)]
    failures, grades = np.zeros(len(design.criteria), int), np.zeros(len(design.basis.grades) + 1, int)
    passed, assembled, passed_by_model = 0, 0, np.zeros(len(design.chains), int)
    fit = [criterion.figure == ASSEMBLES for criterion in design.criteria]
    for rows in batches(assemblies, BATCH):
        count = rows.stop - rows.start
        by_model = design.values(design.draw(count, random))
        conforms = np.array([grader.conforms(values) for values in by_model])
        passed_by_model += conforms.all(axis=1).sum(axis=1)
        passed += int(conforms.all(axis=(0, 1)).sum())
        values, met = by_model.max(axis=0), np.logical_and.reduce(conforms)
        histograms = histograms or [Histogram(most) for most in _ranges(design, values)]
        if not (fits := met[fit].all(axis=0)).all():
            values, met = values[:, fits], met[:, fits]
        assembled += values.shape[1]
        failures += values.shape[1] - met.sum(axis=1)
        grades += np.bincount(grader.grades(values), minlength=len(grades))
        for histogram, row in zip(histograms, values, strict=True):
            histogram.add(row)
        for index, spread, histogram in spreads:
            histogram.add(_sampled(design, index, spread, count, own_random))
        if progress:
            progress(rows.stop / assemblies)
    grades[-1] += assemblies - assembled
    counts = passed, passed_by_model.tolist(), failures.tolist()
    return Run(int(assemblies), assembled, int(seed), *counts, histograms, grades.tolist(), spreads)


def _ranges(design: Design, first: Floats) -> Iterator[float]:
    """Twice a sum's worst case is over 6σ of every part at once. The solver's figures go by the first batch."""
    for criterion, worst, seen in zip(design.criteria, design.worst_case(), first.max(axis=1), strict=True):
        summed = criterion.adds and not design.sampled
        yield 100 if criterion.measurand.dimension == "percent" else 2 * worst if summed else 3 * seen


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
