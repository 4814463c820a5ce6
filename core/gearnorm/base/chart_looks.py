"""The colour, marker and size of each series of a chart, which are the same in every renderer."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle, pairwise
from typing import Literal

from gearnorm.base.document import Chart, Series, Tone

Marker = Literal["circle", "dot", "cross", "up", "down"]

INK = "#1c2733"
BLUE = "#1f5fa8"
AMBER = "#c46a00"
RED = "#b3261e"
GREY = "#7b8794"
PALETTE = (BLUE, AMBER, "#1b6e3c", RED, "#6b4fa0", INK, "#00838f", GREY)
SHADES = ("#e0e9f5", "#f3d98b", "#e59a3c", "#c2452d", "#5c0f14")
# The markers alone tell the tones apart, for a print without colour.
TONES: dict[Tone, tuple[str, Marker]] = {
    "plain": (BLUE, "circle"),
    "faint": (GREY, "dot"),
    "conditional_pass": (AMBER, "up"),
    "conditional_fail": (AMBER, "down"),
    "fail": (RED, "cross"),
}
# A legend of more series than this would crowd out the chart, so it names only the limits and the tones.
MOST_IN_A_LEGEND = 16
# The shares of its column and of its named row that a bar or a cell fills.
BAR_WIDTH = 0.8
CELL_WIDTH = 0.94
NAMED_ROW_HEIGHT = 0.8


@dataclass(frozen=True)
class Look:
    """How one series is drawn. `colour` is ``#rrggbb``, and `legend` is its text in the legend, or empty.

    `width` is that of a bar or a cell, and `height` that of a cell, in the units of the axes.
    """

    colour: str
    legend: str
    marker: Marker
    width: float
    height: float


def looks_of(chart: Chart) -> list[Look]:
    """The look of each of the chart's series, for a renderer."""
    crowded = sum(1 for series in chart.series if series.label) > MOST_IN_A_LEGEND
    cell_height = NAMED_ROW_HEIGHT if chart.rows else _row_pitch(chart)
    looks = []
    for place, (series, colour) in enumerate(zip(chart.series, _colours(chart), strict=True)):
        named = not crowded or series.tone is not None or _is_limit(series)
        looks.append(
            Look(
                colour=colour,
                legend=series.label if named else "",
                marker=TONES[series.tone or "plain"][1],
                width=_bar_width(series, chart.series[:place]) if series.style == "bars" else CELL_WIDTH,
                height=cell_height,
            )
        )
    return looks


def _is_limit(series: Series) -> bool:
    return series.style in ("dashed", "limits")


def _colours(chart: Chart) -> list[str]:
    palette = cycle(PALETTE)
    shades = iter(SHADES)
    colours: list[str] = []
    for series in chart.series:
        if series.tone:
            colours.append(TONES[series.tone][0])
        elif series.style == "cells":
            colours.append(next(shades, SHADES[-1]))
        elif not series.label:
            # It goes on from the one before it, as the planets of a drawing do.
            colours.append(colours[-1] if colours else BLUE)
        elif _is_limit(series):
            colours.append(INK)
        else:
            colours.append(next(palette))
    return colours


def _least_gap(places: Sequence[float]) -> float:
    return float(min((b - a for a, b in pairwise(sorted(set(places)))), default=1))


def _row_pitch(chart: Chart) -> float:
    return _least_gap([y for series in chart.series if series.style == "cells" for y in series.y])


def _bar_width(series: Series, earlier: Sequence[Series]) -> float:
    """Bars at the same places lie over each other, each half as wide as the one under it."""
    under = [other for other in earlier if other.style == "bars" and list(other.x) == list(series.x)]
    return BAR_WIDTH * _least_gap(series.x) * 0.5 ** len(under)
