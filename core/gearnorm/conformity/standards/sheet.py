"""``tolerances``: every limit of one drive, as a sheet for its drawing."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar

from gearnorm.base.document import Document
from gearnorm.base.errors import InputError
from gearnorm.base.messages import listed
from gearnorm.base.notebook import InNotebook
from gearnorm.base.option_names import Option
from gearnorm.base.output import page
from gearnorm.base.registry import installed
from gearnorm.base.units import radians_per, shown_in, tidy
from gearnorm.conformity.details import load_details
from gearnorm.conformity.standards.loading import StandardLike, specify
from gearnorm.conformity.standards.needs import needs_of
from gearnorm.conformity.standards.requirement import Limit, Requirement
from gearnorm.conformity.standards.scheme import Specification
from gearnorm.drive.conditions import Conditions
from gearnorm.drive.describe import stage_record
from gearnorm.drive.drive import Drive, DriveLike, load_drive
from gearnorm.drive.orders import plain_number
from gearnorm.measure.measurand import KINEMATIC, Measurand

Record = dict[str, Any]


@dataclass(frozen=True)
class ToleranceSheet(InNotebook):
    """`limits`, `derived` and `budgets` are lists of records, as in the JSON."""

    kind: ClassVar[str] = "tolerances"
    basis: Specification
    limits: list[Record]
    derived: list[Record]
    budgets: list[Record]
    test: dict[str, int]
    notes: list[str]
    working: bool
    date: str = field(default="")

    @property
    def drive(self) -> Drive:
        assert self.basis.drive is not None
        return self.basis.drive

    @property
    def input_paths(self) -> list[Path]:
        return self.basis.input_paths

    def to_dict(self) -> Record:
        basis, drive = self.basis, self.drive
        return {
            "format": 1,
            "name": drive.name,
            **basis.standard.record(),
            "date": self.date,
            "stages": list(map(stage_record, drive.stages)),
            "ratio": plain_number(drive.ratio),
            "level": basis.level,
            "design_size_mm": drive.design_size_mm,
            "size_interval": basis.interval,
            "grade": basis.grade_required,
            "mating": getattr(basis, "mating", None),
            "speed_rpm": basis.conditions.speed_rpm,
            "load_nm": basis.conditions.load_nm,
            "limits": self.limits,
            "derived": self.derived,
            "budgets": self.budgets,
            "test": self.test,
            "notes": self.notes,
        }

    def document(self) -> Document:
        return page("sheet", self)


def _limit_record(requirement: Requirement, limit: Limit, drive: Drive, speed_rpm: float | None, unit: str) -> Record:
    measurand, line = requirement.measurand, requirement.measurand.line
    unit, convert = shown_in(measurand.dimension, unit, drive.design_size_mm)
    arc = limit.upper and tidy(limit.upper / radians_per("um", drive.design_size_mm))
    stated_unit, stated_factor = requirement.stated_unit(convert)
    record = {
        "id": measurand.id,
        "title": measurand.shown_title,
        "definition": measurand.definition_in_full(),
        "test": measurand.test,
        "group": requirement.group,
        "limit": convert(limit.upper),
        "lower_limit": convert(limit.lower),
        "unit": unit,
        "stated_unit": stated_unit,
        "stated_factor": stated_factor,
        "limit_um": arc if measurand.dimension == "angle" else None,
        "advisory": requirement.advisory,
        "extrapolated": limit.extrapolated,
        "clause": limit.clause,
        "working": limit.working,
    }
    if line is None:
        return record | dict.fromkeys(("order", "frequency_hz", "part", "cause"))
    parts = dict.fromkeys(cause.where for cause in line.causes if cause.slot)
    return record | {
        "order": plain_number(line.order),
        "frequency_hz": speed_rpm and tidy(float(line.order / abs(drive.ratio)) * speed_rpm / 60),
        "part": listed(parts, "; ") or line.causes[0].part,
        "cause": line.cause,
    }


def _figure(figure: tuple[Measurand, float, str], drive: Drive, unit: str) -> Record:
    measurand, value, clause = figure
    shown, convert = shown_in(measurand.dimension, unit, drive.design_size_mm)
    return {
        "id": measurand.id,
        "title": measurand.title,
        "value": convert(value),
        "unit": shown,
        "clause": clause,
        "working": None,
    }


def tolerances(
    drive: DriveLike,
    *,
    grade: int | str | None = None,
    level: str | None = None,
    standard: StandardLike = None,
    speed_rpm: float | None = None,
    load_nm: float | None = None,
    unit: str | None = None,
    working: bool = False,
    date: str | None = None,
) -> ToleranceSheet:
    """All limits of a drive at a grade, what follows from them, and the test that would show them."""
    loaded = load_drive(drive)
    unit = loaded.error_unit(unit)
    basis = specify(loaded, grade, level, standard, Conditions(speed_rpm, load_nm))
    if not basis.asked:
        raise InputError(
            "limits need a grade. Give {grade}, or put 'grade: 7' in the drive file.", grade=Option("grade", "7")
        )
    limited = [one.measurand for one in basis.requirements if one.limit]
    limits = [
        _limit_record(one, one.limit, loaded, speed_rpm, unit) | {"needs": needs_of(one.measurand, limited, loaded)}
        for one in basis.requirements
        if one.limit
    ]
    derived, budgets, notes = basis.drawing_figures(unit)
    derived += [_figure(one, loaded, unit) for value in loaded.added.values() for one in value.figures(loaded)]
    test = installed().first_test_kinds[KINEMATIC].plan([one.measurand for one in basis.requirements])
    issued = str(load_details(None, {"date": date}).date)
    return ToleranceSheet(basis, limits, derived, budgets, test, [*notes, *basis.notes()], working, issued)
