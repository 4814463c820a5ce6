"""The validation record: what was run, on what, and how each case came out."""

import hashlib
import platform
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from functools import partial
from importlib.metadata import entry_points, version
from importlib.util import find_spec
from pathlib import Path
from typing import Any, ClassVar

from gearnorm import Document, Entry, Grid, InNotebook, Verbatim, checked_keywords, load_details, load_standard, say
from gearnorm_verify.cases import GROUPS, STANDARD
from gearnorm_verify.comparison import Comparison, Group
from gearnorm_verify.standards import groups

LIBRARIES = ("numpy", "scipy", "pandas", "pydantic", "pyyaml")
SCOPE = (
    "These cases show that this copy gives printed, published and closed-form values. They do not validate a stand, "
    "its uncertainty, or the norm itself, which is a published proposal."
)


@dataclass(frozen=True)
class Case:
    """`found` is None, and `error` says why, if the case could not run."""

    group: str
    source: str
    name: str
    expected: float | str | None
    found: float | str | None
    tolerance: float
    passed: bool
    error: str | None = None


@dataclass(frozen=True)
class Validation(InNotebook):
    kind: ClassVar[str] = "validation"
    cases: list[Case]
    environment: dict[str, str]

    @property
    def failed(self) -> int:
        return sum(not case.passed for case in self.cases)

    @property
    def exit_code(self) -> int:
        return int(self.failed > 0)

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": 1,
            "verdict": "fail" if self.failed else "pass",
            "passed": len(self.cases) - self.failed,
            "failed": self.failed,
            "environment": self.environment,
            "cases": list(map(asdict, self.cases)),
        }

    def document(self) -> Document:
        grids = []
        for group in dict.fromkeys(case.group for case in self.cases):
            cases = [case for case in self.cases if case.group == group]
            rows: list[list[Entry]] = [
                [c.name, c.expected, c.error or c.found, c.tolerance or "exact", "pass" if c.passed else "fail"]
                for c in cases
            ]
            header = ["Case", "Expected", "Found", "Within", "Verdict"]
            grids.append(
                Grid(group, group, [header], rows, caption=say("Expected from {source}.", source=cases[0].source))
            )
        word, count = "FAIL" if self.failed else "PASS", len(self.cases)
        title = "{word}: validation record, {passed} of {count} reference cases agree"
        return Document(
            say(title, word=word, passed=count - self.failed, count=count),
            [(name, Verbatim(value)) for name, value in self.environment.items()],
            grids,
            [SCOPE, "Reviewed by: ____________________    Date: ____________"],
        )


def _agrees(comparison: Comparison) -> bool:
    _, expected, found, tolerance = comparison
    if isinstance(expected, int | float) and isinstance(found, int | float):
        return bool(abs(found - expected) <= tolerance)
    return expected == found


def _offered() -> Iterator[Group]:
    """The cases of each installed plugin whose module has a function ``reference_cases``."""
    for point in sorted(entry_points(group="gearnorm"), key=lambda point: point.name):
        try:
            yield from getattr(point.load(), "reference_cases", tuple)()
        except Exception as error:
            yield Verbatim(point.name), Verbatim(point.value), partial(_raised, error)


def _raised(error: Exception) -> Iterator[Comparison]:
    raise error


def _cases() -> Iterator[Case]:
    for group, source, comparisons in (*GROUPS, *groups(), *_offered()):
        try:
            for comparison in comparisons():
                yield Case(group, source, *comparison, passed=_agrees(comparison))
        except Exception as error:
            yield Case(group, source, "the remaining cases", None, None, 0, False, f"{type(error).__name__}: {error}")


def _code_checksum() -> str:
    """Of every file of the core and the installed plugins, so that a changed copy shows."""
    digest = hashlib.sha256()
    for package in sorted({"gearnorm", *(point.module.partition(".")[0] for point in entry_points(group="gearnorm"))}):
        if (spec := find_spec(package)) and spec.origin:
            home = Path(spec.origin).parent
            files = home.rglob("*") if spec.submodule_search_locations else [Path(spec.origin)]
            for path in sorted(path for path in files if path.is_file() and "__pycache__" not in path.parts):
                digest.update(path.relative_to(home).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()


@checked_keywords
def verify(date: str | None = None) -> Validation:
    """Run every reference case."""
    environment = {
        "date": str(load_details(None, {"date": date}).date),
        "gearnorm": version("gearnorm"),
        "code checksum": _code_checksum(),
        "standard": load_standard(STANDARD).stamp,
        "python": f"{platform.python_implementation()} {platform.python_version()}",
        "system": f"{platform.system()} {platform.release()} {platform.machine()}",
        "libraries": ", ".join(f"{name} {version(name)}" for name in LIBRARIES),
    }
    return Validation(list(_cases()), environment)
