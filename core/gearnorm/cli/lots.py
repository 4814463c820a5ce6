"""``learn`` and ``compare``."""

from pathlib import Path
from typing import Any

import click

from gearnorm.base.output import check_targets, check_writable
from gearnorm.cli.checking import check, curve_channels
from gearnorm.cli.options import output_options
from gearnorm.cli.printing import emit, print_written, progress_bar
from gearnorm.conformity.details import Details

Names = tuple[str, ...]


@click.command()
@click.argument("drive")
@click.argument("files", nargs=-1)
@click.option(
    "--reject",
    type=float,
    default=0.01,
    show_default=True,
    metavar="SHARE",
    help="The share of good units that may fail or be undecided.",
)
@click.option("--as-grade", type=int, metavar="N", help="Make a graded standard, whose grade N is the lot's mean.")
@output_options()
def learn(drive: str, files: Names, form: str, outputs: Names, **options: Any) -> None:
    """Learn limits from a lot of 20 or more units, most of them good.

    -o ours.yaml writes a standard for check --standard, with a limit for F, for each line that the lot shows and for
    any other order. The files are read as check reads them; give the same stand and uncertainty as there.
    """
    from gearnorm.lots.folder import expanded
    from gearnorm.lots.learning import learn as learn_limits
    from gearnorm.lots.manifest_columns import is_manifest

    files = tuple(expanded(files))
    standards = [name for name in outputs if Path(name).suffix.lower() in (".yaml", ".yml")]
    reports = [name for name in outputs if name not in standards]
    check_writable(standards, [drive, *files])
    check_targets("learned", reports, [drive, *files])
    if len(files) == 1 and not options["manifest"] and is_manifest(files[0]):
        options["manifest"], files = files[0], ()
    curve_channels(options)
    with progress_bar("Learning") as progress:
        learned = learn_limits(drive, files, executor=options.pop("scheduler"), progress=progress, **options)
    emit(learned, form, reports, lambda: learned.write(*standards))
    if form == "text":
        print_written(standards)


# It reads a lot just as ``check`` does, but judges nothing and signs nothing.
_NOT_FROM_CHECK = {"grade", "level", "values", "details", *Details.model_fields} - {"date"}
_NOT_FROM_CHECK |= {one.name for one in learn.params if one.name}
_BEFORE_OUTPUT = [one.name for one in learn.params].index("form")
learn.params[_BEFORE_OUTPUT:_BEFORE_OUTPUT] = [one for one in check.params if one.name not in _NOT_FROM_CHECK]


@click.command()
@click.argument("before")
@click.argument("after")
@click.option("--uncertainty", metavar="FIGURE", help="The uncertainty (k = 2) of results that state none, as 4arcsec.")
@output_options()
def compare(before: str, after: str, uncertainty: str | None, form: str, outputs: Names) -> int:
    """Show what changed between two saved results, as after a rebuild or an endurance run."""
    from gearnorm.lots.comparison import compare as compare_results

    check_targets("comparison", outputs, [before, after])
    return emit(compare_results(before, after, uncertainty=uncertainty), form, outputs)
