"""Budgets of F from a drive's part tolerances, stage by stage and in series."""

from collections.abc import Iterator
from dataclasses import dataclass

from gearnorm.base.errors import InputError, located
from gearnorm.base.units import radians_per
from gearnorm.drive.transmission import Transmission
from gearnorm.norm import formulas
from gearnorm.norm.basis import Basis
from gearnorm.norm.parts import StageParts, stage_parts

METHODS = {
    "worst_case": ("worst case", "(6.7)"),
    "statistical": ("statistical", "(6.8)"),
    "runouts": ("from runouts", "(6.14)"),
}


@dataclass(frozen=True)
class Budget:
    """F by one method, in radians at the output of `stage` (from 1), or of the whole drive if that is None."""

    method: str
    stage: int | None
    angle: float
    arc_um: float
    clause: str
    working: str


def budgets(basis: Basis) -> tuple[list[Budget], list[str]]:
    """Every budget that the drive file's ``parts`` allow, and notes on them."""
    stages = basis.drive.stages
    found: list[Budget] = []
    notes: list[str] = []
    for number, stage in enumerate(stages, 1):
        with located(basis.drive.source.where(("stages", number - 1, "parts"))):
            worst, statistical = (stage_parts(basis, stage, way) for way in (False, True))
            if worst is None or statistical is None:
                continue
            sums = list(_stage_sums(basis, stage, worst, statistical))
            if not sums:
                raise InputError(
                    "a budget needs tooth_cyclic_um, and for the wheel profile_um with either total_pitch_um or "
                    "runout_um, second_harmonic_um and third_harmonic_um. Add what is missing."
                )
        notes += worst.notes
        scale = radians_per("um", stage.design_diameter_mm())
        found += [Budget(name, number, um * scale, um, METHODS[name][1], working) for name, um, working in sums]
    if found and len(stages) > 1:
        whole = list(_in_series(basis, found))
        if not whole:
            notes.append("The whole drive has no budget: that needs 'parts' of the same kind on every stage.")
        found += whole
    return found, list(dict.fromkeys(notes))


def _in_series(basis: Basis, found: list[Budget]) -> Iterator[Budget]:
    ratios = [float(stage.exact_ratio()) for stage in basis.drive.stages]
    for method in METHODS:
        angles = [budget.angle for budget in found if budget.method == method]
        if len(angles) == len(ratios):
            angle = formulas.series_error(angles, ratios)
            arc_um = angle / radians_per("um", basis.drive.design_size_mm)
            working = "each stage's angle ÷ the ratio of all later stages, summed"
            yield Budget(method, None, angle, arc_um, f"{METHODS[method][1]}, (6.9)", working)


def _stage_sums(
    basis: Basis, stage: Transmission, worst: StageParts, likely: StageParts
) -> Iterator[tuple[str, float, str]]:
    profile = worst.pair("profile_um")
    if profile is None or worst.tooth_cyclic_um is None:
        return
    harmonics = sum(basis.standard.rules.budgets.tooth_harmonics)
    cyclic = harmonics * worst.tooth_cyclic_um
    fast = f"{profile[0]:.4g} + {profile[1]:.4g} + {harmonics:g} × {worst.tooth_cyclic_um:.4g}"
    summed = (worst.pinion["mounting_um"], worst.wheel["mounting_um"])
    mounting = (likely.pinion["mounting_um"], likely.wheel["mounting_um"])
    k = likely.k

    if pitch := worst.pair("total_pitch_um"):
        terms = " + ".join(f"{term:.4g}" for term in (*pitch, *summed))
        yield "worst_case", formulas.worst_case_budget_um(pitch, summed, profile, cyclic), f"{terms} + {fast}"
        roots = " + ".join(f"{k:g} √({p:.4g}² + {m:.4g}²)" for p, m in zip(pitch, mounting, strict=True))
        yield ("statistical", formulas.statistical_budget_um(pitch, mounting, profile, cyclic, k), f"{roots} + {fast}")

    runout, second, third = map(worst.pair, ("runout_um", "second_harmonic_um", "third_harmonic_um"))
    if runout and second and third:
        angle = basis.pressure_angle(stage)
        total = formulas.runout_budget_um(runout, second, third, mounting, profile, cyclic, k, angle)
        roots = " + ".join(
            f"{k:g} √(({r:.4g} tan α)² + {a:.4g}² + {b:.4g}² + {m:.4g}²)"
            for r, a, b, m in zip(runout, second, third, mounting, strict=True)
        )
        yield "runouts", total, f"{roots} + {fast}"
