"""Keep a stranger's drive, plan, stand or standard from naming other files of the machine."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from importlib.metadata import entry_points
from pathlib import Path

from gearnorm.base.errors import InputError
from gearnorm.base.registry import installed

_folder: ContextVar[Path | None] = ContextVar("folder", default=None)


@contextmanager
def confined_to(folder: str | os.PathLike[str]) -> Iterator[None]:
    """Inside, gearnorm reads only the files under this folder, and the YAML files that came with its plugins.

    It holds in this thread alone, so run a lot without `workers` or an `executor`.
    """
    token = _folder.set(Path(folder).resolve())
    try:
        yield
    finally:
        _folder.reset(token)


def reachable(name: str | os.PathLike[str]) -> Path:
    """The path of a file that may be read. Call it before looking, so that no message tells what exists elsewhere."""
    path, folder = name if isinstance(name, Path) else Path(name), _folder.get()
    if folder is None or _is_inside(path, folder) or _is_installed(path):
        return path
    raise InputError(f"{name}: only the files that were given may be read here. Give that file too, by its name.")


def is_reachable_file(path: Path) -> bool:
    """Whether a file exists, as far as that may be told."""
    folder = _folder.get()
    return (folder is None or _is_inside(path, folder)) and os.path.isfile(path)


def _is_inside(path: Path, folder: Path) -> bool:
    """First by its name, since following a link can itself reach a network drive. ``-`` is standard input."""
    if str(path) == "-" or "\0" in str(path):
        return False
    return all(Path(whole(path)).is_relative_to(folder) for whole in (os.path.abspath, os.path.realpath))


def _is_installed(path: Path) -> bool:
    registry = installed()
    if path in (*registry.standards.values(), *registry.translations.values(), registry.size_grades):
        return True
    packages = (sys.modules.get(point.module) for point in entry_points(group="gearnorm"))
    homes = (home for package in packages for home in getattr(package, "__path__", ()))
    return path.suffix == ".yaml" and ".." not in path.parts and any(map(path.is_relative_to, homes))
