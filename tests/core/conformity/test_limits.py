"""No limit is ever dropped."""

import math

import pytest

import gearnorm
from simulated import BALL, as_text, curve, spur
from units_under_test import DATASHEET, DRIVE, error_curve

NORM_WORDS = ("kp2026", "Kapitonov", "GOST", "Grade reached", "interval ", "the norm")


def works(write, **keys):
    return write("works.yaml", {"id": "works", "extends": "kp2026"} | keys)


def limits_of(drive=BALL, **options):
    return {(row["id"], row["order"]): row["limit"] for row in gearnorm.tolerances(drive, **options).limits}


@pytest.mark.parametrize(
    "limit", [{"lost_motion": "1 arcmin"}, {"backlash": "90 um"}, {"hysteresis.width": "1 arcmin"}]
)
def test_an_own_limit_that_the_file_cannot_show_leaves_the_unit_undecided(limit):
    assert gearnorm.check(spur() | {"limits": limit}, curve(), grade=7).verdict == "undecided"
    assert gearnorm.check(spur() | {"limits": limit}, curve(), grade=7, values=limit).verdict == "pass"


def test_a_spectrum_cannot_pass_an_own_limit_on_the_whole_curve():
    peaks = {"order": [1], "amplitude_arcmin": [0.1]}
    assert gearnorm.check(spur(), peaks, floor="1arcsec", grade=7).verdict == "pass"
    assert (
        gearnorm.check(spur() | {"limits": {"kinematic_error": "9 arcmin"}}, peaks, floor="1arcsec", grade=7).verdict
        == "undecided"
    )


@pytest.mark.parametrize("name", ["lost_motion", "wobble"])
def test_a_row_that_a_standard_adds_to_its_tables_is_a_limit(write, name):
    standard = works(write, tables={"6.4": {"quantities": {name: {"title": "Added", "base_value": 2}}}})
    verdicts = [
        gearnorm.check(spur(), curve(), grade=7, standard=standard, values=values).verdict
        for values in ({}, {name: "2 arcmin"}, {name: "2.1 arcmin"})
    ]
    assert verdicts == ["undecided", "pass", "fail"]


def test_the_first_line_says_what_was_not_tested(cli, write):
    outcome = cli("check", write("d.yaml", spur()), write("c.csv", as_text(curve())), "--grade", "8-7-7-B")
    first = outcome.out.splitlines()[0]
    assert (outcome.code, first[:5]) == (0, "PASS:") and first.endswith(
        "Not tested: axis parallelism, axis skew, backlash."
    )


@pytest.mark.parametrize("size", [90, 600])
@pytest.mark.parametrize("own", [True, False])
def test_a_report_against_limits_does_not_mention_the_norm(cli, write, tmp_path, size, own):
    limits = {"kinematic_error": "5 arcmin"}
    drive = spur(wheel=size) | ({"limits": limits} if own else {"standard": "sheet.yaml"})
    write("sheet.yaml", DATASHEET | {"limits": limits})
    write("d.yaml", drive)
    files = [write(f"{n}.csv", as_text(curve({1: 1}, points=3100))) for n in "12"]
    for arguments in (("check", "d.yaml", files[0]), ("check", "d.yaml", *files)):
        outcome = cli(*arguments, "-o", "r.html", "-o", "r.json")
        texts = (
            outcome.out
            + (tmp_path / "r.html").read_text(encoding="utf-8")
            + (tmp_path / "r.json").read_text() * (not own)
        )
        assert (outcome.code, [words for words in NORM_WORDS if words in texts]) == (0, [])
    assert cli("tolerances", "d.yaml").code == 0


def test_an_own_limit_cannot_loosen_a_datasheet(write):
    standard = write("sheet.yaml", DATASHEET | {"limits": {"kinematic_error": "1 arcmin"}})
    found = gearnorm.check(spur() | {"limits": {"kinematic_error": "9 arcmin"}}, curve(), standard=standard)
    assert [(i.limit, i.verdict) for i in found.indicators] == [(1, "fail"), (9, "pass")]


@pytest.mark.parametrize(
    ("value", "verdict"),
    [("19 Nm/arcmin", "fail"), ("20 N·m/arcmin", "pass"), ("100 kNm/rad", "pass"), ("0.6 Nm/arcsec", "fail")],
)
def test_a_range_in_any_unit_of_stiffness(value, verdict):
    drive = DRIVE | {"limits": {"hysteresis.stiffness": {"least": "20 Nm/arcmin", "most": "1800 Nm/deg"}}}
    found = gearnorm.check(drive, values={"hysteresis.stiffness": value})
    assert (found.verdict, found.indicator("stiffness").limit) == (verdict, pytest.approx(30))


@pytest.mark.parametrize(
    ("value", "verdict"), [(23, "pass"), (21, "conditional_pass"), (19, "conditional_fail"), (17, "fail")]
)
def test_a_least_value_is_guarded_from_above(value, verdict):
    tests = [{"kind": "values", "values": {"hysteresis.stiffness": f"{value} Nm/arcmin"}, "uncertainty": "2 Nm/arcmin"}]
    [found] = gearnorm.assess(
        {"drive": DRIVE | {"limits": {"hysteresis.stiffness": "20 Nm/arcmin"}}, "tests": tests}
    ).indicators
    assert (found.verdict, found.margin) == (verdict, pytest.approx(value - 20))
    assert found.probability == pytest.approx((1 + math.erf((value - 20) / math.sqrt(2))) / 2)


@pytest.mark.parametrize("order", [0.7, 3, 37.3, 202, 731.5])
@pytest.mark.parametrize(("size", "verdict"), [(0.0105, "fail"), (0.009, "pass")])
def test_any_order_finds_a_small_line_beside_large_ones_with_their_own_limits(order, size, verdict):
    drive = DRIVE | {"limits": {"order 1": "9 arcmin", "order 200": "9 arcmin", "any_order": "0.01 arcmin"}}
    found = gearnorm.check(drive, error_curve({1: 2, 200: 3, order: size}, turns=4, noise=0.001))
    assert (found.verdict, found.indicator("any_order").order) == (verdict, pytest.approx(order, abs=0.1))


@pytest.mark.parametrize(
    ("data", "options", "verdict"),
    [
        (error_curve(turns=0.4), {}, "undecided"),
        (error_curve(points=301), {}, "undecided"),
        ({"order": [1, 200], "amplitude_arcsec": [5, 9]}, {}, "undecided"),
        ({"order": [1, 200], "amplitude_arcsec": [5, 9]}, {"floor": "2 arcsec"}, "pass"),
        ({"order": [1, 200], "amplitude_arcsec": [5, 9]}, {"floor": "30 arcsec"}, "undecided"),
        ({"order": [1, 77], "amplitude_arcsec": [5, 29]}, {}, "fail"),
    ],
)
def test_any_order_needs_a_record_that_can_show_every_line(data, options, verdict):
    assert gearnorm.check(DRIVE | {"limits": {"any_order": "25 arcsec"}}, data, **options).verdict == verdict


@pytest.mark.parametrize(
    ("limits", "words"),
    [
        ({"kinematic_eror": "1 arcmin"}, ["line 4", "Did you mean 'kinematic_error'"]),
        ({"hysteresis.widht": "1 arcmin"}, ["Did you mean 'hysteresis.width'"]),
        ({"stiffness": "1 Nm/arcmin"}, ["Did you mean 'hysteresis.stiffness'"]),
        ({"hysteresis.stiffness": "1 arcmin"}, ["wrong unit", "Nm/arcmin"]),
        ({"order 3": "1 Nm"}, ["angle"]),
        ({"kinematic_error": {"min": "1 arcmin"}}, ["least"]),
        ({"kinematic_error": {"least": "2 arcmin", "most": "1 arcmin"}}, ["larger than 'most'"]),
        ({}, ["limits"]),
    ],
)
def test_a_bad_datasheet_is_refused(cli, write, limits, words):
    cli("standards", write("sheet.yaml", DATASHEET | {"limits": limits})).refused(*words)


def test_scale_makes_every_limit_a_share_of_the_parents_once(write):
    usual, first = limits_of(grade=6), works(write, scale=0.8)
    heir = write("heir.yaml", {"id": "heir", "extends": "works.yaml"})
    again = write("again.yaml", {"id": "again", "extends": "heir.yaml", "scale": 0.5})
    for standard, share in ((first, 0.8), (heir, 0.8), (again, 0.4)):
        assert limits_of(grade=6, standard=standard) == pytest.approx(
            {key: share * limit for key, limit in usual.items()}
        )
        assert not any("looser" in note for note in gearnorm.tolerances(BALL, grade=6, standard=standard).notes)
    cells = [[row["value"] for row in gearnorm.tables(one, only="6.4", grades=7).records()] for one in (None, first)]
    assert cells[1] == pytest.approx([0.8 * value for value in cells[0]])


def test_scale_leaves_a_limit_that_the_same_file_states(write):
    write("sheet.yaml", DATASHEET)
    own = write("own.yaml", {"extends": "sheet.yaml", "scale": 0.5, "limits": {"order 200": "15 arcsec"}})
    sheet = gearnorm.tolerances(DRIVE, standard=own, unit="arcsec")
    assert ([row["limit"] for row in sheet.limits[:3]], sheet.basis.standard.id) == ([30, 15, 5], "own")
    assert any("looser" in note and "Stiffness" in note for note in sheet.notes)


def test_a_limit_that_comes_out_looser_keeps_its_meaning_with_a_warning(cli, write):
    standard = works(write, tables={"6.4": {"quantities": {"local_error": {"factor": 0.8}}}})
    found = gearnorm.check(spur(), curve(), grade=7, standard=standard)
    assert found.indicator("local_error").limit == pytest.approx(0.8 * 11.1)
    for said in (" ".join(found.notes), cli("standards", standard).out):
        assert all(words in said for words in ("looser than kp2026", "Local error", "'scale: 0.8'"))


def values_plan(standards, **values):
    return {"drive": DRIVE, "standards": standards, "unit": "arcsec", "tests": [{"kind": "values", "values": values}]}


@pytest.mark.parametrize(("limit", "unit", "shown"), [(12, "Nm/arcmin", 15), (40000, "Nm/rad", 900 * 180 / math.pi)])
def test_pages_show_a_stiffness_in_the_unit_of_its_limit_and_the_json_does_not(write, limit, unit, shown):
    sheet = write("sheet.yaml", {"scheme": "limits", "limits": {"hysteresis.stiffness": f"{limit} {unit}"}})
    result = gearnorm.assess(values_plan([sheet], **{"hysteresis.stiffness": "15 Nm/arcmin"}))
    [one], [row] = result.to_dict()["indicators"], result.document().grids[0].rows
    assert (one["value"], one["unit"], one["stated_unit"]) == (pytest.approx(0.25), "Nm/arcsec", unit)
    assert (
        row[1].value == pytest.approx(shown) and unit in row and f"{unit} against a least of {limit}" in result.summary
    )
    [row] = gearnorm.tolerances(DRIVE, standard=sheet, unit="arcsec").document().grids[1].rows
    assert (row[1], row[2]) == (pytest.approx(limit), unit)


CLASSES = {
    "kinematic_error": {1: "30 arcsec", 2: "1 arcmin"},
    "hysteresis.stiffness": {1: {"least": "20 Nm/arcmin"}, 2: "10 Nm/arcmin"},
}


@pytest.mark.parametrize(
    ("grade", "error", "stiffness", "verdict", "reached"),
    [
        (1, 30, 20, "pass", 1),
        (1, 31, 20, "fail", 2),
        (1, 30, 19, "fail", 2),
        (2, 60, 10, "pass", 2),
        (2, 60, 9, "fail", None),
        (2, 60, None, "undecided", 2),
        (None, 31, 20, None, 2),
    ],
)
def test_a_table_of_classes_needs_no_plugin(write, grade, error, stiffness, verdict, reached):
    values = {"kinematic_error": f"{error} arcsec"} | (
        {"hysteresis.stiffness": f"{stiffness} Nm/arcmin"} if stiffness else {}
    )
    file = write("ours.yaml", {"scheme": "limits", "classes": CLASSES})
    result = gearnorm.assess(values_plan([{"file": file, "grade": grade}], **values))
    assert (result.verdict, result.grades) == (verdict, {"ours": reached})


def test_in_classes_any_order_spares_a_line_with_its_own_limit_and_scale_applies(write):
    file = write(
        "ours.yaml", {"scheme": "limits", "classes": {"order 1": {1: "1 arcmin"}, "any_order": {1: "0.4 arcmin"}}}
    )
    tight = write("tight.yaml", {"extends": "ours.yaml", "scale": 0.5})
    assert [gearnorm.check(spur(), curve(), standard=one, grade=1).verdict for one in (file, tight)] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"classes": CLASSES | {"lost_motion": {1: "1 arcmin"}}}, "lacks a class"),
        ({"classes": {"lost_motion": {}}}, "lacks a class"),
        ({"classes": {"lost_motoin": {1: "1 arcmin"}}}, "lost_motion"),
        ({"classes": {"lost_motion": {1: "2 arcmin", 2: "1 arcmin"}}}, "finest first"),
        ({"classes": {"backlash": {1: "2 arcmin", 2: "90 um"}}}, "angles and lengths"),
        ({"classes": CLASSES, "limits": {"kinematic_error": "9 arcmin"}}, "Keep one"),
        ({"classes": {"lost_motion": {2: "1 arcmin"}}}, "no class 1"),
        ({}, "states no limit"),
    ],
)
def test_a_faulty_table_of_classes_is_refused(cli, write, keys, words):
    file = write("ours.yaml", {"scheme": "limits"} | keys)
    cli("tolerances", write("d.yaml", spur()), "--standard", file, "--grade", 1).refused(words)


def test_a_drive_file_given_as_a_plan_is_told_what_a_plan_holds(cli, write):
    cli("assess", write("d.yaml", spur())).refused("Give a plan")


def test_a_class_that_was_reached_says_what_it_does_not_cover(write):
    result = gearnorm.check(spur(), curve(), standard=write("ours.yaml", {"scheme": "limits", "classes": CLASSES}))
    assert result.verdict is None and "stiffness" in result.coverage


def test_a_drives_limit_on_one_order_does_not_lift_a_datasheets_any_order(write):
    sheet = write("sheet.yaml", DATASHEET | {"limits": {"any_order": "10 arcsec"}})
    found = gearnorm.check(DRIVE | {"limits": {"order 200": "20 arcsec"}}, error_curve(), standard=sheet)
    assert (found.verdict, found.indicator("any_order").value) == ("fail", pytest.approx(0.2, rel=0.01))


def test_scale_leaves_a_class_that_the_same_file_states(write):
    write("parent.yaml", {"scheme": "limits", "classes": {"kinematic_error": {1: "1 arcmin", 2: "2 arcmin"}}})
    child = write("child.yaml", {"extends": "parent.yaml", "scale": 2, "classes": {"kinematic_error": {2: "3 arcmin"}}})
    assert [limits_of(DRIVE, standard=child, grade=n)["kinematic_error", None] for n in (1, 2)] == [2, 3]


def test_the_first_line_tells_what_was_inconclusive_from_what_was_not_tested():
    limits = {"order 200": "5 arcsec", "any_order": "30 arcsec", "backlash": "1 arcmin"}
    title = gearnorm.check(DRIVE | {"limits": limits}, error_curve(turns=0.3)).document().title
    assert title.startswith("FAIL") and title.endswith("Not tested: backlash. Not assessed: any order.")
