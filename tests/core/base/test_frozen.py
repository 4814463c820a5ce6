import pickle
from dataclasses import field, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearnorm.base.arrays import median
from gearnorm.base.frozen import frozen, holder


@frozen
class Point:
    x: int
    label: str = field(default="", compare=False)


@frozen
class Other(Point):
    pass


@holder
class Row:
    values: list


def test_frozen_instances_are_equal_by_their_compared_fields():
    assert {Point(1, "a"), Point(1, "b"), Point(2), Other(1)} == {Point(1), Point(2), Other(1)}
    assert Point(1) != Other(1)
    assert repr(replace(pickle.loads(pickle.dumps(Point(1, "a"))), x=2)) == "Point(x=2, label='a')"


def test_a_holder_equals_only_itself():
    row = Row([1])
    assert row in {row} and row != Row([1])


@given(st.lists(st.floats(-1e9, 1e9) | st.just(np.nan), min_size=1))
def test_the_median_is_numpys(values):
    assert median(np.array(values)) == pytest.approx(np.median(values), nan_ok=True)
