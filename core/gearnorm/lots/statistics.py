"""What the units of a lot have in common: yield, grades, causes, capability and trends."""

import math
import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.base.messages import say
from gearnorm.base.units import tidy
from gearnorm.conformity.assessment import Assessment
from gearnorm.conformity.indicator import Indicator
from gearnorm.conformity.job import Job
from gearnorm.conformity.standards.scheme import LoadedStandard
from gearnorm.conformity.traceability import InputFile
from gearnorm.lots.capability import Sample
from gearnorm.lots.repeatability import repeatability, scatter_between_runs
from gearnorm.lots.result import BadUnit, CauseCount, LeftOut, LotSummary, Retest, Spread
from gearnorm.lots.serials import in_serial_order
from gearnorm.lots.spectra import LEAST_UNITS, Spectra
from gearnorm.measure.measurand import KINEMATIC

# With fewer units than this, a capability index is known to no better than a quarter of itself.
ENOUGH_UNITS = 30
# A trend's rank correlation is this many of its standard errors, which chance gives one indicator in 2,000.
TREND_FROM = 3.5
MOST_KINDS_OF_NOTE = 12

# Notes that differ only in their figures are of one kind.
_FIGURES = re.compile(r"\b\d[\d.]*(?:e[-+]\d+)?")
_ALIKE = "{count} of {all} units have a note like this, each with its own figures: {note}"


@dataclass
class _Column:
    """One indicator's values, with the places of their units among those that could be read."""

    first: Indicator
    places: "array[int]" = field(default_factory=lambda: array("q"))
    values: "array[float]" = field(default_factory=lambda: array("d"))
    limits: set[tuple[float | None, float | None]] = field(default_factory=set)
    one_order: bool = True

    def add(self, place: int, indicator: Indicator, value: float) -> None:
        self.places.append(place)
        self.values.append(value)
        self.limits.add((indicator.limit, indicator.lower_limit))
        if indicator.order != self.first.order:
            self.one_order = False


class Tally:
    """Add every unit, and then ask for the summary. Only figures are kept, so a unit need not stay in memory."""

    def __init__(self) -> None:
        self._verdicts = Counter[str | None]()
        self._earlier: list[str | None] = []
        self._retests: list[Retest] = []
        self._first_passes = 0
        self._grades = Counter[int | str | None]()
        self._causes = Counter[str]()
        self._notes = Counter[str]()
        self._kinds_of_note = Counter[str]()
        self._columns: dict[Hashable, _Column] = {}
        # For each unit that could be read: its serial, and that with all else that repeated runs share.
        self._serials: list[str | None] = []
        self._pieces: list[Hashable] = []
        # A spectrum is set only against those that were taken at the same speed and load.
        self._spectra: dict[Hashable, Spectra] = defaultdict(Spectra)

    def add_earlier_attempt(self, unit: Assessment | BadUnit) -> None:
        """Of the unit that is added next."""
        self._earlier.append(unit.verdict)

    def add(self, unit: Assessment | BadUnit) -> None:
        self._verdicts[unit.verdict] += 1
        verdicts, self._earlier = [*self._earlier, unit.verdict], []
        if len(verdicts) > 1:
            serial = unit.serial if isinstance(unit, BadUnit) else unit.report.serial
            self._retests.append(Retest(serial=serial or "", verdicts=verdicts))
        if isinstance(unit, BadUnit):
            return
        self._first_passes += next(verdict for verdict in verdicts if verdict != "error") == "pass"
        conditions = tuple((test.speed_rpm, test.load_nm) for test in unit.tests)
        self._spectra[conditions].add(self._verdicts.total(), unit)
        self._notes.update(unit.notes)
        self._kinds_of_note.update(dict.fromkeys(map(_kind_of, unit.notes), 1))
        self._causes.update(causes_of(unit))
        self._add_grade(unit)
        self._add_values(unit)
        serial = unit.report.serial
        self._serials.append(serial)
        self._pieces.append((serial, conditions, unit.report.tested_by, unit.report.test_stand) if serial else None)

    def _add_grade(self, unit: Assessment) -> None:
        """By the first standard that has grades. None counts the units that are coarser than every grade."""
        standard, grade = next(iter(unit.grades.items()), (None, None))
        # A unit that lacks one of a grade's tests has no grade either, and is not counted.
        beyond_all = any(one.graded and one.grade is None and one.standard == standard for one in unit.indicators)
        if grade is not None or beyond_all:
            self._grades[grade] += 1

    def _add_values(self, unit: Assessment) -> None:
        for one in unit.indicators:
            if one.value is None or one.bound:
                continue
            # Stated limits of one measurand differ by their clauses. That of a graded one varies with the conditions.
            key = one.title, one.unit, one.test, one.standard, None if one.group else one.clause
            if key not in self._columns:
                self._columns[key] = _Column(one)
            self._columns[key].add(len(self._serials), one, one.value)

    def summary(self, job: Job, inputs: list[InputFile], notes: list[str], left_out: Sequence[LeftOut]) -> LotSummary:
        test = job.tests[0]
        read = len(self._serials)
        is_series = len(self._spectra) > 1
        asked = any(specification.asked for specification in test.specifications)
        is_whole = not any(one.nearly_fits for one in left_out)

        serial_ranks = np.argsort(in_serial_order(self._serials))
        spreads, repeats = [], []
        for column in sorted(self._columns.values(), key=lambda column: column.first.order or 0):
            spread = _spread(column, is_series, serial_ranks)
            spreads.append(spread)
            pieces = (self._pieces[place] for place in column.places)
            if repeat := scatter_between_runs(spread, pieces, column.values):
                repeats.append(repeat)

        odd_units = [odd for spectra in self._spectra.values() for odd in spectra.odd_units(job.unit)]
        grades = sorted(self._grades, key=lambda grade: (grade is None, grade))
        return LotSummary.model_validate(
            {
                "name": job.name,
                "count": self._verdicts.total(),
                **{verdict: self._verdicts[verdict] for verdict in ("pass", "fail", "undecided", "error")},
                "yield": self._verdicts["pass"] / read if read and asked and is_whole else None,
                "first_pass_yield": self._first_passes / read if read and asked and is_whole else None,
                "retests": self._retests,
                "series": is_series,
                "grade_required": next((one.grade_required for one in test.specifications if one.grades), None),
                "grades": {str(grade).lower(): self._grades[grade] for grade in grades},
                "causes": [CauseCount(cause=cause, units=count) for cause, count in self._causes.most_common()],
                "indicators": spreads,
                "odd_units": sorted(odd_units, key=lambda odd: odd.unit),
                "repeatability": repeatability(repeats),
                **_standards_keys([specification.standard for specification in test.specifications]),
                "rule": test.rule.name,
                "guard_band": test.rule.guard_band,
                "report": job.details.numbered("lot"),
                "inputs": inputs,
                "versions": job.versions,
                "notes": [*notes, *self._capability_notes(spreads), *self._shared_notes()],
                "left_out": left_out,
            }
        )

    def _capability_notes(self, spreads: Sequence[Spread]) -> Iterator[str]:
        if any(spread.capability is not None for spread in spreads):
            yield say("Ppk is (limit − median) ÷ (99.865th percentile − median), from a fitted distribution.")
            if len(self._serials) < ENOUGH_UNITS:
                yield say("With under {count} units it is only a rough figure.", count=ENOUGH_UNITS)

    def _shared_notes(self) -> Iterator[str]:
        """What holds for one unit is in its own record; what holds for several is said here."""
        read = len(self._serials)
        notes_by_kind = defaultdict(list)
        for note in self._notes:
            notes_by_kind[_kind_of(note)].append(note)
        for kind, count in self._kinds_of_note.most_common(MOST_KINDS_OF_NOTE):
            same_in_all = [note for note in notes_by_kind[kind] if self._notes[note] == count]
            varying = [note for note in notes_by_kind[kind] if self._notes[note] != count]
            for note in same_in_all:
                if count == read:
                    yield note
                elif count > 1:
                    yield say("{count} of {all} units: {note}", count=count, all=read, note=note)
            if varying and count > 1:
                yield say(_ALIKE, count=count, all=read, note=varying[0])


def _kind_of(note: str) -> str:
    return _FIGURES.sub("", note)


def _standards_keys(standards: Sequence[LoadedStandard]) -> dict[str, str]:
    return {
        "standard": ", ".join(one.id for one in standards),
        "standard_title": "; ".join(one.title for one in standards),
        "standard_checksum": ", ".join(one.checksum for one in standards if one.checksum),
        "standard_source": " ".join(one.rules.source for one in standards).strip(),
    }


def causes_of(unit: Assessment) -> list[str]:
    """What put a unit over a limit or, with no limits, what set its grade."""
    if unit.verdict is None:
        reached = unit.standards[0].grade_equivalent
        blamed = [one for one in unit.indicators if one.graded and one.grade_equivalent == reached]
    else:
        blamed = [one for one in unit.indicators if one.verdict in ("fail", "conditional_fail")]
    of_the_curve = [one for one in blamed if one.test == KINEMATIC]
    causes = [one.cause for one in of_the_curve if one.cause]
    if of_the_curve and not causes:
        causes = [_chief_cause(unit) or of_the_curve[0].title]
    of_other_tests = [one.title for one in blamed if one.test != KINEMATIC]
    return list(dict.fromkeys(causes + of_other_tests))


def _chief_cause(unit: Assessment) -> str | None:
    """For a figure of the whole curve: that of the part to fix first, or else that of the strongest line."""
    for test in unit.tests:
        if test.diagnosis:
            return test.diagnosis[0].cause
    lines = [line for test in unit.tests for line in test.lines]
    return max(lines, key=lambda line: line.amplitude).cause if lines else None


def _spread(column: _Column, is_series: bool, serial_ranks: Indices) -> Spread:
    first = column.first
    values = np.array(column.values)
    mean = float(values.mean())
    deviation = float(values.std(ddof=1)) if values.size > 1 else None
    upper, lower = (first.limit, first.lower_limit) if len(column.limits) == 1 else (None, None)
    ppk = None if is_series or first.advisory else Sample().add(values).ppk(lower, upper)
    by_serial = values[np.argsort(serial_ranks[column.places])]
    return Spread(
        id=first.id,
        title=first.title,
        unit=first.unit,
        test=first.test,
        standard=first.standard,
        advisory=first.advisory,
        order=first.order if column.one_order else None,
        count=values.size,
        mean=tidy(mean),
        standard_deviation=None if deviation is None else tidy(deviation),
        minimum=values.min(),
        maximum=values.max(),
        limit=upper,
        lower_limit=lower,
        capability=tidy(ppk.value) if ppk else None,
        capability_interval=[tidy(ppk.least), tidy(ppk.most)] if ppk else None,
        trend=None if is_series else _trend(by_serial),
    )


def _trend(values: Array) -> float | None:
    """The change from the first unit to the last, by Theil's medians, if Spearman's test finds one."""
    count = values.size
    ordered = np.sort(values)
    if count < LEAST_UNITS or ordered[-1] - ordered[0] <= 1e-6 * abs(ordered[-1]):
        return None
    # Twice the mid-rank, which equal values share.
    ranks = np.searchsorted(ordered, values) + np.searchsorted(ordered, values, "right")
    correlation = np.corrcoef(ranks, np.arange(count))[0, 1]
    if abs(correlation) * math.sqrt(count - 1) < TREND_FROM:
        return None
    # Each unit of the first half is paired with its counterpart in the second, so many places later.
    half = count // 2
    places_apart = count - half
    return tidy(float(np.median(values[-half:] - values[:half])) * (count - 1) / places_apart)
