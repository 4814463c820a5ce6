"""The machinery of ``gearnorm calc``, and what every installed calculator owes it."""

import csv
import json
import subprocess
import sys
from dataclasses import dataclass
from importlib.metadata import EntryPoint
from typing import Annotated

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gearnorm import InputError, Style, to_json
from gearnorm.base.registry import Registry
from gearnorm.calc import Numbers, Outputs, Size, calculate, calculator, calculators, running, sweep

METHODS = calculators().calculators
every_method = pytest.mark.parametrize("method", METHODS, ids=lambda method: method.name)
LINE = ("calc", "line-contact", "width_mm=125", "radius_mm=28.5")
STAGE = {"type": "planetary", "sun_teeth": 20, "planet_teeth": 40, "ring_teeth": 100, "planets": 3, "module_mm": 1.5}
STAGE["face_width_mm"] = 15


def example(method):
    return dict(word.split("=") for word in method.example.split())


@dataclass(frozen=True)
class Levered(Outputs):
    torques_nm: Annotated[list[float], "Torque, N·m"]


@calculator(source="Archimedes", example="forces_n=1,2 arm_m=3")
def long_lever(*, forces_n: Annotated[Numbers, "Forces, N"], arm_m: Annotated[Size, "Arm, m"] = 1.0) -> Levered:
    """Torques on a lever."""
    return Levered([force * arm_m for force in forces_n])


@every_method
def test_the_help_has_units_a_source_and_an_example_that_runs(cli, method):
    text = " ".join(cli("calc", method.name, "--help").out.split())
    assert all(words in text for words in (method.source, *method.input_labels, *method.output_labels))
    assert all(
        ", " in label for key, label in method.input_labels.items() if key.endswith(("_mm", "_n", "_nm", "_mpa"))
    )
    command = text.partition("Example: gearnorm ")[2].partition(" Options:")[0].split()
    result = cli(*command, "--format", "json").json
    assert result["calculator"] == method.name and method.output_labels.keys() <= result.keys()


def test_the_help_gives_ranges_and_defaults(cli):
    text = " ".join(cli("calc", "-h", "planet-support").out.split())
    assert "[optional; from 0.55 to 0.7]" in text and "[default false]" in text and "[required; from 0.1 to" in text


@every_method
@settings(max_examples=25)
@given(data=st.data())
def test_any_input_gives_strict_json_in_russian_or_a_short_refusal(method, data):
    inputs = example(method)
    for key in data.draw(st.lists(st.sampled_from(list(method.input_labels)), max_size=3)):
        odd = st.sampled_from([0, -1, 1e-3, 0.1, 0.6, 1, 2, 12, 1e4, 1e9, 1e300, "nan", "inf", "x", "", None, True])
        inputs[key] = data.draw(odd | st.floats(0, 100))
    try:
        result = calculate(method, **inputs)
    except InputError as error:
        assert str(error).startswith(method.name) and len(str(error)) < 260 and "\n" not in str(error)
        return
    assert json.loads(to_json(result))["format"] == 1
    style = Style("ru")
    style.document(result)
    assert style.words.missed == set()


def test_every_label_is_translated():
    style = Style("ru")
    for method in METHODS:
        for text in (method.source, *method.input_labels.values(), *method.output_labels.values()):
            style.words(text)
    style.document(calculators())
    style.document(sweep("line-contact", "exponent", "0.7:1:3", force_n=1, width_mm=1, radius_mm=9))
    style.document(sweep("worst-sharing", "planets", "3,4", {"stages": [STAGE]}, tolerance_um=5, torque_nm=99))
    assert style.words.missed == set()


def test_the_list_names_every_calculator(cli):
    assert [one["name"] for one in cli("calc", "--format", "json").json["calculators"]] == [m.name for m in METHODS]
    assert "line-contact" in cli("calc").out


def test_an_outside_plugin_adds_a_calculator(cli, monkeypatch):
    from gearnorm import hookimpl

    plugin = type(sys)("levers")
    plugin.gearnorm_calculators = hookimpl(lambda: [long_lever])
    monkeypatch.setitem(sys.modules, "levers", plugin)
    monkeypatch.setattr(running, "installed", lambda: Registry([EntryPoint("levers", "levers", "gearnorm")]))
    assert cli("calc", "long-lever", "forces_n=1,2", "arm_m=3", "--format", "json").json["torques_nm"] == [3, 6]


@pytest.mark.parametrize("forces", ["1.5,2", "[1.5, 2]", "1,5; 2", (1.5, 2), np.array([1.5, 2])])
def test_lists_are_read_as_people_write_them(forces):
    assert long_lever(forces_n=forces).torques_nm == [1.5, 2]


def test_a_list_whose_commas_may_be_decimal_marks_is_refused():
    with pytest.raises(InputError, match="decimal marks"):
        long_lever(forces_n="1,5, 2,5")


def test_an_output_may_not_hide_another_key():
    def clash(*, torques_nm: float) -> Levered: ...

    with pytest.raises(TypeError, match="torques_nm"):
        calculator(source="", example="")(clash)


def test_arguments_override_files_and_files_the_drive(cli, write):
    write("drive.yaml", {"rated_torque_nm": 180, "stages": [STAGE]})
    write("case.yaml", "errors_um: [0, 1, 2]\nface_width_mm: 20\nsupport_um_per_kn: 9\n")
    inputs = cli("calc", "load-sharing", "case.yaml", "drive.yaml", "support_um_per_kn=4,5", "--format", "json").json
    keys = ("torque_nm", "centre_distance_mm", "face_width_mm", "support_um_per_kn", "pressure_angle_deg")
    assert [inputs["inputs"][key] for key in keys] == [180, 45, 20, 4.5, 20]


def test_all_that_a_drive_file_lacks_is_named(cli, write):
    write("drive.yaml", {"stages": [STAGE]})
    cli("calc", "load-sharing", "drive.yaml").refused("does not give errors_um, torque_nm", "key=value")
    cli("calc", "load-sharing", "drive.yaml", "torqe_nm=1").refused("Did you mean 'torque_nm'")


def test_each_stage_takes_its_own_torque(cli, write):
    write("drive.yaml", {"rated_torque_nm": 600, "stages": [STAGE, STAGE | {"fixed": "carrier"}]})
    command = ("calc", "worst-sharing", "drive.yaml", "tolerance_um=1", "--format", "json")
    cli(*command).refused("stages 1, 2", "--stage")
    cli(*command, "--stage", 3).refused("no stage 3")
    # The ring gives 600, so the sun takes 120 and the held carrier both.
    assert [cli(*command, "--stage", n).json["inputs"]["torque_nm"] for n in (1, 2)] == [120, 720]


def test_a_sweep_gives_a_table_and_a_plot(cli, tmp_path):
    done = cli(*LINE, "--sweep", "force_n=10000:40000:4", "--format", "json", "-o", "s.csv", "-o", "s.html")
    rows = done.json["rows"]
    assert [row["force_n"] for row in rows] == [10_000, 20_000, 30_000, 40_000]
    assert rows[3]["stress_mpa"] == pytest.approx(2 * rows[0]["stress_mpa"])
    table = list(csv.DictReader((tmp_path / "s.csv").read_text("utf-8-sig").splitlines()))
    assert [float(row["stress_mpa"]) for row in table] == pytest.approx([row["stress_mpa"] for row in rows])
    # The reduced radius does not change, so it has no plot.
    assert (tmp_path / "s.html").read_text("utf-8").count("<svg") == 3


def test_a_sweep_spreads_lists_over_columns():
    records = sweep(long_lever, "arm_m", [1, 2], forces_n=[1, 5]).records()
    assert records[1] == {"arm_m": 2, "torques_nm_1": 2, "torques_nm_2": 10}
    with pytest.raises(InputError, match="cannot be swept"):
        sweep(long_lever, "forces_n", [1, 2])


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ([], "'force_n' is missing"),
        (["forse_n=1"], "Did you mean 'force_n'"),
        (["force_n=nan"], "finite"),
        (["force_n=-1"], "force_n"),
        (["force_n=40,000"], "thousands"),
        (["force_n=1", "force_n=2"], "twice"),
        (["force_n", "=", "1"], "neither a file nor KEY=VALUE"),
        (["force_n=1", "stage=1"], "--stage"),
        (["force_n=1", "--stage", "1"], "one drive file"),
        (["case.yaml"], "case.yaml, line 2: force_n"),
        (["worm.yaml"], "not about any stage"),
        (["case.yaml", "force_n=1", "-o", "case.yaml"], "is an input"),
        (["--sweep", "force=1:2"], "Did you mean 'force_n'"),
        (["--sweep", "force_n"], "KEY=FIRST:LAST"),
        (["--sweep", "force_n=1:x"], "last"),
        (["--sweep", "force_n=1:2:999"], "from 2 to 200"),
        (["--sweep", "force_n=1:1e9:2"], "at force_n=1000000000"),
    ],
)
def test_bad_input_names_its_cause(cli, write, more, words):
    write("case.yaml", "exponent: 1\nforce_n: heavy\n")
    write("worm.yaml", {"stages": [{"type": "worm", "starts": 1, "wheel_teeth": 40, "module_mm": 2}]})
    cli(*LINE, *more).refused(words)


def test_an_unknown_calculator_gets_the_nearest_name(cli):
    cli("calc", "line_contact").refused("Did you mean 'line-contact'")
    cli("calc", "linecontact", "--help").refused("Did you mean 'line-contact'")


def test_other_commands_load_no_calculator(write):
    code = "import sys; from gearnorm.cli import run; run(sys.argv[1:]); run(['--help']); print(*sys.modules)"
    drive = write("drive.yaml", {"stages": [STAGE]})
    done = subprocess.run([sys.executable, "-c", code, "tolerances", drive, "--grade", "7"], capture_output=True)
    loaded = set(done.stdout.decode().splitlines()[-1].split())
    assert done.stderr == b"" and "gearnorm_contact" in loaded
    assert loaded.isdisjoint({"gearnorm.calc", "scipy", *(method.function.__module__ for method in METHODS)})
