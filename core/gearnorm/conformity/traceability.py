"""The checksums of a result's inputs, and the versions of what made it."""

import hashlib
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal

from gearnorm.base.confinement import reachable
from gearnorm.base.models import Model
from gearnorm.base.registry import installed
from gearnorm.base.yamlfile import unreadable


class InputFile(Model):
    role: Literal["drive", "standard", "stand", "stand curve", "details", "manifest", "plan", "measurement"]
    name: str
    sha256: str


def input_file(role: Any, name: str, path: Path | None = None) -> InputFile:
    """A file with its checksum. `path` is where it can be read, if not under its name."""
    try:
        with open(reachable(path or name), "rb") as file:
            digest = hashlib.file_digest(file, "sha256")
    except OSError as error:
        raise unreadable(Path(name), error) from error
    return InputFile(role=role, name=printable(name), sha256=digest.hexdigest())


def input_in_memory(role: Any, name: str, content: bytes) -> InputFile:
    return InputFile(role=role, name=printable(name), sha256=hashlib.sha256(content).hexdigest())


def printable(name: str) -> str:
    """A file's name in another code page is no valid text."""
    valid = name.encode(errors="replace").decode()
    return name if valid == name else valid  # a Message keeps its template


def input_files(paths: Iterable[tuple[str, object]]) -> list[InputFile]:
    """Each role and path once, less what is no file: a mapping, a pipe, or an installed standard."""
    built_in = set(installed().standards.values())
    files = (
        (role, os.fspath(path)) for role, path in paths if isinstance(path, str | os.PathLike) and path not in built_in
    )
    return [input_file(role, name) for role, name in dict.fromkeys(files) if not reachable(name).is_fifo()]


def versions() -> dict[str, str]:
    """The version of each distribution that has a plugin in use. gearnorm's own plugins have its version."""
    found = {}
    for plugin, text in installed().versions.items():
        # The text is "DISTRIBUTION VERSION", or only a version where the plugin has no distribution.
        distribution, _, version = text.rpartition(" ")
        found[distribution or plugin] = version
    return dict(sorted(found.items()))
