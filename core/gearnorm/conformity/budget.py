"""A stand's uncertainty budget: what each cause adds to each figure that the stand can show."""

import math
from pathlib import Path
from typing import Any, ClassVar

from gearnorm.base.document import Cell, Document, Entry, Grid
from gearnorm.base.errors import InputError
from gearnorm.base.messages import Verbatim, listed, say
from gearnorm.base.models import Model, Prose
from gearnorm.base.notebook import InNotebook
from gearnorm.base.units import angle_unit, said_unit, shown_in, tidy
from gearnorm.base.yamlfile import UserData
from gearnorm.conformity.decision import COVERAGE_FACTOR
from gearnorm.conformity.uncertainty import STATED, read_uncertainties
from gearnorm.drive.drive import DriveLike, load_drive
from gearnorm.measure.evidence import Estimate
from gearnorm.measure.measurand import KINEMATIC, Measurand
from gearnorm.measure.names import kind_named
from gearnorm.measure.options import StandLike

TITLES = {
    "encoder_accuracy": "Encoder accuracy",
    "resolution": "Resolution",
    "repeatability": "Repeatability",
    STATED: say("As stated"),
}


class Contribution(Model):
    """`share` is that of the figure's variance."""

    name: str
    standard_uncertainty: float
    share: float


class FigureBudget(Model):
    """`uncertainty` is expanded, with k = 2."""

    id: str
    title: Prose
    unit: str
    uncertainty: float
    terms: list[Contribution]


class UncertaintyBudget(Model, InNotebook):
    kind: ClassVar[str] = "uncertainty budget"

    stand: str | None
    indicators: list[FigureBudget]

    def to_dict(self) -> dict[str, Any]:
        return {"format": 1, **self.model_dump()}

    def document(self) -> Document:
        """Figures whose budgets are the same share one table."""
        alike: dict[object, list[FigureBudget]] = {}
        for one in self.indicators:
            alike.setdefault((one.unit, *one.terms), []).append(one)
        note = say("The terms are taken to be independent. The noise of each record is allowed for apart from them.")
        facts = [("Stand", Verbatim(self.stand))] if self.stand else []
        return Document(say("Uncertainty budget"), facts, list(map(_grid, alike.values())), [note])


def _grid(figures: list[FigureBudget]) -> Grid:
    first = figures[0]
    header = [say("Term"), say("Standard uncertainty, {unit}", unit=said_unit(first.unit)), say("Share, %")]
    rows: list[list[Entry]] = [
        [_title(one.name), one.standard_uncertainty, Cell(100 * one.share, 1)] for one in first.terms
    ]
    rows.append([say("Combined"), first.uncertainty / COVERAGE_FACTOR, None])
    rows.append([say("Expanded, U (k = 2)"), first.uncertainty, None])
    return Grid(first.title, listed(one.title for one in figures), [header], rows)


def _title(name: str) -> str:
    return TITLES.get(name) or Verbatim(name)


def uncertainty(
    stand: StandLike, *, kind: str = KINEMATIC, drive: DriveLike | None = None, unit: str = "arcsec"
) -> UncertaintyBudget:
    """The budget of a stand file, for each figure of this `kind` of test. Angles are in `unit`."""
    test = kind_named(kind)
    loaded = load_drive(drive) if drive else None
    options = test.options.load(stand, UserData({}, "the stand"), Path())
    declared = test.declared(loaded)
    uncertainties = read_uncertainties(options, test, declared, loaded)
    budgets = ((one, uncertainties.budget(one, Estimate())) for one in declared)
    figures = [_figure(one, budget, angle_unit(unit)) for one, budget in budgets if any(budget.values())]
    if not figures:
        raise InputError("the stand states no uncertainty. Give it 'uncertainty' or 'uncertainty_terms'.")
    return UncertaintyBudget(stand=options.name, indicators=figures)


def _figure(measurand: Measurand, budget: dict[str, float], angles_in: str) -> FigureBudget:
    unit, convert = shown_in(measurand.dimension, angles_in, None)
    combined = math.hypot(*budget.values())
    terms = [
        Contribution(name=name, standard_uncertainty=convert(part) or 0, share=tidy((part / combined) ** 2))
        for name, part in budget.items()
        if part
    ]
    expanded = convert(COVERAGE_FACTOR * combined) or 0
    return FigureBudget(id=measurand.id, title=measurand.title, unit=unit, uncertainty=expanded, terms=terms)
