"""No file that is given under `confined_to` can name one outside, or learn whether one exists."""

import shutil
from pathlib import Path

import pytest

import gearnorm
import gearnorm_examples
from gearnorm.base.confinement import is_reachable_file

HOME = Path(gearnorm_examples.__file__).parent
DRIVE = {"stages": [{"type": "spur", "pinion_teeth": 25, "wheel_teeth": 90, "module_mm": 2}]}
TEST = {"kind": "kinematic", "file": "curve.csv"}
SHEET = {"scheme": "limits", "limits": {"kinematic_error": "1 deg"}}
CURVE = (HOME / "spur-pair-simulated.csv").read_bytes()
# What the file outside holds, and the plan that names it. Under "with" is a further file that is given.
WAYS = {
    "a plan's drive": (DRIVE, lambda name: {"drive": name}),
    "a plan's standard": (SHEET, lambda name: {"standards": [name]}),
    "a drive's standard": (SHEET, lambda name: {"drive": DRIVE | {"standard": name}}),
    "extends": (SHEET, lambda name: {"standards": ["given.yaml"], "with": {"extends": name}}),
    "details": ({"serial": "7"}, lambda name: {"details": name}),
    "a stand": ({"speed_rpm": 500}, lambda name: {"tests": [TEST | {"stand": name}]}),
    "a measured file": (CURVE, lambda name: {"tests": [TEST | {"file": name}]}),
    "a lot's pattern": (CURVE, lambda name: {"tests": [TEST | {"file": name + "{serial}"}]}),
    "a file of values": ({"backlash": "4 um"}, lambda name: {"tests": [{"kind": "values", "file": name}]}),
    "a stand's own curve": (
        CURVE,
        lambda name: {"tests": [TEST | {"stand": "given.yaml"}], "with": {"own_error_curve": {"file": name}}},
    ),
}


@pytest.fixture
def inside(tmp_path, monkeypatch):
    (folder := tmp_path / "in").mkdir()
    shutil.copy(HOME / "spur-pair-simulated.csv", folder / "curve.csv")
    (tmp_path / "inner").mkdir()  # its name starts as the confined folder's does
    (folder / "link").symlink_to(tmp_path / "inner")
    monkeypatch.chdir(folder)
    return folder


@pytest.mark.parametrize("name", ["../inner/other", "{root}/inner/other", "link/other"])
@pytest.mark.parametrize("way", WAYS)
def test_a_file_outside_is_refused_in_the_same_words_whether_or_not_it_exists(inside, write, way, name):
    content, naming = WAYS[way]
    plan = {"drive": DRIVE, "tests": [TEST]} | naming(name.format(root=inside.parent))
    write("in/given.yaml", plan.pop("with", {}))

    def refusal():
        with gearnorm.confined_to(inside), pytest.raises(gearnorm.InputError, match="only the files that") as caught:
            gearnorm.assess(plan)
        return str(caught.value)

    absent = refusal()
    write("inner/other1" if "pattern" in way else "inner/other", content)
    assert refusal() == absent


def test_a_manifest_cannot_name_a_file_outside_and_its_other_units_are_checked(inside, write):
    write("inner/other.csv", CURVE)
    manifest = write("in/lot.csv", "serial,file\n1,curve.csv\n2,../inner/other.csv\n")
    with gearnorm.confined_to(inside):
        first, second = gearnorm.check_lot(DRIVE, manifest=manifest, grade=9).units
    assert first.verdict == "pass" and "only the files that" in second.error
    assert gearnorm.check_lot(DRIVE, manifest=manifest, grade=9).summary.passed == 2


def test_a_file_outside_is_not_seen_to_exist(inside, write):
    outside = write("inner/other.csv", CURVE)
    with gearnorm.confined_to(inside):
        assert is_reachable_file(Path("curve.csv")) and not is_reachable_file(outside)
    assert is_reachable_file(outside)


def test_standard_input_is_outside(inside):
    with gearnorm.confined_to(inside), pytest.raises(gearnorm.InputError, match="only the files that"):
        gearnorm.check(DRIVE, "-")


def test_what_is_installed_stays_within_reach(inside, write):
    write("in/ours.yaml", {"id": "ours", "extends": "kp2026"})
    with gearnorm.confined_to(inside):
        assert gearnorm.check(DRIVE, "curve.csv", standard="ours.yaml", grade=9).verdict == "pass"
        assert gearnorm.read_yaml(HOME / "spur-pair.yaml").data["stages"]
        with pytest.raises(gearnorm.InputError, match="only the files that"):
            gearnorm.read_yaml(HOME / ".." / "other.yaml")
