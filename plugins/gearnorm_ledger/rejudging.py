"""``rejudge``: which units would get another verdict under a revised standard. It alters no attempt."""

import os
import re
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import Any, ClassVar

from pydantic import Field

import gearnorm
from gearnorm import (
    Assessment,
    Attempt,
    BadUnit,
    Cell,
    Document,
    Entry,
    GivenFigures,
    Grid,
    InNotebook,
    InputError,
    InputFile,
    LoadedStandard,
    Missing,
    Model,
    Option,
    Prose,
    Verbatim,
    Workers,
    Worklist,
    checked_keywords,
    say,
    write_files,
)
from gearnorm_ledger.attempts import (
    ERROR,
    Recorded,
    in_pages,
    one_for_each_unit,
    refuse_several_drives,
    refuse_unknown_drive,
)
from gearnorm_ledger.contents import Record, StoredPlan
from gearnorm_ledger.database import Ledger, LedgerName
from gearnorm_ledger.recalling import inside, lay_out
from gearnorm_ledger.stored_files import stored_json, stored_parts
from gearnorm_ledger.tables import attempts
from gearnorm_ledger.unit_history import certificate_numbers

# The measured files of so many units are unpacked at a time.
UNITS_AT_A_TIME = 200
_COLUMNS = ("id", "serial", "drive", "tested_at", "batch", "verdict", "standards", "plan", "records", "doubts")


class ChangedVerdict(Model):
    """`after` is "error" for a unit that could not be judged again."""

    serial: str
    before: str | None
    after: str | None
    tested_at: str
    batch: str | None
    certificate: str | None
    summary: Prose


class Rejudged(Model, InNotebook):
    """Of its `units`, each was judged by its last attempt."""

    kind: ClassVar[str] = "rejudged"

    standard: str
    units: int
    changes: list[ChangedVerdict]
    input_paths: list[str] = Field(default_factory=list, exclude=True)

    def to_dict(self) -> dict[str, Any]:
        return {"format": 1, **self.model_dump()}

    def document(self) -> Document:
        header = [say("Serial number"), say("Time of test"), say("Batch"), say("Certificate")]
        header += [say("Before"), say("After"), say("What decided it")]
        rows: list[list[Entry]] = []
        for one in sorted(self.changes, key=lambda one: one.before != "pass"):
            texts = (one.serial, one.tested_at[:10], one.batch, one.certificate)
            why = Cell(one.summary, mark="aside")
            rows.append([*(text and Verbatim(text) for text in texts), one.before, one.after, why])
        title = say(
            "Under {standard!s}, {count} of {units} units would get another verdict",
            standard=self.standard,
            count=len(self.changes),
            units=self.units,
        )
        lost = sum(one.before == "pass" for one in self.changes)
        grids = [Grid(say("Changes"), say("Changes"), [header], rows).without_empty_columns()] if rows else []
        facts = [(say("Passed then, and would not now"), str(lost))]
        return Document(title, facts, grids, [say("No attempt in the ledger was altered.")])


@dataclass(frozen=True)
class _Revision:
    """The standard to judge by. `name` is its id or its whole path, for a plan."""

    name: str
    loaded: LoadedStandard
    grade: str | None

    def revises(self, recorded: dict[str, Any]) -> bool:
        """Whether a recorded standard has its id or its document's number."""
        number = self.loaded.control and self.loaded.control.number
        has_its_number = bool(number) and number == (recorded.get("document") or {}).get("number")
        return has_its_number or recorded["id"] == self.loaded.id

    def in_plan(self, plan: StoredPlan, recorded: Sequence[dict[str, Any]]) -> StoredPlan:
        """In place of the standard that it revises, or else of all."""
        listed = plan.keys.get("standards") or []
        entries = list(listed) if isinstance(listed, list) else [listed]
        place = next((place for place, one in enumerate(recorded[: len(entries)]) if self.revises(one)), None)
        if place is None:
            entries, place = entries[:1] if len(entries) == 1 else [{}], 0
        terms = entries[place] if isinstance(entries[place], dict) and self.loaded.rules.graded else {}
        entries[place] = {"id": self.name, "grade": self.grade or terms.get("grade"), "level": terms.get("level")}
        return plan.model_copy(update={"keys": plan.keys | {"standards": entries}})


@checked_keywords
def rejudge(
    ledger: LedgerName,
    *,
    standard: str | os.PathLike[str],
    grade: str | None = None,
    drive: str | None = None,
    workers: int = 1,
    progress: Callable[[float], None] | None = None,
) -> Rejudged:
    """Judge each unit's last attempt again, from its stored files, with this standard in its plan.

    Where the ledger has several drives, it takes those that were held to an earlier revision, or the one named.
    """
    loaded = gearnorm.load_standard(standard)
    name = os.path.abspath(standard) if os.path.isfile(standard) else os.fspath(standard)
    revision = _Revision(name, loaded, grade)
    changes = []
    with Ledger(ledger) as opened:
        rows = _units_concerned(opened, revision, drive)
        with opened.reading() as connection:
            numbers = certificate_numbers(connection, None)
        for done, (row, result) in enumerate(_judged_again(opened, rows, revision, Workers(count=workers)), 1):
            if result.verdict != row.verdict:
                changes.append(_change(row, result, numbers.get(row.id)))
            if progress:
                progress(done / len(rows))
    changes.sort(key=lambda one: one.tested_at)
    read = [*opened.paths, *map(str, loaded.paths)]
    return Rejudged(standard=loaded.id, units=len(rows), changes=changes, input_paths=read)


def _units_concerned(ledger: Ledger, revision: _Revision, drive: str | None) -> list[Recorded]:
    refuse_unknown_drive(ledger, drive)
    query = one_for_each_unit("last", drive, *(attempts.c[name] for name in _COLUMNS))
    rows = [row for page in in_pages(ledger, query) for row in page if row.verdict != ERROR]
    drives = {row.drive for row in rows if any(map(revision.revises, row.standards))}
    if not drives:
        refuse_several_drives([row.drive for row in rows])
    return [row for row in rows if row.drive in drives or not drives]


def _change(row: Recorded, result: Assessment | BadUnit, certificate: str | None) -> ChangedVerdict:
    return ChangedVerdict(
        serial=row.serial,
        before=row.verdict,
        after=result.verdict,
        tested_at=row.tested_at,
        batch=row.batch,
        certificate=certificate,
        summary=result.error if isinstance(result, BadUnit) else result.summary,
    )


def _judged_again(
    ledger: Ledger, rows: Sequence[Recorded], revision: _Revision, workers: Workers
) -> Iterator[tuple[Recorded, Assessment | BadUnit]]:
    by_plan: dict[str, list[Recorded]] = {}
    for row in rows:
        by_plan.setdefault(row.plan, []).append(row)
    for own in by_plan.values():
        for start in range(0, len(own), UNITS_AT_A_TIME):
            some = own[start : start + UNITS_AT_A_TIME]
            with tempfile.TemporaryDirectory() as folder:
                worklist = _worklist(ledger, some[0], revision, Path(folder, "plans"))
                given = [_attempt(ledger, row, len(worklist.job.tests), Path(folder, str(row.id))) for row in some]
                with closing(worklist.judge(given, workers)) as results:
                    yield from zip(some, results, strict=True)


def _worklist(ledger: Ledger, row: Recorded, revision: _Revision, folder: Path) -> Worklist:
    """A file that another names by its whole path is read from there, so it must be as it was."""
    with ledger.reading() as connection:
        plan = StoredPlan.model_validate(stored_json(connection, row.plan))
        path = lay_out(connection, revision.in_plan(plan, row.standards), {}, folder)
    try:
        worklist = Worklist(path)
    except InputError as error:
        raise InputError(
            "the plan of {serial!s} cannot take this standard ({cause!s}) A standard with grades needs {grade}.",
            serial=row.serial,
            cause=re.sub(rf"{re.escape(str(path))}(, line \d+)?: ", "", str(error)),
            grade=Option("grade"),
        ) from error
    worklist.job = replace(worklist.job, drawn=False)
    new = {os.path.abspath(one) for one in (path, *revision.loaded.paths)}
    for file in worklist.job.inputs:
        if os.path.abspath(file.name) not in new and file.sha256 not in plan.files.values():
            raise InputError(f"{file.name} has changed since {row.serial} was tested. Restore it with: gearnorm recall")
    return worklist


def _attempt(ledger: Ledger, row: Recorded, tests: int, folder: Path) -> Attempt:
    data = []
    for place, fields in enumerate(row.records[:tests]):
        data.append(_data(ledger, Record.model_validate(fields), folder / str(place)))
    return Attempt(data, row.serial, doubts=row.doubts, particulars={"tested_at": row.tested_at})


def _data(ledger: Ledger, record: Record, folder: Path) -> str | GivenFigures | Missing | None:
    if record.name is None:
        return None
    if record.figures is not None:
        table = InputFile(role="measurement", name=record.name, sha256="")
        conditions: dict[str, Any] = record.conditions or {}
        return GivenFigures(table, record.figures, **conditions)
    if record.checksum is None:
        return Missing(record.name)
    path = inside(folder, folder / PurePosixPath(record.name).name)
    folder.mkdir(parents=True)
    with ledger.reading() as connection:
        write_files({path: stored_parts(connection, record.checksum)})
    return str(path)
