"""Plots as inline SVG."""

import io
import re
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import cycle, pairwise
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator, ScalarFormatter

from gearnorm import Chart

INK, BLUE, RED, AMBER, GREY = "#1c2733", "#1f5fa8", "#b3261e", "#c46a00", "#7b8794"
PALETTE = (BLUE, AMBER, "#1b6e3c", RED, "#6b4fa0", INK, "#00838f", GREY)
SHADES = ("#e6edf5", "#f3d98b", "#e59a3c", "#c2452d", "#5c0f14")
MOST_NAMES = 30
STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "font.family": "sans-serif",
    "font.size": 10,
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e3e8ee",
    "legend.frameon": False,
}


class _Numbers(ScalarFormatter):
    def __init__(self, decimal_mark: str) -> None:
        super().__init__()
        self._decimal_mark = decimal_mark

    def __call__(self, x: float, pos: int | None = None) -> str:
        return super().__call__(x, pos).replace(".", self._decimal_mark)


class Plot:
    axes: Axes
    svg: str


@contextmanager
def plot(name: str, x_label: str, y_label: str, height: float = 3.0, decimal_mark: str = ".") -> Iterator[Plot]:
    """`name` seeds the SVG's ids: the same on every run, and different for each plot of a page."""
    drawing = Plot()
    with matplotlib.style.context(["default", {**STYLE, "svg.hashsalt": name}]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # the text is set by the browser, in its own fonts
        canvas = Figure(figsize=(7.5, height), layout="constrained")
        drawing.axes = canvas.subplots()
        drawing.axes.set(xlabel=x_label, ylabel=textwrap.fill(y_label, int(10 * height)))
        for axis in (drawing.axes.xaxis, drawing.axes.yaxis):
            axis.set_major_formatter(_Numbers(decimal_mark))
        yield drawing
        if labels := drawing.axes.get_legend_handles_labels()[1]:
            canvas.legend(loc="outside upper right", ncols=max(1, 90 // (max(map(len, labels)) + 7)), fontsize=9)
        text = io.StringIO()
        canvas.savefig(text, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    svg = text.getvalue()
    svg = re.sub(r'<g id="[^"]*"', "<g", svg[svg.index("<svg") :])
    svg = re.sub(r"<style.*?</style>| xmlns(:xlink)?=\"[^\"]*\"| (width|height)=\"[\d.]+pt\"", "", svg, flags=re.DOTALL)
    drawing.svg = svg


def chart_svg(chart: Chart, decimal_mark: str = ".") -> str:
    with plot(chart.title, chart.x_label, chart.y_label, 5.5 if chart.to_scale else 2.9, decimal_mark) as drawing:
        draw_chart(chart, drawing.axes)
    return drawing.svg


def draw_chart(chart: Chart, axes: Axes) -> None:
    (_map if any(series.style == "cells" for series in chart.series) else _lines)(axes, chart)
    for axis, key in ((axes.xaxis, "x"), (axes.yaxis, "y")):
        if all(isinstance(value, int) for series in chart.series for value in getattr(series, key)):
            axis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    if chart.to_scale:
        axes.set_aspect("equal", "datalim")
    if chart.categories:
        step = -(-len(chart.categories) // MOST_NAMES)
        names = chart.categories[::step]
        slanted = max(map(len, names)) * len(names) > 80
        places = range(0, len(chart.categories), step)
        axes.set_xticks(places, names, rotation=30 * slanted, ha="right" if slanted else "center")


def _lines(axes: Axes, chart: Chart) -> None:
    colours, colour = cycle(PALETTE), BLUE
    places: list[Sequence[float]] = []
    for series in chart.series:
        # A series without a label goes on from the one before it, as the planets of a drawing do.
        colour = (INK if series.style == "dashed" else next(colours)) if series.label else colour
        if series.style == "bars":
            # Bars at the same places lie over each other, the later ones narrower.
            width = (
                0.8 * min((abs(b - a) for a, b in pairwise(series.x)), default=1) / 2 ** places.count(list(series.x))
            )
            places.append(list(series.x))
            axes.bar(series.x, series.y, width, color=colour, label=series.label)
        else:
            look = {"line": "-", "dashed": "--", "points": "o"}[series.style]
            axes.plot(series.x, series.y, look, linewidth=1, markersize=3.5, color=colour, label=series.label)


def _map(axes: Axes, chart: Chart) -> None:
    """Each series is one path, which keeps the page small."""
    rows = sorted({y for series in chart.series for y in series.y})
    half = min((b - a for a, b in pairwise(rows)), default=1) / 2
    for series, shade in zip(chart.series, SHADES, strict=False):
        corners = [(-0.47, -half), (0.47, -half), (0.47, half), (-0.47, half)]
        cells = np.c_[series.x, series.y][:, None] + np.array(corners)
        path = Path.make_compound_path_from_polys(cells)
        axes.add_artist(PathPatch(path, facecolor=shade, linewidth=0, label=series.label))
    axes.set(xlim=(-0.5, len(chart.categories) - 0.5), ylim=(rows[-1] + half, rows[0] - half))
    axes.grid(False)
