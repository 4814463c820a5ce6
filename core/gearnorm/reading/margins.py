"""What people put around a table: rows of statistics below it, and labelled cells beside it."""

import re

from gearnorm.reading.cells import filled_width, is_no_value, looks_numeric

_STATISTIC = (
    r"(?i)(?:max(?:imum)?|min(?:imum)?|mean|average|avg|median|std|st\.? ?dev|sd|sigma|standard deviation|variance|"
    r"rms|range|span|sum|total|count|p[-2]?p|pk-pk|peak[- ]to[- ]peak|summary|statistics|"
    r"mittel(?:wert)?|summe|spannweite|standardabweichung|stabw|anzahl|statistik|"
    r"макс(?:имум|имальн\w+)?|мин(?:имум|имальн\w+)?|средн\w+|ско|скз|размах|сумма|итого|статистика)(?![^\W_])"
)


def starts_with_statistic(line: str) -> bool:
    text = line.lstrip(' \t,;|"')
    return text[:1].isalpha() and bool(re.match(_STATISTIC, text))


def summary_label(fields: list[str]) -> int | None:
    """The place of the label that opens a row such as ``Max error,1.2``. ``Range 2,0.5,0.3`` has none."""
    place = next((place for place, field in enumerate(fields) if field), 0)
    if not fields or not starts_with_statistic(fields[place]):
        return None
    numbered = re.match(r"[^:=]*\d", fields[place].lower().replace("p2p", "")) and filled_width(fields) > place + 1
    return None if numbered else place


def side_cells(fields: list[str]) -> int | None:
    """Where a row of numbers ends and labelled cells begin: at a gap before a label, or at a named statistic."""
    first = next((place for place, field in enumerate(fields) if looks_numeric(field)), len(fields))
    for place in range(first + 1, len(fields)):
        field = fields[place]
        # A statistic's name with no value after it may label the row's own numbers.
        with_value = starts_with_statistic(field) and any(map(looks_numeric, fields[place + 1 : place + 2]))
        if field[:1].isalpha() and not is_no_value(field) and (not fields[place - 1] or with_value):
            return filled_width(fields[:place])
    return None
