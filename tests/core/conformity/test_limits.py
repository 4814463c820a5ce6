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
    files = [write(f"{n}.csv", as_text(curve({1: 1}))) for n in "12"]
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
        ({"kinematic_error": {"least": "2 arcmin", "most": "1 arcmin"}}, ["over its most"]),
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
