"""Limits learned from 100 simulated units, tried on fresh ones; and the odd unit among 60.

Each unit has its own uneven angles over 1 to 3 turns, pitch errors, runouts and a line that belongs to no part.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

import gearnorm
from measuring import report

DRIVE = {"stages": [{"type": "spur", "pinion_teeth": 25, "wheel_teeth": 90, "module_mm": 2}]}
STEADY_ARCMIN = {1: 0.8, 3.6: 0.3, 37.3: 0.15, 90: 0.4, 180: 0.1}
RUNOUTS_ARCMIN = {2: 0.15, 3: 0.06, 7.2: 0.05}
POINTS = 1200


def unit(random, changed=None):
    count = int(POINTS * random.uniform(1.02, 3))
    turns = random.random() + (np.arange(count) + random.uniform(-0.3, 0.3, count)) / POINTS
    pitches = np.cumsum((single := random.normal(0, 0.01, 90)) - single.mean())
    error = random.normal(0, 0.03, count) + np.interp(turns, np.arange(90) / 90, pitches, period=1)
    lines = {order: size * random.lognormal(0, 0.15) for order, size in STEADY_ARCMIN.items()}
    lines |= {order: random.rayleigh(size) for order, size in RUNOUTS_ARCMIN.items()} | (changed or {})
    for order, size in lines.items():
        error += size * np.cos(2 * np.pi * (order * turns + random.random()))
    return {"output angle [deg]": 360 * turns, "error [arcmin]": error}


def one_seed(seed, standard):
    """The shares of good units that pass, of grown lines and of new lines that fail, and of lots rightly named."""
    random = np.random.default_rng(seed)
    bad = [unit(random, {order: 4 * STEADY_ARCMIN[order]}) for order in (1, 90, 90)]
    learned = gearnorm.learn(DRIVE, [*bad, *(unit(random) for _ in range(97))], workers=0)
    learned.write(standard)

    def share(verdict, changes):
        lot = gearnorm.check_lot(DRIVE, [unit(random, one) for one in changes], standard=standard, workers=0)
        return np.mean([one.verdict == verdict for one in lot.units])

    odd = [unit(random, {random.uniform(100, 170): 0.15} if number == 17 else None) for number in range(1, 61)]
    return (
        share("pass", [None] * 1000),
        share("fail", [{order: 3 * size} for order, size in STEADY_ARCMIN.items()] * 2),
        share("fail", [{random.uniform(10, 400): 0.15} for _ in range(10)]),
        [one.unit for one in gearnorm.check_lot(DRIVE, odd, workers=0).summary.odd_units] == [17],
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        seeds = range(int(sys.argv[1]) if sys.argv[1:] else 5)
        passed, grown, new, named = 100 * np.array([one_seed(seed, Path(name, "ours.yaml")) for seed in seeds]).T
    report("Learned limits: good units that pass, worst seed, %", passed.min(), at_least=97, detail=str(passed))
    report("Learned limits: steady lines at 3 times that fail, %", grown.mean(), at_least=100)
    report("Learned limits: new lines that fail, %", new.mean())
    report("Lots of 60 that name the odd unit and no other, %", named.mean(), at_least=100)
