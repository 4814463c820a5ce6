"""All records here are simulated."""

import math
from importlib.resources import files

import numpy as np
import pandas as pd
import pytest

import gearnorm
from gearnorm import InputError

ID = "gbt30819:2024"
EXAMPLES = files("gearnorm_examples")


def reducer(diameter=63.5, teeth=200, **more):
    stage = {"flexspline_teeth": teeth, "circular_spline_teeth": teeth + 2, "pitch_diameter_mm": diameter}
    return {"stages": [{"type": "strain_wave", **stage}], **more}


def curve(peak_to_peak):
    turns = np.arange(8000) / 4000
    return pd.DataFrame(
        {"output_angle [deg]": 360 * turns, "error [arcsec]": peak_to_peak / 2 * np.sin(math.tau * turns)}
    )


def loop(peak=54, width=50, k1=4e4, k2=6e4, play=0):
    """In N·m, arcsec and N·m/rad. The mid-line bends at 27 N·m."""
    phase = np.linspace(0, 4 * np.pi, 1601)
    torque = peak * np.cos(phase)
    low = np.clip(torque, -27, 27)
    angle = 3600 * np.degrees(low / k1 + (torque - low) / k2) + width / 2 * np.sin(phase) + play / 2 * np.cos(phase)
    return pd.DataFrame({"torque [Nm]": torque, "angle [arcsec]": angle})


@pytest.fixture
def assessed(tmp_path, write):
    def assess(grade, *frames, values=None, drive=None, others=()):
        tests = [{"kind": "values", "values": values}] if values else []
        for number, frame in enumerate(frames):
            frame.to_csv(tmp_path / f"{number}.csv", index=False)
            tests.append({"kind": "hysteresis" if "torque [Nm]" in frame else "kinematic", "file": f"{number}.csv"})
        standards = [{"id": ID, "grade": grade}, *others]
        plan = {"drive": drive or reducer(), "standards": standards, "unit": "arcsec", "tests": tests}
        return gearnorm.assess(write("plan.yaml", plan))

    return assess


def own(assessment):
    return {one.id: one for one in assessment.indicators if one.standard == ID}


@pytest.mark.parametrize(("grade", "verdict"), [("213", "pass"), (333, "pass"), ("212", "fail"), ("113", "fail")])
def test_the_three_classes_make_the_grade(assessed, grade, verdict):
    found = assessed(grade, curve(45), loop(), values={"backlash": "100 arcsec"})
    assert (found.verdict, found.grades[ID]) == (verdict, "213")


def test_a_value_on_a_limit_is_in_the_finer_class(assessed):
    values = {"kinematic_error": "30 arcsec", "width": "2 arcmin", "backlash": "60 arcsec"}
    assert assessed("122", values=values).grades[ID] == "122"


def test_stiffness_is_a_chord_of_each_half_of_the_standards_rated_torque(assessed):
    found = own(assessed("333", loop(k1=4e4, k2=4.8e4)))
    per_arcsec = math.radians(1 / 3600)
    assert [found[id].value for id in ("k1", "k2")] == pytest.approx([4e4 * per_arcsec, 4.8e4 * per_arcsec], rel=0.01)
    assert (found["k1"].verdict, found["k2"].verdict) == ("pass", "fail")


def test_the_full_loop_does_not_show_backlash(assessed):
    found = assessed("333", curve(45), loop())
    assert (found.verdict, own(found)["backlash"].value) == ("undecided", None)
    assert "±1.08 N·m" in own(found)["backlash"].reason


def test_a_small_loop_shows_backlash_and_nothing_else(assessed):
    small = loop(peak=1.08, width=4, play=40)
    found = assessed("212", curve(45), loop(), small)
    assert own(found)["backlash"].value == pytest.approx(40 + 3600 * math.degrees(2.16 / 4e4), rel=0.01)
    assert (found.verdict, own(found)["width"].value) == ("pass", pytest.approx(50, rel=0.02))
    alone = own(assessed("212", small))
    assert [alone[id].verdict for id in ("width", "k1", "k2")] == ["not_assessed"] * 3


def test_a_loop_short_of_rated_torque_can_only_fail(assessed):
    assert [own(assessed("111", loop(30, width)))["width"].verdict for width in (50, 70)] == ["not_assessed", "fail"]


def test_one_report_holds_a_unit_to_the_standard_its_datasheet_and_the_norm(assessed, write, tmp_path):
    sheet = {"scheme": "limits", "title": "Example datasheet", "limits": {"hysteresis.lost_motion": "1 arcmin"}}
    others = [str(write("sheet.yaml", sheet)), {"id": "kp2026", "grade": 7}]
    found = assessed(
        "212", curve(16), loop(), values={"backlash": "50 arcsec"}, drive=reducer(rated_torque_nm=54), others=others
    )
    assert (found.verdict, list(found.grades)) == ("pass", [ID, "kp2026"])
    gearnorm.save(found, tmp_path / "unit.html")
    page = (tmp_path / "unit.html").read_text(encoding="utf-8")
    assert all(word in page for word in ("GB/T 30819", "Example datasheet", "kp2026", "machine-read", "are chords"))


@pytest.mark.parametrize(
    ("drive", "grade", "words"),
    [
        (reducer(160), "111", "sizes 8 to 58"),
        (reducer(), "214", "each from 1 to 3"),
        (reducer(), "CS-32-100-U-G-111", "unlike the model"),
        ({"stages": [{"type": "spur", "pinion_teeth": 20, "wheel_teeth": 40, "module_mm": 2}]}, "111", "strain_wave"),
    ],
)
def test_what_is_outside_the_standard_is_refused(drive, grade, words):
    with pytest.raises(InputError, match=words):
        gearnorm.tolerances(drive, standard=ID, grade=grade)


@pytest.mark.parametrize("name", ["rv", "planetary", "strain-wave"])
def test_the_example_datasheets_load(name):
    sheet = gearnorm.tolerances(reducer(), standard=str(EXAMPLES / f"{name}-datasheet.yaml"))
    assert any(
        row["id"] == "lost_motion" and "% of the rated" in row["definition"] for row in sheet.to_dict()["limits"]
    )


@pytest.mark.parametrize(("peak", "verdict"), [(54, "fail"), (20, "undecided")])
def test_a_unit_that_is_soft_under_load_does_not_pass_its_datasheet_on_a_short_loop(write, tmp_path, peak, verdict):
    loop(peak, k1=6e4, k2=3e4).to_csv(tmp_path / "loop.csv", index=False)
    tests = [{"kind": "hysteresis", "file": "loop.csv", "limits": {"stiffness": "40000 Nm/rad"}}]
    assert (
        gearnorm.assess(write("plan.yaml", {"drive": reducer(rated_torque_nm=54), "tests": tests})).verdict == verdict
    )


@pytest.mark.parametrize(("zero", "verdict"), [(0, "pass"), (1.5, "not_assessed")])
def test_a_small_loop_beside_the_full_one_shows_backlash_if_the_torque_was_tared(assessed, zero, verdict):
    readings = np.interp(np.arange(3201) / 400, range(9), [0, 1.08, -1.08, 1.08, -1.08, 0, 54, -54, 54])
    torque = readings - zero
    angle = 5 * torque + 20 * np.tanh(torque / 0.2)
    found = own(assessed("112", pd.DataFrame({"torque [Nm]": readings, "angle [arcsec]": angle})))
    assert found["backlash"].verdict == verdict
