"""``assess``."""

from typing import Any

import click

from gearnorm.base.output import check_targets
from gearnorm.base.registry import installed
from gearnorm.cli.options import details_options, output_options, workers_option
from gearnorm.cli.printing import emit, progress_bar


@click.command()
@click.argument("plan")
@click.option(
    "--unit", help="Unit of the angles reported: arcmin, arcsec, urad, deg, …  [default: the plan's, or arcmin]"
)
@workers_option
@click.option(
    "--scheduler", "executor", metavar="ADDRESS", help="The scheduler of a Dask cluster that is to assess the lot."
)
@details_options
@output_options()
def assess(plan: str, form: str, outputs: tuple[str, ...], **options: Any) -> int:
    """Accept or reject a unit by every limit of its standards, from all of its tests.

    PLAN is a YAML file that names the drive, the standards and each test's file. Where those names hold {serial},
    every serial that is found is assessed, unless --serial picks one. -o "reports/{serial}.pdf" writes a report for
    each unit.

    Exit codes: 0 pass, 1 fail, 2 bad input, 3 undecided.
    """
    from gearnorm.lots.assess import assess as assess_plan

    for_lots = tuple(one.suffix for one in installed().report_formats.values() if one.kind == "lot")
    for name in outputs:
        check_targets("lot" if name.lower().endswith(for_lots) else "assessment", [name], [plan])
    with progress_bar("Assessing") as progress:
        subject = assess_plan(plan, progress=progress, **options)
    return emit(
        subject,
        form,
        outputs,
        workers=options["workers"],
    )
