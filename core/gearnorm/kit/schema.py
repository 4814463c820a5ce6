"""A JSON Schema of drive files, with which an editor completes and checks the keys of every installed type."""

from typing import Any

from pydantic.json_schema import models_json_schema

from gearnorm.base.models import Model, with_bounds
from gearnorm.base.registry import installed
from gearnorm.drive.describe import summary
from gearnorm.drive.drive import DriveFile


def drive_schema() -> dict[str, Any]:
    """Draft 7, which editors read. It checks keys and ranges; whether a drive can be built is left to gearnorm."""
    kinds = installed().transmissions
    models: list[type[Model]] = [DriveFile, *kinds.values(), *installed().drive_keys.values()]
    references, shared = models_json_schema(
        [(model, "validation") for model in models], ref_template="#/definitions/{model}"
    )
    definitions = with_bounds(shared["$defs"])
    choices = []
    for name, kind in kinds.items():
        reference = references[kind, "validation"]
        stage = definitions[reference["$ref"].rpartition("/")[2]]
        stage["properties"] = {"type": {"const": name, "description": summary(kind)}, **stage["properties"]}
        choices.append({"if": {"properties": {"type": {"const": name}}, "required": ["type"]}, "then": reference})
    drive = definitions.pop(references[DriveFile, "validation"]["$ref"].rpartition("/")[2])
    keys = drive["properties"]
    keys |= {key: references[model, "validation"] for key, model in installed().drive_keys.items()}
    keys["stages"]["items"] = {
        "type": "object",
        "required": ["type"],
        "properties": {"type": {"enum": list(kinds)}},
        "allOf": choices,
    }
    for key in ("name", "grade"):
        keys[key]["anyOf"].insert(0, {"type": "number"})
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        **drive,
        "title": "gearnorm drive file",
        "definitions": definitions,
    }
