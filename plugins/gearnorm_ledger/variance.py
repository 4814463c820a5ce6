"""Gauge repeatability and reproducibility, by a crossed analysis of variance (AIAG, MSA, 4th edition).

With p parts, o operators and r trials, the mean squares MS give these variances. A negative one is 0.

    repeatability = MS_error                         interaction = (MS_interaction − MS_error) ÷ r
    operator = (MS_operator − MS_interaction) ÷ pr   part = (MS_part − MS_interaction) ÷ or

An interaction that may well be chance is pooled with the error, and the pooled square then stands for both.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import fdtrc

# The interaction is pooled if its p value is over this.
POOLED_OVER = 0.25


@dataclass(frozen=True)
class Deviations:
    """Standard deviations. `interaction_p` is None where there is one operator, or no scatter at all."""

    repeatability: float
    operator: float
    interaction: float
    part: float
    interaction_p: float | None

    @property
    def reproducibility(self) -> float:
        return math.hypot(self.operator, self.interaction)

    @property
    def grr(self) -> float:
        return math.hypot(self.repeatability, self.reproducibility)


def analyse_variance(readings: NDArray[np.float64]) -> Deviations:
    """`readings` have the shape (parts, operators, trials)."""
    parts, operators, trials = readings.shape
    cells = readings.mean(axis=2)
    mean = cells.mean()
    of_parts, of_operators = cells.mean(axis=1) - mean, cells.mean(axis=0) - mean
    of_cells = cells - mean - of_parts[:, None] - of_operators[None, :]

    error_sum, error_freedom = float(np.sum((readings - cells[:, :, None]) ** 2)), parts * operators * (trials - 1)
    interaction_sum, interaction_freedom = trials * float(np.sum(of_cells**2)), (parts - 1) * (operators - 1)
    part_square = operators * trials * float(np.sum(of_parts**2)) / (parts - 1)
    operator_square = parts * trials * float(np.sum(of_operators**2)) / max(operators - 1, 1)
    error_square = error_sum / error_freedom
    interaction_square = interaction_sum / interaction_freedom if interaction_freedom else error_square

    p_value = None
    if interaction_freedom and error_square:
        p_value = float(fdtrc(interaction_freedom, error_freedom, interaction_square / error_square))
    if p_value is not None and p_value > POOLED_OVER:
        error_square = interaction_square = (error_sum + interaction_sum) / (error_freedom + interaction_freedom)

    def deviation(variance: float) -> float:
        return math.sqrt(max(variance, 0))

    return Deviations(
        repeatability=deviation(error_square),
        operator=deviation((operator_square - interaction_square) / (parts * trials)),
        interaction=deviation((interaction_square - error_square) / trials),
        part=deviation((part_square - interaction_square) / (operators * trials)),
        interaction_p=p_value,
    )
