"""A Trend as a Document: what is getting worse, then each figure, the groups, and the parts that were blamed."""

from collections.abc import Iterator, Sequence

from gearnorm import Cell, Chart, Document, Entry, Grid, Series, Verbatim, listed, say
from gearnorm_ledger.control_chart import RECENT_UNITS, RULES
from gearnorm_ledger.trend_result import IndicatorTrend, Summary, Trend

MOST_CHARTS = 10
MOST_CAUSES = 10
LISTED_GROUPS = 60
# The table of groups has the figures of so many indicators: those that most need watching.
INDICATORS_BY_GROUP = 3
GROUP_TITLES = {
    "week": say("Week"),
    "day": say("Day"),
    "month": say("Month"),
    "batch": say("Batch"),
    "stand": say("Stand"),
    "operator": say("Operator"),
}


def document(trend: Trend) -> Document:
    several = len({one.drive for one in trend.indicators}) > 1
    urgent = sorted(trend.indicators, key=_urgency)
    worsening = [one for one in urgent if one.is_worsening]
    title = say("Trend of {units} units: nothing is getting worse", units=trend.units)
    if worsening:
        names = listed((_name(one, several) for one in worsening), "; ", most=4)
        title = say("Trend of {units} units. Getting worse: {names}", units=trend.units, names=names)
    elif not any(one.centre is not None for one in trend.indicators):
        title = say("Trend of {units} units: too few for a control chart", units=trend.units)
    grids = [
        _shifted([one for one in urgent if one.shift], several),
        _indicators(trend.indicators, several),
        _groups(trend, urgent[:INDICATORS_BY_GROUP], several),
        Grid(say("Causes"), say("The commonest causes"), [[say("No."), say("Cause"), say("Units")]], _causes(trend)),
    ]
    charts = [_control_chart(one, several) for one in urgent[:MOST_CHARTS] if one.centre is not None]
    return Document(
        title,
        grids=[grid.without_empty_columns() for grid in grids if grid.rows],
        notes=list(_notes(trend)),
        charts=[*charts, *([_pareto_chart(trend)] if trend.causes else [])],
    )


def _urgency(one: IndicatorTrend) -> tuple[bool, float]:
    """Those that are getting worse, by how far in their own scatter; and then the least capable."""
    if one.is_worsening and one.shift and one.control_limits:
        return False, -abs(one.shift) / (one.control_limits[1] - one.control_limits[0])
    return True, float("inf") if one.ppk is None else one.ppk


def _name(one: IndicatorTrend, with_drive: bool) -> str:
    return say("{drive!s}: {title}", drive=one.drive, title=one.title) if with_drive else one.title


def _shifted(shifted: Sequence[IndicatorTrend], with_drive: bool) -> Grid:
    header = [say("Indicator"), say("Unit"), say("Centre"), say("Shift"), say("Signals since"), say("Likely cause")]
    rows: list[list[Entry]] = []
    for one in shifted:
        unbroken = _last_run_of_signals(one)
        since = Verbatim(f"{unbroken[0][0]}, {unbroken[0][1]}") if unbroken else None
        rows.append([_name(one, with_drive), one.unit, one.centre, one.shift, since, one.cause])
    note = say("A shift is the mean of the last {count} units, less the centre.", count=RECENT_UNITS)
    return Grid(say("Shifts"), say("Figures that have shifted by more than chance"), [header], rows, [note])


def _last_run_of_signals(one: IndicatorTrend) -> list[tuple[str, str]]:
    """The serials and days of the latest signals, back to the last long stretch without one."""
    run: list[tuple[str, str]] = []
    quiet = 0
    for point in reversed(one.latest):
        quiet = 0 if point.rule else quiet + 1
        if quiet >= RULES[4].row:
            break
        if point.rule:
            run.insert(0, (point.serial, point.tested_at[:10]))
    return run


def _ppk(summary: Summary) -> list[Entry]:
    ends = summary.ppk_interval
    return [Cell(summary.ppk, 2), say("{lower:.2f} to {upper:.2f}", lower=ends[0], upper=ends[1]) if ends else None]


def _indicators(indicators: Sequence[IndicatorTrend], with_drive: bool) -> Grid:
    header = [say("Indicator"), say("Unit"), say("Units"), say("Mean"), say("Std. deviation"), say("Lower limit")]
    header += [say("Limit"), say("Ppk"), say("Its interval"), say("Distribution"), say("Signals")]
    rows: list[list[Entry]] = [
        [
            *(_name(one, with_drive), one.unit, one.count, one.mean, one.standard_deviation),
            *(one.lower_limit, one.limit, *_ppk(one), one.distribution, one.signal_count),
        ]
        for one in indicators
    ]
    return Grid(say("Indicators"), say("Each indicator over the units"), [header], rows)


def _groups(trend: Trend, indicators: Sequence[IndicatorTrend], with_drive: bool) -> Grid:
    header = [GROUP_TITLES[trend.by], say("Units"), say("First-pass yield, %")]
    for one in indicators:
        header += [say("{title}: mean, {unit}", title=_name(one, with_drive), unit=one.unit), say("Ppk")]
    by_name = [{group.name: group for group in one.groups} for one in indicators]
    rows = []
    for group in trend.groups[-LISTED_GROUPS:]:
        share = Cell(group.first_pass_yield and 100 * group.first_pass_yield, 1)
        row: list[Entry] = [Verbatim(group.name) if group.name else say("not stated"), group.units, share]
        for own in (groups.get(group.name) for groups in by_name):
            row += [own.mean, Cell(own.ppk, 2)] if own else [None, None]
        blamed = listed((say("{cause} (×{count})", cause=one.cause, count=one.units) for one in group.causes), "; ", 3)
        rows.append([*row, Cell(blamed, mark="aside") if blamed else None])
    note = say("Only the last {most} groups are listed. JSON has all.", most=LISTED_GROUPS)
    notes = [note] if len(trend.groups) > LISTED_GROUPS else []
    return Grid(say("Groups"), say("Each group"), [[*header, say("Causes")]], rows, notes)


def _causes(trend: Trend) -> list[list[Entry]]:
    return [[number, one.cause, one.units] for number, one in enumerate(trend.causes[:MOST_CAUSES], 1)]


def _notes(trend: Trend) -> Iterator[str]:
    yield say("Each unit counts by its first attempt. The control limits come from the first units.")
    yield say("Run rules in use: {rules}.", rules=listed((RULES[number].meaning for number in trend.rules), "; "))
    yield say("By chance alone, the first rule flags about one unit in 350, and all four together one in 60.")
    yield say("Ppk is (limit − median) ÷ (99.865th percentile − median), from a fitted distribution.")
    if any(one.shift and one.ppk is not None for one in trend.indicators):
        yield say("The Ppk of a figure that has shifted describes the past, and does not predict.")


def _control_chart(one: IndicatorTrend, with_drive: bool) -> Chart:
    places = list(range(one.count - len(one.latest) + 1, one.count + 1))
    ends = [places[0], places[-1]]
    names = [Verbatim(point.serial) for point in one.latest]
    series = [Series(say("units"), places, [point.value for point in one.latest], "points", "plain", names=names)]
    if signals := [(place, point.value) for place, point in zip(places, one.latest, strict=True) if point.rule]:
        series.append(Series(say("signal"), [x for x, _ in signals], [y for _, y in signals], "points", "fail"))
    lower, upper = one.control_limits or (0, 0)
    series.append(Series(say("centre"), ends, [one.centre or 0] * 2, "line", "faint"))
    series += [Series(label, ends, [y, y], "dashed", "faint") for label, y in (("±3σ", upper), ("", lower))]
    limits = [limit for limit in (one.limit, one.lower_limit) if limit]
    series += [Series("" if n else say("limit"), ends, [y, y], "dashed", "fail") for n, y in enumerate(limits)]
    return Chart(_name(one, with_drive), say("Unit, in the order of testing"), one.unit, series)


def _pareto_chart(trend: Trend) -> Chart:
    causes = trend.causes[:MOST_CAUSES]
    bars = Series("", list(range(len(causes))), [one.units for one in causes], "bars")
    numbers = [str(number) for number in range(1, len(causes) + 1)]
    title = say("Failed units, by the part blamed")
    return Chart(title, say("The cause's number in the table"), say("Units"), [bars], categories=numbers)
