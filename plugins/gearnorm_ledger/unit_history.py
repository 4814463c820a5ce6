"""``history``: the attempts of one serial or of all, and the yields."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, ClassVar

from pydantic import Field
from sqlalchemy import Connection, select

from gearnorm import Document, Entry, Grid, InNotebook, Model, Verbatim, checked_keywords, listed, say
from gearnorm_ledger.attempts import Recorded, in_pages, of_serial, recorded, refuse_unknown_drive, stands
from gearnorm_ledger.database import Ledger, LedgerName
from gearnorm_ledger.tables import attempts, certificates

LISTED_ATTEMPTS = 200
_PARTICULARS = ("serial", "tested_at", "recorded_at", "verdict", "drive", "stand", "operator", "batch", "standards")


class AttemptRow(Model):
    """`certificate` is the number of its latest. Each of `standards` has an id, a checksum and any revision."""

    serial: str
    attempt: int
    tested_at: str
    verdict: str | None
    certificate: str | None
    drive: str
    stand: str | None
    operator: str | None
    batch: str | None
    standards: list[dict[str, Any]]
    recorded_at: str


class VoidedRow(AttemptRow):
    voided_at: str
    voided_by: str | None
    reason: str


class Yields(Model):
    """The shares of units whose first, and whose last, attempt passed. A voided attempt does not count."""

    units: int
    attempts: int
    retested: int
    first_pass_yield: float | None
    final_yield: float | None


class History(Model, InNotebook):
    kind: ClassVar[str] = "history"

    attempts: list[AttemptRow]
    voided: list[VoidedRow]
    summary: Yields
    input_paths: list[str] = Field(default_factory=list, exclude=True)

    def to_dict(self) -> dict[str, Any]:
        return {"format": 1, **self.model_dump()}

    def document(self) -> Document:
        summary = self.summary
        shares = [("First-pass yield", summary.first_pass_yield), ("Final yield", summary.final_yield)]
        facts = [(say(name), say("{share:.1f} %", share=100 * share)) for name, share in shares if share is not None]
        facts.append((say("Retested"), str(summary.retested)))
        latest = self.attempts[-LISTED_ATTEMPTS:]
        note = say("Only the last {most} attempts are listed. CSV and JSON have all.", most=LISTED_ATTEMPTS)
        several_drives = len({row.drive for row in self.attempts}) > 1
        rows = [_cells(row, several_drives) for row in latest]
        voided = [[*_cells(row, several_drives), Verbatim(row.reason)] for row in self.voided[-LISTED_ATTEMPTS:]]
        grids = [
            Grid(say("Attempts"), say("Attempts"), [_HEADER], rows, [note] if len(latest) < summary.attempts else []),
            Grid(say("Voided"), say("Voided"), [[*_HEADER, say("Reason")]], voided),
        ]
        title = say("Units: {units}, attempts: {attempts}", units=summary.units, attempts=summary.attempts)
        return Document(title, facts, [grid.without_empty_columns() for grid in grids if grid.rows])

    def records(self) -> list[dict[str, object]]:
        """The rows of its CSV."""
        rows = [row.model_dump() | {"standards": _revisions(row)} for row in self.attempts]
        return rows or [dict.fromkeys(AttemptRow.model_fields)]


_HEADER = [
    *(say("Serial number"), say("Attempt"), say("Time of test"), say("Verdict"), say("Certificate"), say("Drive")),
    *(say("Stand"), say("Operator"), say("Batch"), say("Standard")),
]


def _cells(row: AttemptRow, with_drive: bool) -> list[Entry]:
    texts = (row.certificate, row.drive if with_drive else None, row.stand, row.operator, row.batch, _revisions(row))
    when = Verbatim(row.tested_at.replace("T", " ")[:16])
    return [Verbatim(row.serial), row.attempt, when, row.verdict, *(text and Verbatim(text) for text in texts)]


def _revisions(row: AttemptRow) -> str:
    names = []
    for standard in row.standards:
        document = standard.get("document") or {}
        names.append(" ".join(filter(None, [document.get("number") or standard["id"], document.get("revision")])))
    return str(listed(names))


@checked_keywords
def history(ledger: LedgerName, *, serial: str | None = None, drive: str | None = None) -> History:
    """Every attempt, oldest first, or only those of one `serial` or of one `drive`, by its name."""
    with Ledger(ledger) as opened:
        if serial is None:
            refuse_unknown_drive(opened, drive)
            query = recorded(attempts.c.id, attempts.c.unit, *(attempts.c[name] for name in _PARTICULARS))
            rows = [row for page in in_pages(opened, query) for row in page if drive in (None, row.drive)]
        with opened.reading() as connection:
            if serial is not None:
                rows = [row for row in of_serial(connection, str(serial)) if drive in (None, row.drive)]
            numbers = certificate_numbers(connection, None if serial is None else [row.id for row in rows])
        return _history_of(rows, numbers, opened.paths)


def certificate_numbers(connection: Connection, attempt_ids: Sequence[int] | None) -> dict[int, str]:
    """The latest of each of these attempts, or of all."""
    query = select(certificates.c.attempt_id, certificates.c.number).order_by(certificates.c.id)
    if attempt_ids is not None:
        query = query.where(certificates.c.attempt_id.in_(attempt_ids))
    return {row.attempt_id: row.number for row in connection.execute(query)}


def _history_of(rows: Sequence[Recorded], numbers: dict[int, str], paths: list[str]) -> History:
    counts = Counter[tuple[str, str]]()
    verdicts: dict[tuple[str, str], list[str | None]] = {}
    standing, voided = [], []
    for row in rows:
        unit = row.drive, row.unit
        counts[unit] += 1
        fields = {name: getattr(row, name) for name in _PARTICULARS}
        fields |= {"attempt": counts[unit], "certificate": numbers.get(row.id)}
        if stands(row):
            standing.append(AttemptRow(**fields))
            verdicts.setdefault(unit, []).append(row.verdict)
        else:
            voided.append(VoidedRow(**fields, voided_at=row.voided_at, voided_by=row.voided_by, reason=row.reason))
    judged = [own for own in verdicts.values() if any(own)]
    summary = Yields(
        units=len(verdicts),
        attempts=len(standing),
        retested=sum(len(own) > 1 for own in verdicts.values()),
        first_pass_yield=sum(own[0] == "pass" for own in judged) / len(judged) if judged else None,
        final_yield=sum(own[-1] == "pass" for own in judged) / len(judged) if judged else None,
    )
    return History(attempts=standing, voided=voided, summary=summary, input_paths=paths)
