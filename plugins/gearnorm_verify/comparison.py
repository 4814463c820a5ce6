"""The form of a reference case, and of a group of them."""

from collections.abc import Callable, Iterable

# The case, what is expected, what was found, and how far apart they may be.
Comparison = tuple[str, float | str | None, float | str | None, float]
# A title, where its expected values come from, and its cases.
Group = tuple[str, str, Callable[[], Iterable[Comparison]]]
