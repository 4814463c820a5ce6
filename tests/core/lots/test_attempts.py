"""Files with times, particulars and calibration, without a ledger. All records are simulated."""

import csv
import math
import os

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearnorm
from gearnorm.lots.patterns import FilePattern
from simulated_line import BAD, CURVE, DRIVE, LOOP, Line
from subjects import in_russian


@pytest.fixture
def line(tmp_path):
    return Line(tmp_path / "line", None)


@pytest.mark.parametrize(
    ("pattern", "name", "serial", "time"),
    [
        ("{serial}_{time}.csv", "SN_7_20261201_083015.csv", "SN_7", "2026-12-01T08:30:15"),
        ("{serial}-{time}.csv", "SN-001-2026-12-01.CSV", "SN-001", "2026-12-01"),
        ("{time}-{serial}.csv", "20261201-0830.csv", "0830", "2026-12-01"),
        ("{time}-{serial}.csv", "20261201-0830-17.csv", "17", "2026-12-01T08:30:00"),
        ("{time}/{serial}.csv", "01.12.2026/7.csv", "7", "2026-12-01"),
        ("{serial}_*.csv", "001_20261201_0830.csv", "001", "2026-12-01T08:30:00"),
        ("{serial}-*.csv", "SN-001-a.csv", "SN-001", None),
        ("*/{serial}/{time} [1].csv", "week 3/7/2026-12-01 08.30 [1].csv", "7", "2026-12-01T08:30:00"),
    ],
)
def test_a_name_gives_its_serial_and_its_time(write, tmp_path, pattern, name, serial, time):
    write(name, "")
    [found] = FilePattern(str(tmp_path / pattern)).files()
    assert (found.serial, found.particulars.get("tested_at")) == (serial, time)


def test_a_unit_counts_by_its_last_attempt(line):
    line.set_up(CURVE, LOOP)
    for serial, day, size in (("1", 1, BAD), ("1", 2, 40), ("2", 1, 40), ("2", 2, BAD), ("3", 1, 40)):
        line.curve(serial, f"2026120{day}-0800", size)
        line.loop(serial, f"2026120{day}-0815")
    lot = line.assess()
    assert [(unit.report.serial, unit.verdict) for unit in lot.units] == [("1", "pass"), ("2", "fail"), ("3", "pass")]
    assert [one.verdicts for one in lot.summary.retests] == [["fail", "pass"], ["pass", "fail"]]
    assert (lot.summary.left_out, line.assess(serial="2").verdict) == ([], "fail")
    assert not in_russian(lot)


def test_files_without_times_are_in_the_order_of_their_writing(line):
    line.set_up({"kind": "kinematic", "file": "records/{serial}-*.csv"})
    for name, size, written in (("7-b.csv", 40, 1e9), ("7-a.csv", BAD, 1.1e9)):
        os.utime(line.write(f"records/{name}", line.curve_text(size)), (written, written))
    assert line.assess().summary.retests[0].verdicts == ["pass", "fail"]


def test_a_file_whose_time_cannot_be_read_keeps_its_unit_from_passing(line):
    line.curve("7", "20261201")
    line.curve("7", "20261232", BAD)
    assert line.assess().units[0].verdict == "undecided"


def test_each_unit_carries_its_own_particulars_into_csv_and_q_das(line, tmp_path):
    line.set_up(CURVE | {"speed_rpm": 300}, manifest="units.csv")
    line.write("units.csv", "Serial;Operator;Batch\n1;Late shift;B7\n")
    line.curve("1", "20261214-0830", header="Operator: Early shift\n")
    line.curve("2", "20261215-0900", header="# Prüfer: Early shift; Prüfstand: S2\n")
    gearnorm.save(line.assess(), tmp_path / "lot.csv", tmp_path / "lot.dfq")
    rows = csv.DictReader((tmp_path / "lot.csv").read_text(encoding="utf-8-sig").splitlines())
    assert [[row[key] for key in ("tested_at", "operator", "stand", "batch")] for row in rows] == [
        ["2026-12-14T08:30:00", "Late shift", "", "B7"],
        ["2026-12-15T09:00:00", "Early shift", "S2", ""],
    ]
    lines = (tmp_path / "lot.dfq").read_text().splitlines()
    assert {"K0004/1 14.12.2026/08:30:00", "K0006/1 #B7", "K0009/1 pass; operator Late shift; 300 rpm"} <= set(lines)


@pytest.mark.parametrize(
    ("header", "details", "verdict"),
    [
        ("", {"tested_on": "2026-06-30"}, "pass"),
        ("", {"tested_on": "2026-07-01"}, "undecided"),
        ("", {"tested_on": "2026-06-29 to 2026-07-01"}, "undecided"),
        ("", {"tested_on": "2026-01-09"}, "undecided"),
        ("", {"date": "2026-07-01"}, "undecided"),
        ("Date: 30.06.2026 8:30\n", {"date": "2026-07-01"}, "pass"),
        ("Date: 2026-07-01\n", {"tested_on": "2026-06-30"}, "undecided"),
    ],
)
def test_a_stand_out_of_calibration_allows_no_pass(line, header, details, verdict):
    stand = {"instruments": [{"name": "Encoder", "calibrated_on": "2026-01-10", "valid_until": "2026-06-30"}]}
    drive = DRIVE | {"limits": {"kinematic_error": "60 arcsec"}}
    result = gearnorm.check(drive, line.curve("1", "", header=header), stand=stand, details=details)
    assert result.verdict == verdict
    assert not in_russian(result)


def test_a_stands_own_terms_add_to_its_uncertainty(line, cli):
    terms = {"fixture": {"size": "3 arcsec"}, "coupling": {"size": "2 arcsec", "distribution": "expanded"}}
    stand = line.write("stand.yaml", {"uncertainty": {"repeatability": "0.5 arcsec"}, "uncertainty_terms": terms})
    expected = 2 * math.sqrt(0.25 + 9 / 3 + 1)
    line.set_up(CURVE | {"stand": "stand.yaml"})
    line.curve("1", "20261201", 58)
    found = line.assess(serial="1").indicator("kinematic_error")
    assert (found.verdict, found.uncertainty) == ("conditional_pass", pytest.approx(expected))
    [first, *_] = cli("uncertainty", stand, "--format", "json").json["indicators"]
    assert first["uncertainty"] == pytest.approx(expected)
    assert {one["name"]: 4.25 * one["share"] for one in first["terms"]} == pytest.approx(
        {"repeatability": 0.25, "fixture": 3, "coupling": 1}
    )
    assert not in_russian(gearnorm.uncertainty(stand))


def test_a_log_normal_figure_is_not_flattered():
    """Its median is 20 and its log σ 0.4, so against 60 its Ppk is 40 ÷ (20 e^1.2 − 20)."""
    found = gearnorm.Sample().add(np.random.default_rng(0).lognormal(math.log(20), 0.4, 50_000)).ppk(None, 60)
    assert (found.value, found.distribution) == (pytest.approx(0.862, abs=0.01), "log-normal")


@pytest.mark.parametrize(
    ("draw", "limits", "true"),
    [
        (lambda random: random.lognormal(math.log(20), 0.4, 50), (None, 60), 0.862),
        (lambda random: random.normal(20, 2, 50), (11, None), 1.5),
    ],
)
def test_the_interval_of_ppk_covers(draw, limits, true):
    random = np.random.default_rng(0)
    found = [gearnorm.Sample().add(draw(random)).ppk(*limits) for _ in range(300)]
    assert np.mean([one.least <= true <= one.most for one in found]) >= 0.93


@given(st.lists(st.floats(1, 100), min_size=4, max_size=40, unique_by=round), st.integers(1, 4))
def test_a_sample_is_the_same_however_it_comes(values, batches):
    whole, pieces = gearnorm.Sample().add(np.array(values)), gearnorm.Sample()
    for some in np.array_split(values, batches):
        pieces.add(some)
    assert (pieces.mean, pieces.deviation) == pytest.approx((np.mean(values), np.std(values, ddof=1)))
    assert pieces.ppk(None, 200).value == pytest.approx(whole.ppk(None, 200).value)


def test_files_whose_numbers_and_times_of_writing_disagree_do_not_pass(line):
    line.set_up({"kind": "kinematic", "file": "records/{serial}_*.csv"})
    for name, size, written in (("7_1400.csv", BAD, 1e9), ("7_0800.csv", 40, 1.1e9)):
        os.utime(line.write(f"records/{name}", line.curve_text(size)), (written, written))
    assert line.assess().units[0].verdict == "undecided"


@pytest.mark.parametrize(("stand", "verdict"), [("ST-01", "pass"), ("S2", "undecided")])
def test_one_stands_instruments_do_not_serve_another(line, stand, verdict):
    line.set_up(CURVE | {"name": "Stand 1", "instruments": [{"name": "Encoder", "valid_until": "2026-12-31"}]})
    line.curve("1", "20261201", header=f"Stand: {stand}\n")
    assert line.assess().units[0].verdict == verdict


@pytest.mark.parametrize(
    ("text", "time"),
    [("12/13/2026 2:30 PM", "2026-12-13T14:30:00"), ("1 Dec 2026", "2026-12-01"), ("12/05/2026", None), ("2026", None)],
)
def test_a_headers_date_is_taken_unless_it_is_ambiguous(line, text, time):
    assert gearnorm.check(DRIVE, line.curve("1", "", header=f"Date: {text}\n")).report.tested_at == time
