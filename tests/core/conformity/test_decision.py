import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearnorm
from simulated import BALL, curve, spur

LIMITED = BALL | {"limits": {"kinematic_error": "60 arcsec"}}


def judged(arcsec, **options):
    result = gearnorm.check(LIMITED, values={"kinematic_error": f"{arcsec} arcsec"}, unit="arcsec", **options)
    return result, result.indicator("kinematic_error")


@pytest.mark.parametrize(
    ("value", "verdict", "probability", "code"),
    [
        (55, "pass", 0.9938, 0),
        (57, "conditional_pass", 0.9332, 3),
        (62, "conditional_fail", 0.1587, 3),
        (65, "fail", 0.0062, 1),
    ],
)
def test_the_four_verdicts_of_the_guarded_rule(cli, write, value, verdict, probability, code):
    flags = ["--value", f"kinematic_error={value}arcsec", "--uncertainty", "4arcsec", "--format", "json"]
    outcome = cli("check", write("d.yaml", LIMITED), *flags)
    found = outcome.json["indicators"][0]
    assert (found["verdict"], round(found["probability"], 4), outcome.code) == (verdict, probability, code)


@pytest.mark.parametrize(("value", "verdict"), [(56, "pass"), (60, "conditional_pass"), (64, "conditional_fail")])
def test_a_value_on_a_border_takes_the_better_side(value, verdict):
    assert judged(value, uncertainty="4arcsec")[1].verdict == verdict


def test_the_simple_rule_and_a_wider_band():
    simple = judged(59, uncertainty="4arcsec", rule="simple")[1]
    assert (simple.verdict, simple.probability, simple.margin) == (
        "pass",
        pytest.approx(0.6915, abs=1e-4),
        pytest.approx(1),
    )
    assert judged(55, uncertainty="4arcsec", guard_band=1.5)[1].verdict == "conditional_pass"
    assert judged(59)[1].probability is None
    with pytest.raises(gearnorm.InputError, match="needs an uncertainty"):
        judged(59, rule="guarded")


@given(st.floats(1, 120), st.floats(0.01, 80))
def test_a_guarded_verdict_is_at_least_97_7_per_cent_sure(value, uncertainty):
    found = judged(f"{value:.6f}", uncertainty=f"{uncertainty:.6f}arcsec")[1]
    assert (found.verdict == "pass") == (found.probability > 0.9772498)
    assert (found.verdict == "fail") == (found.probability < 0.0227501)


@pytest.mark.parametrize(("uncertainty", "warned"), [(20, False), (20.1, True)])
def test_an_uncertainty_over_a_third_of_the_limit_is_warned_of(uncertainty, warned):
    assert any("over a third" in note for note in judged(10, uncertainty=f"{uncertainty}arcsec")[0].notes) == warned


def test_a_stand_gives_it_by_indicator_and_a_flag_replaces_it():
    stand = {"uncertainty": {"default": "6 arcsec", "harmonics": "2 arcsec", "order 90": "1 arcsec", "Azu": "9 arcsec"}}

    def found(**options):
        result = gearnorm.check(spur(), curve(), stand=stand, unit="arcsec", **options)
        return [result.indicator(key).uncertainty for key in ("kinematic_error", "A1", "Az", "asymmetry")]

    assert found() == [6, 2, 1, None]
    assert found(uncertainty={"A1": "3arcsec"}) == [6, 3, 1, None]
    assert found(uncertainty="4arcsec") == [4, 4, 4, None]


def test_a_stand_gives_it_from_its_parts_and_the_fit():
    parts = {"encoder_accuracy": "3 arcsec", "resolution": "1.2 arcsec", "repeatability": "0.5 arcsec"}
    result = gearnorm.check(spur(), curve(turns=5, noise=1), stand={"uncertainty": parts}, unit="arcsec", grade=9)
    assert result.rule == "guarded"
    assert result.indicator("kinematic_error").uncertainty == pytest.approx(2 * math.sqrt(2 * (3 + 0.12) + 0.25))
    fit = 60 * math.sqrt(2 / 6000)
    assert result.indicator("Az").uncertainty == pytest.approx(2 * math.sqrt(3 + fit**2 + 0.25), rel=0.02)


def test_the_fits_standard_error_is_the_scatter_of_repeated_runs():
    runs = [
        gearnorm.check(spur(), curve(turns=1.3, points=400, seed=seed, noise=0.05)).indicator("Au")
        for seed in range(100)
    ]
    assert np.std([run.value for run in runs]) == pytest.approx(np.mean([run.standard_error for run in runs]), rel=0.2)


def test_backlash_is_guarded_at_both_ends():
    drive = spur() | {"backlash": {"guaranteed_um": 160, "centre_distance_deviation_um": 70}}
    found = gearnorm.check(drive, values={"backlash": "165um"}, uncertainty="10um", grade=8).indicator("backlash")
    assert (found.verdict, found.probability) == ("conditional_pass", pytest.approx(0.8413, abs=1e-4))


def test_an_angle_says_nothing_of_a_lengths_uncertainty():
    result = gearnorm.check(spur(face_width_mm=30), values={"axis_skew": "9um"}, uncertainty="4arcsec", grade=8)
    assert any("No uncertainty is known for axis skew" in note for note in result.notes)


@pytest.mark.parametrize("text", ["4", "-4arcsec", "4%", "A9=1arcsec"])
def test_a_bad_uncertainty_is_refused(cli, write, text):
    cli("check", write("d.yaml", BALL), "--value", "A1=1arcmin", "--uncertainty", text).refused("uncertainty")


def test_a_limit_cannot_be_changed():
    limit = gearnorm.Limit(2.0)
    with pytest.raises(AttributeError):
        limit.upper = 1.0
    assert limit.holds(1.5) and not limit.holds(2.5)
