"""The contract of a transmission type, clause by clause.

It shows that a type is consistent and works with the rest of gearnorm. Only figures from another source can
show that its ratio and orders are the true ones.
"""

import json
import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from numbers import Rational
from typing import Any

from pydantic import ValidationError

from gearnorm.base.output import Style
from gearnorm.base.registry import checked_name
from gearnorm.conformity.check import check
from gearnorm.conformity.standards.sheet import tolerances
from gearnorm.drive.describe import describe, summary
from gearnorm.drive.drive import Drive
from gearnorm.drive.transmission import STAGE_SLOTS, Transmission
from gearnorm.testing.curves import synthetic_curve

UNIT_SUFFIXES = ("_mm", "_um", "_deg", "_rad", "_arcmin", "_arcsec", "_percent")
DIMENSIONED = {"diameter", "radius", "width", "length", "distance", "module", "eccentricity", "angle", "size"}
# A power of two scales every length exactly.
SCALE = 2


@dataclass(frozen=True)
class Case:
    """One clause, tried on one example. Calling it raises AssertionError with whatever is wrong."""

    kind: type[Transmission]
    parameters: Mapping[str, Any]
    clause: str
    languages: Sequence[str] = ("ru",)
    number: int = 1

    def __str__(self) -> str:
        return f"{self.kind.type_name}-{self.number}-{self.clause}"

    def __call__(self) -> None:
        if faults := self.faults():
            raise AssertionError("\n".join(faults))

    def faults(self) -> list[str]:
        where = f"type '{self.kind.type_name}', example {self.number}, {self.clause}"
        try:
            return [f"{where}: {fault}" for fault in CLAUSES[self.clause](self)]
        except Exception as error:
            raise AssertionError(f"{where}: {type(error).__name__}: {error}") from error

    @cached_property
    def stage(self) -> Transmission:
        return self.changed({})

    def changed(self, changes: Mapping[str, Any]) -> Transmission:
        return self.kind.model_validate({**self.parameters, **changes})


def _ratio(case: Case) -> Iterator[str]:
    ratio = case.stage.exact_ratio()
    if not isinstance(ratio, Rational) or not ratio:
        yield f"exact_ratio() gave {ratio!r}. Return a Fraction, not 0."
    speeds = case.stage.speeds().values()
    if not all(isinstance(turns, Rational) for turns in speeds) or not {ratio, 1} <= set(speeds):
        yield "speeds() must give Fractions, among them the input's, which is the ratio, and the output's, which is 1."


def _orders(case: Case) -> Iterator[str]:
    lines = list(case.stage.lines())
    for line in lines:
        if not isinstance(line.order, Rational) or line.order <= 0:
            yield f"{line} needs a positive int or Fraction for its order."
        if not line.part.strip() or not line.fault.strip():
            yield f"{line} must name a part and a fault."
    if not lines or lines != list(case.stage.lines()):
        yield "lines() must give some lines, and the same ones every time."


def _slots(case: Case) -> Iterator[str]:
    lines = list(case.stage.lines())
    orders = {slot: {line.order for line in lines if line.slot == slot} for slot in STAGE_SLOTS}
    yield from (f"{line} has an unknown slot." for line in lines if line.slot not in (None, *STAGE_SLOTS))
    for order, slot in enumerate(STAGE_SLOTS[:4], 1):
        if orders[slot] != {order}:
            yield f"{slot} must be at order {order} alone. Yield from output_lines()."
    if not orders["Az"]:
        yield "no line has the slot Az. Yield from mesh_lines()."
    if abs(Fraction(case.stage.exact_ratio())) not in orders["Au"]:
        yield "Au must be at the ratio, without its sign. Yield from input_lines()."
    if orders["A2z"] != {2 * order for order in orders["Az"]}:
        yield "A2z must be at twice each order of Az."
    if orders["A2u"] != {2 * order for order in orders["Au"]}:
        yield "A2u must be at twice each order of Au."


def _units(case: Case) -> Iterator[str]:
    stage = case.stage
    geometry = stage.geometry()
    for name in (*case.kind.model_fields, *geometry):
        if DIMENSIONED & set(name.split("_")) and not name.endswith(UNIT_SUFFIXES):
            yield f"'{name}' needs its unit in its name, as in '{name}_mm'."
    if not 0 < stage.design_diameter_mm() < math.inf:
        yield "design_diameter_mm() must be positive and finite."
    lengths = {key: value for key, value in stage.model_dump(by_alias=True).items() if key.endswith(("_mm", "_um"))}
    larger = case.changed({key: SCALE * value for key, value in lengths.items() if isinstance(value, int | float)})
    if not math.isclose(larger.design_diameter_mm(), SCALE * stage.design_diameter_mm()):
        yield "the design size must double when every length does."
    if larger.exact_ratio() != stage.exact_ratio() or list(larger.lines()) != list(stage.lines()):
        yield "the ratio and the lines must stay as they are when every length doubles."
    for name, scaled in larger.geometry().items():
        value, factor = geometry[name], SCALE if name.endswith(("_mm", "_um")) else 1
        if not (isinstance(value, str) or math.isclose(float(scaled), factor * value, rel_tol=1e-6, abs_tol=1e-9)):
            yield f"'{name}' goes from {value:g} to {scaled:g} when every length doubles, which does not fit its name."


def _bad_parameters(case: Case) -> Iterator[str]:
    trials: list[tuple[str, Any]] = [("no_such_key", 1)]
    for key, value in case.parameters.items():
        if isinstance(value, int | float) and not isinstance(value, bool):
            trials += [(key, bad) for bad in (math.nan, math.inf, 10**30, "many", True)]
            field = case.kind.model_fields.get(key)
            if field and field.is_required() and (field.annotation is int or key.endswith("_mm")):
                trials += [(key, 0), (key, -abs(value))]
    for key, bad in trials:
        try:
            case.changed({key: bad})
        except ValidationError:
            continue
        yield f"{key}: {bad!r} is accepted. Declare it as gearnorm.Count or gearnorm.Positive, or give it bounds."


def _translations(case: Case) -> Iterator[str]:
    for language in case.languages:
        style = Style(language)
        style.words(summary(case.kind))
        style.document(describe(Drive((case.stage,)), speed_rpm=1000))
        if style.words.missed:
            yield f"{language}.yaml lacks: {'; '.join(sorted(style.words.missed))}"


def _description(case: Case) -> Iterator[str]:
    if not re.fullmatch(r"[a-z][a-z0-9_-]*", checked_name(case.kind), re.IGNORECASE):
        yield "type_name must start with a letter, and have only letters, digits, hyphens and underscores."
    if not summary(case.kind):
        yield "the class needs a docstring, whose first line is shown by 'gearnorm types'."
    json.dumps(describe(Drive((case.stage,)), speed_rpm=1000).to_dict(), allow_nan=False)
    for outline in case.stage.drawing():
        if len(outline.points) < 2 or not all(abs(point) < math.inf for point in outline.points):
            yield f"the outline '{outline.name}' needs two points or more, all finite."


def _grading(case: Case) -> Iterator[str]:
    """Two stages in series, or one that must end a drive, get tolerances; lines come back; too large a line fails."""
    drive = Drive((case.stage,))
    series = drive if case.stage.linear_output else Drive((case.stage, case.stage))
    json.dumps(tolerances(series, grade=7).to_dict(), allow_nan=False)
    for size, verdict in ((1e-3, "pass"), (1e3, "fail")):
        result = check(drive, synthetic_curve(drive, {"A1": size, "Az": size}), grade=7, unit="arcmin")
        if result.verdict != verdict:
            yield f"a simulated curve with lines of {size:g} arcmin should {verdict}, and is: {result.verdict}."
        for order in (float(line.order) for line in drive.lines if "Az" in line.slots and line.order != 1):
            found = result.indicator(order).value
            if found is None or not math.isclose(found, size, rel_tol=0.01):
                yield f"a simulated line of {size:g} arcmin at order {order:g} is read as {found}."


CLAUSES: Mapping[str, Callable[[Case], Iterator[str]]] = {
    clause.__name__[1:]: clause
    for clause in (_ratio, _orders, _slots, _units, _bad_parameters, _translations, _description, _grading)
}


def contract_cases(
    kind: type[Transmission], examples: Sequence[Mapping[str, Any]] | None = None, languages: Sequence[str] = ("ru",)
) -> list[Case]:
    """Every clause on every example (by default the type's own), for ``pytest.mark.parametrize``."""
    examples = kind.examples if examples is None else examples
    if not examples:
        raise AssertionError(f"{kind.__name__} has no examples. Add: examples = ({{'key': value, ...}},)")
    return [Case(kind, example, clause, languages, n) for n, example in enumerate(examples, 1) for clause in CLAUSES]


def check_contract(
    kind: type[Transmission], examples: Sequence[Mapping[str, Any]] | None = None, languages: Sequence[str] = ("ru",)
) -> None:
    """Raise AssertionError with every way in which a type breaks the contract."""
    faults = []
    for case in contract_cases(kind, examples, languages):
        try:
            case()
        except AssertionError as error:
            faults.append(str(error))
    if faults:
        raise AssertionError("\n".join(faults))
