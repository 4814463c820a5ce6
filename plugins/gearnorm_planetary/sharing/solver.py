"""How evenly spaced planets share a load, given their position errors. Many assemblies are solved at once.

This is system (3.7) of Suntsov (2017), with contact that can open, and with the balance of a floating sun.
Forces, errors and stiffness are all tangential, at the planet's axis.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gearnorm import InputError
from gearnorm.mechanics import Springs, balance

Array = NDArray[np.float64]

STEEL_MODULUS_MPA = 210_000.0
# One mesh's stiffness per unit of face width, as a share of the modulus (Suntsov, 3.1).
MESH_STIFFNESS_PER_MODULUS = 0.075
# Errors over this many times the mean deflection leave too few digits for the forces.
LARGEST_RELATIVE_ERROR = 1e7


@dataclass(frozen=True)
class Sharing:
    """`forces_n` has the shape of the errors. `load_factor`, K, is the largest force ÷ the mean, for each assembly."""

    forces_n: Array
    load_factor: Array


def mesh_stiffness_n_per_um(face_width_mm: float, modulus_mpa: float = STEEL_MODULUS_MPA) -> float:
    """One mesh along its line of action: 0.075 E b, which for steel is 15.75 N/µm for each millimetre of face.

    >>> round(mesh_stiffness_n_per_um(20), 6)
    315.0
    """
    return MESH_STIFFNESS_PER_MODULUS * modulus_mpa * face_width_mm / 1000


def planet_stiffness_n_per_um(
    face_width_mm: float,
    pressure_angle_deg: float = 20.0,
    support_um_per_n: float = 0.0,
    modulus_mpa: float = STEEL_MODULUS_MPA,
) -> float:
    """One planet at its axis: both meshes side by side, 2 c cos²α, in series with its pin, bearing and carrier.

    `support_um_per_n` is their give under the planet's whole force. The default, a rigid support, gives the largest K.
    """
    meshes = 2 * mesh_stiffness_n_per_um(face_width_mm, modulus_mpa) * math.cos(math.radians(pressure_angle_deg)) ** 2
    return 1 / (1 / meshes + support_um_per_n)


def share_load(errors_um: ArrayLike, load_n: float, stiffness_n_per_um: float, floating_sun: bool = False) -> Sharing:
    """The force on each planet's axis. The last axis of `errors_um` counts the planets, in order round the carrier.

    `load_n` is the carrier's torque ÷ the centre distance. A positive error is a gap: that planet takes up load late.
    A gap g along one mesh's line of action counts as g / (2 cos α). A planet that stays open carries nothing.

    >>> share_load([0, 10, 10], 3000, 100).forces_n.round().tolist()
    [1667.0, 667.0, 667.0]
    >>> share_load([[0, 0, 90], [0, 5, 9]], 3000, 100, floating_sun=True).load_factor.round(6).tolist()
    [1.0, 1.0]
    """
    errors = np.asarray(errors_um, dtype=np.float64)
    if not (errors.ndim and errors.shape[-1] and np.isfinite(errors).all()):
        raise InputError("give one finite position error for each planet.")
    if not (0 < load_n < math.inf and 0 < stiffness_n_per_um < math.inf):
        raise InputError("load sharing needs a positive, finite load and stiffness. Check both.")
    planets = errors.shape[-1]
    if floating_sun and planets == 1:
        raise InputError("one planet cannot hold a floating sun. Put the sun on bearings.")
    mean_n = load_n / planets
    gaps = (errors - errors.min(axis=-1, keepdims=True)).reshape(-1, planets) * stiffness_n_per_um / mean_n
    if gaps.max(initial=0) > LARGEST_RELATIVE_ERROR:
        raise InputError("the errors are over ten million times the elastic deflection. Check the load and the units.")
    angles = 2 * np.pi * np.arange(planets) / planets
    # The carrier turns, and a floating sun shifts. Two planets do not feel the shift along their own line.
    rows = np.stack([np.ones(planets), np.cos(angles), np.sin(angles)], axis=1)[
        :, : min(3, planets) if floating_sun else 1
    ]
    stops = [Springs(gap[None], np.ones((1, len(gap)))) for gap in gaps.T]
    shares = balance(rows, stops, planets * np.eye(rows.shape[1])[0])[1].T.reshape(errors.shape)
    shares[shares < 1e-8 + 1e-14 * gaps.max(initial=0)] = 0
    return Sharing(shares * mean_n, shares.max(axis=-1).round(12))
