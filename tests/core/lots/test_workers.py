import multiprocessing
import os
import socket
from concurrent.futures import ProcessPoolExecutor

import pytest

import gearnorm
from simulated import as_text, curve

# A type, which travels inside the job, and a reader, which a worker finds only through its registry.
PLUGIN = """
from fractions import Fraction
import numpy as np
import gearnorm

class Capstan(gearnorm.Transmission):
    type_name = "capstan"

    def exact_ratio(self):
        return Fraction(5)

    def design_diameter_mm(self):
        return 100.0

    def lines(self):
        return [gearnorm.Line(1, "drum", "runout", "A1"), gearnorm.Line(5, "capstan", "runout", "Au")]

def read(source):
    angle, error = np.loadtxt(source.path, delimiter="|").T
    return gearnorm.from_arrays(source.name, "ours", {"angle [deg]": angle, "error [arcmin]": error})

@gearnorm.hookimpl
def gearnorm_readers():
    return [gearnorm.Reader("ours", lambda source: source.suffix == ".ours", read)]
"""
SPAWN = multiprocessing.get_context("spawn")


@pytest.fixture
def arguments(write):
    for number in range(4):
        write(f"lot/{number}.ours", as_text(curve({1: 1 + number, 5: 0.2}), "|", header=False))
    write("lot/bad.csv", "angle [deg],error [arcmin]\n0,1\n1,x\n2,3\n")
    write("own.csv", as_text(curve({2: 0.1}, turns=1)))
    write("stand.yaml", {"own_error_curve": {"file": "own.csv", "records_start_at_zero": True}})
    write("mine.py", PLUGIN)
    write("d.yaml", {"stages": [{"type": "capstan"}], "grade": 8})
    return ["d.yaml", "lot"], {"stand": "stand.yaml", "date": "2026-01-01"}


def test_one_process_spawned_workers_and_a_cluster_elsewhere_give_the_same_json(cli, arguments, tmp_path, monkeypatch):
    from distributed import LocalCluster

    (tmp_path / "elsewhere").mkdir()
    os.chdir("elsewhere")
    with (
        ProcessPoolExecutor(1, SPAWN) as pool,
        LocalCluster(n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None) as cluster,
    ):
        started_in = pool.submit(os.getcwd).result()
        os.chdir(tmp_path)
        with gearnorm.local_plugin("mine.py"):
            alone, spawned, clustered = (
                gearnorm.check_lot(*arguments[0], executor=executor, **arguments[1])
                for executor in (None, pool, cluster.scheduler_address)
            )
        assert [unit.verdict for unit in alone.units] == ["pass", "pass", "fail", "fail", "error"]
        assert gearnorm.to_json(alone) == gearnorm.to_json(spawned) == gearnorm.to_json(clustered)
        assert pool.submit(os.getcwd).result() == started_in != str(tmp_path)


def test_a_worker_with_other_software_or_other_files_is_refused(cli, arguments, monkeypatch):
    with ProcessPoolExecutor(1, SPAWN) as pool, gearnorm.local_plugin("mine.py"):
        for name, fake, words in (
            ("numpy.__version__", "0.9", "a worker has numpy"),
            ("gearnorm.lots.workers._code_checksum", lambda: "edited", "a worker has code sha256"),
            ("os.getcwd", lambda: "/no/such/folder", "missing or different on a worker"),
        ):
            pool.submit(os.chdir, "lot" if name == "os.getcwd" else ".").result()
            with monkeypatch.context() as patch, pytest.raises(gearnorm.InputError, match=words):
                patch.setattr(name, fake)
                gearnorm.check_lot(*arguments[0], executor=pool, **arguments[1])


def test_a_scheduler_that_does_not_answer(cli, write, monkeypatch):
    monkeypatch.setattr("gearnorm.lots.workers.WAIT_SECONDS", 0.3)
    write("1.csv", as_text(curve()))
    plan = {"drive": {"stages": [{"type": "ball", "track_periods": 6, "track_diameter_mm": 83}]}}
    write("plan.yaml", plan | {"tests": [{"kind": "kinematic", "file": "{serial}.csv"}]})
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        cli("assess", "plan.yaml", "--scheduler", f"127.0.0.1:{ours.getsockname()[1]}").refused("no Dask cluster")
