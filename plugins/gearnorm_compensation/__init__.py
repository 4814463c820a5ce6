"""Tables that cancel the repeating part of a drive's measured error."""

from pathlib import Path
from typing import TYPE_CHECKING

from gearnorm import ReportFormat, hookimpl

if TYPE_CHECKING:
    import click

GEARNORM_API = 1


@hookimpl
def gearnorm_commands() -> "list[click.Command]":
    from gearnorm_compensation.command import command

    return [command]


@hookimpl
def gearnorm_report_formats() -> list[ReportFormat]:
    return [
        ReportFormat("compensation", ".csv", lambda result, style: result.as_csv(style).encode()),
        ReportFormat("compensation", ".comp", lambda result, _: result.as_linuxcnc().encode()),
    ]


@hookimpl
def gearnorm_translations() -> list[Path]:
    return [Path(__file__).with_name("ru.yaml")]
