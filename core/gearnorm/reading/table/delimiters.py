"""Tell a table's delimiter and decimal mark from a sample of its lines."""

import re

from gearnorm.base.errors import InputError, quoted
from gearnorm.reading.cells import SPACES, decimal_evidence, holds_number, looks_numeric, split_line, unit_in
from gearnorm.reading.options import FileOptions

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": SPACES, "bar": "|"}
# So many numbers like 6.214, and none like 0.5 or 6.21, hardly come by chance.
THOUSANDS_FROM_FIELDS = 20


def typed_delimiter(options: FileOptions) -> str | None:
    typed = options.delimiter
    if typed is None or typed in DELIMITERS.values():
        return typed
    if typed.lower() not in (*DELIMITERS, "\\t"):
        raise InputError(f"{quoted(typed)} is not a delimiter. Choose from: {', '.join(DELIMITERS)}.")
    return DELIMITERS.get(typed.lower(), "\t")


def guessed_delimiter(sample: list[str], decimal: str | None) -> str | None:
    for mark in ";\t|":
        hits = sum(mark in line.strip(" ") and any(map(holds_number, split_line(line, mark))) for line in sample)
        # "1.5,\t2.5" is divided by its commas; the tab only lines it up.
        if hits > len(sample) / 2 and not (mark == "\t" and re.search(r"\d,\t", sample[-1])):
            if mark == "\t" and re.search(r"\d +[-+]?\d+[.,]\d.*", sample[-1]) and "." in sample[-1]:
                return SPACES
            return mark

    def numeric_share(mark: str) -> float:
        fields = [field for line in sample for field in split_line(line, mark) if field]
        clean = [
            bool(unit_in(f)) or (looks_numeric(f) and not re.search(r"\s|,$|,.*,|\..*[.,]|,.*\.", f)) for f in fields
        ]
        return sum(clean) / max(len(fields), 1)

    commas = sum("," in line for line in sample) > len(sample) / 2
    if (
        commas
        and (decimal != "," or '"' in sample[-1])
        and ('"' in sample[-1] or numeric_share(",") >= numeric_share(SPACES))
    ):
        return ","
    return SPACES if sum(len(line.split()) > 1 for line in sample) > len(sample) / 2 else None


def may_be_one_column(sample: list[str]) -> bool:
    rows = [line.strip() for line in sample if re.match(r"\s*[-+]?\d", line)]
    return all(re.fullmatch(r"[-+]?\d+(,\d+([eE][-+]?\d+)?)?", row) for row in rows) and not all(
        re.fullmatch(r"[01],[01]", row) for row in rows
    )


def decimal_mark(columns: dict[int, list[str]], delimiter: str, name: str) -> str:
    votes = decimal_evidence(field for fields in columns.values() for field in fields)
    if any(votes.values()):
        return max(votes, key=votes.__getitem__)
    with_comma = [field for fields in columns.values() for field in fields if "," in field and looks_numeric(field)]
    with_point = [field for fields in columns.values() for field in fields if "." in field and looks_numeric(field)]
    if delimiter == ";" and len(with_point) >= THOUSANDS_FROM_FIELDS:
        raise InputError(
            f"{name}: the point in {quoted(with_point[0])} may mark decimals or thousands. "
            "Give --decimal . or --decimal ,"
        )
    if not with_comma:
        return "."
    if delimiter == ";" and all(all("," in f for f in fields) for fields in columns.values() if "," in "".join(fields)):
        return ","
    raise InputError(
        f"{name}: the comma in {quoted(with_comma[0])} may mark decimals or thousands. Give --decimal , or --decimal ."
    )
