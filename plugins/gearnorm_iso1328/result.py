"""What ``wheel`` gives: a wheel's tolerances and, if it was measured, a view of its assessment."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, ClassVar

from gearnorm import Assessment, Document, Entry, Grid, Indicator, InNotebook, Requirement, Verbatim, say
from gearnorm_iso1328.edition import Edition
from gearnorm_iso1328.rules import SIZE_NAMES
from gearnorm_iso1328.tables import in_um


def size_facts(sizes: dict[str, float]) -> list[tuple[str, str]]:
    return [(SIZE_NAMES[key].capitalize(), say("{size:g} mm", size=sizes[key])) for key in "dmb" if key in sizes]


@dataclass(frozen=True)
class WheelResult(InNotebook):
    """`tolerances` and `deviations` are in µm. `classes` holds None for one coarser than every class."""

    kind: ClassVar[str] = "wheel"
    edition: Edition
    sizes: dict[str, float]
    class_required: int | None
    requirements: dict[str, Requirement]
    notes: list[str]
    assessment: Assessment | None = None
    pitch_column: str | None = None
    file_notes: list[str] = field(default_factory=list)

    def _listed(self) -> Iterator[tuple[str, str, float]]:
        """Each tolerance's id, title and size. One that has two ends gives both."""
        for id, one in self.requirements.items():
            title, limit = one.measurand.title, one.limit
            upper, lower = (id, title), say("{what}, {end}", what=title, end="least")
            if id == "thickness":
                upper = "thickness_upper", "Upper allowance of tooth thickness"
                lower = "Lower allowance of tooth thickness"
            if limit and limit.upper is not None:
                yield *upper, limit.upper
            if limit and limit.lower is not None:
                yield f"{id}_lower", lower, limit.lower

    @property
    def tolerances(self) -> dict[str, float]:
        return {id: size for id, _, size in self._listed()}

    def grid(self) -> Grid:
        rows: list[list[Entry]] = [[title, Verbatim(id), in_um(size)] for id, title, size in self._listed()]
        return Grid("Tolerances", "Tolerances", [["Deviation", "Id", "Tolerance, µm"]], rows)

    @property
    def _indicators(self) -> list[Indicator]:
        return self.assessment.indicators if self.assessment else []

    @property
    def deviations(self) -> dict[str, float]:
        return {one.id: one.value for one in self._indicators if one.value is not None}

    @property
    def classes(self) -> dict[str, int | None]:
        return {one.id: one.grade for one in self._indicators}

    @property
    def class_achieved(self) -> int | str | None:
        return self.assessment.standards[0].grade_achieved if self.assessment else None

    @property
    def verdict(self) -> str | None:
        return self.assessment.verdict if self.assessment else None

    @property
    def exit_code(self) -> int:
        return self.assessment.exit_code if self.assessment else 0

    @property
    def input_paths(self) -> list[str]:
        return self.assessment.input_paths if self.assessment else []

    def to_dict(self) -> dict[str, Any]:
        deviations = [
            {"id": one.id, "value": one.value, "limit": one.limit, "class": one.grade, "verdict": one.verdict}
            for one in self._indicators
        ]
        return (self.assessment.to_dict() | {"kind": self.kind} if self.assessment else {}) | {
            "format": 1,
            "verdict": self.verdict,
            "standard": self.edition.id,
            "standard_checksum": self.edition.checksum,
            "diameter_mm": self.sizes["d"],
            "module_mm": self.sizes["m"],
            "width_mm": self.sizes.get("b"),
            "class_required": self.class_required,
            "class_achieved": self.class_achieved,
            "pitch_column": self.pitch_column,
            "unit": "um",
            "tolerances": self.tolerances,
            "deviations": deviations,
            "notes": self.assessment.notes if self.assessment else self.notes,
        }

    def document(self) -> Document:
        if self.assessment:
            return self.assessment.document()
        number = self.class_required
        title = "Tolerances" if number is None else say("Tolerances of class {number}", number=number)
        footer = say("{id!s}, checksum {sum!s}", id=self.edition.id, sum=self.edition.checksum[:16])
        return Document(title, size_facts(self.sizes), [self.grid()], self.notes, footer=footer)
