"""Parquet files. A column of numbers is never in memory whole."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from gearnorm import ArrayRecording, Channel, InputError, Source, decode_text, from_arrays, say
from gearnorm_instruments.extras import MAX_CHANNELS, MAX_UNPACKED_BYTES, require


class _ParquetColumn:
    """A column of numbers, read onwards in batches. A slice that lies behind starts it again."""

    def __init__(self, file: Any, name: str) -> None:
        self.file, self.name, self.start, self.held = file, name, 1 << 62, np.empty(0)
        self.batches: Iterator[Any] = iter(())

    def __len__(self) -> int:
        return int(self.file.metadata.num_rows)

    def __getitem__(self, rows: slice) -> Any:
        start, stop, _ = rows.indices(len(self))
        if start < self.start:
            self.start, self.held = 0, np.empty(0)
            self.batches = self.file.iter_batches(1 << 16, columns=[self.name], use_threads=False)
        parts, end = [self.held], self.start + self.held.size
        while end < stop:
            parts.append(next(self.batches).column(0).to_numpy(zero_copy_only=False))
            end += parts[-1].size
        whole = np.concatenate(parts)[start - self.start :]
        self.start, self.held = stop, whole[stop - start :]
        return whole[: stop - start]


def read_parquet(source: Source) -> ArrayRecording:
    library, kinds = (require(name, "pyarrow", "parquet", source) for name in ("pyarrow.parquet", "pyarrow.types"))
    file = library.ParquetFile(source.resources.enter_context(source.open()), buffer_size=1 << 20, pre_buffer=False)
    rows, fields = file.metadata.num_rows, list(file.schema_arrow)
    if not 0 < len(fields) <= MAX_CHANNELS:
        raise InputError(f"{source.name}: it must hold 1 to {MAX_CHANNELS} columns of numbers, each one channel.")
    stated = sum(file.metadata.row_group(n).total_byte_size for n in range(file.metadata.num_row_groups))
    source.check_unpacked(max(rows, stated), 1 << 62)
    channels, arrays = list[Channel](), list[Any]()
    for field in fields:
        about = {key.lower(): decode_text(value) for key, value in (field.metadata or {}).items()}
        if kinds.is_floating(field.type) or kinds.is_integer(field.type):
            channels.append(Channel(field.name, about.get(b"unit") or about.get(b"units")))
            arrays.append(_ParquetColumn(file, field.name))
        else:
            source.check_unpacked(8 * rows, MAX_UNPACKED_BYTES)
            text = from_arrays(source.name, "", {field.name: file.read([field.name]).column(0).to_numpy()})
            channels += text.channels
            arrays += text.arrays
    recording = ArrayRecording(source.name, "Parquet", channels, arrays)
    for inner in (inner for field in fields if kinds.is_struct(field.type) for inner in field.type):
        recording.account.leave(say("variable {name!s}", name=repr(inner.name)), inner.name)
    for key, value in (file.schema_arrow.metadata or {}).items():
        if key != b"pandas":
            recording.account.text(say("property"), decode_text(key + b": " + value)[:500])
    return recording
