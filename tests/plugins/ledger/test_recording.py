"""All records are simulated."""

import datetime
import gzip
import os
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


@pytest.mark.parametrize("file", ["noise.csv", "records/{serial}.yaml", "records/{serial}_{time}.yaml"])
def test_a_figure_that_comes_back_is_a_new_attempt(line, file):
    line.set_up({"kind": "values", "file": file})
    for day, noise in enumerate((65, 55, 65), 1):
        text = f"serial,noise [dB(A)]\n1,{noise}\n" if file == "noise.csv" else f"noise: {noise} dB(A)\n"
        line.write(file.format(serial=1, time=f"2026120{day}"), text)
        line.assess()
        line.assess()
    assert [verdict for _, _, verdict in line.attempts()] == ["fail", "pass", "fail"]


def test_a_fail_with_only_a_date_counts_after_that_days_pass(line):
    line.curve("1", "20261201-0800")
    line.assess()
    line.curve("1", "20261201", BAD)
    assert line.assess().units[0].verdict == "fail"
    assert line.attempts() == [("1", 1, "pass"), ("1", 2, "fail")]


def test_an_earlier_fail_of_another_test_that_comes_late_still_counts(line):
    line.curve("1", "20261202")
    line.assess()
    line.set_up(LOOP)
    line.loop("1", "20261201", BAD)
    (line.folder / "records/1_20261202-curve.csv").unlink()
    line.assess()
    assert gearnorm.history(line.ledger).summary.final_yield == 0


def test_a_fail_under_load_is_not_cleared_without_load(line):
    line.set_up(CURVE | {"load_nm": 50})
    line.curve("1", "20261201", BAD)
    line.assess()
    line.set_up(CURVE | {"load_nm": 0})
    line.curve("1", "20261202")
    assert line.assess().units[0].verdict == "undecided"


@pytest.mark.parametrize("name", ["1_20261202-curve.csv", "1_20261201-curve (2).csv"])
def test_a_retest_that_cannot_be_judged_holds_the_pass(any_line, cli, name):
    line = any_line
    line.curve("1", "20261201")
    line.assess()
    stray = line.write(f"records/{name}", "aborted")
    line.assess()
    line.assess()
    stray.unlink()
    assert line.assess().units[0].verdict == "error"
    assert line.attempts() == [("1", 1, "pass"), ("1", 2, "error")]
    cli("certificate", line.ledger, "--serial", 1, "-o", "c.html").refused("on hold")
    assert [one.certificate for one in gearnorm.certificate(line.ledger).certificates] == [None]
    line.curve("1", "20261203")
    line.assess()
    assert line.attempts() == [("1", 1, "pass"), ("1", 2, "pass")]


def test_a_hold_that_was_voided_stays_so(line):
    line.curve("1", "20261201")
    line.write("records/1_20261202-curve.csv", "aborted")
    line.assess()
    gearnorm.void(line.ledger, serial="1", attempt=2, reason="the stand was started by mistake")
    line.assess()
    assert line.attempts() == [("1", 1, "pass")]


def test_an_old_pass_that_is_saved_again_does_not_undo_a_later_fail(line):
    text = line.curve("1", "20261201").read_text()
    line.curve("1", "20261202", BAD)
    line.assess()
    line.write("records/1_20261203-curve.csv", text.replace(",", ";"))
    line.assess()
    assert line.attempts()[-1] == ("1", 3, "undecided")


def test_the_later_of_two_like_records_does_not_pass_though_it_is_recorded_first(line):
    line.write("records/A_20261202-curve.csv", line.curve("B", "20261201").read_text())
    line.assess()
    assert line.attempts(serial="A")[-1] == ("A", 2, "error")


def test_another_units_serial_in_the_header_and_a_mistyped_year_allow_no_pass(line):
    line.curve("A1", "20261201")
    line.curve("A2", "20261202", header="Serial: A1\n")
    line.curve("A3", "20921202")
    assert [unit.verdict for unit in line.assess().units] == ["pass", "undecided", "undecided"]


def test_a_manifests_rows_go_by_their_dates_after_old_files_have_gone(line):
    line.set_up(CURVE, manifest="units.csv")
    line.write("units.csv", "serial,date,operator\n1,2026-12-10,B\n1,2026-11-20,A\n")
    first = line.curve("0001", "20261120-0800")
    line.assess()
    first.unlink()
    line.curve("1", "20261210-0800", BAD)
    line.assess()
    attempts = gearnorm.history(line.ledger).attempts
    assert [(one.attempt, one.operator, one.verdict) for one in attempts] == [(1, "A", "pass"), (2, "B", "fail")]


def test_a_file_that_is_overwritten_counts_later_whatever_its_clock_says(line):
    line.set_up({"kind": "kinematic", "file": "records/{serial}.csv"})
    for size, written in ((40, 1.7e9), (BAD, 1.7e9 - 300)):
        os.utime(line.write("records/1.csv", line.curve_text(size)), (written, written))
        line.assess()
    assert line.attempts() == [("1", 1, "pass"), ("1", 2, "fail")]


@pytest.mark.parametrize("together", [False, True])
def test_a_pass_that_is_dated_ahead_hides_no_fail(line, together):
    line.curve("1", datetime.date.today() + datetime.timedelta(days=300))
    if not together:
        line.assess()
    line.curve("1", "20200101", BAD)
    assert line.assess().units[0].verdict != "pass"
    assert line.attempts()[-1][2] != "pass"


def test_a_file_that_is_saved_again_is_the_same_attempt(line):
    path = line.curve("1", "20261201")
    line.assess()
    path.write_bytes(b"Operator: A\r\n" + path.read_bytes().replace(b"\n", b"\r\n"))
    assert line.assess().units[0].verdict == "pass"
    assert line.attempts() == [("1", 1, "pass")]


def test_no_later_attempt_passes_on_a_voided_file(line):
    line.set_up(CURVE, LOOP, retests="partial")
    line.curve("1", "20261201-0800", BAD)
    line.loop("1", "20261201-0815")
    line.curve("1", "20261202-0800")
    line.loop("1", "20261202-0815")
    line.assess()
    gearnorm.void(line.ledger, serial="1", attempt=2, reason="another unit was mounted")
    assert line.assess().units[0].verdict == "fail"
    line.loop("1", "20261203-0815")
    line.assess()
    assert line.attempts() == [("1", 1, "fail"), ("1", 3, "undecided")]


def test_a_second_plan_neither_lifts_a_hold_nor_outlasts_the_retest_that_it_rested_on(line):
    line.curve("1", "20261201", BAD)
    for serial in "12":
        line.curve(serial, "20261202")
    line.write("records/2_20261203-curve.csv", "aborted")
    line.assess()
    shutil.rmtree(line.folder / "records")
    line.set_up(LOOP)
    for serial in "12":
        line.loop(serial, "20261204")
    assert [unit.verdict for unit in line.assess().units] == ["pass", "undecided"]
    gearnorm.void(line.ledger, serial="1", attempt=2, reason="another unit was mounted")
    assert gearnorm.history(line.ledger).summary.final_yield == 0


@pytest.mark.parametrize(("amplitudes", "verdict"), [((12, 3, 2, 5), "pass"), ((12.41, 3.07, 2.55, 5.18), "undecided")])
def test_like_spectra_are_copies_unless_they_are_coarse(line, amplitudes, verdict):
    line.write("sheet.yaml", {"scheme": "limits", "limits": {"order 1": "20 arcsec"}})
    rows = "".join(f"{order},{size}\n" for order, size in zip((1, 2, 3, 20), amplitudes, strict=True))
    for serial in "12":
        line.write(f"records/{serial}_20261201-curve.csv", "order,amplitude [arcsec]\n" + rows)
    assert [unit.verdict for unit in line.assess().units] == ["pass", verdict]
