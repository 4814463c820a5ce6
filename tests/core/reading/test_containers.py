"""What workbooks, instruments' files and reshaped tables hold beside a known curve."""

import datetime

import h5py
import nptdms
import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io

import gearnorm
from simulated import drive

DRIVE = drive(type="generic", ratio=10, teeth=6, design_size_mm=100) | {"limits": {"order 1": "1.2 arcmin"}}
ANGLE = np.arange(360) * 2.0
ERROR = np.sin(np.radians(ANGLE) + 0.7)
OUTPUT = ANGLE + ERROR / 60
NAMES = ["angle [deg]", "error [arcmin]"]
PEAKS = [[1, 1.0], [6, 0.2]]


def rows(*columns):
    return [list(row) for row in zip(*(np.broadcast_to(one, ANGLE.shape).tolist() for one in columns), strict=True)]


TABLE = [NAMES, *rows(ANGLE, ERROR)]


def text(*lines):
    return "csv", lambda path: path.write_text("".join(";".join(map(str, line)) + "\n" for line in lines), "utf-8")


def book(**sheets):
    def save(path):
        workbook = openpyxl.Workbook(write_only=True)
        for title, lines in sheets.items():
            sheet = workbook.create_sheet(title)
            for line in lines:
                sheet.append(line)
        workbook.save(path)

    return "xlsx", save


def long(heading="remark", cell="", names=NAMES):
    readings = zip(np.repeat(ANGLE, 2), names * ANGLE.size, np.c_[ANGLE, ERROR].ravel(), strict=True)
    lines = ([*line, cell if heading != "unit" else cell[n % 2]] for n, line in enumerate(readings))
    return text(["time [s]", "channel", "value", heading], *lines)


def tdms(error, *more):
    def save(path):
        with nptdms.TdmsWriter(path) as writer:
            channels = [("angle", ANGLE, {"Unit": "deg"}), ("error", ERROR, {"NI_UnitDescription": "arcmin"} | error)]
            writer.write_segment([nptdms.ChannelObject("run", *one) for one in (*channels, *more)])

    return "tdms", save


def hdf5(about, **more):
    def save(path):
        with h5py.File(path, "w") as file:
            file.update(dict(zip(NAMES, (ANGLE, ERROR), strict=True)) | more)
            file[NAMES[1]].attrs.update(about)

    return "h5", save


def matlab(**more):
    return "mat", lambda path: scipy.io.savemat(path, {"meas": {"angle_deg": ANGLE, "error_arcmin": ERROR}} | more)


def lvm(comment):
    head = "LabVIEW Measurement\t\nY_Unit_Label\tdeg\tarcmin\t\nX_Value\tangle\terror\tComment\n"
    lines = [f"{n}\t{n * 0.03:.6f}\t{np.sin(np.radians(n * 0.03)):.6f}" for n in range(24_000)]
    lines[-100] += f"\t{comment}"
    return "lvm", lambda path: path.write_text(head + "\n".join(lines) + "\n")


def checked(tmp_path, saved):
    suffix, save = saved
    save(path := tmp_path / f"unit.{suffix}")
    return gearnorm.check(DRIVE, path)


GOOD = {
    "particulars in pairs": book(Info=[["Speed", 1500, "Load", 40], ["Ratio", 10, "Oil", 21.5]], Data=TABLE),
    "a summary": book(Summary=[["Kinematic error", 2, 3, "arcmin", "OK"], ["Wheel", 1, 2, "arcmin", "OK"]], Data=TABLE),
    "sheets with a load": book(**{"Data CW 40 Nm": TABLE, "Data CCW 40 Nm": TABLE}),
    "directions among the units": book(A=[["Angle", NAMES[1]], ["[deg]", "CW", "CCW"], *rows(ANGLE, ERROR, ERROR)]),
    "hours for degrees": book(A=[NAMES, *([datetime.timedelta(hours=a), e] for a, e in TABLE[1:])]),
    "accents for primes": text(NAMES, *([f"{a:.0f}°00´00´´", e] for a, e in TABLE[1:])),
    "a row of statuses": text([NAMES[0], *ANGLE], [NAMES[1], *ERROR], ["status", *["OK"] * ANGLE.size]),
    "nominal and measured": text(["nominal angle [deg]", "measured angle [deg]"], *rows(ANGLE % 360, OUTPUT % 360)),
    "and their difference": text(["Sollwinkel [°]", "Istwinkel [°]", "Fehler [′]"], *rows(ANGLE, OUTPUT, ERROR)),
    "other gains": text(["Position gain: 30"], ["Filter slope: 24 dB/oct"], ["Gain: 1.0"], *TABLE),
    "a work order": text(["Work order: motor line"], ["order", "amplitude [arcmin]"], *PEAKS),
    "good quality": long("quality", "Good"),
    "a scale of the torque": tdms({}, ("torque", ANGLE, {"Scale": 20.0})),
    "a structure": matlab(status=np.array(["OK"] * ANGLE.size, object)),
    "a late comment": lvm("second turn"),
}
OPEN = {
    "a sheet of labelled rows": (book(Data=TABLE, Two=rows("TE2", 2 * ERROR)), "Two"),
    "a series with gaps": (
        text([NAMES[0], *ANGLE], [NAMES[1], *ERROR], ["again", *ERROR[:90], *"x" * 20]),
        "numbers",
    ),
    "a gain": (text(["Gain: 2"], *TABLE), "gain"),
    "orders of the input": (text(["order (input shaft)", "amplitude [arcmin]"], *PEAKS), "input"),
    "said in a title": (text(["Orders per motor revolution"], ["order", "amplitude [arcmin]"], *PEAKS), "input"),
    "bad quality": (long("quality", "Bad"), "quality"),
    "a remark": (long("remark", "signal lost"), "remark"),
    "two units in a table": (long("unit", ["deg", "mrad"]), "mrad"),
    "two units in a dataset": (hdf5({"units": "deg"}), "deg"),
    "a slope": (hdf5({"slope": 2.0}), "slope"),
    "a cube of errors": (hdf5({}, error_runs=np.tile(ERROR, (2, 2, 1))), "error_runs"),
    "fewer marks than rows": (hdf5({}, valid=[1, 0]), "valid"),
    "a scale as a number": (tdms({"ScaleFactor": 2.0}), "scale"),
    "cells": (matlab(error_runs=np.array([ERROR, ERROR[1:]], object)), "error_runs/1"),
    "a nested column": (
        (
            "parquet",
            pd.DataFrame(TABLE[1:], columns=NAMES).assign(ccw=[{"error": e} for e in ERROR]).to_parquet,
        ),
        "error",
    ),
    "a late fault": (lvm("signal lost"), "lost"),
}


@pytest.mark.parametrize("name", GOOD)
def test_an_ordinary_file_passes(tmp_path, name):
    result = checked(tmp_path, GOOD[name])
    assert result.verdict == "pass"
    assert result.indicator(1).value == pytest.approx(1, rel=0.005)


@pytest.mark.parametrize("name", OPEN)
def test_what_could_change_the_verdict_allows_no_pass(tmp_path, name):
    saved, word = OPEN[name]
    result = checked(tmp_path, saved).to_dict()
    assert result["verdict"] == "undecided"
    assert any(note.endswith(f"--ignore {word}.") for note in result["notes"])


@pytest.mark.parametrize(
    ("saved", "words"),
    [
        (book(Data=TABLE, Two=[["order", "amplitude"], [1, 2]]), "more than one sheet"),
        (text(["input [deg]", "nominal angle [deg]"], *rows(10 * OUTPUT, ANGLE)), "only a nominal one"),
        (text(["torque [Nm]", "angle [arcmin]"], *rows(ERROR, ERROR)), "gearnorm hysteresis"),
    ],
)
def test_refusals_name_the_cure(tmp_path, saved, words):
    with pytest.raises(gearnorm.InputError, match=words):
        checked(tmp_path, saved)
