"""A Lot as a Document."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import fmean

from gearnorm.base.document import Cell, Chart, Document, Entry, Grid, Series
from gearnorm.base.messages import Verbatim, listed, say
from gearnorm.conformity.assessment import Assessment
from gearnorm.conformity.scheme import stamp
from gearnorm.lots.result import BadUnit, Lot, LotSummary, Spread
from gearnorm.pages.assessment import as_reported, decision_rule
from gearnorm.pages.indicators import limit_entry

CHARTED_INDICATORS = 4
NAMED_UNITS = 40
AXES = {
    "load_nm": ("Load, N·m", "{level:g} N·m", "{what} against load"),
    "speed_rpm": ("Input speed, rpm", "{level:g} rpm", "{what} against speed"),
}
NOT_PASSED = {"fail": "Failed units", "undecided": "Undecided units", "error": "Units that could not be read"}

Units = Sequence[Assessment | BadUnit]


def document(lot: Lot) -> Document:
    units = [unit if isinstance(unit, BadUnit) else as_reported(unit.assessment) for unit in lot.units]
    read = [unit for unit in units if isinstance(unit, Assessment)]
    summary = (
        lot.summary
        if all(one.chosen for unit in lot.assessments()[:1] for one in unit.standards)
        else _less_default_standard(lot, read)
    )
    counts = {"pass": summary.passed, "fail": summary.failed, "undecided": summary.undecided, "error": summary.error}
    tally = listed(say("{verdict} {count}", verdict=verdict, count=count) for verdict, count in counts.items() if count)
    causes: list[list[Entry]] = [[cause.cause, cause.units] for cause in summary.causes[:10]]
    grids = [
        Grid("Causes", "The commonest causes", [["Cause", "Units"]], causes),
        _spreads(summary),
        _units(units, summary),
    ]
    title = "A series of {count} units: {tally}" if summary.series else "A lot of {count} units: {tally}"
    return Document(
        say(title, count=summary.count, tally=tally or "no verdict"),
        list(_facts(summary, units, read)),
        [grid for grid in grids if grid.rows],
        summary.notes,
        list(_charts(summary, units)),
        listed((stamp(one.id, one.checksum) for unit in read[:1] for one in unit.standards if one.checksum), "; "),
    )


def _less_default_standard(lot: Lot, units: Sequence[Assessment]) -> LotSummary:
    """Less the standard that applied only by default."""
    kept = {note for unit in units for note in unit.notes}
    dropped = {note for unit in lot.assessments() for note in unit.notes} - kept
    changes = {
        "grades": {},
        "indicators": [spread for spread in lot.summary.indicators if spread.limit or spread.lower_limit],
        "notes": [note for note in lot.summary.notes if note not in dropped],
    }
    return lot.summary.model_copy(update=changes)


def _facts(summary: LotSummary, units: Units, read: Sequence[Assessment]) -> Iterator[tuple[str, str]]:
    graded = any(unit.grades for unit in read[:1])
    yield "Drive", Verbatim(summary.name)
    for verdict, label in NOT_PASSED.items():
        if names := [_name(number, unit) for number, unit in enumerate(units, 1) if unit.verdict == verdict]:
            yield label, listed(names, most=NAMED_UNITS)
    if graded:
        yield "Grade required", "none" if summary.grade_required is None else Verbatim(summary.grade_required)
    if summary.yield_share is not None:
        share = 100 * summary.yield_share
        yield (
            "Yield",
            say(
                "{share:.1f} %: {passed} of the {read} units that could be read",
                share=share,
                passed=summary.passed,
                read=len(read),
            ),
        )
        yield "Decision rule", decision_rule(read[0].tests)
    if graded:
        grades = (
            say("{grade} (×{count})", grade=key.replace("none", "coarser than every grade"), count=n)
            for key, n in summary.grades.items()
        )
        yield "Grades reached", listed(grades) or "none"


def _serial_and_file(unit: Assessment | BadUnit) -> tuple[str | None, str | None]:
    if isinstance(unit, BadUnit):
        return unit.serial, unit.file
    return unit.report.serial, unit.tests[0].file if len(unit.tests) == 1 else None


def _name(number: int, unit: Assessment | BadUnit) -> str:
    name = next(filter(None, _serial_and_file(unit)), None)
    return Verbatim(name) if name else say("No. {number}", number=number)


def _spreads(summary: LotSummary) -> Grid:
    header = [
        "Indicator",
        "Standard",
        "Unit",
        "Units",
        "Mean",
        "Std. deviation",
        "Least",
        "Greatest",
        "Limit",
        "Capability",
    ]
    several = len({spread.standard for spread in summary.indicators}) > 1
    rows: list[list[Entry]] = [
        [
            s.title,
            Verbatim(s.standard) if several else None,
            s.unit,
            s.count,
            s.mean,
            s.standard_deviation,
            s.minimum,
            s.maximum,
            limit_entry(s.lower_limit, s.limit),
            Cell(s.capability, 2),
        ]
        for s in summary.indicators
    ]
    return Grid("Spread", "Each indicator over the units", [header], rows).without_empty_columns()


def _units(units: Units, summary: LotSummary) -> Grid:
    largest = next((spread for spread in summary.indicators if spread.id == "kinematic_error"), None)
    header = ["No.", "Serial number", "File", "Speed, rpm", "Load, N·m", "Verdict", "Grade"]
    header += [say("F, {unit}", unit=largest.unit if largest else ""), "What decided it"]
    rows: list[list[Entry]] = []
    for number, unit in enumerate(units, 1):
        names = [name and Verbatim(name) for name in _serial_and_file(unit)]
        if isinstance(unit, BadUnit):
            rows.append([number, *names, None, None, "error", None, None, Verbatim(unit.error)])
        else:
            rows.append([number, *names, *_figures(unit, summary.series, largest)])
    return Grid("Units", "The units", [header], rows).without_empty_columns()


def _figures(unit: Assessment, series: bool, largest: Spread | None) -> list[Entry]:
    conditions = [unit.tests[0].speed_rpm, unit.tests[0].load_nm] if series else [None, None]
    grades: list[Entry] = ["none" if grade is None else grade for grade in unit.grades.values()]
    decided = listed([unit.summary, unit.coverage], " ") if unit.coverage and unit.verdict == "pass" else unit.summary
    grade = grades[0] if len(grades) == 1 else listed(grades)
    return [*conditions, unit.verdict, grade, largest.value_of(unit.indicators) if largest else None, decided]


def _nearness(spread: Spread) -> float:
    return max(spread.maximum / (spread.limit or float("inf")), (spread.lower_limit or 0) / (spread.minimum or 1))


def _charts(summary: LotSummary, units: Units) -> Iterator[Chart]:
    numbered = [(number, unit) for number, unit in enumerate(units, 1) if isinstance(unit, Assessment)]
    if summary.grades:
        bars = Series("", range(len(summary.grades)), list(summary.grades.values()), "bars")
        names = [key.replace("none", "coarser") for key in summary.grades]
        yield Chart("The spread of grades", "Grade", "Units", [bars], categories=names)
    # F comes first, and then whatever comes nearest to its limit.
    ranked = sorted(
        (s for s in summary.indicators if not s.advisory),
        key=lambda s: (s.id != "kinematic_error", -_nearness(s), -s.maximum),
    )
    for spread in ranked[: CHARTED_INDICATORS if summary.series else 2]:
        points = [(n, unit, value) for n, unit in numbered if (value := spread.value_of(unit.indicators)) is not None]
        label = say("{title}, {unit}", title=spread.title, unit=spread.unit)
        if summary.series:
            yield from _against_conditions(spread, label, [(unit, value) for _, unit, value in points])
        else:
            run = Series("measured", [number for number, _, _ in points], [value for _, _, value in points], "points")
            lines = [run, Series("mean", [1, summary.count], [spread.mean] * 2), *_limits(spread, 1, summary.count)]
            yield Chart(say("Run chart: {title}", title=spread.title), "Unit number", label, lines)


def _limits(spread: Spread, start: float, end: float) -> list[Series]:
    return [
        Series("limit", [start, end], [limit] * 2, "dashed") for limit in (spread.limit, spread.lower_limit) if limit
    ]


def _against_conditions(spread: Spread, label: str, points: Sequence[tuple[Assessment, float]]) -> Iterator[Chart]:
    """Against load with a line for each speed, and the other way round. Runs at one condition are averaged."""
    for along, across in (tuple(AXES), tuple(AXES)[::-1]):
        runs: dict[float | None, dict[float, list[float]]] = defaultdict(lambda: defaultdict(list))
        for unit, value in points:
            if (x := getattr(unit.tests[0], along)) is not None:
                runs[getattr(unit.tests[0], across)][x].append(value)
        places = sorted({x for line in runs.values() for x in line})
        if len(places) > 1:
            lines = [
                Series(
                    "mean" if level is None else say(AXES[across][1], level=level),
                    sorted(line),
                    [fmean(line[x]) for x in sorted(line)],
                    "line" if len(line) > 1 else "points",
                )
                for level, line in sorted(runs.items(), key=lambda item: item[0] or 0)
            ]
            lines += _limits(spread, places[0], places[-1])
            yield Chart(say(AXES[along][2], what=spread.title), AXES[along][0], label, lines)
