"""JSON and JSON lines: a list of rows, or a list for each channel, at any depth."""

import json
from collections.abc import Iterator
from itertools import islice
from typing import Any, TextIO

import numpy as np

from gearnorm import ArrayRecording, InputError, Source, from_arrays
from gearnorm_instruments.extras import MAX_CHANNELS

# A JSON document is parsed whole, and takes some ten times its size.
MAX_BYTES = 50_000_000
MAX_ROWS = 20_000_000
MAX_LINE = 100_000
BATCH = 20_000
VALUES = ("values", "data", "samples")


def _flat(row: Any, prefix: str = "") -> dict[str, Any]:
    if isinstance(row, list):
        return {f"{prefix}{n}": cell for n, cell in enumerate(row, 1)}
    if not any(isinstance(cell, dict) for cell in row.values()):
        return {prefix + key: cell for key, cell in row.items()} if prefix else row
    parts = (
        _flat(cell, f"{prefix}{key}/") if isinstance(cell, dict) else {prefix + key: cell} for key, cell in row.items()
    )
    return {key: cell for part in parts for key, cell in part.items()}


def _array(cells: list[Any]) -> Any:
    """Numbers, with NaN for null; else text."""
    if set(map(type, cells)) <= {int, float, type(None)}:
        return np.array(cells, dtype=float)
    return np.array([None if cell is None else str(cell) for cell in cells], dtype=object)


def _columns(batches: Iterator[list[Any]], source: Source) -> dict[str, Any]:
    """A row that shares no key with most others, such as one of settings, becomes single values."""
    columns: dict[str, list[Any]] = {}
    singles: dict[str, Any] = {}
    count = 0
    for batch in batches:
        rows = [_flat(row) for row in batch]
        usual = set(columns) or set().union(*rows[len(rows) // 2 :][:3])
        for number, row in enumerate(rows, count + 1):
            if (
                usual.isdisjoint(row)
                and len(singles) < MAX_CHANNELS
                and not all(type(cell) is float for cell in row.values())
            ):
                singles |= {f"{key} (row {number})": str(cell) for key, cell in row.items()}
                rows[number - count - 1] = {}
        rows = [row for row in rows if row]
        for key in dict.fromkeys([*columns, *(key for keys in dict.fromkeys(map(tuple, rows)) for key in keys)]):
            if key not in columns:
                columns[key] = [np.full(count, np.nan)]
            if len(columns) > MAX_CHANNELS or count > MAX_ROWS:
                raise InputError(f"{source.name}: over {MAX_CHANNELS} columns or {MAX_ROWS:,} rows. Give fewer.")
            columns[key].append(_array([row.get(key) for row in rows]))
        count += len(rows)
    return {key: np.concatenate(columns.pop(key)) for key in list(columns)} | singles


def _variables(node: Any, path: str, source: Source) -> Iterator[tuple[str, Any]]:
    if isinstance(node, list) and node and all(isinstance(row, dict | list) for row in node):
        if all(isinstance(row, dict) and any(isinstance(cell, list) for cell in row.values()) for row in node):
            for number, row in enumerate(node, 1):  # a list of channels
                yield from _variables(row, f"{path}/{row.get('name', number)}", source)
        elif all(isinstance(row, list) for row in node):
            yield path, np.array(node, dtype=float)
        else:
            yield from ((f"{path}/{key}", cells) for key, cells in _columns(iter([node]), source).items())
    elif isinstance(node, list):
        yield path, _array(node)
    elif not isinstance(node, dict):
        yield path, str(node)
    elif node and all(key.isdecimal() and not isinstance(cell, dict | list) for key, cell in node.items()):
        yield path, _array(list(node.values()))  # as pandas saves a column
    else:
        yield from _members(dict(node), path, source)


def _members(node: dict[str, Any], path: str, source: Source) -> Iterator[tuple[str, Any]]:
    """``{"columns": …, "data": …}`` is a table, and ``{"unit": …, "values": …}`` a channel."""
    key = next((key for key in VALUES if isinstance(node.get(key), list) and node[key]), None)
    if key and isinstance(node.get("columns"), list) and isinstance(node[key][0], list):
        names = list(map(str, node.pop("columns")))
        node[key] = [dict(zip(names, row, strict=True)) for row in node[key]]
    elif key and path and not isinstance(node[key][0], dict | list):
        unit = node.pop("unit", None) or node.pop("units", None)
        yield path + f" [{unit}]".replace("/", "∕") * bool(unit), _array(node.pop(key))
    for name, member in node.items():
        yield from _variables(member, f"{path}/{name}", source)


def _batches(text: TextIO, source: Source) -> Iterator[list[Any]]:
    lines, first = iter(lambda: text.readline(MAX_LINE), ""), 1
    while batch := list(islice(lines, BATCH)):
        try:
            if rows := json.loads(f"[{','.join(line for line in batch if not line.isspace())}]"):
                yield rows
        except json.JSONDecodeError as error:
            number = [n for n, line in enumerate(batch, first) if not line.isspace()][: error.lineno][-1]
            raise InputError(f"{source.name}, line {number}: not a whole row of JSON. Mend or remove it.") from None
        first += len(batch)


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        raise ValueError("a key is given twice")
    return found


def read_json(source: Source) -> ArrayRecording:
    with source.open_text() as text:
        start = [line for _ in range(20) if (line := text.readline(MAX_LINE).strip())]
        text.seek(0)
        if len(start) > 1 and start[0].endswith(("}", "]")) and start[1].startswith(("{", "[")):
            log = from_arrays(source.name, "JSON lines", _columns(_batches(text, source), source))
            texts = log.account.texts  # all but a first row of settings are messages among the readings
            texts |= {line: one._replace(among="(row 1)" not in one.where) for line, one in texts.items()}
            return log
        if len(content := text.read(MAX_BYTES + 1)) > MAX_BYTES:
            raise InputError(f"{source.name}: over 50 MB, too large for one JSON document. Save it as JSON lines.")
    found = dict(_variables(json.loads(content, object_pairs_hook=_unique), "", source))
    ends = [path.rpartition("/")[2] for path in found]
    names = [end if ends.count(end) == 1 else path.lstrip("/") for path, end in zip(found, ends, strict=True)]
    return from_arrays(source.name, "JSON", dict(zip(names, found.values(), strict=True)))
