"""Allowances of tooth thickness (DIN 3967) and of centre distance (ISO 286)."""

import re
from bisect import bisect_left
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from gearnorm import Grid, InputError, TableBook, Verbatim, Wheel, checksum_of, read_yaml

CENTRE_DISTANCE_GRADES = range(5, 12)


@cache
def table(name: str) -> dict[str, Any]:
    return read_yaml(Path(str(files("gearnorm_standards") / f"{name}.yaml"))).data


def _place(name: str, size_mm: float, what: str) -> int:
    bounds = table(name)["up_to_mm"]
    if not 0 < round(size_mm, 9) <= bounds[-1]:
        raise InputError(f"a {what} of {size_mm:g} mm is outside {name}, which holds up to {bounds[-1]} mm.")
    return bisect_left(bounds, round(size_mm, 9))


def thickness_allowances_um(fit: str, diameter_mm: float) -> tuple[float, float]:
    """Asne and Asni, for a fit written either way round.

    >>> thickness_allowances_um("27cd", 100)
    (-70, -170)
    """
    din = table("din3967")
    found = re.fullmatch(r"([a-z]+) ?(\d\d)|(\d\d) ?([a-z]+)", fit.strip().lower())
    series, tolerance = (found[1] or found[4], found[2] or found[3]) if found else ("", "")
    if series not in din["upper_um"] or tolerance not in din["tolerance_um"]:
        raise InputError(
            f"'{fit[:20]}' is no fit of DIN 3967. Give a series from a to h and one from 21 to 30, such as cd25."
        )
    place = _place("din3967", diameter_mm, "diameter")
    upper = din["upper_um"][series][place]
    return upper, upper - din["tolerance_um"][tolerance][place]


def centre_distance_allowance_um(field: str, distance_mm: float) -> float:
    """Aa, either way, of a field js."""
    found = re.fullmatch(r"js ?(\d{1,2})", field.strip().lower())
    if not found or int(found[1]) not in CENTRE_DISTANCE_GRADES:
        raise InputError(f"'{field[:20]}' is no field for a centre distance. Choose from js5 to js11.")
    return float(
        table("iso286-1")["grades_um"][str(int(found[1]))][_place("iso286-1", distance_mm, "centre distance")] / 2
    )


class Din3967:
    """As a standard for single wheels, so that ``tables`` issues it."""

    id = "din3967"
    budget_note = ""

    @property
    def title(self) -> str:
        return str(table(self.id)["title"])

    @property
    def checksum(self) -> str:
        return checksum_of([table(self.id), table("iso286-1")])

    def part_tolerances(self, wheel: Wheel, face_width_mm: float | None, tolerance_class: int) -> Mapping[str, float]:
        raise InputError(f"{self.id} has no classes of accuracy. Give its fits under the drive's key 'fits'.")

    def tables(self, classes: list[int] | None = None) -> TableBook:
        din, iso = table(self.id), table("iso286-1")

        def grid(name: str, title: str, size: str, bounds: list[float], columns: Mapping[str, list[float]]) -> Grid:
            return Grid(
                name, title, [[size, *map(Verbatim, columns)]], list(zip(bounds, *columns.values(), strict=True))
            )

        fields = {f"js{grade}": [it / 2 for it in iso["grades_um"][str(grade)]] for grade in CENTRE_DISTANCE_GRADES}
        grids = [
            grid(
                "Upper allowance",
                "Upper allowance of tooth thickness, µm",
                "Diameter up to, mm",
                din["up_to_mm"],
                din["upper_um"],
            ),
            grid(
                "Tolerance",
                "Tolerance of tooth thickness, µm",
                "Diameter up to, mm",
                din["up_to_mm"],
                din["tolerance_um"],
            ),
            grid(
                "Centre distance",
                "Allowance of centre distance, ± µm",
                "Centre distance up to, mm",
                iso["up_to_mm"],
                fields,
            ),
        ]
        return TableBook(self.id, self.title, din["source"], self.checksum, grids, din["rulings"])
