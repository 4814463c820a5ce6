"""Read a plan from its YAML file, or from a mapping with the same keys."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AliasChoices, BeforeValidator, Field

from gearnorm.base.errors import InputError, located, quoted
from gearnorm.base.messages import say
from gearnorm.base.models import Format, Model, TypedLimits, validate
from gearnorm.base.output import PathLike
from gearnorm.base.yamlfile import Location, UserData, read_yaml
from gearnorm.conformity.details import DetailsLike
from gearnorm.conformity.job import WHOLE_PLAN
from gearnorm.conformity.plan import Plan, PlannedTest
from gearnorm.conformity.standards.limits import Stated
from gearnorm.conformity.standards.loading import load_standard, set_against, specify, unused_grade
from gearnorm.conformity.standards.requirement import Requirement
from gearnorm.conformity.standards.scheme import LoadedStandard, Specification
from gearnorm.drive.conditions import Conditions
from gearnorm.drive.drive import Drive, load_drive
from gearnorm.measure.measurand import KINEMATIC, VALUES
from gearnorm.measure.names import kind_named

PlanLike = Mapping[str, Any] | PathLike

MAX_TESTS = 20
# Flags whose keys have a unit in their name.
_FLAGS = {
    "speed": "speed_rpm",
    "load": "load_nm",
    "rated_torque": "rated_torque_nm",
    "lever": "lever_mm",
    "temperature": "temperature_c",
}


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
    manifest: str | None = None
    retests: Literal["whole", "partial"] = "whole"
    tests: Annotated[list[dict[str, Any]], Field(min_length=1, max_length=MAX_TESTS)]


def load_plan(plan: PlanLike, unit: str | None, details: DetailsLike, particulars: Mapping[str, Any]) -> Plan:
    """`unit` and `details` take the place of the plan's own, and `particulars` are laid over the details."""
    if isinstance(plan, Mapping):
        path, source = None, UserData(dict(plan), "the plan")
    else:
        path, source = Path(plan), read_yaml(Path(plan))
    if "tests" not in source.data:
        raise InputError(f"{source.name}: 'tests' is missing. Give a plan, with 'drive', 'standards' and 'tests'.")
    given = validate(PlanFile, source.data, source)
    folder = path.parent if path else Path()
    drive = _drive(given, source, path, folder)

    split = [_split_entry(keys, source, place) for place, keys in enumerate(given.tests)]
    own, per_test = _own_limits(drive, [entry for entry, _ in split])
    specifications = _specifications(given, source, folder, drive, own, per_test)

    tests = []
    for place, (entry, options) in enumerate(split):
        where = source.where(("tests", place)) if source.lines else f"test {place + 1}"
        with located(where):
            tests.append(_planned_test(entry, options, folder, where))
    return Plan(
        drive=drive,
        specifications=specifications,
        tests=tests,
        scope=WHOLE_PLAN,
        unit=unit or given.unit,
        details=_details(given, path, folder) if details is None else details,
        particulars=particulars,
        path=path,
        notes=list(_left_out(drive, specifications)) if given.standards else [],
        written=source.data,
        manifest=_beside(folder, given.manifest),
        partial_retests=given.retests == "partial",
    )


def _part(source: UserData, at: Location, data: Mapping[str, Any]) -> UserData:
    """A mapping inside a file, with its own keys' lines."""
    lines = {place[len(at) :]: line for place, line in source.lines.items() if place[: len(at)] == at}
    return UserData(dict(data), source.name if lines else source.where(at), lines)


def _beside(folder: Path, value: Any) -> Any:
    """A path in a plan starts from the plan's folder. What is no path stays as it is."""
    if not isinstance(value, str | os.PathLike):
        return value
    return str(folder / os.fspath(value).replace("\\", "/"))


def _drive(given: PlanFile, source: UserData, path: Path | None, folder: Path) -> Drive:
    if isinstance(given.drive, Mapping):
        return replace(load_drive(_part(source, ("drive",), given.drive)), path=path)
    if not isinstance(given.drive, Drive | str | os.PathLike):
        raise InputError(f"{source.where(('drive',))}: give 'drive' a drive file's name, or the drive's own keys.")
    return load_drive(_beside(folder, given.drive))


def _details(given: PlanFile, path: Path | None, folder: Path) -> Any:
    if path and isinstance(given.details, Mapping):
        # As typed, so that a report numbered 2026.10 keeps its last digit.
        return read_yaml(path, as_typed=True).data["details"]
    return _beside(folder, given.details)


def _split_entry(data: Mapping[str, Any], source: UserData, place: int) -> tuple[TestEntry, UserData]:
    """A test's own keys, and the options that are for its kind."""
    at = ("tests", place)
    keys = {}
    for key, value in data.items():
        name = str(key).replace("-", "_")
        keys[_FLAGS.get(name, name)] = value
    if len(keys) < len(data):
        raise InputError(f"{source.where(at)}: a key is given twice, in two spellings. Keep one.")
    if keys.get("kind") == VALUES and isinstance(keys.get("values"), str | os.PathLike) and "file" not in keys:
        keys["file"] = keys.pop("values")  # a table of them
    own = {key: keys.pop(key) for key in (*TestEntry.model_fields, "value", "limit") if key in keys}
    return validate(TestEntry, own, source, at), _part(source, at, keys)


def _planned_test(entry: TestEntry, options: UserData, folder: Path, where: str) -> PlannedTest:
    kind = kind_named(entry.kind)
    if entry.file is None and kind.needs_file(options.data) and not (entry.values and kind.takes_values):
        needs = "its figures. Add 'values'" if kind.name == VALUES else "its file. Add 'file'"
        raise InputError(f"a {kind.name} test needs {needs}.")
    if entry.values and not kind.takes_values:
        raise InputError(f"a {kind.name} test takes no values. Give them in a test of the kind 'values'.")
    return PlannedTest(
        kind,
        options,
        stand=_beside(folder, entry.stand),
        data=_beside(folder, entry.file),
        values=entry.values,
        where=where,
        values_where="the value",
    )


def _own_limits(drive: Drive, entries: Sequence[TestEntry]) -> tuple[Stated, list[Stated]]:
    """The limits for the whole plan, and those of each test that is one of several of its kind."""
    limits = dict(drive.limits)
    per_test = []
    for place, entry in enumerate(entries):
        one_of_several = sum(other.kind == entry.kind for other in entries) > 1
        if entry.limits and entry.kind != VALUES and one_of_several:
            clause = say("own limit, test {number}", number=place + 1)
            source = UserData({}, clause)
            per_test.append(Stated(entry.limits, source, clause, origin="as given", test=entry.kind, only_test=place))
            continue
        for id, limit in entry.limits.items():
            is_whole_name = entry.kind in (KINEMATIC, VALUES) or id.startswith(f"{entry.kind}.")
            name = id if is_whole_name else f"{entry.kind}.{id}"
            if limits.setdefault(name, limit) != limit:
                raise InputError(f"{quoted(name)} has two limits, in the drive or its tests. Keep one.")
    return replace(Stated.of(drive), limits=limits, origin="as given"), per_test


def _specifications(
    given: PlanFile, source: UserData, folder: Path, drive: Drive, own: Stated, per_test: Sequence[Stated]
) -> list[Specification]:
    """Own limits take the place of those of the drive's own standard, but only add to a plan's list."""
    of_tests = [Specification.of_own_limits(stated, drive) for stated in per_test]
    drive_asks = any(key is not None for key in (drive.grade, drive.level, drive.standard))
    has_own_limits = bool(own or per_test)
    if given.standards is None and (drive_asks or not has_own_limits):
        return [specify(replace(drive, limits=own.limits)), *of_tests]

    listed = []
    taken: list[Requirement] = []
    for specification in _listed_standards(given, source, folder, drive):
        # Fits supply the backlash that the norm leaves to the user.
        if supplied := [implied for implied in own.implied if _lacks(specification, implied)]:
            listed.append(replace(specification, own=Stated({}, own.source, implied=supplied)))
            taken += supplied
        else:
            listed.append(specification)
    rest = replace(own, implied=[implied for implied in own.implied if implied not in taken])
    if rest:
        listed.append(Specification.of_own_limits(rest, drive))
    return listed + of_tests


def _lacks(specification: Specification, limit: Requirement) -> bool:
    """Whether the standard asks for this measurand, and has no limit for it."""
    return any(one.lacks and one.measurand.key == limit.measurand.key for one in specification.requirements)


def _listed_standards(given: PlanFile, source: UserData, folder: Path, drive: Drive) -> list[Specification]:
    found: list[Specification] = []
    for place, data in enumerate(given.standards or ()):
        keys = data if isinstance(data, Mapping) else {"id": data}
        entry = validate(StandardEntry, keys, source, ("standards", place))
        with located(source.where(("standards", place))):
            name = entry.id if isinstance(entry.id, os.PathLike | LoadedStandard) else str(entry.id)
            standard = load_standard(name, folder)
            if any(one.standard.id == standard.id for one in found):
                raise InputError(f"two standards have the id {quoted(standard.id)}. List each once, under its own id.")
            found.append(set_against(standard, drive, entry.grade, entry.level, Conditions()))
    return found


def _left_out(drive: Drive, specifications: Sequence[Specification]) -> Iterator[str]:
    """Notes on what the drive file asks for, and the plan's standards do not."""
    if drive.grade and all(one.grade is None for one in specifications):
        yield unused_grade(drive)
    ids = {one.standard.id for one in specifications}
    files = {path.name for one in specifications for path in one.standard.paths}
    if drive.standard and Path(drive.standard).name not in ids | files:
        yield say(
            "The standard {name!s} of the drive file is not in the plan, and was not applied.", name=drive.standard
        )
