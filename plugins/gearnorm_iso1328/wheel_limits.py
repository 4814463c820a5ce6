"""The tolerances of one wheel: of its flanks, single-flank, radial composite, and tooth thickness."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal

import gearnorm
from gearnorm import InputError, Limit, Measurand, Option, Requirement, say
from gearnorm_fits.allowances import table, thickness_allowances_um
from gearnorm_iso1328.edition import EDITIONS, Edition
from gearnorm_iso1328.single_flank import TITLES as SINGLE_FLANK

FLANKS_OF_1995, RADIAL = "iso1328-1:1995", EDITIONS["iso1328-2:1997"]
NEEDS = {
    **dict.fromkeys(
        SINGLE_FLANK,
        say(
            "{contact_ratio}, or for the 2013 edition {design_value}",
            contact_ratio=Option("contact_ratio"),
            design_value=Option("design_um", flag="--design-value"),
        ),
    ),
    **dict.fromkeys(("radial_composite_total", "radial_composite_tooth"), Option("standard", RADIAL.id)),
    "thickness": Option("thickness"),
}


@dataclass(frozen=True)
class Tolerances:
    """Tolerances by id and class, with the notes that go with them."""

    titles: dict[str, str] = field(default_factory=dict)
    limits: dict[str, dict[int, Limit]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def _limit(number: int, upper: float, lower: float | None = None) -> Limit:
    return Limit(upper, say("class {number}", number=number), lower=lower)


def flanks(chosen: Edition, sizes: Mapping[str, float]) -> Tolerances:
    by_class = {number: chosen.rules.tolerances_um(number, sizes) for number in chosen.rules.every_class}
    limits = {id: {n: _limit(n, own[id]) for n, own in by_class.items()} for id in by_class[chosen.rules.base_class]}
    return Tolerances({id: chosen.rules.tolerances[id].title for id in limits}, limits)


def composite(
    chosen: Edition, sizes: Mapping[str, float], contact_ratio: float | None, design_um: float | None
) -> Iterator[Tolerances]:
    """ISO 1328-2 goes with the 1995 edition, within its own range."""
    if chosen.id == FLANKS_OF_1995 and not RADIAL.rules.outside(sizes):
        yield flanks(RADIAL, sizes)
    if contact_ratio is None and design_um is None:
        return
    if chosen is RADIAL:
        raise InputError(f"{RADIAL.id} has no single-flank tolerances. Choose an edition of iso1328-1.")
    scheme = gearnorm.load_standard(chosen.id).rules
    if design_um is not None and not (scheme.about_design_value and 0 <= design_um < 1e6):
        raise InputError(
            "only the 2013 edition takes a design value, in µm from 0 up. For 1995, give {contact_ratio}.",
            contact_ratio=Option("contact_ratio"),
        )
    centre, limits = design_um or 0, {id: dict[int, Limit]() for id in SINGLE_FLANK}
    for number in chosen.rules.every_class:
        pitch, tooth = scheme.of_wheel(number, sizes, contact_ratio)
        total, most, least = (
            chosen.rules.rounded(Decimal(size))
            for size in (pitch + tooth + centre, tooth + centre, max(centre - tooth, 0))
        )
        limits["single_flank_total"][number] = _limit(number, total)
        limits["single_flank_tooth"][number] = _limit(number, most, least or None)
    undesigned = [say("No design value is given, so it is taken as zero.")] * (
        scheme.about_design_value and design_um is None
    )
    yield Tolerances(SINGLE_FLANK, limits, [scheme.source, *undesigned])


def wheel_requirements(
    chosen: Edition,
    sizes: Mapping[str, float],
    required: int | None,
    contact_ratio: float | None,
    design_um: float | None,
    fit: str | None,
) -> tuple[dict[str, Requirement], list[str]]:
    """Each deviation that these sizes give a tolerance, with that of the class `required`; and notes on them."""
    found, notes = {}, []
    scale = None if design_um else (chosen.rules.base_class, math.sqrt(2))
    for some in (flanks(chosen, sizes), *composite(chosen, sizes, contact_ratio, design_um)):
        notes += some.notes
        for id, limits in some.limits.items():
            measurand = Measurand(id, some.titles[id], "length", test="wheel")
            found[id] = Requirement(
                measurand, None if required is None else limits.get(required), limits, required, grade_scale=scale
            )
    if fit:
        upper, lower = thickness_allowances_um(fit, sizes["d"])
        found["thickness"] = Requirement(
            Measurand("thickness", "Tooth thickness", "length", test="wheel"), Limit(upper, "DIN 3967", lower=lower)
        )
        notes.append(table("din3967")["source"])
    return found, notes
