"""Gearbox models in REXS, the open format of design programs."""

from pathlib import Path
from typing import TYPE_CHECKING

from gearnorm import ReportFormat, hookimpl

if TYPE_CHECKING:
    import click

GEARNORM_API = 1


@hookimpl
def gearnorm_commands() -> "list[click.Command]":
    from gearnorm_rexs.command import command

    return [command]


@hookimpl
def gearnorm_report_formats() -> list[ReportFormat]:
    return [ReportFormat("import", end, lambda model, _: model.as_yaml().encode()) for end in (".yaml", ".yml")]


@hookimpl
def gearnorm_translations() -> list[Path]:
    return [Path(__file__).with_name("ru.yaml")]
