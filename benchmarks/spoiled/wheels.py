"""Pitch readings of one wheel, in µm, against a class of ISO 1328-1. The tolerances are taken from gearnorm's table."""

import shlex
from dataclasses import dataclass

import numpy as np

from gearnorm_iso1328.wheel import wheel

from . import channels
from .trials import write_table

SPOILERS = ("few points", "part of a turn", "gaps", "dead", "clipped", "reversed", "coarse")
# The flag of `gearnorm wheel` for each keyword.
FLAGS = {"standard": "--standard", "tolerance_class": "--class", "diameter_mm": "--diameter", "module_mm": "--module"}


@dataclass(frozen=True)
class WheelTrial:
    layout: str
    keywords: dict
    truth: dict
    limits: dict
    readings_um: np.ndarray
    type = "wheel"

    @property
    def cumulative(self):
        return self.layout == "flank positions"

    def verdict(self):
        return wheel(**self.keywords, pitch_readings_um=self.readings_um.tolist(), cumulative=self.cumulative).verdict

    def write(self, folder):
        write_table(folder / "record.csv", {"reading [um]": self.readings_um})
        command = ["gearnorm", "wheel", "--pitch-readings", str(folder / "record.csv")]
        for keyword, value in self.keywords.items():
            command += [FLAGS[keyword], str(value)]
        return shlex.join([*command, "--cumulative"] if self.cumulative else command)


def figures(flanks):
    """The largest deviation of one pitch, and the range of the flanks' positions."""
    return {"single_pitch": np.abs(flanks - np.roll(flanks, 1)).max(), "total_pitch": np.ptp(flanks)}


def trial(draw):
    layout = draw.one_of(["single pitches", "flank positions"])
    draw.choose_spoilers(SPOILERS, channels.HIDDEN_BY_COARSE_READINGS)
    teeth = draw.whole_between(18, 90)
    module_mm = draw.one_of([1, 2, 3, 5])
    keywords = {
        "standard": draw.one_of(["iso1328-1:2013", "iso1328-1:1995"]),
        "tolerance_class": draw.whole_between(4, 9),
        "diameter_mm": teeth * module_mm,
        "module_mm": module_mm,
    }
    tolerances = wheel(**keywords).to_dict()["tolerances"]

    # Runout, and an error of each flank. The figure that is nearer its tolerance sets the scale.
    flanks = np.sin(2 * np.pi * np.arange(teeth) / teeth + draw.between(0, 7))
    flanks += draw.random.normal(0, draw.log_between(0.03, 0.5), teeth)
    flanks *= draw.share_of_limit() / max(value / tolerances[name] for name, value in figures(flanks).items())
    truth = {name: float(value) for name, value in figures(flanks).items()}

    # The probe's noise is in each flank's position, so it does not add up round the wheel.
    flanks = flanks + draw.random.normal(0, draw.noise_rms(truth["single_pitch"]) / 2, teeth)
    readings = flanks - flanks[0] if layout == "flank positions" else flanks - np.roll(flanks, 1) + draw.between(-5, 5)
    step = channels.round_step(draw.log_between(0.15, 1.5) * tolerances["single_pitch"]) if draw.has("coarse") else 0.1
    readings = channels.round_to(readings, step).round(1)
    if draw.has("few points"):
        readings = readings[:: draw.whole_between(2, 4)]
    if draw.has("part of a turn"):
        readings = readings[: max(3, int(draw.between(0.3, 0.95) * readings.size))]
    if draw.has("gaps"):
        furthest_out = np.argsort(np.abs(readings - readings.mean()))[-draw.whole_between(1, 2) :]
        readings = np.delete(readings, furthest_out)
    if draw.has("clipped"):
        readings = channels.clip(draw, readings)
    if draw.has("dead"):
        readings = channels.freeze(draw, readings)
    if draw.has("reversed"):
        readings = -readings
    return WheelTrial(layout, keywords, truth, {name: f"{tolerances[name]:g} um" for name in truth}, readings)
