"""``tolerances``: every limit of one drive, as a sheet for its drawing."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

from gearnorm.base.document import Cell, Document, Entry, Grid
from gearnorm.base.errors import InputError
from gearnorm.base.messages import figure
from gearnorm.base.units import angle_unit, radians_per, shown_in, tidy
from gearnorm.drive.describe import ratio_text
from gearnorm.drive.drive import DriveLike
from gearnorm.drive.orders import plain_number
from gearnorm.measure.kinematic.planning import points_needed, turns_needed
from gearnorm.norm.basis import Basis, basis_for
from gearnorm.norm.budgets import METHODS, budgets
from gearnorm.norm.criteria import Criterion, Limit, within
from gearnorm.norm.derived import derived_figures
from gearnorm.norm.limits import criteria_for
from gearnorm.norm.loading import StandardLike
from gearnorm.norm.mounting import CONTACT, contact_quantities

Record = dict[str, Any]

# Sampled peaks fall short of the true ones; with this many points a cycle, by 5 % of that line at most.
ADVISED_POINTS_PER_CYCLE = 10


@dataclass(frozen=True)
class ToleranceSheet:
    """`limits`, `derived` and `budgets` are lists of records, as in the JSON."""

    kind: ClassVar[str] = "tolerances"
    basis: Basis
    limits: list[Record]
    derived: list[Record]
    budgets: list[Record]
    test: dict[str, int]
    notes: list[str]
    working: bool

    @property
    def input_paths(self) -> list[Path]:
        return self.basis.input_paths

    def to_dict(self) -> Record:
        basis = self.basis
        return {
            "format": 1,
            "name": basis.drive.name,
            **basis.standard.record(),
            "ratio": plain_number(basis.drive.ratio),
            "level": basis.level,
            "design_size_mm": basis.drive.design_size_mm,
            "size_interval": basis.interval,
            "grade": basis.grade and basis.grade.plain(),
            "mating": basis.mating,
            "speed_rpm": basis.conditions.speed_rpm,
            "load_nm": basis.conditions.load_nm,
            "limits": self.limits,
            "derived": self.derived,
            "budgets": self.budgets,
            "test": self.test,
            "notes": self.notes,
        }

    def _grid(self, name: str, title: str, records: list[Record], columns: dict[str, str]) -> Grid:
        """The columns that hold anything, with the working if it was asked for."""
        columns = columns | ({"working": "Working"} if self.working else {})
        keys = [key for key in columns if any(record.get(key) is not None for record in records)]
        return Grid(name, title, [[columns[key] for key in keys]], [[_entry(r, key) for key in keys] for r in records])

    def document(self) -> Document:
        basis, test = self.basis, self.test
        facts = [
            ("Grade", f"{basis.grade or 'none'}, level {basis.level}"),
            ("Ratio", ratio_text(basis.drive)),
            ("Design size", f"{figure(basis.drive.design_size_mm)} mm (interval {basis.interval})"),
            (
                "Conditions",
                str(basis.conditions) or "not given",
            ),
            (
                "A test needs",
                f"{test['revolutions']} output {'revolution' if test['revolutions'] == 1 else 'revolutions'}, at "
                f"{test['points_per_revolution']} points each or more "
                f"({test['points_per_revolution_advised']} advised)",
            ),
        ]
        plain = {"limit": "Limit", "unit": "Unit", "limit_um": "µm of arc", "clause": "Clause"}
        lines = {"id": "Slot", "order": "Order", "frequency_hz": "Hz", **plain, "part": "Part"}
        derived = {"title": "Figure", "value": "Value", "unit": "Unit", "clause": "Clause"}
        budget = {
            "title": "Budget",
            "value": "F",
            "unit": "Unit",
            "value_um": "µm of arc",
            "fits": "Within the limit",
            "clause": "Clause",
        }
        grids = [
            self._grid(
                "Limits",
                "Limits",
                [r for r in self.limits if r["order"] is None],
                {"title": "Indicator", "lower_limit": "Least", **plain},
            ),
            self._grid(
                "Harmonics", "Harmonics, zero to peak", [r for r in self.limits if r["order"] is not None], lines
            ),
            self._grid("Derived", "Mounting, backlash and contact", self.derived, derived),
            self._grid("Budgets", "F from the part tolerances", self.budgets, budget),
        ]
        title = f"Tolerances: {basis.drive.name}"
        return Document(title, facts, [grid for grid in grids if grid.rows], self.notes, footer=basis.standard.stamp)


def _entry(record: Record, key: str) -> Entry:
    value = record.get(key)
    if isinstance(value, bool):
        return "yes" if value else "NO"
    if key == "title" and record.get("advisory"):
        return f"{value} (advisory)"
    if key == "limit":
        # A limit on a drawing keeps every digit that it is judged by.
        digits = f"{value:.6g}".partition(".")[2] if re.fullmatch(r"table \S+|own limit", record["clause"]) else None
        return Cell(
            value,
            None if digits is None or "e" in digits else len(digits),
            "extrapolated" if record["extrapolated"] else None,
        )
    return value


def _limit_record(criterion: Criterion, limit: Limit, basis: Basis, unit: str) -> Record:
    drive, line, speed = basis.drive, criterion.line, basis.conditions.speed_rpm
    unit, convert = shown_in(criterion.dimension, unit, drive.design_size_mm)
    parts = [str(cause).partition(":")[0] for cause in line.causes if cause.slot] if line else []
    return {
        "id": criterion.id,
        "title": criterion.title,
        "group": criterion.group,
        "order": plain_number(line.order) if line else None,
        "frequency_hz": tidy(float(line.order / abs(drive.ratio)) * speed / 60) if line and speed else None,
        "limit": convert(limit.value),
        "lower_limit": convert(limit.lower),
        "unit": unit,
        "limit_um": tidy(limit.value / radians_per("um", drive.design_size_mm))
        if criterion.dimension == "angle"
        else None,
        "part": "; ".join(dict.fromkeys(parts)) or (line.causes[0].part if line else None),
        "cause": line.cause if line else None,
        "advisory": criterion.advisory,
        "extrapolated": limit.extrapolated,
        "clause": limit.clause,
        "working": limit.working,
    }


def _budget_records(basis: Basis, criteria: list[Criterion], unit: str) -> tuple[list[Record], list[str]]:
    found, notes = budgets(basis)
    limit = next(criterion.limit(basis) for criterion in criteria if criterion.id == "kinematic_error")
    convert = shown_in("angle", unit, basis.drive.design_size_mm)[1]
    single = len(basis.drive.stages) == 1
    records = [
        {
            "method": budget.method,
            "stage": budget.stage,
            "title": (
                f"{'Stage ' + str(budget.stage) if budget.stage and not single else 'Drive'}, "
                f"{METHODS[budget.method][0]}"
            ),
            "value": convert(budget.angle),
            "unit": unit,
            "value_um": tidy(budget.arc_um),
            "fits": within(budget.angle, limit.value) if limit and (single or budget.stage is None) else None,
            "clause": budget.clause,
            "working": budget.working,
        }
        for budget in found
    ]
    return records, notes


def planned_test(basis: Basis, criteria: list[Criterion]) -> dict[str, int]:
    """The record that would show every indicator."""
    orders = [float(criterion.line.order) for criterion in criteria if criterion.line] or [1.0]
    local = basis.standard.rules.indicators.local_error.points_per_turn
    return {
        "revolutions": turns_needed(orders),
        "points_per_revolution": max(local, points_needed(max(orders))),
        "points_per_revolution_advised": max(local, round(ADVISED_POINTS_PER_CYCLE * max(orders))),
    }


def tolerances(
    drive: DriveLike,
    *,
    grade: int | str | None = None,
    level: str | None = None,
    standard: StandardLike = None,
    speed_rpm: float | None = None,
    load_nm: float | None = None,
    unit: str = "arcmin",
    working: bool = False,
) -> ToleranceSheet:
    """All limits of a drive at a grade, what follows from them, and the test that would show them."""
    basis, unit = basis_for(drive, grade, level, standard, speed_rpm, load_nm), angle_unit(unit)
    if not basis.asked:
        raise InputError("limits need a grade. Give --grade 7, or put 'grade: 7' in the drive file.")
    criteria = criteria_for(basis)
    limits = [_limit_record(c, limit, basis, unit) for c in criteria if (limit := c.limit(basis))]
    derived = []
    for item in derived_figures(basis, criteria) if basis.grade else ():
        shown, convert = shown_in(item.dimension, unit, basis.drive.design_size_mm)
        derived.append(
            {
                "id": item.id,
                "title": item.title,
                "value": convert(item.value),
                "unit": shown,
                "clause": item.clause,
                "working": item.working,
            }
        )
    budget_records, notes = _budget_records(basis, criteria, unit)
    held = contact_quantities(basis.drive.stages[-1])
    notes += [
        f"{c.title} is left out: {c.lacks}." for c in criteria if c.lacks and (c.id in held or c.id not in CONTACT)
    ]
    return ToleranceSheet(
        basis, limits, derived, budget_records, planned_test(basis, criteria), [*notes, *basis.notes()], working
    )
