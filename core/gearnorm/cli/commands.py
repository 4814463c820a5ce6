"""``inspect``, ``tolerances``, ``tables`` and ``standards``."""

from pathlib import Path
from typing import Any

import click

from gearnorm.base.option_names import Option
from gearnorm.base.output import check_targets, renderer, save
from gearnorm.base.registry import installed
from gearnorm.cli.fields import assignments
from gearnorm.cli.options import file_options, limit_options, output_options, standard_option, unit_option
from gearnorm.cli.printing import chosen_style, emit, print_text, progress_bar

Names = tuple[str, ...]


@click.command()
@click.argument("file")
@click.option("--kind", metavar="KIND", help="The kind of test, as a plan names it.  [default: as the headers show]")
@click.option(
    "--channel",
    "channels",
    multiple=True,
    metavar="ROLE=CHANNEL",
    help="A column that the headers do not show, as error=COLUMN:UNIT. Repeatable.",
)
@click.option("--stand", metavar="FILE", help="A stand file to read it by.  [default: the one that -o names]")
@file_options
@output_options()
def inspect(file: str, channels: Names, stand: str | None, form: str, outputs: Names, **options: Any) -> int:
    """Show what is understood of a measured file, and the flags that would read it.

    -o stand.yaml writes that down as a stand file, to which later files are held. If the stand file exists, it takes
    this file's layout and keeps its other keys.
    """
    from gearnorm.measure.inspection import inspect_file

    check_targets("inspection", outputs, [file])
    stand_files = (Path(name) for name in outputs if Path(name).suffix.lower() in (".yaml", ".yml"))
    earlier = stand or next((path for path in stand_files if path.is_file() and path.stat().st_size), None)
    named = assignments(channels, Option("channels", flag="--channel"))
    with progress_bar("Reading") as progress:
        inspection = inspect_file(file, progress=progress, channels=named, stand=earlier, **options)
    return emit(inspection, form, outputs)


@click.command()
@click.argument("drive")
@limit_options
@click.option("--working", is_flag=True, help="Show how each limit is worked out.")
@click.option("--date", metavar="DATE", help="The date of issue, as 2026-12-21.  [default: today]")
@output_options()
def tolerances(drive: str, form: str, outputs: Names, **options: Any) -> int:
    """Every limit of one drive, as a sheet for its drawing."""
    from gearnorm.conformity.standards.sheet import tolerances as sheet

    return emit(sheet(drive, **options), form, outputs)


@click.command()
@standard_option
@click.option("--table", "only", multiple=True, metavar="N", help="A table, such as 6.2. Repeatable.  [default: all]")
@click.option(
    "--grade",
    "--grades",
    "grades",
    multiple=True,
    help="7, 5-9, 5,7,9 or a designation such as 8-7-7-B.  [default: all]",
)
@click.option("--level", help="A or B.  [default: both]")
@click.option("--mating", help="A mating type, A to E.  [default: all]")
@unit_option
@output_options("csv")
def tables(standard: str | None, only: Names, grades: Names, form: str, outputs: Names, **options: Any) -> int:
    """Issue a standard's tolerance tables: -o NAME.xlsx, .html, .csv or .json."""
    from gearnorm.norm import tables as issuing

    keys = [key for text in only for key in text.split(",")]
    subject = issuing.tables(standard, only=keys, grades=",".join(grades) or None, **options)
    if form != "csv":
        return emit(subject, form, outputs)
    save(subject, *outputs, style=chosen_style())
    # The default standard prints the seven fixed columns alone; any other must carry its name in every row.
    plain = isinstance(subject, issuing.Tables) and subject.standard.id == installed().default_standard
    render = renderer("plain tables" if plain else subject.kind, "-.csv")
    print_text(render(subject, chosen_style()).decode("utf-8-sig").replace("\r\n", "\n"))
    if isinstance(subject, issuing.Tables):
        marked = sorted({row.grade for row in subject.rows if row.extrapolated})
        remark = f". Extrapolated grades: {', '.join(map(str, marked))}" if marked else ""
        click.echo(subject.standard.stamp + remark, err=True)
    return 0


@click.command()
@click.argument("name", required=False)
@click.option("--copy", "copy_to", metavar="FILE", help="Write the standard's YAML to a new file, to change it.")
@output_options()
def standards(name: str | None, copy_to: str | None, form: str, outputs: Names) -> int:
    """List the installed standards, validate your own, or copy one to start from."""
    from gearnorm.conformity.standards.catalogue import copy_standard, list_standards

    if copy_to:
        copy_standard(name, copy_to)
        name = copy_to
        click.echo(f"Wrote {copy_to}", err=True)
    return emit(list_standards(name), form, outputs)
