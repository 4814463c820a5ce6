"""Render a result to files: all of them or none, atomically, and never over an input."""

import os
import re
import shutil
import stat
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any, ClassVar, Protocol

from gearnorm.base.document import Document
from gearnorm.base.errors import InputError
from gearnorm.base.language import SOURCE_LANGUAGE, Translator, translator
from gearnorm.base.option_names import Option
from gearnorm.base.registry import installed

PathLike = str | os.PathLike[str]

SERIAL = "{serial}"
ABOUT_COMMANDS = ("inspection", "project", "calculators")

# The keys of JSON that hold words for people. Ids, verdicts and units are for programs, and stay as they are.
PROSE_KEYS = {
    "summary",
    "coverage",
    "title",
    "cause",
    "part",
    "fault",
    "reason",
    "candidates",
    "notes",
    "needs",
    "grade_lacks",
    "text",
    "unused",
}


class Reportable(Protocol):
    """What a command gives. Every output is rendered from one of these."""

    kind: ClassVar[str]

    def to_dict(self) -> dict[str, Any]: ...

    def document(self) -> Document: ...


@dataclass(frozen=True)
class Style:
    """How a subject is shown: in which language, and with the user's own template and logo.

    Without `flags`, a command-line flag in a sentence is put in words.
    """

    lang: str = SOURCE_LANGUAGE
    template: PathLike | None = None
    logo: PathLike | None = None
    flags: bool = True

    @cached_property
    def words(self) -> Translator:
        return translator(self.lang)

    def for_reader(self, subject: Reportable) -> "Style":
        """For a report, whose reader has no command line. Only a page that is about commands keeps its flags."""
        if subject.kind in ABOUT_COMMANDS:
            return self
        other = replace(self, flags=False)
        vars(other)["words"] = self.words.without_flags()
        return other

    def document(self, subject: Reportable) -> Document:
        document = subject.document()
        return document if self.lang == SOURCE_LANGUAGE and self.flags else document.translated(self.words)


class ReadOnly(bytes):
    """The content of a file that is to be written read-only, so that no later report replaces it."""


Content = bytes | Iterable[bytes]
Renderer = Callable[[Any, Style], bytes]


@dataclass(frozen=True)
class ReportFormat:
    """A renderer for one suffix. The kind ``document`` serves whatever has no renderer of its own."""

    kind: str
    suffix: str
    render: Renderer


@dataclass(frozen=True)
class Page:
    """What makes the Document of one kind of result, for the hook ``gearnorm_pages``."""

    kind: str
    build: Callable[[Any], Document]


@dataclass(frozen=True)
class Section:
    """A part of every signed report. `build` is given the Assessment, and gives None where it has nothing to add."""

    name: str
    build: Callable[[Any], Document | None]


def page(kind: str, subject: object) -> Document:
    return installed().pages[kind].build(subject)


def to_json(subject: Reportable, style: Style | None = None) -> str:
    """Strict JSON, in ASCII. In another language it keeps the English of what was translated, as ``english``."""
    from pydantic_core import to_json as dump

    data = subject.to_dict()
    if style and style.lang != SOURCE_LANGUAGE:
        words, english = style.words, {}

        def translate(text: str) -> str:
            english[translated := words(text)] = text
            return translated

        data = _with_prose(data, translate) | {"language": style.lang, "english": english}
    text = dump(data, indent=2, by_alias=True, ensure_ascii=True, inf_nan_mode="null", fallback=lambda n: n.item())
    return text.decode() + "\n"


def json_parts(subject: Reportable, style: Style | None = None) -> Iterator[bytes]:
    """The same as `to_json`, in pieces where the subject has such, so that a large lot's is never whole in memory."""
    if hasattr(subject, "json_parts") and (style is None or style.lang == SOURCE_LANGUAGE):
        yield from subject.json_parts()
    else:
        yield to_json(subject, style).encode()


def in_source_language(data: dict[str, Any]) -> dict[str, Any]:
    """Saved JSON as it was before it was translated."""
    english = data.get("english")
    if not isinstance(english, dict):
        return data
    rest = {key: value for key, value in data.items() if key not in ("language", "english")}
    return dict(_with_prose(rest, lambda text: english.get(text, text)))


def _with_prose(data: Any, change: Callable[[str], str], prose: bool = False) -> Any:
    if isinstance(data, dict):
        return {key: _with_prose(value, change, key in PROSE_KEYS) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_with_prose(item, change, prose) for item in data]
    return change(data) if prose and isinstance(data, str) else data


def renderer(kind: str, name: PathLike) -> Renderer:
    """The function that renders this kind of subject in the format of the name's suffix."""
    path = Path(name)
    renderers: dict[str, Renderer] = {".json": lambda subject, style: to_json(subject, style).encode()}
    for wanted in ("document", kind):
        renderers |= {f.suffix: f.render for f in installed().report_formats.values() if f.kind == wanted}
    if path.suffix.lower() not in renderers:
        raise InputError(f"{path}: cannot write this kind of file. End the name with {', '.join(renderers)}.")
    return renderers[path.suffix.lower()]


def check_targets(kind: str, paths: Sequence[PathLike], inputs: Iterable[PathLike] = ()) -> None:
    """Refuse reports that cannot or must not be written, before any work is done for them."""
    check_writable(paths, inputs)
    for path in paths:
        renderer(kind, path)


def check_writable(paths: Sequence[PathLike], inputs: Iterable[PathLike]) -> None:
    def identity(path: Path) -> tuple[int, int]:
        return path.stat().st_dev, path.stat().st_ino

    sources = {identity(source) for source in map(Path, inputs) if source.exists()} if paths else set()
    for path in map(Path, paths):
        if path.exists() and identity(path) in sources:
            raise InputError(f"{path} is an input and will not be overwritten. Choose another output name.")
        if path.is_file() and not path.stat().st_mode & stat.S_IWUSR:
            raise InputError(f"{path} is read-only, as a certificate is, and is left. Choose another output name.")
        if path.is_dir():
            raise InputError(f"{path} is a folder. Name a file.")
        if not path.parent.is_dir() and SERIAL not in str(path):
            raise InputError(f"{path}: the folder {path.parent} does not exist. Create it first.")


def save(
    subject: Reportable, *paths: PathLike, inputs: Iterable[PathLike] = (), style: Style | None = None, workers: int = 1
) -> None:
    """Write the subject to each path, in the format that its suffix names.

    A path with ``{serial}`` stands for a report of each unit, and its folder is made if need be. Those reports are
    rendered by up to `workers` processes, where 0 means all cores.
    """
    style = style or Style()
    sources = [*inputs, *getattr(subject, "input_paths", ()), *filter(None, (style.template, style.logo))]
    check_targets(subject.kind, paths, sources)
    reports = targets(subject, paths)
    folders = {path.parent for path in reports} - {Path(path).parent for path in paths if Path(path).parent.is_dir()}
    check_writable([path for path in reports if path.parent.is_dir()], sources)
    contents = {path: _render(style, (path, part)) for path, part in reports.items() if part is subject}
    contents |= render_each({path: part for path, part in reports.items() if part is not subject}, style, workers)
    for folder in folders:
        folder.mkdir(parents=True, exist_ok=True)
    write_files(contents)


def _render(style: Style, report: tuple[Path, Reportable]) -> Content:
    path, subject = report
    if (subject.kind, path.suffix.lower()) == ("lot", ".json"):
        return json_parts(subject, style)
    return renderer(subject.kind, path)(subject, style)


def render_each(reports: Mapping[Path, Reportable], style: Style, workers: int) -> dict[Path, Any]:
    """The content of each file. The workers only render them, so that all can still be written or none."""
    if workers == 1 or len(reports) < 2:
        return {path: _render(style, (path, unit)) for path, unit in reports.items()}
    from gearnorm.base.processes import Lost, map_in_processes, process_count

    render = partial(_render, replace(style))  # a fresh copy, since each worker loads its own translations
    contents = {}
    with closing(map_in_processes(render, list(reports.items()), process_count(workers, len(reports)))) as rendered:
        for path, content in zip(reports, rendered, strict=True):
            if isinstance(content, Lost):
                raise InputError(
                    f"{path}: the worker that was rendering it failed ({content.reason}), and no report was written. "
                    "Run again; if memory ran out, use fewer workers."
                )
            contents[path] = content
    return contents


def targets(subject: Reportable, paths: Sequence[PathLike]) -> dict[Path, Reportable]:
    """Each file to write, with what goes into it. A unit that could not be read gets one only over an earlier one."""
    found: dict[Path, Reportable] = {}
    for name in map(str, map(Path, paths)):
        if SERIAL not in name:
            found[Path(name)] = subject
            continue
        units = subject.by_serial() if hasattr(subject, "by_serial") else {}
        unread = subject.unread_by_serial() if hasattr(subject, "unread_by_serial") else {}
        files = {file_for_serial(name, serial): unit for serial, unit in units.items()}
        if not (units or unread) and subject.kind != "lot":
            raise InputError(
                "{name!s}: this result has no serial to put in the name. Give {serial}.",
                name=name,
                serial=Option("serial"),
            )
        if len(files) < len(units):
            raise InputError(f"{name}: two serials would give one file's name. Rename one.")
        outdated = {file_for_serial(name, serial): unit for serial, unit in unread.items()}
        found |= {path: unit for path, unit in outdated.items() if os.path.isfile(path)} | files
    return found


def file_for_serial(name: PathLike, serial: str) -> Path:
    """The name with the serial in place of ``{serial}``, less any sign that a file's name cannot have."""
    return Path(os.fspath(name).replace(SERIAL, re.sub(r'^\.|[\0-\x1f<>:"/\\|?*]', "_", serial)))


def write_text(path: PathLike, text: str, inputs: Iterable[PathLike]) -> None:
    """Write a file that is no report, such as a curve or a drive file."""
    check_writable([path], inputs)
    write_files({Path(path): text.encode()})


_held: ContextVar[dict[Path, Content] | None] = ContextVar("held", default=None)


@contextmanager
def together() -> Iterator[None]:
    """Hold back the files that are written inside, and then write all of them or none."""
    contents: dict[Path, Content] = {}
    token = _held.set(contents)
    try:
        yield
    finally:
        _held.reset(token)
    write_files(contents)


def write_files(contents: Mapping[Path, Content]) -> None:
    """Write all of these files or none. Each is drafted beside its target, and an earlier one is kept until the end."""
    if (held := _held.get()) is not None:
        held.update(contents)
        return
    drafts, earlier = (
        {path: path.with_name(f".gearnorm-{os.urandom(6).hex()}.tmp") for path in contents} for _ in range(2)
    )
    placed: list[Path] = []
    try:
        for path, draft in drafts.items():
            with draft.open("xb") as file:
                file.writelines([content] if isinstance(content := contents[path], bytes) else content)
                file.flush()
                os.fsync(file.fileno())
            if isinstance(content, ReadOnly):
                draft.chmod(draft.stat().st_mode & ~(stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH))
        for path, draft in drafts.items():
            if len(drafts) > 1 and path.is_file():
                shutil.copy2(path, earlier[path])
            draft.replace(path)
            placed.append(path)
    except BaseException as error:
        for done in placed:
            if earlier[done].exists():
                earlier[done].replace(done)
            else:
                done.unlink()
        if not isinstance(error, OSError):
            raise
        raise InputError(
            f"{path}: cannot be written ({error.strerror}). Close it if it is open, or choose another place."
        ) from error
    finally:
        for spare in (*drafts.values(), *earlier.values()):
            if spare.exists():
                spare.unlink()
