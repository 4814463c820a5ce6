from itertools import pairwise

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import gearnorm
from simulated import as_text


def loop(path=(0, 100, -100, 100, -100, 100), width=0.8, stiffness=25, play=1.0):
    """Simulated: friction gives the width, and the play is taken up between ±2 N·m."""
    torque = np.interp(np.arange(0, len(path) - 1 + 1e-9, 1 / 400), range(len(path)), path)
    rising = np.sign(np.gradient(torque))
    angle = torque / stiffness + play / 2 * np.clip(torque / 2, -1, 1) + rising * width / 2 * (1 - (torque / 100) ** 2)
    return {"torque [Nm]": torque, "angle [arcmin]": angle}


@pytest.mark.parametrize("path", [(0, 100, -100, 100, -100, 100), (100, -100, 100), (0, -100, 100, -100)])
@pytest.mark.parametrize("percent", [3, 4])
def test_width_lost_motion_and_stiffness(path, percent):
    found = gearnorm.hysteresis(loop(path), rated_torque_nm=100, lost_motion_percent=percent).to_dict()
    expected = (0.8, 1 + 2 * percent / 25, 25)
    assert (found["width"], found["lost_motion"], found["stiffness"]) == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize(
    ("limit", "code"),
    [("width=50arcsec", 0), ("width=45arcsec", 1), ("stiffness=20Nm/arcmin", 0), ("stiffness=0.5Nm/arcsec", 1)],
)
def test_limits_decide_the_exit_code(cli, write, tmp_path, limit, code):
    assert cli("hysteresis", write("l.csv", as_text(loop())), "--limit", limit, "-o", "h.html").code == code
    assert "<svg" in (tmp_path / "h.html").read_text(encoding="utf-8")


def test_lost_motion_beyond_the_torque_reached_is_undecided():
    assert gearnorm.hysteresis(loop(), rated_torque_nm=5000, limits={"lost_motion": "9 arcmin"}).verdict == "undecided"


def test_loading_one_way_only_is_refused():
    with pytest.raises(gearnorm.InputError, match="does not change sign"):
        gearnorm.hysteresis(loop((0, 100, 0)))


def ellipse(points, width=0.5, play=0.0, peak=50, phase=0.0):
    """Simulated, at 20 N·m/arcmin. Its lost motion at ±1.5 N·m is 0.15 + play × tanh 3."""
    turn = phase + np.arange(points * 5 // 4 + 1 if phase else points + 1) / points * 2 * np.pi
    torque = peak * np.cos(turn)
    return torque, torque / 20 + width / 2 * np.sin(turn) + play / 2 * np.tanh(torque / 0.5)


def judged(torque, angle, unit="arcmin", **limits):
    result = gearnorm.hysteresis({"torque_Nm": torque, f"angle_{unit}": angle}, rated_torque_nm=50, limits=limits)
    style = gearnorm.Style("ru")
    assert style.document(result).notes and not style.words.missed
    return {i["id"]: i for i in result.to_dict()["indicators"] if i["verdict"]}


def test_play_within_a_coarse_step_gets_no_pass():
    found = judged(*ellipse(40, play=2), lost_motion="1arcmin")["lost_motion"]
    assert (found["verdict"], found["value"] < 1) == ("not_assessed", True)
    assert "up to 2.15 arcmin; take readings at ±1.5 N·m" in found["reason"]


@settings(max_examples=150)
@given(st.integers(8, 300), st.floats(0, 3), st.floats(0.1, 1), st.floats(-0.5, 0), st.sampled_from([1, -1]))
def test_no_sampling_passes_a_loop_that_is_over_its_limits(points, play, width, phase, sign):
    torque, angle = ellipse(points, width, play, phase=phase)
    limits = {"width": f"{0.97 * width}arcmin", "lost_motion": f"{0.97 * (0.15 + play * np.tanh(3))}arcmin"}
    result = gearnorm.hysteresis({"torque_Nm": torque, "angle_arcmin": sign * angle}, rated_torque_nm=50, limits=limits)
    assert "pass" not in [indicator["verdict"] for indicator in result.indicators]


@pytest.mark.parametrize(("points", "play"), [(40, 0), (42, 0), (401, 0), (4001, 2)])
def test_a_smooth_loop_passes_close_to_its_limits(points, play):
    limits = {"width": "0.53arcmin", "lost_motion": f"{0.17 + play}arcmin", "stiffness": "19.8Nm/arcmin"}
    assert {i["verdict"] for i in judged(*ellipse(points, play=play), **limits).values()} == {"pass"}


def test_a_noisy_loop_from_an_encoder_passes():
    (torque, angle), noise = ellipse(2000), np.random.default_rng(0).normal(size=(2, 2001))
    angle = np.round((angle + 0.005 * noise[0]) * 60) / 60
    found = judged(torque + 0.05 * noise[1], angle, width="0.6arcmin", lost_motion="0.25arcmin")
    assert {i["verdict"] for i in found.values()} == {"pass"}


@pytest.mark.parametrize(("step", "digits"), [(0.01, 2), (360 / 2**15, 5)])
def test_a_coarse_angle_gets_no_pass(step, digits):
    torque, angle = ellipse(4000, width=0.55)
    found = judged(torque, np.round(np.round(angle / 60 / step) * step, digits), "deg", width="0.5arcmin")["width"]
    assert (found["verdict"], found["value"]) == ("not_assessed", 0)
    assert f"steps of {step * 60:.1f}"[:-1] in found["reason"]


@pytest.mark.parametrize("fault", ["zero", "noise", "stuck half way"])
def test_a_dead_angle_gets_no_pass(fault):
    torque, angle = ellipse(400)
    dead = {
        "zero": 0 * angle,
        "noise": np.random.default_rng(0).normal(0, 0.01, 401),
        "stuck half way": np.where(np.arange(401) < 200, angle, angle[200]),
    }
    found = judged(torque, dead[fault], width="9arcmin", lost_motion="1arcmin", stiffness="1Nm/arcmin")
    assert all("does not follow" in i["reason"] for i in found.values())


def test_an_angle_at_the_end_of_its_range_is_not_stiff():
    torque, angle = ellipse(400)
    assert "stands still" in judged(torque, np.minimum(angle, 0.9), stiffness="25Nm/arcmin")["stiffness"]["reason"]


def test_a_loop_short_of_the_lost_motion_torque_is_not_left_out():
    torque, angle = np.hstack([ellipse(400, peak=10), ellipse(400, 0.05, peak=1.2)])
    data = {"torque_Nm": torque, "angle_arcmin": angle, "run": np.repeat([1, 2], 401)}
    options = {"group": "run", "rated_torque_nm": 50, "limits": {"lost_motion": "1arcmin"}}
    result, style = gearnorm.hysteresis(data, **options), gearnorm.Style("ru")
    assert (result.verdict, result.to_dict()["lost_motion"]) == ("undecided", pytest.approx(0.15))
    assert "loop 2 does not reach" in result.indicators[1]["reason"]
    assert style.document(result).notes and not style.words.missed
    assert gearnorm.hysteresis(data, loops="1", **options).verdict == "pass"


def test_appended_runs_need_their_numbers(cli, write):
    cli("hysteresis", write("l.csv", as_text(loop()) * 2)).refused("--group")


def rig(seed, noise=0.0, ripple=0.0, elastic=0.05, points=400, loops=3):
    """Simulated, in degrees: ±5 N·m, and a play of 2 that the shaft crosses in 40 readings once friction gives way."""
    random, torque, angle, flank = np.random.default_rng(seed), [], [], -1
    for load in np.interp(np.arange(points * loops + 1) / points % 1, [0, 0.25, 0.75, 1], [0, 5, -5, 0]):
        if load * flank < -1.5:
            torque += list(load + ripple * np.sin(np.arange(40) * 0.9 + random.uniform(0, 7)))
            angle += list(elastic * load + np.linspace(flank, -flank, 40))
            flank = -flank
        torque.append(load)
        angle.append(elastic * load + flank)
    scatter = random.normal(0, 1, (2, len(torque)))
    return {"torque_Nm": torque + noise * scatter[0], "angle_deg": angle + noise / 200 * scatter[1]}


@settings(max_examples=120)
@example(104, 0.375, 7, 0.005)
@example(98, 0.375, 7, 0.05)
@given(st.integers(0, 999), st.floats(0, 0.4), st.sampled_from([0, 2, 4, 7]), st.sampled_from([0.005, 0.05]))
def test_noise_and_ripple_in_the_torque_neither_split_nor_narrow_a_loop(seed, noise, ripple, elastic):
    found = gearnorm.hysteresis(rig(seed, noise, ripple, elastic), unit="deg", limits={"width": "1.9deg"}).to_dict()
    assert (len(found["loops"]), found["width"]) == (3, pytest.approx(2, rel=0.05))
    assert found["verdict"] != "pass"


def test_a_short_last_branch_closes_its_loop_within_the_noise():
    assert len(gearnorm.hysteresis(rig(152, 0.29, points=120), unit="deg").to_dict()["loops"]) == 3


@pytest.mark.parametrize("seed", range(10))
def test_a_noisy_loop_passes_clear_of_its_limits_and_never_beyond_them(seed):
    data = rig(seed, 0.2, points=1600)
    good, bad = ({"width": f"{2 * k}deg", "stiffness": f"{20 / k}Nm/deg"} for k in (1.25, 0.97))
    assert gearnorm.hysteresis(data, limits=good).verdict == "pass"
    assert "pass" not in [one["verdict"] for one in gearnorm.hysteresis(data, limits=bad).indicators]


def test_a_dip_of_the_torque_does_not_end_a_loop():
    data = loop((0, 100, -5, 12, -100, 100))
    data["angle [arcmin]"][400:1601] = data["torque [Nm]"][400:1601] / 25 - 0.4
    [found] = gearnorm.hysteresis(data).loops.values()
    assert np.degrees(found.width) * 60 == pytest.approx(0.8, rel=0.1)
    assert [(np.diff(branch.torque) * way >= 0).all() for branch, way in zip(found.branches, (-1, 1), strict=True)] == [
        True
    ] * 2


@pytest.mark.parametrize(("rated", "k2"), [(100, "pass"), (104, "pass"), (110, "not_assessed")])
def test_chord_stiffness(rated, k2):
    result = gearnorm.hysteresis(loop(), rated_torque_nm=rated, limits={"k1": "21Nm/arcmin", "k2": "24Nm/arcmin"})
    first, second = map(result.assessment.indicator, ("k1", "k2"))
    # Half the play of 1′ adds to the twist up to half the rated torque.
    assert (first.value, first.verdict) == (pytest.approx(rated / 2 / (rated / 50 + 0.5)), "fail")
    assert (second.value, second.verdict) == (pytest.approx(25) if k2 == "pass" else None, k2)


def reducer(peaks=(100, 100), zero=0.0, steps=200, play=40.0, width=30.0, noise=0.0, seed=0):
    """Simulated, in N·m and arcsec: 1 N·m/arcsec up to 100 N·m and twice that beyond. The sensor reads `zero` more."""
    path = [0, *(side * peak for peak in peaks for side in (1, -1)), 0]
    legs = [np.linspace(a, b, steps * (2 if a and b else 1) + 1)[1:] for a, b in pairwise(path)]
    torque = np.concatenate([[0], *legs])
    peak = np.concatenate([[peaks[0]], *(np.where(leg * leg[-1] > 0, abs(leg[-1]), np.abs(leg).max()) for leg in legs)])
    elastic = (torque + np.clip(torque, -100, 100)) / 2
    friction = -np.sign(np.gradient(torque)) * width / 2 * min(max(peaks), 100) / 100 * (1 - (torque / peak) ** 2)
    angle = elastic + play / 2 * np.tanh(torque) + friction * peak / max(peaks)
    scatter = np.random.default_rng(seed).normal(0, noise, angle.size)
    return {"torque [Nm]": torque + zero, "angle [arcsec]": angle + scatter}


def indicator(data, id, limit, **options):
    result = gearnorm.hysteresis(data, rated_torque_nm=100, unit="arcsec", limits={id: limit}, **options)
    style = gearnorm.Style("ru")
    assert style.document(result).notes and not style.words.missed
    return result.assessment.indicator(id)


@pytest.mark.parametrize("peaks", [(100, 100), (150, 150), (200,), (30, 30, 100, 100)])
def test_stiffness_is_taken_up_to_the_rated_torque_however_far_the_loop_goes(peaks):
    found = indicator(reducer(peaks), "stiffness", "1.08 Nm/arcsec")
    assert (found.verdict, found.value) == ("fail", pytest.approx(1, rel=0.02))


@pytest.mark.parametrize(
    ("id", "limit"), [("width", "60arcsec"), ("stiffness", "0.5Nm/arcsec"), ("stiffness", "2Nm/arcsec")]
)
def test_a_loop_short_of_the_rated_torque_does_not_show_its_figures(id, limit):
    found = indicator(reducer((80, 80)), id, limit)
    assert (found.verdict, "±100 N·m" in found.reason) == ("not_assessed", True)


@settings(max_examples=40)
@given(st.floats(-25, 25), st.sampled_from([7, 20, 200]), st.sampled_from([0, 0.3]), st.integers(0, 99))
def test_no_zero_of_torque_passes_too_much_lost_motion(zero, steps, noise, seed):
    data = reducer(zero=zero, steps=steps, noise=noise, seed=seed)
    assert indicator(data, "lost_motion", f"{(6 + 40 * np.tanh(3)) / 1.1}arcsec").verdict != "pass"


def test_a_zero_of_torque_matters_only_where_the_verdict_hangs_on_it():
    data = reducer(zero=4)
    assert "centred on 4" in indicator(data, "lost_motion", "40arcsec").reason.replace("3.9", "4")
    assert indicator(data, "lost_motion", "60arcsec").verdict == "pass"
    stated = indicator(data, "lost_motion", "40arcsec", torque_zero_nm=4)
    assert (stated.verdict, stated.value) == ("fail", pytest.approx(6 + 40 * np.tanh(3), rel=0.01))


def test_a_figure_between_coarse_steps_has_its_bounds_beside_it():
    result = gearnorm.hysteresis(reducer(steps=10, width=0), rated_torque_nm=100, unit="arcsec")
    assert "from 6 up to 46 arcsec" in result.assessment.indicator("lost_motion").reason


def test_stiffness_between_coarse_steps_does_not_pass_on_the_stiffer_part_beyond():
    found = indicator(reducer((200, 200), steps=3, play=0), "stiffness", "1.1 Nm/arcsec")
    assert (found.value > 1.1, found.verdict) == (True, "not_assessed")


@pytest.mark.parametrize(
    ("stated", "verdict"),
    [({}, "not_assessed"), ({"noise": "3arcsec"}, "pass"), ({"noise": "1arcsec"}, "not_assessed")],
)
def test_a_pass_takes_credit_only_for_established_noise(stated, verdict):
    assert indicator(reducer(steps=1000, play=0, noise=3), "width", "40arcsec", **stated).verdict == verdict


@pytest.mark.parametrize(("steps", "noise"), [(200, 0), (200, 1), (5, 0.1)])
@pytest.mark.parametrize(("id", "limit", "end"), [("width", "25arcsec", 0), ("stiffness", "1.1Nm/arcsec", 80)])
def test_a_clipped_angle_gets_no_pass(steps, noise, id, limit, end):
    data = reducer(steps=steps, play=0 if id == "width" else 40)
    angle = np.minimum(data["angle [arcsec]"], end)
    data["angle [arcsec]"] = angle + np.random.default_rng(0).normal(0, noise, angle.size)
    assert indicator(data, id, limit).verdict == "not_assessed"


@pytest.mark.parametrize(("header", "verdict"), [("angle", "not_assessed"), ("angle [arcsec]", "pass")])
def test_a_loop_too_small_to_be_true_needs_its_unit_from_the_file(header, verdict):
    torque, angle = reducer().values()
    data = {"torque [Nm]": torque, header: angle / 3600}
    assert indicator(data, "width", "20arcsec", angle="2:arcsec").verdict == verdict


@pytest.mark.parametrize("peaks", [(2, 2, 2, 100, 100), (100, 100, 5, 5, 5), (100, 10, 100), (100, 70, 40)])
def test_loops_of_very_different_sizes_are_all_found(peaks):
    found = gearnorm.hysteresis(reducer(peaks, steps=2000, play=0)).loops.values()
    assert [one.peak_torque_nm for one in found] == pytest.approx(peaks, rel=0.01)


@pytest.mark.parametrize(("rows", "verdict"), [(0, "fail"), (3, "not_assessed"), (8, "not_assessed")])
def test_a_late_torque_does_not_narrow_a_loop_into_a_pass(rows, verdict):
    torque, angle = reducer(play=0, noise=0.1).values()
    data = {"torque [Nm]": torque[: torque.size - rows], "angle [arcsec]": angle[rows:]}
    assert indicator(data, "width", "28arcsec").verdict == verdict


def actuator(peaks, small_twist=1.0, noise=0.0, saturation=np.inf, seed=0):
    """Simulated: each loop goes 0, +T, −T, 0, and is 1° wide if T is over 10 N·m, or else `small_twist` times that.

    The motor gives no more torque than `saturation`, and the shaft creeps on while it gives that.
    """
    cycle = np.interp(np.arange(1600), [0, 400, 1200, 1599], [0, 1, -1, 0])
    delivered = [np.clip(peak * cycle, -saturation, saturation) / min(peak, saturation) for peak in peaks]
    angles = []
    for peak, load in zip(peaks, delivered, strict=True):
        friction = -np.sign(np.gradient(cycle)) * (1 - load**2) / 2
        creep = 0.02 * np.cumsum(np.where(np.abs(load) == 1, load, 0)) / 400
        angles.append(((load + friction + creep) + 0.5) * (1 if peak > 10 else small_twist))
    torque = np.concatenate([peak * cycle for peak in peaks])
    random = np.random.default_rng(seed)
    return {
        "torque [Nm]": torque + random.normal(0, noise, torque.size),
        "angle [deg]": np.concatenate(angles) + random.normal(0, 1e-3 * small_twist, torque.size),
        "loop": np.repeat(np.arange(len(peaks)), cycle.size),
    }


@pytest.mark.parametrize("group", [None, "loop"])
@pytest.mark.parametrize("large_first", [False, True])
@pytest.mark.parametrize(("small_nm", "small_twist", "noise"), [(5, 0.02, 0.25), (3.2, 1, 0.2), (0.5, 0.2, 0.02)])
def test_small_loops_are_found_beside_large_ones_whatever_their_twist(group, large_first, small_nm, small_twist, noise):
    peaks = [25, 25, small_nm, small_nm, small_nm] if large_first else [small_nm, small_nm, small_nm, 25, 25]
    found = gearnorm.hysteresis(actuator(peaks, small_twist, noise), group=group, unit="deg").to_dict()["loops"]
    assert [one["width"] for one in found] == pytest.approx([1 if nm > 10 else small_twist for nm in peaks], rel=0.03)


@pytest.mark.parametrize("seed", range(5))
def test_noise_at_the_start_of_a_numbered_loop_is_no_loop(seed):
    data = actuator([4, 4, 4], noise=0.4, seed=seed)
    result = gearnorm.hysteresis(data, group="loop", limits={"width": "1.5deg"})
    assert (len(result.loops), result.verdict) == (3, "pass")


def test_a_saturated_motor_is_not_taken_for_a_late_torque():
    result = gearnorm.hysteresis(actuator([40, 40], saturation=25), group="loop")
    assert [one.lag.most_nm for one in result.loops.values()] == [0, 0]


@pytest.mark.parametrize("steps", [14, 72, 73])
def test_a_lag_of_one_row_is_found_whether_or_not_a_reading_falls_on_the_turn(steps):
    torque = 100 * (4 * np.abs(np.arange(steps + 2) / steps % 1 - 0.5) - 1)
    angle = torque + np.random.default_rng(0).normal(0, 0.1, torque.size)
    (found,) = gearnorm.hysteresis({"torque [Nm]": torque[:-1], "angle [arcsec]": angle[1:]}).loops.values()
    assert found.lag.likeliest_nm == pytest.approx(400 / steps, rel=0.05)


def ramps(width_arcsec, rows=200, stiffness=15):
    """Simulated: two cycles to ±50 N·m, with the angle in arcsec and the stiffness in N·m/arcmin."""
    phase = np.arange(2 * rows + 1) / rows
    torque = 50 * (4 * np.abs(phase % 1 - 0.5) - 1)
    friction = np.where(phase % 1 < 0.5, 0.5, -0.5) * width_arcsec * (1 - (torque / 50) ** 2)
    return torque, torque * 60 / stiffness + friction + np.random.default_rng(0).normal(0, 0.1, torque.size)


def width_verdict(torque, angle, limit="60arcsec"):
    return judged(torque, angle, "arcsec", width=limit)["width"]["verdict"]


@pytest.mark.parametrize(
    ("width", "drift", "verdict"), [(70, 60, "not_assessed"), (40, -100, "not_assessed"), (40, 20, "pass")]
)
def test_a_verdict_holds_with_and_without_a_drift(width, drift, verdict):
    torque, angle = ramps(width)
    assert width_verdict(torque, angle + np.linspace(0, drift, angle.size)) == verdict


@pytest.mark.parametrize("rows", [200, 2000])
def test_rows_that_go_against_the_load_do_not_narrow_a_loop(rows):
    torque, angle = ramps(70, rows)
    assert width_verdict(torque, np.where(np.abs(torque) < 0.5, 0, angle), "68arcsec") == "not_assessed"


@pytest.mark.parametrize("rows", [1, 3])
def test_a_late_torque_shows_under_a_sine(rows):
    phase = np.arange(601) / 200 * 2 * np.pi
    torque = 50 * np.cos(phase)
    angle = 5 * torque + 35 * np.sin(phase) * np.abs(np.sin(phase)) + np.random.default_rng(0).normal(0, 0.1, 601)
    assert width_verdict(torque[:-rows], angle[rows:]) == "not_assessed"
    assert width_verdict(torque, angle, "75arcsec") == "pass"


@pytest.mark.parametrize(
    ("share", "options", "verdict"), [(0.3, {}, "undecided"), (0.02, {}, "pass"), (0.3, {"ignore": ["2"]}, "pass")]
)
def test_an_input_that_moves_counts_against_a_pass(share, options, verdict):
    torque, twist = ramps(70 if share > 0.1 else 40)
    data = {"torque [Nm]": torque, "input angle [arcsec]": share * twist, "output angle [arcsec]": (1 - share) * twist}
    result = gearnorm.hysteresis(data, rated_torque_nm=50, limits={"width": "60arcsec"}, **options)
    assert result.verdict == verdict


def test_counts_show_where_the_angle_never_stands():
    torque, angle = ramps(68, rows=40, stiffness=4.5)
    angle = np.round((angle + 16) / 50) * 50  # The width then reads as 50.
    assert width_verdict(torque, angle) == "not_assessed"


def test_an_angle_that_gains_under_a_step_at_high_torque_shows_no_stiffness():
    torque, angle = ramps(10, rows=800, stiffness=25)
    angle = np.round(np.clip(angle, -85, 85) / 20) * 20
    assert judged(torque, angle, "arcsec", k2="30Nm/arcmin")["k2"]["verdict"] == "not_assessed"


@pytest.mark.parametrize(("rows", "shape"), [(100, "ramp"), (400, "ramp"), (400, "sine")])
def test_a_fair_loop_with_play_and_a_noisy_torque_passes(rows, shape):
    random = np.random.default_rng(1)
    phase = np.arange(2 * rows + 1) / rows
    torque = 50 * (np.cos(2 * np.pi * phase) if shape == "sine" else 4 * np.abs(phase % 1 - 0.5) - 1)
    angle = 4 * torque + 13 * np.tanh(torque / 0.6) + np.where(phase % 1 < 0.5, 20, -20) * (1 - (torque / 50) ** 2)
    noise = random.normal(0, [[0.07], [0.3]], (2, torque.size))
    assert width_verdict(torque + noise[0], angle + noise[1]) == "pass"


@pytest.mark.parametrize("path", [(50, -50, 50), (0, 50, -50, 50)])
def test_a_loop_that_is_open_at_its_turns_has_no_drift(path):
    torque = np.interp(np.arange(0, len(path) - 1, 1 / 200), range(len(path)), path)
    angle = 4 * torque - 25 * np.sign(np.gradient(torque)) + np.random.default_rng(0).normal(0, 0.05, torque.size)
    assert width_verdict(torque, angle, "55arcsec") == "pass"


@pytest.mark.parametrize(
    ("header", "verdict"),
    [("load cell [Nm]", "undecided"), ("T_act [Nm]", "undecided"), ("setpoint [Nm]", "pass"), ("motor [Nm]", "pass")],
)
def test_any_other_column_in_a_unit_of_torque_may_be_the_true_one(header, verdict):
    columns = loop()
    columns[header] = 0.8 * columns["torque [Nm]"]
    assert gearnorm.hysteresis(columns, limits={"stiffness": "22 Nm/arcmin"}).verdict == verdict


@pytest.mark.parametrize(("softer", "verdict"), [(10.5, "undecided"), (13, "pass")])
def test_a_soft_side_does_not_hide_behind_a_stiff_one(softer, verdict):
    phase = np.linspace(0, 4 * np.pi, 1201)
    torque = 67 * np.cos(phase)
    angle = torque / np.where(torque < 0, softer, 18) + 0.3 * np.sin(phase)
    data = {"torque [Nm]": torque, "angle [arcmin]": angle}
    assert gearnorm.hysteresis(data, limits={"stiffness": "12 Nm/arcmin"}).verdict == verdict
