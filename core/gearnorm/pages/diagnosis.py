"""What a page says of the causes: what to fix first, the parts ranked, and the lines that have no limit."""

from collections.abc import Iterator

from gearnorm.base.document import Entry, Grid
from gearnorm.base.messages import listed, say
from gearnorm.conformity.assessment import Assessment, TestRecord
from gearnorm.conformity.diagnosis import Blame
from gearnorm.conformity.indicator import Indicator
from gearnorm.conformity.judge import unit_verdict
from gearnorm.conformity.wording import names
from gearnorm.measure.measurand import ANY_ORDER, KINEMATIC, VALUES
from gearnorm.measure.names import kind_named
from gearnorm.pages.indicators import grade_entry

# Lines without a limit are listed from this share of the strongest line.
OTHER_LINES_FROM = 0.05
LISTED_LINES = 8
ORDERS_OF_A_PART = 6


def first_to_fix(assessment: Assessment) -> Iterator[tuple[str, str]]:
    """The part to mend, or what the test lacks. A unit that passes has nothing to fix."""
    if assessment.verdict == "pass":
        return
    deciding = unit_verdict(assessment.indicators)[1] if assessment.verdict else []
    first = deciding[0] if deciding else None
    blames = [blame for test in assessment.tests for blame in test.diagnosis]
    if first and first.verdict == "not_assessed":
        yield "Fix first", say("the test: {cure}", cure=_cure(first, assessment))
    elif first and first.test == VALUES and assessment.stages and first.id in _mounting_figures():
        yield "Fix first", say("the mounting: {what}", what=names([first]))
    elif first and first.test == KINEMATIC and blames:
        yield "Fix first", _gain(blames[0], assessment)
    elif not assessment.verdict and blames:
        yield "Main cause", _gain(blames[0], assessment)


def _mounting_figures() -> set[str]:
    """The others that are given as values, such as noise, are a datasheet's own."""
    return {one.id for one in kind_named(VALUES).declared(None)}


def _cure(indicator: Indicator, assessment: Assessment) -> str:
    from_a_curve = indicator.test == KINEMATIC and any(test.form == "curve" for test in assessment.tests)
    if not (from_a_curve and assessment.test and indicator.group) or indicator.value is not None:
        return say("{title}: {reason}", title=indicator.title, reason=indicator.reason)
    turns = assessment.test["revolutions"]
    points = assessment.test["points_per_revolution"]
    return say(
        "record whole output turns (at least {turns}), with {points} or more points in each", turns=turns, points=points
    )


def _gain(blame: Blame, assessment: Assessment) -> str:
    text = [say("{cause} (order {order:.5g}).", cause=blame.cause, order=blame.orders[0])]
    if (size := blame.kinematic_error_without) is not None:
        text.append(say("Without that part's lines, F would be {size} {unit}.", size=size, unit=assessment.unit))
    if any(one.graded and one.test != KINEMATIC for one in assessment.indicators):
        return listed(text, " ")  # the unit's grade also hangs on tests that the part's lines say nothing of
    if blame.grade_without in assessment.grades.values() and blame.grade_without is not None:
        text.append(say("The grade would still be {grade}.", grade=blame.grade_without))
    elif blame.grade_without is not None:
        text.append(say("The grade would be {grade}.", grade=blame.grade_without))
    return listed(text, " ")


def diagnosis_grids(assessment: Assessment) -> Iterator[Grid]:
    for test in assessment.tests:
        yield _parts(test, assessment)
        yield _other_lines(test, assessment)


def _parts(test: TestRecord, assessment: Assessment) -> Grid:
    sizes = [say("{what}, {unit}", what=what, unit=assessment.unit) for what in ("Strongest", "F without")]
    graded = any(one.graded and one.id == "kinematic_error" for one in assessment.indicators)
    rows: list[list[Entry]] = [
        [
            blame.part,
            listed(say("{order:.5g}", order=order) for order in blame.orders[:ORDERS_OF_A_PART]),
            blame.amplitude,
            blame.kinematic_error_without,
            grade_entry(
                blame.kinematic_error_grade_without, graded and blame.kinematic_error_without is not None, assessment
            ),
            grade_entry(blame.grade_without, blame.grade_equivalent_without is not None, assessment),
        ]
        for blame in test.diagnosis
    ]
    notes = []
    if graded and not test.directions:
        notes.append("Without a curve there are no phases, so only the part's own lines are taken out of the grade.")
    title = (
        "Lines by part, and the drive without each"
        if assessment.verdict == "pass"
        else "Causes by part, and the drive without each"
    )
    header = ["Part", "Orders", *sizes, "Grade by F", "Grade without"]
    return Grid("Diagnosis", title, [header], rows, notes).without_empty_columns()


def _other_lines(test: TestRecord, assessment: Assessment) -> Grid:
    limited = {indicator.order for indicator in assessment.indicators if indicator.id != ANY_ORDER}
    least = OTHER_LINES_FROM * max((line.amplitude for line in test.lines), default=0)
    others = [line for line in test.lines if line.order not in limited and line.amplitude > least]
    rows: list[list[Entry]] = [
        [line.order, line.amplitude, line.cause, listed(line.candidates, "; ")]
        for line in sorted(others, key=lambda line: -line.amplitude)[:LISTED_LINES]
    ]
    header = ["Order", say("Amplitude, {unit}", unit=assessment.unit), "Likely cause", "It may be"]
    held = any(indicator.id == ANY_ORDER for indicator in assessment.indicators)
    title = "Strongest lines without a limit of their own" if held else "Strongest lines without a limit"
    return Grid("Other lines", title, [header], rows).without_empty_columns()
