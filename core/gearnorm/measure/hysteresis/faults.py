"""The doubts that all figures of a loop share: a dead, clipped, coarse or noisy angle, and too little torque."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from gearnorm.base.messages import say
from gearnorm.measure.evidence import Doubt
from gearnorm.measure.hysteresis.loops import Loop

TOO_SMALL = say("it needs a loop to a tenth of the rated torque or more")
NEEDS_RATED = "it needs a loop to the rated torque, ±{torque} N·m"
DOES_NOT_FOLLOW = "the angle does not follow the torque in loop {name!s}; check its sensor, column and digits"
STALLS = "the angle stands still at high torque in loop {name!s}; check its sensor's range and step"
NOISY = say("the readings are too noisy for a verdict so near the limit; load more slowly, or take more readings")

# Loops by their names.
Loops = Mapping[str, Loop]


@dataclass(frozen=True)
class AngleChannel:
    """The step of the angle column and the rms of the noise that is established, in radians, and the unit to show."""

    resolution: float = 0
    established_noise: float = 0
    unit: str = "rad"
    radians_per_unit: float = 1


def faults_of_angle(loops: Loops) -> list[Doubt]:
    """No figure passes unless the angle is live over the whole of each loop."""
    doubts = []
    for name, loop in loops.items():
        if not loop.follows:
            doubts.append(Doubt(math.inf, say(DOES_NOT_FOLLOW, name=name)))
        elif loop.is_clipped:
            doubts.append(Doubt(math.inf, say(STALLS, name=name)))
    return doubts


def needs_rated(loops: Loops) -> str:
    return say(NEEDS_RATED, torque=next(iter(loops.values())).rated_nm)


def too_coarse(channel: AngleChannel) -> str:
    return say(
        "the angle is saved in steps of {step} {unit}, too coarse for a pass; record it more finely",
        step=channel.resolution / channel.radians_per_unit,
        unit=channel.unit,
    )


def largest_cause(causes: Mapping[str, float]) -> str:
    return max(causes, key=lambda reason: causes[reason])
