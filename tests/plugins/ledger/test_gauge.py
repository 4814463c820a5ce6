from pathlib import Path

import numpy as np
import openpyxl
import pytest

import gearnorm
import gearnorm_verify
from simulated_line import DRIVE
from subjects import in_russian

AIAG = Path(gearnorm_verify.__file__).with_name("gauge-study.csv")


def test_the_manuals_example_gives_its_printed_figures(cli):
    [found] = cli("gauge", AIAG, "--tolerance", 10, "--format", "json").json["indicators"]
    printed = {"repeatability": 0.19993, "reproducibility": 0.22684, "grr": 0.30237, "part": 1.04233}
    assert {key: found[key] for key in printed} == pytest.approx(printed, abs=5e-6)
    assert (found["grr_share"], found["tolerance_share"]) == pytest.approx((0.2786, 6 * 0.30237 / 10), abs=5e-5)
    assert found["ndc"] == 4
    assert not in_russian(gearnorm.gauge(AIAG))


def test_an_interaction_that_is_not_pooled(write):
    """The effects are ±5, ±2, ±1 and ±0.1, so the mean squares are 200, 32, 8 and 0.02."""
    rows = [f"{p},{o},{50 + 5 * p + 2 * o + p * o + e}\n" for p in (-1, 1) for o in (-1, 1) for e in (-0.1, 0.1)]
    [found] = gearnorm.gauge(
        write("study.csv", "serial,operator,F [arcsec]\n" + "".join(rows)), tolerance="1 arcmin"
    ).indicators
    variances = [found.repeatability**2, found.interaction**2, found.operator**2, found.part**2]
    assert variances == pytest.approx([0.02, (8 - 0.02) / 2, (32 - 8) / 4, (200 - 8) / 4])
    assert found.tolerance == pytest.approx(60)


def test_a_table_as_people_save_it_gives_the_same(write, tmp_path):
    text = AIAG.read_text()
    book = openpyxl.Workbook()
    book.active.append(["Gauge study of stand 1"])
    for row in (line.split(",") for line in text.splitlines()):
        book.active.append([*row[:3], row[3] if row[3] == "value" else float(row[3])])
    book.save(tmp_path / "study.xlsx")
    german = text.replace(",", ";").replace(".", ",").replace("part;operator;trial", "Teil;Prüfer;Messung")
    for file in (tmp_path / "study.xlsx", write("study.csv", german, "cp1252")):
        assert [one.grr for one in gearnorm.gauge(file).indicators] == pytest.approx([0.30237], abs=5e-6)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda text: text.replace("1,A,1,0.29\n", ""), "as many"),
        (lambda text: text.replace("0.29", "n/a"), "not a number"),
        (lambda text: text.replace("operator", "who"), "'operator'"),
        (lambda text: text.replace("0.29", "0,29"), "fields"),
    ],
)
def test_a_study_with_a_hole_is_refused(cli, write, change, words):
    cli("gauge", write("study.csv", change(AIAG.read_text()))).refused(words)


def test_simulated_files_tell_one_operator_from_the_stand(line):
    """Each operator's three trials of a part are 0.22″ apart, which is also their standard deviation."""
    rows = []
    for part in range(5):
        for operator, bias in {"A": 0, "B": 0, "C": 7}.items():
            for trial in range(3):
                name = f"{part}{operator}{trial}.csv"
                line.write(name, line.curve_text(30 + 4 * part + bias + 0.22 * trial))
                rows.append(f"{name},{part},{operator}\n")
    study = line.write("study.csv", "file,serial,operator\n" + "".join(rows))
    drive = DRIVE | {"limits": {"kinematic_error": "60 arcsec"}}
    found = next(one for one in gearnorm.gauge(study, drive=drive).indicators if one.id == "kinematic_error")
    assert (found.repeatability, found.reproducibility) == pytest.approx((0.22, np.std([0, 0, 7], ddof=1)), rel=0.15)
    assert (found.tolerance, found.rating) == (pytest.approx(60), "not fit for use")
    lot = gearnorm.check_lot(drive, manifest=study, unit="arcsec")
    repeated = next(one for one in lot.summary.repeatability.indicators if one.id == "kinematic_error")
    assert repeated.standard_deviation == pytest.approx(0.22, rel=0.15)
