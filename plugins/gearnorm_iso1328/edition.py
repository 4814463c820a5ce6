"""The editions, as part standards that a drive's budget and ``tables`` can use."""

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property
from importlib.resources import files
from pathlib import Path

from gearnorm import InputError, Wheel, load_standard, read_yaml, say, suggest, validate
from gearnorm_iso1328.rules import Rules
from gearnorm_iso1328.tables import WheelTables

# What stands in for each tolerance of the norm's budgets.
BUDGET_KEYS = {
    "total_pitch_um": "total_pitch",
    "profile_um": "total_profile",
    "runout_um": "runout",
    "base_pitch_um": "single_pitch",
    "helix_um": "total_helix",
    "tooth_cyclic_um": "single_pitch",
}


@dataclass(frozen=True)
class Edition:
    id: str

    @cached_property
    def rules(self) -> Rules:
        source = read_yaml(Path(str(files("gearnorm_standards") / f"{self.id.replace(':', '-')}.yaml")))
        return validate(Rules, source.data, source)

    @property
    def title(self) -> str:
        return self.rules.title

    @cached_property
    def checksum(self) -> str:
        return hashlib.sha256(self.rules.model_dump_json().encode()).hexdigest()

    @property
    def budget_note(self) -> str:
        return say(
            "Part tolerances are from the classes of {id}, whereas the book uses those of GOST "
            "1643-81. ISO has no base-pitch or tooth-frequency tolerance: its single pitch stands in "
            "for both, unless they are given.",
            id=self.id,
        )

    def part_tolerances(self, wheel: Wheel, face_width_mm: float | None, tolerance_class: int) -> dict[str, float]:
        sizes = {"d": wheel.diameter_mm, "m": wheel.module_mm, "teeth": wheel.teeth, "helix_deg": abs(wheel.helix_deg)}
        found = self.rules.tolerances_um(tolerance_class, sizes | ({"b": face_width_mm} if face_width_mm else {}))
        return {key: found[name] for key, name in BUDGET_KEYS.items() if name in found}

    def tables(self, classes: list[int] | None = None) -> WheelTables:
        tables = WheelTables(self.rules, self.checksum, sorted(set(classes or self.rules.every_class)))
        if not self.id.startswith("iso1328-1"):
            return tables
        return replace(tables, annex=replace(tables, rules=load_standard(self.id).rules.tabulated()))


EDITIONS = {id: Edition(id) for id in ("iso1328-1:2013", "iso1328-1:1995", "iso1328-2:1997")}


def edition(name: str) -> Edition:
    if name.lower() not in EDITIONS:
        raise InputError(f"'{name}' is not a standard for wheels. {suggest(name, EDITIONS)}")
    return EDITIONS[name.lower()]
