"""Run a job's tests on their data, and put each requirement before the judge."""

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any

from gearnorm.base.document import Document
from gearnorm.base.errors import PluginError
from gearnorm.base.messages import listed, say
from gearnorm.base.units import RADIANS, radians_per
from gearnorm.conformity import wording
from gearnorm.conformity.assessment import Assessment, StandardRecord, TestRecord
from gearnorm.conformity.diagnosis import ranked
from gearnorm.conformity.indicator import Indicator, coarsest
from gearnorm.conformity.job import Job, Test
from gearnorm.conformity.judge import Judge, severity, unit_verdict
from gearnorm.conformity.requirement import Requirement
from gearnorm.conformity.scheme import Specification
from gearnorm.conformity.traceability import InputFile, input_file, printable
from gearnorm.drive.orders import plain_number
from gearnorm.measure.evidence import Estimate, Evidence
from gearnorm.measure.kind import Request
from gearnorm.measure.measurand import VALUES, Measurand
from gearnorm.reading.source import HEAD_BYTES, Progress, source_for


@dataclass(frozen=True)
class Missing:
    """In place of a test's data: the file that a unit should have had."""

    name: str


@dataclass(frozen=True)
class Measured:
    """A test that has been run."""

    test: Test
    evidence: Evidence
    file: InputFile | None = None
    missing: str | None = None

    def answer(self, requirement: Requirement) -> tuple[Requirement, Estimate] | None:
        """This test's estimate, with the requirement in the estimate's dimension. None if it has nothing to say."""
        test, measurand = self.test, requirement.measurand
        figure = test.figures[measurand.key][1] if measurand.key in test.figures else None
        if figure and (measurand.test != test.kind.name or test.kind.name == VALUES):
            requirement = requirement.as_angle() if figure.unit in RADIANS else requirement
            return requirement, Estimate(requirement.measurand.size(figure))
        if measurand.test == VALUES and not measurand.line:
            # What has no test of its own, any test may show that has a measurand of that id.
            measurand = next((one for one in test.kind.declared(test.drive) if one.id == measurand.id), measurand)
            requirement = requirement.as_angle() if measurand.dimension == "angle" else requirement
        if measurand.test != test.kind.name or measurand.dimension != requirement.measurand.dimension:
            return None
        if (estimate := self.evidence.estimate(measurand)) is None:
            return None
        doubts = self.evidence.doubts
        return requirement, replace(estimate, doubts=[*doubts, *estimate.doubts]) if doubts else estimate


def measured(test: Test, data: Any, unit: str, drawn: bool = True, progress: Progress | None = None) -> Measured:
    """`data` is a path, a table, Evidence that is ready, or None. What is not `drawn` has no curves or diagnosis."""
    if isinstance(data, Missing):
        name = printable(data.name)
        return Measured(test, Evidence(lacking=say("its file {name!s} is missing", name=name)), missing=name)
    if isinstance(data, Evidence):
        return Measured(test, data)
    own = {one.name: one.size(size) for one, size in test.figures.values() if size and one.test == test.kind.name}
    request = Request(test.options, test.drive, test.conditions, test.wanted, own, unit, drawn)

    def evidence(source: Any) -> Evidence:
        if not isinstance(found := test.kind.evidence(source, request), Evidence):
            raise PluginError(f"the test kind '{test.kind.name}' gave no gearnorm.Evidence.")
        return found

    if not isinstance(data, str | os.PathLike):
        return Measured(test, evidence(data))
    name = os.fspath(data)
    with source_for(name, test.options, progress) as source:
        if len(source.head) < HEAD_BYTES:
            return Measured(test, evidence(source), input_file("measurement", name, source.path))
        with ThreadPoolExecutor(1) as beside:
            file = beside.submit(input_file, "measurement", name, source.path)
            return Measured(test, evidence(source), file.result())


def assessed(job: Job, runs: Sequence[Measured], drawn: bool = True) -> Assessment:
    """The assessment of a unit from its tests. Every requirement gives one indicator, shown or not."""
    by_standard = [list(_indicators(job, runs, place)) for place in range(len(runs[0].test.specifications))]
    indicators = [indicator for found in by_standard for indicator, _ in found]
    # A standard's notes on speed and load are those of the test that has curves.
    lead = next((run for run in runs if run.test.plan), runs[0]).test
    standards = [
        _standard(one, [i for i, _ in found]) for one, found in zip(lead.specifications, by_standard, strict=True)
    ]
    absent = [run.missing for run in runs if run.missing]
    verdict, deciding = (
        unit_verdict(indicators, not absent) if absent or any(one.asked for one in lead.specifications) else (None, [])
    )
    covers, summary = wording.coverage(indicators), wording.summary(verdict, deciding, indicators)
    if absent and not deciding:
        summary = say("Nothing failed, but a file is missing: {names!s}.", names=", ".join(absent))
    guarded = [run.test.rule.name == "guarded" for found in by_standard for _, run in found]
    notes = [
        *filter(None, [covers]),
        *wording.uncertainty_notes(indicators, guarded),
        *job.notes,
        *_test_notes(job, runs),
    ]
    notes += [note for standard in standards for note in standard.notes]
    inputs, drive = [*job.inputs, *(run.file for run in runs if run.file)], job.drive
    return Assessment.model_construct(
        verdict=verdict,
        summary=summary,
        coverage=covers,
        decided_by=[indicator.id for indicator in deciding],
        test=(lead.plan or None) if covers or verdict == "undecided" else None,
        name=job.name,
        stages=job.stages,
        ratio=drive and plain_number(drive.ratio),
        ratio_exact=drive and str(drive.ratio),
        design_size_mm=drive and drive.design_size_mm,
        unit=job.unit,
        standards=[one.model_copy(update={"notes": []}) if one.chosen else one for one in standards],
        tests=[_record(job, run, indicators, drawn) for run in runs],
        indicators=indicators,
        report=job.details,
        inputs=inputs,
        versions=job.versions,
        notes=list(dict.fromkeys(notes)),
        input_paths=[one.name for one in inputs],
    )


def _indicators(job: Job, runs: Sequence[Measured], place: int) -> Iterator[tuple[Indicator, Measured]]:
    """Those of one standard, each with the test that decided it."""
    judges = [Judge(run.test.specifications[place], run.test.rule, job.unit) for run in runs]
    extra = [] if job.strict else [Requirement(one) for one in _unasked(runs[0].test)]
    for own in zip(*([*judge.specification.requirements, *extra] for judge in judges), strict=True):
        found = []
        for run, judge, requirement in zip(runs, judges, own, strict=True):
            if answer := _answer(run, requirement):
                requirement, estimate = answer
                required = job.strict or estimate.proof is None or run.evidence.form not in requirement.excused
                uncertainty = run.test.uncertainties.of(requirement.measurand, estimate)
                found.append((judge.indicator(requirement, estimate, uncertainty, required), run))
        if found:
            yield max(found, key=lambda pair: severity(pair[0]))
        elif not own[0].on_request:
            at = next((n for n, run in enumerate(runs) if run.test.kind.name == own[0].measurand.test), 0)
            required = job.strict or runs[at].evidence.form not in (VALUES, *own[at].excused)
            estimate = Estimate(reason=_why_unshown(job, runs, runs[at], own[at].measurand))
            yield judges[at].indicator(own[at], estimate, None, required), runs[at]


def _answer(run: Measured, requirement: Requirement) -> tuple[Requirement, Estimate] | None:
    answer, figures, key = run.answer(requirement), run.test.figures, requirement.measurand.key
    blank = figures and key in figures and figures[key][1] is None and requirement.limit and not requirement.advisory
    if blank and (answer is None or answer[1].value is None):
        return requirement, Estimate(reason=say("its cell in the manifest is blank"))
    return answer


def _unasked(test: Test) -> list[Measurand]:
    """What was typed in, and has no requirement."""
    if not test.figures:
        return []
    asked = {one.measurand.key for one in test.requirements}
    return [measurand for key, (measurand, figure) in test.figures.items() if figure and key not in asked]


def _why_unshown(job: Job, runs: Sequence[Measured], run: Measured, measurand: Measurand) -> str:
    own = run.test.kind.name == measurand.test
    if measurand.test == VALUES and job.strict and not run.missing:
        return say("it was not given; add it to the plan under 'values'")
    if not (own or measurand.test == VALUES or (run.evidence.form == VALUES and not job.strict)):
        return say("it needs a test of the kind '{kind!s}', in a plan", kind=measurand.test)
    for other in (one.test for one in runs if one is not run and not run.missing):
        if any(one.id == measurand.id and one.test != measurand.test for one in other.kind.declared(other.drive)):
            return say(
                "{reason}; for that of the other test, name the limit {name!s}",
                reason=run.evidence.lacking,
                name=f"{other.kind.name}.{measurand.id}",
            )
    return run.evidence.lacking


def _test_notes(job: Job, runs: Sequence[Measured]) -> Iterator[str]:
    for run in runs:
        notes = list(run.evidence.notes)
        if job.strict and (unasked := _unasked(run.test)):
            notes.append(say("No standard has a limit for: {names}.", names=listed(one.title for one in unasked)))
        for note in notes:
            everywhere = all(note in other.evidence.notes for other in runs if other.file)
            yield (
                note
                if len(runs) == 1 or (run.file and everywhere and sum(bool(r.file) for r in runs) > 1)
                else say("{test}. {note}", test=run.test.kind.title, note=note)
            )


def _standard(specification: Specification, indicators: Sequence[Indicator]) -> StandardRecord:
    standard, graded = specification.standard, [indicator for indicator in indicators if indicator.graded]
    reached = standard.rules.grade_reached(indicators) if graded else None
    groups = dict.fromkeys(i.group for i in graded if i.group)
    return StandardRecord.model_construct(
        id=standard.id,
        title=standard.title,
        checksum=standard.checksum,
        source=standard.rules.source,
        graded=bool(specification.grades),
        chosen=specification.chosen,
        level=specification.level,
        size_interval=specification.interval,
        grade_required=specification.grade_required,
        grade_achieved=reached,
        grade_equivalent=max((i.grade_equivalent for i in graded if i.grade_equivalent is not None), default=None),
        group_grades={group: coarsest(i for i in graded if i.group == group) for group in groups},
        grades=specification.grades,
        extrapolated_grades=specification.extrapolated,
        notes=[*specification.notes(), *specification.notes_on(reached)],
    )


def _record(job: Job, run: Measured, indicators: Sequence[Indicator], drawn: bool) -> TestRecord:
    test, evidence = run.test, run.evidence
    own_limits = any(one.own and one.own.limits and one.grades for one in test.specifications)
    page = Document(test.kind.title, evidence.facts, evidence.grids, charts=evidence.charts)
    diagnosis = []
    if drawn and job.drive:
        graded = next((one.requirements for one in test.specifications if one.grades), [])
        own = [one for one in graded if one.measurand.test == test.kind.name]
        diagnosis = ranked(evidence, own, indicators, radians_per(job.unit, job.drive.design_size_mm))
    return TestRecord.model_construct(
        kind=test.kind.name,
        title=test.kind.title,
        file=run.file.name if run.file else run.missing,
        missing=bool(run.missing),
        form=evidence.form,
        stand=test.options.name,
        speed_rpm=test.conditions.speed_rpm,
        load_nm=test.conditions.load_nm,
        rule=test.rule.name,
        guard_band=test.rule.guard_band,
        departures=[*evidence.departures, *[wording.OWN_LIMITS_APPLY] * own_limits],
        page=page if drawn and (page.facts or page.grids or page.charts) else None,
        diagnosis=diagnosis,
        **evidence.record(),
    )
