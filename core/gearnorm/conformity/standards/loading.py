"""Find a standard by id or file, apply its overrides, validate it, and set it against a drive."""

from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from gearnorm.base.confinement import reachable
from gearnorm.base.errors import InputError, located, quoted, suggest
from gearnorm.base.messages import say
from gearnorm.base.models import validate
from gearnorm.base.option_names import Option
from gearnorm.base.output import PathLike
from gearnorm.base.registry import installed
from gearnorm.base.typed_limits import SIDES, TERMS, Bounds, typed_limit, written_limit
from gearnorm.base.yamlfile import UserData, read_yaml
from gearnorm.conformity.standards.limits import Stated
from gearnorm.conformity.standards.scheme import Limits, LoadedStandard, Scheme, Specification, checksum_of
from gearnorm.drive.conditions import Conditions
from gearnorm.drive.drive import Drive, DriveLike, load_drive

StandardLike = LoadedStandard | PathLike | None
MAX_EXTENDS = 5
# That of a file which names none, as no file of format 1 had to.
DEFAULT_SCHEME = "accuracy_classes"


def load_standard(standard: StandardLike = None, folder: Path | None = None) -> Any:
    """An installed standard by its id, or a YAML file (relative to `folder`), or else the default.

    It gives a `Standard` for an accuracy-class system, and its base class `LoadedStandard` for any other scheme.
    """
    if isinstance(standard, LoadedStandard):
        return standard
    path = standard_path(standard, folder)
    if path in installed().standards.values():
        return _installed(path)
    own = _read(path)
    if _file_name(own.id) in installed().standards and own.checksum != load_standard(own.id).checksum:
        # Changed numbers must never go out under the original's name.
        return replace(own, id=f"{own.id} (modified: {path.name})")
    return own


def _file_name(id: str) -> str:
    """Not every file system takes a colon."""
    return id if id in installed().standards else id.replace(":", "-")


def standard_path(standard: PathLike | None, folder: Path | None = None) -> Path:
    """The YAML file of a standard."""
    registry = installed()
    name = standard or registry.default_standard
    if name is None:
        raise InputError(
            "no standard is installed. Reinstall gearnorm, or give {standard}.", standard=Option("standard", "FILE")
        )
    if isinstance(name, str) and _file_name(name) in registry.standards:
        return registry.standards[_file_name(name)]
    if isinstance(name, str) and name in registry.part_standards:
        raise InputError(f"{name} is a standard for single wheels, not for drives. Use it with: gearnorm wheel")
    path = reachable((folder or Path()) / name)
    if not path.exists() and path.suffix.lower() not in (".yaml", ".yml", ".json"):
        known = [*registry.standards, *registry.part_standards]
        raise InputError(f"{quoted(name)} is not an installed standard or a file. {suggest(str(name), known)}")
    return path


@cache
def _installed(path: Path) -> LoadedStandard:
    # The default standard is our own file. Telling its encoding would add a fifth to the time of a usual check.
    standard = _read(path, "utf-8" if path.stem == installed().default_standard else None)
    if _file_name(standard.id) != path.stem:
        raise InputError(f"{path}: its id is '{standard.id}'. A plugin's standard must be named as its file is.")
    return standard


def _read(path: Path, encoding: str | None = None) -> LoadedStandard:
    source = read_yaml(path, encoding=encoding)
    data, paths = _extend(source, [path])
    name = str(data.get("scheme", DEFAULT_SCHEME))
    registry = installed()
    schemes = registry.first_schemes if name in registry.first_schemes else registry.schemes
    if name not in schemes:
        raise InputError(f"{source.where(('scheme',))}: there is no scheme {quoted(name)}. {suggest(name, schemes)}")
    if "scheme" not in data and data.keys() & {"limits", "classes"} and "tables" not in data:
        raise InputError(f"{path}: it has limits and no tables. Add the line 'scheme: limits'.")
    own = {key: value for key, value in data.items() if key != "scheme"}
    rules = validate(schemes[name], own if name == DEFAULT_SCHEME else {"id": path.stem} | own, source)
    standard = rules.loaded(checksum_of(rules.model_dump(mode="json", exclude_defaults=True)), tuple(paths), source)
    standard.stated.requirements([], None)  # an unknown id is refused here, before any drive is named
    if len(paths) > 1:
        with suppress(InputError):  # a parent need not be whole by itself
            return replace(standard, parent=load_standard(paths[1]))
    return standard


def _extend(source: UserData, paths: list[Path]) -> tuple[dict[str, Any], list[Path]]:
    """A file's data laid over that of the standard it extends, and the files that took part."""
    own = source.data
    parent = own.get("extends")
    if parent is None:
        if "scale" in own:
            raise InputError(f"{source.where(('scale',))}: 'scale' needs a standard to scale. Add 'extends'.")
        return own, paths
    if len(paths) > MAX_EXTENDS:
        raise InputError(f"{source.name}: 'extends' goes round in a circle, or over {MAX_EXTENDS} files deep.")
    here = paths[-1]
    path = standard_path(str(parent), here.parent)
    base, paths = _extend(read_yaml(path), [*paths, path])
    name = base.get("id", path.stem)
    origin = {
        "title": f"{own.get('id', paths[0].stem)}, based on {name}",
        "source": f"Changes to: {base.get('source') or base.get('title') or name}",
        "status": f"An own standard, based on {name}: {base.get('status')}" if "status" in base else "",
    }
    # Scaled limits must not go out under the parent's id.
    if "scale" in own or "scheme" in base:
        origin["id"] = here.stem
    # The parent's number and approval do not cover the changes.
    base = {key: value for key, value in base.items() if key != "document"}
    source = replace(source, data=_keeping_terms(base, own))
    return _overlay(base | origin, source.data) | _scale_stated(base, source), paths


def _keeping_terms(base: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    """A plain figure in place of a one-sided limit changes its size, and keeps its label, torques and conditions."""
    old_limits, new_limits = base.get("limits"), own.get("limits")
    if not (isinstance(old_limits, dict) and isinstance(new_limits, dict)):
        return own
    limits = dict(new_limits)
    for name, new in new_limits.items():
        old = old_limits.get(name)
        if isinstance(new, str) and isinstance(old, dict) and old.keys() & TERMS and old.keys() & SIDES:
            typed = typed_limit(new)
            old_sides = [side for side in SIDES if side in old]
            limits[name] = written_limit(typed) if isinstance(typed, Bounds) else {old_sides[-1]: new}
    return own | {"limits": limits}


def _scale_stated(base: dict[str, Any], source: UserData) -> dict[str, Any]:
    """The parent's stated limits are scaled here, once. Those that its scheme works out are scaled as they are used."""
    if source.data.get("scale") is None:
        return {}
    scale = validate(Scheme, {"id": "scale", "scale": source.data["scale"]}, source).scale
    keys = ["limits", "classes"] if base.get("scheme") == Limits.scheme_name else ["limits"]
    stated = {key: base.get(key) or {} for key in keys}
    parent = validate(Limits, {"id": "scale", **stated}, UserData(base, source.name))
    scaled: dict[str, Any] = {"limits": {name: written_limit(limit, scale) for name, limit in parent.limits.items()}}
    for name, row in parent.classes.items():
        scaled.setdefault("classes", {})[name] = {n: written_limit(limit, scale) for n, limit in row.items()}
    merged = _overlay(scaled, {key: source.data.get(key) or {} for key in scaled})
    return merged | {"scale": 1 if parent.classes else scale * float(base.get("scale", 1))}


def _overlay(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    """Mappings merge key by key, null removes a key, and anything else replaces what was there."""
    merged = dict(base)
    for key, value in changes.items():
        if value is None:
            merged.pop(key, None)
        elif isinstance(value, dict) and isinstance(base.get(key), dict):
            merged[key] = _overlay(base[key], value)
        else:
            merged[key] = value
    return merged


def specify(
    drive: DriveLike,
    grade: int | str | None = None,
    level: str | None = None,
    standard: StandardLike = None,
    conditions: Conditions | None = None,
) -> Specification:
    """What applies to a drive: its standard, with its own limits. Arguments override the drive file."""
    drive = load_drive(drive)
    with located(drive.source.where(("standard",)) if standard is None and drive.standard else ""):
        folder = drive.path.parent if drive.path and standard is None else None
        loaded: LoadedStandard = load_standard(standard or drive.standard, folder)
    own = Stated.of(drive)
    chosen = not own or any(x is not None for x in (grade, level, standard, drive.grade, drive.level, drive.standard))
    try:
        found = set_against(loaded, drive, grade, level, conditions or Conditions(), standard is None)
    except InputError:
        if chosen:
            raise
        # The default standard would only have added a grade, which nobody asked for.
        return Specification.of_own_limits(own, drive).under(conditions or Conditions())
    if drive.grade and grade is None and found.grade is None:
        found = replace(found, remarks=(unused_grade(drive),))
    return replace(found, own=own, chosen=chosen)


def set_against(
    standard: LoadedStandard,
    drive: Drive,
    grade: int | str | None,
    level: str | None,
    conditions: Conditions,
    its_own: bool = False,
) -> Specification:
    """A graded standard takes the drive file's grade and level, where no others are given."""
    if standard.rules.graded:
        return standard.specification(drive, drive.grade if grade is None else grade, level, conditions)
    if grade is not None or (its_own and drive.grade):
        raise InputError(f"{standard.id} is a list of limits, and has no grades. Leave out the grade.")
    return standard.specification(drive, None, level, conditions)


def unused_grade(drive: Drive) -> str:
    return say("The grade {grade!s} of the drive file was not asked for here, and was not judged.", grade=drive.grade)
