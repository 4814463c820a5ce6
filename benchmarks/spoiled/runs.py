"""Logs of a dynamometer, for the no-load torque and the efficiency. Speeds are in rpm, and torques in N·m."""

import numpy as np

import gearnorm

from . import channels
from .drives import any_drive
from .trials import Trial

SPOILERS = (
    *("few points", "never steady", "other speed", "other load", "too warm", "gaps", "dead", "clipped"),
    *("reversed", "late", "coarse", "torque noise", "torque zero", "ripple", "inertia"),
)
NEVER_TOGETHER = [{"clipped", "coarse"}, {"clipped", "few points"}]
HOLD_S, RAMP_S, REST_S = 6, 2, 3


class Losses:
    """Dry friction, a viscous drag that falls as the grease warms, and a loss in step with the load."""

    def __init__(self, draw):
        self.drive = any_drive(draw)
        self.ratio = abs(float(gearnorm.load_drive(self.drive).ratio))
        self.rated_nm = round(draw.log_between(10, 1000))
        self.speed_rpm = draw.one_of([1000, 1500, 2000, 3000])
        no_load = draw.between(0.08, 0.4) * self.rated_nm / self.ratio
        self.dry = draw.between(0.2, 0.6) * no_load
        self.viscous = no_load - self.dry
        self.of_load = draw.between(0.02, 0.2)

    def input_torque(self, speed_rpm, load_nm, temperature_c=20):
        drag = self.viscous * (speed_rpm / self.speed_rpm) ** 0.7 * np.exp((20 - temperature_c) / 30)
        return self.dry * (speed_rpm > 0) + drag + load_nm / self.ratio * (1 + self.of_load)

    def figures(self):
        return {
            "no_load_torque": self.input_torque(self.speed_rpm, 0),
            "efficiency": 100 * self.rated_nm / self.ratio / self.input_torque(self.speed_rpm, self.rated_nm),
        }


def schedule(draw, unit):
    """Time, speed and load, from rest through each steady point and back. Each spoiler flatters the unit."""
    speed = unit.speed_rpm * (draw.between(0.3, 0.9) if draw.has("other speed") else draw.between(0.995, 1.005))
    load = unit.rated_nm * (draw.between(1.1, 2) if draw.has("other load") else draw.between(0.99, 1.01))
    speeds = draw.one_of([[speed], [speed / 2, speed], [speed, speed / 4]])
    loads = draw.one_of([[0, load], [0, load / 2, load], [load, 0]])
    points = [(one, other) for one in speeds for other in loads]
    hold = 0 if draw.has("never steady") else HOLD_S
    if not hold:
        points = [(1.3 * speed, 1.3 * load), (0, 0)] * 2
    knots = np.cumsum([0, REST_S, *[RAMP_S if hold else 20, hold or 1e-9] * len(points), RAMP_S])
    time = np.arange(0, knots[-1], 1 / (draw.between(0.5, 3) if draw.has("few points") else draw.between(20, 200)))
    return time, *(np.interp(time, knots, [0, 0, *np.repeat(levels, 2), 0]) for levels in zip(*points, strict=True))


def trial(draw):
    unit = Losses(draw)
    draw.choose_spoilers(SPOILERS, NEVER_TOGETHER)
    figures = unit.figures()
    truth = {name: float(figures[name]) for name in draw.limited(figures)}
    time, speed, load = schedule(draw, unit)
    temperature = np.full(time.size, draw.between(28, 50) if draw.has("too warm") else 20.0)
    torque = unit.input_torque(speed, load, temperature)
    no_load = figures["no_load_torque"]
    if draw.has("inertia"):
        torque = torque + draw.between(0.5, 3) * no_load * np.gradient(speed, time) * RAMP_S / unit.speed_rpm
    if draw.has("ripple"):
        ripple = draw.between(0.03, 0.2) * np.sin(2 * np.pi * time / draw.log_between(0.1, 4))
        torque, load = torque * (1 + ripple), load * (1 + draw.between(0, 0.4) * ripple)

    def noise(rms):
        return draw.random.normal(0, rms, time.size)

    torque = torque + noise(no_load * (draw.log_between(0.1, 1) if draw.has("torque noise") else 0.02))
    speed = speed + noise(draw.log_between(0.0005, 0.01) * speed)
    load = load + noise(0.002 * unit.rated_nm)
    speed, torque, load = spoil_channels(draw, unit, speed, torque, load)
    columns = {
        "time [s]": time,
        "input speed [rpm]": speed,
        "input torque [Nm]": torque,
        "output torque [Nm]": load,
        "temperature [°C]": temperature + noise(0.05),
    }
    if draw.has("gaps"):
        kept = channels.outside_gaps(draw, time, widths=(1, 8))
        columns = {name: values[kept] for name, values in columns.items()}
    limits = {f"running.{name}": limit_of(draw, unit, name, value) for name, value in truth.items()}
    return Trial("running", "log", unit.drive, truth, limits, columns)


def limit_of(draw, unit, name, truth):
    """A good unit has two thirds of the losses that it may have."""
    at = {"speed_rpm": unit.speed_rpm, "temperature_c": [15, 25]}
    share = draw.share_of_limit()
    if name == "no_load_torque":
        return {"most": f"{truth / share:.6g} Nm", "at": at}
    least = 100 - (100 - truth) / share if draw.good else truth / max(2 - share, 0.5)
    return {"least": f"{max(least, 5):.6g} %", "at": at | {"load_nm": unit.rated_nm}}


def spoil_channels(draw, unit, speed, torque, load):
    no_load = unit.figures()["no_load_torque"]
    if draw.has("late"):
        torque = channels.delay(torque, 1 if draw.has("few points") else draw.whole_between(3, 30))
    if draw.has("torque zero"):
        torque = torque - draw.between(0.1, 0.6) * no_load
        load = load + draw.between(0, 0.1) * unit.rated_nm * draw.chance(0.5)
    if draw.has("coarse"):
        torque = channels.round_to(torque, channels.round_step(draw.log_between(0.2, 2) * no_load))
    if draw.has("clipped"):
        torque = np.minimum(torque, draw.between(0.1, 0.9) * torque.max())
    if draw.has("dead"):
        channel = draw.whole_between(0, 2)
        speed, torque, load = (
            channels.freeze(draw, one) if place == channel else one for place, one in enumerate((speed, torque, load))
        )
    if draw.has("reversed"):
        speed, torque, load = (draw.one_of([1, -1]) * one for one in (speed, torque, load))
    return speed, torque, load
