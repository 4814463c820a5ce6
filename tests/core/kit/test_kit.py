import os
import pickle
import subprocess
import sys
import tomllib

import pytest
from jsonschema import Draft7Validator

import gearnorm
from gearnorm import local_plugin
from gearnorm.testing import synthetic_curve, write_curve
from simulated import BALL, DRIVES, drive, spur

BELT = '''from fractions import Fraction
from gearnorm import Count, Transmission, input_lines, mesh_lines, output_lines

class Belt(Transmission):
    """A belt."""
    type_name = "belt"
    teeth: Count
    def exact_ratio(self): return Fraction(self.teeth, 20)
    def design_diameter_mm(self): return 100
    def lines(self):
        return [*output_lines("pulley"), *mesh_lines(self.teeth, "belt"), *input_lines(self.exact_ratio(), "motor")]
'''
BELTED = drive(type="belt", teeth=60)


def test_a_new_project_passes_its_own_tests(cli, write, tmp_path):
    """The manual's test installs one with pip. Here its entry point is only laid where Python finds it."""
    assert "pip install -e ./Face-gear2" in cli("new-plugin", "Face-gear2").out
    root = tmp_path / "Face-gear2"
    project = tomllib.loads((root / "pyproject.toml").read_text())["project"]
    ((name, module),) = project["entry-points"]["gearnorm"].items()
    write("Face-gear2/face-1.dist-info/METADATA", "Name: face\nVersion: 1\n")
    write("Face-gear2/face-1.dist-info/entry_points.txt", f"[gearnorm]\n{name} = {module}\n")
    environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q"], cwd=root, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("name", ["no", "class", "Line", "reports", "gearnorm", "a_b-c"])
def test_an_awkward_name_gives_a_working_type(cli, name):
    found = cli("new-plugin", name, "--format", "json").json
    assert "gearnorm_reports/" not in found["files"][0]
    described = cli("describe", f"{name}/drive.yaml", "--plugin", found["files"][0], "--format", "json").json
    assert (described["stages"][0]["type"], described["ratio"]) == (name, 3.5)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("worm", "installed already"),
        ("Strain-Wave", "installed already"),
        ("3k", "cannot name a type"),
        ("my gear", "cannot name a type"),
        ("ремень", "cannot name a type"),
        ("..", "cannot name a type"),
        ("x" * 300, "cannot name a type"),
        ("used", "exists already"),
        ("nowhere/belt", "does not exist"),
    ],
    ids=lambda value: value[:12],
)
def test_a_bad_name_is_refused_and_nothing_is_written(cli, write, tmp_path, name, words):
    write("used/notes.txt", "mine")
    cli("new-plugin", name).refused(words)
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["notes.txt", "used"]


def test_an_empty_folder_is_filled(cli, tmp_path):
    (tmp_path / "belt").mkdir()
    assert cli("new-plugin", "belt").code == 0 and (tmp_path / "belt" / "pyproject.toml").exists()


def test_a_type_from_one_file_is_graded_in_a_series_and_then_gone(cli, write):
    series = {"stages": spur()["stages"] + BELTED["stages"], "grade": 7}
    plugin, path = write("random.py", BELT), write("d.yaml", series)
    with local_plugin(plugin):
        write_curve("c.csv", synthetic_curve(series, {"Az": 5}))
    result = cli("check", path, "c.csv", f"--plugin={plugin}", "--format", "json")
    assert (result.code, result.json["ratio"]) == (1, -10.8)
    assert "belt" in cli("--plugin", plugin, "types").out
    cli("describe", path).refused("unknown type 'belt'")


def test_a_stage_from_one_file_reaches_a_fresh_process(write):
    with local_plugin(write("belt.py", BELT)):
        sent = pickle.dumps(gearnorm.load_drive(BELTED))
    code = "import pickle, sys; print(pickle.load(sys.stdin.buffer).ratio)"
    assert subprocess.run([sys.executable, "-c", code], input=sent, capture_output=True).stdout.strip() == b"3"


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (BELT.replace("Count\n    def", "Cont\n    def"), "'Cont' is not defined"),
        (BELT + "Cont", "belt.py, line 12: NameError"),
        (BELT + "def (", "line 12"),
        (BELT.replace("def lines", "def line"), "lacks lines"),
        (BELT.replace("type_name", "_type_name"), "lacks type_name"),
        (BELT + "GEARNORM_API = 2", "plugin API 2, and this gearnorm has 1. Upgrade gearnorm"),
        (BELT + "GEARNORM_API = 0", "Update the plugin"),
        ("from gearnorm import Hovercraft", "later plugin API"),
        ("raise SystemExit(0)", "SystemExit"),
        ("x = 1", "adds nothing"),
    ],
    ids=range(10),
)
def test_a_faulty_file_is_refused(cli, write, source, words):
    cli("types", "--plugin", write("belt.py", source)).refused(words)
    assert cli("types").code == 0


def test_the_flag_needs_a_python_file(cli):
    cli("types", "--plugin").refused("needs a Python file")
    cli("types", "--plugin", "missing.py").refused("not a Python file")


def test_the_schema_takes_sound_drives_and_marks_mistakes(cli, write):
    schema = cli("schema", "--plugin", write("belt.py", BELT)).json
    Draft7Validator.check_schema(schema)
    examples = [drive(**example) for kind in gearnorm.types().types for example in kind["examples"]]
    full = BALL | {"name": "x", "grade": 9, "limits": {"kinematic_error": "60 arcsec"}}
    validator = Draft7Validator(schema)
    assert [
        error.message for one in (*examples, *DRIVES.values(), BELTED, full) for error in validator.iter_errors(one)
    ] == []
    wrong = [
        spur(3),
        spur(module=-1),
        spur(20.5),
        spur(colour=1),
        drive(type="spurr"),
        drive(type="belt"),
        {"stages": []},
        BALL | {"grde": 9},
    ]
    assert [one for one in wrong if validator.is_valid(one)] == []


def test_the_schema_as_a_file(cli, tmp_path):
    assert cli("schema", "-o", "s.json").code == 0 and (tmp_path / "s.json").read_text() == cli("schema").out
    cli("schema", "-o", "drive.yaml").refused(".json")


@pytest.mark.parametrize("kind", ["standard", "test"])
def test_each_kind_of_project_installs_and_passes_its_tests(cli, install, tmp_path, kind):
    assert cli("new-plugin", "our-own", "--kind", kind).code == 0
    done = install(tmp_path / "our-own")("pytest", "-q", "-p", "no:cacheprovider", "our-own")
    assert done.returncode == 0, done.stdout


TORQUE_TEST = """
import gearnorm

class StartingTorque(gearnorm.TestKind):
    name, title = "starting", "Starting torque test"
    def measurands(self, drive):
        return [gearnorm.Measurand("torque", "Starting torque", "torque"), gearnorm.Measurand("noise", "Noise", "dB")]
    def measure(self, recording, request):
        torque, noise = (float(column.max()) for column in recording.read([0, 1]))
        return gearnorm.Evidence({"torque": gearnorm.Estimate(torque), "noise": gearnorm.Estimate(noise)})

@gearnorm.hookimpl
def gearnorm_report_sections():
    return [gearnorm.Section("ours", lambda unit: gearnorm.Document("Works stamp", [("Stamp", f"QC {unit.verdict}")]))]
"""


@pytest.mark.parametrize(
    ("limits", "code"), [(("19 Ncm", "60 dB"), 0), (("140 mNm", "60 dB"), 1), (("19 Ncm", "50 dB"), 1)]
)
def test_a_test_kind_from_outside_reaches_the_verdict_and_the_report(cli, write, tmp_path, limits, code):
    write("start.csv", "torque [Nm],noise\n0.1,55\n0.15,52\n0.12,51\n")
    write(
        "sheet.yaml",
        {"scheme": "limits", "limits": dict(zip(("starting.torque", "starting.noise"), limits, strict=True))},
    )
    write(
        "plan.yaml", {"drive": spur(), "standards": "sheet.yaml", "tests": [{"kind": "starting", "file": "start.csv"}]}
    )
    cli("assess", "plan.yaml").refused("starting.torque")
    assert (
        cli("assess", "plan.yaml", "--plugin", write("ours.py", TORQUE_TEST), "-o", "r.html", "-o", "r.json").code
        == code
    )
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert all(
        words in page
        for words in ("Starting torque", {"19 Ncm": "15.00", "140 mNm": "150.0"}[limits[0]], "dB", "Works stamp", "QC")
    )
    assert "Starting torque" in cli("report", "r.json").out


def test_a_users_type_and_command_win_over_the_built_in_ones(cli, write, caplog):
    command = "import click, gearnorm\n@gearnorm.hookimpl\ndef gearnorm_commands():\n"
    command += "    return [click.command('assess')(lambda: print('mine'))]\n"
    write("mine.py", BELT.replace('"belt"', '"worm"') + command)
    described = cli(
        "describe", write("d.yaml", drive(type="worm", teeth=60)), "--plugin", "mine.py", "--format", "json"
    )
    assert (described.json["ratio"], cli("assess", "--plugin", "mine.py").out) == (3, "mine\n")
    assert caplog.text.count("in place of the built-in") >= 2


def test_a_hook_that_is_not_known_is_reported(cli, write, caplog):
    source = BELT + "import gearnorm\n@gearnorm.hookimpl\ndef gearnorm_test_kind():\n    return []\n"
    assert cli("types", "--plugin", write("mine.py", source)).code == 0
    assert "Did you mean 'gearnorm_test_kinds'" in caplog.text


def test_a_new_standards_classes_take_a_least_and_its_rule_applies(cli, write):
    assert cli("new-plugin", "ours", "--kind", "standard").code == 0
    classes = {"hysteresis.stiffness": {1: {"least": "20 Nm/arcmin"}}, "kinematic_error": {1: "2 arcmin"}}
    file = write("own.yaml", {"scheme": "ours", "classes": classes, "factor_from_size_mm": {100: 1.5, 500: 2}})
    flags = "--standard", file, "--grade", 1, "--plugin", "ours/gearnorm_ours/__init__.py", "--format", "json"
    limits = cli("tolerances", write("d.yaml", spur()), *flags).json["limits"]
    assert [(one["lower_limit"], one["limit"]) for one in limits] == [(30, None), (None, 3)]
