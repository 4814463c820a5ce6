"""What a drive's sheet shows beside its limits: the figures that follow from them, and the budgets of F."""

from typing import Any

from gearnorm.base.messages import say
from gearnorm.base.units import shown_in, tidy
from gearnorm.norm.basis import Basis
from gearnorm.norm.budgets import METHODS, Budget, budgets
from gearnorm.norm.derived import Derived, derived_figures
from gearnorm.norm.mounting import CONTACT, contact_quantities

Record = dict[str, Any]


def drawing_figures(basis: Basis, unit: str) -> tuple[list[Record], list[Record], list[str]]:
    derived = [_derived(item, basis, unit) for item in derived_figures(basis)] if basis.grade else []
    found, notes = budgets(basis)
    others = CONTACT.keys() - contact_quantities(basis.drive.stages[-1])
    notes += [
        say("{title} is left out: {reason}.", title=one.measurand.title, reason=one.lacks)
        for one in basis.requirements
        if one.lacks and one.measurand.id not in others
    ]
    return derived, [_budget(budget, basis, unit) for budget in found], notes


def _derived(item: Derived, basis: Basis, unit: str) -> Record:
    shown, convert = shown_in(item.dimension, unit, basis.drive.design_size_mm)
    return {
        "id": item.id,
        "title": item.title,
        "value": convert(item.value),
        "unit": shown,
        "clause": item.clause,
        "working": item.working,
    }


def _budget(budget: Budget, basis: Basis, unit: str) -> Record:
    limit = next(one.limit for one in basis.requirements if one.measurand.id == "kinematic_error")
    whole = budget.stage is None or len(basis.drive.stages) == 1
    what = "Drive" if whole else say("Stage {stage}", stage=budget.stage)
    return {
        "method": budget.method,
        "stage": budget.stage,
        "title": say("{what}, {method}", what=what, method=METHODS[budget.method][0]),
        "value": shown_in("angle", unit, basis.drive.design_size_mm)[1](budget.angle),
        "unit": unit,
        "value_um": tidy(budget.arc_um),
        "fits": limit.holds(budget.angle) if limit and whole else None,
        "clause": budget.clause,
        "working": budget.working,
    }
