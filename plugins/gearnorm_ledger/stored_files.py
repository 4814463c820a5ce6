"""Keep files in the ledger, each once under its SHA-256, and give them back."""

import hashlib
import io
import json
import zlib
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import IO, Any

from sqlalchemy import Connection, insert, select

from gearnorm import InputError, unreadable
from gearnorm_ledger.tables import files

PART_BYTES = 8_000_000


class Changed(InputError):
    """A file changed between its judging and its recording."""

    def __init__(self, name: str) -> None:
        super().__init__(f"{name} changed while it was being judged, and was not recorded. Run again.")


def checksum_of_file(name: str, size: int | None = None) -> str:
    """Of its first `size` bytes, or of all."""
    digest = hashlib.sha256()
    try:
        with open(name, "rb") as file:
            while part := file.read(PART_BYTES if size is None else min(PART_BYTES, size - file.tell())):
                digest.update(part)
    except OSError as error:
        raise unreadable(Path(name), error) from error
    return digest.hexdigest()


def store_file(connection: Connection, name: str, checksum: str) -> None:
    """The file must still have this checksum."""
    if _is_stored(connection, checksum):
        return
    try:
        with open(name, "rb") as file:
            stored = _store(connection, file, checksum)
    except OSError as error:
        raise unreadable(Path(name), error) from error
    if stored != checksum:
        raise Changed(name)


def store_text(connection: Connection, text: str) -> str:
    """Gives its checksum."""
    content = text.encode()
    checksum = hashlib.sha256(content).hexdigest()
    return checksum if _is_stored(connection, checksum) else _store(connection, io.BytesIO(content), checksum)


def _is_stored(connection: Connection, checksum: str) -> bool:
    return connection.scalar(select(files.c.part).where(files.c.checksum == checksum).limit(1)) is not None


def _store(connection: Connection, file: IO[bytes], checksum: str) -> str:
    """Gives the checksum of what was read."""
    digest = hashlib.sha256()
    for number in count():
        part = file.read(PART_BYTES)
        digest.update(part)
        connection.execute(insert(files).values(checksum=checksum, part=number, content=zlib.compress(part, 1)))
        if len(part) < PART_BYTES:
            break
    return digest.hexdigest()


def stored_parts(connection: Connection, checksum: str) -> Iterator[bytes]:
    """A file that no longer has its checksum is refused at its end."""
    digest = hashlib.sha256()
    for number in count():
        packed = connection.scalar(select(files.c.content).where(files.c.checksum == checksum, files.c.part == number))
        try:
            part = zlib.decompress(packed or b"")
        except zlib.error:
            break
        digest.update(part)
        yield part
    if digest.hexdigest() != checksum:
        raise InputError(f"the ledger's file {checksum[:16]} is damaged. Go back to a backup.")


def stored_json(connection: Connection, checksum: str) -> Any:
    return json.loads(b"".join(stored_parts(connection, checksum)))
