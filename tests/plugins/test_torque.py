"""The logs are simulated, but for one real recording. Their figures follow from how each is built."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearnorm
from gearnorm.calc import calculate
from subjects import in_russian

DRIVE = {
    "rated_torque_nm": 67,
    "stages": [
        {"type": "strain_wave", "flexspline_teeth": 200, "circular_spline_teeth": 202, "pitch_diameter_mm": 63.5}
    ],
}
BOTH_WAYS = [0.11, 0.12, 0.15, 0.10, 0.11, -0.12, -0.10, -0.13, -0.11, -0.12]


def starts(breakaways=BOTH_WAYS, shaft="input", rise=0.001, gives_up_at=np.inf, noise=0.0003):
    """Each ramp ends at its breakaway, and the shaft then turns by 10° under 70 % of it."""
    torques, steps = [], []
    for breakaway in breakaways:
        ramp = np.arange(0, min(abs(breakaway), gives_up_at) + rise / 2, rise)
        slips = abs(breakaway) <= gives_up_at
        torques.append(np.sign(breakaway) * np.r_[np.zeros(20), ramp, np.full(25, slips * 0.7 * abs(breakaway))])
        steps.append(np.sign(breakaway) * np.r_[np.zeros(20 + ramp.size), np.full(25, slips * 0.4)])
    torque = np.concatenate(torques)
    torque += np.random.default_rng(0).normal(0, noise, torque.size)
    return {f"{shaft} torque [Nm]": torque, "input angle [deg]": np.cumsum(np.concatenate(steps))}


def dynamometer(points, ramp_rows=100, hold_rows=400, noise=0.002):
    """Each point is a speed, a load and an input torque. The log starts at rest, at 100 rows a second."""
    knots = np.cumsum([0, 100, *[ramp_rows, hold_rows] * len(points)])
    rows = np.arange(knots[-1])
    speed, load, torque = (np.interp(rows, knots, [0, 0, *np.repeat(one, 2)]) for one in zip(*points, strict=True))
    scatter = np.random.default_rng(0).normal(0, noise, (3, rows.size))
    return {
        "time [s]": rows / 100,
        "input speed [rpm]": speed + 1000 * scatter[0],
        "input torque [Nm]": torque + scatter[1],
        "output torque [Nm]": load + 20 * scatter[2],
    }


def assessed(limits, *tests, **drive):
    return gearnorm.assess({"drive": DRIVE | {"limits": limits} | drive, "tests": list(tests)})


def starting(log, limit="19 Ncm", **options):
    return gearnorm.breakaway(log, limits={"starting_torque": limit}, **options).assessment.indicator("starting_torque")


@pytest.mark.parametrize(("shaft", "id"), [("input", "starting_torque"), ("output", "back_driving_torque")])
@pytest.mark.parametrize("noise", [0, 0.0003])
def test_the_greatest_torque_before_a_start_is_the_driven_shafts(shaft, id, noise):
    result = gearnorm.breakaway(starts(shaft=shaft, noise=noise))
    [found] = result.assessment.indicators
    assert (found.id, found.unit, found.value) == (id, "Nm", pytest.approx(0.15, abs=0.001))
    assert not in_russian(result)


@given(st.lists(st.floats(0.05, 0.3), min_size=2, max_size=8), st.floats(0.06, 0.35))
def test_a_start_over_the_limit_never_passes_and_one_well_under_it_does(sizes, limit):
    found = starting(starts([size * (-1) ** place for place, size in enumerate(sizes)]), f"{limit} Nm")
    assert found.least <= max(sizes) + 0.0005 and max(sizes) - 0.0005 <= found.most
    assert found.verdict == "pass" or max(sizes) > 0.95 * limit


def test_a_torque_that_goes_on_rising_is_read_where_the_shaft_starts():
    ramp = np.linspace(0, 0.2, 401)
    turned = 1e5 * np.maximum(ramp - 0.15, 0) ** 3
    log = {"input torque [Nm]": np.r_[ramp, -ramp], "input angle [deg]": np.r_[turned, turned[-1] - turned]}
    found = starting(log, "17 Ncm")
    assert (found.verdict, found.value) == ("pass", pytest.approx(0.15, abs=0.001))


@pytest.mark.parametrize(
    ("log", "words"),
    [
        (starts(gives_up_at=0.05), "no start"),
        (starts() | {"input angle [deg]": np.zeros(starts()["input torque [Nm]"].size)}, "no start"),
        (starts() | {"input angle [deg]": 30 * starts(noise=0)["input torque [Nm]"]}, "no start"),
        (starts(BOTH_WAYS[:5]), "one direction"),
        (starts([*BOTH_WAYS, 0.4], gives_up_at=0.16), "did not start"),
        (starts() | {"input torque [Nm]": starts()["input torque [Nm]"].clip(-0.135, 0.135)}, "range"),
    ],
)
def test_a_log_that_does_not_show_the_hardest_start_does_not_pass(log, words):
    found = starting(log)
    assert found.verdict == "not_assessed" and words in found.reason


def test_a_torque_that_the_shaft_withstands_can_fail():
    assert starting(starts([*BOTH_WAYS, 0.4], gives_up_at=0.25)).verdict == "fail"


def test_a_verdict_holds_with_the_zero_as_given_and_as_the_log_shows_it():
    log = starts([0.21, -0.1, 0.1, -0.1])
    log["input torque [Nm]"] -= 0.04
    assert "zero" in starting(log).reason
    assert starting(log, input_torque_zero_nm=-0.04).verdict == "fail"


def test_the_shaft_of_a_torque_is_never_guessed(cli, write):
    log = starts()
    rows = "".join(f"{100 * torque:.2f};{angle:.1f}\n" for torque, angle in zip(*log.values(), strict=True))
    file = write("starts.csv", "Torque [Ncm];Angle [deg]\n" + rows.replace(".", ","))
    cli("breakaway", file).refused("--input-torque", "--output-torque")
    assert cli("breakaway", file, "--input-torque", 1, "--limit", "starting_torque=14Ncm").code == 1
    cli("breakaway", file, "--input-torque", 1, "--limit", "starting_torque=14arcmin").refused("wrong unit")


MAP = [(1000, 0, 0.1), (2000, 0, 0.15), (2000, 20, 0.4), (2000, 67, 0.8375), (1000, 67, 0.7882)]


@pytest.mark.parametrize(
    ("name", "limit", "value", "verdict"),
    [
        ("efficiency", {"least": "75 %", "at": {"speed_rpm": 2000, "load_nm": 67}}, 80, "pass"),
        ("efficiency", {"least": "82 %", "at": {"speed_rpm": 2000, "load_nm": 67}}, 80, "fail"),
        ("efficiency", {"least": "82 %", "at": {"speed_rpm": 1000}}, 85, "pass"),
        ("efficiency", {"least": "75 %", "at": {"speed_rpm": 3000, "load_nm": 67}}, None, "not_assessed"),
        ("efficiency", {"least": "75 %", "at": {"load_nm": 67, "temperature_c": 20}}, 80, "not_assessed"),
        ("efficiency", "75 %", 50, "not_assessed"),
        ("efficiency", "45 %", 50, "pass"),
        ("efficiency", "90 %", 50, "fail"),
        ("no_load_torque", {"most": "12 Ncm", "at": {"speed_rpm": 1000}}, 0.1, "pass"),
        ("no_load_torque", {"most": "12 Ncm", "at": {"speed_rpm": 2000}}, 0.15, "fail"),
    ],
)
def test_a_limit_is_judged_on_the_stretches_at_its_conditions(name, limit, value, verdict):
    result = assessed({f"running.{name}": limit}, {"kind": "running", "file": dynamometer(MAP)})
    found = result.indicator(name)
    assert (found.value, found.verdict) == (value and pytest.approx(value, rel=0.005), verdict)
    assert not in_russian(result)


def test_the_map_has_a_line_for_each_speed_and_a_row_for_each_stretch():
    page = gearnorm.running(dynamometer(MAP), ratio=100).document()
    [stretches] = [grid for grid in page.grids if grid.name == "Stretches"]
    assert [round(row[3], -2) for row in stretches.rows] == [speed for speed, _, _ in MAP]
    assert [one.label for one in page.charts[0].series if one.label] == ["1000 rpm", "2000 rpm"]


@given(st.integers(300, 20_000), st.floats(0, 0.01))
def test_a_ramp_is_no_steady_stretch_however_slow(rows, noise):
    log = dynamometer([(3000, 90, 1.1), (0, 0, 0)], ramp_rows=rows, hold_rows=1, noise=noise)
    found = gearnorm.running(log, ratio=100, limits={"efficiency": "10 %"}).assessment.indicator("efficiency")
    assert found.verdict == "not_assessed" and "no steady stretch" in found.reason


@pytest.mark.parametrize(
    ("change", "ratio", "words"),
    [
        (lambda torque: torque, 50, "100 %"),
        (lambda torque: np.minimum(torque, 0.8), 100, "end of its range"),
        (lambda torque: torque - 0.06, 100, "zero"),
        (lambda torque: 0 * torque + 0.8, 100, "never changes"),
    ],
)
def test_a_stand_that_flatters_the_efficiency_gets_no_pass(change, ratio, words):
    log = dynamometer([(2000, 67, 0.8375)])
    log["input torque [Nm]"] = change(log["input torque [Nm]"])
    found = gearnorm.running(log, ratio=ratio, limits={"efficiency": "82 %"}).assessment.indicator("efficiency")
    assert found.verdict == "not_assessed" and words in found.reason


def test_a_plan_takes_the_drives_ratio_and_refuses_another():
    with pytest.raises(gearnorm.InputError, match="the drive 100"):
        assessed({"running.efficiency": "75 %"}, {"kind": "running", "file": dynamometer(MAP), "ratio": 80})


def test_a_table_of_means_is_read_as_such_only_on_request():
    table = dict(zip(("speed [rpm]", "load torque [Nm]", "motor torque [Nm]"), zip(*MAP, strict=True), strict=True))
    options = {"ratio": 100, "speed_rpm": 2000, "load_nm": 67, "limits": {"efficiency": "75 %"}}
    assert gearnorm.running(table, **options).verdict == "undecided"
    found = gearnorm.running(table, rows_are_means=True, **options).assessment.indicator("efficiency")
    assert (found.value, found.verdict) == (pytest.approx(80), "pass")


def test_a_motors_slip_is_evidence_of_the_efficiency(write):
    motor = {"rated_power_w": 4000, "synchronous_rpm": 1500, "rated_rpm": 1410, "breakdown_ratio": 2.4}
    run = {"turn_time_s": 4.1, "load_nm": 500}
    expected = calculate("slip-efficiency", ratio=100, **motor, **run).outputs.efficiency
    limits = {"running.efficiency": {"least": "30 %", "at": {"speed_rpm": 1460, "load_nm": 500}}}
    for test in ({"motor_slip": motor | run}, {"motor_slip": motor, "file": str(write("slip.yaml", run))}):
        result = assessed(limits, {"kind": "running", **test})
        assert (result.verdict, result.indicator("efficiency").value) == ("pass", pytest.approx(100 * expected))
        assert not in_russian(result)


TYPED = {"kinematic_error": "20 arcsec", "hysteresis.width": "30 arcsec", "backlash": "20 arcsec"}
TYPED |= {"hysteresis.k1": "40 kNm/rad", "hysteresis.k2": "60 kNm/rad"}


@pytest.mark.parametrize(
    ("grade", "test", "verdict"),
    [
        ("111", {"kind": "breakaway", "file": starts()}, "pass"),
        ("111", {"kind": "breakaway", "file": starts(BOTH_WAYS[2:8])}, "undecided"),
        ("111", {"kind": "values", "values": {"breakaway.starting_torque": "20 Ncm"}}, "fail"),
        ("111", {"kind": "running", "file": dynamometer([(2000, 67, 0.957)])}, "fail"),
        ("HS-25-100-U-G-111-Ⅲ", {"kind": "running", "file": dynamometer([(2000, 67, 0.957)])}, "pass"),
        ("111", {"kind": "running", "file": dynamometer([(500, 67, 0.8)])}, "undecided"),
    ],
)
def test_gbt_30819_judges_a_torque_where_the_plan_has_it_and_names_the_other(grade, test, verdict):
    standards = [{"id": "gbt30819:2024", "grade": grade}]
    result = gearnorm.assess(
        {"drive": DRIVE, "standards": standards, "tests": [{"kind": "values", "values": TYPED}, test]}
    )
    assert result.verdict == verdict
    assert result.summary.endswith("starting torque." if test["kind"] == "running" else "Not tested: efficiency.")


def test_the_real_dynamometer_log(recordings):
    channels = {"input_torque": "test_torque:Nm", "output_torque": "loadcell_torque_nm", "input_speed": "4:rpm"}
    result = gearnorm.running(recordings / "planetary-actuator" / "dynamometer.csv", ratio=1, **channels)
    assert result.assessment.indicator("efficiency").value == pytest.approx(74.3, abs=0.1)


@pytest.mark.parametrize("late_rows", [0, 70])
def test_a_torque_that_is_read_late_does_not_pass(late_rows):
    ramp, idle = np.linspace(0, 0.22, 220), np.zeros(100)
    torque = np.concatenate([way * np.r_[idle, ramp, np.full(150, 0.22)] for way in (1, -1)] + [idle])
    angle = np.cumsum(np.concatenate([way * np.r_[idle, 0 * ramp, np.ones(150)] for way in (1, -1)] + [idle]))
    found = starting({"input torque [Nm]": np.roll(torque, late_rows), "input angle [deg]": angle})
    assert found.verdict == ("not_assessed" if late_rows else "fail")


def test_one_quick_ramp_is_not_passed_over():
    slow, quick = starts(rise=0.0005), starts([0.22], rise=0.008)
    quick["input angle [deg]"] += slow["input angle [deg]"][-1]
    assert starting({name: np.r_[slow[name], quick[name]] for name in slow}).verdict == "not_assessed"


@pytest.mark.parametrize(
    "spoil",
    [
        lambda torque: np.r_[torque[:590], np.full(torque.size - 590, torque[590])],
        lambda torque: torque * (np.arange(torque.size) % 5 > 0),
        lambda torque: torque - 0.06 * (np.arange(torque.size) > 100),
    ],
    ids=["frozen", "dropouts", "zero shifts"],
)
def test_a_torque_that_reads_low_does_not_pass_the_no_load_torque(spoil):
    log = dynamometer([(1000, 0, 0.13), (2000, 0, 0.23), (0, 0, 0)])
    log["input torque [Nm]"] = spoil(log["input torque [Nm]"])
    limits = {"no_load_torque": {"most": "20 Ncm", "at": {"speed_rpm": 2000}}}
    found = gearnorm.running(log, ratio=100, limits=limits).assessment.indicator("no_load_torque")
    assert found.value < 0.2 and found.verdict == "not_assessed"


def test_a_worse_direction_counts_though_its_load_drifts():
    log = dynamometer([(2000, 67, 0.8), (-2000, -67, -1)])
    drift = np.r_[np.ones(700), np.linspace(1.045, 0.955, 400)]
    log["input torque [Nm]"] *= drift
    log["output torque [Nm]"] *= drift
    limits = {"efficiency": {"least": "75 %", "at": {"speed_rpm": 2000, "load_nm": 67}}}
    assert gearnorm.running(log, ratio=100, limits=limits).verdict in ("undecided", "fail")


def test_two_speeds_that_give_another_ratio_are_refused():
    log = dynamometer([(2000, 67, 0.8)])
    assert gearnorm.running(log | {"output speed [rpm]": log["input speed [rpm]"] / 100}, ratio=100).exit_code == 0
    with pytest.raises(gearnorm.InputError, match="ratio 120"):
        gearnorm.running(log | {"output speed [rpm]": log["input speed [rpm]"] / 120}, ratio=100)


@pytest.mark.parametrize("ramp", [np.linspace(0.19, 0.21, 40), np.full(60, 0.21)])
def test_a_sudden_torque_that_the_shaft_first_withstands_is_no_move(ramp):
    log = starts()
    torque, angle = log.values()
    torque = np.r_[torque, np.zeros(20), ramp, np.full(25, 0.1)]
    angle = np.r_[angle, angle[-1] + np.r_[np.zeros(20 + ramp.size), np.linspace(0.4, 10, 25)]]
    assert starting(dict(zip(log, (torque, angle), strict=True))).verdict != "pass"


def test_a_load_without_noise_has_the_step_of_its_last_digit():
    levels = {"input speed [rpm]": 2000, "input torque [Nm]": 0.8435, "output torque [Nm]": 67}
    log = {name: np.repeat([0, level], [30, 100]) for name, level in levels.items()}
    assert assessed({"running.efficiency": "75 %"}, {"kind": "running", "file": log}).verdict == "pass"


@pytest.mark.parametrize(
    ("header", "reading", "verdict"),
    [
        ("oil temperature [°C]", 60, "undecided"),
        ("oil temperature [°C]", 20, "pass"),
        ("housing [°F]", 140, "undecided"),
        ("housing [°F]", 68, "pass"),
        ("temperature [K]", 293, "pass"),
        ("temp_F", 68, "pass"),
        ("temp", 60, "undecided"),
        ("motor temperature [°C]", 60, "pass"),
    ],
)
@pytest.mark.parametrize("kind", ["breakaway", "running"])
def test_a_temperature_in_the_log_comes_before_the_one_that_is_stated(kind, header, reading, verdict):
    name, log = (
        ("starting_torque", starts()) if kind == "breakaway" else ("no_load_torque", dynamometer([(90, 0, 0.1)]))
    )
    log.pop("output torque [Nm]", None)
    log[header] = np.full(log["input torque [Nm]"].size, reading)
    limits = {f"{kind}.{name}": {"most": "19 Ncm", "at": {"temperature_c": [15, 25]}}}
    assert assessed(limits, {"kind": kind, "file": log, "temperature_c": 20}).verdict == verdict


def test_a_comparison_warns_of_a_figure_that_was_taken_at_other_conditions():
    log = dynamometer([(1000, 0, 0.1), (2000, 0, 0.14)])
    slow, fast = (
        assessed(
            {"running.no_load_torque": {"most": "20 Ncm", "at": {"speed_rpm": rpm}}}, {"kind": "running", "file": log}
        )
        for rpm in (1000, 2000)
    )
    assert "other conditions" in " ".join(gearnorm.compare(slow, fast).notes)
    assert "other conditions" not in " ".join(gearnorm.compare(slow, slow).notes)
