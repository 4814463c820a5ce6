"""The pictures of a conformance report: the curve, the spectrum and the ladder of grades."""

from collections.abc import Callable, Iterator
from itertools import cycle

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from gearnorm import Indicator, Result, figure, say
from gearnorm_reports.plots import AMBER, BLUE, GREY, INK, PALETTE, RED, plot

Words = Callable[[str], str]

# Colour, marker and legend by verdict. The markers alone tell them apart.
LOOKS = {
    "fail": (RED, "X", "over its limit"),
    "conditional_fail": (AMBER, "v", "conditional fail"),
    "conditional_pass": (AMBER, "^", "conditional pass"),
    None: (BLUE, "o", "measured"),
}
NAMED_FROM = 0.15


def result_figures(result: Result, words: Words) -> Iterator[tuple[str, str]]:
    """Each picture that the result has the data for, with its title in English."""
    if any(direction.error for direction in result.directions):
        yield "Error curve", _curve(result, words)
    if result.lines:
        yield "Spectrum against its allowances", _spectrum(result, words)
    if graded := [indicator for indicator in result.indicators if indicator.graded]:
        yield "Where each indicator falls on the grades", _ladder(result, graded, words)


def _marks(axes: Axes, points: list[tuple[Indicator, float, float]], words: Words) -> None:
    for verdict, (colour, marker, label) in LOOKS.items():
        own = [(x, y) for i, x, y in points if (i.verdict if i.verdict in LOOKS else None) == verdict]
        if own:
            axes.plot(*zip(*own, strict=True), marker, color=colour, markersize=6, label=words(label), clip_on=False)


def _curve(result: Result, words: Words) -> str:
    with plot("curve", words("Output angle, degrees"), words(say("Error, {unit}", unit=result.unit))) as drawing:
        axes = drawing.axes
        for direction, colour in zip(result.directions, cycle(PALETTE)):
            label = words(direction.label if len(result.directions) > 1 else "measured")
            label = label if len(result.directions) <= len(PALETTE) else "_"
            axes.plot(direction.angle_deg, direction.error, linewidth=0.7, color=colour, label=label)
        largest = result.indicator("kinematic_error")
        if largest.limit and largest.value is not None:
            widest = max((direction.error for direction in result.directions), key=lambda e: max(e) - min(e))
            middle, label = (max(widest) + min(widest)) / 2, words(say("limit of F, {limit} wide", limit=largest.limit))
            if largest.limit < 4 * largest.value:  # a band far wider than the curve would flatten it
                for side, name in ((1, label), (-1, "_")):
                    axes.axhline(
                        middle + side * largest.limit / 2, color=INK, linestyle="--", linewidth=0.9, label=name
                    )
        axes.margins(x=0.005)
    return drawing.svg


def _spectrum(result: Result, words: Words) -> str:
    slots = [i for i in result.indicators if i.order is not None]
    measured = [(i, i.order or 0, i.value) for i in slots if i.value is not None and i.bound != "at_most"]
    others = [line for line in result.lines if line.order not in {i.order for i in slots}]
    x_label, y_label = words("Order, cycles per output revolution"), words(say("Amplitude, {unit}", unit=result.unit))
    with plot("spectrum", x_label, y_label, 3.5) as drawing:
        axes = drawing.axes
        if others:
            orders, sizes = [line.order for line in others], [line.amplitude for line in others]
            axes.vlines(orders, 0, sizes, color=GREY, linewidth=1)
            axes.plot(orders, sizes, ".", color=GREY, label=words("no limit"))
        axes.vlines([order for _, order, _ in measured], 0, [value for _, _, value in measured], color=INK, linewidth=1)
        _marks(axes, measured, words)
        if limited := [(i.order or 0, i.limit) for i in slots if i.limit]:
            axes.plot(*zip(*limited, strict=True), "_", color=INK, markersize=12, mew=1.8, label=words("allowance"))
        axes.set_xscale("log")
        top = axes.get_ylim()[1]
        names = [
            (i.order or 0, max(i.value or 0, i.limit or 0), i.title.replace(", order ", " · "))
            for i in slots
            if i.limit or i.value
        ]
        names += [
            (line.order, line.amplitude, figure(line.order)) for line in others if line.amplitude > NAMED_FROM * top
        ]
        _name_lines(axes, [(order, height, words(name)) for order, height, name in names])
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.set_ylim(0, top * 1.55)
    return drawing.svg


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


def _ladder(result: Result, graded: list[Indicator], words: Words) -> str:
    finest, coarsest = result.grades[0], result.grades[-1]
    with plot("ladder", words("Grade"), "", 1.1 + 0.21 * len(graded)) as drawing:
        axes, points = drawing.axes, []
        for row, indicator in enumerate(graded):
            # Grade g reaches from g − 1 to g. The mark stays in its own grade's cell, which rounded limits can shift.
            cell = coarsest + 1 if indicator.grade is None else indicator.grade
            place = finest - 1 if indicator.grade_equivalent is None else indicator.grade_equivalent
            points.append((indicator, min(max(place, cell - 0.9), cell - 0.02), float(row)))
            if indicator.grade_required is not None:
                label = words("within the grade required") if row == 0 else "_"
                axes.barh(row, indicator.grade_required - finest + 1, 0.8, finest - 1, color="#dbe7f5", label=label)
        _marks(axes, points, words)
        cells = range(finest, coarsest + 2)
        names = [f"{grade}{'*' * (grade in result.extrapolated_grades)}" for grade in cells[:-1]]
        axes.set_xticks([grade - 0.5 for grade in cells], [*names, f">{coarsest}"])
        axes.set_yticks(range(len(graded)), [words(indicator.title) for indicator in graded], fontsize=9)
        axes.set(xlim=(finest - 1, coarsest + 1), ylim=(len(graded) - 0.4, -0.6))
        axes.tick_params(length=0)
        axes.grid(False)
        axes.vlines(cells, -0.6, len(graded), color="#cbd2d9", linewidth=0.6)
    return drawing.svg
