"""A drive: stages in series, and what is required of them. Read from a drive file."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from gearnorm.base.errors import InputError, quoted, suggest
from gearnorm.base.models import Format, Model, Positive, TypedLimits, validate
from gearnorm.base.option_names import Option
from gearnorm.base.output import PathLike
from gearnorm.base.registry import installed
from gearnorm.base.typed_limits import Bounds
from gearnorm.base.units import Figure, angle_unit
from gearnorm.base.yamlfile import UserData, read_yaml
from gearnorm.drive.orders import DriveLine, order_map
from gearnorm.drive.parts import Backlash, ContactMounting
from gearnorm.drive.shafts import Shaft, shafts_of
from gearnorm.drive.transmission import Transmission

MAX_RATIO = 10**100
MAX_STAGES = 8


class DriveFile(Model):
    """The stages of a drive, from input to output, and what is required of it."""

    format: Format = 1
    name: str | None = None
    stages: Annotated[list[dict[str, Any]], Field(min_length=1, max_length=MAX_STAGES)]
    grade: str | None = None
    level: str | None = None
    standard: str | None = None
    design_size_mm: Positive | None = None
    rated_torque_nm: Positive | None = None
    limits: TypedLimits | None = None
    backlash: Backlash | None = None
    contact_mounting: ContactMounting | None = None


@dataclass(frozen=True)
class Drive:
    """Stages from input to output, with the grade and limits that the drive file asks for.

    `added` holds the keys that plugins add to drive files.
    """

    stages: tuple[Transmission, ...]
    name: str = "Drive"
    grade: str | None = None
    level: str | None = None
    standard: str | None = None
    stated_size_mm: float | None = None
    rated_torque_nm: float | None = None
    limits: Mapping[str, Figure | Bounds] = field(default_factory=dict)
    backlash: Backlash | None = None
    contact_mounting: ContactMounting | None = None
    path: Path | None = None
    source: UserData = field(default=UserData({}, "the drive"), compare=False, repr=False)
    added: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for index, stage in enumerate(self.stages[:-1]):
            if stage.linear_output:
                raise InputError(
                    f"{self.source.where(('stages', index + 1))}: stage {index + 2} cannot follow stage {index + 1} "
                    f"({stage.type_name}), whose output is a travel. List the stages from input to output."
                )
        if self.stated_size_mm and self.stages[-1].linear_output:
            raise InputError(
                f"{self.source.where(('design_size_mm',))}: the design size of a linear output turns its angle into "
                "travel, so it cannot be chosen. Remove design_size_mm."
            )

    @cached_property
    def ratio(self) -> Fraction:
        return math.prod((stage.exact_ratio() for stage in self.stages), start=Fraction(1))

    @cached_property
    def shafts(self) -> list[Shaft]:
        return shafts_of(self.stages)

    @cached_property
    def design_size_mm(self) -> float:
        # 0.1 × 510 is a hair over 51 in binary, which would put it in the wrong interval.
        return round(self.stated_size_mm or self.stages[-1].design_diameter_mm(), 9)

    @property
    def travel_mm_per_turn(self) -> float | None:
        """How far a linear output moves in what counts as one output turn. A shaft has None."""
        return math.pi * self.design_size_mm if self.stages[-1].linear_output else None

    def position(self, radians: float) -> float:
        """An output angle as people give it: in degrees, or in mm of travel."""
        return radians / math.tau * (self.travel_mm_per_turn or 360)

    def error_unit(self, asked: str | None = None) -> str:
        """The unit of errors and limits: the one asked for, or else µm for a linear output and arcmin for a shaft."""
        return angle_unit(asked or ("um" if self.travel_mm_per_turn else "arcmin"))

    @cached_property
    def lines(self) -> tuple[DriveLine, ...]:
        return order_map(self.stages)

    @property
    def input_paths(self) -> list[Path]:
        return [self.path] if self.path else []

    def later_ratio(self, index: int) -> Fraction:
        """Turns of the output of the stage at `index`, from 0, per turn of the drive's."""
        return math.prod((stage.exact_ratio() for stage in self.stages[index + 1 :]), start=Fraction(1))

    def stage(self, number: int | None = None) -> tuple[int, Transmission]:
        """The stage that a user names, counting from 1 at the input, with its number. By default the last."""
        number = len(self.stages) if number is None else number
        if not 1 <= number <= len(self.stages):
            raise InputError(f"there is no stage {number}. The drive has {len(self.stages)}, counted from 1.")
        return number, self.stages[number - 1]


DriveLike = Drive | Mapping[str, Any] | PathLike


def load_drive(drive: DriveLike | UserData) -> Drive:
    """A Drive from a drive file, or from a mapping with the same keys."""
    if isinstance(drive, Drive):
        return drive
    if isinstance(drive, Mapping | UserData):
        path, source = None, drive if isinstance(drive, UserData) else UserData(dict(drive), "the drive")
    else:
        path = Path(drive)
        source = read_yaml(path)
    keys = installed().drive_keys if source.data.keys() - DriveFile.model_fields else {}
    given = validate(
        DriveFile, {key: value for key, value in source.data.items() if key not in keys}, source, also=keys
    )
    loaded = Drive(
        stages=tuple(_stage(stage, index, source) for index, stage in enumerate(given.stages)),
        name=given.name or (path.stem if path else "Drive"),
        grade=given.grade,
        level=given.level,
        standard=given.standard,
        stated_size_mm=given.design_size_mm,
        rated_torque_nm=given.rated_torque_nm,
        limits=given.limits or {},
        backlash=given.backlash,
        contact_mounting=given.contact_mounting,
        path=path,
        source=source,
        added={
            key: validate(keys[key], data, source, (key,), f"{key}: ")
            for key, data in source.data.items()
            if key in keys
        },
    )
    if not Fraction(1, MAX_RATIO) < abs(loaded.ratio) < MAX_RATIO:
        raise InputError(f"{source.where(('stages',))}: the ratio is too far from 1 to work with. Check the sizes.")
    return loaded


def _type_meant(name: str, types: Mapping[str, type[Transmission]]) -> str:
    """The types that are also known by this name, or else the nearest name."""
    from difflib import get_close_matches

    word = re.sub(r"_(gears?|pair|drive|reducer)$", "", re.sub(r"[\s-]+", "_", name[:80].casefold()))
    others = [(other, kind, keys) for kind in types.values() for other, keys in kind.other_names.items()]
    nearest = get_close_matches(word, [*types, *(other for other, _, _ in others)], n=1, cutoff=0.8)
    meant = [
        f"type '{kind.type_name}'" + f" with {keys}" * bool(keys) for other, kind, keys in others if other in nearest
    ]
    return f"For '{nearest[0]}', use {', or '.join(meant)}." if meant else suggest(word, types)


def _stage(data: dict[str, Any], index: int, source: UserData) -> Transmission:
    types = installed().transmissions
    name = str(data.get("type") or "").strip()
    kind = types.get(name) or types.get(name.lower())
    if kind is None:
        problem = f"unknown type {quoted(name)}" if name else "'type' is missing"
        where = source.where(("stages", index, "type"))
        raise InputError(
            "{where}: stage {number}: {problem}. {meant} See gearnorm types; one of your own needs {plugin}.",
            where=where,
            number=index + 1,
            problem=problem,
            meant=_type_meant(name, types),
            plugin=Option("plugin", "FILE"),
        )
    parameters = {key: value for key, value in data.items() if key != "type"}
    return validate(
        kind,
        parameters,
        source,
        ("stages", index),
        f"stage {index + 1} ({kind.type_name}): ",
    )
