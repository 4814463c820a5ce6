"""The commands about drives and their types."""

from dataclasses import replace

import click

from gearnorm.cli.options import output_options
from gearnorm.cli.printing import emit, print_text

Names = tuple[str, ...]
format_option = click.option(
    "--format", "form", type=click.Choice(["text", "json"]), default="text", help="What to print."
)


@click.command()
@click.argument("drive")
@click.option("--speed", "speed_rpm", type=float, metavar="RPM", help="Input speed: gives every member's speed.")
@output_options()
def describe(drive: str, speed_rpm: float | None, form: str, outputs: Names) -> int:
    """A drive's signed ratio, geometry and lines.

    A report has a drawing of each stage; -o NAME.svg or NAME.dxf writes the drawing alone.
    """
    from gearnorm.drive.describe import describe as description

    return emit(replace(description(drive, speed_rpm), drawn=bool(outputs)), form, outputs)


@click.command()
@click.argument("drive")
@click.option("--stage", type=int, metavar="N", help="Counted from 1 at the input.  [default: the last]")
@click.option("--part", metavar="NAME", help="Only the profile of this name.")
@output_options()
def profile(drive: str, stage: int | None, part: str | None, form: str, outputs: Names) -> int:
    """Export a track or disc profile: -o NAME.csv, .svg or .dxf."""
    from gearnorm.drive.profiles import profiles

    return emit(profiles(drive, stage, part), form, outputs)


@click.command()
@output_options()
def types(form: str, outputs: Names) -> int:
    """The installed transmission types and their keys."""
    from gearnorm.drive.describe import types as listing

    return emit(listing(), form, outputs)


@click.command("new-plugin")
@click.argument("name")
@click.option(
    "--kind", type=click.Choice(["type", "standard", "test"]), default="type", show_default=True, help="What it adds."
)
@format_option
def new_plugin(name: str, kind: str, form: str) -> int:
    """Start a plugin that adds a transmission type, a standard or a kind of test, in the folder NAME."""
    from gearnorm.kit.project import new_plugin as write_project

    return emit(write_project(name, kind), form, ())


@click.command()
@click.option("-o", "--output", metavar="NAME.json", help="Write it to a file.")
@format_option
def schema(output: str | None, form: str) -> int:
    """A JSON Schema of drive files, for editors, with the installed types."""
    import json
    from pathlib import Path

    from gearnorm.base.errors import InputError
    from gearnorm.base.output import check_targets, write_files
    from gearnorm.kit.schema import drive_schema

    text = json.dumps(drive_schema(), indent=2) + "\n"
    if output:
        if Path(output).suffix.lower() != ".json":
            raise InputError(f"{output}: a schema is JSON. End the name with .json.")
        check_targets("schema", [output])
        write_files({Path(output): text.encode()})
    print_text(f"Wrote {output}\n" if output and form == "text" else text)
    return 0
