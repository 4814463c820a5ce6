"""The one way in which a command gives its output."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

import click

from gearnorm.base.errors import InputError
from gearnorm.base.language import translator
from gearnorm.base.messages import say
from gearnorm.base.output import PathLike, Reportable, Style, json_parts, save, targets, together

_OUTPUTS = f"{__name__}.outputs"


def keep_style(context: click.Context, option: click.Parameter, value: str | None) -> None:
    """The callback of each option that is a field of Style."""
    if value is not None:
        context.meta.setdefault(__name__, {})[option.name] = value
        if option.name == "lang":
            translator(value)  # refuses an unknown language before any work is done


def chosen_style() -> Style:
    """The style that the running command's flags ask for."""
    context = click.get_current_context(silent=True)
    return Style(**(context.meta.get(__name__, {}) if context else {}))


def keep_outputs(context: click.Context, option: click.Parameter, names: tuple[str, ...]) -> tuple[str, ...]:
    """The callback of ``-o``."""
    context.meta[_OUTPUTS] = names
    return names


@contextmanager
def withdrawing_outdated_reports(context: click.Context) -> Iterator[None]:
    """If the command inside cannot read a unit's file, no report on that file as it was keeps its verdict."""
    try:
        yield
    except InputError as error:
        if outputs := context.meta.get(_OUTPUTS):
            from gearnorm.conformity.measuring import UnreadFile
            from gearnorm.lots.earlier_reports import withdraw_reports

            if isinstance(error, UnreadFile):
                try:
                    withdrawn = withdraw_reports(error, outputs, chosen_style())
                except (InputError, OSError) as failure:
                    raise InputError(
                        f"{error} An earlier report is out of date, and still stands: {failure}"
                    ) from error
                if withdrawn:
                    names = ", ".join(map(str, withdrawn))
                    raise InputError(f"{error} The earlier verdict was withdrawn from {names}.") from error
        raise


def print_text(text: str) -> None:
    """A reader that stops early, as ``head`` does, must not change the exit code."""
    try:
        click.echo(text, nl=False, color=True)  # rich has already chosen whether to colour
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def print_written(paths: Iterable[PathLike]) -> None:
    words = chosen_style().words
    for path in paths:
        print_text(words(say("Wrote {path!s}", path=path)) + "\n")


def emit(
    subject: Reportable,
    form: str,
    outputs: Sequence[PathLike],
    also: Callable[[], object] | None = None,
    reworded: Callable[[str], str] | None = None,
    workers: int = 1,
) -> int:
    """Write the reports, print the subject, and give the exit code. Files that `also` writes go with the reports.

    Each text for the terminal is passed through `reworded`. `workers` render the reports of a lot's units.
    """
    style = chosen_style()
    with together():
        if also:
            also()
        save(subject, *outputs, style=style, workers=workers)
    if form == "json":
        for part in json_parts(subject, style):
            print_text(part.decode())
    else:
        from gearnorm.cli.terminal import as_text

        document = style.document(subject)
        if reworded:
            document = document.translated(reworded)
        if not (document.book and outputs):  # a book is too long to print as well as to write
            print_text(as_text(document, style.words.decimal_mark))
        print_written(targets(subject, outputs))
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
