"""Play from angles alone: a shaft that is rocked, or one that is sent to targets from both sides. Angles are in arcsec.

No channel is clipped here, since a shaft at rest on a rail looks just like one at rest on a flank.
"""

import numpy as np

from . import channels
from .drives import any_drive
from .trials import ARCSEC_PER_DEGREE, Trial

OF_ANY_STAND = ("few points", "part of a cycle", "gaps", "dead", "reversed", "coarse")
SECONDS_PER_ROW = 0.05


def trial(draw):
    play = draw.log_between(60, 1800)
    layout = draw.one_of(["rocked", "targets"])
    if layout == "rocked":
        draw.choose_spoilers([*OF_ANY_STAND, "stick-slip"])
        truth, columns = rocked(draw, play)
    else:
        draw.choose_spoilers([*OF_ANY_STAND, "late", "short swing", "pushed at target"])
        truth, columns = sent_to_targets(draw, play)
    limits = {"play.backlash": draw.upper_limit(truth)}
    return Trial("play", layout, any_drive(draw), {"backlash": float(truth)}, limits, columns)


def rocked(draw, play):
    """The input is locked, and the output goes from flank to flank and rests on each."""
    levels = play / 2 * (-1.0) ** np.arange(draw.whole_between(8, 16))
    if draw.has("stick-slip"):
        # The shaft sticks short of the flank in many swings, though never in the second and third.
        sticks = draw.random.random(levels.size) < 0.6
        sticks[1:3] = False
        levels[sticks] *= draw.random.uniform(0.2, 0.9, sticks.sum())
    rows_per_rest = draw.whole_between(20, 60)
    angle, _ = move_between(levels, rows_per_rest)
    kept = kept_rows(draw, angle.size, rows_per_cycle=2 * rows_per_rest)
    # Readings that all miss a flank look like those of a smaller play, so only the swing between them counts.
    swing = np.ptp(angle[kept])
    truth = swing if swing > 0 else play
    return truth, {"time [s]": clock(kept), "angle [deg]": read_angle(draw, angle[kept], truth)}


def sent_to_targets(draw, play):
    """The command steps up through its targets and down again, and the output stops half the play short of each."""
    count = draw.whole_between(4, 7)
    spacing = draw.one_of([5, 10, 30]) * ARCSEC_PER_DEGREE
    if draw.has("short swing"):
        spacing = draw.between(0.3, 1.8) * play / (count - 1)
    one_cycle = np.r_[np.arange(count), np.arange(count - 2, 0, -1)]
    visits = np.r_[np.tile(one_cycle, draw.whole_between(2, 4)), 0]
    from_below = np.r_[False, np.diff(visits) > 0]
    plays = play * draw.random.uniform(0.6, 1, count)
    stops = spacing * visits + np.where(from_below, -0.5, 0.5) * plays[visits]
    if draw.has("short swing"):
        # The output moves only once the command has crossed the play, which it barely does, if at all.
        plays[:] = play
        stops[0] = play / 2
        for index in range(1, visits.size):
            command = spacing * visits[index]
            stops[index] = np.clip(stops[index - 1], command - play / 2, command + play / 2)
    if draw.has("pushed at target"):
        # Gravity keeps the shaft on one flank, and only a push shows the other.
        stops = spacing * visits - plays[visits] / 2

    rows_per_rest = draw.whole_between(20, 40)
    angle, at_rest = move_between(stops, rows_per_rest)
    visit = np.arange(angle.size) // rows_per_rest
    on_lower_flank = from_below[visit]
    if draw.has("pushed at target"):
        progress = np.arange(angle.size) % rows_per_rest / rows_per_rest
        push_starts = draw.between(0.35, 0.7)
        on_lower_flank = (progress < push_starts) | (progress > push_starts + 0.2)
        angle = angle + np.where(on_lower_flank, 0, plays[visits[visit]])

    kept = kept_rows(draw, angle.size, rows_per_cycle=one_cycle.size * rows_per_rest)
    if draw.has("pushed at target") and on_lower_flank[kept].all():
        # A log that misses every push is that of a drive without play, so the first push is read.
        kept[np.argmin(on_lower_flank)] = True
    # The play counts at the targets where both flanks were read. If there is none, the record shows no play at all.
    lower, upper = (visits[visit[kept & at_rest & flank & (visit > 0)]] for flank in (on_lower_flank, ~on_lower_flank))
    shown = np.intersect1d(lower, upper)
    truth = plays[shown].max() if shown.size else plays.min()
    if draw.has("late"):
        angle = channels.delay(angle, draw.whole_between(1, rows_per_rest))
    target_deg = spacing * visits[visit[kept]] / ARCSEC_PER_DEGREE
    return truth, {
        "time [s]": clock(kept),
        "target [deg]": target_deg,
        "actual [deg]": read_angle(draw, angle[kept], truth),
    }


def move_between(levels, rows_per_level):
    """The angle in each row, and whether it is at rest. The first quarter of a level's rows is the way there."""
    level, row = np.divmod(np.arange(levels.size * rows_per_level), rows_per_level)
    progress = np.minimum((row + 1) / (rows_per_level // 4), 1)
    still_to_go = (1 - progress) * (levels[level] - levels[np.maximum(level - 1, 0)])
    return levels[level] - still_to_go, progress == 1


def kept_rows(draw, count, rows_per_cycle):
    rows = np.arange(count)
    kept = np.ones(count, bool)
    if draw.has("part of a cycle"):
        kept &= rows < draw.between(0.3, 0.95) * rows_per_cycle
    if draw.has("few points"):
        every = min(draw.whole_between(5, 40), max(kept.sum() // 4, 1))
        kept &= rows % every == draw.whole_between(0, every - 1)
    if draw.has("gaps"):
        kept[kept] = channels.outside_gaps(draw, rows[kept] / rows_per_cycle, widths=(0.1, 0.8))
    return kept


def clock(kept):
    """The time of each row that was kept. It is what shows a gap."""
    return np.flatnonzero(kept) * SECONDS_PER_ROW


def read_angle(draw, angle, play):
    """What the encoder gives, in degrees."""
    readings = angle + draw.between(-1, 1) * play + draw.random.normal(0, draw.noise_rms(play), angle.size)
    readings /= ARCSEC_PER_DEGREE
    if draw.has("coarse"):
        size = draw.log_between(0.15, 2) * play
        step = draw.one_of([channels.encoder_step_deg(size), channels.round_step(size / ARCSEC_PER_DEGREE)])
        readings = channels.round_to(readings, step)
    if draw.has("dead"):
        readings = channels.freeze(draw, readings)
    if draw.has("reversed"):
        readings = -readings
    return readings
