"""Find the starts in a log of torque and angle, row by row. Torques are in N·m, and angles in any one unit.

A **push** is a stretch in which the torque stays on one side of zero. In a push that is a **start**, the torque rises
while the shaft is at rest, and the shaft then turns and stays turned. At rest it may still wind up elastically.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from gearnorm.signal import white_noise_deviation
from gearnorm_torque.torque_column import SIGMAS, Array

# A push reaches from this share of the log's greatest torque, and rises to twice that at least.
PUSH_FROM = 0.03
# A shaft has turned once it has moved by this many times what its noise and its step can fake.
TURNED_FROM = 10
# It is under way from this share of its greatest speed in the push, and from this many times its speed of winding up.
UNDER_WAY_FROM = 0.05
WIND_UP_MARGIN = 3
# A torque that is raised slowly takes at least so many rows at rest, from under this share of what it reaches.
MIN_RAMP_ROWS = 3
RAMP_FROM = 0.7
# A torque that rises this many times as fast as the log's slow ramps is a move to the next position.
SUDDEN_FROM = 10
# In a move the shaft turns within this share of the rows for which it rests before a usual start.
AT_ONCE_SHARE = 0.05
# A shaft may coast on for this share of a push's rows, where the stand cuts the torque as soon as it starts.
COASTING_SHARE = 0.1
# Between a start and the torque's peak, a dip of this share shows that the peak is another event.
DIP_FROM = 0.05
# A shaft gathers speed if each third of its movement is this many times as fast as the one before.
GATHERS_BY = 1.2
# The torque's zero is its commonest reading at rest, among so many bins, if that is this many times the usual count.
ZERO_BINS = 50
ZERO_STANDS_OUT = 4

# "start": the shaft broke away. "held": it withstood the torque. "move": it was jerked, as to a new position.
# "unclear": it turned, and no rest is seen before that.
Outcome = Literal["start", "held", "move", "unclear"]


@dataclass(frozen=True)
class Push:
    """`torque` is the size of what the shaft withstood at rest, which is read at `row`, and is `least` to `most`.

    `sign` is the torque's, and `travel` the angle turned from `position`. `rise` is the torque's gain in a row, or 0 if
    it came as a step. A start has `rows_at_rest` before it. `held_after` is any torque that the shaft withstood once it
    had stopped again.
    """

    outcome: Outcome
    rows: slice
    sign: int
    position: float
    travel: float
    row: int
    torque: float
    least: float = 0
    most: float = 0
    rise: float = 0
    held_after: float = 0
    rows_at_rest: int = 0


def reading_at_rest(torque: Array, angle: Array) -> float:
    """What the torque reads between the pushes. It is 0 where the log never idles."""
    is_still = np.abs(np.diff(angle, prepend=angle[0])) <= _false_movement(angle)
    idle = torque[is_still & (np.abs(torque) < np.abs(torque).max() / 2)]
    if not idle.size:
        return 0.0
    counts, edges = np.histogram(idle, ZERO_BINS, range=(torque.min(), torque.max()))
    fullest = int(np.argmax(counts))
    if counts[fullest] < ZERO_STANDS_OUT * np.quantile(counts[counts > 0], 0.25):
        return 0.0
    width = edges[1] - edges[0]
    return float(np.median(idle[np.abs(idle - edges[fullest] - width / 2) < 1.5 * width]))


def find_pushes(torque: Array, angle: Array, noise: float) -> list[Push]:
    """In the order of the log. The torque is counted from its zero, and `noise` is its deviation."""
    false_movement = _false_movement(angle)
    pushes = []
    for rows, sign in _stretches_of_one_sign(torque, noise):
        push = _push(sign * torque[rows], angle[rows], rows, sign, noise, false_movement)
        if push.outcome != "start":
            longer = _with_coasting(rows, angle)
            coasted = _push(sign * torque[longer], angle[longer], longer, sign, noise, false_movement)
            push = coasted if coasted.outcome == "start" else push
        pushes.append(push)
    return _beside_the_slow_starts(pushes, torque)


def _false_movement(angle: Array) -> float:
    """How far two readings of a shaft at rest may differ."""
    return max(SIGMAS * np.sqrt(2) * white_noise_deviation(angle), 1.5 * _resolution(angle), 1e-12 * np.ptp(angle))


def _resolution(angle: Array) -> float:
    """The smallest step, if the angle is seen to take just one and then stay. A steady slip has no such step."""
    steps = np.abs(np.diff(angle))
    is_alone = (steps[1:-1] > 0) & (steps[:-2] == 0) & (steps[2:] == 0)
    if not is_alone.any():
        return 0.0
    smallest = float(steps[steps > 0].min())
    return smallest if steps[1:-1][is_alone].min() < 1.5 * smallest else 0.0


def _stretches_of_one_sign(torque: Array, noise: float) -> Iterator[tuple[slice, int]]:
    floor = max(PUSH_FROM * np.abs(torque).max(), SIGMAS * noise)
    signs = np.sign(torque) * (np.abs(torque) > floor)
    edges = np.concatenate([[0], np.flatnonzero(np.diff(signs)) + 1, [torque.size]])
    peaks = np.maximum.reduceat(np.abs(torque), edges[:-1])
    for place in np.flatnonzero(peaks > 2 * floor):
        yield slice(int(edges[place]), int(edges[place + 1])), int(signs[edges[place]])


def _with_coasting(rows: slice, angle: Array) -> slice:
    """The rows and those just after them, unless the angle only jumps there, as from one record to the next."""
    stop = min(rows.stop + max(round(COASTING_SHARE * (rows.stop - rows.start)), 2), angle.size)
    steps = np.abs(np.diff(angle[rows.stop - 1 : stop]))
    is_one_jump = steps.size < 2 or steps.max() > 0.8 * steps.sum()
    return rows if is_one_jump else slice(rows.start, stop)


def _push(torque: Array, angle: Array, rows: slice, sign: int, noise: float, false_movement: float) -> Push:
    """Of one push's rows, with its torque made positive."""
    peak_row = int(np.argmax(torque))
    travel = float(angle[-1] - angle[0])
    held = Push("held", rows, sign, float(angle[0]), travel, rows.start + peak_row, float(torque[peak_row]))
    held = replace(held, least=_without_spikes(torque), rise=_rise(torque, peak_row))
    # An elastic twist comes back as the torque falls.
    if abs(travel) <= max(TURNED_FROM * false_movement, np.ptp(angle) / 2):
        return held if torque.size >= MIN_RAMP_ROWS else replace(held, outcome="unclear")

    forward = np.sign(travel) * (angle - angle[0])
    window, advance = _advance(forward, false_movement)
    first_half_of_rise = slice(0, int(np.argmax(torque >= torque[peak_row] / 2)) + 1)
    wind_up = WIND_UP_MARGIN * abs(float(np.median(advance[first_half_of_rise])))
    is_still = advance <= wind_up + false_movement
    is_under_way = ~is_still & (advance > UNDER_WAY_FROM * advance.max())
    if not is_under_way.any():
        return replace(held, outcome="unclear")

    stops = int(np.flatnonzero(is_under_way)[-1])
    still_row = int(np.argmax(torque[:stops] * is_still[:stops]))
    slow_row = int(np.argmax(torque[:stops] * ~is_under_way[:stops]))
    rise = _rise(torque, slow_row)
    if not rise:
        return replace(held, outcome="unclear", rows_at_rest=int(np.sum(np.cumsum(is_under_way) == 0)))

    # Where the torque falls back as the shaft runs on, its peak was the start. Otherwise the stand raised it further.
    dip = np.max(np.maximum.accumulate(torque[slow_row : peak_row + 1]) - torque[slow_row : peak_row + 1], initial=0)
    peak_is_start = forward[peak_row] < abs(travel) / 2 and dip <= DIP_FROM * torque[peak_row] + 2 * SIGMAS * noise
    row = peak_row if peak_is_start else still_row
    # A start is seen up to one window late, and a torque that went on rising has gained that much.
    gained_unseen = 0 if peak_is_start else window * rise
    # A later torque may have been the start's, read late, unless the shaft is seen to gather speed under it.
    was_driven_on = not peak_is_start and _gathers_speed(advance[slow_row + 1 : peak_row + 1])
    return Push(
        "start",
        rows,
        sign,
        held.position,
        travel,
        row=rows.start + row,
        torque=float(torque[row]),
        least=_without_spikes(torque[: still_row + 2]) - gained_unseen,
        most=float(torque[slow_row if was_driven_on else peak_row]) + rise,
        rise=rise,
        rows_at_rest=still_row + int(np.argmin(is_still[still_row:])) or 1,
        held_after=_without_spikes(torque[stops + 1 :]),
    )


def _advance(forward: Array, false_movement: float) -> tuple[int, Array]:
    """The angle turned in the rows up to each, over the fewest rows in which a start stands clear of the noise."""
    window = 1
    while True:
        advance = forward - forward[np.maximum(np.arange(forward.size) - window, 0)]
        if UNDER_WAY_FROM * advance.max() > false_movement or 4 * window > forward.size:
            return window, advance
        window *= 2


def _gathers_speed(advance: Array) -> bool:
    """Whether each third of a movement is clearly faster than the one before."""
    if advance.size < 3:
        return False
    first, second, third = (part.mean() for part in np.array_split(advance, 3))
    return bool(0 < GATHERS_BY * first < second < third / GATHERS_BY)


def _rise(torque: Array, row: int) -> float:
    """The mean gain in a row up to this one, or 0 if the torque was not raised slowly to there."""
    was_raised = row >= MIN_RAMP_ROWS and torque[0] < RAMP_FROM * torque[row]
    return float(torque[row] - torque[0]) / row if was_raised else 0.0


def _without_spikes(torque: Array) -> float:
    """The greatest torque that two rows in a row reach."""
    return float(np.minimum(torque[1:], torque[:-1]).max(initial=0))


def _beside_the_slow_starts(pushes: list[Push], torque: Array) -> list[Push]:
    """A push that turns the shaft far more suddenly than they do is a move. One that turns it far less is a wind-up."""
    starts = [push for push in pushes if push.outcome == "start"]
    if not starts:
        return pushes
    slow_rise = np.quantile([push.rise for push in starts], 0.25, method="lower")
    at_once = max(MIN_RAMP_ROWS, AT_ONCE_SHARE * np.median([push.rows_at_rest for push in starts]))
    usual_travel = np.median([abs(push.travel) for push in starts])

    def settled(push: Push) -> Push:
        if push.outcome == "held":
            return push
        rows_to_rise = 1 + np.argmax(push.sign * torque[push.rows] >= RAMP_FROM * push.torque)
        if push.torque / rows_to_rise > SUDDEN_FROM * slow_rise:
            # A shaft that first withstood a sudden torque may have been hard to start, or the torque may have been
            # filtered. Such a push can keep a unit from passing, but no more.
            withstood = push.outcome == "start" or push.rows_at_rest > at_once
            return replace(push, outcome="unclear" if withstood else "move")
        is_wind_up = push.outcome == "unclear" and push.rise and abs(push.travel) < usual_travel / 2
        return replace(push, outcome="held") if is_wind_up else push

    return list(map(settled, pushes))
