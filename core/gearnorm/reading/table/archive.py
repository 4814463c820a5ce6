"""A zip file that holds one table."""

import shutil
import tempfile
import zipfile
import zlib
from pathlib import Path

from gearnorm.base.decoding import decode_text
from gearnorm.base.errors import InputError, quoted
from gearnorm.base.option_names import Option
from gearnorm.reading.source import HEAD_BYTES, Source
from gearnorm.reading.table.prose import OTHER_SUFFIXES, is_litter, is_prose

MAX_UNPACKED_BYTES = 4_000_000_000
MOST_MEMBERS = 1000
PROSE_SUFFIXES = ("", ".txt", ".md", ".log")


def only_table(source: Source) -> tuple[Source, dict[str, list[str]]]:
    """The table, unpacked under a name of ours, and the other files, each with its lines if it is prose."""
    try:
        source.check_archive(MAX_UNPACKED_BYTES)
        with source.open() as file, zipfile.ZipFile(file) as archive:
            prose = {name: _prose_lines(archive, name) for name in _members(archive, source)}
            tables = [name for name in prose if not prose[name] and Path(name).suffix.lower() not in OTHER_SUFFIXES]
            tables = tables or list(prose)
            name = _chosen_table(tables, source)
            folder = source.resources.enter_context(tempfile.TemporaryDirectory(prefix="gearnorm-"))
            path = Path(folder, "table")
            with archive.open(name) as member, path.open("wb") as copy:
                shutil.copyfileobj(member, copy)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise InputError(f"{source.name}: the zip file is damaged or locked ({quoted(error)}). Unpack it.") from error
    # Among several tables the option `sheet` has chosen the file, so it cannot choose a sheet too.
    options = source.options if len(tables) == 1 else source.options.model_copy(update={"sheet": None})
    table = Source(f"{source.name}/{name}", path, options, source.progress, unpacked=True)
    source.resources.enter_context(table.resources)
    del prose[name]
    return table, prose


def _members(archive: zipfile.ZipFile, source: Source) -> list[str]:
    names = [name for name in archive.namelist() if not name.endswith("/") and not is_litter(Path(name).name)]
    if len(names) > MOST_MEMBERS:
        raise InputError(f"{source.name}: it holds over {MOST_MEMBERS} files. Unpack it, and check the folder.")
    return names


def _chosen_table(tables: list[str], source: Source) -> str:
    name = tables[0] if len(tables) == 1 else source.chosen_part(tables, "file")
    if name is None:
        raise InputError(
            "{name!s}: it holds {count} tables ({names}). Choose one with {sheet}, or unpack it and check the "
            "folder as a lot.",
            name=source.name,
            count=len(tables),
            names=", ".join(map(quoted, tables[:5])),
            sheet=Option("sheet"),
        )
    return name


def _prose_lines(archive: zipfile.ZipFile, name: str) -> list[str]:
    """The lines of a short file of prose; none for any other."""
    if Path(name).suffix.lower() not in PROSE_SUFFIXES or archive.getinfo(name).file_size >= HEAD_BYTES:
        return []
    lines = decode_text(archive.read(name)).splitlines()
    return lines if is_prose(lines) else []
