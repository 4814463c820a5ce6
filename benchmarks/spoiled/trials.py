"""The draw of one unit and its limits, and the call that judges its record."""

import shlex
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import yaml

import gearnorm

ARCSEC_PER_TURN = 1_296_000
ARCSEC_PER_DEGREE = 3600

GOOD_SHARE_OF_LIMIT = 2 / 3
# A bad unit's excess, as a share of its limit. Most lie just over, where a false pass is likeliest.
SLIGHT_EXCESS = (0.10, 0.15)
GROSS_EXCESS = (0.15, 1.0)
SHARE_WITH_SLIGHT_EXCESS = 0.7
# The shares of bad units with no spoiler, with one and with two. Those with none are the control.
SHARES_BY_SPOILER_COUNT = (0.04, 0.48, 0.48)
# A sensor's rms noise, as a share of the figure that it is to measure. At the upper end, the least excess is still
# six standard deviations of the difference of two readings, so noise alone hides no bad unit.
SENSOR_NOISE = (0.002, 0.012)


class Draw:
    """The random choices for one unit: whether it is good, how its record is spoiled, and where its limits lie."""

    def __init__(self, seed, good):
        self.random = np.random.default_rng(seed)
        self.good = good
        self.spoilers = ()

    def one_of(self, choices):
        choices = list(choices)
        return choices[self.random.integers(len(choices))]

    def between(self, low, high):
        return float(self.random.uniform(low, high))

    def log_between(self, low, high):
        return float(np.exp(self.between(np.log(low), np.log(high))))

    def whole_between(self, low, high):
        return int(self.random.integers(low, high, endpoint=True))

    def chance(self, probability):
        return self.random.random() < probability

    def noise_rms(self, figure):
        return self.between(*SENSOR_NOISE) * figure

    def choose_spoilers(self, names, never_together=()):
        """Choose none for a good unit, and mostly one or two for a bad one."""
        if self.good:
            return
        count = self.random.choice(3, p=SHARES_BY_SPOILER_COUNT)
        while True:
            self.spoilers = tuple(sorted(str(name) for name in self.random.choice(names, count, replace=False)))
            if set(self.spoilers) not in never_together:
                return

    def has(self, spoiler):
        return spoiler in self.spoilers

    def limited(self, names):
        """The figures that get a limit. A bad unit has just one, so that no other limit can save the verdict."""
        return list(names) if self.good else [self.one_of(names)]

    def share_of_limit(self):
        if self.good:
            return GOOD_SHARE_OF_LIMIT
        return 1 + self.between(*(SLIGHT_EXCESS if self.chance(SHARE_WITH_SLIGHT_EXCESS) else GROSS_EXCESS))

    def upper_limit(self, truth_arcsec):
        return f"{truth_arcsec / self.share_of_limit():.6g} arcsec"

    def least_stiffness(self, truth_nm_per_arcmin):
        """A good unit is half as stiff again as its limit, and a bad one falls short of it by 10 to 50 %."""
        share = self.share_of_limit()
        limit = truth_nm_per_arcmin * share if self.good else truth_nm_per_arcmin / max(2 - share, 0.5)
        return {"least": f"{limit:.6g} Nm/arcmin"}


@dataclass(frozen=True)
class Trial:
    """One unit with its record, as a plan of one test."""

    kind: str
    layout: str
    drive: dict
    truth: dict
    limits: dict
    columns: dict
    options: dict = field(default_factory=dict)

    @property
    def type(self):
        return self.drive["stages"][0]["type"]

    def plan(self, file):
        return {
            "drive": self.drive | {"limits": self.limits},
            "unit": "arcsec",
            "tests": [{"kind": self.kind, "file": file, **self.options}],
        }

    def verdict(self):
        return gearnorm.assess(self.plan(self.columns)).verdict

    def write(self, folder: Path):
        """Write the files, and give the command that judges them."""
        write_table(folder / "record.csv", self.columns)
        (folder / "plan.yaml").write_text(yaml.safe_dump(self.plan("record.csv"), sort_keys=False), encoding="utf-8")
        return shlex.join(["gearnorm", "assess", str(folder / "plan.yaml")])


def write_table(path, columns):
    rows = zip(*(np.asarray(column).tolist() for column in columns.values()), strict=True)
    lines = [",".join(columns), *(",".join(map(str, row)) for row in rows)]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
