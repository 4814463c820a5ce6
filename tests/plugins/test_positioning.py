"""The readings are invented, and their figures were worked by hand."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearnorm
from gearnorm_positioning.formulas import Approach, figures

READINGS = {
    0: ([1, 2, 0, 1, 1], [-3, -2, -4, -3, -3]),
    90: ([8, 10, 9, 7, 11], [3, 2, 4, 3, 3]),
    180: ([3, 4, 2, 4, 2], [4, 7, 1, 5, 3]),
    270: ([-6, -4, -5, -5, -5], [-9, -11, -10, -8, -12]),
}
FIGURES = {"A": 25.3246, "B": 6, "R": 10.5765, "E": 19, "M": 13.5}
COLUMNS = ["target [deg]", "direction", "run", "deviation [arcsec]"]


def table(words="+-", columns=COLUMNS):
    rows = [
        (target, word, run, value)
        for target, sides in READINGS.items()
        for word, side in zip(words, sides, strict=True)
        for run, value in enumerate(side, 1)
    ]
    return pd.DataFrame(rows, columns=columns)


def values(result):
    return {one.id: one.value for one in result.assessment.indicators}


@pytest.mark.parametrize(
    ("words", "columns", "options"),
    [
        ("+-", COLUMNS, {}),
        (("up", "down"), COLUMNS, {"sep": "\t"}),
        (
            ("CW", "CCW"),
            ["Sollposition [°]", "Richtung", "Lauf", "Abweichung [arcsec]"],
            {"sep": ";", "encoding": "cp1252"},
        ),
        ((1, -1), ["Заданное положение, град", "Направление", "Цикл", "Отклонение, угл. с"], {"encoding": "cp1251"}),
    ],
)
def test_the_five_figures_from_files_as_they_are_saved(tmp_path, words, columns, options):
    table(words, columns).sample(frac=1, random_state=1).to_csv(tmp_path / "axis.csv", index=False, **options)
    assert values(gearnorm.positioning(tmp_path / "axis.csv", unit="arcsec")) == pytest.approx(FIGURES, abs=1e-4)


def test_positions_reached_may_wrap_at_a_full_turn():
    frame = table()
    frame["actual [deg]"] = (frame["target [deg]"] + frame.pop("deviation [arcsec]") / 3600) % 360
    assert values(gearnorm.positioning(frame, unit="arcsec")) == pytest.approx(FIGURES, abs=1e-4)


@pytest.mark.parametrize(("limit", "code"), [("A=26arcsec", 0), ("A=25arcsec", 1), ("R_down=8arcsec", 1)])
def test_the_command_judges_by_the_users_limits_and_names_departures(cli, tmp_path, limit, code):
    table().to_csv("axis.csv", index=False)
    outcome = cli("positioning", "axis.csv", "--limit", limit, "-o", "axis.html")
    page = (tmp_path / "axis.html").read_text(encoding="utf-8")
    assert outcome.code == code
    assert all(word in page for word in ("Deviation at each target", "targets: 4", "was not available"))


def test_what_a_record_does_not_show_is_not_passed():
    frame, limits = table(), dict.fromkeys(FIGURES, "1 deg")

    def verdicts(part):
        return {
            one.id for one in gearnorm.positioning(part, limits=limits).assessment.indicators if one.verdict == "pass"
        }

    assert verdicts(frame) == set(FIGURES)
    assert verdicts(frame[frame["run"] == 1]) == {"B", "E", "M"}
    assert verdicts(frame[(frame["direction"] == "+") | (frame["target [deg]"] != 90)]) == set()
    assert verdicts(frame.assign(**{"deviation [arcsec]": 0})) == set()


def test_a_doubled_row_or_an_unknown_direction_is_refused(cli):
    pd.concat([table(), table()[:1]]).to_csv("twice.csv", index=False)
    table("+?").to_csv("word.csv", index=False)
    cli("positioning", "twice.csv").refused("twice")
    cli("positioning", "word.csv").refused("no direction")


runs = st.lists(st.integers(-100, 100), min_size=2, max_size=5)


@given(st.lists(st.tuples(runs, runs), min_size=2, max_size=6))
def test_the_figures_keep_their_order(readings):
    ups, downs = ([Approach.of(sides[n], 2) for sides in readings] for n in (0, 1))
    found = {id: value for id, (value, _) in figures(ups, downs).items()}
    for less, more in ("ME", "EA", "BR", "RA"):
        assert found[less] <= found[more] + 1e-9


@pytest.mark.parametrize(("serial", "warned"), [("a101", False), ("A102", True)])
def test_a_file_of_another_serial_gets_a_warning(write, serial, warned):
    file = write("axis.csv", "Axis test, SN A101\n" + table().to_csv(index=False))
    notes = gearnorm.positioning(file, serial=serial).assessment.notes
    assert any("states the serial number A101" in note for note in notes) == warned


def test_a_column_about_the_readings_is_not_taken_for_them():
    frame = table()
    frame["actual [deg]"] = frame["target [deg]"] + frame["deviation [arcsec]"] / 3600
    assert values(gearnorm.positioning(frame, unit="arcsec")) == pytest.approx(FIGURES, abs=1e-4)
    frame["std dev [arcsec]"] = frame.pop("deviation [arcsec]") / 10
    assert values(gearnorm.positioning(frame, unit="arcsec")) == pytest.approx(FIGURES, abs=1e-4)
    with pytest.raises(gearnorm.InputError, match="vary more than the deviations"):
        gearnorm.positioning(frame.rename(columns={"std dev [arcsec]": "following error [arcsec]"}))


def test_deviations_may_wrap_at_a_full_turn():
    frame = table()
    frame["deviation [deg]"] = frame.pop("deviation [arcsec]") / 3600 % 360
    assert values(gearnorm.positioning(frame, unit="arcsec")) == pytest.approx(FIGURES, abs=1e-4)


def test_a_limit_under_the_last_digit_is_not_passed():
    frame = table().drop(columns="deviation [arcsec]")
    frame["deviation [deg]"] = frame["target [deg]"] / 9000  # in steps of 36 arcsec
    verdicts = [gearnorm.positioning(frame, limits={"B": size}).verdict for size in ("5 arcsec", "40 arcsec")]
    assert verdicts == ["undecided", "pass"]


@pytest.mark.parametrize("zero", [0, 77, 180])
@pytest.mark.parametrize("sense", [1, -1])
def test_the_reference_encoder_may_count_either_way_from_any_zero(sense, zero):
    frame = table()
    frame["actual [deg]"] = (zero + sense * (frame["target [deg]"] + frame.pop("deviation [arcsec]") / 3600)) % 360
    result = gearnorm.positioning(frame, unit="arcsec")
    assert values(result) == pytest.approx(FIGURES, abs=1e-4)
    assert any("other way" in note for note in result.assessment.notes) == (sense < 0)


@pytest.mark.parametrize(("fault", "verdict"), [(None, "pass"), ("zeroed", "pass"), ("clipped", "undecided")])
def test_a_clipped_sensor_gets_no_pass_but_one_that_is_zeroed_at_the_first_target_does(fault, verdict):
    frame = table()
    readings = frame["deviation [arcsec]"] + np.random.default_rng(0).normal(0, 0.3, len(frame)).round(2)
    if fault == "zeroed":
        readings[:5] = 0
    frame["deviation [arcsec]"] = readings.clip(upper=5 if fault == "clipped" else None)
    assert gearnorm.positioning(frame, limits={"A": "40 arcsec"}).verdict == verdict


@pytest.mark.parametrize(("zeroed", "verdict"), [([0], "pass"), ([0, 90], "undecided")])
def test_only_one_target_may_set_the_zero_in_every_run(zeroed, verdict):
    frame = table()
    frame["deviation [arcsec]"] += np.random.default_rng(0).normal(0, 0.1, len(frame)).round(2)
    frame.loc[frame["target [deg]"].isin(zeroed) & (frame["direction"] == "+"), "deviation [arcsec]"] = 0
    assert gearnorm.positioning(frame, limits={"B": "30 arcsec"}).verdict == verdict


@pytest.mark.parametrize(("rising", "falling"), [("CW", "CCW"), ("CCW", "CW")])
def test_the_order_of_the_rows_says_which_word_is_up(rising, falling):
    rows = [
        (target, word, run + 1, READINGS[target][side][run])
        for run in range(5)
        for side, word in enumerate((rising, falling))
        for target in sorted(READINGS, reverse=bool(side))
    ]
    result = gearnorm.positioning(pd.DataFrame(rows, columns=COLUMNS), unit="arcsec", limits={"E_up": "20arcsec"})
    assert values(result)["E_up"] == pytest.approx(9 - -5)


@pytest.mark.parametrize("words", [("pos", "neg"), ("F", "R"), (1, 0)])
def test_a_pair_of_marks_may_give_the_directions(words):
    assert values(gearnorm.positioning(table(words), unit="arcsec")) == pytest.approx(FIGURES, abs=1e-4)


@pytest.mark.parametrize("spread", [["run"], ["direction"], ["run", "direction"]])
def test_a_table_may_have_a_column_for_each_run_or_side(spread):
    frame = table(("up", "down"))
    rows = [name for name in COLUMNS[:3] if name not in spread]
    wide = frame.pivot(index=rows, columns=spread, values=COLUMNS[3])
    wide.columns = [f"error {' '.join(map(str, np.atleast_1d(key)))} [arcsec]" for key in wide.columns]
    wide = wide.reset_index()
    assert values(gearnorm.positioning(wide, unit="arcsec")) == pytest.approx(FIGURES, abs=1e-4)
    if spread == ["run"]:
        assert gearnorm.positioning(wide, deviation="3", limits={"B": "1 deg"}).verdict == "undecided"


@pytest.mark.parametrize("drive", [None, {"type": "spur", "pinion_teeth": 25, "wheel_teeth": 90, "module_mm": 2}])
@pytest.mark.parametrize(("limit", "verdict"), [("26 um", "pass"), ("0.025 mm", "fail")])
def test_a_linear_axis_has_its_figures_in_micrometres(drive, limit, verdict):
    frame = table(columns=["target [mm]", *COLUMNS[1:3], "deviation"])
    frame["actual [mm]"] = frame["target [mm]"] + frame.pop("deviation") / 1000
    if drive:
        limited = {"stages": [drive], "limits": {"positioning.A": limit}}
        result = gearnorm.assess({"drive": limited, "tests": [{"kind": "positioning", "file": frame}]})
    else:
        result = gearnorm.positioning(frame, limits={"A": limit}).assessment
    found = result.indicator("A")
    assert (found.value, found.unit, found.verdict) == (pytest.approx(FIGURES["A"], abs=1e-4), "um", verdict)


def test_a_limit_of_the_other_kind_of_axis_is_refused():
    with pytest.raises(gearnorm.InputError, match="axis turns"):
        gearnorm.positioning(table(), limits={"A": "26 um"})
    with pytest.raises(gearnorm.InputError, match="axis is linear"):
        gearnorm.positioning(table(columns=["target [mm]", *COLUMNS[1:3], "deviation [um]"]), limits={"A": "26 arcsec"})


def test_the_real_linear_axis(recordings):
    printed = {"A": 0.0888, "B": 0.0122, "R": 0.0688, "E": 0.0368, "M": 0.0277}
    assert values(gearnorm.positioning(recordings / "linear-axis" / "axis.csv")) == pytest.approx(printed, abs=5e-5)


def test_a_run_that_is_headed_otherwise_is_not_dropped():
    wide = table().pivot(index=COLUMNS[:2], columns="run", values=COLUMNS[3])
    wide.columns = [*(f"run {number} [arcsec]" for number in range(1, 5)), "run 5 (repeat) [arcsec]"]
    with pytest.raises(gearnorm.InputError, match="one more run"):
        gearnorm.positioning(wide.reset_index())
