"""One wheel: its tolerances at a class, and the class that its measured deviations reach."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, ClassVar

from gearnorm import Document, Entry, Figure, Grid, InputError, Verbatim, listed, say, suggest, within
from gearnorm_iso1328.edition import Edition, edition
from gearnorm_iso1328.rules import SIZE_NAMES
from gearnorm_iso1328.tables import in_um


def pitch_deviations(readings_um: Sequence[float], cumulative: bool = False) -> dict[str, float]:
    """Single and total pitch deviation, from one reading for each tooth.

    Readings are of each pitch against any fixed setting, as a comparator gives them; or, with `cumulative`,
    of each flank's position against a dividing head. Either way the pitches close round the wheel.

    >>> pitch_deviations([3, 1, -1, 1])
    {'single_pitch': 2.0, 'total_pitch': 2.0}
    """
    readings = [float(reading) for reading in readings_um]
    if cumulative:
        readings = [after - before for before, after in zip(readings, [*readings[1:], readings[0]], strict=True)]
    mean = math.fsum(readings) / len(readings)
    positions = list(accumulate(reading - mean for reading in readings))
    single = max(abs(reading - mean) for reading in readings)
    return {"single_pitch": round(single, 9), "total_pitch": round(max(positions) - min(positions), 9)}


@dataclass(frozen=True)
class WheelResult:
    """`tolerances` and `deviations` are in µm. `classes` holds None for one coarser than every class."""

    kind: ClassVar[str] = "wheel"
    edition: Edition
    sizes: dict[str, float]
    class_required: int | None
    tolerances: dict[str, float]
    deviations: dict[str, float]
    classes: dict[str, int | None]
    input_paths: list[str] = field(default_factory=list)
    pitch_column: str | None = None
    file_notes: list[str] = field(default_factory=list)

    @property
    def class_achieved(self) -> int | None:
        reached = [value for value in self.classes.values() if value is not None]
        return max(reached) if reached and len(reached) == len(self.classes) else None

    def _verdict(self, name: str) -> str | None:
        if name not in self.deviations or name not in self.tolerances:
            return None
        return "pass" if within(self.deviations[name], self.tolerances[name]) else "fail"

    @property
    def verdict(self) -> str | None:
        verdicts = set(map(self._verdict, self.deviations))
        return "fail" if "fail" in verdicts else "pass" if "pass" in verdicts else None

    @property
    def exit_code(self) -> int:
        return int(self.verdict == "fail")

    @property
    def notes(self) -> list[str]:
        rules = self.edition.rules
        notes = ["The helix tolerances need the face width (--width)."] * ("b" not in self.sizes)
        if self.deviations and len(self.deviations) < len(rules.tolerances):
            notes.append(say("The class reached covers only what was measured: {ids}.", ids=listed(self.deviations)))
        return [*self.file_notes, *notes, rules.source]

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": 1,
            "verdict": self.verdict,
            "standard": self.edition.id,
            "standard_checksum": self.edition.checksum,
            "diameter_mm": self.sizes["d"],
            "module_mm": self.sizes["m"],
            "width_mm": self.sizes.get("b"),
            "class_required": self.class_required,
            "class_achieved": self.class_achieved,
            "pitch_column": self.pitch_column,
            "unit": "um",
            "tolerances": self.tolerances,
            "deviations": [
                {
                    "id": name,
                    "value": value,
                    "limit": self.tolerances.get(name),
                    "class": self.classes[name],
                    "verdict": self._verdict(name),
                }
                for name, value in self.deviations.items()
            ],
            "notes": self.notes,
        }

    def document(self) -> Document:
        header: list[Entry] = [
            "Deviation",
            "Id",
            "Tolerance, µm",
            *["Measured, µm", "Class", "Verdict"] * bool(self.deviations),
        ]
        rows = []
        for name, formula in self.edition.rules.tolerances.items():
            if name in self.tolerances or name in self.deviations:
                reached = "none" if self.classes.get(name, 0) is None else self.classes.get(name)
                tolerance = in_um(self.tolerances[name]) if name in self.tolerances else None
                row: list[Entry] = [
                    formula.title,
                    Verbatim(name),
                    tolerance,
                    self.deviations.get(name),
                    reached,
                    self._verdict(name),
                ]
                rows.append(row[: len(header)])
        facts = [
            (SIZE_NAMES[key].capitalize(), say("{n:g} mm", n=self.sizes[key])) for key in "dmb" if key in self.sizes
        ]
        facts += [("Class required", str(self.class_required))] * (self.class_required is not None)
        facts += [("Column of pitch readings", Verbatim(self.pitch_column))] * bool(self.pitch_column)
        reached = "coarser than every class" if self.class_achieved is None else f"class {self.class_achieved}"
        title = (
            f"The wheel is {reached}"
            if self.deviations
            else say("Tolerances of class {class_required}", class_required=self.class_required)
        )
        return Document(
            f"{self.verdict.upper()}: {title}" if self.verdict else title,
            facts,
            [Grid("Tolerances", "", [header], rows)],
            self.notes,
            footer=say("{id}, checksum {sum}", id=self.edition.id, sum=self.edition.checksum[:16]),
        )


def wheel(
    *,
    diameter_mm: float,
    module_mm: float,
    width_mm: float | None = None,
    helix_deg: float = 0,
    tolerance_class: int | None = None,
    standard: str = "iso1328-1:2013",
    values: Mapping[str, str] | None = None,
    pitch_readings_um: Sequence[float] | None = None,
    cumulative: bool = False,
) -> WheelResult:
    """A wheel's tolerances at a class and, given `values` (``{"runout": "20 um"}``) or pitch readings, its class."""
    chosen = edition(standard)
    rules = chosen.rules
    sizes = {"d": diameter_mm, "m": module_mm, "helix_deg": abs(helix_deg)} | (
        {} if width_mm is None else {"b": width_mm}
    )
    if fault := rules.outside(sizes) or (None if abs(helix_deg) < 90 else "the helix angle must be under 90°"):
        raise InputError(f"{fault}. Check the sizes.")
    sizes["teeth"] = round(diameter_mm * math.cos(math.radians(helix_deg)) / module_mm, 2)
    by_class = {number: rules.tolerances_um(number, sizes) for number in rules.every_class}

    deviations = {}
    if pitch_readings_um is not None:
        if abs(len(pitch_readings_um) - sizes["teeth"]) > 0.5 or not all(map(math.isfinite, pitch_readings_um)):
            raise InputError(
                f"there are {len(pitch_readings_um)} pitch readings, but the sizes give {sizes['teeth']:g} teeth. "
                "Give one number for each tooth, and --helix for a helical wheel."
            )
        if min(pitch_readings_um) == max(pitch_readings_um):
            raise InputError(
                "the pitch readings are all the same, as from a stuck probe, a wrong column or too few digits. "
                "Check them; deviations known otherwise go in --value."
            )
        deviations = pitch_deviations(pitch_readings_um, cumulative)
    for name, text in (values or {}).items():
        if name not in rules.tolerances:
            raise InputError(f"{rules.id} has no deviation '{name}'. {suggest(name, rules.tolerances)}")
        if name in deviations or name not in by_class[rules.base_class]:
            raise InputError(
                f"{name} comes from the pitch readings. Leave it out."
                if name in deviations
                else f"{name} needs the face width. Give --width."
            )
        # Slopes and single pitches have a sign, and their tolerances hold on both sides.
        signed = name.endswith("_slope") or name == "single_pitch"
        deviations[name] = Figure.parse(text.strip().lstrip("-−") if signed else text).to("length")
    if tolerance_class is None and not deviations:
        raise InputError("give --class for its tolerances, or --value or --pitch-readings for the class reached.")
    classes = {
        name: next((c for c, limits in by_class.items() if within(value, limits[name])), None)
        for name, value in deviations.items()
    }
    required = {} if tolerance_class is None else rules.tolerances_um(tolerance_class, sizes)
    return WheelResult(chosen, sizes, tolerance_class, required, deviations, classes)
