"""With a least and a most, every loop and every place must lie between them. The records are simulated."""

import numpy as np
import pytest

from simulated import as_text

DRIVE = "rated_torque_nm: 50\nstages: [{type: generic, ratio: 100, teeth: 38, design_size_mm: 60}]\n"


def two_loops(widths_arcsec, stiffnesses):
    phase = np.arange(201) / 200
    torque = 50 * (4 * np.abs(phase - 0.5) - 1)
    friction = np.where(phase < 0.5, 0.5, -0.5) * (1 - (torque / 50) ** 2)
    angles = [60 * torque / k + width * friction for width, k in zip(widths_arcsec, stiffnesses, strict=True)]
    return {"run": np.repeat([1, 2], 201), "torque [Nm]": np.tile(torque, 2), "angle [arcsec]": np.concatenate(angles)}


def two_places(plays_arcmin):
    target = np.tile([-10.0, 0, 10, 20, 10, 0], 4)
    short = np.sign(np.diff(target, prepend=-11)) * np.where(target == 0, *plays_arcmin) / 120
    return {"target [deg]": target, "actual [deg]": target - short + np.random.default_rng(0).normal(0, 2e-4, 24)}


WIDTH = "hysteresis.width: {least: 30 arcsec, most: 60 arcsec}"
STIFFNESS = "hysteresis.stiffness: {least: 8 Nm/arcmin, most: 12 Nm/arcmin}"
PLAY = "play.backlash: {least: 5 arcmin, most: 10 arcmin}"


@pytest.mark.parametrize(
    ("limit", "data", "code"),
    [
        (WIDTH, two_loops((50, 15), (10, 10)), 1),
        (WIDTH, two_loops((70, 15), (10, 10)), 1),
        (WIDTH, two_loops((50, 35), (10, 10)), 0),
        (STIFFNESS, two_loops((40, 40), (10, 15)), 1),
        (STIFFNESS, two_loops((40, 40), (10, 11)), 0),
        (PLAY, two_places((2, 8)), 1),
        (PLAY, two_places((6, 8)), 0),
    ],
)
def test_both_ends_of_a_range_bind(cli, write, limit, data, code):
    write("drive.yaml", DRIVE)
    write("sheet.yaml", f"scheme: limits\nlimits:\n  {limit}\n")
    write("record.csv", as_text(data))
    test = "kind: play" if limit == PLAY else "kind: hysteresis, group: run"
    plan = write("plan.yaml", f"drive: drive.yaml\nstandards: [sheet.yaml]\ntests: [{{{test}, file: record.csv}}]\n")
    assert cli("assess", plan).code == code
