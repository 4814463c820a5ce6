"""``allocate``: the part tolerances that reach a grade, confirmed by a fresh run."""

import math
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
import yaml

from gearnorm.base.document import Document, Entry, Grid
from gearnorm.base.errors import InputError
from gearnorm.base.messages import Verbatim, listed, say
from gearnorm.base.notebook import InNotebook
from gearnorm.base.option_names import Option
from gearnorm.base.output import PathLike, write_text
from gearnorm.base.registry import installed
from gearnorm.base.typed_limits import written_limit
from gearnorm.conformity.standards.loading import StandardLike, specify
from gearnorm.drive.conditions import Conditions
from gearnorm.drive.drive import DriveLike
from gearnorm.predict.criteria import not_covered, with_limits
from gearnorm.predict.design import Design
from gearnorm.predict.load import ELASTIC
from gearnorm.predict.model import Floats
from gearnorm.predict.montecarlo import Progress, check_run, run, yield_interval
from gearnorm.predict.prediction import Prediction, Record
from gearnorm.predict.prediction_page import charts, facts, grids, label, percent
from gearnorm.predict.search import Search
from gearnorm.predict.size_grades import COARSEST, FINEST, USUAL_FINEST, grade_range, it_grade

YIELD = 0.9973
MOST_ASSEMBLIES = 1_000_000
# By default a run is long enough for this many assemblies to fail; fewer where each needs the solver.
FAILURES, SOLVED_FAILURES = 500, 100
ATTEMPTS = 4
# A tolerance that grows this many times over, with nothing to bound it, is named in a note.
WIDENED = 10
GREW = "In stage {n}, {key} grew from {before:g} to {size:g}. Check that the parts still fit and turn."

_TITLES = {
    "widest": "The widest tolerances that reach the yield",
    "cheapest": "The cheapest tolerances that reach the yield",
}
_HELD = {
    "free": "",
    "fixed": "kept as given",
    "zero": "even at zero",
    "least": "at its least",
    "most": "at its most",
    "no_effect": "no effect on a limit",
    "load": "set by the load",
}


@dataclass(frozen=True, eq=False)
class Allocation(InNotebook):
    """`prediction` is the fresh run, of the new tolerances or, if the yield is out of reach, of the tightest allowed.

    `reached` says that the whole of its confidence interval is at or above `yield_required`.
    """

    kind: ClassVar[str] = "allocation"
    prediction: Prediction
    yield_required: float
    reached: bool
    tolerances: list[Record]
    objective: str

    @property
    def input_paths(self) -> list[Path]:
        return self.prediction.input_paths

    @property
    def exit_code(self) -> int:
        return 0 if self.reached else 1

    def blockers(self) -> list[Record]:
        """The indicators that fail most, each with the held tolerances that make it up."""
        if self.reached:
            return []
        held = {(t["stage"], t["key"]): t["held"] for t in self.tolerances}
        failing = [i for i in self.prediction.records if i["yield"] is not None and i["yield"] < 1]
        failing.sort(key=lambda indicator: indicator["yield"])
        short = [i for i in failing if i["yield"] < self.yield_required] or failing[:3]
        return [
            {key: i[key] for key in ("id", "title", "order", "yield")}
            | {
                "causes": [
                    share | {"held": held.get((share["stage"], share["key"]), "load")}
                    for share in sorted(i["shares"], key=lambda share: -share["share"])
                    if share["share"] >= 0.02
                ]
            }
            for i in short
        ]

    def drive_file(self, folder: PathLike = ".") -> Record:
        """The drive with its new tolerances, as the keys of a drive file that stands in `folder`."""
        if not self.reached:
            raise InputError("the yield was not reached, so there is no drive file. See what blocks it.")
        basis = self.prediction.design.basis
        drive, own = self.prediction.design.drive, next(iter(basis.standard.paths), None)
        built_in = own in installed().standards.values()
        plain: Record = {"mode": "json", "by_alias": True, "exclude_unset": True}
        stages = [{"type": stage.type_name, **stage.model_dump(**plain)} for stage in drive.stages]
        stages = [dict(sorted(stage.items(), key=lambda item: isinstance(item[1], dict))) for stage in stages]
        for record in (t for t in self.tolerances if t["held"] != "fixed"):
            block, key = stages[record["stage"] - 1]["tolerances"], record["key"]
            if isinstance(block[key], dict):
                new = {"limit": record["upper"], "lower": record["lower"], "upper": record["upper"]}
                block[key] |= {name: value for name, value in new.items() if block[key].get(name) is not None}
            else:
                block[key] = record["upper"]
        data = {
            "name": drive.name,
            # Its short form may not name the norms of contact.
            "grade": basis.grade_required and (basis.grade_required if str(drive.grade).isdecimal() else drive.grade),
            "level": basis.level,
            "standard": own and (basis.standard.id if built_in else os.path.relpath(own, folder)),
            "design_size_mm": drive.stated_size_mm,
            "rated_torque_nm": drive.rated_torque_nm,
            "limits": {name: written_limit(limit) for name, limit in drive.limits.items()},
            "backlash": drive.backlash and drive.backlash.model_dump(**plain),
            "contact_mounting": drive.contact_mounting and drive.contact_mounting.model_dump(**plain),
            "stages": stages,
        }
        return {key: value for key, value in data.items() if value}

    def save_drive(self, path: PathLike) -> None:
        """Write the drive file, for ``predict`` and every other command."""
        conditions = self.prediction.design.basis.conditions
        given = {"speed_rpm": conditions.speed_rpm, "load_nm": conditions.load_nm}
        flags = [Option("yield_required", f"{self.yield_required:g}", flag="--yield")]
        flags += [Option(key, f"{value:g}") for key, value in given.items() if value]
        head = f"# Tolerances from gearnorm allocate {' '.join(flags)}\n"
        text = yaml.safe_dump(self.drive_file(Path(path).parent), sort_keys=False, allow_unicode=True)
        write_text(path, head + text, self.input_paths)

    def to_dict(self) -> Record:
        return self.prediction.to_dict() | {
            "reached": self.reached,
            "yield_required": self.yield_required,
            "objective": self.objective,
            "tolerances": self.tolerances,
            "blockers": self.blockers(),
            "notes": list(self.notes()),
        }

    def notes(self) -> Iterator[str]:
        if not self.reached and self.prediction.run.interval[1] >= self.yield_required:
            yield say(
                "The run is too short to tell whether these tolerances reach it. Raise {assemblies}.",
                assemblies=Option("assemblies"),
            )
        for record, tolerance in zip(self.tolerances, self.prediction.design.tolerances, strict=False):
            bounded = tolerance.most or record["it_grade"]
            if self.reached and not bounded and tolerance.size > WIDENED * record["before"]:
                yield say(GREW, n=record["stage"], key=record["key"], before=record["before"], size=tolerance.size)
        if fine := [t["key"] for t in self.tolerances if (t["it_grade"] or USUAL_FINEST) < USUAL_FINEST]:
            yield say("These are finer than IT5, and costly to make: {keys!s}.", keys=listed(dict.fromkeys(fine)))
        yield "Strength and the fits of bearings are not checked. Give 'most' where they bound a size."
        yield from self.prediction.notes()

    def _grids(self) -> Iterator[Grid]:
        drive = self.prediction.design.drive
        if blockers := self.blockers():
            rows: list[list[Entry]] = []
            for blocker in blockers:
                causes = [
                    [c["stage"], Verbatim(c["key"]), 100 * c["share"], _HELD[c["held"]]] for c in blocker["causes"]
                ]
                rows += [
                    [label(blocker), percent(blocker["yield"]), *c]
                    for c in causes or [[*[None] * 3, "set by the design"]]
                ]
            header = ["Indicator", "Yield", "Stage", "Tolerance", "Share, %", "Held"]
            yield Grid("Blockers", "What blocks it", [header], rows)
        rows = [
            [
                e.cause(drive),
                Verbatim(t["key"]),
                t["before"],
                t["lower"],
                t["upper"],
                t["it_grade"] and Verbatim(f"IT{t['it_grade']}"),
                t["distribution"],
                _HELD[t["held"]],
            ]
            for e, t in zip(self.prediction.design.entries, self.tolerances, strict=False)
        ]
        header = [
            "Cause",
            "Key",
            "Size before",
            "Lower limit",
            "Upper limit",
            Verbatim("ISO 286"),
            "Distribution",
            "Held",
        ]
        title = "Part tolerances" if self.reached else "The tightest tolerances allowed"
        yield Grid("Tolerances", title, [header], rows, labels=2)
        yield from grids(self.prediction)

    def document(self) -> Document:
        prediction = self.prediction
        title = _TITLES[self.objective] if self.reached else "The yield is out of reach"
        tables, notes = list(self._grids()), list(self.notes())
        return Document(title, facts(prediction, self.yield_required), tables, notes, list(charts(prediction)))


def allocate(
    drive: DriveLike,
    *,
    grade: int | str | None = None,
    yield_required: float = YIELD,
    level: str | None = None,
    standard: StandardLike = None,
    speed_rpm: float | None = None,
    load_nm: float | None = None,
    limits: Mapping[str, Any] | None = None,
    finest: int | str = FINEST,
    coarsest: int | str = COARSEST,
    assemblies: int | None = None,
    seed: int = 0,
    unit: str | None = None,
    progress: Progress | None = None,
) -> Allocation:
    """Resize the stages' ``tolerances`` so that this share of assemblies passes.

    The widest have the greatest product. If any has a ``cost``, the cheapest have the least sum of cost ÷ size.
    A tolerance that is ``fixed`` stays, and the others keep between their ``least`` and ``most``, or else between the
    ISO 286 grades `finest` and `coarsest`. `limits` are as for `predict`.
    """
    if not 0.5 <= yield_required <= 0.9999:
        raise InputError(f"a yield of {yield_required:g} cannot be sought. Give a share from 0.5 to 0.9999, as 0.9973.")
    check_run(MOST_ASSEMBLIES if assemblies is None else assemblies, seed, MOST_ASSEMBLIES)
    drive = with_limits(drive, limits)
    drive = drive if grade is None else replace(drive, grade=str(grade))
    basis = specify(drive, grade, level, standard, Conditions(speed_rpm, load_nm))
    unit, grades, design = drive.error_unit(unit), grade_range(finest, coarsest), Design.of(basis)
    if not design.grader.asked:
        why = "".join(f" {limit['reason']}" for limit in not_covered(basis, design.solved))
        raise InputError(
            "there is no limit to reach.{why} Give {grade} or {limit}, or limits in the drive file.",
            why=why,
            grade=Option("grade"),
            limit=Option("limits"),
        )
    enough = (SOLVED_FAILURES if design.sampled else FAILURES) / (1 - yield_required)
    assemblies = assemblies or min(max(10_000 if design.sampled else 20_000, int(round(enough, -4))), MOST_ASSEMBLIES)
    failing = _aim(yield_required, assemblies)
    search = Search(design, assemblies, np.random.default_rng([seed, 1]), grades)
    sizes = search.best(failing, progress)
    for attempt in range(ATTEMPTS + 1):
        last = attempt == ATTEMPTS or bool((search.opening | (sizes == search.least)).all())
        sizes = np.where(last & ~search.opening, search.tightest, _rounded(sizes, search))
        trial = design.resized(sizes)
        fresh = run(trial, assemblies, (seed + attempt) % 2**32)
        # A tolerance of zero is no answer: it only shows what the others do.
        if (reached := fresh.interval[0] >= yield_required and bool(sizes[search.free].all())) or last:
            break
        failing = max(failing - 1.5 * math.sqrt(failing / assemblies), 0)
        sizes = search.scaled(sizes, failing)
    if progress:
        progress(1)
    objective = "cheapest" if any(design.tolerances[n].cost for n in search.free.tolist()) else "widest"
    prediction = Prediction(trial, fresh, unit)
    return Allocation(prediction, yield_required, reached, list(_records(search, trial)), objective)


def _aim(yield_required: float, assemblies: int) -> float:
    """The share of failures to aim at, so that nine fresh runs in ten confirm the yield."""
    most = int((1 - yield_required) * assemblies)
    while most >= 0 and yield_interval(assemblies - most, assemblies)[0] < yield_required:
        most -= 1
    if most < 5:
        enough = math.ceil(12 / (1 - yield_required))
        raise InputError(
            f"{assemblies:,} assemblies cannot confirm a yield of {yield_required:g}. Give {enough:,} or more."
        )
    return (most - 1.3 * math.sqrt(2 * most * yield_required)) / assemblies


def _rounded(sizes: Floats, search: Search) -> Floats:
    """Down to three digits, for a drawing. A size on one of its bounds stays there."""
    rounded = sizes.copy()
    for n in search.free.tolist():
        step = 10.0 ** (math.floor(math.log10(sizes[n])) - 2)
        if sizes[n] < search.most[n] or sizes[n] == search.design.entries[n].largest:
            rounded[n] = max(float(f"{math.floor(sizes[n] / step + 1e-9) * step:.3g}"), search.least[n])
    return rounded


def _records(search: Search, final: Design) -> Iterator[Record]:
    for n, (entry, tolerance) in enumerate(final.parts):
        if n not in search.free:
            held = "fixed" if tolerance.fixed or not tolerance.size else "no_effect"
        else:
            ends = (("zero", 0), ("least", search.least[n]), ("most", search.most[n]))
            held = next((name for name, end in ends if math.isclose(tolerance.size, end, rel_tol=1e-5)), "free")
        if entry.source.key != ELASTIC:
            limits = {"lower": tolerance.lower, "upper": tolerance.upper, "distribution": tolerance.distribution}
            yield entry.record() | {
                "before": float(search.drawn[n]),
                **limits,
                "it_grade": it_grade(entry.source, tolerance),
                "held": held,
            }
