"""What a stand adds to a record: noise, drift, lag, aliases and rounding. All data are simulated."""

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import gearnorm
from simulated import DRIVES, SPUR_LINES, curve, drive, error_at, planetary, spur

FIGURES = ("kinematic_error", "mean_error", "standard_deviation", "local_error", "mean_local_error")
FINE = np.arange(40_000) / 20_000


def limited(drive, **limits):
    return drive | {"limits": {name.replace("order_", "order "): f"{size} arcmin" for name, size in limits.items()}}


def true_figures(error):
    """Of a curve on FINE."""
    return {"kinematic_error": np.ptp(error), "local_error": np.abs(error[20:] - error[:-20]).max()}


def pulse(turns, order, place, width):
    return np.exp(-0.5 * (((turns * order - place + 0.5) % 1 - 0.5) / order / width) ** 2)


def repeating(seed):
    """A curve that repeats each turn: slots, pitch errors and a nick."""
    random = np.random.default_rng(seed)
    lines = {order: random.rayleigh(0.1) / order for order in range(3, 70)} | {
        1: 0.8,
        2: 0.3,
        5: 0.3,
        90: 0.25,
        180: 0.1,
    }
    place, height = random.random(), random.choice([0, 1.5])
    return lambda turns: error_at(turns, lines, seed) + height * pulse(turns, 1, place, 0.0015)


@settings(max_examples=8, phases=[Phase.generate])
@given(st.integers(0, 999), st.floats(0, 1))
def test_another_start_more_points_or_another_turn_changes_no_figure(seed, start):
    error = repeating(seed)

    def figures(first, points, turns):
        at = first + np.arange(points * turns) / points
        result = gearnorm.check(spur(18), {"angle_rev": at, "error_arcmin": error(at)})
        return [result.indicator(key).value for key in (*FIGURES, 1, 2, 5, 90, 180)]

    usual = figures(0, 1500, 1)
    for other in ((start, 1500, 1), (0, 3000, 1), (0, 1500, 2)):
        assert figures(*other) == pytest.approx(usual, rel=0.01)


def test_intervals_cover_as_they_claim():
    slots, wholes = [], []
    for seed in range(45):
        random, error = np.random.default_rng(seed), repeating(seed)
        at = random.random() + np.arange(int(3000 * (1, 1.3, 2)[seed % 3])) / 3000
        slow = np.convolve(random.normal(size=at.size + 599), np.exp(-np.arange(600) / 150), "valid") / 800
        result = gearnorm.check(
            spur(18), {"angle_rev": at, "error_arcmin": error(at) + slow + random.normal(0, 0.04, at.size)}
        )
        exact = 2 * np.abs(np.fft.rfft(error(FINE[:20_000:2]))) / 10_000
        for misses, truths in (
            (slots, {k: exact[k] for k in (1, 2, 3, 4, 5, 10, 90, 180)}),
            (wholes, true_figures(error(FINE))),
        ):
            misses += [
                abs(result.indicator(k).value - size) / result.indicator(k).standard_error for k, size in truths.items()
            ]
    assert 0.91 < np.mean(np.array(slots) < 2) < 0.99
    assert np.mean(np.array(wholes) < 2) > 0.9 and np.median(wholes) > 0.25


@pytest.mark.parametrize("turns", [1, 2])
def test_white_noise_is_not_the_drives_error(turns):
    lines = {1: 0.8, 2: 0.3, 90: 0.1}
    result, true = gearnorm.check(spur(), curve(lines, turns, 20_000, noise=0.08)), true_figures(error_at(FINE, lines))
    assert {key: result.indicator(key).value for key in true} == pytest.approx(true, rel=0.05)
    assert result.directions[0].raw_peak_to_peak > 1.15 * true["kinematic_error"]
    assert result.directions[0].noise == pytest.approx(0.08, rel=0.05)


def test_a_record_of_many_turns_loses_its_noise_too():
    result = gearnorm.check(spur(), curve(turns=100, points=3000, noise=0.05, jitter=0.2), unit="arcmin")
    for name, value in true_figures(error_at(np.arange(100_000) / 20_000, SPUR_LINES)).items():
        assert result.indicator(name).value == pytest.approx(value, rel=0.01)


def test_what_repeats_is_never_filtered_though_it_looks_like_noise():
    teeth = np.random.default_rng(0).normal(0, 0.1, 1000)
    limit = 0.9 * np.ptp(teeth)
    one, three = (
        gearnorm.check(limited(spur(), kinematic_error=limit), {"error_arcmin": np.tile(teeth, n)}, revolutions=n)
        for n in (1, 3)
    )
    assert (one.verdict, three.verdict) == ("undecided", "fail")
    assert "only noise" in one.indicator("kinematic_error").reason
    assert three.indicator("kinematic_error").value == pytest.approx(np.ptp(teeth), rel=0.06)


@pytest.mark.parametrize(("height", "width"), [(0.6, 0.00005), (0.3, 0.0005), (0.3, 0.01)])
def test_a_single_bump_in_the_noise_is_kept(height, width):
    data = curve({}, 2, 20_000, noise=0.05)
    data["error [arcmin]"] += height * np.exp(-0.5 * ((data["angle [deg]"] / 360 - 0.7) / width) ** 2)
    assert gearnorm.check(limited(spur(), kinematic_error=0.9 * height), data).verdict != "pass"


@pytest.mark.parametrize(
    ("limit", "detrend", "verdict"),
    [(3, False, "undecided"), (3, True, "pass"), (2.5, False, "fail"), (4, False, "pass")],
)
def test_a_verdict_must_hold_with_and_without_the_drift(limit, detrend, verdict):
    data = curve(turns=5, noise=0.005)
    data["error [arcmin]"] += 0.2 * data["angle [deg]"] / 360
    result = gearnorm.check(limited(spur(), kinematic_error=limit), data, detrend=detrend)
    assert (result.verdict, result.directions[0].drift_per_turn) == (verdict, pytest.approx(0.2, rel=0.01))
    assert ("drift" in result.summary) == (verdict == "undecided")


def lagging(speeds, lag_s, ripple=0.0, play=3.0):
    """Two turns out and back at each speed, in turns a second. The output is read late."""
    knots = np.cumsum([0, *np.repeat(2 / np.array(speeds), 2)])
    time = np.arange(0, knots[-1], 0.002)

    def nominal(at):
        steady = np.interp(at, knots, [0, 2] * len(speeds) + [0])
        return steady + ripple * np.sin(2 * np.pi * 3.6 * steady) / (2 * np.pi * 3.6)

    late = nominal(time - lag_s)
    error = error_at(late, SPUR_LINES) - play / 2 * np.sign(np.gradient(late))
    return {"time_s": time, "input_rev": 3.6 * nominal(time), "output_rev": late + error / 21600}


@pytest.mark.parametrize("lag_s", [0.004, -0.0007])
def test_a_lag_is_fitted_from_several_speeds_and_removed(lag_s):
    result = gearnorm.check(spur(), lagging([0.2, 0.3, 0.45], lag_s))
    assert (result.lost_motion, result.indicator("A1").value) == pytest.approx((3, 0.8), rel=0.01)
    assert abs(result.motion["channel_lag_s"]) == pytest.approx(abs(lag_s), rel=0.01)
    style = gearnorm.Style("ru")
    assert style.document(result).notes and not style.words.missed


def test_at_one_speed_the_report_says_what_lag_would_explain_the_lost_motion():
    result = gearnorm.check(spur(), lagging([0.25], 0.002, play=0))
    assert any("A lag of 2 ms" in note and "lost motion" in note for note in result.notes)


def test_a_lag_under_speed_ripple_fails_no_part():
    result = gearnorm.check(limited(spur(), Au=0.25), lagging([0.4], 0.001, ripple=0.06), direction="forward")
    assert (result.verdict, result.indicator("Au").value > 0.25, "lag" in result.summary) == ("undecided", True, True)


def test_a_line_that_folds_on_to_a_slot_allows_no_pass_until_the_points_change():
    wave = limited(
        drive(type="strain_wave", flexspline_teeth=200, circular_spline_teeth=202, pitch_diameter_mm=64), order_200=0.5
    )

    def judged(points):
        at = np.arange(2 * points) / points
        error = 0.3 * np.cos(2 * np.pi * at) + 0.55 * np.cos(400 * np.pi * at) - 0.2 * np.cos(1600 * np.pi * at)
        return gearnorm.check(wave, {"angle_rev": at, "error_arcmin": error}).indicator(200)

    folded = judged(1000)
    assert (folded.verdict, folded.value) == ("not_assessed", pytest.approx(0.35))
    assert judged(int(folded.reason.split("record ")[1].split()[0])).verdict == "fail"


@settings(max_examples=16, phases=[Phase.generate])
@given(
    st.sampled_from([("pinion", 3.6, 25), ("wheel", 1, 90)]),
    st.integers(1, 24),
    st.sampled_from([1.2, 2, 3]),
    st.sampled_from([-1.5, 3]),
)
def test_a_nick_is_laid_to_its_wheel_and_tooth(wheel, tooth, turns, height):
    (part, order, teeth), data = wheel, curve(turns=turns, points=3600, seed=tooth, noise=0.03)
    data["error [arcmin]"] += height * pulse(data["angle [deg]"] / 360, order, (tooth - 0.5) / teeth, 0.0008)
    result = gearnorm.check(spur(), data, grade=7, drop_spikes=True)
    assert [(event.kind, event.part, event.tooth) for event in result.events] == [("nick", part, tooth)]
    assert result.indicator("local_error").value > 0.55 * abs(height)
    assert result.diagnosis[0].part == part or result.indicator("local_error").verdict != "fail"


@pytest.mark.parametrize(("sidebands", "part"), [(0.07, "sun"), (0, "carrier")])
def test_sidebands_choose_between_parts_that_share_a_line(sidebands, part):
    data = curve({1: 0.1, 4: 0.5, 72: 0.2, 68: sidebands, 76: sidebands}, noise=0.01)
    assert gearnorm.check(planetary(), data, grade=3).diagnosis[0].part == part


def test_exactly_one_turn_out_and_back_with_ramps_shows_f():
    speed = np.concatenate([np.zeros(50), np.linspace(0, 1, 150), np.ones(1200), np.linspace(1, 0, 150), np.zeros(50)])
    out = np.cumsum(speed) / speed.sum()
    nominal, lines = np.concatenate([out, 1 - out]), {1: 1.0, 90: 0.1}
    output = nominal + (error_at(nominal, lines) + np.repeat([-1, 1], out.size)) / 21600
    result = gearnorm.check(spur(18), {"input_rev": 5 * nominal, "output_rev": output})
    assert (result.indicator("kinematic_error").value, result.lost_motion) == pytest.approx(
        (np.ptp(error_at(FINE, lines)), 2), rel=0.01
    )


@pytest.mark.parametrize(("limit", "verdict"), [(0.45, "pass"), (0.38, "fail")])
def test_a_joint_with_stops_is_judged_over_its_travel(limit, verdict):
    swing = np.abs(np.arange(3000) % 1000 - 500) / 1500
    error = 0.2 * np.sin(2 * np.pi * 66 * swing) - np.sign(np.diff(swing, prepend=1))
    result = gearnorm.check(
        limited(DRIVES["generic"], error_over_travel=limit), {"angle_rev": swing, "error_arcmin": error}
    )
    found = [result.indicator(key).value for key in ("error_over_travel", 66, "lost_motion")]
    assert result.indicator("kinematic_error").value is None
    assert (result.verdict, found) == (verdict, pytest.approx([0.4, 0.2, 2], rel=0.02))


def test_a_first_reading_inside_the_play_is_no_error():
    swing = np.sin(np.arange(3000) / 240) / 6
    error = 0.2 * np.sin(2 * np.pi * 66 * swing) - np.sign(np.diff(swing, prepend=0))
    result = gearnorm.check(DRIVES["generic"], {"angle_rev": swing, "error_arcmin": error})
    assert result.indicator("error_over_travel").value == pytest.approx(0.4, rel=0.02)


def test_angles_in_single_precision_count_as_noise():
    nominal, lines = 40 + np.arange(8000) / 4000, {1: 0.05, 90: 0.02}
    shafts = {"input_deg": 3.6 * 360 * nominal, "output_deg": 360 * nominal + error_at(nominal, lines) / 60}
    true = np.ptp(error_at(FINE, lines))
    result = gearnorm.check(
        limited(spur(), kinematic_error=1.02 * true), {key: column.astype(np.float32) for key, column in shafts.items()}
    )
    found = result.indicator("kinematic_error")
    assert result.verdict != "fail" and 0 < found.least < true < found.most


@settings(max_examples=24, phases=[Phase.generate])
@given(st.floats(0.6, 400), st.floats(0.02, 2), st.sampled_from([1.3, 2, 3]), st.integers(0, 99))
def test_any_order_holds_for_an_unnamed_line_of_any_size(order, size, turns, seed):
    data = curve({1: 0.3 * size, 90: 0.3 * size, order: size}, turns, seed=seed, noise=0.02)
    apart = min(abs(order - float(line.order)) for line in gearnorm.load_drive(spur()).lines) * turns > 1
    tight, wide = (
        gearnorm.check(limited(spur(), any_order=share * size), data).verdict for share in (0.65 + 0.27 * apart, 1.4)
    )
    assert tight != "pass" and (wide == "pass" or not apart)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("size", "verdict"), [(0.2, "pass"), (0.33, "fail")])
def test_two_quiet_turns_tell_very_close_slots_apart(size, verdict, seed):
    data = curve({1: 0.5, 3: size, 58 / 19: 0.2, 58: 0.1}, turns=2, seed=seed, noise=0.005)
    found = gearnorm.check(limited(spur(19, 58), order_3=0.3), data).indicator(3)
    assert (found.verdict, found.value) == (verdict, pytest.approx(size, abs=0.01))


def test_a_strong_line_that_cancels_the_slot_it_folds_on_to_gives_no_pass():
    turns = np.arange(362) / 181
    error = 5 * np.cos(2 * np.pi * turns) - 5 * np.cos(360 * np.pi * turns) + 0.2 * np.cos(4 * np.pi * turns)
    found = gearnorm.check(limited(spur(), order_1=1), {"angle_rev": turns, "error_arcmin": error}).indicator(1)
    assert found.verdict == "not_assessed" and "order 180 folds" in found.reason


def test_a_slot_that_is_crowded_out_is_no_unexplained_line():
    own = {f"order_{order}": 2 for order in (1, 2, 3, 4, "33/17", "66/17")}
    result = gearnorm.check(
        limited(spur(17, 33), any_order=0.05, **own), curve({1: 0.5, 33 / 17: 0.4}, 1.03, noise=0.01)
    )
    assert (result.indicator("Au").value, result.indicator("any_order").value < 0.05) == (None, True)


@pytest.mark.parametrize("seed", range(3))
def test_lines_at_every_low_order_do_not_hide_the_noise(seed):
    # In one turn this drive's orders 1 to 8 empty the lowest band. With ends that meet, nothing else fills it.
    turns, noise = np.arange(2500) / 2500, np.random.default_rng(seed).normal(0, 0.05, 2500)
    rows = np.array([wave(2 * np.pi * order * turns) for order in range(1, 9) for wave in (np.cos, np.sin)])
    noise[-1] = noise[0]
    noise -= rows.T @ (rows @ noise) / 1250
    lines = {1: 1.0, 12: 2.0}
    result = gearnorm.check(DRIVES["ball"], {"angle_rev": turns, "error_arcmin": error_at(turns, lines) + noise})
    assert result.directions[0].noise == pytest.approx(0.05, rel=0.06)
    assert result.indicator("kinematic_error").value == pytest.approx(np.ptp(error_at(FINE, lines)), rel=0.01)


@pytest.mark.parametrize("seed", [222, 277, 319, 347, 359, 390, 503, 574])
def test_an_unnamed_line_beside_a_named_one_is_found_once(seed):
    named = np.array([float(line.order) for line in gearnorm.load_drive(DRIVES["ball"]).lines])
    random = np.random.default_rng(seed)
    length = random.uniform(1.02, 2.5 if seed % 2 else 1.3)
    turns = random.random() + (np.arange(5000) + random.uniform(-0.3, 0.3, 5000)) / 5000 * length
    error, pitches = random.normal(0, 0.05, 5000), random.normal(0, 0.1, 42)
    error += np.interp(turns, np.arange(42) / 42, np.cumsum(pitches - pitches.mean()), period=1)
    order = random.choice(named[named > 20]) + random.uniform(1, 4) * random.choice([-1, 1]) / length
    size = random.uniform(0.2, 0.5)
    error += size * np.cos(2 * np.pi * (order * turns + random.random()))
    error += error_at(turns, {1: 1.1, 2: 1.1, 12: 2.3, 294: 2.5}, seed)
    result = gearnorm.check(DRIVES["ball"], {"angle_rev": turns, "error_arcmin": error})
    [found] = [line for line in result.lines if abs(line.order - order) * length < 0.5]
    assert (found.order, found.amplitude) == (pytest.approx(order, abs=0.05), pytest.approx(size, rel=0.1))


@pytest.mark.parametrize(("turns", "verdict"), [(1, "undecided"), (2, "fail")])
def test_an_error_as_broad_as_white_noise_does_not_pass_for_noise(turns, verdict):
    at, rough = np.arange(2000 * turns) / 2000, np.random.default_rng(0).normal(0, 1, 2000)
    error = np.tile(rough, turns) + 0.3 * np.cos(2 * np.pi * at)
    result = gearnorm.check(
        limited(spur(), kinematic_error=np.ptp(error) / 2), {"angle_rev": at, "error_arcmin": error}
    )
    assert result.verdict == verdict
