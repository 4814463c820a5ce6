"""An accuracy-class system as a standard, which can be set against a drive."""

from dataclasses import dataclass

from gearnorm.conformity.standards.scheme import Specification
from gearnorm.drive.conditions import Conditions
from gearnorm.drive.drive import Drive
from gearnorm.norm.basis import basis_for
from gearnorm.norm.cells import NormCells


@dataclass(frozen=True, eq=False)
class Standard(NormCells):
    """A validated accuracy-class system."""

    def specification(
        self, drive: Drive, grade: int | str | None, level: str | None, conditions: Conditions
    ) -> Specification:
        return basis_for(self, drive, grade, level, conditions)
