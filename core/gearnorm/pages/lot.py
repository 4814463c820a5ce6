"""A Lot as a Document."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import fmean

from gearnorm.base.document import Cell, Chart, Document, Entry, Grid, Series
from gearnorm.base.messages import Verbatim
from gearnorm.conformity.result import Result
from gearnorm.lots.result import BadUnit, Lot, LotSummary, Spread
from gearnorm.norm.criteria import ADVISORY
from gearnorm.norm.standard import stamp
from gearnorm.pages.assessment import rule_in_words

CHARTED_INDICATORS = 4
AXES = {"load_nm": ("Load, N·m", "N·m"), "speed_rpm": ("Input speed, rpm", "rpm")}


def _value(unit: Result, spread: Spread) -> float | None:
    return next((i.value for i in unit.indicators if i.title == spread.title and not i.bound), None)


def _grade_name(key: str) -> str:
    return "coarser than every grade" if key == "none" else key


def lot_document(lot: Lot) -> Document:
    summary = lot.summary
    counts = {"pass": summary.passed, "fail": summary.failed, "undecided": summary.undecided, "error": summary.error}
    tally = ", ".join(f"{verdict} {count}" for verdict, count in counts.items() if count)
    facts = [("Drive", Verbatim(summary.name)), ("Grade required", str(summary.grade_required or "none"))]
    if summary.yield_share is not None:
        judged = summary.count - summary.error
        facts.append(
            ("Yield", f"{100 * summary.yield_share:.1f} %: {summary.passed} of the {judged} units that could be read")
        )
        facts.append(("Decision rule", rule_in_words(summary.rule, summary.guard_band)))
    facts.append(
        ("Grades reached", ", ".join(f"{_grade_name(key)} (×{n})" for key, n in summary.grades.items()) or "none")
    )
    causes: list[list[Entry]] = [[cause.cause, cause.units] for cause in summary.causes[:10]]
    grids = [Grid("Causes", "The commonest causes", [["Cause", "Units"]], causes), _spreads(summary), _units(lot)]
    return Document(
        f"{'A series' if summary.series else 'A lot'} of {summary.count} units: {tally or 'no verdict'}",
        facts,
        [grid for grid in grids if grid.rows],
        summary.notes,
        list(_charts(lot)),
        stamp(summary.standard, summary.standard_checksum),
    )


def _spreads(summary: LotSummary) -> Grid:
    header = ["Indicator", "Unit", "Units", "Mean", "Std. deviation", "Least", "Greatest", "Limit", "Capability"]
    rows: list[list[Entry]] = [
        [s.title, s.unit, s.count, s.mean, s.standard_deviation, s.minimum, s.maximum, s.limit, Cell(s.capability, 2)]
        for s in summary.indicators
    ]
    return Grid("Spread", "Each indicator over the units", [header], rows).without_empty_columns()


def _units(lot: Lot) -> Grid:
    largest = next((spread for spread in lot.summary.indicators if spread.id == "kinematic_error"), None)
    header = ["No.", "Serial number", "File", "Speed, rpm", "Load, N·m", "Verdict", "Grade"]
    header += [f"F, {largest.unit if largest else ''}", "What decided it"]
    rows: list[list[Entry]] = []
    for number, unit in enumerate(lot.units, 1):
        serial = unit.serial if isinstance(unit, BadUnit) else unit.report.serial
        rows.append([number, serial and Verbatim(serial), unit.file and Verbatim(unit.file)])
        if isinstance(unit, BadUnit):
            rows[-1] += [None, None, "error", None, None, Verbatim(unit.error)]
            continue
        conditions = [unit.speed_rpm, unit.load_nm] if lot.summary.series else [None, None]
        grade = "none" if unit.grade_achieved is None else unit.grade_achieved
        decided = f"{unit.summary} {unit.coverage}" if unit.coverage and unit.verdict == "pass" else unit.summary
        rows[-1] += [*conditions, unit.verdict, grade, _value(unit, largest) if largest else None, decided]
    return Grid("Units", "The units", [header], rows).without_empty_columns()


def _charts(lot: Lot) -> Iterator[Chart]:
    summary = lot.summary
    numbered = [(number, unit) for number, unit in enumerate(lot.units, 1) if isinstance(unit, Result)]
    if summary.grades:
        bars = Series("", range(len(summary.grades)), list(summary.grades.values()), "bars")
        yield Chart(
            "The spread of grades",
            "Grade",
            "Units",
            [bars],
            categories=[key.replace("none", "coarser") for key in summary.grades],
        )
    # F comes first, and then whatever comes nearest to its limit.
    ranked = sorted(
        (s for s in summary.indicators if s.id not in ADVISORY),
        key=lambda s: (s.id != "kinematic_error", -s.maximum / (s.limit or float("inf")), -s.maximum),
    )
    for spread in ranked[: CHARTED_INDICATORS if summary.series else 2]:
        points = [(number, unit, value) for number, unit in numbered if (value := _value(unit, spread)) is not None]
        if summary.series:
            yield from _against_conditions(spread, [(unit, value) for _, unit, value in points])
        else:
            run = Series("measured", [number for number, _, _ in points], [value for _, _, value in points], "points")
            mean = Series("mean", [1, summary.count], [spread.mean] * 2)
            label = f"{spread.title}, {spread.unit}"
            yield Chart(
                f"Run chart: {spread.title}", "Unit number", label, [run, mean, *_limit(spread, 1, summary.count)]
            )


def _limit(spread: Spread, start: float, end: float) -> list[Series]:
    return [Series("limit", [start, end], [spread.limit] * 2, "dashed")] if spread.limit else []


def _against_conditions(spread: Spread, points: Sequence[tuple[Result, float]]) -> Iterator[Chart]:
    """Against load with a line for each speed, and the other way round. Runs at one condition are averaged."""
    for along, across in (tuple(AXES), tuple(AXES)[::-1]):
        runs: dict[float | None, dict[float, list[float]]] = defaultdict(lambda: defaultdict(list))
        for unit, value in points:
            if (x := getattr(unit, along)) is not None:
                runs[getattr(unit, across)][x].append(value)
        places = sorted({x for line in runs.values() for x in line})
        if len(places) > 1:
            lines = [
                Series(
                    "mean" if level is None else f"{level:g} {AXES[across][1]}",
                    sorted(line),
                    [fmean(line[x]) for x in sorted(line)],
                    "line" if len(line) > 1 else "points",
                )
                for level, line in sorted(runs.items(), key=lambda item: item[0] or 0)
            ]
            title = f"{spread.title} against {along.partition('_')[0]}"
            yield Chart(
                title, AXES[along][0], f"{spread.title}, {spread.unit}", lines + _limit(spread, places[0], places[-1])
            )
