"""What the page shows of a result: the verdict, the charts to zoom, and the rest of its document."""

from dataclasses import asdict, replace
from typing import Any

from gearnorm import (
    Chart,
    Lot,
    as_html,
    as_reported,
    looks_of,
    translator,
    unit_charts,
    wheel_charts,
)
from gearnorm_web.words import PageWords

LEADING = ("Fix first", "Main cause", "Grade reached", "Grade required")


def view(subject: Any, lang: str) -> dict[str, Any]:
    words = translator(lang).naming_options(PageWords(lang).field_label, asides=False)
    document = subject.document()
    charts = list(document.charts)
    verdict, texts = None, [document.title]
    if isinstance(subject, Lot):
        verdict = {0: "pass" if subject.summary.passed else "", 3: "undecided"}.get(subject.exit_code, "fail")
    elif getattr(subject, "assessment", None):
        unit = as_reported(subject.assessment)
        charts = [*unit_charts(unit), *charts, *wheel_charts(unit)]
        verdict, texts = unit.verdict, [(unit.verdict or "no verdict").upper(), unit.summary, unit.coverage or ""]
    rest = replace(document, title="", facts=[fact for fact in document.facts if fact[0] not in LEADING])
    return {
        "verdict": verdict,
        "texts": [words(text) for text in texts if text],
        "facts": [(words(name), words(value)) for name, value in document.facts if name in LEADING],
        "charts": [_chart_data(chart.translated(words)) for chart in charts],
        "html": as_html(rest, words),
        "book": document.book,
        "tables_first": isinstance(subject, Lot),
    }


def _chart_data(chart: Chart) -> dict[str, Any]:
    """A chart as plain data for chart.js: its own fields, and each series with its look."""
    series = [
        vars(one) | asdict(look) | {"x": list(map(float, one.x)), "y": list(map(float, one.y))}
        for one, look in zip(chart.series, looks_of(chart), strict=True)
        if len(one.x)
    ]
    return vars(chart) | {"series": series, "like_a_table": chart.like_a_table}
