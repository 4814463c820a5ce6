"""What ``compare`` gives, and its page. The fields are the JSON's keys."""

import math
from collections.abc import Iterator
from typing import Any, ClassVar

from pydantic import Field

from gearnorm.base.document import Cell, Chart, Document, Entry, Grid, Series
from gearnorm.base.messages import Verbatim, say
from gearnorm.base.models import Format, Model, Prose
from gearnorm.base.notebook import InNotebook
from gearnorm.base.units import said_unit
from gearnorm.conformity.indicator import restated
from gearnorm.lots.spectra import UNLISTED_SHARE

CHARTED_LINES = 20


class Change(Model):
    """A value is None where that result does not show it; `significant` is None where nothing can tell."""

    id: str
    test: str
    title: Prose
    order: int | float | None
    unit: str
    before: float | None = None
    after: float | None = None
    uncertainty: float | None = None
    significant: bool | None = None
    cause: Prose | None
    stated_unit: str | None = Field(default=None, exclude=True)


class Comparison(Model, InNotebook):
    kind: ClassVar[str] = "comparison"

    format: Format = 1
    name: str
    verdict_before: str | None
    verdict_after: str | None
    changes: list[Change]
    notes: list[Prose]
    input_paths: list[str] = Field(exclude=True)

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump()

    @property
    def _shown(self) -> list[Change]:
        """A page leaves out the weak lines that stayed as they were, and has a stiffness in its limit's unit."""
        sizes = [max(one.before or 0, one.after or 0) if one.order else math.inf for one in self.changes]
        least = UNLISTED_SHARE * max(filter(math.isfinite, sizes), default=0)
        kept = (one for one, size in zip(self.changes, sizes, strict=True) if one.significant or size >= least)
        return [one.model_copy(update=restated(vars(one), one.stated_unit)) for one in kept]

    def document(self) -> Document:
        words = {True: "yes", False: "no", None: "not known"}
        header = ["Indicator", "Unit", "Before", "After", "Change, %", "Uncertainty", "Exceeds it", "Likely cause"]
        rows: list[list[Entry]] = [
            [
                *(c.title, said_unit(c.unit), c.before, c.after),
                Cell(100 * (c.after / c.before - 1), 0) if c.before and c.after is not None else None,
                *(c.uncertainty, words[c.significant], c.cause if c.significant else None),
            ]
            for c in sorted(self._shown, key=lambda change: not change.significant)
        ]
        verdicts = (("Before", self.verdict_before), ("After", self.verdict_after))
        return Document(
            say("Changes that exceed the uncertainty: {count}", count=sum(bool(c.significant) for c in self.changes)),
            [("Drive", Verbatim(self.name)), *((when, verdict or "no verdict") for when, verdict in verdicts)],
            [Grid("Changes", "", [header], rows).without_empty_columns()],
            self.notes,
            list(self._spectra()),
        )

    def _spectra(self) -> Iterator[Chart]:
        lines = sorted((c for c in self._shown if c.order), key=lambda c: -max(c.before or 0, c.after or 0))
        if lines := sorted(lines[:CHARTED_LINES], key=lambda line: line.order or 0):
            places = range(len(lines))
            series = [
                Series("before", places, [line.before or 0 for line in lines], "bars"),
                Series("after", places, [line.after or 0 for line in lines], "bars"),
            ]
            label = say("Amplitude, {unit}", unit=lines[0].unit)
            names = [say("{order:.4g}", order=line.order) for line in lines]
            yield Chart("The two spectra", "Order", label, series, categories=names)
