"""A Lot as a Document."""

from collections import Counter
from collections.abc import Iterator, Sequence

from gearnorm.base.document import Cell, Document, Entry, Grid
from gearnorm.base.messages import Verbatim, listed, say
from gearnorm.base.units import said_unit
from gearnorm.conformity.assessment import Assessment
from gearnorm.conformity.indicator import Indicator
from gearnorm.lots.result import BadUnit, Lot, LotSummary, Retest, Spread
from gearnorm.pages.assessment import as_reported, decision_rule, stamps
from gearnorm.pages.diagnosis import first_to_fix
from gearnorm.pages.indicators import definition_entry, limit_entry, standard_name
from gearnorm.pages.lot_charts import LotCharts

NAMED_UNITS = 40
COMMONEST = 10
# Of a failed unit's parts, this many are named after the one to fix first.
OTHER_PARTS = 3
# A least value under this share of the greatest is only rounding, and is shown as zero.
ROUNDING = 1e-9
# The table of a larger lot than this has only the units that did not pass, and no table has more rows.
LISTED_UNITS = 1000
COLUMNS_OF_FIGURES = 7
NOT_PASSED = {"fail": "Failed units", "undecided": "Undecided units", "error": "Units that could not be read"}

Rows = list[list[Entry]]


class _Listing:
    """What the page takes from the units. Each is looked at once, since a large lot's are unpacked as they are read."""

    def __init__(self, summary: LotSummary) -> None:
        self.summary = summary
        self.charts = LotCharts(summary)
        self.rows = Rows()
        self.failed = Rows()
        self.columns = _columns(summary)
        self.names: list[tuple[str, str | None]] = []
        self.unmet = Counter[str]()
        self.layouts = Counter[str]()

    def add(self, number: int, unit: Assessment | BadUnit) -> None:
        self.names.append((_name(number, unit), unit.verdict))
        wanted = self.summary.count <= LISTED_UNITS or unit.verdict in NOT_PASSED
        if wanted and len(self.rows) < LISTED_UNITS:
            self.rows.append(_row(number, unit, self.summary.series, self.columns))
        if isinstance(unit, Assessment):
            self.charts.add(number, unit)
            self.layouts.update(test.layout for test in unit.tests if test.layout)
            self.unmet.update({i.title: 1 for i in unit.indicators if i.verdict in ("fail", "conditional_fail")})
            if unit.verdict == "fail" and len(self.failed) < LISTED_UNITS:
                self.failed.append([number, self.names[-1][0], *_diagnosis(unit)])


def document(lot: Lot) -> Document:
    first = next((unit.assessment for unit in lot.units if not isinstance(unit, BadUnit)), None)
    summary = _less_default_standard(_as_stated(lot, first), first) if first else lot.summary
    shown = as_reported(first) if first else None
    listing = _Listing(summary)
    for number, unit in enumerate(lot.units, 1):
        listing.add(number, unit if isinstance(unit, BadUnit) else as_reported(unit.assessment))
    failed = ["No.", "Serial or file", "Fix first", "Other parts"]
    grids = [
        Grid("Not met", "Limits that were not met", [["Indicator", "Units"]], listing.unmet.most_common(COMMONEST)),
        _causes(summary),
        _odd_units(summary, listing.names),
        _spreads(summary, [one.as_stated() for one in first.indicators] if first else []),
        _repeatability(summary),
        _units(listing.rows, summary, listing.columns),
        Grid("Failed", "Each failed unit", [failed], listing.failed, labels=2),
    ]
    layouts = [say("{status} (×{count})", status=status, count=count) for status, count in listing.layouts.items()]
    return Document(
        title=_title(summary),
        facts=[*_facts(summary, listing.names, shown), *([("Layout", listed(layouts))] if layouts else [])],
        grids=[grid.without_empty_columns() for grid in grids if grid.rows],
        notes=summary.notes,
        charts=list(listing.charts),
        footer=stamps(shown.standards if shown else []),
    )


def _as_stated(lot: Lot, first: Assessment) -> LotSummary:
    """Standard by standard, and with each figure in the unit of its limit."""
    spreads = lot.spreads_as_stated()
    places = {one.id: place for place, one in enumerate(first.standards)}
    return lot.summary.model_copy(update={"indicators": sorted(spreads, key=lambda s: places.get(s.standard or "", 0))})


def _title(summary: LotSummary) -> str:
    counts = {"pass": summary.passed, "fail": summary.failed, "undecided": summary.undecided, "error": summary.error}
    tally = listed(say("{verdict} {count}", verdict=verdict, count=count) for verdict, count in counts.items() if count)
    title = "A series of {count} units: {tally}" if summary.series else "A lot of {count} units: {tally}"
    title = say(title, count=summary.count, tally=tally or "no verdict")
    if summary.near_misses:
        return say("{title}. The lot is UNDECIDED: files that may be units' records were not read", title=title)
    return title


def _less_default_standard(summary: LotSummary, first: Assessment) -> LotSummary:
    """Less the standard that applied only by default."""
    if all(one.chosen for one in first.standards):
        return summary
    dropped = set(first.notes) - set(as_reported(first).notes)
    changes = {
        "grades": {},
        "indicators": [spread for spread in summary.indicators if spread.limit or spread.lower_limit],
        "notes": [note for note in summary.notes if note not in dropped],
    }
    return summary.model_copy(update=changes)


def _facts(
    summary: LotSummary, names: Sequence[tuple[str, str | None]], first: Assessment | None
) -> Iterator[tuple[str, str]]:
    graded = first and first.grades
    yield "Drive", Verbatim(summary.name)
    for verdict, label in NOT_PASSED.items():
        if own := [name for name, its in names if its == verdict]:
            yield label, listed(own, most=NAMED_UNITS)
    if summary.near_misses:
        yield "Not read", listed((Verbatim(one.name) for one in summary.near_misses), most=NAMED_UNITS)
    if summary.odd_units:
        yield "Odd units", listed((names[one.unit - 1][0] for one in summary.odd_units), most=NAMED_UNITS)
    if graded:
        yield "Grade required", "none" if summary.grade_required is None else Verbatim(summary.grade_required)
    if first and summary.yield_share is not None:
        read = summary.count - summary.error
        template = "{share:.1f} %: {passed} of the {read} units that could be read"
        yield "Yield", say(template, share=100 * summary.yield_share, passed=summary.passed, read=read)
        if summary.retests and summary.first_pass_yield is not None:
            yield "First-pass yield", say("{share:.1f} %", share=100 * summary.first_pass_yield)
            yield "Retested", listed((_retested(one) for one in summary.retests), "; ", most=NAMED_UNITS)
        yield "Decision rule", decision_rule(first.tests)
    if graded:
        grades = (
            say("{grade} (×{count})", grade=key.replace("none", "coarser than every grade"), count=n)
            for key, n in summary.grades.items()
        )
        yield "Grades reached", listed(grades) or "none"


def _retested(unit: Retest) -> str:
    verdicts = listed(verdict or "no verdict" for verdict in unit.verdicts)
    return say("{serial!s} ({verdicts})", serial=unit.serial, verdicts=verdicts)


def _serial_and_file(unit: Assessment | BadUnit) -> tuple[str | None, str | None]:
    if isinstance(unit, BadUnit):
        return unit.serial, unit.file
    return unit.report.serial, unit.tests[0].file if len(unit.tests) == 1 else None


def _name(number: int, unit: Assessment | BadUnit) -> str:
    name = next(filter(None, _serial_and_file(unit)), None)
    return Verbatim(name) if name else say("No. {number}", number=number)


def _causes(summary: LotSummary) -> Grid:
    """Where no part is to blame, the summary has the indicator for a cause. That is in another table."""
    titles = {spread.title for spread in summary.indicators}
    rows: Rows = [[one.cause, one.units] for one in summary.causes if one.cause not in titles]
    return Grid("Causes", "The commonest causes", [["Cause", "Units"]], rows[:COMMONEST])


def _spreads(summary: LotSummary, of_a_unit: list[Indicator]) -> Grid:
    header = ["Indicator", "Standard", "Unit", "Units", "Mean", "Std. deviation", "Least", "Greatest", "Limit"]
    header += ["Ppk", "Its interval", "Trend", "Definition"]
    several = len({spread.standard for spread in summary.indicators}) > 1
    rows = Rows()
    for s in summary.indicators:
        title = say("{title} (advisory)", title=s.title) if s.advisory else s.title
        names = [title, standard_name(s.standard) if several else None, said_unit(s.unit)]
        least = s.minimum if abs(s.minimum) > ROUNDING * abs(s.maximum) else 0
        figures = [s.count, s.mean, s.standard_deviation, least, s.maximum]
        indicator = s.indicator_in(of_a_unit)
        definition = definition_entry(indicator.definition if indicator else None)
        ends = s.capability_interval
        ppk = [Cell(s.capability, 2), say("{lower:.2f} to {upper:.2f}", lower=ends[0], upper=ends[1]) if ends else None]
        rows.append([*names, *figures, limit_entry(s.lower_limit, s.limit), *ppk, s.trend, definition])
    note = say("A trend is the change from the first unit to the last, and is shown where it is more than chance.")
    notes = [note] if any(spread.trend for spread in summary.indicators) else []
    return Grid("Spread", "Each indicator over the units", [header], rows, notes)


def _odd_units(summary: LotSummary, names: Sequence[tuple[str, str | None]]) -> Grid:
    amplitude = say("Amplitude, {unit}", unit=next((one.angle_unit for one in summary.odd_units), ""))
    header = ["No.", "Serial or file", "Verdict", "Order", amplitude, "Usually up to", "Likely cause"]
    rows: Rows = [
        [one.unit, *names[one.unit - 1], one.order, one.amplitude, one.usual, one.cause]
        for one in summary.odd_units[:LISTED_UNITS]
    ]
    return Grid("Odd units", "Units whose spectrum stands out", [header], rows)


def _repeatability(summary: LotSummary) -> Grid:
    header = ["Indicator", "Unit", "Std. deviation", "Degrees of freedom", "Share of tolerance, %"]
    rows: Rows = []
    notes = []
    if found := summary.repeatability:
        for one in found.indicators:
            share = Cell(one.share_of_tolerance and 100 * one.share_of_tolerance, 1)
            rows.append([one.title, one.unit, one.standard_deviation, one.degrees_of_freedom, share])
        keys = ", ".join(f"{name}: {figure}" for name, figure in found.uncertainty.items())
        notes = [
            say("For a stand file: {keys!s}", keys=f"uncertainty: {{{keys}}}"),
            say(
                "The share and each indicator's own figure are for twice the deviation. An own figure takes the place "
                "of the stand's other parts, so keep only 'repeatability' if the stand file states those."
            ),
        ]
    return Grid("Repeatability", "The stand's repeatability, from repeated serials", [header], rows, notes)


def _columns(summary: LotSummary) -> list[Spread]:
    """The indicators of the table of units: F, and then those that come nearest to their limits."""

    def nearness(spread: Spread) -> tuple[bool, float]:
        of_upper = spread.maximum / spread.limit if spread.limit else 0
        of_lower = spread.lower_limit / (spread.minimum or ROUNDING) if spread.lower_limit else 0
        return spread.id == "kinematic_error", 0 if spread.advisory else max(of_upper, of_lower)

    nearest = sorted(summary.indicators, key=nearness, reverse=True)
    each_once = {(one.title, one.test): one for one in reversed(nearest)}
    chosen = [one for one in nearest if each_once[one.title, one.test] is one][:COLUMNS_OF_FIGURES]
    return [one for one in summary.indicators if any(one is other for other in chosen)]


def _units(rows: Rows, summary: LotSummary, columns: Sequence[Spread]) -> Grid:
    header = ["No.", "Serial number", "File", "Speed, rpm", "Load, N·m", "Verdict", "Grade"]
    for one in columns:
        name = "F" if one.id == "kinematic_error" else Verbatim(one.id) if one.order else one.title
        header.append(say("{title}, {unit}", title=name, unit=said_unit(one.unit)))
    notes = []
    if summary.count > LISTED_UNITS:
        template = "Only units that did not pass are listed, {most} at most. CSV and JSON have all."
        notes.append(say(template, most=LISTED_UNITS))
    if len({(one.title, one.test) for one in summary.indicators}) > len(columns):
        notes.append(say("These indicators come nearest to their limits. CSV and JSON have all."))
    return Grid("Units", "The units", [[*header, "What decided it"]], rows, notes)


def _row(number: int, unit: Assessment | BadUnit, series: bool, columns: Sequence[Spread]) -> list[Entry]:
    """Only a unit that did not pass gets a sentence."""
    names = [name and Verbatim(name) for name in _serial_and_file(unit)]
    if isinstance(unit, BadUnit):
        blanks = [None] * len(columns)
        return [number, *names, None, None, "error", None, *blanks, Cell(Verbatim(unit.error), mark="aside")]
    conditions = [unit.tests[0].speed_rpm, unit.tests[0].load_nm] if series else [None, None]
    grades: list[Entry] = ["none" if grade is None else grade for grade in unit.grades.values()]
    grade = grades[0] if len(grades) == 1 else listed(grades)
    figures = [spread.value_of(unit.indicators) for spread in columns]
    decided = Cell(unit.summary, mark="aside") if unit.verdict in NOT_PASSED else None
    return [number, *names, *conditions, unit.verdict, grade, *figures, decided]


def _diagnosis(unit: Assessment) -> list[Entry]:
    blames = (blame for test in unit.tests for blame in test.diagnosis[1 : 1 + OTHER_PARTS])
    template = "{part} (order {order:.5g}, {size} {unit})"
    others = (say(template, part=b.part, order=b.orders[0], size=b.amplitude, unit=unit.unit) for b in blames)
    return [next((cure for _, cure in first_to_fix(unit)), unit.summary), listed(others, "; ")]
