"""The norm's sums for F, on plain numbers: (6.7) to (6.9), (6.14), (6.19), (6.20); and contact ratio (6.43)."""

import math
from collections.abc import Mapping, Sequence

from gearnorm.base.errors import InputError

Pair = Sequence[float]


def worst_case_budget_um(total_pitch_um: Pair, mounting_um: Pair, profile_um: Pair, tooth_cyclic_um: float) -> float:
    """(6.7). A pair is (pinion, wheel); `tooth_cyclic_um` is the sum over the mesh's harmonics (6.15)."""
    return sum(total_pitch_um) + sum(mounting_um) + sum(profile_um) + tooth_cyclic_um


def statistical_budget_um(
    total_pitch_um: Pair, mounting_um: Pair, profile_um: Pair, tooth_cyclic_um: float, k: float
) -> float:
    """(6.8): each wheel's slow errors add as k × root-sum-square, the fast ones arithmetically."""
    slow = sum(math.hypot(pitch, mounting) for pitch, mounting in zip(total_pitch_um, mounting_um, strict=True))
    return k * slow + sum(profile_um) + tooth_cyclic_um


def runout_budget_um(
    runout_um: Pair,
    second_harmonic_um: Pair,
    third_harmonic_um: Pair,
    mounting_um: Pair,
    profile_um: Pair,
    tooth_cyclic_um: float,
    k: float,
    pressure_angle: float,
) -> float:
    """(6.14): as (6.8), with Fr tan α and the second and third harmonics in place of total pitch."""
    slow = [
        math.hypot(runout * math.tan(pressure_angle), second, third)
        for runout, second, third in zip(runout_um, second_harmonic_um, third_harmonic_um, strict=True)
    ]
    return statistical_budget_um(slow, mounting_um, profile_um, tooth_cyclic_um, k)


def series_error(errors: Sequence[float], ratios: Sequence[float]) -> float:
    """(6.9): each stage's angular error, from input to output, divided by the ratio of all later stages.

    >>> series_error([14, 3], [5, -7])
    5.0
    """
    total = 0.0
    for error, ratio in zip(errors, ratios, strict=True):
        total = total / abs(ratio) + error
    return total


def harmonic_estimate(amplitudes: Mapping[str, float], k: float) -> float:
    """F from the slots' amplitudes: (6.19), or (6.20) with the two `_total` slots; doubled to peak to peak."""
    groups = (("A1", "A2", "A3", "A4"), ("Az", "Au"), ("A2z", "A2u"))
    close = sum(math.hypot(*(amplitudes.get(slot, 0) for slot in group)) for group in groups)
    return 2 * (k * close + sum(amplitudes.get(slot, 0) for slot in ("Azu", "A2u_total", "Azu_total")))


def contact_ratio_range(contact_ratio: float, pitch_mm: float, base_pitch_um: float) -> tuple[float, float]:
    """(6.43): the least and greatest contact ratio, when the base pitch `pitch_mm` is in error.

    `base_pitch_um` is the sum of both wheels' base-pitch tolerances (6.44).
    """
    path_mm, error_mm = contact_ratio * pitch_mm, base_pitch_um * 1e-3
    if not 0 <= error_mm < pitch_mm:
        raise InputError(f"base-pitch tolerances of {base_pitch_um:g} um exceed the pitch. Check their unit.")
    return path_mm / (pitch_mm + error_mm), path_mm / (pitch_mm - error_mm)
