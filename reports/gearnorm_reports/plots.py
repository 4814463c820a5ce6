"""Any Chart on matplotlib's axes."""

import os
import textwrap
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter, ScalarFormatter

from gearnorm import Chart, Look, Series, looks_of
from gearnorm_reports.chart_texts import ROOM_FOR_TAGS, must_slant, named_categories, placed_tags

STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "font.size": 10,
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titley": 1.0,  # or else the axes are measured again at each drawing, to place the title
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e3e8ee",
    "legend.frameon": False,
}
MARKERS = {"circle": "o", "dot": ".", "cross": "X", "up": "^", "down": "v"}
# A line of more points than this is drawn finer, and from edge to edge.
DENSE_POINTS = 500
LABEL_CHARACTERS_PER_INCH = 10

# matplotlib keeps its settings in one dictionary for the whole process, and reads them until a figure is saved.
_settings_lock = threading.RLock()
if hasattr(os, "register_at_fork"):
    # A lot's worker must not start with a lock that another thread holds, for it has no such thread to release it.
    os.register_at_fork(
        before=_settings_lock.acquire, after_in_parent=_settings_lock.release, after_in_child=_settings_lock.release
    )


@contextmanager
def settings(*styles: Any) -> Iterator[None]:
    """Put these matplotlib styles in force, for one thread at a time."""
    with _settings_lock, matplotlib.style.context(list(styles)):
        yield


def height_inches(chart: Chart) -> float:
    if chart.to_scale:
        return 5.5
    if chart.rows:
        return 1.1 + 0.21 * len(chart.rows)
    return 3.5 if any(any(series.tags) for series in chart.series) else 2.9


def draw_chart(chart: Chart, axes: Axes, decimal_mark: str = ".") -> None:
    """Draw all of the chart but its title and its legend, whose places depend on the figure."""
    y_label = textwrap.fill(chart.y_label, int(LABEL_CHARACTERS_PER_INCH * height_inches(chart)))
    axes.set(xlabel=chart.x_label, ylabel=y_label)
    if chart.log_x:
        axes.set_xscale("log")
    if chart.log_y:
        axes.set_yscale("log")
    for series, look in zip(chart.series, looks_of(chart), strict=True):
        _draw_series(series, look, axes)
    _number_axis(axes.xaxis, [x for series in chart.series for x in series.x], decimal_mark)
    _number_axis(axes.yaxis, [y for series in chart.series for y in series.y], decimal_mark)
    if chart.categories:
        _name_categories(chart, axes)
    if chart.to_scale:
        axes.set_aspect("equal", "datalim")
    elif chart.like_a_table:
        _frame_as_table(chart, axes)
    else:
        _frame_as_graph(chart, axes)
    _write_tags(chart, axes)


def _is_dense(series: Series) -> bool:
    return series.style == "line" and len(series.x) > DENSE_POINTS


def _draw_series(series: Series, look: Look, axes: Axes) -> None:
    x, y = series.x, series.y
    common: dict[str, Any] = {"color": look.colour, "label": look.legend}
    match series.style:
        case "line":
            axes.plot(x, y, linewidth=0.7 if _is_dense(series) else 1, **common)
        case "dashed":
            axes.plot(x, y, "--", linewidth=1, **common)
        case "points" | "stems":
            if series.style == "stems":
                axes.vlines(x, 0, y, color=look.colour, linewidth=1)
            size = 6 if series.tone else 3.5
            axes.plot(x, y, MARKERS[look.marker], markersize=size, clip_on=False, in_layout=False, **common)
        case "limits":
            axes.plot(x, y, "_", markersize=12, markeredgewidth=1.8, **common)
        case "bars":
            axes.bar(x, y, look.width, **common)
        case "cells":
            # All the cells are one path, which keeps the page small.
            corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (look.width / 2, look.height / 2)
            cells = np.column_stack([x, y])[:, np.newaxis] + corners
            axes.add_artist(PathPatch(Path.make_compound_path_from_polys(cells), linewidth=0, **common))
            axes.update_datalim(cells.reshape(-1, 2))


class _Numbers(ScalarFormatter):
    def __init__(self, decimal_mark: str) -> None:
        super().__init__()
        self._decimal_mark = decimal_mark

    def __call__(self, x: float, pos: int | None = None) -> str:
        return super().__call__(x, pos).replace(".", self._decimal_mark)


def _number_axis(axis: Axis, values: list[float], decimal_mark: str) -> None:
    if axis.get_scale() == "log":
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}".replace(".", decimal_mark)))
        axis.set_minor_formatter(NullFormatter())
        return
    axis.set_major_formatter(_Numbers(decimal_mark))
    if all(isinstance(value, int) for value in values):
        axis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))


def _name_categories(chart: Chart, axes: Axes) -> None:
    names = named_categories(chart)
    slant: dict[str, Any] = {"rotation": 30, "ha": "right"} if must_slant(names) else {}
    axes.set_xticks(list(names), list(names.values()), **slant)


def _frame_as_graph(chart: Chart, axes: Axes) -> None:
    if any(map(_is_dense, chart.series)):
        axes.margins(x=0.005)
    has_stems = any(series.style == "stems" for series in chart.series)
    if has_stems and not chart.log_y and all(y >= 0 for series in chart.series for y in series.y):
        axes.set_ylim(bottom=0)


def _frame_as_table(chart: Chart, axes: Axes) -> None:
    axes.grid(False)
    axes.autoscale(tight=True)
    if chart.categories:
        axes.set_xlim(-0.5, len(chart.categories) - 0.5)
    if not chart.rows:
        axes.invert_yaxis()
        return
    top, bottom = -0.6, len(chart.rows) - 0.4
    axes.set_ylim(bottom, top)
    axes.set_yticks(range(len(chart.rows)), chart.rows, fontsize=9)
    axes.tick_params(length=0)
    axes.vlines(np.arange(len(chart.categories)) + 0.5, top, bottom, color="#cbd2d9", linewidth=0.6)


def _write_tags(chart: Chart, axes: Axes) -> None:
    tags = placed_tags(chart)
    for tag in tags:
        axes.annotate(
            tag.text,
            (tag.x, tag.y),
            xytext=(0, 7),
            textcoords="offset points",
            ha="center",
            va="bottom",
            rotation=90,
            fontsize=8,
            annotation_clip=False,
        )
    if tags and not (chart.like_a_table or chart.log_y):
        bottom = axes.get_ylim()[0]
        axes.set_ylim(top=bottom + ROOM_FOR_TAGS * (axes.dataLim.ymax - bottom) or 1)
