"""The number, revision and approval of the document that a datasheet's limits come from."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from gearnorm.base.messages import Verbatim, listed, say
from gearnorm.base.models import Model

TitleText = Annotated[str, BeforeValidator(str), Field(min_length=1, max_length=200)]


class DocumentControl(Model):
    """Which document the limits are from, as its title block has it."""

    number: TitleText
    revision: TitleText | None = None
    date: TitleText | None = None
    approved_by: TitleText | None = None

    def in_words(self) -> str:
        parts = [
            Verbatim(self.number),
            self.revision and say("revision {text!s}", text=self.revision),
            self.date and Verbatim(self.date),
            self.approved_by and say("approved by {text!s}", text=self.approved_by),
        ]
        return listed(filter(None, parts))
