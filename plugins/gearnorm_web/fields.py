"""The page's fields and lists, made from the schemas of whatever is installed."""

import re
from typing import Any

import gearnorm
from gearnorm import Details, Model, Option, Options

UNITS = ["arcsec", "arcmin", "deg", "urad", "mrad", "rad", "rev", "um", "mm", "Nm", "kNm", "Ncm", "s", "ms", "Hz"]
_ENDINGS = {"mm": "mm", "um": "µm", "deg": "°", "nm": "N·m", "rpm": "rpm", "percent": "%", "c": "°C"}
_TYPES_OF_A_FIELD = ("string", "number", "integer", "boolean")
_LABELS = {"values": ["Add a measured figure"], "ignore": ["Read as", "not used"]}


def fields_of(schema: dict[str, Any]) -> list[dict[str, Any]]:
    """A field for each key that takes one figure or word, the required first. The others need a file."""
    fields = []
    for key, rules in schema["properties"].items():
        forms = [form for form in rules.get("anyOf", [rules]) if form.get("type") in _TYPES_OF_A_FIELD]
        if not forms or key in ("type", "format"):
            continue
        name, _, ending = key.rpartition("_")
        unit = _ENDINGS.get(ending) if name else None
        fields.append(
            {
                "key": key,
                "label": (name if unit else key).replace("_", " ").capitalize(),
                "unit": unit,
                "choices": ["yes", "no"] if forms[0]["type"] == "boolean" else forms[0].get("enum"),
                "required": key in schema.get("required", ()),
                "default": rules.get("default"),
            }
        )
    return sorted(fields, key=lambda field: not field["required"])


def channels_of(options: type[Model]) -> list[str]:
    """The options that a kind of test adds, and that take plain text, name its columns."""
    own = (key for key in options.model_fields if key not in Options.model_fields)
    return [key for key in own if options.model_fields[key].annotation == str | None]


def label_of(option: Option) -> list[str]:
    """The label of the field that stands for an option; for a column, also what to choose in it."""
    if any(option.key in channels_of(kind.options) for kind in gearnorm.installed_kinds().values()):
        asks_for_the_unit = isinstance(option.value, str) and re.fullmatch(r"\d+:UNIT", option.value)
        return ["Unit"] if asks_for_the_unit else ["Read as", option.name]
    return _LABELS.get(option.key, [option.name.capitalize()])


def catalogue() -> dict[str, Any]:
    schema, kinds = gearnorm.drive_schema(), gearnorm.installed_kinds()
    stages = {
        one["properties"].get("type", {}).get("const"): one
        for one in schema["definitions"].values()
        if "properties" in one
    }
    tests = []
    for name, kind in sorted(kinds.items(), key=lambda item: item[0] != "kinematic"):
        channels, prefix = channels_of(kind.options), "" if name in ("kinematic", "values") else f"{name}."
        fields = [one for one in fields_of(kind.options.model_json_schema()) if one["key"] not in channels]
        measurands = [(prefix + one.id, one.title, one.least) for one in kind.declared(None)]
        tests.append({"name": name, "kind": kind, "channels": channels, "fields": fields, "measurands": measurands})
    return {
        "types": [one | {"fields": fields_of(stages[one["name"]])} for one in gearnorm.types().types],
        "drive": [one for one in fields_of(schema) if one["key"] in ("name", "rated_torque_nm")],
        "standards": [one for one in gearnorm.list_standards().standards if one["applies_to"] == "drives"],
        "tests": tests,
        "details": [{"key": key, "label": field.title} for key, field in Details.model_fields.items()],
        "units": UNITS,
        "languages": gearnorm.languages(),
    }
