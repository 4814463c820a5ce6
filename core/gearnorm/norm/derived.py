"""Figures for a drawing that follow from the limits: mounting errors, rack shifts, lost motion, contact ratio."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from gearnorm.base.messages import listed, say
from gearnorm.base.units import radians_per
from gearnorm.geometry import Mesh
from gearnorm.norm import backlash, formulas, mounting
from gearnorm.norm.basis import Basis
from gearnorm.norm.parts import StageParts, stage_parts


@dataclass(frozen=True)
class Derived:
    """In radians if its dimension is an angle, in micrometres if a length."""

    id: str
    title: str
    value: float
    dimension: Literal["angle", "length", "ratio"]
    clause: str
    working: str


def derived_figures(basis: Basis) -> Iterator[Derived]:
    """All that the drive file gives enough to work out, for the last stage."""
    stage = basis.drive.stages[-1]
    statistical = basis.standard.rules.levels[basis.level].summation == "statistical"
    parts = stage_parts(basis, stage, statistical)
    yield _estimate(basis)
    yield from _radial_mounting(basis, parts, statistical)
    yield from _contact(basis)
    yield from _backlash(basis)
    if parts:
        yield from _own_rack_shifts(basis, parts)
    yield from _contact_ratio(basis, parts)


def _estimate(basis: Basis) -> Derived:
    amplitudes: dict[str, float] = {}
    for measurand, limit in ((one.measurand, one.limit) for one in basis.requirements if one.measurand.line):
        if limit and limit.upper:  # a slot may hold at two orders
            amplitudes[measurand.id] = math.hypot(amplitudes.get(measurand.id, 0), limit.upper)
    k = basis.standard.rules.budgets.k
    return Derived(
        "harmonic_estimate",
        "F with every harmonic at its allowance (an estimate only)",
        formulas.harmonic_estimate(amplitudes, k),
        "angle",
        "(6.20)" if len(basis.drive.stages) > 1 else "(6.19)",
        say(
            "2 × ({sum} + the other slots)",
            sum=say("{k:g} × {terms!s}", k=k, terms="(√ΣA1..4² + √(Az² + Au²) + √(A2z² + A2u²))"),
        ),
    )


def _radial_mounting(basis: Basis, parts: StageParts | None, statistical: bool) -> Iterator[Derived]:
    stage = basis.drive.stages[-1]
    members: tuple[Literal["pinion", "wheel"], ...] = ("pinion", "wheel")
    for member, role in zip(members, ("driving", "driven"), strict=True):
        if parts and getattr(getattr(stage.parts, member), "mounting", None):
            value, clause = getattr(parts, member)["mounting_um"], "(6.10) to (6.13)"
            working = say("{k:g} × √(Σ runouts²) × tan α", k=parts.k) if statistical else "Σ runouts × tan α"
        else:
            value = mounting.default_radial_mounting_um(basis.standard, member, basis.level, stage.design_diameter_mm())
            clause, working = "6.1.3", say("the default at this size, level {level}", level=basis.level)
        yield Derived(
            f"radial_mounting_{member}",
            say("Radial mounting error, {member}", member=f"{role} member"),
            value,
            "length",
            clause,
            working,
        )


def _axis_tolerances(basis: Basis, names: Sequence[str]) -> list[float] | None:
    """Rows of the contact table at the contact grade and the last stage's width, where there are such."""
    standard, width = basis.standard, basis.drive.stages[-1].face_width_mm
    if not (basis.grade and width and set(names) <= standard.table_of.keys() and standard.covers("width", width)):
        return None
    interval = standard.interval("width", width)
    return [float(standard.unscaled(name, basis.grade.contact, interval, basis.level).value or 0) for name in names]


def _contact(basis: Basis) -> Iterator[Derived]:
    stage = basis.drive.stages[-1]
    for quantity in mounting.contact_quantities(stage):
        if (own := mounting.own_contact_mounting_um(basis, quantity)) is not None:
            title = say("Own mounting error for {what}", what=mounting.CONTACT[quantity].lower())
            working = say(
                "{contact_mounting_factor:g} × √(Σ deviations²)",
                contact_mounting_factor=basis.standard.rules.budgets.contact_mounting_factor,
            )
            yield Derived(f"mounting_{quantity}", title, own, "length", "(6.32) to (6.34)", working)
    if stage.coaxial and (axes := _axis_tolerances(basis, ("gost_fx", "gost_fy"))):
        angle, ratio = basis.pressure_angle(stage), abs(float(stage.exact_ratio()))
        arc_um = mounting.coaxiality_error_um(axes[0], axes[1], angle, ratio)
        yield Derived(
            "coaxiality_effect",
            "Kinematic error that coaxiality adds",
            arc_um * radians_per("um", basis.drive.design_size_mm),
            "angle",
            "(6.37), (6.38)",
            say(
                "{sum} = {arc:.4g} {unit}",
                sum=f"2 × √({axes[0]:g}² + {axes[1]:g}²) × tan {math.degrees(angle):g}° ÷ {ratio:.6g}",
                arc=arc_um,
                unit="um",
            ),
        )


def _backlash(basis: Basis) -> Iterator[Derived]:
    shifts = backlash.wheel_shifts(basis)
    if isinstance(shifts, str):
        return
    paired = basis.drive.stages[-1].gear_pair() is not None
    for shift in shifts if paired else shifts[1:]:
        what = say(
            "{shift} of {diameter_mm:g} mm, mating type {mating}",
            shift=shift.member if paired else "each member",
            diameter_mm=shift.diameter_mm,
            mating=basis.mating,
        )
        for id, title, cell in (
            ("rack_shift", "Least rack shift", shift.least),
            ("rack_shift_tolerance", "Rack shift tolerance", shift.tolerance),
        ):
            value = float(cell.value or 0)
            yield Derived(f"{id}_{shift.member}", listed([title, what]), value, "length", cell.clause, cell.working)
    gap = backlash.backlash_range(basis)
    if not isinstance(gap, str):
        for end, gap_um, clause in (("least", gap.least_um, "(6.53)"), ("greatest", gap.greatest_um, "(6.54)")):
            working = say("{sum} um ÷ ({size:g} mm × cos α)", sum=f"2 × {gap_um:.5g}", size=basis.drive.design_size_mm)
            angle = gap_um * backlash.radians_per_um(basis)
            yield Derived(f"lost_motion_{end}", say("Lost motion, {end}", end=end), angle, "angle", clause, working)


def _own_rack_shifts(basis: Basis, parts: StageParts) -> Iterator[Derived]:
    """The rack shifts that this drive's own parts need, to set beside the tables'."""
    given, angle = basis.drive.backlash, basis.pressure_angle(basis.drive.stages[-1])
    pitch, helix = parts.pair("base_pitch_um"), parts.pair("helix_um")
    axes = _axis_tolerances(basis, ("axis_parallelism", "axis_skew"))
    if given and pitch and helix and axes and basis.grade:
        # Parallelism and skew of (6.35) are already the root-sum-squares of fx, fy and their mounting errors.
        allowance = backlash.error_allowance_um(
            given.centre_distance_deviation_um, pitch, helix, axes[:1], axes[1:], angle
        )
        yield Derived(
            "rack_shift_from_parts",
            "Least rack shift of each wheel, from the parts",
            backlash.least_rack_shift_um(given.guaranteed_um, allowance, angle),
            "length",
            "(6.48), (6.49)",
            f"({given.guaranteed_um:g} + kj {allowance:.4g}) ÷ (4 sin α)",
        )
    for member, tolerances in (("pinion", parts.pinion), ("wheel", parts.wheel)):
        if "runout_um" in tolerances:
            runout, error = tolerances["runout_um"], tolerances["mounting_um"]
            yield Derived(
                f"rack_shift_tolerance_from_parts_{member}",
                say("Rack shift tolerance, {member}, from the parts", member=member),
                backlash.rack_shift_tolerance_um(runout, error, parts.k),
                "length",
                "(6.51)",
                f"{parts.k:g} × √({runout:.4g}² + {error:.4g}²)",
            )


def _contact_ratio(basis: Basis, parts: StageParts | None) -> Iterator[Derived]:
    stage = basis.drive.stages[-1]
    pair = stage.gear_pair()
    if pair is None:
        return
    mesh = Mesh(*pair, math.degrees(basis.pressure_angle(stage)))
    error_um = sum((parts and parts.pair("base_pitch_um")) or ())
    ratios = formulas.contact_ratio_range(mesh.contact_ratio, mesh.base_pitch_mm, error_um)
    if not error_um:
        yield Derived("contact_ratio", "Contact ratio", ratios[0], "ratio", "(6.43)", "path of contact ÷ base pitch")
        return
    for end, sign, ratio in zip(("least", "greatest"), "+−", ratios, strict=True):
        working = say("path of contact ÷ (base pitch {error} um)", error=f"{sign} {error_um:.4g}")
        yield Derived(f"contact_ratio_{end}", say("Contact ratio, {end}", end=end), ratio, "ratio", "(6.43)", working)
