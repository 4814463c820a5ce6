"""Files saved with a release open, whole, in every later one. Those under released/ are never edited."""

import json
import shutil
from pathlib import Path

import pytest

import gearnorm
from simulated import curve

FORMATS = sorted((Path(__file__).parent / "released").glob("format-*"))


def holds(now, then):
    """Whether everything that was saved is still there. Later releases may add keys."""
    if isinstance(then, dict):
        return all(key in now and holds(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_drive_stand_and_standard(folder):
    result = gearnorm.check(folder / "drive.yaml", curve(), stand=folder / "stand.yaml")
    assert (result.standard, result.ratio, result.grade_required, result.guard_band) == ("works-1", -18, "8-7-7-B", 1.5)
    assert [result.indicator(key).limit for key in ("kinematic_error", 40)] == pytest.approx([15.7, 10 / 60])


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
@pytest.mark.parametrize("name", ["result.json", "lot.json"])
def test_saved_results(folder, name, tmp_path):
    saved = gearnorm.load_result(folder / name)
    assert holds(saved.to_dict(), json.loads((folder / name).read_text(encoding="utf-8")))
    gearnorm.save(saved, tmp_path / "again.html")
    assert "simulated" in (tmp_path / "again.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_the_sentences_of_saved_results_come_out_in_russian(folder):
    words = gearnorm.translator("ru")
    sentences = (folder / "sentences.txt").read_text(encoding="utf-8").splitlines()
    assert len(list(map(words, sentences))) > 100 and not words.missed


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_a_template_of_blocks(folder, tmp_path):
    style = gearnorm.Style(template=folder / "template.html")
    gearnorm.save(gearnorm.load_result(folder / "result.json"), tmp_path / "own.html", style=style)
    page = (tmp_path / "own.html").read_text(encoding="utf-8")
    assert all(words in page for words in ("Form 7 for", "rows: ", "<p>Error curve</p>", "Grade reached="))


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_the_project_that_new_plugin_wrote(folder, install, tmp_path):
    project = shutil.copytree(folder / "chain", tmp_path / "chain")
    done = install(project)("pytest", "-q", "-p", "no:cacheprovider", project)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_a_plan_with_its_standards_and_a_drive_with_fits(folder):
    now = gearnorm.assess(folder / "acceptance" / "plan.yaml")
    then = json.loads((folder / "acceptance" / "assessment.json").read_text(encoding="utf-8"))
    keys = "standard", "id", "value", "limit", "lower_limit", "verdict"
    assert holds(now.to_dict()["indicators"], [{key: one[key] for key in keys} for one in then["indicators"]])
    limits = gearnorm.tolerances(folder / "acceptance" / "fits.yaml").to_dict()["limits"]
    assert [one["clause"] for one in limits if one["id"] == "backlash"] == ["DIN 3967"]


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
@pytest.mark.parametrize("name", ["assessment.json", "positioning.json", "wheel.json", "serials.json"])
def test_saved_assessments(folder, name, tmp_path):
    saved = gearnorm.load_result(folder / "acceptance" / name)
    assert holds(saved.to_dict(), json.loads((folder / "acceptance" / name).read_text(encoding="utf-8")))
    gearnorm.save(saved, tmp_path / "again.html")
