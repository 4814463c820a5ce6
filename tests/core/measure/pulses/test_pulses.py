import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearnorm
from gearnorm.measure.kinematic.acquire.pulses.glitches import remove_glitches
from gearnorm.measure.kinematic.acquire.pulses.train import Train
from simulated import BALL, amplitudes, analogue, as_text, error_at, shafts, spur, square

LINES = {1: 3.0, 2: 1.5, 3: 0.6, 3.6: 1.0, 4: 0.5, 7.2: 0.8, 90: 1.2, 180: 0.6}
BOOK_LINES = {1: 2.54, 2: 2.0, 12: 4.325, 294: 4.957}
TRUE_F = np.ptp(error_at(np.linspace(0, 2, 100_000), LINES))


def run(rate, turns=2.0, ripple=0.01):
    return shafts(np.arange(0, turns, 1 / rate), 3.6, LINES, ripple)


def edge_times(turns, time, lines):
    return np.interp(np.arange(np.ceil(turns[0] * lines), turns[-1] * lines), turns * lines, time)


def assert_true(result, rel=0.02, lines=LINES):
    assert amplitudes(result, lines) == pytest.approx(lines, rel=rel)
    if lines is LINES:
        assert result.indicator("kinematic_error").value == pytest.approx(TRUE_F, rel=rel)


@pytest.mark.parametrize("seed", range(4))
def test_noisy_waveforms_of_two_encoders_with_speed_ripple(seed):
    random = np.random.default_rng(seed)
    driving, driven = run(200_000)
    data = {"in": analogue(driving, 1000, random, faults=400), "out": analogue(driven, 2500, random, faults=400)}
    result = gearnorm.check(spur(), data, input_pulses="in:1000", output_pulses="out:2500")
    assert_true(result)
    assert not [event for event in result.events if event.kind != "spike"]


def test_a_differential_pair_cancels_common_noise():
    random = np.random.default_rng(0)
    driven = run(100_000, ripple=0)[1]
    signal, common = analogue(driven, 2500, random), random.normal(0, 4, driven.size)
    data = {"A": signal + common, "An": 5 - signal + common}
    result = gearnorm.check(spur(), data, output_pulses="A-An:2500", rate=100_000)
    assert_true(result)
    assert any("steady input speed is assumed" in note for note in result.notes)
    assert result.motion["output_speed_rpm"] == pytest.approx(60, rel=1e-4)


def test_quadrature_with_a_phase_error():
    random = np.random.default_rng(0)
    driving, driven = run(200_000)
    data = {
        name: analogue(turns, 1000, random, shift, noise=0.03, faults=50)
        for name, turns, shift in (("A1", driving, 0), ("B1", driving, 0.25), ("A2", driven, 0), ("B2", driven, -0.21))
    }
    assert_true(gearnorm.check(spur(), data, input_pulses="A1,B1:1000", output_pulses="A2,B2:1000"))


def test_a_fast_input_encoder_with_three_samples_a_level_loses_no_pulse():
    driving, driven = run(400_000)
    data = {"in": square(driving, 18_000), "out": square(driven, 2500)}
    result = gearnorm.check(spur(), data, input_pulses="in:18000", output_pulses="out:2500")
    assert_true(result)
    assert not result.events


def test_a_rattling_shaft_loses_no_pulse_to_the_glitch_filter():
    runs = 40 + 25 * np.sin(np.arange(300) / 3.5) + 40 * (np.arange(300) % 22 == 5)
    train = Train.of(np.cumsum(runs), np.arange(300) % 2 == 0)
    assert len(remove_glitches(train, -np.inf, np.inf)) == 300


@given(st.floats(0.15, 0.85), st.lists(st.integers(5, 190), unique=True, max_size=20), st.floats(0.2, 0.8))
def test_glitches_go_and_real_edges_stay_at_any_duty(duty, places, where):
    real = np.sort(np.r_[np.arange(100), np.arange(100) + duty])
    starts = [real[n] + where * (real[n + 1] - real[n]) for n in places]
    every = np.sort(np.r_[real, starts, np.add(starts, 0.01)])
    clean = remove_glitches(Train.of(every, np.arange(every.size) % 2 == 0), -np.inf, np.inf)
    assert clean.time.tolist() == real.tolist()


@pytest.mark.parametrize("shaft", ["input", "output"])
@pytest.mark.parametrize("fault", ["lost_pulse", "extra_pulse"])
@pytest.mark.parametrize("rough", [False, True])
@pytest.mark.parametrize("place", [0.31, 0.52, 0.77])
def test_a_lost_or_extra_pulse_is_located_and_not_graded(shaft, fault, rough, place):
    drive, ratio, lines = (BALL, 49, BOOK_LINES) if rough else (spur(), 3.6, LINES)
    time = np.arange(0, 2, 1e-5)
    turns = dict(zip(("input", "output"), shafts(time, ratio, lines, 0.01), strict=True))
    edges = {name: edge_times(turns[name], time, count) for name, count in (("input", 500), ("output", 2500))}
    at = int(place * edges[shaft].size)
    when = edges[shaft][at]
    extra = 0.6 * when + 0.4 * edges[shaft][at - 1]
    edges[shaft] = np.delete(edges[shaft], at) if fault == "lost_pulse" else np.insert(edges[shaft], at, extra)
    data = {f"{name} [s]": times for name, times in edges.items()}
    result = gearnorm.check(drive, data, input_edges="1:500", output_edges="2:2500")
    [event] = result.events
    assert (event.kind, event.time_s) == (fault, pytest.approx(when, abs=2e-3))
    assert shaft in event.where
    assert_true(result, lines=lines)


@pytest.mark.parametrize("level", [0, 1])
def test_a_pulse_missing_from_a_waveform(level):
    driving, driven = run(200_000)
    out = square(driven, 2500)
    out[np.floor(driven * 2500 + level / 2) == 3000] = level
    result = gearnorm.check(
        spur(), {"in": square(driving, 5000), "out": out}, input_pulses="in:5000", output_pulses="out:2500"
    )
    assert [event.kind for event in result.events] == ["lost_pulse"]
    assert_true(result)


def test_a_long_dropout_is_refused():
    driving, driven = run(100_000)
    out = square(driven, 2500) * ((driven < 1) | (driven > 1.01))
    with pytest.raises(gearnorm.InputError, match="pulses in a row are lost"):
        gearnorm.check(
            spur(), {"in": square(driving, 1000), "out": out}, input_pulses="in:1000", output_pulses="out:2500"
        )


def test_the_books_rough_reducer_with_one_encoder():
    time = np.arange(0, 1.02, 1 / 800_000)
    data = {"t_s": time, "A": 5 * square(shafts(time, 49, BOOK_LINES)[1], 2500)}
    result = gearnorm.check(BALL, data, output_pulses="A:2500")
    assert_true(result, 0.01, BOOK_LINES)
    assert not result.events


def test_edge_lists_of_unequal_length_in_one_file(cli, write):
    time = np.arange(0, 2, 1e-5)
    driving, driven = (
        edge_times(t, time, n) for t, n in zip(shafts(time, 3.6, LINES, 0.01), (1000, 2500), strict=True)
    )
    rows = [f"{t:.9f},{f'{driven[n]:.9f}' if n < driven.size else ''}\n" for n, t in enumerate(driving)]
    file = write("edges.csv", "in_s,out_s\n" + "".join(rows))
    assert_true(gearnorm.check(spur(), file, input_edges="in:1000", output_edges="out:2500"), 0.005)
    assert [channel["samples"] for channel in cli("inspect", file, "--format", "json").json["channels"]] == [
        driving.size,
        driven.size,
    ]


def test_a_streamed_file_gives_what_its_arrays_give(write, monkeypatch):
    random = np.random.default_rng(5)
    driving, driven = run(60_000, 1.2)
    data = {
        "in": analogue(driving, 500, random, faults=40).round(2),
        "out": analogue(driven, 1000, random, faults=40).round(2),
    }
    options = {"input_pulses": "in:500", "output_pulses": "out:1000"}
    whole = gearnorm.check(spur(), data, **options)
    monkeypatch.setattr("gearnorm.reading.table.text.BLOCK_CHARACTERS", (110_000, 110_000))
    streamed = gearnorm.check(spur(), write("w.csv", as_text(data, digits=2)), **options)
    assert amplitudes(streamed, LINES) == pytest.approx(amplitudes(whole, LINES), rel=1e-3)
    assert streamed.directions[0].points == whole.directions[0].points


def test_noise_alone_is_no_pulse_train():
    with pytest.raises(gearnorm.InputError, match="pulses"):
        gearnorm.check(spur(), {"A": np.random.default_rng(0).normal(size=50_000)}, output_pulses="A:1000", rate=1e4)


@pytest.mark.parametrize("seed", range(12))
def test_a_dropout_of_a_few_pulses_anywhere_is_not_graded(seed):
    random = np.random.default_rng(seed)
    driving, driven = run(200_000)
    data = {"in": analogue(driving, 1000, random), "out": analogue(driven, 2500, random)}
    for signal in data.values():
        start = random.integers(10_000, 390_000)
        signal[start : start + random.integers(20, 350)] = 5 * (seed % 2)
    assert_true(gearnorm.check(spur(), data, input_pulses="in:1000", output_pulses="out:2500"))


def test_a_pulse_lost_from_one_channel_of_a_quadrature_pair():
    driving, driven = run(400_000)
    data = {
        "in": square(driving, 5000),
        "A": square(driven, 1000) * (np.floor(driven * 1000) != 900),
        "B": square(driven, 1000, 0.23),
    }
    result = gearnorm.check(spur(), data, input_pulses="in:5000", output_pulses="A,B:1000")
    assert [event.kind for event in result.events] == ["lost_pulse"]
    assert_true(result)


def test_a_real_step_of_one_pitch_that_the_shaft_makes_up_is_gear_error():
    time, pitch = np.linspace(0, 1.3, 1_000_000), 1 / 8192
    driven = time - pitch * np.clip((time % 1 - 0.32) / (1.05 * pitch), 0, 1) * np.clip((0.36 - time % 1) / 0.04, 0, 1)
    data = {"in_s": edge_times(3.6 * time, time, 1000), "out_s": edge_times(driven, time, 8192)}
    result = gearnorm.check(spur(), data, input_edges="1:1000", output_edges="2:8192")
    assert result.indicator("kinematic_error").value == pytest.approx(21600 * pitch, rel=0.02)
    assert "repaired" not in {event.action for event in result.events}


def test_one_encoder_and_a_pause():
    time = np.linspace(0, 5, 1_000_000)
    nominal = np.cumsum(np.interp(time, [0, 2.2, 2.4, 3, 3.2], [1, 1, 0, 0, 1])) * time[1]
    edges = edge_times(nominal + error_at(nominal, LINES) / 21600, time, 2500)
    assert_true(gearnorm.check(spur(), {"t_s": edges}, output_edges="1:2500"))


def test_one_encoder_cannot_show_lost_motion():
    driven = 1.2 - np.abs(np.arange(240_000) / 1e5 - 1.2)
    data = {"A": square(driven, 1000), "B": square(driven, 1000, 0.25)}
    result = gearnorm.check(spur() | {"limits": {"lost_motion": "5 arcmin"}}, data, output_pulses="A,B:1000", rate=1e5)
    assert (result.verdict, result.lost_motion) == ("undecided", None)


def test_an_edge_timer_that_overflows():
    time = np.arange(0, 2, 1e-5)
    ticks = (np.rint(80e6 * edge_times(shafts(time, 3.6, LINES)[1], time, 2500)) + 4.25e9) % 2**32
    assert_true(gearnorm.check(spur(), {"T": ticks}, output_edges="T:2500", rate=80e6))
