"""Packed files, and the limits on what they may unpack to."""

import gzip
import math
from typing import BinaryIO

from gearnorm.base.errors import InputError

# Past this size a packed file may not unpack to more than so many times its own. Measured data stay far below.
# A gzip file counts as at least half of what is probed, since a short logic record packs very well.
UNPACKED_FREELY = 8_000_000
MAX_PACKING = 250
PROBED_BYTES = 500_000
CHUNK_BYTES = 1 << 22


def refuse_bombs(name: str, packed: int, unpacked: int, most: float = math.inf) -> None:
    """Refuse a packed file that holds far too much for its size, or over `most` bytes."""
    if unpacked > min(most, max(UNPACKED_FREELY, MAX_PACKING * packed)):
        raise InputError(
            f"{name}: it unpacks to far too much, {unpacked / 1e6:,.0f} MB or more. Give it as a plain CSV file."
        )


class Gzip(gzip.GzipFile):
    """Watches how much has come out of how little."""

    def __init__(self, name: str, raw: BinaryIO) -> None:
        super().__init__(fileobj=raw)
        self._label, self._raw = name, raw

    def read(self, size: int | None = -1) -> bytes:
        if size is None or size < 0:
            return b"".join(iter(lambda: self.read(CHUNK_BYTES), b""))
        self._check_growth()
        return super().read(size)

    def read1(self, size: int = -1) -> bytes:
        self._check_growth()
        return super().read1(size)

    def _check_growth(self) -> None:
        packed = max(self._raw.tell(), PROBED_BYTES // 2)
        refuse_bombs(self._label, packed, self.tell())

    def probe(self) -> None:
        """Unpack the start at full speed, so that a bomb is found before any of it is parsed."""
        while self._raw.tell() < PROBED_BYTES and self.read(CHUNK_BYTES):
            pass
