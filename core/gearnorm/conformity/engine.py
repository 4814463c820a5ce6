"""Put each of a job's requirements before the judge, and gather the indicators as an assessment."""

from collections.abc import Iterator, Sequence
from typing import Any

from gearnorm.base.document import Document
from gearnorm.base.messages import listed, say
from gearnorm.base.units import radians_per
from gearnorm.conformity import wording
from gearnorm.conformity.assessment import Assessment, StandardRecord, TestRecord
from gearnorm.conformity.diagnosis import ranked
from gearnorm.conformity.indicator import Indicator, coarsest
from gearnorm.conformity.job import Job, Test
from gearnorm.conformity.judge import Judge, severity, unit_verdict
from gearnorm.conformity.measuring import Measured
from gearnorm.conformity.standards.requirement import Requirement
from gearnorm.conformity.standards.scheme import Specification
from gearnorm.measure.evidence import Estimate
from gearnorm.measure.measurand import KINEMATIC, VALUES, Measurand

_PAGE_PARTS = "facts", "grids", "notes", "charts"


def assessed(job: Job, runs: Sequence[Measured], drawn: bool = True) -> Assessment:
    """The assessment of a unit from its tests. Every requirement gives one indicator, shown or not."""
    # A standard's notes on speed and load are those of the kinematic test.
    lead = next((run.test for run in runs if run.test.kind.name == KINEMATIC), runs[0].test)
    answers, standards = [], []
    for place, specification in enumerate(lead.specifications):
        answers += (found := list(_indicators(job, runs, place)))
        standards.append(_standard(specification, [indicator for indicator, _ in found]))
    indicators = [indicator for indicator, _ in answers]
    outcome, inputs = _outcome(indicators, runs, lead), [*job.inputs, *(run.file for run in runs if run.file)]
    notes = [
        *filter(None, [outcome["coverage"]]),
        *wording.uncertainty_notes(indicators, [run.test.rule.name == "guarded" for _, run in answers]),
        *wording.other_serials(job.details.serial, [text for run in runs for text in run.evidence.unused]),
        *job.notes,
        *_test_notes(job, runs),
        *(note for standard in standards for note in standard.notes),
    ]
    return Assessment(
        **outcome,
        **job.about_the_drive,
        unit=job.unit,
        standards=[
            *{one.id: one.model_copy(update={"notes": []}) if one.chosen else one for one in standards}.values()
        ],
        tests=[_record(job, run, indicators, drawn, outcome["verdict"] == "fail") for run in runs],
        indicators=indicators,
        report=job.details,
        inputs=inputs,
        versions=job.versions,
        notes=list(dict.fromkeys(notes)),
        input_paths=[one.name for one in inputs],
    )


def _outcome(indicators: Sequence[Indicator], runs: Sequence[Measured], lead: Test) -> dict[str, Any]:
    absent = [run.missing for run in runs if run.missing]
    asked = absent or any(one.asked for one in lead.specifications)
    verdict, deciding = unit_verdict(indicators, not absent) if asked else (None, [])
    covers, summary = wording.coverage(indicators), wording.summary(verdict, deciding, indicators)
    if absent and not deciding:
        summary = say("Nothing failed, but a file is missing: {names!s}.", names=", ".join(absent))
    return {
        "verdict": verdict,
        "summary": summary,
        "coverage": covers,
        "decided_by": [indicator.id for indicator in deciding],
        "test": (lead.plan or None) if covers or verdict == "undecided" else None,
    }


def _indicators(job: Job, runs: Sequence[Measured], place: int) -> Iterator[tuple[Indicator, Measured]]:
    """Those of one standard, each with the test that decided it."""
    judges = [Judge(run.test.specifications[place], run.test.rule, job.unit) for run in runs]
    extra = [Requirement(one) for one in _unlimited(job, runs)] if place == 0 else []
    for own in zip(*([*judge.specification.requirements, *extra] for judge in judges), strict=True):
        found, places = [], range(len(runs)) if own[0].only_test is None else [own[0].only_test]
        for n in places:
            if answer := _answer(run := runs[n], own[n]):
                requirement, estimate = answer
                required = job.strict or estimate.proof is None or run.evidence.form not in requirement.excused
                uncertainty = run.test.uncertainties.of(requirement.measurand, estimate)
                found.append((judges[n].indicator(requirement, estimate, uncertainty, required), run))
        if found:
            yield (
                found[0]
                if len(found) == 1
                else max(found, key=lambda pair: severity(pair[0], _made_up_for(pair[1], found)))
            )
        elif not own[0].on_request:
            at = next((n for n in places if runs[n].test.kind.name == own[0].measurand.test), places[0])
            required = job.strict or runs[at].evidence.form not in (VALUES, *own[at].excused)
            estimate = Estimate(reason=_why_unshown(job, runs, runs[at], own[at].measurand))
            yield judges[at].indicator(own[at], estimate, None, required), runs[at]


def _made_up_for(run: Measured, found: Sequence[tuple[Indicator, Measured]]) -> bool:
    """Whether another test shows what this one may not. A like record at another speed or load does not."""
    others = (other for indicator, other in found if indicator.value is not None)
    return any(one.evidence.form != run.evidence.form or one.test.conditions == run.test.conditions for one in others)


def _answer(run: Measured, requirement: Requirement) -> tuple[Requirement, Estimate] | None:
    answer, figures, key = run.answer(requirement), run.test.figures, requirement.measurand.key
    blank = figures and key in figures and figures[key][1] is None and requirement.limit and not requirement.advisory
    if blank and (answer is None or answer[1].value is None):
        return requirement, Estimate(reason=say("its cell in the manifest is blank"))
    return answer


def _unlimited(job: Job, runs: Sequence[Measured]) -> list[Measurand]:
    """What a result shows though no standard asks for it."""
    found = [one for run in runs if run.evidence.listed for one in run.test.declared if one.id in run.evidence.listed]
    found += [] if job.strict else _unasked(runs[0].test)
    asked = {one.measurand.key for one in runs[0].test.requirements} if found else ()
    return [one for key, one in {one.key: one for one in found}.items() if key not in asked]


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
        if any(one.id == measurand.id and one.test != measurand.test for one in other.declared):
            return say(
                "{reason}; if you meant the figure of the other test, name the limit {name!s}",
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
            bare = len(runs) == 1 or (run.file and everywhere and sum(bool(r.file) for r in runs) > 1)
            yield note if bare else say("{test}. {note}", test=run.test.kind.title, note=note)


def _standard(specification: Specification, indicators: Sequence[Indicator]) -> StandardRecord:
    standard, graded = specification.standard, [indicator for indicator in indicators if indicator.graded]
    reached = standard.rules.grade_reached(indicators) if graded else None
    groups = dict.fromkeys(i.group for i in graded if i.group)
    return StandardRecord(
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
        notes=[*specification.said, *specification.notes_on(reached)],
    )


def _page(run: Measured) -> Document | None:
    """What the test and its standards add to a report."""
    parts = [Document("", run.evidence.facts, run.evidence.grids, charts=run.evidence.charts)]
    parts += filter(None, (one.standard.rules.section(one, run.evidence) for one in run.test.specifications))
    facts, grids, notes, charts = ([x for part in parts for x in getattr(part, key)] for key in _PAGE_PARTS)
    return Document(run.test.kind.title, facts, grids, notes, charts) if facts or grids or notes or charts else None


def _record(job: Job, run: Measured, indicators: Sequence[Indicator], drawn: bool, failed: bool) -> TestRecord:
    test, evidence, diagnosis = run.test, run.evidence, []
    own_limits = any(one.own and one.own.limits and one.grades for one in test.specifications)
    if (drawn or failed) and job.drive:
        graded = next((one.requirements for one in test.specifications if one.grades), [])
        own = [one for one in graded if one.measurand.test == test.kind.name]
        diagnosis = ranked(evidence, own, indicators, radians_per(job.unit, job.drive.design_size_mm))
    return TestRecord(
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
        unused=list(evidence.unused),
        page=_page(run) if drawn else None,
        diagnosis=diagnosis,
        **evidence.record(),
    )
