"""``gauge``: how much of an indicator's scatter is the stand's and its operators', and how much the parts'."""

import math
import os
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import numpy as np
from pydantic import Field

from gearnorm import (
    Cell,
    Chart,
    Document,
    Entry,
    Figure,
    Grid,
    InNotebook,
    InputError,
    Model,
    Option,
    Prose,
    Series,
    Verbatim,
    checked_keywords,
    converted,
    quoted,
    say,
    suggest,
    tidy,
)
from gearnorm_ledger.gauge_readings import Design, GaugeTable, Measured, figures_of_files
from gearnorm_ledger.variance import POOLED_OVER, analyse_variance

# The spread of a gauge is taken as this many standard deviations.
SPREAD_SIGMAS = 6
# A gauge is good under the first share, and is not fit for use over the second.
GOOD_UNDER, UNFIT_OVER = 0.1, 0.3
# The number of distinct categories is this × the parts' deviation ÷ GRR, cut to a whole number.
CATEGORIES_FACTOR = 1.41
MOST_CHARTS = 6
EVERY = "default"


class GaugeIndicator(Model):
    """`repeatability` to `part` are standard deviations. `means` has, for each operator, the mean of each part."""

    id: str
    title: Prose
    order: int | float | None
    unit: str
    repeatability: float
    reproducibility: float
    operator: float
    interaction: float
    grr: float
    part: float
    grr_share: float | None
    tolerance: float | None
    tolerance_share: float | None
    ndc: int | None
    interaction_p: float | None
    means: dict[str, list[float]]

    @property
    def rating(self) -> str | None:
        """By its share of the tolerance, or else of the whole scatter. Readings that never vary are too coarse."""
        share = self.grr_share if self.tolerance_share is None else self.tolerance_share
        if not (share and self.repeatability):
            return None
        return say("good") if share < GOOD_UNDER else say("marginal") if share <= UNFIT_OVER else say("not fit for use")


class GaugeStudy(Model, InNotebook):
    kind: ClassVar[str] = "gauge study"

    parts: list[str]
    operators: list[str]
    trials: int
    indicators: list[GaugeIndicator]
    input_paths: list[str] = Field(default_factory=list, exclude=True)

    def to_dict(self) -> dict[str, Any]:
        return {"format": 1, **self.model_dump()}

    def document(self) -> Document:
        title = say(
            "Gauge study. Parts: {parts}, operators: {operators}, trials: {trials}",
            parts=len(self.parts),
            operators=len(self.operators),
            trials=self.trials,
        )
        header = [
            say("Indicator"),
            say("Unit"),
            say("Repeatability"),
            say("Reproducibility"),
            Verbatim("GRR"),
            say("Parts"),
        ]
        header += [say("GRR of the scatter, %"), say("GRR of the tolerance, %"), Verbatim("ndc"), say("Rating")]
        grid = Grid(say("Gauge study"), "", [header], list(map(_row, self.indicators)))
        notes = [
            say("The figures are standard deviations, from a crossed analysis of variance."),
            say("The interaction is pooled with the error where its p value is over {p}.", p=POOLED_OVER),
            say("A share under 10 % is good, and one over 30 % is not. That of the tolerance is for 6 GRR."),
        ]
        if not all(one.repeatability for one in self.indicators):
            notes.append(say("Readings that repeat exactly have too few digits, or are copies. They get no rating."))
        charts = [self._chart(one) for one in self.indicators[:MOST_CHARTS]]
        return Document(title, grids=[grid.without_empty_columns()], notes=notes, charts=charts)

    def _chart(self, one: GaugeIndicator) -> Chart:
        series = [Series(Verbatim(name), list(range(len(means))), means) for name, means in one.means.items()]
        title = say("{title}: each operator's means", title=one.title)
        return Chart(title, say("Parts"), one.unit, series, categories=list(map(Verbatim, self.parts)))


def _row(one: GaugeIndicator) -> list[Entry]:
    shares = [Cell(share and 100 * share, 2) for share in (one.grr_share, one.tolerance_share)]
    return [
        one.title,
        one.unit,
        one.repeatability,
        one.reproducibility,
        one.grr,
        one.part,
        *shares,
        one.ndc,
        one.rating,
    ]


@checked_keywords
def gauge(
    file: str | os.PathLike[str],
    *,
    tolerance: str | float | Mapping[str, str | float] | None = None,
    drive: Any = None,
    kind: str = "kinematic",
    stand: Any = None,
    unit: str | None = None,
) -> GaugeStudy:
    """Gauge R&R of each indicator, from a table with a part, an operator, and figures or a measured file in each row.

    `tolerance` is the width between the limits: one for all, or by the indicators' ids. Measured files are of this
    `kind` of test, and are read with the `stand`. They take their tolerances from the `drive`.
    """
    table = GaugeTable(file)
    design = table.design()
    measured = list(table.figures())
    if table.files:
        options = {key: value for key, value in {"stand": stand, "unit": unit}.items() if value}
        measured = [*figures_of_files(table.files, drive, kind, options), *measured]
    if not measured:
        raise InputError(
            f"{file}: there is no figure that every row has. Give a column of numbers, or of whole records."
        )
    tolerances = _tolerances(tolerance, measured)
    return GaugeStudy(
        parts=design.parts,
        operators=design.operators,
        trials=design.rows.shape[2],
        indicators=[_indicator(one, design, own) for one, own in zip(measured, tolerances, strict=True)],
        input_paths=[
            os.fspath(one) for one in (file, *table.files, drive, stand) if isinstance(one, str | os.PathLike)
        ],
    )


def _tolerances(given: Any, measured: Sequence[Measured]) -> list[float | None]:
    """One that is for all serves those that its unit fits."""
    by_id = dict(given) if isinstance(given, Mapping) else {} if given is None else {EVERY: given}
    found = [one.tolerance for one in measured]
    for id, text in sorted(by_id.items(), key=lambda item: item[0] != EVERY):
        sizes = {place: _size(str(text), one.unit) for place, one in enumerate(measured) if id in (EVERY, one.id)}
        if not sizes:
            raise InputError(f"there is no indicator {quoted(id)}. {suggest(id, [one.id for one in measured])}")
        if not any(size and 0 < size < math.inf for size in sizes.values()):
            raise InputError(
                "{text!s} fits no indicator. Give {tolerance} a positive figure in its unit.",
                text=quoted(text),
                tolerance=Option("tolerance"),
            )
        found = [sizes.get(place) or earlier for place, earlier in enumerate(found)]
    return found


def _size(text: str, unit: str) -> float | None:
    """A bare number is in the indicator's own unit."""
    try:
        return float(text)
    except ValueError:
        figure = Figure.parse(text, any_unit=True)
        return converted(figure.number, figure.unit, unit) if unit else None


def _indicator(measured: Measured, design: Design, tolerance: float | None) -> GaugeIndicator:
    readings = np.array(measured.values)[design.rows]
    found = analyse_variance(readings)
    total = math.hypot(found.grr, found.part)
    deviations = ("repeatability", "reproducibility", "operator", "interaction", "grr", "part")
    rounding = 1e-12 * float(np.abs(readings).max())
    sizes = {name: tidy(size) if (size := getattr(found, name)) > rounding else 0 for name in deviations}
    return GaugeIndicator(
        id=measured.id,
        title=measured.title,
        order=measured.order,
        unit=measured.unit,
        **sizes,
        grr_share=tidy(found.grr / total) if total > rounding else None,
        tolerance=tolerance,
        tolerance_share=tidy(SPREAD_SIGMAS * found.grr / tolerance) if tolerance else None,
        ndc=int(CATEGORIES_FACTOR * found.part / found.grr) if sizes["grr"] else None,
        interaction_p=found.interaction_p,
        means={name: list(map(tidy, readings[:, n].mean(axis=1))) for n, name in enumerate(design.operators)},
    )
