import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from gearnorm import Curve, Style, check, load_drive
from gearnorm.base.registry import installed
from gearnorm.conformity.standards.loading import specify
from gearnorm.drive.conditions import Conditions
from gearnorm.predict import allocate, predict, simulate
from gearnorm.predict.chain import curve_of
from gearnorm.predict.design import Design
from gearnorm.predict.record_size import record_size

ARCMIN = math.pi / 10800
# The eccentricity in µm at which A1 is 1 arcmin.
UM_PER_ARCMIN = 60e3 * math.cos(math.radians(20)) * ARCMIN
ONE_ARCMIN = {"limits": {"A1": "1 arcmin"}}
SIZES = {"face_width_mm": 20}
STAGES = {
    "spur": {"type": "spur", "pinion_teeth": 20, "wheel_teeth": 70, "module_mm": 2},
    "ball": {"type": "ball", "track_periods": 6, "track_diameter_mm": 83, "amplitude_mm": 3.75, "body_diameter_mm": 15},
    "planetary": {
        "type": "planetary",
        "sun_teeth": 20,
        "planet_teeth": 40,
        "ring_teeth": 100,
        "planets": 3,
        "module_mm": 2,
    },
    "cycloidal": {
        "type": "cycloidal",
        "pins": 26,
        "lobes": 25,
        "pin_circle_diameter_mm": 120,
        "eccentricity_mm": 1.5,
        "pin_diameter_mm": 6,
    },
}
STAGES["ball"] |= {"mechanics": {"model": "book"}}
STAGES["roller"] = STAGES["ball"] | {"type": "roller"}


def with_everything(*kinds, block="tolerances"):
    """Each stage with every error that its model has."""
    stages = []
    for stage in (STAGES[kind] | SIZES for kind in kinds):
        sources = installed().error_models[stage["type"]].sources(load_drive({"stages": [stage]}).stages[0])
        stages.append(
            stage | {block: {s.key: 0.3 if s.key.endswith("mrad") else 8 for s in sources if "each" not in s.key}}
        )
    return {"stages": stages}


@pytest.mark.parametrize("limit", [20, 40])
def test_one_rayleigh_eccentricity_has_its_closed_form(cli, write, spur, limit):
    drive = write("d.yaml", spur(tolerances={"wheel_eccentricity_um": limit}))
    result = cli("predict", drive, "--grade", 6, "--format", "json").json
    allowed = 1.117 * UM_PER_ARCMIN
    low, high = result["yield_interval"]
    assert low <= 1 - 0.0027 ** ((allowed / limit) ** 2) <= high
    assert low <= result["yield"] <= high < low + 0.007
    assert sum(g["share"] for g in result["grades"] if g["grade"] and g["grade"] <= 6) == approx(result["yield"])


@pytest.mark.parametrize(
    ("tolerance", "law"),
    [
        ({"distribution": "uniform", "limit": 20}, stats.uniform(0, 20)),
        ({"distribution": "uniform", "lower": 10, "upper": 30}, stats.uniform(10, 20)),
        ({"distribution": "normal", "lower": 6, "upper": 24}, stats.norm(15, 3)),
    ],
)
def test_other_distributions_have_theirs(spur, tolerance, law):
    prediction = predict(spur(tolerances={"wheel_eccentricity_um": tolerance}) | ONE_ARCMIN, assemblies=40_000)
    assert prediction.yield_ == approx(law.cdf(UM_PER_ARCMIN), abs=0.008)
    first = next(i for i in prediction.indicators if i["id"] == "A1")
    assert [first[key] * UM_PER_ARCMIN for key in ("mean", "upper")] == approx([law.mean(), law.ppf(0.9973)], rel=0.015)


def test_unequal_limits_stay_unequal(spur):
    def mesh_line(lower, upper):
        result = predict(spur(tolerances={"base_pitch_um": {"lower": lower, "upper": upper}}), assemblies=20_000)
        line = next(i for i in result.indicators if i["id"] == "Az")
        return [line[key] * UM_PER_ARCMIN * math.pi for key in ("mean", "root_sum_square", "worst_case")]

    assert mesh_line(-12, 0) == approx([6, 12, 12], rel=0.02)
    assert mesh_line(-6, 6) == approx([2 * math.sqrt(2 / math.pi), 6, 6], rel=0.02)


def test_worst_case_root_sum_square_and_shares(spur):
    result = predict(spur(tolerances={"wheel_eccentricity_um": 30, "pinion_eccentricity_um": 40}), assemblies=1000)
    whole, first = (next(i for i in result.indicators if i["id"] == id) for id in ("kinematic_error", "A1"))
    assert [whole[key] * UM_PER_ARCMIN for key in ("worst_case", "root_sum_square")] == approx([140, 100], rel=1e-3)
    assert [share["share"] for share in whole["shares"]] == approx([0.36, 0.64], abs=1e-3)
    assert first["shares"] == [{"stage": 1, "key": "wheel_eccentricity_um", "share": 1}]
    assert result.yield_ is None and result.to_dict()["worst_case"]["verdict"] is None


def test_phases_are_random(spur):
    steady = {"distribution": "uniform", "lower": 0.7 * UM_PER_ARCMIN, "upper": 0.7 * UM_PER_ARCMIN}
    pitch = steady | dict.fromkeys(("lower", "upper"), 1.4 * UM_PER_ARCMIN / math.cos(math.radians(20)))
    drive = spur(tolerances={"wheel_eccentricity_um": steady, "wheel_total_pitch_um": pitch}) | ONE_ARCMIN
    assert predict(drive, assemblies=40_000).yield_ == approx(1 - math.acos(1 / 1.4) / (math.pi / 2), abs=0.01)


@pytest.mark.parametrize("kinds", [("spur",), ("ball", "ball"), ("spur", "roller")])
def test_the_fast_path_grades_as_check_does(kinds, model=0):
    own = {"limits": {"local_error": "0.5 arcmin", "mean_local_error": "1 arcmin", "order 5": "9 arcmin"}}
    drive, conditions = load_drive(with_everything(*kinds) | own), {"grade": "7-9-7", "load_nm": 40, "speed_rpm": 900}
    design = Design.of(specify(drive, "7-9-7", conditions=Conditions(900, 40)))
    grader, orders = design.grader, design.chains[model].orders
    assemblies = design.draw(4, np.random.default_rng(5))
    lines, values = design.chains[model].assembled(assemblies), design.values(assemblies)[model]
    for one, column, place, usage in zip(lines, values.T, grader.grades(values), grader.usage(values).T, strict=True):
        turns, points = record_size(drive, orders, np.abs(one), None, None, orders)
        curve = Curve(
            2 * np.pi * np.arange(turns * points) / points, curve_of(orders, one, turns, points), nominal=True
        )
        result = check(drive, curve, unit="rad", **conditions)
        slow = [i for i in result.indicators if i.id != "asymmetry" and i.test == "kinematic"]
        assert [(i.id, i.limit) for i in slow] == [
            (c.measurand.id, approx(limit)) for c, limit in zip(grader.criteria, grader.limits, strict=True) if c.limit
        ]
        for indicator, value in zip(slow, column, strict=False):
            # Check steps from one start; the fast path takes the worst.
            over = {"kinematic_error": 0.07, "local_error": 0.15}.get(indicator.id)
            if over:
                assert 1 - 1e-5 <= value / indicator.value <= 1 + over, indicator.id
            else:
                rough = 0.02 if indicator.id.startswith("mean") else 1e-4
                assert value == approx(indicator.value, rel=rough, abs=1e-10), indicator.id
        assert grader.grade_at(place) == result.grade_achieved
        assert (usage.max() <= 1) == (result.verdict == "pass")


def test_a_seed_gives_its_own_run(spur):
    drive = spur(tolerances={"wheel_eccentricity_um": 40})
    first, again, other = (predict(drive, grade=6, assemblies=5000, seed=seed).to_dict() for seed in (1, 1, 2))
    assert first == again and first["indicators"] != other["indicators"]


def test_a_limit_that_no_curve_shows_is_said_to_be_left_out(spur):
    drive = spur(tolerances={"wheel_eccentricity_um": 1}) | {"limits": {"lost_motion": "1 arcmin"}}
    result = predict(drive, assemblies=100)
    assert result.yield_ is None and any("lost_motion is not in the yield" in note for note in result.notes())


def test_an_own_limit_that_no_tolerance_feeds_is_named(spur):
    drive = spur(tolerances={"wheel_eccentricity_um": 1}) | {"limits": {"order 500": "1 arcmin", "A1": "1 arcmin"}}
    result, style = predict(drive, assemblies=100), Style("ru")
    assert [note[:28] for note in result.notes() if "feeds" in note] == ["No tolerance feeds order 500"]
    style.document(result)
    assert style.words.missed == set()


def test_the_worst_case_does_not_pass_a_limit_on_asymmetry(spur):
    drive = spur(tolerances={"wheel_eccentricity_um": 9, "wheel_second_harmonic_um": 9})
    result = predict(drive | {"limits": {"asymmetry": "1 %"}}, assemblies=500).to_dict()
    assert result["yield"] < 0.5 and result["worst_case"]["verdict"] is None


@pytest.mark.parametrize(
    ("tolerances", "words"),
    [
        ({}, "no stage has 'tolerances'"),
        ({"wheel_eccentricity_um": -1}, "greater than or equal to 0"),
        ({"wheel_eccentricity_um": {"limit": 5, "upper": 6}}, "either"),
        ({"wheel_eccentricity_um": {"limit": 5, "distribution": "gauss"}}, "'normal', 'uniform' or 'rayleigh'"),
        ({"wheel_eccentricity_um": {"limt": 5}}, "Did you mean 'limit'"),
        ({"wheel_eccentricity_um": {"lower": 1, "upper": 5}}, "Rayleigh"),
        ({"wheel_eccentricity_um": {"limit": 5, "least": 9, "most": 8}}, "above"),
        ({"base_pitch_um": {"upper": 5}}, "two limits"),
        ({"base_pitch_um": {"lower": 6, "upper": 5}}, "above"),
        ({"base_pitch_um": {"limit": 5, "distribution": "Rayleigh"}}, "Rayleigh error"),
    ],
)
def test_bad_tolerances_are_refused(cli, write, spur, tolerances, words):
    cli("predict", write("d.yaml", spur(tolerances=tolerances))).refused("d.yaml", words)


@pytest.mark.parametrize("flags", ["--assemblies 0", "--assemblies 1000000000", "--seed -1"])
def test_bad_runs_are_refused(cli, write, spur, flags):
    cli("predict", write("d.yaml", spur(tolerances={"base_pitch_um": 1})), *flags.split()).refused("whole number")


@pytest.mark.parametrize("tolerance", [0, 9])
def test_the_report_has_plots(cli, write, spur, tolerance):
    drive = write("d.yaml", spur(tolerances={"wheel_eccentricity_um": tolerance}))
    assert cli("predict", drive, "--grade", 7, "--assemblies", 500, "-o", "r.html", "-o", "r.xlsx").code == 0
    assert (drive.parent / "r.html").read_text(encoding="utf-8").count("<svg") == (4 if tolerance else 1)


def test_every_output_is_in_russian_too(spur):
    shaft = {"diameter_mm": 30, "length_mm": 50}
    errors, tolerances = with_everything(*STAGES, block="errors"), with_everything("spur", "planetary")
    subjects = []
    for stage in errors["stages"]:
        mechanics = {"input_shaft": shaft, "output_shaft": shaft, "efficiency": 0.9}
        drive = {"stages": [stage | {"mechanics": mechanics}]}
        subjects.append(simulate(drive, load_nm=40, speed_rpm=1500, output_inertia_kg_m2=0.01))
    worm = {"type": "worm", "starts": 1, "wheel_teeth": 30, "module_mm": 2}
    rigid = {"stages": [worm, *spur(errors={"pinion_eccentricity_um": 9}, pinion_teeth=23)["stages"]]}
    subjects += [simulate(rigid, load_nm=1, speed_rpm=3000, output_inertia_kg_m2=j, turns=1) for j in (None, 1e-3, 1e5)]
    subjects.append(predict(tolerances | {"limits": {"lost_motion": "1 arcmin"}}, grade=7, load_nm=50, assemblies=100))
    for held in ({"most": 1}, {"cost": 2}, {"least": 900}, {"fixed": True}):
        tolerances = {"wheel_eccentricity_um": {"limit": 900} | held, "base_pitch_um": 3}
        drive = spur(tolerances=tolerances, errors={"base_pitch_um": 1})
        subjects.append(allocate(drive, grade=7, yield_required=0.9, assemblies=500))
    style = Style("ru")
    for subject in subjects:
        style.document(subject)
    assert style.words.missed == set()


def test_the_worst_case_is_a_bound_that_unequal_limits_may_not_attain():
    """The two radii act with opposite signs, so the worst assembly has one at 10 µm and the other at 0."""
    stage = {"type": "ball", "track_periods": 6, "track_diameter_mm": 83, "amplitude_mm": 3.75}
    stage["mechanics"] = {"model": "book"}

    def worst(*keys):
        tolerances = {key: {"lower": 0, "upper": 10, "distribution": "uniform"} for key in keys}
        found = predict({"stages": [stage | {"tolerances": tolerances}]}, assemblies=5000).indicators
        return next((i["worst_case"], i["largest"]) for i in found if i["id"] == "Az")

    bound, largest = worst("track_radius_um", "eccentric_radius_um")
    alone = worst("track_radius_um")[0]
    assert bound == pytest.approx(2 * alone) and 0.95 * alone < largest <= alone
