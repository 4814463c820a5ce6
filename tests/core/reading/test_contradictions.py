"""What a file itself shows against the way in which it was read allows no pass. All data are simulated."""

import numpy as np
import pytest

import gearnorm
from simulated import as_text, curve, drive

DRIVE = drive(type="generic", ratio=10, teeth=6, design_size_mm=100) | {"limits": {"order 1": "1.2 arcmin"}}
COLUMNS = curve({1: 1, 6: 0.2}, turns=1, points=200)
ANGLE, ERROR = COLUMNS.values()
TABLE = as_text(COLUMNS)
NO_UNIT = as_text({"angle [deg]": ANGLE, "error": ERROR})
PEAKS = "order,amplitude [arcmin]\n1,1.0\n6,0.2\n"
# At 600 rpm and a ratio of 10, the output turns once a second.
HERTZ = "frequency [Hz],amplitude [arcmin]\n1,1.0\n6,0.2\n"
TIMED = {"time [s]": ANGLE / 360, "error [arcmin]": ERROR}
NOISE = np.random.default_rng(1).normal(size=200)


@pytest.fixture
def verdict(write):
    def of(data, stand=None, **options):
        file = write("a.csv", data) if isinstance(data, str) else data
        result = gearnorm.check(DRIVE, file, stand=stand, **options)
        words = gearnorm.translator("ru")
        for text in result.notes:
            words(text)
        assert not words.missed
        return result.verdict

    return of


@pytest.fixture
def confirm(cli, write, tmp_path):
    def stand(text, *flags):
        done = cli("inspect", write("first.csv", text), "-o", "stand.yaml", *flags)
        assert done.code == 0, done.err
        return tmp_path / "stand.yaml"

    return stand


def with_column(name, values):
    rows = zip(ANGLE, ERROR, np.broadcast_to(values, 200), strict=True)
    return f"angle [deg],error [arcmin],{name}\n" + "".join(f"{a},{e},{v}\n" for a, e, v in rows)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (PEAKS.replace("amplitude", "amplitude rms"), "peak"),
        ("# Amplitude: RMS\n" + PEAKS, "peak-to-peak"),
        ("# Amplitude: 0-peak\n" + PEAKS, "peak-to-peak"),
    ],
)
def test_a_stand_may_not_overrule_the_files_kind_of_amplitude_as_a_flag_may(verdict, text, kind):
    assert verdict(text, {"amplitude_kind": kind}) == "undecided"
    assert verdict(text, amplitude_kind=kind) == "pass"


def test_a_stand_that_agrees_with_the_files_kind_of_amplitude_settles_it(verdict):
    assert verdict("# Amplitude: peak to peak\n" + PEAKS, {"amplitude_kind": "peak-to-peak"}) == "pass"


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("Speed: 300 rpm", "undecided"),
        ("Drehzahl: 300", "undecided"),
        ("n = 300 1/min", "undecided"),
        ("Speed: 598 rpm", "pass"),
        ("Output speed: 60 rpm", "pass"),
        ("Rated: 3000 rpm\n# Speed [rpm]: 600", "pass"),
        ("Run 2 at low speed", "pass"),
    ],
)
def test_the_speed_that_sets_the_orders_is_held_to_the_files_text(verdict, title, expected):
    assert verdict(f"# {title}\n{HERTZ}", {"speed_rpm": 600}) == expected
    assert verdict(f"# {title}\n{PEAKS}", {"speed_rpm": 600}) == "pass"


@pytest.mark.parametrize(("logged", "expected"), [(600, "pass"), (-60, "pass"), (300, "undecided")])
def test_the_speed_that_sets_the_orders_is_held_to_a_column(verdict, logged, expected):
    assert verdict(as_text(TIMED | {"speed [rpm]": logged + NOISE / 10}), speed_rpm=600) == expected


@pytest.mark.parametrize(
    ("header", "expected"),
    [("a [deg],e [arcmin]", "pass"), ("a,e", "pass"), ("a [deg],e [deg]", "undecided"), ("Unit: mrad", "undecided")],
)
def test_a_skipped_line_still_names_its_units(verdict, header, expected):
    rows = TABLE.partition("\n")[2]
    assert verdict(f"{header}\n{rows}", {"skip": 1, "output_angle": "1:deg", "error": "2:arcmin"}) == expected


def test_skipped_text_is_held_to_the_layout_and_skipped_rows_are_not(verdict, confirm):
    rows = "1,2\n3,4\n5,6\n7,8\n"
    stand = confirm(f"Filter off\n{rows}{TABLE}", "--skip", 5)
    assert verdict(f"Filter off\n{rows.replace('1', '9')}{TABLE}", stand) == "pass"
    assert verdict(f"Filter on\n{rows}{TABLE}", stand) == "undecided"


def test_accepting_a_layout_does_not_make_the_stands_unit_right(verdict, confirm):
    stand = confirm("# Unit: arcmin\n" + NO_UNIT, "--channel", "error=2:arcmin")
    assert verdict("# Unit: arcmin\n" + NO_UNIT, stand) == "pass"
    assert verdict("# Unit: mrad\n" + NO_UNIT, confirm("# Unit: mrad\n" + NO_UNIT)) == "undecided"


@pytest.mark.parametrize(
    ("name", "first", "later", "expected"),
    [
        ("error 2 [arcmin]", 0, 2 * ERROR, "undecided"),
        ("error 2 [arcmin]", "", 2 * ERROR, "undecided"),
        ("Test 2", 0, 2 * ERROR, "undecided"),
        ("gain", 1, 2, "undecided"),
        ("gain", 1, "1.00", "pass"),
        ("serial", 17, 18, "pass"),
        ("temperature", 21, 22 + NOISE, "pass"),
        ("load [Nm]", 12.5, 20, "pass"),
        ("supply [V]", 24, 24 + NOISE, "pass"),
        ("comment", "", np.where(ANGLE == 0, "start", ""), "pass"),
    ],
    ids=range(10),
)
def test_a_column_that_was_constant_is_held_to_its_value(verdict, confirm, name, first, later, expected):
    stand = confirm(with_column(name, first))
    assert verdict(with_column(name, first), stand) == "pass"
    assert verdict(with_column(name, later), stand) == expected


@pytest.mark.parametrize(
    ("line", "first", "later", "expected"),
    [
        ("Counts per rev: {}", 21600, 10800, "undecided"),
        ("1 digit = {} arcmin", 1, 2, "undecided"),
        ("Range: x{}", 1, 2, "undecided"),
        ("Errors: {}", 0, 12, "undecided"),
        ("Overload: {}", 0, 1, "undecided"),
        ("Load: {}", 0, 12.5, "pass"),
        ("Temperature: {}", 21, 23, "pass"),
        ("Max error: {}", 0, 1.2, "pass"),
        ("Table: 2 x {}", 200, 400, "pass"),
    ],
)
def test_figures_of_scales_and_faults_are_held_and_others_are_not(verdict, confirm, line, first, later, expected):
    stand = confirm(f"# {line.format(first)}\n{NO_UNIT}", "--channel", "error=2:arcmin")
    assert verdict(f"# {line.format(first)}\n{NO_UNIT}", stand) == "pass"
    assert verdict(f"# {line.format(later)}\n{NO_UNIT}", stand) == expected


def test_a_line_may_be_held_to_its_figures(verdict, confirm):
    first, later = (f"# Probe arm: {length}\n{TABLE}" for length in (50, 25))
    stand = confirm(first)
    assert verdict(later, stand) == "pass"
    stand.write_text(stand.read_text().replace("arm: 50", "arm: 50 {exact}"))
    assert (verdict(first, stand), verdict(later, stand)) == ("pass", "undecided")
    confirm(later)
    assert (verdict(first, stand), verdict(later, stand)) == ("undecided", "pass")


@pytest.mark.parametrize("mark", ["#", "! ", "% ", "#,"])
@pytest.mark.parametrize("row", [1, 50, 200])
def test_a_row_behind_a_comments_mark(verdict, mark, row):
    lines = TABLE.split("\n")
    lines.insert(row + (row > 1), f"{mark}88.9,50")
    assert verdict("\n".join(lines)) == "undecided"
    assert verdict("\n".join(lines), ignore="marked") == "pass"


@pytest.mark.parametrize("name", ["abs error [arcmin]", "|e| [arcmin]", "Betrag Fehler [arcmin]"])
def test_a_header_that_says_that_the_signs_are_lost(verdict, name):
    assert verdict(as_text({"angle [deg]": ANGLE, name: abs(2 * ERROR)}), error="2") == "undecided"
    assert verdict(as_text({"angle [deg]": ANGLE, name: ERROR}), error="2") == "pass"


@pytest.mark.parametrize(("name", "marks"), [("sign", "-+"), ("s", "-+"), ("Vorzeichen", "10")])
def test_signs_in_a_column_of_their_own(verdict, name, marks):
    def text(errors):
        rows = zip(ANGLE, np.where(ERROR < 0, *marks), errors, strict=True)
        return f"angle [deg],{name},error [arcmin]\n" + "".join(f"{a},{s},{e}\n" for a, s, e in rows)

    assert verdict(text(abs(2 * ERROR))) == "undecided"
    if name != "Vorzeichen":  # numbers that move with the error are doubted in any case
        assert verdict(text(ERROR)) == "pass"


def test_an_absolute_angle_and_an_offset_have_lost_no_sign(verdict):
    assert verdict(as_text({"abs angle [deg]": ANGLE, "error [arcmin]": ERROR + 5}), output_angle="1") == "pass"


def test_a_column_that_completes_the_one_that_was_read(verdict):
    both_ways = "order,amplitude [arcmin],CCW\n1,1.0,1.6\n6,0.2,0.2\n"
    assert verdict(both_ways) == verdict(both_ways, amplitude="2") == "undecided"
    assert verdict(both_ways, ignore="CCW") == "pass"
    assert verdict("order,cos [arcmin],sin [arcmin]\n1,1.0,1.1\n6,0.2,0.1\n", amplitude="2") == "undecided"
    assert verdict(with_column("CCW", 0)) == "pass"


@pytest.mark.parametrize(
    ("name", "rows", "expected"), [("second", 100, "undecided"), ("temperature", 100, "pass"), ("filter", 8, "pass")]
)
def test_an_unused_matrix_as_long_as_the_readings(verdict, tmp_path, name, rows, expected):
    np.savez(file := tmp_path / "a.npz", angle_deg=ANGLE, error_arcmin=ERROR, **{name: np.c_[ANGLE, NOISE][:rows]})
    assert verdict(file) == expected
    assert verdict(file, ignore=name) == "pass"
