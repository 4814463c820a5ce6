"""``profile``: the working surfaces of a stage, as points to machine or to measure against."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

from gearnorm.base.document import Cell, Document, Entry, Grid
from gearnorm.base.errors import InputError, located, quoted, suggest
from gearnorm.base.messages import Verbatim, say
from gearnorm.base.notebook import InNotebook
from gearnorm.drive.drive import Drive, DriveLike, load_drive
from gearnorm.geometry import Outline, chart


@dataclass(frozen=True)
class Profiles(InNotebook):
    """Each outline is in its own part's frame, with that part's axis at the origin."""

    kind: ClassVar[str] = "profiles"
    drive: Drive
    stage: int
    outlines: Sequence[Outline]
    notes: Sequence[str]

    @property
    def input_paths(self) -> list[Path]:
        return self.drive.input_paths

    def to_dict(self) -> dict[str, Any]:
        records = [
            {
                "name": outline.name,
                "x_mm": [round(point.real, 5) for point in outline.points],
                "y_mm": [round(point.imag, 5) for point in outline.points],
            }
            for outline in self.outlines
        ]
        return {"format": 1, "name": self.drive.name, "stage": self.stage, "profiles": records, "notes": [*self.notes]}

    def document(self) -> Document:
        rows: list[list[Entry]] = [
            [one.name, len(one.points), *(Cell(end(map(abs, one.points)), 3) for end in (min, max))]
            for one in self.outlines
        ]
        grid = Grid("Profiles", "", [["Profile", "Points", "Least radius, mm", "Greatest radius, mm"]], rows)
        facts = [("Drive", Verbatim(self.drive.name))]
        title = say("Profiles of stage {stage}", stage=self.stage)
        return Document(title, facts, [grid], self.notes, [chart(title, self.outlines)])


def profiles(drive: DriveLike, stage: int | None = None, part: str | None = None) -> Profiles:
    """The track or disc profiles of a stage (from 1; the last by default), or only the one named `part`."""
    loaded = load_drive(drive)
    number, chosen = loaded.stage(stage)
    with located(f"{loaded.path or 'the drive'}: stage {number} ({chosen.type_name})"):
        outlines = list(chosen.profiles())
        if not outlines:
            cure = (
                "For its drawing, use: gearnorm describe -o NAME.svg"
                if list(chosen.drawing())
                else "Nor has it a drawing."
            )
            raise InputError(f"this type has no profile to export. {cure}")
    if part is not None:
        names = [outline.name for outline in outlines]
        if part not in names:
            raise InputError(f"there is no profile {quoted(part)}. {suggest(part, names)}")
        outlines = [outline for outline in outlines if outline.name == part]
    return Profiles(loaded, number, outlines, list(chosen.notes()))
