"""The harmonic fit, against numpy's own least squares and against closed forms. All data are simulated."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from gearnorm.signal import Lines, find_lines, fit_harmonics, sinusoids
from gearnorm.signal.line_search.refinement import explained_squares
from gearnorm.signal.normal_equations import inflation_over

ORDERS = np.array([1, 2.5, 7, 31.3])
SEEDS = st.integers(0, 10_000)


def positions(random, spacing, count):
    even = random.uniform(-3, 3) + np.arange(count) * random.uniform(1.2, 3) / count
    uneven = even + random.uniform(-0.4, 0.4, count) * (even[1] - even[0])
    return {"even": even, "uneven": uneven, "unsorted": random.permutation(uneven)}[spacing]


def design(position, orders, *more):
    """The model's columns, written out from the docstring."""
    offset = position - (position.min() + position.max()) / 2
    waves = [wave(2 * np.pi * order * offset) for order in orders for wave in (np.cos, np.sin)]
    return np.column_stack([np.ones(position.size), offset / np.ptp(position), *more, *waves])


def squares_left(columns, values):
    return np.sum((values - columns @ np.linalg.lstsq(columns, values)[0]) ** 2)


@given(SEEDS, st.sampled_from(["even", "uneven", "unsorted"]), st.integers(200, 700))
def test_coefficients_covariance_and_residual_are_those_of_plain_least_squares(seed, spacing, count):
    random = np.random.default_rng(seed)
    position, torque = positions(random, spacing, count), random.normal(size=count)
    columns = design(position, ORDERS, torque)
    values = columns @ random.normal(size=columns.shape[1]) + random.normal(0, 0.1, count) + 1e6
    expected = np.linalg.lstsq(columns, values)[0]
    residual = values - columns @ expected
    covariance = np.linalg.inv(columns.T @ columns) * (residual @ residual) / (count - columns.shape[1])

    fit = fit_harmonics(position, values, ORDERS, trend=True, covariates=[torque])
    assert fit.coefficients == approx(expected, abs=1e-5)
    assert fit.effects == approx(expected[2:3], abs=1e-5)
    assert fit.slope == approx(expected[1] / np.ptp(position), abs=1e-5)
    assert fit.residual == approx(residual, abs=1e-5)
    assert fit.covariance == approx(covariance, rel=1e-3, abs=1e-9)


@given(SEEDS, st.sampled_from(["even", "uneven", "unsorted"]))
def test_amplitudes_and_phases_are_those_of_the_formula(seed, spacing):
    random = np.random.default_rng(seed)
    position, amplitudes, phases = positions(random, spacing, 400), random.uniform(0.1, 2, 4), random.uniform(0.1, 6, 4)
    values = amplitudes @ np.cos(2 * np.pi * np.outer(ORDERS, position) + phases[:, None])
    fit = fit_harmonics(position, values, ORDERS)
    assert (fit.amplitudes, fit.phases) == (approx(amplitudes, abs=1e-5), approx(phases, abs=1e-5))
    assert fit.lines.at(position) == approx(values, abs=1e-5) and fit.slope == 0
    assert Lines(ORDERS, amplitudes, phases).at_shifts(position - 0.3, [0.3])[0] == approx(values, abs=1e-5)


def test_standard_errors_are_the_scatter_of_repeated_records():
    """Orders 3 and 3.4 are confounded in one turn, so their errors are well over a lone line's."""
    random, turns = np.random.default_rng(1), np.arange(300) / 300
    truth = np.cos(2 * np.pi * 3 * turns + 1) + 0.7 * np.cos(2 * np.pi * 3.4 * turns + 2)
    fits = [fit_harmonics(turns, truth + random.normal(0, 0.1, 300), [3, 3.4]) for _ in range(600)]
    for value, error in (("amplitudes", "amplitude_errors"), ("phases", "phase_errors")):
        scatter = np.std([getattr(fit, value) for fit in fits], axis=0)
        assert np.mean([getattr(fit, error) for fit in fits], axis=0) == approx(scatter, rel=0.1)
    assert fits[0].inflation == approx(inflation_over([3, 3.4], 1), rel=1e-3)
    assert fits[0].inflation.min() > 1.4


@given(SEEDS, st.sampled_from(["even", "uneven"]))
def test_related_fits_are_those_made_afresh(seed, spacing):
    random = np.random.default_rng(seed)
    position, values, other = positions(random, spacing, 300), *random.normal(size=(2, 300))
    related = fit_harmonics(position, other, ORDERS[:3]).with_only([0, 2]).with_lines(ORDERS[3:])
    related = related.with_values(values).with_trend(True)
    afresh = fit_harmonics(position, values, ORDERS[[0, 2, 3]], trend=True)
    assert related.coefficients == approx(afresh.coefficients, abs=1e-6)
    assert related.residual == approx(afresh.residual, abs=1e-6)


@given(SEEDS, st.sampled_from(["even", "uneven"]))
def test_what_a_line_explains_is_the_fall_in_the_sum_of_squares(seed, spacing):
    random = np.random.default_rng(seed)
    position, values = positions(random, spacing, 300), random.normal(size=300)
    fall = squares_left(design(position, ORDERS[:3]), values) - squares_left(design(position, ORDERS), values)
    without = fit_harmonics(position, values, ORDERS[:3], trend=True)
    assert explained_squares(without, ORDERS[3:]) == approx([fall], rel=1e-4, abs=1e-5)
    partial = without.with_lines(ORDERS[3:]).partial_amplitudes[-1]
    assert 300 * partial**2 / 2 == approx(fall, rel=1e-4, abs=1e-5)


def test_a_long_record_is_fitted_in_blocks_with_the_same_result(monkeypatch):
    random = np.random.default_rng(2)
    position, values = positions(random, "uneven", 1000), random.normal(size=1000)
    whole = fit_harmonics(position, values, ORDERS)
    monkeypatch.setattr(sinusoids, "LARGEST_KEPT_TABLE", 0)
    monkeypatch.setattr(sinusoids, "BLOCK_POINTS", 64)
    assert fit_harmonics(position, values, ORDERS).residual == approx(whole.residual, abs=1e-9)


@pytest.mark.parametrize("count", [100, 101])
def test_orders_beyond_half_the_sampling_rate_are_their_aliases(count):
    turns = np.arange(count) / count
    fit = fit_harmonics(turns, np.cos(2 * np.pi * 7 * turns + 1), [3, count + 7])
    assert (fit.amplitudes[1], fit.phases[1]) == approx((1, 1))
    assert fit_harmonics(turns, turns, [7, count - 7]).inflation.min() > 1000


@pytest.mark.parametrize("spacing", ["even", "uneven"])
def test_a_line_that_nobody_named_is_found(spacing):
    random = np.random.default_rng(3)
    position = positions(random, spacing, 2000)
    values = np.cos(2 * np.pi * 7 * position) + 0.2 * np.cos(2 * np.pi * 53.21 * position)
    known = fit_harmonics(position, values + random.normal(0, 0.02, 2000), [7])
    assert find_lines(known, highest_order=300) == approx([53.21], abs=0.01)


@pytest.mark.parametrize(
    ("position", "values", "words"),
    [
        ([0, 1, 2], [1, 2], "one length"),
        ([0, 1, 2], [1, np.nan, 2], "missing"),
        ([1, 1, 1], [1, 2, 3], "never changes"),
    ],
)
def test_unusable_arrays_are_refused(position, values, words):
    with pytest.raises(ValueError, match=words):
        fit_harmonics(position, values, [1])
