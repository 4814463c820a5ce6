"""How much a further order would explain, and the orders at which lines fit best."""

import numpy as np

from gearnorm.signal.arrays import Array
from gearnorm.signal.harmonic_fit import HarmonicFit
from gearnorm.signal.line_search.peaks import LEAST_DISTANCE, OVER_NOISE, least_amplitude
from gearnorm.signal.normal_equations import TINY, quadratic_forms

# In cycles over the whole record. Less of a cycle than the first is only a drift.
LEAST_CYCLES = 0.15
LONGEST_STEP = 0.25
SETTLED_WITHIN = 1e-3

MOST_ROUNDS = 12
# A line that is weak where it starts may be strong where it belongs, so it has this many rounds to get there.
ROUNDS_OF_GRACE = 3

# As a share of the number of points. It keeps a trial that the fit already holds from explaining anything.
TRIAL_RIDGE = 1e-7
# Levenberg's damping, as a share of the number of points. It shortens the step of a line that its neighbours can all
# but stand in for, which would otherwise wander among them.
STEP_DAMPING = 1e-7 / (2 * np.pi) ** 2


def explained_squares(fit: HarmonicFit, trials: Array) -> Array:
    """For each trial order, by how much the residual's sum of squares would fall if that line alone joined the fit.

    With T the trial's cosine and sine and r the residual, the score is s = Tᵀr. The information is
    J = TᵀT − TᵀX (XᵀX)⁻¹ XᵀT, and the fall is sᵀ J⁻¹ s.
    """
    sinusoids = fit.sinusoids_of(trials)
    scores = sinusoids.fourier_sums(fit.residual).reshape(-1, 2)
    cross = fit.products_with_lines(sinusoids).reshape(trials.size, 2, -1)
    ridge = TRIAL_RIDGE * fit.points
    information = _own_products(fit, trials) - cross @ fit.cofactors @ cross.swapaxes(1, 2) + ridge * np.eye(2)
    return quadratic_forms(scores, information, least_determinant=ridge**2)


def _own_products(fit: HarmonicFit, orders: Array) -> Array:
    """TᵀT for each order, from cos² θ = (1 + cos 2θ) ÷ 2, sin² θ = (1 − cos 2θ) ÷ 2 and cos θ sin θ = sin 2θ ÷ 2."""
    cosines, sines = fit.sinusoids_of(2 * orders).fourier_sums(np.ones(fit.points)).reshape(-1, 2).T
    products = np.array([[fit.points + cosines, sines], [sines, fit.points - cosines]]) / 2
    return np.asarray(np.moveaxis(products, -1, 0))


def refine_orders(known: HarmonicFit, orders: Array, highest_order: float) -> Array:
    """Move further orders to where they fit best beside the `known` lines, and drop those that prove to be no line."""
    for round_number in range(MOST_ROUNDS):
        if orders.size == 0:
            break
        fit = known.with_lines(orders)
        cycles = np.clip(_gauss_newton_steps(fit, orders.size), -LONGEST_STEP, LONGEST_STEP)
        amplitudes = fit.partial_amplitudes[known.orders.size :]

        is_line = amplitudes > max(least_amplitude(fit) / 4, OVER_NOISE * fit.lone_line_error)
        is_line &= (orders * fit.span >= LEAST_CYCLES) & (orders < highest_order)
        # Noise limits how well an order is known, and a step under that limit is the last.
        is_settled = np.abs(cycles) < np.maximum(SETTLED_WITHIN, fit.lone_line_error / np.maximum(amplitudes, TINY))

        orders = orders + cycles / fit.span
        if is_line.all() and is_settled.all():
            break
        if is_settled[is_line].all() or round_number >= ROUNDS_OF_GRACE:
            orders = orders[is_line]
        # Two that meet share one line. Neither would be needed beside the other, and both would be dropped.
        orders = distinct(orders, LEAST_DISTANCE / 2 / fit.span)
    return orders


def _gauss_newton_steps(fit: HarmonicFit, count: int) -> Array:
    """A step for each of the last `count` orders, in cycles over the record, with all else refitted.

    If a line a cos θ + b sin θ makes one more cycle over the record, it changes at first by
    2π × ramp × (b cos θ − a sin θ), where the ramp runs from −½ to ½. The steps are the regression of the residual on
    these derivatives, once the fit's own columns have been projected out of them.
    """
    amplitudes = np.maximum(fit.amplitudes[-count:], TINY)
    a, b = fit.pairs[-count:].T / amplitudes
    each = np.arange(count)
    quadratures = np.zeros((count, 2 * count))
    quadratures[each, 2 * each] = b
    quadratures[each, 2 * each + 1] = -a
    ramp = (fit.position - fit.centre) / fit.span
    derivatives = ramp * fit.sinusoids_of(fit.orders[-count:]).sum_of_lines(quadratures)

    cross = fit.products_with(derivatives)
    information = derivatives @ derivatives.T - cross @ fit.cofactors @ cross.T
    score = derivatives @ fit.residual
    steps = np.linalg.solve(information + STEP_DAMPING * fit.points * np.eye(count), score)
    return np.asarray(steps / (2 * np.pi * amplitudes))


def distinct(orders: Array, within: float) -> Array:
    """Less each order that is this near an earlier one."""
    kept: list[float] = []
    for order in orders.tolist():
        if all(abs(order - other) >= within for other in kept):
            kept.append(order)
    return np.array(kept, dtype=float)
