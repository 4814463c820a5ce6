"""``watch``: judge and record files as they arrive.

It looks at the folders again and again, since a network share sends no notice of a change. All that it must not
forget is in the ledger, so it may be stopped in any way, at any moment.
"""

import os
import time
from collections.abc import Collection, Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from gearnorm import (
    Assessment,
    Attempt,
    BadUnit,
    Details,
    GivenFigures,
    InputError,
    Model,
    Prose,
    Style,
    Workers,
    Worklist,
    load_details,
    refuse_unknown,
    say,
)
from gearnorm_ledger.attempts import of_serial, stands
from gearnorm_ledger.database import Ledger, LedgerName
from gearnorm_ledger.issuing import Issuer, checked_names
from gearnorm_ledger.recording import Entry, Recorder

# A file's size and the time of its last writing. It is None for one that does not exist.
Stamp = tuple[int, int] | None
# What could not be read or recorded is tried again after so many seconds, even if no file has changed.
RETRY_SECONDS = 30


class Event(Model):
    """A new attempt with its `verdict`, or else a problem, whose verdict is "error"."""

    serial: str | None
    verdict: str | None
    summary: Prose
    certificate: str | None = None


class _Stamps:
    """When each file last changed, by this machine's own clock. A share's clock may differ."""

    def __init__(self) -> None:
        self.stamps: dict[str, Stamp] = {}
        self._changed_at: dict[str, float] = {}

    def look(self, names: Sequence[str]) -> bool:
        """Whether any file has come, gone or changed."""
        stamps, now = {name: _stamp(name) for name in names}, time.monotonic()
        same = {name: self._changed_at[name] for name, stamp in stamps.items() if self.stamps.get(name, 0) == stamp}
        has_changed = stamps != self.stamps
        self.stamps, self._changed_at = stamps, dict.fromkeys(stamps, now) | same
        return has_changed

    def still_for(self, names: Sequence[str]) -> float:
        """The seconds for which none of these has changed."""
        now = time.monotonic()
        if any(self.stamps.get(name, 0) != _stamp(name) for name in names):
            return 0
        return now - max((self._changed_at[name] for name in names), default=0)


def _stamp(name: str) -> Stamp:
    try:
        status = os.stat(name)
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns


@dataclass
class _Watcher:
    """`done` has what identifies each attempt that is in the ledger, and `said` each problem that was reported."""

    plan: Any
    options: Mapping[str, Any]
    ledger: Ledger
    names: Sequence[str]
    style: Style
    workers: int
    settle: float
    patience: float
    worklist: Worklist
    stamps: _Stamps = field(default_factory=_Stamps)
    done: set[object] = field(default_factory=set)
    said: set[str] = field(default_factory=set)
    due_at: float = 0
    is_waiting: bool = False

    def look(self) -> Iterator[Event]:
        """One round. A fault ends the round, and not the watch."""
        problems: set[str] = set()
        try:
            if not self.stamps.look(self.worklist.files_now()) and time.monotonic() < self.due_at:
                return
            self.due_at = time.monotonic() + RETRY_SECONDS
            self.is_waiting = False
            for event in self._round():
                if event.verdict != "error" or event.summary not in self.said:
                    yield event
                problems.add(event.summary)
        except (InputError, OSError) as error:
            self.due_at = time.monotonic() + self.settle
            problems = self.said | {str(error)}
            if str(error) not in self.said:
                yield Event(serial=None, verdict="error", summary=getattr(error, "message", str(error)))
        self.said = problems

    def _round(self) -> Iterator[Event]:
        """The plan and its files are read anew, so a new calibration or a new operator counts at once."""
        if not self._has_rested([file.name for file in self.worklist.job.inputs], self.settle):
            return
        self.worklist = worklist = Worklist(self.plan, **self.options)
        ready = self._ready(worklist.attempts, {file.serial for file in worklist.left_out})
        for entry in Recorder(self.ledger, worklist).record(
            worklist.held_to_neighbours(ready), Workers(count=self.workers)
        ):
            if event := self._finish(entry):
                yield event
        for file in (one for one in worklist.left_out if one.nearly_fits):
            why = say("{name!s} was not read, since its name only nearly fits. Rename it.", name=file.name)
            yield Event(serial=file.serial, verdict="error", summary=why)

    def _ready(self, attempts: Sequence[Attempt], with_strays: Collection[str | None]) -> list[Attempt]:
        """Those that are not done, or have a stray file beside them, and whose files are whole and all there.

        One that lacks a test is waited for, for a while. A retest is not: it puts the earlier verdict in question.
        """
        ready = []
        for attempt in attempts:
            files = attempt.files + [one.file.name for one in attempt.data if isinstance(one, GivenFigures)]
            is_done = self._key(attempt) in self.done and attempt.serial not in with_strays
            if is_done or not self._has_rested(files, self.settle):
                continue
            is_final = attempt.is_whole or attempt.is_retested or self._has_passed(attempt)
            if is_final or (attempt.files and self.stamps.still_for(attempt.files) >= self.patience):
                ready.append(attempt)
        return ready

    def _has_rested(self, names: Sequence[str], seconds: float) -> bool:
        """If not, the next round is due when they will have."""
        left = seconds - self.stamps.still_for(names)
        if left > 0:
            self.due_at = min(self.due_at, time.monotonic() + left)
            self.is_waiting = True
        return left <= 0

    def _has_passed(self, attempt: Attempt) -> bool:
        with self.ledger.reading() as connection:
            standing = list(filter(stands, of_serial(connection, attempt.serial or "")))
        return bool(standing) and standing[-1].verdict == "pass"

    def _key(self, attempt: Attempt) -> object:
        rows = [tuple(one.values.items()) for one in attempt.data if isinstance(one, GivenFigures)]
        return attempt.serial, *((name, self.stamps.stamps.get(name)) for name in attempt.files), *rows

    def _finish(self, entry: Entry) -> Event | None:
        """An attempt that was known gets its certificate too, in case the watch was stopped just before it."""
        attempt, row, result = entry.attempt, entry.row, entry.result
        if row is None:
            assert isinstance(result, BadUnit)
            return Event(serial=attempt.serial, verdict="error", summary=result.error)
        number = None
        if self.names and stands(row) and not attempt.is_retested:
            issuer = Issuer(self.ledger, self.names, {"date": load_details(None, {}).date or ""}, self.style)
            number = issuer.certify([(row.serial, row.drive)])[0].certificate
        self.done.add(self._key(attempt))
        if not isinstance(result, Assessment):
            return None
        return Event(serial=row.serial, verdict=row.verdict, summary=result.summary, certificate=number)


def watch(
    plan: Any,
    *,
    ledger: LedgerName,
    certificate: str | os.PathLike[str] | None = None,
    settle: float = 2,
    patience: float = 3600,
    interval: float = 0.5,
    once: bool = False,
    style: Style | None = None,
    workers: int = 1,
    unit: str | None = None,
    details: Any = None,
    **particulars: Any,
) -> Generator[Event, None, None]:
    """Record each attempt of a plan as its files arrive, and yield an Event for it. It goes on until it is closed.

    A file is whole once it has not changed for `settle` seconds. A unit that lacks a test is recorded as it is after
    `patience` seconds. The folders are looked at every `interval`. With `once`, it ends when it has caught up.
    `certificate` is a name with ``{serial}``, under which each unit's is written. The rest is as for `assess`.
    """
    refuse_unknown(particulars, Details.model_fields)
    options = {"unit": unit, "details": details, **particulars}
    worklist = Worklist(plan, **options)
    if worklist.is_of_one_unit:
        raise InputError("this plan is for one unit, so no other can arrive. Put {serial} in its files' names.")
    names = checked_names([certificate] if certificate else [], of_several=True)
    with Ledger(ledger, create=True) as opened:
        watcher = _Watcher(plan, options, opened, names, style or Style(), workers, settle, patience, worklist)
        while True:
            yield from watcher.look()
            if once and not watcher.is_waiting:
                return
            time.sleep(interval)
