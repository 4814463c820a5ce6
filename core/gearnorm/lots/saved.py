"""Open a saved result or lot, so that it can be shown again."""

import json
from pathlib import Path
from typing import Any, TypeVar

from gearnorm.base.decoding import detect_encoding
from gearnorm.base.errors import InputError
from gearnorm.base.models import validate
from gearnorm.base.output import PathLike, in_source_language
from gearnorm.base.yamlfile import UserData, unreadable
from gearnorm.compat.result import Result
from gearnorm.conformity.assessment import Assessment
from gearnorm.conformity.judge import unit_verdict
from gearnorm.conformity.single_test import TestResult
from gearnorm.lots.result import BadUnit, Lot
from gearnorm.measure.measurand import VALUES
from gearnorm.measure.values import Values

MAX_BYTES = 500_000_000
ADVISORY_IN_FORMAT_1 = ("asymmetry", "mean_local_error", "lost_motion")

J = TypeVar("J", Result, Assessment)


def load_result(name: PathLike) -> Any:
    """What ``check``, ``assess`` or a single test saved as JSON, in whichever language.

    It gives a Result, an Assessment, a TestResult or a Lot.
    """
    path = Path(name)
    data = _read(path)
    if (
        not isinstance(data, dict)
        or not data.keys() & {"units", "size_interval", "tests"}
        or data.keys() & {"limits", "simulated"}
    ):
        raise InputError(f"{path}: this is not a saved result. Save one with: gearnorm check … -o result.json")
    data = in_source_language(data)
    source, saved = UserData(data, str(path)), {"input_paths": [str(path)]}
    if isinstance(data.get("units"), list):
        return validate(Lot, data | saved | {"units": [_unit(unit, source) for unit in data["units"]]}, source)
    if data.get("kind", Assessment.kind) == Assessment.kind:
        return _unit(data | saved, source)
    return TestResult(_assessment(data | saved, source, data.keys() - Assessment.model_fields), keys=data)


def _read(path: Path) -> Any:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"{path}: over 500 MB, too large for a saved result. Split the lot.")
        raw = path.read_bytes()
    except OSError as error:
        raise unreadable(path, error) from error
    try:
        return json.loads(raw.decode(detect_encoding(raw[:4000])))
    except (ValueError, RecursionError) as error:
        where = f", line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(f"{path}{where}: not whole JSON. Give the file as gearnorm check saved it.") from error


def _unit(data: Any, source: UserData) -> Result | Assessment | BadUnit:
    if not isinstance(data, dict) or "error" in data:
        return validate(BadUnit, data, source)
    return _assessment(data, source, {"kind", "grades"}) if "tests" in data else _checked(Result, data, source)


def _assessment(data: dict[str, Any], source: UserData, derived: set[str]) -> Assessment:
    return _checked(Assessment, {key: value for key, value in data.items() if key not in derived}, source)


def _checked(model: type[J], data: dict[str, Any], source: UserData) -> J:
    rows = data.get("indicators")
    result = validate(
        model, data | ({"indicators": list(map(_indicator, rows))} if isinstance(rows, list) else {}), source
    )
    complete = not any(test.missing for test in result.assessment.tests)
    if result.verdict and result.verdict != unit_verdict(result.indicators, complete)[0]:
        raise InputError(f"{source.name}: its verdict does not follow from its indicators. Check the unit again.")
    return result


def _indicator(row: Any) -> Any:
    """A saved indicator with the keys of today's. That of ``hysteresis`` holds a least value in ``limit``."""
    if not isinstance(row, dict):
        return row
    if "test" not in row and row.get("id") in [one.id for one in Values().measurands(None)]:
        return row | {"test": VALUES}
    if "test" not in row:
        return row | {"advisory": row.get("id") in ADVISORY_IN_FORMAT_1 and not row.get("required")}
    return {key: value for key, value in row.items() if key != "upper_limit"} | {
        "limit": row.get("upper_limit", row.get("limit"))
    }
