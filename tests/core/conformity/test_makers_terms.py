"""Limits as makers define them, and loops from stands as they are built. The loops are simulated, but for one."""

import csv

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearnorm
from gearnorm.base.typed_limits import typed_limit, written_limit
from subjects import in_russian

DRIVE = {
    "rated_torque_nm": 67,
    "stages": [
        {"type": "strain_wave", "flexspline_teeth": 200, "circular_spline_teeth": 202, "pitch_diameter_mm": 63.5}
    ],
}
WIDTH = np.radians(40 / 3600)


def three_slopes(peak=67):
    """Torque and twist in radians: 21, 50 and 57 kN·m/rad, with knees at 14 and 48 N·m."""
    phase = np.linspace(0, 4 * np.pi, 4001)
    torque = peak * np.cos(phase)
    knees = np.cumsum([0, 14 / 21e3, 34 / 50e3, 52 / 57e3])
    return torque, np.sign(torque) * np.interp(np.abs(torque), [0, 14, 48, 100], knees) + WIDTH / 2 * np.sin(phase)


def loop_test(peak=67, **more):
    torque, twist = three_slopes(peak)
    return {"kind": "hysteresis", "file": {"torque [Nm]": torque, "angle [rad]": twist}, **more}


def assessed(limits, *tests):
    return gearnorm.assess({"drive": DRIVE | {"limits": limits}, "tests": list(tests)})


@pytest.mark.parametrize(
    ("id", "limit", "value", "verdict"),
    [
        ("k1", {"least": "25 kNm/rad", "between": ["0 Nm", "14 Nm"]}, 21, "fail"),
        ("k1", {"least": "25 kNm/rad"}, 33.5 / (14 / 21 + 19.5 / 50), "pass"),
        ("k2", {"least": "45 kNm/rad", "between": ["1400 Ncm", "48 Nm"]}, 50, "pass"),
        ("k3", {"least": "45 kNm/rad", "between": ["48 Nm", "100 %"]}, 57, "pass"),
        ("stiffness", {"least": "45 kNm/rad", "between": [0, "14 Nm"]}, 21, "fail"),
        ("lost_motion", {"most": "0.2 mrad", "between": ["-4 %", "4 %"]}, 2 * 2.68 / 21, "fail"),
        ("lost_motion", {"most": "0.2 mrad", "between": "±2 Nm"}, 2 * 2 / 21, "pass"),
        ("k3", {"least": "45 kNm/rad"}, None, "not_assessed"),
        ("k3", {"least": "45 kNm/rad", "between": ["48 Nm", "150 %"]}, None, "not_assessed"),
        ("k3", {"least": "45 kNm/rad", "between": ["48 Nm", "50 %"]}, None, "not_assessed"),
        ("lost_motion", {"most": "1 deg", "between": "±80 Nm"}, None, "not_assessed"),
    ],
)
def test_a_figure_is_taken_between_its_limits_own_torques(id, limit, value, verdict):
    result = assessed({f"hysteresis.{id}": limit}, loop_test())
    found = result.indicator(f"hysteresis.{id}").as_stated()
    assert (found.value, found.verdict) == (value and pytest.approx(value, rel=0.002), verdict)
    assert found.definition and not in_russian(result)


@pytest.mark.parametrize(
    ("name", "terms", "words"),
    [
        ("hysteresis.k1", {"between": [0, 14]}, "no torque"),
        ("hysteresis.k1", {"between": ["14 Nm", "2 Nm"]}, "higher"),
        ("hysteresis.k1", {"between": ["0 Nm", "14 mm"]}, "no torque"),
        ("hysteresis.k1", {"betwen": []}, "Did you mean 'between'"),
        ("hysteresis.k1", {"at": {"speed": 2000}}, "speed_rpm"),
        ("hysteresis.k1", {"at": {"temperature_c": [25, 15]}}, "lower to the higher"),
        ("hysteresis.width", {"between": "±4 %"}, "not taken between"),
        ("hysteresis.lost_motion", {"between": ["0 %", "4 %"]}, "each way"),
        ("kinematic_error", {"between": "±4 %"}, "not taken between"),
    ],
)
def test_terms_that_make_no_sense_are_refused(name, terms, words):
    with pytest.raises(gearnorm.InputError, match=words):
        assessed({name: {"most": "25 Nm/rad" if "k1" in name else "1 arcmin", **terms}}, loop_test())


@pytest.mark.parametrize(
    ("tests", "verdict"),
    [
        ([(50, 20)], "pass"),
        ([(50, None)], "undecided"),
        ([(70, None)], "undecided"),
        ([(50, 40)], "undecided"),
        ([(70, 40), (50, 25)], "pass"),
        ([(50, 40), (70, 15)], "fail"),
        ([(70, None), (50, 20)], "undecided"),
    ],
)
def test_only_a_test_at_the_limits_conditions_shows_it(tests, verdict):
    limits = {"kinematic_error": {"most": "60 arcsec", "at": {"temperature_c": [15, 25]}}}
    typed = [
        {"kind": "values", "values": {"kinematic_error": f"{size} arcsec"}, "temperature_c": temperature}
        for size, temperature in tests
    ]
    result = assessed(limits, *typed)
    assert result.verdict == verdict and not in_russian(result)


@pytest.mark.parametrize(("rpm", "verdict"), [(310, "pass"), (400, "undecided")])
def test_the_speed_that_a_curve_shows_comes_before_the_one_that_is_stated(rpm, verdict):
    turns = np.arange(4800) / 2400
    curve = {
        "time [s]": turns * 6000 / rpm,
        "angle [deg]": 360 * turns,
        "error [arcsec]": 9 * np.sin(400 * np.pi * turns),
    }
    limits = {"kinematic_error": {"most": "60 arcsec", "at": {"speed_rpm": 300}}}
    assert assessed(limits, {"kind": "kinematic", "file": curve, "speed_rpm": 300}).verdict == verdict


def test_one_typed_k1_cannot_answer_two_definitions(write):
    sheets = [
        str(write(f"{top}.yaml", {"scheme": "limits", "limits": {"hysteresis.k1": limit}}))
        for top, limit in {"ours": "25 kNm/rad", "theirs": {"least": "25 kNm/rad", "between": [0, "14 Nm"]}}.items()
    ]
    tests = [{"kind": "values", "values": {"hysteresis.k1": "31 kNm/rad"}}]
    verdicts = [
        gearnorm.assess({"drive": DRIVE, "standards": own, "tests": tests}).verdict for own in (sheets[1:], sheets)
    ]
    assert verdicts == ["pass", "undecided"]


def test_a_standard_that_tightens_a_limit_keeps_its_terms_and_loses_its_approval(write):
    limits = {"hysteresis.k1": {"least": "20 kNm/rad", "between": [0, "14 Nm"], "label": "K1"}}
    write("maker.yaml", {"scheme": "limits", "document": {"number": "DS-1"}, "limits": limits})
    for changes in ({"limits": {"hysteresis.k1": "22 kNm/rad"}}, {"scale": 1.1}):
        ours = write("ours.yaml", {"extends": "maker.yaml", **changes})
        result = gearnorm.assess({"drive": DRIVE, "standards": [str(ours)], "tests": [loop_test()]})
        assert (result.verdict, result.indicators[0].title, result.standards[0].document) == ("fail", "K1", None)


def test_every_report_has_the_label_the_definition_and_the_limits_unit(write, tmp_path):
    torque, twist = three_slopes()
    write("7.csv", "torque [Nm],angle [rad]\n" + "".join(f"{a},{b}\n" for a, b in zip(torque, twist, strict=True)))
    limit = {"most": "300 urad", "between": "±4 %", "label": "=<b>Play</b>"}
    lot = assessed({"hysteresis.lost_motion": limit}, {"kind": "hysteresis", "file": str(tmp_path / "{serial}.csv")})
    [unit] = lot.units
    assert unit.indicator("hysteresis.lost_motion").unit == "arcmin"
    texts = {}
    for subject, name in ((unit, "unit.html"), (unit, "unit.csv"), (lot, "lot.html"), (lot, "lot.csv"), (lot, "a.dfq")):
        gearnorm.save(subject, tmp_path / name)
        texts[name] = (tmp_path / name).read_text(encoding="utf-8-sig")
        assert "urad" in texts[name] and "255." in texts[name] and "Play" in texts[name]
        assert name == "lot.csv" or "± 4 % of the rated torque" in texts[name]
    assert "<b>" not in texts["unit.html"] + texts["lot.html"]
    assert "'=<b>Play</b>, urad" in next(csv.reader(texts["lot.csv"].splitlines()))


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("≤ 1 arcmin", {"most": "1 arcmin"}),
        ("<1′", {"most": "1 arcmin"}),
        (">= 31 000 Nm/rad", {"least": "31000 Nm/rad"}),
        ("3.1×10⁴ N·m/rad", "31000 Nm/rad"),
        ("2,9 x 10^-4 rad", "0.00029 rad"),
    ],
)
def test_a_figure_may_be_written_as_catalogues_print_it(text, written):
    assert written_limit(typed_limit(text)) == written


@given(st.sampled_from([1, -1]), st.sampled_from([1, -1]), st.floats(0.05, 3), st.booleans())
def test_the_twist_is_the_same_whichever_way_the_encoders_count(output_way, input_way, yielding, follows_load):
    torque, twist = three_slopes()
    moved = yielding * 1e-3 * (torque / 67 if follows_load else np.sin(np.linspace(0, 23, torque.size)))
    columns = {"torque [Nm]": torque, "out [rad]": output_way * (twist + moved), "in [rad]": input_way * 100 * moved}
    test = {"kind": "hysteresis", "file": columns, "angle": "out", "input_angle": "in"}
    found = assessed({"hysteresis.k3": {"least": "1 kNm/rad", "between": ["48 Nm", "67 Nm"]}}, test).indicator("k3")
    assert found.as_stated().value == pytest.approx(57, rel=0.002)


@pytest.mark.parametrize(
    ("header", "of_twist", "options"),
    [
        ("motor [deg]", lambda torque, twist: np.degrees(-100 * twist) % 360, {"input_angle": "motor", "ratio": 100}),
        ("dial [mm]", lambda torque, twist: 150 * twist, {"lever_mm": 150}),
        ("Displacement [um]", lambda torque, twist: 150e3 * twist, {"lever_mm": 150}),
        ("angle [rad]", lambda torque, twist: -twist - torque / 2e5, {"fixture_stiffness": "200 kNm/rad"}),
    ],
)
def test_each_kind_of_stand_gives_the_drives_own_loop(header, of_twist, options):
    torque, twist = three_slopes()
    limits = {"width": "50 arcsec", "k3": {"least": "55 kNm/rad", "between": ["48 Nm", "67 Nm"]}}
    result = gearnorm.hysteresis({"torque [Nm]": torque, header: of_twist(torque, twist)}, limits=limits, **options)
    found = [result.assessment.indicator(id).as_stated().value for id in limits]
    assert (result.verdict, found) == ("pass", pytest.approx([40, 57], rel=0.002)) and not in_russian(result)


@pytest.mark.parametrize(
    ("angles", "options", "words"),
    [
        (lambda torque, twist: {"angle [rad]": 0 * twist}, {"fixture_stiffness": "200 kNm/rad"}, "does not follow"),
        (lambda torque, twist: {"angle [rad]": twist}, {"fixture_stiffness": "80 kNm/rad"}, "over half"),
        (lambda torque, twist: {"motor [rad]": twist, "angle [rad]": twist}, {"input_angle": "2"}, "should be locked"),
        (lambda torque, twist: {"output angle [rad]": twist}, {"input_angle": "2"}, "headed as the output's"),
        (
            lambda torque, twist: {"motor [rad]": twist, "out [rad]": 0 * twist},
            {"input_angle": "2", "angle": "3"},
            "never",
        ),
    ],
)
def test_a_stand_that_is_not_as_it_is_said_to_be_gives_no_pass(angles, options, words):
    torque, twist = three_slopes()
    data = {"torque [Nm]": torque, **angles(torque, twist)}
    result = gearnorm.hysteresis(data, limits={"width": "50 arcsec"}, ratio=100, **options)
    assert result.verdict == "undecided" and words in result.assessment.summary


def test_a_dial_gauge_needs_its_lever():
    torque, twist = three_slopes()
    with pytest.raises(gearnorm.InputError, match="--lever"):
        gearnorm.hysteresis({"torque [Nm]": torque, "dial [mm]": 150 * twist})


def test_the_real_loop_at_the_motor(recordings):
    file = recordings / "planetary-actuator" / "loop.csv"
    found = gearnorm.hysteresis(file, input_angle="encoder_pos_rad", ratio=7.2, unit="deg").to_dict()
    assert (found["width"], found["stiffness"]) == pytest.approx((4.96, 7.33), rel=0.01)
