import base64
import csv
import io
import re
import sys

import openpyxl
import pypdf
import pytest

import gearnorm
from gearnorm.base.output import renderer
from simulated import as_text, curve, spur
from subjects import DETAILS, MAKERS, NEWER, subject

PIXEL = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
)


def rendered(name, suffix, style=None):
    return renderer(subject(name).kind, f"a{suffix}")(subject(name), style or gearnorm.Style())


@pytest.mark.parametrize("name", MAKERS | NEWER)
def test_everything_is_translated(name):
    style = gearnorm.Style("ru")
    assert 'lang="ru"' in rendered(name, ".html", style).decode()
    rendered(name, ".xlsx", style)
    assert style.words.missed == set()
    assert name == "tables" or style.words.matched == set()


@pytest.mark.parametrize(
    "name", ["fail", "undecided", "runs", "pulses", "spectrum", "hysteresis", "rejected", "wheel", "lot"]
)
def test_a_saved_result_reads_the_same_in_russian_and_has_no_flags(name, tmp_path):
    gearnorm.save(subject(name), tmp_path / "saved.json")
    style = gearnorm.Style("ru").for_reader(subject(name))
    live, saved = (style.document(one) for one in (subject(name), gearnorm.load_result(tmp_path / "saved.json")))
    assert (live.title, live.facts, live.notes, live.grids[0].notes) == (
        saved.title,
        saved.facts,
        saved.notes,
        saved.grids[0].notes,
    )
    assert "--" not in repr([live.title, live.facts, live.notes, live.grids])


def test_a_pass_has_no_main_cause_and_a_dense_curve_has_a_close_up():
    page = rendered("pass", ".html").decode()
    assert "Close-up" in page and not any(words in page for words in ("Main cause", "Fix first", "Causes by part"))


def test_a_sheet_has_teeth_module_date_and_a_place_for_approval():
    page = rendered("sheet", ".html").decode()
    assert all(words in page for words in ("Wheel teeth: 90", "Module: 2 mm", "Date of issue", "Approved by"))


@pytest.mark.parametrize(
    ("lang", "words"), [("en", ["FAIL", "Page 1 of", "Fix first"]), ("ru", ["НЕ ГОДЕН", "Страница 1 из"])]
)
def test_the_pdf_has_its_particulars_and_page_numbers(lang, words):
    pages = [
        page.extract_text()
        for page in pypdf.PdfReader(io.BytesIO(rendered("fail", ".pdf", gearnorm.Style(lang)))).pages
    ]
    assert all(word in pages[0] for word in words)
    assert all(
        re.search(rf"{number} (of|из) {len(pages)}", page) and "2026/0412" in page
        for number, page in enumerate(pages, 1)
    )
    assert all(value in pages[-1] for value in DETAILS.values())


def test_without_weasyprint_a_pdf_gives_the_install_line(cli, write, monkeypatch):
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    cli("describe", write("d.yaml", spur()), "-o", "a.pdf").refused("pip install weasyprint")


def test_the_workbook_has_native_charts_and_real_numbers():
    book = openpyxl.load_workbook(io.BytesIO(rendered("fail", ".xlsx")))
    assert len(book["Charts"]._charts) == 4 + len(subject("fail").wheels)
    [row] = [row for row in book["Report"].values if row[0] == "A2z, order 12"]
    assert (row[3], row[4]) == (2.876, pytest.approx(2.876 - 4.3, abs=0.02))


@pytest.mark.parametrize("text", ["<script>alert(1)</script>", "=1+1", "@SUM(A1)", "{{ 7*7 }}", "wheel", "$x^2$ \x07"])
@pytest.mark.parametrize("lot", [False, True])
def test_users_text_stays_text(cli, write, tmp_path, text, lot):
    write("c.csv", as_text(curve()))
    write("m.csv", f'file,serial\nc.csv,"{text}"\n')
    flags = ["--manifest", "m.csv"] if lot else ["c.csv", "--serial", text]
    outputs = [f"-or.{suffix}" for suffix in ("html", "xlsx", "csv")]
    assert (
        cli("check", write("d.yaml", spur() | {"name": text}), *flags, "--customer", text, "--lang=ru", *outputs).code
        == 0
    )
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "<script" not in page and text.replace("<", "&lt;").replace(">", "&gt;") in page
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "r.xlsx") for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f"]
    assert text.replace("\x07", " ") in [cell.value for cell in cells]
    fields = [
        field for row in csv.reader(io.StringIO((tmp_path / "r.csv").read_text(encoding="utf-8-sig"))) for field in row
    ]
    assert (f"'{text}" if text[0] in "=@" else text) in fields


def test_negative_numbers_stay_numbers_in_csv():
    assert re.search(r",-1\.4\d+,arcmin", rendered("fail", ".csv").decode())


def test_a_logo_is_embedded(write):
    style = gearnorm.Style(logo=write("logo.png", PIXEL))
    assert base64.b64encode(PIXEL) in rendered("pass", ".html", style)
    assert openpyxl.load_workbook(io.BytesIO(rendered("pass", ".xlsx", style)))["Report"]._images
    with pytest.raises(gearnorm.InputError, match="not a logo"):
        rendered("pass", ".html", gearnorm.Style(logo=write("logo.png", "text")))


@pytest.mark.parametrize("start", ["", '{% extends "result.html" %}'])
def test_one_block_can_be_overridden(write, start):
    template = write("t.html", start + "{% block footer %}Lab 7, {{ details.serial }}. {{ super() }}{% endblock %}\n")
    page = rendered("pass", ".html", gearnorm.Style(template=template)).decode()
    assert "Lab 7, A-0017. kp2026" in page and "<svg" in page


def test_a_whole_template_can_be_replaced(write):
    assert (
        rendered("pass", ".html", gearnorm.Style(template=write("t.html", "<p>{{ result.verdict }}</p>")))
        == b"<p>pass</p>"
    )


@pytest.mark.parametrize(
    "text",
    [
        "{{ ''.__class__.__mro__[1].__subclasses__() }}",
        "{{ _.__globals__['__builtins__'] }}",
        "{{ cycler.__init__.__globals__.os }}",
        "{{ '{0.__class__}'.format(result) }}",
        "{% include '../pages.py' %}",
        "{{ result.clear() }}",
        "{{ 'a' * 1000000000 }}",
        "{{ 9 ** 999999999 }}",
        "{% block foter %}{% endblock %}",
        "{% if %}",
    ],
)
def test_a_template_cannot_run_code_or_read_files(write, text):
    with pytest.raises(gearnorm.InputError, match=r"t\.html"):
        rendered("values", ".html", gearnorm.Style(template=write("t.html", text)))


def test_a_template_cannot_pull_a_file_into_a_pdf(write):
    secret = write("secret.txt", "secret")
    template = write("t.html", f'<link rel="attachment" href="{secret.as_uri()}"><p>page</p>')
    assert not pypdf.PdfReader(io.BytesIO(rendered("values", ".pdf", gearnorm.Style(template=template)))).attachments


def test_an_acceleration_that_is_only_rounding_is_not_shown():
    speeds = dict.fromkeys(("output_speed_rpm", "output_speed_min_rpm", "output_speed_max_rpm"), 10.0)
    rest = dict.fromkeys(
        ("acceleration_peak_rad_s2", "ratio_deviation_min_percent", "ratio_deviation_max_percent"), 3e-12
    )
    facts = dict(gearnorm.check(spur(), curve()).model_copy(update={"motion": speeds | rest}).document().facts)
    assert "Output speed" in facts and "Acceleration" not in facts


def test_a_wheels_own_curve_leaves_out_what_the_table_gives_to_other_parts():
    unit = gearnorm.check(spur(), curve({1: 0.8, 3.6: 0.2, 90: 0.25}, turns=5, points=2000), grade=3).assessment
    sizes = {chart.title: max(chart.series[0].y) for chart in gearnorm.wheel_charts(unit)}
    assert sizes == pytest.approx({"Own curve: wheel": 0.8, "Own curve: pinion": 0.2}, abs=0.02)


def test_several_standards_are_headings_and_leave_the_clause_its_width(write, tmp_path):
    sheet = write("sheet.yaml", {"scheme": "limits", "limits": {"kinematic_error": "9 arcmin"}})
    tests = [{"kind": "values", "values": {"kinematic_error": "3 arcmin"}}]
    result = gearnorm.assess({"drive": spur(), "standards": [sheet, {"id": "kp2026", "grade": 7}], "tests": tests})
    gearnorm.save(result, tmp_path / "a.html")
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert re.findall(r'class="heading"><th[^>]*>([^<]*)', page) == ["Standard: sheet", "Standard: kp2026"]
    assert 'data-label="Clause">table 6.2<' in page


@pytest.mark.parametrize(
    "text",
    [
        "time [s];input angle [deg];output angle [deg];tab\n0;0;0;ok\n1;5;1,5;ok\n2;9;2,5;ok\n",
        "torque [Nm]\tangle [arcmin]\n1\t2\n3\t4\n",
        "frequency [Hz],amplitude [urad]\n1,2\n3,4\n",
        "1|2\n3|4\n",
    ],
)
def test_inspect_is_all_in_russian_but_for_the_files_own_names(write, text):
    style, found = gearnorm.Style("ru"), gearnorm.inspect_file(write("a.csv", text))
    names = [row[1] for row in style.document(found).grids[0].rows]
    assert not style.words.missed and (text[0] == "1" or names == re.split("[;,\t]", text.splitlines()[0]))
