"""A tolerance as a distribution of parts, and an error as one part."""

import math
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from gearnorm.base.models import Model, NonNegative, Number, Positive
from gearnorm.predict.model import Floats

Signed = Annotated[Number, Field(ge=-1e9, le=1e9)]

# A normal or Rayleigh tolerance holds as many parts as ±3σ does, 99.73 %. The rest are made and assembled too.
SIGMAS = 3
OUTSIDE = math.erfc(SIGMAS / math.sqrt(2))
RAYLEIGH_SIGMAS = math.sqrt(-2 * math.log(OUTSIDE))


class PartError(Model):
    """One entry of ``errors``."""

    value: Signed
    phase_deg: Annotated[Number, Field(ge=-360, le=360)] | None = None


class TypedTolerance(Model):
    """One entry of ``tolerances``, as it is typed. A bare number is the `limit`."""

    limit: NonNegative | None = None
    lower: Signed | None = None
    upper: Signed | None = None
    distribution: Literal["normal", "uniform", "rayleigh"] | None = None
    fixed: bool = False
    least: NonNegative = 0
    most: Positive | None = None
    cost: Annotated[Positive, Field(ge=1e-6)] | None = None

    @model_validator(mode="before")
    @classmethod
    def _any_case(cls, data: Any) -> Any:
        if isinstance(data, dict) and isinstance(data.get("distribution"), str):
            return data | {"distribution": data["distribution"].lower()}
        return data

    @model_validator(mode="after")
    def _has_limits(self) -> Self:
        if (self.limit is None) == (self.upper is None) or (self.limit is not None and self.lower is not None):
            raise ValueError("give either 'limit', or 'lower' and 'upper'")
        if self.upper is not None and (self.lower or 0) > self.upper:
            raise ValueError("'lower' is above 'upper'. Give both, with their signs")
        if self.most is not None and self.least > self.most:
            raise ValueError("'least' is above 'most'. Swap them")
        return self


class Tolerance(TypedTolerance):
    """A tolerance with its limits and distribution settled."""

    lower: float
    upper: float
    distribution: Literal["normal", "uniform", "rayleigh"]

    @property
    def size(self) -> float:
        """The limit that is further from zero, without its sign."""
        return max(abs(self.lower), abs(self.upper))

    @property
    def middle(self) -> float:
        return (self.lower + self.upper) / 2

    @property
    def mean_square(self) -> float:
        if self.distribution == "rayleigh":
            return 2 * (self.upper / RAYLEIGH_SIGMAS) ** 2
        half = (self.upper - self.lower) / 2
        return self.middle**2 + half**2 / (SIGMAS**2 if self.distribution == "normal" else 3)

    def draw(self, random: np.random.Generator, shape: int | tuple[int, int]) -> Floats:
        if self.distribution == "rayleigh":
            return random.rayleigh(self.upper / RAYLEIGH_SIGMAS, shape)
        if self.distribution == "uniform":
            return random.uniform(self.lower, self.upper, shape)
        return random.normal(self.middle, (self.upper - self.middle) / SIGMAS, shape)

    def resized(self, size: float) -> Self:
        """Both limits in proportion, so that unequal ones stay unequal."""
        if size == self.size:
            return self
        lower, upper = (float(f"{end * size / self.size:.6g}") for end in (self.lower, self.upper))
        return self.model_copy(update={"lower": lower, "upper": upper})
