"""Report the isolated spikes of each pass, and drop them on request."""

from collections.abc import Iterator, Sequence

import numpy as np

from gearnorm.base.arrays import Indices
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.base.units import RADIANS, TURN
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.events import Event, Nick
from gearnorm.measure.kinematic.prepare.single_pass import Pass
from gearnorm.signal.pulses import find_spikes

MOST_NAMED = 5
# Two spikes are at the same place on a shaft if they lie within so many of the record's steps of it.
SAME_PLACE_STEPS = 1.1


def handle_spikes(
    passes: Sequence[Pass], nicks: Sequence[Nick], context: Context, time_in_seconds: bool
) -> tuple[list[Pass], list[Event]]:
    """The passes, less their spikes if the stand says so, and an event for each spike. What repeats is no spike."""
    drop = context.stand.drop_spikes
    kept, events = [], []
    for one in passes:
        rows = find_spikes(one.error)
        rows = rows[~_come_again(one, rows, context.shaft_orders)]
        for nick in nicks:
            if nick.centres.size > 1:
                rows = rows[~nick.covers(one.angle[rows] / TURN)]
        for row in rows:
            degrees = float(one.angle[row] / RADIANS["deg"])
            time = float(one.time[row]) if time_in_seconds and one.time is not None else None
            where = say("output angle {angle:.6g}°", angle=degrees)
            events.append(Event("spike", where, "dropped" if drop else "kept", angle_deg=degrees, time_s=time))
        kept.append(one.part(np.delete(np.arange(one.angle.size), rows)) if drop and rows.size else one)
    return kept, events


def _come_again(one: Pass, rows: Indices, shafts: Sequence[float]) -> np.ndarray:
    """Which of these rows have another of them just one turn of a shaft away."""
    turns = one.angle[rows] / TURN
    within = SAME_PLACE_STEPS * one.travel / TURN / one.angle.size
    rising = np.sort(turns)
    repeats = np.zeros(rows.size, dtype=bool)
    for period in (sign / order for order in shafts for sign in (1, -1) if 1 / order > 4 * within):
        repeats |= np.searchsorted(rising, turns + period + within) > np.searchsorted(rising, turns + period - within)
    return repeats


def spike_notes(spikes: Sequence[Event]) -> Iterator[str]:
    if not spikes:
        return
    places = ", ".join(f"{spike.angle_deg:.6g}°" for spike in spikes[:MOST_NAMED])
    if len(spikes) > MOST_NAMED:
        places += ", …"
    fate = (
        "Dropped, as asked"
        if spikes[0].action == "dropped"
        else say("Kept; {drop_spikes} leaves spikes out", drop_spikes=Option("drop_spikes", True))
    )
    if len(spikes) == 1:
        yield say("1 isolated spike at output angle {places!s}. {fate}.", places=places, fate=fate)
    else:
        yield say(
            "{count} isolated spikes at output angle {places!s}. {fate}.", count=len(spikes), places=places, fate=fate
        )
