"""The ``breakaway`` and ``running`` commands."""

from typing import Any

import click

from gearnorm import (
    Option,
    Options,
    assignments,
    emit,
    file_options,
    flags_for,
    judging_options,
    output_options,
    stand_option,
)
from gearnorm_torque.options import BreakawayOptions, RunningOptions

Names = tuple[str, ...]


@click.command("breakaway")
@click.argument("file")
@flags_for(BreakawayOptions)
@click.option(
    "--limit",
    "limits",
    multiple=True,
    metavar="ID=FIGURE",
    help="Such as starting_torque=19Ncm or back_driving_torque=9Nm. Repeatable.",
)
@stand_option
@judging_options
@file_options
@output_options()
def breakaway_command(file: str, limits: Names, form: str, outputs: Names, **options: Any) -> int:
    """Measure the torque that starts a drive turning, from either shaft. Exit codes are those of check."""
    from gearnorm_torque.kinds import breakaway

    return emit(breakaway(file, limits=assignments(limits, Option("limits")), **options), form, outputs)


@click.command("running")
@click.argument("file")
@flags_for(RunningOptions)
@click.option(
    "--limit",
    "limits",
    multiple=True,
    metavar="ID=FIGURE",
    help="Such as no_load_torque=20Ncm or efficiency=75% (the least allowed). Repeatable.",
)
@flags_for(Options, "speed_rpm", "load_nm")
@stand_option
@judging_options
@file_options
@output_options()
def running_command(file: str, limits: Names, form: str, outputs: Names, **options: Any) -> int:
    """Measure no-load torque and efficiency over a log's steady stretches. Exit codes are those of check.

    With --speed or --load, only the stretches at those conditions are judged.
    """
    from gearnorm_torque.kinds import running

    return emit(running(file, limits=assignments(limits, Option("limits")), **options), form, outputs)
