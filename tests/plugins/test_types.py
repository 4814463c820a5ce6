import json
import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gearnorm
from gearnorm.base.registry import installed
from gearnorm.testing import contract_cases
from simulated import DRIVES, drive, planetary

TYPES = installed().transmissions


def example(kind, **changes):
    return drive(type=kind, **TYPES[kind].examples[0] | changes)


def slots(subject):
    found = {}
    for line in gearnorm.load_drive(subject).lines:
        for slot in line.slots:
            found.setdefault(slot, []).append(line.order)
    return [found.get(slot) for slot in ("Az", "A2z", "Au", "A2u", "Azu")]


@pytest.mark.parametrize(
    ("name", "ratio", "size", "orders"),
    [
        ("spur", Fraction(-18, 5), 180, [[90], [180], [Fraction(18, 5)], [Fraction(36, 5)], None]),
        ("planetary", 5, 90, [[72], [144], [4, 5], [8, 10], None]),
        ("roller", 14, 100, [[13], [26], [14], [28], [182]]),
        ("cycloidal", -11, 90, [[12], [24], [11], [22], [132]]),
        ("worm", Fraction(40, 3), 120, [[40], [80], [Fraction(40, 3)], [Fraction(80, 3)], None]),
        ("generic", Fraction(-33, 7), 120, [[66], [132], [Fraction(33, 7)], [Fraction(66, 7)], None]),
    ],
)
def test_ratio_size_and_slots(name, ratio, size, orders):
    loaded = gearnorm.load_drive(DRIVES[name])
    assert (loaded.ratio, loaded.design_size_mm, slots(DRIVES[name])) == (ratio, size, orders)


@pytest.mark.parametrize(
    ("fixed", "output", "ratio", "mesh"),
    [
        ("ring", "carrier", 5, 72),
        ("sun", "carrier", Fraction(5, 4), 18),
        ("carrier", "ring", -4, 72),
        ("carrier", "sun", Fraction(-1, 4), 18),
        ("ring", "sun", Fraction(1, 5), Fraction(72, 5)),
        ("sun", "ring", Fraction(4, 5), Fraction(72, 5)),
    ],
)
def test_a_planetary_gear_with_any_member_fixed(fixed, output, ratio, mesh):
    subject = planetary(fixed=fixed, output=output)
    assert (gearnorm.load_drive(subject).ratio, slots(subject)[0]) == (ratio, [mesh])


@pytest.mark.parametrize(
    ("subject", "words"),
    [
        (planetary(ring=75), "do not fit between sun and ring"),
        (planetary(planets=4), "cannot be spaced evenly"),
        (planetary(planets=5), "do not fit side by side"),
        (planetary(fixed="sun", output="sun"), "both fixed and the output"),
        (drive(type="cycloidal", pins=12, lobes=12, pin_circle_diameter_mm=90), "cannot roll in 12 pins"),
        (drive(type="worm", starts=40, wheel_teeth=1, module_mm=1), "swapped"),
        (drive(type="generic", ratio=0, teeth=9, design_size_mm=50), "not zero"),
    ],
)
def test_impossible_geometry_is_refused_with_the_reason(subject, words):
    with pytest.raises(gearnorm.InputError, match=words):
        gearnorm.load_drive(subject)


@pytest.mark.parametrize("case", [case for kind in TYPES.values() for case in contract_cases(kind)], ids=str)
def test_every_installed_type_keeps_the_contract(case):
    case()


PINS = {"pin_circle_diameter_mm": 120}
RV = {"type": "rv", "sun_teeth": 18, "planet_teeth": 36, "pins": 40, **PINS}


@pytest.mark.parametrize(
    ("stage", "speed", "ratio", "output", "others"),
    [
        (
            {"type": "cycloidal", "lobes": 21, "pins": 22, "discs": 2},
            500,
            -21,
            "-23.81",
            {"disc relative to the eccentric": -523.81},
        ),
        ({"type": "cycloidal", "lobes": 11, "pins": 12}, 1000, -11, "-90.91", {}),
        (
            {"type": "mixed_pin", "sun_teeth": 29, "pins": 30, "ring_teeth": 31},
            1000,
            -14.5,
            "-68.97",
            {"pin rim relative to the eccentric": -1033.33},
        ),
        (
            RV,
            1000,
            81,
            "12.346",
            {"crank": -481.48, "crank relative to the carrier": -493.83, "disc relative to the crank": 493.83},
        ),
        (
            {"type": "precessing", "lobes": 41, "pins": 42},
            1000,
            -41,
            "-24.39",
            {"satellite relative to the crank": -1024.39},
        ),
    ],
)
def test_the_five_examples_of_sirotkin_and_protasenya(cli, write, stage, speed, ratio, output, others):
    found = cli("describe", write("d.yaml", drive(**stage | PINS)), "--speed", speed, "--format", "json").json
    assert (found["ratio"], f"{found['output_speed_rpm']:.{len(output.partition('.')[2])}f}") == (ratio, output)
    assert {member: round(found["stages"][0]["speeds_rpm"][member], 2) for member in others} == others


def test_the_rv_of_ratio_81_names_the_nine_orders_of_xilab_robotics():
    assert {1, 3, 39, 40, 78, 81, 156, 162, 240} <= {line.order for line in gearnorm.load_drive(drive(**RV)).lines}
    assert slots(drive(**RV)) == [[39, 40], [78, 80], [81], [162], None]


@pytest.mark.parametrize(
    ("kind", "changes", "ratio", "size"),
    [
        ("planetary_eccentric", {}, Fraction(60 * 40, 60 * 40 - 50 * 50), 120),
        ("planetary_stepped", {}, 1 + Fraction(84 * 45, 18 * 21), 63),
        ("planetary_3k", {}, Fraction(66, 18) * Fraction(18 * 27 + 72 * 27, 66 * 27 - 72 * 21), 132),
        (
            "planetary_3k",
            {"sun_teeth": 15, "sun_planet_teeth": 30},
            Fraction(66, 15) * Fraction(15 * 27 + 72 * 30, 66 * 27 - 72 * 21),
            132,
        ),
        ("planetary_khv", {}, Fraction(48, 48 - 50), 96),
    ],
)
def test_suntsovs_formulas_1_1_to_1_4(kind, changes, ratio, size):
    loaded = gearnorm.load_drive(example(kind, **changes))
    assert (loaded.ratio, loaded.design_size_mm) == (ratio, size)


@pytest.mark.parametrize(
    ("subject", "words"),
    [
        (example("spur", internal=True, wheel_teeth=20), "needs more teeth than its pinion"),
        (example("spur", pinion_shift=-2, wheel_shift=-2), "do not touch"),
        (example("spur", pinion_shift=-2, wheel_shift=2), "no involute flank"),
        (example("planetary_stepped", ring_teeth=85), "the ring needs 84 teeth"),
        (example("planetary_eccentric", second_planet_teeth=40, output_ring_teeth=50), "never turns"),
        (example("planetary_3k", second_planet_teeth=27, output_ring_teeth=73, centre_distance_mm=45), "spaced evenly"),
        (example("planetary_khv", centre_distance_mm=1), "no profile shift"),
        (example("planetary_khv", ring_teeth=48), "more teeth than the planet"),
        (example("strain_wave", waves=3), "needs 3 teeth more"),
        (example("strain_wave", circular_spline_teeth=98), "needs 2 teeth more"),
        (example("mixed_pin", ring_teeth=32), "cannot mesh with both"),
        (example("precessing", lobes=42), "cannot roll"),
        (example("rv", pins=41, discs=2), "even number of pins"),
        (example("cycloidal", eccentricity_mm=3.75), "must be under 3.75 mm"),
        (example("cycloidal", pin_diameter_mm=24), "do not fit on the pin circle"),
        (example("ball", amplitude_mm=35, body_diameter_mm=15), "reach the axis"),
    ],
)
def test_what_cannot_be_built_is_refused(subject, words):
    with pytest.raises(gearnorm.InputError, match=words):
        gearnorm.load_drive(subject)


@pytest.mark.parametrize(
    ("subject", "words"),
    [
        (example("spur", pinion_teeth=14), "undercuts the pinion, unless its shift is 0.181"),
        (example("spur", pinion_teeth=10, pinion_shift=1, wheel_shift=-1), "come to a point"),
        (example("spur", pinion_teeth=8, wheel_teeth=8), "contact ratio is under 1"),
        (example("spur", helix_deg=10), "Add face_width_mm"),
        (example("spur", pinion_teeth=18, wheel_teeth=40, internal=True), "reach below the base circle"),
        (example("spur", pinion_teeth=86, internal=True), "strike each other"),
        (example("planetary_stepped", sun_teeth=19, ring_teeth=85), "timed for its own place"),
        (example("cycloidal", eccentricity_mm=3.5, pin_diameter_mm=17), "undercut the disc"),
        (example("ball", amplitude_mm=3.75, body_diameter_mm=35), "undercut the outer wall"),
        (example("ball", amplitude_mm=3.75, body_diameter_mm=35), "a full set does not fit"),
        (
            example("roller", amplitude_mm=2, body_diameter_mm=5, track_curve="archimedes_spiral"),
            "any size undercuts the inner",
        ),
    ],
)
def test_a_doubtful_design_gets_a_note_in_both_languages(subject, words):
    description, style = gearnorm.describe(subject), gearnorm.Style("ru")
    assert words in " ".join(description.to_dict()["stages"][0]["notes"])
    assert style.document(description).notes and not style.words.missed


@settings(max_examples=300)
@given(st.data())
def test_any_parameters_give_a_description_or_a_plain_refusal(data):
    kind = data.draw(st.sampled_from(list(TYPES.values())))
    stage = dict(data.draw(st.sampled_from(kind.examples)))
    for key in data.draw(st.lists(st.sampled_from([*stage, "pressure_angle_deg"]), min_size=1, max_size=2)):
        sizes = st.floats(1e-6, 1e9) | st.floats(-3, 80)
        stage[key] = data.draw(sizes if key.endswith(("_mm", "_deg", "_shift")) else st.integers(1, 60))
    try:
        description = gearnorm.describe(drive(type=kind.type_name, **stage), 1000)
        assert json.loads(gearnorm.to_json(description))["lines"] and description.document().grids
        assert all(abs(point) < math.inf for outline in description.outlines for point in outline.points)
    except gearnorm.InputError as error:
        assert "\n" not in str(error) and "math domain" not in str(error)
