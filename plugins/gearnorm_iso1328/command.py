"""The ``wheel`` command."""

from typing import Any

import click

from gearnorm import Option, assignments, emit, judging_options, output_options


@click.command("wheel")
@click.option("--standard", default="iso1328-1:2013", show_default=True, help="Or iso1328-1:1995, or iso1328-2:1997.")
@click.option("--class", "tolerance_class", type=int, help="The class required.")
@click.option("--diameter", "diameter_mm", type=float, required=True, metavar="MM", help="Reference diameter.")
@click.option("--module", "module_mm", type=float, required=True, metavar="MM", help="Normal module.")
@click.option("--width", "width_mm", type=float, metavar="MM", help="Face width, for the helix tolerances.")
@click.option("--helix", "helix_deg", type=float, default=0.0, metavar="DEG", help="Helix angle.")
@click.option("--contact-ratio", type=float, metavar="N", help="The total contact ratio, for single-flank tolerances.")
@click.option(
    "--design-value",
    "design_um",
    type=float,
    metavar="UM",
    help="In the 2013 edition, the designed tooth-to-tooth value.",
)
@click.option("--thickness", metavar="FIT", help="A fit of DIN 3967, such as cd25.")
@click.option(
    "--value",
    "values",
    multiple=True,
    metavar="ID=FIGURE",
    help="A measured deviation, such as runout=20um. Repeatable.",
)
@click.option(
    "--pitch-readings",
    multiple=True,
    metavar="FILE|LIST",
    help="One reading for each tooth: a table, or a list such as 2,-1,0.5,3um. Repeatable, for the other flank.",
)
@click.option(
    "--pitch-column",
    multiple=True,
    metavar="CHANNEL",
    help="COLUMN[:UNIT] of the readings. Repeatable, for the other flank.",
)
@click.option("--cumulative", is_flag=True, help="The readings are of flank positions, not of single pitches.")
@click.option("--ignore", multiple=True, metavar="NAME", help="A column or sheet of the file that does not matter.")
@judging_options
@output_options()
def wheel_command(
    values: tuple[str, ...],
    pitch_readings: tuple[str, ...],
    pitch_column: tuple[str, ...],
    ignore: tuple[str, ...],
    form: str,
    outputs: tuple[str, ...],
    **options: Any,
) -> int:
    """ISO 1328-1 for one cylindrical gear: its tolerances, or the class that it reaches."""
    from gearnorm_iso1328.wheel import wheel

    if not pitch_readings:
        return emit(wheel(values=assignments(values, Option("values")), **options), form, outputs)
    from gearnorm_iso1328.readings import read_pitches

    options["read"] = [(source, read_pitches(source, pitch_column, ignore or None)) for source in pitch_readings]
    return emit(wheel(values=assignments(values, Option("values")), **options), form, outputs)
