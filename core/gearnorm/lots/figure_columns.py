"""Find the column of a table that gives a limited figure, by that figure's id, title or label."""

import re
from collections.abc import Iterator

from gearnorm.conformity.job import Test
from gearnorm.measure.measurand import KINEMATIC, VALUES, Measurand

_BRACKETED = re.compile(r"\[(.*)\]|\((.*)\)")


def figure_in_header(text: str, test: Test) -> tuple[str, str] | None:
    """The name of the figure that a header starts with, and the rest of the header, which is its unit.

    The curve's own figures and lines have more forms of header, and are found elsewhere unless they have a label.
    """
    found = []
    for measurand in test.measurands:
        for name in _names(measurand):
            words = r"[\W_]*".join(re.findall(r"[^\W_]+", name))
            if words and (match := re.match(rf"{words}(?![^\W_])\)?", text, re.IGNORECASE)):
                found.append((match.end(), measurand))
    if not found:
        return None
    end = max(end for end, _ in found)
    meant = {one.key: one for length, one in found if length == end}
    if len(meant) > 1:
        return None
    [measurand] = meant.values()
    name = measurand.id if measurand.test == VALUES or measurand.line else f"{measurand.test}.{measurand.id}"
    return name, without_brackets(re.sub(r"^[\s,_/]*(in\s+)?", "", text[end:]))


def _names(measurand: Measurand) -> Iterator[str]:
    yield measurand.label
    if measurand.test != KINEMATIC:
        yield from (measurand.id, f"{measurand.test}.{measurand.id}", measurand.title)


def without_brackets(unit: str) -> str:
    """
    >>> without_brackets("(dB(A))"), without_brackets("dB(A)")
    ('dB(A)', 'dB(A)')
    """
    inside = _BRACKETED.fullmatch(unit.strip())
    return (inside[inside.lastindex or 0] if inside else unit).strip()
