"""Closed curves in the plane of a stage, and the chart that draws them."""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from gearnorm.base.document import Chart, Series

MAX_DRAWN = 200


@dataclass(frozen=True)
class Outline:
    """Points x + iy in mm; the last joins the first. A `reference` is a path or pitch circle, not a surface."""

    name: str
    points: Sequence[complex]
    reference: bool = False

    def moved(self, by: complex = 0, turn: float = 0) -> "Outline":
        """Turned about the origin by `turn` radians, and then shifted."""
        rotor = cmath.rect(1, turn)
        return replace(self, points=[point * rotor + by for point in self.points])


def circle(name: str, diameter_mm: float, centre: complex = 0, reference: bool = False) -> Outline:
    return Outline(name, [centre + cmath.rect(diameter_mm / 2, math.tau * n / 96) for n in range(96)], reference)


def spaced(outline: Outline, count: int) -> Iterator[Outline]:
    """Copies spaced evenly about the axis; of very many, only the first."""
    return (outline.moved(turn=math.tau * n / count) for n in range(min(count, MAX_DRAWN)))


def chart(title: str, outlines: Iterable[Outline]) -> Chart:
    """A drawing to scale. Outlines in a row that have one name share a colour and an entry in the legend."""
    series = []
    for name, alike in groupby(outlines, lambda outline: outline.name):
        for index, outline in enumerate(alike):
            points = [*outline.points, outline.points[0]]
            x, y = [point.real for point in points], [point.imag for point in points]
            series.append(Series("" if index else name, x, y, "dashed" if outline.reference else "line"))
    return Chart(title, "x, mm", "y, mm", series, to_scale=True)
