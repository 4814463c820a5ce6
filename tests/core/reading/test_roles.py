"""A kind of test from outside declares its columns, with words and units that gearnorm does not know."""

import numpy as np
import openpyxl
import pytest

import gearnorm
from gearnorm import Columns, HeaderRule, Role

PLUGIN = """
import gearnorm
from gearnorm import Estimate, Evidence, Measurand, Role


class Keys(gearnorm.Options):
    input_torque: str | None = None


class Running(gearnorm.TestKind):
    name = "running"
    title = "Running test"
    options = Keys
    channels = (Role("input_torque", units="torque"), Role("output_torque", units="torque"))

    def measurands(self, drive):
        return [Measurand("loss", "Torque lost", "torque")]

    def measure(self, recording, request):
        driving, driven = self.columns(recording, request).read("input_torque", "output_torque")
        return Evidence({"loss": Estimate(float((driving - driven / 10).mean()))})
"""
OIL = (
    Role("oil_temperature", ["oil temperature", "Öltemperatur", "油温"], {"°C": 1}),
    Role("flow", ["flow", "Durchfluss"], {"l/min": 1, "l/s": 60}),
    Role("power", units={"W": 1, "mW": 1e-3}),
    Role("noise", units={"dB(A)": 1, "dB": 1}),
)


@pytest.fixture
def running(write):
    with gearnorm.local_plugin(write("running.py", PLUGIN)):
        yield lambda text, **options: gearnorm.assess_test(
            "running", write("a.csv", text), limits={"loss": "1 Nm"}, **options
        )


@pytest.mark.parametrize(
    "text",
    [
        "input torque [Nm],output torque [Nm]\n2.5,20\n3.5,30\n",
        "Output torque (Nm),Input torque (Ncm)\n20,250\n30,350\n",
        "Antriebsmoment;Abtriebsmoment\nNm;kNm\n2,5;0,02\n3,5;0,03\n",
        "Ch1 motor torque [Nm],Ch2 output torque [Nm],speed [rpm]\n2.5,20,100\n3.5,30,100\n",
    ],
)
def test_the_two_torques_are_told_apart_with_no_option(running, text):
    result = running(text)
    assert (result.verdict, result.assessment.indicator("loss").value) == ("pass", pytest.approx(0.5))


def test_an_option_of_the_roles_name_picks_the_column(running):
    text = "A,output torque [Nm]\n2500,20\n3500,30\n"
    with pytest.raises(gearnorm.InputError, match="no column is known to be the input torque"):
        running(text)
    assert running(text, input_torque="A:mNm").assessment.indicator("loss").value == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("other", "verdict"),
    [("input torque 2 [Nm]", "undecided"), ("input torque B [Nm]", "undecided"), ("input torque limit [Nm]", "pass")],
)
def test_a_second_reading_of_a_declared_role_allows_no_pass(running, other, verdict):
    assert running(f"input torque [Nm],output torque [Nm],{other}\n2.5,20,9\n3.5,30,8\n").verdict == verdict


def read(data, *names, roles=OIL):
    with gearnorm.open_recording(data, roles=roles) as recording:
        return [values.tolist() for values in Columns(recording, {}).read(*names)]


@pytest.mark.parametrize(
    "text",
    [
        "Öltemperatur [°C],flow [l/min]\n40,30\n41,60\n",
        "Stand 4\nÖLTEMPERATUR;Durchfluss\n°C;l/s\n40;0,5\n41;1\n",
        "flow_l/min\tOil temperature in °C\n30\t40\n60\t41\n",
        "油温(°C),Flow (l / min)\n40,30\n41,60\n",
    ],
)
def test_a_role_brings_its_own_words_and_units(write, text):
    assert read(write("a.csv", text), "oil_temperature", "flow") == [[40, 41], [30, 60]]


def test_its_headers_pick_the_sheet(tmp_path):
    book = openpyxl.Workbook()
    for sheet, names in ((book.active, ["a", "b"]), (book.create_sheet(), ["Öltemperatur [°C]", "flow [l/s]"])):
        for row in (names, [40, 1], [41, 2], [42, 3]):
            sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    assert read(tmp_path / "a.xlsx", "flow") == [[60, 120, 180]]


@pytest.mark.parametrize(("name", "header"), [("flow", "flow [gpm]"), ("flow", "flow"), ("power", "power [MW]")])
def test_a_unit_that_the_role_lacks_is_refused(name, header):
    with pytest.raises(gearnorm.InputError, match="unit"):
        read({header: [1, 2]}, name)


def test_decibels_are_read_where_the_role_has_them():
    assert read({"noise [dB(A)]": [60, 61]}, "noise") == [[60, 61]]


def test_a_rule_may_allow_further_words():
    roles = [Role("pressure", [HeaderRule("pressure|Druck", beside="oil", units=["bar"])], {"bar": 1})]
    assert read({"air pressure [bar]": [1, 1], "oil pressure [bar]": [4, 5]}, "pressure", roles=roles) == [[4, 5]]


def test_one_kinds_roles_change_nothing_for_another(running):
    with gearnorm.open_recording({"input torque [Nm]": [1, 2], "torque [Nm]": [3, 4], "angle [deg]": [0, 90]}) as table:
        columns = Columns(table, {})
        assert "input_torque" not in columns
        assert np.array(columns.read("torque", "angle")) == pytest.approx(np.array([[3, 4], [0, np.pi / 2]]))


def test_a_misspelt_dimension_is_a_fault_of_the_plugin():
    with pytest.raises(gearnorm.PluginError, match="torque"):
        Role("input_torque", units="Nm")
