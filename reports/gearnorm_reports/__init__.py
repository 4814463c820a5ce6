"""Report formats: HTML, PDF, Excel and CSV. Their libraries are imported only when one is rendered."""

from importlib import import_module
from pathlib import Path
from typing import Any

from gearnorm import Page, ReportFormat, Style, hookimpl

_RENDERERS = (
    ("document", ".html", "pages", "page"),
    ("document", ".pdf", "pages", "pdf"),
    ("certificate", ".html", "certificate", "page"),
    ("certificate", ".pdf", "certificate", "pdf"),
    ("lot", ".csv", "delimited", "lot_csv"),
    ("document", ".xlsx", "signed_workbook", "any_workbook"),
    ("tables", ".xlsx", "lookup", "tables_workbook"),
    ("document", ".csv", "delimited", "document_csv"),
    ("tables", ".csv", "delimited", "tables_csv"),
    ("plain tables", ".csv", "delimited", "plain_tables_csv"),
)


def _lazy(kind: str, suffix: str, module: str, function: str) -> ReportFormat:
    def render(subject: Any, style: Style) -> bytes:
        return bytes(getattr(import_module(f"{__name__}.{module}"), function)(subject, style))

    return ReportFormat(kind, suffix, render)


@hookimpl
def gearnorm_report_formats() -> list[ReportFormat]:
    return [_lazy(*renderer) for renderer in _RENDERERS]


@hookimpl
def gearnorm_pages() -> list[Page]:
    """What a result's ``plot()`` gives. The core may not import matplotlib."""
    return [Page("figure", lambda subject: import_module(f"{__name__}.figures").figure_of(subject))]


@hookimpl
def gearnorm_translations() -> list[Path]:
    return sorted(Path(__file__).parent.glob("translations/*/*.yaml"))
