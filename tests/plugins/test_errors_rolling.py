import math

import numpy as np
import pytest
from pytest import approx

from gearnorm import InputError, Style
from gearnorm.calc import calculate
from gearnorm.predict import predict, simulate
from gearnorm_rolling.calculators import track_machining

BALL = {"type": "ball", "track_periods": 6, "track_diameter_mm": 83, "amplitude_mm": 3.75, "body_diameter_mm": 15}
# Kapitonov and Pashkevich, table 1.2. It gives no thickness, so this is the ball's diameter.
MACHINING = {"blank_form_um": 16, "mounting_um": 50, "setting_um": 10, "deflection_um": 42, "tool_wear_um": 21}
MACHINING |= {"play_um": 20, "positioning_um": 5, "face_squareness_um": 30, "fixture_height_um": 50}
MACHINING |= {"table_parallelism_um": 12, "spindle_squareness_um": 16, "tilt_base_mm": 105, "blank_thickness_mm": 15}
BOOK = {"mechanics": {"model": "book"}}


def lines(stage, **errors):
    simulation = simulate({"stages": [stage | BOOK | {"errors": errors}]})
    return {order: abs(line) for order, line in zip(simulation.orders, simulation.lines, strict=True)}


@pytest.mark.parametrize("kind", ["ball", "roller"])
@pytest.mark.parametrize(
    ("error", "order", "radians_per_mm"),
    [
        ("cage_offset_um", 1, 1 / 41.5),
        ("track_wheel_tilt_mrad", 1, 7.5 / 41.5),
        ("input_shaft_offset_um", 7, 1 / (7 * 3.75)),
        ("track_radius_um", 6, 2 / (7 * 3.75)),
        ("body_diameter_um", 6, 2 / (7 * 3.75)),
        ("eccentric_amplitude_um", 12, 1 / (7 * 3.75)),
    ],
)
def test_one_error_gives_its_line(kind, error, order, radians_per_mm):
    assert not simulate({"stages": [BALL | {"type": kind}]}).curve.error.any()
    for curve in ("offset_circle", "sinusoid"):
        found = lines(BALL | {"type": kind, "track_curve": curve}, **{error: 2})
        assert (max(found, key=found.get), found[order]) == (order, approx(0.002 * radians_per_mm, rel=0.01))


def test_an_offset_follows_the_books_transform():
    """(2.130) to (2.132), as they are printed."""
    curve = simulate(
        {"stages": [BALL | BOOK | {"errors": {"track_offset_um": {"value": 47 * 2**0.5, "phase_deg": 45}}}]}
    ).curve
    radius = np.sqrt(41.5**2 - (3.75 * np.sin(6 * curve.angle)) ** 2) + 3.75 * np.cos(6 * curve.angle)
    moved = np.arctan2(radius * np.sin(curve.angle) + 0.047, radius * np.cos(curve.angle) + 0.047)
    assert curve.error == approx(np.unwrap(moved) - curve.angle, abs=0.01 * np.abs(curve.error).max())


def test_a_track_and_an_eccentric_that_are_off_alike_still_match():
    assert max(lines(BALL, track_amplitude_um=30, eccentric_amplitude_um=30).values()) == 0


def test_the_books_table_2_1():
    offsets = {
        "eccentric": 24,
        "input_shaft": 28.7,
        "track": 47,
        "track_wheel": 31.5,
        "output_shaft": 45.6,
        "cage": 23.3,
    }
    tilts = {"eccentric": 4.28, "input_shaft": 4.39, "track_wheel": 1.51, "output_shaft": 2.79, "cage": 0.48}
    errors = {f"{part}_offset_um": {"value": size * 2**0.5, "phase_deg": 45} for part, size in offsets.items()}
    errors |= {f"{part}_tilt_mrad": {"value": size * 2**0.5, "phase_deg": -45} for part, size in tilts.items()}
    errors |= {"eccentric_radius_um": -7.5, "eccentric_amplitude_um": -50, "body_diameter_um": -10}
    found = lines(BALL, **errors, track_radius_um=-40.5, track_amplitude_um=-40.5)
    strongest = sorted(found, key=found.get, reverse=True)
    assert strongest[0] == 1 and sorted(strongest[:5]) == [1, 5, 6, 7, 12]


def test_the_machining_budget_of_table_1_2():
    budget = track_machining(track_periods=6, track_diameter_mm=83, amplitude_mm=3.75, **MACHINING)
    assert budget.total_um == approx(1.176 * math.hypot(16, 50, 42, 10, 21, 20, 5), rel=1e-3)
    assert (budget.tilt_mrad, budget.tangential_um) == approx((1.03, 81), rel=0.015)
    assert budget.orders[:5] == [1, 5, 6, 7, 12]


@pytest.mark.parametrize(
    ("periods", "radius", "printed"), [(6, 41.5, 55), (9, 41.5, 72), (14, 60, 75), (19, 86, 73), (24, 110, 72)]
)
def test_table_1_3(periods, radius, printed):
    budget = track_machining(track_periods=periods, track_diameter_mm=2 * radius, amplitude_mm=3.75, play_um=81 * 0.85)
    assert budget.tangential_range_um == approx(printed, abs=0.8)


def test_the_budget_feeds_the_tracks_errors():
    budget = {"mounting_um": 30, "setting_um": 40, "play_um": 17}
    by_hand = lines(BALL, track_offset_um=50, track_radius_um=-10, track_amplitude_um=-10)
    assert lines(BALL, track_machining=budget) == approx(by_hand)
    given = predict({"stages": [BALL | {"tolerances": {"track_machining": budget}}]}, assemblies=100).to_dict()
    assert [end for t in given["tolerances"] for end in (t["lower"], t["upper"])] == approx([0, 50, -10, 10, -10, 10])
    with pytest.raises(InputError, match="given already"):
        lines(BALL, track_machining=budget, track_radius_um=1)
    with pytest.raises(InputError, match="blank_thickness_mm"):
        lines(BALL, track_machining={"fixture_height_um": 5})


def test_the_budget_is_in_russian_too():
    style, track = Style("ru"), {"track_periods": 6, "track_diameter_mm": 83, "amplitude_mm": 3.75}
    style.document(calculate("track-machining", **track, **MACHINING))
    assert style.words.missed == set()


@pytest.mark.parametrize(("kind", "power"), [("ball", 2 / 3), ("roller", 0.9)])
def test_bodies_under_load(kind, power):
    stage = BALL | {"type": kind, "face_width_mm": 12, "mechanics": {"modulus_gpa": 200}}
    light, heavy = (simulate({"stages": [stage]}, load_nm=load) for load in (25, 50))
    assert heavy.loaded[0].mesh.wind_up_rad / light.loaded[0].mesh.wind_up_rad == approx(2**power)
    assert heavy.orders[0] == 42
    _, track, cage = heavy.loaded[0].mesh.contacts
    # Equal radial springs would put 4T ÷ nR on the foremost body.
    assert 3.6 < cage.force_n * 7 * 41.5 / 50e3 < 4.4
    ball, roller = 0.388 * (track.force_n * 2e5**2 / 7.5**2) ** (1 / 3), 0.418 * (track.force_n * 2e5 / 90) ** 0.5
    assert track.stress_mpa == approx(ball if kind == "ball" else roller, rel=2e-3)


@pytest.mark.parametrize(("periods", "undercut"), [(6, False), (9, True)])
def test_the_stress_on_an_undercut_track_comes_with_a_warning(periods, undercut):
    stage = BALL | {"track_periods": periods}
    simulation, style = simulate({"stages": [stage]}, load_nm=50), Style("ru")
    assert any("corners" in note for note in simulation.notes()) == undercut
    style.document(simulation)
    assert style.words.missed == set()


def test_efficiency_from_friction():
    def efficiency(friction):
        return simulate({"stages": [BALL | {"mechanics": {"friction": friction}}]}, load_nm=50).loaded[0].efficiency

    # (3.34) with t = tan α1, written without angles.
    t = 7.5 / (math.pi * 41.5)
    losses = 6 * (1 + t**2) / t + (1 + 36 * t**2) / t + 42 * t
    assert (efficiency(0), efficiency(0.01)) == approx((1, 1 / (1 + 0.01 * losses / 7)))


def test_only_offsets_of_the_slow_parts_need_no_amplitude():
    plain = BALL | {"amplitude_mm": None}
    assert lines(plain, cage_offset_um=10) == {1: approx(0.01 / 41.5)}
    for key in ("input_shaft_offset_um", "eccentric_tilt_mrad", "track_radius_um"):
        with pytest.raises(InputError, match="Add amplitude_mm"):
            lines(plain, **{key: 1})
    # A track's offset has no bound on its effect without it.
    assert lines(plain, track_offset_um=10) == {1: approx(0.01 / 41.5)}
    with pytest.raises(InputError, match="Add amplitude_mm"):
        predict({"stages": [plain | {"tolerances": {"track_offset_um": 10}}]})


@pytest.mark.parametrize(
    ("keys", "tolerances", "warnings"),
    [
        ({}, {"track_machining": MACHINING}, ["no clearance"]),
        (BOOK, {"track_wheel_offset_um": 9}, ["far too high"]),
        ({"amplitude_mm": None}, {"cage_offset_um": 9}, ["understated"]),
    ],
)
def test_a_prediction_says_what_the_model_misplaces_or_leaves_out(keys, tolerances, warnings):
    prediction = predict({"stages": [BALL, BALL | keys | {"tolerances": tolerances}]}, grade=9, assemblies=100)
    notes, style = " ".join(prediction.to_dict()["notes"]), Style("ru")
    assert [words for words in ("no clearance", "far too high", "understated") if words in notes] == warnings
    style.document(prediction)
    assert style.words.missed == set()
