"""Involute teeth under load: how far a mesh gives, and how that changes as pairs of teeth come and go."""

import numpy as np
from numpy.typing import NDArray

from gearnorm.mechanics import Surface
from gearnorm.predict import Mechanics
from gearnorm_contact.surfaces import line_surface

# ISO 6336-1's round figure for one pair of steel teeth, per millimetre of face. It holds bending and contact.
PAIR_STIFFNESS_N_PER_UM = 14.0
PAIR_MODULUS_GPA = 206.0
STEPS = 256


def pairs_in_contact(transverse_ratio: float, overlap_ratio: float = 0.0) -> NDArray[np.float64]:
    """The length of the lines of contact, in face widths, through one mesh cycle.

    >>> pairs = pairs_in_contact(1.5)
    >>> float(pairs.min()), float(pairs.mean()), float(pairs.max())
    (1.0, 1.5, 2.0)
    """
    slices = (np.arange(64) + 0.5) / 64 * overlap_ratio
    entered = ((np.arange(STEPS)[:, None] + 0.5) / STEPS + slices) % 1
    return np.asarray(np.ceil(transverse_ratio - entered).mean(axis=1))


def sharpest_radius_mm(flanks: NDArray[np.float64], tips: NDArray[np.float64], base_pitch_mm: float) -> float:
    """The least reduced radius where the fewest pairs carry the load: at the pitch point or an end of that zone.

    `flanks` and `tips` are both gears' radii of curvature at the pitch point and the tips. A ring's are negative.
    """
    pairs = max((tips - flanks).sum() // base_pitch_mm, 1)
    own = np.append(flanks, tips - pairs * base_pitch_mm)
    reduced = own * (1 - own / flanks.sum())
    # Teeth that interfere have no involute at the end of the zone.
    return float(reduced[reduced > 0].min(initial=np.inf))


def tooth_surface(
    name: str,
    width_mm: float,
    mechanics: Mechanics,
    radius_mm: float | None = None,
    pairs: NDArray[np.float64] | float = 1,
) -> Surface:
    """Teeth along their line of action, with the pairs in contact through one mesh cycle."""
    stiffness = PAIR_STIFFNESS_N_PER_UM * mechanics.modulus_gpa / PAIR_MODULUS_GPA * width_mm
    return Surface(name, 1 / stiffness, line_surface(name, width_mm, radius_mm, mechanics).stress_mpa, count=pairs)
