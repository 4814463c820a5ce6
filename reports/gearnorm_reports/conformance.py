"""What a signed report holds beyond the summary: its particulars (ISO/IEC 17025, 7.8), inputs and charts."""

from dataclasses import replace

from gearnorm import (
    Chart,
    Details,
    Document,
    Entry,
    Grid,
    Lot,
    LotSummary,
    Result,
    Series,
    Verbatim,
    rule_in_words,
    say,
    shown,
)

NOT_STATED = "not stated"
STATEMENTS = (
    "The results relate only to the items tested.",
    "This report may be reproduced only in full, unless the laboratory approves otherwise.",
)
INPUT_KINDS = {"curve": "an error curve", "spectrum": "a spectrum", "values": "single figures"}


def record_of(subject: Result | Lot) -> Result | LotSummary:
    """What holds the name, particulars, rule, inputs and versions: a result itself, or a lot's summary."""
    return subject.summary if isinstance(subject, Lot) else subject


def _stated(details: Details, *keys: str) -> list[tuple[str, str]]:
    values = ((str(Details.model_fields[key].title), getattr(details, key)) for key in keys)
    return [(title, Verbatim(value) if value else NOT_STATED) for title, value in values]


def _given(details: Details, *keys: str) -> list[tuple[str, str]]:
    return _stated(details, *(key for key in keys if getattr(details, key)))


def particulars(subject: Result | Lot) -> list[tuple[str, str]]:
    record = record_of(subject)
    units = [u for u in subject.units if isinstance(u, Result)] if isinstance(subject, Lot) else [subject]
    details = record.report
    kinds = ", ".join(dict.fromkeys(INPUT_KINDS[unit.input_kind] for unit in units))
    departures = "; ".join(dict.fromkeys(text for unit in units for text in unit.departures))
    speeds, loads = ({getattr(unit, key) for unit in units} for key in ("speed_rpm", "load_nm"))
    return [
        *_stated(details, "report_number", "laboratory", "customer"),
        ("Item", Verbatim(details.item or record.name)),
        *(_stated(details, "serial") if isinstance(subject, Result) else []),
        *_stated(details, "received_on", "tested_on", "date"),
        (
            "Method",
            say(
                "{standard_title} ({standard}). Graded from: {kinds}.",
                standard_title=record.standard_title,
                standard=record.standard,
                kinds=kinds or "none",
            ),
        ),
        *(("Laboratory's procedure", text) for _, text in _given(details, "method")),
        ("Input speed", _range(speeds, "rpm")),
        ("Load", _range(loads, "N·m")),
        *_stated(details, "environment"),
        ("Decision rule", rule_in_words(record.rule, record.guard_band)),
        ("Uncertainty", _uncertainty(units)),
        *_given(details, "departures"),
        *([("Departures in the analysis", departures)] if departures else []),
        *([] if departures or details.departures else [("Departures from the method", "none reported")]),
        *_stated(details, "tested_by", "authorised_by"),
    ]


def _range(values: set[float | None], unit: str) -> str:
    known = sorted(value for value in values if value is not None)
    if not known:
        return NOT_STATED
    return (
        f"{known[0]:g} {unit}" if len(known) == 1 else say("{a:g} to {b:g} {unit}", a=known[0], b=known[-1], unit=unit)
    )


def _uncertainty(units: list[Result]) -> str:
    if any(indicator.uncertainty is not None for unit in units for indicator in unit.indicators):
        return "U is the expanded uncertainty, with k = 2 (about 95 %). Grades follow the measured values."
    return NOT_STATED


def traceability(subject: Result | Lot) -> Grid:
    """The checksum of every input, and the versions of the standard, the product and its plugins."""
    record = record_of(subject)
    inputs = list(record.inputs)
    if isinstance(subject, Lot):
        inputs += [
            f for unit in subject.units if isinstance(unit, Result) for f in unit.inputs if f.role == "measurement"
        ]
    rows: list[list[Entry]] = [["standard", Verbatim(record.standard), Verbatim(record.standard_checksum)]]
    rows += [["software", Verbatim(name), Verbatim(version)] for name, version in record.versions.items()]
    rows += [[file.role, Verbatim(file.name), Verbatim(file.sha256)] for file in inputs]
    return Grid(
        "Inputs", "Inputs and versions", [["What", "Name", "SHA-256 or version"]], rows, [record.standard_source]
    )


def stages(result: Result) -> Grid:
    rows: list[list[Entry]] = [
        [number, Verbatim(stage.get("type")), Verbatim(_parameters(stage.get("parameters")))]
        for number, stage in enumerate(result.stages, 1)
    ]
    return Grid("Stages", "The drive, from input to output", [["Stage", "Type", "Parameters"]], rows)


def _parameters(parameters: object) -> str:
    items = parameters.items() if isinstance(parameters, dict) else ()
    return ", ".join(f"{key}: {value}" for key, value in items if isinstance(value, str | int | float))


def wheel_charts(result: Result) -> list[Chart]:
    charts = []
    for part in dict.fromkeys(wheel.part for wheel in result.wheels):
        series = [
            Series(
                (say("run {run}", run=wheel.run) + ", ") * bool(wheel.run)
                + say(
                    "{direction}, turns averaged: {turns_averaged}",
                    direction=wheel.direction,
                    turns_averaged=wheel.turns_averaged,
                ),
                [360 * n / len(wheel.error) for n in range(len(wheel.error))],
                wheel.error,
            )
            for wheel in result.wheels
            if wheel.part == part
        ]
        charts.append(
            Chart(
                say("Own curve: {part}", part=part),
                "The part's angle, degrees",
                say("Error, {unit}", unit=result.unit),
                series,
            )
        )
    return charts


def workbook_charts(result: Result) -> list[Chart]:
    """The pictures of the page, in the forms that a spreadsheet can draw."""
    charts = []
    if curves := [Series(d.label, d.angle_deg, d.error) for d in result.directions if d.error]:
        charts.append(Chart("Error curve", "Output angle, degrees", say("Error, {unit}", unit=result.unit), curves))
    if slots := [i for i in result.indicators if i.order is not None and i.value is not None]:
        places = range(len(slots))
        bars = [Series("measured", places, [i.value or 0 for i in slots], "bars")]
        if limited := {place: i.limit for place, i in enumerate(slots) if i.limit}:
            bars.append(Series("allowance", list(limited), list(limited.values()), "bars"))
        names: list[str] = [Verbatim(f"{i.id} ({shown(i.order)})") for i in slots]
        charts.append(
            Chart(
                "Spectrum against its allowances",
                "Order",
                say("Amplitude, {unit}", unit=result.unit),
                bars,
                categories=names,
            )
        )
    if graded := [i for i in result.indicators if i.graded and i.grade_equivalent is not None]:
        grades = Series("", range(len(graded)), [max(i.grade_equivalent or 0, 0) for i in graded], "bars")
        names = [Verbatim(i.id) if i.order else i.title for i in graded]
        charts.append(
            Chart("Where each indicator falls on the grades", "Indicator", "Grade", [grades], categories=names)
        )
    return charts + wheel_charts(result)


def full_document(subject: Result | Lot) -> Document:
    """The whole report, for formats that have no template."""
    document = subject.document()
    about = Grid("Particulars", "Particulars", [["Particular", "Value"]], particulars(subject), STATEMENTS)
    if isinstance(subject, Lot):
        return replace(document, grids=[*document.grids, about, traceability(subject)])
    grids = [*document.grids, about, stages(subject), traceability(subject)]
    return replace(document, grids=grids, charts=workbook_charts(subject))
