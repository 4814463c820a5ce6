"""What stands around and between the rows of a table."""

import numpy as np
import openpyxl
import pytest

import gearnorm
from gearnorm.base.units import canonical_unit
from gearnorm.reading.headers import parse_header
from simulated import spur

HEADER = "angle [deg],error [arcmin]"


def rows(count):
    return [[n + 0.5, n % 7 + 0.25] for n in range(count)]


def text(table, mark=","):
    return "".join(mark.join("" if cell is None else str(cell) for cell in row) + "\n" for row in table)


def read(file, columns=(0, 1)):
    with gearnorm.open_recording(file) as recording:
        values = np.column_stack(recording.read(columns)).tolist()
    words = gearnorm.translator("ru")
    assert [words(note) for note in recording.notes] != recording.notes or not recording.notes
    assert not words.missed
    return values, " ".join(recording.notes)


@pytest.mark.parametrize("count", [3, 100])
@pytest.mark.parametrize("mark", [",", ";", "\t", " "])
@pytest.mark.parametrize("labels", [("Max", "Min", "Mean:", "Std"), ("Максимум", "Минимум", "Mittelwert", "p-p")])
def test_summary_rows_at_the_end(write, count, mark, labels):
    content = text([HEADER.split(","), *rows(count), [], *([label, 9.1] for label in labels)], mark).rstrip()
    values, notes = read(write("a.csv", content))
    assert values == rows(count)
    assert f"lines {', '.join(str(count + n) for n in range(3, 7))}" in notes


def test_a_summary_under_a_column_of_text_is_no_reading(write):
    table = [["clock", *HEADER.split(",")], *(["10:00:01", *row] for row in rows(50)), ["Max", 49.5, 6.25]]
    assert read(write("a.csv", text(table)), (1, 2))[0] == rows(50)


@pytest.mark.parametrize("labels", [["max", "zero", "min", "zero", "max"], [f"Range {n}" for n in range(5)]])
def test_rows_that_the_table_itself_labels_are_kept(write, labels):
    table = [["point", *HEADER.split(",")], *([label, *row] for label, row in zip(labels, rows(5), strict=True))]
    assert read(write("a.csv", text(table)), (1, 2)) == (rows(5), "")


@pytest.mark.parametrize("top", [f"{HEADER}\n", f"# {HEADER}\n", "angle,error\ndeg,arcmin\n", f"\ufeff{HEADER}\n"])
def test_a_repeated_header(write, top):
    values, notes = read(write("a.csv", (top + text(rows(60))) * 2))
    assert values == rows(60) * 2
    assert "repeated" in notes and str(61 + top.count("\n")) in notes


def test_runs_of_one_column_are_not_joined(write):
    with pytest.raises(gearnorm.InputError, match="line 5"):
        read(write("a.csv", "error [arcmin]\n0.5\n1.5\n2.5\n" * 2), [0])


@pytest.mark.parametrize("count", [6, 100])
@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize(
    "cells",
    [
        {1: [None, "Max", 2.1], 2: [None, "Min", -2.1], 3: [None, "Serial", "A17"]},
        {0: [None, "Max", 2.1], 1: [None, "Min", -2.1]},
        {0: [None, "Statistics"], **{n: [None, "Mean", n] for n in range(1, 6)}},
        {1: ["Max", 2.1], 2: ["Min", -2.1]},
        {1: [None, "Max", "Min"], 2: [None, 2.1, -2.1]},
        {0: [None, "Max", "Min"], 1: [None, 2.1, -2.1]},
    ],
)
def test_cells_beside_the_table(write, tmp_path, count, suffix, cells):
    table = [row + cells.get(n, []) for n, row in enumerate([HEADER.split(","), *rows(count)])]
    file = write(f"a.{suffix}", text(table))
    if suffix == "xlsx":
        book = openpyxl.Workbook()
        for row in table:
            book.active.append(row)
        book.save(file)
    assert read(file)[0] == rows(count)


@pytest.mark.parametrize("pad", ["", "NaN", "nan", "#N/A", "0", "0.000"])
@pytest.mark.parametrize("short", [0, 1])
def test_a_shorter_list_of_edges_may_be_padded(write, pad, short):
    lists = [[n / 8 for n in range(1, 101)] for _ in range(2)]
    lists[short] = lists[short][:30]
    table = zip(*(one + [pad] * (100 - len(one)) for one in lists), strict=True)
    with gearnorm.open_recording(file := write("e.csv", "out [s],in [s]\n" + text(table))) as recording:
        assert [recording.read_list(n).tolist() for n in (0, 1)] == lists
    assert ("padding: 70" in " ".join(recording.notes)) == pad.startswith("0")
    assert max(channel.samples for channel in gearnorm.inspect_file(file).channels) == 100


def test_a_gap_within_a_list_is_no_padding(write):
    file = write("e.csv", "a [s],b [s]\n1,1\nNaN,2\n3,3\n4,4\n")
    with gearnorm.open_recording(file) as recording, pytest.raises(gearnorm.InputError, match="row 2"):
        recording.read_list(0)


@pytest.mark.parametrize("units", ["-,arcmin rms", "1,arcmin (rms)", ",[arcmin] RMS", "-,Winkelminuten eff"])
def test_a_units_row_may_say_rms(write, units):
    result = gearnorm.check(spur(), write("s.csv", f"Ordnung,Amplitude\n{units}\n1,0.1\n90,0.4\n"))
    assert result.indicator("Az").value == pytest.approx(0.4 * np.sqrt(2))


@pytest.mark.parametrize(
    ("spellings", "unit"),
    [
        ("mHz мГц", "mHz"),
        ("MHz МГц", "MHz"),
        ("mNm mN·m мН·м", "mNm"),
        ("MNm", "MNm"),
        ("ms MS", "ms"),
        ("mrad MRAD mRad", "mrad"),
        ("Nm nm NM", "Nm"),
        ("mhz MHZ мгц MNM Ms Mrad Mm grad GRAD", None),
    ],
)
def test_case_tells_milli_from_mega(spellings, unit):
    assert {canonical_unit(word) for word in spellings.split()} == {unit}


@pytest.mark.parametrize(
    ("header", "role", "unit"),
    [
        ("Antriebswinkel in Grad", "input_angle", "deg"),
        ("ABTRIEBSWINKEL [GRAD]", "output_angle", "deg"),
        ("Winkel Antrieb (Grad)", "input_angle", "deg"),
        ("Abweichung / Winkelsekunden", "error", "arcsec"),
        ("Übertragungsfehler [Bogensekunden]", "error", "arcsec"),
        ("Frequenz [Hz]", "frequency", "Hz"),
        ("Zeit [s]", "time", "s"),
        ("Drehmoment [Nm]", "torque", "Nm"),
    ],
)
def test_german_headers(header, role, unit):
    assert (parse_header(header).role, parse_header(header).unit) == (role, unit)
