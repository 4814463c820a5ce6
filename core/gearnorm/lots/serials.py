"""The files of each serial, set in the order of time and parted into the first test and its retests."""

import os
import re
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
    times = _times([file for _, file in every])
    # Files of one time, as when the names give only the day, take turns: the first of each test, and then the second.
    turns = {file.name: turn for own in files.values() for turn, file in enumerate(_oldest_first(own, times))}
    for place, file in sorted(every, key=lambda item: (times[item[1].name], turns[item[1].name])):
        if place in attempts[-1]:
            attempts.append({})
        attempts[-1][place] = file
    return attempts


def _times(files: Sequence[FoundFile]) -> dict[str, str]:
    """By their names. On a day for which any name has no time of day, the others' times set no order either."""
    stated = {file.name: file.particulars.get("tested_at") or local_time(written_at(file.name)) for file in files}
    whole_days = {time for time in stated.values() if "T" not in time}
    return {name: time[:10] if time[:10] in whole_days else time for name, time in stated.items()}


def _oldest_first(files: Sequence[FoundFile], times: Mapping[str, str]) -> list[FoundFile]:
    return sorted(files, key=lambda file: (times[file.name], written_at(file.name), natural(file.name)))


def later_by_its_name(last: FoundFile, others: Sequence[FoundFile]) -> FoundFile | None:
    """A file that was written before the last, though its numbers say otherwise. Copying can turn files round."""
    for other in others:
        is_alike = re.sub(r"\d+", "0", other.name) == re.sub(r"\d+", "0", last.name)
        has_same_time = other.particulars.get("tested_at") == last.particulars.get("tested_at")
        if is_alike and has_same_time and natural(other.name) > natural(last.name):
            return other
    return None


def written_at(name: str) -> float:
    """0 for a file that has gone. The fault is reported when it is read."""
    return os.path.getmtime(name) if os.path.exists(name) else 0


def in_serial_order(serials: Sequence[str | None]) -> list[int]:
    """The places of the units, by their serials if all have one."""
    places = range(len(serials))
    return sorted(places, key=lambda place: natural(serials[place] or "")) if all(serials) else list(places)
