import hashlib

import numpy as np
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import gearnorm
from gearnorm import learn
from gearnorm.lots.distribution import Distribution, deviations_for, share_range
from simulated import as_text, curve, spur


def test_good_units_pass_and_a_grown_or_new_line_fails(made, tmp_path):
    learned = learn(spur(), made(100, 1, {4: {90: 1.5}, 50: {1: 4}, 77: {251: 1}}))
    learned.write(tmp_path / "ours.yaml")
    limits = {one.id: one.limit for one in learned.limits}
    [unnamed] = [one.order for one in learned.limits if 37 < (one.order or 0) < 38]
    assert {"5", "51", "78"} <= set(learned.set_aside) and len(learned.set_aside) < 6
    assert (unnamed, limits["order 90"]) == (pytest.approx(37.3, abs=0.003), pytest.approx(0.25 * 1.5, rel=0.12))
    # The noise leaves a line a standard error of 0.03 × √(2 ÷ 2000).
    assert min(limits.values()) > 5 * 0.03 * 0.001**0.5 and "order 4" not in limits
    faults = [{1: 2.4}, {3.6: 0.6}, {37.3: 0.45}, {180: 0.3}, {123.4: 0.05}, {4: 0.05}]
    lot = gearnorm.check_lot(spur(), made(106, 2, dict(enumerate(faults))), standard=tmp_path / "ours.yaml")
    verdicts = [unit.verdict for unit in lot.units]
    assert verdicts[:6] == ["fail"] * 6 and verdicts.count("pass") >= 97


@pytest.mark.parametrize("truth", [stats.lognorm(0.25), stats.norm(1, 0.15), stats.rayleigh(), stats.halfnorm()])
def test_a_limit_is_exceeded_no_more_often_than_stated_whatever_the_shape(truth):
    lots = truth.rvs((300, 100), random_state=0)
    limits = [Distribution.of(lot).limit(0.001) for lot in lots]
    assert truth.sf(limits).mean() < 0.0015 and np.median(limits) < 1.4 * truth.isf(0.001)


def test_the_stated_range_holds_nine_lots_in_ten():
    truth, (low, high) = stats.lognorm(0.05), share_range(0.01, 5, 40)
    lots = truth.rvs((400, 5, 40), random_state=0)
    shares = np.array([1 - truth.cdf([Distribution.of(one).limit(0.002) for one in lot]).prod() for lot in lots])
    assert np.mean((low < shares) & (shares < high)) == pytest.approx(0.9, abs=0.05)


@given(st.floats(1e-6, 0.1), st.integers(15, 5000))
def test_the_factor_is_students(share, count):
    assert deviations_for(share, count) == pytest.approx(stats.t.isf(share, count - 1) * (1 + 1 / count) ** 0.5, 0.02)


@given(st.lists(st.floats(0, 1e3), min_size=10, max_size=40))
def test_any_sizes_give_a_limit_over_their_median(sizes):
    assert sorted(sizes)[(len(sizes) - 1) // 2] <= Distribution.of_the_good(np.array(sizes)).limit(1e-4) < np.inf


def test_the_guard_band_is_added(made):
    units = made(20, 3)
    plain, guarded = (learn(spur(), units, uncertainty=u).limits[1].limit for u in (None, "0.3 arcmin"))
    assert guarded - plain == pytest.approx(0.3, abs=0.05)


def test_the_command_writes_a_standard_that_records_its_lot(cli, write, made):
    files = [write(f"lot/u{n}.csv", as_text(unit)) for n, unit in enumerate(made(22, 4))]
    write("lot/u99.csv", "angle [deg],error [arcmin]\n0,1\n1,x\n")
    drive = write("d.yaml", spur() | {"grade": 3})
    found = cli("learn", drive, "lot", "-o", "ours.yaml", "--unit", "arcsec", "--format", "json").json
    text = drive.with_name("ours.yaml").read_text(encoding="utf-8")
    assert (found["reject"], len(found["unread"]), yaml.safe_load(text)["scheme"]) == (0.01, 1, "limits")
    assert hashlib.sha256(files[7].read_bytes()).hexdigest() in text and "1 % of good" in yaml.safe_load(text)["source"]
    assert cli("check", drive, files[0], "--standard", "ours.yaml").code == 0
    cli("learn", drive, "lot", "-o", drive).refused("is an input")
    cli("learn", drive, *files[:19]).refused("too small")
    cli("learn", drive, "lot", "--reject", "1").refused("0.01")


def test_what_the_records_cannot_show_gets_no_limit_and_a_warning():
    sizes = np.random.default_rng(0).normal(1, 0.1, 25)
    learned = learn(spur(), [{"order": [1, 90], "amplitude [arcmin]": [size, size / 4]} for size in sizes])
    style = gearnorm.Style("ru")
    assert [one.id for one in learned.limits] == ["order 1", "order 90"]
    assert len(style.document(learned).notes) == 2 and not style.words.missed | style.words.matched


def test_as_a_grade_the_mean_is_that_grades_allowance(tmp_path):
    units = [curve({1: 0.02 * size, 90: 0.004 * size}, noise=1e-4, seed=n) for n, size in enumerate([0.9, 1.1] * 10)]
    learn(spur(), units, as_grade=10).write(tmp_path / "ours.yaml")

    def limits(drive, grade, standard=tmp_path / "ours.yaml"):
        return {i.id: i.limit for i in gearnorm.check(drive, units[0], grade=grade, standard=standard).indicators}

    at_10 = limits(spur(), 10)
    assert (at_10["A1"], at_10["Az"], limits(spur(), 8)["A1"]) == pytest.approx((0.02, 0.004, 0.01), rel=2e-3)
    # 180 mm is interval 8 and 90 mm interval 6, whose bases of F are 11.086 and 18.52.
    assert limits(spur(module=1), 10)["A1"] == pytest.approx(0.02 * 18.52 / 11.086, rel=2e-3)
    assert at_10["kinematic_error"] == limits(spur(), 10, None)["kinematic_error"]
    assert at_10["A2"] > 5 * 1e-4 * (2 / 2400) ** 0.5
