"""A calculator's help: its inputs with units, ranges and defaults, its outputs, source and example."""

from collections.abc import Iterator, Mapping
from typing import Any

import click

from gearnorm.base.messages import say
from gearnorm.base.models import with_bounds
from gearnorm.calc.calculator import Calculator

_BOUNDS = {"from": "minimum", "over": "exclusiveMinimum", "to": "maximum", "below": "exclusiveMaximum"}
# A bound this wide only keeps out nonsense, and is not worth reading.
_NO_REAL_LIMIT = 1e6


def write_help(method: Calculator[..., Any], page: click.HelpFormatter) -> None:
    for text in filter(None, (f"{method.title}.", method.description, say("Source: {source}.", source=method.source))):
        page.write_paragraph()
        with page.indentation():
            page.write_text(text)
    schemas = with_bounds(method.model.model_json_schema()["properties"])
    with page.section("Inputs"):
        page.write_dl([(key, f"{label}  [{_terms(schemas[key])}]") for key, label in method.input_labels.items()])
    with page.section("Outputs"):
        page.write_dl(list(method.output_labels.items()))
    with page.section("Example"):
        page.write(f"  gearnorm calc {method.name} {method.example}\n")


def _terms(schema: Mapping[str, Any]) -> str:
    default = schema.get("default")
    if default is None:
        need = "optional" if "default" in schema else "required"
    else:
        need = f"default {default:g}" if isinstance(default, float) else f"default {str(default).lower()}"
    return "; ".join(filter(None, (need, " ".join(_range({**schema, **schema.get("anyOf", [{}])[0]})))))


def _range(schema: Mapping[str, Any]) -> Iterator[str]:
    if "enum" in schema:
        yield " or ".join(map(str, schema["enum"]))
    if schema.get("type") == "array":
        yield "a list, as 0,10,10"
    for word, key in _BOUNDS.items():
        if key in schema and abs(schema[key]) < _NO_REAL_LIMIT:
            yield f"{word} {schema[key]:g}"
