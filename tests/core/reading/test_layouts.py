"""A known, simulated curve in random combinations of the layouts that stands and spreadsheets save."""

import csv
import gzip
import io
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import gearnorm
from simulated import drive, error_at

DRIVE = drive(type="generic", ratio=10, teeth=6, design_size_mm=100) | {"limits": {"order 1": "2 arcmin"}}
ANGLE = np.arange(96) * 3.75
SIZES = {"forward": {1: 60, 6: 20}, "backward": {1: 90, 6: 30}}
ERRORS = {way: error_at(ANGLE / 360, lines).round(2) for way, lines in SIZES.items()}
# The angle, the error, the direction, forward, backward, degrees, arcsec, and the code page.
LANGUAGES = [
    ("Angle", "Error", "Direction", "CW", "CCW", "deg", "arcsec", "cp1252"),
    ("Drehwinkel", "Übertragungsfehler", "Drehrichtung", "Rechtslauf", "Linkslauf", "°", "Winkelsekunden", "cp1252"),
    ("Угол", "Погрешность", "Направление", "прямой ход", "обратный ход", "град", "угл. с", "cp1251"),
    ("输出转角", "传动误差", "方向", "正转", "反转", "度", "角秒", "gbk"),
    ("出力角度", "角度伝達誤差", "回転方向", "正転", "逆転", "度", "秒角", "cp932"),
]
CHOICES = {
    "language": LANGUAGES,
    "directions": ["one", "columns", "merged", "blocks", "column", "sheets"],
    "units": ["header", "row", "third row", "cells", "broken line"],
    "extra": [None, "clock", "temperature", "number", "valid"],
    "across": [False, False, False, True],
    "title": [False, True],
    "message": [False, True],
    "footer": [None, "particulars", "statistics"],
    "file": [",", ";", "\t", "quoted", "xlsx"],
    "saved": ["utf-8", "utf-16", "code page", "gzip", "zip"],
}


def columns_of(ways, layout):
    """Each column's upper header, name, unit and cells."""
    angle, error, direction, forward, backward, degrees, arcsec, _ = layout["language"]
    word, style = {"forward": forward, "backward": backward}, layout["directions"]
    if style in ("columns", "merged"):
        names = [("", f"{error} {word[way]}") if style == "columns" else (word[way], error) for way in ways]
        columns = [("", angle, degrees, ANGLE), *((*n, arcsec, ERRORS[w]) for n, w in zip(names, ways, strict=True))]
    else:
        errors = np.concatenate([ERRORS[way] for way in ways])
        columns = [("", angle, degrees, np.tile(ANGLE, len(ways))), ("", error, arcsec, errors)]
        columns += [("", direction, "", np.repeat([word[way] for way in ways], ANGLE.size))] * (style == "column")
    rows = range(len(columns[0][3]))
    extras = {
        "clock": (
            "",
            "Time",
            "",
            [
                f"2026-12-21 {(23 + (3570 + n) // 3600) % 24:02}:{(3570 + n) // 60 % 60:02}:{(3570 + n) % 60:02}"
                for n in rows
            ],
        ),
        "temperature": ("", "Temperature", "°C", [20.5 + n % 3 for n in rows]),
        "number": ("", "No", "", [n + 1 for n in rows]),
        "valid": ("", "valid", "", [1 for _ in rows]),
    }
    return [*([extras[layout["extra"]]] if layout["extra"] else []), *columns]


def table_of(ways, layout):
    uppers, names, units, cells = zip(*columns_of(ways, layout), strict=True)
    cells, style = [np.asarray(column).tolist() for column in cells], layout["units"]
    if style == "cells":
        cells = [[f"{c} {u}" for c in one] if u and u != "°C" else one for one, u in zip(cells, units, strict=True)]
    gap = "\n" if style == "broken line" else " "
    named = [f"{name}{gap}[{unit}]" if unit else name for name, unit in zip(names, units, strict=True)]
    head = {"row": [names, units], "third row": [names, ["Sensor A"] * len(names), units], "cells": [names]}
    rows = [*[uppers] * any(uppers), *head.get(style, [named]), *zip(*cells, strict=True)]
    if layout["across"]:
        return list(zip(*rows, strict=True))
    return rows[:40] + [["INFO: buffer saved"]] * layout["message"] + rows[40:]


def sheets_of(layout):
    words, style = dict(zip(SIZES, layout["language"][3:5], strict=True)), layout["directions"]
    title = [["Stand 4"], ["Speed:", 1500], []] * layout["title"]
    footers = {"particulars": [[], ["Operator", "Lee"], ["Load", 40]], "statistics": [["Max", 80.5], ["Mean", 0.5]]}
    footer = footers.get(layout["footer"], [])
    if style == "sheets" and layout["file"] == "xlsx":
        return {words[way]: title + table_of([way], layout) + footer for way in SIZES}
    if style in ("blocks", "sheets"):
        body = [row for way in SIZES for row in ([words[way]], *table_of([way], layout), [])]
    else:
        body = table_of(["forward"] if style == "one" else list(SIZES), layout)
    return {"Data": title + body + footer}


def saved(layout):
    sheets, content = sheets_of(layout), io.BytesIO()
    if layout["file"] == "xlsx":
        book = openpyxl.Workbook(write_only=True)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append([None if cell == "" else cell for cell in row])
        book.save(content)
        return "a.xlsx", content.getvalue()
    text, mark = io.StringIO(), "," if layout["file"] == "quoted" else layout["file"]
    rows = (
        [
            str(cell).replace(".", ",") if mark == ";" and str(cell)[:2].strip("-")[:1].isdigit() else cell
            for cell in row
        ]
        for row in sheets["Data"]
    )
    csv.writer(text, delimiter=mark).writerows(rows)
    lines = text.getvalue()
    if layout["file"] == "quoted":
        lines = "".join('"' + line.replace('"', '""') + '"\n' for line in lines.split("\r\n")[:-1])
    encoding = {"utf-16": "utf-16", "code page": layout["language"][-1]}.get(layout["saved"], "utf-8")
    raw = lines.encode(encoding, errors="replace")
    if layout["saved"] == "zip":
        with zipfile.ZipFile(content, "w") as archive:
            archive.writestr("run/a.csv", raw)
        return "a.zip", content.getvalue()
    return ("a.csv.gz", gzip.compress(raw)) if layout["saved"] == "gzip" else ("a.csv", raw)


def outcome(write, layout):
    """ "clean", or "asked" where the file is refused or no pass is given. Any other result fails."""
    try:
        result = gearnorm.check(DRIVE, write(*saved(layout)), unit="arcsec")
    except gearnorm.InputError as error:
        assert "a." in str(error)
        return f"asked: {error}"
    if result.verdict == "undecided" and "--ignore" in " ".join(result.notes):
        return f"asked: {result.notes}"
    ways = ["forward"] if layout["directions"] == "one" else list(SIZES)
    assert result.verdict == "pass"
    assert [(one.direction, one.points) for one in result.directions] == [(way, ANGLE.size) for way in ways]
    for one in result.directions:
        assert one.kinematic_error == pytest.approx(np.ptp(ERRORS[one.direction]), rel=0.01)
    assert result.indicator(1).value == pytest.approx(SIZES[ways[-1]][1], rel=0.002)
    return "clean"


@settings(max_examples=120, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.fixed_dictionaries({key: st.sampled_from(values) for key, values in CHOICES.items()}))
def test_any_combination_gives_the_clean_result_or_a_message(write, layout):
    outcome(write, layout)


@pytest.mark.parametrize("file", [",", "xlsx"])
@pytest.mark.parametrize(("key", "place"), [(key, n) for key, values in CHOICES.items() for n in range(1, len(values))])
def test_each_layout_by_itself_is_read(write, file, key, place):
    plain = {name: values[0] for name, values in CHOICES.items()} | {"file": file, "saved": "code page"}
    assert outcome(write, plain | {key: CHOICES[key][place]}) == "clean"
