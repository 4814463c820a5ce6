"""The width and the lost motion of a hysteresis test, from its widest loop and with every loop's doubts."""

import math
from dataclasses import replace

from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.hysteresis.faults import (
    NOISY,
    AngleChannel,
    Loops,
    faults_of_angle,
    largest_cause,
    needs_rated,
    too_coarse,
)
from gearnorm.measure.hysteresis.loops import Loop
from gearnorm.signal.noise import INTERVAL_SIGMAS

# A figure that the steps of torque leave open by more than this share is given with its bounds.
OPEN_FROM = 0.1
# The standard deviation of a figure that is taken from single readings, as a multiple of theirs.
# A width is the difference of two readings, and a lost motion is half the sum and difference of four.
SCATTER_GAIN = {"width": math.sqrt(2), "lost_motion": 1.0}
FALLS_SHORT = "loop {name!s} does not reach ±{torque} N·m; load it further, or leave it out with {loops}"


def width(channel: AngleChannel, loops: Loops) -> Estimate:
    """The largest width of any loop. One that stops short of the rated torque is narrower, so it can only fail."""
    estimate = _widest("width", channel, loops)
    if any(loop.reaches_rated for loop in loops.values()):
        return estimate
    return replace(estimate, doubts=[Doubt(math.inf, needs_rated(loops)), *estimate.doubts])


def lost_motion(channel: AngleChannel, loops: Loops) -> Estimate:
    """The largest lost motion of any loop."""
    return _widest("lost_motion", channel, loops)


def _widest(id: str, channel: AngleChannel, loops: Loops) -> Estimate:
    """The largest ``width`` or ``lost_motion`` of any loop."""
    values = {name: value for name, loop in loops.items() if (value := getattr(loop, id)) is not None}
    doubts = faults_of_angle(loops)
    doubts += [
        Doubt(math.inf, say(FALLS_SHORT, name=name, torque=loop.lost_motion_nm, loops=Option("loops")))
        for name, loop in loops.items()
        if name not in values
    ]
    if not values:
        return Estimate(reason=doubts[0].reason)

    widest = max(values, key=lambda name: values[name])
    worst = values[widest]
    doubts += [_doubt_of_pass(id, worst, name, loops[name], channel) for name in values]

    # A fail stands if any loop is surely over its limit, so only the worst loop's doubts can undo one.
    between_steps = loops[widest].bounds(id, noisy=False)
    from_noise = max(loops[widest].bounds(id).spread - between_steps.spread, 0) / 2
    from_steps = max(worst - between_steps.least, 0)
    coarse_steps = _coarse_steps(id, widest, loops[widest], channel)
    causes = {NOISY: from_noise, coarse_steps: from_steps, too_coarse(channel): channel.resolution}
    doubts.append(Doubt(from_noise, largest_cause(causes), sum(causes.values())))
    is_open = between_steps.spread > max(OPEN_FROM * between_steps.most, from_noise)
    return Estimate(
        worst, coarse_steps if is_open else None, standard_error=from_noise / INTERVAL_SIGMAS, doubts=doubts
    )


def _doubt_of_pass(id: str, worst: float, name: str, loop: Loop, channel: AngleChannel) -> Doubt:
    """How far above the `worst` width or lost motion this loop's may truly be. The largest cause is the reason.

    The monotone fit takes the scatter out of the angle. What is not established as noise may be the drive's own
    roughness, so a pass must hold for the readings as they were.
    """
    value = getattr(loop, id)
    most = max(loop.bounds(id).most, value)
    most_without_noise = max(loop.bounds(id, noisy=False).most, value)
    scatter = max(branch.angle_scatter for branch in loop.branches)
    roughness = math.sqrt(max(scatter**2 - channel.established_noise**2, 0))
    rough = say(
        "the angle scatters by {rms:.2g} {unit} rms, which may be the drive's own roughness; if it is the sensor's "
        "noise, state it with {noise}, or load in steps and rest at each",
        rms=scatter / channel.radians_per_unit,
        unit=channel.unit,
        noise=Option("noise", "FIGURE"),
    )
    goes_back = say("the angle goes back against the load in loop {name!s}; check those rows and its sensor", name=name)
    causes = {
        goes_back: sum(branch.backstep for branch in loop.branches),
        _coarse_steps(id, name, loop, channel): most_without_noise - value,
        too_coarse(channel): channel.resolution,
        NOISY: most - most_without_noise,
        rough: INTERVAL_SIGMAS * SCATTER_GAIN[id] * roughness,
    }
    from_scatter = math.hypot(causes[NOISY], causes[rough])
    from_readings = max(channel.resolution, causes[goes_back])
    return Doubt(most_without_noise + from_readings + from_scatter - worst, largest_cause(causes))


def _coarse_steps(id: str, name: str, loop: Loop, channel: AngleChannel) -> str:
    bounds = loop.bounds(id, noisy=False)
    return say(
        "between the readings of loop {name!s} it may be from {least:.3g} up to {most:.3g} {unit}; "
        "take readings at {level} N·m, or in finer steps",
        name=name,
        least=max(bounds.least, 0) / channel.radians_per_unit,
        most=bounds.most / channel.radians_per_unit,
        unit=channel.unit,
        level=0 if id == "width" else say("±{torque}", torque=loop.lost_motion_nm),
    )
