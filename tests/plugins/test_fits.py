import math

import pytest

import gearnorm
from gearnorm import InputError

# The sun and a planet of the NREL 5 MW gearbox, for which KISSsoft prints 325 to 591 µm at 28.118°.
FITS = {"pinion": "cd25", "wheel": "25cd", "centre_distance": "js7", "centre_distance_mm": 863}
PAIR = {"stages": [{"type": "spur", "pinion_teeth": 19, "wheel_teeth": 17, "module_mm": 45}], "fits": FITS}
LEAST, GREATEST = (size * math.cos(math.radians(28.118)) for size in (325, 591))


def test_the_sheet_has_the_least_and_the_greatest_backlash():
    sheet = gearnorm.tolerances(PAIR, grade="8-7-7-B").to_dict()
    rows = {row["id"]: row for row in (*sheet["limits"], *sheet["derived"])}
    assert (rows["backlash"]["lower_limit"], rows["backlash"]["limit"]) == pytest.approx((LEAST, GREATEST), abs=0.5)
    assert rows["circumferential_backlash_greatest"]["value"] == pytest.approx(591, abs=0.5)


@pytest.mark.parametrize(
    ("backlash", "verdict"),
    [
        ("280 um", "fail"),
        ("290 um", "pass"),
        ("520 um", "pass"),
        ("525 um", "fail"),
        ("1440 urad", "pass"),
        ("1460 urad", "fail"),
    ],
)
def test_a_measured_backlash_is_held_to_them(write, backlash, verdict):
    """591 µm on the wheel's working radius of 407.5 mm are 1450 µrad."""
    plan = {"drive": PAIR, "tests": [{"kind": "values", "values": {"backlash": backlash}}]}
    assert gearnorm.assess(write("plan.yaml", plan)).verdict == verdict


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"pinion": "k25"}, "from a to h"),
        ({"wheel": "cd31"}, "21 to 30"),
        ({"centre_distance": "js4"}, "js5 to js11"),
        ({"centre_distance_mm": 4000}, "3150"),
    ],
)
def test_a_fit_outside_the_standard_is_refused(change, words):
    with pytest.raises(InputError, match=words):
        gearnorm.tolerances(PAIR | {"fits": FITS | change}, grade=7)


def test_fits_supply_the_norms_backlash_in_a_plan_that_lists_its_standards():
    drive = PAIR | {"stages": [{"type": "spur", "pinion_teeth": 20, "wheel_teeth": 40, "module_mm": 3}]}
    drive["fits"] = FITS | {"centre_distance_mm": 90}
    tests = [{"kind": "values", "values": {"backlash": "150 um"}}]
    found = gearnorm.assess({"drive": drive, "standards": [{"id": "kp2026", "grade": "8-B"}], "tests": tests})
    [row] = [one for one in found.indicators if one.id == "backlash"]
    least = (140 - 35 * math.tan(math.radians(20))) * math.cos(math.radians(20))
    assert (row.verdict, row.lower_limit) == ("pass", pytest.approx(least))
