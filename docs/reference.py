"""Write the reference pages from the code: ``make docs``. A test fails when the pages are out of date."""

import inspect
import typing
from pathlib import Path

import click

from gearnorm.base import hooks
from gearnorm.base.registry import installed
from gearnorm.cli import gearnorm as program
from gearnorm.cli.helping import first_sentence, option_groups
from gearnorm.conformity.details import Details
from gearnorm.conformity.plan_file import PlanFile, StandardEntry, TestEntry
from gearnorm.conformity.standards.scheme import Scheme
from gearnorm.drive.drive import DriveFile
from gearnorm.drive.transmission import Transmission
from gearnorm.measure.options import Options

MADE = "<!-- Written by docs/reference.py. Change the code, and run make docs. -->\n"


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "".join("| " + " | ".join(str(cell).replace("|", "\\|") for cell in line) + " |\n" for line in lines)


def prose(text):
    return inspect.cleandoc(text or "").replace("``", "`").replace("\b\n", "") + "\n"


def option_row(option):
    value = "|".join(map(str, getattr(option.type, "choices", ()))) or option.metavar or "VALUE"
    flags = ", ".join(option.opts + option.secondary_opts) + ("" if option.is_flag else f" {value}")
    default = f" [default: {option.default}]" * (option.show_default is True)
    return [f"`{flags}`".replace("|", " or "), " ".join((option.help or "").split()) + default]


def options_table(rows):
    return table(["option", "meaning"], rows)


def commands():
    top = click.Context(program, info_name="gearnorm")
    every = {name: program.get_command(top, name) for name in program.list_commands(top)}
    yield "# Commands\n"
    yield "`gearnorm COMMAND --help` prints the same. `--debug` and `--plugin FILE` go with every command.\n"
    yield table(["command", "what it does"], [[f"[`{n}`](#{n})", first_sentence(one)] for n, one in every.items()])
    shared = {}
    for name, command in every.items():
        groups = {heading: list(map(option_row, some)) for heading, some in option_groups(command.params).items()}
        own = groups.pop("Options")
        arguments = [one for one in command.params if isinstance(one, click.Argument)]
        usage = "".join(f" {one.metavar or one.name.upper() + '...' * (one.nargs < 0)}" for one in arguments)
        yield f"## {name}\n"
        yield f"`gearnorm {name}{usage}`\n"
        yield prose(command.help)
        for heading, records in groups.items():
            own += [] if shared.setdefault(heading, records) == records else records
        yield from [options_table(own)] * bool(own)
        if links := [f"[{h.lower()}](#{h.lower().replace(' ', '-')})" for h in groups if shared[h] == groups[h]]:
            yield f"It takes the options for {', '.join(links)}.\n"
    for heading, records in shared.items():
        yield f"## {heading}\n"
        yield options_table(records)


def choices(annotation):
    if typing.get_origin(annotation) is typing.Literal:
        return list(typing.get_args(annotation))
    return [choice for part in typing.get_args(annotation) for choice in choices(part)]


def keys_of(model, besides=None):
    """A model's keys in one sentence, with what must be given in bold."""
    said = []
    for name, field in model.model_fields.items():
        if besides is None or name not in besides.model_fields:
            more = [" or ".join(map(str, choices(field.annotation)))] if choices(field.annotation)[1:] else []
            if isinstance(field.default, int | float | str) and field.default != "":
                more.append(f"default {str(field.default).lower()}")
            key = f"**`{field.alias or name}`**" if field.is_required() else f"`{field.alias or name}`"
            said.append(f"{key} ({'; '.join(more)})" if more else key)
    return ", ".join(said) or "none"


def keys():
    registry = installed()
    yield "# Keys of the files\n"
    yield "A key in bold must be given. A test's keys mean what [the flags](commands.md) of the same names do.\n"
    yield "## Drives\n"
    yield f"[A drive file](files.md#drive-file) has the keys {keys_of(DriveFile)}. Plugins add these:\n"
    yield table(["key", "its keys"], [[f"`{key}`", keys_of(one)] for key, one in sorted(registry.drive_keys.items())])
    yield f"Every stage has a **`type`**, and may have {keys_of(Transmission)}. [Types](types.md) explains the rest.\n"
    types = sorted(registry.transmissions.items())
    yield table(["type", "its own keys"], [[f"`{name}`", keys_of(one, Transmission)] for name, one in types])
    yield "## Plans\n"
    yield f"[A plan](accept.md#what-a-plan-can-hold) has the keys {keys_of(PlanFile)}.\n"
    yield f"Each of its standards is an id, a file's name, or a mapping of {keys_of(StandardEntry)}.\n"
    yield "## Tests\n"
    yield f"Each test of a plan has the keys {keys_of(TestEntry)}."
    yield f"Any test or stand file may also have {keys_of(Options)}.\n"
    rows = [
        [f"`{name}`", keys_of(kind.options, Options), ", ".join(f"`{one.id}`" for one in kind.declared(None))]
        for name, kind in sorted(registry.test_kinds.items())
    ]
    yield table(["kind", "its own keys", "what a limit can name"], rows)
    yield "## Standards\n"
    yield f"[A standard](add-a-standard.md) has a `scheme`, and the keys {keys_of(Scheme)}.\n"
    schemes = sorted(registry.schemes.items())
    yield table(["scheme", "its own keys"], [[f"`{name}`", keys_of(one, Scheme)] for name, one in schemes])
    yield "## Particulars\n"
    yield f"The `details` of [a report](reports.md) are {keys_of(Details)}.\n"


def hook_list():
    yield "# Hooks\n"
    yield "Each hook is a function of [a plugin](plugins.md#hooks), marked `@hookimpl`, that returns a list.\n"
    rows = [
        [f"`{name}`", f"`{hook.__annotations__['return'][9:-1]}`", " ".join(prose(hook.__doc__).split())]
        for name, hook in vars(hooks).items()
        if name.startswith("gearnorm_")
    ]
    yield table(["hook", "a list of", "what it adds"], rows)


def pages():
    made = {"commands.md": commands(), "keys.md": keys(), "hooks.md": hook_list()}
    return {Path(__file__).with_name(name): "\n".join([MADE, *parts]) for name, parts in made.items()}


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
