import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearnorm
from simulated import BALL, as_text, curve, planetary, spur

PER_ARCMIN = {
    "arcmin": 1,
    "arcsec": 60,
    "deg": 1 / 60,
    "rev": 1 / 21600,
    "rad": math.pi / 10800,
    "mrad": math.pi / 10.8,
    "urad": 1e3 * math.pi / 10.8,
    "um": 41.5 * math.pi / 10.8,
}


@given(
    st.integers(1, 12), st.sampled_from(list(PER_ARCMIN)), st.sampled_from(["kinematic_error", "A2z", "local_error"])
)
def test_a_value_equal_to_its_limit_conforms_in_every_unit(grade, unit, key):
    [limit] = [row["limit"] for row in gearnorm.tolerances(BALL, grade=grade).limits if row["id"] == key]
    equal, over = (
        gearnorm.check(BALL, values={key: f"{limit * factor * PER_ARCMIN[unit]:.15g} {unit}"}, grade=grade, unit=unit)
        for factor in (1, 1.00001)
    )
    assert (equal.verdict, equal.grade_achieved, over.verdict) == ("pass", grade, "fail")


@pytest.mark.parametrize(
    ("flags", "code", "verdict"), [([], 0, None), (["--grade", 7], 0, "pass"), (["--grade", 5], 1, "fail")]
)
def test_exit_codes_and_the_fixed_keys(cli, write, flags, code, verdict):
    outcome = cli("check", write("d.yaml", spur()), write("c.csv", as_text(curve())), *flags, "--format", "json")
    result = outcome.json
    assert (outcome.code, result["verdict"], result["format"], result["standard"]) == (code, verdict, 1, "kp2026")
    assert (result["ratio"], result["level"], result["size_interval"], result["grade_achieved"]) == (-3.6, "A", 8, 7)
    assert {"id", "order", "value", "limit", "unit", "grade", "verdict", "clause", "cause"} <= result["indicators"][
        0
    ].keys()
    assert {"order", "amplitude", "unit", "cause"} <= result["lines"][0].keys()
    assert verdict or {indicator["verdict"] for indicator in result["indicators"]} == {None}


def test_undecided_exits_3_and_the_terminal_leads_with_the_verdict(cli, write):
    outcome = cli("check", write("d.yaml", spur()), write("c.csv", as_text(curve(turns=0.6))), "--grade", 9)
    assert (outcome.code, outcome.out[:10]) == (3, "UNDECIDED:")


def test_a_failure_outweighs_what_was_not_assessed():
    assert gearnorm.check(spur(), curve({90: 5}, 0.3), grade=7).verdict == "fail"


def test_each_group_has_its_own_grade():
    values = {"A1": "2.6 arcmin", "A2z": "1.5 arcmin"}
    assert [gearnorm.check(BALL, values=values, grade=grade).verdict for grade in ("8-8-7-B", "8-7-8", "7-8-8")] == [
        "pass",
        "fail",
        "fail",
    ]


def test_advisory_indicators_never_decide():
    result = gearnorm.check(BALL, values={"asymmetry": "90%", "kinematic_error": "10 arcmin"}, grade=7)
    assert (result.verdict, result.indicator("asymmetry").verdict, result.grade_achieved) == ("pass", "advisory", 6)
    assert gearnorm.check(BALL, values={"asymmetry": "1%"}, grade=7).verdict == "undecided"


def test_the_unrounded_grade_goes_beyond_the_scale():
    result = gearnorm.check(BALL, values={"kinematic_error": f"{18.5 / 32} arcmin"})
    assert (result.grade_achieved, result.grade_equivalent) == (1, -3)
    assert gearnorm.check(BALL, values={"kinematic_error": "148 arcmin"}).grade_achieved is None


def test_own_limits_replace_and_add():
    drive = spur() | {"limits": {"kinematic_error": "60 arcsec", "order 40": "10 arcsec"}}
    result = gearnorm.check(drive, curve({40: 0.2}), unit="arcsec")
    assert (result.verdict, result.decided_by) == ("fail", ["order 40"])
    assert [(i.limit, i.verdict) for i in map(result.indicator, ("kinematic_error", 40, "A1"))] == [
        (60, "pass"),
        (10, "fail"),
        (None, None),
    ]
    assert gearnorm.check(drive, curve({40: 0.1}, 0.5)).verdict == "undecided"


def test_a_value_beside_a_file_cannot_hide_what_the_file_shows():
    assert (
        gearnorm.check(
            spur(), curve({1: 20}), values={"kinematic_error": "1 arcmin", "A1": "0.1 arcmin"}, grade=9
        ).verdict
        == "fail"
    )


@pytest.mark.parametrize(("value", "verdict"), [("49um", "pass"), ("0.05mm", "fail")])
def test_coaxiality(value, verdict):
    # Table 6.5, grade 8, width up to 100 mm: √(25² + 12² + 41²) = 49.497.
    drive = planetary(face_width_mm=60)
    assert gearnorm.check(drive, values={"coaxiality": value}, grade="7-7-8").verdict == verdict


@pytest.mark.parametrize(("gap", "verdict"), [(150, "fail"), (160, "pass"), (400, "pass"), (430, "fail")])
def test_backlash_has_two_limits(gap, verdict):
    # (6.52): 160 + (120 + 120 + 2 × 70) × 2 sin 20° = 419.9 µm.
    drive = spur(45, 60) | {"backlash": {"guaranteed_um": 160, "centre_distance_deviation_um": 70}}
    result = gearnorm.check(drive, values={"backlash": f"{gap}um"}, grade="8-B")
    assert (result.verdict, result.indicator("backlash").limit) == (verdict, pytest.approx(419.9, abs=0.05))
    arcmin = gap * 2e-3 / (120 * math.cos(math.radians(20))) * 10800 / math.pi
    assert gearnorm.check(drive, values={"backlash": f"{arcmin:.13g}arcmin"}, grade="8-B").verdict == verdict


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["missing.csv"], ["missing.csv", "no such file"]),
        ([], ["nothing to check"]),
        (["--value", "kinematic_error=30"], ["no unit"]),
        (["--value", "kinematic_eror=30arcmin"], ["Did you mean 'kinematic_error'"]),
        (["--value", "kinematic_error=-3arcmin"], ["out of range"]),
        (["--value", "kinematic_error=nan arcmin"], ["not a number"]),
        (["--value", "axis_skew=3um", "--grade", "7"], ["face_width_mm"]),
        (["--value", "coaxiality=3um", "--grade", "7"], ["axis_parallelism"]),
        (["--value", "backlash=3um", "--grade", "7"], ["guaranteed_um"]),
        (["c.csv", "--grade", "13"], ["1 to 12"]),
        (["c.csv", "--speed", "nan"], ["speed"]),
        (["c.csv", "--unit", "inch"], ["arcsec"]),
        (["c.csv", "--error", "nope:arcsec"], ["no column 'nope'"]),
        (["c.csv", "-o", "c.csv"], ["is an input"]),
        (["c.csv", "-o", "r.docx"], [".html"]),
        (["c.csv", "-o", "nowhere/r.html"], ["does not exist"]),
        (["c.csv", "--bogus"], ["--help"]),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(cli, write, tmp_path, flags, words):
    write("c.csv", as_text(curve()))
    cli("check", write("d.yaml", spur()), "-o", "r.json", *flags).refused(*words)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["c.csv", "d.yaml"]


def test_a_type_that_leaves_out_its_mesh_is_warned_of(monkeypatch):
    monkeypatch.setattr("gearnorm_spur.pair.mesh_lines", lambda *_, **__: ())
    assert any("no line for Az, A2z" in note for note in gearnorm.check(spur(), curve(), grade=7).notes)
