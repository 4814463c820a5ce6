"""``new-plugin``: write a project that installs, adds a type and passes its tests as it stands."""

import re
import shlex
import shutil
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from string import Template
from typing import Any, ClassVar

from gearnorm.base.document import Document
from gearnorm.base.errors import InputError, quoted
from gearnorm.base.hooks import API_VERSION
from gearnorm.base.output import PathLike, write_files
from gearnorm.base.registry import installed

TEMPLATES = Path(__file__).with_name("template")
FILES = ("$package/__init__.py", "$package/ru.yaml", "tests/test_type.py", "drive.yaml", "pyproject.toml", "README.md")
MAX_NAME_LENGTH = 40


@dataclass(frozen=True)
class Project:
    kind: ClassVar[str] = "project"
    type_name: str
    folder: Path
    files: tuple[Path, ...]

    def to_dict(self) -> dict[str, Any]:
        return {"format": 1, "type": self.type_name, "folder": str(self.folder), "files": list(map(str, self.files))}

    def document(self) -> Document:
        # Without a slash, pip would look for a package of this name in its index.
        folder = self.folder.as_posix() if self.folder.is_absolute() else f"./{self.folder.as_posix()}"
        steps = [
            f"Put your drive's keys, ratio and lines in {self.files[0]}",
            f"Install it: python -m pip install -e {shlex.quote(folder)}",
            f"Test it, with pytest installed: python -m pytest {shlex.quote(folder)}",
            f"Try it: gearnorm describe {shlex.quote(folder + '/drive.yaml')}",
        ]
        return Document(f"Wrote {self.folder}, a plugin that adds the type '{self.type_name}'", notes=steps)


def new_plugin(folder: PathLike) -> Project:
    """Write a plugin project into a new or empty folder. The folder's name is that of the type."""
    root = Path(folder)
    name = root.name
    if len(name) > MAX_NAME_LENGTH or not re.fullmatch(r"[A-Za-z][A-Za-z0-9]*([_-][A-Za-z0-9]+)*", name):
        raise InputError(
            f"{quoted(name)} cannot name a type. Use up to {MAX_NAME_LENGTH} Latin letters and digits, starting with a "
            "letter, with - or _ between words, as in toothed_belt."
        )
    for taken in installed().transmissions:
        if _plain(taken) == _plain(name):
            raise InputError(f"the type '{taken}' is installed already. Choose another name, such as my_{name}.")
    if not root.parent.is_dir():
        raise InputError(f"{root}: the folder {root.parent} does not exist. Create it first.")
    if root.is_symlink() or (root.exists() and (not root.is_dir() or any(root.iterdir()))):
        raise InputError(f"{root} exists already, and will not be overwritten. Choose another name, or move it away.")
    package = f"gearnorm_{_plain(name)}"
    while find_spec(package):
        package += "_type"
    fields = {
        "name": name,
        "package": package,
        "distribution": package.replace("_", "-"),
        "Class": _plain(name).title().replace("_", "") + "Stage",
        "api": API_VERSION,
    }
    contents = {}
    for file in FILES:
        template = Template((TEMPLATES / f"{Path(file).name}.in").read_text(encoding="utf-8"))
        contents[root / Template(file).substitute(fields)] = template.substitute(fields).encode()
    _write(root, contents)
    return Project(name, root, tuple(contents))


def _plain(name: str) -> str:
    return name.lower().replace("-", "_")


def _write(root: Path, contents: dict[Path, bytes]) -> None:
    """All of the project, or none of it."""
    made = []
    try:
        for folder in dict.fromkeys([root, *(path.parent for path in contents)]):
            if not folder.exists():
                folder.mkdir()
                made.append(folder)
        write_files(contents)
    except BaseException:
        for folder in made:
            shutil.rmtree(folder, ignore_errors=True)
        raise
