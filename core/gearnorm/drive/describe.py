"""``describe`` and ``types``: what a drive is, and which types are installed."""

import inspect
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from gearnorm.base.document import Cell, Document, Entry, Grid, shown
from gearnorm.base.errors import InputError
from gearnorm.base.messages import Verbatim, listed, say
from gearnorm.base.notebook import InNotebook
from gearnorm.base.registry import installed
from gearnorm.drive.drive import Drive, DriveLike, load_drive
from gearnorm.drive.orders import plain_number
from gearnorm.drive.transmission import Transmission

if TYPE_CHECKING:
    from gearnorm.geometry import Outline

MAX_SPEED_RPM = 1_000_000
UNIT_NAMES = {"mm": "mm", "um": "µm", "deg": "°", "nm": "N·m"}


def ratio_text(drive: Drive) -> str:
    ratio = drive.ratio
    return str(ratio) if ratio.denominator == 1 else f"{ratio} = {float(ratio):.6g}"


def travel_facts(
    stages: Sequence[Mapping[str, Any]], ratio: float | None, curves_deg: Sequence[Sequence[float]] = ()
) -> list[tuple[str, str]]:
    """What a turn is on a linear output, from the stages' records, and how far these curves go. A shaft has neither."""
    if not (stages and ratio and (travel := stages[-1].get("travel_mm_per_turn"))):
        return []
    words = say("{travel:.6g} mm an output turn, {lead:.6g} mm an input turn", travel=travel, lead=travel / abs(ratio))
    ends = [end(curve) * travel / 360 for curve in curves_deg for end in (min, max)]
    recorded = (
        [("Travel recorded", say("{start:z.0f} to {end:z.0f} mm", start=min(ends), end=max(ends)))] if ends else []
    )
    return [("Output travel", words), *recorded]


def _geometry(stage: Transmission) -> dict[str, float | str]:
    return {key: round(value, 9) + 0 if isinstance(value, float) else value for key, value in stage.geometry().items()}


def stage_record(stage: Transmission) -> dict[str, Any]:
    """A stage for JSON."""
    travel = {"travel_mm_per_turn": round(math.pi * stage.design_diameter_mm(), 9)} if stage.linear_output else {}
    return {
        "type": stage.type_name,
        "parameters": stage.model_dump(mode="json", by_alias=True, exclude_none=True),
        "ratio": plain_number(stage.exact_ratio()),
        "design_size_mm": round(stage.design_diameter_mm(), 9),
        **travel,
        "geometry": _geometry(stage),
    }


def parameter_grid(stages: Sequence[Mapping[str, Any]]) -> Grid:
    """The teeth, module and other plain keys of each stage, from its record."""
    rows: list[list[Entry]] = []
    for number, stage in enumerate(stages, 1):
        keys = [
            (key, value)
            for key, value in dict(stage.get("parameters") or {}).items()
            if isinstance(value, str | int | float)
        ]
        sizes = [_geometry_row(key, value) for key, value in keys if value]
        texts = [
            say("{name}: {value} {unit}" if unit else "{name}: {value}", name=name, value=shown(value), unit=unit)
            for name, value, unit in sizes
        ]
        rows.append([number, Verbatim(stage.get("type")), listed(texts, "; ")])
    return Grid("Stages", "The drive, from input to output", [["Stage", "Type", "Parameters"]], rows)


def _geometry_row(key: str, value: float | str) -> list[Entry]:
    """``tip_diameter_mm`` is shown as "Tip diameter", in mm."""
    name, _, unit = key.rpartition("_")
    name, unit = (name, UNIT_NAMES[unit]) if name and unit in UNIT_NAMES else (key, "")
    entry: Entry = value
    if isinstance(value, bool):
        entry = "yes" if value else "no"
    elif isinstance(value, float) and not value.is_integer() and abs(value) >= 1:
        entry = Cell(value, 3)
    return [name[:1].upper() + name[1:].replace("_", " "), entry, unit]


@dataclass(frozen=True)
class Description(InNotebook):
    """A drive's ratio, geometry and lines. Unless it is `drawn`, its page is without the drawings."""

    kind: ClassVar[str] = "description"
    drive: Drive
    speed_rpm: float | None = None
    drawn: bool = True

    @property
    def input_paths(self) -> list[Path]:
        return self.drive.input_paths

    @property
    def output_speed_rpm(self) -> float | None:
        return None if self.speed_rpm is None else float(self.speed_rpm / self.drive.ratio)

    def speeds_rpm(self) -> list[dict[str, float] | None]:
        """For each stage, the speed of every member."""
        if self.speed_rpm is None:
            return [None] * len(self.drive.stages)
        found: list[dict[str, float] | None] = []
        output = Fraction(self.speed_rpm)
        for stage in self.drive.stages:
            output /= stage.exact_ratio()
            found.append({member: float(turns * output) for member, turns in stage.speeds().items()})
        return found

    def frequency_hz(self, order: Fraction) -> float | None:
        return None if self.output_speed_rpm is None else abs(self.output_speed_rpm) * order / 60

    @property
    def outlines(self) -> "list[Outline]":
        """The drawings of all stages, side by side."""
        placed: list[Outline] = []
        for stage in self.drive.stages:
            outlines, shift = list(stage.drawing()), 0.0
            if placed and outlines:
                before, own = ([point.real for one in part for point in one.points] for part in (placed, outlines))
                shift = max(before) - min(own) + (max(own) - min(own)) / 10
            placed += [outline.moved(shift) for outline in outlines]
        return placed

    def to_dict(self) -> dict[str, Any]:
        drive = self.drive
        return {
            "format": 1,
            "name": drive.name,
            "ratio": plain_number(drive.ratio),
            "ratio_exact": str(drive.ratio),
            "design_size_mm": drive.design_size_mm,
            "speed_rpm": self.speed_rpm,
            "output_speed_rpm": self.output_speed_rpm,
            "stages": [
                stage_record(stage) | {"speeds_rpm": speeds, "notes": list(stage.notes())}
                for stage, speeds in zip(drive.stages, self.speeds_rpm(), strict=True)
            ],
            "lines": [
                {
                    "order": plain_number(line.order),
                    "order_exact": str(line.order),
                    "frequency_hz": self.frequency_hz(line.order),
                    "slots": list(line.slots),
                    "cause": line.cause,
                    "causes": [{"stage": c.stage or 1, "part": c.part, "fault": c.fault} for c in line.causes],
                }
                for line in drive.lines
            ],
        }

    def _grids(self) -> Iterator[Grid]:
        stages = list(enumerate(self.drive.stages, 1))
        rows: list[list[Entry]] = [
            [n, Verbatim(stage.type_name), plain_number(stage.exact_ratio()), stage.design_diameter_mm()]
            for n, stage in stages
        ]
        yield Grid("Stages", "Stages, from input to output", [["Stage", "Type", "Ratio", "Design size, mm"]], rows)
        for n, stage in stages:
            if rows := [_geometry_row(key, value) for key, value in _geometry(stage).items()]:
                yield Grid(
                    say("Stage {n}", n=n), say("Geometry of stage {n}", n=n), [["Quantity", "Value", "Unit"]], rows
                )
        rows = [
            [n, member, Cell(rpm, 2 if abs(rpm) >= 100 else 3) if abs(rpm) >= 1 else rpm]
            for n, speeds in enumerate(self.speeds_rpm(), 1)
            for member, rpm in (speeds or {}).items()
        ]
        if rows:
            yield Grid("Speeds", "Speeds of the members", [["Stage", "Member", "Speed, rpm"]], rows, labels=2)
        timed = self.speed_rpm is not None
        yield Grid(
            "Lines",
            "Lines, in cycles per output revolution",
            [["Order", *["Frequency, Hz"] * timed, "Slots", "Cause"]],
            [
                [
                    plain_number(line.order),
                    *[self.frequency_hz(line.order)] * timed,
                    Verbatim(", ".join(line.slots)),
                    line.cause,
                ]
                for line in self.drive.lines
            ],
            ["A line without a slot has no allowance of its own; it counts through F."],
        )

    def document(self) -> Document:
        drive = self.drive
        facts = [
            ("Ratio", ratio_text(drive)),
            ("Design size", say("{design_size_mm} mm", design_size_mm=drive.design_size_mm)),
            *travel_facts([stage_record(drive.stages[-1])], float(drive.ratio)),
        ]
        if self.speed_rpm is not None and self.output_speed_rpm is not None:
            output = say("{output_speed_rpm:.5g} rpm", output_speed_rpm=self.output_speed_rpm)
            if drive.travel_mm_per_turn:
                output = say("{speed:.5g} mm/s", speed=self.output_speed_rpm * drive.travel_mm_per_turn / 60)
            facts += [("Input speed", say("{speed_rpm:g} rpm", speed_rpm=self.speed_rpm)), ("Output speed", output)]
        notes, charts = [], []
        for n, stage in enumerate(drive.stages, 1):
            notes += [
                say("Stage {n}. {note}", n=n, note=note) if len(drive.stages) > 1 else note for note in stage.notes()
            ]
            if self.drawn and (outlines := list(stage.drawing())):
                from gearnorm.geometry import chart

                charts.append(chart(say("Drawing of stage {n}", n=n), outlines))
        return Document(Verbatim(drive.name), facts, list(self._grids()), notes, charts)


def describe(drive: DriveLike, speed_rpm: float | None = None) -> Description:
    """The signed ratio, geometry and lines of a drive; with its input speed, every member's speed as well."""
    if speed_rpm is not None and not 0 < abs(speed_rpm) <= MAX_SPEED_RPM:
        raise InputError(f"the speed {speed_rpm:g} cannot be used. Give the input's, in rpm, up to {MAX_SPEED_RPM:,}.")
    return Description(load_drive(drive), speed_rpm)


@dataclass(frozen=True)
class TypeList(InNotebook):
    """The installed transmission types, and the plugins that failed in whole or in part."""

    kind: ClassVar[str] = "types"
    types: tuple[dict[str, Any], ...]
    failures: dict[str, str]

    def to_dict(self) -> dict[str, Any]:
        failed = [{"plugin": name, "error": error} for name, error in self.failures.items()]
        return {"format": 1, "types": list(self.types), "failed_plugins": failed}

    def document(self) -> Document:
        rows = [
            [
                Verbatim(kind["name"]),
                kind["summary"],
                *(Verbatim(", ".join(kind[keys])) for keys in ("required", "optional")),
            ]
            for kind in self.types
        ]
        notes = [say("Every type also takes: {keys}.", keys=Verbatim(", ".join(Transmission.model_fields)))]
        notes += [
            say("Plugin {name!s} failed: {error!s}", name=repr(name), error=why) for name, why in self.failures.items()
        ]
        grid = Grid("Types", "", [["Type", "What it is", "Required keys", "Optional keys"]], rows)
        return Document("Transmission types", grids=[grid], notes=notes)


def summary(kind: type[Transmission]) -> str:
    """The first line of a type's docstring."""
    return inspect.cleandoc(kind.__doc__ or "").partition("\n")[0]


def types() -> TypeList:
    """The installed transmission types, with their keys."""
    records = []
    for name, kind in installed().transmissions.items():
        own = {i.alias or key: i for key, i in kind.model_fields.items() if key not in Transmission.model_fields}
        # A type that builds on another has its keys in the order of its first example, not of its classes.
        own = {key: own[key] for example in kind.examples[:1] for key in example if key in own} | own
        records.append(
            {
                "name": name,
                "summary": summary(kind),
                "required": [key for key, info in own.items() if info.is_required()],
                "optional": [key for key, info in own.items() if not info.is_required()],
                "examples": [{"type": name, **example} for example in kind.examples],
            }
        )
    return TypeList(tuple(records), dict(installed().failures))
