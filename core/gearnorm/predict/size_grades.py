"""The ISO 286 grades of a tolerance: the sizes between which it can be built, and the grade that it comes to."""

import re
from bisect import bisect_left
from functools import cache
from pathlib import Path
from typing import Any

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.registry import installed
from gearnorm.base.yamlfile import read_yaml
from gearnorm.predict.distributions import Tolerance
from gearnorm.predict.model import ErrorSource

FINEST, COARSEST = 3, 10
# A finer grade needs grinding and selection, and is named in a note.
USUAL_FINEST = 5


@cache
def _read(path: Path) -> tuple[list[float], dict[int, list[float]]]:
    table: dict[str, Any] = read_yaml(path).data
    return table["up_to_mm"], {int(grade): row for grade, row in table["grades_um"].items()}


def _table() -> tuple[list[float], dict[int, list[float]]]:
    if (path := installed().size_grades) is None:
        raise InputError("the table of ISO 286 grades is not installed. Reinstall gearnorm.")
    return _read(path)


def grade_range(finest: int | str, coarsest: int | str) -> range:
    """From grades as they are typed: 6 or IT6."""
    known, ends = _table()[1], []
    for typed in (finest, coarsest):
        number = re.fullmatch(r"(?:IT ?)?(\d{1,2})", str(typed).strip(), re.IGNORECASE)
        if not number or int(number[1]) not in known:
            raise InputError(f"there is no grade {quoted(typed)} here. Give one from IT{min(known)} to IT{max(known)}.")
        ends.append(int(number[1]))
    if ends[0] > ends[1]:
        raise InputError(f"the finest grade, IT{ends[0]}, is coarser than the coarsest, IT{ends[1]}. Change one.")
    return range(ends[0], ends[1] + 1)


def sizes_by_grade(source: ErrorSource, tolerance: Tolerance) -> dict[int, float]:
    """The tolerance's size at each grade, if it has a nominal diameter in the table.

    A size's band is the standard tolerance. An eccentricity or a form error gets half of that.
    """
    bounds, grades = _table()
    band = tolerance.upper - tolerance.lower if source.kind == "size" else 2 * tolerance.upper
    if not (source.diameter_mm and band):
        return {}
    place = bisect_left(bounds, round(source.diameter_mm, 9))
    return {grade: row[place] * tolerance.size / band for grade, row in grades.items() if place < len(row)}


def it_grade(source: ErrorSource, tolerance: Tolerance) -> int | None:
    """The coarsest grade that holds the tolerance. One finer than the whole table counts as the next below it."""
    sizes = sizes_by_grade(source, tolerance)
    holding = [grade for grade, size in sizes.items() if size <= tolerance.size * (1 + 1e-4)]
    return max(holding, default=min(sizes) - 1) if sizes else None
