import pytest

import gearnorm
from simulated import curve, spur
from units_under_test import DRIVE

# Its planets meet a fault of the sun 3 × 91 ÷ 17 = 16.06 times a turn.
PLANETARY = {"type": "planetary", "sun_teeth": 17, "planet_teeth": 37, "ring_teeth": 91, "planets": 3, "module_mm": 1}


@pytest.mark.parametrize(
    ("limits", "verdict"),
    [
        ({"order 16": "0.1 arcmin"}, "fail"),
        ({"order 16.2": "0.1 arcmin"}, "fail"),
        ({"order 16.3": "0.1 arcmin"}, "pass"),
        ({"order 16": "0.3 arcmin", "any_order": "0.1 arcmin"}, "pass"),
        ({"order 16": "0.1 arcmin", "order 16.06": "0.3 arcmin"}, "pass"),
    ],
)
def test_a_limit_on_a_rounded_order_binds_the_line_of_the_drive(limits, verdict):
    record = curve({273 / 17: 0.2, 91: 0.05}, turns=18, points=400)
    assert gearnorm.check({"stages": [PLANETARY], "limits": limits}, record).verdict == verdict


def test_a_figure_for_the_rounded_order_answers_its_limit():
    drive = {"stages": [PLANETARY], "limits": {"order 16": "5 arcsec"}}
    plan = {"drive": drive, "tests": [{"kind": "values", "values": {"order 16": "3 arcsec"}}]}
    assert gearnorm.assess(plan).verdict == "pass"


@pytest.mark.parametrize("kind", ["values", "kinematic"])
@pytest.mark.parametrize(
    ("values", "own", "verdict"),
    [
        ({"order 37": "2 arcmin"}, {}, "fail"),
        ({"order 37": "0.5 arcmin"}, {}, "pass"),
        ({"order 37": "2 arcmin"}, {"order 37": "3 arcmin"}, "pass"),
        ({"order 37": "2 arcmin", "any_order": "0.5 arcmin"}, {}, "fail"),
    ],
)
def test_any_order_binds_a_line_that_another_test_gives(kind, values, own, verdict):
    tests = [{"kind": "kinematic", "file": curve({1: 0.5}, turns=2)}, {"kind": kind, "values": values}]
    plan = {"drive": spur() | {"limits": {"any_order": "1 arcmin", **own}}, "tests": tests}
    assert gearnorm.assess(plan).verdict == verdict


def test_a_figure_for_any_order_hides_no_line_of_the_file():
    drive, values = spur() | {"limits": {"any_order": "1 arcmin"}}, {"any_order": "0.5 arcmin"}
    assert gearnorm.check(drive, values=values).verdict == "pass"
    assert gearnorm.check(drive, curve({37: 2}, turns=2), values=values).verdict == "fail"


@pytest.mark.parametrize(("backlash", "code"), [("60 arcsec", 0), ("4 um", 1), ("3 arcmin", 1)])
def test_a_range_may_have_a_length_and_an_angle(cli, write, backlash, code):
    """At a diameter of 63.5 mm and a pressure angle of 20°, 5 µm is 35 arcsec."""
    standard = write("ds.yaml", {"scheme": "limits", "limits": {"backlash": {"least": "5 um", "most": "2 arcmin"}}})
    assert cli("check", write("d.yaml", DRIVE), "--standard", standard, "--value", f"backlash={backlash}").code == code


def test_such_a_range_the_wrong_way_round_is_refused():
    with pytest.raises(gearnorm.InputError, match="Swap them"):
        gearnorm.tolerances(DRIVE | {"limits": {"backlash": {"least": "50 um", "most": "2 arcmin"}}})


@pytest.mark.parametrize(("limit", "warned"), [("29 arcmin", False), ("31 arcmin", True)])
def test_a_figure_far_under_a_stated_limit_is_warned_of_beside_the_verdict(limit, warned):
    result = gearnorm.check(spur() | {"limits": {"kinematic_error": limit, "Az": "9 arcmin"}}, curve({1: 0.5}, turns=2))
    assert result.verdict == "pass"
    for text in (result.to_dict()["summary"], result.document().title, " ".join(result.notes)):
        assert ("thirtieth of the stated limit: kinematic error F." in text) == warned


def test_a_limit_that_a_standard_works_out_gets_no_such_warning():
    assert "thirtieth" not in gearnorm.check(spur(), curve({1: 0.02}, turns=2), grade=10).summary
