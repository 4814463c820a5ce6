"""The lines, curves and events of a record, as a result keeps them for its tables and pictures."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from gearnorm.base.arrays import for_drawing, peak_rows
from gearnorm.base.units import tidy
from gearnorm.drive.drive import Drive
from gearnorm.drive.orders import Cause, plain_order
from gearnorm.measure.kinematic.analyse.synthesis import wheel_average
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.diagnosis.line_causes import Suspects
from gearnorm.measure.kinematic.findings import UNEXPLAINED, Findings, FoundLine, Trace
from gearnorm.measure.kinematic.records import Direction, RecordEvent, ResultLine, WheelCurve
from gearnorm.measure.kinematic.shafts import part_of

DRAWN_POINTS = 3000
# A unit of a lot lists the lines that are this share of its strongest.
STRONG_SHARE = 0.02
# How well the order of an unexplained line is known: in cycles over a curve, and as a share in a spectrum.
NEAR_CYCLES = 0.1
NEAR_SHARE = 0.002
# A curve with more cycles of its fastest strong line than this is drawn as a band, so a few are also drawn close up.
BAND_FROM_CYCLES = 100
CLOSE_UP_CYCLES = 12
CLOSE_UP_SHARE = 0.1


def drawn_record(findings: Findings, context: Context) -> dict[str, Any]:
    drawn = context.request.drawn
    return {
        "lines": _lines(context, findings.lines if drawn else strong(findings.lines), findings.traces),
        "motion": {key: tidy(value) for key, value in findings.motion.items()},
        "events": [RecordEvent(**vars(event)) for event in findings.events],
        "directions": [_direction(context, trace) for trace in findings.traces],
        "wheels": list(_wheels(context, findings.traces)) if drawn else [],
    }


def strong(lines: Sequence[FoundLine], share: float = STRONG_SHARE) -> list[FoundLine]:
    least = share * max((line.amplitude for line in lines), default=0)
    return [line for line in lines if line.amplitude >= least]


def _lines(context: Context, lines: Sequence[FoundLine], traces: Sequence[Trace]) -> list[ResultLine]:
    scale = context.request.radians_per_unit
    return [
        ResultLine(
            order=plain_order(line.order),
            amplitude=tidy(line.amplitude / scale),
            unit=context.request.unit,
            cause=line.cause,
            direction=line.direction,
            candidates=tuple(_suspects(context, line, traces).of(line.order)) if line.cause == UNEXPLAINED else (),
        )
        for line in lines
    ]


def _suspects(context: Context, line: FoundLine, traces: Sequence[Trace]) -> Suspects:
    known = context.lines, context.drive.ratio, context.encoders
    if not traces:
        return Suspects(*known, None, NEAR_SHARE * line.order)
    return Suspects(*known, traces[0].cover.points_per_turn, NEAR_CYCLES / traces[0].cover.turns)


def _direction(context: Context, trace: Trace) -> Direction:
    scale, drawn = context.request.radians_per_unit, context.request.drawn
    largest = trace.values["kinematic_error"].value

    def points(start: int, end: int) -> tuple[list[float], list[float]]:
        if not drawn or end <= start:
            return [], []
        rows = start + peak_rows(trace.error[start:end], DRAWN_POINTS)
        return np.round(trace.turns[rows] * 360, 5).tolist(), for_drawing(trace.error[rows] / scale)

    whole, close = points(0, trace.turns.size), points(*_close_up(trace)) if drawn else ([], [])
    return Direction(
        direction=trace.direction,
        turns=tidy(trace.cover.turns),
        points=trace.turns.size,
        kinematic_error=None if largest is None else tidy(largest / scale),
        lines=_lines(context, trace.lines, [trace]) if drawn else [],
        angle_deg=whole[0],
        error=whole[1],
        run=trace.run,
        close_up_deg=close[0],
        close_up=close[1],
        raw_peak_to_peak=tidy(float(np.ptp(trace.error)) / scale),
        noise=tidy(trace.noise / scale),
        drift_per_turn=tidy(trace.drift / scale),
    )


def _close_up(trace: Trace) -> tuple[int, int]:
    """The rows of a few cycles around the curve's highest point; none if the whole curve can be read as it is."""
    fast = [line for line in strong(trace.lines, CLOSE_UP_SHARE) if line.order * trace.cover.turns > BAND_FROM_CYCLES]
    if not fast:
        return 0, 0
    span = CLOSE_UP_CYCLES / max(fast, key=lambda line: line.amplitude).order
    start = max(trace.turns[0], min(trace.turns[np.argmax(trace.error)] - span / 2, trace.turns[-1] - span))
    first, last = np.searchsorted(trace.turns, [start, start + span])
    return int(first), int(last)


def _wheels(context: Context, traces: Sequence[Trace]) -> Iterator[WheelCurve]:
    for trace in traces:
        for part, speed in _shafts(context.drive):
            if found := wheel_average(trace, float(speed)):
                error = found[0] / context.request.radians_per_unit
                yield WheelCurve(
                    part=part,
                    direction=trace.direction,
                    order=plain_order(float(speed)),
                    turns_averaged=found[1],
                    peak_to_peak=tidy(float(np.ptp(error))),
                    error=for_drawing(error),
                    run=trace.run,
                )


def _shafts(drive: Drive) -> Iterator[tuple[str, Fraction]]:
    """Each shaft's member and turns per output turn, from the output back to the input."""
    speed = Fraction(1)
    for number, stage in reversed(list(enumerate(drive.stages, 1))):
        for slot in ("A1", "Au") if number == len(drive.stages) else ("Au",):
            speed *= abs(stage.exact_ratio()) if slot == "Au" else 1
            part = next((line.part for line in stage.lines() if line.slot == slot), "shaft")
            yield part_of(Cause(part, "", number if len(drive.stages) > 1 else None)), speed
