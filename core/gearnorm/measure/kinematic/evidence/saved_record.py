"""The lines, curves and events of a record, as a result keeps them for its tables and pictures."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from gearnorm.base.arrays import for_drawing, peak_rows
from gearnorm.base.units import tidy
from gearnorm.drive.orders import plain_order
from gearnorm.drive.shafts import main_shafts_of
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.diagnosis.unexplained import possible_origins
from gearnorm.measure.kinematic.findings import UNEXPLAINED, DirectionFindings, Findings, FoundLine, strong_lines
from gearnorm.measure.kinematic.records import Direction, RecordEvent, ResultLine, WheelCurve
from gearnorm.signal.coverage import WHOLE, Coverage
from gearnorm.signal.spectra import synchronous_average

DRAWN_POINTS = 3000
# A curve with more cycles than this, of a line with this share of its largest, is drawn as a band. So a few of those
# cycles are also drawn close up.
BAND_FROM_CYCLES = 100
CLOSE_UP_SHARE = 0.1
CLOSE_UP_CYCLES = 12
# The points over one turn of a wheel.
LEAST_WHEEL_POINTS, MOST_WHEEL_POINTS = 12, 1000


def saved_record(findings: Findings, context: Context) -> dict[str, Any]:
    """A result that is not to be drawn, such as a unit of a lot, keeps its strong lines and no curve."""
    drawn = context.request.drawn
    coverage = findings.directions[0].coverage if findings.directions else None
    return {
        "lines": _lines(findings.lines if drawn else strong_lines(findings.lines), coverage, context),
        "motion": {name: tidy(value) for name, value in findings.motion.items()},
        "events": [RecordEvent(**vars(event)) for event in findings.events],
        "directions": [_direction(one, context) for one in findings.directions],
        "wheels": [wheel for one in findings.directions for wheel in _wheels(one, context)] if drawn else [],
    }


def _lines(lines: Sequence[FoundLine], coverage: Coverage | None, context: Context) -> list[ResultLine]:
    scale = context.request.radians_per_unit
    return [
        ResultLine(
            order=plain_order(line.order),
            amplitude=tidy(line.amplitude / scale),
            phase_deg=None if line.phase is None else round(math.degrees(line.phase), 4) % 360,
            unit=context.request.unit,
            cause=line.cause,
            direction=line.direction,
            candidates=tuple(possible_origins(line.order, coverage, context)) if line.cause == UNEXPLAINED else (),
        )
        for line in lines
    ]


def _direction(found: DirectionFindings, context: Context) -> Direction:
    scale, drawn = context.request.radians_per_unit, context.request.drawn
    nothing = slice(0, 0)
    angle_deg, error = _drawn_points(found, slice(None) if drawn else nothing, scale)
    close_up_deg, close_up = _drawn_points(found, _close_up_rows(found) if drawn else nothing, scale)
    kinematic_error = found.values["kinematic_error"].value
    return Direction(
        direction=found.direction,
        run=found.run,
        turns=tidy(found.coverage.turns),
        points=found.turns.size,
        kinematic_error=None if kinematic_error is None else tidy(kinematic_error / scale),
        lines=_lines(found.lines, found.coverage, context) if drawn else [],
        angle_deg=angle_deg,
        error=error,
        close_up_deg=close_up_deg,
        close_up=close_up,
        raw_peak_to_peak=tidy(float(np.ptp(found.error)) / scale),
        noise=tidy(found.noise / scale),
        drift_per_turn=tidy(found.drift / scale),
    )


def _drawn_points(found: DirectionFindings, rows: slice, scale: float) -> tuple[list[float], list[float]]:
    """The angles in degrees and the errors to draw of these rows."""
    turns, error = found.turns[rows], found.error[rows]
    if turns.size == 0:
        return [], []
    kept = peak_rows(error, DRAWN_POINTS)
    return np.round(turns[kept] * 360, 5).tolist(), for_drawing(error[kept] / scale)


def _close_up_rows(found: DirectionFindings) -> slice:
    """A few cycles around the curve's highest point. There are none if the whole curve can be read as it is."""
    strong = strong_lines(found.lines, CLOSE_UP_SHARE)
    fast = [line for line in strong if line.order * found.coverage.turns > BAND_FROM_CYCLES]
    if not fast:
        return slice(0, 0)
    span = CLOSE_UP_CYCLES / max(fast, key=lambda line: line.amplitude).order
    highest = found.turns[np.argmax(found.error)]
    start = max(found.turns[0], min(highest - span / 2, found.turns[-1] - span))
    first, last = np.searchsorted(found.turns, [start, start + span])
    return slice(int(first), int(last))


def _wheels(found: DirectionFindings, context: Context) -> Iterator[WheelCurve]:
    """The error over one turn of each main shaft, where the record has two such turns or more to average."""
    coverage = found.coverage
    for part, exact_order in main_shafts_of(context.drive.stages):
        order = float(exact_order)
        turns = int(coverage.turns * order + 1 - WHOLE)
        points = min(round(coverage.points_per_turn / order), MOST_WHEEL_POINTS)
        if turns < 2 or points < LEAST_WHEEL_POINTS or coverage.gaps:
            continue
        error = synchronous_average(found.turns, found.error, order, turns, points) / context.request.radians_per_unit
        yield WheelCurve(
            part=part,
            direction=found.direction,
            run=found.run,
            order=plain_order(order),
            turns_averaged=turns,
            peak_to_peak=tidy(float(np.ptp(error))),
            error=for_drawing(error),
        )
