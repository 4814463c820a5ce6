import math

import numpy as np
import pytest
from pytest import approx

from gearnorm import InputError, check
from gearnorm.predict import simulate

BASE_UM = 60e3 * math.cos(math.radians(20))
BALL = {"track_periods": 6, "track_diameter_mm": 83, "amplitude_mm": 3.75, "mechanics": {"model": "book"}}
PLANETARY = {"sun_teeth": 20, "planet_teeth": 31, "ring_teeth": 82, "planets": 3, "module_mm": 2}
CYCLOIDAL = {"pins": 22, "lobes": 21, "pin_circle_diameter_mm": 100, "eccentricity_mm": 1.5}
SPUR = {"pinion_teeth": 20, "wheel_teeth": 27, "module_mm": 3}


@pytest.mark.parametrize(
    ("kind", "keys", "error", "part"),
    [
        ("spur", SPUR, "wheel_eccentricity_um", "wheel"),
        ("spur", SPUR, "pinion_eccentricity_um", "pinion"),
        ("planetary", PLANETARY, "sun_eccentricity_um", "sun"),
        ("planetary", PLANETARY, "planet_eccentricity_um", "planet"),
        ("ball", BALL, "eccentric_offset_um", "eccentric"),
        ("ball", BALL, "cage_offset_um", "cage"),
        ("roller", BALL | {"track_periods": 13, "amplitude_mm": 2}, "track_radius_um", "track"),
        ("cycloidal", CYCLOIDAL, "input_shaft_offset_um", "input"),
        ("cycloidal", CYCLOIDAL, "disc_eccentricity_um", "disc"),
    ],
)
def test_check_reads_the_curve_and_blames_the_part(cli, write, kind, keys, error, part):
    drive = write("drive.yaml", {"stages": [{"type": kind, **keys, "errors": {error: 30}}]})
    made = cli("simulate", drive, "-o", "curve.csv", "--format", "json").json
    assert (drive.parent / "curve.csv").read_text().startswith("# SIMULATED")
    result = cli("check", drive, "curve.csv", "--format", "json").json
    assert [i["id"] for i in result["indicators"] if i["value"] is None] == []
    found, given = (max(side["lines"], key=lambda line: line["amplitude"]) for side in (result, made))
    assert (found["order"], found["amplitude"]) == approx((given["order"], given["amplitude"]), rel=2e-3)
    assert part in found["cause"]


def test_an_earlier_stage_counts_through_the_later_ratio(spur):
    first = {"type": "spur", "pinion_teeth": 17, "wheel_teeth": 60, "module_mm": 2}
    drive = {"stages": [first | {"errors": {"pinion_eccentricity_um": 30}}, *spur()["stages"]]}
    simulation = simulate(drive)
    assert [float(order) for order in simulation.orders] == approx([3 * 60 / 17])
    assert simulation.kinematic_error == approx(2 * 30 / BASE_UM / 3, rel=2e-3)
    assert "Stage 2 has no errors, so its parts count as perfect." in simulation.notes()


def test_phases_add_and_cancel(spur):
    def peak_to_peak(phase):
        pitch = {"value": 40 / math.cos(math.radians(20)), "phase_deg": phase}
        return simulate(spur(errors={"wheel_eccentricity_um": 20, "wheel_total_pitch_um": pitch})).kinematic_error

    assert [peak_to_peak(phase) * BASE_UM for phase in (0, 90, 180)] == approx([80, 40 * 2**0.5, 0], abs=0.01)


def test_the_record_reaches_an_own_limit_at_a_high_order(spur):
    drive = spur(errors={"wheel_eccentricity_um": 5}) | {"limits": {"order 2345.5": "1 arcsec"}}
    assert check(drive, simulate(drive).curve).verdict == "pass"


def test_a_rigid_drive_moves_as_the_error_does(spur):
    drive = spur(errors={"pinion_eccentricity_um": 20})
    motion = simulate(drive, speed_rpm=1500, output_inertia_kg_m2=0.1).dynamics
    amplitude, rate = 20 / BASE_UM, 1500 * math.pi / 30
    assert motion.speed_ripple_rpm == approx(2 * amplitude * 1500, rel=1e-3)
    assert motion.dynamic_torque_nm == approx(0.1 * amplitude * rate**2, rel=1e-3)
    halved = simulate(drive, speed_rpm=1500, output_inertia_kg_m2=0.09, input_inertia_kg_m2=0.01).dynamics
    assert halved.speed_ripple_rpm == approx(motion.speed_ripple_rpm / 2)


def test_without_error_the_motion_is_steady_and_nothing_is_lost(spur):
    drive = spur(mechanics={"efficiency": 0.97})
    motion = simulate(drive, speed_rpm=900, load_nm=50, output_inertia_kg_m2=1).dynamics
    assert (motion.output_speed_rpm, motion.speed_ripple_rpm, motion.dynamic_torque_nm) == (approx(300), 0, 0)
    assert (motion.efficiency, motion.efficiency_lost) == approx((0.97, 0))


def test_an_elastic_drive_agrees_with_its_equation_integrated_in_time(spur):
    from scipy.integrate import solve_ivp

    mechanics = {"output_shaft": {"diameter_mm": 20, "length_mm": 300}, "efficiency": 0.9}
    drive = spur(errors={"pinion_eccentricity_um": 20}, mechanics=mechanics)
    motion = simulate(drive, speed_rpm=1500, load_nm=50, output_inertia_kg_m2=0.1, damping=0.2).dynamics
    stiffness = 210e9 / 2.6 * math.pi * 0.02**4 / 32 / 0.3
    damper, rate, amplitude = 0.4 * math.sqrt(stiffness * 0.1), 50 * math.pi, 20 / BASE_UM

    def slip(t, y):
        return amplitude * rate * np.cos(rate * t) - y[1]

    def torque(t, y):
        return stiffness * (amplitude * np.sin(rate * t) - y[0]) + damper * slip(t, y)

    t = np.linspace(0.36, 0.4, 400, endpoint=False)
    y = solve_ivp(lambda t, y: [y[1], torque(t, y) / 0.1], (0, 0.4), [0, 0], t_eval=t, rtol=1e-7, atol=1e-11).y
    assert motion.natural_frequency_hz == approx(math.sqrt(stiffness / 0.1) / 2 / math.pi)
    assert motion.speed_ripple_rpm == approx(np.ptp(y[1]) * 30 / math.pi, rel=2e-3)
    assert motion.dynamic_torque_nm == approx(np.abs(torque(t, y)).max(), rel=2e-3)
    lost = damper * np.mean(slip(t, y) ** 2) / (50 * rate / 3)
    assert motion.efficiency_lost == approx(0.9 - 1 / (1 / 0.9 + lost), rel=5e-3)
    assert motion.least_efficiency == approx(1 / (1 + (1 + torque(t, y).max() / 50) / 9 + lost), rel=1e-4)


def test_shafts_bend_and_twist_as_beams_do(spur):
    shafts = {
        "input_shaft": {"diameter_mm": 20, "length_mm": 100, "span_mm": 120, "force_at_mm": 60},
        "output_shaft": {"diameter_mm": 30, "bore_mm": 10, "span_mm": 100, "force_at_mm": 140},
    }
    (stage,) = simulate(spur(face_width_mm=20, mechanics=shafts), load_nm=60).loaded
    force, first, second = 60e6 / BASE_UM, math.pi * 20**4 / 64, math.pi * (30**4 - 10**4) / 64
    sags = force * 120**3 / (48 * 210e3 * first), force * 40**2 * 140 / (3 * 210e3 * second)
    assert [shaft.deflection_um / 1e3 for shaft in stage.shafts] == approx(sags)
    assert stage.wind_up["bending"] == approx(1e3 * sum(sags) / BASE_UM)
    assert stage.wind_up["torsion"] == approx(20e3 * 100 / (210e3 / 2.6 * 2 * first) / 3)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("errors: {wheel_eccentricty_um: 3}", "Did you mean 'wheel_eccentricity_um'"),
        ("errors: {wheel_eccentricity_um: -3}", "no sign"),
        ("errors: {wheel_eccentricity_um: .nan}", "valid number"),
        ("errors: {wheel_eccentricity_um: nan}", "finite"),
        ("errors: {wheel_eccentricity_um: true}", "not true or false"),
        ("errors: {wheel_eccentricity_um: }", "no value"),
        ("errors: {wheel_eccentricity_um: 20000}", "Check the unit"),
        ("errors: {wheel_eccentricity_um: {value: 3, phase: 9}}", "Did you mean 'phase_deg'"),
        ("errors: {base_pitch_um: {value: 3, phase_deg: 9}}", "no phase"),
        ("mechanics: {input_shaft: {diameter_mm: 9, bore_mm: 9}}", "bore"),
        ("mechanics: {modulus: 200}", "Did you mean 'modulus_gpa'"),
    ],
)
def test_a_bad_entry_is_refused_with_its_line(cli, write, line, words):
    drive = write("d.yaml", f"stages:\n- type: spur\n  pinion_teeth: 20\n  wheel_teeth: 60\n  module_mm: 2\n  {line}\n")
    cli("simulate", drive).refused("d.yaml, line 6", words)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--load nan", "load"),
        ("--load 1e7", "winds it up"),
        ("--speed 1e300", "speed"),
        ("--output-inertia 1", "--speed"),
        ("--speed 9 --input-inertia 1", "--output-inertia"),
        ("--speed 9 --damping 0", "damping"),
        ("--turns 0", "too short"),
        ("--turns 100000000", "limit"),
        ("-o no/curve.csv", "folder"),
        ("-o curve.csv -o report.doc", "kind of file"),
    ],
)
def test_bad_flags_are_refused_and_write_nothing(cli, write, spur, flags, words):
    drive = write("d.yaml", spur(face_width_mm=20))
    cli("simulate", drive, *flags.split()).refused(words)
    assert list(drive.parent.iterdir()) == [drive]


def test_the_curve_never_replaces_the_drive_file(write, spur):
    drive = write("d.csv", spur())
    with pytest.raises(InputError, match="is an input"):
        simulate(drive).save_curve(drive)


def test_errors_on_a_type_without_a_model_are_refused():
    stage = {"type": "adjustable", "satellite_teeth": 31, "satellite_diameter_mm": 384, "wheel_diameter_mm": 432}
    with pytest.raises(InputError, match=r"'adjustable' has no error model.*spur"):
        simulate({"stages": [stage | {"sectors": 7, "errors": {"wheel_eccentricity_um": 5}}]})
