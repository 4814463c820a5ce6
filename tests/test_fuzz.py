"""Damage each kind of file that gearnorm parses itself: the answer is a result or a message, never a crash."""

import os
import random
import re

import numpy as np
import pytest

import gearnorm
from simulated import as_text, curve, spur

ROUNDS = int(os.environ.get("GEARNORM_FUZZ_ROUNDS", 40))
# Seeds that once crashed: an angle that moves twice, 1e308 in a channel, and a rate of 1e-320.
FINDINGS = (337, 525, 653, 113)
PIECES = [
    *"0,.;:\t \"'#\n\r-+[]{}e/&*!\0\x1aя°", "", "1e308", "-1e308", "1e-320", "0", "9" * 30, "nan", "null", "true",
    "²", "٣", "\n\n", ",,", "1,000", "[]", "{}", "<<", "order 0", "\ufeff",
]  # fmt: skip
CURVE = curve(turns=1, points=24)
ROWS = as_text(CURVE, header=False, digits=2)
TORQUE = 5 * np.sin(np.arange(30) / 3)
DRIVE = (
    "name: x\ngrade: 8-7-7-B\nlevel: A\nstages:\n  - {type: spur, pinion_teeth: 25, wheel_teeth: 90, module_mm: 2, "
    "face_width_mm: 20, parts: {wheel: {total_pitch_um: 50, profile_um: 9}, tooth_cyclic_um: 8}}\n"
    "limits: {order 4.5: 9 arcsec}\nbacklash: {guaranteed_um: 160, centre_distance_deviation_um: 70}\n"
)
CHECK = ["check", "d.yaml"]
FLAGS = ["--output-angle=1:deg", "--error=2:arcmin"]


def saved_result():
    return re.sub(
        r"\n +", "\n", gearnorm.to_json(gearnorm.check(spur(), values={"A1": "1 arcmin"}, grade=7, date="2026-01-01"))
    )


def saved_assessment():
    tests = [{"kind": "values", "values": {"backlash": "9 um"}, "limits": {"backlash": "20 um"}}]
    return re.sub(
        r"\n +", "\n", gearnorm.to_json(gearnorm.assess({"drive": spur(), "tests": tests}, date="2026-01-01"))
    )


SAMPLES = {
    "curve.csv": (f"Title\nangle;error\ndeg;arcmin\n{ROWS.replace(',', ';').replace('.', ',')}", CHECK),
    "spaces.txt": (ROWS.replace(",", "  "), [*CHECK, *FLAGS]),
    "encoders.csv": (
        as_text({"t_s": np.arange(30), "in_deg": np.arange(30) * 72, "out_deg": np.arange(30) * 20}, digits=0),
        CHECK,
    ),
    "peaks.csv": ("order,amplitude [arcsec]\n1,50\n3.6,9\n90,4\n", [*CHECK, "--floor=1arcsec"]),
    "edges.csv": ("t [s]\n" + "".join(f"{n}.0\n" for n in range(40)), [*CHECK, "--output-edges=1:30"]),
    "pulses.csv": ("A,B\n" + "0,0\n1,0\n1,1\n0,1\n" * 30, [*CHECK, "--output-pulses=A,B:20", "--rate=100"]),
    "loop.csv": (as_text({"torque_Nm": TORQUE, "angle_deg": TORQUE + np.gradient(TORQUE)}, digits=1), ["hysteresis"]),
    "a.lvm": ("LabVIEW Measurement\t\nX_Columns\tOne\nDelta_X\t1\nX_Value\ty\tComment\n0\t1\n1\t2\n", ["inspect"]),
    "rigol.csv": ("X,CH1,Start,Increment,\nSequence,Volt,0,1e-03\n0,1,\n1,2,\n", ["inspect"]),
    "tek.csv": ("Record Length,2,,0.0,1.0,\nSource,CH1,,0.1,2.0,\n,,,0.2,3.0,\n", ["inspect"]),
    "drive.yaml": (DRIVE, ["tolerances"]),
    "stand.yaml": (
        "channels: {error: '2:60'}\nrate: 5\nguard_band: 1\nuncertainty: {A1: 4 arcsec}\n",
        [*CHECK, "c.csv", "--stand"],
    ),
    "standard.yaml": (
        "id: x\nextends: kp2026\ngrades: {finest: 3}\ntables: {'6.2': {grade_step: 2^(1/3), round_to: 0.1}}\n",
        ["tolerances", "d.yaml", "--standard"],
    ),
    "manifest.csv": ("file,serial,speed,load,A1 [deg]\nc.csv,1,500,40,0.01\n,2,900,20,0.02\n", [*CHECK, "--manifest"]),
    "result.json": (saved_result(), ["report"]),
    "assessment.json": (saved_assessment(), ["report"]),
    "plan.yaml": (
        "drive: d.yaml\nstandards: [{id: 'iso1328-1:1995', grade: 9}]\nunit: arcsec\ndetails: {tested_on: 2026-01-01}\n"
        "tests:\n  - {kind: kinematic, file: c.csv, speed: 5, limits: {any_order: 1 deg}}\n"
        "  - {kind: values, values: {backlash: 200 um}}\n",
        ["assess"],
    ),
    "datasheet.yaml": (
        "scheme: limits\nlimits:\n  order 7/2: 9 arcsec\n  backlash: {least: 2 um, most: 8 um}\n"
        "  hysteresis.stiffness: 12 Nm/arcmin\n",
        ["tolerances", "d.yaml", "--standard"],
    ),
    "fits.yaml": (
        "stages: [{type: spur, pinion_teeth: 25, wheel_teeth: 90, module_mm: 2, helix_deg: 0}]\ngrade: 6\n"
        "standard: 'iso1328-1:2013'\nsingle_flank: {contact_ratio: 1.6, design_um: 9}\n"
        "fits: {pinion: cd25, wheel: 27e, centre_distance: js7, centre_distance_mm: 115}\n",
        ["tolerances"],
    ),
    "axis.csv": (
        "target [deg],direction,run,deviation [arcsec]\n"
        + "".join(f"{at},{way},{run},{at % 7 + run}\n" for at in (0, 90) for way in "+-" for run in (1, 2)),
        ["positioning", "--limit=A=9arcsec"],
    ),
    "stops.csv": ("target [deg],actual [deg]\n" + "-10,-9.874\n0,-0.127\n10,9.875\n0,0.124\n" * 2, ["play"]),
    "guide.txt": (
        "PHD2 version 2.6, Log version 2.5\n\nGuiding Begins at 2026-12-21 20:00:00\nPixel scale = 2.00 arc-sec/px\n"
        "Mount = Simulated, xAngle = 1.0, xRate = 4.000\nRA = 1.00 hr, Dec = 60.0 deg, Hour angle = 1\n"
        "Frame,Time,mount,RARawDistance,RADuration,RADirection,ErrorCode\n"
        + "".join(f'{n},{5 * n},"Mount",0.{n},{n}0,W,0\n' for n in range(1, 6)),
        ["inspect"],
    ),
}


def damaged(text, chance):
    for _ in range(chance.randint(1, 3)):
        words = list(re.finditer(r"[\w.]+|[^\w.]", text))
        word = chance.choice(words)
        start, end = chance.choice([word.span(), word.span(), (word.end(),) * 2, (word.end(), len(text))])
        text = text[:start] + chance.choice(PIECES) + text[end:] or " "
    return text


@pytest.mark.parametrize("name", SAMPLES)
def test_damage_gives_a_result_or_a_message(cli, write, name):
    write("d.yaml", DRIVE)
    write("c.csv", as_text(CURVE))
    sample, command = SAMPLES[name]
    assert cli(*command, write(name, sample)).code != 2
    crashes = {}
    for seed in [*range(ROUNDS), *FINDINGS]:
        text = damaged(sample, random.Random(seed))
        outcome = cli(*command, write(name, text))
        if (
            re.search(r"unexpected \w+(Error|Warning|Exception)|gearnorm: unexpected", outcome.out + outcome.err)
            or len(outcome.err.splitlines()) > 2
        ):
            crashes[outcome.err[:120] or outcome.out] = seed
    assert crashes == {}
