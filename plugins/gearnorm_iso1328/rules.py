"""An edition's YAML file, and the tolerances that follow from it."""

from bisect import bisect_left
from collections.abc import Mapping
from decimal import Decimal

from pydantic import Field

from gearnorm import InputError, Model, round_half_up

SIZE_NAMES = {"d": "diameter", "m": "module", "b": "face width", "teeth": "number of teeth", "helix_deg": "helix angle"}


class Formula(Model):
    title: str
    terms: dict[str, Decimal] = Field(default_factory=dict)
    root_sum_square: list[str] = Field(default_factory=list)
    factor: Decimal = Decimal(1)


class Rounding(Model):
    under: Decimal | None = None
    to: Decimal


class Rules(Model):
    id: str
    title: str
    source: str
    classes: tuple[int, int]
    base_class: int
    valid: dict[str, tuple[float, float]]
    rounding: list[Rounding]
    ranges: dict[str, list[Decimal]] = Field(default_factory=dict)
    tolerances: dict[str, Formula]
    tabulated: dict[str, list[float]] = Field(default_factory=dict)

    @property
    def every_class(self) -> range:
        return range(self.classes[0], self.classes[1] + 1)

    def sizes_of(self, name: str) -> set[str]:
        """Which of d, m and b a tolerance depends on."""
        formula = self.tolerances[name]
        own = {term.removeprefix("sqrt_") for term in formula.terms} - {"constant"}
        return own.union(*map(self.sizes_of, formula.root_sum_square))

    def outside(self, sizes: Mapping[str, float], valid: Mapping[str, tuple[float, float]] | None = None) -> str | None:
        for key, (low, high) in (valid or self.valid).items():
            if key in sizes and not low <= round(sizes[key], 9) <= high:
                return (
                    f"a {SIZE_NAMES[key]} of {sizes[key]:.6g} has no class in {self.id}, "
                    f"which holds from {low:g} to {high:g}"
                )
        return None

    def tolerances_um(self, tolerance_class: int, sizes: Mapping[str, float]) -> dict[str, float]:
        """Every tolerance whose sizes (``d``, ``m``, ``b``, in mm) are given."""
        if tolerance_class not in self.every_class:
            raise InputError(
                f"{self.id} has no class {tolerance_class}. Choose from {self.classes[0]} to {self.classes[1]}."
            )
        if fault := self.outside(sizes):
            raise InputError(f"{fault}. Check the sizes.")
        return {name: self.rounded(size) for name, size in self.exact_um(tolerance_class, sizes).items()}

    def exact_um(
        self, tolerance_class: int, sizes: Mapping[str, float], more: Mapping[str, Formula] | None = None
    ) -> dict[str, Decimal]:
        """The formulas alone, and any `more`, unrounded and at any size. Beyond its ranges a size counts as it is."""
        values = {"constant": Decimal(1)}
        for key in sizes.keys() & {"d", "m", "b"}:
            size = Decimal(str(round(sizes[key], 9)))
            if (bounds := self.ranges.get(key)) and bounds[0] <= size <= bounds[-1]:
                upper = max(bisect_left(bounds, size), 1)
                size = (bounds[upper - 1] * bounds[upper]).sqrt()
            values |= {key: size, f"sqrt_{key}": size.sqrt()}
        step = (Decimal(2) ** (tolerance_class - self.base_class)).sqrt()
        own = {name: formula for name, formula in self.tolerances.items() if self.sizes_of(name) <= values.keys()}
        return {name: step * self._exact(formula, values) for name, formula in {**own, **(more or {})}.items()}

    def _exact(self, formula: Formula, values: Mapping[str, Decimal]) -> Decimal:
        squares = sum((self._exact(self.tolerances[part], values) ** 2 for part in formula.root_sum_square), Decimal(0))
        return formula.factor * (squares.sqrt() + sum(factor * values[term] for term, factor in formula.terms.items()))

    def rounded(self, value: Decimal) -> float:
        step = next(rule.to for rule in self.rounding if rule.under is None or value < rule.under)
        return float(round_half_up(value, step))
