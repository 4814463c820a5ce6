import pickle
from dataclasses import FrozenInstanceError, dataclass, field, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearnorm.base.arrays import median
from gearnorm.base.frozen import frozen, holder, sealed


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


def test_a_sealed_class_refuses_changes_and_a_frozen_dataclass_may_extend_it():
    base = sealed(type("Base", (), {"__annotations__": {"x": int}}))
    wider = dataclass(frozen=True)(type("Wider", (base,), {"__annotations__": {"y": int}}))
    assert base(1) == base(1) != wider(1, 2) == wider(1, 2)
    with pytest.raises(FrozenInstanceError):
        base(1).x = 2


def test_a_holder_equals_only_itself():
    row = Row([1])
    assert row in {row} and row != Row([1])


@given(st.lists(st.floats(-1e9, 1e9) | st.just(np.nan), min_size=1))
def test_the_median_is_numpys(values):
    assert median(np.array(values)) == pytest.approx(np.median(values), nan_ok=True)
