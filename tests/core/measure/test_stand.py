import numpy as np
import pytest

import gearnorm
from simulated import SPUR_LINES, amplitudes, as_text, curve, error_at, shafts, spur

OWN = {1: 0.5, 2: 0.4}


def stand_file(write, **more):
    write("lab/own.csv", as_text(curve(OWN, 1, 720, seed=7)))
    return write("lab/stand.yaml", {"name": "Stand 2", "own_error_curve": {"file": "own.csv"}, **more})


def test_a_stand_file_holds_the_channels_and_conditions_and_flags_override_it(write):
    stand = write(
        "s.yaml", {"channels": {"output_angle": "1:deg", "error": "2:arcmin"}, "speed_rpm": 900, "load_nm": 30}
    )
    data = np.c_[*curve().values()]
    result = gearnorm.check(spur(), data, stand=stand)
    assert (result.indicator("A1").value, result.speed_rpm, result.load_nm) == (pytest.approx(0.8), 900, 30)
    result = gearnorm.check(spur(), data, stand=stand, error="2:arcsec", load_nm=0)
    assert (result.indicator("A1").value, result.load_nm) == (pytest.approx(0.8 / 60), 0)


def test_the_stands_own_curve_is_subtracted_angle_by_angle(write):
    driving, driven = shafts(np.arange(0.3, 2.6, 1 / 1500), 3.6, SPUR_LINES)
    data = {"input_rev": driving % 1, "output_rev": (driven + error_at(driven, OWN, 7) / 21600) % 1}
    assert gearnorm.check(spur(), data).indicator("A1").value != pytest.approx(0.8, rel=0.05)
    result = gearnorm.check(spur(), data, stand=stand_file(write))
    assert amplitudes(result, SPUR_LINES) == pytest.approx(SPUR_LINES, rel=0.005)
    assert any("own error curve was subtracted" in note for note in result.notes)


def test_the_stands_own_curve_is_subtracted_from_both_directions_of_a_direction_column(write):
    turns = np.tile(np.arange(1200) / 1200, 2)
    error = error_at(turns, SPUR_LINES) + error_at(turns, OWN, 7)
    rows = zip(turns, error, ["forward"] * 1200 + ["backward"] * 1200, strict=True)
    text = "angle [rev],error [arcmin],direction\n" + "".join(f"{a:.8f},{e:.6f},{way}\n" for a, e, way in rows)
    result = gearnorm.check(spur(), write("both.csv", text), stand=stand_file(write))
    first_orders = [one.lines[0].amplitude for one in result.directions]
    assert first_orders == pytest.approx([SPUR_LINES[1]] * 2, rel=0.005)


def test_a_record_without_an_absolute_angle_cannot_use_the_stands_curve(write):
    with pytest.raises(gearnorm.InputError, match="records_start_at_zero"):
        gearnorm.check(spur(), {"error_arcmin": curve()["error [arcmin]"]}, revolutions=2, stand=stand_file(write))


def test_the_stands_one_figure_is_subtracted_only_on_request():
    options = {"stand": {"own_kinematic_error": "2 arcmin"}, "values": {"kinematic_error": "30 arcmin"}}
    assert gearnorm.check(spur(), **options).indicator("kinematic_error").value == 30
    result = gearnorm.check(spur(), subtract_stand_figure=True, **options)
    assert result.indicator("kinematic_error").value == 28
    assert any("subtracted from F" in note for note in result.notes)


def test_an_unknown_key_of_a_stand_file_is_named(write):
    with pytest.raises(gearnorm.InputError, match=r"line 2.*Did you mean 'error'"):
        gearnorm.check(spur(), curve(), stand=write("s.yaml", "channels:\n  eror: 2:arcsec\n"))
