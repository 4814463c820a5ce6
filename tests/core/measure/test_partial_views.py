"""Records in which a short pass, a ramp or a straight line could hide a part of the error. All are simulated."""

import numpy as np
import pytest

import gearnorm
from simulated import drive, spur

BELT = drive(type="toothed_belt", driving_teeth=20, driven_teeth=72, belt_teeth=125, pitch_mm=5)
BELT_ORDER = 72 / 125
TWO_TURNS = np.arange(4000) / 2000


def wave(turns, order, amplitude, phase=0):
    return amplitude * np.cos(2 * np.pi * order * turns + phase)


def spur_error(turns):
    """In arcsec, as every error here. Its largest line is 14″."""
    return wave(turns, 1, 14, 5.1) + wave(turns, 3.6, 8, 5.7) + wave(turns, 90, 5, 3.8) + wave(turns, 180, 4, 4.6)


def noisy(error, deviation=0.3):
    return error + np.random.default_rng(0).normal(0, deviation, error.size)


def two_encoders(turns, error, ratio):
    return {"input angle [deg]": turns * 360 * ratio, "output angle [deg]": turns * 360 + noisy(error) / 3600}


def judged(of_drive, name, limit, data, unit="arcsec", **options):
    result = gearnorm.check(of_drive | {"limits": {name: f"{limit:.3f} {unit}"}}, data, unit=unit, **options)
    return result.indicator(name)


@pytest.mark.parametrize("rows", [60, 100, 200, 400])
@pytest.mark.parametrize(("limit", "verdict"), [(21, "not_assessed"), (12, "fail")])
def test_a_short_move_the_other_way_proves_no_line(rows, limit, verdict):
    turns = np.concatenate([np.arange(rows, 0, -1) / 2000, TWO_TURNS])
    error = spur_error(turns) + 60 * (np.arange(turns.size) < rows)
    found = judged(spur(), "any_order", limit, two_encoders(turns, error, -3.6))
    assert (found.verdict, found.value) == (verdict, pytest.approx(14, abs=0.1))


def test_a_fault_of_a_rack_within_the_run_up_is_judged():
    speed = np.concatenate([np.linspace(0, 1, 700), np.ones(5000), np.linspace(1, 0, 700)])
    turns = np.cumsum(speed) / 1500
    error_um = wave(turns, 1, 8) + wave(turns, 30, 4) + 40 * np.exp(-(((turns - 0.1) / 0.02) ** 2))
    data = {
        "time [s]": np.arange(turns.size) * 0.002,
        "input angle [deg]": turns * 360,
        "output position [mm]": turns * 60 * np.pi + noisy(error_um, 0.1) / 1000,
    }
    rack = drive(type="rack", pinion_teeth=30, module_mm=2)
    found = judged(rack, "kinematic_error", 45, data, unit="um", channel_lag="0")
    assert (found.verdict, found.value) == ("fail", pytest.approx(np.ptp(error_um), rel=0.03))


@pytest.mark.parametrize("phase", [0, 0.5, 2.5])
def test_the_speed_that_is_fitted_to_one_encoder_does_not_hide_a_belts_line(phase):
    turns = np.arange(1575) / 1500
    error = wave(turns - 0.525, BELT_ORDER, 40, phase - np.pi / 2) + wave(turns, 1, 5) + wave(turns, 72, 3)
    data = {"time [s]": turns * 20, "output angle [deg]": turns * 360 + noisy(error) / 3600}
    assert judged(BELT, "kinematic_error", np.ptp(error) / 1.12, data).verdict == "not_assessed"


def test_a_drift_widens_the_lost_motion_of_a_belt():
    out = np.arange(2600) / 2000
    turns = np.concatenate([out, out[::-1]])
    error = wave(turns, 1, 10, 1) + wave(turns, BELT_ORDER, 8) + wave(turns, 3.6, 15) + wave(turns, 72, 12)
    error += np.repeat([-30, 30], out.size) - np.linspace(0, 16, turns.size)
    found = judged(BELT, "lost_motion", 54, two_encoders(turns, error, 3.6))
    assert (found.verdict, found.most) == ("not_assessed", pytest.approx(60, abs=0.5))


def test_columns_that_each_start_from_zero_show_no_lost_motion():
    forward, backward = noisy(spur_error(TWO_TURNS) - 30), noisy(spur_error(TWO_TURNS) + 30, 0.2)

    def found(forward_zero, backward_zero):
        data = {
            "output angle [deg]": TWO_TURNS * 360,
            "forward error [arcsec]": forward - forward_zero,
            "backward error [arcsec]": backward - backward_zero,
        }
        return judged(spur(), "lost_motion", 40, data)

    assert found(forward[0], forward[0]).value == pytest.approx(60, abs=0.1)
    assert "its own zero" in found(forward[0], backward[0]).reason


@pytest.mark.parametrize("readings_a_cycle", [2.5, 5, 8])
def test_a_tone_at_rest_establishes_no_noise(readings_a_cycle):
    rough = spur_error(TWO_TURNS) + np.random.default_rng(1).uniform(-20, 20, TWO_TURNS.size)
    hunting = rough[0] + wave(np.arange(300), 1 / readings_a_cycle, 20)
    data = {
        "output angle [deg]": np.concatenate([np.zeros(300), TWO_TURNS * 360]),
        "error [arcsec]": noisy(np.concatenate([hunting, rough])),
    }
    assert judged(spur(), "kinematic_error", np.ptp(rough) / 1.12, data).verdict == "not_assessed"


def test_the_lines_of_a_spectrum_together_can_fail_f():
    data = {"order": [1, 90, 180], "amplitude [arcsec]": [30, 35, 30]}
    turns = np.arange(3600) / 3600
    deviation = np.std(wave(turns, 1, 30) + wave(turns, 90, 35) + wave(turns, 180, 30))
    found = judged(spur(), "kinematic_error", 60, data)
    assert (found.verdict, found.value) == ("fail", pytest.approx(2 * deviation))


def test_an_input_encoder_that_dies_on_the_way_back_leaves_the_unit_undecided():
    motor_turns = np.concatenate([np.arange(0, 22), np.arange(22, -1, -1)]) / 2
    input_deg = 360 * motor_turns
    input_deg[26:] = input_deg[26]
    data = {
        "time [s]": np.arange(motor_turns.size) * 0.002,
        "input angle [deg]": input_deg,
        "output angle [deg]": 360 * motor_turns / 11 + noisy(wave(motor_turns / 11, 1, 20)) / 3600,
    }
    roller = drive(type="roller", track_periods=10, track_diameter_mm=100)
    assert judged(roller, "kinematic_error", 80, data).verdict == "not_assessed"
