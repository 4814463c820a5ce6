"""The phase of each line in a result, and lines that are only the rounding of arithmetic. All data are simulated."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gearnorm
from simulated import BALL, curve, planetary, spur

LINES = {1: (0.8, 30), 3.6: (0.3, 200), 90: (0.25, 315)}


@settings(max_examples=12)
@given(st.floats(-700, 700), st.sampled_from([1, -1]), st.sampled_from([0, 0.3]))
def test_a_phase_counts_from_the_zero_of_the_angle_wherever_the_record_starts(start, way, jitter):
    random = np.random.default_rng(0)
    degrees = start + way * (np.arange(2400) + random.uniform(-jitter, jitter, 2400)) * 0.3
    error = sum(size * np.cos(np.radians(order * degrees + phase)) for order, (size, phase) in LINES.items())
    result = gearnorm.check(spur(), {"angle [deg]": degrees, "error [arcmin]": error + random.normal(0, 0.005, 2400)})
    phases = {line["order"]: line["phase_deg"] for line in result.to_dict()["lines"]}
    assert [phases[order] for order in LINES] == pytest.approx([phase for _, phase in LINES.values()], abs=0.3)


def test_a_spectrum_has_no_phases():
    result = gearnorm.check(BALL, {"order": [1, 12], "amplitude_arcmin": [3, 1]})
    assert [line.phase_deg for line in result.lines] == [None, None]


@pytest.mark.parametrize("turns", [0.3, 0.5, 1, 2])
def test_the_last_bits_of_a_curve_change_no_line(turns):
    def lines(seed):
        columns = curve({72: 0.1}, turns, 200)
        columns["error [arcmin]"] *= 1 + np.random.default_rng(seed).normal(0, 1e-15, columns["angle [deg]"].size)
        found = gearnorm.check(planetary(), columns, grade=7).lines
        return [(line.order, line.amplitude, line.phase_deg) for line in found if line.order != 72]

    first = lines(0)
    assert all(amplitude == 0 and phase is None for _, amplitude, phase in first)
    assert all(lines(seed) == first for seed in range(1, 6))
