"""The reports that a run of one unit was to replace, when it could not read that unit's file.

Bad input writes nothing. But a report on a file that has since changed must not go on giving its verdict.
"""

import html
import json
import os
import re
from collections.abc import Sequence
from pathlib import Path

from gearnorm.base.output import SERIAL, Style, save, targets
from gearnorm.conformity.measuring import UnreadFile
from gearnorm.lots.result import BadUnit

# The reports whose text can be searched for the name of a measured file.
TEXT_SUFFIXES = (".json", ".html", ".htm", ".csv")


class UnreadUnit(UnreadFile):
    """That of a unit which was picked from a lot. Its reports under ``{serial}`` go as they would in the lot."""


def withdraw_reports(error: UnreadFile, outputs: Sequence[str], style: Style) -> list[Path]:
    """Put a page with no verdict in place of each outdated report among the `outputs`, and give their paths.

    A mistyped path or option outdates nothing, since it leaves no file that is newer than the report.
    """
    if not os.path.exists(error.file):
        return []
    unit = BadUnit.of(error, error.file, error.serial)
    by_serial = list(targets(unit, [name for name in outputs if SERIAL in name])) if error.serial else []
    others = [Path(name) for name in outputs if SERIAL not in name and os.path.isfile(name)]
    # The outputs of one command belong together, so one that is known to be the unit's speaks for the rest.
    is_the_units = by_serial or any(_is_about(report, error.file, error.serial) for report in others)
    inputs = [name for name in error.inputs if os.path.exists(name)]
    of_lot = by_serial if isinstance(error, UnreadUnit) else []
    outdated = [
        report
        for report in ([*by_serial, *others] if is_the_units else [])
        if (report in of_lot or _changed_since(error.file, report)) and not any(map(report.samefile, inputs))
    ]
    save(unit, *outdated, inputs=inputs, style=style)
    return outdated


def _changed_since(file: str, report: Path) -> bool:
    """A copy may keep its time of writing, but not that of its last change of status."""
    status = os.stat(file)
    return max(status.st_mtime_ns, status.st_ctime_ns) >= report.stat().st_mtime_ns


def _is_about(report: Path, file: str, serial: str | None) -> bool:
    """Whether it is named after the unit's serial or its file, or names that file."""
    if report.stem == Path(file).stem or (serial and _holds(report.stem, serial, joined_by=r"[^\W_]")):
        return True
    if report.suffix.lower() not in TEXT_SUFFIXES:
        return False
    text = report.read_text(encoding="utf-8", errors="replace")
    spellings = {file, json.dumps(file)[1:-1], html.escape(file)}
    return any(_holds(text, name, joined_by=r"[\w./\\-]") for name in spellings)


def _holds(text: str, name: str, joined_by: str) -> bool:
    """Whether the name stands in the text as a whole, with no such sign on either side."""
    return bool(re.search(rf"(?<!{joined_by}){re.escape(name)}(?!{joined_by})", text))
