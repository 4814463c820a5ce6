import math
import statistics
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import openpyxl
import pytest

import gearnorm
from simulated import as_text, curve, spur, table
from subjects import subject

SIZES = [0.8, 0.9, 1.0, 1.05, 1.3]
DRIVE = spur() | {"grade": 7}


@pytest.fixture
def folder(write):
    for number, size in enumerate(SIZES, 8):
        write(f"lot/unit{number}.csv", as_text(curve({1: size, 90: 0.1})))
    write("lot/d.yaml", DRIVE)
    return write("lot/unit99.csv", "angle [deg],error [arcmin]\n0,1\n1,x\n2,3\n").parent


def test_a_folder_with_a_bad_file(cli, folder):
    outcome = cli("check", "lot/d.yaml", "lot", "--format", "json")
    units, summary = outcome.json["units"], outcome.json["summary"]
    assert (outcome.code, [unit["verdict"] for unit in units]) == (2, ["pass"] * 4 + ["fail", "error"])
    assert "line 3" in units[-1]["error"]
    assert (summary["yield"], summary["grades"], summary["causes"][0]["units"]) == (0.8, {"7": 4, "8": 1}, 1)
    assert summary["causes"][0]["cause"].startswith("wheel")
    [spread] = [spread for spread in summary["indicators"] if spread["id"] == "A1"]
    # Five units cannot rule out a log-normal spread.
    median, sigma = statistics.geometric_mean(SIZES), statistics.stdev(map(math.log, SIZES))
    assert spread["capability"] == pytest.approx((1.119 - median) / (median * math.expm1(3 * sigma)), rel=1e-3)
    assert "d.yaml" in summary["notes"][0]


@pytest.mark.parametrize(("numbers", "code"), [((8, 9), 0), ((8, 12), 1)])
def test_exit_codes(cli, folder, numbers, code):
    assert cli("check", "lot/d.yaml", *(f"lot/unit{n}.csv" for n in numbers)).code == code


def test_a_report_is_never_written_over_a_unit(cli, folder):
    cli("check", "lot/d.yaml", "lot", "-o", "lot/unit8.csv").refused("is an input")


def dask_executor():
    from distributed import Client

    with Client(n_workers=2, threads_per_worker=1, dashboard_address=None, host="127.0.0.1") as client:
        yield client.get_executor()


def pool(kind):
    with kind(2) as executor:
        yield executor


@pytest.mark.parametrize("start", [lambda: pool(ThreadPoolExecutor), lambda: pool(ProcessPoolExecutor), dask_executor])
def test_any_executor_gives_the_same_lot(folder, start):
    alone = gearnorm.check_lot(DRIVE, folder, date="2026-01-01")
    for executor in start():
        assert gearnorm.check_lot(DRIVE, folder, executor=executor, date="2026-01-01").to_dict() == alone.to_dict()


def test_its_own_workers_give_the_same_lot_and_show_progress(folder, monkeypatch):
    monkeypatch.setattr("gearnorm.lots.workers.BYTES_PER_WORKER", 1)
    shares = []
    spread = gearnorm.check_lot(DRIVE, folder, workers=2, progress=shares.append, date="2026-01-01")
    assert spread == gearnorm.check_lot(DRIVE, folder, date="2026-01-01")
    assert shares == sorted(shares) and shares[-1] == 1


MANIFEST = "file,serial,speed_rpm,load_nm\nunit8.csv,007,500,0\nunit9.csv,=1+1,1500,40.5\n"


@pytest.mark.parametrize(
    "saved",
    [
        MANIFEST,
        MANIFEST.replace(",", ";").replace("40.5", "40,5").encode("utf-16"),
        MANIFEST.replace("file,serial,speed_rpm,load_nm", 'Файл,Заводской номер,"Скорость, об/мин",Нагрузка').encode(
            "cp1251"
        ),
        "# lot 4\n"
        + MANIFEST.replace("speed_rpm,load_nm", "Speed (rpm),Load [N·m]").replace("\n", ",\r\n")
        + ",,,\r\n",
    ],
)
def test_a_manifest_gives_serial_speed_and_load(cli, write, folder, saved):
    found = cli("check", "lot/d.yaml", write("lot/list.csv", saved), "--format", "json").json
    assert [(u["report"]["serial"], u["speed_rpm"], u["load_nm"]) for u in found["units"]] == [
        ("007", 500, 0),
        ("=1+1", 1500, 40.5),
    ]
    local = [next(i["limit"] for i in unit["indicators"] if i["id"] == "local_error") for unit in found["units"]]
    assert (found["summary"]["series"], local) == (True, pytest.approx([1.33, 1.33 * 1.3 * 2.8]))


def test_a_manifest_in_a_workbook(folder):
    book = openpyxl.Workbook()
    for row in (["File", "Serial", "Speed"], ["unit8.csv", 17, 500]):
        book.active.append(row)
    book.save(folder / "list.xlsx")
    [unit] = gearnorm.check_lot(DRIVE, manifest=folder / "list.xlsx").units
    assert (unit.report.serial, unit.speed_rpm, unit.verdict) == ("17", 500, "pass")


@pytest.mark.parametrize(
    "row", ["unit8.csv,1,fast,0", "unit8.csv,1,500", 'unit8.csv,1,"1,500",0', "unit8.csv,1,-5,0", "nope.csv,1,500,0"]
)
def test_a_bad_row_is_a_row_in_the_summary(write, folder, row):
    lot = gearnorm.check_lot(DRIVE, manifest=write("lot/list.csv", f"{MANIFEST}{row}\n"))
    assert (lot.summary.error, lot.units[2].serial) == (1, "1")


@pytest.mark.parametrize(
    ("header", "words"),
    [("file,serial,sped,load", "Did you mean 'speed_rpm'"), ("file,serial,speed [Hz],load", "must be in rpm")],
)
def test_a_manifests_unknown_column_is_refused(cli, write, header, words):
    cli("check", write("d.yaml", DRIVE), "--manifest", write("m.csv", f"{header}\na.csv,1,2,3\n")).refused(
        "line 1", words
    )


def test_the_books_78_runs_make_one_series():
    lot = subject("series")
    printed = [row for row in table("published-measurements.csv") if row["table"] == "5.4"]
    assert {unit.report.serial: unit.indicator("kinematic_error").value for unit in lot.units} == pytest.approx(
        {f"{row['speed_rpm']}/{row['load_nm']}/{row['run']}": float(row["value"]) * 60 for row in printed}
    )
    assert (lot.summary.count, lot.summary.series) == (78, True)
    assert "Kinematic error F against load" in [chart.title for chart in lot.document().charts]


def first_unit(write, text, drive=DRIVE, **options):
    return gearnorm.check_lot(drive, manifest=write("lot/m.csv", text), **options).units[0]


@pytest.mark.parametrize(
    ("mark", "cell", "other", "value"),
    [
        (";", "1.500", "40,5", None),
        (";", "1,500", "40.5", None),
        (";", "1.500", "40", None),
        (";", "1,500", "40", None),
        ("\t", "1.500", "600", None),
        (",", '"1,500"', "40.5", None),
        (",", "1.500", '"40,5"', None),
        (";", "1,500", "40,5", 1.5),
        (";", "1.500", "40.5", 1.5),
        (",", "1.500", "2.125", 1.5),
        (";", "1.500,0", "40,5", 1500),
        (";", "1 500", "40", 1500),
    ],
)
def test_a_mark_before_three_digits_follows_the_file_or_is_refused(write, mark, cell, other, value):
    unit = first_unit(write, f"serial{mark}F [arcsec]\n1{mark}{cell}\n2{mark}{other}\n", unit="arcsec")
    if value is None:
        assert "decimals or thousands" in unit.error
    else:
        assert unit.indicator("kinematic_error").value == value


def test_a_workbooks_own_numbers_are_never_in_doubt(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Serial", "F [arcmin]"], [1, 1.125], [2, "2,5"], [3, "1.125"]):
        book.active.append(row)
    book.save(tmp_path / "m.xlsx")
    first, second, third = gearnorm.check_lot(DRIVE, manifest=tmp_path / "m.xlsx").units
    assert ([unit.indicator("kinematic_error").value for unit in (first, second)], third.verdict) == (
        [1.125, 2.5],
        "error",
    )


@pytest.mark.parametrize(
    ("header", "key", "value"),
    [
        ("order 1 [arcmin rms]", "A1", 2**0.5),
        ("Az p-p [arcmin]", "Az", 0.5),
        ("A1 peak [arcmin]", "A1", 1),
        ("kinematic_error [arcmin pk-pk]", "kinematic_error", 1),
    ],
)
def test_a_figures_header_may_say_rms_or_peak_to_peak(write, header, key, value):
    assert first_unit(write, f"serial,{header}\n1,1.0\n").indicator(key).value == pytest.approx(value)


@pytest.mark.parametrize("header", ["kinematic_error [arcmin rms]", "F peak [arcmin]", "rms [arcmin]"])
def test_only_a_harmonic_is_converted(write, header):
    with pytest.raises(gearnorm.InputError, match="line 1"):
        first_unit(write, f"serial,{header}\n1,1.0\n")


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("serial,A1 [arcmin],F [arcmin]\n1,0.5,\n", "undecided"),
        ("file,lost_motion [arcmin]\nunit8.csv,\n", "undecided"),
        ("serial,A1 [arcmin],F [arcmin]\n1,5,\n", "fail"),
        ("file,F [arcmin]\nunit8.csv,\n", "pass"),
        ("serial,A1 [arcmin],order 41 [arcmin]\n1,0.5,\n", "pass"),
    ],
)
def test_a_blank_figure_with_a_limit_is_no_pass(write, folder, text, verdict):
    drive = DRIVE | {"limits": {"lost_motion": "1 arcmin"} if "lost" in text else {}}
    unit, style = first_unit(write, text, drive), gearnorm.Style("ru")
    assert (unit.verdict, "is blank" in unit.summary) == (verdict, verdict == "undecided")
    assert style.document(unit).notes and not style.words.missed


@pytest.mark.parametrize(
    ("name", "text", "left_out"),
    [
        ("notes.txt", "Tested on stand 2, at 500 rpm.\nUnit 12 was noisy; see 13, too.\n", True),
        ("README", "Lot 4\n", True),
        ("stand.log", "2026-12-21 10:00:01 started\n2026-12-21 10:05:00 done\n", True),
        ("log.txt", "Run 4\n0,1\n1,x\n2,3\n", False),
        ("log.txt", "angle [deg],error [arcmin]\n", False),
        ("log.txt", "", False),
        ("unit7.log", "The sensor did not answer.\n", False),
        ("log.csv", "The sensor did not answer.\n", False),
    ],
)
def test_only_plain_notes_are_left_out_of_a_folder(write, name, text, left_out):
    write("few/a.csv", as_text(curve()))
    summary = gearnorm.check_lot(DRIVE, write(f"few/{name}", text).parent).summary
    assert (summary.error, name in summary.notes[0]) == (0 if left_out else 1, left_out)
