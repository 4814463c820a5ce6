"""One wheel: its tolerances at a class, and the class that its measured deviations reach."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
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
    Measurand,
    Option,
    Requirement,
    Specification,
    TestKind,
    Verbatim,
    checked_keywords,
    listed,
    say,
    suggest,
)
from gearnorm_iso1328.edition import Edition, edition
from gearnorm_iso1328.probe import probe_doubts
from gearnorm_iso1328.result import WheelResult, size_facts
from gearnorm_iso1328.wheel_limits import NEEDS, RADIAL, wheel_requirements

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
    """The deviations of one wheel, by id and title."""

    name = "wheel"
    title = "Inspection of a wheel"
    titles: Mapping[str, str]

    def measurands(self, drive: Drive | None) -> Iterable[Measurand]:
        return [Measurand(id, title, "length") for id, title in self.titles.items()]


@checked_keywords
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
    contact_ratio: float | None = None,
    design_um: float | None = None,
    thickness: str | None = None,
    read: "tuple[str, Readings] | list[tuple[str, Readings]] | None" = None,
    **options: Any,
) -> WheelResult:
    """A wheel's tolerances at a class and, given `values` (``{"runout": "20 um"}``) or pitch readings, its class.

    The total `contact_ratio`, or for the 2013 edition the designed tooth-to-tooth value, adds the single-flank
    tolerances, and a fit such as ``"cd25"`` the `thickness`. `read` has each source of readings with what was read
    from it; the worst flank decides. `options` are the `uncertainty` and the report's particulars.
    """
    chosen = edition(standard)
    sizes = _sizes(chosen, {"d": diameter_mm, "m": module_mm, "helix_deg": abs(helix_deg), "b": width_mm})
    if tolerance_class is not None:
        chosen.rules.tolerances_um(tolerance_class, sizes)  # refuses a class that the edition lacks
    requirements, notes = wheel_requirements(chosen, sizes, tolerance_class, contact_ratio, design_um, thickness)
    sources = [read] if isinstance(read, tuple) else read or []
    if cumulative and any(one.single for one in _columns(sources)):
        raise InputError(
            "the header says that the readings are single pitches. Leave out {cumulative}, or head them Fp.",
            cumulative=Option("cumulative"),
        )
    flanks = [(one.values_um, cumulative or one.cumulative) for one in _columns(sources)]
    if pitch_readings_um is not None:
        # These stand for the first column that was read, if one was.
        flanks[:1] = [(list(pitch_readings_um), flanks[0][1] if flanks else cumulative)]
    deviations = _worst_flank(flanks, sizes["teeth"])
    for id in deviations.keys() & (values or {}):
        raise InputError(f"{id} comes from the pitch readings. Leave it out.")
    deviations |= {id: Estimate(_typed(id, text)) for id, text in (values or {}).items()}
    for id in deviations:
        _refuse_unlimited(id, requirements, chosen, tolerance_class)
    if tolerance_class is None and not (deviations or thickness):
        raise InputError(
            "give {tolerance_class} for its tolerances, or {value} or {pitch_readings} for the class reached.",
            tolerance_class=Option("tolerance_class", flag="--class"),
            value=Option("values"),
            pitch_readings=Option("pitch_readings"),
        )
    unjudged = WheelResult(chosen, sizes, tolerance_class, requirements, [*_notes(chosen, sizes, deviations), *notes])
    return _judged(unjudged, deviations, sources, options)


def _columns(sources: "Sequence[tuple[str, Readings]]") -> "list[Readings]":
    return [one for _, readings in sources for one in (readings, *readings.others)]


def _worst_flank(flanks: Sequence[tuple[Sequence[float], bool]], teeth: float) -> dict[str, Estimate]:
    """Each flank is its readings, and whether they are cumulative. A pass must hold with the doubts of every flank."""
    deviations = [_from_readings(readings, cumulative, teeth) for readings, cumulative in flanks]
    estimates = {}
    for id in deviations[0] if deviations else ():
        worst = max(own[id] for own in deviations)
        doubts = [
            replace(doubt, more=own[id] + doubt.more - worst)
            for own, (readings, cumulative) in zip(deviations, flanks, strict=True)
            for doubt in probe_doubts(id, own[id], readings, cumulative)
        ]
        estimates[id] = Estimate(worst, doubts=doubts)
    return estimates


def _judged(
    result: WheelResult,
    deviations: Mapping[str, Estimate],
    sources: "Sequence[tuple[str, Readings]]",
    options: Mapping[str, Any],
) -> WheelResult:
    """Only what was measured is required, and the summary names the rest."""
    chosen = result.edition
    columns = _columns(sources)
    column_names = ", ".join(dict.fromkeys(one.column for one in columns if one.column)) or None
    file_notes = list(dict.fromkeys(note for one in columns for note in one.notes))
    if len(columns) > 1:
        file_notes.append(say("Each pitch deviation is the worst of {count} sets of readings.", count=len(columns)))
    evidence = Evidence(
        dict(deviations.items()),
        [*file_notes, *result.notes],
        [Doubt(math.inf, why) for one in columns for why in one.unsettled],
        facts=[*size_facts(result.sizes), ("Column of pitch readings", Verbatim(column_names or ""))],
        grids=[result.grid()],
        unused=[what for one in columns for what in one.unused],
        layout="guessed" if any(one.column for one in columns) else None,
    )
    kind = WheelTest({id: one.measurand.title for id, one in result.requirements.items()})
    required = [result.requirements[id] for id in deviations]
    specification = Specification.of(
        required, chosen.id, chosen.title, chosen.rules.source, chosen.checksum, result.class_required
    )
    files = [source for source, readings in sources if readings.column and Path(source).is_file()]
    found = gearnorm.assess_test(kind, evidence, specification=specification, read_from=files, **options).assessment
    if untested := [id for id in {**chosen.rules.tolerances, **result.requirements} if id not in deviations]:
        not_tested = say("Not tested: {names}.", names=listed([Verbatim(id) for id in untested], most=len(untested)))
        found = found.model_copy(update={"summary": listed([found.summary, not_tested], " ")})
    return replace(
        result,
        notes=list(evidence.notes),
        assessment=found if deviations else None,
        pitch_column=column_names,
        file_notes=file_notes,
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
            "there are {count} pitch readings, but the sizes give {teeth:g} teeth. Give one number for each "
            "tooth, and {helix} for a helical wheel.",
            count=len(readings_um),
            teeth=teeth,
            helix=Option("helix_deg"),
        )
    if min(readings_um) == max(readings_um):
        raise InputError(
            "the pitch readings are all the same, as from a stuck probe, a wrong column or too few digits. Check "
            "them; deviations known otherwise go in {value}.",
            value=Option("values"),
        )
    return pitch_deviations(readings_um, cumulative)


def _typed(id: str, text: str) -> float:
    """Slopes and single pitches have a sign, and their tolerances hold on both sides. A thickness keeps its sign."""
    bare = text.strip().lstrip("-−") if id.endswith("_slope") or id in ("single_pitch", "thickness") else text
    return Figure.parse(bare).to("length") * (-1 if id == "thickness" and bare != text.strip() else 1)


def _refuse_unlimited(id: str, requirements: Mapping[str, Requirement], chosen: Edition, required: int | None) -> None:
    if id in requirements:
        if required is not None and requirements[id].limit is None:
            classes = list(requirements[id].by_grade)
            raise InputError(f"{id} has no class {required}. Its classes are {classes[0]} to {classes[-1]}.")
    elif id in NEEDS:
        raise InputError("{id} needs {options}.", id=id, options=NEEDS[id])
    elif id in chosen.rules.tolerances:
        raise InputError("{id} needs the face width. Give {width}.", id=id, width=Option("width_mm"))
    else:
        raise InputError(f"{chosen.id} has no deviation '{id}'. {suggest(id, [*chosen.rules.tolerances, *NEEDS])}")


def _notes(chosen: Edition, sizes: Mapping[str, float], deviations: Mapping[str, Estimate]) -> list[str]:
    notes = []
    if "b" in chosen.rules.valid and "b" not in sizes:
        notes.append(say("The helix tolerances need the face width ({width}).", width=Option("width_mm")))
    if deviations and not deviations.keys() >= chosen.rules.tolerances.keys():
        notes.append(say("The class reached covers only what was measured: {ids!s}.", ids=", ".join(deviations)))
    radial = chosen is not RADIAL and deviations.keys() & RADIAL.rules.tolerances.keys()
    return [*notes, chosen.rules.source, *[RADIAL.rules.source] * bool(radial)]
