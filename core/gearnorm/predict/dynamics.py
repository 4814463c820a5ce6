"""The equation of motion with kinematic error, and the efficiency lost to it (Kapitonov and Pashkevich, 3.1 and 3.2).

The input's and the output's inertia are joined by the drive's wind-up, with the error in series: a linear system,
whose steady motion is found line by line. With a rigid drive and a steady input it is the book's (3.3).
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.predict.chain import Complexes, curve_of

DAMPING = 0.05
RPM = 2 * math.pi / 60


@dataclass(frozen=True)
class Inertias:
    """On the two shafts, in kg·m². Without the input's, its speed is steady. `damping` is a share of critical."""

    input_kg_m2: float | None
    output_kg_m2: float | None
    damping: float

    def __post_init__(self) -> None:
        for value in (self.input_kg_m2, self.output_kg_m2):
            if value is not None and not 1e-15 <= value <= 1e9:
                raise InputError(f"an inertia of {value:g} kg·m² cannot be used. Give one over 0, up to 1e9.")
        if self.input_kg_m2 and not self.output_kg_m2:
            raise InputError(
                "the input's inertia acts against the output's. Add {output_inertia}.",
                output_inertia=Option("output_inertia_kg_m2"),
            )
        if not 0.001 <= self.damping <= 1:
            raise InputError(f"a damping of {self.damping:g} cannot be used. Give a share of critical, 0.001 to 1.")


@dataclass(frozen=True)
class Dynamics:
    """Of the output shaft. The ripple is peak to peak; the acceleration and the torque are the largest sizes."""

    output_speed_rpm: float
    speed_ripple_rpm: float
    speed_ripple_percent: float
    acceleration_rad_s2: float
    dynamic_torque_nm: float | None
    natural_frequency_hz: float | None
    efficiency_without_error: float | None = None
    efficiency: float | None = None
    efficiency_lost: float | None = None
    least_efficiency: float | None = None
    greatest_efficiency: float | None = None

    def notes(self, load_nm: float | None) -> Iterator[str]:
        if self.dynamic_torque_nm is None:
            yield say(
                "The dynamic torque and the efficiency need the inertia on the output shaft ({output_inertia}).",
                output_inertia=Option("output_inertia_kg_m2"),
            )
        elif self.dynamic_torque_nm > (load_nm or 0):
            yield "The dynamic torque exceeds the load, so the flanks part and rattle. The motion is only an estimate."
        elif self.efficiency is None:
            yield "The efficiency needs that of every stage, or its friction, under mechanics."


def dynamics(
    orders: Sequence[Fraction],
    lines: Complexes,
    record: tuple[int, int],
    input_rpm: float,
    ratio: float,
    inertias: Inertias,
    load_nm: float | None,
    stiffness_nm_per_rad: float | None,
    efficiency: float | None,
) -> Dynamics:
    """`record` is the turns and the points a turn over which peaks are sought. No stiffness means a rigid drive."""
    speed = input_rpm * RPM / ratio
    rates = speed * np.array(orders, float)
    driven = inertias.output_kg_m2 or 0
    # A light input gives way, and the output then takes only its share of the error.
    share = 1 / (1 + driven / (inertias.input_kg_m2 * ratio**2)) if inertias.input_kg_m2 else 1
    natural, response, damping_w = None, np.ones(len(orders), complex), 0.0
    if driven and stiffness_nm_per_rad:
        natural = math.sqrt(stiffness_nm_per_rad / (share * driven))
        spring = 1 + 2j * inertias.damping * rates / natural
        response = spring / (spring - (rates / natural) ** 2)
        damper = 2 * inertias.damping * natural * share * driven
        damping_w = damper * float(np.sum(np.abs(rates * lines * (response - 1)) ** 2)) / 2
    motion = share * response * lines
    ripple = float(np.ptp(curve_of(orders, 1j * rates * motion, *record)))
    acceleration = curve_of(orders, -(rates**2) * motion, *record)
    largest = float(np.abs(acceleration).max())
    found = Dynamics(
        output_speed_rpm=speed / RPM,
        speed_ripple_rpm=ripple / RPM,
        speed_ripple_percent=100 * ripple / speed,
        acceleration_rad_s2=largest,
        dynamic_torque_nm=driven * largest if driven else None,
        natural_frequency_hz=natural and natural / (2 * math.pi),
    )
    if not (driven and load_nm and efficiency):
        return found
    # (3.34): friction grows with the torque in the mesh, of which only the load's part is useful.
    losses = (1 / efficiency - 1) * np.abs(1 + driven * acceleration / load_nm) + damping_w / (load_nm * speed)
    mean, least, greatest = (1 / (1 + float(loss)) for loss in (losses.mean(), losses.max(), losses.min()))
    return replace(
        found,
        efficiency_without_error=efficiency,
        efficiency=mean,
        efficiency_lost=max(efficiency - mean, 0),
        least_efficiency=least,
        greatest_efficiency=greatest,
    )
