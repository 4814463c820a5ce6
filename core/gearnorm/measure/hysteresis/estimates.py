"""Each figure of a hysteresis test, from its worst loop, with the doubts that every loop leaves."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.hysteresis.branches import Bounds
from gearnorm.measure.hysteresis.loops import Compliance, Loop
from gearnorm.signal.noise import INTERVAL_SIGMAS

# A bound on a stiffness is at most this many times its value, since the twist's own may be zero or negative.
MAX_STIFFNESS_FACTOR = 1000
# A figure that the steps of torque leave open by more than this share is given with its bounds.
OPEN_FROM = 0.1
# The standard deviation of a figure that is taken from single readings, as a multiple of theirs.
# A width is the difference of two readings, and a lost motion is half the sum and difference of four.
SCATTER_GAIN = {"width": math.sqrt(2), "lost_motion": 1.0}

TOO_SMALL = say("it needs a loop to a tenth of the rated torque or more")
NEEDS_RATED = "it needs a loop to the rated torque, ±{torque} N·m"
DOES_NOT_FOLLOW = "the angle does not follow the torque in loop {name!s}; check its sensor, column and digits"
STALLS = "the angle stands still at high torque in loop {name!s}; check its sensor's range and step"
UNEVEN = (
    "the slope of loop {name!s} differs much between its sides or along them, and its softest part is beyond the "
    "limit; check the range of the angle's sensor"
)
FALLS_SHORT = "loop {name!s} does not reach ±{torque} N·m; load it further, or leave it out with {loops}"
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


def with_stand_terms(figure: Callable[[Loops], Estimate], loops: Loops) -> Estimate:
    """A figure of the loops as recorded. Its verdict must also hold with the zero and the lag that the loops show."""
    given = figure(loops)
    if given.value is None:
        return given
    doubts = list(given.doubts)
    for corrected_loops, reason in _corrections(loops):
        corrected = figure(corrected_loops)
        if corrected.value is None:
            doubts.append(Doubt(math.inf, reason))
            continue
        shift = corrected.value - given.value
        # What is unbounded is a fault of the record, which was judged as recorded.
        bounded = [doubt for doubt in corrected.doubts if math.isfinite(doubt.more)]
        doubts += [Doubt(doubt.more + shift, reason, (doubt.less or 0) - shift) for doubt in bounded]
        if corrected.unsure:
            doubts.append(Doubt(math.inf, reason))
    return replace(given, doubts=doubts)


def _corrections(loops: Loops) -> Iterator[tuple[Loops, str]]:
    """The loops as they may truly be, each time with the reason to give if that changes the verdict."""
    if lag_nm := max((loop.torque_lag_nm for loop in loops.values()), default=0.0):
        reason = say(
            "the angle turns back before the torque does, as if the torque were {torque:.2g} N·m late, which narrows "
            "the loop; read both at the same moment, or load in steps and rest at each",
            torque=lag_nm,
        )
        loops = {name: loop.without_lag for name, loop in loops.items()}
        yield loops, reason
    if offset_nm := max((loop.own_zero_nm for loop in loops.values()), key=abs, default=0.0):
        reason = say(
            "the loop is centred on {torque:.3g} N·m, and the verdict depends on the torque's zero; tare the sensor "
            "without load, or state what it then reads with {zero}",
            torque=offset_nm,
            zero=Option("torque_zero_nm", "NM"),
        )
        for centred in zip(*(loop.centred for loop in loops.values()), strict=True):
            yield dict(zip(loops, centred, strict=True)), reason


def width(channel: AngleChannel, loops: Loops) -> Estimate:
    """The largest width of any loop. One that stops short of the rated torque is narrower, so it can only fail."""
    estimate = _widest("width", channel, loops)
    if any(loop.reaches_rated for loop in loops.values()):
        return estimate
    return replace(estimate, doubts=[Doubt(math.inf, _needs_rated(loops)), *estimate.doubts])


def lost_motion(channel: AngleChannel, loops: Loops) -> Estimate:
    """The largest lost motion of any loop."""
    return _widest("lost_motion", channel, loops)


def stiffness(channel: AngleChannel, loops: Loops) -> Estimate:
    """The least stiffness of the loops that reach the rated torque. Any other's is that of another range of torque."""
    full = {name: loop for name, loop in loops.items() if loop.reaches_rated}
    if not full:
        least = min((loop.stiffness for loop in loops.values() if loop.stiffness), default=None)
        return Estimate(least, _needs_rated(loops), unsure=True)

    doubts = _stiffness_faults(full)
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
    doubts = _stiffness_faults(full)
    for loop in full.values():
        if loop.follows and not loop.stalls:
            top_nm = min(high_nm, loop.peak_torque_nm)
            chord = loop.chord(low_nm, top_nm)
            one_step = resolution / (top_nm - low_nm)
            chords.append(Compliance(chord.value, chord.least - one_step, chord.most + one_step))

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


def _needs_rated(loops: Loops) -> str:
    return say(NEEDS_RATED, torque=next(iter(loops.values())).rated_nm)


def _faults(loops: Loops) -> list[Doubt]:
    """No figure passes unless the angle is live over the whole of each loop."""
    doubts = []
    for name, loop in loops.items():
        if not loop.follows:
            doubts.append(Doubt(math.inf, say(DOES_NOT_FOLLOW, name=name)))
        elif loop.is_clipped:
            doubts.append(Doubt(math.inf, say(STALLS, name=name)))
    return doubts


def _stiffness_faults(loops: Loops) -> list[Doubt]:
    stalled = [Doubt(math.inf, say(STALLS, name=name)) for name, loop in loops.items() if loop.stalls]
    return [*_faults(loops), *stalled]


def _widest(id: str, channel: AngleChannel, loops: Loops) -> Estimate:
    """The largest ``width`` or ``lost_motion`` of any loop."""
    values = {name: value for name, loop in loops.items() if (value := getattr(loop, id)) is not None}
    doubts = _faults(loops)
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
    causes = {NOISY: from_noise, coarse_steps: from_steps, _too_coarse(channel): channel.resolution}
    doubts.append(Doubt(from_noise, _largest(causes), sum(causes.values())))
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
    causes = {
        _coarse_steps(id, name, loop, channel): most_without_noise - value,
        _too_coarse(channel): channel.resolution,
        NOISY: most - most_without_noise,
        rough: INTERVAL_SIGMAS * SCATTER_GAIN[id] * roughness,
    }
    from_scatter = math.hypot(causes[NOISY], causes[rough])
    return Doubt(most_without_noise + channel.resolution + from_scatter - worst, _largest(causes))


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
        _too_coarse(channel): from_resolution,
        coarse_steps: max(softer_between_steps, stiffer_between_steps),
    }
    bounds = Bounds(1 / most_compliance, 1 / max(least_compliance, compliance / MAX_STIFFNESS_FACTOR))
    return bounds, _largest(causes)


def _largest(causes: Mapping[str, float]) -> str:
    return max(causes, key=lambda reason: causes[reason])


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


def _too_coarse(channel: AngleChannel) -> str:
    return say(
        "the angle is saved in steps of {step} {unit}, too coarse for a pass; record it more finely",
        step=channel.resolution / channel.radians_per_unit,
        unit=channel.unit,
    )
