import gzip
import io
import re
import sys

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import gearnorm
from simulated import as_text, curve, spur

COLUMNS = {name: column.round(4) for name, column in curve(turns=1, points=200).items()}
CLEAN = as_text(COLUMNS, digits=4)
HEADER, _, BODY = CLEAN.partition("\n")
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
RUSSIAN = "Угол поворота, град;Погрешность, угл. мин\n" + EUROPEAN.partition("\n")[2]
FLAGS = {"output_angle": "1:deg", "error": "2:arcmin"}


def read(file, **options):
    with gearnorm.open_recording(file) as recording:
        assert recording.channels
    result = gearnorm.check(spur(), file, **options)
    return result.directions[0].points, [(i.id, i.value) for i in result.indicators]


def with_line(number, text):
    lines = CLEAN.split("\n")
    lines[number - 1] = text
    return "\n".join(lines)


SAVED = {
    "semicolons and decimal commas": EUROPEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "tabs and decimal commas": EUROPEAN.replace(";", "\t"),
    "spaces": CLEAN.replace(",", "    "),
    "spaces and decimal commas": EUROPEAN.replace(";", "  "),
    "comma and space": CLEAN.replace(",", ", "),
    "quoted decimal commas": re.sub(r"[^;\n]+", r'"\g<0>"', EUROPEAN).replace(";", ","),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "Russian": RUSSIAN,
    "Russian below a long title": ("# The stand was warmed up for an hour.\n" * 500 + RUSSIAN).encode("cp1251"),
    "Russian capitals in Windows-1251": RUSSIAN.upper().encode("cp1251"),
    "Windows-1252": f"Prüfstand 2\nAngle (°),Error (arcmin)\n{BODY}".encode("cp1252"),
    "Windows-1252 with two accents together": f"Größe 2\n{CLEAN}".encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "no last line break": CLEAN.rstrip(),
    "title lines": f"Stand 4, test 17\nSpeed: 1500\n21.12.2026 10:15\n\n{CLEAN}",
    "units row": f"Output angle,Error\ndeg,arcmin\n{BODY}",
    "comments and blank rows": f"# run 1\n{HEADER}\n\n" + BODY.replace("\n", "\n# pause\n\n,\n", 3) + "\n\n",
    "dashes under the header": f"{HEADER}\n-,-\n{BODY}",
    "header as a comment": f"# {CLEAN}",
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "Excel's hint": f"sep=;\n{EUROPEAN}",
    "pandas index": pd.DataFrame(COLUMNS).to_csv(),
    "text column": f"{HEADER},state\n" + BODY.replace("\n", ",OK\n"),
    "exponents": pd.DataFrame(COLUMNS).to_csv(index=False, float_format="%.8E"),
    "true minus signs": CLEAN.replace("-", "−"),
    "gzip": gzip.compress(EUROPEAN.encode("utf-16")),
    "closing words": f"{CLEAN}End of data\n",
    "German": "Drehwinkel [Grad];Drehfehler [Winkelminuten]\n" + EUROPEAN.partition("\n")[2],
    "German in lower case": f"abtriebswinkel_grad,abweichung_bogenminuten\n{BODY}",
    "German units row": f"Winkel,Fehler\nGrad,Bogenminuten\n{BODY}",
}


@pytest.mark.parametrize("way", SAVED)
def test_a_file_as_saved_gives_what_the_clean_one_does(write, way):
    assert read(write("saved.csv", SAVED[way])) == read(COLUMNS)


@pytest.mark.parametrize("body", [BODY, BODY.replace(",", " "), EUROPEAN.partition("\n")[2]])
def test_no_header(write, body):
    assert read(write("bare.txt", body), **FLAGS) == read(COLUMNS)


@pytest.mark.parametrize(
    "header",
    ["error [arcmin]", "error_arcmin", "Kinematic Error (arcmin)", "Погрешность, угл. мин", "ERROR, '", "TE/arcmin"],
)
def test_headers_that_need_no_flag(write, header):
    assert read(write("a.csv", f"Output angle (deg);{header}\n" + BODY.replace(",", ";"))) == read(COLUMNS)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (with_line(50, "86.4,oops"), ["line 50", "oops"]),
        (with_line(50, "86.4,inf"), ["line 50"]),
        (with_line(50, "86.4,9.9E+37"), ["line 50", "out of range"]),
        (with_line(50, "86.4"), ["line 50", "cut off"]),
        (with_line(50, "86.4,0.1,0.2"), ["line 50", "3 fields"]),
        (with_line(50, HEADER.replace("arcmin", "arcsec")), ["line 50"]),
        (with_line(50, "# " + HEADER.replace("arcmin", "arcsec")), ["line 50", "unit changes"]),
        (with_line(50, "86.4,0.1,,0.2"), ["line 50", "4 fields"]),
        (CLEAN + "360.0,1.2,Max\n", ["line 202", "3 fields"]),
        (CLEAN + "Mesh,0.9\nMax,1.2\n", ["line 202", "Mesh"]),
        (with_line(9, "0.0,#N/A"), ["line 9", "#N/A"]),
        (with_line(2, "x,0.1"), ["line 2"]),
        (CLEAN + "360.0", ["line 202", "cut off"]),
        (CLEAN[:-3], ["line 201", "cut off"]),
        (f"angle,error\n{BODY}", ["no unit"]),
        (f"angle [deg],error [furlong]\n{BODY}", ["furlong"]),
        (f"angle [deg],error [min]\n{BODY}", ["min"]),
        (BODY, ["--output-angle"]),
        (f"{HEADER}\n", ["no rows"]),
        ("", ["empty"]),
        (bytes(range(256)) * 20, ["bad.csv"]),
        (gzip.compress(CLEAN.encode())[:-40], ["gzip"]),
        ("1," * 60_000 + "\n", ["100,000 characters"]),
        (EUROPEAN.replace(";", ","), ["semicolons"]),
    ],
    ids=lambda value: "-".join(value) if isinstance(value, list) else "",
)
def test_a_broken_file_is_refused_with_its_line_and_no_output(cli, write, tmp_path, text, words):
    cli("check", write("d.yaml", spur()), write("bad.csv", text), "-o", "r.html").refused("bad.csv", *words)
    assert not (tmp_path / "r.html").exists()


@pytest.mark.parametrize("fault", ["3.5", "3.5,x", "3.5,1,2", "300.000,1.2x", "300,000.1.25"])
def test_a_fault_deep_in_a_large_file_is_named(write, fault):
    rows = [f"{n / 1000:.3f},{n % 7}.25" for n in range(400_000)]
    rows[300_000] = fault
    with pytest.raises(gearnorm.InputError, match="line 300002"):
        gearnorm.check(spur(), write("big.csv", "\n".join([HEADER, *rows, ""])))


def test_one_column_with_decimal_commas_is_never_taken_for_two(write):
    errors = [f"{value + 5:.1f}".replace(".", ",") for value in COLUMNS["error [arcmin]"]]
    file = write("one.txt", "\n".join(errors) + "\n")
    with pytest.raises(gearnorm.InputError, match="decimal comma"):
        gearnorm.check(spur(), file, error="1:arcmin", revolutions=1)
    result = gearnorm.check(spur(), file, error="1:arcmin", revolutions=1, decimal=",")
    assert result.indicator("A1").value == pytest.approx(0.8, abs=0.02)


def test_utf_8_with_a_stray_byte_is_refused_until_its_encoding_is_given(write):
    file = write("a.csv", b"# \xb0\n" + RUSSIAN.encode())
    with pytest.raises(gearnorm.InputError, match="headers do not say"):
        gearnorm.check(spur(), file)
    assert gearnorm.check(spur(), file, encoding="utf-8").indicator("A1").value == pytest.approx(0.8, abs=0.02)


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("Winkel [°];Fehler [µrad]", "cp1252"),
        ("Rückwärts;Vorwärts", "cp1252"),
        ("angle [град];error [мкм]", "cp1251"),
        ("ПОРЯДОК;АМПЛИТУДА", "cp1251"),
        ("Угол, град;Погрешность, угл. мин", "cp866"),
        ("阶次;幅值", "gb18030"),
        ("角度[deg];誤差[秒]", "cp932"),
        ("角度(度);誤差(角秒)", "big5"),
        ("Угол;Погрешность", "utf-16-le"),
    ],
)
@pytest.mark.parametrize("ending", ["\r\n", "\r"])
def test_a_short_header_shows_its_encoding_among_many_digits(header, encoding, ending):
    text = ending.join([header, *(f"{n / 2};{n * 7919 % 1000 / 313:.4f}" for n in range(2000))])
    assert gearnorm.decode_text(text.encode(encoding)) == text


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(CLEAN.encode()))))
    assert gearnorm.check(spur(), "-").indicator("A1").value == gearnorm.check(spur(), COLUMNS).indicator("A1").value


def test_workbooks_and_their_sheets(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the test"])
    sheet = book.create_sheet("Run 1")
    for row in [["Stand 4"], [], [None, *COLUMNS], *([None, *row] for row in zip(*COLUMNS.values(), strict=True))]:
        sheet.append(row)
    book.save(file := tmp_path / "a.xlsx")
    assert read(file) == read(COLUMNS)

    book.copy_worksheet(sheet)["C20"] = "=1/0"
    book.save(file)
    with pytest.raises(gearnorm.InputError, match="--sheet"):
        gearnorm.check(spur(), file)
    assert gearnorm.check(spur(), file, sheet="run 1").directions[0].points == 200
    with pytest.raises(gearnorm.InputError, match="line 20"):
        gearnorm.check(spur(), file, sheet="3")


def test_dataframes_arrays_and_gaps_in_them():
    frame = pd.DataFrame(COLUMNS)
    assert read(frame) == read(frame.to_numpy(), **FLAGS) == read(COLUMNS)
    frame.iloc[9, 1] = np.nan
    result = gearnorm.check(spur(), frame, grade=12)
    assert result.verdict == "undecided" and "row 10" in " ".join(result.notes)


@settings(max_examples=300, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(
        st.tuples(st.integers(0, 400), st.integers(0, 5), st.text('0123456789,.;\t "#\n-e[]a\0', max_size=6)),
        max_size=4,
    )
)
def test_any_damage_gives_a_result_or_a_message(write, edits):
    text = CLEAN[:400]
    for start, length, new in edits:
        text = text[:start] + new + text[start + length :]
    try:
        result = gearnorm.check(spur(), write("fuzz.csv", text), grade=9)
    except gearnorm.InputError as error:
        assert "fuzz.csv" in str(error)
    else:
        assert result.verdict != "pass"


def test_a_russian_unit_alone_shows_the_code_page(write):
    assert gearnorm.inspect_file(write("a.csv", "x, мм;y, мм\n1;2\n3;4\n", "cp1251")).channels[0].unit == "mm"


def test_one_column_under_a_header_with_a_comma(write):
    file = write(
        "one.csv",
        "Погрешность, угл. мин\n" + "".join(f"{v:.3f}\n".replace(".", ",") for v in COLUMNS["error [arcmin]"]),
        "cp1251",
    )
    assert gearnorm.check(spur(), file, revolutions=1).indicator("Az").value == pytest.approx(0.25, abs=0.001)


def test_points_that_may_mark_thousands_are_asked_about(write):
    rows = (f"{n};{value * 600 + 5000:,.0f}\n".replace(",", ".") for n, value in enumerate(COLUMNS["error [arcmin]"]))
    file = write("de.csv", "n;error [arcsec]\n" + "".join(rows))
    with pytest.raises(gearnorm.InputError, match="decimals or thousands"):
        gearnorm.check(spur(), file, revolutions=1)
    assert gearnorm.check(spur(), file, revolutions=1, decimal=",").indicator("A1").value == pytest.approx(8, abs=0.2)
