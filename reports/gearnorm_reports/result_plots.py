"""The pictures of a signed report: the curve, the spectrum and the ladder of grades."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import cycle
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from gearnorm import Assessment, Chart, Document, Indicator, StandardRecord, TestRecord, Translator, say
from gearnorm_reports.plots import AMBER, BLUE, GREY, INK, PALETTE, RED, draw_chart, plot
from gearnorm_reports.result_charts import along, close_up, error_axis, label, line_indicators

# Colour, marker and legend by verdict. The markers alone tell them apart.
LOOKS = {
    "fail": (RED, "X", "over its limit"),
    "conditional_fail": (AMBER, "v", "conditional fail"),
    "conditional_pass": (AMBER, "^", "conditional pass"),
    None: (BLUE, "o", "measured"),
}
NAMED_FROM = 0.15


class Picture(NamedTuple):
    """`draw` fills the axes that it is given, in a report's SVG or in a notebook's figure. `height` is in inches."""

    title: str
    x_label: str
    y_label: str
    height: float
    draw: Callable[[Axes], None]

    def svg(self, words: Translator) -> str:
        with plot(self.title, words(self.x_label), words(self.y_label), self.height, words.decimal_mark) as drawing:
            self.draw(drawing.axes)
        return drawing.svg


def chart_picture(chart: Chart, words: Translator) -> Picture:
    [translated] = Document("", charts=[chart]).translated(words).charts
    height = 5.5 if chart.to_scale else 2.9
    return Picture(chart.title, chart.x_label, chart.y_label, height, partial(draw_chart, translated))


def result_pictures(unit: Assessment, words: Translator) -> Iterator[Picture]:
    """Each picture that the unit's tests have the data for, with its title and axes in English."""
    curved = [test for test in unit.tests if test.lines or test.directions]
    for test in curved:
        for picture in _test_pictures(test, unit, words):
            titled = say("{title}: {file!s}", title=picture.title, file=test.file)
            yield picture._replace(title=titled) if curved[1:] and test.file else picture
    for standard in unit.standards:
        graded = [one for one in unit.indicators if one.graded and one.standard in (None, standard.id)]
        if graded and standard.grades:
            title = "Where each indicator falls on the grades"
            title = say("{title}: {id!s}", title=title, id=standard.id) if unit.standards[1:] else title
            yield Picture(title, "Grade", "", 1.1 + 0.21 * len(graded), partial(_ladder, standard, graded, words))


def _test_pictures(test: TestRecord, unit: Assessment, words: Translator) -> Iterator[Picture]:
    if any(direction.error for direction in test.directions):
        yield Picture("Error curve", along(unit)[0], error_axis(unit), 3, partial(_curve, test, unit, words))
    yield from (chart_picture(chart, words) for chart in close_up(test, unit))
    if test.lines:
        axis_names = "Order, cycles per output revolution", say("Amplitude, {unit}", unit=unit.unit)
        yield Picture("Spectrum against its allowances", *axis_names, 3.5, partial(_spectrum, test, unit, words))


def _marks(axes: Axes, points: list[tuple[Indicator, float, float]], words: Translator) -> None:
    for verdict, (colour, marker, name) in LOOKS.items():
        own = [(x, y) for i, x, y in points if (i.verdict if i.verdict in LOOKS else None) == verdict]
        if own:
            axes.plot(*zip(*own, strict=True), marker, color=colour, markersize=6, label=words(name), clip_on=False)


def _curve(test: TestRecord, unit: Assessment, words: Translator, axes: Axes) -> None:
    for direction, colour in zip(test.directions, cycle(PALETTE)):
        name = words(label(direction.direction, direction.run) if len(test.directions) > 1 else "measured")
        name = name if len(test.directions) <= len(PALETTE) else "_"
        axes.plot(along(unit, direction.angle_deg)[1], direction.error, linewidth=0.7, color=colour, label=name)
    limits = [
        one.limit for one in unit.indicators if one.id == "kinematic_error" and one.limit and one.unit == unit.unit
    ]
    widest = max((direction.error for direction in test.directions), key=lambda e: max(e) - min(e))
    # A band far wider than the curve would flatten it.
    if limits and (limit := min(limits)) < 4 * (max(widest) - min(widest)):
        middle, name = (max(widest) + min(widest)) / 2, words(say("limit of F, {limit} wide", limit=limit))
        for side, text in ((1, name), (-1, "_")):
            axes.axhline(middle + side * limit / 2, color=INK, linestyle="--", linewidth=0.9, label=text)
    axes.margins(x=0.005)


def _spectrum(test: TestRecord, unit: Assessment, words: Translator, axes: Axes) -> None:
    slots = line_indicators(unit)
    others = [line for line in test.lines if line.order not in {one.order for one in slots}]
    general = min((one.limit for one in unit.indicators if one.id == "any_order" and one.limit), default=None)
    if others:
        orders, sizes = [line.order for line in others], [line.amplitude for line in others]
        axes.vlines(orders, 0, sizes, color=GREY, linewidth=1)
        axes.plot(orders, sizes, ".", color=GREY, label=words("other lines" if general else "no limit"))
    if general:
        axes.axhline(general, color=INK, linestyle="--", linewidth=0.9, label=words("limit of any other line"))
    _slots(axes, slots, words)
    axes.set_xscale("log")
    top = axes.get_ylim()[1]
    names = [_slot_name(one) for one in slots if one.limit or one.value]
    names += [
        (line.order, line.amplitude, say("{order}", order=line.order))
        for line in others
        if line.amplitude > NAMED_FROM * top
    ]
    _name_lines(axes, [(order, height, words(name)) for order, height, name in names])
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}".replace(".", words.decimal_mark)))
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.set_ylim(0, top * 1.55)


def _slots(axes: Axes, slots: list[Indicator], words: Translator) -> None:
    measured = [(one, one.order or 0, one.value) for one in slots if one.value is not None and one.bound != "at_most"]
    axes.vlines([order for _, order, _ in measured], 0, [value for _, _, value in measured], color=INK, linewidth=1)
    _marks(axes, measured, words)
    if limited := [(one.order or 0, one.limit) for one in slots if one.limit]:
        axes.plot(*zip(*limited, strict=True), "_", color=INK, markersize=12, mew=1.8, label=words("allowance"))


def _slot_name(one: Indicator) -> tuple[float, float, str]:
    name = say("{order:.6g}" if " " in one.id else "{id!s} · {order:.6g}", id=one.id, order=one.order)
    return one.order or 0, max(one.value or 0, one.limit or 0), name


def _name_lines(axes: Axes, names: list[tuple[float, float, str]]) -> None:
    """Upright names over the lines. Of close neighbours, each next one stands aside."""
    low, high = axes.get_xlim()
    least, last = (high / low) ** 0.02, 0.0
    for order, _, name in sorted(names):
        height = max(tall for other, tall, _ in names if 1 / least < other / order < least)
        last = max(order, last * least)
        axes.annotate(
            name, (last, height), (0, 7), textcoords="offset points", ha="center", va="bottom", rotation=90, fontsize=8
        )


def _ladder(standard: StandardRecord, graded: list[Indicator], words: Translator, axes: Axes) -> None:
    finest, coarsest = standard.grades[0], standard.grades[-1]
    points = []
    for row, indicator in enumerate(graded):
        # Grade g reaches from g − 1 to g. The mark stays in its own grade's cell, which rounded limits can shift.
        cell = coarsest + 1 if indicator.grade is None else indicator.grade
        place = finest - 1 if indicator.grade_equivalent is None else indicator.grade_equivalent
        points.append((indicator, min(max(place, cell - 0.9), cell - 0.02), float(row)))
        if indicator.grade_required is not None:
            name = words("within the grade required") if row == 0 else "_"
            axes.barh(row, indicator.grade_required - finest + 1, 0.8, finest - 1, color="#dbe7f5", label=name)
    _marks(axes, points, words)
    cells = range(finest, coarsest + 2)
    names = [f"{grade}{'*' * (grade in standard.extrapolated_grades)}" for grade in cells[:-1]]
    axes.set_xticks([grade - 0.5 for grade in cells], [*names, f">{coarsest}"])
    axes.set_yticks(range(len(graded)), [words(indicator.title) for indicator in graded], fontsize=9)
    axes.set(xlim=(finest - 1, coarsest + 1), ylim=(len(graded) - 0.4, -0.6))
    axes.tick_params(length=0)
    axes.grid(False)
    axes.vlines(cells, -0.6, len(graded), color="#cbd2d9", linewidth=0.6)
