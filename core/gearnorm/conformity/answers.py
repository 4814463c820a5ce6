"""Put each requirement of a standard to the tests that can answer it, and their answers before the judge."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from gearnorm.base.messages import say
from gearnorm.conformity.at_conditions import at_other_conditions, held_to_conditions, is_at_conditions
from gearnorm.conformity.indicator import Indicator
from gearnorm.conformity.job import Job, Test
from gearnorm.conformity.judge import Judge, severity
from gearnorm.conformity.measuring import Answer, TestRun
from gearnorm.conformity.standards.requirement import Requirement
from gearnorm.conformity.typed import KINEMATIC_ERROR, contradictions, least_kinematic_errors, stands_for
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.measurand import ANY_ORDER, VALUES, Measurand


class Ruling(NamedTuple):
    """An indicator, with its requirement and the test that decided it."""

    indicator: Indicator
    run: TestRun
    requirement: Requirement


class _Question(NamedTuple):
    """A requirement as it stands under the conditions of one test."""

    requirement: Requirement
    run: TestRun
    judge: Judge


def judge_standard(job: Job, runs: Sequence[TestRun], place: int) -> Iterator[Ruling]:
    """One ruling for each requirement of the job's standard at this place, whether a test shows it or not.

    The exception is a requirement that is `on_request`, which gets none unless a test answers it.
    What is shown though no standard asks for it goes with the first standard.
    """
    unlimited = [Requirement(measurand) for measurand in _unlimited(job, runs)] if place == 0 else []
    questions_by_run = []
    for run in runs:
        specification = run.test.specifications[place]
        judge = Judge(specification, run.test.rule, job.unit)
        questions_by_run.append([_Question(one, run, judge) for one in (*specification.requirements, *unlimited)])

    for questions in zip(*questions_by_run, strict=True):
        requirement = questions[0].requirement
        asked = questions if requirement.only_test is None else [questions[requirement.only_test]]
        rulings = [ruling for question in asked if (ruling := _judge_answer(job, question))]
        for question in asked:
            rulings += _judge_typed_namesakes(job, question)
            if is_at_conditions(requirement.measurand, question.run):
                rulings += [*_judge_typed_lines(question), *_judge_least_f(question)]
        if rulings:
            yield _gravest(rulings)
        elif not requirement.on_request:
            yield _judge_unshown(job, runs, asked)


def _judge_answer(job: Job, question: _Question) -> Ruling | None:
    answer = _answer(question.run, question.requirement)
    return None if answer is None else _judge(job, question, answer)


def _judge(job: Job, question: _Question, answer: Answer) -> Ruling | None:
    """None for a test that was made at other conditions than the limit holds at."""
    run = question.run
    requirement, estimate = answer
    if at_other_conditions(requirement.measurand, run, estimate):
        return None
    estimate = held_to_conditions(requirement.measurand, run, estimate)
    if doubts := [*(Doubt(math.inf, why) for why in job.doubts), *contradictions(run.test, requirement.measurand)]:
        estimate = replace(estimate, doubts=[*doubts, *estimate.doubts])
    # An estimate that can only prove a failure does not show that the requirement is met.
    excused = estimate.proof is not None and job.scope.excuses(requirement, run.evidence.form)
    uncertainty = run.test.uncertainties.of(requirement.measurand, estimate)
    return Ruling(question.judge.indicator(requirement, estimate, uncertainty, required=not excused), run, requirement)


def _judge_typed_namesakes(job: Job, question: _Question) -> Iterator[Ruling]:
    """A figure that is typed for a test answers the same requirements as that test's record would."""
    for measurand, figure in question.run.test.typed:
        if stands_for(measurand, question.requirement.measurand):
            requirement = question.requirement.as_angle() if measurand.dimension == "angle" else question.requirement
            answer = requirement, Estimate(measurand.size(figure))
            if requirement.measurand.dimension == measurand.dimension and (ruling := _judge(job, question, answer)):
                yield ruling


def _judge_least_f(question: _Question) -> Iterator[Ruling]:
    """A typed line can prove that F is over its limit, as a line of a spectrum can."""
    requirement, run, judge = question
    if requirement.measurand.key != KINEMATIC_ERROR:
        return
    for measurand, least in least_kinematic_errors(run.test):
        uncertainty = run.test.uncertainties.of(measurand, Estimate((least.value or 0) / least.gain))
        indicator = judge.indicator(requirement, least, uncertainty and uncertainty * least.gain, True)
        if indicator.verdict == "fail" and not (requirement.limit and requirement.limit.is_under(least.value or 0)):
            yield Ruling(indicator, run, requirement)


def _judge_typed_lines(question: _Question) -> Iterator[Ruling]:
    """A limit on any order binds the lines that a test gives as figures. They can break it, but cannot show it met."""
    requirement, run, judge = question
    for measurand, figure in run.test.typed:
        if measurand.line and _binds_as_any_order(requirement, measurand):
            estimate = Estimate(measurand.size(figure), line=(float(measurand.line.order), measurand.line.cause))
            indicator = judge.indicator(requirement, estimate, run.test.uncertainties.of(measurand, estimate), True)
            if indicator.verdict in ("conditional_pass", "conditional_fail", "fail"):
                yield Ruling(indicator, run, requirement)


def binds(requirement: Requirement, typed: Measurand) -> bool:
    """Whether a typed figure comes under a requirement of another name."""
    return _binds_as_any_order(requirement, typed) or stands_for(typed, requirement.measurand)


def _binds_as_any_order(requirement: Requirement, measurand: Measurand) -> bool:
    """Whether this is a limit on any order, and the measurand a line that is not exempt from it."""
    limited = requirement.measurand
    is_on_any_order = limited.id == ANY_ORDER and requirement.limit is not None
    return is_on_any_order and bool(measurand.line) and measurand.name not in limited.parameters.get("exempt", ())


def _answer(run: TestRun, requirement: Requirement) -> Answer | None:
    """A figure that was due and left blank is an answer too: it keeps the unit from passing."""
    answer = run.answer(requirement)
    has_value = answer is not None and answer[1].value is not None
    decides = requirement.limit and not requirement.advisory
    if decides and not has_value and run.test.is_blank(requirement.measurand):
        return requirement, Estimate(reason=run.why_blank)
    return answer


def _gravest(rulings: Sequence[Ruling]) -> Ruling:
    if len(rulings) == 1:
        return rulings[0]
    return max(rulings, key=lambda ruling: severity(ruling.indicator, _made_up_for(ruling.run, rulings)))


def _made_up_for(run: TestRun, rulings: Sequence[Ruling]) -> bool:
    """Whether other tests show what this one may not.

    Records of the same form do so only at its speed and load, and only if they hold each of its directions.
    """
    showing = [ruling.run for ruling in rulings if ruling.indicator.value is not None]
    if any(other.evidence.form != run.evidence.form for other in showing):
        return True
    alike = [other for other in showing if other.test.conditions == run.test.conditions]
    directions = {direction for other in alike for direction in other.evidence.directions_held()}
    return bool(alike) and run.evidence.directions_held() <= directions


def _judge_unshown(job: Job, runs: Sequence[TestRun], questions: Sequence[_Question]) -> Ruling:
    """A requirement that no test answers is laid to the first test of its own kind, or else to the first test."""
    for requirement, run, judge in questions:
        answer = _answer(run, requirement)
        if answer and (reason := at_other_conditions(requirement.measurand, run, answer[1])):
            return Ruling(judge.indicator(requirement, Estimate(reason=reason), None, required=True), run, requirement)
    kind = questions[0].requirement.measurand.test
    requirement, run, judge = next((one for one in questions if one.run.test.kind.name == kind), questions[0])
    estimate = Estimate(reason=_why_unshown(job, runs, run, requirement.measurand))
    excused = requirement.if_tested or job.scope.excuses(requirement, run.evidence.form)
    return Ruling(judge.indicator(requirement, estimate, None, required=not excused), run, requirement)


def _why_unshown(job: Job, runs: Sequence[TestRun], run: TestRun, measurand: Measurand) -> str:
    if measurand.test == VALUES and job.scope.not_given and not run.missing:
        return job.scope.not_given
    could_show = measurand.test in (run.test.kind.name, VALUES) or run.evidence.form in job.scope.partial_forms
    if not could_show:
        return say("it needs a test of the kind '{kind!s}', in a plan", kind=measurand.test)
    for other in runs:
        if other is run or other.missing:
            continue
        if any(one.id == measurand.id and one.test != measurand.test for one in other.test.declared):
            return say(
                "{reason}; if you meant the figure of the other test, name the limit {name!s}",
                reason=run.evidence.lacking,
                name=f"{other.test.kind.name}.{measurand.id}",
            )
    return run.evidence.lacking


def _unlimited(job: Job, runs: Sequence[TestRun]) -> list[Measurand]:
    """What a result shows though no standard asks for it."""
    shown = []
    for run in runs:
        shown += [one for one in run.test.declared if one.id in run.evidence.listed]
        if job.scope.lists_unlimited_figures:
            shown += unlimited_figures(run.test)
    by_key = {measurand.key: measurand for measurand in shown}
    return [measurand for key, measurand in by_key.items() if key not in runs[0].test.required_keys]


def unlimited_figures(test: Test) -> list[Measurand]:
    """What was typed in, and has no requirement."""
    return [measurand for measurand, _ in test.typed if measurand.key not in test.required_keys]
