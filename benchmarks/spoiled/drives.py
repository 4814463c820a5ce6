"""A simulated drive of any installed type, and its true kinematic error in arcsec against output turns."""

from functools import cache

import numpy as np

import gearnorm

from .trials import ARCSEC_PER_TURN

# Lines from this order up come from the teeth, and so differ between the two flanks.
LEAST_TOOTH_ORDER = 20
# The error's steepest slope, in turns a turn. At 1 the output would turn backwards.
STEEPEST_SLOPE = 0.3
# A drive with a slot above this order needs long records, so it is drawn less often, to keep the study quick.
HIGH_ORDER = 900
CHANCE_TO_KEEP_HIGH_ORDER = 0.2


@cache
def examples_by_type():
    return [kind["examples"] for kind in gearnorm.types().to_dict()["types"]]


def any_drive(draw):
    """A drive file's keys. Each type is as likely as any other."""
    return {"stages": [draw.one_of(draw.one_of(examples_by_type()))]}


def drive_for_a_curve(draw):
    """A drive file's keys, and the drive that they make."""
    while True:
        keys = any_drive(draw)
        drive = gearnorm.load_drive(keys)
        top_order = max(line.order for line in drive.lines if line.slots)
        if top_order <= HIGH_ORDER or draw.chance(CHANCE_TO_KEEP_HIGH_ORDER):
            return keys, drive


class Gear:
    """A unit whose error has every slot of its drive, and up to two of the lesser lines.

    error = Re Σ phasor × exp(2πi × order × turns), with one row of `phasors` for each direction.
    """

    def __init__(self, draw):
        self.drive, drive = drive_for_a_curve(draw)
        self.ratio = float(drive.ratio)
        self.slots = [line.order for line in drive.lines if line.slots]
        self.top_order = float(max(self.slots))
        self.named_orders = np.array([float(line.order) for line in drive.lines])
        lesser = [float(line.order) for line in drive.lines if not line.slots and line.order < self.top_order]
        self.orders = np.array([*map(float, self.slots), *draw.random.permutation(lesser)[:2]])

        amplitudes = draw.random.uniform(0.2, 1, self.orders.size)
        amplitudes[len(self.slots) :] *= 0.2
        if draw.chance(0.7):
            # One line of the input or the mesh makes most of the error, as in a strain-wave gear.
            above_output_lines = np.flatnonzero(self.orders[: len(self.slots)] > 4)
            amplitudes[draw.one_of(above_output_lines)] = draw.between(2, 10)
        amplitudes *= draw.log_between(15, 150) / amplitudes.sum()
        slope = 2 * np.pi * amplitudes @ self.orders / ARCSEC_PER_TURN
        amplitudes *= min(1, STEEPEST_SLOPE / slope)

        forward = amplitudes * np.exp(2j * np.pi * draw.random.random(self.orders.size))
        other_flank = np.where(self.orders >= LEAST_TOOTH_ORDER, draw.random.uniform(0.6, 1.6, self.orders.size), 1)
        self.phasors = np.array([forward, forward * other_flank])
        self.strongest = int(amplitudes.argmax())
        # Roughly F, as a scale for faults.
        self.size = 2 * amplitudes.sum()

    def line(self, index, turns, direction=0):
        phasor = self.phasors[direction, index]
        return abs(phasor) * np.cos(2 * np.pi * self.orders[index] * turns + np.angle(phasor))

    def error(self, turns, direction=0):
        return sum(self.line(index, turns, direction) for index in range(self.orders.size))

    def mean_error_level(self, first, last, direction):
        """The mean of the error between two positions, in closed form."""
        at_middle = self.phasors[direction] * np.exp(1j * np.pi * self.orders * (first + last))
        return float(at_middle.real @ np.sinc(self.orders * (last - first)))
