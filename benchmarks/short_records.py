"""Simulated records with what real stands add, over all types and 1 to 5 turns.

Each unit has pitch errors on both shafts, and two lines that no part names, one of them near a slot. Its stand adds
white and slow noise. A third of the stands drift, and a quarter log two encoders that lag while the speed ripples. The
truth comes from the formula of each error, apart from gearnorm. Errors are in arcmin.
"""

import math
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass

import numpy as np

import gearnorm
from gearnorm.base.registry import installed
from measuring import report

LENGTHS = (1, 1.3, 2, 3.4, 5)
# Points a turn are at least this many for each cycle of the highest slot, and at most the last figure.
SPARSE, DENSE, MOST_POINTS = 5, 20, 16_000


class Unit:
    """Each slot is at a third to two thirds of its limit in grade 7."""

    def __init__(self, seed):
        self.random = random = np.random.default_rng(seed)
        name, kind = list(installed().transmissions.items())[seed % len(installed().transmissions)]
        self.stages = [{"type": name, **kind.examples[random.integers(len(kind.examples))]}]
        drive = gearnorm.load_drive({"stages": self.stages})
        rows = [row for row in gearnorm.tolerances(drive, grade=7, unit="arcmin").limits if row["order"]]
        exact = {float(line.order): line.order for line in drive.lines}
        self.limits = {exact[row["order"]]: row["limit"] for row in rows}
        self.ratio, self.top = abs(float(drive.ratio)), float(max(self.limits))
        self.sizes = {float(order): limit * random.uniform(1 / 3, 2 / 3) for order, limit in self.limits.items()}
        slots = list(self.sizes)
        for shaft in (1.0, self.ratio):
            scale = random.uniform(0.03, 0.15) * self.sizes.get(shaft, self.sizes[1])
            for times in range(3, min(int(self.top / shaft), 60)):
                if min(abs(times * shaft - order) for order in self.sizes) > 1e-6:
                    self.sizes[times * shaft] = random.rayleigh(scale) / times
        near = random.choice(slots)
        beside = near + random.choice([-1, 1]) * random.uniform(0.5, 3)
        for order, size in ((beside, self.sizes[near]), (random.uniform(5, self.top + 5), self.sizes[slots[-1]])):
            if order > 0.4 and min(abs(order - slot) for slot in slots) > 0.4:
                self.sizes[order] = size * random.uniform(0.1, 0.5)
        self.phases = dict(zip(self.sizes, random.uniform(0, 2 * np.pi, len(self.sizes)), strict=True))

    def error(self, turns):
        total = np.zeros(turns.size)
        for order, size in self.sizes.items():
            cycles = order * turns + self.phases[order] / (2 * np.pi)
            total += size * np.cos(2 * np.pi * (cycles - np.rint(cycles)).astype(np.float32))
        return total

    def record(self, length, density, seed, noise=(0.003, 0.02)):
        """The columns, and the turns sampled. `noise` bounds the white noise, as a share of F."""
        random = np.random.default_rng([seed, 1])
        points = min(100 * math.ceil(max(density * self.top, 200 * density) / 100), MOST_POINTS)
        clock = np.arange(round(length * points)) / points
        # The speed ripples by 0.5 % once an input turn, and the input turns at 300 rpm.
        lags, seconds = random.random() < 0.25, self.ratio / 5

        def nominal(at):
            return at + lags * 0.005 * np.sin(2 * np.pi * self.ratio * at) / (2 * np.pi * self.ratio)

        turns = nominal(clock - lags * random.uniform(-1, 1) * min(1 / points, 1e-3 / seconds))
        error = self.error(turns)
        reach, memory = np.ptp(error), random.uniform(0.02, 0.3) * points
        spectrum = np.fft.rfft(random.normal(size=4 * clock.size))
        slow = np.fft.irfft(spectrum / (1 + 2j * np.pi * memory * np.fft.rfftfreq(4 * clock.size)))
        error += reach * random.uniform(0, 0.005) * slow[: clock.size] / slow.std()
        error += reach * random.uniform(*noise) * random.normal(size=clock.size)
        error += reach * random.uniform(-0.02, 0.02) * (random.random() < 1 / 3) * clock
        if lags:
            shafts = {"input_rev": nominal(clock) * self.ratio, "output_rev": turns + error / 21600}
            return {"time_s": clock * seconds, **shafts}, turns
        return {"angle_rev": turns, "error_arcmin": error}, turns

    def truth(self, turns):
        """F and the local error, on a fine grid over the angles recorded."""
        each = math.ceil(max(24 * self.top, 4000) / 1000)
        error = self.error(turns[0] + np.arange(round((turns[-1] - turns[0]) * each * 1000)) / (each * 1000))
        return np.ptp(error), np.abs(error[each:] - error[:-each]).max()

    def check(self, data):
        limits = {f"order {order}": f"{limit:.12g} arcmin" for order, limit in self.limits.items()}
        return gearnorm.check({"stages": self.stages, "limits": limits}, data, unit="arcmin")


@dataclass(frozen=True)
class Outcome:
    """`apart` says that no close line, alias or lag is inseparable from a slot. Misses are in standard errors."""

    length: float
    dense: bool
    apart: bool
    good: str
    bad: str
    slot_misses: list
    f_miss: float
    f_ratio: float
    local_ratio: float
    reasons: list


def one_unit(seed):
    unit, length, dense = Unit(seed), LENGTHS[seed % len(LENGTHS)], seed % 3 == 0
    given = length, DENSE if dense else SPARSE, seed, (0.01, 0.03) if dense else (0.003, 0.02)
    data, turns = unit.record(*given)
    good, (reach, step) = unit.check(data), unit.truth(turns)
    slots = [(good.indicator(float(order)), unit.sizes[float(order)]) for order in unit.limits]
    misses = [(one.value - size) / one.standard_error for one, size in slots if one.value is not None]
    f, local = good.indicator("kinematic_error"), good.indicator("local_error")
    reasons = [one.reason for one, _ in slots if one.verdict == "not_assessed"]
    apart = len(misses) == len(slots) and not any(word in why for why in reasons for word in ("told", "folds", "lag"))
    order = list(unit.limits)[unit.random.integers(len(slots))]
    unit.sizes[float(order)] = 1.1 * unit.limits[order]
    bad = unit.check(unit.record(*given)[0]).indicator(float(order)).verdict
    figures = (f.value - reach) / f.standard_error, f.value / reach, local.value / step
    return Outcome(length, dense, apart, good.verdict, bad, misses, *figures, reasons)


def nick_is_found(seed):
    """Whether a nick of 0.5 to 3 times F, on one wheel of a spur pair, is laid to that wheel and tooth."""
    random, unit = np.random.default_rng(seed), Unit(list(installed().transmissions).index("spur"))
    teeth = {part: unit.stages[0][f"{part}_teeth"] for part in ("pinion", "wheel")}
    part = random.choice(list(teeth))
    data, turns = unit.record(random.choice(LENGTHS), DENSE, seed)
    tooth = random.integers(1, teeth[part] - 1)
    off = (turns * teeth["wheel"] - tooth - 0.5 + teeth[part] / 2) % teeth[part] - teeth[part] / 2
    nick = (
        random.choice([-1, 1])
        * random.uniform(0.5, 3)
        * unit.truth(turns)[0]
        * np.exp(-0.5 * (off / random.uniform(0.05, 0.2)) ** 2)
    )
    column = list(data)[-1]
    result = unit.check(data | {column: data[column] + nick / (21600 if column == "output_rev" else 1)})
    found = [(event.part, event.tooth) for event in result.events if event.kind == "nick"]
    return found == [(part, tooth + 1)] and result.diagnosis[0].part == part


def summary(outcomes):
    for length in LENGTHS:
        own = [one for one in outcomes if one.length == length]
        apart = [one.good for one in own if one.apart]
        detail = f"{apart.count('undecided')} of {len(apart)} undecided; {len(own) - len(apart)} more inseparable"
        least = 90 if length < 2 else 100
        report(
            f"{length} turns, good units: passed, %",
            100 * apart.count("pass") / len(apart),
            at_least=least,
            detail=detail,
        )
        bad = [one.bad for one in own]
        report(
            f"{length} turns, a slot at 110 %: passed",
            bad.count("pass"),
            at_most=0,
            detail=f"{bad.count('fail')} of {len(bad)} failed",
        )
    report("Good units that failed", sum(one.good == "fail" for one in outcomes), at_most=0)
    covered = {"slot": [miss for one in outcomes for miss in one.slot_misses], "F": [one.f_miss for one in outcomes]}
    for what, misses in covered.items():
        share = 100 * np.mean(np.abs(misses) <= 2)
        report(f"True {what} within 2 standard errors, %", share, **{"at_most": 98} if share > 95 else {"at_least": 92})
    for what, field, (least, most) in (("F", "f_ratio", (0.99, 1.03)), ("Local error", "local_ratio", (0.95, 1.15))):
        low, middle, high = np.percentile([getattr(one, field) for one in outcomes if one.dense], [5, 50, 95])
        target = {"at_most": most} if middle > 1 else {"at_least": least}
        report(
            f"{what} read ÷ true, dense noisy records: median",
            middle,
            detail=f"90 % in {low:.3f} to {high:.3f}",
            **target,
        )


def main(count=1600):
    with ProcessPoolExecutor() as pool:
        summary(list(pool.map(one_unit, range(count), chunksize=10)))
        nicks = list(pool.map(nick_is_found, range(count // 16)))
    report("Nicks laid to the right wheel and tooth, %", 100 * np.mean(nicks), at_least=95, detail=f"of {len(nicks)}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
