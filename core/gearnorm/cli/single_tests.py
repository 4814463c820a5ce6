"""The commands that judge one test by itself, with no drive."""

from collections.abc import Callable
from typing import Any

import click

from gearnorm.base.option_names import Option
from gearnorm.cli.fields import F, assignments, flags_for
from gearnorm.cli.options import file_options, judging_options, output_options, stand_option, unit_option
from gearnorm.cli.printing import emit
from gearnorm.measure.hysteresis.options import LoopOptions
from gearnorm.measure.play.options import PlayOptions

Names = tuple[str, ...]


def _limit(example: str) -> Callable[[F], F]:
    return click.option("--limit", "limits", multiple=True, metavar="ID=FIGURE", help=f"{example} Repeatable.")


@click.command()
@click.argument("file")
@flags_for(LoopOptions)
@_limit("A limit, such as width=1arcmin, lost_motion=1arcmin or stiffness=25Nm/arcmin (the least allowed).")
@unit_option
@stand_option
@judging_options
@file_options
@output_options()
def hysteresis(file: str, limits: Names, form: str, outputs: Names, **options: Any) -> int:
    """Measure width, lost motion and stiffness from loops of torque and angle. Exit codes are those of check."""
    from gearnorm.conformity.hysteresis import hysteresis as analyse

    return emit(analyse(file, limits=assignments(limits, Option("limits")), **options), form, outputs)


@click.command()
@click.argument("file")
@flags_for(PlayOptions)
@_limit("A limit, such as backlash=10arcmin.")
@unit_option
@stand_option
@judging_options
@file_options
@output_options()
def play(file: str, limits: Names, form: str, outputs: Names, **options: Any) -> int:
    """Measure the backlash of a shaft rocked, or sent to a target from both sides. Exit codes are those of check."""
    from gearnorm.conformity.play import play as analyse

    return emit(analyse(file, limits=assignments(limits, Option("limits")), **options), form, outputs)
