"""The reference cases. An expected value is printed, published or a closed form; none comes from gearnorm."""

import csv
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import gearnorm
from gearnorm import say
from gearnorm.calc import calculate
from gearnorm_iso1328.wheel import wheel
from gearnorm_ledger.gauge_study import gauge
from gearnorm_verify import contacts
from gearnorm_verify.comparison import Comparison, Group

STANDARD = "kp2026"
BOOK = "Kapitonov and Pashkevich (2026)"
BALL = {"stages": [{"type": "ball", "track_periods": 6, "track_diameter_mm": 83}] * 2}
SPUR = {"stages": [{"type": "spur", "pinion_teeth": 25, "wheel_teeth": 90, "module_mm": 2}]}
LINES = {1: 3.0, 3.6: 1.0, 13.37: 1.5, 90: 1.2}


def _table(name: str) -> list[dict[str, str]]:
    with Path(__file__).with_name(name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _check(drive: dict[str, Any], data: Any = None, **options: Any) -> gearnorm.Result:
    return gearnorm.check(drive, data, standard=STANDARD, **options)


def printed_cells() -> Iterator[Comparison]:
    keys = ("quantity", "level", "grade", "interval")
    issued = {tuple(str(r[key] or "") for key in keys): r["value"] for r in gearnorm.tables(STANDARD).records()}
    printed = _table("printed-tolerances.csv")
    for table in dict.fromkeys(row["table"] for row in printed):
        rows = [row for row in printed if row["table"] == table]
        wanted = (
            (tuple(row[key] for key in keys), float(row["expected"]) if row["expected"] else None) for row in rows
        )
        yield f"Table {table}: cells that agree", len(rows), sum(issued.get(key, -1) == cell for key, cell in wanted), 0


def wheel_tolerances() -> Iterator[Comparison]:
    found = wheel(diameter_mm=150, module_mm=6, tolerance_class=6).tolerances
    yield (
        "2013, class 6, d 150, m 6: single and form, µm",
        "11 12",
        f"{found['single_pitch']:g} {found['profile_form']:g}",
        0,
    )
    names = "single_pitch total_pitch total_profile profile_form profile_slope total_helix helix_form runout"
    for (d, m, b), expected in {
        (855, 45, 491): "33 81 42 33 27 30 21 65",
        (378, 21, 550): "18 54 27 21 17 29 21 43",
        (1350.517, 14, 360): "17 78 28 22 18 27 19 63",
    }.items():
        found = wheel(diameter_mm=d, module_mm=m, width_mm=b, tolerance_class=6, standard="iso1328-1:1995").tolerances
        yield f"1995, grade 6, d {d}, m {m}, b {b}, µm", expected, " ".join(f"{found[n]:g}" for n in names.split()), 0


def published_run() -> Iterator[Comparison]:
    values = {
        say("order {n}", n=row["order"]) if row["order"] else "kinematic_error": f"{row['value']} {row['unit']}"
        for row in _table("published-measurements.csv")
        if (row["reducer"], row["speed_rpm"], row["load_nm"], row["run"]) == ("ball-49", "1500", "40", "1")
    }
    result = _check(BALL, values=values, speed_rpm=1500, load_nm=40, grade=9)
    for key, arcmin, grade in (
        ("kinematic_error", 34.16, 9),
        ("A1", 2.540, 8),
        ("A2z", 4.325, 11),
        ("Azu_total", 4.957, 11),
    ):
        indicator = result.indicator(key)
        yield say("{title}, arcmin", title=indicator.title), arcmin, indicator.value, 0.005
        yield say("{title}: grade", title=indicator.title), grade, indicator.grade, 0
    yield "Verdict at grade 9", "fail", result.verdict, 0


def sine_indicators() -> Iterator[Comparison]:
    result = _check(SPUR, {"error [arcmin]": 2 * np.cos(2 * np.pi * 5 * np.arange(1000) / 1000)}, revolutions=1)
    for key, expected in {
        "kinematic_error": 4,
        "mean_error": 8 / math.pi,
        "standard_deviation": math.sqrt(2),
        "local_error": 4 * math.sin(math.pi / 200),
    }.items():
        yield (
            say("{title}, arcmin", title=result.indicator(key).title),
            expected,
            result.indicator(key).value,
            0.005 * expected,
        )


def simulated_records() -> Iterator[Comparison]:
    def error(turns: np.ndarray) -> Any:
        return sum(size * np.sin(2 * np.pi * order * turns + order) for order, size in LINES.items())

    uneven = (np.arange(1950) + 0.4 * np.sin(np.arange(1950))) / 1500
    time = np.arange(400_000) / 200_000
    nominal = time + 0.01 * np.sin(17 * time) / 17
    output = nominal + error(nominal) / 21600
    records = {
        "A curve of 1.3 turns, uneven steps": _check(
            SPUR, {"angle [rev]": uneven % 1, "error [arcmin]": error(uneven)}
        ),
        "Two encoders, counting opposite ways": _check(
            SPUR, {"input [rev]": -3.6 * nominal[::100] % 1, "output [rev]": output[::100] % 1}
        ),
        "Pulses, 1 % speed ripple": _check(
            SPUR,
            {"in": 3600 * nominal % 1 < 0.5, "out": 2500 * output % 1 < 0.5},
            input_pulses="in:1000",
            output_pulses="out:2500",
        ),
    }
    for name, result in records.items():
        for order, size in LINES.items():
            line = result.lines[int(np.argmin([abs(line.order - order) for line in result.lines]))]
            yield say("{name}: order {order}, arcmin", name=name, order=order), size, line.amplitude, 0.005 * size


def decisions() -> Iterator[Comparison]:
    drive = BALL | {"limits": {"kinematic_error": "60 arcsec"}}
    for value, verdict in {55: "pass", 57: "conditional_pass", 62: "conditional_fail", 65: "fail"}.items():
        found = _check(
            drive, values={"kinematic_error": say("{value} arcsec", value=value)}, uncertainty="4 arcsec"
        ).indicators[0]
        yield f"{value}″ against 60″, U = 4″", verdict, found.verdict, 0
        yield (
            say("{value}″: probability", value=value),
            math.erfc((value - 60) / 2 / math.sqrt(2)) / 2,
            found.probability,
            1e-6,
        )


def pin_drive_ratios() -> Iterator[Comparison]:
    for ratio, stage in (
        (-21, {"type": "cycloidal", "pins": 22, "lobes": 21}),
        (-11, {"type": "cycloidal", "pins": 12, "lobes": 11}),
        (81, {"type": "rv", "sun_teeth": 18, "planet_teeth": 36, "pins": 40}),
    ):
        drive = gearnorm.load_drive({"stages": [stage | {"pin_circle_diameter_mm": 120}]})
        yield f"{stage['type']}, {stage['pins']} pins", ratio, float(drive.ratio), 0


def line_contact() -> Iterator[Comparison]:
    for exponent, stress in ((1, 642), (0.7, 608.5)):
        inputs = {"force_n": 40_000, "width_mm": 125, "radius_mm": 28.5, "modulus_mpa": 210_000, "exponent": exponent}
        found = calculate("line-contact", inputs).to_dict()["stress_mpa"]
        yield f"Stress at exponent {exponent}, MPa", stress, found, 0.003 * stress


def gauge_study() -> Iterator[Comparison]:
    [found] = gauge(Path(__file__).with_name("gauge-study.csv")).indicators
    yield "Repeatability", 0.19993, found.repeatability, 5e-6
    yield "Reproducibility", 0.22684, found.reproducibility, 5e-6
    yield "GRR", 0.30237, found.grr, 5e-6
    yield "Parts", 1.04233, found.part, 5e-6
    yield "GRR of the scatter, %", 27.86, 100 * (found.grr_share or 0), 0.005
    yield "ndc", 4, found.ndc, 0


GROUPS: list[Group] = [
    ("Tolerance tables", f"the printed cells of {BOOK}, with their misprints corrected", printed_cells),
    ("ISO 1328-1", "KISSsoft's reports", wheel_tolerances),
    ("A measured reducer", f"{BOOK}, tables 5.4 to 5.7, at 1500 rpm and 40 N·m", published_run),
    ("Indicators of a sine", "closed forms for an amplitude of 2′ at order 5", sine_indicators),
    ("Simulated records", "the amplitudes that were put in", simulated_records),
    ("Decision rule", "ILAC-G8 and the normal distribution", decisions),
    ("Ratios of pin drives", "Sirotkin and Protasenya", pin_drive_ratios),
    ("Line contact", "Popov and others (2015)", line_contact),
    ("Contact solver", "an independent contact calculation, in arcsec", contacts.check_values),
    ("Closed forms of contacts", "closed forms, in arcsec", contacts.closed_forms),
    ("Gauge study", "the worked example of AIAG's MSA manual, 4th edition", gauge_study),
]
