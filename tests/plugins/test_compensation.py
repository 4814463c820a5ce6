"""Each table is tried as a controller would use it: read from its file, and added to a simulated drive's command."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gearnorm

WORM = {"stages": [{"type": "worm", "starts": 1, "wheel_teeth": 72, "module_mm": 2}]}
SPUR = {"stages": [{"type": "spur", "pinion_teeth": 25, "wheel_teeth": 90, "module_mm": 2}]}
RACK = {"stages": [{"type": "rack", "pinion_teeth": 30, "module_mm": 2}]}
# Arcsec by order. No part of the worm pair makes order 7.
WORM_LINES = {1: 40, 2: 15, 7: 9, 72: 20, 144: 6}
SPUR_LINES = {1: 40, 3.6: 30, 7.2: 8, 90: 15}


def error_of(lines, phase=0):
    return lambda deg: sum(a * np.cos(np.radians(k * deg) + 1.7 * k + phase) for k, a in lines.items())


def record(error, turns=2, points=1500, noise=0.5, start=20):
    random = np.random.default_rng(1)
    angle = start + (np.arange(round(turns * points)) + random.uniform(-0.3, 0.3, round(turns * points))) * 360 / points
    return {"angle [deg]": angle, "error [arcsec]": error(angle) + random.normal(0, noise, angle.size)}


def saved(write, columns):
    rows = (",".join(f"{value:.9f}" for value in row) for row in zip(*columns.values(), strict=True))
    return write("record.csv", "\n".join([",".join(columns), *rows]))


def read(path):
    header, *rows = (row.split(",") for row in path.read_text(encoding="utf-8").splitlines() if row[0] != "#")
    return dict(zip(header, np.array(rows, float).T, strict=True))


def corrected(error, table, column="forward [arcsec]", period=360):
    """The error of the output, in arcsec, over ten turns of corrected commands."""
    wanted = np.linspace(0, 3600, 50_001)
    added = np.interp(wanted, table["angle [deg]"], table[column], period=period)
    return added + error(wanted + added / 3600)


def gain(error, table, **how):
    return np.ptp(error(np.linspace(0, 3600, 50_001))) / np.ptp(corrected(error, table, **how))


def in_russian(result):
    style = gearnorm.Style("ru")
    style.document(result)
    assert not style.words.missed
    return result


@pytest.mark.parametrize("turns", [1, 2, 3.4])
def test_the_table_cuts_f_far_more_than_tenfold(cli, write, tmp_path, turns):
    error = error_of(WORM_LINES)
    file = saved(write, record(error, turns))
    found = cli("compensate", write("d.yaml", WORM), file, "-o", "table.csv", "-o", "t.html", "--format", "json").json
    table = read(tmp_path / "table.csv")
    assert list(table) == ["angle [deg]", "forward [arcsec]"] and gain(error, table) > 50
    assert "output less nominal" in (tmp_path / "table.csv").read_text(encoding="utf-8")
    trials = {one["tried_on"]: one for one in found["remaining"]}
    assert ("held_out" in trials) == (turns >= 2)
    assert trials.get("held_out", trials["whole"])["rms_after"] == pytest.approx(0.5, rel=0.15)


def test_a_steep_error_is_cancelled_where_the_corrected_command_lands():
    """Its slope is 0.25, so that the error with its sign changed would leave an eighth of it."""
    error = error_of({72: 720})
    assert gain(error, gearnorm.compensate(WORM, record(error)).table) > 50


def test_the_opposite_sign():
    error = error_of(WORM_LINES)
    columns = record(lambda angle: -error(angle))
    assert gain(error, gearnorm.compensate(WORM, columns).table) == pytest.approx(0.5, abs=0.02)
    result = in_russian(gearnorm.compensate(WORM, columns, opposite_sign=True))
    assert gain(error, result.table) > 50 and "nominal less output, as asked" in " ".join(result.notes)


def test_a_measured_angle_that_shows_the_other_sign_gets_a_warning():
    columns = record(error_of({1: 900, 72: 200}))
    columns = {
        "angle [deg]": columns["angle [deg]"] + columns["error [arcsec]"] / 3600,
        "error [arcsec]": -columns["error [arcsec]"],
    }
    assert "other sign. Try" in " ".join(in_russian(gearnorm.compensate(WORM, columns)).notes)
    assert "other sign. Try" not in " ".join(gearnorm.compensate(WORM, columns, opposite_sign=True).notes)


@pytest.mark.parametrize("first", [1, -1])
def test_two_encoders_and_both_directions_with_backlash(first):
    def up(deg):
        return error_of(WORM_LINES)(deg) - 45

    def down(deg):
        return error_of(WORM_LINES, 1)(deg) + 45

    angle = np.linspace(0, 730, 4000)
    sweeps = [(angle, up), (angle[::-1], down)][::first]
    nominal, output = np.concatenate([[at, at + error(at) / 3600] for at, error in sweeps], axis=1)
    columns = {"input [deg]": 11 - 72 * nominal, "output [deg]": output % 360}
    table = in_russian(gearnorm.compensate(WORM, columns)).table
    assert np.ptp([corrected(up, table), corrected(down, table, "backward [arcsec]")]) < 3
    with pytest.raises(gearnorm.InputError, match="fix the sign"):
        gearnorm.compensate(WORM, columns, opposite_sign=True)


def test_lines_that_do_not_repeat_are_named_and_kept_out():
    result = in_russian(gearnorm.compensate(SPUR, record(error_of(SPUR_LINES))))
    assert gain(error_of({1: 40, 90: 15}), result.table) > 50
    notes = " ".join(result.notes)
    assert all(words in notes for words in ("3.6 (30 arcsec)", "period of 5 output", "--over period", "--over input"))


def test_a_table_over_the_whole_period_from_a_shorter_record():
    error = error_of(SPUR_LINES)
    table = in_russian(gearnorm.compensate(SPUR, record(error), over="period")).table
    assert table["angle [deg]"][-1] == 1800 and gain(error, table, period=1800) > 50


@pytest.mark.parametrize("sense", [1, -1])
def test_a_table_by_the_input_encoders_own_angle(sense):
    nominal, own = np.linspace(0, 800, 5000), error_of({3.6: 30, 7.2: 8, 90: 15})
    reading = (123 + sense * 3.6 * nominal) % 360
    columns = {"input [deg]": reading, "output [deg]": 40 + nominal + error_of(SPUR_LINES)(nominal) / 3600}
    angle, added = in_russian(gearnorm.compensate(SPUR, columns, over="input")).table.values()
    assert (angle[0], angle[-1]) == (0, 360) and np.ptp(own(nominal) + np.interp(reading, angle, added)) < 2


def test_the_lines_as_amplitudes_and_phases(cli, write, tmp_path):
    error = error_of(WORM_LINES)
    cli("compensate", write("d.yaml", WORM), saved(write, record(error)), "--lines", "-o", "lines.csv")
    rows = [
        row.split(",")[1:] for row in (tmp_path / "lines.csv").read_text("utf-8").splitlines() if row[:8] == "forward,"
    ]
    angle = np.linspace(0, 360, 5000)
    added = sum(size * np.cos(np.radians(order * angle + phase)) for order, size, phase in np.array(rows, float))
    assert np.ptp(error(angle) + added) < 1


def test_linuxcnc_gets_256_triplets_of_type_0_and_nothing_else(cli, write, tmp_path):
    error = error_of(WORM_LINES)
    found = cli(
        "compensate", write("d.yaml", WORM), saved(write, record(error, 1)), "-o", "a.comp", "--format", "json"
    ).json
    nominal, up, down = np.loadtxt(tmp_path / "a.comp", comments=None, delimiter=" ").T
    assert nominal.size == 256 and (np.diff(nominal) > 0).all() and (up == down).all()
    left = corrected(error, {"angle [deg]": nominal, "forward [arcsec]": 3600 * (nominal - up)})
    [told] = [one["rms_after"] for one in found["remaining"] if one["tried_on"] == "linuxcnc"]
    assert left.std() == pytest.approx(told, rel=0.05) and left.std() < 7
    assert "too few rows" in " ".join(found["notes"])


@pytest.mark.parametrize(("start", "turns"), [(-180, 1), (0, 2), (400, 1.3)])
def test_linuxcnc_is_promised_what_it_gives_by_holding_the_end_values(start, turns):
    error = error_of({1: 40, 2: 15, 7: 9})
    columns = record(error, turns, start=start)
    result = in_russian(gearnorm.compensate(WORM, columns))
    nominal, up, _ = np.loadtxt(result.as_linuxcnc().splitlines()).T
    angle = columns["angle [deg]"]
    left = columns["error [arcsec]"] + 3600 * np.interp(angle, nominal, nominal - up)
    [told] = [one["kinematic_error_after"] for one in result.remaining if one["tried_on"] == "linuxcnc"]
    assert told == pytest.approx(np.ptp(left), rel=0.02) and told < 6
    assert "endless axis" in " ".join(result.notes)


@pytest.mark.parametrize("turns", [1, 1.3, 2, 3])
@pytest.mark.parametrize("slip", [0, 150, 600])
def test_a_slip_gets_a_warning(turns, slip):
    error = error_of(WORM_LINES)
    result = in_russian(gearnorm.compensate(WORM, record(lambda deg: error(deg) + slip * (deg > 250 * turns), turns)))
    assert any("slip" in note and "worse" in note for note in result.notes) == bool(slip)


def test_a_rack_gets_a_table_over_its_travel():
    def error(mm):
        pinion = 12 * np.cos(mm / 30) + 5 * np.sin(mm)
        return pinion + 0.04 * mm + 9 * np.sin(mm / 170) + 6 * np.tanh((mm - 500) / 20)

    travel = np.arange(100, 1100, 0.5)
    columns = {"position [mm]": travel, "error [um]": error(travel) + np.random.default_rng(0).normal(0, 0.3, 2000)}
    table = in_russian(gearnorm.compensate(RACK, columns)).table
    assert list(table) == ["position [mm]", "forward [um]"]
    assert np.ptp(error(travel) + np.interp(travel, *table.values())) < np.ptp(error(travel)) / 30


def test_a_drift_stays_out_of_the_table(write):
    error, stand = error_of(WORM_LINES), write("stand.yaml", {"detrend": True})
    result = in_russian(gearnorm.compensate(WORM, record(lambda deg: error(deg) + deg / 10), stand=stand))
    assert gain(error, result.table) > 50 and result.remaining[1]["rms_after"] == pytest.approx(0.5, rel=0.15)


def test_noise_is_not_copied_into_the_table():
    result = in_russian(gearnorm.compensate(WORM, record(np.zeros_like, noise=5)))
    assert np.ptp(result.table["forward [arcsec]"]) < 1 and "hardly lowers" in " ".join(result.notes)


def test_a_rotary_table_measured_at_24_points():
    error, angle = error_of({1: 40, 2: 15, 5: 6}), np.arange(0, 360, 15.0)
    result = in_russian(gearnorm.compensate(WORM, {"angle [deg]": angle, "error [arcsec]": error(angle)}))
    assert gain(error, result.table) > 50 and "too few points for these orders" in " ".join(result.notes)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--points", 2), "--points takes"),
        (("--over", "travel", "--lines"), "any but travel"),
        (("--over", "input", "-o", "a.comp"), "joint's position"),
        (("-o", "record.csv"), "is an input"),
    ],
)
def test_refusals(cli, write, flags, words):
    cli("compensate", write("d.yaml", WORM), saved(write, record(error_of(WORM_LINES))), *flags).refused(words)


@settings(max_examples=15)
@given(
    st.dictionaries(st.integers(1, 200), st.floats(5, 60), min_size=1, max_size=6),
    st.floats(1, 3),
    st.floats(-400, 400),
)
def test_any_whole_orders_are_cancelled(lines, turns, start):
    error = error_of(lines)
    assert gain(error, gearnorm.compensate(WORM, record(error, turns, 900, 0.2, start)).table) > 10


@pytest.mark.parametrize("order", [1, -1])
def test_half_of_a_real_worm_recording_corrects_the_other(recordings, order):
    drive = {"stages": [{"type": "worm", "starts": 1, "wheel_teeth": 225, "module_mm": 0.8}]}
    rows = np.loadtxt(recordings / "worm-mount/periodic-error.csv", delimiter=",", skiprows=1)
    fit, (angle, error) = (half.T for half in np.array_split(rows, 2)[::order])
    table = in_russian(gearnorm.compensate(drive, {"angle [deg]": fit[0], "error [arcsec]": fit[1]})).table
    before, after = error, error + np.interp(angle, *table.values())
    before, after = (one - np.polyval(np.polyfit(angle, one, 1), angle) for one in (before, after))
    assert after.std() < before.std() / 4 and np.ptp(after) < np.ptp(before)
