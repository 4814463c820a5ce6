"""``standards``: list the installed standards, validate a file, or copy one to start from."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar

from gearnorm.base.document import Document, Grid
from gearnorm.base.errors import InputError
from gearnorm.base.notebook import InNotebook
from gearnorm.base.output import PathLike, write_files
from gearnorm.base.registry import installed
from gearnorm.conformity.standards.loading import load_standard, standard_path


@dataclass(frozen=True)
class StandardList(InNotebook):
    kind: ClassVar[str] = "standards"
    standards: list[dict[str, str | None]]
    input_paths: list[Path]
    notes: list[str] = field(default_factory=list)

    def to_dict(self) -> dict[str, Any]:
        return {"format": 1, "standards": self.standards, "notes": self.notes}

    def document(self) -> Document:
        rows = [[s["id"], s["applies_to"], s["title"], (s["checksum"] or "")[:16]] for s in self.standards]
        return Document(
            "Valid standards",
            grids=[Grid("Standards", "", [["Id", "For", "Title", "Checksum"]], rows)],
            notes=self.notes,
        )


def list_standards(name: PathLike | None = None) -> StandardList:
    """The installed standards, or the one named, each loaded and so validated."""
    registry = installed()
    parts = [part for id, part in registry.part_standards.items() if name in (None, id)]
    if not name:
        drives = [load_standard(id) for id in registry.standards]
    elif parts:
        drives = []
    else:
        drives = [load_standard(name)]
    records: list[dict[str, str | None]] = [
        {"id": s.id, "applies_to": "drives", "title": s.title, "checksum": s.checksum} for s in drives
    ]
    records += [{"id": s.id, "applies_to": "wheels", "title": s.title, "checksum": s.checksum} for s in parts]
    return StandardList(
        records,
        [path for standard in drives for path in standard.paths],
        [note for s in drives for note in s.warnings()],
    )


def copy_standard(name: PathLike | None, target: PathLike) -> None:
    """Write a standard's YAML, comments and all, to a file that does not exist yet."""
    source = load_standard(standard_path(name)).paths[0]
    if os.path.exists(target):
        raise InputError(f"{target} exists, and may hold your changes. Choose another name.")
    write_files({Path(target): source.read_bytes()})
