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
    StandardRecord,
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
    facts = []
    for key in keys:
        value = getattr(details, key)
        if value and key == "tested_on":
            value = value.replace("/", " – ")  # a range of dates
        elif value and key == "tested_at":
            value = value.partition("T")[2]
        facts.append((str(Details.model_fields[key].title), Verbatim(value) if value else NOT_STATED))
    return facts


def _given(details: Details, *keys: str) -> Facts:
    return [fact for fact in _stated(details, *keys) if isinstance(fact[1], Verbatim)]


def particulars(subject: Any) -> Facts:
    record = record_of(subject)
    details = record.report
    units = units_of(subject)
    tests = [test for unit in units for test in unit.tests]
    return [
        *_stated(details, "report_number", "laboratory", "place", "customer"),
        ("Item", Verbatim(details.item or record.name) or NOT_STATED),
        *([] if isinstance(subject, Lot) else _stated(details, "serial")),
        *_given(details, "batch"),
        *_stated(details, "sampling", "received_on", "tested_on"),
        *_given(details, "tested_at", "test_stand"),
        *_stated(details, "date"),
        ("Method", _method(units, tests)),
        *(("Laboratory's procedure", text) for _, text in _given(details, "method")),
        *_conditions(tests),
        *_stated(details, "environment"),
        ("Decision rule", decision_rule(units[0].tests) if units else NOT_STATED),
        ("Uncertainty", _uncertainty(units)),
        *_departures(details, tests),
        *(_given(details, "outside_providers") or [("Results from outside providers", "none reported")]),
        *_stated(details, "tested_by", "authorised_by"),
    ]


def _departures(details: Details, tests: Sequence[TestRecord]) -> Facts:
    facts = _given(details, "departures")
    if in_analysis := dict.fromkeys(text for test in tests for text in test.departures):
        facts.append(("Departures in the analysis", listed(in_analysis, "; ")))
    return facts or [("Departures from the method", "none reported")]


def _standard_name(standard: StandardRecord) -> str:
    if not standard.checksum:
        return standard.title  # the drive's own limits, which are in no standard's file
    if standard.title == standard.id:
        return Verbatim(standard.id)
    title = standard.title if standard.graded else Verbatim(standard.title)
    return say("{title} ({id!s})", title=title, id=standard.id)


def _method(units: Sequence[Assessment], tests: Sequence[TestRecord]) -> str:
    forms = dict.fromkeys(FORMS.get(test.form, test.title) for test in tests if not test.missing)
    if not forms:
        return NOT_STATED
    standards = listed(map(_standard_name, units[0].standards), "; ")
    return say("{standards}. Judged from: {tests}.", standards=standards, tests=listed(forms, "; "))


def _conditions(tests: Sequence[TestRecord]) -> Iterator[tuple[str, str]]:
    conditions = [("Input speed", "speed_rpm", "rpm"), ("Load", "load_nm", "N·m")]
    if any(test.temperature_c is not None for test in tests):
        conditions.append(("Temperature of the unit", "temperature_c", "°C"))
    for label, key, unit in conditions:
        known = sorted({value for test in tests if (value := getattr(test, key)) is not None})
        template = "{least:g} to {most:g} {unit}" if len(known) > 1 else "{least:g} {unit}"
        text = say(template, least=known[0], most=known[-1], unit=unit) if known else NOT_STATED
        stating = dict.fromkeys(test.title for test in tests if getattr(test, key) is not None)
        is_of_some = known and any(test.title not in stating for test in tests)
        yield label, say("{text} ({tests})", text=text, tests=listed(stating, "; ")) if is_of_some else text


def _uncertainty(units: Sequence[Assessment]) -> str:
    if not any(indicator.uncertainty is not None for unit in units for indicator in unit.indicators):
        return NOT_STATED
    sentences = [say("U is the expanded uncertainty, with k = 2 (about 95 %).")]
    if units[0].grades:
        sentences.append(say("Grades follow the measured values."))
    return listed(sentences, " ")


def traceability(subject: Any) -> Grid:
    """The checksum of every input, and the versions of the standards, the product and its plugins."""
    record = record_of(subject)
    units = units_of(subject)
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
