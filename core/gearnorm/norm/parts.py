"""A stage's part tolerances: as given, from the classes of a part standard, or by the norm's defaults."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, Protocol

from gearnorm.base.errors import InputError, quoted, suggest
from gearnorm.base.messages import say
from gearnorm.base.output import Reportable
from gearnorm.base.registry import installed
from gearnorm.drive.parts import MemberTolerances
from gearnorm.drive.transmission import Transmission
from gearnorm.geometry.wheel import Wheel
from gearnorm.norm.basis import Basis
from gearnorm.norm.mounting import default_radial_mounting_um, radial_mounting_um


class PartStandard(Protocol):
    """A standard for single wheels, such as a plugin may add."""

    @property
    def id(self) -> str: ...

    @property
    def title(self) -> str: ...

    @property
    def checksum(self) -> str: ...

    @property
    def budget_note(self) -> str:
        """What a reader of a budget must know about tolerances taken from this standard."""

    def part_tolerances(self, wheel: Wheel, face_width_mm: float | None, tolerance_class: int) -> Mapping[str, float]:
        """Tolerances by the keys of a drive file's ``parts``: ``total_pitch_um``, ``tooth_cyclic_um``, …"""

    def tables(self, classes: list[int] | None = None) -> Reportable:
        """The standard's own tables."""


@dataclass(frozen=True)
class StageParts:
    """Each member's tolerances by key, ``mounting_um`` among them."""

    pinion: Mapping[str, float]
    wheel: Mapping[str, float]
    tooth_cyclic_um: float | None
    k: float
    notes: tuple[str, ...]

    def pair(self, key: str) -> tuple[float, float] | None:
        return (self.pinion[key], self.wheel[key]) if key in self.pinion and key in self.wheel else None


def stage_parts(basis: Basis, stage: Transmission, statistical: bool) -> StageParts | None:
    """Resolve a stage's ``parts``, with mounting errors summed the one way or the other."""
    parts, rules = stage.parts, basis.standard.rules.budgets
    if parts is None:
        return None
    k = parts.k or rules.k
    given = parts.pinion or MemberTolerances.model_validate({})
    pinion_class = parts.wheel.tolerance_class if given.tolerance_class is None else given.tolerance_class
    wheel = _from_class(stage, 1, parts.wheel.tolerance_class) | _typed(parts.wheel)
    pinion = _from_class(stage, 0, pinion_class) | _typed(given)
    notes = [installed().part_standards[parts.standard].budget_note] if parts.standard else []
    if defaulted := [key for key in wheel if key not in pinion]:
        pinion |= {key: rules.pinion_share * wheel[key] for key in defaulted}
        notes.append(
            say(
                "Pinion tolerances that were not given are {pinion_share:g} of the wheel's.",
                pinion_share=rules.pinion_share,
            )
        )

    def mounting(member: Literal["pinion", "wheel"], tolerances: MemberTolerances) -> dict[str, float]:
        if tolerances.mounting:
            runouts = list(tolerances.mounting.model_dump().values())
            return {"mounting_um": radial_mounting_um(runouts, basis.pressure_angle(stage), k if statistical else None)}
        levels = basis.standard.rules.levels
        alike = [name for name in (basis.level, *levels) if (levels[name].summation == "statistical") == statistical]
        size = stage.design_diameter_mm()
        return {"mounting_um": default_radial_mounting_um(basis.standard, member, [*alike, basis.level][0], size)}

    cyclic = wheel.get("tooth_cyclic_um") if parts.tooth_cyclic_um is None else parts.tooth_cyclic_um
    return StageParts(
        pinion | mounting("pinion", given), wheel | mounting("wheel", parts.wheel), cyclic, k, tuple(notes)
    )


def _typed(member: MemberTolerances) -> dict[str, float]:
    return member.model_dump(exclude_none=True, exclude={"tolerance_class", "mounting"})


def _from_class(stage: Transmission, member: int, tolerance_class: int | None) -> dict[str, float]:
    name = stage.parts.standard if stage.parts else None
    if name is None and tolerance_class is None:
        return {}
    known = installed().part_standards
    if name is None or name not in known:
        problem = f"unknown part standard {quoted(name)}" if name else "a class needs 'standard' under parts"
        raise InputError(f"{problem}. {suggest(name or '', known)}")
    if tolerance_class is None:
        raise InputError(f"parts from {name} need the wheel's class. Add wheel: {{class: …}}.")
    pair = stage.gear_pair()
    if pair is None:
        raise InputError(f"{name} is for cylindrical gear pairs. Give this stage's tolerances in um instead.")
    return dict(known[name].part_tolerances(pair[member], stage.face_width_mm, tolerance_class))
