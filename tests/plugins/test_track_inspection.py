"""All scans are simulated: the book prints none."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gearnorm
from gearnorm_rolling.inspection import inspect_track
from gearnorm_rolling.tracks import Track
from outlines import scan
from simulated import ARCMIN, BALL_STAGE, as_text, drive, spur

BALL = BALL_STAGE | {"amplitude_mm": 3.75, "body_diameter_mm": 15}
ROLLER = {"type": "roller", "track_periods": 10, "track_diameter_mm": 120, "amplitude_mm": 4, "body_diameter_mm": 8}
WALLS = pytest.mark.parametrize(("stage", "side"), [(BALL, 1), (ROLLER, 1), (ROLLER, -1)])
PLACED = {"centre": 0.04 - 0.03j, "turn": 0.05}


def inspected(stage, side=1, probe=3.0, **errors):
    points = scan(stage, side, probe, **errors)
    return inspect_track(drive(**stage), points, probe_diameter_mm=probe, wall="outer" if side > 0 else "inner")


@settings(max_examples=12)
@given(st.complex_numbers(max_magnitude=500), st.floats(-3, 3), st.sampled_from([0, 3, 6]))
def test_a_perfect_track_has_no_errors_wherever_it_lies(centre, turn, probe):
    found = inspected(BALL, probe=probe, centre=centre, turn=turn, count=1000)
    assert found.centre_mm == pytest.approx(centre, abs=2e-5)
    assert np.exp(6j * np.radians(found.turn_deg)) == pytest.approx(np.exp(6j * turn), abs=1e-5)
    assert found.profile_deviation_um < 0.05 and found.accumulated_pitch_error_arcmin < 0.002


@WALLS
def test_form_errors_come_back(stage, side):
    periods = stage["track_periods"]
    lines = {2: 20, 3: 8, periods - 1: 6, periods: 12, periods + 1: 9, 2 * periods: 5, 45: 2}

    def removed(angle):
        return (15 + sum(size * np.cos(order * angle) for order, size in lines.items())) / 1000

    found, angle = inspected(stage, side, removed=removed, **PLACED), np.linspace(0, 2 * np.pi, 120_000)
    true = 1000 * removed(angle)
    middles = np.abs(angle * periods / np.pi % 1 - 0.5) < 0.1
    assert {order: found.spectrum_um[order - 1] for order in lines} == pytest.approx(lines, rel=0.005)
    assert (found.axis_offset_um, found.mean_deviation_um) == pytest.approx((50, 15), rel=0.005)
    assert (found.profile_deviation_um, found.profile_range_um) == pytest.approx((true.max(), np.ptp(true)), rel=0.005)
    assert found.mean_absolute_deviation_um == pytest.approx(np.abs(true).mean(), rel=0.005)
    flanks = [part.mean() for part in np.array_split(true[middles], 2 * periods)]
    assert [flank.deviation_um for flank in found.flanks] == pytest.approx(flanks, abs=0.3)


@WALLS
def test_pitch_errors_come_back_and_are_not_taken_for_an_offset(stage, side):
    periods = stage["track_periods"]

    def slid(angle):
        return ARCMIN * (4 * np.sin(angle + 1) + 1.5 * np.cos(2 * angle))

    found = inspected(stage, side, slid=slid, noise=0.0005, **PLACED)
    true = slid((np.arange(2 * periods) + 0.5) * np.pi / periods).reshape(-1, 2) / ARCMIN
    assert found.accumulated_pitch_error_arcmin == pytest.approx(np.ptp(true, axis=0).max(), rel=0.02)
    assert found.pitch_error_arcmin == pytest.approx(np.abs(true - np.roll(true, 1, axis=0)).max(), rel=0.02)
    assert found.pitch_spectrum_arcmin[:2].ravel() == pytest.approx([4, 4, 1.5, 1.5], rel=0.02)
    assert found.centre_mm == pytest.approx(PLACED["centre"], rel=0.02)


@WALLS
def test_one_displaced_flank_on_an_oversize_track(stage, side):
    periods = stage["track_periods"]

    def slid(angle):
        """Flat over the fourth flank's middle, and nothing at its ends."""
        place = np.clip(angle * periods / np.pi - 3, 0, 1)
        return 3 * ARCMIN * np.sin(np.pi / 2 * np.minimum(1, 4 * np.minimum(place, 1 - place))) ** 2

    found = inspected(stage, side, slid=slid, removed=lambda angle: 0.02 + 0 * angle, **PLACED)
    expected = np.zeros((periods, 2))
    expected[1:3, 1] = 3, -3
    assert found.pitch_arcmin == pytest.approx(expected, abs=0.06)
    assert found.axis_offset_um == pytest.approx(50, rel=0.02)


@WALLS
def test_one_period_out_of_place(stage, side):
    periods = stage["track_periods"]
    found = inspected(
        stage, side, slid=lambda angle: 3 * ARCMIN * (np.round(angle * periods / 2 / np.pi) == 2), **PLACED
    )
    assert (found.pitch_error_arcmin, found.accumulated_pitch_error_arcmin) == pytest.approx((3, 3), rel=0.02)
    assert found.centre_mm == pytest.approx(PLACED["centre"], rel=0.02)


@pytest.mark.parametrize("curve", ["sinusoid", "cycloid", "archimedes_spiral"])
def test_the_other_curves_with_a_probe_that_rolls_over_their_undercut(curve):
    """The probe's centre is where its disc, moved out along a ray, first meets the exported wall."""
    wall = np.array(Track(6, 41.5, 3.75, curve).wall(7.5).outline("").points)
    fine = np.concatenate(
        [
            np.linspace(a, b, int(abs(b - a) / 0.02) + 1, endpoint=False)
            for a, b in zip(wall, np.roll(wall, -1), strict=True)
        ]
    )
    rays = np.exp(2j * np.pi * np.arange(400) / 400)
    seen = fine / rays[:, None]
    reach = np.where(
        (np.abs(seen.imag) < 1.5) & (seen.real > 0), seen.real - np.sqrt(np.abs(1.5**2 - seen.imag**2)), np.inf
    )
    points = reach.min(axis=1) * rays + 0.05
    rows = np.column_stack([points.real, points.imag])
    found = inspect_track(drive(**BALL, track_curve=curve), rows, probe_diameter_mm=3, x="1:mm", y="2:mm")
    assert found.profile_deviation_um < 1 and found.axis_offset_um == pytest.approx(50, rel=0.02)


def test_the_command_reads_a_russian_table_and_reports_in_russian(cli, write, tmp_path):
    x, y = scan(BALL, count=900, **PLACED).values()
    text = as_text({"№": np.arange(900), "х, мм": x, "у, мм": y}, ";").replace(".", ",")
    files = write("d.yaml", drive(**BALL)), write("scan.csv", text)
    found = cli("track", *files, "--probe-diameter", 3, "--format", "json", "-o", "t.html").json
    assert (found["axis_x_um"], found["axis_y_um"], found["points"]) == pytest.approx((40, -30, 900), abs=0.05)
    assert (tmp_path / "t.html").read_text(encoding="utf-8").count("<svg") == 4
    style = gearnorm.Style("ru")
    assert style.document(inspect_track(*files, probe_diameter_mm=3)).charts and not style.words.missed
    cli("track", *files, "--probe-diameter", 3, "-o", files[1]).refused("will not be overwritten")


POINTS = scan(BALL, count=900)
X, Y = POINTS.values()


def where(kept):
    return {"x [mm]": X[kept], "y [mm]": Y[kept]}


@pytest.mark.parametrize(
    ("subject", "points", "flags", "words"),
    [
        (drive(**BALL), POINTS, ["--probe-diameter", 0], "do not follow this wall"),
        (drive(**BALL), POINTS, ["--probe-diameter", "nan"], "probe's diameter"),
        (drive(**BALL), POINTS, ["--wall", "inner"], "no such wall"),
        (drive(**BALL), POINTS, ["--x", "1:um", "--y", "2:um"], "do not follow this wall"),
        (drive(**BALL), POINTS, ["--skip", -1], "skip"),
        (drive(**BALL | {"track_periods": 7}), POINTS, [], "do not follow this wall"),
        (drive(**BALL), {"x": X, "y": Y}, [], "has no unit"),
        (drive(**BALL), {"a [mm]": X, "b [mm]": Y}, [], "--x COLUMN:UNIT"),
        (drive(**BALL), where(slice(100)), [], "too few"),
        (drive(**BALL), where((X < 0) | (np.abs(Y) > 5)), [], "there is a gap"),
        (drive(**BALL), where(Y > 0), [], "wall"),
        (drive(**BALL), {"x [mm]": X, "y [mm]": 0 * Y}, [], "do not follow this wall"),
        (drive(**BALL_STAGE), POINTS, [], "needs amplitude_mm"),
        (spur(), POINTS, [], "has no track"),
    ],
)
def test_a_scan_that_cannot_be_judged_is_refused(cli, write, subject, points, flags, words):
    files = write("d.yaml", subject), write("s.csv", as_text(points))
    cli("track", *files, "--probe-diameter", 3, *flags).refused(words)


@pytest.mark.parametrize(
    ("nominal", "actual", "unit", "size_mm"),
    [("{}", "{} actual", "mm", 1), ("{} nominal", "{}", "in", 25.4), ("Soll {}", "Ist {}", "um", 1e-3)],
)
def test_a_scan_is_read_from_its_actual_columns_in_their_unit(nominal, actual, unit, size_mm):
    columns = {}
    for header, removed_mm in ((nominal, 0), (actual, 0.02)):
        points = scan(BALL, 1, 3.0, removed=lambda angle, mm=removed_mm: mm + 0 * angle)
        for axis, values in zip("XY", points.values(), strict=True):
            columns[f"{header.format(axis)} [{unit}]"] = values / size_mm
    assert inspect_track(drive(**BALL), columns, probe_diameter_mm=3).mean_deviation_um == pytest.approx(20, rel=0.01)
