"""``check`` and ``report``."""

import os
from typing import Any

import click

from gearnorm.base.errors import InputError
from gearnorm.base.option_names import Option
from gearnorm.base.output import Reportable, check_targets
from gearnorm.cli.fields import assignments, flags_for, stacked
from gearnorm.cli.options import file_options, judging_options, limit_options, output_options, workers_option
from gearnorm.cli.printing import emit, progress_bar
from gearnorm.measure.kinematic.stand import Stand

Names = tuple[str, ...]

curve_options = stacked(
    flags_for(Stand),
    click.option("--stand", metavar="FILE", help="A YAML file with these flags as keys, and the stand's own error."),
    heading="Curves and spectra",
)
measurement_options = stacked(
    curve_options,
    click.option("--manifest", metavar="FILE", help="A table of units, with each one's file, serial, speed and load."),
    workers_option,
    click.option("--scheduler", metavar="ADDRESS", help="The scheduler of a Dask cluster that is to check the lot."),
    heading="Lots",
)


def curve_channels(options: dict[str, Any]) -> dict[str, Any]:
    """Give a second --error and --output-angle the names of the backward direction's, in place."""
    error, output_angle = options.pop("error"), options.pop("output_angle")
    if len(error) > 2 or len(output_angle) > max(len(error), 1):
        raise InputError(
            "give {error} twice at most, for forward and backward, and one {output_angle} at most for each.",
            error=Option("error"),
            output_angle=Option("output_angle"),
        )
    options |= dict(zip(("error", "backward_error"), error, strict=False))
    options |= dict(zip(("output_angle", "backward_angle"), output_angle, strict=False))
    return options


@click.command()
@click.argument("drive")
@click.argument("files", nargs=-1)
@limit_options
@click.option(
    "--value",
    "values",
    multiple=True,
    metavar="ID=FIGURE",
    help="A single figure, such as kinematic_error=0.57deg. Repeatable.",
)
@measurement_options
@judging_options
@file_options
@output_options()
def check(drive: str, files: Names, form: str, outputs: Names, **options: Any) -> int:
    """Judge a drive's kinematic error from a curve, a spectrum, encoder signals or single figures.

    DRIVE is the drive's YAML file. A CHANNEL is a column's name or number and then its unit, as in 2:arcsec, or an
    encoder's counts per turn, as in 2:4096. A header such as "error [arcsec]" needs no flag. FILE may be - for stdin.

    Several files, a folder or a --manifest make a lot, in which a bad file does not stop the rest.

    Exit codes: 0 pass (or nothing asked for), 1 fail, 2 bad input, 3 undecided.
    """
    from gearnorm.lots.folder import expanded
    from gearnorm.lots.manifest_columns import is_manifest

    curve_channels(options)
    options["values"] = assignments(options["values"], Option("values"))
    manifest, workers, scheduler = (options.pop(key) for key in ("manifest", "workers", "scheduler"))
    files = tuple(expanded(files))
    if len(files) == 1 and not manifest and is_manifest(files[0]):
        manifest, files = files[0], ()
    is_lot = bool(manifest) or len(files) > 1 or any(map(os.path.isdir, files))
    check_targets("lot" if is_lot else "result", outputs, [drive, *files])

    subject: Reportable
    with progress_bar("Checking") as progress:
        if is_lot:
            from gearnorm.lots.checking import check_lot

            subject = check_lot(
                drive, files, manifest=manifest, workers=workers, executor=scheduler, progress=progress, **options
            )
        else:
            from gearnorm.conformity.check import check as check_one

            subject = check_one(drive, *files, progress=progress, **options)
    return emit(subject, form, outputs, workers=workers)


@click.command()
@click.argument("result")
@output_options()
def report(result: str, form: str, outputs: Names) -> None:
    """Show a saved result or lot again, in any format and language. It exits 0 whatever the verdict."""
    from gearnorm.lots.saved import load_result

    emit(load_result(result), form, outputs, workers=0)
