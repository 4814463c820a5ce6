"""Hysteresis loops of torque and angle. A load is a share of the rated torque, and a twist is in arcsec."""

import numpy as np

import gearnorm

from . import channels
from .drives import any_drive
from .trials import ARCSEC_PER_DEGREE, Trial

SPOILERS = (
    *("few points", "part of a loop", "gaps", "dead", "clipped", "reversed", "late", "coarse"),
    *("torque noise", "torque zero", "short range", "long range"),
)
# A lag shows only in that the two channels turn at different rows, which these would blur.
BLUR_THE_TURN = ("coarse", "clipped", "torque noise", "gaps")
NEVER_TOGETHER = [{"short range", "long range"}, *({"late", other} for other in BLUR_THE_TURN)]
LOST_MOTION_LOAD = 0.03
K3_FROM = 0.7
LEVER_MM = 200
STIFFNESSES = ("stiffness", "k1", "k2", "k3")


class Joint:
    """A mid-line of play, a spring and a soft start, with a branch to each side that friction holds apart."""

    def __init__(self, draw):
        self.rated_torque_nm = round(draw.log_between(10, 1000))
        self.width = draw.log_between(20, 120)
        self.play = draw.between(0.2, 2) * self.width
        self.play_load = draw.log_between(0.008, 0.025)
        self.spring = draw.between(2, 6) * self.width
        self.soft_start = draw.between(0, 1.5) * self.spring
        self.soft_start_load = draw.between(0.3, 0.9)
        # Most gears stiffen with load. Some yield instead, and those look too stiff in a short loop.
        self.yielding = draw.one_of([0, 0, draw.between(0.1, 0.4)]) * self.spring

    def mid_line(self, load):
        return (
            self.play / 2 * np.tanh(load / self.play_load)
            + self.spring * load
            + self.soft_start * np.tanh(load / self.soft_start_load)
            + self.yielding * load**3
        )

    def twist(self, load, rising, peak):
        """On a loop between ± `peak`. One that stops short of the rated torque is narrower."""
        half_width = self.width / 2 * min(peak, 1) * (1 - (load / peak) ** 2)
        return self.mid_line(load) + np.where(rising, -half_width, half_width)

    def chord_nm_per_arcmin(self, low, high):
        return 60 * self.rated_torque_nm * (high - low) / (self.mid_line(high) - self.mid_line(low))

    def figures(self):
        upper_half = np.linspace(0.5, 1, 51)
        fitted_slope = 60 * self.rated_torque_nm / np.polyfit(upper_half, self.mid_line(upper_half), 1)[0]
        return {
            "width": self.width,
            "lost_motion": 2 * self.mid_line(LOST_MOTION_LOAD),
            # A slope may be taken as a chord or as a fitted line. A bad unit is short of its limit by both.
            "stiffness": max(fitted_slope, self.chord_nm_per_arcmin(0.5, 1)),
            "k1": self.chord_nm_per_arcmin(0, 0.5),
            "k2": self.chord_nm_per_arcmin(0.5, 1),
            "k3": self.chord_nm_per_arcmin(K3_FROM, 1),
        }


def trial(draw):
    joint = Joint(draw)
    draw.choose_spoilers(SPOILERS, NEVER_TOGETHER)
    figures = joint.figures()
    truth = {name: float(figures[name]) for name in draw.limited(figures)}

    peak = draw.between(1, 1.03)
    if draw.has("short range"):
        peak = draw.between(0.2, 0.88)
    if draw.has("long range"):
        peak = draw.between(1.15, 2)
    # A fair loop has several readings while the shaft crosses its play.
    steps_per_loop = draw.whole_between(8, 80) if draw.has("few points") else draw.whole_between(800, 1200)
    loops = draw.between(0.6, 0.99) if draw.has("part of a loop") else draw.whole_between(1, 3)
    # The torque ramps evenly, from its peak down and back up.
    phase = np.arange(max(round(loops * steps_per_loop), 4) + 1) / steps_per_loop
    load = peak * (4 * np.abs(phase % 1 - 0.5) - 1)
    twist = joint.twist(load, rising=phase % 1 >= 0.5, peak=peak)

    noise_rms = draw.noise_rms(min(joint.width, figures["lost_motion"]))
    twist = twist + draw.between(-100, 100) + draw.random.normal(0, noise_rms, twist.size)
    load = load + draw.random.normal(0, draw.log_between(0.005, 0.06) if draw.has("torque noise") else 2e-4, load.size)
    load, twist = spoil_channels(draw, joint, load, twist, noise_rms)
    if draw.has("gaps"):
        # A logger that records changes of torque only, or that drops rows at random.
        kept = np.abs(load) > draw.between(0.04, 0.3) * peak
        if draw.chance(0.5) or kept.sum() < 4:
            kept = channels.outside_gaps(draw, phase, widths=(0.03, 0.3))
        load, twist = load[kept], twist[kept]

    limits = {
        f"hysteresis.{name}": draw.least_stiffness(value) if name in STIFFNESSES else draw.upper_limit(value)
        for name, value in truth.items()
    }
    if "k3" in truth:
        limits["hysteresis.k3"]["between"] = [f"{K3_FROM * joint.rated_torque_nm:g} Nm", "100 %"]
    drive = any_drive(draw) | {"rated_torque_nm": joint.rated_torque_nm}
    columns = {"torque [Nm]": load * joint.rated_torque_nm}
    stand = draw.one_of(["loop", "loop", "motor", "lever"])
    if stand == "motor":
        columns["motor [deg]"] = twist * abs(float(gearnorm.load_drive(drive).ratio)) / ARCSEC_PER_DEGREE
        options = {"input_angle": "motor"}
    elif stand == "lever":
        columns["dial [mm]"] = LEVER_MM * np.tan(np.radians(twist / ARCSEC_PER_DEGREE))
        options = {"lever_mm": LEVER_MM}
    else:
        columns["angle [arcsec]"] = twist
        options = {}
    return Trial("hysteresis", stand, drive, truth, limits, columns, options)


def spoil_channels(draw, joint, load, twist, noise_rms):
    if draw.has("late"):
        # A late torque narrows the loop.
        load = channels.delay(load, 1 if draw.has("few points") else draw.whole_between(3, 12))
    if draw.has("torque zero"):
        load = load + draw.one_of([-1, 1]) * draw.log_between(0.01, 0.1)
    if draw.has("coarse"):
        if draw.chance(0.6):
            twist = channels.round_to(twist, channels.round_step(draw.log_between(0.1, 2) * joint.width))
        else:
            load = channels.round_to(load, draw.log_between(0.02, 0.2))
    if draw.has("clipped"):
        if draw.chance(0.7):
            twist = channels.clip(draw, twist)
        else:
            load = channels.clip(draw, load)
    if draw.has("dead"):
        fault = draw.one_of(["angle frozen", "angle only noise", "torque frozen"])
        if fault == "angle frozen":
            twist = channels.freeze(draw, twist)
        elif fault == "angle only noise":
            twist = draw.random.normal(0, noise_rms, twist.size)
        else:
            load = channels.freeze(draw, load)
    if draw.has("reversed"):
        if draw.chance(0.5):
            twist = -twist
        else:
            load = -load
    return load, twist
