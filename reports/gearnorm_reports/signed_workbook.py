"""Choose the workbook for a subject: a signed report's, or a plain document's."""

from typing import Any

from gearnorm import Style
from gearnorm_reports.conformance import is_signed
from gearnorm_reports.workbook import document_workbook, report_workbook


def any_workbook(subject: Any, style: Style) -> bytes:
    return (report_workbook if is_signed(subject) else document_workbook)(subject, style.for_reader(subject))
