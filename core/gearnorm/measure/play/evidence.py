"""The backlash of a play test as evidence, with its doubts, notes and chart."""

import math

from gearnorm.base.arrays import Array, for_drawing, peak_rows
from gearnorm.base.document import Chart, Series
from gearnorm.base.messages import say
from gearnorm.measure.evidence import Doubt, Estimate, Evidence
from gearnorm.measure.kind import Request
from gearnorm.measure.play.approaches import backlash_by_approaches
from gearnorm.measure.play.backlash import Backlash
from gearnorm.measure.play.readings import PlayReadings, read_play_columns
from gearnorm.measure.play.rocking import backlash_by_rocking
from gearnorm.reading.recording import Recording
from gearnorm.signal.noise import INTERVAL_SIGMAS, white_noise_deviation

DRAWN_POINTS = 2000


def evidence_of(recording: Recording, request: Request) -> Evidence:
    readings = read_play_columns(recording, request.options)
    if readings.target is None:
        backlash = backlash_by_rocking(readings.angle)
        method = say(
            "Backlash is the median swing of the rocked shaft from flank to flank. Swings found: {count}.",
            count=backlash.gaps.size,
        )
    else:
        backlash = backlash_by_approaches(readings.target, readings.angle)
        method = say(
            "Backlash is the largest gap between the approaches to one target from both sides, or between two "
            "rests while it is held. Targets compared: {count}.",
            count=backlash.gaps.size,
        )

    faults = [*readings.faults, *filter(None, [backlash.fault])]
    notes = [method, *(say("Warning: {reason}.", reason=fault) for fault in faults)]
    if backlash.within_noise and not faults:
        notes.append(
            say(
                "The stops from both sides agree within their noise. That shows a drive without play, provided that "
                "no load kept the shaft on one flank."
            )
        )
    doubts = [Doubt(math.inf, fault) for fault in faults]
    return Evidence(
        {"backlash": _estimate(backlash, readings)},
        notes=notes,
        doubts=doubts,
        charts=[_chart(readings.angle, request)],
    )


def _estimate(backlash: Backlash, readings: PlayReadings) -> Estimate:
    """The backlash may be out either way by its scatter and the angle's step, and may be as wide as the widest gap."""
    from_scatter = INTERVAL_SIGMAS * backlash.standard_error
    margin = from_scatter + readings.resolution
    if readings.resolution > from_scatter:
        reason = say("the angle is saved in steps too coarse for a verdict so near the limit; record it more finely")
    else:
        reason = say("the readings scatter too much for a verdict so near the limit; repeat the test more times")
    widest_beyond_noise = backlash.gaps.max() - backlash.value - INTERVAL_SIGMAS * white_noise_deviation(readings.angle)
    uneven = say("some swings are wider than the limit; rock the shaft with the same force each time")
    moved = say(
        "the shaft moved by more than the limit while one target was held; if that is overshoot or drift, record each "
        "stop only once it has settled"
    )
    doubts = [
        Doubt(margin, reason, margin),
        Doubt(widest_beyond_noise + readings.resolution, uneven),
        Doubt(backlash.while_held - backlash.value + readings.resolution, uneven if readings.target is None else moved),
        *(Doubt(most - backlash.value + readings.resolution, why) for why, most in backlash.may_reach.items()),
    ]
    narrowest = None
    if backlash.narrowest is not None:
        narrowest = Estimate(backlash.narrowest, standard_error=backlash.standard_error, doubts=doubts[:1])
    return Estimate(backlash.value, standard_error=backlash.standard_error, doubts=doubts, other_end=narrowest)


def _chart(angle: Array, request: Request) -> Chart:
    rows = peak_rows(angle, DRAWN_POINTS)
    series = Series("", (rows + 1.0).tolist(), for_drawing(angle[rows] / request.radians_per_unit))
    return Chart("The shaft's angle", "Reading", say("Angle, {unit}", unit=request.unit), [series])
