"""What ``learn`` gives: the limits, the lot that they came from, and the standard's file."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, ClassVar, Self

import yaml
from pydantic import Field

from gearnorm.base.document import Document, Entry, Grid
from gearnorm.base.messages import Verbatim, listed, say
from gearnorm.base.models import Format, Model, Prose
from gearnorm.base.notebook import InNotebook
from gearnorm.base.output import PathLike, write_text
from gearnorm.conformity.job import Job
from gearnorm.conformity.traceability import InputFile
from gearnorm.lots.result import BadUnit

MOST_COMMENTS = 2000


class LearnedLimit(Model):
    """`usual` is the lot's median, or its mean for a grade. `id` is the limit's name in the standard."""

    id: str
    title: Prose
    order: float | None
    cause: Prose | None
    usual: float
    limit: float
    set_by_noise: bool


class Learned(Model, InNotebook):
    """`reject` is the share of good units expected not to pass. Nine such lots in ten give one in `reject_range`."""

    kind: ClassVar[str] = "learned"

    format: Format = 1
    name: str
    unit: str
    units: int
    grade: int | str | None = None
    reject: float | None = None
    reject_range: tuple[float, float] | None = None
    limits: list[LearnedLimit]
    set_aside: list[str]
    unread: list[BadUnit]
    notes: list[Prose]
    date: str | None
    lot_checksum: str
    inputs: list[InputFile]
    versions: dict[str, str]
    keys: dict[str, Any] = Field(exclude=True)
    input_paths: list[str] = Field(exclude=True)

    @classmethod
    def of(cls, job: Job, limits: list[LearnedLimit], keys: dict[str, Any], notes: list[str], **more: Any) -> Self:
        more |= {"name": job.name, "unit": job.unit, "date": job.details.date, "versions": job.versions}
        return cls(limits=limits, keys=keys, notes=notes, **more)

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump()

    def _facts(self) -> Iterator[tuple[str, str]]:
        yield "Drive", Verbatim(self.name)
        if self.reject and self.reject_range:
            low, high = (100 * share for share in self.reject_range)
            text = "about {share:.2g} % of good units; a lot of this size fixes that to {low:.2g} … {high:.2g} %"
            yield "Will not pass", say(text, share=100 * self.reject, low=low, high=high)
        else:
            text = "the lot's mean harmonics are grade {grade!s}, so about half of its units are over each"
            yield "Grade", say(text, grade=self.grade)
        if self.set_aside:
            yield "Set aside as bad", listed(map(Verbatim, self.set_aside), most=40)
        if self.unread:
            yield "Units that could not be read", listed((Verbatim(one.error) for one in self.unread), " ", 5)

    def document(self) -> Document:
        sizes = (say("{what}, {unit}", what=w, unit=self.unit) for w in ("Mean" if self.grade else "Median", "Limit"))
        rows: list[list[Entry]] = [
            [one.title, one.usual, one.limit, "the noise" if one.set_by_noise else "the lot", one.cause]
            for one in self.limits
        ]
        grid = Grid("Limits", "", [["Indicator", *sizes, "Set by", "Likely cause"]], rows).without_empty_columns()
        return Document(
            say("Limits learned from {count} units", count=self.units), list(self._facts()), [grid], self.notes
        )

    def write(self, *paths: PathLike) -> None:
        """Save the standard. Its id is the file's name, and its last lines list the lot's files."""
        for path in map(Path, paths):
            write_text(path, self._text(path), self.input_paths)

    def _text(self, path: Path) -> str:
        facts = "".join(f" {name}: {text.rstrip('.')}." for name, text in self._facts())
        source = (
            f"Learned by gearnorm {self.versions.get('gearnorm')} on {self.date} from {self.units} units "
            f"(lot checksum {self.lot_checksum[:16]}).{facts}"
        )
        keys = {"format": 1, "id": path.stem[:80], "title": f"Limits learned for {self.name}", "source": source}
        keys |= self.keys
        if isinstance(parent := keys.get("extends"), Path):
            keys["extends"] = Path(os.path.relpath(parent, path.parent)).as_posix()
        flow = None if self.grade else False  # a row of a table on one line
        text = yaml.safe_dump(keys, sort_keys=False, allow_unicode=True, width=110, default_flow_style=flow)
        lines = [*self.notes, "The lot's files, with their SHA-256:", *(f"{i.sha256} {i.name}" for i in self.inputs)]
        lines = lines if len(lines) <= MOST_COMMENTS else [*lines[:MOST_COMMENTS], "and more"]
        comments = "".join("# " + re.sub(r"[\0-\x1f\x7f-\xa0\u2028\u2029]", " ", line) + "\n" for line in lines)
        return f"{text}\n{comments}"
