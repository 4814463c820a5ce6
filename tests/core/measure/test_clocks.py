"""Two simulated encoders that are read at different moments, start again anywhere, or drop out."""

import numpy as np
import pytest

import gearnorm
from simulated import amplitudes, shafts, spur

LINES = {1: 0.8, 3.6: 0.2, 90: 0.25}
TIME = np.arange(0, 2.3, 1 / 2000)
LATE = TIME + np.random.default_rng(0).uniform(1e-4, 4e-4, TIME.size)
ODD = np.arange(TIME.size) % 2 == 1


def degrees(time):
    return [360 * turns for turns in shafts(time, 3.6, LINES, ripple=0.05)]


def assert_true(data, **options):
    result = gearnorm.check(spur(), data, grade=9, **options)
    assert amplitudes(result, LINES) == pytest.approx(LINES, rel=0.02)
    assert result.verdict == "pass"


def test_each_encoder_has_its_own_time_column():
    inputs, outputs = degrees(LATE)[0] % 360, degrees(TIME)[1] % 360
    assert_true({"t [ms]": 1000 * LATE, "input [deg]": inputs, "time [s]": TIME, "output [deg]": outputs})


@pytest.mark.parametrize("slower", [0, 1])
@pytest.mark.parametrize("fill", ["blank", "held"])
def test_a_slower_encoder(slower, fill):
    angles = [angle % 360 for angle in degrees(TIME)]
    angles[slower] = np.where(ODD, np.nan if fill == "blank" else np.roll(angles[slower], 1), angles[slower])
    assert_true(dict(zip(("input [deg]", "output [deg]"), angles, strict=True)))


def test_one_row_for_each_reading(write):
    both = zip(LATE, degrees(LATE)[0], TIME, degrees(TIME)[1], strict=True)
    rows = "".join(f"{t:.9f},output,{b:.7f},deg\n{late:.9f},input,{a / 360:.9f},rev\n" for late, a, t, b in both)
    assert_true(write("a.csv", f"time [s],channel,value,unit\n{rows}"))


@pytest.mark.parametrize("sizes", [(32767, 1 << 40), (50_001, 3_000_000), (1 << 16, 777_777)])
def test_counters_that_start_again_at_any_value(sizes):
    counts = [
        np.rint(angle / 360 * 1e6 + 9000) % size
        for angle, size in zip(degrees(TIME), (4 * sizes[0] + 3, sizes[1]), strict=True)
    ]
    assert_true(dict(zip("ab", counts, strict=True)), input_angle="a:1000000", output_angle="b:1000000")


@pytest.mark.parametrize("shaft", [0, 1])
@pytest.mark.parametrize(("off", "value"), [(0, 180), (1, 180), (-1, 999), (200, 0)])
def test_a_dropout_at_or_between_the_wraps(shaft, off, value):
    angles = [(angle + 5) % 360 for angle in degrees(TIME)]
    angles[shaft][np.argmin(np.diff(angles[shaft])) + off] = value
    data = dict(zip(("input [deg]", "output [deg]"), angles, strict=True))
    assert_true(data, drop_spikes=True)
    assert gearnorm.check(spur(), data, grade=9).verdict == "undecided"


def test_an_output_that_sticks_is_not_taken_for_a_held_one():
    inputs, outputs = degrees(TIME)
    outputs[1000:1005] = outputs[1000]
    assert gearnorm.check(spur(), {"input [deg]": inputs, "output [deg]": outputs}, grade=9).verdict == "fail"


def test_a_commanded_angle_is_no_measurement():
    with pytest.raises(gearnorm.InputError, match="commanded"):
        gearnorm.check(spur(), {"time [s]": TIME, "angle [deg]": (360 * TIME).round(3)})


def test_a_first_reading_that_is_far_off():
    inputs, outputs = degrees(TIME)
    assert_true({"input [deg]": inputs, "output [deg]": np.append(5000, outputs[1:])}, drop_spikes=True)
