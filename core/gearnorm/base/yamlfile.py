"""Read a user's YAML file into plain data, remembering the line of every key."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from gearnorm.base.confinement import reachable
from gearnorm.base.decoding import decode_text
from gearnorm.base.errors import InputError, quoted
from gearnorm.base.messages import Message, say

MAX_BYTES = 1_000_000
MAX_DEPTH = 20
MAX_VALUES = 50_000

# What stands under these keys is text, even where it looks like a number: the name 1.10 is not 1.1.
NAMING_KEYS = {
    "name",
    "title",
    "serial",
    "sheet",
    "ignore",
    "file",
    "drive",
    "stand",
    "standard",
    "extends",
    "certificate",
}

Location = tuple[str | int, ...]
_NUMBER = re.compile(r"[-+]?(?:(0|[1-9][0-9]{0,17})|(?:[0-9]+\.[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)")
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)

# A result's sentences go into a program's own YAML as the plain strings that they stand for.
for _dumper in (yaml.SafeDumper, yaml.Dumper):
    yaml.add_representer(Message, lambda dumper, text: dumper.represent_str(str(text)), _dumper)


@dataclass(frozen=True)
class UserData:
    """Plain data, and where it came from."""

    data: dict[str, Any]
    name: str
    lines: dict[Location, int] = field(default_factory=dict)

    def where(self, location: Location = ()) -> str:
        """The file and line of a key, or of the nearest thing around it."""
        for size in range(len(location), 0, -1):
            if location[:size] in self.lines:
                return say("{name}, line {lines}", name=self.name, lines=self.lines[location[:size]])
        return self.name


def unreadable(path: Path, error: OSError) -> InputError:
    """The message for a file that cannot be opened."""
    if isinstance(error, FileNotFoundError):
        return InputError(f"{path}: no such file. Check the name and the folder.")
    return InputError(f"{path}: cannot be read ({error.strerror}). Name a file that you may read.")


def read_text_file(path: Path, encoding: str | None = None) -> str:
    """A small file of the user's, in the `encoding` given or in any usual one."""
    try:
        with reachable(path).open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise unreadable(path, error) from error
    if len(raw) > MAX_BYTES:
        raise InputError(f"{path}: over 1 MB, too large for this kind of file. Is it the measured file?")
    return decode_text(raw, encoding)


def read_yaml(path: Path, as_typed: bool = False, encoding: str | None = None) -> UserData:
    """Read a YAML (or JSON) mapping, in any usual encoding. `as_typed` keeps 1.10 and true as text."""
    saved = read_text_file(path, encoding)
    text = plain_spaces(saved)
    try:
        _refuse_deep_nesting(text, path)
        root = yaml.compose(text, Loader=_LOADER)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        where = say("{path}, line {mark}", path=path, mark=mark.line + 1) if mark else str(path)
        problem = getattr(error, "problem", None) or "it is not text"
        tabs = re.search(r"\n *\t", saved)
        cure = "Indent with spaces, not tabs" if tabs else "Check the indents, and quote text that has a colon"
        raise InputError(f"{where}: not valid YAML ({problem}). {cure}.") from error
    if not isinstance(root, yaml.MappingNode):
        raise InputError(f"{path}: expected 'key: value' lines. Is this the right file?")
    builder = _Builder(str(path), as_typed)
    return UserData(builder.build(root, ()), str(path), builder.lines)


def plain_spaces(text: str) -> str:
    """Undo what editors and web pages do to white space: hard spaces, tabs, a DOS end mark."""
    text = text.rstrip("\x1a").replace("\u00a0", " ").replace("\ufeff", "")
    return re.sub(r"(?m)^[ \t]+", lambda indent: indent[0].expandtabs(4), text)


def _refuse_deep_nesting(text: str, path: Path) -> None:
    depth = 0
    for count, event in enumerate(yaml.parse(text, Loader=_LOADER)):
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        if depth > MAX_DEPTH or count > 2 * MAX_VALUES:
            raise _too_large(str(path))


def _too_large(name: str) -> InputError:
    return InputError(f"{name}: over {MAX_VALUES:,} values or {MAX_DEPTH} levels deep. Simplify the file.")


class _Builder:
    """Turns nodes into data without YAML 1.1's traps, where 017 is 15, 1:30 is 90 and 'no' is false."""

    def __init__(self, name: str, as_typed: bool) -> None:
        self.name, self.as_typed = name, as_typed
        self.lines: dict[Location, int] = {}
        self.count = 0

    def build(self, node: yaml.Node, location: Location) -> Any:
        self.count += 1
        if self.count > MAX_VALUES or len(location) > MAX_DEPTH:
            raise _too_large(self.name)
        self.lines.setdefault(location, node.start_mark.line + 1)
        if isinstance(node, yaml.ScalarNode):
            value = node.value if node.style or (self.as_typed and node.value) else _scalar(node.value)
            key = next((part for part in reversed(location) if isinstance(part, str)), None)
            return node.value if key in NAMING_KEYS and isinstance(value, int | float) else value
        if isinstance(node, yaml.SequenceNode):
            return [self.build(item, (*location, index)) for index, item in enumerate(node.value)]
        mapping: dict[str, Any] = {}
        for key_node, value_node in node.value:
            line = key_node.start_mark.line + 1
            if not isinstance(key_node, yaml.ScalarNode):
                raise InputError(f"{self.name}, line {line}: a key must be a plain name.")
            key = key_node.value.strip()
            if key in mapping:
                raise InputError(f"{self.name}, line {line}: {quoted(key)} is given twice. Keep one.")
            self.lines[(*location, key)] = line
            mapping[key] = self.build(value_node, (*location, key))
        if isinstance(mapping.get("<<"), dict):
            return mapping.pop("<<") | mapping
        return mapping


def _scalar(text: str) -> object:
    if number := _NUMBER.fullmatch(text):
        return int(text) if number[1] else float(text)
    return _WORDS.get(text.lower(), text)
