"""A curve passes only on what its record and its stand establish. All records are simulated, in arcmin."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import gearnorm
from simulated import DRIVES, SPUR_LINES, drive, error_at, spur

WAVE = drive(type="strain_wave", flexspline_teeth=200, circular_spline_teeth=202, pitch_diameter_mm=64)
FINE = np.arange(100_000) / 50_000
SPUR_F = np.ptp(error_at(FINE, SPUR_LINES))


def limited(of_drive, **limits):
    return of_drive | {"limits": {name.replace("order_", "order "): f"{size} arcmin" for name, size in limits.items()}}


def columns(turns, error):
    return {"angle_rev": turns, "error_arcmin": error}


def judged_f(of_drive, limit, data, **options):
    return gearnorm.check(limited(of_drive, kinematic_error=limit), data, **options).indicator("kinematic_error")


def main_lines(of_drive, random):
    orders = [float(line.order) for line in gearnorm.load_drive(of_drive).lines if line.slots]
    return dict(zip(orders, random.uniform(0, 1, len(orders)) ** 3, strict=True))


@settings(max_examples=60, phases=[Phase.generate])
@given(
    st.sampled_from([WAVE, *DRIVES.values()]),
    st.integers(0, 9999),
    st.sampled_from([1, 2, 3, 4, 5, 6, 9, 12, 18, 20, 36, 40, 72]),
    st.sampled_from([0.3, 0.9, 1, 1.4, 2]),
    st.sampled_from([0, 0, 0.5]),
)
def test_a_failing_unit_never_passes_when_rows_or_turns_are_dropped(of_drive, seed, every, turns_kept, share_lost):
    random = np.random.default_rng(seed)
    lines = main_lines(of_drive, random)
    turns = np.arange(round(7200 * turns_kept))[::every] / 7200
    turns = turns[random.random(turns.size) >= share_lost]
    # F is that of the turns that were kept, or of one turn if they are fewer.
    true = np.ptp(error_at(FINE[: round(50_000 * max(turns_kept, 1))], lines, seed))
    assert judged_f(of_drive, true / 1.1, columns(turns, error_at(turns, lines, seed))).verdict != "pass"


@pytest.mark.parametrize("stated", [None, "0.02 arcmin"])
@pytest.mark.parametrize("seed", range(3))
def test_no_verdict_or_interval_jumps_as_a_record_grows(seed, stated):
    random = np.random.default_rng(seed)
    lines = {order: random.rayleigh(0.1) / order for order in range(3, 60)} | {1: 0.8, 2: 0.3, 90: 0.25}
    turns = np.arange(3300) / 1500
    error = error_at(turns, lines, seed) + random.normal(0, 0.02, turns.size)
    true = np.ptp(error_at(FINE, lines, seed))
    lengths = [1, 1.04, 1.09, 1.11, 1.14, 1.16, 1.4, 1.59, 1.61, 1.89, 1.91, 2, 2.2]
    found = [
        judged_f(spur(18), 1.1 * true, columns(turns[turns < length], error[turns < length]), noise=stated)
        for length in lengths
    ]
    assert {one.verdict for one in found} == {"pass"}
    assert all(one.least < true < one.most for one in found)
    # In exactly one turn, nothing tells slow noise from the drive's harmonics, and the interval is rightly wider.
    for shorter, longer in pairwise(found[1:]):
        assert (longer.least, longer.most) == pytest.approx((shorter.least, shorter.most), rel=0.02)


def test_the_intervals_of_the_figures_hold_their_true_values():
    held = []
    for seed in range(40):
        random = np.random.default_rng(seed)
        lines = {order: random.rayleigh(0.1) / order for order in range(3, 60)} | main_lines(spur(18), random)
        turns = np.arange(round(1500 * random.uniform(1, 2.5))) / 1500
        noise = random.uniform(0.01, 0.05)
        data = columns(turns, error_at(turns, lines, seed) + random.normal(0, noise, turns.size))
        result = gearnorm.check(spur(18), data, noise=f"{noise} arcmin")
        exact = error_at(FINE[:50_051:2], lines, seed)
        truths = {
            "kinematic_error": np.ptp(exact),
            "standard_deviation": exact[:25_000].std(),
            "local_error": np.abs(exact[25:] - exact[:-25]).max(),
        }
        held += [result.indicator(name).least <= true <= result.indicator(name).most for name, true in truths.items()]
    assert np.mean(held) >= 0.98


@pytest.mark.parametrize(("points", "verdict"), [(100, None), (200, None), (400, None), (330, "fail"), (1000, "fail")])
def test_a_main_line_must_be_observable(points, verdict):
    lines, turns = {1: 0.1, 200: 0.55}, np.arange(2 * points) / points
    found = judged_f(WAVE, 1.15, columns(turns, error_at(turns, lines, seed=3)))
    if verdict:
        assert (found.verdict, found.value) == (verdict, pytest.approx(np.ptp(error_at(FINE, lines, 3)), rel=0.005))
    else:
        assert found.verdict == "not_assessed" and "can hide" in found.reason and "1010 evenly" in found.reason


def test_a_sparse_record_whose_lines_can_all_be_recovered_passes():
    turns = np.arange(660) / 330
    assert judged_f(WAVE, 1.35, columns(turns, error_at(turns, {1: 0.1, 200: 0.55}))).verdict == "pass"


def noisy(points=2000, rest=0):
    turns = np.concatenate([np.zeros(rest), np.arange(2 * points) / points])
    return columns(turns, error_at(turns, SPUR_LINES) + np.random.default_rng(0).normal(0, 0.1, turns.size))


@pytest.mark.parametrize(
    ("data", "options", "verdict"),
    [
        (noisy(), {}, "not_assessed"),
        (noisy(), {"noise": "0.1 arcmin"}, "pass"),
        (noisy(), {"noise": "0.02 arcmin"}, "not_assessed"),
        (noisy(), {"uncertainty": "0.3 arcmin", "rule": "simple"}, "pass"),
        (noisy(rest=400), {}, "pass"),
        (noisy(points=20_000), {}, "pass"),
        (noisy(points=20_000), {"noise": "0.02 arcmin"}, "not_assessed"),
        (noisy(), {"max_order": 190}, "pass"),
    ],
)
def test_a_pass_takes_credit_only_for_noise_that_is_established(data, options, verdict):
    found = judged_f(spur(), 1.12 * SPUR_F, data, **options)
    assert (found.verdict, found.value) == (verdict, pytest.approx(SPUR_F, rel=0.02))
    assert verdict == "pass" or "--noise" in found.reason


def test_a_low_pass_filter_is_reported_and_hides_no_main_line():
    turns = np.arange(4000) / 2000
    data = columns(turns, error_at(turns, {1: 1, 90: 0.2, 611.3: 0.3}))
    result = gearnorm.check(limited(spur(), kinematic_error=2.5), data, max_order=400)
    assert (result.verdict, result.indicator("kinematic_error").value) == ("pass", pytest.approx(2.4, rel=0.01))
    assert any("above order 400" in note for note in result.notes)
    too_low = judged_f(spur(), 2.2, data, max_order=50)
    assert (too_low.verdict, too_low.value) == ("not_assessed", pytest.approx(2, rel=0.01))


@pytest.mark.parametrize(("limit", "verdict"), [(0.9, "fail"), (1.1, "undecided")])
def test_part_of_a_turn_can_fail_but_never_pass(limit, verdict):
    turns = np.arange(600) / 6000
    data = columns(turns, 0.5 * np.sin(2 * np.pi * 90 * turns))
    assert gearnorm.check(limited(spur(), kinematic_error=limit), data).verdict == verdict


def test_in_part_of_a_turn_a_slot_is_not_blamed_for_its_strong_neighbours():
    turns = np.arange(4000) / 16_000
    error = error_at(turns, {90: 0.05, 84.6: 0.8, 96.1: 0.7}) + 0.15 * np.cos(2 * np.pi * 91.5 * turns)
    result = gearnorm.check(limited(spur(), order_90=0.1), columns(turns, error))
    assert (result.verdict, result.diagnosis[0].part) == ("undecided", "unexplained")


@pytest.mark.parametrize("dead", [slice(None), slice(700, 1100)])
def test_each_direction_needs_a_live_channel(dead):
    turns = np.arange(2400) / 1200
    live = error_at(turns, SPUR_LINES)
    backward = live.copy()
    backward[dead] = 0.1
    data = {"angle [rev]": turns, "forward error [arcmin]": live, "backward error [arcmin]": backward}
    assert judged_f(spur(), 2 * SPUR_F, data).verdict == "not_assessed"


@pytest.mark.parametrize(("limit", "verdict"), [(0.9, "fail"), (1.5, "not_assessed"), (5, "pass")])
def test_a_slip_is_no_error_of_a_part_and_a_verdict_must_hold_with_it(limit, verdict):
    turns = np.arange(3000) / 1500
    data = columns(turns, error_at(turns, SPUR_LINES) + 6 * (turns > 1.2))
    result = gearnorm.check(limited(spur(), kinematic_error=limit * SPUR_F), data)
    assert result.indicator("kinematic_error").verdict == verdict
    assert result.indicator(1).value == pytest.approx(0.8, rel=0.01)
    assert [(event.kind, round(event.angle_deg)) for event in result.events] == [("step", 432)]


def test_a_step_that_repeats_each_turn_is_the_drives_own():
    turns = np.arange(3000) / 1500
    result = gearnorm.check(limited(spur(), kinematic_error=4), columns(turns, 5 * ((turns + 0.4) % 1)))
    assert result.verdict == "fail" and "step" not in [event.kind for event in result.events]


@pytest.mark.parametrize(("amplitude_nm", "verdict"), [(20, "undecided"), (0, "fail")])
def test_wind_up_under_a_logged_torque_fails_no_unit(amplitude_nm, verdict):
    turns = np.arange(3000) / 1500
    torque = amplitude_nm * np.sin(2 * np.pi * turns) + np.random.default_rng(0).normal(5, 0.1, turns.size)
    data = columns(turns, error_at(turns, {90: 0.3}) + np.sin(2 * np.pi * turns)) | {"torque [Nm]": torque}
    result = gearnorm.check(limited(spur(), kinematic_error=1), data)
    assert (result.verdict, any("wind-up" in note for note in result.notes)) == (verdict, verdict == "undecided")


def there_and_back(input_late_s, ramps=False, stamps_early=0.0):
    """1.2 turns each way at 0.05 turn a second, with 3′ of lost motion. Each 0.1 ms of lag takes 0.216′ off that."""
    time = np.arange(0, 48 + 2 * ramps, 0.002)
    speeds = np.interp(time, [0, 1, 24, 26, 49, 50], [0, 1, 1, -1, -1, 0]) if ramps else np.sign(24 - time)
    path = 0.05 * 0.002 * np.cumsum(speeds)
    output = path + (error_at(path, SPUR_LINES) - 1.5 * np.sign(speeds)) / 21600
    stamps = time - stamps_early * (np.random.default_rng(0).random(time.size) < 0.02)
    return {"time_s": stamps, "input_rev": 3.6 * np.interp(time - input_late_s, time, path), "output_rev": output}


@pytest.mark.parametrize(
    ("data", "options", "limit", "verdict"),
    [
        (there_and_back(0.0005), {}, 2.5, "not_assessed"),
        (there_and_back(0.0005), {"channel_lag": "0.5 ms"}, 2.5, "not_assessed"),
        (there_and_back(0.0005), {"channel_lag": "0.5 ms", "late_channel": "input"}, 2.5, "fail"),
        (there_and_back(-0.0005), {"channel_lag": "500 us", "late_channel": "output"}, 3.1, "pass"),
        (there_and_back(0), {}, 3.1, "not_assessed"),
        (there_and_back(0), {}, 7.5, "pass"),
        (there_and_back(0), {"channel_lag": 0}, 3.1, "pass"),
        (there_and_back(0.0005, ramps=True), {}, 2.5, "fail"),
        (there_and_back(-0.002, ramps=True, stamps_early=0.001), {}, 3.5, "pass"),
    ],
)
def test_lost_motion_needs_the_lag_to_be_stated_or_fitted_or_allowed_for(data, options, limit, verdict):
    found = gearnorm.check(limited(spur(), lost_motion=limit), data, **options).indicator("lost_motion")
    assert found.verdict == verdict and found.least < 3.01 and found.most > 2.99


@pytest.mark.parametrize(("options", "words"), [({"channel_lag": "2"}, "ms"), ({"late_channel": "input"}, "how much")])
def test_a_lag_without_its_unit_or_its_size_is_refused(options, words):
    with pytest.raises(gearnorm.InputError, match=words):
        gearnorm.check(spur(), there_and_back(0), **options)


@pytest.mark.parametrize("readings", [1, 4])
def test_a_stand_that_stops_at_exact_angles_and_reads(readings):
    input_deg = np.repeat(np.arange(2592), readings)
    turns = input_deg / 360 / 3.6
    error = error_at(turns, SPUR_LINES) + np.random.default_rng(0).normal(0, 0.002, turns.size)
    found = judged_f(spur(), 1.03 * SPUR_F, {"input_deg": input_deg, "output_deg": 360 * turns + error / 60})
    assert (found.verdict, found.value) == ("pass", pytest.approx(SPUR_F, rel=0.01))
