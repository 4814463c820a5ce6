"""All records are simulated."""

import json
import random
import subprocess
import sys
import time
from contextlib import closing

import pytest

import gearnorm
from gearnorm_ledger import watching
from simulated_line import BAD, CURVE, LOOP


def caught_up(line, **options):
    events = gearnorm.watch(line.plan, ledger=line.ledger, once=True, settle=0.05, interval=0.02, **options)
    return [(event.serial, event.verdict) for event in events]


def station(line, *flags):
    command = [sys.executable, "-m", "gearnorm", "watch", line.plan, "--ledger", line.ledger, "--workers", "1"]
    command += [
        "--settle",
        "0.05",
        "--interval",
        "0.02",
        "--format",
        "json",
        "--certificate",
        line.folder / "out/{serial}.json",
    ]
    return subprocess.Popen([*map(str, command), *flags], stdout=subprocess.PIPE, text=True)


def assert_each_once(line, serials):
    attempts = gearnorm.history(line.ledger).attempts
    assert sorted(one.serial for one in attempts) == sorted(serials)
    assert sorted(one.certificate for one in attempts) == [f"C-{n:06}" for n in range(1, len(serials) + 1)]
    written = {path.stem: json.loads(path.read_text())["number"] for path in (line.folder / "out").glob("*.json")}
    assert written == {one.serial: one.certificate for one in attempts}


def test_it_waits_for_all_of_a_units_tests_and_survives_bad_files(line):
    line.set_up(CURVE, LOOP)
    assert caught_up(line) == []
    line.curve("1", "20261201-0800", BAD)
    line.curve("2", "20261201-0800")
    line.write("records/2_20261201-0810-loop.csv", "no table")
    assert caught_up(line) == [("2", "error")]
    line.loop("2", "20261201-0810")
    assert caught_up(line) == [("2", "pass")]
    assert caught_up(line, patience=0) == [("1", "fail")]
    assert caught_up(line, patience=0) == []


def test_a_retest_puts_a_pass_in_question_at_once(line):
    line.set_up(CURVE, LOOP)
    line.curve("1", "20261201-0800")
    line.loop("1", "20261201-0810")
    caught_up(line)
    line.curve("1", "20261202-0800", BAD)
    assert caught_up(line) == [("1", "fail")]


def test_a_file_is_not_judged_while_it_grows(line, monkeypatch):
    rows = line.curve_text().splitlines(keepends=True)
    pieces = ["".join(rows[start : start + 40]) for start in range(0, len(rows), 40)]
    clock = [0.0]

    def write_on(seconds):
        clock[0] += seconds
        with (line.folder / "records/1_20261201-curve.csv").open("a") as file:
            file.writelines([pieces.pop(0)] if pieces else [])

    monkeypatch.setattr(watching.time, "sleep", write_on)
    monkeypatch.setattr(watching.time, "monotonic", lambda: clock[0])
    with closing(gearnorm.watch(line.plan, ledger=line.ledger)) as events:
        assert (next(events).verdict, pieces) == ("pass", [])


def test_a_plan_that_is_broken_for_a_while_does_not_end_it(line):
    line.curve("1", "20261201")
    with closing(gearnorm.watch(line.plan, ledger=line.ledger, settle=0.05, interval=0.02)) as events:
        assert next(events).serial == "1"
        line.write("sheet.yaml", "limits: [")
        line.curve("2", "20261201")
        assert next(events).verdict == "error"
        line.set_up(CURVE, limit=30)
        assert next(events).model_dump(include={"serial", "verdict"}) == {"serial": "2", "verdict": "fail"}


def test_killing_it_at_any_moment_loses_and_doubles_nothing(any_line):
    serials = [f"U{number}" for number in range(40)]
    for serial in serials:
        any_line.curve(serial, "20261201")
    pause = random.Random(0)
    for _ in range(5):
        with station(any_line) as process:
            if len(any_line.attempts() if _ else []) < len(serials):
                process.stdout.readline()
            time.sleep(pause.uniform(0, 0.08))
            process.kill()
    with station(any_line, "--once") as process:
        process.communicate()
    assert process.returncode == 0
    assert_each_once(any_line, serials)


@pytest.mark.parametrize(
    "step",
    ["recording.store_text", "recording.next_id", "issuing.next_id", "issuing.render_each", "issuing.write_files"],
)
def test_a_stop_within_each_step_loses_and_doubles_nothing(any_line, monkeypatch, step):
    any_line.curve("1", "20261201")
    names = str(any_line.folder / "out/{serial}.json")

    def stop(*arguments):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(f"gearnorm_ledger.{step}", stop)
        caught_up(any_line, certificate=names)
    caught_up(any_line, certificate=names)
    assert_each_once(any_line, ["1"])


def test_two_stations_at_once_share_the_work_and_double_nothing(any_line):
    serials = [f"U{number}" for number in range(30)]
    for serial in serials:
        any_line.curve(serial, "20261201")
    with station(any_line, "--once") as one, station(any_line, "--once") as other:
        lines = (one.communicate()[0] + other.communicate()[0]).splitlines()
    assert sorted((event["serial"], event["verdict"]) for event in map(json.loads, lines)) == sorted(
        (s, "pass") for s in serials
    )
    assert_each_once(any_line, serials)
