"""The four curves along which the bodies' centres run, by Kapitonov and Pashkevich, 2.3.

Each is a radius against the polar angle, between R − A and R + A, with a crest at angle 0.
With one period it is the shape of the input cam.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gearnorm.geometry import Wall, equidistant

Floats = NDArray[np.float64]
# The radius and its first two derivatives by the phase, which runs from 0 at a crest to π at the next root.
Shape = tuple[Floats, Floats, Floats]


def offset_circle(phase: Floats, radius: float, amplitude: float) -> Shape:
    """(2.73): ρ = √(R² − A² sin²θ) + A cos θ."""
    across, along = amplitude * np.sin(phase), amplitude * np.cos(phase)
    root = np.sqrt(radius**2 - across**2)
    bend = -along - (along**2 - across**2) / root - (across * along) ** 2 / root**3
    return root + along, -across * (1 + along / root), bend


def sinusoid(phase: Floats, radius: float, amplitude: float) -> Shape:
    """(2.76): ρ = R + A cos θ."""
    return radius + amplitude * np.cos(phase), -amplitude * np.sin(phase), -amplitude * np.cos(phase)


def cycloid(phase: Floats, radius: float, amplitude: float) -> Shape:
    """(2.83): ρ = R + A − (A/π)(2θ − sin 2θ)."""
    step = amplitude / np.pi
    fall = step * (2 * phase - np.sin(2 * phase))
    return radius + amplitude - fall, -2 * step * (1 - np.cos(2 * phase)), -4 * step * np.sin(2 * phase)


def archimedes_spiral(phase: Floats, radius: float, amplitude: float) -> Shape:
    """(2.96): ρ = R + A − 2Aθ/π. Its crests and roots are corners."""
    slope = np.full_like(phase, -2 * amplitude / np.pi)
    return radius + amplitude + slope * phase, slope, np.zeros_like(phase)


CURVES: dict[str, Callable[[Floats, float, float], Shape]] = {
    curve.__name__: curve for curve in (offset_circle, sinusoid, cycloid, archimedes_spiral)
}


@dataclass(frozen=True)
class Track:
    """The path of the bodies' centres. Angles are in radians.

    >>> round(float(np.degrees(Track(6, 41.5, 3.75).largest_lift_angle())), 1)
    28.6
    """

    periods: int
    mean_radius_mm: float
    amplitude_mm: float
    curve: str = "offset_circle"

    def shape(self, angle: ArrayLike) -> Shape:
        """The radius in mm, and its first and second derivatives by the polar angle."""
        phase = (self.periods * np.asarray(angle, dtype=float) + np.pi) % (2 * np.pi) - np.pi
        radius, slope, bend = CURVES[self.curve](np.abs(phase), self.mean_radius_mm, self.amplitude_mm)
        return radius, np.where(phase < 0, -slope, slope) * self.periods, bend * self.periods**2

    def radius_mm(self, angle: ArrayLike) -> Floats:
        return self.shape(angle)[0]

    def growth(self, angle: ArrayLike) -> tuple[Floats, Floats]:
        """How far the path moves outward for each unit more of its mean radius, and of its amplitude."""
        step, nominal = 1e-6 * self.amplitude_mm, self.radius_mm(angle)
        wider = replace(self, mean_radius_mm=self.mean_radius_mm + step).radius_mm(angle)
        deeper = replace(self, amplitude_mm=self.amplitude_mm + step).radius_mm(angle)
        return (wider - nominal) / step, (deeper - nominal) / step

    def lift_angle(self, angle: ArrayLike) -> Floats:
        """Between the curve and the circle through the same point, (5.14); positive where the curve rises."""
        radius, slope, _ = self.shape(angle)
        return np.arctan2(slope, radius)

    def curvature_per_mm(self, angle: ArrayLike) -> Floats:
        """Positive where the curve bends towards the axis, as at a crest."""
        radius, slope, bend = self.shape(angle)
        return np.asarray((radius**2 + 2 * slope**2 - radius * bend) / np.hypot(radius, slope) ** 3)

    def flank_angles(self, count: int = 4001) -> Floats:
        """Angles from a crest to the next root, kept just inside both, where a curve may have corners."""
        return np.linspace(1e-10, 1 - 1e-10, count) * np.pi / self.periods

    def largest_lift_angle(self) -> float:
        return float(np.abs(self.lift_angle(self.flank_angles())).max())

    def points(self, angle: ArrayLike) -> NDArray[np.complex128]:
        """x + iy, in mm."""
        return np.asarray(self.radius_mm(angle) * np.exp(1j * np.asarray(angle)), dtype=complex)

    def cam(self) -> "Track":
        """The same curve with one period, along which the input drives the bodies."""
        return replace(self, periods=1)

    def wall(self, distance_mm: float) -> Wall:
        """The equidistant, (5.11) to (5.15): outside the path, or inside it if the distance is negative."""
        angle = self.flank_angles()
        radius, slope, _ = self.shape(angle)
        return equidistant(self.periods, self.points(angle), (slope + 1j * radius) * np.exp(1j * angle), distance_mm)

    def largest_body_diameter_mm(self, side: int) -> float:
        """The largest that does not undercut the outer wall (side 1) or the inner (−1), and clears the axis."""
        angle = self.flank_angles()
        if abs(self.lift_angle(angle[0])) > 1e-3 * self.largest_lift_angle():
            return 0.0
        clearing = 1 / (self.mean_radius_mm - self.amplitude_mm)
        return float(2 / (-side * self.curvature_per_mm(angle)).max(initial=clearing))

    def least_spacing_mm(self) -> float:
        """The closest that the centres of two neighbours in a cage of z + 1 bodies come."""
        angle = np.linspace(0, 2 * np.pi / self.periods, 4001)
        return float(np.abs(self.points(angle + 2 * np.pi / (self.periods + 1)) - self.points(angle)).min())
