"""The wind-up of contacts and shafts under a steady torque, and its ripple (Kapitonov and Pashkevich, 3.3 to 3.5)."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from gearnorm.base.errors import InputError, located
from gearnorm.base.messages import say
from gearnorm.drive.drive import Drive
from gearnorm.predict.contact_model import is_linear
from gearnorm.predict.model import ErrorSource, LoadedMesh, Mechanics, Shaft
from gearnorm.predict.stage_errors import LARGEST_EFFECT_RAD, StageSource, mechanics_of, model_of

ELASTIC = "elastic_deflection"


@dataclass(frozen=True)
class LoadedShaft:
    """`twist_rad` is the shaft's own; `bending_rad` is the turn of it that gives as much as its deflection does."""

    name: str
    torque_nm: float
    twist_rad: float
    shear_stress_mpa: float
    deflection_um: float
    bending_stress_mpa: float
    bending_rad: float


def loaded_shaft(name: str, shaft: Shaft, mechanics: Mechanics, torque_nm: float, force_n: float) -> LoadedShaft:
    """(3.62) and (3.69) to (3.72). A force beyond the span is overhung."""
    modulus, torque = mechanics.modulus_mpa, torque_nm * 1e3
    inertia = math.pi * (shaft.diameter_mm**4 - shaft.bore_mm**4) / 64
    twist = torque * shaft.length_mm * (1 + mechanics.poisson) / (modulus * inertia)
    moment = deflection = 0.0
    if (span := shaft.span_mm) and (at := shaft.force_at_mm):
        moment = force_n * (at * (span - at) / span if at <= span else at - span)
        deflection = moment * at * abs(span - at) / (3 * modulus * inertia)
    section = 2 * inertia / shaft.diameter_mm
    return LoadedShaft(
        name,
        torque_nm,
        twist,
        torque / (2 * section),
        1e3 * deflection,
        moment / section,
        force_n * deflection / torque,
    )


@dataclass(frozen=True)
class LoadedStage:
    """`wind_up` is at the drive's output, by cause. `lacks` says why there is no `mesh`."""

    index: int
    torque_nm: float
    mesh: LoadedMesh | None
    shafts: Sequence[LoadedShaft]
    wind_up: dict[str, float]
    efficiency: float | None
    lacks: str | None


# From a stage's place, its torque and its mesh with perfect parts, the mesh with the parts that it has.
Actual = Callable[[int, float, LoadedMesh], LoadedMesh]


def loaded_stages(drive: Drive, load_nm: float | None, actual: Actual | None = None) -> list[LoadedStage]:
    """Each stage under its share of the output torque. Losses do not add to the earlier stages' torques."""
    if load_nm and not 1e-6 <= load_nm <= 1e9:
        raise InputError(f"a load of {load_nm:g} N·m cannot be modelled. Give 0, or from 1e-6 to 1e9.")
    return [_loaded(drive, index, load_nm, actual) for index in range(len(drive.stages))] if load_nm else []


def _loaded(drive: Drive, index: int, load_nm: float, actual: Actual | None) -> LoadedStage:
    stage, mechanics, model = drive.stages[index], mechanics_of(drive, index), model_of(drive, index)
    later, ratio = abs(float(drive.later_ratio(index))), abs(float(stage.exact_ratio()))
    torque = load_nm / later
    with located(f"{drive.source.where(('stages', index))}: stage {index + 1} ({stage.type_name})"):
        found = model.under_load(stage, torque, mechanics) if model else "an error model for its type"
        mesh, lacks = (None, found) if isinstance(found, str) else (found, None)
        if mesh and actual and mesh.wind_up_rad < LARGEST_EFFECT_RAD:
            mesh = actual(index, torque, mesh)
        wind_up = {"contact": mesh.wind_up_rad / later if mesh else 0.0, "bending": 0.0, "torsion": 0.0}
        shafts = []
        for name, shaft, turns, force in (
            ("input shaft", mechanics.input_shaft, ratio, mesh.input_force_n if mesh else 0),
            ("output shaft", mechanics.output_shaft, 1, mesh.output_force_n if mesh else 0),
        ):
            if shaft:
                shafts.append(loaded_shaft(name, shaft, mechanics, torque / turns, force))
                wind_up["bending"] += shafts[-1].bending_rad / turns / later
                wind_up["torsion"] += shafts[-1].twist_rad / turns / later
        if sum(wind_up.values()) * later > LARGEST_EFFECT_RAD:
            raise InputError(
                f"{torque:.4g} N·m winds it up by over {LARGEST_EFFECT_RAD} rad. Check the torque and the sizes."
            )
        if mesh and mechanics.friction is not None and mesh.efficiency is None:
            raise InputError("this type has no formula for 'friction'. Give 'efficiency' instead.")
    efficiency = mechanics.efficiency or (mesh.efficiency if mesh else None)
    return LoadedStage(index, torque, mesh, shafts, wind_up, efficiency, lacks)


def elastic_entries(drive: Drive, stages: Sequence[LoadedStage]) -> list[StageSource]:
    """Each linear mesh's ripple, as an error whose value is 1 in every assembly. The solver's curves hold their own."""
    return [
        StageSource(stage.index, ErrorSource(ELASTIC, "mesh", "elastic deflection", "size", stage.mesh.ripple))
        for stage in stages
        if stage.mesh and stage.mesh.ripple and is_linear(model_of(drive, stage.index))
    ]


def rigid_meshes(stages: Sequence[LoadedStage]) -> Iterator[str]:
    for stage in stages:
        if stage.lacks:
            yield say(
                "The mesh of stage {stage} counts as rigid. Its deflection needs {lacks}.",
                stage=stage.index + 1,
                lacks=stage.lacks,
            )
