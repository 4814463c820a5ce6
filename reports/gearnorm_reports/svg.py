"""A Chart as SVG to set in a page. The same chart gives the same text, in any thread and on every run."""

import io
import warnings
from collections.abc import Iterator
from xml.etree import ElementTree

from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from gearnorm import Chart
from gearnorm_reports.chart_texts import xml_text
from gearnorm_reports.plots import STYLE, draw_chart, height_inches, settings

WIDTH_INCHES = 7.5
POINTS_PER_INCH = 72
# The legend's width, and that of an entry's sample with its gaps, in characters.
LEGEND_CHARACTERS = 90
SAMPLE_CHARACTERS = 7
# How matplotlib starts the transform of each level text.
NO_ROTATION = "rotate(-0 "
NO_METADATA = dict.fromkeys(("Date", "Creator", "Format", "Type"))


def chart_svg(chart: Chart, decimal_mark: str = ".") -> str:
    # The salt seeds the SVG's ids, which would otherwise be random.
    with settings("default", STYLE, {"svg.hashsalt": chart.title}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # the text is set by the browser, in its own fonts
        figure = Figure(figsize=(WIDTH_INCHES, height_inches(chart)), dpi=POINTS_PER_INCH)
        FigureCanvasSVG(figure)  # so that the layout measures the texts as they will be saved
        axes = figure.subplots()
        draw_chart(chart, axes, decimal_mark)
        if labels := axes.get_legend_handles_labels()[1]:
            columns = LEGEND_CHARACTERS // (max(map(len, labels)) + SAMPLE_CHARACTERS)
            figure.legend(loc="outside upper right", ncols=max(columns, 1), fontsize=9)
        # The layout is run once, here: a figure that has a layout engine of its own is drawn twice when it is saved.
        ConstrainedLayoutEngine().execute(figure)
        file = io.StringIO()
        figure.savefig(file, format="svg", metadata=NO_METADATA)
    return _inline(file.getvalue())


def _inline(file: str) -> str:
    """An SVG file as an element of HTML, which takes the width of the page."""
    root = ElementTree.fromstring(xml_text(file))
    svg = ElementTree.Element("svg", viewBox=root.attrib["viewBox"])
    svg.extend(_plain_children(root))
    return ElementTree.tostring(svg, encoding="unicode")


def _plain_children(parent: ElementTree.Element) -> Iterator[ElementTree.Element]:
    """What an element holds, without namespaces, style sheet, idle groups or rotations. Styles become attributes.

    matplotlib's groups have ids that the page's other charts have too. They are also half of the elements, and
    WeasyPrint parses and cascades the style of each.
    """
    for element in parent:
        tag = _local_name(element.tag)
        attributes = {_local_name(key): value for key, value in element.attrib.items()}
        if tag == "style":
            continue
        if tag == "g":
            attributes.pop("id", None)
        for declaration in filter(None, attributes.pop("style", "").split(";")):
            name, _, value = declaration.partition(":")
            attributes[name.strip()] = value.strip()
        if attributes.get("transform", "").startswith(NO_ROTATION):
            del attributes["transform"]
        if tag == "g" and not attributes:
            yield from _plain_children(element)
            continue
        plain = ElementTree.Element(tag, attributes)
        plain.text = element.text if tag == "text" else None
        plain.extend(_plain_children(element))
        yield plain


def _local_name(name: str) -> str:
    return name.rpartition("}")[2]
