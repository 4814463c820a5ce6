"""Writes the strain-wave reducer's files beside this one. All are simulated, not measured."""

from pathlib import Path

import numpy as np

# order: (amplitude in arcsec, phase in radians)
LINES = {1: (5, 0.4), 2: (2.5, 2.1), 100: (1.5, 5.2), 200: (13, 0.9), 202: (2, 4.0), 400: (2.2, 4.4)}
TURNS, POINTS_PER_TURN, NOISE_ARCSEC = 2, 2400, 0.3
RATED_NM, STIFFNESS_NM_PER_ARCMIN, WIDTH_ARCSEC, SOFT_ZONE_ARCSEC = 67, 14.5, 38, 30
RATIO, STARTING_NM, BACK_DRIVING_NM, NO_LOAD_NM_AT_2000_RPM, LOSS_UNDER_LOAD = 100, 0.11, 6.2, 0.14, 0.05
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


def simulated_starts(shaft: str) -> str:
    """Five positions each way. The torque of the driven `shaft` rises until it turns, and then falls back."""
    random = np.random.default_rng(len(shaft))
    usual_nm = STARTING_NM if shaft == "input" else BACK_DRIVING_NM
    torques, angles = [], []
    for way in (1, -1):
        for position in 72 * np.arange(5):
            breakaway = usual_nm * (1 + 0.1 * np.cos(np.radians(position + 50 * way)))
            ramp = np.arange(0, breakaway, usual_nm / 100)
            torques.append(way * np.concatenate([np.zeros(15), ramp, np.full(30, 0.7 * breakaway)]))
            angles.append(position + way * np.concatenate([np.zeros(15 + ramp.size), np.linspace(0.02, 0.6, 30)]))
    torque, angle = np.concatenate(torques), np.concatenate(angles)
    torque += random.normal(0, usual_nm / 400, torque.size)
    rows = "".join(f"{a:.3f},{t:.4f}\n" for a, t in zip(angle, torque, strict=True))
    return f"{HEAD}output angle [deg],{shaft} torque [Nm]\n{rows}"


def simulated_running() -> str:
    """Three speeds, each without load and at three loads. Each is held for 4 s, after a ramp of 1 s."""
    random = np.random.default_rng(2000)
    points = [(speed, load) for speed in (1000, 2000, 3000) for load in (0, 20, 40, RATED_NM)]
    knots = [0, *(5 * place + moment for place in range(len(points)) for moment in (1, 5))]
    time = np.arange(0, knots[-1], 0.05)
    speed, load = (np.interp(time, knots, [0, *np.repeat(levels, 2)]) for levels in zip(*points, strict=True))
    input_nm = NO_LOAD_NM_AT_2000_RPM * np.sqrt(speed / 2000) + load / RATIO * (1 + LOSS_UNDER_LOAD)
    columns = [
        time,
        speed + random.normal(0, 3, time.size),
        input_nm + random.normal(0, 0.002, time.size),
        load + random.normal(0, 0.05, time.size),
        21 + time / 30,
    ]
    rows = "".join("{:.2f},{:.0f},{:.4f},{:.2f},{:.1f}\n".format(*row) for row in zip(*columns, strict=True))
    return f"{HEAD}time [s],input speed [rpm],input torque [Nm],output torque [Nm],temperature [°C]\n{rows}"


def simulated_files() -> dict[str, str]:
    """By their names."""
    texts = {
        "curve": simulated_curve(),
        "loop": simulated_loops(),
        "starting": simulated_starts("input"),
        "back-driving": simulated_starts("output"),
        "running": simulated_running(),
        "noise": f"{HEAD}serial,noise [dB(A)]\n0016,55.8\n0017,56.5\n0018,57.1\n",
    }
    return {f"strain-wave-{name}-simulated.csv": text for name, text in texts.items()}


if __name__ == "__main__":
    for name, text in simulated_files().items():
        Path(__file__).with_name(name).write_text(text, encoding="utf-8")
