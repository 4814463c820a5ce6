import json

import pytest

import gearnorm
from simulated import as_text
from units_under_test import DRIVE, error_curve

LIMITED = DRIVE | {"limits": {"kinematic_error": "60 arcsec"}}


@pytest.fixture
def record():
    return as_text(error_curve())


def plan(write, pattern="u/{serial}-curve.csv"):
    return write("plan.yaml", {"drive": LIMITED, "tests": [{"kind": "kinematic", "file": pattern}]})


@pytest.mark.parametrize(
    ("pattern", "other"),
    [
        *(
            ("u/{serial}-curve.csv", f"u/{name}")
            for name in ("2-Curve.csv", "2_curve.csv", "2-curve (1).csv", "2-cruve.csv", "2-curve.txt", "curve-2.csv")
        ),
        ("u/{serial}-curve.csv", "u/2-curve.csv.bak"),
        ("u/{serial}-curve.csv", "u/2.csv"),
        ("u/{serial}-curve.csv", "u/night/2-curve.csv"),
        ("u/{serial}.csv", "u/2.txt"),
        ("u/{serial}.csv", "u/night/2.csv"),
        ("u/{serial}/curve.csv", "u/2/Kurve.csv"),
        ("u/{serial}/curve.csv", "u/2/photo.png"),
        ("u/sn{serial}/curve.csv", "u/SN_2/curve.csv"),
    ],
)
def test_a_name_that_nearly_fits_leaves_the_lot_undecided(write, record, tmp_path, pattern, other):
    for name in (pattern.replace("{serial}", "1"), other):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        write(name, record)
    lot = gearnorm.assess(plan(write, pattern))
    assert (lot.exit_code, lot.summary.yield_share, lot.units[0].verdict) == (3, None, "pass")
    assert "2" in lot.summary.notes[0] and "UNDECIDED" in lot.document().title


def test_what_is_surely_no_record_of_the_test_is_only_listed(write, record, tmp_path):
    others = ["u/1-curve.png", "u/1-loop.csv", "u/calibration-2026.csv", "u/notes.txt", "u/signed"]
    for name in ("u/1-curve.csv", *others[:3], "u/signed/1.html"):
        write(name, record)
    write("u/notes.txt", "Oil changed.")
    write("u/1-loop.csv", "torque [Nm],angle [arcsec]\n0,0\n1,4\n")
    lot = gearnorm.assess(plan(write))
    assert (lot.exit_code, lot.summary.yield_share) == (0, 1)
    assert [tmp_path / one.name for one in lot.summary.left_out] == [tmp_path / name for name in others]


def test_a_second_record_keeps_its_unit_from_passing(cli, write, record):
    for name in ("u/1-curve.csv", "u/4-curve.csv", "u/4-curve (1).csv"):
        write(name, record)
    assert [unit.verdict for unit in gearnorm.assess(plan(write)).units] == ["pass", "undecided"]
    assert [cli("assess", "plan.yaml", "--serial", serial).code for serial in "14"] == [0, 3]


@pytest.mark.parametrize(("other", "code"), [("lot/night/u3.csv", 3), ("lot/signed/u1.html", 0)])
def test_a_folder_with_records_in_a_subfolder_is_undecided(cli, write, record, other, code):
    for name in ("lot/u1.csv", "lot/u2.csv", other):
        write(name, record)
    assert cli("check", write("d.yaml", LIMITED), "lot", "-o", "lot.json").code == code
    assert gearnorm.load_result("lot.json").exit_code == code


def test_a_subfolder_that_is_named_too_is_used(write, record, tmp_path):
    for name in ("lot/u1.csv", "lot/night/u2.csv"):
        write(name, record)
    assert gearnorm.check_lot(LIMITED, [tmp_path / "lot", tmp_path / "lot/night"]).exit_code == 0


@pytest.mark.parametrize(("other", "verdict", "code"), [("u1 (2).csv", "undecided", 3), ("u12.csv", "pass", 0)])
def test_what_a_manifest_does_not_list(write, record, other, verdict, code):
    for name in ("u1.csv", other):
        write(f"lot/{name}", record)
    lot = gearnorm.check_lot(LIMITED, manifest=write("lot.csv", "file,serial\nlot/u1.csv,1\n"))
    assert (lot.units[0].verdict, lot.exit_code, len(lot.summary.left_out)) == (verdict, code, 1)


@pytest.mark.parametrize("flags", [(), ("--serial", "2")])
@pytest.mark.parametrize("new_name", ["u/2-curve.csv", "u/2_curve.csv"])
def test_no_earlier_report_stands_for_a_unit_that_could_not_be_read(cli, write, record, tmp_path, flags, new_name):
    write("u/1-curve.csv", record)
    write("u/2-curve.csv", record)
    command = ("assess", plan(write), "-o", "signed/{serial}.json", "-o", "signed/{serial}.html")
    assert cli(*command).code == 0
    (tmp_path / "u/2-curve.csv").unlink()
    write(new_name, "not a table")
    assert cli(*command, *flags).code in (2, 3)
    verdicts = [json.loads((tmp_path / f"signed/{serial}.json").read_text())["verdict"] for serial in "12"]
    assert verdicts == ["pass", "error"]
    assert "no longer holds" in (tmp_path / "signed/2.html").read_text(encoding="utf-8")


def test_nor_for_a_run_of_a_manifest(cli, write, record, tmp_path):
    write("a.csv", record)
    write("b.csv", record)
    write("lot.csv", "file,serial\na.csv,7\nb.csv,7\n")
    command = ("check", write("d.yaml", LIMITED), "--manifest", "lot.csv", "-o", "signed/{serial}.json")
    cli(*command)
    write("a.csv", "not a table")
    cli(*command)
    verdicts = [json.loads(path.read_text())["verdict"] for path in (tmp_path / "signed").iterdir()]
    assert sorted(verdicts) == ["error", "pass"]


@pytest.fixture
def bad_record():
    """Its line of 0.6 arcmin makes F over 72 arcsec."""
    return as_text(error_curve({200: 0.6}))


@pytest.mark.parametrize("pattern", ["u/{serial}.csv", "u/{serial}/curve.csv"])
@pytest.mark.parametrize(
    ("other", "code"),
    [
        *((name, 3) for name in ("2 (1)", "2 - Copy", "2_retest", "2retest", "2-v2", "Copy of 2", "2 - копия")),
        *((name, 0) for name in ("2-1", "2B", "2-B", "21", "2-1 (1)")),
    ],
)
def test_a_second_record_that_is_read_as_a_unit(cli, write, record, bad_record, pattern, other, code):
    write(pattern.replace("{serial}", "2"), record)
    write(pattern.replace("{serial}", other), bad_record)
    assert cli("assess", plan(write, pattern), "--serial", "2").code == code


@pytest.mark.parametrize("by_manifest", [False, True])
def test_only_a_second_record_that_does_not_pass_withholds_a_pass(write, record, bad_record, tmp_path, by_manifest):
    files = {"u1 (1).csv": record, "u1.csv": record, "u2 (1).csv": bad_record, "u2.csv": record}
    for name, text in files.items():
        write(f"lot/{name}", text)
    manifest = write("m.csv", "file\n" + "".join(f"lot/{name}\n" for name in files))
    lot = gearnorm.check_lot(LIMITED, **({"manifest": manifest} if by_manifest else {"files": tmp_path / "lot"}))
    assert sorted(unit.verdict for unit in lot.units) == ["fail", "pass", "pass", "undecided"]


@pytest.mark.parametrize(
    ("others", "verdicts"),
    [
        (["2-retest.csv"], ["pass", "undecided"]),
        (["2.csv"], ["pass", "undecided"]),
        (["1-loaded.csv", "2-loaded.csv"], ["pass", "pass"]),
        (["1-retest.csv", "2-retest.csv"], ["undecided", "undecided"]),
        (["1-ccw.csv", "2-ccw.csv"], ["undecided", "undecided"]),
        (["1-second.csv", "2-second.csv"], ["undecided", "undecided"]),
        (["1-50Nm.csv", "2-50Nm.csv"], ["pass", "pass"]),
    ],
)
def test_a_like_table_is_another_test_only_if_most_units_have_one(write, record, others, verdicts):
    for name in ("1-curve.csv", "2-curve.csv", *others):
        write(f"u/{name}", record)
    assert [unit.verdict for unit in gearnorm.assess(plan(write)).units] == verdicts


@pytest.mark.parametrize(
    ("pattern", "other", "verdict"),
    [
        ("unit{}.csv", "retest/unit2.csv", "undecided"),
        ("unit{}.csv", "Copy of unit2.csv", "undecided"),
        ("unit{}.csv", "night/unit3.csv", "pass"),
        ("u/{}/curve.csv", "u/2 - Copy/curve.csv", "undecided"),
        ("u/{}/curve.csv", "u/2-1/curve.csv", "pass"),
    ],
)
def test_a_second_record_in_a_folder_that_a_manifest_does_not_list(write, record, pattern, other, verdict):
    for name in (pattern.format(1), pattern.format(2), other):
        write(name, record)
    manifest = write("m.csv", f"serial,file\n1,{pattern.format(1)}\n2,{pattern.format(2)}\n")
    assert [unit.verdict for unit in gearnorm.check_lot(LIMITED, manifest=manifest).units] == ["pass", verdict]


def test_reports_and_other_tests_under_a_listed_name_are_only_listed(cli, write, record):
    write("1.csv", record)
    write("loops/1.csv", "torque [Nm],angle [arcsec]\n0,0\n1,4\n")
    command = ("check", write("d.yaml", LIMITED), "--manifest", write("m.csv", "serial,file\n1,1.csv\n"))
    assert [cli(*command, "-o", "signed/{serial}.csv").code for _ in range(2)] == [0, 0]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("2027-01-02 summary.csv", "serial,result\n1,ok\n2,ok\n"),
        ("curve-notes.txt", "The oil was changed.\n"),
        ("2-curve.csv.md5", "d41d8cd9  2-curve.csv\n"),
        ("2-curve.log", "started\nfinished\n"),
    ],
)
def test_a_checksum_a_log_or_a_summary_is_only_listed(write, record, name, text):
    for serial in "12":
        write(f"u/{serial}-curve.csv", record)
    write(f"u/{name}", text)
    lot = gearnorm.assess(plan(write))
    assert lot.exit_code == 0 and any(name in note for note in lot.summary.notes)
