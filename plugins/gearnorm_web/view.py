"""What the page shows of a result: the verdict, the charts to zoom, and the rest of its document."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from gearnorm import (
    Assessment,
    Chart,
    Lot,
    Series,
    Style,
    TestRecord,
    Translator,
    as_html,
    as_reported,
    listed,
    read_yaml,
    say,
    translator,
)
from gearnorm_web.fields import label_of

LEADING = ("Fix first", "Main cause", "Grade reached", "Grade required")
OVER = ("fail", "conditional_fail")
# A flag with its placeholder, such as "--error 2:UNIT" or "--speed RPM"; or advice that only a terminal can follow.
FLAG = re.compile(r"(?<![^\s(])--([a-z][a-z-]*[a-z])\b(?: (\d+:\w+|[A-Z]+(?::\w+)?)\b)?|; gearnorm inspect [^.]*")


def translated(texts: Iterable[str], lang: str) -> list[str]:
    """The page's own words, or else the shared catalogues'. What neither has whole stays in English.

    A command-line flag becomes the label of its field.
    """
    shared, path = translator(lang), Path(__file__).with_name(f"{lang}.yaml")
    own = Translator(read_yaml(path, as_typed=True).data if path.exists() else {})

    def whole(words: Translator, text: str) -> str | None:
        words.missed.clear()
        return found if (found := words(text)) != text and not words.missed else None

    def put(text: str) -> str:
        return whole(own, text) or whole(shared, text) or text

    def field(flag: re.Match[str]) -> str:
        return put("“{}”").format(": ".join(map(put, label_of(flag[1], flag[2] or "")))) if flag[1] else ""

    return [FLAG.sub(field, put(text)) for text in texts]


def view(subject: Any, lang: str) -> dict[str, Any]:
    words, document = Style(lang).for_reader(subject).words, subject.document()
    charts: list[dict[str, Any]] = []
    verdict, texts = None, [document.title]
    if isinstance(subject, Lot):
        verdict = {0: "pass" if subject.summary.passed else "", 3: "undecided"}.get(subject.exit_code, "fail")
    elif getattr(subject, "assessment", None):
        unit = as_reported(subject.assessment)
        charts += [chart for test in unit.tests for chart in _test_charts(test, unit, words)]
        verdict, texts = unit.verdict, [(unit.verdict or "no verdict").upper(), unit.summary, unit.coverage or ""]
    rest = replace(document, title="", facts=[fact for fact in document.facts if fact[0] not in LEADING])
    return {
        "verdict": verdict,
        "texts": [words(text) for text in texts if text],
        "facts": [(words(name), words(value)) for name, value in document.facts if name in LEADING],
        "charts": [*charts, *(_drawn(chart, words) for chart in document.charts)],
        "html": as_html(rest, words),
        "book": document.book,
        "tables_first": isinstance(subject, Lot),
    }


def _drawn(chart: Chart, words: Translator) -> dict[str, Any]:
    series = [
        {"label": words(one.label), "style": one.style, "x": list(map(float, one.x)), "y": list(map(float, one.y))}
        for one in chart.series
        if len(one.x)
    ]
    texts = {key: words(getattr(chart, key)) for key in ("title", "x_label", "y_label")}
    return texts | {"series": series, "categories": list(map(words, chart.categories))}


def _test_charts(test: TestRecord, unit: Assessment, words: Translator) -> Iterator[dict[str, Any]]:
    travel = unit.stages[-1].get("travel_mm_per_turn") if unit.stages else None
    axes = "Output travel, mm" if travel else "Output angle, degrees", say("Error, {unit}", unit=unit.unit)
    scale = travel / 360 if travel else 1
    whole = [Series(one.label, [scale * x for x in one.angle_deg], one.error) for one in test.directions if one.error]
    close = [
        Series(one.label, [scale * x for x in one.close_up_deg], one.close_up)
        for one in test.directions
        if one.close_up
    ]
    if whole:
        yield _drawn(Chart("Error curve", *axes, whole), words)
    if test.lines:
        names = "Order, cycles per output revolution", say("Amplitude, {unit}", unit=unit.unit)
        chart = _drawn(Chart("Spectrum against its allowances", *names, []), words)
        yield chart | {"log": True, "series": list(_spectrum(test, unit, words))}
    if close:
        yield _drawn(Chart("Close-up of the curve at its highest point", *axes, close), words)


def _spectrum(test: TestRecord, unit: Assessment, words: Translator) -> Iterator[dict[str, Any]]:
    judged = [one for one in unit.indicators if one.order and one.unit == unit.unit and one.bound != "at_most"]
    points = [(one, listed(filter(None, [one.title, one.cause]), ": ")) for one in judged]
    over = {one.order for one in judged if one.verdict in OVER}
    lines: dict[Any, tuple[float, str]] = {}
    for line in sorted(test.lines, key=lambda line: line.amplitude):
        lines[line.order] = line.amplitude, listed([say("Order {order:.6g}", order=line.order), line.cause], ": ")
    lines |= {one.order: (one.value, name) for one, name in points if one.value is not None and one.id != "any_order"}
    groups = {
        ("measured", "stems"): [(order, *rest) for order, rest in lines.items() if order not in over],
        ("over its limit", "failed"): [(order, *rest) for order, rest in lines.items() if order in over],
        ("allowance", "limits"): [(one.order, one.limit, name) for one, name in points if one.limit],
    }
    for (label, style), rows in groups.items():
        if rows:
            x, y, names = zip(*rows, strict=True)
            yield {"label": words(label), "style": style, "x": x, "y": y, "names": list(map(words, names))}
