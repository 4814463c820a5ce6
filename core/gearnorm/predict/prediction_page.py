"""A prediction as a page: its facts, tables and charts."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from gearnorm.base.document import Cell, Chart, Document, Entry, Grid, Series
from gearnorm.base.messages import Verbatim, listed, say
from gearnorm.base.units import said_unit
from gearnorm.predict.load import ELASTIC
from gearnorm.predict.montecarlo import CONFIDENCE, Histogram
from gearnorm.predict.prediction import Prediction

_SHORT = {"kinematic_error": "F", "mean_error": "Mean", "standard_deviation": "σ", "local_error": "Local"}


def percent(share: float) -> str:
    """Rounded down, so that a yield short of 100 % never reads as that.

    >>> percent(0.9973), percent(0.9999999), percent(1)
    ('99.73 %', '99.999 %', '100 %')
    """
    return say("{share:g} %", share=_rounded_down(share))


def _rounded_down(share: float) -> float:
    return int(share * 1e5 + 1e-6) / 1e3


def label(indicator: Mapping[str, Any]) -> str:
    """An indicator's short name, for a table or an axis."""
    order, name = indicator["order"], indicator["id"]
    if order is None or name.startswith("order"):
        return str(indicator["title"])
    return Verbatim(name) if name == f"A{order}" else say("{name!s} ({order})", name=name, order=float(order))


def facts(prediction: Prediction, yield_required: float | None = None) -> list[tuple[str, str]]:
    basis = prediction.design.basis
    found: list[tuple[str, str]] = [("Drive", Verbatim(prediction.design.drive.name))]
    found += [("Grade required", Verbatim(str(basis.grade)))] if basis.grade else []
    found += [("Yield required", percent(yield_required))] if yield_required else []
    if prediction.yield_ is not None:
        p, a, b = map(_rounded_down, (prediction.yield_, *prediction.run.interval))
        text = say("{p:g} %, from {a:g} % to {b:g} % at {c:g} % confidence", p=p, a=a, b=b, c=CONFIDENCE * 100)
        found.append(("Yield", text))
    if prediction.not_covered:
        found.append(
            ("Not covered by the yield", listed(dict.fromkeys(one["title"] for one in prediction.not_covered)))
        )
    if any(stage.stated for stage in prediction.design.solved.stages):
        found.append(("The parts fit together", percent(prediction.assembles)))
    if len(yields := prediction.yield_by_model or ()) > 1:
        found += zip(("Yield by the first model", "Yield by the second model"), map(percent, yields), strict=True)
    found.append(
        ("Assemblies", say("{assemblies}, seed {seed}", assemblies=prediction.run.assemblies, seed=prediction.run.seed))
    )
    design = prediction.design
    for name, values in (("Worst case", design.worst_case()), ("Root-sum-square", design.root_sum_square())):
        grade = prediction.summed(values)["grade"]
        text = say("grade {grade} (extrapolated)" if grade in basis.extrapolated else "grade {grade}", grade=grade or 0)
        found += [(name, "coarser than every grade" if grade is None else text)] * bool(basis.grades)
    return found


def _live(prediction: Prediction) -> list[dict[str, Any]]:
    """The indicators that the tolerances feed. A line under a thousandth of the largest counts as none."""
    most = max((i["largest"] or 0 for i in prediction.indicators if i["order"]), default=0)
    floor = most / 1000 * prediction.design.sampled
    return [
        i
        for i in prediction.indicators
        if i["largest"] and (not i["order"] or i["largest"] > floor or (i["yield"] or 1) < 1)
    ]


def _unit(indicator: Mapping[str, Any]) -> str:
    return said_unit(indicator["unit"])


def _usage(indicator: Mapping[str, Any]) -> float:
    """The share of its limit that 99.73 % of assemblies keep within."""
    below = indicator["lower_limit"] / max(indicator["lower"], 1e-300) if indicator["lower_limit"] else 0
    return float(min(max(indicator["upper"] / (indicator["limit"] or np.inf), below), 100))


def grids(prediction: Prediction) -> Iterator[Grid]:
    live = _live(prediction)
    keys = ("lower_limit", "limit", "worst_case", "root_sum_square", "mean", "lower", "upper")
    rows: list[list[Entry]] = [
        [label(i), _unit(i), *map(i.get, keys), None if i["yield"] is None else percent(i["yield"])] for i in live
    ]
    header = ["Indicator", "Unit", "Least allowed", "Limit", "Worst case", "Root-sum-square", "Mean"]
    header += ["99.73 % are over", "99.73 % are under", "Yield"]
    notes = ["Lines that no tolerance feeds are left out."]
    if rows:
        yield Grid("Indicators", "Indicators", [header], rows, notes, 2).without_empty_columns()
    beyond = prediction.grades.keys() & set(prediction.design.basis.extrapolated)
    rows = [
        [Cell(_grade(grade), mark="extrapolated" if grade in beyond else None), Cell(100 * share, 3)]
        for grade, share in prediction.grades.items()
    ]
    notes = ["* An extrapolated grade."] * bool(beyond)
    if rows:
        yield Grid("Grades", "Spread of grades", [["Grade", "Share of assemblies, %"]], rows, notes)
    yield from _share_grids(prediction, [i for i in live if i["shares"]])


def _grade(grade: int | None) -> str:
    return "coarser" if grade is None else str(grade)


def _share_grids(prediction: Prediction, live: Sequence[Mapping[str, Any]]) -> Iterator[Grid]:
    shares = [{(s["stage"], s["key"]): s["share"] for s in i["shares"]} for i in live]
    rows: list[list[Entry]] = [
        [
            _name(prediction, n),
            *(Cell(100 * s[key], 0) if (key := (e.index + 1, e.source.key)) in s else None for s in shares),
        ]
        for n, e in enumerate(prediction.design.entries)
    ]
    header = ["Tolerance", *(_SHORT.get(i["id"]) or label(i) for i in live)]
    if live:
        yield Grid("Shares", "Each tolerance's share of each indicator, %", [header], rows)
    if spreads := prediction.spreads():
        rows = [[s[key] for key in ("stage", "title", "mean", "median", "upper", "largest")] for s in spreads]
        header = ["Stage", "Quantity", "Mean", "Median", "99.73 % are under", "Largest"]
        yield Grid("Under load", "Under load", [header], rows, labels=2)


def _name(prediction: Prediction, position: int) -> str:
    entry = prediction.design.entries[position]
    return Verbatim(f"{entry.index + 1}: " * (len(prediction.design.drive.stages) > 1) + entry.source.key)


def charts(prediction: Prediction) -> Iterator[Chart]:
    def bars(title: str, x_label: str, y_label: str, heights: dict[str, float], limit: float = 0) -> Chart:
        series = [Series("assemblies" * bool(limit), range(len(heights)), list(heights.values()), "bars")]
        series += [Series("limit", [-0.5, len(heights) - 0.5], [limit, limit], "dashed")] * bool(limit)
        return Chart(title, x_label, y_label, series, categories=list(heights))

    if grades := {_grade(grade): 100 * share for grade, share in prediction.grades.items()}:
        yield bars("Spread of grades", "Grade", "Share of assemblies, %", grades)
    if not (live := _live(prediction)):
        return
    if used := {_SHORT.get(i["id"]) or label(i): 100 * _usage(i) for i in live if i["limit"] or i["lower_limit"]}:
        yield bars("What 99.73 % of assemblies use of each limit", "Indicator", "Share of the limit, %", used, 100)
    tightest = max(live, key=_usage)
    row = prediction.records.index(tightest)
    yield _spread(prediction, tightest, prediction.run.histograms[row])
    # One tolerance alone makes no picture; the first indicator then shows how they all compare.
    shares = prediction.design.shares()
    row = row if shares[row].max() < 0.99 else 0
    order = np.argsort(-shares[row])[:8].tolist()
    if largest := {_name(prediction, n): 100 * shares[row, n] for n in order if shares[row, n] > 1e-4}:
        yield bars(say("Shares: {title}", title=prediction.records[row]["title"]), "Tolerance", "Share, %", largest)


def _spread(prediction: Prediction, indicator: Mapping[str, Any], histogram: Histogram) -> Chart:
    counts = np.trim_zeros(histogram.counts, "b")
    group = -(-counts.size // 60)
    heights = 100 * np.add.reduceat(counts, np.arange(0, counts.size, group)) / prediction.run.assemblies
    middles = (np.arange(heights.size) + 0.5) * group * histogram.width * indicator["largest"] / histogram.largest
    series = [Series("assemblies", middles.tolist(), heights.tolist(), "bars")]
    limits = filter(None, (indicator["lower_limit"], indicator["limit"]))
    series += [Series("limit", [limit] * 2, [0, heights.max()], "dashed") for limit in limits]
    title, unit = say("Spread: {title}", title=indicator["title"]), say("Value, {unit}", unit=_unit(indicator))
    return Chart(title, unit, "Share of assemblies, %", series)


def document(prediction: Prediction) -> Document:
    drive = prediction.design.drive
    rows: list[list[Entry]] = [
        [entry.cause(drive), Verbatim(entry.source.key), t.lower, t.upper, t.distribution]
        for entry, t in prediction.design.parts
        if entry.source.key != ELASTIC
    ]
    header = ["Cause", "Key", "Lower limit", "Upper limit", "Distribution"]
    tables = [*grids(prediction), Grid("Tolerances", "Part tolerances", [header], rows, labels=2)]
    return Document("Predicted accuracy", facts(prediction), tables, list(prediction.notes()), list(charts(prediction)))
