"""Marked points of a chart, sorted into a series for each verdict."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from gearnorm.base.document import Series, Tone
from gearnorm.conformity.indicator import Indicator

LEGENDS: dict[Tone, str] = {
    "fail": "over its limit",
    "conditional_fail": "conditional fail",
    "conditional_pass": "conditional pass",
    "plain": "measured",
}


@dataclass(frozen=True)
class Point:
    x: float
    y: float
    tone: Tone = "plain"
    tag: str = ""
    name: str = ""


def tone_of(indicator: Indicator) -> Tone:
    return next((tone for tone in LEGENDS if tone == indicator.verdict), "plain")


def series_of(
    label: str, points: Sequence[Point], style: Literal["points", "stems", "limits"], tone: Tone | None = None
) -> Series:
    return Series(
        label,
        x=[point.x for point in points],
        y=[point.y for point in points],
        style=style,
        tone=tone,
        tags=[point.tag for point in points],
        names=[point.name for point in points],
    )


def series_by_verdict(points: Sequence[Point], style: Literal["points", "stems"]) -> list[Series]:
    """A series for each verdict that one of the points has."""
    found = []
    for tone, legend in LEGENDS.items():
        if own := [point for point in points if point.tone == tone]:
            found.append(series_of(legend, own, style, tone))
    return found
