"""A lot's own workers, as real processes: killed, orphaned, and rendering reports."""

import multiprocessing
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor

import psutil
import pytest

import gearnorm
from gearnorm.base.processes import Lost, map_in_processes
from simulated import spur

pytestmark = pytest.mark.skipif(os.name == "nt", reason="these send POSIX signals")

# A file holds a size in µm, or an order to the worker that reads it. A ".pid" report names the process that made it.
PLUGIN = """
import multiprocessing, os, pathlib, signal, time
import gearnorm

def obey(order):
    assert multiprocessing.parent_process() or order not in ("die", "hang")
    if order == "die":
        os.kill(os.getpid(), signal.SIGKILL)
    if order == "hang":
        pathlib.Path(f"{os.getpid()}.held").touch()
        time.sleep(120)

class Gauge(gearnorm.TestKind):
    name = "gauge"
    title = "Gauge"

    def measurands(self, drive):
        return [gearnorm.Measurand("gap", "Gap", "length")]

    def evidence(self, data, request):
        obey(text := data.path.read_text())
        return gearnorm.Evidence({"gap": gearnorm.Estimate(float(text))})

def render(unit, style):
    obey(unit.report.serial)
    if unit.report.serial == "refuse":
        raise gearnorm.InputError("this one cannot be drawn.")
    return str(os.getpid()).encode()

@gearnorm.hookimpl
def gearnorm_report_formats():
    return [gearnorm.ReportFormat(kind, ".pid", render) for kind in ("assessment", "lot")]
"""


@pytest.fixture
def lot_of(write, tmp_path, monkeypatch):
    """Writes a file for each serial, and gives the plan. The plugin is in use, and a worker starts for any lot."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("gearnorm.lots.workers.BYTES_PER_WORKER", 1)
    test = {"kind": "gauge", "file": "units/{serial}.txt", "limits": {"gap": "5 um"}}

    def files(contents):
        for serial, text in contents.items():
            write(f"units/{serial}.txt", text)
        return write("plan.yaml", {"drive": spur(), "tests": [test]})

    with gearnorm.local_plugin(write("gauge.py", PLUGIN)):
        yield files
    assert multiprocessing.active_children() == []


@pytest.fixture(params=multiprocessing.get_all_start_methods()[:2])
def start_method(request):
    before = multiprocessing.get_start_method(allow_none=True)
    multiprocessing.set_start_method(request.param, force=True)
    yield
    multiprocessing.set_start_method(before, force=True)


def test_a_killed_worker_costs_only_the_unit_that_it_was_judging(lot_of, start_method):
    # The first batches hold five units, so these lie at the start, in the middle and at the end of a batch.
    contents = {n: "die" if n in (0, 7, 39) else "9" if n == 8 else "1" for n in range(40)}
    lot = gearnorm.assess(lot_of(contents), workers=2)
    expected = {"die": "error", "9": "fail", "1": "pass"}
    assert [unit.verdict for unit in lot.units] == [expected[text] for text in contents.values()]
    lost = [unit for unit in lot.units if unit.verdict == "error"]
    assert [unit.serial for unit in lost] == ["0", "7", "39"]
    assert all("the worker that held this unit failed (signal 9)" in unit.error for unit in lost)
    assert (lot.summary.count, lot.summary.error, lot.exit_code) == (40, 3, 2)


def test_a_users_pool_that_breaks_leaves_a_row_for_every_unit(lot_of):
    plan = lot_of({1: "1", 2: "die", 3: "1"})
    with ProcessPoolExecutor(1) as pool:
        lot = gearnorm.assess(plan, executor=pool)
    assert [unit.verdict for unit in lot.units] == ["pass", "error", "error"]
    assert "BrokenProcessPool" in lot.units[1].error and "unexpected" not in lot.units[1].error


def within_seconds(seconds, condition):
    end = time.monotonic() + seconds
    while not condition() and time.monotonic() < end:
        time.sleep(0.05)
    return condition()


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL", "SIGINT"])
def test_workers_end_with_their_parent(lot_of, tmp_path, name):
    lot_of(dict.fromkeys(range(4), "hang"))
    code = (
        "import signal, sys, gearnorm.lots.workers as workers; from gearnorm.cli import run;"
        "signal.signal(signal.SIGINT, signal.default_int_handler); workers.BYTES_PER_WORKER = 1;"
        "sys.exit(run('assess plan.yaml --plugin gauge.py --workers 2'.split()))"
    )
    workers = []
    with subprocess.Popen([sys.executable, "-c", code]) as parent:
        try:
            assert within_seconds(60, lambda: len(list(tmp_path.glob("*.held"))) == 2)
            workers = [psutil.Process(int(path.stem)) for path in tmp_path.glob("*.held")]
            parent.send_signal(getattr(signal, name))
            assert parent.wait(20) not in (0, 1, 3)
            assert within_seconds(20, lambda: not any(map(is_running, workers)))
        finally:
            parent.kill()
            for worker in filter(is_running, workers):
                worker.kill()


def test_the_reports_of_units_are_rendered_by_workers(lot_of, cli, tmp_path, start_method):
    plan = lot_of(dict.fromkeys("abcd", "1"))
    flags = "--date", "2026-01-01", "--lang", "ru"
    assert cli("assess", plan, *flags, "--workers=2", "-o", "two/{serial}.pid", "-o", "two/{serial}.json").code == 0
    assert cli("assess", plan, *flags, "--workers=1", "-o", "one/{serial}.json").code == 0
    renderers = {int((tmp_path / "two" / f"{serial}.pid").read_text()) for serial in "abcd"}
    assert len(renderers) == 2 and os.getpid() not in renderers
    for serial in "abcd":
        assert (tmp_path / "two" / f"{serial}.json").read_bytes() == (tmp_path / "one" / f"{serial}.json").read_bytes()


@pytest.mark.parametrize(("serial", "words"), [("die", "no report was written"), ("refuse", "cannot be drawn")])
def test_one_report_that_fails_leaves_the_earlier_ones(lot_of, cli, write, tmp_path, serial, words):
    earlier = write("out/a.pid", "earlier")
    plan = lot_of(dict.fromkeys(["a", "b", serial], "1"))
    cli("assess", plan, "--workers=2", "-o", "out/{serial}.pid").refused(words)
    assert (list((tmp_path / "out").iterdir()), earlier.read_text()) == ([earlier], "earlier")


def test_no_worker_writes_over_an_input(lot_of, tmp_path):
    lot = gearnorm.assess(lot_of(dict.fromkeys("ab", "1")))
    (tmp_path / "b.pid").hardlink_to(tmp_path / "units" / "b.txt")
    with pytest.raises(gearnorm.InputError, match="is an input"):
        gearnorm.save(lot, "{serial}.pid", workers=2)
    assert not (tmp_path / "a.pid").exists()


def test_work_that_ends_every_worker_still_comes_to_an_end():
    results = list(map_in_processes(os._exit, [3, 4, 5], 2, [range(3)]))
    assert results == [Lost("exit code 3"), Lost("exit code 4"), Lost("exit code 5")]
