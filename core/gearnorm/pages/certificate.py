"""A certificate as a Document: the verdict, each requirement, and the instruments. A renderer adds the particulars."""

from collections.abc import Iterator
from dataclasses import replace

from gearnorm.base.document import Document, Entry, Grid
from gearnorm.base.messages import Message, Verbatim, listed, say
from gearnorm.conformity.assessment import Assessment
from gearnorm.conformity.certificate import Certificate
from gearnorm.conformity.engine import NOTE_OF_A_TEST
from gearnorm.pages.assessment import as_reported, documents, grade_reached, stamps, verdict_line
from gearnorm.pages.indicators import indicator_grid

COLUMNS = ("Indicator", "Value", "U", "Limit", "Unit", "Verdict", "Standard", "Definition")


def document(certificate: Certificate) -> Document:
    result = as_reported(certificate.result)
    return Document(
        title=verdict_line(result),
        facts=[(name, text) for name, text in _facts(certificate, result) if text],
        grids=[_requirements(result), _instruments(result)],
        notes=list(dict.fromkeys(map(_without_its_test, result.notes))),
        footer=stamps(result.standards),
    )


def _without_its_test(note: str) -> str:
    """Several tests often give the same note, which one page has no room to repeat."""
    return note.arguments["note"] if isinstance(note, Message) and note.template == NOTE_OF_A_TEST else note


def _facts(certificate: Certificate, result: Assessment) -> Iterator[tuple[str, str]]:
    yield "Certificate", Verbatim(certificate.number)
    if certificate.replaces:
        earlier = say("This amendment replaces certificate {number!s}.", number=certificate.replaces)
        yield "Amendment", listed([earlier, certificate.reason or ""], " ")
    yield "Drive", Verbatim(result.name)
    yield "Document", documents(result.standards)
    for standard in (one for one in result.standards if one.graded):
        if standard.grade_required is not None:
            yield "Grade required", say("{grade!s} ({id!s})", grade=standard.grade_required, id=standard.id)
        yield "Grade reached", grade_reached(result, standard)


def _requirements(result: Assessment) -> Grid:
    """A figure that nothing limits is left to the full report, unless no figure has a limit."""
    limited = [one for one in result.indicators if one.limited or one.required]
    grid = indicator_grid(result.model_copy(update={"indicators": limited or result.indicators}))
    kept = [place for place, title in enumerate(grid.header[0]) if title in COLUMNS]
    return replace(grid.with_columns(kept), title="Requirements")


def _instruments(result: Assessment) -> Grid:
    used = dict.fromkeys((test.stand, one) for test in result.tests if not test.missing for one in test.instruments)
    header = ["Instrument", "Serial number", "Stand", "Calibration certificate", "Calibrated on", "Valid until"]
    rows: list[list[Entry]] = []
    for stand, one in used:
        texts = (one.name, one.serial, stand, one.certificate, one.calibrated_on, one.valid_until)
        rows.append([text and Verbatim(text) for text in texts])
    if not rows:
        return Grid("Instruments", "", [["Instruments"]], [["not stated"]])
    return Grid("Instruments", "Instruments", [header], rows).without_empty_columns()
