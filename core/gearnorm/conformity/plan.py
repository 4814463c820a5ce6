"""A plan: a drive, the standards that it is held to, and the tests that are to show it."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any

from pydantic import AliasChoices, BeforeValidator, Field

from gearnorm.base.errors import InputError, located, quoted
from gearnorm.base.messages import say
from gearnorm.base.models import Format, Model, TypedLimits, validate
from gearnorm.base.output import SERIAL, PathLike
from gearnorm.base.yamlfile import Location, UserData, read_yaml
from gearnorm.conformity.details import DetailsLike, taken_from
from gearnorm.conformity.job import Job, Test
from gearnorm.conformity.single_test import kind_named
from gearnorm.conformity.standards.limits import Stated
from gearnorm.conformity.standards.loading import load_standard, set_against, specify, unused_grade
from gearnorm.conformity.standards.scheme import Specification
from gearnorm.conformity.traceability import input_files
from gearnorm.drive.conditions import Conditions
from gearnorm.drive.drive import Drive, load_drive
from gearnorm.measure.measurand import KINEMATIC, VALUES

PlanLike = Mapping[str, Any] | PathLike

MAX_TESTS = 20
# Flags whose keys have a unit in their name.
_FLAGS = {"speed": "speed_rpm", "load": "load_nm", "rated_torque": "rated_torque_nm"}


def _listed(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


class StandardEntry(Model):
    id: Any = Field(validation_alias=AliasChoices("id", "file"))
    grade: str | None = None
    level: str | None = None


class TestEntry(Model):
    """What a test's entry holds besides its kind's options."""

    kind: str
    file: Any = None
    stand: Any = None
    values: dict[str, Any] = Field(default_factory=dict, validation_alias=AliasChoices("values", "value"))
    limits: TypedLimits = Field(default_factory=dict, validation_alias=AliasChoices("limits", "limit"))


class PlanFile(Model):
    format: Format = 1
    drive: Any
    standards: Annotated[list[Any], BeforeValidator(_listed), Field(min_length=1, max_length=10)] | None = None
    details: Any = None
    unit: str | None = None
    tests: Annotated[list[dict[str, Any]], Field(min_length=1, max_length=MAX_TESTS)]


@dataclass(frozen=True)
class Plan:
    """`data` has each test's file, which may hold ``{serial}``, or its table, or None."""

    job: Job
    data: Sequence[Any]

    @property
    def patterns(self) -> dict[int, str]:
        return {place: file for place, file in enumerate(self.data) if isinstance(file, str) and SERIAL in file}


def _part(source: UserData, at: Location, data: Mapping[str, Any]) -> UserData:
    """A mapping inside a file, with its own keys' lines."""
    lines = {place[len(at) :]: line for place, line in source.lines.items() if place[: len(at)] == at}
    return UserData(dict(data), source.name if lines else source.where(at), lines)


def _beside(folder: Path, value: Any) -> Any:
    """A path in a plan starts from the plan's folder. What is no path stays as it is."""
    return str(folder / os.fspath(value).replace("\\", "/")) if isinstance(value, str | os.PathLike) else value


def load_plan(plan: PlanLike, unit: str | None, details: DetailsLike, particulars: dict[str, Any]) -> Plan:
    """`details` and `particulars` are laid over the plan's own."""
    path = None if isinstance(plan, Mapping) else Path(plan)
    source = UserData(dict(plan), "the plan") if isinstance(plan, Mapping) else read_yaml(Path(plan))
    if "tests" not in source.data:
        raise InputError(f"{source.name}: 'tests' is missing. Give a plan, with 'drive', 'standards' and 'tests'.")
    given, folder = validate(PlanFile, source.data, source), path.parent if path else Path()
    drive = _drive(given, source, path)
    entries = [_entry(data, source, place) for place, data in enumerate(given.tests)]
    specifications = _specifications(given, source, folder, drive, *_own_limits(drive, [entry for entry, _ in entries]))
    tests = []
    for place, (entry, options) in enumerate(entries):
        with located(source.where(("tests", place)) if source.lines else f"test {place + 1}", unless=source.name):
            tests.append(_test(entry, options, folder, specifications))
    if details is None:
        # As typed, so that a report numbered 2026.10 keeps its last digit.
        inline = path and isinstance(given.details, Mapping)
        details = read_yaml(path, as_typed=True).data["details"] if path and inline else _beside(folder, given.details)
    stands = [("stand", _beside(folder, entry.stand)) for entry, _ in entries]
    inputs = input_files([("plan", path), *_files(drive, path, tests), *stands, ("details", details)])
    notes = _left_out(drive, specifications) if given.standards else []
    unit = drive.error_unit(unit or given.unit)
    job = Job(tests, unit, taken_from(particulars, details), inputs, drive.name, True, notes)
    return Plan(job, [_beside(folder, entry.file) for entry, _ in entries])


def _files(drive: Drive, plan: Path | None, tests: Sequence[Test]) -> Iterator[tuple[str, object]]:
    yield "drive", None if drive.path == plan else drive.path
    yield from (("standard", file) for one in tests[0].specifications for file in one.standard.paths)
    yield from (file for test in tests for file in test.options.files())


def _drive(given: PlanFile, source: UserData, path: Path | None) -> Drive:
    if isinstance(given.drive, Mapping):
        return replace(load_drive(_part(source, ("drive",), given.drive)), path=path)
    if not isinstance(given.drive, Drive | str | os.PathLike):
        raise InputError(f"{source.where(('drive',))}: give 'drive' a drive file's name, or the drive's own keys.")
    return load_drive(_beside(path.parent if path else Path(), given.drive))


def _entry(data: Mapping[str, Any], source: UserData, place: int) -> tuple[TestEntry, UserData]:
    """A test's own keys, and those that are for its kind."""
    keys = {_FLAGS.get(name, name): value for key, value in data.items() if (name := str(key).replace("-", "_"))}
    if len(keys) < len(data):
        raise InputError(f"{source.where(('tests', place))}: a key is given twice, in two spellings. Keep one.")
    own = {key: keys.pop(key) for key in (*TestEntry.model_fields, "value", "limit") if key in keys}
    return validate(TestEntry, own, source, ("tests", place)), _part(source, ("tests", place), keys)


def _own_limits(drive: Drive, entries: Sequence[TestEntry]) -> list[Stated]:
    """Those for the whole plan, and then those of each test that is one of several of its kind."""
    limits, apart = dict(drive.limits), []
    for place, entry in enumerate(entries):
        if entry.limits and entry.kind != VALUES and sum(one.kind == entry.kind for one in entries) > 1:
            clause = say("own limit, test {number}", number=place + 1)
            apart.append(Stated(entry.limits, UserData({}, clause), clause, "as given", entry.kind, only_test=place))
            continue
        for id, limit in entry.limits.items():
            name = id if entry.kind in (KINEMATIC, VALUES) or id.startswith(f"{entry.kind}.") else f"{entry.kind}.{id}"
            if limits.setdefault(name, limit) != limit:
                raise InputError(f"{quoted(name)} has two limits, in the drive or its tests. Keep one.")
    return [replace(Stated.of(drive), limits=limits, origin="as given"), *apart]


def _specifications(
    given: PlanFile, source: UserData, folder: Path, drive: Drive, own: Stated, *apart: Stated
) -> list[Specification]:
    """Own limits take the place of those of the drive's own standard, but only add to a plan's list."""
    if given.standards is None and not ((own or apart) and drive.grade is drive.level is drive.standard is None):
        return [specify(replace(drive, limits=own.limits)), *(Specification.of_own_limits(one, drive) for one in apart)]
    found: list[Specification] = []
    for place, data in enumerate(given.standards or ()):
        entry = validate(
            StandardEntry, data if isinstance(data, Mapping) else {"id": data}, source, ("standards", place)
        )
        with located(source.where(("standards", place))):
            standard = load_standard(
                entry.id if isinstance(entry.id, os.PathLike) or hasattr(entry.id, "rules") else str(entry.id), folder
            )
            if any(one.standard.id == standard.id for one in found):
                raise InputError(f"two standards have the id {quoted(standard.id)}. List each once, under its own id.")
            found.append(set_against(standard, drive, entry.grade, entry.level, Conditions()))
    for place, one in enumerate(found):
        # Fits supply the backlash that the norm leaves to the user.
        lacking = {asked.measurand.key for asked in one.requirements if asked.lacks} if own.implied else ()
        if supplied := [implied for implied in own.implied if implied.measurand.key in lacking]:
            found[place] = replace(one, own=Stated({}, own.source, implied=supplied))
    laid = [implied for one in found if one.own for implied in one.own.implied]
    own = replace(own, implied=[implied for implied in own.implied if implied not in laid])
    return [*found, *(Specification.of_own_limits(one, drive) for one in (own, *apart) if one)]


def _left_out(drive: Drive, specifications: Sequence[Specification]) -> list[str]:
    """What the drive file asks for, and the plan's standards do not."""
    notes = [unused_grade(drive)] * bool(drive.grade and all(one.grade is None for one in specifications))
    names = {name for one in specifications for name in (one.standard.id, *(path.name for path in one.standard.paths))}
    if drive.standard and Path(drive.standard).name not in names:
        notes.append(
            say("The standard {name!s} of the drive file is not in the plan, and was not applied.", name=drive.standard)
        )
    return notes


def _test(entry: TestEntry, options: UserData, folder: Path, specifications: Sequence[Specification]) -> Test:
    kind = kind_named(entry.kind)
    if entry.file is None and not (entry.values and kind.takes_values):
        needs = "its figures. Add 'values'" if kind.name == VALUES else "its file. Add 'file'"
        raise InputError(f"a {kind.name} test needs {needs}.")
    if entry.values and not kind.takes_values:
        raise InputError(f"a {kind.name} test takes no values. Give them in a test of the kind 'values'.")
    setup = kind.options.load(_beside(folder, entry.stand), options, folder)
    return Test.of(kind, setup, specifications).with_values(entry.values, "the value")
