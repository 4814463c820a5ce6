"""HDF5 files, which those of MATLAB 7.3 are too. A dataset of numbers is never in memory whole."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from gearnorm import ArrayRecording, Channel, InputError, Source, decode_text, from_arrays, say
from gearnorm_instruments.extras import MAX_CHANNELS, MAX_UNPACKED_BYTES, UNIT_KEYS, require

STEPS = ("dt", "wf_increment", "x_increment", "sample_interval")
RATES = ("sample_rate", "sampling_rate", "rate", "fs")


@dataclass(frozen=True)
class _Line:
    """A channel of a dataset: the whole of it, a field, or a row or column. `at` is None along the samples."""

    data: Any
    at: tuple[int | None, ...]

    def __len__(self) -> int:
        return int(len(self.data) if len(self.at) == 1 else self.data.shape[self.at.index(None)])

    def __getitem__(self, rows: slice) -> Any:
        return self.data[tuple(rows if place is None else place for place in self.at)]


def _plain(value: Any) -> Any:
    value = np.asarray(value).reshape(-1)[0] if np.size(value) == 1 else value
    return decode_text(value) if isinstance(value, bytes) else value


def _lines(name: str, data: Any) -> Iterator[tuple[str, _Line]]:
    if data.dtype.names and data.ndim == 1:
        yield from ((field, _Line(data.fields(field), (None,))) for field in data.dtype.names)
    elif data.ndim == 1:
        yield name, _Line(data, (None,))
    elif data.ndim == 2 and not data.dtype.names:
        count, across = min(*data.shape, MAX_CHANNELS + 1), data.shape[0] < data.shape[1]
        for n in range(count):
            yield f"{name}_{n + 1}" if count > 1 else name, _Line(data, (n, None) if across else (None, n))


def _datasets(source: Source, library: Any, recording: ArrayRecording) -> dict[str, Any]:
    """Links to other files are never followed. Attributes and single values go into the account."""
    root, found = source.resources.enter_context(library.File(source.resources.enter_context(source.open()), "r")), {}

    def visit(path: str, item: Any) -> None:
        where = say("variable {name!s}", name=repr(path))
        if path.startswith("#"):
            return
        for key in (key for key in item.attrs if key.lower() not in UNIT_KEYS and not key.startswith("MATLAB")):
            recording.account.text(where, f"{path}: {key}: {_plain(item.attrs[key])}".removeprefix("/: ")[:500])
        if not isinstance(item, library.Dataset) or not item.size:
            return
        if item.external or item.is_virtual:
            raise InputError(f"{source.name}: {path!r} is kept in other files. Save it in one.")
        if _plain(item.attrs.get("MATLAB_class", "")) == "char" and item.size < 1000:
            recording.account.text(where, f"{path}: {''.join(map(chr, item[()].T.reshape(-1)))}")
        elif item.size == 1:
            recording.account.text(where, f"{path}: {_plain(item[()])}"[:500])
        elif any(_lines(path, item)) and not library.check_ref_dtype(item.dtype):
            found[path] = item
        else:
            recording.account.leave(where, path)

    visit("/", root)
    root.visititems(visit)
    return found


def read_hdf5(source: Source) -> ArrayRecording:
    library = require("h5py", "h5py", "hdf5", source)
    channels, arrays = list[Channel](), list[Any]()
    recording = ArrayRecording(source.name, "MATLAB" if source.head.startswith(b"MATLAB") else "HDF5", channels, arrays)
    found = _datasets(source, library, recording)
    # A waveform may have any length, and logic levels pack very well, so a sample counts as one byte.
    source.check_unpacked(sum(data.size for data in found.values()), 1 << 62)
    ends = [path.rpartition("/")[2] for path in found]
    for (path, data), end in zip(found.items(), ends, strict=True):
        source.check_unpacked(int(np.prod(data.chunks or 1)) * data.dtype.itemsize, MAX_UNPACKED_BYTES)
        about = {
            key.lower(): _plain(value) for item in (data.file, data.parent, data) for key, value in item.attrs.items()
        }
        steps = [
            float(about[key]) ** power
            for keys, power in ((STEPS, 1), (RATES, -1))
            for key in keys
            if isinstance(about.get(key), np.number) and about[key] > 0
        ]
        unit = next((str(_plain(data.attrs[key])) for key in data.attrs if key.lower() in UNIT_KEYS), None)
        variable, first = end if ends.count(end) == 1 else path, len(channels)
        for name, line in _lines(variable, data):
            if line[:1].dtype.kind in "biuf":
                channels.append(Channel(name, unit, next(iter(steps), None)))
                arrays.append(line)
            else:
                source.check_unpacked(data.nbytes, MAX_UNPACKED_BYTES)
                text = from_arrays(source.name, "", {name: line[:]})
                channels += text.channels
                arrays += text.arrays
        if data.ndim == 2 and len(channels) > first + 1:
            recording.account.matrices[variable] = range(first, len(channels))
    if not 0 < len(channels) <= MAX_CHANNELS:
        raise InputError(f"{source.name}: it must hold 1 to {MAX_CHANNELS} columns of numbers, each one channel.")
    return recording
