"""What a file holds beyond what is used is listed, and allows no pass where it could change the verdict."""

import subprocess
import sys

import numpy as np
import openpyxl
import pytest

import gearnorm
from simulated import as_text, curve, drive

DRIVE = drive(type="generic", ratio=10, teeth=6, design_size_mm=100) | {"limits": {"order 1": "1.2 arcmin"}}
COLUMNS = curve({1: 1, 6: 0.2}, turns=1, points=200)
ANGLE, ERROR = COLUMNS.values()
CLEAN = as_text(COLUMNS)
PEAKS = "order,amplitude [arcmin]\n1,1.0\n6,0.2\n"
FLAGS = (np.arange(200) % 50 == 7).astype(float)


def with_column(name, values):
    return as_text(COLUMNS | {name: values})


def with_line(text):
    lines = CLEAN.split("\n")
    return "\n".join([*lines[:50], text, *lines[50:]])


def checked(file, **options):
    result = gearnorm.check(DRIVE, file, **options)
    words = gearnorm.translator("ru")
    for text in (*result.notes, *result.unused):
        words(text)
    assert not words.missed
    return result


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (with_column("error 2 [arcmin]", 2 * ERROR), "error 2"),
        (with_column("raw error", 2 * ERROR), "raw error"),
        (with_column("second run [arcsec]", 120 * ERROR), "second run"),
        (with_column("B", 2 * ERROR), "B"),
        ("1,2\n3,4\n5,6\n7,8\n" + CLEAN, "numbers"),
        (f"{PEAKS}\nmesh,9\n", "mesh"),
        (f"Values x 0.1\n{CLEAN}", "scale"),
        (with_column("fault", FLAGS), "fault"),
        (with_column("overflow", FLAGS * 0 + 1), "overflow"),
        (with_line("WARNING: encoder overflow"), "warning"),
        (with_line("sensor lost"), "lost"),
        (with_line("87.3,"), "gaps"),
        (with_line("87.3,NaN"), "gaps"),
        (f"All values in mrad\n{CLEAN}", "mrad"),
        (f"Scale factor: 10\n{CLEAN}", "scale"),
        (f"# Amplitude scaling: RMS\n{PEAKS}", "rms"),
        (f"{PEAKS}\nLevels in dB\n", "dB"),
    ],
    ids=lambda value: value[:10],
)
def test_what_could_change_the_verdict_allows_no_pass_until_it_is_ignored(write, text, name):
    file = write("a.csv", text)
    result = checked(file)
    assert result.verdict == "undecided"
    assert name.lower() in result.indicator(1).reason.lower().partition("--ignore")[2]
    assert checked(file, ignore=name).verdict == "pass"


@pytest.mark.parametrize(
    ("text", "listed"),
    [
        (with_column("temperature [°C]", 20 + ANGLE / 99), "temperature"),
        (with_column("T1", 20 + ANGLE / 99 + FLAGS), "T1"),
        (f"Kleines Rad\n{CLEAN}", "Rad"),
        (with_column("row", np.arange(200)), "row"),
        (with_column("error limit [arcmin]", ANGLE * 0 + 3), "limit"),
        (with_column("motor angle [deg]", 10 * ANGLE), "motor"),
        (with_column("error code", FLAGS * 0), "code"),
        (with_line("INFO: 50 rows saved"), "line 51"),
        (with_line("# coffee"), "coffee"),
        (f"Limit 40 arcsec, oil at 20 deg C\nRMS: 0.7\n{CLEAN}", "RMS"),
        (f"{CLEAN}\nOperator,Lee\nRoom,12\n", "Room"),
        (f"Overall RMS: 0.7\n{PEAKS}", "Overall"),
    ],
    ids=lambda value: value[:10],
)
def test_harmless_extras_are_listed_and_pass(write, text, listed):
    result = checked(file := write("a.csv", text))
    assert result.verdict == "pass" and listed in " ".join(result.unused)
    assert gearnorm.inspect_file(file).unused == result.unused


def test_naming_a_channel_or_the_kind_of_amplitude_settles_it(write):
    assert checked(write("a.csv", with_column("error 2 [arcmin]", 2 * ERROR)), error="2").verdict == "pass"
    assert checked(write("b.csv", f"# rms\n{PEAKS}"), amplitude_kind="rms").verdict == "fail"


def test_rows_whose_labels_sound_like_particulars_are_kept(write):
    text = "part,order,amplitude [arcmin]\nload wheel,1,1.5\ntest gear,6,0.2\npinion,10,0.1\n"
    assert checked(write("a.csv", text)).verdict == "fail"


def test_rows_marked_as_not_valid_are_left_out(write):
    result = checked(write("a.csv", as_text(COLUMNS | {"error [arcmin]": ERROR + 50 * FLAGS, "valid": 1 - FLAGS})))
    assert (result.verdict, result.directions[0].points) == ("pass", 196)


@pytest.mark.parametrize("unit", ["dB re 1 arcmin", "arcmin^2", "arcmin²/Hz"])
def test_no_typed_unit_makes_amplitudes_of_levels(write, unit):
    with pytest.raises(gearnorm.InputError, match="dB"):
        gearnorm.check(DRIVE, write("a.csv", PEAKS.replace("arcmin", unit)), amplitude="2:arcmin")


def test_hidden_rows_other_sheets_and_formulas(tmp_path):
    book = openpyxl.Workbook()
    for row in [list(COLUMNS), *zip(ANGLE, ERROR, strict=True)]:
        book.active.append(row)
    book.active.row_dimensions[5].hidden = True
    other = book.create_sheet("Old")
    other.sheet_state = "hidden"
    for row in zip(ANGLE, 2 * ERROR, strict=True):
        other.append(row)
    book.save(file := tmp_path / "a.xlsx")
    result = checked(file)
    assert (result.verdict, result.unused) == ("undecided", ["sheet 'Old'"])
    assert "Hidden rows" in " ".join(result.notes) and "hidden sheet 'Old'" in " ".join(result.notes)
    assert checked(file, sheet="1").verdict == checked(file, ignore="old").verdict == "pass"
    for cell, words in (("=A1", "never calculated"), ("#DIV/0!", "#DIV/0!")):
        book.active["B9"] = cell
        book.save(file)
        with pytest.raises(gearnorm.InputError, match=f"line 9.*{words}"):
            checked(file)


def test_the_account_serves_a_recording_of_a_plugins_own(write, monkeypatch):
    class Own(gearnorm.Recording):
        def blocks(self, indices):
            yield [[ANGLE, ERROR, 2 * ERROR][index] for index in indices]

    channels = [gearnorm.Channel(name) for name in (*COLUMNS, "error B [arcmin]")]
    monkeypatch.setattr("gearnorm.reading.opening.read_text", lambda source, roles: Own(source.name, "own", channels))
    result = checked(write("a.own", "own"))
    assert (result.verdict, result.unused) == ("undecided", ["column 'error B [arcmin]'"])


def test_a_users_own_words_and_units(write, monkeypatch):
    file = write("a.csv", as_text({"kulma [gon]": ANGLE / 0.9, "virhe [arcmin]": ERROR}))
    command = [sys.executable, "-m", "gearnorm", "check", write("d.yaml", DRIVE), file]
    words = "words: {angle: kulma, error: [virhe]}\nsizes: {angle: {gon: 0.015707963267949}}\n"
    for table, code in ((words, 0), ("word: {}", 2)):
        monkeypatch.setenv("GEARNORM_WORDS", str(write("words.yaml", table)))
        done = subprocess.run(command, capture_output=True, text=True)
        assert done.returncode == code and "words.yaml" in done.stdout + done.stderr


def in_parts(header, *columns):
    return "\n".join([header, *(",".join(f"{cell:g}" for cell in row) for row in zip(*columns, strict=True)), ""])


SECONDS = np.arange(200) * 6487
PARTS = SECONDS // 3600, SECONDS // 60 % 60, SECONDS % 60
WAVE = 1.5 + np.sin(np.radians(SECONDS / 3600))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (in_parts("angle [deg],angle [min],angle [sec],error [arcmin]", *PARTS, WAVE), {}),
        (in_parts("angle [deg],minutes,seconds,error [arcmin]", *PARTS, WAVE), {}),
        (in_parts("Angle,,,Error\n°,′,″,′", *PARTS, WAVE), {}),
        (in_parts("angle [deg],,,error [arcmin]", *PARTS, WAVE), {}),
        (in_parts("Winkel [Grad],Minuten,Fehler [′]", *PARTS[:2], WAVE), {}),
        (in_parts("deg,min,sec,error [arcmin]", *PARTS, WAVE), {"output_angle": "1:deg"}),
        (in_parts("angle [deg],error [arcmin],error [arcsec]", SECONDS / 3600, WAVE // 1, WAVE % 1 * 60), {}),
        (in_parts("angle [deg],error [′],[″]", SECONDS / 3600, WAVE // 1, WAVE % 1 * 60), {}),
        (in_parts("angle [deg],err_min,err_sec", SECONDS / 3600, WAVE // 1, WAVE % 1 * 60), {"error": "3:arcsec"}),
    ],
    ids=lambda value: str(value)[:30],
)
def test_an_angle_that_is_split_over_columns_is_refused(write, text, options):
    with pytest.raises(gearnorm.InputError, match=r"parts of one angle\. Join them"):
        checked(write("a.csv", text), **options)


@pytest.mark.parametrize(
    ("header", "more", "options"),
    [
        ("angle [deg],min,sec,error [arcmin]", (0 * ANGLE, 0 * ANGLE), {}),
        ("angle [deg],seconds,error [arcmin]", (ANGLE / 10,), {}),
        ("angle [deg],time [min],error [arcmin]", (ANGLE / 10,), {}),
        ("angle [deg],min,error [arcmin]", (ANGLE / 10,), {"ignore": "min"}),
        ("angle [deg],temperature,min,error [arcmin]", (0 * ANGLE + 20, ANGLE / 10), {}),
        ("angle [deg],arcmin", (), {"error": "2:arcmin"}),
    ],
)
def test_whole_degrees_beside_what_is_no_part_of_them(write, header, more, options):
    angle = np.arange(200) * 2
    result = checked(write("a.csv", in_parts(header, angle, *more, 2 + np.sin(np.radians(angle)))), **options)
    assert (result.verdict, result.indicator(1).value) == ("pass", pytest.approx(1, rel=1e-3))
