"""Further formats, and what instruments' files say beside their numbers. The data are simulated."""

import json
import zipfile

import h5py
import nptdms
import numpy as np
import openpyxl
import pandas as pd
import pytest
import pyuff
import xlwt

import gearnorm
from gearnorm.base.confinement import confined_to
from simulated import amplitudes, curve, drive, shafts

LINES = {1: 0.8, 6: 0.2}
DRIVE = drive(type="generic", ratio=10, teeth=6, design_size_mm=100) | {"limits": {"order 1": "1 arcmin"}}
FRAME = pd.DataFrame(curve(LINES, turns=1, points=120))
ANGLE, ERROR = FRAME.to_numpy().T


def old_excel(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("a")
    for row, cells in enumerate([list(FRAME), *FRAME.to_numpy().tolist()]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save(path)


def hdf5(path, matlab=False):
    with h5py.File(path, "w", userblock_size=512 * matlab) as file:
        for name, values, unit in (("angle", ANGLE, "deg"), ("error", ERROR, "arcmin")):
            file.create_dataset(f"run/{name}", data=values[None] if matlab else values).attrs["units"] = unit
        file["elsewhere"] = h5py.ExternalLink("other.h5", "/")
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file" * matlab)


def zipped(path):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("a.csv", FRAME.to_csv(index=False))
        archive.writestr("readme.txt", "Taken on the second stand.")
        archive.writestr("__MACOSX/._a.csv", "\0\5")


def rigol(path):
    rows = "".join(f"{a:e},{e:e},,\n" for a, e in zip(ANGLE, ERROR, strict=True))
    path.write_text(f"CH1V,CH2V,t0 =-1e-2, tInc = 1e-3,\n{rows}")


def mixed_tektronix(path):
    rows = "".join(f"{n}e-3,{a:e},,{n}e-3,{e:e}\n" for n, (a, e) in enumerate(zip(ANGLE, ERROR, strict=True)))
    path.write_text(f"Model,MDO3014\n\nWaveform Type,ANALOG,,Waveform Type,DIGITAL\nTIME,CH1,,TIME,CH2\n{rows}")


NESTED = {"stand": 4, "angle": {"unit": "deg", "values": ANGLE.tolist()}, "error_arcmin": ERROR.tolist()}
FILES = {
    "a.xls": old_excel,
    "a.ods": lambda path: FRAME.to_excel(path, index=False),
    "a.parquet": lambda path: FRAME.assign(at=pd.date_range("2026-12-21", periods=120, freq="s")).to_parquet(path),
    "a.h5": hdf5,
    "a.mat": lambda path: hdf5(path, matlab=True),
    "a.zip": zipped,
    "a.jsonl": lambda path: FRAME.to_json(path, orient="records", lines=True),
    **{f"{o}.json": lambda path, o=o: FRAME.to_json(path, orient=o) for o in ("records", "columns", "split")},
    "nested.json": lambda path: path.write_text(json.dumps(NESTED, indent=1)),
    "rigol.csv": rigol,
    "mdo.csv": mixed_tektronix,
}


@pytest.mark.parametrize("name", FILES)
def test_each_format_gives_the_curve_and_is_refused_if_cut_off(cli, tmp_path, name):
    FILES[name](path := tmp_path / name)
    flags = {"output_angle": "CH1:deg", "error": "CH2:arcmin"} if name.endswith(".csv") else {}
    result = gearnorm.check(DRIVE, path, **flags)
    assert result.verdict == "pass" and amplitudes(result, LINES) == pytest.approx(LINES, rel=1e-3)
    if flags:
        assert gearnorm.inspect_file(path).channels[-1].step_s == pytest.approx(1e-3)
    path.write_bytes(path.read_bytes()[: -9 if flags else path.stat().st_size // 2 + 1])
    cli("inspect", name).refused(name)


def test_a_zip_file_is_read_only_within_the_folder_that_was_given(tmp_path):
    zipped(path := tmp_path / "a.zip")
    with confined_to(tmp_path):
        assert gearnorm.check(DRIVE, path).verdict == "pass"
    with confined_to(tmp_path / "other"), pytest.raises(gearnorm.InputError, match="only the files"):
        gearnorm.check(DRIVE, path)


def test_hdf5_never_reads_another_file(tmp_path):
    ERROR.tofile(tmp_path / "secret")
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file.create_dataset("error_arcmin", (120,), float, external=[(str(tmp_path / "secret"), 0, 960)])
    with pytest.raises(gearnorm.InputError, match="other files"):
        gearnorm.inspect_file(tmp_path / "a.h5")


def segment(unit, errors, start, step="0.01"):
    rows = "".join(f"\t{a:.6f}\t{e:.6f}\n" for a, e in zip(ANGLE + start, errors, strict=True))
    settings = f"Y_Unit_Label\tdeg\t{unit}\nDelta_X\t{step}\t{step}\n"
    return f"{settings}***End_of_Header***\nX_Value\tangle\terror\tComment\n{rows}"


def test_later_segments_of_an_lvm_file(write):
    top = "LabVIEW Measurement\t\nX_Columns\tNo\n***End_of_Header***\n" + segment("arcmin", ERROR, 0)
    special = "***Start_Special***\nPacket_Notes\n***End_Special***\n"
    result = gearnorm.check(DRIVE, write("a.lvm", top + special + segment("arcsec", 60 * ERROR, 360)))
    assert amplitudes(result, LINES) == pytest.approx(LINES, rel=1e-3)
    for later in (segment("V", ERROR, 360), segment("arcmin", ERROR, 360, step="0.02")):
        with pytest.raises(gearnorm.InputError, match="changes"):
            gearnorm.check(DRIVE, write("a.lvm", top + later))


@pytest.mark.parametrize(("first", "verdict"), [("arcsec", "pass"), ("arcmin", "undecided")])
def test_a_tdms_unit_that_changes_allows_no_pass(tmp_path, first, verdict):
    with nptdms.TdmsWriter(tmp_path / "a.tdms") as writer:
        for turn, unit in enumerate((first, "arcsec")):
            columns = (("angle", 360 * (turn + np.arange(ERROR.size) / ERROR.size), "deg"), ("error", ERROR, unit))
            writer.write_segment([nptdms.ChannelObject("g", n, v, {"unit_string": u}) for n, v, u in columns])
    assert gearnorm.check(DRIVE | {"limits": {"kinematic_error": "1 deg"}}, tmp_path / "a.tdms").verdict == verdict


def test_a_weighted_spectrum_allows_no_pass(write):
    table, drive = "order,amplitude [arcsec]\n1,50\n2,10\n", DRIVE | {"limits": {"order 1": "60 arcsec"}}
    verdicts = [gearnorm.check(drive, write("s.csv", top + table)).verdict for top in ("", "Weighting: A\n")]
    assert verdicts == ["pass", "undecided"]


def test_tdms_start_times_and_scales(tmp_path):
    def save(more):
        with nptdms.TdmsWriter(tmp_path / "a.tdms") as writer:
            for n, (name, late_ms) in enumerate((("input", 0), ("output", 7))):
                start = np.datetime64("2026-12-21T10:00:00") + np.timedelta64(late_ms, "ms")
                about = {"unit_string": "rev", "wf_increment": 0.002, "wf_start_time": start} | more
                turns = shafts(np.arange(1100) * 0.002 + late_ms / 1000, 10, LINES, ripple=0.05)[n]
                writer.write_segment([nptdms.ChannelObject("g", name, turns, about)])
        return tmp_path / "a.tdms"

    assert amplitudes(gearnorm.check(DRIVE, save({})), LINES) == pytest.approx(LINES, rel=0.01)
    with pytest.raises(gearnorm.InputError, match="scale"):
        gearnorm.check(DRIVE, save({"NI_Number_Of_Scales": 1, "NI_Scale[0]_Scale_Type": "Unheard"}))


def test_what_a_uff_file_says_of_its_function(tmp_path):
    def save(kind=12, before=""):
        (path := tmp_path / "a.uff").write_text(before)
        nodes = dict.fromkeys(("rsp_node", "rsp_dir", "ref_node", "ref_dir"), 1)
        function = pyuff.prepare_58(func_type=1, data=np.array([0.8, 0.1, 0.2]), x=np.array([1.0, 2, 6]), **nodes)
        function |= {"abscissa_spacing": 0, "abscissa_spec_data_type": 20, "ordinate_spec_data_type": 8}
        function |= {
            "orddenom_spec_data_type": 0,
            "ordinate_axis_lab": "Amplitude",
            "ordinate_axis_units_lab": "arcmin",
        }
        pyuff.UFF(str(path)).write_sets(function, mode="add")
        path.write_text(path.read_text().replace(f"\n{1:5}{0:10}", f"\n{kind:5}{0:10}"))  # pyuff writes few types
        return path

    rms = (
        f"    -1\n  1858\n{f'{0:12}' * 6}\n{0:6}{0:6}{3:6}{f'{0:6}' * 9}\n"
        + f"{f'{0:15.7E}' * 5}\n" * 3
        + "NONE  NONE\n    -1\n"
    )
    assert gearnorm.check(DRIVE, save()).verdict == "pass"
    assert gearnorm.check(DRIVE, save(before=rms)).indicator(1).value == pytest.approx(0.8 * np.sqrt(2))
    with pytest.raises(gearnorm.InputError, match="density"):
        gearnorm.check(DRIVE, save(kind=9))

    def qualified(weighting=0, window=0):
        return save(before=rms.replace(f"\n{0:6}{0:6}{3:6}", f"\n{weighting:6}{window:6}{2:6}"))

    with pytest.raises(gearnorm.InputError, match="weighted"):
        gearnorm.check(DRIVE, qualified(weighting=1))
    hanning = np.hanning(4096)
    low_by = hanning.mean() / np.sqrt(np.mean(hanning**2))
    assert gearnorm.check(DRIVE, qualified(window=1)).indicator(1).value == pytest.approx(0.8)
    assert gearnorm.check(DRIVE, qualified(window=2)).indicator(1).value == pytest.approx(0.8 / low_by, rel=1e-3)
    assert gearnorm.check(DRIVE, qualified(window=4)).verdict == "undecided"
    (path := save()).write_text(path.read_text() + path.read_text()[:-40])
    with pytest.raises(gearnorm.InputError, match="cut off"):
        gearnorm.check(DRIVE, path)


def guide_run(amplitude, rows=300):
    """A mount with this periodic error in arcsec, at declination 60°, that is guided back by 70 % at each frame."""
    lines = [
        "Guiding Begins at 2026-12-21 20:00:00",
        "Pixel scale = 2.00 arc-sec/px, Binning = 1",
        "Mount = Simulated, xAngle = 1.0, xRate = 4.000, yRate = 3.0",
        'Norm rates RA = 7.5"/s @ dec 0, Dec = 7.5"/s',
        "RA = 1.00 hr, Dec = 60.0 deg, Hour angle = -1.00 hr",
        "Frame,Time,mount,RARawDistance,RADuration,RADirection,ErrorCode",
        '0,0.0,"DROP",,,,2,"Star lost"',
    ]
    sent = 0
    for frame in range(1, rows):
        raw = amplitude * np.sin(2 * np.pi * 180 * frame * 5 / 86164.0905) * 0.5 / 2 - sent
        pulse = round(700 * raw / 4)
        sent += pulse * 4 / 1000
        lines.append(f'{frame},{5 * frame},"Mount",{raw:.3f},{abs(pulse)},{"W" if pulse > 0 else "E"},0')
    return "\n".join([*lines, "Guiding Ends at 2026-12-21 21:00:00", ""])


def test_a_guide_log(write):
    worm = drive(type="worm", starts=1, wheel_teeth=180, module_mm=1) | {"limits": {"order 180": "8 arcsec"}}
    file = write("log.txt", "PHD2 version 2.6, Log version 2.5\n\n" + guide_run(6) + guide_run(9, 250))
    result = gearnorm.check(worm, file, unit="arcsec")
    assert (result.verdict, result.indicator(180).value) == ("undecided", pytest.approx(6, rel=0.01))
    assert [gearnorm.check(worm, file, sheet=run).verdict for run in "12"] == ["pass", "fail"]


@pytest.mark.parametrize(("parity", "sign"), [("", 1), (", parity = +/-", 1), (", parity = -/+", -1)])
def test_a_mount_that_needed_pulses_to_the_west_is_sent_further(write, parity, sign):
    worm = drive(type="worm", starts=1, wheel_teeth=180, module_mm=1)
    file = write("log.txt", guide_run(6).replace("yRate = 3.0", f"yRate = 3.0{parity}"))
    angle, correction = gearnorm.compensate(worm, file).table.values()
    quarter_of_the_worm = 0.5
    assert np.interp(quarter_of_the_worm, angle, correction) == pytest.approx(sign * 6, rel=0.03)


def test_the_real_guide_log(recordings):
    worm = drive(type="worm", starts=1, wheel_teeth=225, module_mm=0.8)
    result = gearnorm.check(worm, recordings / "worm-mount" / "guide-log.txt", detrend=True, unit="arcsec")
    assert amplitudes(result, [225, 450]) == pytest.approx({225: 3.8, 450: 0.4}, abs=0.1)


def test_a_manifest_as_a_spreadsheet_keeps_it(cli, write, tmp_path):
    book = openpyxl.Workbook()
    rows = [[17, "1500 rpm", 2, "90″"], [18, 500, "9.80665 Nm", 0.5], ["MAX-3", 500, 1, 0.5], ["Mean", 1, 1, 1]]
    for row in [["Serial No.", "Input speed", "Output torque [kgf·m]", "order 1 [arcmin]"], *rows]:
        book.active.append(row)
    book.active["A2"].number_format, book.active["A3"].number_format = "0000", '"SN-"000'
    book.save(tmp_path / "lot.xlsx")
    units = gearnorm.check_lot(DRIVE, manifest=tmp_path / "lot.xlsx", workers=1).units
    assert [(u.report.serial, u.speed_rpm, u.load_nm, u.verdict) for u in units] == [
        ("0017", 1500, pytest.approx(19.6133), "fail"),
        ("SN-018", 500, pytest.approx(9.80665), "pass"),
        ("MAX-3", 500, pytest.approx(9.80665), "pass"),
    ]
    spilt = write("lot.csv", "serial,order 1,remark\n-,arcmin,-\n1,0.5,ok\n2,1,9\n")
    assert [unit.verdict for unit in gearnorm.check_lot(DRIVE, manifest=spilt, workers=1).units] == ["pass", "error"]


def test_wildcards_and_characters_that_xml_lacks(cli, write, tmp_path):
    for name in ("u10.csv", "u9.csv"):
        write(name, FRAME.to_csv(index=False))
    lot = cli("check", write("d.yaml", DRIVE), "u*.csv", "--workers", 1, "--format", "json").json
    assert [unit["inputs"][-1]["name"] for unit in lot["units"]] == ["u9.csv", "u10.csv"]
    assert cli("check", "d.yaml", "u9.csv", "--item", "a\uffffb", "-o", "r.xlsx").code == 0
    assert "a b" in {
        cell for sheet in openpyxl.load_workbook(tmp_path / "r.xlsx") for row in sheet.values for cell in row
    }


@pytest.mark.parametrize(
    ("segments", "verdict"),
    [
        ([(240, 240)], "pass"),
        ([(100, 240)], "pass"),
        ([(120, 120), (120, 120)], "pass"),
        ([(200, 200), (40, 40)], "pass"),
        ([(241, 240)], "undecided"),
        ([(120, 120), (120, 119)], "undecided"),
        ([(121, 120), (100, 120)], "undecided"),
        ([(240, 240), (240, 0)], "undecided"),
        ([(30_000, 30_000), (30_000, 30_000)], "pass"),
        ([(30_000, 30_000), (30_000, 29_999)], "undecided"),
    ],
    ids=str,
)
def test_an_lvm_segment_with_fewer_rows_than_it_states_allows_no_pass(write, segments, verdict):
    text, angles = "LabVIEW Measurement\t\nX_Columns\tNo\n", iter(np.linspace(0, 720, sum(n for _, n in segments)))
    for stated, count in segments:
        text += f"\t\nChannels\t2\nSamples\t{stated}\t{stated}\t\nY_Unit_Label\tdeg\tarcmin\n***End_of_Header***\n"
        text += "X_Value\tangle\terror\tComment\n"
        text += "".join(f"\t{a:.6f}\t{0.8 * np.sin(np.radians(a)):.6f}\n" for a in np.fromiter(angles, float, count))
    result, words = gearnorm.check(DRIVE, file := write("a.lvm", text)), gearnorm.translator("ru")
    assert (result.verdict, "cut off" in " ".join(result.notes)) == (verdict, verdict != "pass")
    assert all(map(words, result.notes)) and not words.missed
    assert verdict == "pass" or gearnorm.check(DRIVE, file, ignore="Samples").verdict == "pass"


def with_attribute(path, owner, key, value, kind):
    """The error is 40 arcsec at order 1. Both the angle and the temperature are whole numbers."""
    with h5py.File(path, "w") as file:
        error = 40 * np.sin(np.radians(angle := np.arange(360.0)))
        error = error if kind == "float" else np.rint(error) if kind == "whole" else 2 * np.rint(error / 2).astype(int)
        for name, values, unit in (("angle", angle, "deg"), ("error", error, "arcsec"), ("T1", angle // 99, "K")):
            file.create_dataset(f"run/{name}", data=values).attrs["units"] = unit
        file[owner].attrs[key] = value
    return path


@pytest.mark.parametrize(
    ("owner", "key", "value", "kind"),
    [
        ("run/error", "calibration", 2.5, "float"),
        ("run/error", "Calibration", "2.5 arcsec/count", "even"),
        ("run/error", "cal_coefficients", [0.0, 2.5], "float"),
        ("run", "calibration", 10, "float"),
        ("/", "calibrationConstant", 2.5, "float"),
        ("run/error", "resolution", 2.5, "even"),
        ("run/error", "resolution", "1 arcmin", "whole"),
        ("run/error", "arcsec_per_count", 5, "whole"),
        ("/", "encoder_resolution", 2.5, "whole"),
    ],
)
def test_an_attribute_that_may_be_a_scale_allows_no_pass(tmp_path, owner, key, value, kind):
    result = gearnorm.check(DRIVE, file := with_attribute(tmp_path / "a.h5", owner, key, value, kind))
    assert result.verdict == "undecided" and "may give a scale" in result.indicator(1).reason
    assert gearnorm.check(DRIVE, file, ignore=key).verdict == "pass"


@pytest.mark.parametrize(
    ("owner", "key", "value", "kind"),
    [
        ("run/error", "calibration", 1.0, "even"),
        ("run/error", "calibration", [0.0, 1.0], "float"),
        ("run/error", "calibration", "2026-03-12", "even"),
        ("run/error", "calibration", "12.03.2026", "even"),
        ("run/error", "calibration", 20260312, "even"),
        ("run/error", "calibration", "Certificate 4711", "even"),
        ("run/error", "calibration", 4711, "float"),
        ("run/error", "calibration_certificate", 17, "even"),
        ("run/error", "calibration_temperature", 20.5, "even"),
        ("run/T1", "calibration", 2.5, "float"),
        ("run/error", "resolution", 0.01, "float"),
        ("run/error", "resolution", 2, "even"),
        ("run/error", "resolution", "24 bit", "even"),
        ("run/angle", "resolution", 0.001, "float"),
        ("/", "resolution", 0.01, "float"),
        ("/", "encoder_resolution", 36000, "even"),
    ],
)
def test_an_attribute_that_is_only_information_passes(tmp_path, owner, key, value, kind):
    result = gearnorm.check(DRIVE, with_attribute(tmp_path / "a.h5", owner, key, value, kind))
    assert (result.verdict, result.indicator(1).value) == ("pass", pytest.approx(40 / 60, rel=0.01))
