"""``import_model``: from a REXS model to a drive."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar

import yaml

import gearnorm
from gearnorm import (
    Document,
    Drive,
    InNotebook,
    InputError,
    Option,
    Verbatim,
    describe,
    load_drive,
    located,
    parameter_grid,
)
from gearnorm_rexs.model import read_model
from gearnorm_rexs.stages import stage_keys
from gearnorm_rexs.train import Train


@dataclass(frozen=True)
class ImportedModel(InNotebook):
    """`keys` are those of the drive file. `input` and `output` name the two ends as the model does."""

    kind: ClassVar[str] = "import"
    keys: dict[str, Any]
    input: str
    output: str
    notes: list[str]
    input_paths: list[Path]

    @cached_property
    def drive(self) -> Drive:
        return load_drive(self.keys)

    def as_yaml(self) -> str:
        head = [f"Imported from {self.input_paths[0].name}.", f"Input: {self.input}.", f"Output: {self.output}."]
        lines = ("".join(c if c.isprintable() else " " for c in line) for line in (*head, *self.notes))
        return "".join(f"# {line}\n" for line in lines) + yaml.safe_dump(self.keys, sort_keys=False, allow_unicode=True)

    def to_dict(self) -> dict[str, Any]:
        described = describe(self.drive).to_dict()
        shared = {key: described[key] for key in ("format", "name", "ratio", "ratio_exact", "stages")}
        return shared | {"input": self.input, "output": self.output, "drive": self.keys, "notes": self.notes}

    def document(self) -> Document:
        page = describe(self.drive)
        ends = [("Input shaft", Verbatim(self.input)), ("Output shaft", Verbatim(self.output))]
        shown = replace(page, drawn=False).document()
        grid = parameter_grid(page.to_dict()["stages"])
        return replace(shown, facts=[*ends, *shown.facts], grids=[grid], notes=[*self.notes, *shown.notes])


@gearnorm.checked_keywords
def import_model(
    model: str | os.PathLike[str],
    *,
    input: str | int | None = None,
    output_shaft: str | int | None = None,
    fixed: str | int | Sequence[str | int] | None = None,
    gear: int | None = None,
) -> ImportedModel:
    """The stages of a REXS model, from input to output. ``gearnorm.save(result, "drive.yaml")`` writes the drive file.

    A part is named by the id or the name of a shaft or a gear, or as "sun", "ring" or "carrier".
    """
    path, stages = Path(model), []
    with located(str(path)):
        train = Train(read_model(path), gear)
        train.hold([str(name) for name in ([fixed] if isinstance(fixed, str | int) else fixed or ())])
        named = ((input, Option("input")), (output_shaft, Option("output_shaft")))
        first, last = train.ends(*(None if name is None else train.end(str(name), option) for name, option in named))
        for link, driving, driven in list(train.path(first, last)):
            try:
                stages.append(stage_keys(train, link, driving, driven))
                load_drive({"stages": stages})
            except (InputError, ValueError) as error:
                raise InputError(f"{link.stage}: {str(error).removeprefix('the drive: ')}") from error
    keys = {"name": path.stem.removesuffix(".rexs"), "stages": stages}
    return ImportedModel(keys, str(first), str(last), list(dict.fromkeys(train.notes)), [path])
