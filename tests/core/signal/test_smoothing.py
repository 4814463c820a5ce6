import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearnorm.signal.smoothing import block_means, isotonic_fit, running_mean

readings = st.lists(st.floats(-100, 100), min_size=1, max_size=12)


@given(readings, st.integers(0, 15))
def test_a_running_mean_is_the_mean_of_each_window(values, half_width):
    windows = [values[max(row - half_width, 0) : row + half_width + 1] for row in range(len(values))]
    assert running_mean(np.array(values), half_width) == pytest.approx([np.mean(one) for one in windows], abs=1e-9)


@given(st.integers(1, 30), st.integers(0, 40))
def test_centred_ends_leave_a_straight_line_as_it_is(count, half_width):
    line = 3 - 0.7 * np.arange(count)
    assert running_mean(line, half_width, centred_ends=True) == pytest.approx(line, abs=1e-9)


@given(readings, st.integers(1, 15))
def test_block_means_include_the_last_short_block(values, block):
    blocks = [values[start : start + block] for start in range(0, len(values), block)]
    assert block_means(np.array(values), block) == pytest.approx([np.mean(one) for one in blocks], abs=1e-9)


@given(readings)
def test_the_isotonic_fit_is_the_max_min_of_the_means_around_each_value(values):
    count = len(values)
    expected = [
        max(min(np.mean(values[start : end + 1]) for end in range(row, count)) for start in range(row + 1))
        for row in range(count)
    ]
    assert isotonic_fit(np.array(values)) == pytest.approx(expected, abs=1e-9)
