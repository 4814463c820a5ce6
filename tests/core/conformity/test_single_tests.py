"""``hysteresis`` and ``wheel`` go through the one judge."""

import json

import pytest

from simulated import as_text
from units_under_test import loop

WHEEL = ("wheel", "--diameter", 150, "--module", 6, "--class", 6)


@pytest.mark.parametrize(
    ("command", "uncertainty", "key"),
    [
        (
            ("hysteresis", "l.csv", "--limit", "width=32arcsec", "--limit", "stiffness=15Nm/arcmin"),
            "4arcsec",
            "indicators",
        ),
        ((*WHEEL, "--value", "single_pitch=10um"), "2um", "deviations"),
    ],
)
def test_uncertainty_particulars_and_saved_results(cli, write, tmp_path, command, uncertainty, key):
    write("l.csv", as_text(loop()))
    assert cli(*command).code == 0
    flags = (
        "--uncertainty",
        uncertainty,
        "--serial",
        "S-17",
        "--tested-on",
        "17.12.2026 - 18.12.2026",
        "--place",
        "Bay 4",
    )
    assert cli(*command, *flags, "-o", "first.json", "-o", "first.html", "-o", "first.xlsx").code == 3
    saved = json.loads((tmp_path / "first.json").read_text())
    assert (saved[key][0]["verdict"], saved["report"]["tested_on"]) == ("conditional_pass", "2026-12-17/2026-12-18")
    assert cli("report", "first.json", "-o", "again.json", "-o", "again.html", "-o", "again.xlsx").code == 0
    assert json.loads((tmp_path / "again.json").read_text()) == saved
    page = (tmp_path / "again.html").read_text(encoding="utf-8")
    assert all(words in page for words in ("UNDECIDED", "S-17", "Bay 4", "Signature")) and "kp2026" not in page
    assert page == (tmp_path / "first.html").read_text(encoding="utf-8")


def test_the_json_of_hysteresis_keeps_a_least_value_in_limit(cli, write):
    found = cli(
        "hysteresis", write("l.csv", as_text(loop())), "--limit", "stiffness=15Nm/arcmin", "--format", "json"
    ).json
    assert [(row["id"], row["limit"]) for row in found["indicators"]] == [
        ("width", None),
        ("lost_motion", None),
        ("stiffness", 15),
    ]
