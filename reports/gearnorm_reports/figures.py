"""The charts of a result as one matplotlib figure, for ``plot()``."""

import io
from typing import Any

from matplotlib.figure import Figure

from gearnorm import InputError, unit_charts
from gearnorm_reports.plots import STYLE, draw_chart, height_inches, settings

WIDTH_INCHES = 10


class ShownFigure(Figure):
    """Jupyter shows a plain Figure only once pyplot is in use, and pyplot would keep every one alive."""

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()


def figure_of(subject: Any) -> Figure:
    charts = list(subject.document().charts)
    if unit := getattr(subject, "assessment", None):
        charts = unit_charts(unit) + charts
    if not charts:
        raise InputError("this result has no curve to plot. For its figures, use to_frame().")
    heights = list(map(height_inches, charts))
    with settings(STYLE):
        figure = ShownFigure(figsize=(WIDTH_INCHES, sum(heights)), layout="constrained")
        column = figure.subplots(len(charts), squeeze=False, height_ratios=heights)[:, 0]
        for chart, axes in zip(charts, column, strict=True):
            axes.set_title(chart.title)
            draw_chart(chart, axes)
            if axes.get_legend_handles_labels()[1]:
                axes.legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize=9)
    return figure
