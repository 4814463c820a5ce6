"""The layout of ``--help``: options under headings, and commands with whole sentences."""

import inspect
import re
from collections.abc import Iterable

import click


def option_groups(options: Iterable[click.Parameter]) -> dict[str, list[click.Option]]:
    """The options under the heading that `stacked` gave each. The command's own come first."""
    groups: dict[str, list[click.Option]] = {"Options": []}
    for option in options:
        if isinstance(option, click.Option) and not option.hidden:
            groups.setdefault(getattr(option, "heading", "Options"), []).append(option)
    return groups


def write_options(command: click.Command, context: click.Context, formatter: click.HelpFormatter) -> None:
    for heading, options in option_groups(command.get_params(context)).items():
        with formatter.section(heading):
            formatter.write_dl([record for option in options if (record := option.get_help_record(context))])


def first_sentence(command: click.Command) -> str:
    paragraph = " ".join(inspect.cleandoc(command.short_help or command.help or "").partition("\n\n")[0].split())
    return re.split(r"(?<=\.) (?=[A-Z])", paragraph)[0]
