"""What a transmission type supplies so that its part errors can be simulated and toleranced."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Annotated, Any, ClassVar, Generic, Literal, Self, TypeVar

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from gearnorm.base.models import Model, NonNegative, Number, Positive
from gearnorm.drive.transmission import Transmission

Floats = NDArray[np.float64]
# The error of a stage's output is Re Σ gain · e^(i · order · θ) radians, at its own output angle θ.
Effect = Mapping[Fraction, complex]
# `draw(key, copies)`: one error of that many like parts in each assembly, as size · e^(i · phase); zero if not given.
Draw = Callable[[str, int], NDArray[np.complex128]]
Stage = TypeVar("Stage", bound=Transmission)

# A harmonic below this share of an effect's largest is left out.
NEGLIGIBLE = 0.002


@dataclass(frozen=True)
class ErrorSource:
    """One error of one part. `key` ends with its unit, and `effect` is that of one unit.

    An ``eccentricity`` and a ``form`` error have a size and a phase, which multiplies the gains by e^(i · phase).
    A ``size`` error has a sign and no phase. `needs` names a key that the stage must have before this one is used.

    Where it is in doubt how the error shows, `second` is its effect by a second model, or the key which that needs.
    ``simulate`` uses only `effect`; in ``predict`` and ``allocate`` an assembly must pass by both models.

    `diameter_mm` is the nominal size of the feature, from which ``allocate`` takes its ISO 286 grades. The rest is for
    a `ContactModel`. So many like `parts` each have this error, and its gaps bring the `orders` into the curve's
    period. On the flank that leads, `effect` is multiplied by `reverse`.
    """

    key: str
    part: str
    fault: str
    kind: Literal["eccentricity", "form", "size"]
    effect: Effect
    needs: str | None = None
    second: Effect | str | None = None
    diameter_mm: float | None = None
    parts: int = 1
    orders: Sequence[Fraction] = ()
    reverse: complex = 1


def fundamental(orders: Sequence[Fraction]) -> Fraction:
    """The greatest order of which all these are multiples.

    >>> fundamental([Fraction(7, 2), Fraction(21, 4)])
    Fraction(7, 4)
    """
    return Fraction(math.gcd(*(o.numerator for o in orders)) or 1, math.lcm(*(o.denominator for o in orders)))


def harmonic(order: Fraction | int, gain: complex) -> Effect:
    """The effect that is one line. At order 0 it is a constant, which is no kinematic error."""
    return {Fraction(order): gain} if order else {}


def periodic(order: Fraction | int, cycle: Floats, up_to: int = 4) -> Effect:
    """The effect that repeats `order` times a turn, from even samples of one cycle.

    >>> {int(k): round(abs(g), 9) for k, g in periodic(6, np.cos(np.arange(32) * np.pi / 8)).items()}
    {12: 1.0}
    """
    gains = 2 * np.fft.rfft(cycle)[1 : up_to + 1] / len(cycle)
    least = max(NEGLIGIBLE * np.abs(gains).max(), 1e-12 * np.abs(cycle).max())
    return {Fraction(order) * k: complex(gain) for k, gain in enumerate(gains, 1) if abs(gain) > least}


class Shaft(Model):
    """A round shaft. `length_mm` is twisted. It bends if the bearings' span and the force's place are given too."""

    diameter_mm: Annotated[Positive, Field(ge=0.1)]
    bore_mm: NonNegative = 0
    length_mm: NonNegative = 0
    span_mm: Positive | None = None
    force_at_mm: Positive | None = None

    @model_validator(mode="after")
    def _is_a_shaft(self) -> Self:
        if self.bore_mm >= self.diameter_mm:
            raise ValueError("the bore must be smaller than the diameter")
        if (self.span_mm is None) != (self.force_at_mm is None):
            raise ValueError("give span_mm and force_at_mm together, or neither")
        return self


Clearance = Annotated[NonNegative, Field(le=10_000)]
CLEARANCES = ("clearance_um", "normal_backlash_um", "slot_clearance_um", "output_hole_clearance_um")
# A model that does not read one of these keys refuses it.
OPTIONAL_MECHANICS = (*CLEARANCES, "sun_support_n_per_um", "stiffness_nm_per_arcmin")


class Mechanics(Model):
    """A stage's ``mechanics``: its clearances, and what its behaviour under load needs. The material is steel."""

    modulus_gpa: Annotated[Number, Field(ge=0.1, le=2000)] = 210
    poisson: Annotated[Number, Field(ge=0, le=0.5)] = 0.3
    input_shaft: Shaft | None = None
    output_shaft: Shaft | None = None
    efficiency: Annotated[Number, Field(ge=0.01, le=1)] | None = None
    friction: Annotated[Number, Field(ge=0, le=1)] | None = None
    floating_sun: bool = False
    model: Literal["contact", "book"] = "contact"
    clearance_um: Clearance | None = None
    normal_backlash_um: Clearance | None = None
    slot_clearance_um: Clearance | None = None
    output_hole_clearance_um: Clearance | None = None
    sun_support_n_per_um: Annotated[Positive, Field(ge=1e-3)] | None = None
    stiffness_nm_per_arcmin: Annotated[Positive, Field(ge=1e-6)] | None = None

    @property
    def modulus_mpa(self) -> float:
        return 1e3 * self.modulus_gpa


@dataclass(frozen=True)
class LoadedContact:
    """The most heavily loaded contact of one kind."""

    name: str
    force_n: float
    stress_mpa: float
    approach_um: float


@dataclass(frozen=True)
class LoadedMesh:
    """A mesh under torque: the output's mean lag, the ripple about it, and the forces across the two shafts.

    `efficiency` is given by a type that can work it out from ``friction``.
    """

    wind_up_rad: float
    ripple: Effect
    contacts: Sequence[LoadedContact]
    input_force_n: float = 0
    output_force_n: float = 0
    efficiency: float | None = None


@dataclass(frozen=True)
class Spread:
    """A further figure of each assembly, which is reported and not graded. It lies from 0 to `most`."""

    id: str
    title: str
    most: float
    of: Callable[[Draw], Floats] = field(repr=False)


class Budget(Model):
    """A block under ``errors`` or ``tolerances`` that stands for several errors, which it works out."""

    @abstractmethod
    def errors(self, stage: Transmission) -> Mapping[str, float]:
        """The errors at their worst, by key."""


class ErrorModel(ABC, Generic[Stage]):
    """The errors of the type `type_name`. Offer an instance through the hook ``gearnorm_error_models``.

    A method raises InputError for an arrangement that it does not cover. `book` is the model that
    ``mechanics: {model: book}`` chooses instead. One that `understates` leaves out a main part of the error.
    """

    type_name: str
    budgets: ClassVar[Mapping[str, type[Budget]]] = {}
    book: "ErrorModel[Any] | None" = None
    understates = False

    def mechanics_keys(self, stage: Stage) -> Sequence[str]:
        """The clearances, springs and stiffnesses under ``mechanics`` that it reads for this stage."""
        return ()

    @abstractmethod
    def sources(self, stage: Stage) -> Iterable[ErrorSource]:
        """Every error that this stage can be given."""

    def notes(self, stage: Stage, keys: Set[str], loaded: bool) -> Iterable[str]:
        """What the model leaves out or may misplace, in whole sentences, when the stage is given these errors."""
        return ()

    def under_load(self, stage: Stage, torque_nm: float, mechanics: Mechanics) -> LoadedMesh | str:
        """The mesh under this output torque, or else what it would need to be worked out."""
        return "a model of this type under load"

    def spreads(self, stage: Stage, torque_nm: float, mechanics: Mechanics) -> Iterable[Spread]:
        """Further figures for ``predict`` to report when a load is given."""
        return ()
