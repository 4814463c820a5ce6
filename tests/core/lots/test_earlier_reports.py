import json
import os

import pytest

from simulated import as_text
from units_under_test import DRIVE, error_curve, loop

LIMITED = DRIVE | {"limits": {"kinematic_error": "60 arcsec"}}
CHECK = ("check", "d.yaml", "u/2.csv")


@pytest.fixture(autouse=True)
def files(write):
    write("u/2.csv", as_text(error_curve()))
    write("d.yaml", LIMITED)
    for name, file in (("lot.yaml", "u/{serial}.csv"), ("one.yaml", "u/2.csv")):
        write(name, {"drive": "d.yaml", "tests": [{"kind": "kinematic", "file": file}]})


@pytest.mark.parametrize("command", [CHECK, ("assess", "one.yaml"), ("assess", "lot.yaml", "--serial", "2")])
@pytest.mark.parametrize("report", ["out.json", "out.html", "2.xlsx"])
def test_a_report_on_a_file_that_is_now_unreadable_is_withdrawn(cli, write, tmp_path, command, report):
    assert cli(*command, "-o", report).code == 0
    earlier = (tmp_path / report).read_bytes()
    write("u/2.csv", "not a table")
    cli(*command, "-o", report, "-o", "new.json").refused("withdrawn", report)
    assert (tmp_path / report).read_bytes() != earlier
    assert not (tmp_path / "new.json").exists()


def test_so_is_that_of_a_single_test(cli, write, tmp_path):
    command = ("hysteresis", write("loop.csv", as_text(loop())), "--limit", "width=1arcmin", "-o", "out.json")
    assert cli(*command).code == 0
    write("loop.csv", "not a table")
    cli(*command).refused("withdrawn")
    assert json.loads((tmp_path / "out.json").read_text())["verdict"] == "error"


@pytest.mark.parametrize(
    "mistake",
    [
        ("check", "d.yaml", "2.csv"),
        ("check", "d.yaml", "u/12.csv"),
        (*CHECK, "--error", "9:arcsec"),
        ("assess", "broken.yaml"),
        ("assess", "lot.yaml", "--serial", "3"),
    ],
)
def test_an_ordinary_mistake_loses_nothing(cli, write, tmp_path, mistake):
    cli(*CHECK, "-o", "2.json")
    report = tmp_path / "2.json"
    os.utime(report, (report.stat().st_mtime + 5,) * 2)  # some file systems keep only whole seconds
    earlier = report.read_bytes()
    write("broken.yaml", "tests: [")
    write("u/12.csv", "not a table")
    cli(*mistake, "-o", "2.json").refused()
    assert report.read_bytes() == earlier


def test_the_report_of_another_unit_is_kept(cli, write, tmp_path):
    cli(*CHECK, "-o", "out.json")
    cli("check", "d.yaml", write("2.csv", "not a table").name, "-o", "out.json").refused()
    assert json.loads((tmp_path / "out.json").read_text())["verdict"] == "pass"


def test_an_input_is_never_taken_for_a_report(cli, write):
    other = write("u/2-loop.csv", as_text(loop()))
    tests = [{"kind": "kinematic", "file": "u/2.csv"}, {"kind": "hysteresis", "file": "u/2-loop.csv"}]
    write("u/2.csv", "not a table")
    cli("assess", write("p.yaml", {"drive": "d.yaml", "tests": tests}), "--serial", "2", "-o", other).refused()
    assert other.read_text() == as_text(loop())
