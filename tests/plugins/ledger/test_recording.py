"""All records are simulated."""

import gzip
import shutil

import pytest

import gearnorm
from simulated_line import BAD, CURVE, LOOP
from subjects import in_russian

NOISE = {"kind": "values", "file": "noise.csv"}


def test_a_retest_is_a_second_attempt_of_the_same_unit(any_line, cli):
    line = any_line
    line.curve("A1", "20261201-0830", BAD)
    line.curve("A2", "20261201-0900")
    line.curve("a1", "2026-12-02")
    line.assess()
    line.assess()
    found = cli("history", line.ledger, "--format", "json").json
    assert [(one["serial"], one["attempt"], one["tested_at"], one["verdict"]) for one in found["attempts"]] == [
        ("A1", 1, "2026-12-01T08:30:00", "fail"),
        ("A2", 1, "2026-12-01T09:00:00", "pass"),
        ("a1", 2, "2026-12-02", "pass"),
    ]
    assert found["summary"] == {"units": 2, "attempts": 3, "retested": 1, "first_pass_yield": 0.5, "final_yield": 1}
    assert found["attempts"][0]["standards"][0]["document"]["revision"] == "A"
    assert not in_russian(gearnorm.history(line.ledger))


def test_a_file_that_comes_late_takes_its_place_by_the_time_of_its_test(line):
    line.curve("1", "20261202", BAD)
    line.assess()
    line.curve("1", "20261201")
    assert line.assess().units[0].verdict == "fail"
    assert line.attempts() == [("1", 1, "pass"), ("1", 2, "fail")]


def test_an_overwritten_file_is_a_new_attempt_and_the_first_is_kept(any_line, tmp_path):
    line = any_line
    line.set_up({"kind": "kinematic", "file": "records/{serial}.csv"})
    first = line.curve_text(BAD)
    line.write("records/7.csv", first)
    line.assess()
    line.write("records/7.csv", line.curve_text())
    line.assess()
    assert line.attempts() == [("7", 1, "fail"), ("7", 2, "pass")]
    recalled = gearnorm.recall(line.ledger, serial="7", attempt=1, files=tmp_path / "out")
    assert recalled.indicator("kinematic_error").value == pytest.approx(BAD, rel=0.01)
    assert (tmp_path / "out/records/7.csv").read_text() == first
    assert gearnorm.assess(tmp_path / "out/plan.yaml", serial="7").verdict == "fail"


def test_other_limits_turn_no_recorded_fail_into_a_pass_and_show_no_outdated_pass(line):
    line.curve("1", "20261201", BAD)
    line.curve("2", "20261201", 50)
    line.assess()
    line.set_up(CURVE, limit=100)
    assert [unit.verdict for unit in line.assess().units] == ["fail", "pass"]
    line.set_up(CURVE, limit=45)
    assert [unit.verdict for unit in line.assess().units] == ["fail", "fail"]
    assert line.attempts() == [("1", 1, "fail"), ("2", 1, "pass")]


@pytest.mark.parametrize(
    "save", [str, lambda text: "# Serial: 2\n" + text, lambda text: text.replace(",", ";").replace(".", ",")]
)
def test_the_same_readings_under_another_serial_do_not_pass(any_line, save):
    line = any_line
    text = line.curve("1", "20261201").read_text()
    line.write("records/2_20261202-curve.csv", save(text))
    lot = line.assess()
    assert line.attempts() == [("1", 1, "pass"), ("2", 1, "undecided")]
    assert "the same as those of 1" in lot.units[1].indicator("kinematic_error").reason
    assert not in_russian(lot.units[1])


def test_a_copy_of_the_file_that_passed_does_not_undo_a_later_fail(line):
    passed = line.curve("1", "20261201")
    line.curve("1", "20261202", BAD)
    line.assess()
    shutil.copy(passed, line.folder / "records/1_20261203-curve.csv")
    assert line.assess().units[0].verdict != "pass"
    assert line.attempts() == [("1", 1, "pass"), ("1", 2, "fail")]


def test_a_voided_attempt_counts_nowhere_and_is_not_recorded_again(any_line, cli):
    line = any_line
    line.curve("1", "20261201")
    line.assess()
    assert cli("void", line.ledger, "--serial", 1, "--attempt", 1, "--reason", "wrong unit").code == 0
    assert line.assess().units[0].verdict == "undecided"
    found = gearnorm.history(line.ledger)
    assert (found.attempts, found.summary.units, [one.reason for one in found.voided]) == ([], 0, ["wrong unit"])
    cli("void", line.ledger, "--serial", 1, "--attempt", 1, "--reason", "again").refused("was voided")
    cli("certificate", line.ledger, "--serial", 1, "-o", "c.html").refused("voided")
    assert "VOIDED" in gearnorm.recall(line.ledger, serial="1", attempt=1).summary


def test_files_are_judged_again_on_request(line):
    line.curve("1", "20261201", BAD)
    line.assess()
    gearnorm.void(line.ledger, serial="1", attempt=1, reason="the limit was mistyped", judge_again=True)
    line.set_up(CURVE, limit=100)
    line.assess()
    line.assess()
    assert line.attempts() == [("1", 2, "pass")]


def test_an_attempt_is_completed_by_its_other_test_and_by_a_file_that_grows(any_line):
    line = any_line
    line.set_up(CURVE, LOOP)
    whole = line.curve_text()
    line.write("records/1_20261201-0800-curve.csv", whole[: whole.index("\n200,") + 1])
    line.assess()
    assert line.attempts() == [("1", 1, "undecided")]
    line.write("records/1_20261201-0800-curve.csv", whole)
    line.assess()
    line.loop("1", "20261201-0815")
    line.assess()
    assert line.attempts() == [("1", 1, "pass")]


@pytest.mark.parametrize(("retests", "verdict"), [("whole", "undecided"), ("partial", "pass")])
def test_a_retest_of_one_test(line, retests, verdict):
    line.set_up(CURVE, LOOP, retests=retests)
    line.curve("1", "20261201-0800", BAD)
    line.loop("1", "20261201-0815")
    line.curve("1", "20261202-0800")
    line.assess()
    assert line.attempts() == [("1", 1, "fail"), ("1", 2, verdict)]
    line.loop("1", "20261202-0815", BAD)
    line.assess()
    assert line.attempts() == [("1", 1, "fail"), ("1", 2, "fail")]


def test_a_table_that_grows_adds_no_attempt_and_a_figure_that_changes_adds_one(line):
    line.set_up(CURVE, NOISE)
    line.curve("1", "20261201")
    line.curve("2", "20261201")
    for rows in ("1,65\n", "1,65\n2,55\n", "1,55\n2,55\n"):
        line.write("noise.csv", "serial,noise [dB(A)]\n" + rows)
        line.assess()
    assert sorted(line.attempts()) == [("1", 1, "fail"), ("1", 2, "pass"), ("2", 1, "pass")]


def test_a_plan_without_the_test_that_failed_passes_nothing(line):
    line.set_up(LOOP)
    line.loop("1", "20261201", BAD)
    line.assess()
    line.set_up(CURVE)
    line.curve("1", "20261202")
    line.assess()
    assert line.attempts() == [("1", 1, "fail"), ("1", 2, "undecided")]


def test_a_bad_file_is_reported_and_the_rest_are_recorded(line):
    line.write("records/1_20261201-curve.csv", "no table")
    line.curve("2", "20261201")
    assert [unit.verdict for unit in line.assess().units] == ["error", "pass"]
    assert line.attempts() == [("2", 1, "pass")]


def test_one_unit_needs_its_serial_and_its_files(line, cli):
    line.set_up({"kind": "kinematic", "file": "one.csv.gz"})
    (line.folder / "one.csv.gz").write_bytes(gzip.compress(line.curve_text().encode()))
    cli("assess", line.plan, "--ledger", line.ledger).refused("serial")
    assert cli("assess", line.plan, "--ledger", line.ledger, "--serial", "=X").code == 0
    cli("history", line.ledger, "-o", "history.csv")
    assert "'=X,1," in (line.folder.parent / "history.csv").read_text()


def test_a_revised_datasheet_names_the_units_that_it_would_fail(any_line, cli):
    line = any_line
    line.set_up(CURVE, NOISE)
    line.write("noise.csv", "serial,noise [dB(A)]\n1,50\n2,50\n3,58\n4,50\n")
    for serial, size in {"1": 30, "2": 50, "3": 30, "4": BAD}.items():
        line.curve(serial, "20261201", size)
    line.assess()
    before = line.attempts()
    revised = line.write("b.yaml", {"extends": "sheet.yaml", "limits": {"order 1": "20 arcsec", "noise": "55 dB(A)"}})
    shutil.rmtree(line.folder / "records")
    (line.folder / "noise.csv").unlink()
    changes = cli("rejudge", line.ledger, "--standard", revised, "--format", "json").json["changes"]
    assert [(one["serial"], one["before"], one["after"]) for one in changes] == [
        ("2", "pass", "fail"),
        ("3", "pass", "fail"),
    ]
    assert line.attempts() == before
    assert not in_russian(gearnorm.rejudge(line.ledger, standard=revised))


def test_a_plan_whose_files_lie_elsewhere_is_judged_again_without_them(line, tmp_path):
    stand = line.write("../stands/stand.yaml", {"name": "S1", "uncertainty": "4 arcsec"})
    line.set_up(CURVE | {"stand": str(stand)})
    line.curve("1", "20261201", 50)
    line.assess()
    stand.unlink()
    revised = line.write("b.yaml", {"scheme": "limits", "limits": {"kinematic_error": "52 arcsec"}})
    assert [one.after for one in gearnorm.rejudge(line.ledger, standard=revised).changes] == ["undecided"]
