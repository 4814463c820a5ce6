"""A figure that a manifest has a column for, and leaves blank, keeps its unit from passing."""

from collections.abc import Iterable

from gearnorm.conformity.job import Job
from gearnorm.conformity.judge import drive_verdict, judge
from gearnorm.conformity.result import Result
from gearnorm.conformity import wording
from gearnorm.measure.kinematic.findings import Finding
from gearnorm.norm.limits import named

BLANK = Finding(reason="its cell in the manifest is blank")


def with_blanks(job: Job, result: Result, names: Iterable[str]) -> Result:
    """A pass is undecided if a blank figure has a limit, and the unit's file does not show it either."""
    indicators = {indicator.title: indicator for indicator in result.indicators}
    for name in names:
        for criterion in named(name, job.criteria, job.basis.drive):
            shown = indicators.get(criterion.title)
            if criterion.limit(job.basis) and not criterion.advisory and (not shown or shown.verdict != "pass"):
                indicators[criterion.title] = judge(criterion, BLANK, job.basis, True, job.unit, job.rule, None)
    every = list(indicators.values())
    verdict, deciding = drive_verdict(every)
    covers = wording.coverage(every)
    changes = {
        "verdict": verdict,
        "summary": wording.summary(verdict, deciding, every),
        "decided_by": [indicator.id for indicator in deciding],
        "indicators": every,
        "coverage": covers,
        "notes": [*filter(None, [covers]), *(note for note in result.notes if note != result.coverage)],
    }
    return result if verdict == "pass" else result.model_copy(update=changes)
