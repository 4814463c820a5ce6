"""An assessment as a Document: the summary for the terminal, and the core of every signed report."""

import math
from collections.abc import Iterator

from gearnorm.base.document import Document, Entry, Grid
from gearnorm.base.messages import Verbatim, listed, say
from gearnorm.base.registry import installed
from gearnorm.conformity import wording
from gearnorm.conformity.assessment import Assessment, StandardRecord, TestRecord
from gearnorm.conformity.standards.scheme import OWN_LIMITS, OWN_TITLE, stamp
from gearnorm.drive.conditions import Conditions
from gearnorm.drive.describe import travel_facts
from gearnorm.pages.diagnosis import diagnosis_grids, first_to_fix
from gearnorm.pages.indicators import indicator_grid, standard_name

HEADLINES = {"pass": "PASS", "fail": "FAIL", "undecided": "UNDECIDED", None: "NO VERDICT"}


def as_reported(assessment: Assessment) -> Assessment:
    """What a report shows of an assessment. A unit that is accepted has no diagnosis, unless it was only graded."""
    shown = _less_default_standard(assessment)
    if shown.verdict != "pass" or (shown.grades and len(shown.tests) == 1):
        return shown
    return shown.model_copy(
        update={"tests": [test.model_copy(update={"diagnosis": [], "wheels": []}) for test in shown.tests]}
    )


def _less_default_standard(assessment: Assessment) -> Assessment:
    """Where the norm applied only by default, its grade is in the JSON, but nobody asked for it in a report."""
    if all(standard.chosen for standard in assessment.standards):
        return assessment
    ungraded = dict.fromkeys(("grade", "grade_equivalent", "group")) | {"graded": False}
    indicators = [
        one.model_copy(update=ungraded)
        for one in assessment.indicators
        if (one.limited and not one.advisory) or (one.value is not None and not one.group)
    ]
    unwanted = {assessment.coverage, *(note for standard in assessment.standards for note in standard.notes)}
    covers, tests = wording.coverage(indicators), []
    for test in assessment.tests:
        ranks = dict.fromkeys(("grade_without", "grade_equivalent_without", "kinematic_error_grade_without"))
        departures = [text for text in test.departures if text != wording.OWN_LIMITS_APPLY]
        tests.append(
            test.model_copy(
                update={"diagnosis": [b.model_copy(update=ranks) for b in test.diagnosis], "departures": departures}
            )
        )
    changes = {
        "standards": [StandardRecord(id=OWN_LIMITS, title=OWN_TITLE, checksum="", source="", graded=False)],
        "indicators": indicators,
        "tests": tests,
        "coverage": covers,
        "notes": [*filter(None, [covers]), *(note for note in assessment.notes if note not in unwanted)],
    }
    return assessment.model_copy(update=changes)


def grade_reached(assessment: Assessment, standard: StandardRecord) -> str:
    grade: str
    if standard.grade_achieved is not None:
        beyond = standard.grade_achieved in standard.extrapolated_grades
        grade = say("{grade!s}, extrapolated" if beyond else "{grade!s}", grade=standard.grade_achieved)
    else:
        grades = [one.grade for one in assessment.indicators if one.graded and one.standard in (None, standard.id)]
        if None not in grades:
            return "not all of it was tested" if grades else "none assessed"
        grade = "coarser than every grade"
    if standard.grade_equivalent is None:
        return grade
    return say("{grade} (unrounded {exact:.1f})", grade=grade, exact=math.ceil(10 * standard.grade_equivalent) / 10)


def _grade_facts(assessment: Assessment) -> Iterator[tuple[str, str]]:
    graded = [standard for standard in assessment.standards if standard.graded]
    if len(assessment.standards) == 1 and graded:
        [standard] = graded
        groups = [
            say("{group} {grade}", group=name, grade=grade or "none") for name, grade in standard.group_grades.items()
        ]
        yield "Grade reached", grade_reached(assessment, standard)
        yield "By group", listed(groups) * (len(set(standard.group_grades.values())) > 1)
        yield "Grade required", Verbatim(standard.grade_required) if standard.grade_required is not None else "none"


def _standards(assessment: Assessment) -> Grid:
    """Side by side, where there are several."""
    rows: list[list[Entry]] = [
        [
            standard_name(one.id),
            title_of(one),
            None if one.grade_required is None else Verbatim(one.grade_required),
            grade_reached(assessment, one) if one.graded else None,
        ]
        for one in assessment.standards
    ]
    header = ["Standard", "Title", "Grade required", "Grade reached"]
    return Grid("Standards", "Standards", [header], rows * (len(rows) > 1)).without_empty_columns()


def title_of(standard: StandardRecord) -> str:
    """That of a list of limits is the user's own text."""
    return standard.title if standard.graded or standard.id == OWN_LIMITS else Verbatim(standard.title)


def _drive_facts(assessment: Assessment) -> Iterator[tuple[str, str]]:
    yield "Drive", Verbatim(assessment.name)
    yield "Serial number", Verbatim(assessment.report.serial or "")
    yield "Ratio", assessment.ratio_exact or ""
    recorded = [way.angle_deg for test in assessment.tests for way in test.directions if way.angle_deg]
    yield from travel_facts(assessment.stages, assessment.ratio, recorded)
    [first, *others] = assessment.standards
    if not first.size_interval and not others and first.id != OWN_LIMITS:
        yield "Standard", title_of(first)
    for one in (standard for standard in assessment.standards if standard.size_interval):
        size = say("{size} mm (interval {interval})", size=assessment.design_size_mm, interval=one.size_interval)
        yield "Size and level", say("{size}, level {level!s}", size=size, level=one.level)


def _test_facts(test: TestRecord) -> list[tuple[str, str]]:
    return [
        ("File", say("{file!s} (missing)", file=test.file) if test.missing else Verbatim(test.file or "")),
        ("Stand", Verbatim(test.stand or "")),
        ("Conditions", str(Conditions(test.speed_rpm, test.load_nm))),
    ]


def _motion_facts(motion: dict[str, float]) -> Iterator[tuple[str, str]]:
    if "output_speed_rpm" in motion:
        low, high = (motion[f"output_speed_{end}_rpm"] for end in ("min", "max"))
        least, most = (motion[f"ratio_deviation_{end}_percent"] for end in ("min", "max"))
        yield "Output speed", say("{mean} rpm ({low} to {high})", mean=motion["output_speed_rpm"], low=low, high=high)
        if not math.isclose(low, high, rel_tol=1e-6):  # or else it is only the rounding of the arithmetic
            yield "Acceleration", say("up to {peak} rad/s²", peak=motion["acceleration_peak_rad_s2"])
        yield "Ratio deviation", say("{least:+.3g} to {most:+.3g} {unit}", least=least, most=most, unit="%")


def _facts(assessment: Assessment) -> list[tuple[str, str]]:
    facts = [*_grade_facts(assessment), *first_to_fix(assessment), *_drive_facts(assessment)]
    if len(assessment.tests) == 1:
        facts += _test_facts(assessment.tests[0])
    if any(indicator.uncertainty is not None for indicator in assessment.indicators):
        facts.append(("Decision rule", decision_rule(assessment.tests)))
    for test in assessment.tests:
        facts += [*_motion_facts(test.motion), *(test.page.facts if test.page else ())]
    return [(name, value) for name, value in facts if value]


def decision_rule(tests: list[TestRecord]) -> str:
    rules = [wording.rule_in_words(test.rule, test.guard_band) for test in tests]
    if len(set(rules)) == 1:
        return rules[0]
    named = (say("{test}: {rule}", test=test.title, rule=rule) for test, rule in zip(tests, rules, strict=True))
    return listed(dict.fromkeys(named), ". ")


def _tests(assessment: Assessment) -> Grid:
    rows: list[list[Entry]] = [[test.title, *(value for _, value in _test_facts(test))] for test in assessment.tests]
    return Grid(
        "Tests", "Tests", [["Test", "File", "Stand", "Conditions"]], rows * (len(rows) > 1)
    ).without_empty_columns()


def _unused(assessment: Assessment) -> Grid:
    several = len(assessment.tests) > 1
    rows: list[list[Entry]] = [
        [test.title if several else None, text] for test in assessment.tests for text in test.unused
    ]
    return Grid("Not used", "Not used from the file", [["Test", "What"]], rows).without_empty_columns()


def _title(assessment: Assessment) -> str:
    """The first line says what was left untested too, since some read no further."""
    title = say("{verdict}: {summary}", verdict=HEADLINES[assessment.verdict], summary=assessment.summary)
    said = assessment.verdict == "undecided"
    left = [one for one in wording.unshown(assessment.indicators) if not (said and one.required)]
    untested, unsure = (wording.names([one for one in left if (one.value is None) == none]) for none in (True, False))
    more = (
        untested and say("Not tested: {names}.", names=untested),
        unsure and say("Not assessed: {names}.", names=unsure),
    )
    return listed([title, *filter(None, more)], " ") if left and assessment.verdict else title


def document(assessment: Assessment) -> Document:
    assessment = as_reported(assessment)
    added = [section.build(assessment) for section in installed().report_sections.values()]
    pages = [page for page in (*(test.page for test in assessment.tests), *added) if page]
    grids = [indicator_grid(assessment), _standards(assessment), _tests(assessment), *diagnosis_grids(assessment)]
    grids.append(_unused(assessment))
    for page in filter(None, added):
        grids.append(Grid(page.title, page.title, [["Particular", "Value"]], page.facts))
    return Document(
        _title(assessment),
        _facts(assessment),
        [grid for grid in (*grids, *(grid for page in pages for grid in page.grids)) if grid.rows],
        [*assessment.notes, *(note for page in pages for note in page.notes)],
        [chart for page in pages for chart in page.charts],
        listed((stamp(one.id, one.checksum) for one in assessment.standards if one.checksum), "; "),
    )
