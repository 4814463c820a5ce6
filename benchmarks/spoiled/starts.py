"""Logs of starts, for the starting and the back-driving torque. Torques are in N·m, and angles in degrees."""

import numpy as np

from . import channels
from .drives import any_drive
from .trials import Trial

SPOILERS = (
    *("few points", "one way", "gaps", "dead", "clipped", "reversed", "late", "coarse"),
    *("torque noise", "torque zero", "given up", "wind-up", "play"),
)
# A rail shows only as equal readings in a row, which these would give anyway or would leave too few.
NEVER_TOGETHER = [{"clipped", other} for other in ("coarse", "few points", "gaps", "late")]
POSITIONS = 5


def one_start(draw, breakaway, rise, keeps_rising, gives_up_at):
    """Torque and angle from rest to rest. The shaft slips once the torque has reached `breakaway`."""
    idle = np.zeros(draw.whole_between(10, 30))
    ramp = np.arange(draw.between(0, rise), min(breakaway, gives_up_at), rise)
    rows = draw.whole_between(15, 40)
    if gives_up_at < breakaway:
        slipping, travel = np.linspace(ramp[-1], 0, rows), np.zeros(rows)
    elif keeps_rising:
        # The stand sees the start late, and the shaft gathers speed meanwhile.
        rows = max(round(draw.between(0.05, 0.15) * ramp.size), 4)
        slipping, travel = ramp[-1] + rise * np.arange(1, rows + 1), np.linspace(0, 1, rows + 1)[1:] ** 3
    else:
        slipping, travel = np.full(rows, draw.between(0.5, 0.95) * breakaway), np.linspace(0, 1, rows + 1)[1:]
    torque = np.concatenate([idle, ramp, slipping, idle])
    return torque, np.concatenate([idle, 0 * ramp, travel, idle + travel[-1]])


def trial(draw):
    draw.choose_spoilers(SPOILERS, NEVER_TOGETHER)
    shaft, name = draw.one_of([("input", "starting_torque"), ("output", "back_driving_torque")])
    usual = draw.log_between(0.02, 1) if shaft == "input" else draw.log_between(2, 100)
    # One position is harder than the rest, so that only it is over a bad unit's limit.
    breakaways = usual * draw.random.uniform(0.6, 0.85, (2, POSITIONS))
    hard = draw.whole_between(0, 1), draw.whole_between(0, POSITIONS - 1)
    breakaways[hard] = usual
    rise = usual / (draw.between(4, 20) if draw.has("few points") else draw.between(80, 400))
    keeps_rising = draw.chance(0.3)
    travel = draw.log_between(0.5, 20)
    # A stand that gives up at a torque which it still has to show as held.
    gives_up_at = draw.between(0.6, 0.95) * usual if draw.has("given up") else np.inf
    ways = [1 - hard[0]] if draw.has("one way") else [0, 1]
    order = [(way, place) for way in ways for place in range(POSITIONS)]
    if draw.chance(0.5):
        order.sort(key=lambda pair: pair[1])

    torques, angles = [], []
    for way, place in order:
        torque, slip = one_start(draw, breakaways[way, place], rise, keeps_rising, gives_up_at)
        angle = travel * slip + (draw.between(0.05, 0.5) if draw.has("wind-up") else 0.005) * travel * torque / usual
        if draw.has("play"):
            angle += draw.between(0.2, 3) * travel * np.clip(np.maximum.accumulate(torque) / usual * 20 - 2, 0, 1)
        sign = 1 - 2 * way
        torques.append(sign * torque)
        angles.append(72 * place + sign * angle)
    torque, angle = np.concatenate(torques), np.concatenate(angles)
    noise = draw.log_between(0.01, 0.04) if draw.has("torque noise") else draw.between(0.001, 0.006)
    torque = torque + draw.random.normal(0, noise * usual, torque.size)
    angle = angle + draw.random.normal(0, draw.log_between(1e-5, 3e-4) * travel, angle.size)
    torque, angle = spoil_channels(draw, torque, angle, usual, travel)

    limits = {f"breakaway.{name}": f"{usual / draw.share_of_limit():.6g} Nm"}
    columns = {f"{shaft} torque [Nm]": torque, f"{draw.one_of(['input', 'output'])} angle [deg]": angle}
    return Trial("breakaway", shaft, any_drive(draw), {name: usual}, limits, columns)


def spoil_channels(draw, torque, angle, usual, travel):
    if draw.has("late"):
        rows = 1 if draw.has("few points") else draw.whole_between(2, 10)
        torque, angle = draw.one_of([(channels.delay(torque, rows), angle), (torque, channels.delay(angle, rows))])
    if draw.has("torque zero"):
        torque = torque + draw.one_of([-1, 1]) * draw.between(0.03, 0.25) * usual
    if draw.has("coarse"):
        if draw.chance(0.5):
            torque = channels.round_to(torque, channels.round_step(draw.log_between(0.05, 0.4) * usual))
        else:
            angle = channels.round_to(angle, draw.log_between(0.02, 0.5) * travel)
    if draw.has("clipped"):
        rail = draw.between(0.5, 0.9) * usual
        torque = np.clip(torque, -rail, rail)
    if draw.has("dead"):
        if draw.chance(0.5):
            torque = channels.freeze(draw, torque)
        else:
            angle = channels.freeze(draw, angle)
    if draw.has("reversed"):
        torque, angle = draw.one_of([(-torque, angle), (torque, -angle), (np.abs(torque), angle)])
    if draw.has("gaps"):
        # Rows are lost from a ramp. The loss of a whole start would leave no mark.
        kept = channels.outside_gaps(draw, np.arange(torque.size), widths=(3, 14))
        torque, angle = torque[kept], angle[kept]
    return torque, angle
