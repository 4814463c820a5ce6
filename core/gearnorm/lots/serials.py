"""The units that a plan's file names stand for, found by what takes the place of ``{serial}``."""

import glob
import os
import re
from collections.abc import Mapping, Sequence

from gearnorm.base.confinement import reachable
from gearnorm.base.errors import InputError
from gearnorm.base.output import SERIAL
from gearnorm.base.words import natural


def files_by_serial(patterns: Mapping[int, str]) -> dict[str, dict[int, str]]:
    """Each serial in natural order, with its file for each test that has one.

    A file that fits two patterns, as ``7-loop.csv`` fits ``{serial}.csv``, belongs to the longer.
    """
    found: dict[str, dict[int, str]] = {}
    owners: dict[str, int] = {}
    for place, pattern in sorted(patterns.items(), key=lambda item: -len(item[1])):
        for serial, file in _matches(pattern).items():
            if owners.setdefault(os.path.normpath(file), len(pattern)) == len(pattern):
                found.setdefault(serial, {})[place] = file
    return dict(sorted(found.items(), key=lambda item: natural(item[0])))


def in_serial_order(serials: Sequence[str | None]) -> list[int]:
    """The places of the units, by their serials if all have one."""
    places = range(len(serials))
    return sorted(places, key=lambda place: natural(serials[place] or "")) if all(serials) else list(places)


def _matches(pattern: str) -> dict[str, str]:
    """A suffix may be in either case, as stands write it."""
    stem, suffix = os.path.splitext(os.path.normpath(reachable(pattern)))
    stem, suffix = (stem + suffix, "") if SERIAL in suffix else (stem, suffix)
    first, *rest = stem.split(SERIAL)
    shape = re.compile(
        f"{re.escape(first)}(?P<serial>.+){'(?P=serial)'.join(map(re.escape, rest))}(?i:{re.escape(suffix)})"
    )
    found: dict[str, str] = {}
    for file in sorted(glob.glob("*".join(map(glob.escape, [first, *rest])) + "*" * bool(suffix and rest[-1]))):
        match = os.path.isfile(file) and not os.path.basename(file).startswith("~$") and shape.fullmatch(file)
        if match and found.setdefault(match["serial"], file) != file:
            raise InputError(f"{found[match['serial']]} and {file} are both for one test of one unit. Keep one.")
    return found
