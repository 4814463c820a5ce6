from pathlib import Path

import pytest

import gearnorm
from gearnorm.testing import contract_cases, synthetic_curve
from gearnorm_chain import ChainStage

DRIVE = Path(__file__).parents[1] / "drive.yaml"


# With no Russian reports to make, pass languages=() as well.
@pytest.mark.parametrize("case", contract_cases(ChainStage), ids=str)
def test_the_contract(case):
    case()


def test_the_ratio_is_the_datasheets():
    """Take this figure from a datasheet or a count of turns, not from your own formula."""
    assert gearnorm.load_drive(DRIVE).ratio == 3.5


def test_a_bad_mesh_fails_and_is_named():
    result = gearnorm.check(DRIVE, synthetic_curve(DRIVE, {"A1": 0.3, "Az": 3}))
    assert (result.verdict, result.indicator("Az").verdict, result.indicator("A1").verdict) == ("fail", "fail", "pass")
