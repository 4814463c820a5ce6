"""The standard of the positioning test as a scheme, with the figures that it defines."""

from __future__ import annotations

import math
from collections.abc import Iterator

import gearnorm
from gearnorm import Grid, Measurand, Requirement, Scheme, Verbatim, say

STANDARD = "iso230-2"
TEST_KIND = "positioning"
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
# The two-way figures are shown even without a limit.
MEASURANDS = [
    Measurand(
        id,
        title,
        listed="_" not in id,
        or_length=True,
        definition=say("{formula!s}, by ISO 230-2, {clause!s}", formula=formula, clause=clause),
    )
    for id, (title, clause, formula) in FIGURES.items()
]


class Method(Scheme):
    """It names the figures to report. Their limits are the user's."""

    scheme_name = STANDARD
    graded = False

    coverage: float
    runs: int
    targets: dict[float, int]
    targets_per_metre: int = 5

    def usual_targets(self, travel: float, is_linear: bool) -> int:
        """The fewest that the standard cycle has over a travel in millimetres, or in degrees."""
        if is_linear:
            return math.ceil(self.targets_per_metre * max(travel / 1000, 1))
        return next((count for most, count in self.targets.items() if travel <= most), max(self.targets.values()))

    def requirements(self, specification: gearnorm.Specification) -> Iterator[Requirement]:
        measurands = gearnorm.installed_kinds()[TEST_KIND].declared(specification.drive)
        return (Requirement(one) for one in measurands if one.listed)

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
