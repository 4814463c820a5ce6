"""A prediction as a page: its facts, tables and charts."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from gearnorm.base.document import Cell, Chart, Document, Entry, Grid, Series
from gearnorm.base.messages import Verbatim, figure, say
from gearnorm.predict.load import ELASTIC
from gearnorm.predict.montecarlo import CONFIDENCE

if TYPE_CHECKING:
    from gearnorm.predict.prediction import Prediction

_SHORT = {"kinematic_error": "F", "mean_error": "Mean", "standard_deviation": "σ", "local_error": "Local"}


def percent(share: float) -> str:
    """Rounded down, so that a yield short of 100 % never reads as that.

    >>> percent(0.9973), percent(0.9999999), percent(1)
    ('99.73 %', '99.999 %', '100 %')
    """
    return f"{int(share * 1e5 + 1e-6) / 1e3:g} %"


def label(indicator: Mapping[str, Any]) -> str:
    """An indicator's short name, for a table or an axis."""
    order, name = indicator["order"], indicator["id"]
    if order is None or name.startswith("order"):
        return str(indicator["title"])
    return Verbatim(name if name == f"A{order}" else f"{name} ({figure(order)})")


def facts(prediction: "Prediction", yield_required: float | None = None) -> list[tuple[str, str]]:
    basis = prediction.design.basis
    found: list[tuple[str, str]] = [("Drive", Verbatim(prediction.design.drive.name))]
    found += [("Grade required", Verbatim(basis.grade))] if basis.grade else []
    found += [("Yield required", percent(yield_required))] if yield_required else []
    if prediction.yield_ is not None:
        low, high = map(percent, prediction.run.interval)
        found.append(
            ("Yield", f"{percent(prediction.yield_)}, from {low} to {high} at {CONFIDENCE * 100:g} % confidence")
        )
    if len(yields := prediction.yield_by_model or ()) > 1:
        found += zip(("Yield by the first model", "Yield by the second model"), map(percent, yields), strict=True)
    found.append(
        ("Assemblies", say("{assemblies}, seed {seed}", assemblies=prediction.run.assemblies, seed=prediction.run.seed))
    )
    for name, values in (
        ("Worst case", prediction.design.worst_case()),
        ("Root-sum-square", prediction.design.root_sum_square()),
    ):
        grade = prediction.summed(values)["grade"]
        mark = " (extrapolated)" * (grade in basis.extrapolated)
        found.append((name, "coarser than every grade" if grade is None else f"grade {grade}{mark}"))
    return found


def grids(prediction: "Prediction") -> Iterator[Grid]:
    live = [i for i in prediction.indicators if i["largest"]]
    keys = ("limit", "worst_case", "root_sum_square", "mean", "upper")
    rows: list[list[Entry]] = [
        [label(i), i["unit"], *(i[key] for key in keys), None if i["yield"] is None else percent(i["yield"])]
        for i in live
    ]
    header = ["Indicator", "Unit", "Limit", "Worst case", "Root-sum-square", "Mean", "99.73 % are under", "Yield"]
    yield Grid("Indicators", "Indicators", [header], rows, ["Lines that no tolerance feeds are left out."], 2)
    beyond = prediction.grades.keys() & set(prediction.design.basis.extrapolated)
    rows = [
        [Cell(str(grade or "coarser"), mark="extrapolated" if grade in beyond else None), Cell(100 * share, 3)]
        for grade, share in prediction.grades.items()
    ]
    notes = ["* An extrapolated grade."] * bool(beyond)
    yield Grid("Grades", "Spread of grades", [["Grade", "Share of assemblies, %"]], rows, notes)
    shares = [{(s["stage"], s["key"]): s["share"] for s in i["shares"]} for i in live]
    rows = [
        [
            _name(prediction, n),
            *(Cell(100 * s[key], 0) if (key := (e.index + 1, e.source.key)) in s else None for s in shares),
        ]
        for n, e in enumerate(prediction.design.entries)
    ]
    header = ["Tolerance", *(_SHORT.get(i["id"]) or label(i) for i in live)]
    yield Grid("Shares", "Each tolerance's share of each indicator, %", [header], rows)
    if spreads := prediction.spreads():
        rows = [[s[key] for key in ("stage", "title", "mean", "median", "upper", "largest")] for s in spreads]
        header = ["Stage", "Quantity", "Mean", "Median", "99.73 % are under", "Largest"]
        yield Grid("Under load", "Under load", [header], rows, labels=2)


def _name(prediction: "Prediction", position: int) -> str:
    entry = prediction.design.entries[position]
    return Verbatim(f"{entry.index + 1}: " * (len(prediction.design.drive.stages) > 1) + entry.source.key)


def charts(prediction: "Prediction") -> Iterator[Chart]:
    def bars(title: str, x_label: str, y_label: str, heights: dict[str, float], limit: float = 0) -> Chart:
        series = [Series("assemblies" * bool(limit), range(len(heights)), list(heights.values()), "bars")]
        series += [Series("limit", [-0.5, len(heights) - 0.5], [limit, limit], "dashed")] * bool(limit)
        return Chart(title, x_label, y_label, series, categories=list(heights))

    grades = {str(grade or "coarser"): 100 * share for grade, share in prediction.grades.items()}
    yield bars("Spread of grades", "Grade", "Share of assemblies, %", grades)
    live = [(n, i) for n, i in enumerate(prediction.indicators) if i["largest"]]
    if used := {_SHORT.get(i["id"]) or label(i): 100 * i["upper"] / i["limit"] for _, i in live if i["limit"]}:
        yield bars("What 99.73 % of assemblies use of each limit", "Indicator", "Share of the limit, %", used, 100)
    if not live:
        return
    row, tightest = max(live, key=lambda pair: pair[1]["upper"] / (pair[1]["limit"] or np.inf))
    histogram = prediction.run.histograms[row]
    counts = np.trim_zeros(histogram.counts, "b")
    group = -(-counts.size // 60)
    heights = 100 * np.add.reduceat(counts, np.arange(0, counts.size, group)) / prediction.run.assemblies
    middles = (np.arange(heights.size) + 0.5) * group * histogram.width * tightest["largest"] / histogram.largest
    series = [Series("assemblies", middles.tolist(), heights.tolist(), "bars")]
    series += [Series("limit", [tightest["limit"]] * 2, [0, heights.max()], "dashed")] * bool(tightest["limit"])
    yield Chart(
        say("Spread: {tightest}", tightest=tightest["title"]),
        say("Value, {tightest}", tightest=tightest["unit"]),
        "Share of assemblies, %",
        series,
    )
    # One tolerance alone makes no picture; F then shows how they all compare.
    shares = prediction.design.shares()
    row = row if shares[row].max() < 0.99 else 0
    shares = shares[row]
    largest = {_name(prediction, n): 100 * shares[n] for n in np.argsort(-shares)[:8].tolist() if shares[n] > 1e-4}
    yield bars(
        say("Shares: {prediction}", prediction=prediction.indicators[row]["title"]), "Tolerance", "Share, %", largest
    )


def document(prediction: "Prediction") -> Document:
    drive = prediction.design.drive
    rows: list[list[Entry]] = [
        [entry.cause(drive), Verbatim(entry.source.key), t.lower, t.upper, t.distribution]
        for entry, t in prediction.design.parts
        if entry.source.key != ELASTIC
    ]
    header = ["Cause", "Key", "Lower limit", "Upper limit", "Distribution"]
    tables = [*grids(prediction), Grid("Tolerances", "Part tolerances", [header], rows, labels=2)]
    return Document("Predicted accuracy", facts(prediction), tables, list(prediction.notes()), list(charts(prediction)))
