"""``predict``: the grade and the yield that a drawing's tolerances will give."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from gearnorm.base.document import Document
from gearnorm.base.messages import say
from gearnorm.base.notebook import InNotebook
from gearnorm.base.output import page
from gearnorm.base.units import shown_in
from gearnorm.conformity.standards.loading import StandardLike, specify
from gearnorm.drive.conditions import Conditions
from gearnorm.drive.drive import DriveLike
from gearnorm.drive.orders import plain_number
from gearnorm.predict.criteria import OF_THE_PLAY, REPORTED, not_covered, with_limits
from gearnorm.predict.design import Design
from gearnorm.predict.distributions import OUTSIDE
from gearnorm.predict.load import ELASTIC, rigid_meshes
from gearnorm.predict.model import Floats
from gearnorm.predict.montecarlo import (
    ASSEMBLIES,
    CONFIDENCE,
    SOLVED_ASSEMBLIES,
    Histogram,
    Progress,
    Run,
    check_run,
    run,
)
from gearnorm.predict.sampling import ASSEMBLES, LOAD_FACTOR
from gearnorm.predict.stage_errors import caveats

Record = dict[str, Any]
BY_DESIGN = "{title} misses its limit even with every size at its middle. Change the clearance or the design."


def _statistics(histogram: Histogram, low: bool = False) -> dict[str, float | None]:
    """With the `low` end too, for a figure that must not be too small."""
    names = ["mean", "median", "upper", "largest", *["lower", "least"] * low]
    if not histogram.counts.any():
        return dict.fromkeys(names)
    lower = max(histogram.quantile(OUTSIDE) - histogram.width, histogram.least)
    middle = histogram.mean, histogram.quantile(0.5)
    return dict(
        zip(names, (*middle, histogram.quantile(1 - OUTSIDE), histogram.largest, lower, histogram.least), strict=False)
    )


@dataclass(frozen=True, eq=False)
class Prediction(InNotebook):
    """`yield_` is the share of assemblies that pass, or None where no grade and no limit was asked for."""

    kind: ClassVar[str] = "prediction"
    main_records = ("indicators",)
    design: Design
    run: Run
    unit: str

    @property
    def input_paths(self) -> list[Path]:
        return self.design.basis.input_paths

    @property
    def yield_(self) -> float | None:
        return self.run.share_passed if self.design.grader.asked else None

    @property
    def assembles(self) -> float:
        """The share of assemblies whose parts fit together."""
        return self.run.assembled / self.run.assemblies

    @cached_property
    def not_covered(self) -> list[dict[str, str]]:
        """The limits that the model cannot predict, or only flatters."""
        return list(not_covered(self.design.basis, self.design.solved))

    @property
    def yield_interval(self) -> tuple[float, float] | None:
        return None if self.yield_ is None else self.run.interval

    @property
    def yield_by_model(self) -> list[float] | None:
        """By each model alone. There are two where an error has a second one, and `yield_` then counts both."""
        return None if self.yield_ is None else [passed / self.run.assemblies for passed in self.run.passed_by_model]

    @cached_property
    def grades(self) -> dict[int | None, float]:
        """The share of assemblies at each grade. None is coarser than every grade, or did not assemble."""
        counts = enumerate(self.run.grades if self.design.basis.grades else ())
        return {self.design.grader.grade_at(place): count / self.run.assemblies for place, count in counts if count}

    @cached_property
    def records(self) -> list[Record]:
        """For each of the design's criteria."""
        design = self.design
        columns = design.worst_case(), design.root_sum_square(), design.shares()
        return [self._record(n, *figures) for n, figures in enumerate(zip(*columns, strict=True))]

    def _record(self, n: int, worst: float, rss: float, shares: Floats) -> Record:
        criterion, run = self.design.criteria[n], self.run
        measurand, limit, fit = criterion.measurand, criterion.limit, criterion.figure == ASSEMBLES
        unit, convert = shown_in(measurand.dimension, self.unit, self.design.drive.design_size_mm)
        low = measurand.least or bool(limit and limit.lower)
        passing = self.assembles if fit else 1 - run.failures[n] / run.assembled if run.assembled else None
        return {
            "id": measurand.id,
            "test": measurand.test,
            "title": measurand.title,
            "order": plain_number(measurand.line.order) if measurand.line else None,
            "unit": unit,
            "limit": convert(limit.upper) if limit else None,
            "lower_limit": convert(limit.lower) if limit else None,
            "worst_case": convert(worst) if criterion.adds else None,
            "root_sum_square": convert(rss) if criterion.adds else None,
            **{name: convert(value) for name, value in _statistics(run.histograms[n], low).items()},
            "yield": passing if limit else None,
            "shares": [
                {"stage": entry.index + 1, "key": entry.source.key, "share": round(float(share), 6)}
                for entry, share in zip(self.design.entries, shares, strict=True)
                if measurand.dimension != "percent" and share >= 1e-6
            ],
        }

    @cached_property
    def indicators(self) -> list[Record]:
        return [record for record, one in zip(self.records, self.design.criteria, strict=True) if one.shown]

    def figure(self, name: str) -> Record | None:
        """``backlash``, ``lost_motion`` or ``stiffness``, with its tightest limit. That of stiffness is a least one."""
        found = [record for record, one in zip(self.records, self.design.criteria, strict=True) if one.figure == name]
        if name == "stiffness":
            return max((r | {"limit": r["lower_limit"]} for r in found), key=lambda r: r["limit"] or 0, default=None)
        return min(found, key=lambda record: record["limit"] or np.inf, default=None)

    def summed(self, values: Floats) -> Record:
        """The grade and verdict of one way of adding the errors."""
        grader, criteria = self.design.grader, self.design.criteria
        adds = np.array([one.adds or one.figure == ASSEMBLES for one in criteria])
        # Errors do not add to a ratio or a least value, so a limit on one leaves a pass unproved.
        unproved = self.yield_ is None or np.isfinite(grader.limits[~adds]).any() or grader.lowers.any()
        failed = (~grader.conforms(values[:, None])[:, 0] & adds & (values > grader.lowers)).any()
        verdict = "fail" if failed and self.yield_ is not None else None if unproved else "pass"
        return {"grade": grader.grade_at(int(grader.grades((values * adds)[:, None])[0])), "verdict": verdict}

    def spreads(self) -> list[Record]:
        """The figures that are reported and not graded, such as the planets' load factor."""
        found = [(n, spread.id, spread.title, histogram) for n, spread, histogram in self.run.spreads]
        for one, histogram in zip(self.design.criteria, self.run.histograms, strict=True):
            if one.measurand.id == LOAD_FACTOR and not one.shown:
                found.append((one.figure[1], LOAD_FACTOR, one.measurand.title, histogram))
        return [{"stage": n + 1, "id": id, "title": title, **_statistics(h)} for n, id, title, h in found]

    def notes(self) -> Iterator[str]:
        design = self.design
        yield from caveats(design.drive, "tolerances", design.entries, bool(design.loaded))
        if len(design.chains) > 1:
            yield "An assembly passes only if it does so by both models, and every figure is the worse of the two."
        yield from rigid_meshes(design.loaded)
        yield from design.solved.notes()
        if any(stage.shapes_curve for stage in design.solved.stages):
            yield "Where contacts change, the worst case, the root-sum-square and the shares are only estimates."
        if self.assembles < 1:
            yield "An assembly whose parts do not fit fails. The indicators count only those that do fit."
        if any(stage.errors for stage in design.drive.stages):
            yield "The errors of one assembly, which the drive file also gives, play no part here."
        yield from dict.fromkeys(limit["reason"] for limit in self.not_covered)
        for one, centred in zip(design.criteria, design.contact_effects[0], strict=True):
            if design.sampled and one.figure in OF_THE_PLAY.values() and one.limit and not one.limit.holds(centred):
                yield say(BY_DESIGN, title=one.measurand.title)
        for one, histogram in zip(design.criteria, self.run.histograms, strict=True):
            line, own = one.measurand.line, one.limit and one.requirement.grade_required is None
            if line and own and self.run.assembled and not histogram.largest:
                yield say(
                    "No tolerance feeds order {order:g}, so the yield says nothing of its limit.",
                    order=float(line.order),
                )
        yield from design.basis.notes()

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
            "not_covered": self.not_covered,
            "assembles": self.assembles,
            **{name: self.figure(name) for name in REPORTED},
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
        return page("prediction", self)


def predict(
    drive: DriveLike,
    *,
    grade: int | str | None = None,
    level: str | None = None,
    standard: StandardLike = None,
    speed_rpm: float | None = None,
    load_nm: float | None = None,
    limits: Mapping[str, Any] | None = None,
    assemblies: int | None = None,
    seed: int = 0,
    unit: str | None = None,
    progress: Progress | None = None,
) -> Prediction:
    """The worst case, the root-sum-square and a seeded Monte Carlo run of the stages' ``tolerances``.

    `speed_rpm` and `load_nm` select the limits, as in ``check``. The load also adds the elastic deflection. `limits`
    add to the drive's own, or replace one of the same name, as in ``{"backlash": "2 arcmin"}``.
    """
    check_run(ASSEMBLIES if assemblies is None else assemblies, seed)
    drive = with_limits(drive, limits)
    basis = specify(drive, grade, level, standard, Conditions(speed_rpm, load_nm))
    unit, design = drive.error_unit(unit), Design.of(basis)
    assemblies = assemblies or (SOLVED_ASSEMBLIES if design.sampled else ASSEMBLIES)
    return Prediction(design, run(design, assemblies, seed, progress), unit)
