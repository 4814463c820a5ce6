import math


def test_every_reference_case_agrees_and_the_record_is_written(cli, tmp_path):
    outcome = cli("verify", "--date", "2026-12-21")
    assert (outcome.code, outcome.out[:5]) == (0, "PASS:")
    record = (tmp_path / "gearnorm-validation.html").read_text(encoding="utf-8")
    assert all(word in record for word in ("2026-12-21", "code checksum", "Table 6.3", "ILAC-G8"))


def test_a_copy_that_computes_wrongly_or_breaks_fails(cli, monkeypatch):
    monkeypatch.setattr("gearnorm.conformity.decision.COVERAGE_FACTOR", math.sqrt(3))
    monkeypatch.setattr("gearnorm_verify.cases.wheel", None)
    outcome = cli("verify", "--format", "json")
    failed = {case["group"] for case in outcome.json["cases"] if not case["passed"]}
    assert (outcome.code, outcome.json["verdict"], failed) == (1, "fail", {"Decision rule", "ISO 1328-1"})


def test_a_plugin_adds_its_own_cases_and_one_that_breaks_fails(cli, monkeypatch):
    own = [("Own", "a closed form", lambda: [("right", 1.0, 1.004, 0.005), ("wrong", "a", "b", 0)])]
    monkeypatch.setattr("gearnorm_verify.record.GROUPS", [])
    monkeypatch.setattr("gearnorm_worm.reference_cases", lambda: own, raising=False)
    monkeypatch.setattr("gearnorm_generic.reference_cases", lambda: 1 / 0, raising=False)
    cases = cli("verify", "--format", "json").json["cases"]
    found = [(case["group"], case["passed"]) for case in cases if case["group"] in ("Own", "generic")]
    assert found == [("generic", False), ("Own", True), ("Own", False)]
