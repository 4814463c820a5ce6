"""A quick slice of benchmarks/spoiled_records.py. `--seed S --write FOLDER` there gives the files of any unit."""

import pytest

import gearnorm
from spoiled_records import KINDS, make_unit, one_unit

UNITS = 330


@pytest.fixture(scope="module")
def outcomes():
    return [one_unit(seed) for seed in range(UNITS)]


def test_no_spoiled_record_passes_a_bad_unit(outcomes):
    bad = [one for one in outcomes if not one.good]
    assert {one.kind for one in bad} == set(KINDS)
    assert [(one.seed, one.kind, one.spoilers) for one in bad if one.verdict == "pass"] == []


@pytest.mark.parametrize("seed", [1990, 9820, 15493])
def test_four_readings_of_noise_a_clipped_chord_and_a_torque_in_three_steps_do_not_pass(seed):
    assert one_unit(seed).verdict == "undecided"


def test_fair_records_pass_good_units(outcomes):
    good = [one for one in outcomes if one.good]
    not_passed = {one.seed: one.verdict for one in good if one.verdict != "pass"}
    assert set(not_passed.values()) <= {"undecided"}, not_passed
    # Where 97 % pass, more than 3 of these 30 are left undecided in about one slice in 80.
    assert len(good) == 30 and len(not_passed) <= 3, not_passed


def test_a_spoiled_record_raises_only_gearnorms_own_errors(outcomes):
    assert [(one.seed, one.error) for one in outcomes if one.verdict == "crash"] == []


def test_a_written_unit_gets_the_verdict_that_the_study_gave_it(outcomes, tmp_path):
    for kind in set(KINDS) - {"wheel"}:
        one = next(one for one in outcomes if one.kind == kind and one.verdict == "fail")
        _, _, trial = make_unit(one.seed)
        trial.write(tmp_path)
        assert gearnorm.assess(tmp_path / "plan.yaml").verdict == "fail", one.seed
