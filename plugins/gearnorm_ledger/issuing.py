"""``certificate``: give a unit's last attempt a numbered certificate, and write it.

A number is committed before its file is written. So a crash loses only the file, which the next run writes again.
"""

import hashlib
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

from sqlalchemy import Connection, Row, insert, select

from gearnorm import (
    Certificate,
    Details,
    Document,
    Entry,
    Grid,
    InNotebook,
    InputError,
    Model,
    Option,
    ReadOnly,
    Style,
    Verbatim,
    check_certificate_name,
    file_for_serial,
    load_details,
    quoted,
    refuse_unknown,
    render_each,
    say,
    write_files,
)
from gearnorm_ledger.attempts import (
    ERROR,
    Recorded,
    in_pages,
    numbered,
    of_unit,
    one_for_each_unit,
    refuse_unknown_drive,
    result_in,
    unjudged,
)
from gearnorm_ledger.database import Ledger, LedgerName, next_id
from gearnorm_ledger.stored_files import checksum_of_file, stored_json
from gearnorm_ledger.tables import attempts, certificates, copies

SERIAL, NUMBER = "{serial}", "{number}"
# These say what was tested and when. They are the attempt's, and a certificate cannot change them.
RECORDED = ("serial", "tested_on", "tested_at", "tested_by", "test_stand", "batch")
RENDERED_AT_A_TIME = 100
RETESTED = say("The unit was tested again.")
VOIDED = say("Its attempt was voided.")

Issued = Row[Any]


class CertificateRow(Model):
    """`file` is where it stands. One that was issued before is not `new`. A unit that is on hold gets none."""

    serial: str
    verdict: str | None
    certificate: str | None = None
    replaces: str | None = None
    new: bool = False
    file: str | None = None


class Certificates(Model, InNotebook):
    kind: ClassVar[str] = "certificates"

    certificates: list[CertificateRow]

    def to_dict(self) -> dict[str, Any]:
        return {"format": 1, **self.model_dump()}

    def document(self) -> Document:
        header = [say("Serial number"), say("Verdict"), say("Certificate"), say("Replaces"), say("File")]
        rows: list[list[Entry]] = []
        for one in self.certificates:
            texts = (one.certificate, one.replaces, one.file)
            rows.append([Verbatim(one.serial), one.verdict, *(text and Verbatim(text) for text in texts)])
        new = sum(one.new for one in self.certificates)
        earlier = sum(bool(one.certificate) for one in self.certificates) - new
        title = say("Certificates: {new} new, {earlier} issued before", new=new, earlier=earlier)
        grid = Grid(say("Certificates"), "", [header], rows)
        return Document(title, grids=[grid.without_empty_columns()] if rows else [])


@dataclass(frozen=True)
class Issuer:
    """The files' `names` may hold ``{serial}`` and ``{number}``. `particulars` go on new certificates."""

    ledger: Ledger
    names: Sequence[str]
    particulars: Mapping[str, str]
    style: Style
    workers: int = 1

    def certify(self, units: Sequence[tuple[str, str | None]], amend: str | None = None) -> list[CertificateRow]:
        """Issue and write those of these serials and drives."""
        listed = []
        for start in range(0, len(units), RENDERED_AT_A_TIME):
            due: dict[Path, Issued] = {}
            for serial, drive in units[start : start + RENDERED_AT_A_TIME]:
                with self.ledger.writing() as connection:
                    rows = of_unit(connection, serial, drive)
                    attempt = numbered(rows, None)
                    if attempt.verdict == ERROR:
                        listed.append(CertificateRow(serial=attempt.serial, verdict=ERROR))
                        continue
                    issued, is_new = self._issued(connection, attempt, rows, amend)
                    paths = [_place(connection, name, issued, due) for name in self.names]
                due |= {path: issued for path in paths if not path.exists()}
                fields = {"serial": issued.serial, "verdict": issued.verdict, "replaces": issued.replaces}
                file = str(paths[0]) if paths else None
                listed.append(CertificateRow(certificate=issued.number, new=is_new, file=file, **fields))
            self._write(due)
        return listed

    def _issued(
        self, connection: Connection, attempt: Recorded, rows: Sequence[Recorded], amend: str | None
    ) -> tuple[Issued, bool]:
        """The certificate of this attempt, and whether it is new. `rows` are all of its unit's attempts."""
        earlier = _latest(connection, attempt.unit, attempt.drive)
        if earlier and earlier.attempt_id == attempt.id and not amend:
            return earlier, False
        if amend and not earlier:
            raise InputError(
                "{serial!s} has no certificate yet. Leave out {amend}.", serial=attempt.serial, amend=Option("amend")
            )

        id = next_id(connection, certificates)
        kept = {key: text for key, text in earlier.particulars.items() if key != "report_number"} if earlier else {}
        particulars = kept | dict(self.particulars)
        wanted = particulars.get("report_number") or stored_json(connection, attempt.result)["report"]["report_number"]
        number = _free_number(connection, wanted and wanted.replace(SERIAL, attempt.serial), id)
        reason = None
        if earlier:
            is_voided = any(row.id == earlier.attempt_id and row.voided_at for row in rows)
            reason = amend or (VOIDED if is_voided else RETESTED)
        fields = {"replaces": earlier and earlier.number, "reason": reason, "particulars": particulars}
        connection.execute(insert(certificates).values(id=id, number=number, attempt_id=attempt.id, **fields))
        issued = _latest(connection, attempt.unit, attempt.drive)
        assert issued is not None
        return issued, True

    def _write(self, due: Mapping[Path, Issued]) -> None:
        contents = render_each({path: self._as_issued(one) for path, one in due.items()}, self.style, self.workers)
        with self.ledger.writing() as connection:
            for path, content in contents.items():
                if due[path].id not in _certificates_in(connection, checksum := hashlib.sha256(content).hexdigest()):
                    connection.execute(insert(copies).values(checksum=checksum, certificate_id=due[path].id))
        for folder in {path.parent for path in contents}:
            folder.mkdir(parents=True, exist_ok=True)
        # Another station may have written the same certificate meanwhile.
        write_files({path: ReadOnly(content) for path, content in contents.items() if not path.exists()})

    def _as_issued(self, issued: Issued) -> Certificate:
        result = result_in(self.ledger, issued)
        details = result.report.changed(issued.particulars | {"report_number": issued.number})
        reason = issued.reason if issued.reason in (None, RETESTED, VOIDED) else Verbatim(issued.reason)
        result = result.model_copy(update={"report": details})
        return Certificate(number=issued.number, result=result, replaces=issued.replaces, reason=reason)


def _latest(connection: Connection, unit: str, drive: str | None) -> Issued | None:
    of_attempt = (attempts.c.serial, attempts.c.verdict, attempts.c.result)
    query = select(certificates, *of_attempt).join(attempts, attempts.c.id == certificates.c.attempt_id)
    query = query.where(attempts.c.unit == unit, attempts.c.drive == drive)
    return connection.execute(query.order_by(certificates.c.id.desc()).limit(1)).first()


def _free_number(connection: Connection, wanted: str | None, id: int) -> str:
    """The report's own number if no certificate has it yet. Otherwise the ledger's count is added."""
    number = wanted or f"C-{id:06}"
    while connection.scalar(select(certificates.c.id).where(certificates.c.number == number)):
        number = f"{number}-{id}"
    return number


def _certificates_in(connection: Connection, checksum: str) -> Sequence[int]:
    return connection.scalars(select(copies.c.certificate_id).where(copies.c.checksum == checksum)).all()


def _place(connection: Connection, name: str, issued: Issued, due: Mapping[Path, Issued]) -> Path:
    """A path that is free, or that holds this very certificate. Beside another file, it gets its number added."""
    path = file_for_serial(os.fspath(file_for_serial(name, issued.serial)).replace(NUMBER, SERIAL), issued.number)
    places = [path]
    if SERIAL in name:
        places.append(file_for_serial(path.with_stem(f"{path.stem} ({SERIAL})"), issued.number))
    taken = {str(other).casefold() for other in due}
    for place in (one for one in places if str(one).casefold() not in taken):
        if not place.exists() or issued.id in _certificates_in(connection, checksum_of_file(str(place))):
            return place
    raise InputError(f"{path} exists, and a certificate never overwrites a file. Choose another name.")


def checked_names(names: Sequence[str | os.PathLike[str]], of_several: bool) -> list[str]:
    texts = [os.fspath(name) for name in names]
    for name in texts:
        check_certificate_name(name)
        if SERIAL in name or NUMBER in name:
            continue
        if of_several:
            raise InputError(f"{name}: each unit gets a certificate of its own. Put {SERIAL} in the name.")
        if not Path(name).parent.is_dir():
            raise InputError(f"{name}: the folder {Path(name).parent} does not exist. Create it first.")
    return texts


def certificate(
    ledger: LedgerName,
    *names: str | os.PathLike[str],
    serial: str | None = None,
    drive: str | None = None,
    amend: str | None = None,
    details: Any = None,
    style: Style | None = None,
    workers: int = 1,
    **particulars: Any,
) -> Certificates:
    """Issue a certificate for the last attempt of one `serial`, or of every unit, and write it under these `names`.

    One that was issued before is written as it was. `amend` is the reason for a new one in its place. `details` and
    `particulars`, such as the customer, are those of `assess`.
    """
    refuse_unknown(particulars, Details.model_fields)
    given = load_details(details, particulars).model_dump(exclude_none=True)
    if fixed := [key for key in RECORDED if key in given]:
        raise InputError(f"{quoted(fixed[0])} is part of the attempt, which a certificate cannot change. Leave it out.")
    if amend is not None and not (amend.strip() and serial is not None):
        raise InputError(
            "an amendment is for one unit, and needs a reason. Give {serial} too.", serial=Option("serial")
        )
    checked = checked_names(names, of_several=serial is None)
    with Ledger(ledger) as opened:
        units: list[tuple[str, str | None]] = [(str(serial), drive)]
        if serial is None:
            refuse_unknown_drive(opened, drive)
            query = one_for_each_unit("last", drive, attempts.c.serial, attempts.c.drive)
            units = [(row.serial, row.drive) for page in in_pages(opened, query) for row in page]
        else:
            _refuse_hold_or_other_particulars(opened, str(serial), drive, {} if amend else given)
        issuer = Issuer(opened, checked, given, style or Style(), workers)
        return Certificates(certificates=issuer.certify(units, amend and amend.strip()))


def _refuse_hold_or_other_particulars(ledger: Ledger, serial: str, drive: str | None, given: Mapping[str, str]) -> None:
    """A certificate that was issued is written as it was, so other particulars would be dropped in silence."""
    with ledger.reading() as connection:
        attempt = numbered(of_unit(connection, serial, drive), None)
        if attempt.verdict == ERROR:
            raise unjudged(attempt)
        issued = _latest(connection, attempt.unit, attempt.drive)
        if issued is None or issued.attempt_id != attempt.id:
            return
        then = stored_json(connection, attempt.result)["report"] | issued.particulars
    if other := [key for key, text in given.items() if key != "date" and then.get(key) != text]:
        raise InputError(
            "certificate {number!s} was issued with another {key!s}. To change that, give {amend}.",
            number=issued.number,
            key=quoted(other[0]),
            amend=Option("amend", "REASON"),
        )
