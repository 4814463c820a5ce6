"""What a test that is run alone gives: its assessment, with the keys that its command has always had."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar

from gearnorm.base.document import Document
from gearnorm.base.notebook import InNotebook
from gearnorm.conformity.assessment import Assessment
from gearnorm.conformity.indicator import Verdict
from gearnorm.measure.evidence import Evidence


@dataclass(frozen=True)
class TestResult(InNotebook):
    """A view of an assessment. `keys` go into its JSON beside the assessment's. A saved one has no `evidence`."""

    __test__ = False  # for pytest, which would collect a class of this name
    kind: ClassVar[str] = "assessment"

    assessment: Assessment
    evidence: Evidence = field(default_factory=Evidence)
    keys: Mapping[str, Any] = field(default_factory=dict)

    @property
    def verdict(self) -> Verdict | None:
        return self.assessment.verdict

    @property
    def exit_code(self) -> int:
        return self.assessment.exit_code

    @property
    def input_paths(self) -> list[str]:
        return self.assessment.input_paths

    def to_dict(self) -> dict[str, Any]:
        return self.assessment.to_dict() | dict(self.keys)

    def document(self) -> Document:
        return self.assessment.document()
