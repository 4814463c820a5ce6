"""From the page's form to the files, the call and the command that do its job."""

import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from pydantic import Field

import gearnorm
from gearnorm import Model, Option
from gearnorm_web.folder import FieldError, Folder

DATASHEET = "typed limits"
STRICTER = "# `gearnorm assess` asks for every limit to be shown, and so may leave undecided what `check` passed.\n"
TEST_WORDS = r"(?i)te|ke|curves?|loops?|errors?|transmission|test|data|kinemat\w*|hyster\w*|кинемат\w*|гистерез\w*"

Keys = dict[str, Any]
Progress = Callable[[float], None]
Rows = list[dict[str, str]]
# A result, and the words of the command that gives it.
Done = tuple[Any, list[str]]


class TestForm(Model):
    kind: str
    stand: dict[str, str] = Field(default_factory=dict)
    values: Rows = Field(default_factory=list)


class Form(Model):
    """What was typed, all as text. The files come beside it, each under its field's path."""

    drive: dict[str, Any] = Field(default_factory=dict)
    standard: str | None = None
    limits: Rows = Field(default_factory=list)
    grade: str | None = None
    level: str | None = None
    unit: str | None = None
    details: dict[str, str] = Field(default_factory=dict)
    tests: list[TestForm] = Field(default_factory=list, max_length=20)


def _plain(data: Any) -> Any:
    """Whole numbers and plain decimals lose their quotes. Any other text is for the library to read or refuse."""
    if isinstance(data, dict):
        return {key: _plain(value) for key, value in data.items()}
    if isinstance(data, str) and re.fullmatch(r"(0|[1-9][0-9]{0,8})(\.[0-9]{0,3}[1-9])?", data):
        return float(data) if "." in data else int(data)
    return list(map(_plain, data)) if isinstance(data, list) else data


def _figures(rows: Rows, field: str) -> dict[str, str]:
    """A row that is half filled or repeated is refused, since leaving it out would drop a limit."""
    figures: dict[str, str] = {}
    for place, row in ((place, row) for place, row in enumerate(rows) if row):
        id = f"order {row.get('order', '')}" if row.get("id") == "order" else row.get("id", "")
        if id in ("", "order ", *figures) or "figure" not in row:
            raise FieldError("name each indicator once, and give its figure with a unit.", f"{field}.{place}.figure")
        figures[id] = row["figure"]
    return figures


def _given(**keys: Any) -> dict[str, Any]:
    return {key: value for key, value in keys.items() if value}


def _flags(options: dict[str, Any]) -> list[str]:
    return [word for key, value in options.items() for word in (Option(key).flag, str(value))]


def _standard(form: Form, folder: Folder) -> str | None:
    if form.standard == DATASHEET:
        if not (limits := _figures(form.limits, "limits")):
            raise FieldError("type at least one limit.", "limits")
        return folder.write("datasheet", {"title": "Datasheet", "scheme": "limits", "limits": limits}, "")
    if form.standard == "file" and not folder.names("standard_file"):
        raise FieldError("choose the standard's file.", "standard_file")
    return folder.one("standard_file") or form.standard


def _drive(form: Form, folder: Folder) -> str:
    if not folder.names("drive_file") and not any(form.drive.get("stages", ())):
        raise FieldError("choose a drive file, or pick the drive's type.", "drive_file")
    return folder.one("drive_file") or folder.write("drive", _plain(form.drive), "drive")


def _stand(test: TestForm, field: str, folder: Folder) -> str | None:
    """What was typed is laid over the stand file."""
    file = folder.one(f"{field}.stand_file")
    saved = dict(gearnorm.read_yaml(Path(file)).data) if file and test.stand else {}
    saved |= saved.pop("channels") if isinstance(saved.get("channels"), dict) else {}
    ignored = {"ignore": test.stand["ignore"].split("\n")} if "ignore" in test.stand else {}
    return folder.write("stand", saved | _plain(test.stand) | ignored, f"{field}.stand") if test.stand else file


def _label(shared: str, common: set[str], step: int) -> str:
    """Of the start of a test's names (or with `step` −1 their end, reversed), what names the test and not the unit.

    That is the known words, those `common` to all tests, and one other. A code such as A or ABC is no word.
    """
    end, named = 0, False
    for found in re.finditer(r"([^\W_]+)[\W_]*|[\W_]+", shared):
        word = (found[1] or "")[::step]
        known = bool(re.fullmatch(TEST_WORDS, word)) or word.lower() in gearnorm.installed_kinds()
        is_code = bool(word) and not known and bool(re.fullmatch(r"[a-zа-я]{1,2}|.*[A-ZА-Я]", word))
        if word and word not in common and not known and (is_code or named):
            break
        end, named = end if is_code else found.end(), named or bool(word and word not in common)
    return shared[:end]


def _pattern(files: Sequence[str], alike: bool, common: set[str]) -> str | None:
    """The name with ``{serial}`` that fits all of a test's files. Unless the tests' files are named `alike`, the
    serial is what stands between the words that name this test. Letters that touch it are part of it, if a
    separator comes before them."""
    stems, ending = [os.path.splitext(file)[0] for file in files], os.path.splitext(files[0])[1]
    start = files[0][: files[0].rfind("/") + 1]
    shared = map(os.path.commonprefix, ([stem[len(start) :] for stem in stems], [stem[::-1] for stem in stems]))
    first, last = ("" if alike else re.split(r"(?<=[\W_])[^\W_]*(?:$|\d)|[\d/]", str(words))[0] for words in shared)
    start, end = start + _label(first, common, 1), _label(last, common, -1)[::-1] + ending
    fits = all(re.fullmatch(f"{re.escape(start)}[^/]+(?i:{re.escape(end)})", file) for file in files)
    return f"{start}{{serial}}{end}" if fits else None


def _tests(form: Form, folder: Folder, by_plan: bool) -> list[tuple[dict[str, Any], list[str]]]:
    """Each test's entry in a plan, and its files. In a lot, or where names clash, each test has its own folder."""
    names = [folder.names(f"tests.{place}.files") for place in range(len(form.tests))]
    every, is_lot = [name for own in names for name in own], any(own[1:] for own in names)
    apart = by_plan and (is_lot or len(set(every)) < len(every))
    alike = is_lot and bool(set.intersection(*({Path(name).stem for name in own} for own in names if own)))
    words = [set(re.findall(r"[^\W\d_]+", Path(name).stem)) for name in every]
    tests, common = [], set.intersection(*words or [set()])
    for place, test in enumerate(form.tests):
        files = folder.save(f"tests.{place}.files", f"test-{place + 1}/" * apart)
        file = files and (_pattern(files, alike, common) if is_lot else files[0])
        if file is None and by_plan:
            raise FieldError("name the files of one test alike, each with its serial.", f"tests.{place}.files")
        tests.append((_given(kind=test.kind, file=file) | _settings(test, f"tests.{place}", folder, by_plan), files))
    return tests


def _settings(test: TestForm, field: str, folder: Folder, by_plan: bool) -> Keys:
    values, manifest = _figures(test.values, f"{field}.values"), folder.names(f"{field}.manifest")
    if manifest and by_plan:
        raise FieldError("a manifest serves one test alone. Give each test its files.", f"{field}.manifest")
    if not (values or manifest or folder.names(f"{field}.files")):
        raise FieldError("there is nothing to check. Choose a measured file.", f"{field}.files")
    return _given(stand=_stand(test, field, folder), values=values)


def check(form: Form, folder: Folder, progress: Progress) -> Done:
    """One kinematic test is a job for ``check``, and anything more is one for ``assess``."""
    folder.save("others")
    if file := folder.one("plan"):
        return gearnorm.assess(file, progress=progress), ["assess", file]
    drive, standard = _drive(form, folder), _standard(form, folder)
    by_plan = [test.kind for test in form.tests] != ["kinematic"]
    tests, asked = _tests(form, folder, by_plan), _given(grade=form.grade, level=form.level)
    shown = _given(unit=form.unit, details=form.details and folder.write("details", form.details, "details"))
    chosen = standard or (asked and (gearnorm.load_drive(drive).standard or gearnorm.load_standard().id))
    plan = _given(drive=drive, standards=chosen and [{"id": chosen} | asked], **shown, tests=[one for one, _ in tests])
    if by_plan:
        file = folder.write("plan", plan, "")
        subject, words = gearnorm.assess(file, progress=progress), ["assess", file]
    else:
        subject, words = _one_test(plan, tests[0][1], _given(standard=standard) | asked | shown, folder, progress)
    # A unit that was left out in silence would seem to have passed with the lot.
    for place, (_, files) in enumerate(tests if isinstance(subject, gearnorm.Lot) else ()):
        for file in sorted(set(files) - set(subject.input_paths)):
            raise FieldError(f"{file} is not among the lot's units. List it, or leave it out.", f"tests.{place}.files")
    return subject, words


def _one_test(plan: Keys, files: list[str], options: Keys, folder: Folder, progress: Progress) -> Done:
    drive, [test] = plan["drive"], plan["tests"]
    manifest = folder.one("tests.0.manifest") or next(filter(gearnorm.is_manifest, files), None)
    options |= _given(stand=test.get("stand"), manifest=manifest)
    files, values = [] if manifest else files, test.get("values", {})  # a manifest names its own
    if not manifest and ("file" in test or not files):
        folder.write("plan", plan, "", STRICTER)
    words = [
        "check",
        drive,
        *files,
        *_flags(options),
        *(f"{Option('values').flag}={id}={size}" for id, size in values.items()),
    ]
    if manifest or files[1:]:
        return gearnorm.check_lot(drive, files, values=values, progress=progress, **options), words
    return gearnorm.check(drive, *files, values=values, progress=progress, **options), words


def sheet(form: Form, folder: Folder, progress: Progress) -> Done:
    folder.save("others")
    drive, typed = _drive(form, folder), form.tests[0].stand if form.tests else {}
    conditions: dict[str, str] = {key: typed[key] for key in ("speed_rpm", "load_nm") if key in typed}
    options = _given(standard=_standard(form, folder), grade=form.grade, level=form.level, unit=form.unit)
    if conditions:
        file = Path(folder.write("stand", conditions, "tests.0.stand"))
        options |= gearnorm.Options.load(file, gearnorm.read_yaml(file)).model_dump(include=set(conditions))
    return gearnorm.tolerances(drive, **options), ["tolerances", drive, *_flags(options)]


def tables(form: Form, folder: Folder, progress: Progress) -> Done:
    folder.save("others")
    drive = folder.one("drive_file")
    name = _standard(form, folder) or (drive and gearnorm.load_drive(drive).standard)
    options = _given(standard=name, level=form.level, unit=form.unit)
    return gearnorm.tables(grades=form.grade, **options), ["tables", *_flags(options | _given(grade=form.grade))]


JOBS = {"check": check, "sheet": sheet, "tables": tables}
