"""The stand's repeatability, from units that a lot holds more than once."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from statistics import variance

from gearnorm.base.units import ANGLE_UNITS, tidy
from gearnorm.conformity.decision import COVERAGE_FACTOR
from gearnorm.lots.result import Repeatability, Repeated, Spread


def repeated(spread: Spread, pieces: Iterable[Hashable], values: Iterable[float]) -> Repeated | None:
    """The standard deviation within pieces, pooled (ISO 5725-2). A piece is a serial at one speed and load."""
    runs = defaultdict(list)
    for piece, value in zip(pieces, values, strict=True):
        if piece:
            runs[piece].append(value)
    if not (freedom := sum(len(own) - 1 for own in runs.values())):
        return None
    deviation = math.sqrt(sum((len(own) - 1) * variance(own) for own in runs.values() if own[1:]) / freedom)
    tolerance = spread.limit and spread.limit - (spread.lower_limit or 0)
    return Repeated(
        **{key: getattr(spread, key) for key in ("id", "title", "order", "unit")},
        standard_deviation=tidy(deviation),
        degrees_of_freedom=freedom,
        share_of_tolerance=tidy(COVERAGE_FACTOR * deviation / tolerance) if tolerance else None,
    )


def repeatability(found: Sequence[Repeated]) -> Repeatability | None:
    """With the same figures as the ``uncertainty`` of a stand file."""
    slots = Counter(id for id, _ in {(one.id, one.order) for one in found})
    figures = {
        one.id if slots[one.id] == 1 else f"order {one.order:.6g}": (
            f"{COVERAGE_FACTOR * one.standard_deviation:.3g} {one.unit}"
        )
        for one in found
    }
    if angles := [one for one in found if one.unit in ANGLE_UNITS and one.unit == found[0].unit]:
        figures = {"repeatability": f"{max(one.standard_deviation for one in angles):.3g} {angles[0].unit}"} | figures
    return Repeatability(indicators=list(found), uncertainty=figures) if found else None
