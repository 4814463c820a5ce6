"""Small slips in a file, and the habits of the programs that save one."""

import re
import zipfile

import numpy as np
import openpyxl
import pytest

import gearnorm
from gearnorm.base.units import Figure
from simulated import as_text, curve, drive

DRIVE = drive(type="generic", ratio=10, teeth=6, design_size_mm=100) | {"limits": {"order 1": "1.2 arcmin"}}
COLUMNS = curve({1: 1, 6: 0.2}, turns=1, points=200)
ANGLE, ERROR = COLUMNS.values()


def workbook(path, rows, merged=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(path)
    return path


@pytest.mark.parametrize(
    "rows",
    [
        "1,1,95\n2,0.3\n3,0.1,wheel\n6,0.2\n",
        "1,1,95\n2,0.3,\n3,0.1,wheel\n6,0.2,\n",
        "1,1,95\n2,0.3,\n3,0.1,\n6,0.2,\n",
        "1,1,95,wheel\n2,0.3,a\n3,0.1,b\n6,0.2,c\n",
        "1,0.9,a\n2,0.3,b\n3,6,0.1\n6,0.2,c\n",
    ],
)
def test_a_decimal_comma_that_spills_into_the_notes_is_refused(write, rows):
    with pytest.raises(gearnorm.InputError, match="decimal comma"):
        gearnorm.check(DRIVE, write("a.csv", f"order,amplitude [arcmin],note\n{rows}"))


def test_a_note_may_be_a_number(write):
    text = "order,amplitude [arcmin],note\n1,{},95\n2,0.3,a\n3,0.1,wheel\n6,0.2,b\n"
    assert gearnorm.check(DRIVE, write("a.csv", text.format(1.0))).indicator(1).value == 1
    assert gearnorm.check(DRIVE, write("a.csv", text.format(1)), decimal=".").indicator(1).value == 1


@pytest.mark.parametrize("mark", " \t,;")
def test_the_names_of_rows_that_r_writes_have_no_header(write, mark):
    rows = [mark.join([f'"{n}"', f"{a:.4f}", f"{e:.4f}"]) for n, (a, e) in enumerate(zip(ANGLE, ERROR, strict=True), 1)]
    text = "\n".join([mark.join(f'"{name}"' for name in COLUMNS), *rows, ""])
    result = gearnorm.check(DRIVE, write("a.csv", text))
    assert (result.verdict, result.indicator(1).value) == ("pass", pytest.approx(1, rel=1e-3))


def test_a_lone_number_beside_the_table_is_listed_and_a_column_of_them_is_refused(tmp_path):
    rows = [list(COLUMNS), *map(list, zip(ANGLE, ERROR, strict=True))]
    rows[9] += [None, 77]
    result = gearnorm.check(DRIVE, workbook(tmp_path / "a.xlsx", rows))
    assert (result.verdict, result.unused) == ("pass", ["line 10: '77'"])
    for row in rows[10:30]:
        row += [None, 77]
    with pytest.raises(gearnorm.InputError, match="4 fields"):
        gearnorm.check(DRIVE, workbook(tmp_path / "a.xlsx", rows))


@pytest.mark.parametrize(
    ("stored", "recalculate", "is_read"), [(0, True, False), (0, False, False), (0.5, True, False), (0.5, False, True)]
)
def test_the_stored_result_of_a_formula_counts_only_if_it_was_calculated(tmp_path, stored, recalculate, is_read):
    first = workbook(tmp_path / "a.xlsx", [["order", "amplitude [arcmin]"], [1, "=1/2"], [6, "=2/4"]])
    with zipfile.ZipFile(first) as source, zipfile.ZipFile(file := tmp_path / "b.xlsx", "w") as copy:
        for name in source.namelist():
            text = re.sub(r"</f><v ?(/>|></v>)", f"</f><v>{stored}</v>", source.read(name).decode())
            copy.writestr(name, text.replace('fullCalcOnLoad="1"', f'fullCalcOnLoad="{recalculate:d}"'))
    if is_read:
        assert gearnorm.check(DRIVE, file).indicator(1).value == 0.5
    else:
        with pytest.raises(gearnorm.InputError, match="never calculated"):
            gearnorm.check(DRIVE, file)


def test_a_merged_cell_of_a_manifest_holds_for_each_of_its_rows(cli, write, tmp_path):
    for name in "abc":
        write(f"{name}.csv", as_text(COLUMNS))
    rows = [["file", "speed"], [None, "rpm"], ["a.csv", 1500], ["b.csv"], ["c.csv"]]
    manifest = workbook(tmp_path / "lot.xlsx", rows, merged=["A1:A2", "B3:B4"])
    lot = cli("check", write("d.yaml", DRIVE), "--manifest", manifest, "--workers", 1, "--format", "json").json
    assert [unit["speed_rpm"] for unit in lot["units"]] == [1500, 1500, None]


def test_a_backup_is_a_unit_only_where_its_original_is_gone(cli, write):
    for name in ("1.csv", "1.csv.bak", "1.csv~", "1.BAK", "2.csv.bak"):
        write(f"lot/{name}", as_text(COLUMNS))
    lot = cli("check", write("d.yaml", DRIVE), "lot", "--workers", 1, "--format", "json").json
    assert [unit["file"][4:] for unit in lot["units"]] == ["1.csv", "2.csv.bak"]


@pytest.mark.parametrize(("text", "arcsec"), [("2'30\"", 150), ("2′ 30,5″", 150.5), ("1°30′", 5400), ("0°0'7''", 7)])
def test_a_figure_in_degrees_minutes_and_seconds(text, arcsec):
    assert Figure.parse(text).to("angle") == pytest.approx(np.radians(arcsec / 3600))


@pytest.mark.parametrize(
    ("header", "backward_angle"),
    [
        ("angle_fw_deg,error_fw_deg,angle_bw_deg,error_bw_deg", ANGLE),
        ("angle [deg],error [deg],angle CCW [deg],error CCW [deg]", ANGLE),
        ("angle CCW [deg],error CCW [deg],angle [deg],error [deg]", ANGLE),
        ("a,b,c,d", ANGLE[::-1]),
    ],
)
def test_naming_one_directions_columns_does_not_settle_the_others(write, header, backward_angle):
    columns = dict(zip(header.split(","), (ANGLE, ERROR / 60, backward_angle, ERROR / 30), strict=True))
    file = write("a.csv", as_text(columns))
    named = {"output_angle": "1:deg", "error": "2:deg"}
    result = gearnorm.check(DRIVE, file, **named)
    assert result.verdict == "undecided" and "other direction" in result.indicator(1).reason
    assert gearnorm.check(DRIVE, file, **named, backward_angle="3:deg", backward_error="4:deg").verdict == "fail"
    assert gearnorm.check(DRIVE, file, **named, ignore=["3", "4"]).verdict == "pass"
