"""A drive's tolerance sheet as a Document."""

from collections.abc import Iterator
from typing import Any

from gearnorm.base.document import Cell, Document, Entry, Grid
from gearnorm.base.messages import Verbatim, listed, say
from gearnorm.conformity.indicator import restated
from gearnorm.conformity.standards.sheet import ToleranceSheet
from gearnorm.drive.describe import parameter_grid, ratio_text, stage_record, travel_facts
from gearnorm.pages.indicators import definition_entry

Record = dict[str, Any]

_LIMIT = {"limit": "Limit", "unit": "Unit", "limit_um": "µm of arc", "clause": "Clause"}
_LINES = {"id": "Slot", "order": "Order", "frequency_hz": "Hz", **_LIMIT, "part": "Part"}
_DERIVED = {"title": "Figure", "value": "Value", "unit": "Unit", "clause": "Clause"}
_BUDGETS = {
    "title": "Budget",
    "value": "F",
    "unit": "Unit",
    "value_um": "µm of arc",
    "fits": "Within the limit",
    "clause": "Clause",
}
_APPROVAL = Grid(
    "Approval",
    "Approval",
    [["", "Name and post", "Signature", "Date"]],
    [[who, None, None, None] for who in ("Prepared by", "Checked by", "Approved by")],
    for_paper=True,
)


def document(sheet: ToleranceSheet) -> Document:
    def grid(name: str, title: str, records: list[Record], columns: dict[str, str]) -> Grid:
        columns = columns | ({"working": "Working"} if sheet.working else {})
        if records is whole:
            columns["definition"] = "Definition"
        rows = [[_entry(record, key, sheet) for key in columns] for record in records]
        return Grid(name, title, [list(columns.values())], rows).without_empty_columns()

    limits = [one | restated(one, one["stated_unit"], one["stated_factor"]) for one in sheet.limits]
    whole = [one for one in limits if one["order"] is None]
    grids = [
        parameter_grid(list(map(stage_record, sheet.drive.stages))),
        grid("Limits", "Limits", whole, {"title": "Indicator", "lower_limit": "Least", **_LIMIT}),
        grid("Harmonics", "Harmonics, zero to peak", [record for record in limits if record["order"]], _LINES),
        grid("Derived", "Mounting, backlash and contact", sheet.derived, _DERIVED),
        grid("Budgets", "F from the part tolerances", sheet.budgets, _BUDGETS),
        _needs(sheet),
        _APPROVAL,
    ]
    title = say("Tolerances: {name!s}", name=sheet.drive.name)
    return Document(
        title, list(_facts(sheet)), [one for one in grids if one.rows], sheet.notes, footer=sheet.basis.standard.stamp
    )


def _needs(sheet: ToleranceSheet) -> Grid:
    """Each need once, with the indicators that have it."""
    titles: dict[str, list[str]] = {}
    for record in sheet.limits:
        for need in record.get("needs", ()):
            titles.setdefault(need, []).append(say("each harmonic") if record["order"] else record["title"])
    rows: list[list[Entry]] = [[need, listed(dict.fromkeys(own), "; ")] for need, own in titles.items()]
    return Grid("To record", "What to record or to state", [["Record or state", "Needed for"]], rows)


def _facts(sheet: ToleranceSheet) -> Iterator[tuple[str, str]]:
    basis = sheet.basis
    test = sheet.test
    if basis.grades:
        grade = "none" if basis.grade is None else Verbatim(basis.grade)
        yield "Grade", listed([grade, say("level {level!s}", level=basis.level)] if basis.level else [grade])
    yield "Ratio", ratio_text(sheet.drive)
    yield from travel_facts([stage_record(sheet.drive.stages[-1])], float(sheet.drive.ratio))
    template = "{size} mm (interval {interval})" if basis.interval else "{size} mm"
    yield "Design size", say(template, size=sheet.drive.design_size_mm, interval=basis.interval)
    yield "Conditions", str(basis.conditions) or "not given"
    needs = say(
        "output turns: {turns}, at {points} points each or more ({advised} advised)",
        turns=test["revolutions"],
        points=test["points_per_revolution"],
        advised=test["points_per_revolution_advised"],
    )
    yield "A test needs", needs
    yield "Date of issue", Verbatim(sheet.date)


def _entry(record: Record, key: str, sheet: ToleranceSheet) -> Entry:
    value = None if key.endswith("_um") and record.get("unit") == "um" else record.get(key)
    if isinstance(value, bool):
        return "yes" if value else "NO"
    if key == "title" and record.get("advisory"):
        return say("{title} (advisory)", title=value)
    if key == "definition":
        return definition_entry(value)
    if key == "id":
        return None if " " in record["id"] else Verbatim(value)
    if key == "clause" and value == sheet.basis.standard.id:
        return Verbatim(value)
    if key == "limit" and value is not None:
        return Cell(value, _stated_decimals(value), "extrapolated" if record["extrapolated"] else None)
    return value


def _stated_decimals(limit: float) -> int | None:
    """A limit on a drawing keeps every digit that it was given with. One that is worked out has no last digit."""
    if float(f"{limit:.5g}") != limit:
        return None
    decimals = f"{limit:.6g}".partition(".")[2]
    return None if "e" in decimals else len(decimals)
