"""What lies where a lot's files are and was not used, and which of it may be a unit's record all the same."""

import os
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from pathlib import Path

from gearnorm.base.confinement import is_reachable_file
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.times import DATE_AND_TIME
from gearnorm.base.units import NEWTON_METRES, canonical_unit
from gearnorm.base.words import meanings, natural
from gearnorm.conformity.traceability import printable
from gearnorm.lots.patterns import FIELD, TIME
from gearnorm.lots.result import LeftOut
from gearnorm.lots.second_records import first_names
from gearnorm.reading.headers import parse_header
from gearnorm.reading.options import FileOptions
from gearnorm.reading.source import Source
from gearnorm.reading.table.prose import OTHER_SUFFIXES, is_backup, is_litter, is_prose
from gearnorm.reading.table.text import head_lines

NAMED_FILES = 10
# Subfolders are searched so many levels down, which takes in year/month/day and not a whole disk.
SEARCHED_LEVELS = 3
# Two words are alike from this share of common letters. It lets one letter in four be wrong.
ALIKE_FROM = 0.75
# A name with a number in it, such as unit7.log, may be a unit's.
_PROSE_NAME = (
    r"(?i)(?:(?:test|stand|lot|batch|operator|my)[ _.-]?)?"
    r"(?:notes?|read[ _-]?me|logs?|logbook|changelog|licen[cs]e|copying|comments?|remarks?|todo|info|"
    r"notiz(?:en)?|liesmich|заметки|примечани[ея]|журнал|прочти)(?:\.(?:txt|text|log|rst))?"
)
_DATED = r"\d{4}[-_.]\d\d[-_.]\d\d(?!\d)"
_WORD = r"[^\W\d_]+"


def entries(folder: Path) -> list[Path]:
    """A folder's files and subfolders in natural order, less what an operating system leaves behind."""
    try:
        names = os.listdir(folder)
    except (FileNotFoundError, NotADirectoryError):
        return []
    except OSError as error:
        raise InputError(f"{folder}: cannot be listed ({error.strerror}). Allow it, or move it away.") from error
    return [folder / name for name in sorted(names, key=natural) if not is_litter(name)]


def _files_under(folder: Path) -> Iterator[Path]:
    for parent, subfolders, names in os.walk(folder):
        is_last_level = len(Path(parent).relative_to(folder).parts) + 1 >= SEARCHED_LEVELS
        subfolders[:] = [] if is_last_level else sorted(name for name in subfolders if not is_litter(name))
        files = (Path(parent, name) for name in sorted(names, key=natural) if not is_litter(name))
        yield from filter(is_reachable_file, files)


def may_be_measured(path: Path) -> bool:
    """False for what is surely no record: a report, a picture, settings, a backup, a saved result or notes."""
    suffix = path.suffix.lower()
    if suffix in OTHER_SUFFIXES or is_backup(path):
        return False
    named_as_prose = suffix != ".csv" and re.fullmatch(_PROSE_NAME, path.name)
    if not (suffix == ".json" or named_as_prose) or not is_reachable_file(path):
        return True
    try:
        if named_as_prose:
            return not is_prose(head_lines(Source(str(path), path, FileOptions())))
        keys = _json_keys(path)
    except InputError:
        return True  # the lot reports what is wrong with it
    return not keys & {"verdict", "stages", "summary"} and any(parse_header(key).role for key in keys)


def _json_keys(path: Path) -> set[str]:
    return set(re.findall(r'"([^"\n]{1,80})"', Source(str(path), path, FileOptions()).head_text[:20_000]))


def beside_folder(others: Iterable[Path], units: Sequence[Path]) -> Iterator[LeftOut]:
    """The `others` of a folder whose files are the `units`.

    A file nearly fits if it is named as a unit is but for its numbers, and a subfolder if it holds records like theirs.
    """
    suffixes = {unit.suffix.lower() for unit in units}
    names = {_without_numbers(unit.name) for unit in units}
    for other in others:
        if other.is_dir():
            near = any(file.suffix.lower() in suffixes and may_be_measured(file) for file in _files_under(other))
        else:
            near = _without_numbers(other.name) in names
        yield LeftOut(name=printable(str(other)), nearly_fits=near)


def _without_numbers(name: str) -> str:
    return re.sub(r"\d+", "0", name.casefold())


def beside_manifest(listed: Collection[str], used: Iterable[str]) -> Iterator[tuple[LeftOut, str | None]]:
    """What lies beside the `listed` files, each with the listed file that it may be another record for.

    A manifest may well list only some of a folder's units. So a file nearly fits only if its name is that of a listed
    one with something added, as in ``unit7 (1).csv``, or if it has that name in a subfolder or in a copy of a unit's
    own folder.
    """
    known = {os.path.abspath(name) for name in (*listed, *used)}
    folders = dict.fromkeys(Path(name).parent for name in listed if is_reachable_file(Path(name)))
    known |= {os.path.abspath(folder) for folder in folders}
    by_name = {(Path(name).parent, Path(name).suffix.lower(), _parts(Path(name).stem)): name for name in listed}

    def namesake_in(folder: Path, file: Path) -> str | None:
        parts = _parts(file.stem)
        names = [*(parts[:length] for length in range(len(parts), 0, -1)), *map(_parts, first_names(file.stem))]
        return next(filter(None, (by_name.get((folder, file.suffix.lower(), name)) for name in names)), None)

    copies = _copies_of_units_folders(listed)
    for folder in folders:
        for other in (*entries(folder), *copies.get(folder, ())):
            if os.path.abspath(other) in known:
                continue
            files = [file for file in _files_under(other) if os.path.abspath(file) not in known]
            near = {file: name for file in files or [other] if (name := namesake_in(folder, file))}
            if other.is_dir():  # which may hold the reports, or another test's records, under the same names
                near = {file: name for file, name in near.items() if _header_words(file) == _header_words(Path(name))}
            for file, namesake in near.items():
                yield LeftOut(name=printable(str(file)), nearly_fits=True), namesake
            if not near:
                yield LeftOut(name=printable(str(other)), nearly_fits=False), None


def _copies_of_units_folders(listed: Collection[str]) -> dict[Path, list[Path]]:
    """Where units have a folder each, the folders such as ``7 - Copy`` that lie beside each one."""
    counts = Counter(Path(name).parent for name in set(listed) if is_reachable_file(Path(name)))
    own = {(folder.parent, folder.name.casefold()): folder for folder, count in counts.items() if count == 1}
    copies: dict[Path, list[Path]] = {}
    for parent, units in Counter(parent for parent, name in own if name).items():
        for other in entries(parent) if units > 1 else ():
            for name in first_names(other.name):
                if (parent, name) in own and other.is_dir():
                    copies.setdefault(own[parent, name], []).append(other)
    return copies


def _parts(name: str) -> tuple[str, ...]:
    """A name's words and numbers, whatever their case and whatever stands between them."""
    return tuple(re.findall(rf"{_WORD}|\d+", name.casefold()))


def beside_patterns(
    patterns: Iterable[str], serials: Collection[str], used: Iterable[str], own_files: Mapping[tuple[str, str], str]
) -> list[LeftOut]:
    """What lies where these names with ``{serial}`` look, and is none of the `used` files.

    `own_files` has a unit's file, by the pattern and the serial.
    """
    known = {os.path.abspath(name) for name in used}
    holding = {str(folder) for name in known for folder in Path(name).parents}
    found: dict[Path, LeftOut] = {}
    for pattern in (_Pattern(one, serials) for one in patterns):
        for other in _unused(pattern.folder, known, holding, pattern.levels):
            inside = _files_under(other) if other.is_dir() else ()
            near = [pattern.near_miss(one) for one in (other, *inside) if os.path.abspath(one) not in known]
            found |= {Path(one.name): one for one in near if one}
            if not any(near):
                found.setdefault(other, LeftOut(name=printable(str(other)), nearly_fits=False))
        found |= pattern.like_records(own_files)
    return list(found.values())


def _unused(folder: Path, known: Collection[str], holding: Collection[str], levels: int) -> Iterator[Path]:
    """A subfolder that holds used files is not itself unused. It is looked into if the pattern goes so deep."""
    for entry in entries(folder):
        if os.path.abspath(entry) in holding:
            if levels > 1:
                yield from _unused(entry, known, holding, levels - 1)
        elif os.path.abspath(entry) not in known:
            yield entry


class _Pattern:
    """A name with ``{serial}``, from the `folder` in which it starts to look, and the serials that the lot has."""

    def __init__(self, pattern: str, serials: Collection[str]) -> None:
        path = Path(pattern)
        self.folder = next(parent for parent in path.parents if not FIELD.search(str(parent)))
        own = path.relative_to(self.folder)
        self.levels = len(own.parts)
        self.suffix = "" if FIELD.search(own.suffix) else own.suffix.lower()
        stem = str(own)[: len(str(own)) - len(self.suffix)]
        self.fixed = _parts(FIELD.sub(" ", stem))
        self.has_times = TIME in stem
        self.serials = {_parts(serial): serial for serial in serials}
        self.shapes = {_shape(parts) for parts in self.serials if parts}
        self.pattern = pattern
        # The records that have a unit's serial and not the pattern's words, by the words that they have instead.
        self.otherwise_named: dict[tuple[str, ...], dict[Path, str]] = {}

    def like_records(self, own_files: Mapping[tuple[str, str], str]) -> dict[Path, LeftOut]:
        """Of the records that `near_miss` has passed over, those with the same columns as their unit's own file.

        Such are ``7-retest.csv`` and ``7.csv``. But what most units have is another test, if its name tells of other
        conditions, as ``7-loaded.csv`` and ``7-50Nm.csv`` do.
        """
        found = {}
        for words, files in self.otherwise_named.items():
            most_units_have_it = len(set(files.values())) > max(len(self.serials) / 2, 1)
            if most_units_have_it and _name_a_condition(words):
                continue
            for path, serial in files.items():
                columns, own = _header_words(path), own_files.get((self.pattern, serial))
                if own and columns is not None and columns == _header_words(Path(own)):
                    found[path] = LeftOut(name=printable(str(path)), nearly_fits=True, serial=serial)
        return found

    def near_miss(self, path: Path) -> LeftOut | None:
        """A record nearly fits if it has the pattern's words, or starts with the serial of a unit that the lot lacks.

        Another test's record of a unit in the lot, such as ``7-loop.csv`` beside ``7-curve.csv``, does neither.
        """
        own = path.relative_to(self.folder)
        if path.is_dir():
            # Only where each unit has a folder, or a folder has the very name of a record.
            if self.levels == 1 and not (self.suffix and path.suffix.lower() == self.suffix):
                return None
        elif not self._may_be_a_record(path, len(own.parts)):
            return None
        name = str(own.with_suffix("")) if path.suffix.lower() == self.suffix or path.is_file() else str(own)
        if self.has_times:
            name = re.sub(rf"(?<!\d){DATE_AND_TIME}(?!\d)", " ", name)
        parts = _parts(name)
        has_the_words = all(any(_alike(word, part) for part in parts) for word in self.fixed)
        rest = [part for part in parts if not any(_alike(word, part) for word in self.fixed if word.isalpha())]
        known = self._known_serial(rest)
        new = None if known else self._new_serial(name, rest)
        # A pattern with no words of its own leaves only the serial to go by.
        looks_alike = has_the_words if self.fixed else known or any(map(str.isdigit, parts))
        if looks_alike and not new and path.suffix.lower() != self.suffix and _is_only_prose(path):
            return None  # such as the stand's log of a unit that has its record
        if looks_alike or new:
            return LeftOut(name=printable(str(path)), nearly_fits=True, serial=known or new)
        if known and path.is_file():
            words = tuple(part for part in parts if part not in _parts(known))
            self.otherwise_named.setdefault(words, {})[path] = known
        return None

    def _may_be_a_record(self, path: Path, levels: int) -> bool:
        """In a subfolder it must have the pattern's suffix, since reports are often kept there."""
        suffix = path.suffix.lower()
        if self.suffix in (".yaml", ".yml"):
            return suffix in (".yaml", ".yml")
        return may_be_measured(path) and (suffix == self.suffix or levels <= self.levels)

    def _known_serial(self, parts: Sequence[str]) -> str | None:
        """The longest that stands before any other number in the name."""
        for start, part in enumerate(parts):
            for end in range(len(parts), start, -1):
                if serial := self.serials.get(tuple(parts[start:end])):
                    return serial
            if part.isdigit():
                break
        return None

    def _new_serial(self, name: str, parts: Sequence[str]) -> str | None:
        """The start of the name, if it is made of words and numbers as a serial of the lot is, and has a number."""
        is_dated = re.match(_DATED, name)  # a year is no serial, though a date may be part of one
        for end in range(len(parts), 2 if is_dated else 0, -1):
            if _shape(parts[:end]) in self.shapes and any(map(str.isdigit, parts[:end])):
                as_written = re.search(r"[\W_]*".join(parts[:end]), name, re.IGNORECASE)
                return printable(as_written[0]) if as_written else None
        return None


def _name_a_condition(words: Sequence[str]) -> bool:
    """Whether the words of a file's name speak of a load, a speed or a temperature."""
    return bool(meanings(" ".join(words)) & {"condition"}) or any(
        canonical_unit(word) in ("rpm", *NEWTON_METRES) for word in words
    )


def _is_only_prose(path: Path) -> bool:
    try:
        return is_reachable_file(path) and is_prose(head_lines(Source(str(path), path, FileOptions())))
    except InputError:
        return False


def _header_words(path: Path) -> tuple[str, ...] | None:
    """Those of the last line of text above a table's first row of numbers; None if no such row is found."""
    try:
        lines = head_lines(Source(str(path), path, FileOptions())) if is_reachable_file(path) else []
    except InputError:
        return None
    header: tuple[str, ...] = ()
    for line in lines:
        if re.fullmatch(r"[-+\d\s.,;eE\"]+", line) and re.search(r"\d", line):
            return header
        header = _parts(line) or header
    return None


def _shape(parts: Sequence[str]) -> tuple[bool, ...]:
    return tuple(part.isdigit() for part in parts)


def _alike(word: str, part: str) -> bool:
    if word.isdigit() or part.isdigit():
        return word == part
    return part.startswith(word) or SequenceMatcher(None, word, part).ratio() >= ALIKE_FROM


def _names(left_out: Sequence[LeftOut]) -> str:
    return ", ".join([one.name for one in left_out[:NAMED_FILES]] + (["…"] if len(left_out) > NAMED_FILES else []))


def other_record(file: LeftOut) -> str:
    """Why the unit that this file may belong to cannot pass."""
    return say("{name!s} may be another record of this unit; put it in place of the first, or move it", name=file.name)


def left_out_notes(left_out: Sequence[LeftOut]) -> Iterator[str]:
    if near := [one for one in left_out if one.nearly_fits]:
        yield say(
            "The lot is undecided, since these may be records of its units and were not read: {names!s}. "
            "Name and place each as the others are, or move it away.",
            names=_names(near),
        )
    if others := [one for one in left_out if not one.nearly_fits]:
        yield say("Left out of the lot: {names!s}.", names=_names(others))
