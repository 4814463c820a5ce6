"""The expanded uncertainty (k = 2) of each indicator: as stated, or from the stand's parts."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from gearnorm.base.errors import InputError, located, quoted
from gearnorm.base.units import Figure
from gearnorm.conformity.decision import COVERAGE_FACTOR
from gearnorm.drive.drive import Drive
from gearnorm.measure.evidence import Estimate
from gearnorm.measure.instruments import DIVISORS, UncertaintyTerm
from gearnorm.measure.kind import TestKind
from gearnorm.measure.measurand import ANY_ORDER, KINEMATIC, VALUES, Key, Measurand
from gearnorm.measure.names import named, names_a_line
from gearnorm.measure.options import Options

EVERY, HARMONICS, STATED = "default", "harmonics", "as stated"

# What divides each part to give a standard uncertainty: the accuracy is ± a bound and the resolution is one
# step, both rectangular (GUM 4.3.7 and F.2.2.1); the repeatability is a standard deviation already.
PARTS = {"encoder_accuracy": math.sqrt(3), "resolution": math.sqrt(12), "repeatability": 1.0}


@dataclass(frozen=True)
class Uncertainties:
    """`stated` is expanded, by measurand or for many at once. `parts` are standard uncertainties, in radians.

    `terms` are the user's own. Each adds to every figure that its unit fits.
    """

    stated: Mapping[Key | str, Figure] = field(default_factory=dict)
    parts: Mapping[str, float] = field(default_factory=dict)
    terms: Mapping[str, UncertaintyTerm] = field(default_factory=dict)

    def of(self, measurand: Measurand, estimate: Estimate) -> float | None:
        """U = k √(the sum of the squares of its budget). It is None where nothing is stated."""
        budget = self.budget(measurand, estimate)
        return COVERAGE_FACTOR * math.hypot(*budget.values()) if budget else None

    def budget(self, measurand: Measurand, estimate: Estimate) -> dict[str, float]:
        """Each cause's standard uncertainty in this figure, in its base unit.

        A measurand's own figure comes first, then that of the harmonics, then the default, then the parts.
        """
        stated = self._stated_for(measurand)
        budget = self._from_parts(measurand, estimate) if stated is None else {STATED: stated / COVERAGE_FACTOR}
        for name, term in self.terms.items():
            if (size := _size_in(measurand, term.size)) is not None:
                budget[name] = size / DIVISORS[term.distribution]
        return budget

    def _stated_for(self, measurand: Measurand) -> float | None:
        is_line = measurand.line or measurand.id == ANY_ORDER
        keys = (measurand.key, HARMONICS, EVERY) if is_line else (measurand.key, EVERY)
        for key in keys:
            if key in self.stated and (size := _size_in(measurand, self.stated[key])) is not None:
                return size
        return None

    def _from_parts(self, measurand: Measurand, estimate: Estimate) -> dict[str, float]:
        """A range is the difference of two readings, each with its own error."""
        radians_per_unit = _radians_per_base_unit(measurand)
        if not self.parts or not radians_per_unit:
            return {}
        budget = {name: self.parts.get(name, 0) / radians_per_unit for name in PARTS}
        if not measurand.single_reading:
            budget["encoder_accuracy"] *= math.sqrt(2)
            budget["resolution"] *= math.sqrt(2)
        elif estimate.standard_error is not None:
            # All of an encoder's error may lie in one line. Its steps are noise, which the fit has measured.
            budget["resolution"] = estimate.standard_error
        return budget


def _size_in(measurand: Measurand, figure: Figure) -> float | None:
    """None where the figure's unit does not fit."""
    try:
        return measurand.size(figure)
    except InputError:
        return None


def _radians_per_base_unit(measurand: Measurand) -> float | None:
    """None for what the stand's encoders do not measure."""
    if measurand.dimension == "angle":
        return 1
    if measurand.dimension == "length" and (measurand.or_length or (measurand.gap and measurand.test == KINEMATIC)):
        return measurand.radians_per_um
    return None


def read_uncertainties(
    options: Options, kind: TestKind, known: Sequence[Measurand], drive: Drive | None
) -> Uncertainties:
    """Sort a test's ``uncertainty`` into stated figures and the stand's parts. A unit that does not fit is refused."""
    given = options.uncertainty
    for name, term in options.uncertainty_terms.items():
        if name in (*PARTS, STATED):
            raise InputError(f"the term {quoted(name)} has the name of a part. Give it under 'uncertainty'.")
        if all(_size_in(one, term.size) is None for one in (*known, *kind.declared(drive))):
            raise InputError(f"the term {quoted(name)} is in a unit that no figure of this test has. Mend its unit.")
    stated: dict[Key | str, Figure] = {}
    parts = {}
    for name, figure in given.items():
        with located("the uncertainty" if name == EVERY else f"the uncertainty of {quoted(name)}"):
            if name in PARTS:
                parts[name] = figure.to("angle", drive.design_size_mm if drive else None) / PARTS[name]
            elif name in (EVERY, HARMONICS):
                stated[name] = figure
                declared = kind.declared(drive)
                if declared and kind.name != VALUES:
                    declared[0].as_typed(figure).size(figure)  # it must at least fit the kind's chief measurand
            # One stand serves many drives, and this one may lack a slot that the stand file names.
            elif not names_a_line(name) or _has_line(name, drive):
                test = KINEMATIC if kind.name == VALUES else kind.name
                for measurand in named(name, [*known, *kind.declared(drive)], drive, test):
                    measurand.as_typed(figure).size(figure)
                    stated[measurand.key] = figure
    if parts and EVERY in given:
        raise InputError(
            f"the uncertainty is given both as one figure and by its parts ({', '.join(parts)}). Keep one or the other."
        )
    return Uncertainties(stated, parts, options.uncertainty_terms)


def _has_line(name: str, drive: Drive | None) -> bool:
    try:
        return bool(named(name, [], drive))
    except InputError:
        return False
