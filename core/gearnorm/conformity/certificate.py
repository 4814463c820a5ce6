"""A unit's result as a numbered certificate of one page."""

import hashlib
from typing import Any, ClassVar

from gearnorm.base.document import Document
from gearnorm.base.models import Model, Prose
from gearnorm.base.notebook import InNotebook
from gearnorm.base.output import page
from gearnorm.conformity.assessment import Assessment


class Certificate(Model, InNotebook):
    """An amendment names the certificate that it `replaces`, and the `reason`. The date of issue is the result's."""

    kind: ClassVar[str] = "certificate"

    number: str
    result: Assessment
    replaces: str | None = None
    reason: Prose | None = None

    @classmethod
    def without_ledger(cls, result: Assessment) -> "Certificate":
        """Nothing counts the certificates, so the number ends in a checksum of the unit, its inputs and its verdict."""
        details = result.report.model_dump_json(exclude={"date"})
        content = [details, result.verdict or "", *(file.sha256 for file in result.inputs)]
        content += [f"{one.value:.6g} {one.limit} {one.lower_limit}" for one in result.indicators if one.value]
        checksum = hashlib.sha256("\n".join(content).encode()).hexdigest()[:8].upper()
        return cls(number=f"{result.report.report_number or result.report.serial or 'C'}-{checksum}", result=result)

    @property
    def input_paths(self) -> list[str]:
        return self.result.input_paths

    def to_dict(self) -> dict[str, Any]:
        own = self.model_dump(exclude={"result"})
        return {"format": 1, "kind": self.kind, **own, "verdict": self.result.verdict, "result": self.result.to_dict()}

    def document(self) -> Document:
        return page(self.kind, self)
