"""Real recordings, against figures that were computed apart from gearnorm."""

import pytest

import gearnorm
from simulated import drive, spur


def test_spur_pair_with_the_wrong_teeth(recordings):
    with pytest.raises(gearnorm.InputError, match=r"ratio of 1\.94"):
        gearnorm.check(spur(15, 30), recordings / "spur-pair/angles_derived.csv")


@pytest.mark.parametrize(
    ("file", "options"),
    [
        ("angles_derived.csv", {}),
        ("quadrature_50kHz.csv", {"input_pulses": "A1,B1:1000", "output_pulses": "A2,B2:1000", "rate": 50_000}),
        ("quadrature_50kHz.csv", {"input_pulses": "A1:1000", "output_pulses": "B2:1000"}),
        ("quadrature_50kHz.csv", {"input_pulses": "B1:1000", "output_pulses": "A2:1000"}),
    ],
)
def test_spur_pair(recordings, file, options):
    result = gearnorm.check(spur(17, 33), recordings / "spur-pair" / file, **options)
    assert result.indicator("kinematic_error").value == pytest.approx(217, abs=6)
    assert (result.grade_achieved, result.indicator("Au").value, result.indicator("A2").value) == (None, None, None)
    assert not [event for event in result.events if event.kind != "spike"]


def test_worm_mount(recordings):
    worm, file = (
        drive(type="worm", starts=1, wheel_teeth=225, module_mm=0.8),
        recordings / "worm-mount/periodic-error.csv",
    )
    result = gearnorm.check(worm, file, detrend=True, unit="arcsec", grade=7)
    assert (result.indicator(225).value, result.indicator(450).value) == pytest.approx((3.8, 0.4), abs=0.05)
    assert {result.indicator(key).verdict for key in ("kinematic_error", 1, 2, 3, 4)} == {"not_assessed"}
    assert gearnorm.check(worm, file, unit="arcsec").indicator(225).value == pytest.approx(4.5, abs=0.15)


def test_servo(recordings):
    servo = drive(type="generic", ratio=200, teeth=38, design_size_mm=20)
    result = gearnorm.check(servo, recordings / "servo/sweeps.txt", output_angle="2:4096", error="3:4096", unit="deg")
    assert [direction.direction for direction in result.directions] == ["forward", "backward"]
    assert [note.startswith("The angle column") for note in result.notes if "angle − error" in note] == [True]
    # Plain least squares on single sweeps gives 0.06° to 0.075°; a Hann window gives 0.09°.
    assert 0.06 <= result.indicator(38).value <= 0.09
    assert any(abs(line.order - 32) < 1.7 and 0.05 < line.amplitude < 0.08 for line in result.lines)


def test_cycloid_hysteresis(recordings):
    result = gearnorm.hysteresis(
        recordings / "cycloid-hysteresis/runin1.csv",
        torque="CONTROL_TORQUE:Nm",
        angle="POSITION:rev",
        group="test_nr",
        loops="0-4",
        unit="deg",
    )
    assert [loop["width"] for loop in result.to_dict()["loops"]] == pytest.approx([1.9] * 5, abs=0.1)


def test_cycloid_hysteresis_against_the_measured_torque(recordings):
    file = recordings / "cycloid-hysteresis/split.csv"
    result = gearnorm.hysteresis(file, torque="TORQUE:Nm", angle="POSITION:rev", unit="deg").to_dict()
    assert (len(result["loops"]), result["width"]) == (8, pytest.approx(1.95, abs=0.05))


@pytest.mark.parametrize("torque", ["TORQUE:Nm", "CONTROL_TORQUE:Nm"])
def test_cycloid_hysteresis_passes_loop_by_loop(recordings, torque):
    file = recordings / "cycloid-hysteresis/split.csv"
    result = gearnorm.hysteresis(file, torque=torque, angle="POSITION:rev", group="test_nr", limits={"width": "2.5deg"})
    assert (len(result.loops), result.verdict) == (8, "pass")


@pytest.mark.parametrize(
    ("file", "channels", "samples", "step_s"),
    [
        ("DS1052E.csv", 3, 8192, 2e-9),
        ("DS1054Z-A.csv", 5, 1200, 5e-10),
        ("F0001CH1.CSV", 2, 2500, 4e-3),
        ("Digital_Input.tdms", 3, 20_000, 5e-4),
        ("raw1.tdms", 7, 2000, 2e-5),
        ("multi_time_column.lvm", 4, 3, 1.953125e-5),
        ("short.lvm", 2, 10, 3.90625e-5),
        ("time-history-not-all-columns-filled.uff", 1, 13, 5e-5),
    ],
)
def test_instrument_files(recordings, file, channels, samples, step_s):
    found = gearnorm.inspect_file(recordings / "instruments" / file).channels
    assert (len(found), found[0].samples, found[0].step_s) == (channels, samples, pytest.approx(step_s, rel=1e-3))
    assert all(channel.samples and channel.step_s for channel in found)
