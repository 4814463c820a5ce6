from pathlib import Path

from pypdf import PdfReader

import gearnorm_examples
from gearnorm_examples.simulate_spur_pair import simulated_csv
from gearnorm_examples.simulate_strain_wave import simulated_files


def test_the_demo_grades_both_examples_and_can_run_again(cli, tmp_path):
    assert cli("demo").code == 0
    found = cli("demo", "--format", "json").json
    units, accepted = found["units"], found["assessment"]
    assert accepted["verdict"] == "pass"
    assert [one["verdict"] for one in accepted["indicators"] if one["required"]] == ["pass"] * 9
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "gearnorm-demo" / "strain-wave.pdf").pages)
    assert all(
        words in text
        for words in ("PASS", "25 kNm/rad", "DS-25-100", "simulated", "2026-12-17 – 2026-12-18", "Signature")
    )
    assert not any(words in text for words in ("kp2026", "Grade", "--", "Main cause"))
    assert [(unit["verdict"], unit["grade_achieved"]) for unit in units[:2]] == [("fail", 11), ("pass", 7)]
    assert "<svg" in (tmp_path / "gearnorm-demo" / "spur-pair.html").read_text(encoding="utf-8")


def test_the_demo_leaves_a_changed_example_alone(cli, write):
    mine = write("gearnorm-demo/spur-pair.yaml", "mine")
    cli("demo").refused("has been changed")
    assert mine.read_text() == "mine"


def test_the_simulated_files_are_what_their_scripts_write():
    for name, text in {"spur-pair-simulated.csv": simulated_csv(), **simulated_files()}.items():
        assert (Path(gearnorm_examples.__file__).parent / name).read_text(encoding="utf-8") == text
