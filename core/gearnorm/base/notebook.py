"""What a result does in a notebook: a DataFrame, a view in HTML, and a figure."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar

from gearnorm.base.document import Document, Entry, Grid, as_cell, shown
from gearnorm.base.language import Translator
from gearnorm.base.messages import say
from gearnorm.base.output import page

if TYPE_CHECKING:
    import pandas

ROWS_IN_A_NOTEBOOK = 60
_VERDICTS = ("pass", "fail", "conditional pass", "conditional fail", "undecided", "not assessed", "error")
_LOOK = "<style>.gearnorm :is(th, td) {text-align: left} .gearnorm .number {text-align: right}</style>"


class InNotebook:
    """A mixin for any result that has ``to_dict()`` and ``document()``."""

    # Of the lists in its JSON, these say most. Any other is taken only where it has none of them.
    main_records: ClassVar[Sequence[str]] = ("tolerances", "indicators", "limits", "lines")

    def to_frame(self: Any) -> "pandas.DataFrame":
        """A row for each indicator of one unit, for each unit of a lot, or else for each record of the JSON."""
        import pandas

        data = (getattr(self, "assessment", None) or self).to_dict()
        if "units" in data and "summary" in data:
            return pandas.DataFrame([_unit_row(unit) for unit in data["units"]])
        lists = (rows for key in (*self.main_records, *data) if isinstance(rows := data.get(key), list) and rows)
        return pandas.json_normalize(next((rows for rows in lists if isinstance(rows[0], Mapping)), [data]))

    def plot(self) -> Any:
        """The pictures of its report, one under another, as a matplotlib Figure. With none it raises InputError."""
        return page("figure", self)

    def _repr_html_(self: Any) -> str:
        return _LOOK + as_html(self.document(), most_rows=ROWS_IN_A_NOTEBOOK)


def _unit_row(unit: Mapping[str, Any]) -> dict[str, Any]:
    """A bound is no measured value, and would spoil a column's statistics."""
    row = {"serial": unit.get("serial") or unit.get("report", {}).get("serial"), "verdict": unit["verdict"]}
    row |= {key: unit[key] for key in ("file", "speed_rpm", "load_nm", "grade_achieved", "error") if key in unit}
    if "standards" in unit:
        row |= {f"grade [{standard}]": grade for standard, grade in unit["grades"].items()}
    for one in unit.get("indicators", ()):
        if one["value"] is not None and not one["bound"]:
            name = one["id"] if one["test"] == "kinematic" else f"{one['test']}.{one['id']}"
            # One slot can hold at two orders.
            order = f", order {one['order']:g}" if one["order"] and "order" not in name else ""
            row[f"{name}{order} [{one['unit']}]"] = one["value"]
    return row


def as_html(document: Document, words: Translator | None = None, most_rows: int | None = None) -> str:
    """A document without its charts, as a piece of HTML to set in another page. Every text is escaped."""
    from html import escape

    words = words or Translator()

    def tag(name: str, *texts: str) -> str:
        return "".join(f"<{name}>{escape(words(text))}</{name}>" for text in texts if text)

    def cells(name: str, row: Sequence[Entry], grid: Grid) -> Iterator[str]:
        for cell, numeric in zip(map(as_cell, row), grid.numeric_columns, strict=True):
            text = words(cell.value) if isinstance(cell.value, str) else shown(cell, words.decimal_mark)
            verdict = cell.value.replace(" ", "-") if type(cell.value) is str and cell.value in _VERDICTS else ""
            star = "*" * (cell.mark == "extrapolated")
            yield f'<{name} class="{verdict or "number" * numeric}">{escape(text)}{star}</{name}>'

    def table(grid: Grid) -> str:
        rows = grid.rows[:most_rows]
        head, body = (
            "".join(f"<tr>{''.join(cells(name, row, grid))}</tr>" for row in part)
            for name, part in (("th", grid.header), ("td", rows))
        )
        more = say("{names} and {count} more", names="…", count=len(grid.rows) - len(rows)) * (
            len(rows) < len(grid.rows)
        )
        whole = f"<div><table><thead>{head}</thead><tbody>{body}</tbody></table></div>"
        return f"<section>{tag('h4', grid.title)}{tag('p', grid.caption)}{whole}{tag('p', more, *grid.notes)}</section>"

    facts = "".join(f"<tr>{tag('th', name)}{tag('td', value)}</tr>" for name, value in document.facts)
    tables = "".join(table(grid) for grid in document.grids if not grid.for_paper)
    return (
        f'<div class="gearnorm">{tag("h3", document.title)}<table class="facts">{facts}</table>{tables}'
        f"<ul>{tag('li', *document.notes)}</ul>{tag('small', document.footer)}</div>"
    )
