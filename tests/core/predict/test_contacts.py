"""simulate, predict and allocate on drives whose assemblies need the contact solver."""

import math

import numpy as np
import pytest
from pytest import approx

from allocation import drawn, verdicts
from gearnorm import InputError, Style, check
from gearnorm.predict import allocate, predict, simulate

ARCSEC = 648 / math.pi
COS = math.cos(math.radians(20))
PINS = {"type": "cycloidal", "pins": 12, "lobes": 11, "pin_circle_diameter_mm": 90, "eccentricity_mm": 2}
PINS |= {"pin_diameter_mm": 6, "mechanics": {"clearance_um": 15}}
PAIR = {"type": "spur", "pinion_teeth": 20, "wheel_teeth": 60, "module_mm": 2, "mechanics": {"normal_backlash_um": 80}}
PLANETS = {"type": "planetary", "sun_teeth": 20, "planet_teeth": 40, "ring_teeth": 100, "planets": 3, "module_mm": 2}
PLANETS |= {"mechanics": {"normal_backlash_um": 60}}
BALLS = {"type": "ball", "track_periods": 6, "track_diameter_mm": 83, "amplitude_mm": 3.75, "body_diameter_mm": 15}
SHAFT = {"output_shaft": {"diameter_mm": 25, "length_mm": 100}}


def drive(*stages, **keys):
    return {"stages": list(stages), **keys}


@pytest.mark.parametrize(
    ("stages", "load"),
    [
        (
            [
                PINS
                | {"tolerances": {"each_pin_diameter_um": 5, "disc_eccentricity_um": 6, "output_eccentricity_um": 9}}
            ],
            None,
        ),
        ([BALLS | {"tolerances": {"each_body_diameter_um": 5, "track_offset_um": 9, "cage_offset_um": 9}}], 40),
        (
            [
                PLANETS
                | {"tolerances": {"sun_eccentricity_um": 9, "planet_eccentricity_um": 9, "planet_position_um": 9}}
            ],
            None,
        ),
        (
            [PAIR | {"tolerances": {"wheel_eccentricity_um": 40}}, PINS | {"tolerances": {"pin_ring_offset_um": 9}}],
            None,
        ),
    ],
)
def test_a_run_finds_what_check_reads_from_each_simulated_assembly(stages, load):
    toleranced = drive(
        *(stage | {"face_width_mm": 10, "mechanics": stage.get("mechanics", {}) | SHAFT} for stage in stages),
        rated_torque_nm=80,
        grade=8,
    )
    toleranced["limits"] = {"any_order": "9 deg", "mean_local_error": "9 deg"}
    design = predict(toleranced, load_nm=load, assemblies=100).design
    files, assemblies = drawn(toleranced, design, 2)
    assemblies.clocks[:] = 0
    for file, values in zip(files, design.values(assemblies)[0].T, strict=True):
        one = simulate(file, load_nm=load, points_per_turn=12_000)
        read = {(i.id, i.order): i.value for i in check(file, one.curve, load_nm=load, unit="rad").indicators}
        for criterion, value in zip(design.criteria, values, strict=True):
            name, line = criterion.measurand.id, criterion.measurand.line
            if name in ("backlash", "lost_motion", "stiffness"):
                assert value == approx(getattr(one, name), rel=0.15 if name == "stiffness" else 0.02), name
            elif name in ("kinematic_error", "local_error"):
                # Check steps from one start; a run takes the worst.
                assert 0.95 < value / read[name, None] < (1.1 if name == "kinematic_error" else 1.4), name
            elif criterion.shown:
                found = next(
                    v for (id, order), v in read.items() if id == name and (not line or order == approx(line.order))
                )
                assert value == approx(found, rel=0.05, abs=0.01 * one.kinematic_error), name


def test_assemblies_from_an_allocation_pass_assess_at_its_yield(write):
    limits = {"kinematic_error": "150 arcsec", "any_order": "60 arcsec", "backlash": "335 arcsec"}
    sheet = str(write("sheet.yaml", {"title": "Sheet", "scheme": "limits", "limits": limits}))
    tolerances = {"pin_ring_offset_um": 5, "each_pin_diameter_um": 2, "pin_diameter_um": 3}
    allocation = allocate(drive(PINS | {"tolerances": tolerances}), standard=sheet, yield_required=0.7, assemblies=3000)
    assert allocation.reached and allocation.prediction.yield_ < 0.78
    judged, claimed = verdicts(drive(PINS), allocation.prediction.design, 30, standards=[sheet])
    # Each verdict is compared, as so few say little of a share. benchmarks/allocation.py compares the shares.
    assert 0 < judged.sum() < 30
    assert not (claimed & ~judged).any() and (judged & ~claimed).sum() <= 2


def test_assemblies_that_jam_do_not_flatter_the_others():
    toleranced = drive(
        PINS | {"tolerances": {"pin_ring_offset_um": 16, "each_pin_diameter_um": 8, "pin_diameter_um": 7}}
    )
    found = predict(toleranced, assemblies=200)
    files, assemblies = drawn(toleranced, found.design, 2)
    assert found.assembles < 1
    assert found.design.values(assemblies)[0, 0] == approx([simulate(f).kinematic_error for f in files], rel=0.01)


def test_an_offset_over_the_clearance_fails_in_the_yield():
    """The share of Rayleigh offsets within the clearance. Separate pins let a slightly larger one by."""
    stage = PINS | {"pins": 40, "lobes": 39, "eccentricity_mm": 0.5, "pin_diameter_mm": 4}
    found = predict(
        drive(stage | {"tolerances": {"pin_ring_offset_um": 30}}), limits={"backlash": "9 deg"}, assemblies=4000
    )
    assert found.yield_ == found.assembles == approx(1 - 0.0027**0.25, abs=0.02)
    assert found.to_dict()["backlash"]["yield"] == 1 and found.grades[None] >= 1 - found.assembles


def test_a_pairs_backlash_and_stiffness_have_their_closed_forms():
    base, shaft = 60 * COS, {"diameter_mm": 30, "length_mm": 100}
    mechanics = {"normal_backlash_um": 80, "stiffness_nm_per_arcmin": 300, "output_shaft": shaft}
    pair = PAIR | {"errors": {"wheel_eccentricity_um": 20}, "mechanics": mechanics}
    one = simulate(drive(pair, rated_torque_nm=100))
    swing = 2 * 20 * math.sin(math.radians(20))
    give = math.pi / 10800 / 300 + 1e5 / (210e3 / 2.6 * math.pi * 30**4 / 32)
    assert (one.backlash, one.backlash_least) == approx([(80 + sign * swing) / base / 1e3 for sign in (1, -1)])
    assert (one.stiffness, one.lost_motion) == approx((1 / give, one.backlash + 6 * give))
    assert (one.reverse_curve.error - one.curve.error).mean() == approx(80 / base / 1e3)
    two = simulate(drive(pair, pair, rated_torque_nm=100))
    assert (two.backlash, two.stiffness) == approx((one.backlash * (1 + 1 / 3), one.stiffness / (1 + 1 / 9)))


@pytest.mark.parametrize("limit", ["5.5 arcmin", {"least": "4.5 arcmin"}, "90 um"])
def test_backlash_can_be_limited_on_either_side_and_as_a_gap(limit):
    """It is (80 ± 2e sin α) ÷ r_b, for an eccentricity e of which the share 1 − 0.0027^(e/30)² is smaller."""
    arcmin_um = 60e3 * COS * math.pi / 10800
    room = {"5.5 arcmin": 5.5 * arcmin_um - 80, "90 um": 10}.get(str(limit), 80 - 4.5 * arcmin_um)
    expected = 1 - 0.0027 ** ((room / 2 / math.sin(math.radians(20)) / 30) ** 2)
    found = predict(
        drive(PAIR | {"tolerances": {"wheel_eccentricity_um": 30}}), limits={"backlash": limit}, assemblies=8000
    )
    assert found.yield_ == approx(expected, abs=0.02)


def test_what_the_yield_does_not_cover_stands_beside_it(cli, write):
    limits = {
        "hysteresis.width": "1 arcmin",
        "hysteresis.stiffness": "20 Nm/arcmin",
        "hysteresis.lost_motion": "6 arcmin",
    }
    write("sheet.yaml", {"title": "Sheet", "scheme": "limits", "limits": limits})
    write("d.yaml", drive(PINS | {"face_width_mm": 10, "tolerances": {"pin_diameter_um": 4}}, rated_torque_nm=100))
    command = "predict", "d.yaml", "--standard", "sheet.yaml", "--assemblies", 200
    found = cli(*command, "--format", "json").json
    assert [one["id"] for one in found["not_covered"]] == ["width", "stiffness"] and found["grades"] == []
    assert (found["yield"], found["lost_motion"]["limit"], found["stiffness"]["limit"]) == (1, 6, 20)
    assert found["stiffness"]["least"] <= found["stiffness"]["lower"] < found["stiffness"]["mean"]
    text = cli(*command, "-o", "r.html").out
    assert "Not covered by the yield" in text and "grade" not in text.lower()
    assert cli(*command, "--limit", "stiffness=9000Nm/arcmin", "--format", "json").json["yield"] == 0
    cli(*command, "--limit", "backlsh=1arcmin").refused("--limit", "backlash")


def test_a_stage_with_no_clearance_turns_and_has_no_backlash():
    bare = PINS | {"mechanics": None, "errors": {"pin_ring_offset_um": 6}, "tolerances": {"pin_ring_offset_um": 6}}
    one = simulate(drive(bare))
    assert (one.assembles, one.backlash, one.lost_motion) == (True, None, None)
    assert abs(one.lines).max() == approx(6 / 22e3, rel=0.03) and any("least with" in note for note in one.notes())
    found = predict(drive(bare), limits={"backlash": "9 arcmin"}, assemblies=100)
    assert (found.yield_, found.assembles, found.not_covered[0]["id"]) == (None, 1, "backlash")


def test_a_drive_that_jams_names_the_contact_and_writes_no_curve(cli, write, tmp_path):
    file = write("d.yaml", drive(PINS | {"errors": {"each_pin_diameter_um": {5: 40}}}))
    done = cli("simulate", file, "-o", "curve.csv", "-o", "r.html", "--format", "json")
    assert (done.code, done.json["assembles"], done.json["kinematic_error"]) == (1, False, None)
    assert (done.json["interference"]["contact"], done.json["interference"]["clearance_um"]) == (
        "pin, no. 5",
        approx(5, abs=0.05),
    )
    assert not (tmp_path / "curve.csv").exists() and "pin, no. 5" in cli("simulate", file).out
    with pytest.raises(InputError, match="jams"):
        simulate(file).save_curve(tmp_path / "curve.csv")


def test_a_list_and_a_mapping_give_the_same_assembly():
    forms = [0, 0, 4, *[0] * 9], {3: 4}, {"3": 4}, np.eye(12)[2] * 4
    found = [simulate(drive(PINS | {"errors": {"each_pin_diameter_um": form}})).to_dict() for form in forms]
    assert all(one == found[0] for one in found) and [e["number"] for e in found[0]["errors"]] == [3]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"errors": {"each_pin_diameter_um": [1, 2]}}, "needs 12 figures"),
        ({"errors": {"each_pin_diameter_um": {13: 2}}}, "from 1 to 12"),
        ({"errors": {"each_pin_diameter_um": 2}}, "a list of 12"),
        ({"errors": {"pin_diameter_um": -3000}}, "Check the unit"),
        ({"mechanics": {"normal_backlash_um": 5}}, "clearance_um"),
        ({"mechanics": {"output_hole_clearance_um": 5}}, "no use for it"),
        ({"mechanics": {"clearance_um": -1}}, "greater than or equal to 0"),
        ({"mechanics": {"model": "book"}}, "the book has none"),
        ({"eccentricity_mm": None}, "Add eccentricity_mm"),
        ({"output_pins": 6}, "together"),
    ],
)
def test_bad_parts_are_refused(cli, write, keys, words):
    cli("simulate", write("d.yaml", drive(PINS | keys))).refused("d.yaml", words)


def test_an_allocation_keeps_within_iso_286():
    """For 6 mm, IT3 is 2.5 µm, IT7 12 and IT10 48. For 90 mm, IT10 is 140."""
    loose = PINS | {"mechanics": {"clearance_um": 400}, "tolerances": {"pin_diameter_um": 1, "pin_ring_offset_um": 1}}
    quick = {"limits": {"kinematic_error": "9 deg"}, "yield_required": 0.9, "assemblies": 500}
    found = allocate(drive(loose), **quick).tolerances
    assert [(t["upper"], t["it_grade"], t["held"]) for t in found] == [(24, 10, "most"), (70, 10, "most")]
    assert allocate(drive(loose), coarsest="IT7", **quick).tolerances[0]["upper"] == 6
    for grades in ({"finest": 2}, {"finest": 8, "coarsest": 7}, {"coarsest": "fine"}):
        with pytest.raises(InputError, match="IT"):
            allocate(drive(loose), **grades, **quick)


def test_floors_that_leave_no_answer_are_named(cli, write):
    tight = PINS | {"mechanics": {"clearance_um": 2}, "tolerances": {"pin_ring_offset_um": 9, "pin_diameter_um": 3}}
    done = cli(
        "allocate",
        write("d.yaml", drive(tight)),
        "--limit",
        "backlash=2arcmin",
        "--yield",
        0.99,
        "--assemblies",
        2000,
        "--format",
        "json",
    )
    blocker = done.json["blockers"][0]
    assert (done.code, blocker["id"], blocker["causes"][0]["key"]) == (1, "assembles", "pin_ring_offset_um")
    assert [t["it_grade"] for t in done.json["tolerances"]] == [3, 3] and "finer than IT5" in " ".join(
        done.json["notes"]
    )


def test_small_pins_are_sized_between_interference_and_backlash():
    """The tolerance itself gives the clearance, which must fit the offset and stop short of the limit."""
    tolerances = {"pin_diameter_um": {"lower": -6, "upper": -4}, "pin_ring_offset_um": 20}
    found = allocate(
        drive(PINS | {"mechanics": None, "tolerances": tolerances}),
        limits={"backlash": "4 arcmin"},
        yield_required=0.95,
        assemblies=1000,
    )
    pins, ring = found.tolerances
    most_um = 240 / ARCSEC * 22
    assert found.reached and 0.9 * most_um < -pins["lower"] < 1.2 * most_um and ring["upper"] > 0.4 * most_um


def test_their_pages_are_in_russian_too():
    holes = {"output_pins": 6, "output_pin_circle_diameter_mm": 50, "discs": 2, "face_width_mm": 10}
    toleranced = drive(
        PINS | holes | {"tolerances": {"each_pin_radial_um": 9, "pin_ring_offset_um": 30}}, rated_torque_nm=50
    )
    limits = {"backlash": {"least": "1 arcmin", "most": "9 arcmin"}, "stiffness": "9 Nm/arcmin", "width": "1 arcmin"}
    subjects = [
        simulate(drive(PINS | holes | {"errors": {"disc_ovality_um": 2}}), load_nm=50),
        simulate(drive(PINS | {"errors": {"pin_ring_offset_um": 20}})),
        simulate(
            drive(PLANETS | {"face_width_mm": 9, "errors": {"planet_position_um": [0, 3, 0]}}, rated_torque_nm=90)
        ),
        simulate(drive(BALLS | {"errors": {"cage_offset_um": 9}, "mechanics": {"model": "book"}})),
        predict(toleranced, limits=limits, assemblies=100),
        allocate(
            drive(PINS | {"tolerances": {"pin_diameter_um": 3}}),
            limits={"backlash": "1 arcmin"},
            yield_required=0.5,
            assemblies=100,
        ),
    ]
    style = Style("ru")
    for subject in subjects:
        style.document(subject)
    assert style.words.missed == style.words.matched == set()


def test_a_body_on_a_crest_does_not_lock_a_cage_whose_slots_have_play():
    """Each slot gives half of its play ÷ the radius, and the body furthest out touches first."""
    one = simulate(drive(BALLS | {"track_curve": "sinusoid", "mechanics": {"slot_clearance_um": 30}}))
    assert 0.03 / 45.25 <= one.backlash_least <= one.backlash <= 0.03 / 43.5 and one.kinematic_error < 2e-5


def test_a_standard_of_which_nothing_is_predicted_gives_no_yield():
    loose = drive(PAIR | {"mechanics": None, "tolerances": {"wheel_eccentricity_um": 20}})
    found = predict(loose, standard="iso1328-1:2013", grade=6, assemblies=100)
    assert (found.yield_, len(found.not_covered), list(found.to_frame()["id"])) == (None, 2, ["kinematic_error"])
    with pytest.raises(InputError, match="no limit to reach"):
        allocate(loose, standard="iso1328-1:2013", grade=6)


WAVE = {"type": "strain_wave", "flexspline_teeth": 200, "circular_spline_teeth": 202, "pitch_diameter_mm": 62}
RACK = {"type": "rack", "pinion_teeth": 30, "module_mm": 2}


@pytest.mark.parametrize(
    ("stages", "number"),
    [
        ([WAVE | {"tolerances": {"wave_generator_offset_um": 3}}], 1),
        ([BALLS | {"mechanics": {"model": "book"}, "tolerances": {"cage_offset_um": 3}}], 1),
        ([BALLS | {"amplitude_mm": None, "tolerances": {"cage_offset_um": 3}}], 1),
        ([PAIR | {"tolerances": {"wheel_eccentricity_um": 3}}, RACK], 2),
    ],
)
def test_a_yield_does_not_cover_the_curve_of_a_model_that_understates_it(stages, number):
    found = predict(drive(*stages), limits={"kinematic_error": "60 um"}, assemblies=100)
    [limit] = found.not_covered
    assert (found.yield_, limit["id"]) == (1, "kinematic_error") and f"stage {number}," in limit["reason"]


def test_the_errors_of_a_rack_axis_are_lengths():
    """The wheel turns by ±20 µm ÷ its base radius, and the pinion's radius is 30 mm."""
    axis = drive(PAIR | {"errors": {"wheel_eccentricity_um": 20}, "tolerances": {"wheel_eccentricity_um": 20}}, RACK)
    found = simulate(axis).to_dict()
    assert (found["unit"], found["kinematic_error"]) == ("um", approx(40 / (60 * COS) * 30, rel=1e-3))
    assert predict(axis, assemblies=100).unit == "um"


def test_a_clearance_that_alone_breaks_the_limit_on_backlash_is_named():
    """Twice 15 µm on a lever of 22 mm is 4.7 arcmin."""
    pins = drive(PINS | {"tolerances": {"each_pin_diameter_um": 2}})
    for limit, named in (("4 arcmin", True), ("5 arcmin", False)):
        notes = predict(pins, limits={"backlash": limit}, assemblies=100).notes()
        assert any("Change the clearance" in note for note in notes) == named
