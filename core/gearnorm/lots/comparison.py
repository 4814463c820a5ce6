"""``compare``: what changed between two results of one unit, and which changes exceed the uncertainty."""

import math
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from pydantic import Field

from gearnorm.base.document import Cell, Chart, Document, Entry, Grid, Series
from gearnorm.base.errors import InputError, located
from gearnorm.base.messages import Verbatim, say
from gearnorm.base.models import Format, Model, Prose
from gearnorm.base.notebook import InNotebook
from gearnorm.base.units import Figure, radians_per, tidy
from gearnorm.conformity.assessment import Assessment
from gearnorm.conformity.indicator import Indicator
from gearnorm.lots.saved import load_result
from gearnorm.lots.spectra import UNLISTED_SHARE, nearness, noise_of, unlisted
from gearnorm.measure.kinematic.measurands import ANY_ORDER
from gearnorm.measure.measurand import KINEMATIC, VALUES

# Many lines are compared at once, so chance takes one past two standard errors too often.
NOISE_FACTOR = 3.5
# Without a stated uncertainty, no test is taken to repeat better than this share of a value.
LEAST_SHARE = 0.01
CHARTED_LINES = 20


class Change(Model):
    """A value is None where that result does not show it; `significant` is None where nothing can tell."""

    id: str
    test: str
    title: Prose
    order: int | float | None
    unit: str
    before: float | None
    after: float | None
    uncertainty: float | None
    significant: bool | None
    cause: Prose | None


class Comparison(Model, InNotebook):
    kind: ClassVar[str] = "comparison"

    format: Format = 1
    name: str
    verdict_before: str | None
    verdict_after: str | None
    changes: list[Change]
    notes: list[Prose]
    input_paths: list[str] = Field(exclude=True)

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump()

    @property
    def _shown(self) -> list[Change]:
        """A page leaves out the weak lines that stayed as they were."""
        sizes = [max(one.before or 0, one.after or 0) if one.order else math.inf for one in self.changes]
        least = UNLISTED_SHARE * max(filter(math.isfinite, sizes), default=0)
        return [one for one, size in zip(self.changes, sizes, strict=True) if one.significant or size >= least]

    def document(self) -> Document:
        words = {True: "yes", False: "no", None: "not known"}
        header = ["Indicator", "Unit", "Before", "After", "Change, %", "Uncertainty", "Exceeds it", "Likely cause"]
        rows: list[list[Entry]] = [
            [
                *(c.title, c.unit, c.before, c.after),
                Cell(100 * (c.after / c.before - 1), 0) if c.before and c.after is not None else None,
                *(c.uncertainty, words[c.significant], c.cause if c.significant else None),
            ]
            for c in sorted(self._shown, key=lambda change: not change.significant)
        ]
        verdicts = (("Before", self.verdict_before), ("After", self.verdict_after))
        return Document(
            say("Changes that exceed the uncertainty: {count}", count=sum(bool(c.significant) for c in self.changes)),
            [("Drive", Verbatim(self.name)), *((when, verdict or "no verdict") for when, verdict in verdicts)],
            [Grid("Changes", "", [header], rows).without_empty_columns()],
            self.notes,
            list(self._spectra()),
        )

    def _spectra(self) -> Iterator[Chart]:
        lines = sorted((c for c in self._shown if c.order), key=lambda c: -max(c.before or 0, c.after or 0))
        if lines := sorted(lines[:CHARTED_LINES], key=lambda line: line.order or 0):
            places = range(len(lines))
            series = [
                Series("before", places, [line.before or 0 for line in lines], "bars"),
                Series("after", places, [line.after or 0 for line in lines], "bars"),
            ]
            label = say("Amplitude, {unit}", unit=lines[0].unit)
            names = [say("{order:.4g}", order=line.order) for line in lines]
            yield Chart("The two spectra", "Order", label, series, categories=names)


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


def compare(before: Any, after: Any, *, uncertainty: str | None = None) -> Comparison:
    """Compare two results or assessments, or their saved files. Angles are in the unit of the second.

    `uncertainty` is the expanded uncertainty of an angle, such as ``4 arcsec``, for results that state none.
    """
    old, new = _assessment(before), _assessment(after)
    with located("the uncertainty"):
        given = None if uncertainty is None else Figure.parse(uncertainty).to("angle", new.design_size_mm)
    pairs = [pair for pair in _paired(old, new, given) if any(one.value is not None for one in pair)]
    if not any(one.low or one.high < math.inf for one, other in pairs if other.low or other.high < math.inf):
        raise InputError("the two results have no figure in common. Compare results of the same test.")
    return Comparison(
        name=new.name,
        verdict_before=old.verdict,
        verdict_after=new.verdict,
        changes=sorted((_change(*pair) for pair in pairs), key=lambda change: change.order or 0),
        notes=list(_notes(old, new, pairs)),
        input_paths=[*old.input_paths, *new.input_paths],
    )


def _paired(old: Assessment, new: Assessment, given: float | None) -> Iterator[tuple[_Size, _Size]]:
    first = list(_sizes(old, new, given))
    for size in _sizes(new, new, given):
        alike = [one for one in first if _same(one, size)]
        match = min(alike, key=lambda one: abs((one.change.order or 0) - (size.change.order or 0)), default=None)
        first = [one for one in first if one is not match]
        yield match or _absent(size, old, new), size
    yield from ((size, _absent(size, new, new)) for size in first)


def _assessment(given: Any) -> Assessment:
    is_file = isinstance(given, str | os.PathLike)
    if not isinstance(found := getattr(load_result(given) if is_file else given, "assessment", None), Assessment):
        raise InputError(f"{given if is_file else 'this'} is not one unit's result. Compare two single units.")
    return found


def _sizes(unit: Assessment, shown: Assessment, given: float | None) -> Iterator[_Size]:
    """Each indicator once, and each line that is no indicator, in the units of `shown`."""
    angles, seen = _scale(unit, shown), set()
    given, noise = given and given / radians_per(shown.unit, shown.design_size_mm), angles * _noise(unit)
    # A figure of the whole curve is taken to be as unsure as one of its points.
    of_a_point = noise * math.sqrt(max((one.points for t in unit.tests for one in t.directions), default=0) / 2)
    for i in sorted(unit.indicators, key=lambda i: i.value is None):
        if i.id != ANY_ORDER and (key := (i.test, i.order or i.id)) not in seen:
            seen.add(key)
            yield _of_indicator(i, unit, shown, given, of_a_point)
    of_lines = next((i.uncertainty * angles for i in unit.indicators if i.order and i.uncertainty), given)
    for test in unit.tests:
        for line in sorted(test.lines, key=lambda line: -line.amplitude):
            if (test.kind, line.order) not in seen:
                seen.add((test.kind, line.order))
                size, title = line.amplitude * angles, say("Order {order:.6g}", order=line.order)
                change = _named(f"order {line.order:.6g}", test.kind, title, line.order, shown.unit, line.cause)
                yield _Size(change, size, size, size, of_lines, noise or None, nearness(line, test))


def _scale(unit: Assessment, shown: Assessment) -> float:
    return radians_per(unit.unit, unit.design_size_mm) / radians_per(shown.unit, shown.design_size_mm)


def _of_indicator(i: Indicator, unit: Assessment, shown: Assessment, given: float | None, noise: float) -> _Size:
    # A length is in um whatever the angles are in.
    is_angle = i.unit == unit.unit and (i.unit != "um" or i.test != VALUES)
    scale, name = (_scale(unit, shown), shown.unit) if is_angle else (1, i.unit)
    if i.unit == f"Nm/{unit.unit}":
        scale, name = 1 / _scale(unit, shown), f"Nm/{shown.unit}"
    value = i.value and i.value * scale
    low = 0 if value is None or i.bound == "at_most" else value
    high = math.inf if value is None or i.bound == "at_least" else value
    stated = i.uncertainty * scale if i.uncertainty is not None else given if is_angle else None
    error = max(scale * (i.standard_error or 0), noise * all((is_angle, i.test == KINEMATIC, not i.order)))
    return _Size(_named(i.id, i.test, i.title, i.order, name, i.cause), value, low, high, stated, error or None)


def _noise(unit: Assessment) -> float:
    """Where no line has a limit, none has a standard error. A curve's weakest lines are then taken to be noise."""
    sizes = sorted(line.amplitude for test in unit.tests for one in test.directions for line in one.lines)
    return noise_of(unit) or (sizes[len(sizes) // 4] if sizes else 0)


def _named(id: str, test: str, title: str, order: float | None, unit: str, cause: str | None) -> Change:
    empty: dict[str, Any] = dict.fromkeys(("before", "after", "uncertainty", "significant"))
    return Change(id=id, test=test, title=title, order=order, unit=unit, cause=cause, **empty)


def _same(one: _Size, other: _Size) -> bool:
    a, b = one.change, other.change
    if a.order and b.order:
        return a.test == b.test and abs(a.order - b.order) <= max(one.near, other.near, 1e-9)
    return (a.id, a.test, a.unit) == (b.id, b.test, b.unit)


def _absent(size: _Size, unit: Assessment, shown: Assessment) -> _Size:
    """A line that a curve does not list is small, if the curve has the points to show it."""
    order, curves = size.change.order, [one for test in unit.tests for one in test.directions]
    in_reach = order and curves and all(1 <= order * one.turns < one.points / 2 for one in curves)
    return replace(size, value=None, low=0, high=_scale(unit, shown) * unlisted(unit) if in_reach else math.inf)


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
