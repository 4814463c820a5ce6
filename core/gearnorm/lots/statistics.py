"""What the units of a lot have in common: yield, grades, causes and capability."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from gearnorm.base.units import tidy
from gearnorm.conformity.job import Job
from gearnorm.conformity.result import Indicator, InputFile, Result
from gearnorm.lots.result import BadUnit, CauseCount, LotSummary, Spread

# With fewer units than this, a capability index is known to no better than a quarter of itself.
ENOUGH_UNITS = 30


def lot_summary(job: Job, units: Sequence[Result | BadUnit], inputs: list[InputFile], notes: list[str]) -> LotSummary:
    basis, results = job.basis, [unit for unit in units if isinstance(unit, Result)]
    verdicts = Counter(unit.verdict for unit in units)
    series = len({(result.speed_rpm, result.load_nm) for result in results}) > 1
    spreads = list(_spreads(results, series))
    grades = Counter(result.grade_achieved for result in results if any(i.graded for i in result.indicators))
    if any(spread.capability is not None for spread in spreads):
        notes = [*notes, "Capability is (limit − mean) ÷ 3 standard deviations, which takes the spread to be normal."]
        notes += [f"With under {ENOUGH_UNITS} units it is only a rough figure."] * (len(results) < ENOUGH_UNITS)
    # What holds for one unit is in its own record; what holds for several is said here.
    common = Counter(note for result in results for note in result.notes)
    notes += [
        note if count == len(results) else f"{count} of {len(results)} units: {note}"
        for note, count in common.most_common(12)
        if count > 1 or len(results) == 1
    ]
    return LotSummary.model_validate(
        {
            "name": basis.drive.name,
            "count": len(units),
            **{verdict: verdicts[verdict] for verdict in ("pass", "fail", "undecided", "error")},
            "yield": verdicts["pass"] / len(results) if results and basis.asked else None,
            "series": series,
            "grade_required": basis.grade.plain() if basis.grade else None,
            "grades": {str(g).lower(): grades[g] for g in sorted(grades, key=lambda g: (g is None, g))},
            "causes": _causes(results),
            "indicators": spreads,
            **basis.standard.record(),
            "standard_source": basis.standard.rules.source,
            "rule": job.rule.name,
            "guard_band": job.rule.guard_band,
            "report": job.details,
            "inputs": inputs,
            "versions": job.versions,
            "notes": notes,
        }
    )


def _causes(results: Sequence[Result]) -> list[CauseCount]:
    """What put units over a limit or, with no limits, what set their grades. Else the strongest line is blamed."""
    counts: Counter[str] = Counter()
    for result in results:
        blamed = [i for i in result.indicators if i.verdict in ("fail", "conditional_fail")]
        if result.verdict is None:
            blamed = [i for i in result.indicators if i.graded and i.grade_equivalent == result.grade_equivalent]
        causes = [indicator.cause for indicator in blamed if indicator.cause]
        if blamed and not causes:
            curve = result.lines and blamed[0].group != "contact" and blamed[0].id != "backlash"
            causes = [max(result.lines, key=lambda line: line.amplitude).cause if curve else blamed[0].title]
        counts.update(dict.fromkeys(causes, 1))
    return [CauseCount(cause=cause, units=count) for cause, count in counts.most_common()]


def _spreads(results: Sequence[Result], series: bool) -> Iterator[Spread]:
    measured: dict[tuple[str, str], list[Indicator]] = defaultdict(list)
    for result in results:
        for indicator in result.indicators:
            if indicator.value is not None and not indicator.bound:
                measured[indicator.title, indicator.unit].append(indicator)
    for found in sorted(measured.values(), key=lambda found: found[0].order or 0):
        first, values = found[0], np.array([indicator.value for indicator in found])
        mean, deviation = float(values.mean()), float(values.std(ddof=1)) if values.size > 1 else None
        limit = first.limit if len({indicator.limit for indicator in found}) == 1 else None
        capability = None
        if limit and deviation and deviation > 1e-9 * limit and not series and first.verdict != "advisory":
            room = min(limit - mean, mean - first.lower_limit) if first.lower_limit else limit - mean
            capability = tidy(room / (3 * deviation))
        yield Spread(
            id=first.id,
            title=first.title,
            order=first.order,
            unit=first.unit,
            count=values.size,
            mean=tidy(mean),
            standard_deviation=deviation and tidy(deviation),
            minimum=values.min(),
            maximum=values.max(),
            limit=limit,
            capability=capability,
        )
