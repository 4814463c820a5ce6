import re

import pytest
from aqdefreader import DfqFile

import gearnorm
from gearnorm import Unit
from simulated import as_text, curve, spur

DRIVE = spur() | {"name": "Pair 25/90", "limits": {"kinematic_error": "60 arcsec", "order 90": "10 arcsec"}}


def written(lot, tmp_path):
    gearnorm.save(lot, tmp_path / "lot.dfq")
    raw = (tmp_path / "lot.dfq").read_bytes()
    [part] = DfqFile(raw.decode("utf-8-sig").splitlines()).get_parts()
    return raw, {one.get_data("K2001"): one for one in part.get_characteristics()}


def test_an_independent_reader_finds_each_value_in_step(tmp_path):
    units = [
        Unit(serial="007", values={"kinematic_error": "41.5 arcsec", "order 90": "4 arcsec"}),
        Unit("missing.csv", serial="8"),
        Unit(serial="Ж\r\nK0001/1 1" + "x" * 60, values={"kinematic_error": "72 arcsec"}),
    ]
    raw, found = written(gearnorm.check_lot(DRIVE, units, unit="arcsec", tested_on="2026-03-23"), tmp_path)
    largest, text = found["kinematic_error"], raw.decode("utf-8-sig")
    assert [str(largest.get_data(key)) for key in ("K2110", "K2111", "K2120", "K2142")] == ["0", "60", "2", "arcsec"]
    values = {name: [(float(m.value), int(m.attribute)) for m in one.get_measurements()] for name, one in found.items()}
    assert values == {"kinematic_error": [(41.5, 0), (0, 255), (72, 0)], "Az": [(4, 0), (0, 255), (0, 255)]}
    assert str(largest.get_measurements()[0].datetime).startswith("2026-03-23")
    assert re.findall(r"K0014/1 (.*)\r", text) == ["007", "8", "Ж K0001/1 1" + "x" * 29]
    assert raw.startswith(b"\xef\xbb\xbfK0100 2\r\n") and raw.count(b"\n") == raw.count(b"\r\n")


def test_a_plans_lot_and_a_lower_limit(write, tmp_path):
    for serial in "ab":
        write(f"{serial}.csv", as_text(curve()))
    limits = {"kinematic_error": "5 arcmin", "backlash": {"least": "20 um", "most": "50 um"}}
    tests = [
        {"kind": "kinematic", "file": str(tmp_path / "{serial}.csv")},
        {"kind": "values", "values": {"backlash": "40 um"}},
    ]
    raw, found = written(gearnorm.assess({"drive": spur() | {"limits": limits}, "tests": tests}), tmp_path)
    gap = found["values.backlash"]
    assert [gap.get_data(key) for key in ("K2110", "K2111", "K2120", "K2121")] == [20, 50, 1, 1]
    assert [float(one.value) for one in gap.get_measurements()] == [40, 40] and raw.isascii()


def test_a_lot_with_nothing_read_is_refused(tmp_path):
    with pytest.raises(gearnorm.InputError, match="would be empty"):
        gearnorm.save(gearnorm.check_lot(DRIVE, ["missing.csv"]), tmp_path / "lot.dfq")
