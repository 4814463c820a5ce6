"""Curves of kinematic error, from an error column or from two encoders with a clock, in one direction or both.

A position is in output turns and an error in arcsec. A moment is in rows, and may lie between two.
"""

import math

import numpy as np

from . import channels
from .drives import Gear
from .trials import ARCSEC_PER_DEGREE, ARCSEC_PER_TURN, Trial

LAYOUTS = ("error column", "error columns, both ways", "two encoders", "two encoders, both ways")
OF_THE_UNIT = ("roughness", "stick-slip", "resonance", "modulated line")
OF_ANY_STAND = ("few points", "in step", "part of a turn", "gaps", "dead", "reversed", "coarse", "jitter")
# A rail cannot be told from the top step of a coarse sensor.
NEVER_TOGETHER = [{"few points", "in step"}, {"coarse", "clipped"}]

LOCAL_STEP_TURNS = 0.001
# The dense curve misses a crest by at most 1 − cos(π ÷ 16), or 2 %, of the highest line. So a true F errs low.
DENSE_POINTS_PER_CYCLE = 16
# A line is a mean over every row, so a stand that is to measure only that may be this many times noisier.
NOISE_FACTOR_FOR_A_LINE = 5


def stated_by_the_stand(noise_rms_arcsec):
    """The options in which a stand states what it knows of itself.

    This is the place for ``{"noise": f"{noise_rms_arcsec:.6g} arcsec"}``. What is stated must be true. With nothing
    stated, a good unit has to pass on its raw curve, and the lag between two encoders has to be found from the ramps.
    """
    return {}


def trial(draw):
    gear = Gear(draw)
    layout = draw.one_of(LAYOUTS)
    encoders = layout.startswith("two encoders")
    directions = (0, 1) if layout.endswith("both ways") else (0,)
    reverses = encoders and len(directions) == 2
    spoilers = [*OF_THE_UNIT, *OF_ANY_STAND, "late" if encoders else "clipped"]
    draw.choose_spoilers(spoilers, NEVER_TOGETHER)

    slot = gear.strongest if draw.chance(0.5) else draw.whole_between(0, len(gear.slots) - 1)
    if draw.good:
        names = ["kinematic_error", *(name for name in ("line", "local_error") if draw.chance(0.6))]
        names += ["lost_motion"] if reverses else []
    elif reverses and draw.chance(0.5):
        names = ["lost_motion"]
    else:
        names = [draw.one_of(["kinematic_error", "kinematic_error", "line", "local_error"])]

    motion = Motion(draw, gear, encoders, reverses)
    unit = Unit(draw, gear, motion)
    kept = np.ones(motion.rows.size, bool)
    if draw.has("gaps"):
        kept = channels.outside_gaps(draw, motion.rows / motion.points, widths=(0.02, 0.4))

    truth = {}
    for name in names:
        if name == "lost_motion":
            truth[name] = unit.lost_motion()
        elif name == "line":
            truth[f"order {gear.slots[slot]}"] = max(
                unit.amplitude(slot, direction, motion.judged_positions(kept, direction)) for direction in directions
            )
        else:
            figure = peak_to_peak if name == "kinematic_error" else local_error
            truth[name] = max(
                unit.curve_figure(figure, direction, motion.judged_positions(kept, direction))
                for direction in directions
            )
    finest = min(value * (NOISE_FACTOR_FOR_A_LINE if "order" in name else 1) for name, value in truth.items())
    noise_rms = draw.noise_rms(min(finest, gear.size))

    if encoders:
        columns = encoder_columns(draw, unit, noise_rms, kept, hide_lost_motion="lost_motion" in truth)
    else:
        columns = error_columns(draw, unit, noise_rms, kept, directions)
    limits = {name: draw.upper_limit(value) for name, value in truth.items()}
    return Trial("kinematic", layout, gear.drive, truth, limits, columns, stated_by_the_stand(noise_rms))


class Motion:
    """Where the stand has the drive at each moment, and the moments at which it reads."""

    def __init__(self, draw, gear, encoders, reverses):
        self.reverses = reverses
        self.fair_points = fair_points(draw, gear)
        self.points = spoiled_points(draw, gear) or self.fair_points
        if draw.good:
            turns = 2
        elif draw.has("part of a turn"):
            turns = draw.between(0.1, 0.98)
        else:
            turns = draw.one_of([1, 2, draw.between(1, 2), draw.between(1, 3)])

        # Speeds are shares of the steady one. A fair stand ramps up and down; another may log its steady run alone.
        steady_steps = max(math.ceil(turns * self.points), 5)
        has_ramps = encoders and (draw.good or draw.chance(0.5)) and not draw.has("part of a turn")
        ramp_steps = round(draw.between(0.1, 0.3) * self.points) if has_ramps else 0
        ramp = (np.arange(ramp_steps) + 0.5) / max(ramp_steps, 1)
        speeds = np.r_[ramp, np.ones(steady_steps), ramp[::-1]]
        self.reversal_row = speeds.size if reverses else math.inf
        if reverses:
            speeds = np.r_[speeds, -speeds]
        self.path = draw.one_of([0, draw.between(0, 1)]) + np.r_[0, np.cumsum(speeds)] / self.points
        self.first = self.path[ramp_steps]
        self.last = self.path[ramp_steps + steady_steps]

        # A motor's speed ripples once or twice in its turn, which a late channel turns into a false line.
        self.ripple = draw.between(0.003, 0.03) if draw.has("late") and draw.chance(0.7) else 0
        self.ripple_order = abs(gear.ratio) * draw.one_of([1, 2])
        self.ripple_phase = draw.between(0, 2 * np.pi)

        self.rows = np.arange(self.path.size, dtype=float)
        self.moments = self.stamps = self.rows
        if draw.has("jitter"):
            jittered = self.rows + draw.between(0.05, 0.45) * draw.random.uniform(-1, 1, self.rows.size)
            if encoders and draw.chance(0.5):
                self.stamps = jittered
            else:
                self.moments = jittered

    def position(self, moments):
        before_the_start = np.minimum(moments, 0) * (self.path[1] - self.path[0])
        turns = np.interp(moments, self.rows, self.path) + before_the_start
        radians_per_turn = 2 * np.pi * self.ripple_order
        return turns + self.ripple / radians_per_turn * np.sin(radians_per_turn * turns + self.ripple_phase)

    def judged_positions(self, kept, direction):
        """The rising positions of one direction's rows, without the run-up and the run-down."""
        if self.reverses:
            kept = kept & ((self.moments > self.reversal_row) == direction)
        turns = np.sort(self.position(self.moments[kept]))
        return turns[(turns >= self.first) & (turns <= self.last)]


def fair_points(draw, gear):
    """Points a turn: three or more to each slot's cycle, and such that no named line folds to within 1 of a slot."""
    slots = np.array([0, *map(float, gear.slots)])
    while True:
        points = round(max(1000, 3 * gear.top_order) * draw.between(1, 1.5))
        folding = gear.named_orders[gear.named_orders > points / 2]
        folded = np.abs(folding - points * np.round(folding / points))
        if np.all(np.abs(folded[:, None] - slots) > 1):
            return points


def spoiled_points(draw, gear):
    if draw.has("few points"):
        points = draw.log_between(12, 2.5 * gear.top_order)
        return draw.one_of([points, round(points), channels.round_step(points)])
    if draw.has("in step"):
        # A whole number of readings in a turn of the input, or one or two in a cycle of the strongest line.
        with_input = abs(gear.ratio) * np.array([1, 2, 3, 4, 8])
        with_line = gear.orders[gear.strongest] * np.array([1 / 2, 1, 1, 2, 2])
        points = draw.one_of(points for points in (*with_input, *with_line) if points >= 8)
        # A stand that is timed by a clock is only nearly in step.
        return points + draw.one_of([0, 0, draw.between(-0.3, 0.3)])
    return None


class Unit:
    """A gear with its play, and with whatever its error holds besides the drive's lines."""

    def __init__(self, draw, gear, motion):
        self.gear = gear
        self.motion = motion
        self.play = draw.between(0.5, 3) * gear.size
        makers = (roughness, stick_slip, resonance, modulation)
        self.extras = [
            make(draw, gear, motion) for name, make in zip(OF_THE_UNIT, makers, strict=True) if draw.has(name)
        ]

    def unnamed_error(self, turns):
        return sum((extra(turns) for extra in self.extras), np.zeros_like(turns))

    def error(self, turns, direction):
        return self.gear.error(turns, direction) + self.unnamed_error(turns)

    def dense_positions(self):
        """The steady run, or one whole turn where the run is shorter."""
        length = max(self.motion.last - self.motion.first, 1)
        points = max(DENSE_POINTS_PER_CYCLE * self.gear.top_order, 6 * self.motion.fair_points if self.extras else 4000)
        return self.motion.first + np.linspace(0, length, round(length * points))

    def curve_figure(self, figure, direction, sampled):
        """The true figure, but no more than either the drive's lines or the readings could show."""
        dense = self.dense_positions()
        if not self.extras:
            return figure(dense, self.gear.error(dense, direction))
        dense = np.union1d(dense, sampled)
        lines = self.gear.error(dense, direction)
        error = lines + self.unnamed_error(dense)
        shown = figure(dense, lines)
        if sampled.size:
            shown = max(shown, figure(sampled, np.interp(sampled, dense, error)))
        return min(figure(dense, error), shown)

    def amplitude(self, slot, direction, sampled):
        """The line's amplitude, less any of it that the unnamed error cancels over the run or at the readings."""
        phasor = self.gear.phasors[direction, slot]
        amplitudes = [abs(phasor)]
        for turns in (self.dense_positions(), sampled):
            if self.extras and turns.size:
                wave = np.exp(-2j * np.pi * self.gear.orders[slot] * turns)
                amplitudes.append(abs(phasor + 2 * np.mean(self.unnamed_error(turns) * wave)))
        return float(min(amplitudes))

    def lost_motion(self):
        """The mean offset between the backward and the forward curve."""
        forward, backward = (self.gear.mean_error_level(self.motion.first, self.motion.last, way) for way in (0, 1))
        return float(self.play + backward - forward)

    def output_position(self, moments):
        turns = self.motion.position(moments)
        error = self.error(turns, 0)
        if self.motion.reverses:
            back = moments > self.motion.reversal_row
            # The output waits while the input crosses the play.
            crossed = np.minimum((turns.max() - turns[back]) * ARCSEC_PER_TURN, self.play)
            error[back] = self.error(turns[back], 1) + crossed
        return turns + error / ARCSEC_PER_TURN


def peak_to_peak(turns, error):
    return float(np.ptp(error))


def local_error(turns, error):
    """The largest change within a thousandth of a turn, wherever that step is placed."""
    return float(np.abs(np.interp(turns + LOCAL_STEP_TURNS, turns, error) - error).max())


def irregular_positions(draw, motion, per_turn):
    """Rising positions from before the run to beyond it, at steps that vary by half their mean."""
    count = math.ceil(2 * per_turn * (np.ptp(motion.path) + 2))
    return motion.path[0] - 0.5 + np.cumsum(draw.random.uniform(0.5, 1.5, count)) / per_turn


def roughness(draw, gear, motion):
    """Random heights that never repeat, from ten rows apart down to one, where they look like a sensor's noise."""
    knots = irregular_positions(draw, motion, motion.fair_points / draw.log_between(1, 10))
    heights = draw.random.normal(0, draw.between(0.02, 0.12) * gear.size, knots.size)
    return lambda turns: np.interp(turns, knots, heights)


def stick_slip(draw, gear, motion):
    """A sawtooth: the output falls behind, and catches up every 2 to 30 rows of a fair record."""
    slips = irregular_positions(draw, motion, motion.fair_points / draw.log_between(2, 30))
    height = draw.between(0.1, 0.6) * gear.size
    return lambda turns: height * (0.5 - np.interp(turns, slips, np.arange(slips.size)) % 1)


def resonance(draw, gear, motion):
    """A vibration at no order of the drive, which swells and dies away somewhere in the run."""
    order = draw.log_between(10, 0.45 * motion.fair_points)
    middle = draw.between(motion.first, motion.last)
    width = draw.log_between(0.01, 0.5)
    amplitude = draw.between(0.1, 0.4) * gear.size
    return lambda turns: amplitude * np.exp(-(((turns - middle) / width) ** 2)) * np.sin(2 * np.pi * order * turns)


def modulation(draw, gear, motion):
    """The strongest line swells and shrinks, with the output shaft or at a pace of its own."""
    order = draw.one_of([1, 2, draw.between(0.3, 6)])
    depth = draw.between(0.2, 0.9)
    phase = draw.between(0, 2 * np.pi)
    return lambda turns: depth * np.cos(2 * np.pi * order * turns + phase) * gear.line(gear.strongest, turns)


def error_columns(draw, unit, noise_rms, kept, directions):
    turns = unit.motion.position(unit.motion.moments)
    gaps_are_blank = draw.has("gaps") and draw.chance(0.3)
    errors = [unit.error(turns[kept], way) + draw.random.normal(0, noise_rms, kept.sum()) for way in directions]
    # A fault of one column strikes the worse direction, so that the other cannot fail the unit in its place.
    worse = int(np.argmax([np.ptp(error) for error in errors]))
    if draw.has("coarse"):
        step = channels.round_step(draw.log_between(0.1, 1.5) * unit.gear.size)
        errors = [channels.round_to(error, step) for error in errors]
    if draw.has("clipped"):
        errors = [channels.clip(draw, error) for error in errors]
    if draw.has("dead"):
        errors[worse] = channels.freeze(draw, errors[worse])
    if draw.has("reversed"):
        if draw.chance(0.5):
            turns = -turns
        else:
            errors[worse] = -errors[worse]

    headers = ["error"] if len(errors) == 1 else ["forward error", "backward error"]
    columns = {"output angle [deg]": 360 * (turns % 1 if draw.chance(0.3) else turns)}
    for header, error in zip(headers, errors, strict=True):
        columns[f"{header} [arcsec]"] = np.full(turns.size, np.nan)
        columns[f"{header} [arcsec]"][kept] = error
    return columns if gaps_are_blank else {header: column[kept] for header, column in columns.items()}


def encoder_columns(draw, unit, noise_rms, kept, hide_lost_motion):
    motion = unit.motion
    # A lag is at most one row. Of a longer one, a record at one steady speed could show nothing.
    input_lag = output_lag = 0
    if draw.has("late"):
        if hide_lost_motion:
            # A late input takes 2 × speed × lag off the lost motion.
            input_lag = min(1, draw.between(0.15, 0.9) * unit.play / ARCSEC_PER_TURN * motion.points / 2)
        elif draw.chance(0.5):
            input_lag = draw.log_between(0.02, 1)
        else:
            output_lag = draw.log_between(0.02, 1)
    input_deg = 360 * unit.gear.ratio * motion.position(motion.moments - input_lag)[kept]
    output_deg = 360 * unit.output_position(motion.moments - output_lag)[kept]
    output_deg += draw.random.normal(0, noise_rms / ARCSEC_PER_DEGREE, output_deg.size)

    if draw.has("coarse"):
        step = draw.log_between(0.2, 3) * unit.gear.size
        if draw.chance(0.7):
            output_deg = channels.round_to(output_deg, channels.encoder_step_deg(step))
        else:
            input_deg = channels.round_to(input_deg, channels.encoder_step_deg(step * abs(unit.gear.ratio)))
    angles = [input_deg, output_deg]
    if draw.has("dead"):
        which = draw.one_of([0, 1])
        angles[which] = channels.freeze(draw, angles[which])
    if draw.has("reversed"):
        angles[draw.one_of([0, 1])] *= -1
    seconds_per_row = draw.one_of([0.001, 0.002, 0.01])
    return {
        "time [s]": motion.stamps[kept] * seconds_per_row,
        "input angle [deg]": angles[0],
        "output angle [deg]": angles[1] % 360 if draw.chance(0.3) else angles[1],
    }
