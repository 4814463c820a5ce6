"""What a type supplies to the solver: its contacts, with their levers and the gap that each error makes.

Gaps are in µm and levers in mm, so turns are in mrad. An array has a row for each angle and a column for each contact,
or is anything that broadcasts to that.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Planar = Array | complex

# The freedom that every mechanism has: the output's turn, with the input held.
OUTPUT = "output"
# A contact gives by its force to this power: Palmgren's for a line and Hertz's for a point. That of teeth is 1.
LINE, POINT = 0.9, 2 / 3


def along(normal: Planar, shift: Planar = 1) -> Array:
    """The gap that a shift of the far surface opens. Both are x + iy, and an error's phase turns the shift."""
    return np.asarray(np.conj(normal) * shift)


@dataclass(frozen=True, eq=False)
class Surface:
    """One of the places, in series, where a contact gives. Under 1 N it gives `compliance_um` and has `stress_mpa`.

    It carries `share` of the contact's force, divided among `count` places side by side, such as pairs of teeth.
    """

    name: str
    compliance_um: Array | float
    stress_mpa: Array | float | None = None
    share: Array | float = 1
    count: Array | float = 1


@dataclass(frozen=True, eq=False)
class Contacts:
    """Contacts between the same members. One of them closes by its `levers` × Σ `row`[freedom] × that freedom's motion.

    `row` holds the longest lever, so `levers` run from about −1 to 1, and their sign tells the flank. `gaps` has the
    gap for one unit of each error; the real part counts, after the error's phase has turned it. Of an error that like
    parts have each for themselves, these contacts feel that of the one numbered `part`, from 0. Under `each`, every
    contact feels that of its own part. `opening` is the gap that 1 µm of clearance makes. `on_input` and `on_output`
    are the forces across those shafts, as x + iy, for 1 N in a contact.
    """

    name: str
    row: Mapping[str, float]
    levers: Array
    clearance_um: Array | float = 0
    gaps: Mapping[str, Planar] = field(default_factory=dict)
    each: Mapping[str, Array | float] = field(default_factory=dict)
    part: int = 0
    opening: Array | float = 1
    surfaces: Sequence[Surface] = ()
    power: float = 1
    on_input: Planar = 0
    on_output: Planar = 0

    @property
    def compliance_um(self) -> Array:
        return np.asarray(sum(s.compliance_um * s.share * (s.share / s.count) ** self.power for s in self.surfaces))


@dataclass(frozen=True, eq=False)
class Mechanism:
    """`contacts` gives them at an array of the output's nominal angles, in radians. Their rows never change.

    The ideal mechanism repeats `orders` times in an output turn, and its stiffness `load_orders` times. A freedom
    floats, unless `springs` holds it, in N/µm. `lacks` names the sizes without which the contacts have no surfaces.
    `paths` are the places, in the list of contacts, of those that should share the load evenly, part by part.
    """

    contacts: Callable[[Array], Sequence[Contacts]]
    orders: Sequence[Fraction] = ()
    load_orders: Sequence[Fraction] = ()
    springs: Mapping[str, float] = field(default_factory=dict)
    lacks: str | None = None
    paths: Sequence[Sequence[int]] = ()
