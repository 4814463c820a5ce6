"""Find a standard by id or file, apply its overrides and validate it."""

import hashlib
import json
from functools import cache
from pathlib import Path
from typing import Any

from gearnorm.base.errors import InputError, quoted, suggest
from gearnorm.base.models import validate
from gearnorm.base.output import PathLike
from gearnorm.base.registry import installed
from gearnorm.base.yamlfile import UserData, read_yaml
from gearnorm.norm.schema import StandardFile
from gearnorm.norm.standard import Standard
from gearnorm.norm.validation import validate_standard

StandardLike = Standard | PathLike | None
MAX_EXTENDS = 5


def load_standard(standard: StandardLike = None, folder: Path | None = None) -> Standard:
    """An installed standard by its id, or a YAML file (relative to `folder`), or else the default."""
    if isinstance(standard, Standard):
        return standard
    path = standard_path(standard, folder)
    if path in installed().standards.values():
        return _installed(path)
    own = _read(path)
    if own.id in installed().standards and own.checksum != load_standard(own.id).checksum:
        # Changed numbers must never go out under the original's name.
        return Standard(f"{own.id} (modified: {path.name})", own.rules, own.checksum, own.paths)
    return own


def standard_path(standard: PathLike | None, folder: Path | None = None) -> Path:
    """The YAML file of a standard."""
    registry = installed()
    name = standard or registry.default_standard
    if name is None:
        raise InputError("no standard is installed. Reinstall gearnorm, or give --standard FILE.")
    if isinstance(name, str) and name in registry.standards:
        return registry.standards[name]
    if isinstance(name, str) and name in registry.part_standards:
        raise InputError(f"{name} is a standard for single wheels, not for drives. See gearnorm --help.")
    path = (folder or Path()) / name
    if not path.exists() and path.suffix.lower() not in (".yaml", ".yml", ".json"):
        known = [*registry.standards, *registry.part_standards]
        raise InputError(f"{quoted(name)} is not an installed standard or a file. {suggest(str(name), known)}")
    return path


@cache
def _installed(path: Path) -> Standard:
    standard = _read(path)
    if standard.id != path.stem:
        raise InputError(f"{path}: its id is '{standard.id}'. A plugin's standard must be named as its file is.")
    return standard


def _read(path: Path) -> Standard:
    source = read_yaml(path)
    data, paths = _extended(source, [path])
    rules = validate(StandardFile, data, source)
    content = json.dumps(rules.model_dump(mode="json", exclude_defaults=True), sort_keys=True)
    standard = Standard(rules.id, rules, hashlib.sha256(content.encode()).hexdigest(), tuple(paths))
    validate_standard(standard, source)
    return standard


def _extended(source: UserData, paths: list[Path]) -> tuple[dict[str, Any], list[Path]]:
    """A file's data laid over that of the standard it extends, and the files that took part."""
    parent = source.data.get("extends")
    if parent is None:
        return source.data, paths
    if len(paths) > MAX_EXTENDS:
        raise InputError(f"{source.name}: 'extends' goes round in a circle, or over {MAX_EXTENDS} files deep.")
    path = standard_path(str(parent), paths[-1].parent)
    base, paths = _extended(read_yaml(path), [*paths, path])
    origin = {
        "title": f"{source.data.get('id', paths[0].stem)}, based on {base.get('id')}",
        "source": f"Changes to: {base.get('source')}",
        "status": f"An own standard, based on {base.get('id')}: {base.get('status')}",
    }
    return _overlay(base | origin, source.data), paths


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
