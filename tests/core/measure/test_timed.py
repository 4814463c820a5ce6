"""Records against time, and the noise of a file's digits. The data are simulated."""

import numpy as np
import pytest

import gearnorm
from gearnorm.reading.columns.precision import rounding_of
from simulated import SPUR_LINES, amplitudes, error_at, spur

TIME = np.arange(3000) / 100
TURNS = TIME / 12  # the output makes 5 rpm, and the input 18
ERROR = error_at(TURNS, SPUR_LINES)


def test_one_encoder_against_time():
    result = gearnorm.check(spur(), {"time [ms]": 1000 * TIME, "angle [deg]": (360 * TURNS + ERROR / 60) % 360})
    assert amplitudes(result, SPUR_LINES) == pytest.approx(SPUR_LINES, rel=0.01)


def test_error_against_time_needs_the_speed():
    columns = {"time [s]": TIME, "error [arcmin]": ERROR}
    assert amplitudes(gearnorm.check(spur(), columns, speed_rpm=18), SPUR_LINES) == pytest.approx(SPUR_LINES, rel=0.01)
    with pytest.raises(gearnorm.InputError, match="--speed"):
        gearnorm.check(spur(), columns)


@pytest.mark.parametrize(
    "saved",
    [
        lambda values: values.round(2),
        lambda values: np.array([float(f"{value:.6g}") for value in values]),
        lambda values: values.astype(np.float32).astype(float),
        lambda values: np.array([float(str(value)) for value in values.astype(np.float32)]),
    ],
)
def test_rounding_is_what_saving_really_added(saved):
    true = 5000 + 3600 * TURNS + np.random.default_rng(0).normal(0, 0.1, TURNS.size)
    assert rounding_of(saved(true)) == pytest.approx(np.std(saved(true) - true), rel=0.2)


def test_even_steps_are_exact():
    assert rounding_of((np.arange(3000) * 1.08 % 360).round(2)) == 0
    assert rounding_of(np.delete(np.arange(1000) * 5.4, range(300, 306)).round(1)) == 0
