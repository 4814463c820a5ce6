"""Faults of a stand that leave a mark in its record. Each simulated unit is 12 % over its limit, in arcsec."""

import numpy as np
import pytest

import gearnorm
from simulated import drive, error_at

WAVE = drive(type="strain_wave", flexspline_teeth=200, circular_spline_teeth=202, pitch_diameter_mm=64)
LINES = {1: 8, 2: 5, 200: 12, 400: 3}
FINE = np.arange(40_000) / 20_000
TURNS = np.arange(8000) / 4000
TURNS_A_SECOND = 1 / 30.137


def error(turns):
    return error_at(turns, LINES) + np.random.default_rng(1).normal(0, 0.3, turns.size)


F = np.ptp(error_at(FINE, LINES))


def judged(name, true, data, of_drive=WAVE, over=1.12, **options):
    limits = {name: f"{true / over} arcsec"}
    result = gearnorm.check(of_drive | {"limits": limits}, data, unit="arcsec", **options)
    return next(one for one in result.indicators if one.limit is not None)


def holds(found, true):
    """Whether there is no pass, and the interval has room for the truth."""
    return found.verdict != "pass" and (found.most is None or found.most > 0.98 * true)


def column(turns, values):
    return {"angle_rev": turns, "error_arcsec": values}


def encoders(time, turns, values):
    return {"time_s": time, "input_rev": 100 * turns, "output_rev": turns + values / 1_296_000}


def move(*legs):
    """Each leg is its seconds, and the share of the full speed that it reaches. Gives time, turns and speed."""
    ends = np.cumsum([0, *(seconds for seconds, _ in legs)])
    time = np.arange(0, ends[-1], 0.01)
    speed = TURNS_A_SECOND * np.interp(time, ends, [0, *(share for _, share in legs)])
    return time, np.cumsum(speed) * 0.01, speed


CLOCKS = {
    "even": lambda time: time,
    "a pause at the reversal": lambda time: time + 2 * (time >= 60),
    "a step": lambda time: time + (time > 20),
    "stamped in batches": lambda time: np.ceil(time / 0.5 + 1e-9) * 0.5 + 1e-4 * (np.arange(time.size) % 50),
    "starts again": lambda time: time % 60,
}


@pytest.mark.parametrize("stated", [None, "0.5 ms"])
@pytest.mark.parametrize("clock", CLOCKS)
def test_a_faulty_clock_does_not_rule_out_a_lag(clock, stated):
    time = np.arange(12_000) * 0.01
    turns, way = TURNS_A_SECOND * np.minimum(time, 120 - time), np.where(time < 60, 1, -1)
    values = error(turns) - 30 * way + 0.0003 * TURNS_A_SECOND * way * 1_296_000
    assert holds(judged("lost_motion", 60, encoders(CLOCKS[clock](time), turns, values), channel_lag=stated), 60)


@pytest.mark.parametrize("stated", [None, 0])
def test_a_tight_spot_that_slows_the_motor_is_no_lag(stated):
    def tight(turns):
        return np.exp(-(((turns % 1 - 0.5) / 0.02) ** 2))

    time = np.cumsum(1 / (1 - 0.3 * tight(FINE))) / 20_000 / TURNS_A_SECOND
    rows = np.arange(time[0], time[-1], 0.01)
    turns, true = np.interp(rows, time, FINE), np.ptp(error_at(FINE, LINES) - 40 * tight(FINE))
    found = judged("kinematic_error", true, encoders(rows, turns, error(turns) - 40 * tight(turns)), channel_lag=stated)
    assert found.verdict != "pass" and found.value == pytest.approx(true, rel=0.01)


OUT_AND_BACK = move((1, 0), (1, 1), (62, 1), (1, 0), (1, 0), (1, -1), (62, -1), (1, 0), (1, 0))


@pytest.mark.parametrize(
    ("added", "options"),
    [
        (lambda time: -20 * time / time[-1], {}),
        (lambda time: -20 * time / time[-1], {"detrend": True}),
        (lambda time: -20 * (time > 45), {}),
    ],
    ids=["drift", "drift that is removed", "slip"],
)
def test_lost_motion_allows_for_drift_and_slips(added, options):
    time, turns, _ = OUT_AND_BACK
    data = encoders(time, turns, error(turns) + 30 * np.sign(time - 65.5) + added(time))
    assert holds(judged("lost_motion", 60, data, channel_lag=0, **options), 60)


def test_the_worst_reversal_gives_the_lost_motion():
    turns = np.abs(np.arange(18_000) % 6000 - 3000) / 2500
    play = np.where(np.arange(turns.size) < 12_000, 36, 60)
    data = column(turns, error(turns) - play / 2 * np.sign(np.gradient(turns)))
    assert judged("lost_motion", 60, data).value == pytest.approx(60, rel=0.01)


def test_a_slow_turn_is_no_run_up():
    time, turns, _ = move((1, 0.7), (48, 0.7), (1, 1), (60, 1), (1, 0))
    bump = 30 * np.exp(-(((turns - 0.6) / 0.05) ** 2))
    true = np.ptp(error_at(turns, LINES) + bump)
    assert judged("kinematic_error", true, encoders(time, turns, error(turns) + bump)).verdict != "pass"


def test_the_slow_ends_of_a_short_travel_count():
    time = np.arange(0, 20, 0.005)
    turns = (1 - np.cos(np.pi * time / 20)) / 8
    values = error(turns) + 200 * turns
    true = np.ptp(error_at(turns, LINES) + 200 * turns)
    assert judged("error_over_travel", true, encoders(time, turns, values), channel_lag=0).verdict == "fail"


@pytest.mark.parametrize("one_encoder", [False, True])
def test_in_part_of_a_turn_a_straight_line_may_be_the_drives_own(one_encoder):
    turns = TURNS[:1000]
    values = 30 * np.sin(2 * np.pi * (turns - 0.125)) + error(turns) / 10
    data = {"time_s": turns * 30, "output_rev": turns + values / 1_296_000} if one_encoder else column(turns, values)
    assert holds(judged("error_over_travel", 42, data, detrend=not one_encoder), 42)


@pytest.mark.parametrize("true_turns", [1.01 * TURNS, 0.97 * TURNS, TURNS + 0.01 * np.sin(5.6 * TURNS)])
def test_a_line_may_have_moved_where_the_angle_comes_from_a_stated_speed(true_turns):
    data = {"time_s": 60 * TURNS, "error_arcsec": error(true_turns)}
    assert holds(judged("order 200", 12, data, speed_rpm=100), 12)


@pytest.mark.parametrize(
    "data",
    [
        column(TURNS, error(TURNS)[np.arange(8000) // 8 * 8]),
        column(TURNS, np.interp(TURNS, TURNS[::8], error(TURNS)[::8])),
        column(np.round(TURNS * 720) / 720, error(TURNS)),
    ],
    ids=["held", "interpolated", "rounded angle"],
)
def test_rows_that_are_no_readings_do_not_blunt_a_line(data):
    assert holds(judged("order 200", 12, data), 12)


@pytest.mark.parametrize("name", ["kinematic_error", "any_order"])
def test_a_line_that_is_slower_than_the_record_is_allowed_for(name):
    belt = drive(type="toothed_belt", driving_teeth=20, driven_teeth=40, belt_teeth=160, pitch_mm=5)
    lines = {1: 6, 2: 3, 40: 4}

    def curve(turns):
        return error_at(turns, lines) + 30 * np.cos(np.pi * (turns - 1) / 2)

    true = 30 if name == "any_order" else np.ptp(curve(2 * FINE))
    assert holds(judged(name, true, column(TURNS, curve(TURNS)), belt), true)


def test_spikes_in_step_with_a_shaft_are_never_dropped():
    values = error(TURNS) + 60 * (np.arange(8000) % 40 == 7) - 60 * (np.arange(8000) % 40 == 29)
    assert judged("kinematic_error", np.ptp(values), column(TURNS, values), drop_spikes=True).verdict == "fail"


@pytest.mark.parametrize("added", [np.random.default_rng(2).normal(0, 0.1, 8000), 0.5 * TURNS])
def test_a_sensor_that_saturates_before_its_noise_is_added_gives_no_pass(added):
    clean = error_at(TURNS, LINES)
    clipped = np.clip(clean, clean.min() + 0.1 * F, clean.max() - 0.1 * F)
    assert holds(judged("kinematic_error", F, column(TURNS, clipped + added)), F)


def test_a_sensor_that_sticks_for_a_moment_gives_no_pass():
    values = error(TURNS)
    values[1000:1032] = values[1000]
    assert judged("kinematic_error", F, column(TURNS, values), over=0.6).verdict == "not_assessed"


def test_an_unnamed_line_is_not_taken_for_the_alias_of_a_lesser_one():
    rv = drive(type="rv", sun_teeth=18, planet_teeth=36, pins=40, pin_circle_diameter_mm=128)
    turns, lines = np.arange(2400) / 1200, {1: 8, 40: 10, 480: 8}
    exact = error_at(FINE, lines)
    true = np.abs(exact[20:] - exact[:-20]).max()
    assert judged("local_error", true, column(turns, error_at(turns, lines)), rv).value == pytest.approx(true, rel=0.01)


def test_a_commanded_input_that_turns_back_is_exact():
    turns = np.abs(np.arange(-6000, 6001)) / 3000
    data = {"input_deg": np.round(36_000 * turns, 6), "output_deg": np.round(360 * turns + error(turns) / 3600, 6)}
    assert judged("kinematic_error", F, data, over=0.9).verdict == "pass"


def test_low_frequencies_with_few_digits_do_not_vouch_for_the_speed():
    # The motor runs at 291 rpm, so order 200 is the peak at 9.7 Hz.
    peaks = {"frequency [Hz]": [0.05, 0.1, 9.7, 9.99, 19.4], "amplitude [arcsec]": [5, 3, 25, 1.5, 3]}
    assert holds(judged("order 200", 25, peaks, speed_rpm=300), 25)


@pytest.mark.parametrize(("name", "order"), [("order 200", 200), ("any_order", 600)])
@pytest.mark.parametrize("true_turns", [1.02 * TURNS, TURNS + 0.001 * np.sin(3 * np.pi * TURNS)])
def test_a_line_may_have_moved_where_only_the_number_of_turns_is_known(true_turns, name, order):
    data = {"error_arcsec": error_at(true_turns, {1: 3, order: 12})}
    assert holds(judged(name, 12, data, revolutions=2), 12)


def test_a_curve_that_was_resampled_between_its_readings_keeps_its_lines():
    read_at = np.arange(1608) / 803
    assert judged("order 200", 12, column(TURNS, np.interp(TURNS, read_at, error(read_at)))).verdict == "fail"


def test_an_error_that_wraps_gives_no_pass():
    values = (error(TURNS) + 0.4 * F) % (0.8 * F)
    assert holds(judged("kinematic_error", F, column(TURNS, values)), F)


def test_runs_whose_rows_take_turns_are_not_averaged():
    both = np.column_stack([0.6 * error(TURNS), error(TURNS)]).ravel()
    assert holds(judged("order 200", 12, column(np.repeat(TURNS, 2), both) | {"run": [1, 2] * 8000}), 12)


def good(data, **options):
    """F of a unit at two thirds of its limit."""
    return judged("kinematic_error", F, data, over=2 / 3, **options)


THERE_AND_BACK = np.append(TURNS, TURNS[::-1])
CREEP = np.append(np.full(8000, -30), 30 - 60 * np.exp(-TURNS * 360 / 0.7))
IS_KEPT = np.arange(8000) % 730 >= 25
ORDINARY = {
    "a rounded clock": {"time_s": np.round(TURNS * 31.1, 3), "output_rev": TURNS + error(TURNS) / 1_296_000},
    "lost rows": {"time_s": 30 * TURNS[IS_KEPT], "error_arcsec": error(TURNS)[IS_KEPT]},
    "creep after a reversal": column(THERE_AND_BACK, error(THERE_AND_BACK) + CREEP),
    "play in the first step": encoders(30 * TURNS, TURNS, error(TURNS) + 60 * (TURNS == 0)),
    "few digits": column(FINE, np.round(error_at(FINE, LINES))),
}


@pytest.mark.parametrize("name", ORDINARY)
def test_an_ordinary_record_of_a_good_unit_passes(name):
    found = good(ORDINARY[name], speed_rpm=200 if name == "lost rows" else None)
    assert (found.verdict, found.value) == ("pass", pytest.approx(F, rel=0.02))


@pytest.mark.parametrize("beat", [2.003, 2.37, 3.1])
def test_an_encoder_with_a_clock_of_its_own_fails_no_good_unit(beat):
    read_at = np.floor(np.arange(FINE.size) / beat) * beat / 20_000
    data = {"time_s": 30 * FINE, "input_rev": 100 * FINE, "output_rev": read_at + error_at(read_at, LINES) / 1_296_000}
    assert good(data).verdict != "fail"


@pytest.mark.parametrize("length", [1.002, 1.05, 1.3])
def test_the_interval_holds_f_where_a_straight_line_is_removed_from_about_one_turn(length):
    def curve(turns):
        return sum(30 / order * np.sin(2 * np.pi * order * turns) for order in range(1, 7)) + error(turns) / 5

    turns, true = TURNS[: round(4000 * length)], np.ptp(curve(FINE))
    found = good(column(turns, curve(turns)), detrend=True)
    assert found.least < 1.01 * true and found.most > 0.99 * true


@pytest.mark.parametrize("channel", ["input_rev", "output_rev"])
def test_an_encoder_that_stops_part_way_gives_no_pass(channel):
    data = encoders(np.arange(THERE_AND_BACK.size) / 100, THERE_AND_BACK, error(THERE_AND_BACK))
    data[channel][12_000:] = data[channel][12_000]
    assert judged("order 200", 12, data, over=0.5).verdict == "not_assessed"
