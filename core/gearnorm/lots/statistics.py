"""What the units of a lot have in common: yield, grades, causes, capability and trends."""

import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.base.messages import say
from gearnorm.base.units import tidy
from gearnorm.compat.result import Result
from gearnorm.conformity.assessment import Assessment
from gearnorm.conformity.indicator import Indicator
from gearnorm.conformity.job import Job
from gearnorm.conformity.standards.scheme import LoadedStandard
from gearnorm.conformity.traceability import InputFile, printable
from gearnorm.lots.packed import Packed
from gearnorm.lots.repeatability import repeatability, repeated
from gearnorm.lots.result import BadUnit, CauseCount, Lot, LotSummary, Spread
from gearnorm.lots.serials import in_serial_order
from gearnorm.lots.spectra import LEAST_UNITS, Spectra
from gearnorm.measure.measurand import KINEMATIC

# With fewer units than this, a capability index is known to no better than a quarter of itself.
ENOUGH_UNITS = 30
# A lot of more units than this is kept packed. Those of a plan have their curves, and are ten times the size.
PLAIN_UNITS = 1000
# A trend's rank correlation is this many of its standard errors, which chance gives one indicator in 2,000.
TREND_FROM = 3.5

# Notes that differ only in their figures are of one kind.
_FIGURES = re.compile(r"\b\d[\d.]*(?:e[-+]\d+)?")
_ALIKE = "{count} of {all} units have a note like this, each with its own figures: {note}"

Checked = Result | Assessment | BadUnit


def gathered(
    job: Job, units: Iterable[Checked], files: Sequence[Sequence[str]], inputs: list[InputFile], notes: list[str]
) -> Lot:
    """The lot of these units, each of which has its `files`. A unit is looked at once, as it comes."""
    tally = _Tally()
    kept = (Packed if len(files) > PLAIN_UNITS // (10 if job.strict else 1) else list)(map(tally.add, units))
    paths = [*(one.name for one in inputs), *(printable(file) for own in files for file in own)]
    return Lot.model_construct(units=kept, summary=tally.summary(job, inputs, notes), input_paths=paths)


@dataclass
class _Column:
    """One indicator's values, with the places of their units."""

    first: Indicator
    places: "array[int]" = field(default_factory=lambda: array("q"))
    values: "array[float]" = field(default_factory=lambda: array("d"))
    limits: set[tuple[float | None, float | None]] = field(default_factory=set)
    one_order: bool = True


class _Tally:
    def __init__(self) -> None:
        self.verdicts, self.grades = Counter[str | None](), Counter[int | str | None]()
        self.causes, self.notes = Counter[str](), Counter[str]()
        self.kinds = Counter[str]()
        self.columns: dict[Hashable, _Column] = {}
        self.serials: list[str | None] = []
        self.pieces: list[Hashable] = []
        # A spectrum is set only against those that were taken at the same speed and load.
        self.spectra: dict[Hashable, Spectra] = defaultdict(Spectra)

    def add(self, checked: Checked) -> Checked:
        self.verdicts[checked.verdict] += 1
        if isinstance(checked, BadUnit):
            return checked
        unit = checked.assessment
        conditions = tuple((one.speed_rpm, one.load_nm) for one in unit.tests)
        self.spectra[conditions].add(self.verdicts.total(), unit)
        self.notes.update(unit.notes)
        self.kinds.update(dict.fromkeys(_FIGURES.sub("", note) for note in unit.notes).keys())
        self.causes.update(_causes(unit))
        standard, grade = next(iter(unit.grades.items()), (None, None))
        # A unit that lacks one of a grade's tests has no grade, and is not coarser than all.
        if grade is not None or any(i.graded and i.grade is None and i.standard == standard for i in unit.indicators):
            self.grades[grade] += 1
        for i in unit.indicators:
            if i.value is not None and not i.bound:
                key = i.title, i.unit, i.test, i.standard, i.clause if not i.group else None
                column = self.columns.get(key) or self.columns.setdefault(key, _Column(i))
                column.places.append(len(self.serials))
                column.values.append(i.value)
                column.limits.add((i.limit, i.lower_limit))
                column.one_order &= i.order == column.first.order
        self.serials.append(unit.report.serial)
        self.pieces.append(unit.report.serial and (unit.report.serial, conditions))
        return checked

    def summary(self, job: Job, inputs: list[InputFile], notes: list[str]) -> LotSummary:
        test, read, series = job.tests[0], len(self.serials), len(self.spectra) > 1
        standards, asked = [one.standard for one in test.specifications], any(one.asked for one in test.specifications)
        columns = sorted(self.columns.values(), key=lambda column: column.first.order or 0)
        ranks = np.argsort(in_serial_order(self.serials))
        spreads = [_spread(column, series, ranks) for column in columns]
        repeats = (
            repeated(spread, (self.pieces[place] for place in column.places), column.values)
            for spread, column in zip(spreads, columns, strict=True)
        )
        odd = (odd for spectra in self.spectra.values() for odd in spectra.odd_units(job.unit))
        grades = sorted(self.grades, key=lambda grade: (grade is None, grade))
        return LotSummary.model_validate(
            {
                "name": job.name,
                "count": self.verdicts.total(),
                **{verdict: self.verdicts[verdict] for verdict in ("pass", "fail", "undecided", "error")},
                "yield": self.verdicts["pass"] / read if read and asked else None,
                "series": series,
                "grade_required": next((one.grade_required for one in test.specifications if one.grades), None),
                "grades": {str(grade).lower(): self.grades[grade] for grade in grades},
                "causes": [CauseCount(cause=cause, units=count) for cause, count in self.causes.most_common()],
                "indicators": spreads,
                "odd_units": sorted(odd, key=lambda one: one.unit),
                "repeatability": repeatability(list(filter(None, repeats))),
                **_named(standards),
                "rule": test.rule.name,
                "guard_band": test.rule.guard_band,
                "report": job.details,
                "inputs": inputs,
                "versions": job.versions,
                "notes": [*notes, *self._notes(spreads)],
            }
        )

    def _notes(self, spreads: Sequence[Spread]) -> Iterator[str]:
        read = len(self.serials)
        if any(spread.capability is not None for spread in spreads):
            yield say("Capability is (limit − mean) ÷ 3 standard deviations, which takes the spread to be normal.")
            if read < ENOUGH_UNITS:
                yield say("With under {count} units it is only a rough figure.", count=ENOUGH_UNITS)
        # What holds for one unit is in its own record; what holds for several is said here.
        kinds = defaultdict(list)
        for note in self.notes:
            kinds[_FIGURES.sub("", note)].append(note)
        for kind, count in self.kinds.most_common(12):
            shared = [note for note in kinds[kind] if self.notes[note] == count]
            for note in shared * (count == read or count > 1):
                yield note if count == read else say("{count} of {all} units: {note}", count=count, all=read, note=note)
            if count > 1 and (own := next((note for note in kinds[kind] if note not in shared), None)):
                yield say(_ALIKE, count=count, all=read, note=own)


def _named(standards: Sequence[LoadedStandard]) -> dict[str, str]:
    return {
        "standard": ", ".join(one.id for one in standards),
        "standard_title": "; ".join(one.title for one in standards),
        "standard_checksum": ", ".join(one.checksum for one in standards if one.checksum),
        "standard_source": " ".join(one.rules.source for one in standards).strip(),
    }


def _causes(unit: Assessment) -> list[str]:
    """What put a unit over a limit or, with no limits, what set its grade. Else the part to fix first is blamed."""
    if unit.verdict is None:
        blamed = [i for i in unit.indicators if i.graded and i.grade_equivalent == unit.standards[0].grade_equivalent]
    else:
        blamed = [i for i in unit.indicators if i.verdict in ("fail", "conditional_fail")]
    of_the_curve = [indicator for indicator in blamed if indicator.test == KINEMATIC]
    causes = [indicator.cause for indicator in of_the_curve if indicator.cause]
    if of_the_curve and not causes:
        strongest = max((line for test in unit.tests for line in test.lines), key=lambda x: x.amplitude, default=None)
        first = next((blame for test in unit.tests for blame in test.diagnosis), strongest)
        causes = [first.cause if first else of_the_curve[0].title]
    return list(dict.fromkeys([*causes, *(i.title for i in blamed if i.test != KINEMATIC)]))


def _spread(column: _Column, series: bool, ranks: Indices) -> Spread:
    first, values = column.first, np.array(column.values)
    mean, deviation = float(values.mean()), float(values.std(ddof=1)) if values.size > 1 else None
    upper, lower = (first.limit, first.lower_limit) if len(column.limits) == 1 else (None, None)
    return Spread(
        **{key: getattr(first, key) for key in ("id", "title", "unit", "test", "standard", "advisory")},
        order=first.order if column.one_order else None,
        count=values.size,
        mean=tidy(mean),
        standard_deviation=deviation and tidy(deviation),
        minimum=values.min(),
        maximum=values.max(),
        limit=upper,
        lower_limit=lower,
        capability=None if series or first.advisory else _capability(mean, deviation, lower, upper),
        trend=None if series else _trend(values[np.argsort(ranks[column.places])]),
    )


def _trend(values: Array) -> float | None:
    """The change from the first unit to the last, by Theil's medians, if Spearman's test finds one."""
    count, half, ordered = values.size, values.size // 2, np.sort(values)
    ranks = np.searchsorted(ordered, values) + np.searchsorted(ordered, values, "right")
    if count < LEAST_UNITS or ordered[-1] - ordered[0] <= 1e-6 * abs(ordered[-1]):
        return None
    if abs(np.corrcoef(ranks, np.arange(count))[0, 1]) * (count - 1) ** 0.5 < TREND_FROM:
        return None
    return tidy(float(np.median(values[-half:] - values[:half])) * (count - 1) / (count - half))


def _capability(mean: float, deviation: float | None, lower: float | None, upper: float | None) -> float | None:
    rooms = [sign * (limit - mean) for sign, limit in ((1, upper), (-1, lower)) if limit]
    return tidy(min(rooms) / (3 * deviation)) if rooms and deviation and deviation > 1e-9 * abs(mean) else None
