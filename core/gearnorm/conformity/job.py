"""Everything about a check but the measurement, settled once so that a lot can share it."""

import hashlib
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any

from gearnorm.base.registry import installed
from gearnorm.base.units import angle_unit
from gearnorm.base.yamlfile import unreadable
from gearnorm.conformity.decision import Rule
from gearnorm.conformity.details import Details, DetailsLike, load_details
from gearnorm.conformity.result import InputFile
from gearnorm.conformity.uncertainty import Uncertainties, uncertainties
from gearnorm.conformity.values import given_values
from gearnorm.drive.conditions import Conditions
from gearnorm.drive.describe import stage_record
from gearnorm.drive.drive import DriveLike
from gearnorm.drive.orders import DriveLine
from gearnorm.measure.kinematic.stand import Stand, StandLike, load_stand
from gearnorm.norm.basis import Basis, basis_for
from gearnorm.norm.criteria import Criterion
from gearnorm.norm.limits import criteria_for
from gearnorm.norm.loading import StandardLike
from gearnorm.norm.sheet import planned_test


@dataclass(frozen=True)
class Job:
    basis: Basis
    criteria: list[Criterion]
    stand: Stand
    values: Mapping[str | Fraction, float]
    unit: str
    rule: Rule
    details: Details
    inputs: list[InputFile]
    versions: dict[str, str]

    @cached_property
    def uncertainties(self) -> Uncertainties:
        return uncertainties(self.stand.uncertainty, self.criteria, self.basis)

    @cached_property
    def limited(self) -> dict[Fraction, DriveLine]:
        """The lines that have a limit, by order."""
        return {criterion.line.order: criterion.line for criterion in self.criteria if criterion.line}

    @cached_property
    def lines(self) -> list[DriveLine]:
        """The drive's lines, and those that only a limit or a value names."""
        every = self.limited | {line.order: line for line in self.basis.drive.lines}
        return sorted(every.values(), key=lambda line: line.order)

    @cached_property
    def stages(self) -> list[dict[str, Any]]:
        return [stage_record(stage) for stage in self.basis.drive.stages]

    @cached_property
    def test(self) -> dict[str, int]:
        return planned_test(self.basis, self.criteria)

    def under(self, speed_rpm: float | None, load_nm: float | None) -> "Job":
        """The job at other conditions, where they are given."""
        usual = self.basis.conditions
        conditions = Conditions(
            usual.speed_rpm if speed_rpm is None else speed_rpm, usual.load_nm if load_nm is None else load_nm
        )
        basis = replace(self.basis, conditions=conditions)
        return self if conditions == usual else replace(self, basis=basis, criteria=criteria_for(basis))

    def with_values(self, values: Mapping[str, object]) -> "Job":
        figures, criteria = given_values(values, self.criteria, self.basis)
        return replace(self, criteria=criteria, values=figures) if values else self


def input_file(role: Any, name: str, path: Path | None = None) -> InputFile:
    """A file with its checksum. `path` is where it can be read, if not under its name."""
    digest = hashlib.sha256()
    try:
        with open(path or name, "rb", buffering=0) as file:
            while block := file.read(min(os.fstat(file.fileno()).st_size + 1, 1 << 20)):
                digest.update(block)
    except OSError as error:
        raise unreadable(Path(name), error) from error
    return InputFile(role=role, name=printable(name), sha256=digest.hexdigest())


def printable(name: str) -> str:
    """A file's name in another code page is no valid text."""
    return name.encode(errors="replace").decode()


def prepare(
    drive: DriveLike,
    *,
    grade: int | str | None = None,
    level: str | None = None,
    standard: StandardLike = None,
    speed_rpm: float | None = None,
    load_nm: float | None = None,
    values: Mapping[str, object] | None = None,
    unit: str = "arcmin",
    stand: StandLike = None,
    details: DetailsLike = None,
    **options: Any,
) -> Job:
    particulars = load_details(details, {key: options.pop(key, None) for key in Details.model_fields})
    setup = load_stand(stand, options)
    speed_rpm = setup.speed_rpm if speed_rpm is None else speed_rpm
    basis = basis_for(drive, grade, level, standard, speed_rpm, setup.load_nm if load_nm is None else load_nm)
    rule = Rule.chosen(setup.rule, setup.guard_band, bool(setup.uncertainty))
    inputs = list(_inputs(basis, stand, setup, details))
    job = Job(basis, criteria_for(basis), setup, {}, angle_unit(unit), rule, particulars, inputs, _versions())
    job = job.with_values(values or {})
    job.uncertainties  # noqa: B018 - a bad figure is refused before any file is read
    return job


def _inputs(basis: Basis, stand: StandLike, setup: Stand, details: DetailsLike) -> Iterator[InputFile]:
    own_standards = [path for path in basis.standard.paths if path not in installed().standards.values()]
    paths = [
        ("drive", basis.drive.path),
        *(("standard", path) for path in own_standards),
        ("stand", stand),
        ("stand curve", setup.own_error_curve and setup.own_error_curve.file),
        ("details", details),
    ]
    for role, path in paths:
        if isinstance(path, str | os.PathLike) and not Path(path).is_fifo():
            yield input_file(role, os.fspath(path))


def _versions() -> dict[str, str]:
    """The version of each distribution that has a plugin in use. gearnorm's own plugins have its version."""
    pairs = ((text if " " in text else f"{name} {text}").rsplit(" ", 1) for name, text in installed().versions.items())
    return dict(sorted((name, version) for name, version in pairs))
