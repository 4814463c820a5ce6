"""What limits are learned from: each unit's values, and the least limit that each of them would pass."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from gearnorm.base.arrays import Array
from gearnorm.conformity.job import Job
from gearnorm.conformity.measuring import TestRun
from gearnorm.conformity.standards.requirement import Requirement
from gearnorm.conformity.traceability import InputFile
from gearnorm.drive.conditions import Conditions
from gearnorm.lots.distribution import STRAY_SHARE, Distribution
from gearnorm.measure.evidence import Estimate
from gearnorm.measure.measurand import Measurand

Figure = Literal["value", "least_limit", "standard_error"]


@dataclass(frozen=True)
class Reading:
    """In radians. `least_limit` is the least that the unit would pass, and `reason` why that is over its value.

    It is infinite where the record does not show the measurand.
    """

    value: float
    least_limit: float
    standard_error: float
    reason: str | None

    @property
    def shown(self) -> bool:
        return self.least_limit < math.inf


@dataclass(frozen=True)
class UnitReadings:
    """`readings` are by the measurands' names."""

    readings: Mapping[str | Fraction, Reading]
    file: InputFile | None
    conditions: Conditions


def read_unit(job: Job, runs: Sequence[TestRun]) -> UnitReadings:
    [run] = runs
    readings = {requirement.measurand.name: _reading(run, requirement) for requirement in run.test.requirements}
    return UnitReadings(readings, run.file, run.test.conditions)


def _reading(run: TestRun, requirement: Requirement) -> Reading:
    """The least limit is the upper end of the value's interval, plus the guard band."""
    _, estimate = run.answer(requirement) or (requirement, Estimate(reason=run.evidence.lacking))
    most = estimate.interval().most
    guard_band = run.test.rule.guard_band * (run.test.uncertainties.of(requirement.measurand, estimate) or 0)
    reason = most.reason or estimate.reason
    return Reading(estimate.value or 0, most.value + guard_band, estimate.standard_error or 0, reason)


def column(units: Sequence[UnitReadings], measurand: Measurand, figure: Figure) -> Array:
    """One figure of a measurand, over the units that show it."""
    readings = (unit.readings[measurand.name] for unit in units)
    return np.array([getattr(reading, figure) for reading in readings if reading.shown])


def median(units: Sequence[UnitReadings], measurand: Measurand, figure: Figure) -> float:
    return float(np.median(column(units, measurand, figure)))


def strays(units: Sequence[UnitReadings], measurand: Measurand, figure: Figure) -> NDArray[np.bool_]:
    """For each unit, whether this figure is beyond what good units reach."""
    bound = Distribution.of_the_good(column(units, measurand, figure)).limit(STRAY_SHARE)
    readings = (unit.readings[measurand.name] for unit in units)
    return np.array([reading.shown and getattr(reading, figure) > bound for reading in readings])


def too_vague(units: Sequence[UnitReadings], measurand: Measurand) -> list[int]:
    """The places of the units whose records do not show the measurand, or leave far more open than the others."""
    is_stray = strays(units, measurand, "least_limit")
    return [place for place, unit in enumerate(units) if is_stray[place] or not unit.readings[measurand.name].shown]
