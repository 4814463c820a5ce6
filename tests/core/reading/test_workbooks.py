"""What a sheet shows beside its values: the units in its number formats, and its hidden rows."""

import datetime
import zipfile

import numpy as np
import openpyxl
import pytest
import xlwt

import gearnorm
from simulated import drive

DRIVE = drive(type="generic", ratio=10, teeth=6, design_size_mm=100) | {"limits": {"kinematic_error": "30 arcsec"}}
ANGLE = np.arange(360.0)
# Each cell is a value, or a value and its format. F is 20 arcsec.
ERROR = 10 * np.sin(np.radians(ANGLE))
NAMES = ["angle [deg]", "error [arcsec]"]


def table(error, angle="General"):
    return [
        [(name, error) for name in NAMES],
        *([(a, angle), (e, error)] for a, e in zip(ANGLE.tolist(), ERROR.tolist(), strict=True)),
    ]


def cells(rows):
    for row, line in enumerate(rows):
        for column, cell in enumerate(line):
            yield row, column, *(cell if isinstance(cell, tuple) else (cell, "General"))


def xlsx(folder, rows):
    book = openpyxl.Workbook()
    for row, column, value, code in cells(rows):
        book.active.cell(row + 1, column + 1, value).number_format = code
    book.save(folder / "a.xlsx")
    return folder / "a.xlsx"


def xls(folder, rows, hide=None):
    book, styles = xlwt.Workbook(), {}
    sheets = {name: book.add_sheet(name) for name in ("Notes", "Data")}
    for row, column, value, code in cells(rows):
        sheets["Data"].write(row, column, value, styles.setdefault(code, xlwt.easyxf(num_format_str=code)))
    if hide:
        getattr(sheets[hide[0]], hide[1])(hide[2]).hidden = True
    book.save(folder / "a.xls")
    return folder / "a.xls"


def checked(file, **options):
    result, words = gearnorm.check(DRIVE, file, unit="arcsec", **options), gearnorm.translator("ru")
    for note in result.notes:
        words(note)
    assert not words.missed
    return result


@pytest.mark.parametrize("save", [xlsx, xls])
@pytest.mark.parametrize(
    ("code", "unit"),
    [
        ('0.00" arcmin"', "arcmin"),
        (r"0.0\°", "deg"),
        ("0.0°", "deg"),
        (r"0.0\'", "arcmin"),
        (r"0.0\ \m\r\a\d;[Red]\-0.0\ \m\r\a\d", "mrad"),
        ('General" угл. мин"', "arcmin"),
        ('0.0E+00" (µm)"', "um"),
        ("0.00\\ [$mrad-409]", "mrad"),
    ],
)
def test_a_number_format_with_another_unit_allows_no_pass(tmp_path, save, code, unit):
    result = checked(file := save(tmp_path, table(code, r"0\°")))
    assert result.verdict == "undecided"
    assert f"was read in arcsec, but the number format of its cells says {unit}" in " ".join(result.notes)
    assert checked(file, ignore=unit).verdict == "pass"


@pytest.mark.parametrize("save", [xlsx, xls])
@pytest.mark.parametrize(
    "code", ["0.00", '0.0" arcsec"', r"0.0\"", '0.0" sec"', "0.0E+00", '"≈ "0.0', '_-* #,##0.0_-;[Red]-0.0;"-"??;@']
)
def test_a_number_format_that_agrees_or_names_no_unit_changes_nothing(tmp_path, save, code):
    above, below = ["Speed", (1500, '0" rpm"')], ["Max", (0.17, '0.00" arcmin"')]
    result = checked(save(tmp_path, [above, *table(code, '0" deg"'), [], below]))
    assert (result.verdict, result.indicator("kinematic_error").value) == ("pass", pytest.approx(20, rel=1e-3))


def test_a_unit_that_is_typed_as_the_format_has_it_is_taken(tmp_path):
    result = checked(xlsx(tmp_path, table('0.0" urad"')), error="2:urad")
    assert (result.verdict, result.indicator("kinematic_error").value) == ("pass", pytest.approx(4.125, rel=1e-3))


def test_hours_that_are_shown_as_degrees_agree_with_degrees(tmp_path):
    rows = [[(datetime.timedelta(hours=a), '[h]"°"mm"′"ss"″"'), e] for a, e in zip(ANGLE, ERROR, strict=True)]
    assert checked(xlsx(tmp_path, [NAMES, *rows])).verdict == "pass"


@pytest.mark.parametrize(("code", "verdict"), [('0.0" arcsec"', "pass"), ('0.0" arcmin"', "undecided")])
def test_number_formats_in_other_layouts(tmp_path, code, verdict):
    assert checked(xlsx(tmp_path, [["Run 4"], *zip(*table(code, "0°"), strict=True)])).verdict == verdict
    long = [["time [s]", "channel", "value", "unit"]]
    for time, (angle, error) in enumerate(table(code, "0°")[1:]):
        long += [[(time, '0" s"'), "angle", angle, "deg"], [time, "error", error, "arcsec"]]
    assert checked(xlsx(tmp_path, long)).verdict == verdict


@pytest.mark.parametrize(("shown", "verdict"), [("", "pass"), (" arcsec", "pass"), ("&apos;", "undecided")])
def test_the_unit_that_an_open_document_shows(tmp_path, shown, verdict):
    def cell(value, unit=""):
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        return f"<table:table-cell office:value-type={kind}><text:p>{value}{unit}</text:p></table:table-cell>"

    rows = [
        cell(NAMES[0]) + cell(NAMES[1]),
        *(cell(a, "°") + cell(e, shown) for a, e in zip(ANGLE, ERROR, strict=True)),
    ]
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    with zipfile.ZipFile(tmp_path / "a.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<a><table:table table:name="A">{body}</table:table></a>')
    assert checked(tmp_path / "a.ods").verdict == verdict


@pytest.mark.parametrize("save", [xlsx, xls])
def test_a_serial_reads_as_the_sheet_shows_it(tmp_path, save):
    serials = [(17, "0000"), (17, '"SN-"000'), (12345, "00-00"), 17]
    rows = [["serial", "kinematic_error [arcsec]"], *([serial, 20] for serial in serials)]
    units = gearnorm.check_lot(DRIVE, manifest=save(tmp_path, rows), workers=1).units
    assert [unit.report.serial for unit in units] == ["0017", "SN-017", "123-45", "17"]


@pytest.mark.parametrize("save", [xlsx, xls])
def test_dates_and_durations_are_read_as_they_are_shown(tmp_path, save):
    # Both count in days. The clock passes midnight, and the hours stand for degrees.
    rows = [
        [(46000.999 + a / 86400, "yyyy-mm-dd hh:mm:ss"), (a / 24, "[h]:mm:ss"), e]
        for a, e in zip(ANGLE, ERROR, strict=True)
    ]
    with gearnorm.open_recording(save(tmp_path, [["time", *NAMES], *rows])) as recording:
        time, angle = recording.read([0, 1])
    assert (time - time[0], angle) == (pytest.approx(ANGLE, abs=0.002), pytest.approx(ANGLE))


def test_a_figure_of_a_manifest_whose_format_has_another_unit_is_refused(tmp_path):
    rows = [["serial", "kinematic_error [arcsec]"], ["A", (20, '0" arcsec"')], ["B", (2, '0" arcmin"')]]
    units = gearnorm.check_lot(DRIVE, manifest=xlsx(tmp_path, rows), workers=1).units
    assert [unit.verdict for unit in units] == ["pass", "error"]


@pytest.mark.parametrize(
    ("hide", "noted"), [(("Data", "row", 300), True), (("Data", "col", 1), True), (("Notes", "row", 3), False)]
)
def test_hidden_rows_of_an_old_workbook_get_a_note(tmp_path, hide, noted):
    result = checked(xls(tmp_path, table("General"), hide))
    assert (result.verdict, "Hidden rows or columns in sheet 'Data'" in " ".join(result.notes)) == ("pass", noted)
