"""``gearnorm import``."""

from typing import Any

import click

from gearnorm import emit, output_options


@click.command("import")
@click.argument("model")
@click.option("--input", metavar="PART", help="The input.  [default: the end whose speed the model gives]")
@click.option("--output-shaft", metavar="PART", help="The output, where the model has several.")
@click.option("--fixed", multiple=True, metavar="PART", help="A member of a planetary stage that is held. Repeatable.")
@click.option("--gear", type=click.IntRange(1), metavar="N", help="The gear to engage, in a gearbox that shifts.")
@output_options()
def command(model: str, form: str, outputs: tuple[str, ...], **choices: Any) -> int:
    """Turn a REXS gearbox model (.rexs, .rexsj or .rexsz) into a drive file: -o drive.yaml.

    A PART is the id or the name of a shaft or a gear in the model, or else sun, ring or carrier.
    """
    from gearnorm_rexs.importing import import_model

    return emit(import_model(model, **choices), form, outputs)
