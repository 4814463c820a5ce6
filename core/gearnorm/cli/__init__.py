"""The ``gearnorm`` command: parse, call the library, print."""

import io
import os
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from functools import partial
from importlib import import_module
from typing import NoReturn

import click

from gearnorm.base.errors import GearnormError, suggest, warn
from gearnorm.base.registry import installed
from gearnorm.cli.helping import first_sentence, write_options

BAD_INPUT = 2
INTERRUPTED = 130
# The module of each built-in command, in the order of the help. Only that of the one which runs is imported.
_HOMES = {
    name: module
    for module, names in {
        "assessing": "assess uncertainty",
        "checking": "check report",
        "commands": "inspect tolerances tables standards",
        "lots": "learn compare",
        "single_tests": "hysteresis play",
        "drives": "describe profile types new-plugin schema",
        "design": "simulate predict allocate",
        "calc": "calc",
    }.items()
    for name in names.split()
}


def _built_in(name: str) -> click.Command | None:
    found = vars(import_module(f"{__name__}.{_HOMES[name]}")).values()
    return next((one for one in found if isinstance(one, click.Command) and one.name == name), None)


class _Commands(click.Group):
    """The built-in commands, and those of plugins, which are loaded only when one of those is needed."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(dict.fromkeys([*_HOMES, *installed().commands]))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _HOMES:
            command = installed().commands.get(cmd_name)
        elif command := installed().users_commands.get(cmd_name):
            warn("a plugin's command '%s' is used in place of the built-in one.", cmd_name)
        else:
            command = _built_in(cmd_name)
        if command is None and not ctx.resilient_parsing:
            ctx.fail(f"There is no command '{cmd_name}'. {suggest(cmd_name, self.list_commands(ctx))}")
        if command and any(hasattr(option, "heading") for option in command.params):
            vars(command)["format_options"] = partial(write_options, command)
        return command

    def invoke(self, ctx: click.Context) -> object:
        from gearnorm.cli.printing import withdrawing_outdated_reports

        with withdrawing_outdated_reports(ctx):
            return super().invoke(ctx)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        every = {name: self.get_command(ctx, name) for name in self.list_commands(ctx)}
        with formatter.section("Commands"):
            formatter.write_dl([(name, first_sentence(one)) for name, one in every.items() if one and not one.hidden])


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
@click.version_option(package_name="gearnorm")
@click.option("--debug", is_flag=True, expose_value=False, help="Show the traceback of an error.")
@click.option(
    "--plugin",
    metavar="FILE",
    multiple=True,
    expose_value=False,
    help="Run this Python file and use what it adds as if installed. It may also follow the command.",
)
def gearnorm() -> None:
    """Accept or reject mechanical drives by any standard or datasheet. To see it work, run: gearnorm demo"""


def run(arguments: Sequence[str]) -> int:
    """Run a command and give its exit code. No fault of any kind exits as a pass or a fail."""
    try:
        rest, files = _without_plugins([argument for argument in arguments if argument != "--debug"])
        with ExitStack() as plugins:
            for file in files:
                from gearnorm.kit.local import local_plugin

                plugins.enter_context(local_plugin(file))
            return int(gearnorm.main(rest, "gearnorm", standalone_mode=False) or 0)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return BAD_INPUT
    except click.Abort:
        return INTERRUPTED
    except Exception as error:
        if "--debug" in arguments:
            sys.excepthook(type(error), error, error.__traceback__)
        click.echo(f"gearnorm: {_message(error)}", err=True)
        return BAD_INPUT


def _without_plugins(arguments: Sequence[str]) -> tuple[list[str], list[str]]:
    """The other arguments, and the files of ``--plugin``, which may add the very command that is to run."""
    rest, files, remaining = [], [], iter(arguments)
    for argument in remaining:
        flag, equals, value = argument.partition("=")
        if flag == "--plugin":
            files.append(value if equals else next(remaining, ""))
        elif argument == "--":
            rest += [argument, *remaining]
        else:
            rest.append(argument)
    if "" in files:
        raise click.UsageError("--plugin needs a Python file.")
    return rest, files


def _message(error: Exception) -> str:
    if isinstance(error, click.UsageError):
        return f"{error.format_message()} See {error.ctx.command_path if error.ctx else 'gearnorm'} --help."
    if isinstance(error, GearnormError):
        return str(error)
    if isinstance(error, OSError):
        return f"{error.filename or 'output'}: {error.strerror or error}."
    import traceback

    frames = traceback.extract_tb(error.__traceback__)
    last = next((frame for frame in reversed(frames) if "site-packages" not in frame.filename), frames[-1])
    return (
        f"unexpected {type(error).__name__} in {os.path.basename(last.filename)}, line {last.lineno}: "
        f"{' '.join(str(error).split())[:200]}. Run again with --debug to see more."
    )


def main() -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A pipe on Windows has a legacy code page, which lacks √ and Cyrillic.
            stream.reconfigure(
                encoding=None if stream.isatty() or "PYTHONIOENCODING" in os.environ else "utf-8", errors="replace"
            )
    # The fits are small: BLAS threads cost more to start than they save, and a lot has a process for each core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.exit(run(sys.argv[1:]))
