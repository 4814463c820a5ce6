"""All records are simulated."""

from pathlib import Path

import pypdf
import pytest

import gearnorm
from simulated_line import BAD, CURVE

ENCODER = {"name": "Encoder", "serial": "E-7", "calibrated_on": "2026-01-10", "valid_until": "2026-12-01"}


def pdf_text(path):
    [page] = pypdf.PdfReader(path).pages
    return " ".join(page.extract_text().split())


def test_one_page_has_the_number_the_figures_the_instruments_and_the_signature(line, cli):
    details = {"report_number": "IQC-{serial}", "laboratory": "Lab 9", "authorised_by": "Head of quality"}
    line.set_up(CURVE | {"uncertainty": "4 arcsec", "instruments": [ENCODER]}, details=details)
    line.curve("0017", "20261130-0830", header="Operator: Late shift\n")
    line.assess()
    assert cli("certificate", line.ledger, "--serial", "0017", "-o", "c.pdf", "--customer", "<b>Buyer").code == 0
    text = pdf_text("c.pdf")
    for part in ("IQC-0017", "PASS", "4.00", "60.00", "E-7", "2026-01-10", "2026-12-01", "2026-11-30", "Late shift"):
        assert part in text
    for part in ("Lab 9", "<b>Buyer", "DS-1", "Signature: Head of quality", "k = 2", "relate only to the items"):
        assert part in text


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_a_whole_datasheet_and_a_grade_fit_on_one_page(cli, write, lang):
    examples = Path(gearnorm.__file__).parents[2] / "examples" / "gearnorm_examples"
    tests = [{"kind": "kinematic", "file": str(examples / "spur-pair-simulated.csv"), "uncertainty": "1 arcsec"}]
    graded = write("plan.yaml", {"drive": str(examples / "spur-pair.yaml"), "tests": tests})
    for number, plan in enumerate((graded, examples / "strain-wave-plan.yaml")):
        cli("assess", plan, "--certificate", f"{number}.pdf", "--lang", lang)
        assert ("Signature" in pdf_text(f"{number}.pdf")) == (lang == "en")


def test_a_certificate_is_issued_once_and_an_amendment_names_it(any_line, cli):
    line = any_line
    line.curve("1", "20261201", BAD)
    line.curve("2", "20261201")
    line.assess()
    for _ in range(2):
        assert cli("certificate", line.ledger, "-o", "out/{serial}.html", "--workers", 1).code == 0
    signed = Path("out/1.html").read_text()
    line.curve("1", "20261202")
    line.assess()
    cli("certificate", line.ledger, "--serial", 1, "-o", "out/1.html").refused("never overwrites")
    assert gearnorm.history(line.ledger, serial="1").attempts[1].certificate is None
    cli("certificate", line.ledger, "-o", "out/{serial}.html", "--workers", 1)
    assert sorted(path.name for path in Path("out").iterdir()) == ["1 (C-000003).html", "1.html", "2.html"]
    assert Path("out/1.html").read_text() == signed and "FAIL" in signed
    assert "replaces certificate C-000001" in Path("out/1 (C-000003).html").read_text()
    assert [one.certificate for one in gearnorm.history(line.ledger).attempts] == ["C-000001", "C-000002", "C-000003"]


def test_other_particulars_need_an_amendment_and_a_reprint_is_the_same(line, cli):
    line.curve("1", "20261201")
    line.assess()
    issue = ("certificate", line.ledger, "--serial", 1, "-o")
    cli(*issue, "first.html", "--customer", "A", "--date", "2026-12-02")
    cli(*issue, "again.html")
    assert Path("again.html").read_bytes() == Path("first.html").read_bytes()
    cli(*issue, "other.html", "--customer", "B").refused("--amend")
    cli(*issue, "other.html", "--tested-on", "2026-01-01", "--amend", "date").refused("part of the attempt")
    [amended] = cli(*issue, "other.html", "--customer", "B", "--amend", "Misspelt.", "--format", "json").json[
        "certificates"
    ]
    assert (amended["certificate"], amended["replaces"]) == ("C-000002", "C-000001")


def test_one_report_number_for_all_still_gives_each_its_own(line, cli):
    line.set_up(CURVE, details={"report_number": "IQC"})
    for serial in "123":
        line.curve(serial, "20261201")
    line.assess()
    assert [one.certificate for one in gearnorm.certificate(line.ledger).certificates] == ["IQC", "IQC-2", "IQC-3"]


def test_without_a_ledger_numbers_differ_and_nothing_is_overwritten(line, cli):
    line.set_up(CURVE, details={"report_number": "IQC-{serial}"})
    line.curve("1", "20261201", BAD)
    line.curve("2", "20261201")
    command = ("assess", line.plan, "--certificate", "out/{serial}.html", "--workers", 1)
    assert [cli(*command).code, cli(*command).code] == [1, 1]
    signed = Path("out/1.html").read_text()
    assert "IQC-1-" in signed and "IQC-2-" in Path("out/2.html").read_text()
    line.curve("1", "20261202")
    cli(*command).refused("never overwritten")
    assert Path("out/1.html").read_text() == signed


def test_no_report_replaces_a_certificate(line, cli):
    line.curve("1", "20261201")
    line.assess()
    cli("certificate", line.ledger, "-o", "out/{serial}.html", "--workers", 1)
    cli("assess", line.plan, "-o", "out/{serial}.html").refused("read-only")
    assert "Test certificate" in Path("out/1.html").read_text()
