"""``trend``: follow each figure from unit to unit, in one pass over the ledger.

A unit counts by its first attempt, since a retest shows the rework and not the process.
"""

import datetime
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np
from sqlalchemy import distinct, func, select

from gearnorm import InputError, Option, Sample, checked_keywords, say, tidy
from gearnorm_ledger.attempts import Recorded, in_pages, one_for_each_unit, refuse_unknown_drive, result_in
from gearnorm_ledger.control_chart import FEWEST_IN_BASELINE, RULES, ControlChart, Point
from gearnorm_ledger.database import Ledger, LedgerName
from gearnorm_ledger.figures import KeptFigure
from gearnorm_ledger.tables import attempts
from gearnorm_ledger.trend_result import Blamed, Group, GroupSummary, IndicatorTrend, Signal, Trend

GROUPINGS = ("week", "day", "month", "batch", "stand", "operator")
# Unless it is given, the baseline is the first half of a drive's units, within these bounds.
SMALLEST_BASELINE, LARGEST_BASELINE = 20, 100
# A line is strong if it has reached this share of its drive's strongest mean line, and enough units have it.
STRONG_FROM = 0.15
MOST_FIGURES = 500
# A group of fewer units has no Ppk.
FEWEST_FOR_PPK = 8
_COLUMNS = (
    "id",
    "serial",
    "drive",
    "tested_at",
    "verdict",
    "result",
    "batch",
    "stand",
    "operator",
    "figures",
    "causes",
)


class _Followed:
    """One figure of one drive. `figure` is that of the latest unit."""

    def __init__(self, drive: str, figure: KeptFigure, chart: ControlChart) -> None:
        self.drive = drive
        self.figure = figure
        self.chart = chart
        self.sample = Sample()
        self.groups: dict[str | None, Sample] = defaultdict(Sample)

    def add(self, points: Sequence[Point], groups: Sequence[str | None]) -> None:
        self.chart.add(points)
        self.sample.add(np.array([point.value for point in points]))
        by_group = defaultdict(list)
        for point, group in zip(points, groups, strict=True):
            by_group[group].append(point.value)
        for group, values in by_group.items():
            self.groups[group].add(np.array(values))

    def result(self, titles: Mapping[str, str]) -> IndicatorTrend:
        figure, chart = self.figure, self.chart
        chart.close()
        centre, limits = chart.level(0), [chart.level(-3), chart.level(3)]
        return IndicatorTrend(
            **self._summary(self.sample, fewest=2),
            **{key: getattr(figure, key) for key in ("id", "test", "order", "cause", "unit", "limit", "lower_limit")},
            drive=self.drive,
            title=titles.get(figure.title, figure.title) or say("Order {order:.6g}", order=figure.order),
            centre=centre and tidy(centre),
            control_limits=None if centre is None else [tidy(limit or 0) for limit in limits],
            shift=chart.shift and tidy(chart.shift),
            signal_count=chart.signal_count,
            signals=[Signal(**point._asdict()) for point in chart.signals],
            latest=[Signal(**point._asdict()) for point in chart.points],
            groups=[GroupSummary(name=name, **self._summary(own, FEWEST_FOR_PPK)) for name, own in self.groups.items()],
        )

    def _summary(self, sample: Sample, fewest: int) -> dict[str, Any]:
        ppk = sample.ppk(self.figure.lower_limit, self.figure.limit) if sample.count >= fewest else None
        return {
            "count": sample.count,
            "mean": tidy(sample.mean),
            "standard_deviation": sample.deviation and tidy(sample.deviation),
            "minimum": sample.least,
            "maximum": sample.greatest,
            "ppk": tidy(ppk.value) if ppk else None,
            "ppk_interval": [tidy(ppk.least), tidy(ppk.most)] if ppk else None,
            "distribution": ppk.distribution if ppk else None,
        }


class _Tally:
    """`baselines` are by drive."""

    def __init__(self, by: str, baselines: dict[str, int], rules: Collection[int]) -> None:
        self.by = by
        self.baselines = baselines
        self.rules = rules
        self.followed: dict[object, _Followed] = {}
        self.verdicts: dict[str | None, Counter[str | None]] = defaultdict(Counter)
        self.causes: dict[str | None, Counter[str]] = defaultdict(Counter)

    def add(self, rows: Sequence[Recorded]) -> None:
        new: dict[_Followed, tuple[list[Point], list[str | None]]] = defaultdict(lambda: ([], []))
        for row in rows:
            group = _group_of(row, self.by)
            self.verdicts[group][row.verdict] += 1
            self.causes[group].update(row.causes)
            for figure in map(KeptFigure._make, row.figures):
                if followed := self._following(row.drive, figure):
                    points, groups = new[followed]
                    points.append(Point(row.serial, row.tested_at, figure.value))
                    groups.append(group)
        for followed, (points, groups) in new.items():
            followed.add(points, groups)

    def _following(self, drive: str, figure: KeptFigure) -> _Followed | None:
        """Noise can give each unit lines of its own. Past so many figures, no further line is followed."""
        key = drive, figure.key
        if key not in self.followed:
            if not figure.title and len(self.followed) >= MOST_FIGURES * len(self.baselines):
                return None
            baseline = self.baselines.get(drive, SMALLEST_BASELINE)
            self.followed[key] = _Followed(drive, figure, ControlChart(baseline, self.rules))
        self.followed[key].figure = figure
        return self.followed[key]

    def indicators(self, titles: Mapping[str, str]) -> list[IndicatorTrend]:
        """Those that have a limit, and those others that are usual and, if they are lines, strong."""
        strongest: dict[object, float] = defaultdict(float)
        for one in self.followed.values():
            if one.figure.order and one.sample.count >= FEWEST_IN_BASELINE:
                strongest[one.drive, one.figure.unit] = max(strongest[one.drive, one.figure.unit], one.sample.mean)

        units = max((one.sample.count for one in self.followed.values()), default=0)

        def is_shown(one: _Followed) -> bool:
            is_strong = one.sample.greatest >= STRONG_FROM * strongest[one.drive, one.figure.unit]
            is_usual = one.sample.count >= min(FEWEST_IN_BASELINE, units)
            return bool(one.figure.limit or one.figure.lower_limit or (is_usual and (one.figure.title or is_strong)))

        shown = filter(is_shown, self.followed.values())
        return [one.result(titles) for one in sorted(shown, key=lambda one: (one.drive, one.figure.order or 0))]

    def groups(self) -> list[Group]:
        groups = []
        for name, verdicts in self.verdicts.items():
            judged = verdicts.total() - verdicts[None]
            share = verdicts["pass"] / judged if judged else None
            groups.append(
                Group(name=name, units=verdicts.total(), first_pass_yield=share, causes=_ranked(self.causes[name]))
            )
        return groups


def _ranked(causes: Counter[str]) -> list[Blamed]:
    return [Blamed(cause=cause, units=count) for cause, count in causes.most_common()]


def _group_of(row: Recorded, by: str) -> str | None:
    day = str(row.tested_at[:10])
    if by == "week":
        year, week, _ = datetime.date.fromisoformat(day).isocalendar()
        return f"{year}-W{week:02}"
    if by == "day":
        return day
    if by == "month":
        return day[:7]
    name: str | None = getattr(row, by)
    return name


@checked_keywords
def trend(
    ledger: LedgerName,
    *,
    by: str = "week",
    drive: str | None = None,
    since: str | None = None,
    baseline: int | None = None,
    rules: Collection[int] = tuple(RULES),
) -> Trend:
    """Control charts and Ppk for each indicator and each strong line, and the parts that failed units were laid to.

    The control limits come from the first `baseline` units that were tested on or after the day `since`.
    """
    if by not in GROUPINGS:
        raise InputError("{by} is one of {names!s}.", by=Option("by"), names=", ".join(GROUPINGS))
    if not rules or not set(rules) <= RULES.keys():
        raise InputError("the run rules are 1 to 4. Give {rules} some of them.", rules=Option("rules", flag="--rule"))
    if baseline is not None and baseline < FEWEST_IN_BASELINE:
        raise InputError(
            "give {baseline} at least {least} units.", baseline=Option("baseline"), least=FEWEST_IN_BASELINE
        )
    is_recent = attempts.c.tested_at >= _first_day(since)
    with Ledger(ledger) as opened:
        refuse_unknown_drive(opened, drive)
        with opened.reading() as connection:
            counting = select(attempts.c.drive, func.count(distinct(attempts.c.unit))).where(is_recent)
            counts = connection.execute(counting.group_by(attempts.c.drive)).all()
        baselines = {name: baseline or min(max(n // 2, SMALLEST_BASELINE), LARGEST_BASELINE) for name, n in counts}
        tally = _Tally(by, baselines, rules)
        query = one_for_each_unit("first", drive, *(attempts.c[name] for name in _COLUMNS))
        latest: dict[str, Recorded] = {}
        for rows in in_pages(opened, query.where(is_recent) if since else query):
            tally.add(rows)
            latest |= {row.drive: row for row in rows if row.figures}
        # The titles in a whole result can be translated exactly, which those that are stored as plain text cannot.
        titles = {one.title: one.title for row in latest.values() for one in result_in(opened, row).indicators}
    groups = tally.groups()
    return Trend(
        units=sum(group.units for group in groups),
        by=by,
        rules=sorted(set(rules)),
        indicators=tally.indicators(titles),
        groups=groups,
        causes=_ranked(sum(tally.causes.values(), Counter[str]())),
        input_paths=opened.paths,
    )


def _first_day(since: str | None) -> str:
    try:
        return datetime.date.fromisoformat(str(since)).isoformat() if since else ""
    except ValueError:
        raise InputError("write {since} as 2026-12-21.", since=Option("since")) from None
