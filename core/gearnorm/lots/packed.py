"""The units of a large lot, kept compressed and unpacked a few at a time."""

import pickle
import zlib
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

BLOCK = 50


class Packed(Sequence[Any]):
    """It reads as a list does. A unit takes a kilobyte or two, in place of about a hundred."""

    def __init__(self, units: Iterable[Any]) -> None:
        self._blocks: list[bytes] = []
        self._count, self._open = 0, (-1, list[Any]())
        rest = iter(units)
        while block := list(islice(rest, BLOCK)):
            self._blocks.append(zlib.compress(pickle.dumps(block), 1))
            self._count += len(block)

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        places = range(self._count)[index]
        if isinstance(places, range):
            return [self[place] for place in places]
        block, place = divmod(places, BLOCK)
        if (opened := self._open)[0] != block:
            opened = self._open = block, pickle.loads(zlib.decompress(self._blocks[block]))
        return opened[1][place]

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(self._count))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and len(self) == len(other) and all(map(lambda a, b: a == b, self, other))
