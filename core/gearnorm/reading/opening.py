"""Open a file, an array or a DataFrame as a Recording, with the reader that knows it."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import Any

from gearnorm.base.errors import GearnormError, InputError, quoted
from gearnorm.base.messages import say
from gearnorm.base.registry import installed
from gearnorm.base.words import VARIABLE
from gearnorm.reading.columns.long_form import by_channel
from gearnorm.reading.options import FileOptions, file_options
from gearnorm.reading.recording import Recording
from gearnorm.reading.roles import Role, Roles
from gearnorm.reading.source import Progress, Source, source_for
from gearnorm.reading.table.arrays import from_arrays
from gearnorm.reading.table.text import read_text
from gearnorm.reading.unused.settling import naming_changed_columns, settle, watching

# How a zip file starts, and how an .xls file does.
_CONTAINERS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@contextmanager
def open_recording(
    data: Any,
    options: FileOptions | Mapping[str, Any] | None = None,
    progress: Progress | None = None,
    roles: Iterable[Role] = (),
) -> Iterator[Recording]:
    """`data` is a path (``-`` for standard input), a DataFrame, a mapping of columns, or an array of rows.

    `roles` are the columns that a test has declared, beyond those that every test knows.
    As the recording closes, its `unused` and `unsettled` are filled in from what was read.
    """
    chosen = options if isinstance(options, FileOptions) else file_options(options or {})
    own_roles = tuple(roles)
    with ExitStack() as stack:
        if isinstance(data, str | os.PathLike):
            data = stack.enter_context(source_for(os.fspath(data), chosen, progress))
        if isinstance(data, Source):
            chosen = data.options
            stack.enter_context(data.resources)
            recording = _read(data, own_roles)
        else:
            named = hasattr(data, "columns") or isinstance(data, Mapping)
            recording = from_arrays("the data", "arrays", data if named else {"": data})
        recording.roles = own_roles
        recording.account.ignored |= {name.strip().casefold() for name in chosen.ignore}
        recording.account.standing = chosen.standing_keys()
        recording = by_channel(recording)
        if words := os.environ.get(VARIABLE):
            recording.notes.append(
                say("Header words and units were also taken from {file!s}.", file=os.path.basename(words))
            )
        stack.enter_context(watching(recording))
        with naming_changed_columns(recording, chosen.layout):
            yield recording
        settle(recording, chosen.layout)


def _read(source: Source, roles: Roles, unpack: bool = True) -> Recording:
    """A plugin's reader has the first say. Then come text tables, workbooks, and a zip file that holds one of them."""
    if not source.head.strip():
        raise InputError(f"{source.name}: the file is empty. Check that the stand saved it.")
    for reader in installed().readers.values():
        try:
            if reader.accepts(source):
                return reader.read(source)
        except GearnormError:
            raise
        except Exception as error:
            raise InputError(
                f"{source.name}: cannot be read as {reader.name} ({type(error).__name__}: {quoted(error)}). "
                "It may be damaged or cut off; save it again."
            ) from error
    if not source.head.startswith(_CONTAINERS):
        return read_text(source, roles)
    from gearnorm.reading.table.archive import only_table
    from gearnorm.reading.table.workbook.reader import read_workbook
    from gearnorm.reading.table.workbook.sheets import is_workbook

    if is_workbook(source):
        return read_workbook(source, roles)
    if not unpack:
        raise InputError(f"{source.name}: a zip file within a zip file is not read. Unpack it.")
    table, others = only_table(source)
    recording = _read(table, roles, unpack=False)
    for name, lines in others.items():
        where = say("file {name!s}", name=quoted(name))
        recording.account.leave(where)
        for line in lines:
            recording.account.text(where, line)
    return recording
