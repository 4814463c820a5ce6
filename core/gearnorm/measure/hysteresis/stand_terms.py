"""A verdict must hold with and without the stand's terms: drift, lag, the torque's zero and an input that moves."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.hysteresis.faults import Loops

INPUT_MOVES = say(
    "the input's angle follows the load, though that shaft should be locked; name its column with {input_angle}, or "
    "leave it out with {ignore} if the angle is the twist itself",
    input_angle=Option("input_angle"),
    ignore=Option("ignore"),
)


def figure_of(figure: Callable[[Loops], Estimate], loops: Loops, against_input: Sequence[Loops] = ()) -> Estimate:
    """The figure of the worst loop, with that of the loop furthest from it as its other end.

    `against_input` are the same loops with the input's movement added, and with it taken off.
    """
    worst = _with_stand_terms(figure, loops, against_input)
    if worst.value is None or len(loops) == 1:
        return worst
    distances = {}
    for name, loop in loops.items():
        if loop.reaches_rated and (value := figure({name: loop}).value) is not None:
            distances[name] = abs(value - worst.value)
    if not distances:
        return worst
    furthest = max(distances, key=lambda name: distances[name])
    alone = [{name: loop for name, loop in other.items() if name == furthest} for other in against_input]
    return replace(worst, other_end=_with_stand_terms(figure, {furthest: loops[furthest]}, alone))


def _with_stand_terms(figure: Callable[[Loops], Estimate], loops: Loops, against_input: Sequence[Loops]) -> Estimate:
    """A figure of the loops as recorded. Its verdict must also hold with each term that the record shows."""
    given = figure(loops)
    if given.value is None:
        return given
    doubts = list(given.doubts)
    for corrected_loops, reason in [*_corrections(loops), *((other, INPUT_MOVES) for other in against_input)]:
        corrected = figure(corrected_loops) if corrected_loops else Estimate()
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
    yield from _corrections_of_torque(loops)
    if any(loop.drift for loop in loops.values()):
        reason = say(
            "a loop does not close, as if the angle's zero drifted, and the verdict depends on that; let the stand "
            "settle, and load the drive a few times before the record begins"
        )
        closed = {name: loop.without_drift for name, loop in loops.items()}
        yield closed, reason
        yield from _corrections_of_torque(closed)


def _corrections_of_torque(loops: Loops) -> Iterator[tuple[Loops, str]]:
    if lag_nm := max((loop.lag.likeliest_nm for loop in loops.values()), default=0.0):
        reason = say(
            "the angle turns back before the torque does, as if the torque were {torque:.2g} N·m late, which narrows "
            "the loop; read both at the same moment, or load in steps and rest at each",
            torque=lag_nm,
        )
        yield {name: loop.without_lag[1] for name, loop in loops.items()}, reason
        loops = {name: loop.without_lag[0] for name, loop in loops.items()}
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
