"""The ``calc`` command. Calculators are loaded only when it runs."""

from pathlib import Path
from typing import Any

import click

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.option_names import Option
from gearnorm.cli.fields import assignments
from gearnorm.cli.options import output_options
from gearnorm.cli.printing import emit


class _Calc(click.Command):
    def format_help(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        from gearnorm.calc.helptext import write_help
        from gearnorm.calc.running import find

        if not ctx.params.get("name"):
            return super().format_help(ctx, formatter)
        method = find(ctx.params["name"])
        formatter.write_usage(f"{ctx.command_path} {method.name}", "[FILE]... [KEY=VALUE]... [OPTIONS]")
        write_help(method, formatter)
        return self.format_options(ctx, formatter)

    def get_help_option(self, ctx: click.Context) -> click.Option | None:
        """Help waits for NAME, which an eager flag would not."""
        return None


@click.command("calc", cls=_Calc)
@click.argument("name", required=False)
@click.argument("words", nargs=-1, metavar="[FILE]... [KEY=VALUE]...")
@click.option(
    "--sweep", "swept", metavar="KEY=FIRST:LAST[:POINTS]", multiple=True, help="Vary one input; or KEY=3,4,5."
)
@click.option("--stage", type=int, metavar="N", help="The stage of a drive file, from 1, where several suit.")
@output_options()
@click.option("-h", "--help", "wants_help", is_flag=True, help="Show this message, or that of NAME, and exit.")
def calc_command(
    name: str | None,
    words: tuple[str, ...],
    swept: tuple[str, ...],
    stage: int | None,
    wants_help: bool,
    form: str,
    outputs: tuple[str, ...],
) -> int:
    """Load sharing, contact and other calculators. Without NAME, list them.

    A FILE is a YAML file of inputs, or a drive file. KEY=VALUE overrides both.
    """
    if wants_help:
        click.echo(click.get_current_context().get_help())
        return 0
    from gearnorm.calc import calculate, calculators, sweep

    if name is None:
        if swept or stage is not None:
            raise InputError(
                "{sweep} and {stage} need a calculator's name. Run gearnorm calc for the list.",
                sweep=Option("sweep"),
                stage=Option("stage"),
            )
        return emit(calculators(), form, outputs)
    typed = [word for word in words if "=" in word and not word.lower().endswith((".yaml", ".yml", ".json"))]
    files = [word for word in words if word not in typed]
    if stray := [word for word in files if not Path(word).exists()]:
        raise InputError(f"{quoted(stray[0])} is neither a file nor KEY=VALUE. Check the name; put no space in a pair.")
    inputs: dict[str, Any] = assignments(typed, "the input")
    if "stage" in inputs:
        raise InputError("the stage is not an input. Pick it with {stage}.", stage=Option("stage"))
    if not swept:
        return emit(calculate(name, *files, stage=stage, **inputs), form, outputs)
    key, equals, values = swept[0].partition("=")
    if len(swept) > 1 or not equals:
        raise InputError(
            "{sweep} takes one input and its values. Write it once, as KEY=FIRST:LAST:POINTS.", sweep=Option("sweep")
        )
    return emit(sweep(name, key.strip(), values, *files, stage=stage, **inputs), form, outputs)
