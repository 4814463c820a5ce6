"""Single-flank tolerances of a wheel, and the limits that they give a pair."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Any

from pydantic import Field

import gearnorm
from gearnorm import (
    Document,
    Drive,
    DriveKey,
    Evidence,
    InputError,
    Limit,
    Measurand,
    Model,
    NonNegative,
    Positive,
    Requirement,
    Scheme,
    Specification,
    Wheel,
    say,
)
from gearnorm.geometry import Mesh
from gearnorm_iso1328.edition import edition
from gearnorm_iso1328.rules import Formula, Rules

TITLES = {
    "single_flank_total": "Total single-flank composite",
    "single_flank_tooth": "Tooth-to-tooth single-flank composite",
}
NO_DESIGN_VALUE = "the design value is not given, and may be over zero"


class Tooth(Model):
    title: str
    terms: dict[str, Decimal]
    plus: list[str] = Field(default_factory=list)


class Contact(Model):
    factor: float
    up_to: float


class SingleFlankData(DriveKey):
    """What a pair's single-flank limits may need: its total contact ratio, and its designed tooth-to-tooth value."""

    key = "single_flank"

    contact_ratio: Positive | None = None
    design_um: NonNegative | None = None


class SingleFlank(Scheme):
    scheme_name = "single_flank"

    tooth: Tooth
    contact: Contact | None = None
    about_design_value: bool = False
    valid: dict[str, tuple[float, float]] = Field(default_factory=dict)
    rulings: list[str]

    @property
    def wheels(self) -> Rules:
        return edition(self.extends or self.id).rules

    def tabulated(self) -> Rules:
        """The tooth-to-tooth tolerance as the annex tabulates it: before K, and without a design value."""
        parts = [self.tooth.terms, *(self.wheels.tolerances[name].terms for name in self.tooth.plus)]
        terms = {term: sum((one.get(term, Decimal(0)) for one in parts), Decimal(0)) for part in parts for term in part}
        own = {"single_flank_tooth": Formula(title=self.tooth.title, terms=terms)}
        return self.wheels.model_copy(
            update={"tolerances": own, "source": self.source, "valid": self.wheels.valid | self.valid}
        )

    def of_wheel(
        self, tolerance_class: int, sizes: Mapping[str, float], contact_ratio: float | None
    ) -> tuple[float, float]:
        """The total pitch tolerance and the tooth-to-tooth one, unrounded, in µm and without any design value."""
        self.wheels.tolerances_um(tolerance_class, sizes)  # refuses a class or a size that the edition lacks
        if fault := self.wheels.outside(sizes, self.valid):
            raise InputError(f"{fault} for the single-flank test. Check the sizes.")
        exact = self.wheels.exact_um(tolerance_class, sizes, {"own": Formula(title="", terms=self.tooth.terms)})
        tooth = float(sum(exact[name] for name in ("own", *self.tooth.plus)))
        if self.contact:
            if not 1 <= (contact_ratio or 0) < math.inf:
                raise InputError(
                    f"a total contact ratio of {contact_ratio or 0:.3g} has no class. It must be 1 or more."
                )
            counted = min(contact_ratio or 1, self.contact.up_to)
            tooth *= self.contact.factor * (counted + self.contact.up_to) / counted
        return float(exact["total_pitch"]), tooth

    def _pair(self, drive: Drive | None) -> tuple[tuple[Wheel, Wheel], float | None, float | None]:
        """The wheels, their total contact ratio if it counts, and the design value."""
        if drive is None or len(drive.stages) > 1 or (pair := drive.stages[0].gear_pair()) is None:
            raise InputError(f"{self.id} judges one spur or helical pair. For a single wheel, use: gearnorm wheel")
        stage, given = drive.stages[0], drive.added.get(SingleFlankData.key, SingleFlankData())
        if given.contact_ratio or not self.contact:
            return pair, given.contact_ratio, given.design_um
        if pair[0].helix_deg and stage.face_width_mm is None:
            raise InputError(f"under {self.id} a helical pair's limits depend on its width. Add face_width_mm.")
        overlap = (stage.face_width_mm or 0) * math.sin(math.radians(pair[0].helix_deg)) / (math.pi * pair[0].module_mm)
        return pair, Mesh(*pair, stage.pressure_angle_deg).contact_ratio + abs(overlap), None

    def requirements(self, specification: Specification) -> Iterator[Requirement]:
        (pair, contact_ratio, design), grade = self._pair(specification.drive), specification.grade
        if grade is not None and grade not in map(str, self.wheels.every_class):
            first, last = self.wheels.classes
            raise InputError(f"{self.id} has no class '{grade[:20]}'. Choose from {first} to {last}.")
        required, centre = None if grade is None else int(grade), (design or 0) * self.about_design_value
        limits: dict[str, dict[int, Limit]] = {"total": {}, "tooth": {}, "least": {}}
        for number in self.wheels.every_class:
            sizes = (
                {"d": w.diameter_mm, "m": w.module_mm, "teeth": w.teeth, "helix_deg": abs(w.helix_deg)} for w in pair
            )
            pitches, teeth = zip(*(self.of_wheel(number, one, contact_ratio) for one in sizes), strict=True)
            clause = say("class {number}", number=number)
            each = " + ".join(f"{size:.4g}" for size in (*teeth, *[centre] * bool(centre)))
            limits["total"][number] = Limit(
                sum(pitches) + sum(teeth) + centre, clause, f"{pitches[0]:.4g} + {pitches[1]:.4g} + {each}"
            )
            limits["tooth"][number] = Limit(sum(teeth) + centre, clause, each)
            limits["least"][number] = Limit(None, clause, lower=max(centre - sum(teeth), 0))
        titles = TITLES | {"single_flank_least": "Least tooth-to-tooth composite"} if centre else TITLES
        filtered, scale = self.about_design_value, None if centre else (self.wheels.base_class, math.sqrt(2))
        arc = Measurand("", "", "length", radians_per_um=2e-3 / pair[1].diameter_mm, gap=True, test="kinematic")
        for id, title in titles.items():
            what = id.rpartition("_")[2]
            method = partial(_estimate, what, pair[1], filtered, filtered and design is None)
            measurand = replace(arc, id=id, title=title, least=what == "least", method=method)
            limit = None if required is None else limits[what][required]
            yield Requirement(measurand, limit, limits[what], required, grade_scale=scale)

    def notes(self, specification: Specification) -> Iterator[str]:
        (pinion, wheel), contact_ratio, design = self._pair(specification.drive)
        texts = [self.source, *self.rulings]
        if self.contact:
            texts.append(say("The total contact ratio is {ratio:.4g}.", ratio=contact_ratio))
        elif design is None:
            texts.append(
                say("No design value is given, so it is taken as zero. That can pass a pair, and cannot fail one.")
            )
        cycle = pinion.teeth // math.gcd(pinion.teeth, wheel.teeth)
        if cycle > 1:
            texts.append(
                say(
                    "Every tooth has met all its mates only after {turns} output turns. "
                    "A shorter record can read too low.",
                    turns=cycle,
                )
            )
        return (say("{id!s}: {text}", id=specification.standard.id, text=text) for text in texts)

    def section(self, specification: Specification, evidence: Evidence) -> Document | None:
        from gearnorm_iso1328.waves import wave_page

        return wave_page(evidence.curves(), self._pair(specification.drive)[0][1]) if evidence.curves() else None


def _estimate(what: str, wheel: Wheel, filtered: bool, undesigned: bool, evidence: Evidence) -> Any:
    from gearnorm_iso1328.waves import estimate

    found = estimate(what, wheel, filtered, evidence)
    if found is None or not undesigned:
        return found
    return replace(found, doubts=[*found.doubts, gearnorm.Doubt(0, say(NO_DESIGN_VALUE), math.inf)])
