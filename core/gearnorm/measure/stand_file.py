"""The text of the stand file that ``inspect`` writes, for a person to read and confirm."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import yaml

from gearnorm.base.errors import InputError
from gearnorm.base.yamlfile import MAX_BYTES
from gearnorm.reading.options import FileLayout

_CHANNELS_GUIDE = "  # Each is COLUMN, or COLUMN:UNIT where the file states no unit. Put the right unit for any UNIT."
_LAYOUT_GUIDE = (
    "  # By using this file you confirm that the unused columns, the text and the other parts below do not matter.",
    "  # A file that differs from this, other than in figures, dates and serials, cannot pass.",
    "  # To accept it, run gearnorm inspect FILE -o THIS_FILE. For words that may change, write {any}.",
    "  # To hold a line to its figures too, end it with {exact}. A column with a value must keep that value.",
)


@dataclass(frozen=True)
class StandFile:
    """`settings` say how the file is read, and `warnings` are what guessing found doubtful in it.

    `earlier` is the text of a stand file that is brought up to date, and `entries` its data. It is kept, comments and
    all, but for the keys that are written anew and those that are `replaced` by the `channels`.
    """

    channels: Mapping[str, Any]
    layout: FileLayout
    settings: Mapping[str, Any] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    earlier: str = ""
    entries: Mapping[str, Any] = field(default_factory=dict)
    replaced: Collection[str] = ()

    def text(self) -> str:
        kept = _without_keys(self.earlier, self.entries, {"channels", "layout", *self.settings, *self.replaced})
        lines = [kept.rstrip() if self.earlier else "format: 1"]
        lines += [f"{key}: {_inline(value)}" for key, value in self.settings.items()]
        if self.channels:
            lines += ["channels:", _CHANNELS_GUIDE]
            lines += [f"  {key}: {_inline(value)}" for key, value in self.channels.items()]
        lines += ["layout:", *_LAYOUT_GUIDE]
        lines += [f"  # Warning: {' '.join(warning.split())}." for warning in self.warnings]
        for key, items in self.layout.model_dump(exclude_none=True).items():
            if items:
                lines += [f"  {key}:", *(f"    - {_inline(item)}" for item in items)]
        text = "\n".join(lines).lstrip("\n") + "\n"
        if len(text.encode()) > MAX_BYTES:
            raise InputError("the file has too much text for a stand file. Have the stand save less.")
        return text


def _inline(value: Any) -> str:
    """A value on one line. Text is always in quotes, so that 017 or 1.10 stays as it is."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {_inline(inner)}" for key, inner in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_inline, value)) + "]"
    if isinstance(value, str):
        return yaml.safe_dump(str(value), default_style='"', allow_unicode=True, width=math.inf).strip()
    return "null" if value is None else str(value).lower()


def _without_keys(text: str, entries: Mapping[str, Any], keys: Collection[str]) -> str:
    """A YAML mapping less some of its entries. An entry ends with the last line that is indented under its key."""
    root = yaml.compose(text, Loader=yaml.BaseLoader)
    if not isinstance(root, yaml.MappingNode):
        return ""
    if root.flow_style or root.start_mark.column:  # as JSON is, which has no lines to keep
        return "\n".join(f"{key}: {_inline(value)}" for key, value in entries.items() if key not in keys)
    starts = {key.start_mark.line: key.value for key, _ in root.value}
    kept = []
    is_dropped = False
    for number, line in enumerate(text.split("\n")):
        if number in starts:
            is_dropped = starts[number] in keys
        if line.rstrip() != "..." and (line.startswith("#") or not is_dropped):
            kept.append(line)
    return "\n".join(kept)
