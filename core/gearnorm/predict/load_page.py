"""The tables and JSON of a simulated assembly under load and in motion."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

from gearnorm.base.document import Entry, Grid
from gearnorm.base.messages import say
from gearnorm.base.units import tidy
from gearnorm.predict.dynamics import Dynamics
from gearnorm.predict.load import LoadedStage

_MOTION = {
    "output_speed_rpm": "Output speed, rpm",
    "speed_ripple_rpm": "Speed ripple, peak to peak, rpm",
    "speed_ripple_percent": "Speed ripple, peak to peak, %",
    "acceleration_rad_s2": "Largest acceleration, rad/s²",
    "dynamic_torque_nm": "Dynamic torque, N·m",
    "natural_frequency_hz": "Natural frequency, Hz",
    "efficiency_without_error": "Efficiency without error",
    "efficiency": "Mean efficiency",
    "efficiency_lost": "Efficiency lost to the error",
    "least_efficiency": "Least efficiency",
    "greatest_efficiency": "Greatest efficiency",
}


def load_record(stages: Sequence[LoadedStage], scale: float) -> dict[str, Any] | None:
    """For JSON. The wind-up is at the drive's output, in the unit that is `scale` radians."""
    records = [
        {
            "stage": stage.index + 1,
            "torque_nm": stage.torque_nm,
            "wind_up": {cause: tidy(angle / scale) for cause, angle in stage.wind_up.items()},
            "contacts": [asdict(contact) for contact in stage.mesh.contacts] if stage.mesh else [],
            "shafts": [asdict(shaft) for shaft in stage.shafts],
            "efficiency": stage.efficiency,
        }
        for stage in stages
    ]
    total = sum(sum(stage.wind_up.values()) for stage in stages)
    return {"wind_up": tidy(total / scale), "stages": records} if stages else None


def load_grids(stages: Sequence[LoadedStage], scale: float, unit: str) -> Iterator[Grid]:
    rows: list[list[Entry]] = [
        [s.index + 1, s.torque_nm, *(angle / scale for angle in (*s.wind_up.values(), sum(s.wind_up.values())))]
        for s in stages
    ]
    header = ["Stage", "Torque, N·m", "Contacts", "Bending", "Torsion", "Total"]
    yield Grid("Wind-up", say("Wind-up at the output, {unit}", unit=unit), [header], rows)
    rows = [[s.index + 1, *asdict(c).values()] for s in stages if s.mesh for c in s.mesh.contacts]
    header = ["Stage", "Place of contact", "Force, N", "Stress, MPa", "Approach, µm"]
    yield Grid("Contacts", "Most heavily loaded contacts", [header], rows, labels=2)
    rows = [
        [
            s.index + 1,
            x.name,
            x.torque_nm,
            x.shear_stress_mpa,
            x.twist_rad / scale,
            x.bending_stress_mpa,
            x.deflection_um,
        ]
        for s in stages
        for x in s.shafts
    ]
    header = [
        "Stage",
        "Shaft",
        "Torque, N·m",
        "Shear stress, MPa",
        say("Twist, {unit}", unit=unit),
        "Bending stress, MPa",
    ]
    yield Grid("Shafts", "Shafts", [[*header, "Deflection, µm"]], rows, labels=2)


def dynamics_grid(motion: Dynamics) -> Grid:
    rows = [[_MOTION[key], value] for key, value in asdict(motion).items() if value is not None]
    return Grid("Motion", "Motion of the output shaft", [["Quantity", "Value"]], rows)
