"""The day of a unit's test, and whether its stands were in calibration then."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gearnorm.base.messages import say
from gearnorm.conformity.job import Job
from gearnorm.conformity.measuring import TestRun


def with_particulars_of_files(job: Job, runs: Sequence[TestRun]) -> Job:
    """The job with what the files' headers say where its details are silent, and a doubt for each lapsed instrument."""
    details = job.details
    for run in sorted(runs, key=lambda run: run.evidence.particulars.get("tested_at", ""), reverse=True):
        details = details.or_else(run.evidence.particulars)
    if job.saved_at and not details.tested_at:
        details = details.or_else({"tested_at": job.saved_at})
    # A test of no known date is taken to have been made on the day of its report.
    days = (details.tested_on or details.date or "").split("/")
    lapses = [why for run in runs if not run.missing for why in _lapses(run, days, details.test_stand)]
    return replace(job, details=details, doubts=[*job.doubts, *lapses[:1]])


def _lapses(run: TestRun, days: Sequence[str], stand: str | None) -> Iterator[str]:
    """A date in the file's own header counts too, whatever the details say."""
    in_header = run.evidence.particulars.get("tested_at", "")[:10]
    options = run.test.options
    if options.instruments and options.name and stand and _differ(options.name, stand):
        yield say(
            "it was tested on {stand!s}, and the instruments are those of {other!s}; give each stand its own plan",
            stand=stand,
            other=options.name,
        )
    for instrument in options.instruments:
        for day in (in_header, *days):
            if day and (fault := instrument.fault_on(day)):
                yield fault


def _differ(name: str, other: str) -> bool:
    """Stands are told apart by their numbers, so "Stand 2" and "ST-02" are one."""
    numbers = [list(map(int, re.findall(r"\d{1,9}", text))) for text in (name, other)]
    return all(numbers) and numbers[0] != numbers[1]
