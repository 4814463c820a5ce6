"""``predict``: the grade and the yield that a drawing's tolerances will give."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from gearnorm.base.document import Document
from gearnorm.base.messages import say
from gearnorm.base.notebook import InNotebook
from gearnorm.base.units import angle_unit, shown_in
from gearnorm.conformity.loading import StandardLike, specify
from gearnorm.drive.conditions import Conditions
from gearnorm.drive.drive import DriveLike
from gearnorm.drive.orders import plain_number
from gearnorm.predict import prediction_page
from gearnorm.predict.distributions import OUTSIDE
from gearnorm.predict.grader import is_predicted
from gearnorm.predict.load import ELASTIC, rigid_meshes
from gearnorm.predict.model import Floats
from gearnorm.predict.montecarlo import ASSEMBLIES, CONFIDENCE, Design, Histogram, Progress, Run, check_run, run
from gearnorm.predict.stage_errors import caveats

Record = dict[str, Any]


def _statistics(histogram: Histogram) -> dict[str, float]:
    upper = histogram.quantile(1 - OUTSIDE)
    return {"mean": histogram.mean, "median": histogram.quantile(0.5), "upper": upper, "largest": histogram.largest}


@dataclass(frozen=True, eq=False)
class Prediction(InNotebook):
    """`yield_` is the share of assemblies that pass, or None where no grade and no limit was asked for."""

    kind: ClassVar[str] = "prediction"
    design: Design
    run: Run
    unit: str

    @property
    def input_paths(self) -> list[Path]:
        return self.design.basis.input_paths

    @property
    def yield_(self) -> float | None:
        return self.run.share_passed if np.isfinite(self.design.grader.limits).any() else None

    @property
    def yield_interval(self) -> tuple[float, float] | None:
        return None if self.yield_ is None else self.run.interval

    @property
    def yield_by_model(self) -> list[float] | None:
        """By each model alone. There are two where an error has a second one, and `yield_` then counts both."""
        return None if self.yield_ is None else [passed / self.run.assemblies for passed in self.run.passed_by_model]

    @cached_property
    def grades(self) -> dict[int | None, float]:
        """The share of assemblies at each grade. None is coarser than every grade."""
        counts = enumerate(self.run.grades)
        return {self.design.grader.grade_at(place): count / self.run.assemblies for place, count in counts if count}

    @cached_property
    def indicators(self) -> list[Record]:
        design, records = self.design, []
        columns = design.grader.limits, design.worst_case(), design.root_sum_square(), design.shares()
        for criterion, limit, worst, rss, shares, histogram, failures in zip(
            design.grader.criteria, *columns, self.run.histograms, self.run.failures, strict=True
        ):
            unit, convert = shown_in(criterion.measurand.dimension, self.unit, design.drive.design_size_mm)
            # Asymmetry is a ratio, to which errors do not add.
            adds, limited = criterion.measurand.dimension == "angle", bool(np.isfinite(limit))
            records.append(
                {
                    "id": criterion.measurand.id,
                    "title": criterion.measurand.title,
                    "order": plain_number(criterion.measurand.line.order) if criterion.measurand.line else None,
                    "unit": unit,
                    "limit": convert(limit) if limited else None,
                    "worst_case": convert(worst) if adds else None,
                    "root_sum_square": convert(rss) if adds else None,
                    **{name: convert(value) for name, value in _statistics(histogram).items()},
                    "yield": 1 - failures / self.run.assemblies if limited else None,
                    "shares": [
                        {"stage": entry.index + 1, "key": entry.source.key, "share": round(float(share), 6)}
                        for entry, share in zip(design.entries, shares, strict=True)
                        if adds and share >= 1e-6
                    ],
                }
            )
        return records

    def summed(self, values: Floats) -> Record:
        """The grade and verdict of one way of adding the errors."""
        grader = self.design.grader
        adds = np.array([criterion.measurand.dimension == "angle" for criterion in grader.criteria])
        column = np.where(adds, values, 0)[:, None]
        # Errors do not add to a ratio, so a limit on one leaves a pass unproved.
        unproved = self.yield_ is None or np.isfinite(grader.limits[~adds]).any()
        verdict = "fail" if grader.usage(column).max() > 1 else None if unproved else "pass"
        return {"grade": grader.grade_at(int(grader.grades(column)[0])), "verdict": verdict}

    def spreads(self) -> list[Record]:
        """The figures that are reported and not graded, such as the planets' load factor."""
        return [{"stage": n + 1, "id": s.id, "title": s.title, **_statistics(h)} for n, s, h in self.run.spreads]

    def notes(self) -> Iterator[str]:
        basis = self.design.basis
        yield from caveats(self.design.drive, "tolerances", self.design.entries, bool(self.design.loaded))
        if len(self.design.chains) > 1:
            yield "An assembly passes only if it does so by both models, and every figure is the worse of the two."
        yield from rigid_meshes(self.design.loaded)
        if any(stage.errors for stage in self.design.drive.stages):
            yield "The errors of one assembly, which the drive file also gives, play no part here."
        for criterion in basis.requirements:
            if criterion.limit and not criterion.on_request and not is_predicted(criterion):
                yield say(
                    "The limit on {id} is not in the yield, because a curve does not show it.",
                    id=criterion.measurand.id,
                )
        for criterion, histogram in zip(self.design.grader.criteria, self.run.histograms, strict=True):
            if (
                criterion.measurand.line
                and criterion.limit
                and criterion.grade_required is None
                and not histogram.largest
            ):
                yield (
                    say(
                        "No tolerance feeds order {order:g}, so the yield says nothing of its limit.",
                        order=float(criterion.measurand.line.order),
                    )
                )
        yield from basis.notes()

    def to_dict(self) -> Record:
        basis, interval = self.design.basis, self.yield_interval
        return {
            "format": 1,
            "simulated": True,
            "name": self.design.drive.name,
            "standard": basis.standard.id,
            "ratio": plain_number(self.design.drive.ratio),
            "level": basis.level,
            "size_interval": basis.interval,
            "grade_required": basis.grade_required,
            "speed_rpm": basis.conditions.speed_rpm,
            "load_nm": basis.conditions.load_nm,
            "unit": self.unit,
            "assemblies": self.run.assemblies,
            "seed": self.run.seed,
            "yield": self.yield_,
            "yield_interval": list(interval) if interval else None,
            "yield_by_model": self.yield_by_model,
            "confidence": CONFIDENCE,
            "worst_case": self.summed(self.design.worst_case()),
            "root_sum_square": self.summed(self.design.root_sum_square()),
            "grades": [{"grade": grade, "share": share} for grade, share in self.grades.items()],
            "tolerances": [
                entry.record() | {"lower": t.lower, "upper": t.upper, "distribution": t.distribution}
                for entry, t in self.design.parts
                if entry.source.key != ELASTIC
            ],
            "indicators": self.indicators,
            "spreads": self.spreads(),
            "notes": list(self.notes()),
        }

    def document(self) -> Document:
        return prediction_page.document(self)


def predict(
    drive: DriveLike,
    *,
    grade: int | str | None = None,
    level: str | None = None,
    standard: StandardLike = None,
    speed_rpm: float | None = None,
    load_nm: float | None = None,
    assemblies: int = ASSEMBLIES,
    seed: int = 0,
    unit: str = "arcmin",
    progress: Progress | None = None,
) -> Prediction:
    """The worst case, the root-sum-square and a seeded Monte Carlo run of the stages' ``tolerances``.

    `speed_rpm` and `load_nm` select the limits, as in ``check``. The load also adds the elastic deflection.
    """
    check_run(assemblies, seed)
    unit, design = angle_unit(unit), Design.of(specify(drive, grade, level, standard, Conditions(speed_rpm, load_nm)))
    return Prediction(design, run(design, assemblies, seed, progress), unit)
