"""``new-plugin``: write a plugin's project that installs and passes its tests as it stands."""

import re
import shlex
import shutil
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from string import Template
from typing import Any, ClassVar

from gearnorm.base.document import Document
from gearnorm.base.errors import InputError, quoted, suggest, warn
from gearnorm.base.hooks import API_VERSION
from gearnorm.base.notebook import InNotebook
from gearnorm.base.output import PathLike, write_files
from gearnorm.base.registry import Registry, installed

TEMPLATES = Path(__file__).with_name("template")
MAX_NAME_LENGTH = 40


@dataclass(frozen=True)
class Starter:
    """One kind of project. The first of its `files` is the one to change, and `trial` is a command to try it with."""

    what: str
    suffix: str
    files: tuple[str, ...]
    contents: str
    trial: tuple[str, str]
    taken: Callable[[Registry], Iterable[str]]


STARTERS = {
    "type": Starter(
        "transmission type",
        "Stage",
        ("$package/__init__.py", "$package/ru.yaml", "tests/test_type.py", "drive.yaml"),
        "your drive's keys, ratio and lines",
        ("describe", "drive.yaml"),
        lambda registry: registry.transmissions,
    ),
    "standard": Starter(
        "standard",
        "Scheme",
        ("$package/$name.yaml", "$package/__init__.py", "$package/ru.yaml", "tests/test_standard.py", "drive.yaml"),
        "your standard's numbers",
        ("tolerances", "drive.yaml"),
        lambda registry: [*registry.standards, *registry.schemes],
    ),
    "test": Starter(
        "test kind",
        "Kind",
        ("$package/__init__.py", "$package/ru.yaml", "tests/test_kind.py", "plan.yaml", "simulated.csv"),
        "your test's options, measurands and method",
        ("assess", "plan.yaml"),
        lambda registry: registry.test_kinds,
    ),
}


@dataclass(frozen=True)
class Project(InNotebook):
    kind: ClassVar[str] = "project"
    type_name: str
    folder: Path
    files: tuple[Path, ...]
    adds: str = "type"

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": 1,
            "type": self.type_name,
            "adds": self.adds,
            "folder": str(self.folder),
            "files": list(map(str, self.files)),
        }

    def document(self) -> Document:
        # Without a slash, pip would look for a package of this name in its index.
        folder = self.folder.as_posix() if self.folder.is_absolute() else f"./{self.folder.as_posix()}"
        starter = STARTERS[self.adds]
        command, file = starter.trial
        steps = [
            f"Put {starter.contents} in {self.files[0]}",
            f"Install it: python -m pip install -e {shlex.quote(folder)}",
            f"Test it, with pytest installed: python -m pytest {shlex.quote(folder)}",
            f"Try it: gearnorm {command} {shlex.quote(f'{folder}/{file}')}",
        ]
        return Document(f"Wrote {self.folder}, a plugin that adds the {starter.what} '{self.type_name}'", notes=steps)


def new_plugin(folder: PathLike, kind: str = "type") -> Project:
    """Write a plugin project into a new or empty folder. The folder's name is that of what it adds."""
    if kind not in STARTERS:
        raise InputError(f"there is no kind of plugin {quoted(kind)}. {suggest(kind, STARTERS)}")
    starter = STARTERS[kind]
    root = Path(folder)
    name = root.name
    if len(name) > MAX_NAME_LENGTH or not re.fullmatch(r"[A-Za-z][A-Za-z0-9]*([_-][A-Za-z0-9]+)*", name):
        raise InputError(
            f"{quoted(name)} cannot name a {kind}. Use up to {MAX_NAME_LENGTH} Latin letters and digits, "
            "starting with a letter, with - or _ between words, as in toothed_belt."
        )
    for taken in starter.taken(installed()):
        if _plain(taken) == _plain(name):
            if find_spec(f"gearnorm_{_plain(name)}"):
                raise InputError(f"the {kind} '{taken}' is installed already. Choose another name, such as my_{name}.")
            warn("a %s '%s' is installed already. Once you install yours, it is used instead.", kind, taken)
    if not root.parent.is_dir():
        raise InputError(f"{root}: the folder {root.parent} does not exist. Create it first.")
    if root.is_symlink() or (root.exists() and (not root.is_dir() or any(root.iterdir()))):
        raise InputError(f"{root} exists already, and will not be overwritten. Choose another name, or move it away.")
    package = f"gearnorm_{_plain(name)}"
    while find_spec(package):
        package += f"_{kind}"
    fields = {
        "name": name,
        "package": package,
        "distribution": package.replace("_", "-"),
        "Class": _plain(name).title().replace("_", "") + starter.suffix,
        "what": starter.what,
        "api": API_VERSION,
    }
    contents = {}
    for file in (*starter.files, "README.md", "pyproject.toml"):
        source = TEMPLATES / (kind * (file != "pyproject.toml")) / f"{Path(file).name.lstrip('$')}.in"
        template = Template(source.read_text(encoding="utf-8"))
        contents[root / Template(file).substitute(fields)] = template.substitute(fields).encode()
    _write(root, contents)
    return Project(name, root, tuple(contents), kind)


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
