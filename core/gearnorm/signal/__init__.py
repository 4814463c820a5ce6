"""Signal analysis on plain numpy arrays. It knows no drive and makes no sentence. These names are public.

Positions may be in any unit, and an order is the number of cycles in one of that unit. gearnorm uses output turns.
"""

from gearnorm.signal.harmonic_fit import HarmonicFit, fit_harmonics
from gearnorm.signal.line_search.search import find_lines
from gearnorm.signal.lines import Lines
from gearnorm.signal.noise import white_noise_deviation
from gearnorm.signal.pulses import find_spikes
from gearnorm.signal.segments import turning_points
from gearnorm.signal.smoothing import running_mean
from gearnorm.signal.trend import straight_line
from gearnorm.signal.unwrapping import unwrap_angle

__all__ = [
    "HarmonicFit",
    "Lines",
    "find_lines",
    "find_spikes",
    "fit_harmonics",
    "running_mean",
    "straight_line",
    "turning_points",
    "unwrap_angle",
    "white_noise_deviation",
]
