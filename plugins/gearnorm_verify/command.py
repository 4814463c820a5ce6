"""The ``verify`` command."""

import click

from gearnorm import emit, output_options

RECORD = "gearnorm-validation.html"


@click.command("verify")
@click.option("--date", metavar="DATE", help="The record's date, as 2026-12-21.  [default: today]")
@output_options()
def verify_command(date: str | None, form: str, outputs: tuple[str, ...]) -> int:
    """Run the reference cases on this copy, and write a validation record.

    Without -o or --format json it goes to gearnorm-validation.html. Exits 1 if a case fails.
    """
    from gearnorm_verify.record import verify

    if form == "text" and not outputs:
        outputs = (RECORD,)
    return emit(verify(date), form, outputs)
