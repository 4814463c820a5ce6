"""Writes the strain-wave reducer's two files beside this one. Both are simulated, not measured."""

from pathlib import Path

import numpy as np

# order: (amplitude in arcsec, phase in radians)
LINES = {1: (5, 0.4), 2: (2.5, 2.1), 100: (1.5, 5.2), 200: (13, 0.9), 202: (2, 4.0), 400: (2.2, 4.4)}
TURNS, POINTS_PER_TURN, NOISE_ARCSEC = 2, 2400, 0.3
RATED_NM, STIFFNESS_NM_PER_ARCMIN, WIDTH_ARCSEC, SOFT_ZONE_ARCSEC = 67, 14.5, 38, 30
HEAD = "# SIMULATED, not measured: see simulate_strain_wave.py\n"


def simulated_curve() -> str:
    turns = np.arange(TURNS * POINTS_PER_TURN) / POINTS_PER_TURN
    error = np.random.default_rng(25).normal(0, NOISE_ARCSEC, turns.size)
    for order, (amplitude, phase) in LINES.items():
        error += amplitude * np.cos(2 * np.pi * order * turns + phase)
    rows = "".join(f"{360 * turn:.2f},{value:.2f}\n" for turn, value in zip(turns, error, strict=True))
    return f"{HEAD}output_angle [deg],error [arcsec]\n{rows}"


def simulated_loops() -> str:
    """Two loops. The flexspline is softer at low torque, and friction opens the loop."""
    random, phase = np.random.default_rng(67), np.linspace(0, 4 * np.pi, 1201)
    torque = RATED_NM * np.cos(phase)
    angle = (
        60 * torque / STIFFNESS_NM_PER_ARCMIN
        + SOFT_ZONE_ARCSEC * np.tanh(torque / 12)
        + WIDTH_ARCSEC / 2 * np.sin(phase)
    )
    columns = torque + random.normal(0, 0.02, phase.size), angle + random.normal(0, NOISE_ARCSEC, phase.size)
    return f"{HEAD}torque [Nm],angle [arcsec]\n" + "".join(f"{t:.2f},{a:.1f}\n" for t, a in zip(*columns, strict=True))


if __name__ == "__main__":
    Path(__file__).with_name("strain-wave-curve-simulated.csv").write_text(simulated_curve(), encoding="utf-8")
    Path(__file__).with_name("strain-wave-loop-simulated.csv").write_text(simulated_loops(), encoding="utf-8")
