"""Decimal arithmetic for tables: powers such as 2^(1/2), and rounding half up."""

import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import lru_cache

CONTEXT = Context(prec=40)
_POWER = re.compile(r"(\d{1,9}(?:\.\d{1,18})?)(?:\^\(?(-?\d{1,2})(?:/([1-9]\d?))?\)?)?")


@lru_cache(maxsize=4096)
def _raise(base: Decimal, numerator: int, denominator: int) -> Decimal:
    return CONTEXT.power(base, CONTEXT.divide(numerator, denominator))


@dataclass(frozen=True)
class Power:
    """A positive number, perhaps raised to a fraction."""

    base: Decimal
    exponent: Fraction = Fraction(1)

    @classmethod
    def parse(cls, text: object) -> "Power":
        match = _POWER.fullmatch(str(text).replace(" ", ""))
        if not match or not Decimal(match[1]):
            raise ValueError(f"'{text}' is not a positive number or a power such as 2^(1/2)")
        return cls(Decimal(match[1]), Fraction(int(match[2] or 1), int(match[3] or 1)))

    def __pow__(self, times: int) -> Decimal:
        return _raise(self.base, self.exponent.numerator * times, self.exponent.denominator)

    @property
    def value(self) -> Decimal:
        return self**1

    def __str__(self) -> str:
        if self.exponent == Fraction(1, 2):
            return f"√{self.base}"
        return str(self.base) if self.exponent == 1 else f"({self.base}^({self.exponent}))"


def round_half_up(value: Decimal, step: Decimal) -> Decimal:
    """Round to a multiple of `step`, ties upward.

    Roots are inexact, so a tie may come out a hair low (√2 × √2 × 0.2775); 24 digits restore it.

    >>> round_half_up(Decimal("0.555"), Decimal("0.01"))
    Decimal('0.56')
    """
    steps = Context(prec=24).divide(value, step).to_integral_value(ROUND_HALF_UP)
    return CONTEXT.multiply(Decimal(int(steps)), step)
