"""The expanded uncertainty (k = 2) of each indicator: as stated, or from the stand's parts."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from gearnorm.base.errors import InputError, located, quoted
from gearnorm.base.units import MICROMETRES, Figure
from gearnorm.measure.kinematic.findings import Finding
from gearnorm.norm.basis import Basis
from gearnorm.norm.criteria import Criterion
from gearnorm.norm.limits import magnitude, named

COVERAGE_FACTOR = 2
EVERY, HARMONICS = "default", "harmonics"

# What divides each part to give a standard uncertainty: the accuracy is ± a bound and the resolution is one
# step, both rectangular (GUM 4.3.7 and F.2.2.1); the repeatability is a standard deviation already.
PARTS = {"encoder_accuracy": math.sqrt(3), "resolution": math.sqrt(12), "repeatability": 1.0}


@dataclass(frozen=True)
class Uncertainties:
    """`stated` is expanded and by indicator. `parts` are standard uncertainties, in radians."""

    stated: Mapping[str | Fraction, float] = field(default_factory=dict)
    parts: Mapping[str, float] = field(default_factory=dict)

    def of(self, criterion: Criterion, finding: Finding) -> float | None:
        if self.stated and criterion.key in self.stated:
            return self.stated[criterion.key]
        if not self.parts or criterion.dimension != "angle":
            return None
        accuracy, resolution, repeatability = (self.parts.get(name, 0) for name in PARTS)
        if criterion.line or criterion.id == "standard_deviation":
            # All of an encoder's error may lie in one line. Its steps are noise, which the fit has measured.
            readings = math.hypot(accuracy, resolution if finding.standard_error is None else finding.standard_error)
        else:
            readings = math.sqrt(2) * math.hypot(accuracy, resolution)  # the difference of two readings
        return COVERAGE_FACTOR * math.hypot(readings, repeatability)


def uncertainties(given: Mapping[str, Figure], criteria: Sequence[Criterion], basis: Basis) -> Uncertainties:
    """An indicator's own figure comes first, then that of the harmonics, then the default, then the parts."""
    stated: dict[str | Fraction, float] = {}
    parts = {}
    for name in sorted(given, key=lambda name: (name != EVERY, name != HARMONICS)):
        figure = given[name]
        with located("the uncertainty" if name == EVERY else f"the uncertainty of {quoted(name)}"):
            if name in PARTS:
                parts[name] = figure.to("angle", basis.drive.design_size_mm) / PARTS[name]
            else:
                stated |= {c.key: magnitude(figure, c, basis) for c in _meant(name, figure, criteria, basis)}
    if parts and EVERY in given:
        raise InputError(f"the uncertainty has both a default and parts ({', '.join(parts)}). Keep one or the other.")
    return Uncertainties(stated, parts)


def _meant(name: str, figure: Figure, criteria: Sequence[Criterion], basis: Basis) -> list[Criterion]:
    if name == HARMONICS:
        return [criterion for criterion in criteria if criterion.line]
    if name == EVERY:
        fitting = [c for c in criteria if c.dimension == "angle" or c.id == "backlash"]
        return fitting + [c for c in criteria if c.dimension == "length" and figure.unit in MICROMETRES]
    # One stand serves many drives, and this one may lack a slot that the stand file names.
    if name in basis.standard.table_of and not any(name in c.line.slots for c in criteria if c.line):
        return [criterion for criterion in criteria if criterion.id == name]
    return named(name, criteria, basis.drive)
