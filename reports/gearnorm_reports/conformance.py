"""What a signed report holds beyond the summary: its particulars (ISO/IEC 17025, 7.8), inputs and charts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from gearnorm import (
    Assessment,
    Details,
    Document,
    Entry,
    Grid,
    Lot,
    LotSummary,
    TestRecord,
    Verbatim,
    as_reported,
    decision_rule,
    listed,
    parameter_grid,
    say,
    unit_charts,
    wheel_charts,
)

NOT_STATED = "not stated"
STATEMENTS = (
    "The results relate only to the items tested.",
    "This report may be reproduced only in full, unless the laboratory approves otherwise.",
)
FORMS = {"curve": "an error curve", "spectrum": "a spectrum", "values": "single figures"}

Facts = list[tuple[str, str]]


def is_signed(subject: object) -> bool:
    return isinstance(subject, Lot) or getattr(subject, "assessment", None) is not None


def units_of(subject: Any) -> list[Assessment]:
    return list(map(as_reported, subject.assessments() if isinstance(subject, Lot) else [subject.assessment]))


def record_of(subject: Any) -> Assessment | LotSummary:
    """What holds the name, particulars, inputs and versions: a unit's assessment, or a lot's summary."""
    return subject.summary if isinstance(subject, Lot) else as_reported(subject.assessment)


def _stated(details: Details, *keys: str) -> Facts:
    values = {key: getattr(details, key) for key in keys}
    texts = {
        key: value and Verbatim(value.replace("/", " – ") if key == "tested_on" else value)
        for key, value in values.items()
    }
    return [(str(Details.model_fields[key].title), text or NOT_STATED) for key, text in texts.items()]


def _given(details: Details, *keys: str) -> Facts:
    return _stated(details, *(key for key in keys if getattr(details, key)))


def particulars(subject: Any) -> Facts:
    record, units = record_of(subject), units_of(subject)
    details, tests = record.report, [test for unit in units for test in unit.tests]
    departures = listed(dict.fromkeys(text for test in tests for text in test.departures), "; ")
    return [
        *_stated(details, "report_number", "laboratory", "place", "customer"),
        ("Item", Verbatim(details.item or record.name) or NOT_STATED),
        *([] if isinstance(subject, Lot) else _stated(details, "serial")),
        *_stated(details, "sampling", "received_on", "tested_on", "date"),
        ("Method", _method(units, tests)),
        *(("Laboratory's procedure", text) for _, text in _given(details, "method")),
        *_conditions(tests),
        *_stated(details, "environment"),
        ("Decision rule", decision_rule(units[0].tests) if units else NOT_STATED),
        ("Uncertainty", _uncertainty(units)),
        *_given(details, "departures"),
        *([("Departures in the analysis", departures)] if departures else []),
        *([] if departures or details.departures else [("Departures from the method", "none reported")]),
        *(_given(details, "outside_providers") or [("Results from outside providers", "none reported")]),
        *_stated(details, "tested_by", "authorised_by"),
    ]


def _method(units: Sequence[Assessment], tests: Sequence[TestRecord]) -> str:
    standards = [
        say("{title} ({id!s})", title=one.title if one.graded else Verbatim(one.title), id=one.id)
        if one.checksum and one.title != one.id
        else (Verbatim(one.id) if one.checksum else one.title)
        for unit in units[:1]
        for one in unit.standards
    ]
    shown = listed(dict.fromkeys(FORMS.get(test.form, test.title) for test in tests if not test.missing), "; ")
    return (
        say("{standards}. Judged from: {tests}.", standards=listed(standards, "; "), tests=shown)
        if shown
        else NOT_STATED
    )


def _conditions(tests: Sequence[TestRecord]) -> Iterator[tuple[str, str]]:
    for label, key, unit in (("Input speed", "speed_rpm", "rpm"), ("Load", "load_nm", "N·m")):
        known = sorted({value for test in tests if (value := getattr(test, key)) is not None})
        template = "{least:g} to {most:g} {unit}" if known[1:] else "{least:g} {unit}"
        yield label, say(template, least=known[0], most=known[-1], unit=unit) if known else NOT_STATED


def _uncertainty(units: Sequence[Assessment]) -> str:
    if not any(indicator.uncertainty is not None for unit in units for indicator in unit.indicators):
        return NOT_STATED
    sentences = [
        say("U is the expanded uncertainty, with k = 2 (about 95 %)."),
        say("Grades follow the measured values."),
    ]
    return listed(sentences[: 1 + bool(units[0].grades)], " ")


def traceability(subject: Any) -> Grid:
    """The checksum of every input, and the versions of the standards, the product and its plugins."""
    record, units = record_of(subject), units_of(subject)
    inputs = list(record.inputs)
    if isinstance(subject, Lot):
        inputs += [file for unit in units for file in unit.inputs if file.role == "measurement"]
    standards = [one for unit in units[:1] for one in unit.standards if one.checksum]
    rows: list[list[Entry]] = [["standard", Verbatim(one.id), Verbatim(one.checksum)] for one in standards]
    rows += [["software", Verbatim(name), Verbatim(version)] for name, version in record.versions.items()]
    rows += [
        [file.role.replace("standard", "standard's file"), Verbatim(file.name), Verbatim(file.sha256)]
        for file in inputs
    ]
    sources = [one.source if one.graded else Verbatim(one.source) for one in standards if one.source]
    return Grid("Inputs", "Inputs and versions", [["What", "Name", "SHA-256 or version"]], rows, sources)


def full_document(subject: Any) -> Document:
    """The whole report, for formats that have no template."""
    document: Document = subject.document()
    about = Grid("Particulars", "Particulars", [["Particular", "Value"]], particulars(subject), STATEMENTS)
    if isinstance(subject, Lot):
        return replace(document, grids=[*document.grids, about, traceability(subject)])
    [unit] = units_of(subject)
    grids = [*document.grids, about, parameter_grid(unit.stages), traceability(subject)]
    charts = [*unit_charts(unit), *wheel_charts(unit), *document.charts]
    return replace(document, grids=[grid for grid in grids if grid.rows], charts=charts)
