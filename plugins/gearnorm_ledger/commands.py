"""The ledger's commands. Each imports its work only when it runs."""

import json
from contextlib import closing, suppress
from typing import Any

import click

from gearnorm import (
    Option,
    assignments,
    check_targets,
    chosen_style,
    details_options,
    emit,
    output_options,
    progress_bar,
    say,
    stand_option,
    style_options,
    workers_option,
)

Names = tuple[str, ...]
Seconds = click.FloatRange(0, 1e7)

format_option = click.option(
    "--format", "form", type=click.Choice(["text", "json"]), default="text", help="What to print."
)
serial_option = click.option("--serial", required=True, metavar="S", help="The unit.")
drive_option = click.option("--drive", metavar="NAME", help="Only this drive, where the ledger has several.")


@click.command()
@click.argument("plan")
@click.option("--ledger", required=True, metavar="LEDGER", help="An SQLite file, or a database URL.")
@click.option("--certificate", metavar="NAME", help='Issue each unit\'s certificate, as "out/{serial}.pdf".')
@click.option(
    "--settle",
    type=Seconds,
    default=2,
    show_default=True,
    metavar="SECONDS",
    help="A file is whole once it has not changed for so long.",
)
@click.option(
    "--patience",
    type=Seconds,
    default=3600,
    show_default=True,
    metavar="SECONDS",
    help="How long to wait for a unit's other tests.",
)
@click.option(
    "--interval",
    type=click.FloatRange(0.01, 1e7),
    default=0.5,
    show_default=True,
    metavar="SECONDS",
    help="The pause between two looks.",
)
@click.option("--once", is_flag=True, help="Stop after catching up.")
@workers_option
@details_options
@format_option
@style_options
def watch(plan: str, form: str, **options: Any) -> int:
    """Judge and record each unit as its files arrive, until it is stopped.

    It prints a line for each new attempt and each problem; with --format json, each line is a JSON object.
    """
    from gearnorm_ledger.watching import watch as events_of

    style = chosen_style()
    had_problem = False
    with suppress(KeyboardInterrupt), closing(events_of(plan, style=style, **options)) as events:
        for event in events:
            had_problem |= event.verdict == "error"
            summary = style.words(event.summary)
            if form == "json":
                click.echo(json.dumps(event.model_dump() | {"summary": summary}))
            else:
                verdict = style.words(event.verdict or "no verdict").upper()
                click.echo("  ".join(filter(None, (event.serial, verdict, event.certificate, summary))))
    return 2 if had_problem and options["once"] else 0


@click.command()
@click.argument("ledger")
@click.option("--serial", metavar="S", help="Only this unit.")
@drive_option
@output_options()
def history(ledger: str, form: str, outputs: Names, **options: Any) -> int:
    """List a ledger's attempts, with the first-pass and the final yield."""
    from gearnorm_ledger.unit_history import history as history_of

    return emit(history_of(ledger, **options), form, outputs)


@click.command()
@click.argument("ledger")
@serial_option
@click.option("--attempt", type=int, metavar="N", help="Its attempt, from 1.  [default: the last]")
@click.option("--files", metavar="FOLDER", help="Write its plan and measured files to this new folder.")
@drive_option
@output_options()
def recall(ledger: str, form: str, outputs: Names, **options: Any) -> int:
    """Show an attempt's whole result again, as it was recorded. Exit codes are those of assess."""
    from gearnorm_ledger.recalling import recall as recalled

    check_targets("assessment", outputs, [ledger])
    return emit(recalled(ledger, **options), form, outputs)


@click.command()
@click.argument("ledger")
@serial_option
@click.option("--attempt", required=True, type=int, metavar="N", help="Its attempt, from 1.")
@click.option("--reason", required=True, metavar="TEXT", help="Why the attempt does not count.")
@click.option("--by", metavar="TEXT", help="Who decided it.")
@click.option("--judge-again", is_flag=True, help="Let its files be recorded anew, as after a plan was mended.")
@drive_option
@format_option
def void(ledger: str, form: str, **options: Any) -> int:
    """Take an attempt back, with a reason. It stays in the ledger."""
    from gearnorm_ledger.voiding import void as voided

    return emit(voided(ledger, **options), form, ())


@click.command()
@click.argument("ledger")
@click.option(
    "-o",
    "--output",
    "names",
    multiple=True,
    required=True,
    metavar="NAME",
    help="A .pdf, .html or .json file. It may hold {serial} and {number}. Repeatable.",
)
@click.option("--amend", metavar="REASON", help="Issue a new certificate in place of the unit's last.")
@drive_option
@workers_option
@details_options
@format_option
@style_options
def certificate(ledger: str, names: Names, form: str, **options: Any) -> int:
    """Issue a certificate of one page, for the last attempt of one serial or of every unit.

    A certificate that was issued is written as it was, and no file is ever overwritten.
    """
    from gearnorm_ledger.issuing import certificate as issued

    return emit(issued(ledger, *names, style=chosen_style(), **options), form, ())


@click.command()
@click.argument("ledger")
@click.option("--standard", required=True, metavar="ID|FILE", help="The revised standard or datasheet.")
@click.option("--grade", help="The grade required, if the standard has grades.  [default: the plan's]")
@drive_option
@workers_option
@output_options()
def rejudge(ledger: str, form: str, outputs: Names, **options: Any) -> int:
    """Show which units a revised datasheet would judge otherwise. No attempt is altered."""
    from gearnorm_ledger.rejudging import rejudge as rejudged

    check_targets("rejudged", outputs, [ledger])
    with progress_bar("Judging") as progress:
        subject = rejudged(ledger, progress=progress, **options)
    return emit(subject, form, outputs)


@click.command()
@click.argument("ledger")
@click.option(
    "--by", default="week", show_default=True, metavar="GROUP", help="week, day, month, batch, stand or operator."
)
@click.option("--since", metavar="DATE", help="Leave out the units that were tested before this day.")
@click.option(
    "--baseline",
    type=int,
    metavar="N",
    help="The first units, which set the control limits.  [default: half, from 20 to 100]",
)
@click.option(
    "--rule",
    "rules",
    type=int,
    multiple=True,
    default=(1, 2, 3, 4),
    metavar="N",
    help="A run rule to use, 1 to 4. Repeatable.  [default: all]",
)
@drive_option
@output_options()
def trend(ledger: str, form: str, outputs: Names, **options: Any) -> int:
    """Show control charts, Ppk and the commonest causes of a ledger's units."""
    from gearnorm_ledger.trends import trend as trend_of

    return emit(trend_of(ledger, **options), form, outputs)


@click.command()
@click.argument("file")
@click.option(
    "--tolerance",
    "tolerance",
    multiple=True,
    metavar="[ID=]FIGURE",
    help="The width between the limits, for all indicators or for one. Repeatable.",
)
@click.option("--drive", metavar="FILE", help="The drive, where the table names measured files.")
@click.option("--kind", default="kinematic", show_default=True, metavar="KIND", help="The kind of test of those files.")
@stand_option
@click.option("--unit", help="Unit of the angles that are read from those files.")
@output_options()
def gauge(file: str, tolerance: Names, form: str, outputs: Names, **options: Any) -> int:
    """Study a stand's repeatability and reproducibility.

    FILE is a table with the columns part (or serial) and operator, and with figures or a measured file in each row.
    """
    from gearnorm_ledger.gauge_study import EVERY
    from gearnorm_ledger.gauge_study import gauge as study

    by_id = assignments((text if "=" in text else f"{EVERY}={text}" for text in tolerance), Option("tolerance"))
    return emit(study(file, tolerance=by_id, **options), form, outputs)


@click.command()
@click.argument("ledger")
@click.argument("to")
@format_option
def backup(ledger: str, to: str, form: str) -> int:
    """Copy a whole ledger to a new SQLite file, or to an empty PostgreSQL database."""
    from gearnorm_ledger.copying import backup as copy

    count = copy(ledger, to)
    click.echo(
        json.dumps({"format": 1, "attempts": count}) if form == "json" else say("Attempts copied: {count}", count=count)
    )
    return 0


COMMANDS: list[click.Command] = [watch, history, recall, void, certificate, rejudge, trend, gauge, backup]
