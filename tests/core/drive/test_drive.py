from fractions import Fraction

import pytest

import gearnorm
from simulated import BALL, DRIVES, planetary, spur

TEXT = "name: Редуктор\ngrade: 8-7-7-B\nstages:\n  - type: ball\n    track_periods: 6\n    track_diameter_mm: 83.5\n"


def slots(drive):
    return {line.order: line.slots for line in gearnorm.load_drive(drive).lines if line.slots}


def test_the_books_reducers_have_their_slots():
    assert list(slots(BALL)) == [1, 2, 3, 4, 6, 7, 12, 14, 42, 98, 294]
    assert list(slots(DRIVES["roller"])) == [1, 2, 3, 4, 13, 14, 26, 28, 182]


def test_earlier_stages_are_scaled_and_only_the_one_before_the_last_has_limits():
    drive = {"stages": [*spur(20, 41)["stages"], *spur(17, 40)["stages"], *planetary()["stages"]]}
    totals = {order: names for order, names in slots(drive).items() if "total" in names[0]}
    assert totals == {Fraction(80, 17) * 5: ("A2u_total",), 200: ("Azu_total",)}
    loaded = gearnorm.load_drive(drive)
    assert loaded.ratio == Fraction(41, 20) * Fraction(40, 17) * 5
    assert "stage 1 teeth" in {line.order: line.cause for line in loaded.lines}[41 * Fraction(200, 17)]


def test_describe_and_types(cli, write):
    found = cli("describe", write("d.yaml", spur()), "--format", "json").json
    assert (found["ratio"], found["lines"][3]["order"], found["lines"][3]["slots"]) == (-3.6, 3.6, ["Au"])
    listed = {kind["name"]: kind["required"] for kind in cli("types", "--format", "json").json["types"]}
    assert listed["worm"] == ["starts", "wheel_teeth", "module_mm"]


@pytest.mark.parametrize(
    "saved",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("cp1251"),
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("83.5", "83,5"),
        TEXT.replace("83.5", '"83.5"'),
        TEXT.replace("  ", "\u00a0\u00a0"),
        TEXT.replace("periods: 6", "periods: 06"),
        f"---\n{TEXT}...\n",
    ],
)
def test_a_drive_file_as_saved(write, saved):
    assert gearnorm.load_drive(write("d.yaml", saved)) == gearnorm.load_drive(write("d.yaml", TEXT))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (TEXT.replace("track_periods", "track_period"), ["line 5", "Did you mean 'track_periods'"]),
        (TEXT.replace("grade", "grde"), ["line 2", "Did you mean 'grade'"]),
        (TEXT.replace("ball", "bal"), ["line 4", "Did you mean 'ball'"]),
        (TEXT.replace("periods: 6", "periods: 6.5"), ["line 5"]),
        (TEXT.replace("periods: 6", "periods: true"), ["line 5"]),
        (TEXT.replace("83.5", "-83"), ["line 6"]),
        (TEXT.replace("83.5", ".nan"), ["line 6"]),
        (TEXT + "grade: 12\n", ["line 7", "twice"]),
        (TEXT + "limits: {kinematic_error: 60}\n", ["line 7", "no unit"]),
        (TEXT + "limits: {A9: 1 arcsec}\n", ["line 7", "A9"]),
        (TEXT.replace("  - ", "\t- "), ["not tabs"]),
        ("stages: [\n", ["not valid YAML"]),
        ("1,2\n3,4\n", ["key: value"]),
        ("stages: " + "[" * 30 + "]" * 30, ["levels deep"]),
        (
            "a: &a [1,1,1,1,1,1,1,1]\n"
            + "".join(f"{k}: &{k} [{f'*{j},' * 9}]\n" for j, k in zip("abcdefgh", "bcdefghi", strict=True)),
            ["50,000"],
        ),
    ],
    ids=lambda value: "-".join(value) if isinstance(value, list) else "",
)
def test_a_bad_drive_file_is_refused(cli, write, text, words):
    cli("tolerances", write("d.yaml", text)).refused("d.yaml", *words)


@pytest.mark.parametrize(
    ("name", "cure"),
    [
        ("helical", "use type 'spur' with helix_deg."),
        ("Helicl gear", "For 'helical', use type 'spur'"),
        ("internal", "use type 'spur' with internal: true."),
        ("Harmonic Drive", "use type 'strain_wave'."),
        ("epicyclic", "use type 'planetary'."),
        ("K-H-V", "use type 'planetary_khv'."),
        ("spiral-bevel", "use type 'bevel'"),
        ("hypoid", "use type 'generic' with ratio"),
        ("timing belt", "use type 'toothed_belt'."),
        ("rack and pinion", "use type 'rack'."),
        ("cycloid", "Did you mean 'cycloidal'?"),
        ("RV reducer", "Did you mean 'rv'?"),
        ("hydraulic", "Choose from: "),
    ],
)
def test_another_name_for_a_type_points_to_it(cli, write, name, cure):
    cli("describe", write("d.yaml", {"stages": [{"type": name}]})).refused("unknown type", cure)
