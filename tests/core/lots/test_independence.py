"""The units of a lot must not touch each other. All data are simulated."""

import pickle

import pytest

import gearnorm
from simulated import SPUR_LINES, as_text, curve, spur

# Its rows come from whichever file it opened last.
FORGETFUL = """
import numpy as np
import gearnorm

class Latest(gearnorm.Recording):
    def blocks(self, indices):
        yield [TABLE[index] for index in indices]

def read(source):
    global TABLE
    TABLE = np.loadtxt(source.path, delimiter="|").T
    return Latest(source.name, "ours", [gearnorm.Channel("angle [deg]"), gearnorm.Channel("error [arcmin]")])

@gearnorm.hookimpl
def gearnorm_readers():
    return [gearnorm.Reader("ours", lambda source: source.suffix == ".ours", read)]
"""
UNITS = 60


def test_each_unit_of_a_mixed_lot_is_as_when_it_is_checked_alone(write):
    files = []
    for number in range(UNITS):
        lines = SPUR_LINES | {90: 0.3 * (number % 7)} | ({41.3: 0.3} if number % 11 == 0 else {})
        columns = curve(lines, 1 + (number % 5 == 0), 1000, number, 0.02, 0.3 * (number % 13 == 0))
        files.append(write(f"{number}.csv", as_text(columns) + "9,x\n1,1\n" * (number % 17 == 3)))
    lot = gearnorm.check_lot(spur(), files, grade=7, date="2026-01-01")
    assert {"fail", "error"} < {unit.verdict for unit in lot.units}
    for file, unit in list(zip(files, lot.units, strict=True))[::-1]:
        if unit.verdict == "error":
            with pytest.raises(gearnorm.InputError, match="line"):
                gearnorm.check(spur(), file, grade=7)
            continue
        alone = gearnorm.check(spur(), file, grade=7, date="2026-01-01")
        assert (unit.indicators, unit.notes, unit.summary) == (alone.indicators, alone.notes, alone.summary)
        assert unit.diagnosis == alone.diagnosis * (unit.verdict == "fail")
        assert pickle.loads(pickle.dumps(unit)).to_dict() == unit.to_dict()


def test_a_plugins_reader_has_one_file_open_at_a_time(write):
    sizes = [1 + number % 4 for number in range(UNITS)]
    files = [write(f"{n}.ours", as_text(curve({1: size}, 1, 300), "|", header=False)) for n, size in enumerate(sizes)]
    with gearnorm.local_plugin(write("mine.py", FORGETFUL)):
        lot = gearnorm.check_lot(spur(), files)
    assert [unit.indicator("A1").value for unit in lot.units] == pytest.approx(sizes, rel=1e-4)


def test_a_confined_lot_stays_confined(write, tmp_path):
    inside, outside = (write(f"{folder}/a.csv", as_text(curve())) for folder in ("in", "out"))
    with gearnorm.confined_to(tmp_path / "in"):
        lot = gearnorm.check_lot(spur(), [inside, outside] * 6, grade=12)
    assert [unit.verdict == "error" for unit in lot.units] == [False, True] * 6
