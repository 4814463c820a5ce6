"""What the page shows of a result: the verdict, the charts to zoom, and the rest of its document."""

import re
from collections.abc import Iterable
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from gearnorm import (
    Chart,
    Lot,
    Style,
    Translator,
    as_html,
    as_reported,
    looks_of,
    read_yaml,
    translator,
    unit_charts,
    wheel_charts,
)
from gearnorm_web.fields import label_of

LEADING = ("Fix first", "Main cause", "Grade reached", "Grade required")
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
