import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gearnorm
from simulated import BALL, DRIVES, SPUR_LINES, amplitudes, curve, error_at, spur


def slot_lines(drive, seed):
    random = np.random.default_rng(seed)
    return {line.order: random.uniform(0.1, 1) for line in gearnorm.load_drive(drive).lines if line.slots}


@pytest.mark.parametrize("name", DRIVES)
@pytest.mark.parametrize(("turns", "jitter"), [(2, 0), (1.3, 0), (2.6, 0), (1.3, 0.45), (2.6, 0.45)])
def test_every_type_gives_its_amplitudes_and_f(name, turns, jitter):
    lines = slot_lines(DRIVES[name], 1)
    data = curve(lines, turns, 6000, jitter=jitter)
    result = gearnorm.check(DRIVES[name], data)
    assert amplitudes(result, lines) == pytest.approx(lines, rel=0.005)
    dense = error_at(np.linspace(0, turns, 200_000), lines)
    assert result.indicator("kinematic_error").value == pytest.approx(np.ptp(dense), rel=0.005)


@pytest.mark.parametrize("pinion", range(17, 31))
def test_a_good_spur_pair_never_fails_because_lines_lie_close(pinion):
    for wheel in range(pinion, 5 * pinion + 1):
        drive = spur(pinion, wheel)
        limits = {row["order"]: row["limit"] for row in gearnorm.tolerances(drive, grade=7).limits if row["order"]}
        lines = {order: 0.2 * limit for order, limit in limits.items()}
        data = curve(lines, 1, 1000, seed=wheel, noise=0.1 * min(limits.values()))
        result = gearnorm.check(drive, data, grade=7)
        assert result.verdict != "fail", (wheel, result.summary)


def test_close_slots_are_not_assessed_and_the_turns_asked_for_are_enough():
    lines = {1: 0.5, 33 / 17: 0.2, 2: 0.3}
    short = gearnorm.check(spur(17, 33), curve(lines, 1), grade=9)
    assert (short.verdict, short.indicator("A2").value, short.indicator("Au").verdict) == (
        "undecided",
        None,
        "not_assessed",
    )
    needed = int(short.indicator("Au").reason.split("it needs ")[1].split()[0])
    assert amplitudes(gearnorm.check(spur(17, 33), curve(lines, needed)), lines) == pytest.approx(lines, rel=0.005)


@settings(max_examples=25)
@given(st.floats(8.5, 85).filter(lambda order: abs(order - 10.8) > 0.8), st.floats(1.2, 3), st.integers(0, 99))
def test_a_strong_unnamed_line_is_listed_and_does_not_leak(order, turns, seed):
    result = gearnorm.check(spur(), curve(SPUR_LINES | {order: 2.0}, turns, seed=seed))
    assert amplitudes(result, SPUR_LINES) == pytest.approx(SPUR_LINES, rel=0.005)
    strongest = max(result.lines, key=lambda line: line.amplitude)
    assert (strongest.order, strongest.amplitude) == pytest.approx((order, 2.0), rel=0.005)


@pytest.mark.parametrize(("column", "sign"), [(0, 1), (1, 1), (1, -1)])
@pytest.mark.parametrize("noise", [0, 0.5])
def test_the_angle_column_may_be_nominal_or_measured_with_either_sign(column, sign, noise):
    lines = {1: 2.54, 2: 2, 12: 4.325, 294: 4.957}
    data = curve(lines, 1, 2500)
    data["angle [deg]"] += column * data["error [arcmin]"] / 60
    data["error [arcmin]"] = sign * data["error [arcmin]"] + np.random.default_rng(1).normal(0, noise, 2500)
    result = gearnorm.check(BALL, data)
    assert amplitudes(result, lines) == pytest.approx(lines, abs=0.005 + noise / 10)
    assert any("read as the measured" in note for note in result.notes) == bool(column)


def test_indicators_of_a_sine_match_their_closed_forms():
    result = gearnorm.check(spur(), curve({5: 2.0}, 2.4, 1000))
    step = 2 * 2.0 * np.sin(np.pi * 5 / 1000)
    expected = {
        "kinematic_error": 4,
        "mean_error": 8 / np.pi,
        "standard_deviation": np.sqrt(2),
        "local_error": step,
        "mean_local_error": step * 2 / np.pi,
    }
    assert {key: result.indicator(key).value for key in expected} == pytest.approx(expected, rel=1e-3)
    assert result.indicator("asymmetry").value < 0.1


def test_asymmetry_of_a_pulse():
    # A quarter of the turn at +3 and the rest at −1: the two means differ by two thirds of the larger.
    result = gearnorm.check(spur(), {"error [arcmin]": np.repeat([3.0, -1.0], [250, 750])}, revolutions=1)
    assert result.indicator("asymmetry").value == pytest.approx(200 / 3, rel=1e-3)
    assert result.indicator("mean_error").value == pytest.approx(4, rel=1e-3)


def test_local_error_of_a_dense_curve_is_taken_on_1000_points():
    result = gearnorm.check(spur(), curve({10: 1.0}, 1, 20_000))
    assert result.indicator("local_error").value == pytest.approx(2 * np.sin(np.pi / 100), rel=1e-3)


def test_uneven_density_does_not_weigh_the_statistics():
    at = np.concatenate([np.arange(0, 0.25, 1 / 8000), np.arange(0.25, 1, 1 / 1500)])
    result = gearnorm.check(spur(), {"angle [rev]": at, "error [arcmin]": np.sin(2 * np.pi * at + 0.8)})
    assert result.indicator("standard_deviation").value == pytest.approx(np.sqrt(0.5), rel=2e-3)


@pytest.mark.parametrize(
    ("turns", "points", "missing", "shown"),
    [
        (0.996, 1000, [], ["kinematic_error", "A1", "local_error"]),
        (0.99, 1000, ["kinematic_error", "mean_error", "A1", "local_error"], ["A2", "Az"]),
        (2, 940, ["local_error"], ["kinematic_error", "A2z"]),
        (2, 950, [], ["local_error"]),
        (2, 360, ["A2z"], ["Az"]),
    ],
)
def test_what_a_record_cannot_show_is_not_assessed(turns, points, missing, shown):
    result = gearnorm.check(spur(18), curve({1: 0.1, 90: 0.1}, turns, points), grade=9)
    assert [result.indicator(key).verdict for key in missing + shown] == (
        ["not_assessed"] * len(missing) + ["pass"] * len(shown)
    )
    assert all("needs" in result.indicator(key).reason for key in missing)
    assert result.verdict == ("undecided" if missing else "pass")


def test_half_a_turn_missing_from_the_middle_is_no_whole_turn():
    data = curve(turns=1)
    kept = (data["angle [deg]"] < 100) | (data["angle [deg]"] > 280)
    result = gearnorm.check(spur(), {key: column[kept] for key, column in data.items()}, grade=12)
    assert (result.verdict, result.indicator("kinematic_error").value) == ("undecided", None)


def test_a_drift_is_removed_only_on_request():
    data = curve({1: 1.0}, 1.3)
    data["error [arcmin]"] += data["angle [deg]"] / 30
    assert gearnorm.check(spur(), data).indicator("kinematic_error").value > 13
    result = gearnorm.check(spur(), data, detrend=True)
    assert (result.indicator("A1").value, result.indicator("kinematic_error").value) == pytest.approx((1, 2), rel=1e-3)
    assert any("straight line" in note for note in result.notes)


@pytest.mark.parametrize(("turns", "points", "jitter"), [(3.1, 100_000, 0), (40.3, 8000, 0), (40.3, 8000, 0.2)])
def test_a_long_dense_record_keeps_its_amplitudes(turns, points, jitter):
    result = gearnorm.check(spur(), curve(SPUR_LINES | {13.37: 0.5}, turns, points, noise=0.02, jitter=jitter))
    assert amplitudes(result, SPUR_LINES) == pytest.approx(SPUR_LINES, rel=0.005)
    assert [line.amplitude for line in result.lines if abs(line.order - 13.37) < 0.01] == pytest.approx(
        [0.5], rel=0.005
    )


def test_spikes_are_reported_and_kept_unless_dropped():
    data = curve()
    clean = np.ptp(error_at(np.linspace(0, 2, 100_000), SPUR_LINES))
    data["error [arcmin]"][700] += 30
    kept, dropped = gearnorm.check(spur(), data), gearnorm.check(spur(), data, drop_spikes=True)
    assert [(event.kind, event.action, event.angle_deg) for event in kept.events] == [("spike", "kept", 210)]
    assert kept.indicator("kinematic_error").value > 28
    assert dropped.indicator("kinematic_error").value == pytest.approx(clean, rel=0.005)


def test_f_has_the_crests_that_the_samples_miss():
    # Four samples a cycle, the nearest 36° from a crest, show 2 × cos 36° of a true 2.
    data = {"error [arcmin]": np.sin(2 * np.pi * 180 * (np.arange(1440) + 0.4) / 720)}
    tight, wide = (
        gearnorm.check(spur() | {"limits": {"kinematic_error": f"{f} arcmin"}}, data, revolutions=2)
        for f in (1.9, 2.01)
    )
    assert (tight.verdict, wide.verdict) == ("fail", "pass")
    assert tight.indicator("kinematic_error").value == pytest.approx(2, rel=1e-3)


@pytest.mark.parametrize("place", [0, 2, 100])
def test_a_small_nick_anywhere_leaves_a_good_drive_good(place):
    data = curve({1: 0.5}, 1, 3600, noise=0.005)
    data["error [arcmin]"] += 0.3 * np.exp(-(((data["angle [deg]"] - place + 180) % 360 - 180) ** 2))
    assert gearnorm.check(BALL, data, grade=7).verdict == "pass"


@pytest.mark.parametrize(("sizes", "step"), [({1: 1, 7: 0.8}, 6), ({1: 4}, 6)])
def test_steps_coarser_than_the_limits_never_pass(sizes, step):
    data = curve(sizes, 1, 3600)
    data["error [arcmin]"] = step * np.rint(data["error [arcmin]"] / step)
    result = gearnorm.check(BALL, data, grade=11)
    assert result.verdict != "pass" and result.indicator("Au").verdict == "not_assessed"
    assert "resolution" in result.indicator("Au").reason


def test_revolutions_that_are_slightly_out_do_not_hide_a_line():
    result = gearnorm.check(
        BALL, {"error_arcmin": curve({42 * 0.998: 0.6}, 10, 3600)["error [arcmin]"]}, revolutions=10, grade=7
    )
    assert (result.verdict, result.decided_by) == ("undecided", ["Azu"])


def test_another_drives_curve_is_remarked_on():
    assert any("drive file is this unit's" in note for note in gearnorm.check(BALL, curve()).notes)


def test_a_record_too_short_for_any_line():
    assert gearnorm.check(spur(), curve(turns=0.0014, points=36_000, noise=0.01), grade=7).verdict == "undecided"


@pytest.mark.parametrize("order", [0.5, 0.8, 1.5, 2.5, 4.5, 7.3])
@pytest.mark.parametrize("turns", [1.3, 1.6])
def test_an_unnamed_line_among_the_low_orders_never_falsifies_them(order, turns):
    lines = {1: 2.4, 2: 0.4, 3: 0.2, 7: 0.3}
    found = amplitudes(gearnorm.check(BALL, curve(lines | {order: 2.0}, turns)), lines)
    assessed = {key: value for key, value in found.items() if value is not None}
    assert assessed == pytest.approx({key: lines[key] for key in assessed}, rel=0.005)
    assert turns < 1.6 or len(assessed) == len(lines)


@pytest.mark.parametrize(("height", "verdict"), [(1.2345, "undecided"), (123.45, "fail")])
def test_one_nick_in_a_flat_curve_can_fail_but_shows_no_live_channel(height, verdict):
    data = {"error_arcmin": height * (np.arange(1000) == 300)}
    assert gearnorm.check(BALL, data, revolutions=1, grade=7).verdict == verdict
