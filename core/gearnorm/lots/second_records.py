"""Which names may be those of a unit's second record: its own name, with a word or a number in brackets added.

``2 (1)``, ``2_retest``, ``2-v2`` and ``Copy of 2`` may be records of unit 2. ``2-1`` and ``2B`` are other serials.
"""

import re
from collections.abc import Iterator, Sequence

# One or two Latin letters are a usual part of a serial.
_WORD = r"(?:[^\W\d_]{3,}|[^\W\x00-\x7f]{2,})"
_ADDED_AFTER = re.compile(rf"(?<=[^\W_])(?=[\s_.-]*[(\[]\d+[)\]]|[\W_]+(?:{_WORD}|v\d))|(?<=\d)(?={_WORD})")
_ADDED_BEFORE = re.compile(rf"{_WORD}[^\d]*?[\s_-]+")


def first_names(name: str) -> Iterator[str]:
    """The names, in lower case, that this one may have been made from."""
    name = name.casefold()
    for cut in _ADDED_AFTER.finditer(name):
        yield name[: cut.start()]
    for gap in re.finditer(r"[\s_-]+", name):
        if _ADDED_BEFORE.fullmatch(name[: gap.end()]):
            yield name[gap.end() :]


def second_records(paths: Sequence[Sequence[str]]) -> dict[int, list[int]]:
    """For the place of each unit that may have second records, their places.

    A unit is known by a path of names: its serial alone, or its folders and its file. Any one may have the addition.
    """
    folded = [tuple(name.casefold() for name in path) for path in paths]
    places: dict[tuple[str, ...], list[int]] = {}
    for place, path in enumerate(folded):
        places.setdefault(path, []).append(place)
    found: dict[int, list[int]] = {}
    for place, path in enumerate(folded):
        for level, name in enumerate(path):
            for first_name in first_names(name):
                for first in places.get((*path[:level], first_name, *path[level + 1 :]), ()):
                    found.setdefault(first, []).append(place)
    return found
