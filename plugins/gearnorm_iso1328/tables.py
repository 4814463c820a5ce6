"""An edition's tables: a tolerance to a sheet, sizes down the side and classes across."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, product
from typing import Any, ClassVar

from gearnorm import Cell, Document, Entry, Grid, InNotebook, Verbatim, listed, say
from gearnorm_iso1328.rules import SIZE_NAMES, Rules

Sizes = dict[str, tuple[float, ...]]
ACTUAL_SIZES = (
    "This edition works from the actual sizes. These rows hold at the sizes shown only; for others use gearnorm wheel."
)


def in_um(value: float) -> Cell:
    return Cell(value, 1 if abs(value) < 10 else 0)


@dataclass(frozen=True)
class WheelTables(InNotebook):
    kind: ClassVar[str] = "wheel tables"
    rules: Rules
    checksum: str
    classes: list[int]
    annex: "WheelTables | None" = None  # of the single-flank test

    def _sizes(self, name: str) -> Iterator[Sizes]:
        """Each row's sizes: the bounds of a range, or one tabulated size."""
        keys = [key for key in "dmb" if key in self.rules.sizes_of(name)]
        axes: list[list[tuple[float, ...]]] = [
            list(pairwise(map(float, self.rules.ranges[key])))
            if self.rules.ranges
            else [(size,) for size in self.rules.tabulated[key]]
            for key in keys
        ]
        for combination in product(*axes):
            sizes = dict(zip(keys, combination, strict=True))
            teeth = {"teeth": sizes["d"][-1] / sizes["m"][0]} if {"d", "m"} <= sizes.keys() else {}
            if not self.rules.outside({key: ends[-1] for key, ends in sizes.items()} | teeth):
                yield sizes

    @cached_property
    def _rows(self) -> dict[str, list[tuple[Sizes, list[float]]]]:
        known: dict[tuple[object, ...], list[dict[str, float]]] = {}

        def across(name: str, sizes: Sizes) -> list[float]:
            key = tuple(sizes.items())
            if key not in known:
                known[key] = [
                    self.rules.tolerances_um(c, {k: ends[-1] for k, ends in sizes.items()}) for c in self.classes
                ]
            return [values[name] for values in known[key]]

        return {name: [(sizes, across(name, sizes)) for sizes in self._sizes(name)] for name in self.rules.tolerances}

    def records(self) -> Iterator[dict[str, Any]]:
        ends = ("_over_mm", "_up_to_mm") if self.rules.ranges else ("_mm",)
        for name, rows in self._rows.items():
            for sizes, values in rows:
                place = {
                    key + end: sizes[key][n] if key in sizes else None for key in "dmb" for n, end in enumerate(ends)
                }
                for tolerance_class, value in zip(self.classes, values, strict=True):
                    yield {
                        "quantity": name,
                        "class": tolerance_class,
                        **place,
                        "value": value,
                        "unit": "um",
                        "standard": self.rules.id,
                        "checksum": self.checksum[:16],
                    }

    def to_dict(self) -> dict[str, Any]:
        rules = self.rules
        return {
            "format": 1,
            "standard": rules.id,
            "standard_checksum": self.checksum,
            "source": rules.source,
            "cells": list(self.records()),
            **({"single_flank": list(self.annex.records())} if self.annex else {}),
        }

    def document(self) -> Document:
        rules, grids = self.rules, []
        ends = ("over", "up to") if rules.ranges else ("",)
        note = "A size on a bound is in the lower range." if rules.ranges else ACTUAL_SIZES
        for name, rows in self._rows.items():
            labels = [f"{key} {end}".strip() for key in rows[0][0] for end in ends]
            header: list[list[Entry]] = [
                [*["mm"] * len(labels), *["Class"] * len(self.classes)],
                [*labels, *self.classes],
            ]
            body: list[list[Entry]] = [
                [*(end for size in sizes.values() for end in size), *map(in_um, values)] for sizes, values in rows
            ]
            key = listed(f"{key} is the {SIZE_NAMES[key]}" for key in rows[0][0])
            title = rules.tolerances[name].title
            grids.append(
                Grid(title, f"{title}, {rules.id}", header, body, [note], len(labels), say("Unit: um. {key}.", key=key))
            )
        if self.annex:
            grids += [
                replace(grid, notes=[*grid.notes, self.annex.rules.source]) for grid in self.annex.document().grids
            ]
        facts = [("Standard", rules.id), ("Source", rules.source), ("Checksum", Verbatim(self.checksum))]
        footer = say("{id}, checksum {sum}. {source}", id=rules.id, sum=self.checksum[:16], source=rules.source)
        return Document(rules.title, facts, grids, footer=footer, book=True)
