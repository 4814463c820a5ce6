"""Records that hide part of their error: each either gives the true value or withholds its verdict."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gearnorm
from simulated import BALL, DRIVES, amplitudes, curve, error_at, spur

LOW = {1: 2.4, 2: 0.8, 3: 0.5, 4: 0.4}
SLOTS = [1, 2, 3, 3.6, 4, 7.2, 90, 180]


def verdict(drive, data, order, limit):
    return gearnorm.check(drive | {"limits": {f"order {order}": f"{limit} arcmin"}}, data).verdict


def rough(seed):
    """Accumulated pitch errors: every whole order, falling as one over the order."""
    random = np.random.default_rng(seed)
    return {order: random.rayleigh(0.5) / order for order in range(5, 120)}


@pytest.mark.parametrize("hidden", [0.5, 1.4, 1.75, 2.5, 3.3])
@pytest.mark.parametrize("seed", range(3))
def test_a_line_between_the_low_orders_of_one_turn_passes_no_bad_slot(hidden, seed):
    data, slot = curve(LOW | {hidden: 1.0}, 1, seed=seed, noise=0.02), max(round(hidden), 1)
    assert verdict(BALL, data, slot, 0.9 * LOW[slot]) != "pass"


def test_a_curve_that_does_not_close_is_warned_of():
    closed, opened = (gearnorm.check(BALL, curve({1: 2.4, 1.5: size}, 1, noise=0.02)) for size in (0, 2))
    assert [any("leaks into" in note for note in result.notes) for result in (closed, opened)] == [False, True]


def test_a_drift_that_cancels_a_line_does_not_pass_it():
    # A rise of π over one turn has the first harmonic −sin.
    turns = np.arange(1200) / 1200
    data = {"angle_rev": turns, "error_arcmin": 1.5 * np.sin(2 * np.pi * turns) + np.pi * turns}
    assert gearnorm.check(BALL, data).indicator("A1").value == pytest.approx(0.5, abs=0.02)
    found = gearnorm.check(BALL | {"limits": {"order 1": "1 arcmin"}}, data).indicator("A1")
    assert (found.verdict, found.bound, found.grade) == ("not_assessed", None, None)


@pytest.mark.parametrize("name", ["ball", "spur", "planetary", "cycloidal"])
@pytest.mark.parametrize("turns", [1.3, 2])
def test_whole_orders_of_a_rough_curve_do_not_leak(name, turns):
    result = gearnorm.check(DRIVES[name], curve(LOW | rough(1), turns, noise=0.02))
    assert amplitudes(result, LOW) == pytest.approx(LOW, abs=0.012)


@settings(max_examples=12)
@given(st.integers(0, 10_000), st.sampled_from([1, 2, 3, 4]), st.sampled_from(["ball", "spur", "cycloidal"]))
def test_one_turn_of_a_rough_curve_gets_no_wrong_verdict(seed, slot, name):
    data = curve(LOW | rough(seed), 1, seed=seed, noise=0.02)
    assert verdict(DRIVES[name], data, slot, 0.95 * LOW[slot]) != "pass"
    assert verdict(DRIVES[name], data, slot, 1.05 * LOW[slot]) != "fail"


def test_one_turn_of_a_rough_curve_passes_where_its_lines_stand_apart():
    assert verdict(BALL, curve(LOW | rough(2), 1, noise=0.02), 1, 1.05 * LOW[1]) == "pass"


@pytest.mark.parametrize(("least", "noise"), [(-0.8, 0), (-9, 0.03), (-9, 0)])
def test_a_clipped_curve_never_passes(least, noise):
    data = curve({1: 1.2}, noise=noise)
    data["error [arcmin]"] = np.clip(data["error [arcmin]"], least, 0.8)
    assert gearnorm.check(spur(), data, grade=9).verdict == "undecided"


def test_the_flat_crests_of_a_finely_counted_sine_are_no_clipping():
    data = curve({1: 1.0})
    data["error [arcmin]"] = np.round(data["error [arcmin]"] * 20.49) / 20
    assert gearnorm.check(spur(), data, grade=9).verdict == "pass"


@pytest.mark.parametrize(("lines", "speed"), [({1: 1.3, 90: 0.6}, None), ({90: 0.6}, 432)])
def test_a_wrong_line_count_never_passes(lines, speed):
    fine = np.linspace(0, 2.2, 200_001)
    data = {"t [s]": np.interp(np.arange(1, 5498) / 2500, fine + error_at(fine, lines) / 21600, fine) / 2}
    right, wrong = (gearnorm.check(spur(), data, grade=7, output_edges=f"1:{n}", speed_rpm=speed) for n in (2500, 2000))
    assert (right.verdict, wrong.verdict) == ("fail", "undecided")
    assert "1.25 times" in wrong.indicator("Az").reason


def test_wrong_revolutions_never_pass():
    data = {"error_arcmin": curve({1: 1.3, 90: 0.6}, 4)["error [arcmin]"]}
    assert gearnorm.check(spur(), data, revolutions=3, grade=7).verdict == "undecided"


def test_a_wrong_speed_never_passes_a_spectrum():
    data = {"frequency [Hz]": [1, 90], "amplitude [arcmin]": [1.3, 0.6]}
    right, wrong = (gearnorm.check(spur(), data, grade=7, speed_rpm=n, floor="0.01 arcmin") for n in (216, 300))
    assert (right.verdict, wrong.verdict) == ("fail", "undecided")


@pytest.mark.parametrize(("unit", "first"), [("arcmin", 0), ("rad", 0), ("deg", 0.01)])
def test_amplitudes_that_were_rounded_away_never_pass(unit, first):
    data = {"order": SLOTS, f"amplitude [{unit}]": [first, *[0] * 7]}
    assert gearnorm.check(spur(), data, grade=7).verdict == "undecided"


@pytest.mark.parametrize("first", [0, 1])
def test_a_two_sided_fft_is_refused(first):
    heights = np.abs(np.fft.fft(error_at(np.arange(5120) / 1024, {90: 0.8}))) / 5120
    with pytest.raises(gearnorm.InputError, match="mirrors"):
        gearnorm.check(spur(), {"order": (first + np.arange(5120)) / 5, "amplitude_arcmin": heights})


@pytest.mark.parametrize("remark", ["# measured, NOT SIMULATED", "# Load: SIMULATED by a brake"])
def test_a_word_in_a_remark_does_not_excuse_a_stuck_sensor(write, remark):
    rows = "".join(f"{0.3 * row:.1f},12.00\n" for row in range(2400))
    result = gearnorm.check(spur(), write("stuck.csv", f"{remark}\nangle [deg],error [arcsec]\n{rows}"), grade=8)
    assert result.verdict == "undecided"
