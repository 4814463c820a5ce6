"""Jinja, set up so that a user's template can change the page and do nothing else.

Templates run in Jinja's sandbox, see plain data only, and can load the built-in templates but no other file.
"""

import base64
import re
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import PackageLoader, StrictUndefined, TemplateError, TemplateSyntaxError, nodes
from jinja2.exceptions import SecurityError
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment

from gearnorm import InputError, Style, read_text_file, say, suggest

MAX_LOGO_BYTES = 5_000_000
MAX_PAGE_CHARACTERS = 200_000_000
MAX_REPEATS = 10_000
PICTURES = {b"\x89PNG": "png", b"\xff\xd8\xff": "jpeg", b"GIF8": "gif"}
BUILT_IN = PackageLoader("gearnorm_reports")


class _Sandbox(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset({"*", "**"})

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        """A few signs of arithmetic could otherwise fill the memory."""
        if operator == "**":
            return float(left) ** float(right)
        for many, times in ((left, right), (right, left)):
            if isinstance(many, str | list | tuple) and len(many) * times > MAX_REPEATS:
                raise SecurityError(f"it repeats something to over {MAX_REPEATS:,} items")
        return left * right


@cache
def _environment() -> _Sandbox:
    """One for the process, so that the built-in templates are compiled once."""
    return _Sandbox(loader=BUILT_IN, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)


def render(name: str, style: Style, context: dict[str, Any]) -> str:
    """The built-in template `name`, or the user's. One that is only blocks replaces those blocks of the built-in."""
    environment = _environment()
    context = context | {
        "_": lambda text: style.words(str(text)),
        "lang": style.lang,
        "logo": _logo_address(style),
        "built_in": name,
    }
    if style.template is None:
        return environment.get_template(name).render(context)
    text = read_text_file(Path(style.template))
    try:
        page = []
        size = 0
        for piece in environment.from_string(_extending(environment, text, name)).generate(context):
            page.append(piece)
            size += len(piece)
            if size > MAX_PAGE_CHARACTERS:
                raise SecurityError("the page is over 200 MB")
    except (TemplateError, ArithmeticError, LookupError, MemoryError, RecursionError, TypeError, ValueError) as error:
        line = say(", line {lineno}", lineno=error.lineno) if isinstance(error, TemplateSyntaxError) else ""
        raise InputError(f"{style.template}{line}: {type(error).__name__}: {error}. Mend the template.") from error
    return "".join(page)


def _writes_something(node: nodes.Node) -> bool:
    """Whether a part of a template is an expression, or text other than white space."""
    if not isinstance(node, nodes.Output):
        return False
    return any(not isinstance(piece, nodes.TemplateData) or piece.data.strip() for piece in node.nodes)


def _extending(environment: _Sandbox, text: str, name: str) -> str:
    """The user's template. One that is only blocks is made to extend the built-in `name`."""
    parsed = environment.parse(text)
    blocks = [node.name for node in parsed.body if isinstance(node, nodes.Block)]
    loose = any(map(_writes_something, parsed.body))
    extends = parsed.find(nodes.Extends)
    if not blocks or (loose and not extends):
        return text
    sources = (BUILT_IN.get_source(environment, template)[0] for template in BUILT_IN.list_templates())
    known = sorted({block for source in sources for block in re.findall(r"{% block (\w+)", source)})
    if unknown := [block for block in blocks if block not in known]:
        raise ValueError(f"there is no block '{unknown[0]}'. {suggest(unknown[0], known).rstrip('.?')}")
    return text if extends else f'{{% extends "{name}" %}}{text}'


def logo_picture(style: Style) -> tuple[str, bytes] | None:
    """The logo's kind and content."""
    if style.logo is None:
        return None
    try:
        with Path(style.logo).open("rb") as file:
            content = file.read(MAX_LOGO_BYTES + 1)
    except OSError as error:
        raise InputError(f"{style.logo}: cannot be read ({error.strerror}). Name the logo's file.") from error
    kind = next((kind for mark, kind in PICTURES.items() if content.startswith(mark)), None)
    kind = kind or ("svg+xml" if b"<svg" in content[:4000] else None)
    if kind is None or len(content) > MAX_LOGO_BYTES:
        raise InputError(f"{style.logo}: not a logo. Give a PNG, JPEG, GIF or SVG picture of up to 5 MB.")
    return kind, content


def _logo_address(style: Style) -> str | None:
    logo = logo_picture(style)
    return logo and f"data:image/{logo[0]};base64,{base64.b64encode(logo[1]).decode()}"
