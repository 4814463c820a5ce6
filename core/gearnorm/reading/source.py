"""What a reader is given: the bytes of a file, a pipe or a member of a zip file."""

import codecs
import gzip
import io
import os
import shutil
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import BinaryIO, TextIO, cast

from gearnorm.base.confinement import reachable
from gearnorm.base.decoding import decode_text, encoding_of
from gearnorm.base.errors import InputError, quoted, suggest
from gearnorm.base.yamlfile import unreadable
from gearnorm.reading.options import FileOptions
from gearnorm.reading.packing import Gzip, refuse_bombs

HEAD_BYTES = 1 << 18
GZIP_START = b"\x1f\x8b"

Progress = Callable[[float], None]


@dataclass(frozen=True)
class Source:
    """A file to read. gzip is undone here, so no reader needs to know of it.

    One that was `unpacked` is our own copy of a member of a file that could be read.
    """

    name: str
    path: Path
    options: FileOptions
    progress: Progress | None = None
    unpacked: bool = False

    @property
    def suffix(self) -> str:
        return os.path.splitext(self.name.lower().removesuffix(".gz"))[1]

    @cached_property
    def _start(self) -> tuple[bytes, bool]:
        """The head, and whether it is the file as it lies on the disk."""
        with self.open() as file:
            head = file.read(HEAD_BYTES)
            if isinstance(file, Gzip):
                file.probe()
            return head, len(head) < HEAD_BYTES and not isinstance(file, Gzip)

    @cached_property
    def head(self) -> bytes:
        """The first bytes, by which a reader knows its own files."""
        return self._start[0]

    @property
    def head_is_the_file(self) -> bool:
        """Whether the file is short, and was not packed."""
        return self._start[1]

    @cached_property
    def encoding(self) -> str:
        """That of a text file: the one that the user gave, or else the one that its head shows."""
        typed = self.options.encoding
        if not typed:
            return encoding_of(self.head)
        try:
            b"a".decode(typed, "replace")  # this also refuses a codec such as "hex", which gives no text
        except LookupError:
            raise InputError(f"{quoted(typed)} is not an encoding. Try utf-8, utf-16, cp1251 or cp1252.") from None
        return codecs.lookup(typed).name

    @cached_property
    def head_text(self) -> str:
        """The head as text, with every line break as a line feed. Its last line may be cut off."""
        return decode_text(self.head, self.encoding).replace("\r\n", "\n").replace("\r", "\n")

    @cached_property
    def resources(self) -> ExitStack:
        """What a reader must keep open until the recording is closed."""
        return ExitStack()

    def chosen_part(self, names: list[str], what: str) -> str | None:
        """The sheet or member that the option `sheet` picks, by its name or its position; None without the option."""
        wanted = self.options.sheet
        if wanted is None:
            return None
        for name in names:
            if name.casefold() == wanted.casefold():
                return name
        if wanted.isdecimal() and 1 <= int(wanted[:9]) <= len(names):
            return names[int(wanted) - 1]
        raise InputError(f"{self.name}: there is no {what} {quoted(wanted)}. {suggest(wanted, names)}")

    def check_archive(self, most_bytes: int) -> None:
        """For a zip file: refuse one that unpacks to far too much. A member cannot give more than it states."""
        with self.open() as file:
            members = zipfile.ZipFile(file).infolist()
        self.check_unpacked(sum(member.file_size for member in members), most_bytes)

    def check_unpacked(self, size: int, most_bytes: int) -> None:
        """Refuse a packed file that would unpack to `size` bytes, if that is far too much."""
        refuse_bombs(self.name, self.path.stat().st_size, size, most_bytes)

    @contextmanager
    def open(self) -> Iterator[BinaryIO]:
        with self.open_with_share() as (file, _):
            yield file

    @contextmanager
    def open_text(self) -> Iterator[TextIO]:
        """The content as text, with every line break as a line feed."""
        with self.open() as file:
            yield self.as_text(file)

    def as_text(self, file: BinaryIO) -> TextIO:
        return io.TextIOWrapper(file, self.encoding, errors="replace")

    @contextmanager
    def open_with_share(self) -> Iterator[tuple[BinaryIO, Callable[[], float]]]:
        """The content, and a function that says what share of the file has been read."""
        try:
            path = self.path if self.unpacked else reachable(self.path)
            with path.open("rb") as raw:
                packed = raw.peek(len(GZIP_START)).startswith(GZIP_START)
                content = cast(BinaryIO, Gzip(self.name, raw) if packed else raw)
                yield content, lambda: raw.tell() / max(os.fstat(raw.fileno()).st_size, 1)
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise InputError(f"{self.name}: the gzip file is cut off or damaged. Copy it again.") from error
        except OSError as error:
            raise unreadable(Path(self.name), error) from error


@contextmanager
def source_for(name: str, options: FileOptions, progress: Progress | None = None) -> Iterator[Source]:
    """A Source for a path. Standard input (``-``) and pipes are spooled, since readers look twice."""
    path = reachable(name)
    if name != "-" and not path.is_fifo():
        yield Source(name, path, options, progress)
        return
    with tempfile.TemporaryDirectory(prefix="gearnorm-") as folder:
        spool = Path(folder, "input")
        with spool.open("wb") as copy:
            if name == "-":
                shutil.copyfileobj(sys.stdin.buffer, copy)
            else:
                with path.open("rb") as pipe:
                    shutil.copyfileobj(pipe, copy)
        yield Source("standard input" if name == "-" else name, spool, options, progress)
