"""The adopted standards, against the values that other programs and the standards' texts print."""

import csv
import math
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from functools import partial
from pathlib import Path
from statistics import fmean

import gearnorm
from gearnorm import Verbatim, Wheel, say
from gearnorm_fits.allowances import centre_distance_allowance_um, thickness_allowances_um
from gearnorm_fits.backlash import play
from gearnorm_iso1328.edition import EDITIONS
from gearnorm_positioning.formulas import Approach, figures, repeatability
from gearnorm_verify.comparison import Comparison, Group

Inputs = Mapping[str, str]


def _cylindrical(given: Inputs) -> dict[str, float]:
    """These wheels are beyond the range of ISO 1328-2, so its formulas are taken alone."""
    sizes, grade = {key: float(given[f"{key}_mm"]) for key in "dmb"}, int(given["grade"])
    flanks, radial = EDITIONS["iso1328-1:1995"].rules, EDITIONS["iso1328-2:1997"].rules
    found = flanks.tolerances_um(grade, sizes)
    found |= {name: radial.rounded(size) for name, size in radial.exact_um(grade, sizes).items()}
    if ratio := given.get("total_contact_ratio"):
        pitch, tooth = gearnorm.load_standard(flanks.id).rules.of_wheel(grade, sizes, float(ratio))
        found["tangential_composite_tooth"] = flanks.rounded(Decimal(tooth))
        found["tangential_composite_total"] = flanks.rounded(Decimal(pitch + tooth))
    return found


def _thickness(given: Inputs) -> dict[str, float]:
    return dict(zip(("Asne", "Asni"), thickness_allowances_um(given["fit"], float(given["d_mm"])), strict=True))


def _centre_distance(given: Inputs) -> dict[str, float]:
    allowance = centre_distance_allowance_um(given["field"], float(given["a_mm"]))
    return {"upper_allowance": allowance, "lower_allowance": -allowance}


def _backlash(given: Inputs) -> dict[str, float]:
    module, helix, angle, distance = (float(given[key]) for key in ("m_mm", "beta_deg", "alpha_n_deg", "a_mm"))
    pinion, wheel = (Wheel(abs(z), module, helix, internal=z < 0) for z in (int(given["z1"]), int(given["z2"])))
    found = play(pinion, wheel, (given["fit1"], given["fit2"]), given["field"], distance, angle)
    ends = dict(zip(("min", "max"), found.circumferential_um, strict=True))
    return {
        "working_transverse_pressure_angle": math.degrees(found.working_angle),
        "jwt_from_centre_distance": found.from_centre_distance_um,
        **{f"jwt_{end}": size for end, size in ends.items()},
        **{f"jnw_{end}": size * found.to_reference_normal for end, size in ends.items()},
    }


def _positioning(given: Inputs) -> dict[str, float]:
    coverage = gearnorm.load_standard("iso230-2").rules.coverage
    ups, downs = (
        [Approach.of(list(map(float, runs.split())), coverage) for runs in given[f"deviations_{side}"].split("|")]
        for side in ("up", "down")
    )
    found, pairs = {id: value for id, (value, _) in figures(ups, downs).items()}, list(zip(ups, downs, strict=True))
    return found | {
        "B_mean": fmean(up.mean - down.mean for up, down in pairs),
        "greater_of_R_up_and_R_down": max(found["R_up"], found["R_down"]),
        **{f"R_at_target_{number}": repeatability(*pair) for number, pair in enumerate(pairs, 1)},
    }


def _reducer(given: Inputs) -> dict[str, float]:
    standard, teeth = gearnorm.load_standard("gbt30819:2024"), 2 * int(given["ratio"])
    diameter = int(given["size"]) * standard.rules.diameter_per_size_mm
    stage = {"flexspline_teeth": teeth, "circular_spline_teeth": teeth + 2, "pitch_diameter_mm": diameter}
    drive = gearnorm.load_drive({"stages": [{"type": "strain_wave", **stage}]})
    model = "{type}-{size}-{ratio}-U-G-{grade}".format_map(given)
    specification = gearnorm.Specification(standard, drive, grade=model)
    limits = {one.measurand.id: one.limit for one in standard.rules.requirements(specification)}
    angles = {"transmission_error": "kinematic_error", "hysteresis_loss": "width", "backlash": "backlash"}
    return {
        "flexspline_pitch_diameter": diameter,
        "rated_torque": standard.rules.reducer(drive, model).table_torque_nm,
        **{f"{id.upper()}_min": limits[id].lower for id in ("k1", "k2")},
        **{f"{name}_max": 3600 * math.degrees(limits[id].upper) for name, id in angles.items()},
    }


METHODS: dict[str, Callable[[Inputs], dict[str, float]]] = {
    "ISO 1328-1:1995": _cylindrical,
    "ISO 1328-2:1997": _cylindrical,
    "DIN 3967": _thickness,
    "ISO 286": _centre_distance,
    "backlash": _backlash,
    "ISO 230-2": _positioning,
    "GB/T 30819-2024": _reducer,
}
# The positioning reports print their readings rounded. Other values agree to half of their last printed digit.
POSITIONING_WITHIN = 2e-5


def _compared(rows: list[dict[str, str]]) -> Iterator[Comparison]:
    for row in rows:
        found = METHODS[row["standard"]](dict(pair.split("=") for pair in row["inputs"].split(";")))[row["quantity"]]
        digit = 10.0 ** -len(row["value"].partition(".")[2])
        within = POSITIONING_WITHIN if row["standard"] == "ISO 230-2" else digit / 2
        yield Verbatim("{case}: {quantity}, {unit}".format_map(row)), float(row["value"]), found, within


def groups() -> Iterator[Group]:
    by_source: dict[tuple[str, str], list[dict[str, str]]] = {}
    with Path(__file__).with_name("standard-checks.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            by_source.setdefault((row["standard"], row["source"].partition(" (")[0]), []).append(row)
    for standard in METHODS:
        own = {source: rows for (name, source), rows in by_source.items() if name == standard}
        title = say("Backlash from fits") if standard == "backlash" else Verbatim(standard)
        yield title, Verbatim("; ".join(own)), partial(_compared, [row for rows in own.values() for row in rows])
