"""Outlines as CSV, SVG and DXF, in millimetres at full size."""

import csv
import io
import re
from collections.abc import Sequence
from html import escape
from typing import Protocol

from gearnorm.base.errors import InputError
from gearnorm.base.output import ReportFormat, Style
from gearnorm.geometry.outline import Outline


class Drawn(Protocol):
    @property
    def outlines(self) -> Sequence[Outline]: ...


def _outlines(subject: Drawn) -> Sequence[Outline]:
    if outlines := subject.outlines:
        return outlines
    raise InputError("no stage of this drive has a drawing. Write .html or .json instead.")


def _mm(value: float) -> str:
    return f"{value:z.5f}"


def as_csv(subject: Drawn, style: Style) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["profile", "x_mm", "y_mm"])
    writer.writerows([one.name, _mm(p.real), _mm(p.imag)] for one in _outlines(subject) for p in one.points)
    return text.getvalue().encode()


def as_svg(subject: Drawn, style: Style) -> bytes:
    outlines = _outlines(subject)
    # The y axis of SVG points down.
    x, y = [p.real for one in outlines for p in one.points], [-p.imag for one in outlines for p in one.points]
    pen = (max(y) - min(y)) / 600
    left, top = min(x) - 20 * pen, min(y) - 20 * pen
    width, height = _mm(max(x) + 20 * pen - left), _mm(max(y) + 20 * pen - top)
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" '
        f'viewBox="{_mm(left)} {_mm(top)} {width} {height}" fill="none" stroke="black" stroke-width="{_mm(pen)}">',
    ]
    for outline in outlines:
        points = " ".join(f"{_mm(point.real)},{_mm(-point.imag)}" for point in outline.points)
        dashes = f' stroke="grey" stroke-dasharray="{_mm(6 * pen)} {_mm(4 * pen)}"' * outline.reference
        lines.append(f'<polygon{dashes} points="{points}"><title>{escape(style.words(outline.name))}</title></polygon>')
    return "\n".join([*lines, "</svg>", ""]).encode()


def as_dxf(subject: Drawn, style: Style) -> bytes:
    """Closed polylines, on a layer for each name."""
    try:
        from ezdxf.filemanagement import new
        from ezdxf.units import MM
    except ImportError:
        raise InputError(
            'writing DXF needs ezdxf. Install it with: pip install ezdxf (the extra "gearnorm[dxf]").'
        ) from None
    drawing = new("R2010", units=MM)
    for outline in _outlines(subject):
        layer = re.sub(r"\W+", "_", outline.name)
        if layer not in drawing.layers:
            drawing.layers.add(layer, color=8 if outline.reference else 7)
        line = drawing.modelspace().add_lwpolyline([], close=True, dxfattribs={"layer": layer})
        # Given to add_lwpolyline, each point would copy all those before it.
        line.lwpoints.set([(point.real, point.imag, 0, 0, 0) for point in outline.points])
    text = io.StringIO()
    drawing.write(text)
    return text.getvalue().encode()


FORMATS = [
    ReportFormat("profiles", ".csv", as_csv),
    ReportFormat("profiles", ".svg", as_svg),
    ReportFormat("profiles", ".dxf", as_dxf),
    ReportFormat("description", ".svg", as_svg),
    ReportFormat("description", ".dxf", as_dxf),
]
