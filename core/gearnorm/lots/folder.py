"""Which files in a lot's folder are its units."""

import glob
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.output import PathLike
from gearnorm.base.words import natural
from gearnorm.lots.unit import Unit
from gearnorm.reading.headers import parse_header
from gearnorm.reading.options import FileOptions
from gearnorm.reading.source import Source
from gearnorm.reading.table.prose import OTHER_SUFFIXES, is_litter, is_prose
from gearnorm.reading.table.text import head_lines

NAMED_FILES = 10
# A name with a number in it, such as unit7.log, may be a unit's.
_PROSE_NAME = (
    r"(?i)(?:(?:test|stand|lot|batch|operator|my)[ _.-]?)?"
    r"(?:notes?|read[ _-]?me|logs?|logbook|changelog|licen[cs]e|copying|comments?|remarks?|todo|info|"
    r"notiz(?:en)?|liesmich|заметки|примечани[ея]|журнал|прочти)(?:\.(?:txt|text|log|rst))?"
)


def units_in(names: Iterable[PathLike | Unit], ignored: Sequence[str], notes: list[str]) -> Iterator[Unit]:
    """A folder gives its files in natural order, less those `ignored`. What it leaves out goes into `notes`."""
    skip = {os.path.abspath(name) for name in ignored}
    for name in names:
        if isinstance(name, Unit) or not os.path.isdir(name):
            yield name if isinstance(name, Unit) else Unit(os.fspath(name))
            continue
        left_out = []
        for entry in sorted(os.scandir(name), key=lambda entry: natural(entry.name)):
            if is_litter(entry.name):
                continue
            if os.path.abspath(entry.path) in skip or not entry.is_file() or not _is_measured(Path(entry.path)):
                left_out.append(entry.name)
            else:
                yield Unit(entry.path)
        if left_out:
            shown = ", ".join(left_out[:NAMED_FILES])
            if len(left_out) > NAMED_FILES:
                shown += ", …"
            notes.append(say("Left out of the lot, as no measured files: {names!s}.", names=shown))


def expanded(names: Iterable[str]) -> list[str]:
    """Names with their wildcards filled in, which the shells of Windows leave to the program."""
    found = []
    for name in names:
        matches = [] if os.path.lexists(name) else glob.glob(name.replace("[", "[[]"))
        found += sorted((match for match in matches if not is_litter(Path(match).name)), key=natural) or [name]
    return found


def _is_measured(path: Path) -> bool:
    source = Source(str(path), path, FileOptions())
    try:
        if path.suffix.lower() == ".json":
            # Results and settings are JSON too.
            keys = set(re.findall(r'"([^"\n]{1,80})"', source.head_text[:20_000]))
            return not keys & {"verdict", "stages", "summary"} and any(parse_header(key).role for key in keys)
        named_as_prose = path.suffix != ".csv" and re.fullmatch(_PROSE_NAME, path.name)
        return path.suffix.lower() not in OTHER_SUFFIXES and not (named_as_prose and is_prose(head_lines(source)))
    except InputError:
        return True  # the lot reports what is wrong with it
