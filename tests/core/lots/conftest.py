import numpy as np
import pytest

from simulated import curve

STEADY = {1: 0.8, 2: 0.3, 3.6: 0.2, 90: 0.25, 180: 0.1, 37.3: 0.15}


@pytest.fixture
def made():
    """Simulated spur units, each with its own angles. Order 3 is a runout, and 37.3 belongs to no part."""

    def units(count, seed, changed=None):
        random = np.random.default_rng(seed)
        for number in range(count):
            lines = {order: size * random.lognormal(0, 0.12) for order, size in STEADY.items()}
            lines |= {3: random.rayleigh(0.08)} | (changed or {}).get(number, {})
            yield curve(lines, points=1000, seed=int(random.integers(1 << 30)), noise=0.03, jitter=0.2)

    return lambda *arguments: list(units(*arguments))
