"""The texts of a printed chart: which of them fit, and where they go so as not to run into each other."""

import math
import re
from typing import NamedTuple

from gearnorm import Chart

MOST_CATEGORIES = 30
# A line of this many characters is as wide as a chart.
CHARACTERS_ACROSS = 80
# The share of the x axis that an upright tag takes.
TAG_WIDTH = 0.022
# A chart with tags is this many times as high as its highest point, to leave them room.
ROOM_FOR_TAGS = 1.63


class Tag(NamedTuple):
    x: float
    y: float
    text: str


def xml_text(text: str) -> str:
    """Text less the characters that XML cannot hold."""
    return re.sub("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", " ", text)


def named_categories(chart: Chart) -> dict[int, str]:
    """The categories that are written on the axis, by place: all of a few, and of many each n-th."""
    step = math.ceil(len(chart.categories) / MOST_CATEGORIES) or 1
    return {place: chart.categories[place] for place in range(0, len(chart.categories), step)}


def must_slant(names: dict[int, str]) -> bool:
    return max(map(len, names.values()), default=0) * len(names) > CHARACTERS_ACROSS


def placed_tags(chart: Chart) -> list[Tag]:
    """The foot of each upright tag. Close neighbours start over the highest of them, and each next one stands aside."""

    def along(x: float) -> float:
        return math.log(x) if chart.log_x else x

    tags = sorted(
        Tag(along(x), y, text)
        for series in chart.series
        for x, y, text in zip(series.x, series.y, series.tags, strict=False)
        if text
    )
    if not tags:
        return []
    places = [along(x) for series in chart.series for x in series.x]
    width = TAG_WIDTH * (max(places) - min(places))
    placed = []
    place = -math.inf
    for tag in tags:
        place = max(tag.x, place + width)
        height = max(other.y for other in tags if abs(other.x - tag.x) <= width)
        placed.append(Tag(math.exp(place) if chart.log_x else place, height, tag.text))
    return placed
