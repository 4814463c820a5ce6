"""A standard's tables as they stand, for ``gearnorm tables``."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from gearnorm.base.document import Document, Grid, as_cell
from gearnorm.base.messages import Verbatim
from gearnorm.base.notebook import InNotebook
from gearnorm.conformity.standards.scheme import stamp


@dataclass(frozen=True)
class TableBook(InNotebook):
    kind: ClassVar[str] = "table book"
    standard: str
    title: str
    source: str
    checksum: str
    grids: Sequence[Grid]
    notes: Sequence[str] = ()

    def to_dict(self) -> dict[str, Any]:
        def rows(part: Sequence[Sequence[Any]]) -> list[list[Any]]:
            return [[as_cell(entry).value for entry in row] for row in part]

        tables = [{"title": grid.title, "header": rows(grid.header), "rows": rows(grid.rows)} for grid in self.grids]
        about = {"standard": self.standard, "standard_checksum": self.checksum, "source": self.source}
        return {"format": 1, **about, "tables": tables, "notes": list(self.notes)}

    def document(self) -> Document:
        facts = [("Standard", Verbatim(self.standard)), ("Source", self.source), ("Checksum", Verbatim(self.checksum))]
        return Document(
            self.title, facts, self.grids, self.notes, footer=stamp(self.standard, self.checksum), book=True
        )
