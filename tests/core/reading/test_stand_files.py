"""Files as other stands write them, each from a known curve or loop."""

import json

import numpy as np
import openpyxl
import pytest

import gearnorm
from simulated import as_text, drive

DRIVE = drive(type="generic", ratio=10, teeth=6, design_size_mm=100) | {"limits": {"order 1": "1.2 arcmin"}}
ROWS = np.arange(1440)
ANGLE, TIME = ROWS / 2, ROWS / 100
ERROR = np.sin(np.radians(ANGLE) + 0.7) + 0.2 * np.sin(6 * np.radians(ANGLE))
OUTPUT = ANGLE + ERROR / 60
CURVE = {"angle [deg]": ANGLE, "error [arcmin]": ERROR}
PEAKS = "order,amplitude [arcmin]\n1,1.0\n6,0.2\n"
LOOP_LIMITS = {"width": "1 arcmin", "stiffness": "24 Nm/arcmin"}


def table(columns):
    rows = zip(*columns.values(), strict=True)
    return "\n".join(";".join(map(str, row)) for row in (columns, *rows)) + "\n"


def marked(name, word):
    return table(CURVE | {name: np.where(ROWS % 500 == 7, word, "")})


def with_line(text):
    lines = table(CURVE).split("\n")
    return "\n".join([*lines[:50], text, *lines[50:]])


def reads_one_arcmin(result):
    return result.verdict == "pass" and result.indicator(1).value == pytest.approx(1, rel=0.005)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        *(
            (table(CURVE | {f"{name}{unit}": 2 * ERROR}), name)
            for name, unit in (("error at high speed", " [arcmin]"), ("error 2", " [sec]"), ("CCW", ""), ("Test 2", ""))
        ),
        (marked("State", "FAULT"), "State"),
        (marked("Remark", "sensor lost"), "Remark"),
        (marked("Zustand", "n.i.O."), "Zustand"),
        (marked("unit", "deg/mrad"), "unit"),
        (table(CURVE | {"Warning": ROWS // 1000}), "Warning"),
        (table(CURVE | {"scale": ROWS * 0 + 2}), "scale"),
        (with_line("ERROR: encoder"), "messages"),
        (with_line("120 samples dropped"), "dropped"),
        (with_line("Ошибка датчика"), "messages"),
        (f"误差单位为弧度\n{table(CURVE)}", "弧度"),
        (f"Values in units of 2 arcmin\n{table(CURVE)}", "scale"),
        (f"RMS, 16 averages\n{PEAKS}", "rms"),
        (f"Two-sided spectrum\n{PEAKS}", "two-sided"),
        ("order,amplitude [arcmin],scaling\n1,1.0,rms\n6,0.2,rms\n", "scaling"),
        (table({"input angle [deg]": 10 * ANGLE - ERROR / 3} | CURVE), "input angle"),
    ],
    ids=range(19),
)
def test_what_may_change_the_verdict_allows_no_pass_until_it_is_ignored(write, text, name):
    file = write("a.csv", text)
    assert gearnorm.check(DRIVE, file).verdict == "undecided"
    assert reads_one_arcmin(gearnorm.check(DRIVE, file, ignore=name))


def test_a_scale_in_a_header_or_a_word_in_a_sheets_name_allows_no_pass(write, tmp_path):
    file = write("a.csv", table({"angle [deg]": ANGLE, "error x10 [arcmin]": ERROR}))
    assert gearnorm.check(DRIVE, file, error="2").verdict == "undecided"
    book = openpyxl.Workbook()
    book.active.title = "RMS"
    for row in (["order", "amplitude [arcmin]"], [1, 1.0], [6, 0.2]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert gearnorm.check(DRIVE, tmp_path / "a.xlsx").verdict == "undecided"


@pytest.mark.parametrize("text", ["End of error curve", "Dropped samples: 0", "Fehler: keine", "Lot A/10", "TE"])
def test_ordinary_words_below_a_table_or_in_a_column_change_nothing(write, text):
    for content in (f"{table(CURVE)}\n{text}\n", marked("Remark", text)):
        assert reads_one_arcmin(gearnorm.check(DRIVE, write("a.csv", content)))


def test_a_fault_among_json_lines_allows_no_pass(write):
    lines = [json.dumps({"angle_deg": a, "error_arcmin": e}) for a, e in zip(ANGLE, ERROR, strict=True)]
    file = write("a.jsonl", "\n".join([*lines[:99], '{"message": "encoder fault"}', *lines[99:]]))
    assert gearnorm.check(DRIVE, file).verdict == "undecided"


@pytest.mark.parametrize(
    "columns",
    [
        {"Ch1: Angle [deg]": ANGLE, "Ch2: Total error [arcmin]": ERROR},
        {"OutputAngleDeg": ANGLE, "ErrorArcmin": ERROR},
        {"回転角度(°)": ANGLE, "伝達誤差(秒)": 60 * ERROR},
        {"Winkel [°]": ANGLE, "Wälzabweichung [mdeg]": ERROR / 0.06},
        {"Motor position [deg]": 10 * ANGLE, "Load position [deg]": OUTPUT},
        {"angle [deg]": ANGLE, "error clockwise [arcmin]": ERROR / 2, "error counter-clockwise [arcmin]": ERROR},
        CURVE | {"USL [arcmin]": ROWS * 0 + 3},
        CURVE | {"input angle [deg]": 10 * ANGLE},
        {"t1 [s]": TIME + 0.003, "in [deg]": 500 * (TIME + 0.003), "t2 [s]": TIME, "out [deg]": OUTPUT},
        {
            "time_out [s]": TIME,
            "time_in [s]": TIME - ERROR / 3000,
            "in [deg]": 500 * TIME - ERROR / 6,
            "out [deg]": OUTPUT,
        },
    ],
    ids=range(10),
)
def test_other_headers_give_the_same_curve(write, columns):
    assert reads_one_arcmin(gearnorm.check(DRIVE, write("a.csv", table(columns))))


@pytest.mark.parametrize("form", ["21-Dec-2026 10:00:{:06.3f}", "2026年12月21日 10:00:{:06.3f}", "[10:00:{:06.3f}]"])
def test_other_clocks_give_the_speed(write, form):
    result = gearnorm.check(DRIVE, write("a.csv", table({"time": [form.format(t) for t in TIME]} | CURVE)))
    assert result.to_dict()["motion"]["output_speed_rpm"] == pytest.approx(50 / 6, rel=1e-3)


def test_a_row_that_is_dropped_at_a_wrap_does_not_change_the_size_of_a_turn():
    inputs = (10 * ANGLE + 100) % 3600
    inputs[720] = 1000
    result = gearnorm.check(DRIVE, {"input [deg]": inputs, "output [deg]": OUTPUT % 360}, drop_spikes=True)
    assert reads_one_arcmin(result)


@pytest.mark.parametrize("lost", [2, 6, 20])
def test_rows_that_are_not_valid_at_a_wrap_do_not_change_the_size_of_a_turn(lost):
    columns = {"input [deg]": 10 * ANGLE, "output [deg]": OUTPUT % 360, "valid": np.abs(ROWS - 719.5) > lost / 2}
    assert gearnorm.check(DRIVE, columns).indicator(1).value == pytest.approx(1, rel=0.005)


@pytest.mark.parametrize(
    "text",
    [
        "All values in deg\nserial,F [arcmin]\n1,2\n",
        "serial,F [arcmin],remark\n1,2,deg\n",
        "serial,F [arcmin],,remark\n1,2,9,\n",
    ],
)
def test_a_manifest_with_another_unit_or_a_nameless_figure_is_refused(write, text):
    with pytest.raises(gearnorm.InputError, match=r"line [12]"):
        gearnorm.check_lot(DRIVE, manifest=write("lot.csv", text), workers=1)


def loop(points=200):
    """Width 0.8′, and stiffness 25 N·m/arcmin."""
    turn = np.arange(points * 9 // 4 + 1) / points * 2 * np.pi
    torque = 100 / np.pi * np.arcsin(np.sin(turn))
    return torque, torque / 25 - 0.4 * np.sign(np.cos(turn)) * (1 - (torque / 50) ** 2)


def judged(torque, angle, **more):
    return gearnorm.hysteresis({"M [Nm]": torque, "Deflection [arcmin]": angle, **more}, limits=LOOP_LIMITS)


def test_a_loop_that_is_loaded_in_steps_with_noisy_dwells_passes():
    noise = np.random.default_rng(0).normal
    columns = (
        np.repeat(one, 30) + noise(0, size, 30 * one.size) for one, size in zip(loop(20), (0.1, 0.004), strict=True)
    )
    found = judged(*columns).to_dict()
    assert (found["verdict"], found["width"]) == ("pass", pytest.approx(0.8, rel=0.02))


def test_a_spike_of_the_torque_does_not_make_a_loop_stiffer():
    torque, angle = loop(100)
    torque[33] = 200
    assert judged(torque, angle).to_dict()["stiffness"] == pytest.approx(25, rel=0.01)


def test_an_angle_sensor_at_the_end_of_its_range_passes_no_stiffness():
    torque, angle = loop()
    assert judged(torque, np.clip(1.2 * angle, -1.9, 1.9)).verdict == "undecided"


def test_a_second_run_beside_a_loop_allows_no_pass():
    torque, angle = loop()
    assert judged(torque, angle, **{"Run 2": 2 * angle}).verdict == "undecided"


@pytest.mark.parametrize("names", [("指令角度[deg]", "測定角度[deg]"), ("Set angle [deg]", "Measured angle [deg]")])
def test_a_target_is_known_by_any_word_for_it(names):
    target, way = (np.repeat(np.tile(one, 4), 30) for one in ([0.0, 10, 20, 10], [-1, 1, 1, -1]))
    columns = dict(zip(names, (target, target - way / 30), strict=True))
    assert gearnorm.play(columns).to_dict()["backlash"] == pytest.approx(4)
    columns["run 2 [deg]"] = target - way / 10
    assert gearnorm.play(columns, limits={"backlash": "9 arcmin"}).verdict == "undecided"


def test_advice_on_a_loop_names_its_columns_and_a_plans_keys(write):
    torque, angle = loop()
    file = write("a.csv", as_text({"t_s": np.arange(torque.size), "Mz": torque, "Phi": angle}))
    advice = gearnorm.inspect_file(file).suggestion
    assert "hysteresis FILE --torque Mz:UNIT --angle Phi:UNIT" in advice and '{torque: "Mz:UNIT", angle:' in advice
    plan = {"drive": DRIVE, "tests": [{"kind": "hysteresis", "file": str(file)}]}
    with pytest.raises(gearnorm.InputError, match='torque: "2:UNIT"'):
        gearnorm.assess(plan)
