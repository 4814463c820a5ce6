"""All curves here are simulated."""

import math

import numpy as np
import pandas as pd
import pytest

import gearnorm
from gearnorm import InputError
from gearnorm_iso1328.wheel import wheel

OLD, NEW = "iso1328-1:1995", "iso1328-1:2013"
PAIR = {"stages": [{"type": "spur", "pinion_teeth": 20, "wheel_teeth": 40, "module_mm": 3}]}


def curve(long_um, short_um, points=2400):
    """Both are peak to peak, on the wheel's reference circle of 120 mm."""
    turns = np.arange(2 * points) / points
    um = long_um / 2 * np.sin(math.tau * turns) + short_um / 2 * np.sin(math.tau * 40 * turns)
    return pd.DataFrame({"output_angle [deg]": 360 * turns, "error [urad]": um / 0.06})


def by_id(result):
    return {one.id: one for one in result.indicators}


def test_a_pairs_limits_are_the_sums_of_its_wheels():
    """By hand, from the unrounded tolerances of the sun and the planet of the NREL 5 MW gearbox."""
    stage = {"type": "spur", "pinion_teeth": 19, "wheel_teeth": 17, "module_mm": 45}
    sheet = gearnorm.tolerances({"stages": [stage], "single_flank": {"contact_ratio": 1.115}}, standard=OLD, grade=6)
    assert [row["limit"] for row in sheet.to_dict()["limits"]] == pytest.approx([310.5, 149.1], abs=0.05)


def test_a_curve_is_judged_in_micrometres():
    found = by_id(gearnorm.check(PAIR, curve(40, 10), standard=OLD, grade=6))
    assert {one.unit for one in found.values()} == {"um"}
    assert found["single_flank_total"].value == pytest.approx(50, rel=0.01)
    # Unfiltered, the long wave adds its slope over half a pitch.
    assert found["single_flank_tooth"].value == pytest.approx(10 + 20 * math.pi / 40, rel=0.02)


def test_the_2013_edition_judges_the_short_wave_about_its_design_value():
    designed = PAIR | {"single_flank": {"design_um": 30}}  # ± 2 × (0.375 × 3 + 5) at class 5
    results = [gearnorm.check(designed, curve(20, short), standard=NEW, grade=5) for short in (16, 19, 41, 44)]
    assert [result.verdict for result in results] == ["fail", "pass", "pass", "fail"]
    assert by_id(results[1])["single_flank_tooth"].value == pytest.approx(19, rel=0.01)


def test_without_a_design_value_a_pair_can_pass_and_cannot_fail():
    verdicts = [gearnorm.check(PAIR, curve(20, short), standard=NEW, grade=5).verdict for short in (10, 15)]
    assert verdicts == ["pass", "undecided"]


def test_a_record_too_coarse_for_the_teeth_does_not_pass():
    assert gearnorm.check(PAIR, curve(40, 10, points=150), standard=OLD, grade=6).verdict == "undecided"


def test_one_report_holds_a_pair_to_both_standards(write, tmp_path):
    curve(40, 10).to_csv(tmp_path / "pair.csv", index=False)
    standards = [{"id": OLD, "grade": 6}, {"id": "kp2026", "grade": 8}]
    found = gearnorm.assess(
        write(
            "plan.yaml", {"drive": PAIR, "standards": standards, "tests": [{"kind": "kinematic", "file": "pair.csv"}]}
        )
    )
    assert (found.verdict, list(found.grades), found.grades[OLD]) == ("pass", [OLD, "kp2026"], 5)
    gearnorm.save(found, tmp_path / "pair.html")
    page = (tmp_path / "pair.html").read_text(encoding="utf-8")
    assert all(word in page for word in ("Short wave", "long wave", "was not available", "sums of its two wheels"))


@pytest.mark.parametrize(
    ("stage", "standard", "grade", "words"),
    [
        ({}, OLD, 13, "from 0 to 12"),
        ({}, NEW, 0, "from 1 to 11"),
        ({"module_mm": 0.6}, NEW, 6, "from 1 to 50"),
        ({"module_mm": 80}, OLD, 6, "from 0.5 to 70"),
    ],
)
def test_a_size_or_class_outside_the_range_is_refused_with_it(stage, standard, grade, words):
    with pytest.raises(InputError, match=words):
        gearnorm.tolerances({"stages": [PAIR["stages"][0] | stage]}, standard=standard, grade=grade)


def test_a_wheel_gets_its_composite_tolerances_and_thickness(cli):
    """As KISSsoft prints them for the sun of the NREL 5 MW gearbox."""
    sizes = "--diameter", 855, "--module", 45, "--class", 6
    outcome = cli(
        "wheel", *sizes, "--standard", OLD, "--contact-ratio", 1.115, "--thickness", "cd25", "--format", "json"
    )
    expected = {"single_flank_total": 155, "single_flank_tooth": 75, "thickness_upper": -175, "thickness_lower": -255}
    assert expected.items() <= outcome.json["tolerances"].items()
    cli("wheel", *sizes, "--standard", "iso1328-2:1997").refused("from 0.2 to 10")


@pytest.mark.parametrize(("thickness", "verdict"), [(-69, "fail"), (-70, "pass"), (-110, "pass"), (-111, "fail")])
def test_a_measured_thickness_lies_between_its_allowances(thickness, verdict):
    found = wheel(diameter_mm=120, module_mm=3, thickness="cd25", values={"thickness": f"{thickness} um"})
    assert found.verdict == verdict


def test_the_tables_hold_the_tooth_to_tooth_value():
    cells = gearnorm.tables(OLD, grades=[5]).to_dict()["single_flank"]
    d, m = math.sqrt(50 * 125), math.sqrt(2 * 3.5)
    [cell] = [one for one in cells if (one["d_up_to_mm"], one["m_up_to_mm"]) == (125, 3.5)]
    assert cell["value"] == round(9 + 0.3 * m + 3.2 * math.sqrt(m) + 0.34 * math.sqrt(d))
    assert {one["m_mm"] for one in gearnorm.tables(NEW).to_dict()["single_flank"]} <= set(np.arange(1, 50.5, 0.5))


@pytest.mark.parametrize("standard", [OLD, NEW])
def test_a_nick_one_point_wide_counts_in_full(standard):
    frame = curve(0, 0, points=16000)
    frame.loc[[4004, 20004], "error [urad]"] = 42 / 0.06
    found = by_id(gearnorm.check(PAIR, frame, standard=standard, grade=6))["single_flank_tooth"]
    assert found.value == pytest.approx(42, rel=0.005) and found.verdict != "pass"


def test_an_own_limit_may_be_an_angle():
    drive = PAIR | {"limits": {"single_flank_tooth": "200 urad"}}
    found = by_id(gearnorm.check(drive, curve(0, 10), standard=OLD, grade=6))["single_flank_tooth"]
    assert (found.value, found.limit, found.verdict) == (pytest.approx(10, rel=0.01), pytest.approx(12), "pass")
