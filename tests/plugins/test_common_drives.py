"""The bevel pair, the toothed belt and the rack. test_types.py holds them to the contract."""

import math
from fractions import Fraction

import numpy as np
import pytest

import gearnorm
from gearnorm.testing import check_contract, synthetic_curve

BEVEL = {"type": "bevel", "pinion_teeth": 20, "wheel_teeth": 40, "module_mm": 3}
BELT = {"type": "toothed_belt", "driving_teeth": 20, "driven_teeth": 72, "belt_teeth": 125, "pitch_mm": 5}
RACK = {"type": "rack", "pinion_teeth": 30, "module_mm": 2}


def stage(keys):
    return gearnorm.load_drive({"stages": [keys]}).stages[0]


@pytest.mark.parametrize("shafts", [90, 60, 135])
def test_the_pitch_cones_of_a_bevel_pair_roll_on_each_other(shafts):
    found = stage(BEVEL | {"shaft_angle_deg": shafts}).geometry()
    cones = [found[f"{gear}_cone_angle_deg"] for gear in ("pinion", "wheel")]
    assert sum(cones) == pytest.approx(shafts)
    assert [2 * found["outer_cone_distance_mm"] * math.sin(math.radians(c)) for c in cones] == pytest.approx([60, 120])


def test_the_belt_is_as_long_as_the_hull_of_its_pulleys():
    """By Cauchy's formula, the perimeter of a convex figure is the integral of its support function."""
    found, angle = stage(BELT).geometry(), np.linspace(0, 2 * np.pi, 100_000, endpoint=False)
    support = np.maximum(50 / np.pi, 180 / np.pi + found["centre_distance_mm"] * np.cos(angle))
    assert 2 * np.pi * support.mean() == pytest.approx(625)
    assert found["teeth_in_mesh"] == pytest.approx(20 * np.mean(support == 50 / np.pi), abs=1e-3)


def test_a_belt_too_short_for_its_pulleys_is_refused():
    with pytest.raises(gearnorm.InputError, match=r"needs over 8\d teeth"):
        stage(BELT | {"belt_teeth": 75})


def test_the_belts_own_order_is_found_and_blamed():
    drive = {"stages": [BELT]}
    result = gearnorm.check(drive, synthetic_curve(drive, {72 / 125: 0.8, "A1": 0.3}, revolutions=6), grade=7)
    [line] = [line for line in result.lines if line.order == pytest.approx(0.576)]
    assert line.amplitude == pytest.approx(0.8, rel=0.01) and line.cause.startswith("belt")


def test_a_helical_rack_behind_a_reducer():
    """A helix of 19°31′42″ makes the transverse pitch of module 2 a round 20/3 mm."""
    worm = {"type": "worm", "starts": 4, "wheel_teeth": 40, "module_mm": 2}
    drive = gearnorm.load_drive({"stages": [worm, RACK | {"helix_deg": 19.5283}]})
    assert (drive.ratio, drive.travel_mm_per_turn) == (10, pytest.approx(200, abs=1e-3))
    facts = dict(gearnorm.describe(drive, 3000).document().facts)
    assert (facts["Output travel"], facts["Output speed"]) == (
        "200 mm an output turn, 20 mm an input turn",
        "1000 mm/s",
    )


@pytest.mark.parametrize(
    ("drive", "words"),
    [({"stages": [RACK, BEVEL]}, "stage 2 cannot follow"), ({"stages": [RACK], "design_size_mm": 90}, "Remove design")],
)
def test_what_a_linear_output_rules_out(cli, write, drive, words):
    cli("describe", write("d.yaml", drive)).refused("d.yaml, line", words)


def test_a_plugins_lead_screw_has_a_linear_output_too():
    class Screw(gearnorm.Transmission):
        """A lead screw."""

        type_name, linear_output, examples = "screw", True, ({"lead_mm": 160},)
        lead_mm: gearnorm.Positive

        def exact_ratio(self):
            return Fraction(1)

        def design_diameter_mm(self):
            return self.lead_mm / math.pi

        def lines(self):
            return [*gearnorm.output_lines("nut"), *gearnorm.mesh_lines(8, "nut"), *gearnorm.input_lines(1, "screw")]

    check_contract(Screw, languages=())
    drive = gearnorm.Drive((Screw(lead_mm=5),))
    assert (drive.position(math.pi), drive.error_unit()) == (pytest.approx(2.5), "um")


@pytest.mark.parametrize("keys", [BEVEL | {"shaft_angle_deg": 80}, BELT, RACK | {"helix_deg": 10}], ids=str)
def test_their_keys_come_out_in_russian(keys):
    style = gearnorm.Style("ru")
    style.document(gearnorm.tolerances({"stages": [keys]}, grade=7))
    assert not style.words.missed


def test_a_users_own_bevel_wins(cli, write):
    source = "from gearnorm_worm import Worm\n\nclass Mine(Worm):\n    'My own.'\n    type_name = 'bevel'\n\ndel Worm\n"
    drive = write("d.yaml", {"stages": [{"type": "bevel", "starts": 2, "wheel_teeth": 50, "module_mm": 2}]})
    assert cli("describe", drive, "--plugin", write("mine.py", source), "--format", "json").json["ratio"] == 25


def test_a_rack_is_judged_in_micrometres_over_its_travel(cli, write, tmp_path):
    """The rack's pitch adds 30 µm over the metre, and that belongs to F."""
    travel = np.arange(0, 1000, 0.25)
    error = 8 * np.cos(travel / 30) + 0.03 * travel
    rows = "".join(f"{at},{size:.4f}\n" for at, size in zip(travel, error, strict=True))
    drive = write("d.yaml", {"stages": [RACK], "limits": {"kinematic_error": "35 um"}})
    done = cli(
        "check", drive, write("laser.csv", "Travel [mm],Error [µm]\n" + rows), "--format", "json", "-o", "r.html"
    )
    [found] = [one for one in done.json["indicators"] if one["id"] == "kinematic_error"]
    assert (done.code, found["unit"], found["value"]) == (1, "um", pytest.approx(np.ptp(error), rel=0.01))
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "0 to 1000 mm" in page and "Output angle, degrees" not in page


def test_a_racks_cumulative_error_stays_out_of_its_harmonics():
    turns = np.arange(8000) / 4000
    error = 8 * turns + np.sin(4 * np.pi * turns)
    rack = {"stages": [{"type": "rack", "pinion_teeth": 20, "module_mm": 2}], "limits": {"order 2": "0.8 um"}}
    result = gearnorm.check(rack, {"output_angle [rev]": turns, "error [um]": error})
    assert (result.verdict, result.indicator(2).value) == ("fail", pytest.approx(1, rel=0.01))
    assert result.indicator("kinematic_error").value == pytest.approx(np.ptp(error), rel=0.02)
