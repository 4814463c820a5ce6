"""The files of a simulated line that makes a spur reducer for six weeks. Nothing here was measured.

From the third week the hob wears, so the line of the mesh grows until units fail. Those are reworked and tested again.
Twice before that, the stand stops early and the unit is tested again.
"""

from datetime import datetime, timedelta

import numpy as np

UNITS, UNITS_A_DAY, FIRST_DAY = 60, 2, datetime(2026, 11, 2, 8, 30)
POINTS_PER_TURN, NOISE_ARCSEC = 1000, 0.5
# order: the median amplitude in arcsec. Each scatters from unit to unit by this much, in its logarithm.
LINES, SCATTER = {1: 20, 2: 6, 3.6: 7, 90: 8, 180: 2.5}, 0.07
MESH, MESH_LIMIT_ARCSEC, WEAR_FROM, WEAR_ARCSEC_A_UNIT = 90, 16, 26, 0.27
STOPPED_EARLY = (7, 19)
HEAD = "# SIMULATED, not measured: see simulate_line.py\n"

SETTINGS = {
    "drive.yaml": """name: Spur reducer 25/90 (simulated)
stages:
  - {type: spur, pinion_teeth: 25, wheel_teeth: 90, module_mm: 2, face_width_mm: 30}
""",
    "datasheet.yaml": f"""scheme: limits
title: Spur reducer 25/90
document: {{number: DS-25-90, revision: A, date: 2026-10-01}}
limits:
  kinematic_error: 130 arcsec
  order 1: 32 arcsec
  order {MESH}: {MESH_LIMIT_ARCSEC} arcsec
""",
    "datasheet-b.yaml": f"""extends: datasheet.yaml
document: {{number: DS-25-90, revision: B, date: 2026-12-14}}
limits:
  order {MESH}: 14 arcsec
""",
    "stand.yaml": """name: Stand 1
speed_rpm: 300
load_nm: 5
rule: simple
uncertainty: {encoder_accuracy: 0.3 arcsec, resolution: 0.1 arcsec, repeatability: 0.2 arcsec}
uncertainty_terms:
  coupling: {size: 0.2 arcsec, distribution: u_shaped}
instruments:
  - {name: Output encoder, serial: E-204, certificate: CAL-311, calibrated_on: 2026-06-15, valid_until: 2027-06-14}
  - {name: Input encoder, serial: E-198, certificate: CAL-312, calibrated_on: 2026-06-15, valid_until: 2027-06-14}
""",
    "plan.yaml": """drive: drive.yaml
standards: [datasheet.yaml]
unit: arcsec
details:
  report_number: EOL-{serial}
  laboratory: Example works, end of line
  authorised_by: Head of quality
tests:
  - {kind: kinematic, file: "records/{serial}_{time}.csv", stand: stand.yaml}
""",
}


def line_files() -> dict[str, str]:
    """By their names within the line's folder."""
    random = np.random.default_rng(90)
    files = SETTINGS | {"gauge-study.csv": _gauge_study()}
    for number in range(1, UNITS + 1):
        week, day = divmod((number - 1) // UNITS_A_DAY, 5)
        shift = (number - 1) % UNITS_A_DAY
        time = FIRST_DAY + timedelta(weeks=week, days=day, hours=6 * shift)
        amplitudes = {order: median * random.lognormal(0, SCATTER) for order, median in LINES.items()}
        worn = amplitudes | {MESH: amplitudes[MESH] + WEAR_ARCSEC_A_UNIT * max(number - WEAR_FROM, 0)}
        attempts = [(worn, 1.0)]
        if number in STOPPED_EARLY:
            attempts.insert(0, (worn, 0.4))
        elif worn[MESH] > MESH_LIMIT_ARCSEC and number < UNITS:
            attempts.append((amplitudes, 1.0))  # with a wheel from a new hob
        header = f"{HEAD}# Operator: {('Early', 'Late')[shift]} shift\n# Batch: B{week + 1}\n"
        for hours, (lines, turns) in enumerate(attempts):
            name = f"records/SN{number:03}_{time + timedelta(hours=hours):%Y%m%d-%H%M}.csv"
            files[name] = header + _curve(lines, turns, random)
    return files


def _curve(amplitudes: dict[float, float], length: float, random: np.random.Generator) -> str:
    turns = np.arange(round(length * POINTS_PER_TURN)) / POINTS_PER_TURN
    error = random.normal(0, NOISE_ARCSEC, turns.size)
    for order, amplitude in amplitudes.items():
        error += amplitude * np.cos(2 * np.pi * (order * turns + random.uniform()))
    rows = "".join(f"{360 * turn:.2f},{value:.2f}\n" for turn, value in zip(turns, error, strict=True))
    return f"output_angle [deg],error [arcsec]\n{rows}"


def _gauge_study() -> str:
    """Ten parts, three operators and three trials. The stand repeats within 0.2″, and one operator reads 1.5″ high."""
    random = np.random.default_rng(3)
    rows = [
        f"P{part},{operator},{trial},{true + bias + random.normal(0, 0.2):.2f}\n"
        for part, true in enumerate(random.normal(80, 6, 10), 1)
        for operator, bias in {"A": 0, "B": 0, "C": 1.5}.items()
        for trial in (1, 2, 3)
    ]
    return f"{HEAD}part,operator,trial,kinematic_error [arcsec]\n{''.join(rows)}"
