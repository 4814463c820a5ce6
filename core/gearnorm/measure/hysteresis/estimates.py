"""Each figure of a hysteresis test, from its worst loop, with the doubts that every loop leaves.

Throughout, `loops` are given by name, and `resolution` is the step of the angle column, in radians.
"""

import math
from collections.abc import Mapping

from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.hysteresis.loops import STIFF_FROM, Compliance, Loop
from gearnorm.measure.kind import Request
from gearnorm.signal.noise import INTERVAL_SIGMAS

# A loop that reaches this share of a chord's upper torque shows it.
CHORD_REACH = 0.95
# A bound on a chord's stiffness is at most this many times its value, since the twist's own may be zero or negative.
MAX_CHORD_FACTOR = 1000

TOO_SMALL = say("it needs a loop to a tenth of the rated torque or more")
DOES_NOT_FOLLOW = "the angle does not follow the torque in loop {name!s}; check its sensor, column and digits"
STALLS = "the angle stands still at high torque in loop {name!s}; check its sensor's range and step"
FALLS_SHORT = "loop {name!s} does not reach ±{torque} N·m; load it further, or leave it out with {loops}"
NOISY = say("the readings are too noisy for a verdict so near the limit; load more slowly, or take more readings")


def widest(id: str, loops: Mapping[str, Loop], resolution: float, request: Request) -> Estimate:
    """The largest ``width`` or ``lost_motion`` of any loop."""
    values = {name: value for name, loop in loops.items() if (value := getattr(loop, id)) is not None}
    worst = max(values.values(), default=0.0)
    doubts = [_angle_doubt(id, worst, name, loop, resolution, request) for name, loop in loops.items()]
    if not values:
        return Estimate(reason=doubts[0].reason)
    worst_loop = loops[max(values, key=lambda name: values[name])]
    spread_from_noise = worst_loop.bounds(id).spread - worst_loop.bounds(id, noisy=False).spread
    return _with_noise(worst, max(spread_from_noise, 0) / (2 * INTERVAL_SIGMAS), doubts)


def softest(loops: Mapping[str, Loop], resolution: float, request: Request) -> Estimate:
    """The least stiffness of any loop."""
    values = {name: loop.stiffness for name, loop in loops.items() if loop.stiffness is not None}
    worst = min(values.values(), default=0.0)
    doubts = [_stiffness_doubt(worst, name, loop, resolution, request) for name, loop in loops.items()]
    if not values:
        return Estimate(reason=doubts[0].reason)
    worst_loop = loops[min(values, key=lambda name: values[name])]
    return _with_noise(worst, worst * worst_loop.stiffness_error, doubts)


def _with_noise(value: float, standard_error: float, doubts: list[Doubt]) -> Estimate:
    """A fail stands if any loop is surely over its limit, so only the worst loop's noise can undo one."""
    margin = INTERVAL_SIGMAS * standard_error
    return Estimate(value, standard_error=standard_error, doubts=[*doubts, Doubt(margin, NOISY, margin)])


def _angle_doubt(id: str, worst: float, name: str, loop: Loop, resolution: float, request: Request) -> Doubt:
    """How far above the `worst` width or lost motion this loop's may truly be. The largest cause is the reason."""
    if not loop.follows:
        return Doubt(math.inf, say(DOES_NOT_FOLLOW, name=name))
    value = getattr(loop, id)
    if value is None:
        return Doubt(math.inf, say(FALLS_SHORT, name=name, torque=loop.lost_motion_nm, loops=Option("loops")))
    most = max(loop.bounds(id).most, value)
    most_without_noise = max(loop.bounds(id, noisy=False).most, value)
    sparse = say(
        "between the readings of loop {name!s} it may be up to {most} {unit}; "
        "take readings at {level} N·m, or in finer steps",
        name=name,
        most=(most + resolution) / request.radians_per_unit,
        unit=request.unit,
        level=0 if id == "width" else say("±{torque}", torque=loop.lost_motion_nm),
    )
    causes = {
        sparse: most_without_noise - value,
        _too_coarse(resolution, request): resolution,
        NOISY: most - most_without_noise,
    }
    return Doubt(most + resolution - worst, max(causes, key=lambda reason: causes[reason]))


def _stiffness_doubt(worst: float, name: str, loop: Loop, resolution: float, request: Request) -> Doubt:
    """How far below the `worst` stiffness this loop's may truly be."""
    if not loop.follows:
        return Doubt(math.inf, say(DOES_NOT_FOLLOW, name=name))
    if loop.stiffness is None or loop.stalls:
        return Doubt(math.inf, say(STALLS, name=name))
    # Both are compliances, in radians per N·m, which add to the loop's own.
    from_resolution = resolution / ((1 - STIFF_FROM) * loop.peak_torque_nm)
    from_noise = INTERVAL_SIGMAS * loop.stiffness_error / loop.stiffness
    least_stiffness = 1 / (1 / loop.stiffness + from_resolution + from_noise)
    reason = _too_coarse(resolution, request) if from_resolution > from_noise else NOISY
    return Doubt(0, reason, worst - least_stiffness)


def _too_coarse(resolution: float, request: Request) -> str:
    return say(
        "the angle is saved in steps of {step} {unit}, too coarse for a pass; record it more finely",
        step=resolution / request.radians_per_unit,
        unit=request.unit,
    )


def softest_chord(loops: Mapping[str, Loop], low_nm: float, high_nm: float, resolution: float) -> Estimate:
    """The least stiffness of any loop's mid-line, as a chord between two torques."""
    chords: list[Compliance] = []
    doubts = []
    for name, loop in loops.items():
        top_nm = min(high_nm, loop.peak_torque_nm)
        if top_nm < CHORD_REACH * high_nm or top_nm <= low_nm:
            doubts.append(Doubt(math.inf, say(FALLS_SHORT, name=name, torque=high_nm, loops=Option("loops"))))
        elif not loop.follows:
            doubts.append(Doubt(math.inf, say(DOES_NOT_FOLLOW, name=name)))
        elif loop.stalls:
            doubts.append(Doubt(math.inf, say(STALLS, name=name)))
        else:
            chord = loop.chord(low_nm, top_nm)
            one_step = resolution / (top_nm - low_nm)
            chords.append(Compliance(chord.value, chord.least - one_step, chord.most + one_step))

    compliance = max((chord.value for chord in chords), default=0)
    if compliance <= 0:
        if doubts:
            return Estimate(reason=doubts[0].reason)
        return Estimate(reason=say(STALLS, name=next(iter(loops))) if loops else TOO_SMALL)

    min_compliance = compliance / MAX_CHORD_FACTOR
    value = 1 / compliance
    most = 1 / max(min_compliance, *(chord.least for chord in chords))
    least = 1 / max(min_compliance, *(chord.most for chord in chords))
    reason = say("the readings are too few, coarse or noisy for a verdict so near the limit; take finer ones")
    return Estimate(value, doubts=[*doubts, Doubt(most - value, reason, value - least)])
