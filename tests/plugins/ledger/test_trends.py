"""All figures are simulated."""

import datetime
import shutil

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearnorm
from gearnorm_examples.simulate_line import line_files
from gearnorm_ledger import attempts
from gearnorm_ledger.control_chart import RULES, ControlChart, Point, broken_rules
from subjects import in_russian


def first_rule_by_hand(scores):
    """Of the last score."""
    for rule, (many, row, beyond) in enumerate([(1, 1, 3), (2, 3, 2), (4, 5, 1), (8, 8, 0)], 1):
        for side in (1, -1):
            if side * scores[-1] > beyond and sum(side * score > beyond for score in scores[-row:]) >= many:
                return rule
    return 0


@given(st.lists(st.sampled_from([-3.5, -2.5, -1.5, -0.5, 0.5, 0.6, 1.5, 1.6, 2.5]), min_size=2, max_size=40), st.data())
def test_the_run_rules_are_those_of_a_plain_loop_however_the_points_come(scores, data):
    cut = data.draw(st.integers(0, len(scores) - 1))
    found = broken_rules(np.array(scores[cut:]), np.array(scores[:cut]), RULES)
    assert found.tolist() == [first_rule_by_hand(scores[: end + 1]) for end in range(cut, len(scores))]


def chart_of(values, baseline, rules=RULES):
    chart = ControlChart(baseline, rules)
    for some in np.array_split(values, 7):
        chart.add([Point("", "", value) for value in some])
    chart.close()
    return chart


@pytest.mark.parametrize("shape", [lambda z: 100 + 5 * z, lambda z: 20 * np.exp(0.5 * z)])
@pytest.mark.parametrize(("rules", "one_in"), [([1], 350), ([1, 2, 3, 4], 60)])
def test_a_steady_process_gives_the_stated_share_of_signals(shape, rules, one_in):
    chart = chart_of(shape(np.random.default_rng(1).standard_normal(100_000)), 50_000, rules)
    assert chart.count / chart.signal_count == pytest.approx(one_in, rel=0.2)


def test_a_shift_is_seldom_chance_and_two_sigmas_are_found():
    random = np.random.default_rng(2)
    steady = [chart_of(random.normal(50, 2, 60), 30).shift for _ in range(300)]
    moved = [chart_of(random.normal(50, 2, 60) + 4 * (np.arange(60) >= 40), 30).shift for _ in range(100)]
    assert sum(map(bool, steady)) <= 3 and sum(map(bool, moved)) >= 90


def test_a_figure_that_never_varied_signals_only_when_it_jumps():
    assert [point.rule for point in chart_of(np.array([5.0] * 30 + [6.0]), 20).signals] == [1]


def test_groups_and_ppk_of_a_skewed_figure(any_line, cli, monkeypatch):
    monkeypatch.setattr(attempts, "PAGE_ROWS", 16)
    values = 20 * np.exp(0.4 * np.random.default_rng(5).standard_normal(56))
    days = [datetime.date(2026, 11, 30) + datetime.timedelta(days=n // 4) for n in range(56)]
    rows = [
        f"{n},{value:.3f},{day},{'AB'[n % 2]}\n" for n, (value, day) in enumerate(zip(values, days, strict=True), 1)
    ]
    any_line.set_up({"kind": "values", "file": "noise.csv"})
    any_line.write("noise.csv", "serial,noise [dB(A)],date,operator\n" + "".join(rows))
    lot = any_line.assess()
    [found] = cli("trend", any_line.ledger, "--format", "json").json["indicators"]
    median, sigma = np.exp(np.log(values).mean()), np.log(values).std(ddof=1)
    assert found["ppk"] == pytest.approx((60 - median) / (median * np.exp(3 * sigma) - median), rel=1e-3)
    assert found["ppk"] == pytest.approx(lot.summary.indicators[0].capability)
    assert [(one["name"], one["count"]) for one in found["groups"]] == [("2026-W49", 28), ("2026-W50", 28)]
    groups = gearnorm.trend(any_line.ledger, by="operator").indicators[0].groups
    assert [one.mean for one in groups] == pytest.approx([values[1::2].mean(), values[::2].mean()][::-1], rel=1e-4)
    assert gearnorm.trend(any_line.ledger, since="2026-12-07").units == 28


def test_the_demos_wearing_hob_is_flagged_before_a_unit_fails(write, tmp_path):
    for name, text in line_files().items():
        write(name, text)
    ledger = tmp_path / "line.db"
    shutil.move(tmp_path / "records", tmp_path / "later")
    (tmp_path / "records").mkdir()
    for last, worsening in ((26, []), (44, ["order 90"]), (60, ["order 90"])):
        for path in (tmp_path / "later").iterdir():
            if int(path.name[2:5]) <= last:
                shutil.move(path, tmp_path / "records")
        gearnorm.assess(tmp_path / "plan.yaml", ledger=ledger)
        trend = gearnorm.trend(ledger)
        assert [one.id for one in trend.indicators if one.is_worsening and one.order] == worsening
        assert any(one.verdict == "fail" for one in gearnorm.history(ledger).attempts) == (last == 60)
    assert "teeth" in trend.causes[0].cause
    assert not in_russian(trend)
