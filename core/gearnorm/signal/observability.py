"""Whether a record's points pin down a curve of given orders between them too."""

import numpy as np

from gearnorm.signal.arrays import Array
from gearnorm.signal.normal_equations import dense_gram
from gearnorm.signal.sinusoids import sinusoids_at

# Points are enough, however they lie, if no step is longer than this share of a cycle (Gröchenig, 1992: under a half).
SURE_STEP = 0.4
# Combinations of lines that all but cancel along the whole record are no curve, and this keeps them out of the ratio.
RIDGE = 1e-6


def are_surely_observable(position: Array, orders: Array) -> bool:
    """Whether rising positions are so close together that no curve of these orders can hide between them."""
    return bool(orders.max(initial=0) * np.diff(position).max() <= SURE_STEP)


def hiding_factors(position: Array, orders: Array) -> Array:
    """For each order, how many times larger a curve that holds it can be than it looks at these positions.

    Take every sum of a level and lines of these orders. Its mean square about its mean is βᵀDβ along the whole record,
    and βᵀSβ at the positions. The eigenvalues of D against S are the ratios of the two for a set of curves that spans
    them all, and a line's factor is the root of the mean ratio of the curves that make it up, at its worst phase.

    The factor is about 1 for a line that the points show. It is vast for one that folds on to order 0 or on to another
    of the lines, and for one that is sampled twice a cycle.

    >>> turns = np.arange(200) / 100
    >>> (hiding_factors(turns, np.array([3, 50, 93, 200.0])) > 3).tolist()
    [False, True, False, True]
    """
    first, last = float(position.min()), float(position.max())
    every = np.concatenate([[0], orders])
    sinusoids = sinusoids_at(position, every, (first + last) / 2)
    sampled = _about_the_mean(sinusoids.products(sinusoids) / position.size)
    dense = _about_the_mean(dense_gram(every, (last - first) * position.size / (position.size - 1)))
    ridge = RIDGE * np.eye(len(dense))

    whitening = np.linalg.inv(np.linalg.cholesky(dense + ridge))
    seen_shares, curves = np.linalg.eigh(whitening @ (sampled + ridge) @ whitening.T)
    # The share of each cosine and sine that lies along each of those curves.
    shares = (np.linalg.cholesky(dense + ridge) @ curves) ** 2 / (dense + ridge).diagonal()[:, None]
    return np.asarray(np.sqrt(shares @ (1 / np.maximum(seen_shares, RIDGE))).reshape(-1, 2).max(axis=1))


def _about_the_mean(gram: Array) -> Array:
    """The lines' mean products less those of their means. The first two rows are the cosine and sine of order 0."""
    means = gram[0, 2:]
    return gram[2:, 2:] - np.outer(means, means)
