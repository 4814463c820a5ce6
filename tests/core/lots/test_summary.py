import json
import re

import numpy as np
import pandas
import pytest

import gearnorm
from gearnorm import Unit
from simulated import as_text, curve, spur
from subjects import in_russian


@pytest.mark.parametrize(("order", "size", "cause"), [(123.4, 0.08, "no part"), (4, 0.08, "wheel"), (90, 0.8, "")])
def test_one_unit_with_an_extra_line_is_named_and_no_other(made, order, size, cause):
    lot = gearnorm.check_lot(spur(), made(60, 5, {41: {order: size}}), grade=11)
    [odd] = lot.to_dict()["summary"]["odd_units"]
    assert (odd["unit"], odd["order"], lot.units[41].verdict) == (42, pytest.approx(order, abs=0.02), "pass")
    assert cause in odd["cause"] and not in_russian(lot)
    darkest = lot.document().charts[-1].series[-1]
    assert 42 in darkest.y


def test_a_plans_lot_has_odd_units_too(made, write):
    for number, unit in enumerate(made(12, 6, {2: {123.4: 0.3}})):
        folder = write(f"{number}.csv", as_text(unit)).parent
    plan = {"drive": spur() | {"grade": 9}, "tests": [{"kind": "kinematic", "file": str(folder / "{serial}.csv")}]}
    assert [(one.unit, one.serial) for one in gearnorm.assess(plan).summary.odd_units] == [(3, "2")]


def test_a_trend_follows_the_serials_and_not_the_rows():
    random = np.random.default_rng(0)
    units = [
        Unit(serial=f"SN{n}", values={"A1": f"{1 + n / 100 + random.normal(0, 0.02)} arcmin", "A2": f"{a2} arcmin"})
        for n, a2 in zip(random.permutation(41), random.normal(1, 0.1, 41), strict=True)
    ]
    lot = gearnorm.check_lot(spur(), units)
    assert [one.trend for one in lot.summary.indicators] == [pytest.approx(0.4, abs=0.03), None]
    assert lot.document().charts[1].categories[:3] == ["SN0", "SN1", "SN2"] and not in_russian(lot)


def test_repeated_serials_give_the_repeatability_as_a_stand_takes_it(write):
    rows = "serial,load,F [arcsec]\na,5,50\na,5,52\na,5,54\nb,5,30\nb,5,31\nb,40,90\nc,5,70\n"
    drive = spur() | {"limits": {"kinematic_error": "100 arcsec"}}
    lot = gearnorm.check_lot(drive, manifest=write("m.csv", rows), unit="arcsec")
    [one], pooled = lot.summary.repeatability.indicators, ((8 + 0.5) / 3) ** 0.5
    assert (one.standard_deviation, one.degrees_of_freedom, one.share_of_tolerance) == pytest.approx(
        (pooled, 3, pooled / 50)
    )
    [line] = [note for grid in lot.document().grids for note in grid.notes if "For a stand file" in note]
    stand = write("stand.yaml", line.partition(": ")[2])
    again = gearnorm.check(drive, values={"kinematic_error": "50 arcsec"}, stand=stand, unit="arcsec")
    assert again.indicator("kinematic_error").uncertainty == pytest.approx(2 * pooled, abs=0.005)
    assert list(lot.by_serial())[:3] == ["a", "a (2)", "a (3)"] and not in_russian(lot)


def test_dataframes_give_what_each_gives_alone_and_a_failed_one_its_diagnosis(tmp_path):
    frames = {"007": pandas.DataFrame(curve()), "<8>": pandas.DataFrame(curve({1: 0.2, 90: 3}))}
    lot = gearnorm.check_lot(spur(), frames, grade=9)
    alone = [gearnorm.check(spur(), frame, grade=9) for frame in frames.values()]
    assert [unit.indicators for unit in lot.units] == [one.indicators for one in alone]
    assert [unit.diagnosis for unit in lot.units] == [[], alone[1].diagnosis]
    gearnorm.save(lot, tmp_path / "lot.html")
    page = (tmp_path / "lot.html").read_text(encoding="utf-8")
    assert '<a href="#unit-2">&lt;8&gt;</a>' in page and re.search(r'id="unit-2">.*?\(order 90\)', page, re.DOTALL)
    assert gearnorm.check_lot(spur(), [*frames.values(), pandas.DataFrame()]).summary.error == 1
    for table in (frames["007"], curve()):
        with pytest.raises(gearnorm.InputError, match="a table for each unit"):
            gearnorm.check_lot(spur(), table)


def test_a_packed_lot_reads_as_a_plain_one(monkeypatch):
    units = [*(Unit(serial=str(n), values={"A1": f"{1 + n % 7 / 10} arcmin"}) for n in range(120)), "missing.csv"]
    plain = gearnorm.check_lot(spur(), units, grade=7)
    monkeypatch.setattr("gearnorm.lots.running.PLAIN_UNITS", 100)
    packed = gearnorm.check_lot(spur(), units, grade=7)
    assert not isinstance(packed.units, list) and packed == plain and packed.document() == plain.document()
    assert (packed.units[-1], packed.units[48:52]) == (plain.units[-1], plain.units[48:52])
    assert b"".join(packed.json_parts()).decode() == gearnorm.to_json(packed) == gearnorm.to_json(plain)
    assert json.loads(gearnorm.to_json(packed)) == packed.to_dict() == plain.to_dict()


def test_a_note_whose_figures_differ_is_said_once_and_not_as_the_lots_own():
    lot = gearnorm.check_lot(spur(), [curve(seed=n % 3, noise=0.1) for n in range(6)], grade=11)
    [note] = [note for note in lot.summary.notes if "white noise" in note]
    assert note.startswith("6 of 6 units have a note like this") and not in_russian(lot)
    assert "Asymmetry (advisory)" in [row[0] for grid in lot.document().grids for row in grid.rows]


def test_a_lots_page_keeps_parts_and_indicators_apart_and_has_stiffness_as_stated(write):
    for number, stiffness in enumerate([10, 12, 13.999]):
        write(f"{number}.csv", as_text(curve(seed=number)))
        folder = write(f"{number}.yaml", {"hysteresis.stiffness": f"{stiffness} Nm/arcmin"}).parent
    tests = [
        {"kind": kind, "file": str(folder / name)}
        for kind, name in (("kinematic", "{serial}.csv"), ("values", "{serial}.yaml"))
    ]
    limits = {"kinematic_error": "1 arcmin", "hysteresis.stiffness": "12 Nm/arcmin"}
    lot = gearnorm.assess({"drive": spur() | {"limits": limits}, "unit": "arcsec", "tests": tests})
    page = lot.document()
    grids = {grid.name: [[gearnorm.shown(cell) for cell in row] for row in grid.rows] for grid in page.grids}
    assert grids["Not met"] == [["Kinematic error F", "3"], ["Stiffness", "1"]] and not in_russian(lot)
    assert [row[0].split(":")[0] for row in grids["Causes"]] == ["wheel"]
    assert grids["Spread"][-1][:8] == ["Stiffness", "Nm/arcmin", "3", "12", "2", "10", "14", "≥ 12"]
    [chart] = [one for one in page.charts if "Stiffness" in one.title]
    assert chart.series[0].y == pytest.approx([10, 12, 13.999])
