"""A lot as a Q-DAS transfer file (.dfq), which quality systems import."""

from typing import Any

from gearnorm import ReportFormat, Style, hookimpl


def _render(lot: Any, style: Style) -> bytes:
    from gearnorm_qdas.transfer import transfer_file

    return transfer_file(lot, style)


@hookimpl
def gearnorm_report_formats() -> list[ReportFormat]:
    return [ReportFormat("lot", ".dfq", _render)]
