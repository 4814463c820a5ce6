"""Every renderer draws any Chart."""

import io
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import get_args, get_type_hints

import matplotlib
import openpyxl
import pytest

import gearnorm
from gearnorm import Chart, Document, Series
from gearnorm.base.output import renderer
from subjects import subject

STYLES = get_args(get_type_hints(Series)["style"])
EVERY_STYLE = Chart(
    "Title",
    "Across",
    "Up",
    [Series(f"of {style}", [1, 2], [1, 2], style, tags=[f"tag of {style}", ""]) for style in STYLES],
)
CHARTS = {
    "plain": EVERY_STYLE,
    "logarithmic": replace(EVERY_STYLE, series=EVERY_STYLE.series[:3], log_x=True, log_y=True),
    "named": replace(EVERY_STYLE, categories=["first", "second", "third"], rows=["top", "middle", "bottom"]),
    "one point": Chart("Title", "Across", "Up", [Series("alone", [3], [0], "stems", tags=["zero"])], log_x=True),
    "empty": Chart("Title", "Across", "Up", [Series("none", [], [], "cells")]),
}


@dataclass
class Charted(gearnorm.InNotebook):
    chart: Chart
    kind = "charted"

    def document(self):
        return Document("Page", charts=[self.chart])


def rendered(result, suffix, style=None):
    return renderer(result.kind, f"a{suffix}")(result, style or gearnorm.Style())


def texts(chart):
    of_series = [text for one in chart.series for text in (one.label, *one.tags) if text and len(one.x)]
    return {chart.x_label, chart.y_label, *chart.categories, *chart.rows, *of_series}


@pytest.mark.parametrize("name", CHARTS)
def test_a_report_has_every_text_of_a_chart(name):
    page = rendered(Charted(CHARTS[name]), ".html").decode()
    assert texts(CHARTS[name]) <= set(re.findall(r"<text[^>]*>([^<]*)", page))


@pytest.mark.parametrize("name", CHARTS)
def test_a_workbook_has_every_series_and_text_of_a_chart(name):
    chart = CHARTS[name]
    [drawn] = openpyxl.load_workbook(io.BytesIO(rendered(Charted(chart), ".xlsx")))["Charts"]._charts
    assert texts(chart) - {chart.x_label, chart.y_label} == {one.tx.v for one in drawn.series}
    assert [bool(axis.scaling.logBase) for axis in (drawn.x_axis, drawn.y_axis)] == [chart.log_x, chart.log_y]


def test_cells_fill_the_axes_from_the_top_down():
    [axes] = Charted(Chart("", "", "", [Series("", [0, 1], [11, 21], "cells")], categories=["a", "b"])).plot().axes
    assert (axes.get_xlim(), axes.get_ylim()) == ((-0.5, 1.5), (26, 6))


def test_html_from_several_threads_is_the_same_byte_for_byte():
    results = [subject("conditional"), subject("hysteresis")]
    alone = [rendered(result, ".html", gearnorm.Style("ru")) for result in results]
    settings = dict(matplotlib.rcParams.copy())
    shared = gearnorm.Style("ru")
    with ThreadPoolExecutor(4) as threads:
        together = list(threads.map(lambda result: rendered(result, ".html", shared), results * 4))
    assert together == alone * 4
    assert dict(matplotlib.rcParams.copy()) == settings


def test_threads_that_share_a_translator_get_no_half_made_translation():
    sentences = [f"Grade reached: {n}; Grade required: {n + 1}" for n in range(200)]
    alone = list(map(gearnorm.translator("ru"), sentences))
    shared, interval = gearnorm.translator("ru"), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as threads:
            together = list(threads.map(lambda _: list(map(shared, sentences)), range(4)))
    finally:
        sys.setswitchinterval(interval)
    assert together == [alone] * 4 and "Grade" not in alone[0]


def test_the_users_matplotlib_settings_do_not_reach_a_report():
    plain = rendered(Charted(EVERY_STYLE), ".html")
    with matplotlib.rc_context({"axes.facecolor": "black", "svg.fonttype": "path"}):
        assert rendered(Charted(EVERY_STYLE), ".html") == plain
