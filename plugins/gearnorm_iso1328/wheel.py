"""One wheel: its tolerances at a class, and the class that its measured deviations reach."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from typing import TYPE_CHECKING, Any

import gearnorm
from gearnorm import (
    Doubt,
    Drive,
    Estimate,
    Evidence,
    Figure,
    InputError,
    Limit,
    Measurand,
    Requirement,
    Specification,
    TestKind,
    Verbatim,
    say,
    suggest,
)
from gearnorm_iso1328.edition import Edition, edition
from gearnorm_iso1328.result import WheelResult, size_facts, tolerance_grid

if TYPE_CHECKING:
    from gearnorm_iso1328.readings import Readings

__all__ = ["WheelResult", "pitch_deviations", "wheel"]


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
class WheelTest(TestKind):
    """The deviations of one wheel, as an edition names them."""

    name = "wheel"
    title = "Inspection of a wheel"
    edition: Edition

    def measurands(self, drive: Drive | None) -> Iterable[Measurand]:
        return [Measurand(name, formula.title, "length") for name, formula in self.edition.rules.tolerances.items()]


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
    read: "tuple[str, Readings] | None" = None,
    **options: Any,
) -> WheelResult:
    """A wheel's tolerances at a class and, given `values` (``{"runout": "20 um"}``) or pitch readings, its class.

    `read` is where the readings came from. `options` are the `uncertainty` and the report's particulars.
    """
    chosen = edition(standard)
    sizes = _sizes(chosen, {"d": diameter_mm, "m": module_mm, "helix_deg": abs(helix_deg), "b": width_mm})
    by_class = {number: chosen.rules.tolerances_um(number, sizes) for number in chosen.rules.every_class}
    deviations = {} if pitch_readings_um is None else _from_readings(pitch_readings_um, cumulative, sizes["teeth"])
    for name, text in (values or {}).items():
        deviations[name] = _typed(name, text, deviations, chosen, by_class[chosen.rules.base_class])
    if tolerance_class is None and not deviations:
        raise InputError("give --class for its tolerances, or --value or --pitch-readings for the class reached.")
    required = {} if tolerance_class is None else chosen.rules.tolerances_um(tolerance_class, sizes)
    source, readings = read or ("", None)
    column, file_notes = (readings.column, readings.notes) if readings else (None, [])
    notes = [*file_notes, *_notes(chosen, sizes, deviations)]
    evidence = Evidence(
        {name: Estimate(value) for name, value in deviations.items()},
        notes,
        [Doubt(math.inf, why) for why in (readings.unsettled if readings else ())],
        facts=[*size_facts(sizes), ("Column of pitch readings", Verbatim(column or ""))],
        grids=[tolerance_grid(chosen, required)],
        unused=readings.unused if readings else (),
    )
    kind, files = WheelTest(chosen), [source] * Path(source).is_file() if column else []
    specification = _specification(kind, deviations, by_class, tolerance_class)
    judged = gearnorm.assess_test(kind, evidence, specification=specification, read_from=files, **options).assessment
    return WheelResult(
        chosen, sizes, tolerance_class, required, notes, judged if deviations else None, column, file_notes
    )


def _sizes(chosen: Edition, given: Mapping[str, float | None]) -> dict[str, float]:
    sizes = {key: size for key, size in given.items() if size is not None}
    if fault := chosen.rules.outside(sizes) or (
        None if sizes["helix_deg"] < 90 else "the helix angle must be under 90°"
    ):
        raise InputError(f"{fault}. Check the sizes.")
    return sizes | {"teeth": round(sizes["d"] * math.cos(math.radians(sizes["helix_deg"])) / sizes["m"], 2)}


def _from_readings(readings_um: Sequence[float], cumulative: bool, teeth: float) -> dict[str, float]:
    if abs(len(readings_um) - teeth) > 0.5 or not all(map(math.isfinite, readings_um)):
        raise InputError(
            f"there are {len(readings_um)} pitch readings, but the sizes give {teeth:g} teeth. "
            "Give one number for each tooth, and --helix for a helical wheel."
        )
    if min(readings_um) == max(readings_um):
        raise InputError(
            "the pitch readings are all the same, as from a stuck probe, a wrong column or too few digits. "
            "Check them; deviations known otherwise go in --value."
        )
    return pitch_deviations(readings_um, cumulative)


def _typed(name: str, text: str, known: Mapping[str, float], chosen: Edition, tolerances: Mapping[str, float]) -> float:
    if name not in chosen.rules.tolerances:
        raise InputError(f"{chosen.id} has no deviation '{name}'. {suggest(name, chosen.rules.tolerances)}")
    if name in known:
        raise InputError(f"{name} comes from the pitch readings. Leave it out.")
    if name not in tolerances:
        raise InputError(f"{name} needs the face width. Give --width.")
    # Slopes and single pitches have a sign, and their tolerances hold on both sides.
    signed = name.endswith("_slope") or name == "single_pitch"
    return Figure.parse(text.strip().lstrip("-−") if signed else text).to("length")


def _notes(chosen: Edition, sizes: Mapping[str, float], deviations: Mapping[str, float]) -> list[str]:
    notes = [say("The helix tolerances need the face width (--width).")] * ("b" not in sizes)
    if deviations and len(deviations) < len(chosen.rules.tolerances):
        notes.append(say("The class reached covers only what was measured: {ids!s}.", ids=", ".join(deviations)))
    return [*notes, chosen.rules.source]


def _specification(
    kind: WheelTest, measured: Iterable[str], by_class: Mapping[int, Mapping[str, float]], required: int | None
) -> Specification:
    """Only what was measured is required."""
    measurands, requirements = {one.id: one for one in kind.declared(None)}, []
    for name in measured:
        limits = {
            number: Limit(tolerances[name], say("class {number}", number=number))
            for number, tolerances in by_class.items()
        }
        limit = None if required is None else limits[required]
        requirements.append(
            Requirement(
                measurands[name], limit, limits, required, grade_scale=(kind.edition.rules.base_class, math.sqrt(2))
            )
        )
    chosen = kind.edition
    return Specification.of(requirements, chosen.id, chosen.title, chosen.rules.source, chosen.checksum, required)
