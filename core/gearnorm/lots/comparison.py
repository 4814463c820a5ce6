"""``compare``: what changed between two results of one unit, and which changes exceed the uncertainty."""

import math
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from gearnorm.base.errors import InputError, located
from gearnorm.base.messages import say
from gearnorm.base.units import Figure, radians_per, tidy
from gearnorm.conformity.assessment import Assessment
from gearnorm.conformity.indicator import Indicator
from gearnorm.lots.changes import Change, Comparison
from gearnorm.lots.saved import load_result
from gearnorm.lots.spectra import nearness, noise_of, unlisted
from gearnorm.measure.measurand import ANY_ORDER, KINEMATIC, VALUES

# Many lines are compared at once, so chance takes one past two standard errors too often.
NOISE_FACTOR = 3.5
# Without a stated uncertainty, no test is taken to repeat better than this share of a value.
LEAST_SHARE = 0.01


@dataclass(frozen=True)
class _Size:
    """What one result says of one thing: it is from `low` to `high`. Orders within `near` are the same line."""

    change: Change
    value: float | None
    low: float
    high: float
    stated: float | None
    noise: float | None
    near: float = 0


class _Side:
    """One of the two results, in the angle unit of `shown`. `given` is the uncertainty, in radians, if it has none."""

    def __init__(self, result: Assessment, shown: Assessment, given: float | None) -> None:
        per_unit = radians_per(shown.unit, shown.design_size_mm)
        self.result, self.unit, self.given = result, shown.unit, given and given / per_unit
        self.scale = radians_per(result.unit, result.design_size_mm) / per_unit
        self.curves = [one for test in result.tests for one in test.directions]
        # Where no line has a limit, none has a standard error. A curve's weakest lines are then taken to be noise.
        lines = sorted(line.amplitude for one in self.curves for line in one.lines)
        self.noise = self.scale * (noise_of(result) or (lines[len(lines) // 4] if lines else 0))

    def sizes(self) -> list[_Size]:
        """Each indicator once, and each line that is no indicator."""
        shown_first = sorted(self.result.indicators, key=lambda i: i.value is None)
        found: dict[object, _Size] = {}
        for size in (*(self._indicator(i) for i in shown_first if i.id != ANY_ORDER), *self._lines()):
            found.setdefault((size.change.test, size.change.order or size.change.id), size)
        return list(found.values())

    def _indicator(self, i: Indicator) -> _Size:
        # A length is in um whatever the angles are in.
        is_angle = i.unit == self.result.unit and (i.unit != "um" or i.test != VALUES)
        scale, unit = (self.scale, self.unit) if is_angle else (1, i.unit)
        if i.unit == f"Nm/{self.result.unit}":
            scale, unit = 1 / self.scale, f"Nm/{self.unit}"
        value = i.value and i.value * scale
        low = 0 if value is None or i.bound == "at_most" else value
        high = math.inf if value is None or i.bound == "at_least" else value
        stated = i.uncertainty * scale if i.uncertainty is not None else self.given if is_angle else None
        # A figure of the whole curve is taken to be as unsure as one of its points.
        of_a_point = self.noise * math.sqrt(max((one.points for one in self.curves), default=0) / 2)
        error = max(scale * (i.standard_error or 0), of_a_point * all((is_angle, i.test == KINEMATIC, not i.order)))
        named = {key: getattr(i, key) for key in ("id", "test", "title", "order", "cause", "stated_unit")}
        return _Size(Change(unit=unit, **named), value, low, high, stated, error or None)

    def _lines(self) -> Iterator[_Size]:
        stated = next((i.uncertainty * self.scale for i in self.result.indicators if i.order and i.uncertainty), None)
        for test in self.result.tests:
            for line in sorted(test.lines, key=lambda line: -line.amplitude):
                id, title = f"order {line.order:.6g}", say("Order {order:.6g}", order=line.order)
                change = Change(id=id, test=test.kind, title=title, order=line.order, unit=self.unit, cause=line.cause)
                size = line.amplitude * self.scale
                yield _Size(change, size, size, size, stated or self.given, self.noise or None, nearness(line, test))

    def absent(self, size: _Size) -> _Size:
        """A line that a curve does not list is small, if the curve has the points to show it."""
        order = size.change.order
        in_reach = order and self.curves and all(1 <= order * one.turns < one.points / 2 for one in self.curves)
        return replace(size, value=None, low=0, high=self.scale * unlisted(self.result) if in_reach else math.inf)


def compare(before: Any, after: Any, *, uncertainty: str | None = None) -> Comparison:
    """Compare two results or assessments, or their saved files. Angles are in the unit of the second.

    `uncertainty` is the expanded uncertainty of an angle, such as ``4 arcsec``, for results that state none.
    """
    old, new = _assessment(before), _assessment(after)
    with located("the uncertainty"):
        given = None if uncertainty is None else Figure.parse(uncertainty).to("angle", new.design_size_mm)
    pairs = _paired(_Side(old, new, given), _Side(new, new, given))
    return Comparison(
        name=new.name,
        verdict_before=old.verdict,
        verdict_after=new.verdict,
        changes=sorted((_change(*pair) for pair in pairs), key=lambda change: change.order or 0),
        notes=list(_notes(old, new, pairs)),
        input_paths=[*old.input_paths, *new.input_paths],
    )


def _paired(old: _Side, new: _Side) -> list[tuple[_Size, _Size]]:
    """Each thing that either result shows, before and after."""
    first, pairs = old.sizes(), []
    for size in new.sizes():
        alike = [one for one in first if _same(one, size)]
        match = min(alike, key=lambda one: abs((one.change.order or 0) - (size.change.order or 0)), default=None)
        first = [one for one in first if one is not match]
        pairs.append((match or old.absent(size), size))
    pairs += ((size, new.absent(size)) for size in first)
    pairs = [(one, other) for one, other in pairs if (one.value, other.value) != (None, None)]
    if not any(all(one.low or one.high < math.inf for one in pair) for pair in pairs):
        raise InputError("the two results have no figure in common. Compare results of the same test.")
    return pairs


def _assessment(given: Any) -> Assessment:
    is_file = isinstance(given, str | os.PathLike)
    if not isinstance(found := getattr(load_result(given) if is_file else given, "assessment", None), Assessment):
        raise InputError(f"{given if is_file else 'this'} is not one unit's result. Compare two single units.")
    return found


def _same(one: _Size, other: _Size) -> bool:
    a, b = one.change, other.change
    if a.order and b.order:
        return a.test == b.test and abs(a.order - b.order) <= max(one.near, other.near, 1e-9)
    return (a.id, a.test, a.unit) == (b.id, b.test, b.unit)


def _change(before: _Size, after: _Size) -> Change:
    """The two tests are taken as independent. One stated uncertainty serves for both."""
    uncertainty = None
    if stated := [one.stated for one in (before, after) if one.stated is not None]:
        uncertainty = math.hypot(stated[0], stated[-1])
    if noise := [one.noise for one in (before, after) if one.noise]:
        least = LEAST_SHARE * max(before.value or 0, after.value or 0) if uncertainty is None else uncertainty
        uncertainty = max(least, NOISE_FACTOR * math.hypot(noise[0], noise[-1]))
    significant = None
    if uncertainty is not None and max(after.low - before.high, before.low - after.high) > uncertainty:
        significant = True
    elif max(after.high - before.low, before.high - after.low) <= (uncertainty or 0) or (
        uncertainty is not None and max(before.high, after.high) < math.inf
    ):
        significant = False
    figures = {"before": before.value, "after": after.value, "uncertainty": uncertainty}
    return after.change.model_copy(
        update={key: value and tidy(value) for key, value in figures.items()} | {"significant": significant}
    )


def _notes(old: Assessment, new: Assessment, pairs: Sequence[tuple[_Size, _Size]]) -> Iterator[str]:
    if (old.ratio_exact, old.stages) != (new.ratio_exact, new.stages):
        yield say("Warning: the two results are of different drives.")
    if old.report.serial and new.report.serial and old.report.serial != new.report.serial:
        yield say("The two results have different serial numbers.")
    conditions = {test.kind: (test.speed_rpm, test.load_nm) for test in old.tests}
    if any(conditions.get(t.kind, (t.speed_rpm, t.load_nm)) != (t.speed_rpm, t.load_nm) for t in new.tests):
        yield say("Warning: the speed or the load differs, and that alone changes the error.")
    if any(one.stated is None and other.stated is None and one.change.unit != "%" for one, other in pairs):
        yield say(
            "Where no uncertainty was stated, only the noise of the records counts. "
            "Remounting a unit usually changes more than that."
        )
    if any(one.value is None for pair in pairs for one in pair):
        yield say("A blank is a line too small to be found, or a figure that the test does not show.")
