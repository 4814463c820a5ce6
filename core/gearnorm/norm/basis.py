"""A drive set against a standard: the level, size interval and grade from which its limits follow."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from gearnorm.base.errors import InputError, located
from gearnorm.drive.conditions import Conditions
from gearnorm.drive.drive import Drive, DriveLike, load_drive
from gearnorm.drive.transmission import Transmission
from gearnorm.norm.designation import Designation
from gearnorm.norm.loading import StandardLike, load_standard
from gearnorm.norm.standard import Standard

EXTRAPOLATED = "Grade {grade} is extrapolated: it continues the step beyond the printed tables."
EVERY_TYPE_HAS = ("A1", "A2", "A3", "A4", "Az", "A2z", "Au", "A2u")


@dataclass(frozen=True)
class Basis:
    drive: Drive
    standard: Standard
    level: str
    interval: int
    grade: Designation | None
    conditions: Conditions

    @cached_property
    def grades(self) -> list[int]:
        """The grades that exist at this size."""
        return [
            grade
            for grade in self.standard.grades
            if self.standard.tolerance("kinematic_error", grade, self.interval, self.level).value is not None
        ]

    @property
    def asked(self) -> bool:
        """Whether there is anything to pass or fail."""
        return bool(self.grade or self.drive.limits)

    @property
    def loaded(self) -> bool:
        return self.conditions.loaded(self.standard.rules.conditions, self.drive.rated_torque_nm)

    @property
    def mating(self) -> str:
        return (self.grade and self.grade.mating) or self.standard.rules.mating.default

    @property
    def input_paths(self) -> list[Path]:
        return [*self.drive.input_paths, *self.standard.paths]

    def pressure_angle(self, stage: Transmission) -> float:
        return math.radians(stage.pressure_angle_deg or self.standard.rules.budgets.pressure_angle_deg)

    def notes(self) -> Iterator[str]:
        rules = self.standard.rules
        yield f"{self.standard.id}: {rules.status}"
        default = self.standard.default_level(self.drive.ratio)
        if self.level != default:
            ratio = float(abs(self.drive.ratio))
            yield f"Level {self.level} was chosen; the default for a ratio of {ratio:.6g} is level {default}."
        for grade in sorted(set(self.grade.grades.values()) & set(rules.grades.extrapolated) if self.grade else ()):
            yield EXTRAPOLATED.format(grade=grade)
        held = {slot for line in self.drive.lines for slot in line.slots}
        if lacking := [slot for slot in EVERY_TYPE_HAS if slot not in held]:
            yield f"Warning: the last stage's type gives no line for {', '.join(lacking)}, so no limit applies there."
        yield from self.conditions.notes(rules.conditions, self.drive.rated_torque_nm)


def basis_for(
    drive: DriveLike,
    grade: int | str | None = None,
    level: str | None = None,
    standard: StandardLike = None,
    speed_rpm: float | None = None,
    load_nm: float | None = None,
) -> Basis:
    """Settle what applies to a drive. Arguments override the drive file."""
    drive = load_drive(drive)

    def origin(key: str, argument: object) -> str:
        return drive.source.where((key,)) if argument is None and key in drive.source.data else ""

    with located(origin("standard", standard)):
        folder = drive.path.parent if drive.path and standard is None else None
        norm = load_standard(standard or drive.standard, folder)
    with located(origin("level", level)):
        chosen = norm.level(level or drive.level or norm.default_level(drive.ratio))
    with located(drive.source.name):
        interval = norm.interval("size", drive.design_size_mm)
    with located(origin("grade", grade)):
        typed = drive.grade if grade is None else grade
        required = None if typed is None else Designation.parse(typed, norm)
        basis = Basis(drive, norm, chosen, interval, required, Conditions(speed_rpm, load_nm))
        if required and (coarsest := max(required.kinematic, required.smoothness)) not in basis.grades:
            raise InputError(
                f"grade {coarsest} is not defined at {drive.design_size_mm:g} mm (size interval {interval}, "
                f"level {chosen}). The coarsest grade there is {basis.grades[-1]}."
            )
    return basis
