import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gearnorm
from simulated import SPUR_LINES, amplitudes, error_at, spur

BAD = SPUR_LINES | {3.6: 0.5}
TURNS = np.arange(2400) / 1200


def appended(*starts, lines=BAD, turns=TURNS):
    """Runs whose counter was zeroed when the wheel had made these turns."""
    return np.tile(turns, len(starts)), np.concatenate([error_at(turns + start, lines) for start in starts])


@settings(max_examples=15)
@given(st.lists(st.floats(2, 9), min_size=1, max_size=3), st.booleans(), st.sampled_from([1, -1]))
def test_appended_runs_keep_their_lines(starts, by_encoders, way):
    turns, error = appended(0, *starts)
    data = {"angle_rev": way * turns, "error_arcmin": error}
    if by_encoders:
        data = {"input_rev": 3.6 * turns, "output_rev": way * (turns + error / 21600)}
    result = gearnorm.check(spur(), data, grade=7)
    assert amplitudes(result, BAD) == pytest.approx(BAD, rel=0.005)
    assert (result.verdict, [one.run for one in result.directions]) == ("fail", list(range(1, len(starts) + 2)))


@pytest.mark.parametrize("mark", ["time [s]", "time [ms]", "Run", "Номер прогона"])
def test_a_wrap_is_a_new_run_where_the_clock_or_the_run_says_so(mark):
    turns, error = appended(0, 6)
    numbers = np.repeat([1, 2], TURNS.size)
    marks = {"time [s]": turns, "time [ms]": 1000 * turns + 60_000 * numbers}.get(mark, numbers)
    result = gearnorm.check(spur(), {mark: marks, "angle_deg": turns * 360 % 360, "error_arcmin": error})
    assert amplitudes(result, BAD) == pytest.approx(BAD, rel=0.005)
    assert any("starts at data row 2401" in note for note in result.notes)


def test_a_break_at_a_wrap_that_nothing_explains_never_passes():
    turns, error = appended(0, 0.5, lines={1: 2.0})
    result = gearnorm.check(spur(), {"angle_deg": turns * 360 % 360, "error_arcmin": error}, grade=7)
    assert (result.indicator("A1").verdict, result.indicator("Az").verdict) == ("not_assessed", "not_assessed")
    assert "two runs" in result.indicator("Az").reason


def test_a_run_number_alone_does_not_cut_a_record_that_goes_on():
    data = {"run": np.repeat([1, 2, 3, 4], 600), "angle_rev": TURNS, "error_arcmin": error_at(TURNS, SPUR_LINES)}
    assert gearnorm.check(spur(), data, grade=7).verdict == "pass"


def test_a_new_zero_of_the_error_is_no_gear_error():
    turns, error = appended(0, 5, lines=SPUR_LINES)
    result = gearnorm.check(spur(), {"angle_rev": turns, "error_arcmin": error + np.repeat([0, 12], TURNS.size)})
    assert result.indicator("kinematic_error").value == pytest.approx(np.ptp(error), rel=0.01)


def test_an_aborted_run_adds_only_what_it_shows():
    turns = np.concatenate([TURNS[:400], TURNS])
    good, bad = (
        gearnorm.check(
            spur(),
            {"angle_rev": turns, "error_arcmin": error_at(turns, SPUR_LINES) + bump * (np.arange(2800) // 50 == 4)},
            grade=7,
        )
        for bump in (0, 20)
    )
    assert (good.verdict, bad.indicator("kinematic_error").verdict) == ("pass", "fail")


@pytest.mark.parametrize("rows", [np.r_[1200:2400, 0:1200], np.r_[0:700, 100, 700:2400]], ids=["blocks", "stray"])
def test_rows_out_of_order_are_one_run(rows):
    result = gearnorm.check(spur(), {"angle_rev": TURNS[rows], "error_arcmin": error_at(TURNS, BAD)[rows]})
    assert amplitudes(result, BAD) == pytest.approx(BAD, rel=0.005)
    assert [one.run for one in result.directions] == [None]


def test_each_run_there_and_back_has_its_own_lost_motion():
    turns = np.concatenate([TURNS, TURNS[-2:600:-1]])
    runs = [
        error_at(turns, SPUR_LINES) + zero + play * (np.arange(turns.size) >= 2400) for zero, play in ((0, 2), (30, 5))
    ]
    result = gearnorm.check(spur(), {"angle_rev": np.tile(turns, 2), "error_arcmin": np.concatenate(runs)})
    assert result.lost_motion == pytest.approx(5, rel=0.005)
