"""Figures, options and records that bear on one another. All records are simulated."""

import math

import numpy as np
import pytest

import gearnorm
from units_under_test import DRIVE, error_curve, loop

LINE_LIMITED = DRIVE | {"limits": {"order 200": "20 arcsec"}}


def assessed(limits, *tests):
    return gearnorm.assess({"drive": DRIVE | {"limits": limits}, "unit": "arcsec", "tests": list(tests)})


def given(values, kind="values", **more):
    return {"kind": kind, "values": {name: f"{size} arcsec" for name, size in values.items()}, **more}


@pytest.mark.parametrize(
    ("values", "verdict"), [({"backlash": 40, "play.backlash": 90}, "fail"), ({"play.backlash": 50}, "pass")]
)
def test_typed_play_is_held_to_a_limit_on_backlash(values, verdict):
    found = assessed({"backlash": "60 arcsec"}, given(values))
    assert (found.verdict, found.indicator("backlash").value) == (verdict, pytest.approx(values["play.backlash"]))
    assert not any("No standard has a limit" in note for note in found.notes)


@pytest.mark.parametrize("kind", ["values", "kinematic"])
@pytest.mark.parametrize(
    ("other", "limit", "verdict"),
    [
        ({"order 200": 37}, 45, "fail"),
        ({"order 200": 37}, 60, "undecided"),
        ({"order 200": 25}, 45, "pass"),
        ({"local_error": 50}, 45, "fail"),
        ({"standard_deviation": 21}, 45, "undecided"),
    ],
)
def test_a_typed_f_cannot_be_less_than_other_figures_allow(kind, other, limit, verdict):
    assert (
        assessed({"kinematic_error": f"{limit} arcsec"}, given({"kinematic_error": 40} | other, kind)).verdict
        == verdict
    )


@pytest.mark.parametrize(("line", "verdict"), [(37, "fail"), (27, "undecided"), (20, "pass")])
def test_nor_than_its_spectrum_allows(line, verdict):
    spectrum = {"order": [1, 200], "amplitude [arcsec]": [3.01, line + 0.01]}
    test = given({"kinematic_error": 40}, "kinematic", file=spectrum)
    assert assessed({"kinematic_error": "45 arcsec"}, test).verdict == verdict


def test_a_typed_line_fails_the_f_of_another_test():
    found = assessed(
        {"kinematic_error": "45 arcsec"}, {"kind": "kinematic", "file": error_curve()}, given({"order 200": 37})
    )
    assert (found.verdict, found.indicator("kinematic_error").value) == ("fail", pytest.approx(37 * math.pi / 2))


@pytest.mark.parametrize(("kind", "peak"), [("rms", 17 * math.sqrt(2)), ("peak-to-peak", 8.5), ("peak", 17)])
def test_the_kind_of_amplitude_holds_for_figures(write, kind, peak):
    options = {"amplitude_kind": kind, "unit": "arcsec"}
    alone = gearnorm.check(LINE_LIMITED, values={"order 200": "17 arcsec"}, **options)
    manifest = write("m.csv", "All amplitudes are RMS\nserial,order 200 [arcsec]\n1,17\n")
    [listed] = gearnorm.check_lot(LINE_LIMITED, manifest=manifest, **options).units
    assert [alone.indicator(200).value, listed.indicator(200).value] == pytest.approx([peak, peak])


def test_a_header_that_names_the_kind_is_converted_once(write):
    manifest = write("m.csv", "serial,order 200 [arcsec rms]\n1,10\n")
    [unit] = gearnorm.check_lot(LINE_LIMITED, manifest=manifest, amplitude_kind="rms", unit="arcsec").units
    assert unit.indicator(200).value == pytest.approx(10 * math.sqrt(2))


def test_the_kind_of_a_files_amplitudes_does_not_halve_a_figure():
    spectrum = {"order": [1, 200], "amplitude [arcsec]": [3.01, 8.01]}
    found = gearnorm.check(LINE_LIMITED, spectrum, values={"order 200": "30 arcsec"}, amplitude_kind="peak-to-peak")
    assert found.verdict == "fail"


@pytest.mark.parametrize("title", ["All amplitudes are RMS", "# rms"])
def test_a_manifest_whose_title_says_rms_needs_the_kind(write, title):
    with pytest.raises(gearnorm.InputError, match="--amplitude-kind"):
        gearnorm.check_lot(LINE_LIMITED, manifest=write("m.csv", f"{title}\nserial,order 200 [arcsec]\n1,17\n"))


def test_a_kind_of_amplitude_with_nothing_to_convert_is_refused():
    with pytest.raises(gearnorm.InputError, match="only the amplitudes"):
        gearnorm.check(DRIVE, values={"kinematic_error": "17 arcsec"}, amplitude_kind="rms")


@pytest.mark.parametrize(
    ("keys", "verdict"),
    [
        ({"stand": {"rated_torque_nm": 20}}, "undecided"),
        ({"stand": {"rated_torque_nm": 50}}, "fail"),
        ({"stand": {"rated_torque_nm": 50}, "rated_torque_nm": 20}, "pass"),
    ],
)
def test_only_the_test_itself_may_depart_from_the_drives_rated_torque(keys, verdict):
    """Lost motion is 9 arcsec at the drive's 50 N·m, and 3.6 at 20."""
    found = assessed({"hysteresis.lost_motion": "6 arcsec"}, {"kind": "hysteresis", "file": loop(), **keys})
    assert found.verdict == verdict
    assert any("not the drive's 50" in note for note in found.notes) == (verdict == "pass")


@pytest.mark.parametrize(
    ("whole_step", "short_step", "verdict"),
    [(1, 1, "pass"), (1, -1, "undecided"), (-1, -1, "pass"), (-1, 1, "undecided")],
)
def test_a_whole_record_makes_up_for_a_short_one_only_in_its_direction(whole_step, short_step, verdict):
    columns = {name: np.asarray(column) for name, column in error_curve().items()}
    whole = {name: column[::whole_step] for name, column in columns.items()}
    short = {name: column[:300][::short_step] for name, column in columns.items()}
    tests = ({"kind": "kinematic", "file": file} for file in (whole, short))
    assert assessed({"kinematic_error": "60 arcsec"}, *tests).verdict == verdict
