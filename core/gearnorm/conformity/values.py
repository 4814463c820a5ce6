"""Single figures (``--value``) and the stand's own figure, laid over what a file showed."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from gearnorm.base.errors import InputError, located, quoted
from gearnorm.base.units import RADIANS, Figure
from gearnorm.measure.kinematic.findings import Finding, Findings, FoundLine
from gearnorm.measure.kinematic.stand import Stand
from gearnorm.norm.backlash import radians_per_um
from gearnorm.norm.basis import Basis
from gearnorm.norm.criteria import Criterion
from gearnorm.norm.limits import magnitude, named

Key = str | Fraction


def given_values(
    values: Mapping[str, object], criteria: list[Criterion], basis: Basis
) -> tuple[dict[Key, float], list[Criterion]]:
    """The figures in base units, and the criteria with any order that only a figure names."""
    found: dict[Key, float] = {}
    by_key = {criterion.key: criterion for criterion in criteria}
    for name, text in values.items():
        with located(f"--value {quoted(name)[1:-1]}"):
            figure = Figure.parse(text)
            criterion, *others = named(name, list(by_key.values()), basis.drive)
            if others:
                orders = " or ".join(f"'order {float(c.key):.6g}'" for c in (criterion, *others))
                raise InputError(f"this slot holds at more than one order. Write {orders}.")
            if criterion.key in found:
                raise InputError(f"{criterion.title} is given twice. Keep one.")
            if criterion.lacks and basis.grade:
                raise InputError(f"it cannot be judged: {criterion.lacks}.")
            if criterion.id == "backlash" and criterion.dimension == "length" and figure.unit in RADIANS:
                criterion = _as_angle(criterion, radians_per_um(basis))
            by_key[criterion.key] = criterion
            found[criterion.key] = magnitude(figure, criterion, basis)
    return found, list(by_key.values())


def _as_angle(criterion: Criterion, scale: float) -> Criterion:
    """Backlash that was measured as an angle is reported as one, (6.53) and (6.54)."""
    limit = criterion.fixed
    if limit:
        limit = replace(limit, value=limit.value * scale, lower=limit.lower and limit.lower * scale)
    return replace(criterion, dimension="angle", fixed=limit)


def with_values(findings: Findings, values: Mapping[Key, float], criteria: list[Criterion]) -> Findings:
    if not values:
        return findings
    merged, notes, lines = dict(findings.values), list(findings.notes), list(findings.lines)
    for criterion in criteria:
        if (value := values.get(criterion.key)) is None:
            continue
        own = merged.get(criterion.key, Finding())
        if own.value is not None and own.bound != "at_most":
            notes.append(f"{criterion.title} is both in the file and given by --value; the larger counts.")
            if own.value > value:
                merged[criterion.key] = replace(own, bound=None, reason=None)
                continue
        merged[criterion.key] = Finding(value)
        if criterion.line:
            order = float(criterion.line.order)
            lines = [*(line for line in lines if line.order != order), FoundLine(order, value, criterion.line.cause)]
    return replace(findings, values=merged, notes=notes, lines=sorted(lines, key=lambda line: line.order))


def less_stand_figure(findings: Findings, stand: Stand, basis: Basis) -> Findings:
    """The book's correction of table 5.9: one figure off F, and only on request."""
    own = stand.own_kinematic_error
    if not stand.subtract_stand_figure:
        return findings
    if own is None or stand.own_error_curve:
        raise InputError(
            "--subtract-stand-figure needs own_kinematic_error in the stand file, and no own_error_curve beside it."
        )
    measured = findings.values.get("kinematic_error", Finding())
    if measured.value is None:
        return findings
    left = measured.value - own.to("angle", basis.drive.design_size_mm)
    if left <= 0:
        raise InputError(
            f"the stand's own error of {own} is no less than the measured F. Check the figure and its unit."
        )
    note = (
        f"The stand's own error, {own}, was subtracted from F as one figure, on request. That is right only if the "
        "peaks of both errors coincide; otherwise F reads too low. No other indicator was corrected."
    )
    values = {**findings.values, "kinematic_error": replace(measured, value=left)}
    return replace(findings, values=values, notes=[*findings.notes, note])
