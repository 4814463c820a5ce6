"""Flags that several commands share, and the one way in which a command gives its output."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import click

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.language import translator
from gearnorm.base.messages import say
from gearnorm.base.output import PathLike, Reportable, Style, json_parts, save, targets, together

F = TypeVar("F", bound=Callable[..., Any])


def stacked(*decorators: Callable[[Any], Any], heading: str | None = None) -> Callable[[F], F]:
    """Several options as one decorator. In ``--help`` they stand under the `heading`, unless they have their own."""

    def apply(function: F) -> F:
        before = len(getattr(function, "__click_params__", ()))
        for decorator in reversed(decorators):
            function = decorator(function)
        for option in getattr(function, "__click_params__", [])[before:] if heading else ():
            vars(option).setdefault("heading", heading)
        return function

    return apply


def _keep_style(context: click.Context, option: click.Parameter, value: str | None) -> None:
    if value is not None:
        context.meta.setdefault(__name__, {})[option.name] = value
        if option.name == "lang":
            translator(value)  # refuses an unknown language before any work is done


def chosen_style() -> Style:
    """The style that the running command's flags ask for."""
    context = click.get_current_context(silent=True)
    return Style(**(context.meta.get(__name__, {}) if context else {}))


def output_options(*formats: str) -> Callable[[F], F]:
    """``--format`` (as `form`) and ``-o`` (as `outputs`), for `emit`."""
    return stacked(
        click.option(
            "--format", "form", type=click.Choice(["text", "json", *formats]), default="text", help="What to print."
        ),
        click.option(
            "-o",
            "--output",
            "outputs",
            multiple=True,
            metavar="NAME",
            help="Write a report; the suffix (.html, .pdf, .xlsx, .csv, .json) picks the format. Repeatable.",
        ),
        *(
            click.option(flag, metavar=metavar, help=text, expose_value=False, callback=_keep_style)
            for flag, metavar, text in (
                ("--lang", "CODE", "The language of the output: en or ru."),
                ("--logo", "FILE", "A PNG, JPEG or SVG picture for the head of the report."),
                ("--template", "FILE", "Your own Jinja template for HTML and PDF, or single blocks of one."),
            )
        ),
        heading="Output",
    )


standard_option = click.option("--standard", metavar="ID|FILE", help="An installed standard, or your own YAML file.")
unit_option = click.option(
    "--unit", default="arcmin", show_default=True, help="Unit of the angles reported: arcmin, arcsec, urad, deg, …"
)

limit_options = stacked(
    click.option("--grade", help="The grade required, as 9 or 8-7-7-B. Overrides the drive file."),
    click.option("--level", help="The norm's level, A or B. By default it follows from the ratio."),
    standard_option,
    click.option("--speed", "speed_rpm", type=float, metavar="RPM", help="Input speed of the test."),
    click.option("--load", "load_nm", type=float, metavar="NM", help="Output torque of the test, N·m."),
    click.option("--unit", help="Unit of the errors: arcmin, arcsec, urad, um, …  [default: arcmin, or um for a rack]"),
    heading="Grade and conditions",
)

file_options = stacked(
    click.option(
        "--sheet", metavar="NAME|N", help="The sheet of a workbook, the table of a zip file, or the run of a guide log."
    ),
    click.option(
        "--delimiter",
        metavar="NAME",
        help="What separates the columns, where the file is ambiguous: comma, semicolon, tab, space or bar.",
    ),
    click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark, where the file is ambiguous."),
    click.option("--encoding", metavar="NAME", help="The text encoding, such as cp1251, if it is not recognised."),
    click.option("--skip", type=int, metavar="N", help="Skip the first N lines."),
    click.option(
        "--ignore",
        multiple=True,
        callback=lambda context, option, names: names or None,
        metavar="NAME",
        help="A column, sheet or word of the file that does not matter. Repeatable.",
    ),
    heading="Reading the file",
)


_DETAILS = {
    "report-number": ("TEXT", "The report's number."),
    "laboratory": ("TEXT", "The laboratory's name and address."),
    "customer": ("TEXT", "The customer's name and contact."),
    "item": ("TEXT", "What was tested, and its state."),
    "serial": ("TEXT", "The unit's serial number."),
    "received-on": ("DATE", "When the item came, as 2026-12-21."),
    "tested-on": ("DATE", "When it was tested: a date, or FIRST/LAST."),
    "place": ("TEXT", "Where it was tested, if not at the laboratory."),
    "sampling": ("TEXT", "How the item was sampled."),
    "outside-providers": ("TEXT", "Which results came from outside providers."),
    "date": ("DATE", "The date of issue.  [default: today]"),
    "method": ("TEXT", "The laboratory's own procedure."),
    "environment": ("TEXT", "Temperature, lubricant and the like."),
    "departures": ("TEXT", "Departures from the method."),
    "tested-by": ("TEXT", "Who ran the test."),
    "authorised-by": ("TEXT", "Who authorises the report."),
}
PARTICULARS = [name.replace("-", "_") for name in _DETAILS]


def _uncertainties(context: click.Context, option: click.Parameter, texts: Sequence[str]) -> dict[str, str] | None:
    return assignments((text if "=" in text else f"default={text}" for text in texts), "--uncertainty") or None


details_options = stacked(
    click.option("--details", metavar="FILE", help="The report's particulars: a YAML file with the keys below."),
    *(click.option(f"--{name}", metavar=kind, help=text) for name, (kind, text) in _DETAILS.items()),
    heading="Particulars of the report",
)
# What every command that judges one test takes, under the names that `assess_test` has for them.
judging_options = stacked(
    click.option(
        "--uncertainty",
        multiple=True,
        callback=_uncertainties,
        metavar="[ID=]FIGURE",
        help="The expanded uncertainty U (k = 2), such as 4arcsec, for all indicators or for one. Repeatable.",
    ),
    click.option(
        "--rule",
        type=click.Choice(["simple", "guarded"]),
        help="simple judges the value alone. guarded, the default with an uncertainty, leaves near values undecided.",
    ),
    click.option("--guard-band", type=float, metavar="N", help="The guard band as a multiple of U.  [default: 1]"),
    details_options,
    heading="Uncertainty",
)


def assignments(texts: Iterable[str], flag: str) -> dict[str, str]:
    """Repeated ``NAME=VALUE`` flags as a mapping."""
    found: dict[str, str] = {}
    for text in texts:
        name, equals, value = (part.strip() for part in text.partition("="))
        if not equals or name in found:
            problem = "is given twice. Keep one" if equals else "has no '='. Write NAME=VALUE, with a unit"
            raise InputError(f"{flag} {quoted(name)} {problem}.")
        found[name] = value
    return found


def print_text(text: str) -> None:
    """A reader that stops early, as ``head`` does, must not change the exit code."""
    try:
        click.echo(text, nl=False, color=True)  # rich has already chosen whether to colour
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def emit(
    subject: Reportable,
    form: str,
    outputs: Sequence[PathLike],
    also: Callable[[], object] | None = None,
    reworded: Callable[[str], str] | None = None,
) -> int:
    """Write the reports, print the subject, and give the exit code. Files that `also` writes go with the reports.

    Each text for the terminal is passed through `reworded`.
    """
    style = chosen_style()
    with together():
        if also:
            also()
        save(subject, *outputs, style=style)
    if form == "json":
        for part in json_parts(subject, style):
            print_text(part.decode())
    else:
        from gearnorm.cli.terminal import as_text

        document = style.document(subject).translated(reworded) if reworded else style.document(subject)
        print_text("" if document.book and outputs else as_text(document, style.words.decimal_mark))
        print_text("".join(style.words(say("Wrote {path!s}", path=path)) + "\n" for path in targets(subject, outputs)))
    return int(getattr(subject, "exit_code", 0))


@contextmanager
def progress_bar(what: str) -> Iterator[Callable[[float], None] | None]:
    """A bar on a terminal, shown once a job has turned out to be long."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress

    bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
    task = bar.add_task(what, total=1)

    def advance(share: float) -> None:
        if share < 1:
            bar.start()
        bar.update(task, completed=share)

    try:
        yield advance
    finally:
        if bar.live.is_started:
            bar.stop()
