"""A zip file that holds one table."""

import shutil
import tempfile
import zipfile
import zlib
from pathlib import Path

from gearnorm.base.decoding import detect_encoding
from gearnorm.base.errors import InputError, quoted
from gearnorm.reading.source import HEAD_BYTES, Source
from gearnorm.reading.table.prose import OTHER_SUFFIXES, is_litter, is_prose
from gearnorm.reading.table.workbook import chosen_name

MAX_UNPACKED_BYTES = 4_000_000_000
MOST_MEMBERS = 1000


def only_table(source: Source) -> tuple[Source, dict[str, list[str]]]:
    """The table, unpacked under a name of ours, and the other files, each with its lines if it is prose."""
    try:
        source.check_archive(MAX_UNPACKED_BYTES)
        with source.open() as file, zipfile.ZipFile(file) as archive:
            names = [n for n in archive.namelist() if not n.endswith("/") and not is_litter(Path(n).name)]
            if len(names) > MOST_MEMBERS:
                raise InputError(f"{source.name}: it holds over {MOST_MEMBERS} files. Unpack it, and check the folder.")
            prose = {name: _prose(archive, name) for name in names}
            tables = [n for n in names if not prose[n] and Path(n).suffix.lower() not in OTHER_SUFFIXES] or names
            name = tables[0] if len(tables) == 1 else chosen_name(tables, source, "file")
            if name is None:
                raise InputError(
                    f"{source.name}: it holds {len(tables)} tables ({', '.join(map(quoted, tables[:5]))}). "
                    "Choose one with --sheet, or unpack it and check the folder as a lot."
                )
            path = Path(source.resources.enter_context(tempfile.TemporaryDirectory(prefix="gearnorm-")), "table")
            with archive.open(name) as member, path.open("wb") as copy:
                shutil.copyfileobj(member, copy)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise InputError(f"{source.name}: the zip file is damaged or locked ({quoted(error)}). Unpack it.") from error
    options = source.options if len(tables) == 1 else source.options.model_copy(update={"sheet": None})
    table = Source(f"{source.name}/{name}", path, options, source.progress, unpacked=True)
    source.resources.enter_context(table.resources)
    return table, {other: prose[other] for other in names if other != name}


def _prose(archive: zipfile.ZipFile, name: str) -> list[str]:
    with archive.open(name) as member:
        head = member.read(HEAD_BYTES)
    lines = head.decode(detect_encoding(head), errors="replace").splitlines() if len(head) < HEAD_BYTES else []
    return lines if Path(name).suffix.lower() in ("", ".txt", ".md", ".log") and is_prose(lines) else []
