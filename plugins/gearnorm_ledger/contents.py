"""What an attempt consists of, as the ledger keeps it: a record for each test, and the plan with its files.

Files are named from the plan's folder, so that they can be laid out again anywhere.
"""

import datetime
import hashlib
import os
from collections.abc import Sequence
from pathlib import PurePath
from typing import Any, Self

import numpy as np

from gearnorm import Attempt, GivenFigures, InputError, Missing, Model, Worklist, checksum_of, open_recording
from gearnorm_ledger.attempts import Recorded
from gearnorm_ledger.stored_files import checksum_of_file

# Two units may well give the same few readings on a coarse gauge. They hardly can if their different readings have
# this many significant digits in all.
FEWEST_DIGITS = 12
# A file under this size holds only a few figures.
FEW_BYTES = 300
_CONDITIONS = ("speed_rpm", "load_nm", "temperature_c")


class Record(Model):
    """One test's data: the file of this `name`, or a row of `figures` from it. One that was missing has neither.

    A file is the attempt's `own`, or is `carried` over from an earlier attempt, or else serves all of the unit's.
    """

    name: str | None = None
    checksum: str | None = None
    size: int = 0
    figures: dict[str, str] | None = None
    conditions: dict[str, float] | None = None
    own: bool = False
    carried: bool = False

    @classmethod
    def of(cls, attempt: Attempt, place: int, folder: PurePath) -> Self:
        data = attempt.data[place]
        if data is None:
            return cls()
        if isinstance(data, Missing):
            return cls(name=from_folder(data.name, folder))
        if isinstance(data, GivenFigures):
            stated = {key: value for key in _CONDITIONS if (value := getattr(data, key)) is not None}
            return cls(name=from_folder(data.file.name, folder), figures=dict(data.values), conditions=stated)
        if not isinstance(data, str) or data == "-":
            raise InputError("a ledger keeps each test's file. Save the data in one, and name it in the plan.")
        checksum = checksum_of_file(data)
        own, carried = place in attempt.own, place in attempt.carried
        return cls(
            name=from_folder(data, folder), checksum=checksum, size=os.path.getsize(data), own=own, carried=carried
        )

    @property
    def is_timed(self) -> bool:
        return self.own or self.carried

    @property
    def may_recur(self) -> bool:
        """Whether it is so few figures that a new test may well give just the same."""
        return self.size < FEW_BYTES

    @property
    def parts(self) -> set[str]:
        """What it is known by: a file's checksum, with its name if it may recur, or else each figure of a row."""
        if self.checksum and self.is_timed and self.may_recur:
            return {f"{self.checksum} {PurePath(self.name or '').name}"}
        if self.checksum:
            return {self.checksum}
        return {f"{name}: {text}" for name, text in (self.figures or {}).items() if text}


def parts_of(records: Sequence[Record]) -> set[str]:
    return {part for record in records for part in record.parts}


def records_in(row: Recorded) -> list[Record]:
    return [Record.model_validate(record) for record in row.records]


def records_of(worklist: Worklist, attempt: Attempt) -> list[Record]:
    """Figures that are typed in the plan are the unit's own only if the plan is for that unit alone."""
    records = [Record.of(attempt, place, worklist.plan.folder) for place in range(len(attempt.data))]
    if not worklist.is_of_one_unit:
        return records
    typed = ({name: str(text) for name, text in test.values.items()} for test in worklist.plan.tests)
    return records + [Record(figures=figures) for figures in typed if figures]


def checksums_of_readings(worklist: Worklist, attempt: Attempt) -> dict[int, str]:
    """By the places of its measured files. Each is of the numbers alone, so a copy that was saved again keeps it."""
    found = {}
    for place, (test, data) in enumerate(zip(worklist.job.tests, attempt.data, strict=True)):
        if isinstance(data, str) and not data.lower().endswith((".yaml", ".yml")):
            found[place] = _checksum_of_readings(data, test)
    return {place: checksum for place, checksum in found.items() if checksum}


def _checksum_of_readings(name: str, test: Any) -> str:
    """Empty for a file of very few numbers. That of a file which is not all numbers is that of its bytes."""
    digests, distinct = [], set[float]()
    try:
        with open_recording(name, test.options, roles=test.kind.channels) as recording:
            for group in filter(None, recording.groups()):
                columns = [hashlib.sha256() for _ in group]
                for block in recording.blocks(group):
                    for digest, values in zip(columns, block, strict=True):
                        digest.update((values + 0.0).astype("<f4").tobytes())  # −0 becomes 0
                        is_an_axis = np.all(np.diff(values) > 0)
                        if len(distinct) <= FEWEST_DIGITS and not is_an_axis:
                            distinct.update(np.unique(values)[: FEWEST_DIGITS + 1].tolist())
                digests += [digest.hexdigest() for digest in columns]
    except InputError:
        return checksum_of_file(name)
    return checksum_of(sorted(digests)) if sum(map(_significant_digits, distinct)) >= FEWEST_DIGITS else ""


def _significant_digits(number: float) -> int:
    """Up to seven.

    >>> _significant_digits(0.0305), _significant_digits(-1200), _significant_digits(0)
    (3, 2, 0)
    """
    mantissa, _, _ = f"{abs(number):.6e}".partition("e")
    return len(mantissa.replace(".", "").rstrip("0"))


class StoredPlan(Model):
    """A plan's `keys`, less the particulars, which a result has. `files` has the checksum of each that it names."""

    name: str
    keys: dict[str, Any]
    files: dict[str, str]
    limits_checksum: str

    @classmethod
    def of(cls, worklist: Worklist) -> Self:
        plan, folder = worklist.plan, worklist.plan.folder
        inputs = [file for file in worklist.job.inputs if file.role not in ("plan", "details", "manifest")]
        moved = {os.path.abspath(file.name): from_folder(file.name, folder) for file in inputs}
        keys = {
            key: _portable(value, moved) for key, value in plan.written.items() if key not in ("details", "manifest")
        }
        keys["unit"] = plan.unit
        limits: list[object] = [file.sha256 for file in inputs if file.role in ("drive", "standard")]
        limits += [keys.get("drive"), keys.get("standards")]
        limits += [test.get("limits") or test.get("limit") for test in keys["tests"]]
        return cls(
            name=plan.path.name if plan.path else "plan.yaml",
            keys=keys,
            files={from_folder(file.name, folder): file.sha256 for file in inputs},
            limits_checksum=checksum_of(limits),
        )


def _portable(value: Any, moved: dict[str, str]) -> Any:
    """As plain data, with each whole path of one of the plan's files made relative."""
    if isinstance(value, dict):
        return {str(key): _portable(item, moved) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_portable(item, moved) for item in value]
    if isinstance(value, str | os.PathLike | datetime.date):
        return moved.get(os.path.normpath(str(value)), str(value))
    if value is None or isinstance(value, int | float):
        return value
    raise InputError(
        f"a ledger keeps the plan as text, which cannot hold a {type(value).__name__}. Name a file instead."
    )


def from_folder(name: str, folder: PurePath) -> str:
    """A file on another drive of Windows has no path from the folder, and keeps its own less the drive's letter."""
    path = PurePath(os.path.abspath(name))
    is_reachable = path.drive == PurePath(os.path.abspath(folder)).drive
    relative = PurePath(os.path.relpath(path, folder)) if is_reachable else PurePath("elsewhere", *path.parts[1:])
    return relative.as_posix().encode(errors="replace").decode()
