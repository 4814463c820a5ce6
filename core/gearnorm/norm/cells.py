"""The cells of an accuracy-class system's tables, worked out from bases and steps."""

from bisect import bisect_left
from collections.abc import Hashable
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import cache, cached_property
from itertools import product

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.base.units import RADIANS
from gearnorm.conformity.standards.requirement import Limit
from gearnorm.conformity.standards.scheme import LoadedStandard
from gearnorm.norm.exact import CONTEXT, round_half_up
from gearnorm.norm.schema import Group, Quantity, StandardFile, Table

NO_LIMITS = ("kinematic_error_linear", "gost_fx", "gost_fy", "rack_shift", "rack_shift_tolerance")


@dataclass(frozen=True)
class Tolerance:
    """One cell. Its value is None where the standard does not define it."""

    value: Decimal | None
    unit: str
    clause: str
    working: str
    extrapolated: bool = False


@dataclass(frozen=True, eq=False)
class NormCells(LoadedStandard):
    """An accuracy-class system apart from any drive: its grades, levels, size intervals and cells."""

    rules: StandardFile

    @property
    def grades(self) -> range:
        return range(self.rules.grades.finest, self.rules.grades.coarsest + 1)

    @cached_property
    def table_of(self) -> dict[str, str]:
        """The table in which each quantity stands."""
        return {name: key for key, table in self.rules.tables.items() for name in table.quantities}

    def rule(self, quantity: str) -> tuple[Table, Quantity]:
        if quantity not in self.table_of:
            raise InputError(f"{self.id} has no quantity {quoted(quantity)}. Add it, or use another standard.")
        table = self.rules.tables[self.table_of[quantity]]
        return table, table.quantities[quantity]

    def group(self, quantity: str) -> Group:
        table, rule = self.rule(quantity)
        return rule.group or table.group

    def levels_of(self, quantity: str) -> list[str | None]:
        """The levels that a quantity tells apart; [None] if it is the same for all."""
        rule = self.rule(quantity)[1]
        if rule.base_from:
            return self.levels_of(rule.base_from)
        return list(self.rules.levels) if isinstance(rule.base, dict) else [None]

    def covers(self, by: str, size_mm: float) -> bool:
        bounds = self.rules.intervals[by].bounds_mm
        return bounds[0][0] < round(size_mm, 9) <= bounds[-1][1]

    def interval(self, by: str, size_mm: float) -> int:
        """The interval of a size, from 1. A size on a bound is in the lower one."""
        scale = self.rules.intervals[by]
        lowest, highest = scale.bounds_mm[0][0], scale.bounds_mm[-1][1]
        size = round(size_mm, 9)
        if not self.covers(by, size):
            raise InputError(
                "a {scale} of {size:.10g} mm is outside {id}, which applies over {lowest:g} and up to {highest:g} "
                "mm. Check the size, or give a standard of your own with {standard}.",
                scale=scale.title.lower(),
                size=size,
                id=self.id,
                lowest=lowest,
                highest=highest,
                standard=Option("standard"),
            )
        return bisect_left([upper for _, upper in scale.bounds_mm], size) + 1

    def level(self, name: str) -> str:
        """A level's name as the standard spells it."""
        return _named(name, list(self.rules.levels), f"level of {self.id}")

    def mating_type(self, name: str) -> str:
        return _named(name, list(self.rules.mating.factors), f"mating type of {self.id}")

    def default_level(self, ratio: Fraction) -> str:
        bounds = {name: level.default_up_to_ratio or float("inf") for name, level in self.rules.levels.items()}
        by_bound = sorted(bounds, key=bounds.__getitem__)
        return next((name for name in by_bound if abs(ratio) <= bounds[name]), by_bound[-1])

    @cached_property
    def limit_quantities(self) -> list[str]:
        """Those that limit a drive. The others are for its parts, or only serve to work out the rest."""
        sources = {self.rule(name)[1].mounting for name in self.table_of}
        return [name for name in self.table_of if name not in (*NO_LIMITS, *sources)]

    def cells(self) -> dict[Hashable, tuple[str, Limit]]:
        found = dict(super().cells())
        for name in self.limit_quantities:
            table, rule = self.rule(name)
            spans = enumerate(self.rules.intervals[table.by].bounds_mm, 1)
            for level, grade, (interval, span) in product(self.levels_of(name), self.grades, spans):
                if value := self.tolerance(name, grade, interval, level).value:
                    found[name, level, grade, span] = rule.title, Limit(float(value) * RADIANS.get(table.unit, 1))
        return found

    def tolerance(
        self,
        quantity: str,
        grade: int,
        interval: int,
        level: str | None = None,
        mating: str | None = None,
        own_mounting_um: float | None = None,
    ) -> Tolerance:
        """A cell of a table, with its clause and its working. That of a limit is times the standard's `scale`."""
        cell, scale = self.unscaled(quantity, grade, interval, level, mating, own_mounting_um), self.rules.scale
        if scale == 1 or cell.value is None or quantity not in (*self.limit_quantities, NO_LIMITS[0]):
            return cell
        working = say("{working}; × {scale:g}", working=cell.working, scale=scale)
        return replace(cell, value=cell.value * Decimal(f"{scale:.12g}"), working=working)

    def unscaled(
        self,
        quantity: str,
        grade: int,
        interval: int,
        level: str | None = None,
        mating: str | None = None,
        own_mounting_um: float | None = None,
    ) -> Tolerance:
        table, rule = self.rule(quantity)
        if grade not in self.grades or not 1 <= interval <= len(self.rules.intervals[table.by].bounds_mm):
            raise InputError(f"{self.id} has no grade {grade} in interval {interval} of {quantity}.")
        with localcontext(CONTEXT):
            terms = self._base_terms(quantity, interval, level, own_mounting_um)
            if rule.factor != 1:
                terms.append((rule.factor, str(rule.factor)))
            if rule.interval_factors and (factor := rule.interval_factors[interval - 1]).value != 1:
                terms.append((factor.value, str(factor)))
            if rule.by_mating:
                factor = self.rules.mating.factors[self.mating_type(mating or self.rules.mating.default)]
                terms.append((factor.value, str(factor)))
            row = max(grade, rule.same_below_grade or 0)
            terms.append(
                (table.grade_step ** (row - table.base_grade), f"{table.grade_step}^({row} − {table.base_grade})")
            )
            exact = Decimal(1)
            for term, _ in terms:
                exact *= term
        value = round_half_up(exact, table.round_to)
        undefined = rule.undefined_above is not None and value > rule.undefined_above
        return Tolerance(
            None if undefined else value,
            table.unit,
            _clause(self.table_of[quantity]),
            say(
                "{sum}, rounded to {value} {unit}",
                sum=f"{' × '.join(text for _, text in terms)} = {float(exact):.6g}",
                value=value,
                unit=table.unit,
            ),
            grade in self.rules.grades.extrapolated,
        )

    def _base_terms(
        self, quantity: str, interval: int, level: str | None, own_mounting_um: float | None = None
    ) -> list[tuple[Decimal, str]]:
        table, rule = self.rule(quantity)
        if rule.base:
            listed = rule.base[self.level(level or "")] if isinstance(rule.base, dict) else rule.base
            return [(listed[interval - 1], str(listed[interval - 1]))]
        if rule.base_from:
            cell = self.unscaled(rule.base_from, table.base_grade, interval, level)
            if cell.value is None:
                raise InputError(f"{rule.base_from} is not defined at the base grade of {quantity}")
            return [(cell.value, str(cell.value))]
        if rule.base_value:
            base = (rule.base_value, str(rule.base_value))
        else:
            parts = list(rule.root_sum_square or [])
            if own_mounting_um is not None:
                parts.append(Decimal(f"{own_mounting_um:.6g}"))
            elif rule.mounting:
                parts.append(self._base_terms(rule.mounting, table.base_interval, level)[0][0])
            squares = sum((part * part for part in parts), Decimal(0))
            base = (squares.sqrt(), f"√({' + '.join(f'{part}²' for part in parts)})")
        step = table.interval_step
        return [base, (step ** (interval - table.base_interval), f"{step}^({interval} − {table.base_interval})")]


def _named(name: str, known: list[str], what: str) -> str:
    # A Russian keyboard types these letters with the same look and other codes.
    typed = name.strip().upper()
    for choice in known:
        if choice.upper() in (typed, typed.translate(str.maketrans("АВСЕ", "ABCE"))):
            return choice
    raise InputError(f"{quoted(name)} is not a {what}. Choose from: {', '.join(known)}.")


@cache
def _clause(table: str) -> str:
    return say("table {n}", n=table)
