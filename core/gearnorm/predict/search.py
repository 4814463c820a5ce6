"""Search for the widest or cheapest tolerances that reach a yield, by rescaling one sample of assemblies."""

import math

import numpy as np

from gearnorm.predict.chain import Assemblies, batches
from gearnorm.predict.design import Design
from gearnorm.predict.distributions import Tolerance
from gearnorm.predict.model import Floats
from gearnorm.predict.montecarlo import BATCH, Progress
from gearnorm.predict.size_grades import sizes_by_grade
from gearnorm.predict.stage_errors import StageSource

# Proportions are settled on a part of the sample, and on only its worst assemblies.
SHAPING, SOLVED_SHAPING, WORST = 16_000, 2000, 400
# With no least value, a tolerance may shrink to this share of the largest that the model takes.
NEXT_TO_NOTHING = 1e-7
# For slopes, in the logarithm of a size: small, and yet clear of single precision.
STEP = 0.004
RESHAPINGS = 4


def _bounds(entry: StageSource, tolerance: Tolerance, grades: range) -> tuple[float, float]:
    """The least and the greatest size: those of the drive file, or else those of the ISO 286 grades."""
    sizes = [size for grade, size in sizes_by_grade(entry.source, tolerance).items() if grade in grades]
    finest, coarsest = (min(sizes), max(sizes)) if sizes else (0, entry.largest)
    most = min(tolerance.most or max(coarsest, tolerance.least), entry.largest)
    return min(tolerance.least if "least" in tolerance.model_fields_set else finest, most), most


class Search:
    """`free` are the positions of the tolerances that may move, between `least` and `most`.

    `tightest` is as `least`, but zero where nothing sets a bound. A size that is `opening` gives its stage clearance,
    so that a smaller one need not be a better one.
    """

    def __init__(self, design: Design, assemblies: int, random: np.random.Generator, grades: range) -> None:
        self.design = design
        self.drawn = np.array([tolerance.size for tolerance in design.tolerances])
        effects = design.sensitivities.max(axis=0) + design.contact_effects[1] / np.maximum(self.drawn, 1e-300)
        self.bites = (effects / design.grader.limits[:, None]).max(axis=0)
        stated = {stage.index for stage in design.solved.stages if stage.stated}
        gaps = np.array([not entry.source.effect and design.sampled for entry in design.entries])
        self.opening = gaps & [e.index in stated and e.source.kind == "size" and t.middle != 0 for e, t in design.parts]
        movable = ~np.array([tolerance.fixed for tolerance in design.tolerances]) & (self.drawn > 0)
        # An error that does nothing alone may still change which contacts touch.
        self.free = np.flatnonzero(movable & ((self.bites > 0) | gaps))
        self.tightest, self.most = self.drawn.copy(), self.drawn.copy()
        for n in np.flatnonzero(movable).tolist():
            ends = _bounds(design.entries[n], design.tolerances[n], grades)
            self.tightest[n], self.most[n] = ends if n in self.free else [np.clip(self.drawn[n], *ends)] * 2
        nothing = NEXT_TO_NOTHING * np.array([entry.largest for entry in design.entries])
        self.least = np.where(self.tightest > 0, self.tightest, np.minimum(nothing, self.most))
        self._count, self._shaping = assemblies, SOLVED_SHAPING if design.sampled else SHAPING
        self._sample = design.draw(assemblies, random)

    def _usage(self, design: Design, sample: Assemblies, sizes: Floats) -> Floats:
        """For each assembly, the largest share that it uses of any limit."""
        scale = (sizes / np.where(self.drawn > 0, self.drawn, 1))[design.chains[0].owners]
        found = (design.values(sample.rows(rows, scale), refine=False) for rows in batches(len(sample.values), BATCH))
        return np.concatenate([design.grader.usage(values).max(axis=(0, 1)) for values in found])

    def _at_risk(self, sizes: Floats, failing: float) -> float:
        """The usage that this share of the assemblies exceeds."""
        usage = self._usage(self.design.resized(sizes), self._sample.rows(slice(self._shaping)), sizes)
        return max(float(np.quantile(usage, 1 - failing)), 1e-3)

    def best(self, failing: float, progress: Progress | None = None) -> Floats:
        """The sizes at which this share of the sample fails, or as near as the bounds allow."""
        sizes, even = self.drawn.copy(), self.free[~self.opening[self.free]]
        # Start from equal effects, so that the answer does not depend on the sizes that were typed.
        sizes[even] = 1 / np.maximum(self.bites[even] * math.sqrt(self.free.size), 1e-30)
        sizes = np.clip(sizes, self.least, self.most)
        for step, count in enumerate((self._shaping, 4 * self._shaping, self._count) if self.free.size else ()):
            for _ in range(RESHAPINGS if step else 0):
                sizes = self._shaped(sizes, failing)
                # Scaling cannot mend a clearance that overshot, so shape again from there.
                if not self.opening[self.free].any() or self._at_risk(sizes, failing) < 1.05:
                    break
            sizes = self._eased(sizes, failing, count)
            if progress:
                progress((step + 1) / 4)
        return sizes

    def _eased(self, sizes: Floats, failing: float, count: int) -> Floats:
        """Scaled. A clearance that is a hair too wide would drive every other size to its least, so it is eased."""
        found, others = self.scaled(sizes, failing, count), self.free[~self.opening[self.free]]
        for share in (0.98, 0.95) if 0 < others.size < self.free.size else ():
            if (found[others] > 1.001 * self.least[others]).any():
                break
            eased = np.where(self.opening, np.maximum(share * sizes, self.least), sizes)
            other = self.scaled(eased, failing, count)
            found = other if (other[others] > 1.001 * self.least[others]).any() else found
        return found

    def scaled(self, sizes: Floats, failing: float, count: int | None = None) -> Floats:
        """All the free sizes in proportion, within their bounds, until this share fails. Opening ones stay."""
        from scipy.optimize import brentq

        sample = self._sample.rows(slice(count))
        allowed = min(int(failing * len(sample.values)), len(sample.values) - 1)

        # A size that presses on a bound stays there through a small change.
        pressed = sizes * np.where(sizes > 0.999 * self.most, 1.2, np.where(sizes < 1.001 * self.least, 0.8, 1))

        def at(log: float) -> Floats:
            return np.where(self.opening, sizes, np.clip(pressed * math.exp(log), self.least, self.most))

        def excess(log: float, design: Design, worst: Assemblies) -> float:
            return float(np.sort(self._usage(design, worst, at(log)))[-1 - allowed]) - 1

        # Beyond these, every size is on a bound.
        low, high = (np.log(end[self.free] / pressed[self.free]) for end in (self.least, self.most))
        found, low, high = 0.0, low.min(initial=0) - 0.01, high.max(initial=0) + 0.01
        for _ in range(6):
            design = self.design.resized(at(found))
            worst = sample.rows(
                np.argsort(self._usage(design, sample, at(found)))[-4 * allowed - self._shaping // 32 :]
            )
            ends = [excess(log, design, worst) for log in (low, high)]
            if ends[0] >= 0 or ends[1] <= 0:
                return at(low if ends[0] >= 0 else high)
            found, before = brentq(excess, low, high, (design, worst), xtol=1e-3), found
            # After a short step, those that were the worst still are.
            if abs(found - before) < 0.1:
                break
        return at(found)

    def _shaped(self, sizes: Floats, failing: float) -> Floats:
        """Better proportions at the risk that is allowed.

        A count of failures has no slope, so a power mean of the usage stands in for it. The power is the one at
        which a Rayleigh variable's mean is ruled by its values near the quantile in question.
        """
        from scipy.optimize import minimize

        free, design, sample = self.free, self.design.resized(sizes), self._sample.rows(slice(self._shaping))
        if free.size < 2 and not self.opening[free].any():
            return sizes
        power = max(2.0, -2 * math.log(max(failing, 1e-6)))
        kept = max(WORST * self._shaping // SHAPING, int(3 * failing * len(sample.values)))
        latest: dict[bytes, tuple[float, Assemblies]] = {}

        def at(logs: Floats) -> Floats:
            moved = sizes.copy()
            moved[free] *= np.exp(logs)
            return moved

        def mean(usage: Floats) -> float:
            return math.log(max(float(np.mean(usage**power)), 1e-300)) / power

        def risk(logs: Floats) -> tuple[float, Assemblies]:
            if logs.tobytes() not in latest:
                usage = self._usage(design, sample, at(logs))
                worst = np.argsort(usage)[-kept:]
                latest.clear()
                latest[logs.tobytes()] = mean(usage[worst]), sample.rows(worst)
            return latest[logs.tobytes()]

        def slopes(logs: Floats) -> Floats:
            level, worst = risk(logs)
            steps = STEP * np.eye(free.size)
            return np.array([(level - mean(self._usage(design, worst, at(logs + step)))) / STEP for step in steps])

        costs = [design.tolerances[n].cost for n in free.tolist()]
        weights = np.array([cost or 1 for cost in costs]) / sizes[free]

        def objective(logs: Floats) -> tuple[float, Floats]:
            """The log of the cost, or of the geometric mean's inverse, with its slopes."""
            if not any(costs):
                return -float(logs.sum()), -np.ones(free.size)
            each = weights * np.exp(-logs)
            return free.size * math.log(each.sum()), -free.size * each / each.sum()

        start = np.zeros(free.size)
        # The sizes may be short of the yield still, or well within it, if a bound or a clearance held them.
        level = risk(start)[0] - (math.log(self._at_risk(sizes, failing)) if self.opening[free].any() else 0)
        limit = {"type": "ineq", "fun": lambda logs: level - risk(logs)[0], "jac": slopes}
        bounds = np.log([self.least[free] / sizes[free], self.most[free] / sizes[free]]).T.clip(-3, 3)
        options = {"maxiter": 25, "ftol": 2e-3}
        logs = minimize(objective, start, jac=True, method="SLSQP", bounds=bounds, constraints=limit, options=options).x
        return at(logs) if np.isfinite(logs).all() else sizes
