import numpy as np
import pytest

import gearnorm
from simulated import SPUR_LINES, amplitudes, as_text, curve, error_at, spur

BACK_LINES = SPUR_LINES | {1: 0.4, 90: 0.5}
WORSE = SPUR_LINES | {90: 0.5}


def test_standstill_and_run_up_are_dropped():
    speed = np.concatenate(
        [np.zeros(400), np.linspace(0, 1, 600), np.ones(3000), np.linspace(1, 0, 300), np.zeros(200)]
    )
    nominal = np.cumsum(speed) / 1500
    error = error_at(nominal, SPUR_LINES) + 20 * (speed < 0.6)
    data = {"time_s": np.arange(speed.size) / 1000, "input_rev": nominal * 3.6, "output_rev": nominal + error / 21600}
    result = gearnorm.check(spur(), data)
    assert amplitudes(result, SPUR_LINES) == pytest.approx(SPUR_LINES, rel=0.005)
    assert result.indicator("kinematic_error").value < 3.5
    assert any("Standstill and run-up were dropped" in note for note in result.notes)
    assert result.motion["output_speed_rpm"] == pytest.approx(40, rel=0.01)


@pytest.mark.parametrize("by_encoders", [False, True])
def test_directions_are_judged_apart_and_their_offset_is_lost_motion(by_encoders):
    out = np.arange(0, 2, 1 / 1500)
    back = out[::-1][1:]
    take_up = np.minimum((out[-1] - back) * 21600, 12)
    nominal = np.concatenate([out, back])
    error = np.concatenate([error_at(out, SPUR_LINES), error_at(back, BACK_LINES) + take_up])
    data = {"angle_rev": nominal, "error_arcmin": error}
    if by_encoders:
        data = {"input_rev": nominal * 3.6, "output_rev": nominal + error / 21600}
    result = gearnorm.check(spur(), data, grade=7)
    assert amplitudes(result, WORSE) == pytest.approx(WORSE, rel=0.005)
    assert (result.verdict, result.indicator("Az").direction) == ("fail", "backward")
    assert result.indicator("kinematic_error").value < 3.5
    assert result.lost_motion == pytest.approx(12, rel=0.005)
    assert gearnorm.check(spur(), data, grade=7, direction="forward").verdict == "pass"


def test_a_short_way_back_leaves_the_drive_undecided():
    nominal = np.concatenate([np.arange(0, 2, 1 / 1500), np.arange(2, 1.6, -1 / 1500)])
    result = gearnorm.check(spur(), {"angle_rev": nominal, "error_arcmin": error_at(nominal, SPUR_LINES)}, grade=9)
    assert result.verdict == "undecided"


@pytest.mark.parametrize(
    ("names", "flags"),
    [
        (("angle [deg]", "error forward [arcmin]", "error backward [arcmin]"), []),
        (("Угол, град", "Погрешность прямой ход, угл. мин", "Погрешность обратный ход, угл. мин"), []),
        (("angle [deg]", "error [arcmin]", "backward [arcmin]"), []),
        (("a", "b", "c"), ["--output-angle", "a:deg", "--error", "b:arcmin", "--error", "c:arcmin"]),
    ],
)
def test_forward_and_backward_columns_side_by_side(cli, write, names, flags):
    columns = [*curve().values(), curve(BACK_LINES)["error [arcmin]"] - 5]
    file = write("both.csv", as_text(dict(zip(names, columns, strict=True)), ";"))
    result = cli("check", write("d.yaml", spur()), file, *flags, "--format", "json").json
    assert {i["order"]: i["value"] for i in result["indicators"] if i["order"] in WORSE} == pytest.approx(
        WORSE, rel=1e-3
    )
    assert result["lost_motion"] == pytest.approx(5, rel=0.005)


def test_speed_acceleration_and_ratio_deviation_of_one_sine():
    time = np.arange(2000) / 1000
    size, order = 1e-3, 5
    found = gearnorm.motion(time, 2 * np.pi * time, size * np.sin(2 * np.pi * order * time)).summary()
    assert found["output_speed_max_rpm"] - 60 == pytest.approx(60 * size * order, rel=1e-3)
    assert found["acceleration_peak_rad_s2"] == pytest.approx(size * (2 * np.pi * order) ** 2, rel=1e-2)
    assert found["ratio_deviation_max_percent"] == pytest.approx(100 * (1 / (1 - size * order) - 1), rel=1e-3)


@pytest.mark.parametrize("jog_deg", [0, 0.5, 2, 10])
@pytest.mark.parametrize("resting", [0, 300])
def test_backlash_that_is_taken_up_at_the_start_is_no_gear_error(jog_deg, resting):
    nominal = np.concatenate([np.zeros(resting), np.arange(0, -jog_deg, -0.05), np.arange(-jog_deg, 720, 0.05)]) / 360
    half, output = 10 / 21600, [0.0]
    for position in nominal[1:]:
        output.append(min(max(output[-1], position - half), position + half))
    data = {"input_rev": 3.6 * nominal, "output_rev": output + error_at(np.array(output), SPUR_LINES) / 21600}
    true = np.ptp(error_at(np.linspace(0, 2, 20_000), SPUR_LINES))
    assert gearnorm.check(spur(), data).indicator("kinematic_error").value == pytest.approx(true, rel=0.005)


@pytest.mark.parametrize("noise", [0, 0.03])
def test_the_motion_of_a_curve_is_that_of_its_lines_whatever_the_noise(noise):
    columns = curve({1: 0.8, 3.6: 0.3, 90: 0.25}, turns=3, points=2000, noise=noise)
    found = gearnorm.check(spur(), {"time [s]": columns["angle [deg]"] / 60} | columns).motion
    percent = 100 * (0.8 + 3.6 * 0.3 + 90 * 0.25) * np.pi / 10800
    assert found["ratio_deviation_max_percent"] == pytest.approx(percent, rel=0.06)
    assert found["output_speed_max_rpm"] - 10 == pytest.approx(percent / 10, rel=0.06)
