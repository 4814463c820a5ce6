"""A drive's limits: the standard's, with the drive file's own laid over them."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from gearnorm.base.errors import InputError, located, quoted, suggest
from gearnorm.base.units import MICROMETRES, RADIANS, Figure
from gearnorm.drive.drive import Drive
from gearnorm.drive.orders import Cause, DriveLine
from gearnorm.norm.backlash import radians_per_um
from gearnorm.norm.basis import Basis
from gearnorm.norm.criteria import Criterion, Limit, norm_criteria

OWN_LIMIT = "own limit"
_ORDER = re.compile(r"order[\s_-]*(\d{1,9}(?:[.,](\d{1,18}))?|\d{1,9}/[1-9]\d{0,8})", re.IGNORECASE)


def criteria_for(basis: Basis) -> list[Criterion]:
    """Everything that this drive can be judged on."""
    drive = basis.drive
    criteria = {criterion.key: criterion for criterion in norm_criteria(basis)}
    limited = set()
    for name, figure in drive.limits.items():
        with located(drive.source.where(("limits", name))):
            if figure.number == 0:
                raise InputError(f"the limit of {quoted(name)} is zero. Give a size over 0.")
            for criterion in named(name, list(criteria.values()), drive):
                if criterion.key in limited:
                    raise InputError(f"{criterion.title} has two limits. Keep one.")
                limited.add(criterion.key)
                criteria[criterion.key] = _with_own_limit(criterion, figure, basis)
    rank = {"curve": 0, "line": 1, "separate": 2}
    return sorted(criteria.values(), key=lambda c: (rank[c.evidence], c.line.order if c.line else 0))


def _with_own_limit(criterion: Criterion, figure: Figure, basis: Basis) -> Criterion:
    if criterion.id == "backlash" and figure.unit in RADIANS:
        criterion = replace(criterion, dimension="angle")
    limit = Limit(magnitude(figure, criterion, basis), OWN_LIMIT, f"{figure}, from the drive file")
    return replace(criterion, fixed=limit, advisory=False, lacks=None)


def magnitude(figure: Figure, criterion: Criterion, basis: Basis) -> float:
    """A typed figure in the criterion's base unit. Backlash goes between gap and angle by (6.53)."""
    if criterion.id == "backlash" and figure.unit != "%":
        scale = radians_per_um(basis)
        gap_um = figure.to("length") if figure.unit in MICROMETRES else figure.to("angle") / scale
        return gap_um * scale if criterion.dimension == "angle" else gap_um
    return figure.to(criterion.dimension, basis.drive.design_size_mm)


def named(name: str, criteria: Sequence[Criterion], drive: Drive) -> list[Criterion]:
    """The criteria that a user means by an indicator's id, a slot or ``order N``."""
    if match := _ORDER.fullmatch(name.strip()):
        line = _line_at(match, [c.line for c in criteria if c.line] + list(drive.lines))
        title = f"order {float(line.order):.6g}"
        bare = Criterion(title, title.capitalize(), "line", line=line)
        return [next((c for c in criteria if c.line and c.line.order == line.order), bare)]
    names = {c.key: (c.id, *(c.line.slots if c.line else ())) for c in criteria}
    found = [c for c in criteria if name.strip().casefold() in map(str.casefold, names[c.key])]
    if not found:
        known = dict.fromkeys(name for aliases in names.values() for name in aliases)
        raise InputError(f"this drive has no indicator {quoted(name)}. {suggest(name, [*known, 'order N'])}")
    return found


def _line_at(typed: re.Match[str], lines: Sequence[DriveLine]) -> DriveLine:
    """The line whose order was typed, perhaps rounded (1.94 for 33/17), or else a new one."""
    order = Fraction(typed[1].replace(",", "."))
    if order == 0:
        raise InputError("order 0 is the mean, which is removed. Give an order over 0.")
    rounding = min(Fraction(1, 2 * 10 ** len(typed[2])), order / 200) if typed[2] else 0
    nearest = min(lines, key=lambda line: abs(line.order - order), default=None)
    if nearest and abs(nearest.order - order) <= rounding:
        return nearest
    return DriveLine(order, (Cause("unexplained", "an order named by the user"),))
