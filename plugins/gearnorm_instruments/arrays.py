"""NumPy (.npy, .npz) and MATLAB (.mat) files. Those of MATLAB 7.3 are HDF5."""

import struct
import zlib
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from gearnorm import ArrayRecording, Source, from_arrays
from gearnorm_instruments.extras import MAX_UNPACKED_BYTES, require

COMPRESSED = 15


def read_numpy(source: Source) -> ArrayRecording:
    """Pickled objects are never loaded: they could run code."""
    if source.head.startswith(b"PK"):
        source.check_archive(MAX_UNPACKED_BYTES)
    with source.open() as file:
        content = np.load(file, allow_pickle=False)
        return from_arrays(source.name, "NumPy", {"": content} if isinstance(content, np.ndarray) else dict(content))


def _variables(content: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in content.items():
        cells = value if isinstance(value, list) else value.flat if getattr(value, "dtype", None) == "O" else ()
        if any(isinstance(cell, Mapping) or np.size(cell) > 1 for cell in cells):
            value = {str(number): cell for number, cell in enumerate(value, 1)}
        if isinstance(value, Mapping):
            yield from _variables(value, f"{prefix}{name}/")
        elif not name.startswith("__"):
            plain = isinstance(value, str | int | float) or (type(value) is np.ndarray and value.dtype.kind in "biufOU")
            yield prefix + name, value if plain else type(value).__name__


def _unpacked_size(source: Source) -> int:
    """What the compressed variables of a level 5 file state that they hold."""
    total, order = 0, "<II" if source.head[126:128] == b"IM" else ">II"
    with source.open() as file:
        file.seek(128)
        while len(tag := file.read(8)) == 8:
            kind, size = struct.unpack(order, tag)
            start = file.tell()
            if kind == COMPRESSED:
                total += struct.unpack(order, zlib.decompressobj().decompress(file.read(1000), 8))[1]
            file.seek(start + size)
    return total


def read_matlab(source: Source) -> ArrayRecording:
    if source.head.startswith(b"MATLAB 5"):
        source.check_unpacked(_unpacked_size(source), MAX_UNPACKED_BYTES)
    library = require("scipy.io", "scipy", "matlab", source)
    with source.open() as file:
        return from_arrays(source.name, "MATLAB", dict(_variables(library.loadmat(file, simplify_cells=True))))
