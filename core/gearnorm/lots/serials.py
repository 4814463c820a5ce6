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
    longest_pattern: dict[str, int] = {}
    for place, pattern in sorted(patterns.items(), key=lambda item: -len(item[1])):
        for serial, file in _matches(pattern).items():
            longest = longest_pattern.setdefault(os.path.normpath(file), len(pattern))
            if len(pattern) == longest:
                found.setdefault(serial, {})[place] = file
    return dict(sorted(found.items(), key=lambda item: natural(item[0])))


def in_serial_order(serials: Sequence[str | None]) -> list[int]:
    """The places of the units, by their serials if all have one."""
    places = range(len(serials))
    return sorted(places, key=lambda place: natural(serials[place] or "")) if all(serials) else list(places)


def _matches(pattern: str) -> dict[str, str]:
    """A suffix may be in either case, as stands write it."""
    stem, suffix = os.path.splitext(os.path.normpath(reachable(pattern)))
    if SERIAL in suffix:
        stem, suffix = stem + suffix, ""
    first, *rest = stem.split(SERIAL)
    # Where a name holds the serial twice, both must be the same.
    after_the_serial = "(?P=serial)".join(map(re.escape, rest))
    shape = re.compile(f"{re.escape(first)}(?P<serial>.+){after_the_serial}(?i:{re.escape(suffix)})")
    wildcard = "*".join(map(glob.escape, [first, *rest]))
    if suffix and rest[-1]:
        wildcard += "*"

    found: dict[str, str] = {}
    for file in sorted(glob.glob(wildcard)):
        match = shape.fullmatch(file)
        is_lock_file = os.path.basename(file).startswith("~$")  # of a workbook that is open
        if not match or is_lock_file or not os.path.isfile(file):
            continue
        if match["serial"] in found:
            raise InputError(f"{found[match['serial']]} and {file} are both for one test of one unit. Keep one.")
        found[match["serial"]] = file
    return found
