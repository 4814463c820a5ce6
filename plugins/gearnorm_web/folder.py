"""The folder that holds one request's files while it runs, and the field that each file came from."""

import io
import os
import re
import sys
import tempfile
import threading
import zipfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from itertools import count
from pathlib import Path
from typing import Any

import yaml
from werkzeug.datastructures import FileStorage, MultiDict

from gearnorm import GearnormError, InputError, Message, confined_to, options_in, read_yaml

# The working folder belongs to the whole process, and so do matplotlib's settings.
ONE_AT_A_TIME = threading.Lock()
_NOT_IN_A_NAME = r'[\0-\x1f\\<>:"|?*]|[. ]$' if os.name == "nt" else r"[\0-\x1f\\]"
_PLACE = re.compile(r"(\S+?)(?:, line \d+)?: ")


class FieldError(InputError):
    """`fields` are the paths of those that may be at fault, the likeliest first."""

    def __init__(self, message: str, *fields: str) -> None:
        super().__init__(message)
        self.fields = fields


class Folder:
    def __init__(self, uploads: "MultiDict[str, FileStorage]") -> None:
        self.uploads = uploads
        self.origins: dict[str, str] = {}
        self.written: set[str] = set()

    def names(self, field: str) -> list[str]:
        """Those of a field's files, with nothing that could lead out of the folder, hide a file or pass for a flag."""
        names = (re.sub(_NOT_IN_A_NAME, "_", one.filename or "") for one in self.uploads.getlist(field))
        return ["/".join(re.sub(r"^[.-]|^$", "_", part) for part in name.split("/")) for name in names]

    def save(self, field: str, under: str = "") -> list[str]:
        names = [under + name for name in self.names(field)]
        for name, upload in zip(names, self.uploads.getlist(field), strict=True):
            content, path = upload.read(), Path(name)
            try:
                if path.exists() and path.read_bytes() != content:
                    raise FieldError(f"two different files are named {name}. Rename one.", field)
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(content)
            except OSError as error:
                raise FieldError(f"{name[:80]}: cannot be taken in ({error.strerror}).", field) from error
            self.origins[name] = field
        return list(dict.fromkeys(names))

    def one(self, field: str) -> str | None:
        return next(iter(self.save(field)), None)

    def write(self, stem: str, data: dict[str, Any], field: str, comment: str = "") -> str:
        """What was typed, as the file that a command takes."""
        name = next(name for n in count(1) if not Path(name := f"{stem}{f'-{n}' * (n > 1)}.yaml").exists())
        Path(name).write_text(comment + yaml.safe_dump(data, sort_keys=False, allow_unicode=True), encoding="utf-8")
        self.origins[name] = field
        self.written.add(name)
        return name

    def packed(self, command: str) -> bytes:
        with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
            for name in self.origins:
                archive.write(name)
            archive.writestr("repeat-the-job.txt", command + "\n")
        return content.getvalue()

    def without_written_files(self, message: str) -> str:
        """What was typed went into files that the user has not seen, so a message is not to name them."""
        if not isinstance(message, Message):
            return _PLACE.sub(lambda place: "" if place[1] in self.written else place[0], message)
        values = message.arguments
        if message.template.startswith("{where}: ") and not self.without_written_files(f"{values['where']}: "):
            return self.without_written_files(Message(message.template.removeprefix("{where}: "), values))
        if "problem" in values:
            return Message(message.template, {**values, "problem": self.without_written_files(values["problem"])})
        return message

    def at_fault(self, message: str) -> list[str]:
        """The fields that the library's message points to: by a file and its line, a key or an option."""
        words = [option.flag.lstrip("-") for option in options_in(message)]
        words += re.findall(r"'(\w+)' is missing", message)
        named = [
            (found, name)
            for name in self.origins
            if (found := re.search(rf"(?:^|: ){re.escape(name)}(?:, line (\d+))?[:,]", message))
        ]
        if not named:
            return [*words, *re.findall(r"\b(grade|level|standard|limit|value)", message)]
        found, name = max(named, key=lambda pair: pair[0].start())
        field = self.origins[name]
        if name not in self.written:
            return [*(word for word in words if word in ("speed", "load")), field]
        if name.startswith("plan") and (asked := re.findall(r"\b(?:grade|level)\b", message)):
            return asked  # they are first used for a test, and so the message has that test's line
        lines = read_yaml(Path(name)).lines if found[1] else {}
        # A list's item starts on the line of its first key, which is then only the nearest thing to the fault.
        places = [place for place, line in lines.items() if line == int(found[1]) and place[-1:] != ("type",)]
        place = ".".join(map(str, [field, *max(places, key=len, default=())]))
        return [*(f"{place}.{word}" for word in words), place, *words, field]


@contextmanager
def opened(uploads: "MultiDict[str, FileStorage]") -> Iterator[Folder]:
    """Work inside a new folder, so that results and messages name each file as a command beside it would."""
    with ONE_AT_A_TIME, tempfile.TemporaryDirectory() as path:
        sys.path[:] = map(os.path.abspath, sys.path)  # or an uploaded file could be imported
        with chdir(path), confined_to(path):
            folder = Folder(uploads)
            try:
                yield folder
            except GearnormError as error:
                fields = getattr(error, "fields", None) or folder.at_fault(error.message)
                raise FieldError(folder.without_written_files(error.message), *fields) from error
