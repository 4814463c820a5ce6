"""``recall``: an attempt's result as it was recorded, and its files."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path, PurePosixPath

import yaml
from sqlalchemy import Connection

from gearnorm import Assessment, InputError, checked_keywords, listed, say, write_files
from gearnorm_ledger.attempts import Recorded, numbered, of_unit, result_in, stands
from gearnorm_ledger.contents import StoredPlan
from gearnorm_ledger.database import Ledger, LedgerName
from gearnorm_ledger.stored_files import stored_json, stored_parts


@checked_keywords
def recall(
    ledger: LedgerName,
    *,
    serial: str,
    attempt: int | None = None,
    drive: str | None = None,
    files: str | os.PathLike[str] | None = None,
) -> Assessment:
    """The result of a unit's `attempt`, or of its last. Its plan and measured files go to the new folder `files`."""
    with Ledger(ledger) as opened:
        with opened.reading() as connection:
            rows = of_unit(connection, str(serial), drive)
            row = numbered(rows, attempt)
            if files is not None:
                _write_out(connection, row, Path(files))
        result = result_in(opened, row)
    if not stands(row):
        warning = say("This attempt was VOIDED: {reason!s}", reason=row.reason)
    elif row is not numbered(rows, None):
        warning = say("The unit was tested again later, and that attempt counts.")
    else:
        return result
    return result.model_copy(update={"summary": listed([result.summary, warning], " ")})


def _write_out(connection: Connection, row: Recorded, folder: Path) -> None:
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder} exists, and is left as it is. Name a new folder.")
    plan = StoredPlan.model_validate(stored_json(connection, row.plan))
    measured = {record["name"]: record["checksum"] for record in row.records if record.get("checksum")}
    lay_out(connection, plan, measured, folder)


def lay_out(connection: Connection, plan: StoredPlan, measured: Mapping[str, str], folder: Path) -> Path:
    """Write a plan with its own files and the `measured` ones, as they lay, and give the plan's path.

    The plan lies so deep in the folder that a path which starts with ``..`` stays inside.
    """
    checksums = {**plan.files, **measured}
    depth = max((PurePosixPath(name).parts.count("..") for name in checksums), default=0)
    home = folder.joinpath(*["plan"] * depth)
    contents: dict[Path, bytes | Iterator[bytes]] = {
        inside(folder, home / name): stored_parts(connection, checksum) for name, checksum in checksums.items()
    }
    path = inside(folder, home / plan.name)
    contents[path] = yaml.safe_dump(plan.keys, sort_keys=False, allow_unicode=True).encode()
    for parent in {one.parent for one in contents}:
        parent.mkdir(parents=True, exist_ok=True)
    write_files(contents)
    return path


def inside(folder: Path, path: Path) -> Path:
    """A ledger may come from a stranger, whose names must not lead out of the folder."""
    whole = Path(os.path.abspath(path))
    if not whole.is_relative_to(os.path.abspath(folder)):
        raise InputError(f"the ledger names the file {path.name} outside its plan's folders. Go back to a backup.")
    return whole
