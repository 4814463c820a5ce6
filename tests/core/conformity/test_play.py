import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearnorm
from gearnorm.conformity.play import play
from simulated import as_text


def through_play(command, gap):
    """Where a shaft stands that is pushed across a gap."""
    shaft = [command[0]]
    for target in command[1:]:
        shaft.append(min(max(shaft[-1], target - gap / 2), target + gap / 2))
    return np.array(shaft)


def rocked(gap, noise=0.0, seed=0):
    swing = gap / 2 * np.clip(3 * np.sin(np.arange(1500) / 30), -1, 1)
    return {
        "time [s]": np.arange(1500) / 100,
        "angle [deg]": 40 + swing + np.random.default_rng(seed).normal(0, noise, 1500),
    }


def sent(command, gap, noise=0.0, seed=0, settling=1):
    shaft = np.convolve(
        np.pad(through_play(command, gap), (settling - 1, 0), "edge"), np.ones(settling) / settling, "valid"
    )
    return {"target [deg]": command, "actual [deg]": shaft + np.random.default_rng(seed).normal(0, noise, shaft.size)}


STOPS = np.tile([-10.0, 0, 10, 0], 6)
SWEEP = 20 * np.sin(np.arange(3000) / 100)
FORMS = {
    "rocked": rocked,
    "a row for each stop": lambda *given: sent(STOPS, *given),
    "a log of the stops": lambda *given: sent(np.repeat(STOPS, 50), *given, settling=15),
    "a sweep": lambda *given: sent(SWEEP, *given),
}


@given(
    st.sampled_from(list(FORMS)),
    st.floats(0.2, 2).map(lambda gap: gap * 1.00123),
    st.sampled_from([0, 0.005, 0.02]),
    st.integers(0, 99),
)
def test_each_way_of_testing_gives_the_play_and_no_wrong_verdict(form, gap, noise, seed):
    data = FORMS[form](gap, noise * gap, seed)
    tight, wide = (play(data, unit="deg", limits={"backlash": f"{share * gap}deg"}) for share in (0.98, 1.2))
    assert tight.to_dict()["backlash"] == pytest.approx(gap, rel=0.001 + 2 * noise)
    assert (tight.verdict != "pass", wide.verdict) == (True, "pass")


def test_the_command(cli, write, tmp_path):
    outcome = cli(
        "play", write("p.csv", as_text(rocked(0.5))), "--limit", "backlash=20arcmin", "-o", "p.html", "--format", "json"
    )
    assert (outcome.code, outcome.json["indicators"][0]["value"]) == (1, pytest.approx(30))
    assert "<svg" in (tmp_path / "p.html").read_text(encoding="utf-8")


def test_a_servo_log_in_counts_against_the_motors_angle():
    data = sent(np.repeat(STOPS, 20) * 10, 12)
    log = {"a": -200 * data["target [deg]"], "b": (data["actual [deg]"] + 4090) % 4096}
    assert play(log, target="a", angle="b:4096", unit="rev").to_dict()["backlash"] == pytest.approx(12 / 4096)


@pytest.mark.parametrize("data", [sent(SWEEP, 30), sent(SWEEP, 50, 0.01), rocked(0, 0.01)])
def test_a_shaft_that_never_crosses_its_play_gets_no_pass(data):
    result, style = play(data, limits={"backlash": "20deg"}), gearnorm.Style("ru")
    assert result.verdict == "undecided"
    assert style.document(result).notes and not style.words.missed and not style.words.matched


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (sent(np.arange(9.0), 1), "both sides"),
        ({"angle [deg]": np.arange(9.0)}, "to and fro"),
        ({"x": SWEEP}, "--angle"),
    ],
)
def test_a_record_that_cannot_show_play_is_refused(data, words):
    with pytest.raises(gearnorm.InputError, match=words):
        play(data)


PUSH = np.sin(np.arange(1500) / 30)


@pytest.mark.parametrize(
    "beside",
    [
        {"motor current [A]": PUSH},
        {"torque command [Nm]": PUSH},
        {"input voltage [V]": 12 + PUSH / 10},
        {"input angle [deg]": PUSH / 100},
    ],
    ids=lambda columns: next(iter(columns)),
)
def test_what_moves_with_a_rocked_shaft_is_no_target(beside):
    result = play(rocked(0.25, 1e-4) | beside)
    assert result.to_dict()["backlash"] == pytest.approx(15, rel=0.02)


@pytest.mark.parametrize("gives", [PUSH, np.clip(3 * PUSH, -1, 1)])
def test_an_input_that_gives_way_hides_no_play(gives):
    result = play(rocked(0.25, 1e-4) | {"input [counts]": 50 * gives}, limits={"backlash": "10 arcmin"})
    assert result.verdict == "undecided"


def test_a_commanded_move_is_not_taken_for_play():
    with pytest.raises(gearnorm.InputError, match="too far for play"):
        play({"angle [deg]": through_play(SWEEP, 0.1)})


def held_stops(gap, during_stay):
    """Simulated: gravity keeps the shaft on one flank, and `during_stay` is added in each stay of 60 readings."""
    target = np.repeat(STOPS, 60)
    noise = np.random.default_rng(0).normal(0, 0.002, target.size)
    return {"target [deg]": target, "actual [deg]": target - gap / 2 + np.tile(during_stay, STOPS.size) + noise}


@pytest.mark.parametrize(("start", "end"), [(10, 25), (30, 60), (45, 55)])
def test_a_push_while_the_target_is_held_shows_the_play(start, end):
    push = 0.5 * ((np.arange(60) >= start) & (np.arange(60) < end))
    result = play(held_stops(0.5, push), unit="deg", limits={"backlash": "0.4deg"})
    assert (result.verdict, result.to_dict()["backlash"]) == ("fail", pytest.approx(0.5, rel=0.03))


def test_a_brief_movement_at_a_target_allows_no_pass():
    result = play(held_stops(0.5, 0.5 * (np.arange(60) == 30)), limits={"backlash": "0.4deg"})
    assert result.verdict == "undecided"


def test_a_push_in_each_short_stay_is_not_taken_for_noise():
    data = {name: column[::12] for name, column in held_stops(0.5, 0.5 * (np.arange(60) == 36)).items()}
    assert play(data, limits={"backlash": "0.4deg"}).verdict == "undecided"


def test_a_shaft_that_creeps_to_its_target_passes():
    data = sent(np.repeat(STOPS, 200), 0.2)
    shaft = data["actual [deg]"]
    for row in range(1, shaft.size):
        shaft[row] += 0.9 * (shaft[row - 1] - shaft[row])
    assert play(data, limits={"backlash": "0.25deg"}).verdict == "pass"


@pytest.mark.parametrize(("empty", "verdict"), [([0, 1], "pass"), ([100], "pass"), (slice(0, None, 5), "undecided")])
def test_rows_with_empty_cells_are_left_out(empty, verdict):
    data = sent(np.repeat(STOPS, 10), 0.2)
    data["actual [deg]"][empty] = np.nan
    result = play(data, unit="deg", limits={"backlash": "0.3deg"})
    assert (result.verdict, result.to_dict()["backlash"]) == (verdict, pytest.approx(0.2))


def test_a_typed_unit_says_where_the_target_wraps():
    data = sent(SWEEP, 0.2)
    log = {"a": np.radians(data["target [deg]"]) % (2 * np.pi), "b": data["actual [deg]"]}
    assert play(log, target="1:rad", angle="2:deg", unit="deg").to_dict()["backlash"] == pytest.approx(0.2, rel=0.01)


@pytest.mark.parametrize("seed", range(10))
def test_a_few_readings_of_noise_are_no_swings(seed):
    noise = np.random.default_rng(seed).normal(0, 0.001, 20)
    assert play({"angle [deg]": noise}, limits={"backlash": "0.1deg"}).verdict == "undecided"


def test_a_few_readings_of_a_dial_on_each_flank_pass():
    dial = {"angle [deg]": [0.001, 0.302, 0.003, 0.301, 0.002]}
    assert play(dial, limits={"backlash": "0.4deg"}).verdict == "pass"


def test_a_pass_allows_for_one_count_of_a_coarse_encoder():
    data, count = sent(np.repeat(STOPS, 10), 0.125), 360 / 4096
    data["actual [deg]"] = np.round((data["actual [deg]"] + 0.04) / count) * count
    result = play(data, unit="deg", limits={"backlash": "0.11deg"})
    assert (result.to_dict()["backlash"], result.verdict) == (pytest.approx(count), "undecided")


@pytest.mark.parametrize("rows", [1, 30])
@pytest.mark.parametrize("seed", range(5))
def test_a_drive_without_play_passes_with_a_note(rows, seed):
    found = play(sent(np.repeat(STOPS, rows), 0, 0.002, seed), limits={"backlash": "0.1deg"})
    assert (found.verdict, any("one flank" in note for note in found.assessment.notes)) == ("pass", True)


@pytest.mark.parametrize("live_rows", [20, 40, 80])
@pytest.mark.parametrize("seed", range(5))
def test_noise_before_a_channel_froze_is_no_rocking(live_rows, seed):
    angle = np.pad(np.random.default_rng(seed).normal(0, 0.001, live_rows), (0, 300), "edge")
    assert play({"angle [deg]": angle}, limits={"backlash": "0.1deg"}).verdict == "undecided"


def test_the_movements_of_a_sparse_log_do_not_smooth_a_coarse_display():
    data = sent(np.repeat(STOPS, 3), 0.055, settling=2)
    data["actual [deg]"] = np.round(data["actual [deg]"] / 0.02) * 0.02
    result = play(data, unit="deg", limits={"backlash": "0.05deg"})
    assert (result.to_dict()["backlash"], result.verdict) == (pytest.approx(0.04), "undecided")


def verdict_in_russian_too(data, limit="10arcmin"):
    result, style = play(data, limits={"backlash": limit}), gearnorm.Style("ru")
    assert style.document(result).notes and not style.words.missed
    return result.verdict


def stops(targets, play_arcmin):
    """Simulated: one row for each stop, half the play short of its target."""
    targets = np.array(targets, float)
    way = np.sign(np.diff(targets, prepend=targets[0] - 1))
    noise = np.random.default_rng(0).normal(0, 3e-4, targets.size)
    return {"target [deg]": targets, "actual [deg]": targets - way * play_arcmin / 120 + noise}


@pytest.mark.parametrize("data", [sent(STOPS, 0), sent(np.repeat(STOPS[:4], 30), 0, 0.002)])
def test_no_play_needs_a_live_sensor_and_repeated_approaches(data):
    assert verdict_in_russian_too(data) == "undecided"


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(
    "cycle", [[0, 90, 180, 270, 360, 450, 360, 270, 180, 90, 0, -90], [0, 120, 240, 360, 240, 120]]
)
def test_an_angle_may_wrap_between_far_targets(cycle, way):
    data = stops(cycle * 2, 6.6)
    data["actual [deg]"] = way * data["actual [deg]"] % 360
    result = play(data, limits={"backlash": "10arcmin"})
    assert (result.to_dict()["backlash"], result.verdict) == (pytest.approx(6.6, abs=0.1), "pass")


@pytest.mark.parametrize(("far_play", "verdict"), [(14, "undecided"), (6, "pass")])
def test_targets_met_from_one_side_bound_the_play(far_play, verdict):
    targets = np.tile([-10, 0, 20, 40, 60, 50, 30, 0], 3)
    assert verdict_in_russian_too(stops(targets, np.where(targets > 0, far_play, 6))) == verdict


@pytest.mark.parametrize(("mean_play", "verdict"), [(8, "undecided"), (4, "pass")])
def test_a_sweep_is_held_to_its_widest_place(mean_play, verdict):
    target = 720 * np.abs(np.arange(8001) / 4000 % 1 - 0.5)
    data = stops(target, mean_play * (1 + 0.6 * np.sin(np.radians(20 * target))))
    assert verdict_in_russian_too(data) == verdict


def test_a_target_that_is_logged_late_hides_no_play():
    target, angle = sent(40 * np.abs(np.arange(4001) / 1000 % 1 - 0.5), 12 / 60, 3e-4).values()
    assert verdict_in_russian_too({"target [deg]": target[:-1], "actual [deg]": angle[1:]}, "11.5arcmin") == "undecided"


@pytest.mark.parametrize(("rail", "verdict"), [(3, "undecided"), (9, "fail")])
def test_a_sensor_at_the_end_of_its_range_hides_no_play(rail, verdict):
    angle = np.repeat([-6, 6] * 5, 30) + np.random.default_rng(0).normal(0, 0.05, 300)
    assert verdict_in_russian_too({"angle [arcmin]": np.minimum(angle, rail).round(2)}) == verdict
