"""The expanded uncertainty (k = 2) of each indicator: as stated, or from the stand's parts."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from gearnorm.base.errors import InputError, located, quoted
from gearnorm.base.units import Figure
from gearnorm.conformity.decision import COVERAGE_FACTOR
from gearnorm.drive.drive import Drive
from gearnorm.measure.evidence import Estimate
from gearnorm.measure.kind import TestKind
from gearnorm.measure.measurand import ANY_ORDER, KINEMATIC, VALUES, Key, Measurand
from gearnorm.measure.names import named, names_a_line

EVERY, HARMONICS = "default", "harmonics"

# What divides each part to give a standard uncertainty: the accuracy is ± a bound and the resolution is one
# step, both rectangular (GUM 4.3.7 and F.2.2.1); the repeatability is a standard deviation already.
PARTS = {"encoder_accuracy": math.sqrt(3), "resolution": math.sqrt(12), "repeatability": 1.0}


@dataclass(frozen=True)
class Uncertainties:
    """`stated` is expanded, by measurand or for many at once. `parts` are standard uncertainties, in radians."""

    stated: Mapping[Key | str, Figure] = field(default_factory=dict)
    parts: Mapping[str, float] = field(default_factory=dict)

    def of(self, measurand: Measurand, estimate: Estimate) -> float | None:
        """A measurand's own figure comes first, then that of the harmonics, then the default, then the parts."""
        if self.stated:
            is_line = measurand.line or measurand.id == ANY_ORDER
            for key in (measurand.key, HARMONICS if is_line else EVERY, EVERY):
                if key in self.stated:
                    with suppress(InputError):  # a default serves only the measurands that its unit fits
                        return measurand.size(self.stated[key])
        arc = measurand.dimension == "length" and measurand.gap and measurand.test == KINEMATIC
        scale = measurand.radians_per_um if arc else measurand.dimension == "angle"
        if not (self.parts and scale):
            return None
        accuracy, resolution, repeatability = (self.parts.get(name, 0) / scale for name in PARTS)
        if measurand.single_reading:
            # All of an encoder's error may lie in one line. Its steps are noise, which the fit has measured.
            readings = math.hypot(accuracy, resolution if estimate.standard_error is None else estimate.standard_error)
        else:
            readings = math.sqrt(2) * math.hypot(accuracy, resolution)
        return COVERAGE_FACTOR * math.hypot(readings, repeatability)


def uncertainties(
    given: Mapping[str, Figure], kind: TestKind, known: Sequence[Measurand], drive: Drive | None
) -> Uncertainties:
    stated: dict[Key | str, Figure] = {}
    parts = {}
    for name, figure in given.items():
        with located("the uncertainty" if name == EVERY else f"the uncertainty of {quoted(name)}"):
            if name in PARTS:
                parts[name] = figure.to("angle", drive.design_size_mm if drive else None) / PARTS[name]
            elif name in (EVERY, HARMONICS):
                stated[name] = figure
                for measurand in kind.declared(drive)[: kind.name != VALUES]:
                    measurand.size(figure)
            # One stand serves many drives, and this one may lack a slot that the stand file names.
            elif not names_a_line(name) or _has_line(name, drive):
                for measurand in named(
                    name, [*known, *kind.declared(drive)], drive, KINEMATIC if kind.name == VALUES else kind.name
                ):
                    measurand.size(figure)
                    stated[measurand.key] = figure
    if parts and EVERY in given:
        raise InputError(
            f"the uncertainty is given both as one figure and by its parts ({', '.join(parts)}). Keep one or the other."
        )
    return Uncertainties(stated, parts)


def _has_line(name: str, drive: Drive | None) -> bool:
    try:
        return bool(named(name, [], drive))
    except InputError:
        return False
