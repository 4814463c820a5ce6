"""Gather a unit's indicators, verdict, notes and records as its assessment."""

from collections.abc import Iterator, Sequence

from pydantic import ValidationError

from gearnorm.base.document import Document
from gearnorm.base.errors import PluginError
from gearnorm.base.messages import listed, say
from gearnorm.base.models import Model
from gearnorm.base.units import radians_per
from gearnorm.compat.kinematic_keys import UNDECLARED_RECORD
from gearnorm.conformity import wording
from gearnorm.conformity.answers import Ruling, binds, judge_standard, unlimited_figures
from gearnorm.conformity.assessment import Assessment, StandardRecord, TestRecord
from gearnorm.conformity.calibration import with_particulars_of_files
from gearnorm.conformity.diagnosis import Blame, rank_parts
from gearnorm.conformity.grade import Grading
from gearnorm.conformity.indicator import Indicator, Verdict
from gearnorm.conformity.job import Job
from gearnorm.conformity.judge import unit_verdict
from gearnorm.conformity.measuring import TestRun
from gearnorm.conformity.standards.scheme import Specification
from gearnorm.measure.measurand import ANY_ORDER, KINEMATIC, VALUES

# A figure this many times under its limit gets a warning. Degrees for minutes, or minutes for seconds, make it 60.
TOO_GOOD_FROM = 30
NOTE_OF_A_TEST = "{test}. {note}"


def assess_runs(job: Job, runs: Sequence[TestRun]) -> Assessment:
    """The assessment of a unit from its tests.

    Each requirement gives one indicator, shown or not, except one that no test answers and that is
    `on_request` or holds only `if_tested`.
    """
    job = with_particulars_of_files(job, runs)
    # A standard's notes on speed and load are those of the kinematic test.
    lead = next((run.test for run in runs if run.test.kind.name == KINEMATIC), runs[0].test)
    rulings: list[Ruling] = []
    standards = []
    not_tested = []
    for place, specification in enumerate(lead.specifications):
        every = list(judge_standard(job, runs, place))
        not_tested += [ruling.indicator for ruling in every if _is_only_named(ruling)]
        own = [ruling for ruling in every if not _is_only_named(ruling)]
        standards.append(_standard_record(specification, own))
        rulings += own
    indicators = [ruling.indicator for ruling in rulings]

    missing = [run.missing for run in runs if run.missing]
    verdict: Verdict | None = None
    deciding: list[Indicator] = []
    if missing or any(specification.asked for specification in lead.specifications):
        verdict, deciding = unit_verdict(indicators, complete=not missing)

    has_grade = any(one.grade_equivalent is not None for one in standards)
    summary = wording.summary(verdict, deciding, indicators, missing, has_grade)
    if not_tested:
        summary = listed([summary, say("Not tested: {names}.", names=wording.names(not_tested))], " ")
    warnings = list(wording.too_good([ruling.indicator for ruling in rulings if _is_too_good(ruling)]))
    coverage = wording.coverage(indicators)
    needs_a_better_record = coverage or verdict == "undecided"
    inputs = [*job.inputs, *(run.file for run in runs if run.file)]
    assessment = Assessment(
        **job.about_the_drive,
        verdict=verdict,
        summary=listed([summary, *warnings], " ") if warnings else summary,
        coverage=coverage,
        decided_by=[indicator.id for indicator in deciding],
        test=(lead.record_needed or None) if needs_a_better_record else None,
        unit=job.unit,
        standards=_each_once(standards),
        tests=[_test_record(job, run, indicators, verdict) for run in runs],
        indicators=indicators,
        report=job.details.numbered(job.details.serial),
        inputs=inputs,
        versions=job.versions,
        notes=list(dict.fromkeys([*_notes(job, runs, rulings, standards, coverage), *warnings])),
        input_paths=[file.name for file in inputs],
    )
    return job.scope.worded(assessment)


def _is_only_named(ruling: Ruling) -> bool:
    """Whether its requirement holds only `if_tested`, and no test spoke of it."""
    return ruling.requirement.if_tested and ruling.indicator.value is None and not ruling.indicator.required


def _is_too_good(ruling: Ruling) -> bool:
    """Whether a figure of a whole record is so far under the user's own limit that a unit may have slipped.

    A single line may well be next to nothing.
    """
    indicator, _, requirement = ruling
    measurand, limit = requirement.measurand, requirement.limit
    is_of_a_record = measurand.dimension in ("angle", "length", "torque") and measurand.test != VALUES
    if not (limit and limit.stated and is_of_a_record) or measurand.line or measurand.id == ANY_ORDER:
        return False
    return indicator.verdict == "pass" and (indicator.value or 0) * TOO_GOOD_FROM < (indicator.limit or 0)


def _notes(
    job: Job,
    runs: Sequence[TestRun],
    rulings: Sequence[Ruling],
    standards: Sequence[StandardRecord],
    coverage: str | None,
) -> Iterator[str]:
    if coverage:
        yield coverage
    indicators = [ruling.indicator for ruling in rulings]
    guarded = [ruling.indicator for ruling in rulings if ruling.run.test.rule.name == "guarded"]
    yield from wording.uncertainty_notes(indicators, guarded)
    yield from wording.other_serials(job.details.serial, [text for run in runs for text in run.evidence.unused])
    yield from job.notes
    yield from _test_notes(job, runs)
    for standard in standards:
        yield from standard.notes


def _test_notes(job: Job, runs: Sequence[TestRun]) -> Iterator[str]:
    """Among several tests a note names its own, unless every file gave it."""
    from_files = [run for run in runs if run.file]
    for run in runs:
        notes = [*run.test.notes, *run.evidence.notes]
        unlisted = [] if job.scope.lists_unlimited_figures else unlimited_figures(run.test)
        unlisted = [one for one in unlisted if not any(binds(limit, one) for limit in run.test.requirements)]
        if unlisted:
            notes.append(say("No standard has a limit for: {names}.", names=listed(one.title for one in unlisted)))
        for note in notes:
            in_every_file = len(from_files) > 1 and all(note in other.evidence.notes for other in from_files)
            if len(runs) == 1 or (run.file and in_every_file):
                yield note
            else:
                yield say(NOTE_OF_A_TEST, test=run.test.kind.title, note=note)


def _standard_record(specification: Specification, rulings: Sequence[Ruling]) -> StandardRecord:
    standard = specification.standard
    grading = Grading.of(standard.rules, rulings)
    reached = grading.reached
    return StandardRecord(
        id=standard.id,
        title=standard.title,
        checksum=standard.checksum,
        source=standard.rules.source,
        document=standard.control,
        graded=bool(specification.grades),
        chosen=specification.chosen,
        level=specification.level,
        size_interval=specification.interval,
        grade_required=specification.grade_required,
        grade_achieved=reached,
        grade_equivalent=grading.equivalent,
        group_grades=grading.by_group,
        grade_lacks=[one.title for one in grading.lacking],
        grades=specification.grades,
        extrapolated_grades=specification.extrapolated,
        notes=[*specification.said, *specification.notes_on(reached), *grading.notes()],
    )


def _each_once(standards: Sequence[StandardRecord]) -> list[StandardRecord]:
    """Own limits may come in several parts. Only a standard that was not chosen keeps its notes, for a page to omit."""
    by_id = {}
    for standard in standards:
        by_id[standard.id] = standard.model_copy(update={"notes": []}) if standard.chosen else standard
    return list(by_id.values())


def _test_record(job: Job, run: TestRun, indicators: Sequence[Indicator], verdict: Verdict | None) -> TestRecord:
    test, evidence = run.test, run.evidence
    departures = list(evidence.departures)
    if any(one.own and one.own.limits and one.grades for one in test.specifications):
        departures.append(wording.OWN_LIMITS_APPLY)
    return TestRecord(
        kind=test.kind.name,
        title=test.kind.title,
        file=run.file.name if run.file else run.missing,
        missing=bool(run.missing),
        form=evidence.form,
        stand=test.options.name,
        instruments=test.options.instruments,
        speed_rpm=test.conditions.speed_rpm,
        load_nm=test.conditions.load_nm,
        temperature_c=test.temperature_c,
        rule=test.rule.name,
        guard_band=test.rule.guard_band,
        departures=departures,
        unused=list(evidence.unused),
        layout=evidence.layout,
        page=_page(run) if job.drawn else None,
        diagnosis=_diagnosis(job, run, indicators) if job.drawn or verdict == "fail" else [],
        record=_kinds_own_record(run),
    )


def _kinds_own_record(run: TestRun) -> Model | None:
    """What the evidence gives to keep, checked against the model that its kind declares."""
    kind = run.test.kind
    fields = run.evidence.record()
    if not fields:
        return None
    try:
        return (kind.record_model or UNDECLARED_RECORD).model_validate(fields)
    except ValidationError as failure:
        error = failure.errors()[0]
        key = ".".join(map(str, error["loc"]))
        raise PluginError(
            f"the test kind '{kind.name}' gave a record that does not fit its record_model ({key}: {error['msg']})."
        ) from failure


def _diagnosis(job: Job, run: TestRun, indicators: Sequence[Indicator]) -> list[Blame]:
    """The grades in it are those of the first standard that has grades."""
    if job.drive is None:
        return []
    graded = next((one.requirements for one in run.test.specifications if one.grades), [])
    own = [requirement for requirement in graded if requirement.measurand.test == run.test.kind.name]
    return rank_parts(run.evidence, own, indicators, radians_per(job.unit, job.drive.design_size_mm))


def _page(run: TestRun) -> Document | None:
    """What the test and its standards add to a report."""
    evidence = run.evidence
    facts, grids, charts = list(evidence.facts), list(evidence.grids), list(evidence.charts)
    notes: list[str] = []
    for specification in run.test.specifications:
        if section := specification.standard.rules.section(specification, evidence):
            facts += section.facts
            grids += section.grids
            notes += section.notes
            charts += section.charts
    if not (facts or grids or notes or charts):
        return None
    return Document(run.test.kind.title, facts, grids, notes, charts)
