"""Open a saved result or lot, so that it can be shown again."""

import json
from pathlib import Path
from typing import Any

from gearnorm.base.decoding import decode_text
from gearnorm.base.errors import InputError
from gearnorm.base.models import validate
from gearnorm.base.output import PathLike, in_source_language
from gearnorm.base.sentences import with_templates
from gearnorm.base.yamlfile import UserData, unreadable
from gearnorm.compat.result import Result
from gearnorm.compat.saved_indicators import migrate_indicator
from gearnorm.compat.single_test import TestResult
from gearnorm.conformity.assessment import Assessment, Judged
from gearnorm.conformity.judge import unit_verdict
from gearnorm.lots.result import BadUnit, Lot

MAX_BYTES = 500_000_000


def load_result(name: PathLike) -> Any:
    """What ``check``, ``assess`` or a single test saved as JSON, in whichever language.

    It gives a Result, an Assessment, a TestResult or a Lot.
    """
    return result_of(_read(Path(name)), name)


def result_of(data: Any, name: PathLike) -> Any:
    """As `load_result`, from JSON that has been parsed. `name` is that of the file which held it."""
    path = Path(name)
    if not _is_a_result(data):
        raise InputError(f"{path}: this is not a saved result. Save one with: gearnorm check … -o result.json")
    source = UserData(data, str(path))
    data = with_templates(in_source_language(data), source)
    with_path = data | {"input_paths": [str(path)]}
    if isinstance(data.get("units"), list):
        return validate(Lot, with_path | {"units": [_unit(unit, source) for unit in data["units"]]}, source)
    if data.get("kind", Assessment.kind) == Assessment.kind:
        return _unit(with_path, source)
    own_keys = data.keys() - Assessment.model_fields
    return TestResult(_assessment(with_path, source, own_keys), keys=data)


def _is_a_result(data: Any) -> bool:
    """A sheet of tolerances and a prediction share keys with a result, but have ``limits`` or ``simulated``."""
    if not isinstance(data, dict):
        return False
    return bool(data.keys() & {"units", "size_interval", "tests"}) and not data.keys() & {"limits", "simulated"}


def _read(path: Path) -> Any:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"{path}: over 500 MB, too large for a saved result. Split the lot.")
        raw = path.read_bytes()
    except OSError as error:
        raise unreadable(path, error) from error
    try:
        return json.loads(decode_text(raw))
    except (ValueError, RecursionError) as error:
        where = f", line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(f"{path}{where}: not whole JSON. Give the file as gearnorm check saved it.") from error


def _unit(data: Any, source: UserData) -> Result | Assessment | BadUnit:
    if not isinstance(data, dict) or "error" in data:
        return validate(BadUnit, data, source)
    if "tests" in data:
        return _assessment(data, source, {"kind", "grades"})
    result = validate(Result, _migrate(data), source)
    _refuse_false_verdict(result, source, complete=True)
    return result


def _assessment(data: dict[str, Any], source: UserData, derived: set[str]) -> Assessment:
    """`derived` are the keys that were saved beside the assessment's own."""
    fields = {key: value for key, value in data.items() if key not in derived}
    assessment = validate(Assessment, _migrate(fields), source)
    _refuse_false_verdict(assessment, source, complete=not any(test.missing for test in assessment.tests))
    return assessment


def _migrate(data: dict[str, Any]) -> dict[str, Any]:
    if not isinstance(data.get("indicators"), list):
        return data
    return data | {"indicators": [migrate_indicator(row) for row in data["indicators"]]}


def _refuse_false_verdict(saved: Judged, source: UserData, complete: bool) -> None:
    verdict, _ = unit_verdict(saved.indicators, complete)
    if saved.verdict and saved.verdict != verdict:
        raise InputError(f"{source.name}: its verdict does not follow from its indicators. Check the unit again.")
