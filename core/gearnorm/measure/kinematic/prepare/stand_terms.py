"""What the stand may have added to a curve besides noise: a step where something slipped, and wind-up under torque.

Each is a further column of the harmonic fit. They are only fitted, so a verdict must hold with and without them.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.base.units import TURN
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.events import Event
from gearnorm.measure.kinematic.findings import DirectionFindings, as_arrays
from gearnorm.measure.kinematic.prepare.first_fit import FirstFit
from gearnorm.measure.kinematic.prepare.single_pass import Pass
from gearnorm.signal.coverage import coverage
from gearnorm.signal.harmonic_fit import HarmonicFit, fit_harmonics
from gearnorm.signal.noise import white_noise_deviation
from gearnorm.signal.pulses import find_steps
from gearnorm.signal.resampling import low_pass

# A pass with more steps than this is rough, and has not slipped.
MOST_SLIPS = 3
# Steps that lie a whole turn apart, to within this many turns, repeat, and are the drive's own.
REPEATS_WITHIN = 0.005
# A torque can wind the drive up if its deviation is this many times its own noise and this share of its mean, and it
# accounts for this share of the error's variance.
TORQUE_OVER_NOISE = 3
LEAST_CHANGE = 0.01
LEAST_EXPLAINED = 0.05
# A load that goes round with the output changes within this order. Faster changes of the torque are the drive's own
# ripple, or the torque sensor's noise.
HIGHEST_LOAD_ORDER = 12
# It can be told from the drive's lines if they leave this share of its variance.
LEAST_OWN_SHARE = 0.05
ENOUGH_POINTS = 50_000

SLIP = say("it depends on a step at which something slipped; tighten the couplings, and measure again")
WIND_UP = say("wind-up under the logged torque may be part of it; measure again under a steady torque, or under none")


@dataclass(frozen=True, eq=False)
class StandTerms:
    """The `passes` without the terms, what was found, and the `reason` for a verdict that hangs on them."""

    passes: list[Pass]
    events: list[Event]
    notes: list[str]
    reason: str


def remove_stand_terms(
    passes: Sequence[Pass], as_recorded: Sequence[DirectionFindings], context: Context
) -> StandTerms | None:
    """None if no pass has any. `as_recorded` is what was found in each direction with the terms left in."""
    scale, unit = context.request.radians_per_unit, context.request.unit
    corrected, events, notes = [], [], []
    wind_up = 0.0
    findings = {(one.run, one.direction): one for one in as_recorded}
    slipped: dict[int | None, float] = defaultdict(float)  # so far, in each run
    for one in passes:
        one = replace(one, error=one.error - slipped[one.run])
        rows = _slip_rows(one, findings[one.run, one.direction])
        if rows:
            sizes = _joint_fit(one, one.error, list(_step_columns(one, rows)), context).effects
            one = replace(one, error=one.error - sizes @ _step_columns(one, rows))
            slipped[one.run] += float(sizes.sum())
            for row, size in zip(rows, sizes, strict=True):
                degrees = math.degrees(one.angle[row])
                events.append(Event("step", say("output angle {angle:.6g}°", angle=degrees), "removed", degrees))
                template = "The error steps by {size:.3g} {unit} at output angle {angle:.6g}°, as if something slipped."
                notes.append(say(template, size=size / scale, unit=unit, angle=degrees))
        twist = _wind_up(one, context)
        if twist is not None:
            one = replace(one, error=one.error - twist)
            wind_up = max(wind_up, float(np.ptp(twist)))
        corrected.append(one)
    if wind_up:
        template = "The logged torque varies with the error, so up to {size:.3g} {unit} of that may be wind-up."
        notes.append(say(template, size=wind_up / scale, unit=unit))
    if not notes:
        return None
    notes.append(say("The figures leave that out, and a verdict must hold with it and without it."))
    return StandTerms(corrected, events, notes, WIND_UP if wind_up else SLIP)


def _slip_rows(one: Pass, found: DirectionFindings) -> list[int]:
    """The first row after each step that the record shows not to repeat a turn earlier or later."""
    turns = one.angle / TURN
    # A step that is small beside the lines shows at first only as a drift.
    rows = find_steps(one.error - as_arrays(found.lines).at(turns) if found.drift else one.error)
    if not 0 < rows.size <= MOST_SLIPS:
        return []
    slips = []
    for row in rows.tolist():
        a_turn_away = turns[row] + np.array([-1, 1])
        was_seen_again = ((a_turn_away > turns.min()) & (a_turn_away < turns.max())).any()
        repeats = (np.abs(np.subtract.outer(turns[rows], a_turn_away)) < REPEATS_WITHIN).any()
        if was_seen_again and not repeats:
            slips.append(row)
    return slips


def _step_columns(one: Pass, rows: Sequence[int]) -> Array:
    """For each step, 0 before it and 1 from its row on."""
    return (np.arange(one.error.size) >= np.array(rows)[:, None]).astype(float)


def _joint_fit(one: Pass, values: Array, covariates: Sequence[Array], context: Context) -> HarmonicFit:
    """Of the named lines and these further columns, to any values at the pass's points."""
    some = slice(None, None, 1 + values.size // ENOUGH_POINTS)
    turns = one.angle[some] / TURN
    orders = FirstFit.of(turns, values[some], coverage(np.sort(turns)), context.lines).orders
    return fit_harmonics(turns, values[some], orders, covariates=[column[some] for column in covariates])


def _wind_up(one: Pass, context: Context) -> Array | None:
    """The part of the error that the slow changes of the torque account for.

    The weight of an arm loads the output once a turn, just as a runout moves it, so a joint fit cannot share that order
    out between the two. Such a torque is fitted alone, and takes the most that it could.
    """
    if one.torque is None or np.ptp(one.torque) == 0:
        return None
    progress = np.maximum.accumulate(np.abs(one.angle - one.angle[0])) / TURN
    torque = low_pass(progress, one.torque, HIGHEST_LOAD_ORDER)
    if torque.std() <= max(TORQUE_OVER_NOISE * white_noise_deviation(one.torque), LEAST_CHANGE * abs(torque.mean())):
        return None
    torque = (torque - torque.mean()) / torque.std()

    if _joint_fit(one, torque, [], context).residual.var() >= LEAST_OWN_SHARE:
        compliance = float(_joint_fit(one, one.error, [torque], context).effects[0])
    else:
        compliance = float(np.mean(torque * one.error))
    return compliance * torque if compliance**2 > LEAST_EXPLAINED * one.error.var() else None
