"""The units of a large lot, kept compressed in a temporary file and unpacked a few at a time."""

import operator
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
        self._reading = threading.Lock()
        self._open_number: int | None = None
        self._open_block: list[Any] = []
        # Where each block starts in the file, and where the last one ends.
        self._offsets = [0]
        self._count = 0
        remaining = iter(units)
        while block := list(islice(remaining, BLOCK)):
            self._file.write(zlib.compress(pickle.dumps(block), zlib.Z_BEST_SPEED))
            self._offsets.append(self._file.tell())
            self._count += len(block)

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        places = range(self._count)[index]
        if isinstance(places, range):
            return [self[place] for place in places]
        number, place = divmod(places, BLOCK)
        with self._reading:
            if self._open_number != number:
                start, end = self._offsets[number : number + 2]
                self._file.seek(start)
                self._open_block = pickle.loads(zlib.decompress(self._file.read(end - start)))
                self._open_number = number
            return self._open_block[place]

    def __reduce__(self) -> tuple[Any, ...]:
        return Packed, (list(self),)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and len(self) == len(other) and all(map(operator.eq, self, other))
