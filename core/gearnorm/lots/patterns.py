"""A file name with fields, such as ``{serial}_{time}-curve.csv``, and the files that fit it."""

import glob
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from gearnorm.base.confinement import reachable
from gearnorm.base.output import SERIAL
from gearnorm.base.times import DATE_AND_TIME, iso_time

TIME, ANYTHING = "{time}", "*"
# The key of a report's details that each further field gives.
PARTICULAR_OF = {"time": "tested_at", "operator": "tested_by", "batch": "batch", "stand": "test_stand"}
FIELD = re.compile(rf"(\{{(?:serial|{'|'.join(PARTICULAR_OF)})\}}|\*)")
_IN_A_NAME = f"[^{re.escape(os.sep)}]"


@dataclass(frozen=True)
class FoundFile:
    """`particulars` are what its name says besides the serial, by the keys of a report's details."""

    name: str
    serial: str
    particulars: Mapping[str, str]


@dataclass(frozen=True)
class FilePattern:
    """Where a name can be read in several ways, ``*`` is a time if it can be. Otherwise the serial takes all it can."""

    text: str

    @property
    def allows_retests(self) -> bool:
        """Whether one serial can have several files."""
        return bool(set(FIELD.findall(self.text)) - {SERIAL})

    @property
    def own_length(self) -> int:
        """Of two patterns that a file fits, it belongs to the one that has more text of its own."""
        return len(FIELD.sub("", self.text))

    def name_for(self, serial: str) -> str:
        return self.text.replace(SERIAL, serial)

    def files(self) -> list[FoundFile]:
        """A suffix may be in either case, as stands write it."""
        stem, _ = self._stem_and_suffix
        wildcard = re.sub(r"\*+", "*", "*".join(map(glob.escape, FIELD.split(stem)[::2])) + "*")
        # A name that starts with ~$ is the lock of a workbook that is open.
        names = (name for name in sorted(glob.glob(wildcard)) if not os.path.basename(name).startswith("~$"))
        return [found for found in map(self._read, names) if found and os.path.isfile(found.name)]

    def _read(self, name: str) -> FoundFile | None:
        match = next(filter(None, (shape.fullmatch(name) for shape in self._shapes)), None)
        if match is None:
            return None
        fields = match.groupdict()
        serial = fields.pop("serial")
        if "time" in fields:
            fields["time"] = iso_time(fields["time"])
        if None in fields.values():
            return None
        return FoundFile(name, serial, {PARTICULAR_OF[field]: text for field, text in fields.items()})

    @cached_property
    def _stem_and_suffix(self) -> tuple[str, str]:
        stem, suffix = os.path.splitext(os.path.normpath(reachable(self.text)))
        return (stem + suffix, "") if FIELD.search(suffix) else (stem, suffix)

    @cached_property
    def _shapes(self) -> list[re.Pattern[str]]:
        stem, suffix = self._stem_and_suffix
        may_be_a_time = stem.count(ANYTHING) == 1 and TIME not in stem
        with_a_time = [stem.replace(ANYTHING, text) for text in (TIME, TIME + ANYTHING)] if may_be_a_time else []
        return [re.compile(f"{_expression(one)}(?i:{re.escape(suffix)})") for one in (*with_a_time, stem)]


def _expression(stem: str) -> str:
    """A field that comes twice must be the same. Of two times, as of a folder and a file, the last counts."""
    parts = FIELD.split(stem)
    expression = re.escape(parts[0])
    for place in range(1, len(parts), 2):
        field = parts[place]
        name = field.strip("{}")
        if field == ANYTHING:
            expression += f"{_IN_A_NAME}*?"
        elif field == TIME:
            expression += f"(?:{DATE_AND_TIME})" if field in parts[place + 1 :] else rf"(?P<time>{DATE_AND_TIME})(?!\d)"
        elif field in parts[:place]:
            expression += f"(?P={name})"
        else:
            expression += f"(?P<{name}>{_IN_A_NAME}+{'' if field == SERIAL else '?'})"
        expression += re.escape(parts[place + 1])
    return expression
