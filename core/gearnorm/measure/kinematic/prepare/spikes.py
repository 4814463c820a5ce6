"""Find isolated spikes in an error curve."""

from collections.abc import Iterator, Sequence

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.base.messages import say
from gearnorm.base.units import RADIANS, TURN
from gearnorm.measure.kinematic.analyse.nicks import Nick
from gearnorm.measure.kinematic.events import Event
from gearnorm.measure.kinematic.prepare.runs import Pass

# A spike stands this many large steps of the curve away from its neighbours.
OVER_STEPS = 6


def find_spikes(error: Array) -> Indices:
    """Points, alone or in twos, that leave the curve and come straight back."""
    if error.size < 50:
        return np.empty(0, dtype=np.intp)
    steps = np.abs(np.diff(error))
    some = steps if steps.size < 200_000 else steps[np.linspace(0, steps.size - 1, 99_991).astype(int)]
    large = float(np.partition(some, some.size * 9 // 10)[some.size * 9 // 10])
    if float(np.max(steps)) <= OVER_STEPS / 2 * large:
        return np.empty(0, dtype=np.intp)
    # One count of a coarse encoder is no spike, however flat the rest is; nor is a blip too small to matter.
    quantum = float(steps[steps > 0].min()) if np.count_nonzero(steps) > 10 else 0
    least = max(OVER_STEPS * max(large, quantum), float(np.std(error)) / 5)
    jumps = np.flatnonzero(steps > least / 2)
    suspects = np.unique(np.concatenate([jumps, jumps + 1]))
    starts = np.clip(suspects - 2, 0, error.size - 5)
    around = np.median(error[starts[:, None] + np.arange(5)], axis=1)
    return np.asarray(suspects[np.abs(error[suspects] - around) > least])


def handle_spikes(
    passes: list[Pass], nicks: Sequence[Nick], drop: bool, in_seconds: bool
) -> tuple[list[Pass], list[Event]]:
    kept, events = [], []
    for run in passes:
        rows = find_spikes(run.error)
        for nick in (nick for nick in nicks if nick.places.size > 1):
            rows = rows[~nick.covers(run.angle[rows] / TURN)]
        for row in rows:
            degrees = float(run.angle[row] / RADIANS["deg"])
            time = float(run.time[row]) if in_seconds and run.time is not None else None
            events.append(
                Event(
                    "spike",
                    say("output angle {angle:.6g}°", angle=degrees),
                    "dropped" if drop else "kept",
                    degrees,
                    time,
                )
            )
        kept.append(run.part(np.delete(np.arange(run.angle.size), rows)) if drop and rows.size else run)
    return kept, events


def spike_notes(spikes: Sequence[Event]) -> Iterator[str]:
    if spikes:
        places = ", ".join(f"{spike.angle_deg:.6g}°" for spike in spikes[:5]) + ", …" * (len(spikes) > 5)
        fate = "Dropped, as asked" if spikes[0].action == "dropped" else "Kept; --drop-spikes leaves spikes out"
        many = "{count} isolated spikes at output angle {places!s}. {fate}."
        yield say(
            "1 isolated spike at output angle {places!s}. {fate}." if len(spikes) == 1 else many,
            count=len(spikes),
            places=places,
            fate=fate,
        )
