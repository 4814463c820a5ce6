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
REPEATS_WITHIN = 0.01


@dataclass(frozen=True, kw_only=True)
class _Size:
    """What one result says of one thing: it is from `low` to `high`. Orders within `near` are the same line.

    `change` names the thing. `stated` is its expanded uncertainty, and `noise` its standard error.
    """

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
        radians_per_unit = radians_per(shown.unit, shown.design_size_mm)
        self.result = result
        self.unit = shown.unit
        self.given = None if given is None else given / radians_per_unit
        self.scale = radians_per(result.unit, result.design_size_mm) / radians_per_unit
        self.curves = [direction for test in result.tests for direction in test.directions]
        self.line_noise = self.scale * (noise_of(result) or self._lower_quartile_of_lines())

    def _lower_quartile_of_lines(self) -> float:
        """Where no line has a limit, none has a standard error. A curve's weakest lines are then taken to be noise."""
        amplitudes = sorted(line.amplitude for curve in self.curves for line in curve.lines)
        return amplitudes[len(amplitudes) // 4] if amplitudes else 0

    def sizes(self) -> list[_Size]:
        """Each indicator once, and each line that is no indicator."""
        shown_first = sorted(self.result.indicators, key=lambda one: one.value is None)
        indicators = [self._indicator(one) for one in shown_first if one.id != ANY_ORDER]
        found: dict[object, _Size] = {}
        for size in (*indicators, *self._lines()):
            found.setdefault((size.change.test, size.change.order or size.change.id), size)
        return list(found.values())

    def _indicator(self, one: Indicator) -> _Size:
        # A length is in um whatever the angles are in.
        is_angle = one.unit == self.result.unit and (one.unit != "um" or one.test != VALUES)
        if is_angle:
            scale, unit = self.scale, self.unit
        elif one.unit == f"Nm/{self.result.unit}":
            scale, unit = 1 / self.scale, f"Nm/{self.unit}"
        else:
            scale, unit = 1, one.unit
        value = None if one.value is None else one.value * scale

        stated = self.given if is_angle else None
        if one.uncertainty is not None:
            stated = one.uncertainty * scale
        noise = scale * (one.standard_error or 0)
        if is_angle and one.test == KINEMATIC and not one.order:
            # A figure of the whole curve is taken to be as unsure as one of its N points: a line's error × √(N/2).
            points = max((curve.points for curve in self.curves), default=0)
            noise = max(noise, self.line_noise * math.sqrt(points / 2))

        named = {key: getattr(one, key) for key in ("id", "test", "title", "order", "cause", "stated_unit")}
        return _Size(
            change=Change(unit=unit, **named),
            value=value,
            low=0 if value is None or one.bound == "at_most" else value,
            high=math.inf if value is None or one.bound == "at_least" else value,
            stated=stated,
            noise=noise or None,
        )

    def _lines(self) -> Iterator[_Size]:
        """Each has the uncertainty of the first line that states one."""
        stated = (one.uncertainty * self.scale for one in self.result.indicators if one.order and one.uncertainty)
        uncertainty = next(stated, self.given)
        for test in self.result.tests:
            for line in sorted(test.lines, key=lambda line: -line.amplitude):
                change = Change(
                    id=f"order {line.order:.6g}",
                    test=test.kind,
                    title=say("Order {order:.6g}", order=line.order),
                    order=line.order,
                    unit=self.unit,
                    cause=line.cause,
                )
                amplitude = line.amplitude * self.scale
                yield _Size(
                    change=change,
                    value=amplitude,
                    low=amplitude,
                    high=amplitude,
                    stated=uncertainty,
                    noise=self.line_noise or None,
                    near=nearness(line, test),
                )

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
    pairs = _pair_up(_Side(old, new, given), _Side(new, new, given))
    return Comparison(
        name=new.name,
        verdict_before=old.verdict,
        verdict_after=new.verdict,
        changes=sorted((_change(*pair) for pair in pairs), key=lambda change: change.order or 0),
        notes=list(_notes(old, new, pairs)),
        input_paths=[*old.input_paths, *new.input_paths],
    )


def _pair_up(old: _Side, new: _Side) -> list[tuple[_Size, _Size]]:
    """Each thing that either result shows, before and after."""
    unmatched = old.sizes()
    pairs = []
    for size in new.sizes():
        alike = [one for one in unmatched if _same(one, size)]
        nearest = min(alike, key=lambda one: abs((one.change.order or 0) - (size.change.order or 0)), default=None)
        unmatched = [one for one in unmatched if one is not nearest]
        pairs.append((nearest or old.absent(size), size))
    pairs += [(size, new.absent(size)) for size in unmatched]
    pairs = [(before, after) for before, after in pairs if before.value is not None or after.value is not None]
    if not any(_is_bounded(before) and _is_bounded(after) for before, after in pairs):
        raise InputError("the two results have no figure in common. Compare results of the same test.")
    return pairs


def _is_bounded(size: _Size) -> bool:
    return size.low != 0 or size.high < math.inf


def _assessment(given: Any) -> Assessment:
    is_file = isinstance(given, str | os.PathLike)
    result = load_result(given) if is_file else given
    assessment = getattr(result, "assessment", None)
    if not isinstance(assessment, Assessment):
        raise InputError(f"{given if is_file else 'this'} is not one unit's result. Compare two single units.")
    return assessment


def _same(one: _Size, other: _Size) -> bool:
    a, b = one.change, other.change
    if a.order and b.order:
        return a.test == b.test and abs(a.order - b.order) <= max(one.near, other.near, 1e-9)
    return (a.id, a.test, a.unit) == (b.id, b.test, b.unit)


def _change(before: _Size, after: _Size) -> Change:
    uncertainty = _uncertainty_of_change(before, after)
    figures = {"before": before.value, "after": after.value, "uncertainty": uncertainty}
    rounded = {key: None if value is None else tidy(value) for key, value in figures.items()}
    return after.change.model_copy(update=rounded | {"significant": _is_significant(before, after, uncertainty)})


def _uncertainty_of_change(before: _Size, after: _Size) -> float | None:
    """The two tests are taken as independent. Where only one has an uncertainty or a noise, it serves for both."""
    stated = [one.stated for one in (before, after) if one.stated is not None]
    noise = [one.noise for one in (before, after) if one.noise]
    uncertainty = math.hypot(stated[0], stated[-1]) if stated else None
    if not noise:
        return uncertainty
    if uncertainty is None:
        uncertainty = REPEATS_WITHIN * max(before.value or 0, after.value or 0)
    return max(uncertainty, NOISE_FACTOR * math.hypot(noise[0], noise[-1]))


def _is_significant(before: _Size, after: _Size, uncertainty: float | None) -> bool | None:
    """None where nothing can tell."""
    least_change = max(after.low - before.high, before.low - after.high)
    largest_change = max(after.high - before.low, before.high - after.low)
    if uncertainty is None:
        return False if largest_change <= 0 else None
    if least_change > uncertainty:
        return True
    return False if largest_change < math.inf else None


def _notes(old: Assessment, new: Assessment, pairs: Sequence[tuple[_Size, _Size]]) -> Iterator[str]:
    if (old.ratio_exact, old.stages) != (new.ratio_exact, new.stages):
        yield say("Warning: the two results are of different drives.")
    if old.report.serial and new.report.serial and old.report.serial != new.report.serial:
        yield say("The two results have different serial numbers.")
    conditions = {test.kind: (test.speed_rpm, test.load_nm) for test in old.tests}
    if any(conditions.get(t.kind, (t.speed_rpm, t.load_nm)) != (t.speed_rpm, t.load_nm) for t in new.tests):
        yield say("Warning: the speed or the load differs, and that alone changes the error.")
    definitions = {(one.test, one.id): one.definition for one in old.indicators if one.definition}
    for one in new.indicators:
        if one.definition and definitions.get((one.test, one.id), one.definition) != one.definition:
            yield say("Warning: {title} was taken in another way, or at other conditions.", title=one.title)
    if any(one.stated is None and other.stated is None and one.change.unit != "%" for one, other in pairs):
        yield say(
            "Where no uncertainty was stated, only the noise of the records counts. "
            "Remounting a unit usually changes more than that."
        )
    if any(one.value is None for pair in pairs for one in pair):
        yield say("A blank is a line too small to be found, or a figure that the test does not show.")
