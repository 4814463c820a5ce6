"""Options that several commands share. Those that a file may also hold come from the fields of its model."""

from collections.abc import Callable
from typing import Any

import click

from gearnorm.cli.fields import F, flags_for, stacked
from gearnorm.cli.printing import keep_outputs, keep_style
from gearnorm.conformity.details import Details
from gearnorm.measure.options import Options
from gearnorm.reading.options import FileOptions

_OF_STYLE: dict[str, Any] = {"expose_value": False, "callback": keep_style}
# The options that `chosen_style` gives.
style_options = stacked(
    click.option("--lang", metavar="CODE", help="The language of the output: en or ru.", **_OF_STYLE),
    click.option("--logo", metavar="FILE", help="A PNG, JPEG or SVG picture for the head of the report.", **_OF_STYLE),
    click.option(
        "--template",
        metavar="FILE",
        help="Your own Jinja template for HTML and PDF, or single blocks of one.",
        **_OF_STYLE,
    ),
)


def output_options(*formats: str) -> Callable[[F], F]:
    """``--format`` (as `form`) and ``-o`` (as `outputs`), for `emit`."""
    return stacked(
        click.option(
            "--format", "form", type=click.Choice(["text", "json", *formats]), default="text", help="What to print."
        ),
        click.option(
            "-o",
            "--output",
            "outputs",
            multiple=True,
            metavar="NAME",
            callback=keep_outputs,
            help="Write a report; the suffix (.html, .pdf, .xlsx, .csv, .json) picks the format. Repeatable.",
        ),
        style_options,
        heading="Output",
    )


standard_option = click.option("--standard", metavar="ID|FILE", help="An installed standard, or your own YAML file.")
stand_option = click.option("--stand", metavar="FILE", help="A stand file that holds these flags as keys.")
workers_option = click.option(
    "--workers", type=click.IntRange(0), default=0, metavar="N", help="Processes for a lot.  [default: all cores]"
)
unit_option = click.option(
    "--unit", default="arcmin", show_default=True, help="Unit of the angles reported: arcmin, arcsec, urad, deg, …"
)

limit_options = stacked(
    click.option("--grade", help="The grade required, as 9 or 8-7-7-B. Overrides the drive file."),
    click.option("--level", help="The norm's level, A or B. By default it follows from the ratio."),
    standard_option,
    flags_for(Options, "speed_rpm", "load_nm"),
    click.option("--unit", help="Unit of the errors: arcmin, arcsec, urad, um, …  [default: arcmin, or um for a rack]"),
    heading="Grade and conditions",
)

file_options = flags_for(FileOptions, heading="Reading the file")
details_options = stacked(
    click.option("--details", metavar="FILE", help="The report's particulars: a YAML file with the keys below."),
    flags_for(Details),
    heading="Particulars of the report",
)
# What every command that judges one test takes, under the names that `assess_test` has for them.
judging_options = stacked(
    flags_for(Options, "uncertainty", "rule", "guard_band", "temperature_c"),
    details_options,
    heading="Uncertainty",
)
