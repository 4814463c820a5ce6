"""A verdict must hold with and without the zero and the lag of the torque that the loops themselves show."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.hysteresis.faults import (
    Loops,
)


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
