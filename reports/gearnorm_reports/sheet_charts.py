"""Charts as a spreadsheet's own, drawn from cells."""

import re
from collections.abc import Sequence
from typing import Any

from openpyxl.chart import BarChart, Reference, ScatterChart
from openpyxl.chart.series_factory import SeriesFactory
from openpyxl.drawing.text import CharacterProperties
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from gearnorm import Chart

COLOURS = ("1F5FA8", "C46A00", "1B6E3C", "B3261E", "6B4FA0", "1C2733", "00838F", "7B8794")
ROWS_PER_CHART, CHARTS_PER_PAGE = 24, 2


def xml_text(text: str) -> str:
    """Text less the characters that XML cannot hold."""
    return re.sub("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", " ", text)


class _Data:
    """The sheet of the charts' points, filled a column at a time."""

    def __init__(self, sheet: Worksheet) -> None:
        self.sheet, self.columns = sheet, 0

    def add(self, title: str, values: Sequence[Any]) -> Reference:
        self.columns += 1
        for row, value in enumerate([title, *values], 1):
            cell = self.sheet.cell(row, self.columns, xml_text(value) if isinstance(value, str) else value)
            if isinstance(value, str):
                cell.data_type = "s"
        return Reference(self.sheet, self.columns, 2, self.columns, len(values) + 1)


def _bars(chart: Chart, data: _Data) -> Any:
    drawn = BarChart(barDir="bar" if max(map(len, chart.categories), default=0) > 17 else "col")
    places: Sequence[float] = list(range(len(chart.categories))) or sorted(
        {x for series in chart.series for x in series.x}
    )
    for series, colour in zip(chart.series, COLOURS, strict=False):
        heights = dict(zip(series.x, series.y, strict=True))
        column = data.add(series.label or chart.y_label, [heights.get(x) for x in places])
        bars = SeriesFactory(column, title=xml_text(series.label or chart.y_label))
        bars.graphicalProperties.solidFill, bars.invertIfNegative = colour, False
        drawn.series.append(bars)
    drawn.set_categories(data.add(chart.x_label, chart.categories or [float(f"{x:.4g}") for x in places]))
    return drawn


def _lines(chart: Chart, data: _Data) -> Any:
    drawn, shade = ScatterChart(scatterStyle="lineMarker"), -1
    for series in chart.series:
        x, y = data.add(chart.x_label, series.x), data.add(series.label or chart.y_label, series.y)
        line = SeriesFactory(y, x, title=xml_text(series.label) or " ")
        shade += bool(series.label)
        colour, stroke = COLOURS[max(shade, 0) % len(COLOURS)], line.graphicalProperties.line
        line.smooth, line.marker.symbol = False, "none"
        if series.style in ("points", "bars", "cells"):
            line.marker.symbol, line.marker.size, stroke.noFill = "circle", 4, True
            line.marker.graphicalProperties.solidFill = colour
            line.graphicalProperties.solidFill = colour
        else:
            stroke.solidFill, stroke.width = colour, 10_000
            stroke.dashStyle = "dash" if series.style == "dashed" else None
        drawn.series.append(line)
    return drawn


def add_charts(sheet: Worksheet, points: Worksheet, charts: Sequence[Chart]) -> None:
    data = _Data(points)
    points.print_area = "A1:H40"  # or printing the workbook would run to a hundred pages of points
    for number, chart in enumerate(charts):
        drawn = (_bars if all(series.style == "bars" for series in chart.series) else _lines)(chart, data)
        drawn.title, drawn.height, drawn.width = xml_text(chart.title), 11.5, 13 if chart.to_scale else 19
        drawn.x_axis.title, drawn.y_axis.title = xml_text(chart.x_label), xml_text(chart.y_label)
        for part in (drawn, drawn.x_axis, drawn.y_axis):
            part.title.overlay = False
            part.title.tx.rich.p[0].r[0].rPr = CharacterProperties(sz=1200 if part is drawn else 900, b=part is drawn)
        for axis in (drawn.x_axis, drawn.y_axis):
            axis.delete, axis.tickLblPos, axis.number_format = False, "low", "General"
        drawn.legend.position, drawn.varyColors = "b", False
        if not any(series.label for series in chart.series):
            drawn.legend = None
        sheet.add_chart(drawn, f"A{1 + number * ROWS_PER_CHART}")
        if number and number % CHARTS_PER_PAGE == 0:
            sheet.row_breaks.append(Break(number * ROWS_PER_CHART))
