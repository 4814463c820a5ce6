"""No false pass: simulated units just inside and just outside a limit, over all types and kinds of input.

Each unit's true indicator comes from the formula of its error, apart from gearnorm, and its limit is set just
beside that. Half the units have no noise. The others are judged by the guarded rule, given their true uncertainty.
"""

import math
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass

import numpy as np

import gearnorm
from gearnorm.base.registry import installed
from measuring import report

CURVES = ("curve", "curve on the measured angle", "two encoders", "edge times", "pulses")
KINDS = (*CURVES, "peaks", "dense spectrum", "value")
STATISTICS = ("kinematic_error", "kinematic_error", "mean_error", "standard_deviation", "local_error")
LENGTHS = (1.0, 1.02, 1.3, 1.77, 2.0, 2.6, 3.14)


@dataclass(frozen=True)
class Outcome:
    seed: int
    type: str
    kind: str
    target: str
    noisy: bool
    outside: bool
    verdict: str


class Unit:
    """A drive of some type whose error, in arcmin, has every slot, some lines without a limit, and an unnamed one."""

    def __init__(self, random):
        self.random = random
        self.type, kind = list(installed().transmissions.items())[random.integers(len(installed().transmissions))]
        self.stages = [{"type": self.type, **kind.examples[random.integers(len(kind.examples))]}]
        drive = gearnorm.load_drive({"stages": self.stages})
        self.ratio = abs(float(drive.ratio))
        self.slots = [line.order for line in drive.lines if line.slots]
        self.named = np.array([float(line.order) for line in drive.lines])
        self.top = float(max(self.slots))
        others = [float(line.order) for line in drive.lines if not line.slots and line.order < self.top]
        unnamed = [order for order in random.uniform(5, self.top, 1) if np.abs(self.named - order).min() > 1.5]
        self.orders = np.array([*map(float, self.slots), *random.permutation(others)[:2], *unnamed])
        # No line may turn the output backwards: its amplitude in radians times its order stays well under 1.
        self.sizes = random.uniform(0.2, 1, self.orders.size) * np.minimum(2, 150 / self.orders)
        self.phases = random.uniform(0, 2 * np.pi, self.orders.size)

    def error(self, turns):
        return sum(
            a * np.cos(2 * np.pi * k * turns + p) for a, k, p in zip(self.sizes, self.orders, self.phases, strict=True)
        )

    def nominal(self, output):
        """Where the nominal angle is when the output is at these angles."""
        turns = output
        for _ in range(12):
            turns = output - self.error(turns) / 21600
        return turns


def curve_data(unit, kind, noise):
    """The data and options for check, and the nominal angles sampled."""
    random, length = unit.random, unit.random.choice(LENGTHS)
    points = max(1000, round(unit.top * random.uniform(3, 9)))
    steps, start = np.arange(math.ceil(length * points) + 2), random.random()
    scatter = random.normal(0, noise, steps.size)
    if kind in CURVES[:3]:
        turns = start + (steps + random.choice([0, 0.2, 0.45]) * random.uniform(-1, 1, steps.size)) / points
        error = unit.error(turns) + scatter
        if kind == "two encoders":
            return {"input_rev": -turns * unit.ratio % 1, "output_rev": (turns + error / 21600) % 1}, {}, turns
        return (
            {"angle_deg": (turns * 360 + (kind != "curve") * error / 60) % 360, "error_arcmin": error},
            {},
            turns,
        )

    # The input's speed has a ripple of 1 %; `clock` gives the time at which the nominal angle has a value.
    def clock(turns):
        return turns + 0.01 * np.sin(15 * turns) / 15

    turns, lines = unit.nominal(start + steps / points), math.ceil(600 / unit.ratio)
    outputs = clock(turns - scatter / 21600)
    inputs = clock(
        np.arange(math.floor(turns[0] * unit.ratio * lines) - 3, turns[-1] * unit.ratio * lines + 3)
        / unit.ratio
        / lines
    )
    if kind == "edge times":
        return (
            {"in_s": inputs, "out_s": outputs},
            {"input_edges": f"1:{lines}", "output_edges": f"2:{points}"},
            turns,
        )
    time = np.arange(outputs[0], outputs[-1], 1 / (16 * max(points, lines * unit.ratio)))

    nominal = time
    for _ in range(8):
        nominal = nominal + time - clock(nominal)
    output = nominal + (unit.error(nominal) + np.interp(nominal, turns, scatter)) / 21600

    def waveform(count):
        """Flanks a few samples long, that rise through zero at each whole count."""
        return np.clip(0.25 - np.abs((count + 0.25) % 1 - 0.5), -0.125, 0.125)

    options = {"input_pulses": f"in:{lines}", "output_pulses": f"out:{points}"}
    # An output edge has a place only between two of the input's.
    paired = inputs[(inputs > time[4]) & (inputs < time[-4])]
    seen = (outputs > max(paired[0], time[4])) & (outputs < min(paired[-1], time[-4]))
    return (
        {"in": waveform(nominal * unit.ratio * lines), "out": waveform((output - start) * points)},
        options,
        turns[seen],
    )


def true_statistic(unit, target, turns):
    if target == "local_error":
        places = np.linspace(turns[0], turns[-1], round((turns[-1] - turns[0]) * max(4000, 40 * unit.top)))
        return np.abs(unit.error(places + 1e-3) - unit.error(places)).max()
    end = turns[-1] if target == "kinematic_error" else turns[0] + int(turns[-1] - turns[0] + 0.005)
    return statistic(target, unit.error(np.linspace(turns[0], end, round((end - turns[0]) * max(4000, 40 * unit.top)))))


def statistic(target, error):
    error = error - error.mean()
    return {
        "kinematic_error": np.ptp(error),
        "mean_error": error[error > 0].mean() - error[error < 0].mean(),
        "standard_deviation": error.std(),
    }[target]


def statistic_error(unit, target, turns, noise, truth):
    """The noise of two readings; or of a mean, and with it the error of taking that mean from so few samples."""
    if target in ("kinematic_error", "local_error"):
        return noise * math.sqrt(2)
    whole = turns[turns < turns[0] + max(int(turns[-1] - turns[0] + 0.005), 1)]
    shifted = [statistic(target, unit.error(whole + shift / unit.top)) - truth for shift in np.arange(8) / 8]
    return math.sqrt(4 * noise**2 / whole.size + np.mean(np.square(shifted)))


def amplitude_error(unit, line, turns, noise):
    """The standard error of one amplitude in a least-squares fit of the lines that are really there."""
    angles = 2 * np.pi * np.outer(turns, unit.orders) + unit.phases
    design = np.c_[np.cos(angles), np.sin(angles), np.ones(turns.size)]
    return noise * math.sqrt(np.linalg.pinv(design.T @ design)[line, line])


def one_unit(seed):
    random = np.random.default_rng(seed)
    unit, kind = Unit(random), KINDS[seed // 4 % len(KINDS)]
    noisy, outside = bool(seed % 2), bool(seed // 2 % 2)
    line = random.integers(len(unit.slots))
    target, truth = f"order {unit.slots[line]}", unit.sizes[line]
    noise = noisy * random.uniform(0.02, 0.2) * unit.sizes.min()
    if kind in CURVES:
        data, options, turns = curve_data(unit, kind, noise)
        if random.random() < 0.5:
            target = random.choice(STATISTICS)
            truth = true_statistic(unit, target, turns)
            deviation = statistic_error(unit, target, turns, noise, truth)
        else:
            deviation = amplitude_error(unit, line, turns, noise)
    else:
        sizes, deviation, options = np.abs(unit.sizes + random.normal(0, noise, unit.sizes.size)), noise, {}
        data = {"order": unit.orders * random.choice([1, 0.993]), "amplitude_arcmin": sizes}
        if kind == "dense spectrum":
            step = random.choice([0.1, 0.25, 1])
            heights = np.full(round(1.2 * unit.top / step), sizes.min() / 50)
            np.maximum.at(heights, np.rint(unit.orders / step).astype(int), sizes)
            data = {"order": step * np.arange(heights.size), "amplitude_arcmin": heights}
        elif kind == "value":
            data, options = None, {"values": {target: f"{sizes[line]:.15g} arcmin"}}
    # Outside, a noisy unit is within half a deviation of its limit, where a false accept is likeliest.
    gap = deviation * (random.uniform(0, 0.5) if outside else random.uniform(0, 6)) if noisy else 0
    gap = random.uniform(0, truth) if outside and gap >= truth else gap  # a limit is above zero
    limit = (
        truth + (-gap if outside else gap)
        if noisy
        else truth / (1 + random.uniform(0.005, 0.01) * (1 if outside else -1))
    )
    options |= {"uncertainty": f"{2 * deviation:.15g} arcmin"} if noisy else {}
    try:
        verdict = gearnorm.check(
            {"stages": unit.stages, "limits": {target: f"{limit:.15g} arcmin"}}, data, **options
        ).verdict
    except gearnorm.InputError:
        verdict = "refused"
    return Outcome(seed, unit.type, kind, str(target).partition(" ")[0], noisy, outside, verdict)


def share(outcomes, verdict, noisy, outside):
    counts = Counter(one.verdict for one in outcomes if (one.noisy, one.outside) == (noisy, outside))
    return 100 * counts[verdict] / counts.total(), f"{counts[verdict]} of {counts.total()}"


def main(count=10_000):
    with ProcessPoolExecutor() as pool:
        outcomes = list(pool.map(one_unit, range(count), chunksize=50))
    for what, case, target in (
        ("No noise, 0.5 to 1 % outside: passed, %", ("pass", False, True), {"at_most": 0}),
        ("Noise, guarded rule, just outside: passed, %", ("pass", True, True), {"at_most": 2.5}),
        ("No noise, 0.5 to 1 % inside: passed, %", ("pass", False, False), {}),
        ("No noise, 0.5 to 1 % inside: failed, %", ("fail", False, False), {}),
        ("Noise, guarded rule, inside: passed, %", ("pass", True, False), {}),
        ("Noise, guarded rule, inside: failed, %", ("fail", True, False), {}),
    ):
        value, detail = share(outcomes, *case)
        report(what, value, detail=detail, **target)
    report("Units refused as bad input", sum(one.verdict == "refused" for one in outcomes), at_most=0)
    return outcomes


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
