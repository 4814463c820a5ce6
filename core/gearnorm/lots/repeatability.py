"""The stand's repeatability, from units that a lot holds more than once."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from statistics import variance

from gearnorm.base.units import ANGLE_UNITS, tidy
from gearnorm.conformity.decision import COVERAGE_FACTOR
from gearnorm.lots.result import Repeatability, Repeated, Spread


def scatter_between_runs(spread: Spread, pieces: Iterable[Hashable], values: Iterable[float]) -> Repeated | None:
    """The standard deviation within pieces, pooled (ISO 5725-2).

    A piece is a serial at one speed and load, with one operator and one stand.

    s² = Σ (nᵢ − 1) sᵢ² ÷ Σ (nᵢ − 1), where piece i has nᵢ runs with the variance sᵢ².
    """
    runs_by_piece = defaultdict(list)
    for piece, value in zip(pieces, values, strict=True):
        if piece:
            runs_by_piece[piece].append(value)
    repeated = [runs for runs in runs_by_piece.values() if len(runs) > 1]
    if not repeated:
        return None
    degrees_of_freedom = sum(len(runs) - 1 for runs in repeated)
    sum_of_squares = sum((len(runs) - 1) * variance(runs) for runs in repeated)
    deviation = math.sqrt(sum_of_squares / degrees_of_freedom)
    tolerance = spread.limit - (spread.lower_limit or 0) if spread.limit else None
    return Repeated(
        id=spread.id,
        title=spread.title,
        order=spread.order,
        unit=spread.unit,
        standard_deviation=tidy(deviation),
        degrees_of_freedom=degrees_of_freedom,
        share_of_tolerance=tidy(COVERAGE_FACTOR * deviation / tolerance) if tolerance else None,
    )


def repeatability(found: Sequence[Repeated]) -> Repeatability | None:
    """With the same figures as the ``uncertainty`` of a stand file."""
    if not found:
        return None
    figures = {}
    angles = [one for one in found if one.unit in ANGLE_UNITS and one.unit == found[0].unit]
    if angles:
        largest = max(one.standard_deviation for one in angles)
        figures["repeatability"] = f"{largest:.3g} {angles[0].unit}"
    for one in found:
        # A slot that holds at two orders cannot name either.
        is_ambiguous = any(other.id == one.id and other.order != one.order for other in found)
        name = f"order {one.order:.6g}" if is_ambiguous else one.id
        figures[name] = f"{COVERAGE_FACTOR * one.standard_deviation:.3g} {one.unit}"
    return Repeatability(indicators=list(found), uncertainty=figures)
