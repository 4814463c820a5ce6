"""The test kind ``positioning``, and its standard as a scheme."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import gearnorm
from gearnorm import Grid, Measurand, Options, Requirement, Scheme, TestKind, Verbatim, checked_keywords

STANDARD = "iso230-2"
# Each with its clause of the 2006 edition and its formula. ↑ is the approach with the position rising.
FIGURES = {
    "A": ("Two-way accuracy A", "2.24", "max(x̄ + 2s) − min(x̄ − 2s), ↑↓"),
    "B": ("Reversal B", "2.13", "max |x̄↑ − x̄↓|"),
    "R": ("Two-way repeatability R", "2.19", "max(2s↑ + 2s↓ + |x̄↑ − x̄↓|; 4s↑; 4s↓)"),
    "E": ("Two-way systematic error E", "2.21", "max x̄ − min x̄, ↑↓"),
    "M": ("Range of the two-way mean M", "2.22", "max (x̄↑ + x̄↓)/2 − min (x̄↑ + x̄↓)/2"),
    "A_up": ("One-way accuracy A↑", "2.23", "max(x̄↑ + 2s↑) − min(x̄↑ − 2s↑)"),
    "A_down": ("One-way accuracy A↓", "2.23", "max(x̄↓ + 2s↓) − min(x̄↓ − 2s↓)"),
    "R_up": ("One-way repeatability R↑", "2.18", "max 4s↑"),
    "R_down": ("One-way repeatability R↓", "2.18", "max 4s↓"),
    "E_up": ("One-way systematic error E↑", "2.20", "max x̄↑ − min x̄↑"),
    "E_down": ("One-way systematic error E↓", "2.20", "max x̄↓ − min x̄↓"),
}


class Channels(Options):
    """Each is ``COLUMN[:UNIT]``, for a file whose headers do not say. It has a `deviation` or an `actual` position."""

    target: str | None = None
    direction: str | None = None
    run: str | None = None
    deviation: str | None = None
    actual: str | None = None


class Positioning(TestKind):
    """An axis that is sent to each of several targets, several times from each side."""

    name = "positioning"
    title = "Positioning test"
    options = Channels

    def measurands(self, drive: gearnorm.Drive | None) -> list[Measurand]:
        return [Measurand(id, title, listed="_" not in id) for id, (title, _, _) in FIGURES.items()]

    def measure(self, recording: gearnorm.Recording, request: gearnorm.Request) -> gearnorm.Evidence:
        from gearnorm_positioning.evidence import evidence_of

        return evidence_of(recording, request, gearnorm.load_standard(STANDARD).rules)


class Method(Scheme):
    """It names the figures to report. Their limits are the user's."""

    scheme_name = STANDARD
    graded = False

    coverage: float
    runs: int
    targets: dict[float, int]

    def requirements(self, specification: gearnorm.Specification) -> Iterator[Requirement]:
        return (Requirement(one) for one in Positioning().declared(specification.drive) if one.listed)

    def issue(self, standard: gearnorm.LoadedStandard, grades: str | None) -> gearnorm.TableBook:
        figures = [[title, *map(Verbatim, (id, clause, formula))] for id, (title, clause, formula) in FIGURES.items()]
        cycle = [[travel, targets, self.runs] for travel, targets in self.targets.items()]
        grids = [
            Grid(
                "Figures",
                "The figures, from each target's mean x̄ and deviation s",
                [["Figure", "Id", "Clause", "Formula"]],
                figures,
            ),
            Grid(
                "Test cycle", "Test cycle, as recalled", [["Travel up to, degrees", "Targets", "Runs each way"]], cycle
            ),
        ]
        return gearnorm.TableBook(standard.id, self.title, self.source, standard.checksum, grids)


@checked_keywords
def positioning(data: Any, **options: Any) -> gearnorm.TestResult:
    """A, B, R, E and M of an axis, from a row for each reading.

    `options` are the channels, `limits` such as ``{"A": "30 arcsec"}``, and those of `gearnorm.assess_test`.
    """
    return gearnorm.assess_test(Positioning.name, data, **options)
