"""A kind of test declares what a result keeps of it."""

import json

import pytest

import gearnorm
from simulated import curve, spur

PLUGIN = """
import gearnorm

class Peak(gearnorm.Model):
    row: int
    torque_nm: float

class PeakRecord(gearnorm.Model):
    peaks: list[Peak]
    lines: int = 0  # a name that the kinematic test uses too

class Peaks(gearnorm.TestKind):
    name = "peaks"
    title = "Peaks"
    record_model = PeakRecord

    def measurands(self, drive):
        return [gearnorm.Measurand("gap", "Gap", "length")]

    def evidence(self, data, request):
        recorded = {"peaks": [{"row": 3, "torque_nm": data.path.read_text()}], "lines": 7}
        return gearnorm.Evidence({"gap": gearnorm.Estimate(1.0)}, recorded=recorded)
"""
SAVED = {"peaks": [{"row": 3, "torque_nm": 0.5}], "lines": 7}
EMPTY = {"lines": [], "motion": {}, "events": [], "directions": [], "wheels": []}


@pytest.fixture
def plan(cli, write):
    write("peaks.py", PLUGIN)
    for name in ("a.txt", "b.txt", "a.more"):
        write(name, "0.5")
    tests = [{"kind": "peaks", "file": f"{{serial}}.{suffix}", "limits": {"gap": "5 um"}} for suffix in ("txt", "more")]
    return write("plan.yaml", {"drive": spur(), "tests": tests})


def test_a_record_is_saved_and_loaded_as_its_model(plan):
    with gearnorm.local_plugin("peaks.py"):
        unit = gearnorm.assess(plan, serial="a")
        gearnorm.save(unit, "a.json")
        loaded = gearnorm.load_result("a.json")
    test = loaded.tests[0]
    assert test == unit.tests[0] and (test.record.peaks[0].torque_nm, test.record.lines) == (0.5, 7)
    assert {key: getattr(test, key) for key in EMPTY} == EMPTY
    assert loaded.to_dict()["tests"][0].items() >= (EMPTY | {"record": SAVED}).items()


def test_a_saved_lot_opens_whole_without_the_plugin(cli, plan, tmp_path, monkeypatch):
    monkeypatch.setattr("gearnorm.lots.workers.BYTES_PER_WORKER", 1)
    assert cli("assess", plan, "--plugin", "peaks.py", "--workers=2", "-o", "lot.json").code == 3
    records = [[test.record for test in unit.tests] for unit in gearnorm.load_result("lot.json").units]
    assert records == [[SAVED, SAVED], [SAVED, None]]  # the second unit lacks a file
    assert cli("report", "lot.json", "-o", "again.json").code == 0
    assert (tmp_path / "again.json").read_bytes() == (tmp_path / "lot.json").read_bytes()


def test_a_record_that_does_not_fit_is_refused(cli, plan, write, tmp_path):
    cli("assess", plan, "--plugin", "peaks.py", "--serial", "a", "-o", "a.json")
    write("edited.json", (tmp_path / "a.json").read_text().replace('"row": 3', '"row": "third"'))
    cli("report", "edited.json", "--plugin", "peaks.py").refused("record.peaks.1.row")
    write("a.txt", "high")
    cli("assess", plan, "--plugin", "peaks.py", "--serial", "a").refused("'peaks'", "peaks.0.torque_nm")


def test_the_kinematic_record_stays_flat():
    unit = gearnorm.check(spur(), curve()).assessment
    [test] = unit.tests
    assert isinstance(test.record, gearnorm.installed_kinds()["kinematic"].record_model)
    assert test.lines and test.lines is test.record.lines
    [saved] = json.loads(gearnorm.to_json(unit))["tests"]
    assert "record" not in saved and len(saved["lines"]) == len(test.lines)
    assert gearnorm.TestRecord.model_validate(saved) == test
    bare = test.model_copy(update={"wheels": []})
    assert test.wheels and (bare.wheels, bare.lines) == ([], test.lines)


def test_a_kind_that_declares_no_record_may_fill_the_released_keys():
    class Lines(gearnorm.Evidence):
        def record(self):
            return {"lines": [{"order": 2, "amplitude": 1.5, "unit": "arcmin", "cause": "ovality"}]}

    unit = gearnorm.assess_test("play", Lines()).assessment
    assert unit.tests[0].lines[0].amplitude == unit.to_dict()["tests"][0]["lines"][0]["amplitude"] == 1.5


def test_a_result_keeps_its_assessment_until_it_is_altered():
    result = gearnorm.check(spur(), curve())
    assert result.assessment is result.assessment
    assert result.model_copy(update={"name": "other"}).assessment.name == "other"
    assert result.model_copy(update={"name": result.name}).assessment == result.assessment
