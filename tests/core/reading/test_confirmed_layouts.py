"""A layout is guessed once and confirmed in a stand file, and later files are held to it. All data are simulated."""

import json

import numpy as np
import openpyxl
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

import gearnorm
from gearnorm.reading.unused.wording import wording
from simulated import as_text, curve, drive

DRIVE = drive(type="generic", ratio=10, teeth=6, design_size_mm=100) | {"limits": {"order 1": "1.2 arcmin"}}
COLUMNS = curve({1: 1, 6: 0.2}, turns=1, points=200)
ANGLE, ERROR = COLUMNS.values()
TABLE = as_text({"angle [deg]": ANGLE, "error [arcmin]": ERROR, "B": 2 * ERROR})
TITLES = (
    "# Gearbox RV x 100, run 3\n# Serial: A-0017\n# Date: Mon 4 Jan 2027 09:15 AM\n# Scale factor: 1\n# Oil: 21.5\n"
)
FIRST = TITLES + TABLE
BARE = as_text({"a": ANGLE, "b": ERROR})


@pytest.fixture
def confirm(cli, write, tmp_path):
    def stand(text, *flags):
        file = write("first.csv", text) if isinstance(text, str) else text
        done = cli("inspect", file, "-o", "stand.yaml", *flags)
        assert done.code == 0, done.err
        return tmp_path / "stand.yaml"

    return stand


def checked(file, stand=None, **options):
    result = gearnorm.check(DRIVE, file, stand=stand, **options)
    words = gearnorm.translator("ru")
    for text in result.notes:
        words(text)
    assert not words.missed
    return result


def outcome(file, stand=None, **options):
    result = checked(file, stand, **options)
    return result.verdict, result.to_dict()["layout"]


def test_a_confirmed_layout_settles_what_guessing_doubted(write, confirm):
    file = write("a.csv", FIRST)
    assert outcome(file) == ("undecided", "guessed")
    stand = confirm(FIRST)
    assert outcome(file, stand) == ("pass", "confirmed")
    assert ("Layout", "confirmed") in checked(file, stand).document().facts
    saved = yaml.safe_load(stand.read_text())
    assert saved["channels"] == {"output_angle": "angle", "error": "error"}
    assert [(one.get("unit"), one["used"]) for one in saved["layout"]["columns"]] == [
        ("deg", True),
        ("arcmin", True),
        (None, False),
    ]
    assert "# Warning: column 'B' was not used" in stand.read_text()


@pytest.mark.parametrize(
    "later",
    [
        FIRST.replace("A-0017", "BX-2041c").replace("run 3", "run 12").replace("21.5", "-3e-2"),
        FIRST.replace("Mon 4 Jan 2027 09:15 AM", "Thu 30 December 2027 11:05 PM"),
        "\ufeff" + FIRST.replace("\n", "  \r\n"),
        FIRST.replace("\n", ",,\n").replace("# Gearbox RV x 100, run 3", '"# Gearbox RV x 100, run 3"'),
        FIRST.replace(",", ";").replace(".", ","),
    ],
    ids=["serial", "date", "windows", "spreadsheet", "german"],
)
def test_figures_dates_serials_and_saving_again_are_no_difference(write, confirm, later):
    assert outcome(write("a.csv", later), confirm(FIRST)) == ("pass", "confirmed")


@pytest.mark.parametrize(
    ("later", "words"),
    [
        ("# Values must be multiplied by 10\n" + FIRST, "multiplied by 10' is new"),
        (FIRST.replace("# Oil: 21.5\n", ""), "'# Oil: 21.5' is missing"),
        (FIRST.replace("21.5", "21.5degC"), "is new"),
        (FIRST + "# gain halved\n", "halved' is new"),
        (FIRST.replace("[arcmin]", "[arcsec]"), "column 2 is 'error [arcsec]', and was 'error [arcmin]'"),
        (FIRST.replace(",B\n", ",C\n"), "column 3 is 'C'"),
        (TITLES + as_text({"angle [deg]": ANGLE, "error [arcmin]": ERROR}), "column 3, 'B', is missing"),
        (TITLES + as_text({"angle [deg]": ANGLE, "error [arcmin]": ERROR, "B": ERROR, "T": ANGLE}), "'T', is new"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_file_that_differs_cannot_pass_until_it_is_inspected_again(write, confirm, later, words):
    file, stand = write("a.csv", later), confirm(FIRST)
    result = checked(file, stand)
    assert (result.verdict, result.layout) == ("undecided", "changed")
    assert words in result.indicator(1).reason and "gearnorm inspect FILE -o" in result.indicator(1).reason
    assert outcome(file, confirm(file)) == ("pass", "confirmed")


def test_a_file_that_lacks_a_channel_is_refused_with_the_way_to_accept_it(write, confirm):
    file, stand = write("a.csv", FIRST.replace("error [", "deviation [")), confirm(FIRST)
    with pytest.raises(gearnorm.InputError, match=r"no column 'error'.*gearnorm inspect FILE -o"):
        checked(file, stand)
    assert outcome(file, confirm(file)) == ("pass", "confirmed")


def test_a_bad_unit_fails_whatever_its_layout(write, confirm):
    bad = as_text({"angle [deg]": ANGLE, "error [arcmin]": 2 * ERROR})
    assert outcome(write("a.csv", bad), confirm(FIRST)) == ("fail", "changed")


@pytest.mark.parametrize(
    ("first", "later"),
    [
        (FIRST, FIRST.replace("factor: 1", "factor: 10")),
        (FIRST, FIRST.replace("x 100", "x 1000")),
        (FIRST + "# dropouts: 0\n# samples lost: 0\n", FIRST + "# dropouts: 0\n# samples lost: 31\n"),
        tuple(f"# Scale: {factor}\n{TABLE}" for factor in ("1:10", "1:20")),
        tuple(f"# Scale: {factor}\n{TABLE}" for factor in ("0.00012345678", "0.00098765432")),
        ("# calibration: 1\n" + TABLE, "# calibration: 2.5\n" + TABLE),
        ("# rms\norder,amplitude [arcmin]\n1,1.0\n6,0.2\n",) * 2,
        tuple(as_text(COLUMNS | {"fault": (np.arange(200) == row) * 1.0}) for row in (3, 7)),
        tuple(as_text(COLUMNS | {"motor angle [deg]": 10 * (ANGLE - size * ERROR / 60)}) for size in (1, 5)),
    ],
    ids=["scale", "multiplier", "count", "ratio", "digits", "calibration", "rms", "flag", "shafts"],
)
def test_a_layout_settles_nothing_that_only_the_figures_show(write, confirm, first, later):
    assert outcome(write("a.csv", later), confirm(first)) == ("undecided", "confirmed")


def test_columns_that_differ_in_a_figure_may_not_change_places(write, confirm):
    first = as_text({"angle [deg]": ANGLE, "Ch1 [arcmin]": ERROR, "Ch2 [arcmin]": ERROR / 9})
    later = as_text({"angle [deg]": ANGLE, "Ch2 [arcmin]": ERROR / 9, "Ch1 [arcmin]": ERROR})
    assert outcome(write("a.csv", later), confirm(first, "--channel", "error=2")) == ("undecided", "changed")


def test_a_column_with_one_text_throughout_is_held_as_a_line_is(write, confirm):
    def with_note(note):
        return as_text(COLUMNS).replace("\n", f",{note}\n").replace(note, "note", 1)

    stand = confirm(with_note("limits in mrad"))
    assert outcome(write("a.csv", with_note("limits in mrad")), stand) == ("pass", "confirmed")
    assert outcome(write("a.csv", with_note("limits in mrad").replace("mrad", "mrad.", 1)), stand)[1] == "confirmed"
    assert outcome(write("a.csv", with_note("halved")), stand) == ("undecided", "changed")


def test_inspecting_again_keeps_the_stands_other_keys_and_its_open_words(write, confirm):
    old = '# Bay 4\nformat: 1\nerror: "2:arcmin"\nuncertainty: 1 arcsec  # certificate 7\nignore: [T]\n'
    write("stand.yaml", old)
    stand = confirm("# Operator: Lee\n" + TABLE)
    stand.write_text(stand.read_text().replace("Operator: Lee", "Operator: {any}"))
    assert outcome(write("a.csv", "# Operator: A. Kim\n" + TABLE), stand) == ("pass", "confirmed")
    assert outcome(write("a.csv", "# Operator: Kim, scale 10\n" + TABLE), stand) == ("undecided", "confirmed")

    moved = "# Operator: Kim\n" + as_text({"angle [deg]": ANGLE, "row": np.arange(200), "error [arcsec]": 60 * ERROR})
    text = confirm(moved, "--ignore", "U").read_text()
    assert text.startswith("# Bay 4\nformat: 1\nuncertainty: 1 arcsec  # certificate 7\n") and "Kim" not in text
    assert yaml.safe_load(text)["ignore"] == ["T", "U"]
    result = checked(write("a.csv", moved), stand)
    assert (result.verdict, result.rule, result.indicator(1).value) == ("pass", "guarded", pytest.approx(1, rel=1e-3))
    assert confirm(moved).read_text() == confirm(moved).read_text()


def test_a_stand_file_in_json_keeps_its_values(write, confirm):
    kept = {"name": "017", "speed_rpm": None, "detrend": False, "uncertainty": {"resolution": "0.5 arcsec"}}
    write("stand.yaml", json.dumps(kept))
    assert yaml.safe_load(confirm(TABLE).read_text()).items() >= kept.items()


def test_a_file_that_is_no_stand_is_not_overwritten(cli, write):
    before = write("drive.yaml", DRIVE).read_text()
    cli("inspect", write("a.csv", FIRST), "-o", "drive.yaml").refused("drive.yaml", "unknown key")
    assert write("copy.yaml", DRIVE).with_name("drive.yaml").read_text() == before


def test_sheets_that_were_not_read(confirm, tmp_path):
    def book(*spare):
        saved = openpyxl.Workbook()
        for row in [list(COLUMNS), *zip(ANGLE, ERROR, strict=True)]:
            saved.active.append(row)
        for title in spare:
            sheet = saved.create_sheet(title)
            for row in zip(ANGLE, ERROR, strict=True):
                sheet.append(row)
        saved.save(tmp_path / "a.xlsx")
        return tmp_path / "a.xlsx"

    assert outcome(book("Raw 1")) == ("undecided", "guessed")
    stand = confirm(book("Raw 1"))
    assert outcome(book("Raw 2"), stand) == ("pass", "confirmed")
    assert outcome(book("Raw 1", "Raw 2"), stand) == ("undecided", "changed")


def test_what_the_headers_do_not_say_is_asked_for_and_never_guessed(cli, write, confirm):
    file = write("a.csv", BARE)
    cli("inspect", file, "-o", "stand.yaml").refused("--channel ROLE=COLUMN:UNIT", "output_angle")
    unknown = write("b.csv", as_text({"time [s]": ANGLE, "angle [deg]": ANGLE, "virhe": ERROR}))
    cli("inspect", unknown, "-o", "stand.yaml").refused("--channel")
    stand = confirm(file, "--channel", "output_angle=a:deg", "--channel", "error=b:arcmin")
    assert outcome(file, stand) == ("pass", "confirmed")
    stand.unlink()
    assert yaml.safe_load(confirm(BARE.replace("a,b", "angle,error")).read_text())["channels"]["error"] == "error:UNIT"


def test_pulse_signals_are_named_as_for_a_check(write, confirm):
    phase = np.arange(40_000) / 20
    file = write("a.csv", as_text({"time [s]": phase / 1000, "A": 5.0 * (phase % 1 < 0.5), "supply": 0 * phase + 5}))
    stand = confirm(file, "--channel", "output_pulses=A:1000")
    assert [column["used"] for column in yaml.safe_load(stand.read_text())["layout"]["columns"]] == [True, True, False]
    assert checked(file, stand).layout == "confirmed"


TORQUE = 100 * np.sin(np.linspace(0, 6 * np.pi, 900))
TARGETS = np.repeat(np.tile([0.0, 10, 20, 10], 6), 30)
SIDES = np.repeat(np.tile([-1, 1, 1, -1], 6), 30)
POSITIONS = "target [deg],direction,run,deviation [arcsec]\n" + "".join(
    f"{target},{way},{run},{(target + 7 * run) % 5 / 2}\n"
    for run in range(1, 6)
    for way in "+-"
    for target in range(0, 360, 30)
)
KINDS = {
    "hysteresis": as_text({"torque [Nm]": TORQUE, "angle [arcmin]": TORQUE / 30 - 0.2 * np.sign(np.gradient(TORQUE))}),
    "play": as_text({"target [deg]": TARGETS, "angle [deg]": TARGETS - 0.02 * SIDES}),
    "positioning": POSITIONS,
    "kinematic": TABLE,
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_test_takes_its_stand_file_in_a_plan(write, confirm, kind):
    stand = confirm(KINDS[kind])
    assert gearnorm.inspect_file(write("a.csv", KINDS[kind])).test == kind
    write("b.csv", "# new firmware\n" + KINDS[kind])
    tests = [{"kind": kind, "file": name, "stand": stand.name} for name in ("a.csv", "b.csv")]
    result = gearnorm.assess(write("plan.yaml", {"drive": DRIVE, "tests": tests}))
    assert [test["layout"] for test in result.to_dict()["tests"]] == ["confirmed", "changed"]


def test_a_lots_report_counts_the_layouts(cli, write, confirm):
    for name, text in (("1", FIRST), ("2", FIRST), ("3", TABLE)):
        write(f"lot/{name}.csv", text)
    done = cli("check", write("d.yaml", DRIVE), "lot", "--stand", confirm(FIRST), "--workers", 2)
    assert done.code == 3 and "confirmed (×2), changed (×1)" in done.out


@given(
    st.floats(allow_nan=False, allow_infinity=False),
    st.datetimes(),
    st.from_regex(r"[A-Z]{0,4}-?\d\w{0,5}", fullmatch=True),
)
def test_no_figure_date_or_serial_changes_a_wording(figure, moment, serial):
    for date in (moment.isoformat(), moment.ctime(), f"{moment:%d.%m.%Y %I:%M %p}", f"{moment:%A, %B %d, %Y}"):
        assert wording(f"S/N {serial}, load {figure} Nm at {date}") == wording("S/N 1, load 2 Nm at 3")


def test_a_stand_may_not_overrule_the_files_unit_as_a_flag_may(write):
    file = write("a.csv", as_text({"angle [deg]": ANGLE, "error [arcmin]": 2 * ERROR}))
    stand = {"channels": {"error": "2:arcsec"}}
    assert "but the stand says arcsec" in checked(file, write("s.yaml", stand)).indicator(1).reason
    assert checked(file, stand).verdict == "undecided"
    plan = {"drive": DRIVE, "tests": [{"kind": "kinematic", "file": "a.csv", "error": "2:arcsec"}]}
    assert gearnorm.assess(write("plan.yaml", plan)).verdict == "undecided"
    assert checked(file, stand, error="2:arcsec").verdict == checked(file, stand, ignore="arcmin").verdict == "pass"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (as_text({"angle [deg]": ANGLE, "error": ERROR / 30}), {"error": "2:arcsec"}),
        ("order,amplitude\n1,0.033\n6,0.007\n", {"amplitude": "2:arcsec"}),
    ],
    ids=["curve", "spectrum"],
)
def test_a_tiny_error_passes_only_in_a_unit_that_the_file_gives(write, text, options):
    result = checked(write("a.csv", text), **options)
    assert result.verdict == "undecided" and "under 0.5 arcsec" in result.indicator(1).reason
    assert checked(write("a.csv", text.replace("\n", " [arcsec]\n", 1)), **options).verdict == "pass"


@pytest.mark.parametrize("header", ["a,b", "angle [deg],error", "torque,angle [deg]", "angle,error [arcmin]"])
def test_advice_holds_no_guessed_unit(cli, write, header):
    file = write("a.csv", BARE.replace("a,b", header))
    command = ["hysteresis"] if "torque" in header else ["check", write("d.yaml", DRIVE)]
    for advice in (cli(*command, file).err, gearnorm.inspect_file(file).suggestion):
        assert ":UNIT" in advice and "UNIT is one of" in advice
        assert not any(f":{unit}" in advice for unit in ("arcsec", "arcmin", "deg", "Nm") if unit not in header)
