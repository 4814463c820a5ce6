"""What the units of a lot have in common: yield, grades, causes and capability."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from gearnorm.base.messages import say
from gearnorm.base.units import tidy
from gearnorm.conformity.assessment import Assessment
from gearnorm.conformity.indicator import Indicator
from gearnorm.conformity.job import Job
from gearnorm.conformity.result import Result
from gearnorm.conformity.traceability import InputFile
from gearnorm.lots.result import BadUnit, CauseCount, LotSummary, Spread
from gearnorm.measure.measurand import KINEMATIC

# With fewer units than this, a capability index is known to no better than a quarter of itself.
ENOUGH_UNITS = 30


def lot_summary(
    job: Job, units: Sequence[Result | Assessment | BadUnit], inputs: list[InputFile], notes: list[str]
) -> LotSummary:
    test, results = job.tests[0], [unit.assessment for unit in units if not isinstance(unit, BadUnit)]
    verdicts, standards = Counter(unit.verdict for unit in units), [one.standard for one in test.specifications]
    series = len({tuple((one.speed_rpm, one.load_nm) for one in result.tests) for result in results}) > 1
    spreads = list(_spreads(results, series))
    return LotSummary.model_validate(
        {
            "name": job.name,
            "count": len(units),
            **{verdict: verdicts[verdict] for verdict in ("pass", "fail", "undecided", "error")},
            "yield": verdicts["pass"] / len(results)
            if results and any(one.asked for one in test.specifications)
            else None,
            "series": series,
            "grade_required": next((one.grade_required for one in test.specifications if one.grades), None),
            "grades": _grades(results),
            "causes": _causes(results),
            "indicators": spreads,
            "standard": ", ".join(one.id for one in standards),
            "standard_title": "; ".join(one.title for one in standards),
            "standard_checksum": ", ".join(one.checksum for one in standards if one.checksum),
            "standard_source": " ".join(one.rules.source for one in standards).strip(),
            "rule": test.rule.name,
            "guard_band": test.rule.guard_band,
            "report": job.details,
            "inputs": inputs,
            "versions": job.versions,
            "notes": [*notes, *_notes(results, spreads)],
        }
    )


def _notes(results: Sequence[Assessment], spreads: Sequence[Spread]) -> Iterator[str]:
    if any(spread.capability is not None for spread in spreads):
        yield say("Capability is (limit − mean) ÷ 3 standard deviations, which takes the spread to be normal.")
        if len(results) < ENOUGH_UNITS:
            yield say("With under {count} units it is only a rough figure.", count=ENOUGH_UNITS)
    # What holds for one unit is in its own record; what holds for several is said here.
    for note, count in Counter(note for result in results for note in result.notes).most_common(12):
        if count == len(results):
            yield note
        elif count > 1:
            yield say("{count} of {all} units: {note}", count=count, all=len(results), note=note)


def _grades(results: Sequence[Assessment]) -> dict[str, int]:
    graded = (result for result in results if any(indicator.graded for indicator in result.indicators))
    grades = Counter(next(iter(result.grades.values()), None) for result in graded)
    return {str(grade).lower(): grades[grade] for grade in sorted(grades, key=lambda grade: (grade is None, grade))}


def _causes(results: Sequence[Assessment]) -> list[CauseCount]:
    """What put units over a limit or, with no limits, what set their grades. Else the strongest line is blamed."""
    counts: Counter[str] = Counter()
    for result in results:
        blamed = [i for i in result.indicators if i.verdict in ("fail", "conditional_fail")]
        if result.verdict is None:
            blamed = [
                i for i in result.indicators if i.graded and i.grade_equivalent == result.standards[0].grade_equivalent
            ]
        of_the_curve = [indicator for indicator in blamed if indicator.test == KINEMATIC]
        causes = [indicator.cause for indicator in of_the_curve if indicator.cause]
        if of_the_curve and not causes:
            strongest = max(
                (line for test in result.tests for line in test.lines), key=lambda x: x.amplitude, default=None
            )
            causes = [strongest.cause if strongest else of_the_curve[0].title]
        counts.update(dict.fromkeys([*causes, *(i.title for i in blamed if i.test != KINEMATIC)], 1))
    return [CauseCount(cause=cause, units=count) for cause, count in counts.most_common()]


def _spreads(results: Sequence[Assessment], series: bool) -> Iterator[Spread]:
    measured: dict[tuple[str | None, ...], list[Indicator]] = defaultdict(list)
    for result in results:
        for i in result.indicators:
            if i.value is not None and not i.bound:
                measured[i.title, i.unit, i.test, i.standard, i.clause if not i.group else None].append(i)
    for found in sorted(measured.values(), key=lambda found: found[0].order or 0):
        first, values = found[0], np.array([indicator.value for indicator in found])
        mean, deviation = float(values.mean()), float(values.std(ddof=1)) if values.size > 1 else None
        alike = len({(one.limit, one.lower_limit) for one in found}) == 1
        upper, lower = (first.limit, first.lower_limit) if alike else (None, None)
        yield Spread(
            **{key: getattr(first, key) for key in ("id", "title", "unit", "test", "standard", "advisory")},
            order=first.order if len({one.order for one in found}) == 1 else None,
            count=values.size,
            mean=tidy(mean),
            standard_deviation=deviation and tidy(deviation),
            minimum=values.min(),
            maximum=values.max(),
            limit=upper,
            lower_limit=lower,
            capability=None if series or first.advisory else _capability(mean, deviation, lower, upper),
        )


def _capability(mean: float, deviation: float | None, lower: float | None, upper: float | None) -> float | None:
    rooms = [sign * (limit - mean) for sign, limit in ((1, upper), (-1, lower)) if limit]
    return tidy(min(rooms) / (3 * deviation)) if rooms and deviation and deviation > 1e-9 * abs(mean) else None
