import math
from statistics import NormalDist

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearnorm
from gearnorm import Doubt, Estimate, Evidence
from gearnorm.conformity.single_test import assess_test
from simulated import curve, spur

ARCSEC = math.radians(1 / 3600)


def width(estimate, of_the_record=(), limit="60 arcsec", **options):
    """An estimate and its doubts in arc seconds, as the judge rules on it."""
    evidence = Evidence({"width": estimate.times(ARCSEC)}, doubts=[one.times(ARCSEC) for one in of_the_record])
    found = assess_test("hysteresis", evidence, limits={"width": limit}, unit="arcsec", **options)
    return found.assessment.indicator("width")


def test_causes_that_act_together_add_up_and_the_largest_is_named():
    noise, drift = Doubt(4, "noise", 4), Doubt(7, "drift", 0)
    assert width(Estimate(50, doubts=[noise, drift])).most == pytest.approx(57)
    for found in (
        width(Estimate(50, doubts=[noise, Doubt(7, "drift", 0, adds=True)])),
        width(Estimate(50, doubts=[noise]), [drift]),
    ):
        assert (found.verdict, found.reason) == ("not_assessed", "drift")
        assert (found.least, found.most) == pytest.approx((46, 61))


sizes = st.integers(0, 40)


@given(st.integers(1, 120), sizes, sizes, st.sampled_from([None, "at_least", "at_most"]))
def test_a_verdict_holds_for_the_whole_interval(value, more, less, bound):
    found = width(
        Estimate(value, "why", bound, doubts=[Doubt(more, "why", less)]),
        limit={"least": "20.5 arcsec", "most": "60.5 arcsec"},
    )
    least = -math.inf if bound == "at_most" else value - less
    most = math.inf if bound == "at_least" else value + more
    assert (found.verdict == "pass") == (least > 20.5 and most < 60.5)
    assert (found.verdict == "fail") == (least > 60.5 or most < 20.5)


def test_a_proof_fails_only_beyond_its_own_doubts_and_excuses_none_of_the_estimate():
    def verdict(least, **own):
        return width(Estimate(proof=Estimate(least, bound="at_least", doubts=[Doubt(0, "noise", 5)]), **own)).verdict

    assert [verdict(66), verdict(64)] == ["fail", "not_assessed"]
    assert verdict(10, value=50, doubts=[Doubt(20, "drift")]) == "not_assessed"


def test_the_probability_holds_the_doubts_too():
    doubts = [Doubt(10, "noise", 10)]
    passed, failed = (width(Estimate(value, doubts=doubts), uncertainty="4arcsec", rule="simple") for value in (49, 71))
    assert (passed.verdict, passed.probability) == ("pass", pytest.approx(NormalDist(59, 2).cdf(60)))
    assert (failed.verdict, failed.probability) == ("fail", pytest.approx(NormalDist(61, 2).cdf(60)))
    dead = width(Estimate(58, doubts=[Doubt(math.inf, "dead")]), uncertainty="4arcsec")
    assert (dead.verdict, dead.probability, dead.most, dead.reason) == ("not_assessed", None, None, "dead")


@pytest.mark.parametrize("grade", [None, 7])
def test_part_of_a_turn_reaches_no_grade(grade):
    result = gearnorm.check(spur(), curve(turns=0.2), grade=grade)
    assert (result.grade_achieved, result.grade_equivalent) == (None, None)
    assert "Kinematic error F" in dict(result.document().facts)["Grade reached"]


@pytest.mark.parametrize("seed", range(4))
def test_a_unit_passes_the_grade_that_it_reaches(seed):
    record = curve(turns=2, noise=0.1, seed=seed)
    assert gearnorm.check(spur(), record, grade=gearnorm.check(spur(), record).grade_achieved).verdict == "pass"


@pytest.mark.parametrize(("least", "verdict"), [("56.000", "undecided"), ("56000", "fail"), ("49000", "pass")])
def test_a_value_far_over_its_lower_limit_does_not_pass(least, verdict):
    evidence = Evidence({"stiffness": Estimate(49_800)})
    assert assess_test("hysteresis", evidence, limits={"stiffness": f"{least} Nm/rad"}).verdict == verdict
