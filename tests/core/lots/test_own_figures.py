"""Figures that a datasheet declares for itself, typed or from a table. Units convert by their definitions."""

import subprocess
import sys

import openpyxl
import pytest

import gearnorm
from simulated import as_text
from subjects import in_russian
from units_under_test import DRIVE, error_curve

NOISE = {"title": "Noise at 1 m", "unit": "dB(A)"}


@pytest.fixture
def assessed(write):
    def assess(*tests, figures=None, limits=None, **options):
        sheet = {"scheme": "limits", "figures": figures or {"noise": NOISE}, "limits": limits or {"noise": "60 dB(A)"}}
        plan = {"drive": DRIVE, "standards": [str(write("sheet.yaml", sheet))], "tests": list(tests)}
        return gearnorm.assess(plan, **options)

    return assess


@pytest.mark.parametrize(
    ("unit", "typed", "value"),
    [
        ("dB(A)", "58 dB (A)", 58),
        ("kg", "2 lb", 0.90718474),
        ("mm/s", "0,1 in/s", 2.54),
        ("um", "500 nm", 0.5),
        ("Ncm", "0.2 N·m", 20),
        ("mNm/K", "0.003 Nm/K", 3),
        ("m/s²", "2 ft/s2", 0.6096),
        ("°C", "122 °F", 50),
        ("rpm", "1 Hz", 60),
        ("drops", "3 drops", 3),
        *((unit, typed, None) for unit, typed in [("dB(A)", "58 dB"), ("dB(A)", "58 dBA"), ("dB", "5 %")]),
        *((unit, typed, None) for unit, typed in [("kg", "2 mm"), ("K", "35 °C"), ("°C", "35 K"), ("deg", "5 %")]),
        *((unit, typed, None) for unit, typed in [("rad/s", "1 Hz"), ("kg", "2 m**9**9**9"), ("drops", "3 drop")]),
    ],
)
def test_a_value_is_converted_to_the_declared_unit_or_refused(assessed, unit, typed, value):
    options = {"figures": {"size": {"unit": unit}}, "limits": {"size": f"70 {unit}"}}
    test = {"kind": "values", "values": {"size": typed}}
    if value is None:
        with pytest.raises(gearnorm.InputError, match="cannot be converted"):
            assessed(test, **options)
    else:
        found = assessed(test, **options).indicator("size")
        assert (found.value, found.unit, found.verdict) == (pytest.approx(value), unit, "pass")


def test_a_rise_of_temperature_does_not_convert_as_a_temperature(assessed):
    with pytest.raises(gearnorm.InputError, match="cannot be converted"):
        test = {"kind": "values", "values": {"rise": "90 °F"}}
        assessed(test, figures={"rise": {"unit": "°C"}}, limits={"rise": "40 °C"})


def test_pint_is_loaded_only_for_a_unit_that_needs_it():
    code = "import sys; from gearnorm.base.other_units import converted as c\n"
    code += "for pair in (('dB(A)', 'dB(A)'), ('Ncm', 'Nm'), ('g', 'kg')): c(1, *pair); print('pint' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.split() == [
        "False",
        "False",
        "True",
    ]


@pytest.mark.parametrize("id", ["kinematic_error", "backlash", "A1", "two words"])
def test_a_figure_cannot_take_a_name_that_is_in_use(assessed, id):
    with pytest.raises(gearnorm.InputError, match="name"):
        assessed({"kind": "values", "values": {id: "1 kg"}}, figures={id: {"unit": "kg"}}, limits={id: "2 kg"})


@pytest.mark.parametrize(
    "text",
    [
        "serial,noise [dB(A)]\n0017,58.5\n0018,61\n",
        "Serial number;Noise at 1 m (dB(A));weight [kg];operator\n17;58,5;1,2;A\n18;61,0;1,3;B\n",
        "Lot 7\n\nS/N\tnoise, dB(A)\n0017\t58.5\n0018\t61\nMean\t59.75\n",
        "serial,noise\n0017,58.5 dB(A)\n0018,61 dB(A)\n",
        "serial,noise\n,dB(A)\n0017,58.5\n0018,61\n",
        "serial,noise [dB(A)]\n0017,58.5 dB(A)\n0018,61\n",
    ],
)
def test_one_table_gives_each_serial_its_figures(assessed, write, text):
    test = {"kind": "values", "file": str(write("noise.csv", text))}
    assert [unit.verdict for unit in assessed(test).units] == ["pass", "fail"]
    one = assessed({"kind": "values", "values": test["file"]}, serial="0017")
    assert one.indicator("noise").value == 58.5 and not in_russian(one)


def test_a_unit_with_no_row_a_blank_two_rows_or_no_file_does_not_pass(assessed, write, tmp_path):
    for serial in "1234":
        write(f"{serial}-curve.csv", as_text(error_curve()))
    table = write("noise.csv", "serial,noise [dB(A)]\n1,50\n3,\n4,50\n4,70\n5,50\n")
    tests = {"kind": "kinematic", "file": str(tmp_path / "{serial}-curve.csv")}, {"kind": "values", "file": str(table)}
    lot = assessed(*tests, limits={"noise": "60 dB(A)", "kinematic_error": "2 arcmin"})
    assert [unit.verdict for unit in lot.units] == ["pass", "undecided", "undecided", "error", "undecided"]
    assert "no row for the serial 2" in lot.units[1].summary and "two rows" in lot.units[3].error
    with pytest.raises(gearnorm.InputError, match="input"):
        gearnorm.save(lot, table)


@pytest.mark.parametrize(
    "header", ["noise [dB]", "noise cw [dB(A)],noise ccw [dB(A)]", "max noise [dB(A)]", "noise [dB(A)],reverse [dB(A)]"]
)
def test_a_column_that_may_be_another_figure_is_refused(assessed, write, header):
    table = write("noise.csv", f"serial,{header}\n1" + ",50" * len(header.split(",")) + "\n")
    with pytest.raises(gearnorm.InputError):
        assessed({"kind": "values", "file": str(table)})


@pytest.mark.parametrize("percent", ["0%", "0.0%", "0.00%"])
def test_a_workbook_has_its_per_cent_and_each_rows_conditions(assessed, tmp_path, percent):
    book = openpyxl.Workbook()
    book.active.append(["serial", "Efficiency [%]", "speed [rpm]", "temperature [°C]"])
    for row in ([1, 0.78, 2000, 20], [2, 0.78, 1000, 20], [3, 0.78, 2000, 60], [4, 0.7, 2000, 20]):
        book.active.append(row)
        book.active.cell(book.active.max_row, 2).number_format = percent
    book.save(tmp_path / "figures.xlsx")
    limits = {"running.efficiency": {"least": "75 %", "at": {"speed_rpm": 2000, "temperature_c": [15, 25]}}}
    lot = assessed({"kind": "values", "file": str(tmp_path / "figures.xlsx")}, limits=limits)
    assert [unit.verdict for unit in lot.units] == ["pass", "undecided", "undecided", "fail"]


@pytest.mark.parametrize(("unit", "cool", "warm"), [("°F", 68, 140), ("K", 293, 333)])
def test_a_rows_temperature_is_converted(assessed, write, unit, cool, warm):
    table = write("noise.csv", f"serial,noise [dB(A)],temperature [{unit}]\n1,50,{cool}\n2,50,{warm}\n")
    limits = {"noise": {"most": "60 dB(A)", "at": {"temperature_c": [15, 25]}}}
    lot = assessed({"kind": "values", "file": str(table), "temperature_c": 20}, limits=limits)
    assert [one.verdict for one in lot.units] == ["pass", "undecided"]


def test_a_units_own_file_of_figures_is_held_to_its_serial(assessed, write):
    test = {"kind": "values", "file": str(write("7.yaml", {"serial": "7", "noise": "50 dB(A)", "speed_rpm": 2000}))}
    assert (
        assessed(test, limits={"noise": {"most": "60 dB(A)", "at": {"speed_rpm": 2000}}}, serial="7").verdict == "pass"
    )
    with pytest.raises(gearnorm.InputError, match="is for the serial"):
        assessed(test, serial="8")
