import numpy as np
import openpyxl
import pytest

ROWS_1995 = [
    "single_pitch",
    "total_pitch",
    "total_profile",
    "profile_form",
    "profile_slope",
    "total_helix",
    "helix_form",
    "runout",
]
WHEEL = ["wheel", "--diameter", 150, "--module", 6, "--width", 44, "--format", "json"]


def test_kisssofts_figures_for_2013(cli):
    found = cli(*WHEEL, "--standard", "iso1328-1:2013", "--class", 6).json["tolerances"]
    assert (found["single_pitch"], found["profile_form"], len(found)) == (11, 12, 9)


@pytest.mark.parametrize(
    ("sizes", "values"),
    [
        ((855, 45, 491), [33, 81, 42, 33, 27, 30, 21, 65]),
        ((378, 21, 550), [18, 54, 27, 21, 17, 29, 21, 43]),
        ((1350.517, 14, 360), [17, 78, 28, 22, 18, 27, 19, 63]),
    ],
)
def test_kisssofts_figures_for_1995(cli, sizes, values):
    flags = [f"--{name}={size}" for name, size in zip(("diameter", "module", "width"), sizes, strict=True)]
    found = cli("wheel", "--standard", "iso1328-1:1995", "--class", 6, *flags, "--format", "json").json["tolerances"]
    assert [found[key] for key in ROWS_1995] == values


@pytest.mark.parametrize(("deviation", "reached", "code"), [("11um", 6, 0), ("-11.1um", 7, 1), ("1mm", None, 1)])
def test_the_class_reached(cli, deviation, reached, code):
    outcome = cli(*WHEEL, "--class", 6, "--value", f"single_pitch={deviation}")
    assert (outcome.json["class_achieved"], outcome.code) == (reached, code)


def test_pitch_readings_close_round_the_wheel(cli, write):
    readings = [7 + step for step in [3] * 10 + [0] * 5 + [-3] * 10]
    file = write("p.csv", "tooth,reading [um]\n" + "".join(f"{n},{value}\n" for n, value in enumerate(readings, 1)))
    found = cli(*WHEEL, "--pitch-readings", file).json
    assert ([row["value"] for row in found["deviations"]], found["class_achieved"]) == ([3, 30], 6)
    cli(*WHEEL, "--pitch-readings", "1,2,3um").refused("25 teeth")


@pytest.mark.parametrize(
    "flags",
    [
        ["--class", 12],
        ["--class", 6, "--module", 0.4],
        ["--class", 6, "--helix", 50],
        ["--class", 6, "--diameter", "nan"],
    ],
)
def test_outside_the_standard_there_is_no_class(cli, flags):
    cli(*WHEEL, *flags).refused("no class")


def test_its_own_workbook(cli, tmp_path):
    assert cli("tables", "--standard", "iso1328-1:1995", "--grade", 6, "-o", "iso.xlsx").code == 0
    assert (560, 1000, 40, 70, 33) in openpyxl.load_workbook(tmp_path / "iso.xlsx")["Single pitch"].values


STEPS = dict(enumerate([10] * 10 + [7] * 5 + [4] * 10, 1))


def pitches(write, header, teeth=STEPS, more=""):
    return write("p.csv", f"{header}\n" + "".join(f"{n},{STEPS.get(n, 7)}{more}\n" for n in teeth))


@pytest.mark.parametrize("header", ["tooth,left [um],other [um]", "tooth,left [um],tolerance"])
def test_of_several_columns_one_must_be_named(cli, write, header):
    file = pitches(write, header, more=",8.5")
    cli(*WHEEL, "--pitch-readings", file).refused("--pitch-column")
    found = cli(*WHEEL, "--pitch-readings", file, "--pitch-column", "left").json
    assert (found["pitch_column"], found["deviations"][1]["value"]) == ("left [um]", 30)


@pytest.mark.parametrize("tooth", ["Tooth no.", "Zahn", "Номер зуба", "anything"])
def test_rows_go_in_the_order_of_their_teeth(cli, write, tooth):
    file = pitches(write, f"{tooth},reading [um]", sorted(STEPS, key=str))
    found = cli(*WHEEL, "--pitch-readings", file).json
    assert (found["deviations"][1]["value"], "order of" in found["notes"][0]) == (30, True)
    shown = cli(*WHEEL[:-2], "--pitch-readings", file, "--lang", "ru").out
    assert "Отсчёты упорядочены" in shown and "Столбец отсчётов шага" in shown


@pytest.mark.parametrize(("last", "words"), [(26, "lacks tooth 25"), (24, "tooth 24 twice"), (24.5, "24.5")])
def test_each_tooth_comes_once(cli, write, last, words):
    cli(*WHEEL, "--pitch-readings", pitches(write, "tooth,reading [um]", [*range(1, 25), last])).refused(words)


def test_constant_readings_earn_no_class(cli):
    cli(*WHEEL, "--pitch-readings", ",".join(["8.5"] * 25) + "um").refused("all the same")


CLASS_5 = ("wheel", "--class", 5, "--diameter", 54, "--module", 2, "--width", 20, "--format", "json")
# Simulated: the flanks' positions of a wheel of 27 teeth with a runout, in µm for each µm of its amplitude.
RUNOUT = np.sin(2 * np.pi * (np.arange(27) + 0.3) / 27)
PITCHES = np.diff(RUNOUT, append=RUNOUT[0])


def flank_file(write, columns, name="flanks.csv"):
    rows = (",".join(f"{value:.2f}" for value in row) for row in zip(*columns.values(), strict=True))
    return write(name, "\n".join([",".join(f"{header} [um]" for header in columns), *rows]))


@pytest.mark.parametrize(
    ("flags", "verdict"),
    [
        ((), "fail"),
        (("--pitch-column", 2, "--pitch-column", 1), "fail"),
        (("--pitch-column", 1), "undecided"),
        (("--ignore", 2), "pass"),
    ],
)
def test_every_flank_of_a_file_counts(cli, write, flags, verdict):
    file = flank_file(write, {"fp left": 5 * PITCHES, "fp right": 30 * PITCHES})
    assert cli(*CLASS_5, "--pitch-readings", file, *flags).json["verdict"] == verdict


def test_each_flank_may_have_a_file_of_its_own(cli, write):
    bad, good = (flank_file(write, {"fp": size * PITCHES}, f"{size}.csv") for size in (30, 5))
    assert cli(*CLASS_5, "--pitch-readings", bad, "--pitch-readings", good).json["verdict"] == "fail"


@pytest.mark.parametrize(
    ("header", "readings"),
    [("Fp", RUNOUT), ("Fpk left", RUNOUT), ("fp", PITCHES), ("index error", RUNOUT), ("adjacent index", PITCHES)],
)
def test_a_capital_in_the_symbol_or_the_word_index_means_cumulative(cli, write, header, readings):
    found = cli(*CLASS_5, "--pitch-readings", flank_file(write, {header: 5 * readings})).json
    assert found["deviations"][1]["value"] == pytest.approx(5 * np.ptp(RUNOUT), abs=0.05)


def test_a_symbol_all_in_capitals_says_neither(cli, write):
    assert cli(*CLASS_5, "--pitch-readings", flank_file(write, {"FP": 5 * PITCHES})).json["verdict"] == "undecided"


def test_the_first_line_names_what_was_not_tested(cli):
    first_line = cli(*CLASS_5[:-2], "--value", "runout=5um").out.partition("Not tested: ")[2].partition(".")[0]
    assert "single_pitch" in first_line and "runout" not in first_line


@pytest.mark.parametrize("readings", [np.clip(12 * RUNOUT, -7, 7), 5 * np.floor(1.9 * RUNOUT)])
def test_a_clipped_or_coarse_probe_gets_no_pass(cli, write, readings):
    found = cli(*CLASS_5, "--pitch-readings", flank_file(write, {"Fp": readings})).json
    assert found["verdict"] == "undecided"


def test_a_header_that_says_single_is_not_overruled(cli, write):
    outcome = cli(*CLASS_5, "--pitch-readings", flank_file(write, {"fp": 30 * PITCHES}), "--cumulative")
    assert outcome.code == 2


@pytest.mark.parametrize("header", ["fu", "adjacent pitch difference"])
def test_differences_of_pitches_are_not_taken_for_pitches(cli, write, header):
    file = flank_file(write, {header: 30 * (PITCHES - np.roll(PITCHES, 1))})
    assert cli(*CLASS_5, "--pitch-readings", file).json["verdict"] == "undecided"


@pytest.mark.parametrize(("unit", "verdict"), [("um", "undecided"), ("mm", "fail")])
def test_millimetres_typed_as_micrometres_get_no_pass(cli, write, unit, verdict):
    file = write("w.csv", "\n".join(["pitch", *(f"{0.03 * pitch:.6f}" for pitch in PITCHES)]))
    assert cli(*CLASS_5, "--pitch-readings", file, "--pitch-column", f"1:{unit}").json["verdict"] == verdict


@pytest.mark.parametrize("seed", range(10))
def test_a_good_wheel_passes_in_whole_micrometres(cli, write, seed):
    flanks = 7 * np.sin(2 * np.pi * np.arange(90) / 90 + seed) + np.random.default_rng(seed).normal(0, 0.3, 90)
    file = flank_file(write, {"fp": np.diff(flanks, append=flanks[0]).round()})
    assert cli("wheel", "--class", 6, "--diameter", 180, "--module", 2, "--pitch-readings", file).code == 0


def test_single_and_cumulative_pitches_side_by_side_with_a_closing_row(cli, write):
    positions = [0, 3, 7, 9, 12, 14, 15, 13, 16, 12, 11, 8, 6, 2, -1, -4, -5, -8, -6, -9, -7, -5, -4, -2, -1]
    rows = [(n % 25 + 1, positions[n % 25] - positions[n % 25 - 1], positions[n % 25]) for n in range(26)]
    file = write("wheel.csv", "tooth,fp [um],Fp [um]\n" + "".join(",".join(map(str, row)) + "\n" for row in rows))
    found = cli(*WHEEL, "--pitch-readings", file).json["deviations"]
    assert [one["value"] for one in found] == [4, 16 - -9]
