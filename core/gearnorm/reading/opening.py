"""Open a file, an array or a DataFrame as a Recording, with the reader that knows it."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from gearnorm.base.errors import GearnormError, InputError, quoted
from gearnorm.base.registry import installed
from gearnorm.reading.options import FileOptions, file_options
from gearnorm.reading.source import (
    MAX_COLUMNS,
    ArrayRecording,
    Channel,
    Progress,
    Recording,
    Source,
    source_for,
)
from gearnorm.reading.text import read_text
from gearnorm.reading.workbook import is_workbook, read_workbook


@contextmanager
def open_recording(
    data: Any, options: FileOptions | Mapping[str, Any] | None = None, progress: Progress | None = None
) -> Iterator[Recording]:
    """`data` is a path (``-`` for standard input), a DataFrame, a mapping of columns, or an array of rows."""
    if isinstance(data, Source):
        yield _read(data)
    elif isinstance(data, str | os.PathLike):
        chosen = options if isinstance(options, FileOptions) else file_options(options or {})
        with source_for(os.fspath(data), chosen, progress) as source:
            yield _read(source)
    else:
        yield from_arrays(
            "the data", "arrays", data if hasattr(data, "columns") or isinstance(data, Mapping) else {"": data}
        )


def _read(source: Source) -> Recording:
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
    return read_workbook(source) if is_workbook(source) else read_text(source)


def from_arrays(name: str, format: str, variables: Any) -> ArrayRecording:
    """Channels from named arrays. A matrix gives one for each column, or each row if it lies on its side."""
    channels, arrays = [], []
    for key, value in variables.items():
        try:
            array = np.asarray(value)
        except ValueError:
            raise InputError(f"{name}: the rows differ in length. Give a table.") from None
        array = array.reshape(-1) if array.ndim == 2 and 1 in array.shape else array
        columns: dict[str | int, Any]
        if array.dtype.names:
            columns = {field: array[field].reshape(-1) for field in array.dtype.names}
        elif array.ndim == 2:
            rows = array if array.shape[0] < array.shape[1] else array.T
            columns = {f"{key}_{n}" if key else n: row for n, row in enumerate(rows[: MAX_COLUMNS + 1], 1)}
        else:
            columns = {str(key): array} if array.ndim == 1 else {}
        for label, column in columns.items():
            channels.append(Channel(label if isinstance(label, str) else "", numeric=column.dtype.kind in "biuf"))
            arrays.append(column)
    if not 0 < len(channels) <= MAX_COLUMNS:
        raise InputError(f"{name}: it must hold 1 to {MAX_COLUMNS} columns of numbers, each one channel.")
    return ArrayRecording(name, format, channels, arrays)
