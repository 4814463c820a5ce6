import math

import pytest
import yaml
from pytest import approx

from gearnorm import Style
from gearnorm.base.registry import installed
from gearnorm.predict import ErrorModel, ErrorSource, allocate, harmonic, predict

UM_PER_ARCMIN = 60e3 * math.cos(math.radians(20)) * math.pi / 10800
QUICK = {"yield_required": 0.95, "assemblies": 20_000}


def sizes(allocation):
    return [record["upper"] for record in allocation.tolerances]


def test_one_eccentricity_gets_nearly_all_that_the_limit_allows(cli, write, spur):
    drive = write("d.yaml", spur(tolerances={"wheel_eccentricity_um": 500}))
    done = cli("allocate", drive, "--grade", 7, "--yield", 0.9973, "-o", "new.yaml", "-o", "s.html", "--format", "json")
    assert (done.code, done.json["reached"]) == (0, True) and done.json["yield_interval"][0] >= 0.9973
    new = yaml.safe_load((drive.parent / "new.yaml").read_text())
    assert 0.96 < new["stages"][0]["tolerances"]["wheel_eccentricity_um"] / (1.58 * UM_PER_ARCMIN) <= 1
    assert cli("predict", "new.yaml", "--seed", 77, "--format", "json").json["yield"] >= 0.9973


@pytest.mark.parametrize(("costs", "proportion"), [((None, None), 1), ((1, 8), 2)])
def test_two_errors_on_one_line_share_it_as_lagrange_says(spur, costs, proportion):
    """Their squares add, so the widest are equal and the cheapest go as the cube roots of their costs."""
    keys = ("wheel_profile_um", "pinion_profile_um")
    given = {
        k: {"limit": s, "distribution": "rayleigh", "cost": c} for k, s, c in zip(keys, (50, 1), costs, strict=True)
    }
    first, second = sizes(allocate(spur(tolerances=given) | {"limits": {"Az": "1 arcmin"}}, **QUICK))
    assert second / first == approx(proportion, rel=0.06)
    allowed = 2 * UM_PER_ARCMIN * math.sqrt(math.log(0.0027) / math.log(0.05))
    assert 0.95 < math.hypot(first, second) / allowed <= 1


def test_what_is_held_stays_and_the_drive_file_keeps_the_rest(spur, tmp_path):
    given = {
        "wheel_eccentricity_um": {"limit": 5, "fixed": True},
        "wheel_total_pitch_um": {"limit": 5, "most": 8.125},
        "wheel_profile_um": {"limit": 5, "least": 20},
        "pinion_profile_um": 5,
        "base_pitch_um": {"lower": -1, "upper": 4, "distribution": "uniform"},
    }
    drive = spur(tolerances=given) | {"name": "a: b", "limits": {"order 120": "20 arcsec"}, "rated_torque_nm": 80}
    allocation = allocate(drive, grade="7-7-7-B", **QUICK)
    assert [t["held"] for t in allocation.tolerances] == ["fixed", "most", "least", "free", "free"]
    assert sizes(allocation)[:3] == [5, 8.125, 20]
    assert allocation.tolerances[4]["lower"] == approx(-sizes(allocation)[4] / 4)
    allocation.save_drive(tmp_path / "new.yaml")
    again = predict(tmp_path / "new.yaml", assemblies=20_000, seed=allocation.prediction.run.seed)
    assert again.to_dict() == allocation.prediction.to_dict()


@pytest.mark.parametrize(("held", "word"), [({"fixed": True}, "fixed"), ({"least": 60}, "least")])
def test_what_blocks_a_grade_is_named(cli, write, spur, held, word):
    drive = write("d.yaml", spur(tolerances={"wheel_eccentricity_um": {"limit": 60} | held, "base_pitch_um": 5}))
    done = cli("allocate", drive, "--grade", 7, "--assemblies", 20_000, "-o", "new.yaml", "--format", "json")
    assert (done.code, done.json["reached"]) == (1, False) and not (drive.parent / "new.yaml").exists()
    assert done.json["blockers"][0]["id"] == "A1"
    assert done.json["blockers"][0]["causes"] == [
        {"stage": 1, "key": "wheel_eccentricity_um", "share": 1, "held": word}
    ]


@pytest.mark.parametrize(("given", "size"), [(8, 50), (500, 50), ({"limit": 8, "most": 200}, 200)])
def test_a_tolerance_that_the_grade_hardly_bounds_stops_at_it10(spur, given, size):
    """A first stage's pinion has no allowance of its own. For its 40 mm, half of IT10 is 50 µm."""
    stages = spur(tolerances={"pinion_eccentricity_um": given})["stages"] + spur(wheel_teeth=140)["stages"]
    allocation = allocate({"stages": stages}, grade=9, **QUICK)
    assert sizes(allocation) == [size] and allocation.to_dict()["notes"] == list(allocation.document().notes)


def test_a_plugins_linear_model_keeps_both_its_effects_and_needs_no_diameter(spur, monkeypatch):
    class Own(ErrorModel):
        type_name = "spur"

        def sources(self, stage):
            yield ErrorSource(
                "runout_um", "wheel", "eccentricity", "eccentricity", harmonic(1, 1e-6), None, harmonic(3, 2e-6)
            )

    monkeypatch.setitem(installed().error_models, "spur", Own())
    drive = spur(tolerances={"runout_um": 1}) | {"limits": {"kinematic_error": "0.001 rad"}}
    allocation = allocate(drive, **QUICK)
    assert 0.95 < sizes(allocation)[0] / (250 * math.sqrt(math.log(0.0027) / math.log(0.05))) <= 1
    assert allocation.prediction.yield_by_model == approx([1, 0.955], abs=0.005)
    assert allocation.tolerances[0]["it_grade"] is None and "grew from 1 to" in next(allocation.notes())
    style = Style("ru")
    style.document(allocation)
    assert style.words.missed == set()


def test_the_load_alone_can_block_it(spur):
    drive = spur(face_width_mm=5, tolerances={"wheel_eccentricity_um": 9})
    (cause,) = allocate(drive, grade=4, load_nm=100, **QUICK).blockers()[0]["causes"]
    assert (cause["key"], cause["held"]) == ("elastic_deflection", "load")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("", "no limit to reach"),
        ("--grade 7 --yield 99.73", "0.5 to 0.9999"),
        ("--grade 7 --yield nan", "0.5 to 0.9999"),
        ("--grade 7 --assemblies 500", "cannot confirm"),
        ("--grade 7 -o d.yaml", "is an input"),
    ],
)
def test_bad_requests_are_refused(cli, write, spur, flags, words):
    cli("allocate", write("d.yaml", spur(tolerances={"base_pitch_um": 5})), *flags.split()).refused(words)
