"""``assess`` and ``uncertainty``."""

from typing import Any

import click

from gearnorm.base.errors import InputError
from gearnorm.base.option_names import Option
from gearnorm.base.output import PathLike, check_targets
from gearnorm.base.registry import installed
from gearnorm.cli.options import details_options, output_options, workers_option
from gearnorm.cli.printing import chosen_style, emit, print_written, progress_bar
from gearnorm.measure.measurand import KINEMATIC


@click.command()
@click.argument("plan")
@click.option(
    "--unit", help="Unit of the angles reported: arcmin, arcsec, urad, deg, …  [default: the plan's, or arcmin]"
)
@click.option(
    "--ledger", metavar="LEDGER", help="Record each new attempt in this SQLite file, or at this database URL."
)
@click.option(
    "--certificate",
    metavar="NAME",
    help='Without a ledger, write a certificate of one page for each unit, as "out/{serial}.pdf".',
)
@workers_option
@click.option(
    "--scheduler", "executor", metavar="ADDRESS", help="The scheduler of a Dask cluster that is to assess the lot."
)
@details_options
@output_options()
def assess(plan: str, certificate: str | None, form: str, outputs: tuple[str, ...], **options: Any) -> int:
    """Accept or reject a unit by every limit of its standards, from all of its tests.

    PLAN is a YAML file that names the drive, the standards and each test's file. Where those names hold {serial},
    every serial that is found is assessed, unless --serial picks one. -o "reports/{serial}.pdf" writes a report for
    each unit. A name may also hold {time}, {operator}, {batch}, {stand} and *. A later file is then a retest.

    Exit codes: 0 pass, 1 fail, 2 bad input, 3 undecided.
    """
    from gearnorm.lots.assess import assess as assess_plan
    from gearnorm.lots.certificates import check_certificate_name, save_certificates

    if certificate and options["ledger"]:
        raise InputError(
            "a ledger numbers its own certificates. Leave out {certificate}, and use: gearnorm certificate",
            certificate=Option("certificate"),
        )
    if certificate:
        check_certificate_name(certificate)
    for_lots = tuple(one.suffix for one in installed().report_formats.values() if one.kind == "lot")
    for name in outputs:
        check_targets("lot" if name.lower().endswith(for_lots) else "assessment", [name], [plan])
    with progress_bar("Assessing") as progress:
        subject = assess_plan(plan, progress=progress, **options)
    certificates: list[PathLike] = []

    def certify() -> None:
        if certificate:
            certificates.extend(save_certificates(subject, certificate, chosen_style(), options["workers"]))

    exit_code = emit(subject, form, outputs, also=certify, workers=options["workers"])
    if form == "text":
        print_written(certificates)
    return exit_code


@click.command()
@click.argument("stand")
@click.option("--kind", default=KINEMATIC, show_default=True, metavar="KIND", help="The kind of test that it makes.")
@click.option("--drive", metavar="FILE", help="The drive, if a term is a length at its design size.")
@click.option("--unit", default="arcsec", show_default=True, help="Unit of the angles reported.")
@output_options()
def uncertainty(stand: str, form: str, outputs: tuple[str, ...], **options: Any) -> int:
    """Print a stand's uncertainty budget: what each term adds to each figure."""
    from gearnorm.conformity.budget import uncertainty as budget_of

    check_targets("uncertainty budget", outputs, [stand])
    return emit(budget_of(stand, **options), form, outputs)
