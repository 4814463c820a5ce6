"""The model of Kapitonov and Pashkevich, 2.4, which follows one body round the track; and their efficiency."""

import math
from collections.abc import Iterator, Mapping, Set
from dataclasses import replace
from fractions import Fraction
from typing import ClassVar

import numpy as np

from gearnorm.predict import Budget, Effect, ErrorModel, ErrorSource, LoadedMesh, Mechanics, harmonic, periodic
from gearnorm_rolling.drives import RollingBodyDrive
from gearnorm_rolling.machining import TrackMachining
from gearnorm_rolling.tracks import Track

MM_PER_UM = 1e-3
STEPS = 256


def tilt_arm_mm(stage: RollingBodyDrive) -> float:
    """A part tilts about its face, half a width from the bodies' centres. A milliradian there is that many µm."""
    return (stage.face_width_mm or stage.body_diameter_mm or 0) / 2


class OneBody(ErrorModel[RollingBodyDrive]):
    """It has the keys of the model of all the `bodies`, but for those of single parts, and that model's deflection."""

    budgets: ClassVar[Mapping[str, type[Budget]]] = {"track_machining": TrackMachining}
    understates = True

    def __init__(self, bodies: ErrorModel[RollingBodyDrive]) -> None:
        self.type_name, self._bodies = bodies.type_name, bodies

    def sources(self, stage: RollingBodyDrive) -> Iterator[ErrorSource]:
        effects = dict(_placings(stage)) | (_size_effects(stage.centre_path) if stage.amplitude_mm else {})
        for source in self._bodies.sources(stage):
            if source.parts == 1:
                yield replace(source, effect=effects.get(source.key, {}), orders=(), second=None)

    def notes(self, stage: RollingBodyDrive, keys: Set[str], loaded: bool) -> Iterator[str]:
        if keys:
            yield (
                "This is the book's model, which follows one body. With all the bodies, an offset in the housing shows "
                "at the order of the stage's input, which has a smaller allowance, so a yield may be far too high."
            )

    def under_load(self, stage: RollingBodyDrive, torque_nm: float, mechanics: Mechanics) -> LoadedMesh | str:
        return self._bodies.under_load(stage, torque_nm, mechanics)


def _placings(stage: RollingBodyDrive) -> Iterator[tuple[str, Effect]]:
    """(2.120) for small offsets: a point at the radius ρ turns by the part of the offset that lies across ρ, ÷ ρ."""
    periods, ratio = stage.track_periods, stage.track_periods + 1
    slow, fast = harmonic(-1, -2j * MM_PER_UM / stage.track_diameter_mm), harmonic(0, 0)
    if stage.amplitude_mm:
        radius = stage.centre_path.radius_mm(np.arange(STEPS) * 2 * np.pi / STEPS / periods)
        inverse = np.fft.rfft(1 / radius).real / STEPS
        slow = {Fraction(k * periods - 1): -1j * MM_PER_UM * float(inverse[abs(k)]) for k in (0, -1, 1)}
        # On the input that point is the eccentric's centre, and its turn reaches the output through the ratio.
        fast = harmonic(-ratio, -1j * MM_PER_UM / (stage.amplitude_mm * ratio))
    for part in ("track", "cage", "output_shaft", "track_wheel", "eccentric", "input_shaft"):
        effect = fast if part in ("eccentric", "input_shaft") else slow
        yield f"{part}_offset_um", effect
        yield f"{part}_tilt_mrad", {order: gain * tilt_arm_mm(stage) for order, gain in effect.items()}


def _size_effects(track: Track) -> dict[str, Effect]:
    """(2.124) to (2.133): a body that is pushed out by δ moves on until the curves meet again, by δ ÷ (u · slope).

    That has no bound at a crest, where the slope is zero and other bodies drive. So each position is weighted by
    the square of its slope, as bodies that share a load are: the turn is δ · slope ÷ (u · mean slope²).
    """
    periods = track.periods
    angle = (np.arange(STEPS) + 0.5) * 2 * np.pi / STEPS / periods
    slope = track.shape(angle)[1]
    turn = MM_PER_UM * slope * periods / ((periods + 1) * np.mean(slope**2))
    by_radius, by_amplitude = track.growth(angle)
    pushes = {
        "eccentric_radius_um": by_radius,
        "eccentric_amplitude_um": by_amplitude,
        "track_radius_um": -by_radius,
        "track_amplitude_um": -by_amplitude,
        "body_diameter_um": np.ones(STEPS),
    }
    return {key: periodic(periods, push * turn) for key, push in pushes.items()}


def mesh_efficiency(track: Track, friction: float) -> float:
    """(3.26) and (3.34) with no kinematic error, at the mean lift angles, with one coefficient throughout."""
    ratio = track.periods + 1
    cam = math.atan(2 * track.amplitude_mm / (math.pi * track.mean_radius_mm))
    fixed = math.atan(track.periods * math.tan(cam))
    losses = (
        (ratio - 1) / (math.sin(cam) * math.cos(cam))
        + 1 / (math.tan(cam) * math.cos(fixed) ** 2)
        + math.sin(cam + fixed) * math.tan(fixed) / (math.sin(cam) * math.cos(fixed))
    )
    return 1 / (1 + friction * losses / ratio)
