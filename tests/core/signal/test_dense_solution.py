"""The estimator against plain dense solutions, which use none of its bands, spectra or chosen points."""

import numpy as np
import pytest

from gearnorm.signal import fit_harmonics
from gearnorm.signal.coverage import coverage
from gearnorm.signal.draws import shifts_of_figures
from gearnorm.signal.error_spectrum import ErrorSpectrum
from gearnorm.signal.mixed_model.posterior import solve_mixed_model
from gearnorm.signal.reconstruction import DenseCurve

NAMED = np.array([1, 2, 3.6, 7.2, 30.0])
WHITE = 0.02


def waves(turns, orders):
    angles = 2 * np.pi * np.outer(turns - turns.mean(), orders)
    return np.stack([np.cos(angles), np.sin(angles)], axis=2).reshape(turns.size, -1)


def dense_model(length):
    """The points, X, Z and G of a record with the output's other harmonics and with slow noise."""
    turns = np.arange(round(250 * length)) / 250
    harmonics = np.setdiff1d(np.arange(1.0, 60), NAMED)
    slow = np.arange(0.25, 60 * length, 0.5) / length
    deviations = np.concatenate([0.15 / (harmonics + 1), 0.03 / (slow * length + 2)])
    fixed = np.column_stack([waves(turns, NAMED), np.ones(turns.size)])
    return turns, fixed, waves(turns, np.concatenate([harmonics, slow])), np.repeat(deviations**2, 2)


@pytest.mark.parametrize("length", [1.3, 2, 3.4])
def test_the_banded_mixed_model_agrees_with_generalised_least_squares(length):
    """The dense solution is given the true variances, and the banded one has to estimate them."""
    turns, fixed, random_columns, variances = dense_model(length)
    precision = np.linalg.inv((random_columns * variances) @ random_columns.T + WHITE**2 * np.eye(turns.size))
    covariance = np.linalg.inv(fixed.T @ precision @ fixed)
    dense_errors = np.sqrt(covariance.diagonal()[:-1])

    differences, error_ratios, misses = [], [], []
    for seed in range(30):
        random = np.random.default_rng(seed)
        true = random.normal(0, 0.5, fixed.shape[1])
        effects = np.sqrt(variances) * random.normal(size=variances.size)
        values = fixed @ true + random_columns @ effects + random.normal(0, WHITE, turns.size)
        dense = (covariance @ fixed.T @ precision @ values)[:-1]
        fit = fit_harmonics(turns, values, NAMED, trend=True)
        banded = solve_mixed_model(
            fit, named=5, wanted=range(5), omitted=np.empty(0), shafts=[1.0, 3.6], rounding=0, detrend=False
        )
        differences.append((banded.pairs.ravel() - dense) / dense_errors)
        error_ratios.append(banded.errors.ravel() / dense_errors)
        misses.append((banded.pairs.ravel() - true[:-1]) / banded.errors.ravel())

    assert np.sqrt(np.mean(np.square(differences))) < 0.75
    assert 0.8 < np.median(error_ratios) < 1.4
    assert 0.9 < np.mean(np.abs(misses) < 2) < 0.995


def plain_figures(curves, points_in_a_step):
    centred = curves - curves.mean(axis=1, keepdims=True)
    steps = np.abs(curves[:, points_in_a_step:] - curves[:, :-points_in_a_step])
    above = np.where(centred > 0, centred, 0).sum(axis=1) / (centred > 0).sum(axis=1)
    below = np.where(centred < 0, -centred, 0).sum(axis=1) / (centred < 0).sum(axis=1)
    return {
        "kinematic_error": np.ptp(curves, axis=1),
        "local_error": steps.max(axis=1),
        "standard_deviation": centred.std(axis=1),
        "mean_error": above + below,
    }


@pytest.mark.parametrize("lines", [{1: 1.0}, {1: 0.5, 2: 0.2, 40: 0.3}, {40: 1.0}], ids=["one crest", "some", "many"])
@pytest.mark.parametrize("orders", [[1, 2, 40], range(1, 120)], ids=["of lines", "broad"])
def test_draws_at_chosen_points_agree_with_draws_of_the_whole_curve(lines, orders):
    turns, orders = np.arange(3000) / 3000, np.array(orders, dtype=float)
    curve = sum(size * np.cos(2 * np.pi * order * turns + order) for order, size in lines.items())
    variances = np.full(orders.size, 0.02**2 / orders.size)
    coefficients = np.random.default_rng(0).normal(size=(400, 2 * orders.size)) * np.repeat(np.sqrt(variances), 2)
    exact, drawn = plain_figures(curve[None], 3), plain_figures(curve + coefficients @ waves(turns, orders).T, 3)

    dense = DenseCurve.as_sampled(turns, curve, coverage(turns), step=0.001)
    shifts = shifts_of_figures([dense], [ErrorSpectrum(orders, variances)], step=0.001)
    for name, figures in drawn.items():
        changes = figures - exact[name]
        ratio = (abs(shifts[name].mean) + 3 * shifts[name].deviation) / (abs(changes.mean()) + 3 * changes.std())
        # A mean is drawn from a sample of the points, which can only widen its interval.
        assert 0.7 < ratio < (1.35 if name in ("kinematic_error", "local_error") else 6), name
