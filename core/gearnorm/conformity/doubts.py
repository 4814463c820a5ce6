"""What a record may hide. A verdict is withheld where the truth behind the value might get another."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gearnorm.conformity.job import Job
from gearnorm.measure.kinematic.findings import Doubt, Finding, Findings
from gearnorm.measure.kinematic.synthesis import range_between_samples
from gearnorm.norm.criteria import Criterion

# Crests between samples that take F past its limit by less than this share of it are within the fit's own error.
CRESTS_WITHIN = 0.0005


def with_doubts(
    job: Job, criterion: Criterion, finding: Finding, findings: Findings, uncertainty: float | None
) -> Finding:
    limit = criterion.limit(job.basis) if findings.doubts or criterion.id == "kinematic_error" else None
    if limit is None or criterion.advisory:
        return finding
    if criterion.id == "kinematic_error" and finding.value is None and findings.kind == "spectrum":
        # No curve has a line larger than a square wave's first, which is 2/π of its peak to peak.
        least = math.pi / 2 * max((line.amplitude for line in findings.lines), default=0)
        proof = Finding(least, "it is at least π/2 times the largest line", "at_least")
        return proof if job.rule.verdict(proof, limit, uncertainty and math.pi / 2 * uncertainty) == "fail" else finding
    if finding.value is None or criterion.key in job.values:
        return finding
    verdict, band = job.rule.verdict(finding, limit, uncertainty), job.rule.guard_band * (uncertainty or 0)
    if verdict == "pass":
        room = limit.value * (1 + CRESTS_WITHIN) - band - finding.value
        doubt = next((doubt for doubt in _doubts(criterion, findings, room) if doubt.more > room), None)
    elif verdict == "fail" and (excess := finding.value - limit.value - band) > 0:
        doubt = next((d for key, d in findings.doubts if key == criterion.key and (d.less or 0) > excess), None)
    else:
        doubt = None
    if doubt is None:
        return finding
    if doubt.less is None:
        return replace(finding, bound="at_least", reason=doubt.reason)
    return replace(finding, unsure=True, reason=doubt.reason)


def _doubts(criterion: Criterion, findings: Findings, room: float) -> Iterator[Doubt]:
    yield from (doubt for key, doubt in findings.doubts if key in (criterion.key, None))
    if criterion.id == "kinematic_error" and findings.traces:
        sampled = max(float(np.ptp(trace.error)) for trace in findings.traces)
        hidden = max(range_between_samples(trace, sampled + room) for trace in findings.traces) - sampled
        share = 100 * hidden / (sampled or 1)
        yield Doubt(
            hidden,
            f"the crests between its samples add {share:.2g} %, too much for a pass; it needs more points a turn",
        )
