"""The accuracy-class system as a scheme."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from gearnorm.base.yamlfile import UserData
from gearnorm.conformity.standards.requirement import Requirement
from gearnorm.conformity.standards.scheme import Specification
from gearnorm.norm.basis import Basis
from gearnorm.norm.learning import learned_tables
from gearnorm.norm.requirements import norm_requirements
from gearnorm.norm.schema import StandardFile
from gearnorm.norm.standard import Standard
from gearnorm.norm.validation import validate_standard


class AccuracyClasses(StandardFile):
    """Grades and size intervals, with allowances for the kinematic error, its harmonics, contact and backlash."""

    scheme_name = "accuracy_classes"

    def loaded(self, checksum: str, paths: tuple[Path, ...], file: UserData) -> Standard:
        standard = Standard(self.id, self, checksum, paths, file)
        validate_standard(standard, file)
        return standard

    def requirements(self, specification: Specification) -> Iterable[Requirement]:
        assert isinstance(specification, Basis)
        return norm_requirements(specification)

    def notes(self, specification: Specification) -> Iterable[str]:
        assert isinstance(specification, Basis)
        return [*super().notes(specification), *specification.warnings()]

    def learned(self, specification: Specification, means: Mapping[str, float]) -> dict[str, Any]:
        assert isinstance(specification, Basis)
        return learned_tables(specification, means)

    def drawing_figures(
        self, specification: Specification, unit: str
    ) -> tuple[list[dict[str, Any]], list[dict[str, Any]], list[str]]:
        from gearnorm.norm.drawing import drawing_figures  # only a drive's sheet needs the budgets

        assert isinstance(specification, Basis)
        return drawing_figures(specification, unit)
