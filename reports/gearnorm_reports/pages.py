"""Single-file HTML pages, and PDF made from them. Everything is escaped but the plots."""

import logging
from collections.abc import Sequence
from typing import Any

from markupsafe import Markup

import gearnorm
from gearnorm import (
    Chart,
    Document,
    Entry,
    Grid,
    InputError,
    Lot,
    Reportable,
    Style,
    as_cell,
    parameter_grid,
    shown,
    unit_charts,
    wheel_charts,
)
from gearnorm_reports import conformance
from gearnorm_reports.templating import render

MARKS = {
    "pass": "✓",
    "fail": "✗",
    "conditional pass": "△",
    "conditional fail": "▽",
    "undecided": "?",
    "error": "!",
    "not assessed": "○",
}
LEADING_FACTS = ("Grade reached", "Grade required", "Fix first", "Main cause")
# In a table that is not a book's, more columns than this are stacked on a narrow screen.
FITS_A_PHONE = 3
# A checksum or a path may be broken anywhere; a key may not.
LONG_WORD = 30
# A text of up to this length is never broken.
SHORT_TEXT = 10


def _cell(english: Entry, entry: Entry, label: str, numeric: bool, style: Style) -> dict[str, str]:
    """A cell's text, its column's label and its CSS classes. A verdict gets a sign too, to be read without colour."""
    cell = as_cell(entry)
    text = shown(entry, style.words.decimal_mark)
    classes = []
    if numeric or not isinstance(cell.value, str | None):
        classes.append("number")
    if cell.mark:
        classes.append(cell.mark)
    if cell.mark == "extrapolated":
        text += "*"
    # A user's own text is a subclass of str, and is no verdict whatever it says.
    if type(english) is str and english in MARKS:
        text = f"{MARKS[english]}\u00a0{text}"
        classes.append(english.replace(" ", "-"))
    if any(len(word) > LONG_WORD for word in text.split()):
        classes.append("long")
    elif len(text) <= SHORT_TEXT:
        classes.append("short")
    return {"text": text, "label": label, "kind": " ".join(classes)}


def _table(grid: Grid, style: Style) -> dict[str, Any]:
    """A grid in the page's language, as plain data."""
    translated, asides = grid.translated(style.words).split_asides()
    grid, _ = grid.split_asides()
    labels = [" ".join(filter(None, map(shown, titles))) for titles in zip(*translated.header, strict=True)]

    def cells(english_row: Sequence[Entry], row: Sequence[Entry]) -> list[dict[str, str]]:
        columns = zip(english_row, row, labels, grid.numeric_columns, strict=True)
        return [_cell(english, entry, label, numeric, style) for english, entry, label, numeric in columns]

    rows = list(map(cells, grid.rows, translated.rows))
    for row, aside in zip(rows, asides, strict=True):
        row[0]["aside"] = aside
    return {
        "name": grid.name,
        "for_paper": grid.for_paper,
        "title": translated.title,
        "caption": translated.caption,
        "header": list(map(cells, grid.header, translated.header)),
        "rows": rows,
        "labels": grid.labels,
        # This column is set as headings over its rows, which leaves its width to the others.
        "headings": next((n for n, title in enumerate(grid.header[0]) if n and title == "Standard"), None),
        "wide": len(labels) > FITS_A_PHONE,
        "notes": list(translated.notes),
    }


def _figures(charts: Sequence[Chart], style: Style) -> list[dict[str, str]]:
    if not charts:
        return []
    from gearnorm_reports.svg import chart_svg

    translated = [chart.translated(style.words) for chart in charts]
    return [{"title": chart.title, "svg": Markup(chart_svg(chart, style.words.decimal_mark))} for chart in translated]


def page_context(document: Document, style: Style) -> dict[str, Any]:
    words = style.words
    return {
        "title": words(document.title),
        "facts": [(words(name), words(value)) for name, value in document.facts],
        "tables": [_table(grid, style) for grid in document.grids],
        "figures": _figures(document.charts, style),
        "notes": list(map(words, document.notes)),
        "footer": words(document.footer),
        "book": document.book,
        "version": gearnorm.__version__,
    }


def _signed(subject: Any, document: Document, style: Style) -> dict[str, Any]:
    record = conformance.record_of(subject)
    words = style.words
    return page_context(document, style) | {
        "result": subject.to_dict(),
        "name": record.name or words(conformance.units_of(subject)[0].tests[0].title),
        "details": record.report.model_dump(),
        "particulars": [(words(name), words(value)) for name, value in conformance.particulars(subject)],
        "statements": list(map(words, conformance.STATEMENTS)),
        "inputs": _table(conformance.traceability(subject), style),
        "version": record.versions.get("gearnorm", ""),
    }


def page(subject: Reportable, style: Style) -> bytes:
    style = style.for_reader(subject)
    if isinstance(subject, Lot):
        verdict = {0: "pass" if subject.summary.passed else "", 3: "undecided"}.get(subject.exit_code, "fail")
        return render("lot.html", style, _signed(subject, subject.document(), style) | {"verdict": verdict}).encode()
    if conformance.is_signed(subject):
        return render("result.html", style, _unit(subject, style)).encode()
    return render("document.html", style, page_context(subject.document(), style)).encode()


def headline(verdict: str | None, style: Style) -> str:
    return f"{MARKS.get(verdict or '', '')} {style.words((verdict or 'no verdict').upper())}".strip()


def _unit(subject: Reportable, style: Style) -> dict[str, Any]:
    words = style.words
    document = subject.document()
    [unit] = conformance.units_of(subject)
    context = _signed(subject, document, style)
    facts = list(zip((name for name, _ in document.facts), context["facts"], strict=True))
    return context | {
        "verdict": unit.verdict or "",
        "headline": headline(unit.verdict, style),
        "summary": words(unit.summary),
        "coverage": words(unit.coverage or ""),
        "leading_facts": [fact for name, fact in facts if name in LEADING_FACTS],
        "facts": [fact for name, fact in facts if name not in (*LEADING_FACTS, "Decision rule")],
        "notes": [words(note) for note in document.notes if note != unit.coverage],
        "figures": [*_figures(unit_charts(unit), style), *context["figures"]],
        "wheels": _figures(wheel_charts(unit), style),
        "stages": _table(parameter_grid(unit.stages), style),
    }


def pdf(subject: Reportable, style: Style) -> bytes:
    return bytes(in_pages(page(subject, style)).write_pdf())


def in_pages(html: bytes) -> Any:
    """WeasyPrint's document, which has `pages` and can write them."""
    try:
        import weasyprint
    except (ImportError, OSError):
        raise InputError(
            "PDF needs WeasyPrint and its Pango library. Install it with: pip install weasyprint "
            '(the extra "gearnorm[pdf]"), or print the HTML report from a browser.'
        ) from None
    # It warns of every rule that is meant for screens alone.
    logging.getLogger("weasyprint").setLevel(logging.CRITICAL)
    # Neither a template nor a logo may pull in a file or reach the network.
    fetcher = weasyprint.urls.URLFetcher(allowed_protocols=["data"])
    return weasyprint.HTML(string=html.decode(), url_fetcher=fetcher).render()
