import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearnorm.base import arrays

VALUES = st.lists(st.floats(-1e6, 1e6), min_size=1, max_size=40).map(np.array)


@given(VALUES)
def test_the_quick_figures_are_numpys(values):
    assert (arrays.highest(values), arrays.lowest(values)) == (values.max(), values.min())
    assert (arrays.extent(values), arrays.largest_size(values)) == (np.ptp(values), np.abs(values).max())
    assert [arrays.mean_of(values), arrays.std_of(values)] == pytest.approx([values.mean(), values.std()], abs=1e-6)
    assert arrays.nth_smallest(values, values.size // 3) == sorted(values)[values.size // 3]


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 2), st.integers(0, 2)), max_size=40))
def test_what_is_remembered_is_what_would_be_worked_out(changes):
    recall, values = arrays.remembered(lambda array, factor: array * factor), np.zeros(4)
    for place, value, factor in changes:
        values[place] = value
        for given_ in (values, values.reshape(2, 2), values.view(np.int64)):
            assert np.array_equal(recall(given_, factor), given_ * factor)
        assert np.array_equal(recall(values, factor=factor), values * factor)


def test_only_short_arrays_are_remembered_and_no_caller_can_change_the_result():
    recall, short, long = arrays.remembered(np.cumsum), np.ones(9), np.ones(arrays.CACHED_NUMBERS + 1)
    assert recall(short) is recall(short.copy()) and recall(long) is not recall(long)
    with pytest.raises(ValueError, match="read-only"):
        recall(short)[0] = 0
