import json
from concurrent.futures import ProcessPoolExecutor

import pytest

import gearnorm
from simulated import as_text, curve, spur
from subjects import BACKLASH
from units_under_test import DATASHEET, DRIVE, LIMITS, error_curve, loop, write_plan, write_unit


def test_one_unit_from_two_tests(cli, write):
    write_unit(write, "7")
    outcome = cli("assess", write_plan(write, "7"), "--format", "json")
    found = outcome.json
    assert (outcome.code, found["format"], found["kind"], found["verdict"], found["grades"]) == (
        0,
        1,
        "assessment",
        "pass",
        {},
    )
    rows = {(i["test"], i["id"]): (i["value"], i["lower_limit"] or 0, i["limit"] or 0) for i in found["indicators"]}
    assert rows == {
        ("kinematic", "kinematic_error"): pytest.approx((0.6, 0, 1), rel=0.03),
        ("kinematic", "order 200"): pytest.approx((0.2, 0, 1 / 3), rel=0.01),
        ("kinematic", "any_order"): pytest.approx((0.1, 0, 1 / 6), rel=0.01),
        ("hysteresis", "width"): pytest.approx((0.5, 0, 1), rel=0.01),
        ("hysteresis", "lost_motion"): pytest.approx((0.15, 0, 1), rel=0.02),
        ("hysteresis", "stiffness"): pytest.approx((20, 15, 0), rel=0.01),
    }
    assert {i["standard"] for i in found["indicators"]} == {"datasheet"}


@pytest.mark.parametrize(
    ("unit", "failed"),
    [
        ({"more": {37.3: 0.2}}, "any_order"),
        ({"more": {200: 0.35}}, "order 200"),
        ({"width": 1.1}, "width"),
        ({"stiffness": 14}, "stiffness"),
    ],
)
def test_each_limit_can_fail_the_unit(cli, write, unit, failed):
    write_unit(write, "7", **unit)
    outcome = cli("assess", write_plan(write, "7"), "--format", "json")
    assert (outcome.code, outcome.json["decided_by"]) == (1, [failed])


def test_a_lot_with_a_report_for_each_unit(cli, write, tmp_path):
    write_unit(write, "A9")
    write_unit(write, "A10", stiffness=10)
    write("curves/B1.CSV", as_text(error_curve()))
    write("curves/C.csv", "not a table")
    outcome = cli(
        "assess", write_plan(write), "-o", "reports/{serial}.html", "-o", "lot.json", "-o", "lot.csv", "-o", "lot.xlsx"
    )
    saved = json.loads((tmp_path / "lot.json").read_text())
    assert (outcome.code, [unit["verdict"] for unit in saved["units"]]) == (2, ["pass", "fail", "undecided", "error"])
    assert sorted(path.name for path in (tmp_path / "reports").iterdir()) == ["A10.html", "A9.html", "B1.html"]
    assert "B1.csv is missing" in (tmp_path / "reports" / "B1.html").read_text(encoding="utf-8")
    facts = dict(gearnorm.load_result("lot.json").document().facts)
    assert (facts["Failed units"], facts["Undecided units"], facts["Units that could not be read"]) == (
        "A10",
        "B1",
        "C",
    )
    assert [cli("assess", "plan.yaml", "--serial", serial).code for serial in ("A9", "A10", "B1")] == [0, 1, 3]
    cli("assess", "plan.yaml", "--serial", "A99").refused("no file for the serial", "A9")


def test_a_lot_is_the_same_in_other_processes(write):
    for serial in "12":
        write_unit(write, serial)
    plan = write_plan(write)
    with ProcessPoolExecutor(2) as pool:
        assert gearnorm.to_json(gearnorm.assess(plan, executor=pool)) == gearnorm.to_json(gearnorm.assess(plan))


def test_a_missing_file_keeps_a_unit_from_passing_though_no_limit_needs_it(cli, write):
    write("curves/1.csv", as_text(error_curve()))
    write_plan(write)
    write("datasheet.yaml", DATASHEET | {"limits": {"kinematic_error": "60 arcsec"}})
    assert cli("assess", "plan.yaml", "--serial", 1, "-o", "unit.json").code == 3
    assert "a file is missing" in cli("report", "unit.json").out


def test_patterns_in_one_folder_and_figures_for_each_serial(write):
    write("data/5.csv", as_text(error_curve()))
    write("data/5-loop.csv", as_text(loop()))
    write("data/5.yaml", "backlash: 50 um\n")
    tests = [
        {"kind": "kinematic", "file": "data/{serial}.csv"},
        {"kind": "hysteresis", "file": "data/{serial}-loop.csv"},
        {"kind": "values", "file": "data/{serial}.yaml"},
    ]
    [unit] = gearnorm.assess(write_plan(write, tests=tests, drive=DRIVE | {"limits": {"backlash": "40 um"}})).units
    assert (unit.report.serial, unit.verdict, unit.decided_by) == ("5", "fail", ["backlash"])


@pytest.mark.parametrize(
    ("grade", "values", "verdict"),
    [
        (8, {}, "pass"),
        ("8-7-7", {}, "undecided"),
        ("8-7-7", {"axis_skew": "9um", "axis_parallelism": "9um"}, "pass"),
        ("8-7-7-B", {"axis_skew": "9um", "axis_parallelism": "9um"}, "undecided"),
        ("8-B", {"backlash": "200um"}, "pass"),
        ("8-B", {"backlash": "100um"}, "fail"),
    ],
)
def test_contact_and_backlash_are_required_where_the_designation_names_them(grade, values, verdict):
    tests = [{"kind": "kinematic", "file": curve()}, *[{"kind": "values", "values": values}] * bool(values)]
    found = gearnorm.assess({"drive": spur(face_width_mm=30) | BACKLASH | {"grade": grade}, "tests": tests})
    assert (found.verdict, found.grades) == (verdict, {"kp2026": 7})


def test_a_grade_is_that_of_the_graded_indicators_though_a_datasheet_fails(write):
    standards = [write("d.yaml", DATASHEET | {"limits": {"kinematic_error": "1 arcmin"}}), {"id": "kp2026", "grade": 8}]
    found = gearnorm.assess(
        {"drive": spur(), "standards": standards, "tests": [{"kind": "kinematic", "file": curve()}]}
    )
    assert (found.verdict, found.grades) == ("fail", {"kp2026": 7})
    assert [(i.standard, i.verdict) for i in found.indicators if i.id == "kinematic_error"] == [
        ("d", "fail"),
        ("kp2026", "pass"),
    ]


def test_of_two_tests_of_one_kind_the_worse_counts_under_its_own_conditions():
    # The norm's deviation is 0.4 × 0.58 of F unloaded, and 0.3 × 0.45 loaded. F is 11.1 arcmin at grade 7.
    tests = [{"kind": "kinematic", "values": {"standard_deviation": "2 arcmin"}, "load": load} for load in (0, 40)]
    found = gearnorm.assess({"drive": spur() | {"grade": 7}, "tests": tests}).indicator("standard_deviation")
    assert (found.verdict, found.limit) == ("fail", pytest.approx(0.3 * 0.45 * 11.1))


def test_a_test_takes_its_commands_flags():
    test = {
        "kind": "hysteresis",
        "file": loop(),
        "rated-torque": 25,
        "limit": {"lost_motion": "5 arcsec"},
        "uncertainty": "1 arcsec",
    }
    found = gearnorm.assess({"drive": DRIVE, "tests": [test]}, unit="arcsec")
    assert (found.verdict, found.indicator("hysteresis.lost_motion").value) == (
        "undecided",
        pytest.approx(4.5, rel=0.02),
    )
    assert "kp2026" not in gearnorm.to_json(found)


def test_a_bare_lost_motion_points_to_the_other_test():
    tests = [{"kind": "kinematic", "file": error_curve()}, {"kind": "hysteresis", "file": loop()}]
    found = gearnorm.assess({"drive": DRIVE | {"limits": {"lost_motion": "1 arcmin"}}, "tests": tests})
    assert found.verdict == "undecided" and "hysteresis.lost_motion" in found.summary


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"tests": [{"kind": "hysterisis", "file": "x"}]}, ["line 5", "Did you mean 'hysteresis'"]),
        ({"tests": [{"kind": "hysteresis", "file": "x", "torqe": "1"}]}, ["line 7", "Did you mean 'torque'"]),
        ({"tests": [{"kind": "hysteresis"}]}, ["needs its file"]),
        ({"tests": [{"kind": "values", "values": {"k1": "1 Nm/arcmin"}}]}, ["Did you mean 'hysteresis.k1'"]),
        ({"tests": [{"kind": "kinematic", "file": "c/{serial}.csv"}]}, ["no file has a name like"]),
        (
            {
                "tests": [
                    {"kind": "kinematic", "file": "curves/{serial}.csv"},
                    {"kind": "hysteresis", "file": "loops/7.csv"},
                ]
            },
            ["every unit"],
        ),
        ({"standards": ["datasheet.yaml"] * 2}, ["two standards"]),
        ({"standards": [{"id": "datasheet.yaml", "grade": 7}]}, ["no grades"]),
        ({"standards": ["kp2062"]}, ["Did you mean 'kp2026'"]),
        ({"standard": "kp2026"}, ["Did you mean 'standards'"]),
        ({"drive": [7]}, ["drive file's name"]),
        ({"drive": {"stages": [{"type": "spur"}]}}, ["line 3", "pinion_teeth"]),
    ],
)
def test_a_bad_plan_is_refused(cli, write, changes, words):
    write_unit(write, "7")
    cli("assess", write_plan(write, "7", **changes)).refused(*words)


def test_no_report_is_written_over_an_input(cli, write):
    write_unit(write, "7")
    cli("assess", write_plan(write), "-o", "curves/{serial}.csv").refused("is an input")
    cli("assess", write_plan(write, "7"), "-o", "{serial}.html").refused("no serial")


def test_an_unknown_keyword_is_refused():
    with pytest.raises(gearnorm.InputError, match="Did you mean 'serial'"):
        gearnorm.assess({}, serail="1")
    with pytest.raises(gearnorm.InputError, match="Did you mean 'limits'"):
        gearnorm.hysteresis(loop(), limit={"width": LIMITS["hysteresis.width"]})


@pytest.mark.parametrize(("speed", "verdict"), [(100, "pass"), (2000, "undecided")])
def test_a_curve_at_one_speed_does_not_make_up_for_a_short_one_at_another(speed, verdict):
    tests = [
        {"kind": "kinematic", "file": error_curve(), "speed": 100},
        {"kind": "kinematic", "file": error_curve(turns=0.2), "speed": speed},
    ]
    drive = DRIVE | {"limits": {"kinematic_error": "1 arcmin"}}
    assert gearnorm.assess({"drive": drive, "tests": tests}).verdict == verdict


@pytest.mark.parametrize(
    ("second", "verdict"),
    [({"more": {200: 0.4}}, "pass"), ({"more": {200: 0.6}}, "fail"), ({"points": 97}, "undecided")],
)
def test_each_of_two_tests_is_held_to_its_own_limits(second, verdict):
    tests = [
        {"kind": "kinematic", "file": error_curve(), "limits": {"order 200": "0.3 arcmin"}},
        {"kind": "kinematic", "file": error_curve(**second), "limits": {"order 200": "0.5 arcmin"}},
    ]
    found, style = gearnorm.assess({"drive": DRIVE, "tests": tests}), gearnorm.Style("ru")
    assert (found.verdict, [one.id for one in found.standards]) == (verdict, ["own limits"])
    assert style.document(found) and not style.words.missed


def test_two_files_for_one_test_of_one_unit_are_refused(cli, write, tmp_path):
    write_unit(write, "7")
    write("curves/7.CSV", as_text(error_curve({200: 9})))
    if len(list((tmp_path / "curves").iterdir())) == 2:
        cli("assess", write_plan(write), "--serial", 7).refused("7.CSV", "7.csv")
    assert [unit.verdict for unit in gearnorm.assess(write_plan(write)).units] == ["error"]


def test_a_lot_of_a_plan_goes_to_q_das_and_a_unit_that_lacks_a_test_has_no_grade(cli, write, tmp_path):
    write("curves/1.csv", as_text(error_curve()))
    outcome = cli("assess", write_plan(write, standards=["gbt30819:2024"]), "-o", "lot.dfq", "--format", "json")
    assert outcome.json["summary"]["grades"] == {} and (tmp_path / "lot.dfq").exists()


def test_a_saved_assessment_has_stiffness_in_its_limits_unit_and_comes_out_in_russian(cli, write):
    write_unit(write, "7")
    plan = write_plan(write, "7")
    write(
        "datasheet.yaml",
        DATASHEET | {"limits": {"hysteresis.stiffness": {"least": "900 Nm/deg", "most": "1500 Nm/deg"}}},
    )
    cli("assess", plan, "-o", "unit.json")
    saved = gearnorm.load_result("unit.json")
    [loops] = [grid for grid in saved.document().grids if grid.title == "Each loop"]
    [row] = [row for row in gearnorm.compare(saved, saved).document().grids[0].rows if row[0] == "Stiffness"]
    assert (loops.rows[0][-1], row[1], row[2]) == (pytest.approx(1200, rel=0.01), "Nm/deg", loops.rows[0][-1])
    assert cli("report", "unit.json", "--lang", "ru").out == cli("assess", plan, "--lang", "ru").out


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_a_plans_warning_gives_the_key_that_settles_it(cli, write, lang):
    write_unit(write, "7")
    columns = error_curve()
    write("curves/7.csv", as_text(columns | {"error 2 [arcmin]": 2 * list(columns.values())[1]}))
    outcome = cli("assess", write_plan(write, "7"), "--lang", lang)
    assert (
        outcome.code == 3 and '{ignore: ["error 2"]}' in " ".join(outcome.out.split()) and "--ignore" not in outcome.out
    )
    tests = [
        {"kind": "kinematic", "file": "curves/7.csv", "ignore": ["error 2"]},
        {"kind": "hysteresis", "file": "loops/7.csv"},
    ]
    assert cli("assess", write_plan(write, "7", tests=tests)).code == 0


def test_a_plans_json_and_errors_name_keys_and_its_report_names_settings(cli, write):
    write("curve.csv", as_text(curve()))
    plan = {"drive": spur() | {"grade": 7}, "tests": [{"kind": "kinematic", "file": "curve.csv"}]}
    found = gearnorm.assess(plan)
    assert "were not given ({speed_rpm}, {load_nm}), so" in " ".join(found.to_dict()["notes"])
    gearnorm.save(found, "saved.json")
    style = gearnorm.Style().for_reader(found)
    assert "were not given, so" in " ".join(style.document(gearnorm.load_result("saved.json")).notes)

    write("units/1.csv", "time [s],error [arcsec]\n" + "".join(f"{n},{n % 3}\n" for n in range(20)))
    write("units/2.csv", as_text(curve()))
    with ProcessPoolExecutor(1) as executor:
        lot = gearnorm.assess(
            plan | {"tests": [{"kind": "kinematic", "file": "units/{serial}.csv"}]}, executor=executor
        )
    assert "give the input's {speed_rpm: RPM}" in lot.units[0].error
    assert [option.key for option in gearnorm.options_in(lot.units[0].error)] == [
        "output_angle",
        "speed_rpm",
        "revolutions",
    ]
