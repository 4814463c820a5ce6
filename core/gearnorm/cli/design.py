"""The commands that go from part tolerances to a grade, and back."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

from gearnorm.base.output import check_targets
from gearnorm.cli.fields import assignments
from gearnorm.cli.options import limit_options, output_options
from gearnorm.cli.printing import emit, print_written, progress_bar

_drive = click.argument("drive", metavar="DRIVE")
_limit = click.option(
    "--limit",
    "limits",
    multiple=True,
    metavar="ID=FIGURE",
    callback=lambda _, __, texts: assignments(texts, "--limit"),
    help="A limit, such as backlash=2arcmin. It replaces the drive file's limit of that name. Repeatable.",
)
_seed = click.option("--seed", type=int, default=0, show_default=True, help="The same seed gives the same run.")


def _typed(options: dict[str, Any]) -> dict[str, Any]:
    """Without those that were left out, for which the library has its own defaults."""
    return {name: value for name, value in options.items() if value is not None}


def _split(kind: str, drive: str, outputs: Sequence[str], *suffixes: str) -> tuple[list[str], list[str]]:
    """The command's own files and its reports. Any that cannot be written is refused before the work."""
    from gearnorm.base.output import check_writable

    own = [name for name in outputs if Path(name).suffix.lower() in suffixes]
    reports = [name for name in outputs if name not in own]
    for name in own:
        check_writable([name], [drive])
    check_targets(kind, reports, [drive])
    return own, reports


def _emit(subject: Any, form: str, reports: Sequence[str], own: Sequence[str], write: Callable[[str], None]) -> int:
    code = emit(subject, form, reports, also=lambda: list(map(write, own)))
    if form != "json":
        print_written(own)
    return code


@click.command("simulate")
@_drive
@click.option("--load", "load_nm", type=float, metavar="NM", help="Output torque, N·m: adds elastic deflection.")
@click.option("--speed", "speed_rpm", type=float, metavar="RPM", help="Input speed: adds the speed ripple.")
@click.option("--output-inertia", "output_inertia_kg_m2", type=float, metavar="KG_M2", help="Adds the dynamic torque.")
@click.option("--input-inertia", "input_inertia_kg_m2", type=float, metavar="KG_M2", help="Else the input is steady.")
@click.option("--damping", type=float, metavar="SHARE", help="Of critical damping.  [default: 0.05]")
@click.option("--turns", type=int, metavar="N", help="Output turns.  [default: as check needs]")
@click.option("--points", "points_per_turn", type=int, metavar="N", help="Points a turn.  [default: as check needs]")
@click.option("--unit", help="Unit of the errors: arcmin, arcsec, urad, um, …  [default: arcmin, or um for a rack]")
@output_options()
def simulate_command(drive: str, form: str, outputs: tuple[str, ...], **options: Any) -> int:
    """The error curve, backlash and stiffness of one assembly, from its stages' errors.

    -o NAME.csv writes the curve, for check. Exits 1, and writes no curve, if the parts do not fit together.
    """
    from gearnorm.predict import simulate

    curves, reports = _split("simulation", drive, outputs, ".csv")
    simulation = simulate(drive, **_typed(options))
    return _emit(simulation, form, reports, curves if simulation.assembles else [], simulation.save_curve)


@click.command("predict")
@_drive
@limit_options
@_limit
@click.option("--assemblies", type=int, metavar="N", help="How many to draw.  [default: 100000; 20000 with contacts]")
@_seed
@output_options()
def predict_command(drive: str, form: str, outputs: tuple[str, ...], **options: Any) -> int:
    """The grade and the yield that the stages' tolerances will give."""
    from gearnorm.predict import predict

    check_targets("prediction", outputs, [drive])
    with progress_bar("Assemblies") as progress:
        prediction = predict(drive, progress=progress, **_typed(options))
    return emit(prediction, form, outputs)


@click.command("allocate")
@_drive
@click.option("--yield", "yield_required", type=float, metavar="SHARE", help="That must pass.  [default: 0.9973]")
@limit_options
@_limit
@click.option("--finest", metavar="IT", help="The finest ISO 286 grade that a size may get.  [default: IT3]")
@click.option("--coarsest", metavar="IT", help="The coarsest.  [default: IT10]")
@click.option("--assemblies", type=int, metavar="N", help="In each run.  [default: enough to confirm the yield]")
@_seed
@output_options()
def allocate_command(drive: str, form: str, outputs: tuple[str, ...], **options: Any) -> int:
    """The widest or cheapest part tolerances that reach a grade. -o NAME.yaml writes them as a drive file.

    Exits 1, and writes no drive file, if the yield is out of reach.
    """
    from gearnorm.predict import allocate

    drives, reports = _split("allocation", drive, outputs, ".yaml", ".yml")
    with progress_bar("Searching") as progress:
        allocation = allocate(drive, progress=progress, **_typed(options))
    return _emit(allocation, form, reports, drives if allocation.reached else [], allocation.save_drive)
