"""The stiffness of a hysteresis test, as a slope or as a chord, from its softest loop and with every loop's doubts."""

import math

from gearnorm.base.messages import say
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.hysteresis.branches import Bounds
from gearnorm.measure.hysteresis.faults import (
    NOISY,
    STALLS,
    TOO_SMALL,
    AngleChannel,
    Loops,
    faults_of_angle,
    largest_cause,
    needs_rated,
    too_coarse,
)
from gearnorm.measure.hysteresis.loops import Compliance, Loop
from gearnorm.signal.noise import INTERVAL_SIGMAS

# A bound on a stiffness is at most this many times its value, since the twist's own may be zero or negative.
MAX_STIFFNESS_FACTOR = 1000
UNEVEN = (
    "the slope of loop {name!s} differs much between its sides or along them, and its softest part is beyond the "
    "limit; check the range of the angle's sensor"
)


def stiffness(channel: AngleChannel, loops: Loops) -> Estimate:
    """The least stiffness of the loops that reach the rated torque. Any other's is that of another range of torque."""
    full = {name: loop for name, loop in loops.items() if loop.reaches_rated}
    if not full:
        least = min((loop.stiffness for loop in loops.values() if loop.stiffness), default=None)
        return Estimate(least, needs_rated(loops), unsure=True)

    doubts = _stiffness_faults(full, channel.resolution)
    values = {name: loop.stiffness for name, loop in full.items() if loop.stiffness}
    if not values:
        return Estimate(reason=doubts[0].reason)
    softest = min(values, key=lambda name: values[name])
    worst = values[softest]
    for name, value in values.items():
        bounds, reason = _stiffness_bounds(value, name, full[name], channel)
        # A fail stands if any loop is surely beyond its limit, so only the worst loop's doubt can undo one.
        doubts.append(Doubt(bounds.most - worst if name == softest else 0, reason, worst - bounds.least))
        if compliance := full[name].uneven_compliance:
            doubts.append(Doubt(0, say(UNEVEN, name=name), worst - 1 / compliance))
    return Estimate(worst, standard_error=worst * full[softest].stiffness_error, doubts=doubts)


def chord_stiffness(low_nm: float, high_nm: float, resolution: float, loops: Loops) -> Estimate:
    """The least stiffness of the mid-line as a chord between two torques, among the loops that reach them."""
    if not loops:
        return Estimate(reason=TOO_SMALL)
    full = {name: loop for name, loop in loops.items() if loop.reaches(high_nm) and loop.peak_torque_nm > low_nm}
    if not full:
        return Estimate(reason=say("it needs a loop to ±{torque} N·m", torque=high_nm))

    chords: list[Compliance] = []
    doubts = _stiffness_faults(full, resolution)
    for name, loop in full.items():
        if loop.follows and not loop.stalls:
            top_nm = min(high_nm, loop.peak_torque_nm)
            chord = loop.chord(low_nm, top_nm)
            one_step = resolution / (top_nm - low_nm)
            chords.append(Compliance(chord.value, chord.least - one_step, chord.most + one_step))
            if chord.value < one_step:
                doubts.append(Doubt(math.inf, say(STALLS, name=name)))

    compliance = max((chord.value for chord in chords), default=0)
    if compliance <= 0:
        return Estimate(reason=doubts[0].reason if doubts else say(STALLS, name=next(iter(full))))

    min_compliance = compliance / MAX_STIFFNESS_FACTOR
    value = 1 / compliance
    most = 1 / max(min_compliance, *(chord.least for chord in chords))
    least = 1 / max(min_compliance, *(chord.most for chord in chords))
    for name, loop in full.items():
        # Where the chord reaches into an uneven part of the loop, that part may be as soft as its softest.
        from_nm = max(low_nm, loop.stiffness_range_nm[0])
        if loop.stiffness and loop.uneven_compliance and high_nm > from_nm:
            hidden = (loop.uneven_compliance - 1 / loop.stiffness) * (high_nm - from_nm) / (high_nm - low_nm)
            doubts.append(Doubt(0, say(UNEVEN, name=name), value - 1 / (compliance + max(hidden, 0))))
    reason = say("the readings are too few, coarse or noisy for a verdict so near the limit; take finer ones")
    return Estimate(value, doubts=[*doubts, Doubt(most - value, reason, value - least)])


def _stiffness_faults(loops: Loops, resolution: float) -> list[Doubt]:
    """An angle that gains less than one of its steps at high torque may as well stand still."""
    stalled = [
        Doubt(math.inf, say(STALLS, name=name))
        for name, loop in loops.items()
        if loop.stalls or loop.high_torque_twist < resolution
    ]
    return [*faults_of_angle(loops), *stalled]


def _stiffness_bounds(value: float, name: str, loop: Loop, channel: AngleChannel) -> tuple[Bounds, str]:
    """What a loop's stiffness can be, and the largest cause. Each cause is a compliance that adds to the loop's own."""
    low_nm, high_nm = loop.stiffness_range_nm
    chord = loop.chord(low_nm, high_nm, noisy=False)
    from_resolution = channel.resolution / (high_nm - low_nm)
    from_noise = INTERVAL_SIGMAS * loop.stiffness_error / value
    softer_between_steps = max(chord.most - chord.value, 0)
    stiffer_between_steps = max(chord.value - chord.least, 0)

    compliance = 1 / value
    most_compliance = compliance + from_resolution + from_noise + softer_between_steps
    least_compliance = compliance - from_resolution - from_noise - stiffer_between_steps
    coarse_steps = say(
        "loop {name!s} has no readings near ±{low:.4g} and ±{high:.4g} N·m; take them there, or in finer steps",
        name=name,
        low=low_nm,
        high=high_nm,
    )
    causes = {
        NOISY: from_noise,
        too_coarse(channel): from_resolution,
        coarse_steps: max(softer_between_steps, stiffer_between_steps),
    }
    bounds = Bounds(1 / most_compliance, 1 / max(least_compliance, compliance / MAX_STIFFNESS_FACTOR))
    return bounds, largest_cause(causes)
