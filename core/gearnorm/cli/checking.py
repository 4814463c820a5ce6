"""``check`` and ``report``."""

import os
from typing import Any

import click

from gearnorm.base.errors import InputError
from gearnorm.base.output import Reportable, check_targets
from gearnorm.cli.options import (
    assignments,
    emit,
    file_options,
    judging_options,
    limit_options,
    output_options,
    progress_bar,
    stacked,
)

Names = tuple[str, ...]

_TWICE = ("output-angle", "error")
_CHANNELS = {
    "output-angle": "The output angle. Give it twice if forward and backward each have a column.",
    "error": "The kinematic error. Give it twice if forward and backward each have a column.",
    "input-angle": "The input encoder's angle.",
    "order": "A spectrum's orders, in cycles per output revolution.",
    "frequency": "A spectrum's frequencies; needs --speed.",
    "amplitude": "A spectrum's amplitudes.",
    "output-pulses": "The output encoder's signal and lines: A:1000, A-An:1000 (differential), A,B:1000 (quadrature).",
    "input-pulses": "The input encoder's signal and lines, written as for --output-pulses.",
    "output-edges": "Times of the output encoder's pulses, and its lines: T:1000.",
    "input-edges": "Times of the input encoder's pulses, and its lines: T:1000.",
    "time": "The time of each row.",
}
curve_options = stacked(
    *(click.option(f"--{name}", multiple=name in _TWICE, metavar="CHANNEL", help=t) for name, t in _CHANNELS.items()),
    click.option(
        "--revolutions", type=float, metavar="N", help="The output turns recorded, if the file has no angles."
    ),
    click.option("--rate", type=float, metavar="HZ", help="Samples a second, or ticks a second of edge times."),
    click.option(
        "--amplitude-kind",
        type=click.Choice(["peak", "rms", "peak-to-peak"]),
        help="What a spectrum's amplitudes are.  [default: as the header says, or peak]",
    ),
    click.option(
        "--spectrum", type=click.Choice(["dense", "peaks"]), help="Whether the file is a whole FFT or a list of peaks."
    ),
    click.option("--floor", metavar="FIGURE", help="Take what a list of peaks omits to be under this, as 3arcsec."),
    click.option("--detrend", is_flag=True, default=None, help="Remove the stand's steady drift from the curve."),
    click.option("--drop-spikes", is_flag=True, default=None, help="Leave out isolated spikes."),
    click.option("--keep-run-up", is_flag=True, default=None, help="Also judge the run-up and the run-down."),
    click.option(
        "--direction", type=click.Choice(["forward", "backward"]), help="Judge one direction of a reversing record."
    ),
    click.option("--stand", metavar="FILE", help="A YAML file with these flags as keys, and the stand's own error."),
    click.option(
        "--subtract-stand-figure", is_flag=True, default=None, help="Subtract the stand's own_kinematic_error from F."
    ),
    heading="Curves and spectra",
)
measurement_options = stacked(
    curve_options,
    click.option("--manifest", metavar="FILE", help="A table of units, with each one's file, serial, speed and load."),
    click.option(
        "--workers", type=click.IntRange(0), default=0, metavar="N", help="Processes for a lot.  [default: all cores]"
    ),
    click.option("--scheduler", metavar="ADDRESS", help="The scheduler of a Dask cluster that is to check the lot."),
    heading="Lots",
)


def curve_channels(options: dict[str, Any]) -> dict[str, Any]:
    """Give a second --error and --output-angle the names of the backward direction's, in place."""
    error, output_angle = options.pop("error"), options.pop("output_angle")
    if len(error) > 2 or len(output_angle) > max(len(error), 1):
        raise InputError(
            "give --error twice at most, for forward and backward, and one --output-angle at most for each."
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
    from gearnorm.lots.manifest import is_manifest

    curve_channels(options)
    options["values"] = assignments(options["values"], "--value")
    manifest, workers, scheduler = (options.pop(key) for key in ("manifest", "workers", "scheduler"))
    files = tuple(expanded(files))
    if len(files) == 1 and not manifest and is_manifest(files[0]):
        manifest, files = files[0], ()
    is_lot = bool(manifest) or len(files) > 1 or any(map(os.path.isdir, files))
    check_targets("lot" if is_lot else "result", outputs, [drive, *files])

    subject: Reportable
    with progress_bar("Checking") as progress:
        if is_lot:
            from gearnorm.lots.running import check_lot

            subject = check_lot(
                drive, files, manifest=manifest, workers=workers, executor=scheduler, progress=progress, **options
            )
        else:
            from gearnorm.conformity.check import check as check_one

            subject = check_one(drive, *files, progress=progress, **options)
    return emit(subject, form, outputs)


@click.command()
@click.argument("result")
@output_options()
def report(result: str, form: str, outputs: Names) -> None:
    """Show a saved result or lot again, in any format and language. It exits 0 whatever the verdict."""
    from gearnorm.lots.saved import load_result

    emit(load_result(result), form, outputs)
