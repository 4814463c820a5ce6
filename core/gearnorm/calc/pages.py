"""A calculation, a sweep and the list of calculators, as JSON and as pages."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from typing import Any, ClassVar

from gearnorm.base.document import Cell, Chart, Document, Entry, Grid, Series
from gearnorm.base.messages import Verbatim, listed, say
from gearnorm.base.notebook import InNotebook
from gearnorm.base.option_names import Option
from gearnorm.calc.calculator import Calculator, Outputs


def _entry(value: Any) -> Entry:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return Cell(None, mark="undefined") if value is None else value


def _inputs_grid(method: Calculator[..., Any], inputs: Mapping[str, Any]) -> Grid:
    """Inputs are shown as they were given, not rounded as results are."""

    def text(value: Any) -> Entry:
        if isinstance(value, list | tuple):
            return "; ".join(f"{item:.10g}" for item in value)
        return f"{value:.10g}" if type(value) in (int, float) else _entry(value)

    rows = [[method.input_labels[key], text(value)] for key, value in inputs.items() if value is not None]
    return Grid("Input data", "Input data", [["Quantity", "Value"]], rows)


def _series(label: str, x: Sequence[float], y: Sequence[Any]) -> Series:
    points = sorted(point for point in zip(x, y, strict=True) if type(point[1]) in (int, float))
    return Series(label, [point[0] for point in points], [point[1] for point in points])


def _heading(method: Calculator[..., Any], inputs: Mapping[str, Any]) -> dict[str, Any]:
    return {"format": 1, "calculator": method.name, "source": method.source, "inputs": dict(inputs)}


@dataclass(frozen=True)
class Calculation(InNotebook):
    """One run of a calculator."""

    kind: ClassVar[str] = "calculation"
    calculator: Calculator[..., Any]
    inputs: Mapping[str, Any]
    outputs: Outputs
    input_paths: Sequence[Path] = ()

    def to_dict(self) -> dict[str, Any]:
        return _heading(self.calculator, self.inputs) | self.outputs.values() | {"notes": list(self.outputs.notes)}

    def document(self) -> Document:
        method, values = self.calculator, self.outputs.values()
        labels = method.output_labels
        lists = {key: value for key, value in values.items() if isinstance(value, list)}
        single = [
            [labels[key], _entry(value)] for key, value in values.items() if value is not None and key not in lists
        ]
        grids = [Grid("Results", "Results", [["Quantity", "Value"]], single)] if single else []
        if lists:
            rows = [[number, *row] for number, row in enumerate(zip_longest(*lists.values()), 1)]
            grids.append(Grid("One by one", "One by one", [["No.", *map(labels.get, lists)]], rows))
        grids.append(_inputs_grid(method, self.inputs))
        return Document(method.title, [("Source", method.source)], grids, self.outputs.notes, self.outputs.charts)


@dataclass(frozen=True)
class Sweep(InNotebook):
    """Runs of one calculator that differ in the input `key`."""

    kind: ClassVar[str] = "sweep"
    key: str
    runs: Sequence[Calculation]

    @property
    def input_paths(self) -> Sequence[Path]:
        return self.runs[0].input_paths

    @property
    def fixed_inputs(self) -> dict[str, Any]:
        return {key: value for key, value in self.runs[0].inputs.items() if key != self.key}

    def to_dict(self) -> dict[str, Any]:
        rows = [
            {self.key: run.inputs[self.key], **run.outputs.values(), "notes": list(run.outputs.notes)}
            for run in self.runs
        ]
        return _heading(self.runs[0].calculator, self.fixed_inputs) | {"sweep": self.key, "rows": rows}

    def records(self) -> list[dict[str, Any]]:
        """One flat row for each run. A list takes a column for each item: ``forces_n_1``, ``forces_n_2``, …"""
        columns = {self.key: [run.inputs[self.key] for run in self.runs]}
        for key, parts in self._columns().items():
            columns |= {f"{key}_{number}" if number else key: column for number, column in parts.items()}
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]

    def _columns(self) -> dict[str, dict[int, list[Any]]]:
        """Each output's values down the runs. The items of a list count from 1, and a single value is 0."""
        rows = [run.outputs.values() for run in self.runs]
        columns = {}
        for key in rows[0]:
            values = [row[key] for row in rows]
            if any(isinstance(value, list) for value in values):
                columns[key] = dict(enumerate(map(list, zip_longest(*(value or [] for value in values))), 1))
            else:
                columns[key] = {0: values}
        return columns

    def document(self) -> Document:
        method = self.runs[0].calculator
        x_label, x = method.input_labels[self.key], [run.inputs[self.key] for run in self.runs]
        single, grids, charts = [], [], []

        def grid(title: str, columns: Sequence[tuple[str, list[Any]]]) -> Grid:
            header, table = zip((x_label, x), *columns, strict=True)
            return Grid(title, title, [header], [list(map(_entry, row)) for row in zip(*table, strict=True)])

        for key, parts in self._columns().items():
            label = method.output_labels[key]
            columns = [(f"No. {number}" if number else "", column) for number, column in parts.items()]
            if 0 not in parts:
                grids.append(grid(label, columns))
            elif any(value is not None for value in parts[0]):
                single.append((label, parts[0]))
            series = [_series(name, x, column) for name, column in columns]
            if any(len({f"{y:.9g}" for y in one.y}) > 1 for one in series):
                charts.append(Chart(label, x_label, "", series))
        grids = [*([grid("Results", single)] if single else []), *grids, _inputs_grid(method, self.fixed_inputs)]
        return Document(method.title, [("Source", method.source)], grids, self._notes(), charts)

    def _notes(self) -> list[str]:
        """A note that holds for some runs only says which."""
        places: dict[str, list[str]] = {}
        for run in self.runs:
            for note in run.outputs.notes:
                places.setdefault(note, []).append(f"{run.inputs[self.key]:g}")
        return [
            note if len(at) == len(self.runs) else say("At {values}: {note}", values=listed(at), note=note)
            for note, at in places.items()
        ]


@dataclass(frozen=True)
class CalculatorList(InNotebook):
    """The installed calculators."""

    kind: ClassVar[str] = "calculators"
    calculators: Sequence[Calculator[..., Any]]

    def to_dict(self) -> dict[str, Any]:
        records = [
            {
                "name": method.name,
                "title": method.title,
                "source": method.source,
                "example": method.example,
                "takes_drive": method.from_stage is not None,
                "inputs": method.input_labels,
                "outputs": method.output_labels,
            }
            for method in self.calculators
        ]
        return {"format": 1, "calculators": records}

    def document(self) -> Document:
        rows = [[Verbatim(one.name), one.title, _entry(one.from_stage is not None)] for one in self.calculators]
        grid = Grid("Calculators", "", [["Calculator", "What it gives", "Reads a drive file"]], rows)
        return Document(
            "Calculators",
            grids=[grid],
            notes=[say("For inputs and an example, run gearnorm calc NAME {help}.", help=Option("help"))],
        )
