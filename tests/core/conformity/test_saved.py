import hashlib
import json
import os
import subprocess
import sys

import pytest

import gearnorm
from simulated import as_text, curve, spur
from subjects import subject


@pytest.mark.parametrize("name", ["fail", "undecided", "spectrum", "reversing", "lot"])
@pytest.mark.parametrize("saved_in", ["en", "ru"])
def test_a_saved_result_renders_again_whole(cli, tmp_path, name, saved_in):
    gearnorm.save(subject(name), "saved.json", style=gearnorm.Style(saved_in))
    gearnorm.save(subject(name), "first.html", "first.json")
    assert cli("report", "saved.json", "-o", "again.html", "-o", "again.json").code == 0
    for suffix in ("html", "json"):
        assert (tmp_path / f"again.{suffix}").read_bytes() == (tmp_path / f"first.{suffix}").read_bytes()


def test_the_same_inputs_and_date_give_the_same_bytes(write, tmp_path):
    data = write("c.csv", as_text(curve(noise=0.05)))
    write("d.yaml", spur())
    for run in "12":
        command = [sys.executable, "-m", "gearnorm", "check", "d.yaml", "c.csv", "--date", "2026-12-21"]
        environment = os.environ | {"PYTHONHASHSEED": run}
        subprocess.run(
            [*command, f"-o{run}.json", f"-o{run}.html"], cwd=tmp_path, env=environment, check=True, capture_output=True
        )
    for suffix in ("html", "json"):
        assert (tmp_path / f"1.{suffix}").read_bytes() == (tmp_path / f"2.{suffix}").read_bytes()
    saved = json.loads((tmp_path / "1.json").read_text())
    assert saved["inputs"][-1] == {
        "role": "measurement",
        "name": "c.csv",
        "sha256": hashlib.sha256(data.read_bytes()).hexdigest(),
    }
    assert saved["versions"]["gearnorm"] == gearnorm.__version__


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda text: text[:-50], "not whole JSON"),
        (lambda text: text.replace('"format": 1', '"format": 2', 1), "Upgrade"),
        (lambda text: text.replace('"verdict": "fail"', '"verdict": "pass"', 1), "does not follow"),
        (lambda text: "[" * 100_000, "not whole JSON"),
        (lambda text: gearnorm.to_json(subject("sheet")), "not a saved result"),
    ],
)
def test_what_is_no_saved_result_is_refused(cli, write, change, words):
    cli("report", write("r.json", change(gearnorm.to_json(subject("fail"))))).refused("r.json", words)


def test_particulars_stay_as_typed(cli, write):
    details = write("lab.yaml", "report_number: 2026.10\nserial: 0012\ntested_on: 18.12.2026\ncustomer: No\n")
    found = cli(
        "check", write("d.yaml", spur()), "--value=A1=1arcmin", "--details", details, "--customer=Ltd", "--format=json"
    )
    assert [found.json["report"][key] for key in ("report_number", "serial", "tested_on", "customer")] == [
        "2026.10",
        "0012",
        "2026-12-18",
        "Ltd",
    ]
    cli("check", "d.yaml", "--value=A1=1arcmin", "--date", "01/02/2026").refused("2026-12-21")
