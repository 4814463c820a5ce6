"""Quick slices of benchmarks/false_pass.py and benchmarks/short_records.py."""

import short_records
from false_pass import KINDS, one_unit, share


def test_no_false_pass():
    outcomes = [one_unit(seed) for seed in range(320)]
    assert {one.kind for one in outcomes} == set(KINDS)
    assert [one for one in outcomes if one.outside and not one.noisy and one.verdict == "pass"] == []
    # Of 80 units at a risk of 2.3 %, more than 6 pass about once in 400 slices.
    assert share(outcomes, "pass", True, True)[0] <= 100 * 6 / 80
    # Passing nothing would meet both bounds.
    assert share(outcomes, "pass", False, False)[0] > 90
    assert "refused" not in {one.verdict for one in outcomes}


def test_realistic_records_pass_good_units_and_no_bad_one():
    outcomes = [short_records.one_unit(seed) for seed in range(1, 50, 3)]
    good = [one.good for one in outcomes if one.apart]
    assert "pass" not in {one.bad for one in outcomes} and "fail" not in {one.good for one in outcomes}
    assert good.count("pass") >= 0.8 * len(good) > 8


def test_a_unit_whose_uncertainty_dwarfs_its_value_gets_a_limit_above_zero():
    assert "refused" not in {one_unit(seed).verdict for seed in (751, 5063, 8083)}
