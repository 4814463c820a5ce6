"""Open a saved result or lot, so that it can be shown again."""

import json
from pathlib import Path
from typing import Any

from gearnorm.base.decoding import detect_encoding
from gearnorm.base.errors import InputError
from gearnorm.base.models import validate
from gearnorm.base.output import PathLike, in_source_language
from gearnorm.base.yamlfile import UserData, unreadable
from gearnorm.conformity.judge import drive_verdict
from gearnorm.conformity.result import Result
from gearnorm.lots.result import BadUnit, Lot

MAX_BYTES = 500_000_000


def load_result(name: PathLike) -> Result | Lot:
    """What ``check`` saved as JSON, in whichever language."""
    path = Path(name)
    data = _read(path)
    if not isinstance(data, dict) or not data.keys() & {"units", "size_interval"} or "limits" in data:
        raise InputError(f"{path}: this is not a saved result. Save one with: gearnorm check … -o result.json")
    data = in_source_language(data)
    source = UserData(data, str(path))
    if isinstance(data.get("units"), list):
        units = [_unit(unit, source) for unit in data["units"]]
        return validate(Lot, data | {"units": units, "input_paths": [str(path)]}, source)
    return _result(data | {"input_paths": [str(path)]}, source)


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


def _unit(data: Any, source: UserData) -> Result | BadUnit:
    return validate(BadUnit, data, source) if isinstance(data, dict) and "error" in data else _result(data, source)


def _result(data: Any, source: UserData) -> Result:
    result = validate(Result, data, source)
    if result.verdict and result.verdict != drive_verdict(result.indicators)[0]:
        raise InputError(f"{source.name}: its verdict does not follow from its indicators. Check the unit again.")
    return result
