"""A message names an option by an Option, so that a plan and the local page can name it in their own way."""

import ast
import re
from pathlib import Path

import click

from gearnorm import Option
from gearnorm.cli import gearnorm as program

ROOT = Path(__file__).parents[1]
SOURCES = [path for folder in ("core", "plugins", "reports") for path in sorted((ROOT / folder).rglob("*.py"))]
FLAG = re.compile(r"(?<![\w-])--[a-z]")
# These calls declare a flag, or write its help.
DECLARATIONS = ("click.option", "Flag")
# These make the flags, or speak of the command line itself.
MAKERS = [ROOT / "core" / "gearnorm" / name for name in ("base/option_names.py", "cli/fields.py", "cli/__init__.py")]


def texts(node):
    """The strings under a node, but for docstrings, declarations, comparisons and the `flag` of an Option."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    if isinstance(node, ast.Compare) or (isinstance(node, ast.keyword) and node.arg == "flag"):
        return
    if isinstance(node, ast.Call) and ast.unparse(node.func) in DECLARATIONS:
        return
    if isinstance(node, ast.JoinedStr):
        yield node.lineno, "".join(part.value if isinstance(part, ast.Constant) else "x" for part in node.values)
    elif isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.lineno, node.value
    for child in ast.iter_child_nodes(node):
        yield from texts(child)


def literal_flags(source):
    return sorted({line for line, text in texts(ast.parse(source)) if FLAG.search(text)})


def test_the_search_finds_flags_in_messages_only():
    source = """
"Takes --speed."
click.option("--speed", help="Needs --load.")
say("Give --speed.")
InputError(f"Give --{role}.")
say("Give {option}.", option=Option("tolerance_class", flag="--class"))
"""
    assert literal_flags(source) == [4, 5]


def test_no_message_holds_a_literal_flag():
    found = [
        f"{path.relative_to(ROOT)}:{line}"
        for path in SOURCES
        if path not in MAKERS
        for line in literal_flags(path.read_text(encoding="utf-8"))
    ]
    assert not found, "\n".join(found)


def named_options():
    for path in SOURCES:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            is_option = isinstance(node, ast.Call) and ast.unparse(node.func) == "Option"
            if is_option and isinstance(node.args[0], ast.Constant):
                flags = [keyword.value.value for keyword in node.keywords if keyword.arg == "flag"]
                yield Option(node.args[0].value, None, *flags)


def test_every_option_that_a_message_names_exists():
    context = click.Context(program)
    commands = [program.get_command(context, name) for name in program.list_commands(context)]
    known = {(one.name, flag) for command in [program, *commands] for one in command.params for flag in one.opts}
    # Their commands take these under other names than the functions do.
    known |= {("help", "--help"), ("sweep", "--sweep"), ("grade", "--grade")}
    named = {(option.key, option.flag) for option in named_options()}
    assert len(named) > 30 and sorted(named - known) == []
