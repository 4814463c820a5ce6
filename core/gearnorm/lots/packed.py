"""The units of a large lot, kept compressed in a temporary file and unpacked a few at a time."""

import pickle
import tempfile
import threading
import weakref
import zlib
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

BLOCK = 50
IN_MEMORY_BYTES = 5_000_000


class Packed(Sequence[Any]):
    """It reads as a list does."""

    def __init__(self, units: Iterable[Any]) -> None:
        self._file = tempfile.SpooledTemporaryFile(IN_MEMORY_BYTES)  # noqa: SIM115 - it lives as long as the lot
        weakref.finalize(self, self._file.close)
        self._starts, self._reading = [0], threading.Lock()
        self._count, self._open = 0, (-1, list[Any]())
        rest = iter(units)
        while block := list(islice(rest, BLOCK)):
            self._starts.append(self._starts[-1] + self._file.write(zlib.compress(pickle.dumps(block), 1)))
            self._count += len(block)

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        places = range(self._count)[index]
        if isinstance(places, range):
            return [self[place] for place in places]
        block, place = divmod(places, BLOCK)
        with self._reading:
            if self._open[0] != block:
                self._file.seek(start := self._starts[block])
                self._open = block, pickle.loads(zlib.decompress(self._file.read(self._starts[block + 1] - start)))
            return self._open[1][place]

    def __reduce__(self) -> tuple[Any, ...]:
        return Packed, (list(self),)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and len(self) == len(other) and all(map(lambda a, b: a == b, self, other))
