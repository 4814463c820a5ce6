"""The figures of a result that a trend follows: its indicators, and its strong lines."""

from typing import NamedTuple

from gearnorm import Assessment, Indicator, as_reported

# Of the lines that are no indicators, so many of the strongest are kept.
KEPT_LINES = 12


class KeptFigure(NamedTuple):
    """It is stored as a list, in this order. A line's `cause` names its part."""

    test: str
    id: str
    order: float | None
    unit: str
    title: str
    value: float
    lower_limit: float | None
    limit: float | None
    cause: str | None

    @property
    def key(self) -> tuple[object, ...]:
        return self[:5]


def figures_of(result: Assessment) -> list[KeptFigure]:
    """Where two standards limit one figure, the limit that it comes nearer to is kept."""
    measured = sorted(filter(_is_measured, as_reported(result).indicators), key=lambda one: -(one.share_of_limit or 0))
    found: dict[object, KeptFigure] = {}
    for one in map(Indicator.as_stated, measured):
        lower, upper = (None, None) if one.advisory else (one.lower_limit, one.limit)
        order, cause = (None, None) if one.id == "any_order" else (one.order, one.cause)
        figure = KeptFigure(one.test, one.id, order, one.unit, one.title, one.value or 0, lower, upper, cause)
        found.setdefault(figure.key, figure)
    with_values = {figure.test for figure in found.values()}
    orders = {_rounded(figure.order) for figure in found.values() if figure.order}
    for test in (test for test in result.tests if test.kind in with_values):
        for line in sorted(test.lines, key=lambda line: -line.amplitude)[:KEPT_LINES]:
            if (order := _rounded(line.order)) not in orders:
                orders.add(order)
                name = f"order {order:g}"
                figure = KeptFigure(test.kind, name, order, line.unit, "", line.amplitude, None, None, line.cause)
                found[figure.key] = figure
    return list(found.values())


def _is_measured(one: Indicator) -> bool:
    """A bound is no measured value, and neither is one that the record leaves open on the side of its limit."""
    if one.value is None or one.bound:
        return False
    worse_end = one.least if one.limit is None and one.lower_limit is not None else one.most
    return one.verdict != "not_assessed" or worse_end is not None


def _rounded(order: float) -> float:
    """The order of a line that the drive does not name differs a little from unit to unit."""
    return float(order) if float(order).is_integer() else float(f"{order:.4g}")
