"""The pictures of a result as one matplotlib figure, for ``plot()``."""

import io
import textwrap
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from gearnorm import InputError, Translator, as_reported
from gearnorm_reports.plots import STYLE
from gearnorm_reports.result_plots import chart_picture, result_pictures


class ShownFigure(Figure):
    """Jupyter shows a plain Figure only once pyplot is in use, and pyplot would keep every one alive."""

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()


def figure_of(subject: Any) -> Figure:
    words, unit = Translator(), getattr(subject, "assessment", None)
    pictures = list(result_pictures(as_reported(unit), words)) if unit else []
    pictures += [chart_picture(chart, words) for chart in subject.document().charts]
    if not pictures:
        raise InputError("this result has no curve to plot. For its figures, use to_frame().")
    heights = [picture.height for picture in pictures]
    with matplotlib.rc_context(STYLE):
        figure = ShownFigure(figsize=(10, sum(heights)), layout="constrained")
        for picture, [axes] in zip(
            pictures, figure.subplots(len(heights), squeeze=False, height_ratios=heights), strict=True
        ):
            y_label = textwrap.fill(picture.y_label, int(10 * picture.height))
            axes.set(title=picture.title, xlabel=picture.x_label, ylabel=y_label)
            picture.draw(axes)
            if axes.get_legend_handles_labels()[1]:
                axes.legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize=9)
    return figure
