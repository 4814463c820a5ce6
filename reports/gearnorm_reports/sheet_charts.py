"""Any Chart as a spreadsheet's own, drawn from cells.

A chart of bars alone is a bar chart, and any other is a scatter chart. That has no bars or cells, so each is a
thick stroke, and a stem is its point's error bar. It has no texts either, so each is the name of one unseen point.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from openpyxl.chart import BarChart, Reference, ScatterChart
from openpyxl.chart.error_bar import ErrorBars
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.layout import Layout, ManualLayout
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.marker import Marker
from openpyxl.chart.series_factory import SeriesFactory
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties, RichTextProperties
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from gearnorm import Chart, Look, Series, looks_of
from gearnorm_reports.chart_texts import ROOM_FOR_TAGS, must_slant, named_categories, placed_tags, xml_text

ROWS_PER_CHART = 24
CHARTS_PER_PAGE = 2
HEIGHT_CM = 11.5
WIDTH_CM = 19
DRAWING_WIDTH_CM = 13
# Lengths in a workbook are in English metric units (EMU), and angles in 60,000ths of a degree.
EMU_PER_CM = 360_000
LINE_EMU = 10_000
UPRIGHT = -90 * 60_000
# A bar chart lies on its side if a category's name is longer than this.
LONG_NAME = 17
# Excel does not open a chart of more series.
MOST_SERIES = 255
# The edges of the plot, as shares of the chart from its top left, where the texts beside it need room.
PLOT_LEFT = 0.1
PLOT_LEFT_OF_ROWS = 0.3
PLOT_RIGHT = 0.97
PLOT_TOP = 0.11
PLOT_BOTTOM = 0.76
PLOT_BOTTOM_OVER_UPRIGHT_NAMES = 0.66
# The top left of the x axis's title, clear of the names under the plot.
X_TITLE_LEFT = 0.47
X_TITLE_TOP = 0.82
NO_NUMBERS = '" "'
FILLS = ("bars", "cells")
MARKERS = {"circle": "circle", "dot": "circle", "cross": "square", "up": "triangle", "down": "diamond"}


class _Data:
    """The sheet of the charts' points, filled a column at a time."""

    def __init__(self, sheet: Worksheet) -> None:
        self.sheet = sheet
        self.columns = 0

    def add(self, title: str, values: Sequence[Any]) -> Reference:
        self.columns += 1
        for row, value in enumerate([title, *values], 1):
            cell = self.sheet.cell(row, self.columns, xml_text(value) if isinstance(value, str) else value)
            if isinstance(value, str):
                cell.data_type = "s"
        return Reference(self.sheet, self.columns, 2, self.columns, len(values) + 1)

    def one_cell(self, column: Reference, place: int) -> Reference:
        return Reference(self.sheet, column.min_col, column.min_row + place)


class _Text(NamedTuple):
    """`side` is that of the point on which the text stands: ``t``, ``b`` or ``l`` for top, bottom or left."""

    x: float
    y: float
    text: str
    side: str
    upright: bool = False


class _Frame(NamedTuple):
    """The ends of a scatter chart's axes, and the plot's place in the chart."""

    x_min: float
    x_max: float
    y_min: float
    y_max: float
    plot_left: float
    plot_bottom: float

    def emu_across(self, width: float) -> int:
        return round(width / (self.x_max - self.x_min) * (PLOT_RIGHT - self.plot_left) * WIDTH_CM * EMU_PER_CM)

    def emu_down(self, height: float) -> int:
        return round(height / (self.y_max - self.y_min) * (self.plot_bottom - PLOT_TOP) * HEIGHT_CM * EMU_PER_CM)


def add_charts(sheet: Worksheet, points: Worksheet, charts: Sequence[Chart]) -> None:
    """Draw the charts down `sheet`, and write their points into the sheet `points`."""
    data = _Data(points)
    points.print_area = "A1:H40"  # or printing the workbook would run to a hundred pages of points
    for number, chart in enumerate(charts):
        only_bars = all(series.style == "bars" for series in chart.series)
        drawn = _bar_chart(chart, data) if only_bars else _scatter_chart(chart, data)
        _add_titles(chart, drawn)
        sheet.add_chart(drawn, f"A{1 + number * ROWS_PER_CHART}")
        if number and number % CHARTS_PER_PAGE == 0:
            sheet.row_breaks.append(Break(number * ROWS_PER_CHART))


def _add_titles(chart: Chart, drawn: Any) -> None:
    drawn.height = HEIGHT_CM
    drawn.width = DRAWING_WIDTH_CM if chart.to_scale else WIDTH_CM
    drawn.varyColors = False
    for part, title in ((drawn, chart.title), (drawn.x_axis, chart.x_label), (drawn.y_axis, chart.y_label)):
        if title:
            part.title = xml_text(title)
            part.title.overlay = False
            part.title.tx.rich.p[0].r[0].rPr = CharacterProperties(sz=1200 if part is drawn else 900, b=part is drawn)
    for axis in (drawn.x_axis, drawn.y_axis):
        axis.delete = False
        axis.tickLblPos = "low"
    if drawn.layout and chart.x_label:
        drawn.x_axis.title.layout = Layout(ManualLayout(xMode="edge", yMode="edge", x=X_TITLE_LEFT, y=X_TITLE_TOP))
    if any(series.label for series in chart.series):
        drawn.legend.position = "b"
    else:
        drawn.legend = None


def _rgb(look: Look) -> str:
    return look.colour.removeprefix("#").upper()


def _bar_chart(chart: Chart, data: _Data) -> Any:
    long_names = any(len(name) > LONG_NAME for name in chart.categories)
    drawn: Any = BarChart(barDir="bar" if long_names else "col")
    places: Sequence[float] = range(len(chart.categories)) or sorted({x for series in chart.series for x in series.x})
    for series, look in zip(chart.series, looks_of(chart), strict=True):
        title = series.label or chart.y_label
        heights = dict(zip(series.x, series.y, strict=True))
        bars = SeriesFactory(data.add(title, [heights.get(x) for x in places]), title=xml_text(title) or " ")
        bars.graphicalProperties.solidFill = _rgb(look)
        bars.invertIfNegative = False
        drawn.series.append(bars)
    drawn.set_categories(data.add(chart.x_label, chart.categories or [float(f"{x:.4g}") for x in places]))
    drawn.x_axis.number_format = drawn.y_axis.number_format = "General"
    if chart.log_y:
        drawn.y_axis.scaling.logBase = 10
    return drawn


def _scatter_chart(chart: Chart, data: _Data) -> Any:
    frame = _frame(chart)
    own, repeated = [], []
    has_fills = any(series.style in FILLS for series in chart.series)
    for series, look in zip(chart.series, looks_of(chart), strict=True):
        if not len(series.x):
            continue
        across, up = _strokes(series, look) if series.style in FILLS else (series.x, series.y)
        x = data.add(chart.x_label, across)
        y = data.add(series.label or chart.y_label, up)
        if any(series.names):
            data.add("", series.names)
        own.append((_points(x, y, series, look, frame), look.legend))
        if has_fills and series.style not in FILLS:
            # Excel draws the last series on top and LibreOffice the first, so what lies over a fill is at both ends.
            repeated.append((_points(x, y, series, look, frame), ""))
    texts = _text_points(chart, frame, data)[: max(MOST_SERIES - len(own) - len(repeated), 0)]

    drawn: Any = ScatterChart(scatterStyle="lineMarker")
    entries = [*repeated, *own, *((point, "") for point in texts)]
    drawn.series = [points for points, _ in entries]
    drawn.legend.legendEntry = [LegendEntry(n, delete=True) for n, (_, legend) in enumerate(entries) if not legend]
    _set_axes(chart, frame, drawn)
    return drawn


def _strokes(series: Series, look: Look) -> tuple[Sequence[float | None], Sequence[float | None]]:
    """The x and y of a stroke along each bar or cell. A blank row after each breaks the line."""
    across: list[float | None] = []
    up: list[float | None] = []
    for x, y in zip(series.x, series.y, strict=True):
        if series.style == "cells":
            across += [x - look.width / 2, x + look.width / 2, None]
            up += [y, y, None]
        else:
            across += [x, x, None]
            up += [0, y, None]
    return across, up


def _ends(values: Sequence[float], margin: float) -> tuple[float, float]:
    finite = [value for value in values if math.isfinite(value)] or [0]
    low, high = min(finite) - margin, max(finite) + margin
    return (low, high) if low < high else (low - 1, high + 1)


def _frame(chart: Chart) -> _Frame:
    looks = list(zip(chart.series, looks_of(chart), strict=True))
    width = max((look.width for series, look in looks if series.style in FILLS), default=0)
    height = max((look.height for series, look in looks if series.style == "cells"), default=0)
    x_min, x_max = _ends([x for series in chart.series for x in series.x], width / 2)
    y_min, y_max = _ends([y for series in chart.series for y in series.y], height / 2)
    if chart.categories:
        x_min, x_max = -0.5, len(chart.categories) - 0.5
    if chart.rows:
        y_min, y_max = -0.5, len(chart.rows) - 0.5
    elif chart.like_a_table:
        y_min = _round_ends(chart, y_min, y_max)[0]
    elif not chart.log_y:
        y_min, y_max = _round_ends(chart, y_min, y_max)
    left = PLOT_LEFT_OF_ROWS if chart.rows else PLOT_LEFT
    bottom = PLOT_BOTTOM_OVER_UPRIGHT_NAMES if must_slant(named_categories(chart)) else PLOT_BOTTOM
    return _Frame(x_min, x_max, y_min, y_max, left, bottom)


def _round_ends(chart: Chart, low: float, high: float) -> tuple[float, float]:
    """Round ends for a y axis, with room for the tags. A spreadsheet counts its marks from the lower end."""
    if any(series.style in ("bars", "stems") for series in chart.series):
        low, high = min(low, 0), max(high, 0)
    if any(any(series.tags) for series in chart.series):
        high = low + ROOM_FOR_TAGS * (high - low)
    step = 10.0 ** math.floor(math.log10((high - low) / 2))
    return math.floor(low / step) * step, (math.floor(high / step) + 1) * step


def _set_axes(chart: Chart, frame: _Frame, drawn: Any) -> None:
    """An axis is left to the spreadsheet, unless texts or cells are placed by its ends."""
    x_axis, y_axis = drawn.x_axis, drawn.y_axis
    x_axis.number_format = NO_NUMBERS if chart.categories else "General"
    y_axis.number_format = NO_NUMBERS if chart.rows else "General"
    for axis, logarithmic in ((x_axis, chart.log_x), (y_axis, chart.log_y)):
        axis.crosses = "min"
        axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="D5DCE4"))
        if logarithmic:
            axis.scaling.logBase = 10
    if chart.categories:
        x_axis.majorTickMark = "none"
        x_axis.scaling.min, x_axis.scaling.max = frame.x_min, frame.x_max
        x_axis.majorUnit = math.ceil(len(chart.categories) / len(named_categories(chart)))
    if (chart.categories or chart.like_a_table or placed_tags(chart)) and not chart.log_y:
        y_axis.scaling.min, y_axis.scaling.max = frame.y_min, frame.y_max
    if chart.like_a_table:
        y_axis.scaling.orientation = "maxMin"
        y_axis.majorGridlines = None
        y_axis.majorTickMark = "none"
        x_axis.crosses = "max"
    if chart.categories or chart.like_a_table:
        width, height = PLOT_RIGHT - frame.plot_left, frame.plot_bottom - PLOT_TOP
        place = ManualLayout(
            layoutTarget="inner", xMode="edge", yMode="edge", x=frame.plot_left, y=PLOT_TOP, w=width, h=height
        )
        drawn.layout = Layout(place)


def _points(x: Reference, y: Reference, series: Series, look: Look, frame: _Frame) -> Any:
    points = SeriesFactory(y, x, title=xml_text(series.label) or " ")
    colour = _rgb(look)
    points.smooth = False
    points.marker = Marker("none")
    match series.style:
        case "line":
            points.graphicalProperties = _stroke(colour, LINE_EMU)
        case "dashed":
            points.graphicalProperties = _stroke(colour, LINE_EMU)
            points.graphicalProperties.line.dashStyle = "dash"
        case "bars":
            points.graphicalProperties = _stroke(colour, frame.emu_across(look.width))
        case "cells":
            points.graphicalProperties = _stroke(colour, frame.emu_down(look.height))
        case "limits":
            _mark(points, "dash", 10, colour)
        case "points" | "stems":
            _mark(points, MARKERS[look.marker], 4 if series.tone in (None, "faint") else 7, colour)
    if series.style == "stems":
        points.errBars = ErrorBars("y", "minus", "percentage", noEndCap=True, val=100, spPr=_stroke(colour, LINE_EMU))
    return points


def _stroke(colour: str, width_emu: int) -> GraphicalProperties:
    return GraphicalProperties(ln=LineProperties(solidFill=colour, w=width_emu, cap="flat"))


def _mark(points: Any, symbol: Any, size: int, colour: str) -> None:
    points.graphicalProperties = GraphicalProperties(solidFill=colour, ln=LineProperties(noFill=True))
    points.marker = Marker(
        symbol, size, spPr=GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=colour))
    )


def _text_points(chart: Chart, frame: _Frame, data: _Data) -> list[Any]:
    """A series for each name of a category or a row, and for each tag."""
    foot = frame.y_max if chart.like_a_table else frame.y_min
    names = named_categories(chart)
    texts = [
        *(_Text(place, foot, name, "b", upright=must_slant(names)) for place, name in names.items()),
        *(_Text(frame.x_min, row, name, "l") for row, name in enumerate(chart.rows)),
        *(_Text(tag.x, tag.y, tag.text, "t", upright=True) for tag in placed_tags(chart)),
    ]
    if not texts:
        return []
    x = data.add(chart.x_label, [text.x for text in texts])
    y = data.add(chart.y_label, [text.y for text in texts])
    data.add("", [text.text for text in texts])
    return [_text_series(text, data.one_cell(x, n), data.one_cell(y, n)) for n, text in enumerate(texts)]


def _text_series(text: _Text, x: Reference, y: Reference) -> Any:
    point = SeriesFactory(y, x, title=xml_text(text.text) or " ")
    point.marker.symbol = "none"
    point.graphicalProperties.line.noFill = True
    body = RichTextProperties(rot=UPRIGHT if text.upright else 0, wrap="none")
    font = Paragraph(pPr=ParagraphProperties(defRPr=CharacterProperties(sz=800)), endParaRPr=CharacterProperties())
    point.dLbls = DataLabelList(
        dLblPos=text.side,
        txPr=RichText(body, p=[font]),
        showSerName=True,
        showVal=False,
        showCatName=False,
        showLegendKey=False,
        showPercent=False,
    )
    return point
