"""An assessment as a Document: the summary for the terminal, and the core of every signed report."""

import math
from collections.abc import Iterator

from gearnorm.base.document import Document, Entry, Grid
from gearnorm.base.messages import Verbatim, listed, say
from gearnorm.base.registry import installed
from gearnorm.base.typed_limits import CONDITIONS, conditions_in_words
from gearnorm.conformity import wording
from gearnorm.conformity.assessment import Assessment, StandardRecord, TestRecord
from gearnorm.conformity.standards.scheme import OWN_LIMITS, OWN_TITLE, stamp
from gearnorm.drive.describe import travel_facts
from gearnorm.pages.diagnosis import diagnosis_grids, first_to_fix
from gearnorm.pages.indicators import indicator_grid, standard_name

HEADLINES = {"pass": "PASS", "fail": "FAIL", "undecided": "UNDECIDED", None: "NO VERDICT"}
UNGRADED = {"grade": None, "grade_equivalent": None, "group": None, "graded": False}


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
    indicators = []
    for one in assessment.indicators:
        has_own_limit = one.limited and not one.advisory
        outside_the_norm = one.value is not None and not one.group
        if has_own_limit or outside_the_norm:
            indicators.append(one.model_copy(update=UNGRADED))
    coverage = wording.coverage(indicators)
    unwanted = {assessment.coverage, *(note for standard in assessment.standards for note in standard.notes)}
    notes = [note for note in assessment.notes if note not in unwanted]
    changes = {
        "standards": [StandardRecord(id=OWN_LIMITS, title=OWN_TITLE, checksum="", source="", graded=False)],
        "indicators": indicators,
        "tests": list(map(_without_grades, assessment.tests)),
        "coverage": coverage,
        "notes": [coverage, *notes] if coverage else notes,
    }
    return assessment.model_copy(update=changes)


def _without_grades(test: TestRecord) -> TestRecord:
    no_grades = dict.fromkeys(("grade_without", "grade_equivalent_without", "kinematic_error_grade_without"))
    diagnosis = [blame.model_copy(update=no_grades) for blame in test.diagnosis]
    departures = [text for text in test.departures if text != wording.OWN_LIMITS_APPLY]
    return test.model_copy(update={"diagnosis": diagnosis, "departures": departures})


def grade_reached(assessment: Assessment, standard: StandardRecord) -> str:
    grade: str
    if standard.grade_achieved is not None:
        beyond = standard.grade_achieved in standard.extrapolated_grades
        grade = say("{grade!s}, extrapolated" if beyond else "{grade!s}", grade=standard.grade_achieved)
    else:
        grades = [one.grade for one in assessment.indicators if one.graded and one.standard in (None, standard.id)]
        if None not in grades and standard.grade_lacks:
            return say("not established, for want of: {names}", names=listed(standard.grade_lacks, "; ", most=4))
        if None not in grades:
            return "not all of it was tested" if grades else "none assessed"
        grade = "coarser than every grade"
    if standard.grade_equivalent is None:
        return grade
    rounded_up = math.ceil(10 * standard.grade_equivalent) / 10
    return say("{grade} (unrounded {exact:.1f})", grade=grade, exact=rounded_up)


def _grade_facts(assessment: Assessment) -> Iterator[tuple[str, str]]:
    graded = [standard for standard in assessment.standards if standard.graded]
    if len(assessment.standards) == 1 and graded:
        [standard] = graded
        groups = [
            say("{group} {grade}", group=name, grade=grade or "none") for name, grade in standard.group_grades.items()
        ]
        yield "Grade reached", grade_reached(assessment, standard)
        if len(set(standard.group_grades.values())) > 1:
            yield "By group", listed(groups)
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
    return Grid("Standards", "Standards", [header], rows if len(rows) > 1 else []).without_empty_columns()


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
    yield "Document", documents(assessment.standards)
    for one in (standard for standard in assessment.standards if standard.size_interval):
        size = say("{size} mm (interval {interval})", size=assessment.design_size_mm, interval=one.size_interval)
        yield "Size and level", say("{size}, level {level!s}", size=size, level=one.level)


def _test_facts(test: TestRecord) -> list[tuple[str, str]]:
    return [
        ("File", say("{file!s} (missing)", file=test.file) if test.missing else Verbatim(test.file or "")),
        ("Layout", say(test.layout) if test.layout else ""),
        ("Stand", Verbatim(test.stand or "")),
        (
            "Conditions",
            conditions_in_words({key: value for key in CONDITIONS if (value := getattr(test, key)) is not None}),
        ),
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
    if len(set(rules)) > 1:
        rules = [say("{test}: {rule}", test=test.title, rule=rule) for test, rule in zip(tests, rules, strict=True)]
    return say(
        "{rules}. A verdict that the record's own doubts could overturn is withheld",
        rules=listed(dict.fromkeys(rules), ". "),
    )


def _tests(assessment: Assessment) -> Grid:
    """A single test is among the facts instead."""
    rows: list[list[Entry]] = [[test.title, *(value for _, value in _test_facts(test))] for test in assessment.tests]
    header = ["Test", "File", "Layout", "Stand", "Conditions"]
    return Grid("Tests", "Tests", [header], rows if len(rows) > 1 else []).without_empty_columns()


def _unused(assessment: Assessment) -> Grid:
    several = len(assessment.tests) > 1
    rows: list[list[Entry]] = [
        [test.title if several else None, text] for test in assessment.tests for text in test.unused
    ]
    return Grid("Not used", "Not used from the file", [["Test", "What"]], rows).without_empty_columns()


def verdict_line(assessment: Assessment) -> str:
    """The first line says what was left untested too, since some read no further."""
    title = say("{verdict}: {summary}", verdict=HEADLINES[assessment.verdict], summary=assessment.summary)
    unshown = wording.unshown(assessment.indicators)
    if assessment.verdict == "undecided":
        unshown = [one for one in unshown if not one.required]  # the summary names the others
    if not unshown or not assessment.verdict:
        return title
    sentences = [title]
    if untested := wording.names([one for one in unshown if one.value is None]):
        sentences.append(say("Not tested: {names}.", names=untested))
    if unsure := wording.names([one for one in unshown if one.value is not None]):
        sentences.append(say("Not assessed: {names}.", names=unsure))
    return listed(sentences, " ")


def document(assessment: Assessment) -> Document:
    assessment = as_reported(assessment)
    built = (section.build(assessment) for section in installed().report_sections.values())
    sections = [section for section in built if section]
    pages = [test.page for test in assessment.tests if test.page] + sections
    grids = [
        indicator_grid(assessment),
        _standards(assessment),
        _tests(assessment),
        *diagnosis_grids(assessment),
        _unused(assessment),
        *(Grid(section.title, section.title, [["Particular", "Value"]], section.facts) for section in sections),
        *(grid for page in pages for grid in page.grids),
    ]
    return Document(
        title=verdict_line(assessment),
        facts=_facts(assessment),
        grids=[grid for grid in grids if grid.rows],
        notes=[*assessment.notes, *(note for page in pages for note in page.notes)],
        charts=[chart for page in pages for chart in page.charts],
        footer=stamps(assessment.standards),
    )


def documents(standards: list[StandardRecord]) -> str:
    """The number and revision of each standard that states them."""
    return listed((one.document.in_words() for one in standards if one.document), "; ")


def stamps(standards: list[StandardRecord]) -> str:
    """Each standard's id and checksum, for the foot of a page."""
    return listed((stamp(one.id, one.checksum) for one in standards if one.checksum), "; ")
