"""A drive set against a standard: the level, size interval and grade from which its limits follow."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from gearnorm.base.errors import InputError, located
from gearnorm.base.messages import listed, say
from gearnorm.conformity.standards.scheme import Specification
from gearnorm.drive.conditions import Conditions
from gearnorm.drive.drive import Drive
from gearnorm.drive.transmission import Transmission
from gearnorm.measure.kinematic.kind import Kinematic
from gearnorm.measure.measurand import Measurand
from gearnorm.measure.values import Values
from gearnorm.norm.cells import NormCells
from gearnorm.norm.conditions import condition_notes, is_loaded
from gearnorm.norm.designation import Designation

EXTRAPOLATED = "Grade {grade} is extrapolated: it continues the step beyond the printed tables."
EVERY_TYPE_HAS = ("A1", "A2", "A3", "A4", "Az", "A2z", "Au", "A2u")


@dataclass(frozen=True)
class Basis(Specification):
    standard: NormCells
    drive: Drive
    grade: Designation | None = None
    level: str = ""
    interval: int = 0

    @property
    def grade_required(self) -> int | str | None:
        return self.grade.plain() if self.grade else None

    @property
    def extrapolated(self) -> list[int]:
        return self.standard.rules.grades.extrapolated

    @cached_property
    def grades(self) -> list[int]:
        """The grades that exist at this size."""
        return [
            grade
            for grade in self.standard.grades
            if self.standard.unscaled("kinematic_error", grade, self.interval, self.level).value is not None
        ]

    @cached_property
    def measurands(self) -> dict[str, Measurand]:
        """Those of the tests that the norm calls for, by id."""
        return {one.id: one for kind in (Kinematic(), Values()) for one in kind.declared(self.drive)}

    @property
    def loaded(self) -> bool:
        return is_loaded(self.conditions, self.standard.rules.conditions, self.drive.rated_torque_nm)

    @property
    def mating(self) -> str:
        return (self.grade and self.grade.mating) or self.standard.rules.mating.default

    def pressure_angle(self, stage: Transmission) -> float:
        return math.radians(stage.pressure_angle_deg or self.standard.rules.budgets.pressure_angle_deg)

    def notes_on(self, grade_reached: int | str | None) -> list[str]:
        return [say(EXTRAPOLATED, grade=grade_reached)] if grade_reached in self.extrapolated else []

    def warnings(self) -> Iterator[str]:
        rules = self.standard.rules
        default = self.standard.default_level(self.drive.ratio)
        if self.level != default:
            ratio = float(abs(self.drive.ratio))
            yield say(
                "Level {level} was chosen; the default for a ratio of {ratio:.6g} is level {default}.",
                level=self.level,
                ratio=ratio,
                default=default,
            )
        for grade in sorted(set(self.grade.grades.values()) & set(rules.grades.extrapolated) if self.grade else ()):
            yield say(EXTRAPOLATED, grade=grade)
        held = {slot for line in self.drive.lines for slot in line.slots}
        if lacking := [slot for slot in EVERY_TYPE_HAS if slot not in held]:
            yield say(
                "Warning: the last stage's type gives no line for {slots}, so no limit applies there.",
                slots=listed(lacking),
            )
        yield from condition_notes(self.conditions, rules.conditions, self.drive.rated_torque_nm)


def basis_for(
    norm: NormCells, drive: Drive, grade: int | str | None, level: str | None, conditions: Conditions
) -> Basis:
    """Settle the level, the size interval and the grade. A level that is given overrides the drive file's."""

    def origin(key: str, in_file: bool) -> str:
        return drive.source.where((key,)) if in_file and key in drive.source.data else ""

    with located(origin("level", level is None)):
        chosen = norm.level(level or drive.level or norm.default_level(drive.ratio))
    with located(drive.source.name):
        interval = norm.interval("size", drive.design_size_mm)
    with located(origin("grade", grade is drive.grade)):
        required = None if grade is None else Designation.parse(grade, norm)
        basis = Basis(norm, drive, conditions, required, chosen, interval)
        if required and (coarsest := max(required.kinematic, required.smoothness)) not in basis.grades:
            raise InputError(
                f"grade {coarsest} is not defined at {drive.design_size_mm:g} mm (size interval {interval}, "
                f"level {chosen}). The coarsest grade there is {basis.grades[-1]}."
            )
    return basis
