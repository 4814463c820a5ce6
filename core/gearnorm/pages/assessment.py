"""A Result as a Document: the summary for the terminal, and the core of every report."""

import math

from gearnorm.base.document import Cell, Document, Entry, Grid, shown
from gearnorm.base.messages import Verbatim, figure
from gearnorm.conformity.result import Indicator, Result
from gearnorm.drive.conditions import Conditions
from gearnorm.norm.standard import stamp

HEADLINES = {"pass": "PASS", "fail": "FAIL", "undecided": "UNDECIDED", None: "NO VERDICT"}
OTHER_LINES_FROM = 0.05


def rule_in_words(rule: str, guard_band: float) -> str:
    if rule == "simple":
        return "simple acceptance: a value up to its limit passes, whatever its uncertainty (ILAC-G8)"
    return f"guard band w = {guard_band:g} × U, with k = 2: within w of a limit the verdict is conditional (ILAC-G8)"


def grade_reached(result: Result) -> str:
    equivalent = (
        "" if result.grade_equivalent is None else f" (unrounded {math.ceil(10 * result.grade_equivalent) / 10:.1f})"
    )
    if result.grade_achieved is not None:
        marked = ", extrapolated" * (result.grade_achieved in result.extrapolated_grades)
        return f"{result.grade_achieved}{marked}{equivalent}"
    return f"coarser than every grade{equivalent}" if any(i.graded for i in result.indicators) else "none assessed"


def first_to_fix(result: Result) -> tuple[str, str] | None:
    """A heading and a sentence: the part to mend or, where nothing is wrong, what the test lacks or could gain."""
    deciding = [indicator for indicator in result.indicators if indicator.id in result.decided_by[:1]]
    if deciding and deciding[0].verdict == "not_assessed":
        if result.input_kind != "curve" or not result.test or deciding[0].bound or deciding[0].group is None:
            return "Fix first", f"the test: {deciding[0].title}: {deciding[0].reason}"
        turns, points = result.test["revolutions"], result.test["points_per_revolution"]
        return (
            "Fix first",
            f"the test: record whole output turns (at least {turns}), with {points} or more points in each",
        )
    if deciding and result.verdict != "pass" and (deciding[0].group == "contact" or deciding[0].id == "backlash"):
        return "Fix first", f"the mounting: {deciding[0].title.lower()}"
    if not result.diagnosis:
        return None
    blame = result.diagnosis[0]
    text = f"{blame.cause} (order {blame.orders[0]:.5g})."
    if blame.kinematic_error_without is not None:
        text += f" Without that part's lines, F would be {figure(blame.kinematic_error_without)} {result.unit}."
    if blame.grade_without is not None:
        text += f" The grade would {'still ' * (blame.grade_without == result.grade_achieved)}be {blame.grade_without}."
    return "Fix first" if result.verdict in ("fail", "undecided") else "Main cause", text


def _facts(result: Result) -> list[tuple[str, str]]:
    groups = ", ".join(f"{group} {grade or 'none'}" for group, grade in result.group_grades.items())
    uncertain = any(indicator.uncertainty is not None for indicator in result.indicators)
    facts = [
        ("Grade reached", grade_reached(result)),
        ("By group", groups * (len(set(result.group_grades.values())) > 1)),
        ("Grade required", str(result.grade_required or "none")),
        first_to_fix(result) or ("", ""),
        ("Drive", Verbatim(result.name)),
        ("Serial number", Verbatim(result.report.serial or "")),
        ("Ratio", result.ratio_exact),
        (
            "Size and level",
            f"{figure(result.design_size_mm)} mm (interval {result.size_interval}), level {result.level}",
        ),
        ("File", Verbatim(result.file or "")),
        ("Stand", Verbatim(result.stand or "")),
        ("Conditions", str(Conditions(result.speed_rpm, result.load_nm))),
        ("Decision rule", rule_in_words(result.rule, result.guard_band) * uncertain),
    ]
    if motion := result.motion:
        low, high = (figure(motion[f"output_speed_{end}_rpm"]) for end in ("min", "max"))
        least, most = (motion[f"ratio_deviation_{end}_percent"] for end in ("min", "max"))
        facts += [
            ("Output speed", f"{figure(motion['output_speed_rpm'])} rpm ({low} to {high})"),
            ("Acceleration", f"up to {figure(motion['acceleration_peak_rad_s2'])} rad/s²"),
            ("Ratio deviation", f"{least:+.3g} to {most:+.3g} %"),
        ]
    return [(name, value) for name, value in facts if value]


def _grade(grade: int | None, graded: bool, result: Result) -> Entry:
    if grade is None:
        return "none" if graded else None
    return Cell(grade, 0, "extrapolated" if grade in result.extrapolated_grades else None)


def _indicator_row(i: Indicator, result: Result) -> list[Entry]:
    largest = max(other.value or 0 for other in result.indicators if other.unit == i.unit)
    scale = i.limit or max(i.value or 0, largest / 100)
    decimals = min(max(3 - math.floor(math.log10(scale)), 0), 12) if scale else 0
    while i.margin and decimals < 12 and round(i.value or 0, decimals) == round(i.limit or 0, decimals):
        decimals += 1  # a miss by a hair must not look like a tie
    value, uncertainty, limit, margin = (Cell(n, decimals) for n in (i.value, i.uncertainty, i.limit, i.margin))
    if i.bound:
        value = Cell(f"{'≥' if i.bound == 'at_least' else '≤'} {shown(value)}")
    if i.lower_limit is not None:
        limit = Cell(f"{figure(i.lower_limit)} to {figure(i.limit or 0)}")
    verdict = (i.verdict or ("not_assessed" if i.value is None else "")).replace("_", " ")
    grade = _grade(i.grade, i.graded, result)
    return [i.title, value, uncertainty, limit, margin, i.unit, grade, verdict, Cell(i.probability, 4), i.clause]


def _indicators(result: Result) -> Grid:
    """Those that were measured, or should have been. The coverage names the rest."""
    listed = [indicator for indicator in result.indicators if indicator.value is not None or indicator.required]
    reasons: dict[str, list[str]] = {}
    for indicator in (indicator for indicator in listed if indicator.reason):
        reasons.setdefault(str(indicator.reason), []).append(indicator.id if indicator.order else indicator.title)
    notes = [f"{', '.join(names)}: {reason}." for reason, names in reasons.items()]
    notes += ["* An extrapolated grade."] * any(i.grade in result.extrapolated_grades for i in listed)
    header = ["Indicator", "Value", "U", "Limit", "Margin", "Unit", "Grade", "Verdict", "Probability", "Clause"]
    rows = [_indicator_row(indicator, result) for indicator in listed]
    return Grid("Indicators", "Indicators", [header], rows, notes).without_empty_columns()


def _diagnosis(result: Result) -> Grid:
    header = ["Part", "Orders", f"Strongest, {result.unit}", f"F without, {result.unit}", "Grade by F", "Grade without"]
    rows: list[list[Entry]] = [
        [
            blame.part,
            ", ".join(f"{order:.5g}" for order in blame.orders[:6]),
            blame.amplitude,
            blame.kinematic_error_without,
            _grade(blame.kinematic_error_grade_without, blame.kinematic_error_without is not None, result),
            _grade(blame.grade_without, blame.grade_equivalent_without is not None, result),
        ]
        for blame in result.diagnosis
    ]
    note = "Without a curve there are no phases, so only the part's own lines are taken out of the grade."
    title = "Causes by part, and the drive without each"
    return Grid("Diagnosis", title, [header], rows, [] if result.directions else [note]).without_empty_columns()


def _other_lines(result: Result) -> Grid:
    limited = {indicator.order for indicator in result.indicators}
    least = OTHER_LINES_FROM * max((line.amplitude for line in result.lines), default=0)
    others = [line for line in result.lines if line.order not in limited and line.amplitude > least]
    rows: list[list[Entry]] = [
        [line.order, line.amplitude, line.cause, "; ".join(line.candidates)]
        for line in sorted(others, key=lambda line: -line.amplitude)[:8]
    ]
    header = ["Order", f"Amplitude, {result.unit}", "Likely cause", "It may be"]
    return Grid("Other lines", "Strongest lines without a limit", [header], rows).without_empty_columns()


def result_document(result: Result) -> Document:
    grids = [grid for grid in (_indicators(result), _diagnosis(result), _other_lines(result)) if grid.rows]
    title = f"{HEADLINES[result.verdict]}: {result.summary}"
    return Document(title, _facts(result), grids, result.notes, footer=stamp(result.standard, result.standard_checksum))
