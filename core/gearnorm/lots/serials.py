"""The files of each serial, set in the order of time and parted into the first test and its retests."""

import os
from collections.abc import Mapping, Sequence

from gearnorm.base.times import local_time
from gearnorm.base.words import natural
from gearnorm.lots.patterns import FilePattern, FoundFile

# Files by the place of their test in the plan.
ByTest = dict[int, FoundFile]


def files_by_serial(patterns: Mapping[int, FilePattern]) -> dict[str, dict[int, list[FoundFile]]]:
    """Each serial with its files for each test that has any.

    A file that fits two patterns, as ``7-loop.csv`` fits ``{serial}.csv``, belongs to the longer.
    """
    found: dict[str, dict[int, list[FoundFile]]] = {}
    longest_pattern: dict[str, int] = {}
    for place, pattern in sorted(patterns.items(), key=lambda item: -item[1].own_length):
        for file in pattern.files():
            if pattern.own_length == longest_pattern.setdefault(os.path.normpath(file.name), pattern.own_length):
                found.setdefault(file.serial, {}).setdefault(place, []).append(file)
    return found


def in_attempts(files: Mapping[int, Sequence[FoundFile]]) -> list[ByTest]:
    """One serial's files, oldest first. A new attempt begins where a test is made again."""
    attempts: list[ByTest] = [{}]
    every = [(place, file) for place, own in files.items() for file in own]
    # Files of one time, as when the names give only the day, take turns: the first of each test, and then the second.
    turn = {file.name: rank for own in files.values() for rank, file in enumerate(sorted(own, key=_age))}
    for place, file in sorted(every, key=lambda item: (_age(item[1])[0], turn[item[1].name])):
        if place in attempts[-1]:
            attempts.append({})
        attempts[-1][place] = file
    return attempts


def _age(file: FoundFile) -> tuple[str, float, list[int | str]]:
    """By the time in its name, then by when it was last written, and then by its name."""
    written = written_at(file.name)
    return file.particulars.get("tested_at") or local_time(written), written, natural(file.name)


def written_at(name: str) -> float:
    """0 for a file that has gone. The fault is reported when it is read."""
    return os.path.getmtime(name) if os.path.exists(name) else 0


def in_serial_order(serials: Sequence[str | None]) -> list[int]:
    """The places of the units, by their serials if all have one."""
    places = range(len(serials))
    return sorted(places, key=lambda place: natural(serials[place] or "")) if all(serials) else list(places)
