"""What ``compensate`` gives, as a page, JSON, a CSV table and a LinuxCNC compensation file."""

import cmath
import math
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from gearnorm import (
    Chart,
    Document,
    Drive,
    Entry,
    Grid,
    InNotebook,
    InputError,
    Option,
    Series,
    Style,
    Verbatim,
    radians_per,
    say,
)
from gearnorm_compensation.fit import Array, Wave
from gearnorm_compensation.table import Table

# LinuxCNC's manual, INI configuration, COMP_FILE: at most 256 triplets a joint.
LINUXCNC_ROWS = 256
# An error that a table leaves this many times as large has grown by more than chance.
WORSE_FROM = 1.02
TRIALS = {
    "whole": "the record that was fitted",
    "held_out": "the second half, with a fit to the first",
    "linuxcnc": "the record, with the LinuxCNC file",
}
FIGURES = ("kinematic_error_before", "kinematic_error_after", "rms_before", "rms_after")


@dataclass(frozen=True, eq=False)
class Way:
    """One direction. `short` is the table for LinuxCNC; `gains` has F and the rms before and after, for each trial."""

    direction: str
    wave: Wave
    table: Table
    short: Table
    gains: Mapping[str, tuple[tuple[float, float], tuple[float, float]]]

    @property
    def trials_made_worse(self) -> list[str]:
        """Those in which the table raises F or the rms."""
        return [
            trial
            for trial, (before, after) in self.gains.items()
            if trial != "linuxcnc" and any(left > WORSE_FROM * size for size, left in zip(before, after, strict=True))
        ]


@dataclass(frozen=True, eq=False)
class Compensation(InNotebook):
    """`input_line` is the gain and the offset, in radians, that give the input's angle from the output's."""

    kind: ClassVar[str] = "compensation"
    drive: Drive
    over: str
    unit: str
    ways: Sequence[Way]
    input_line: tuple[float, float]
    as_lines: bool
    remarks: Sequence[str]
    input_paths: Sequence[str | os.PathLike[str]]

    @property
    def _scale(self) -> float:
        return radians_per(self.unit, self.drive.design_size_mm)

    @property
    def table(self) -> dict[str, Array]:
        """The columns of the CSV, under their headers."""
        turns, (gain, offset), order = self.ways[0].table.turns, self.input_line, 1
        name, place = (
            "position [mm]" if self.drive.travel_mm_per_turn else "angle [deg]",
            turns * self.drive.position(math.tau),
        )
        if self.over == "input":
            order = 1 if gain > 0 else -1
            name, place = "input angle [deg]", (360 * (gain * turns + offset / math.tau + (gain < 0))).round(7)
        columns = {f"{way.direction} [{self.unit}]": way.table.correction / self._scale for way in self.ways}
        return {header: column[::order] for header, column in ({name: place} | columns).items()}

    @property
    def lines(self) -> list[dict[str, Any]]:
        """Those of the correction. Order 0 is a direction's level. Over a travel they have no meaning one by one."""
        return [
            {
                "direction": way.direction,
                "order": float(order),
                "amplitude": abs(size) / self._scale,
                "phase_deg": math.degrees(cmath.phase(-size)) % 360,
            }
            for way in self.ways
            for order, size in [(0, way.wave.level), *way.wave.lines.items()]
            if way.table.period and (order or len(self.ways) > 1)
        ]

    @property
    def remaining(self) -> list[dict[str, Any]]:
        return [
            {"direction": way.direction, "tried_on": trial}
            | {key: size / self._scale for key, size in zip(FIGURES, (f, f_left, rms, rms_left), strict=True)}
            for way in self.ways
            for trial, ((f, rms), (f_left, rms_left)) in way.gains.items()
            if trial != "linuxcnc" or self.over != "input"
        ]

    @property
    def notes(self) -> list[str]:
        notes = [say(BY_LINES if self.as_lines else BY_TABLE), say(SAME_ZERO), *self.remarks]
        if self.over == "input":
            gain, offset = self.input_line
            notes.insert(1, say(BY_INPUT, gain=gain, offset=math.degrees(offset) % 360))
        for way in self.ways:
            trial = "held_out" if "held_out" in way.gains else "whole"
            (before, rms), (after, rms_left) = way.gains[trial]
            sizes = {"before": before / self._scale, "after": after / self._scale, "unit": self.unit}
            notes.append(say(GAIN, way=way.direction, trial=TRIALS[trial], **sizes))
            if worse := way.trials_made_worse:
                notes.append(say(WORSE, way=way.direction, trial=TRIALS[worse[0]]))
            elif rms_left > 0.95 * rms:
                notes.append(say("Warning: the table hardly lowers the error. Little of it repeats with the table."))
            elif trial == "whole":
                notes.append(
                    say("The table could not be tried on another part of the record, so expect more to remain.")
                )
            if self.over != "input" and way.gains["linuxcnc"][1][1] > 1.5 * way.gains["whole"][1][1]:
                notes.append(say("A LinuxCNC file has too few rows for the highest of these lines, and leaves them."))
        if self.over != "input":
            start, end = (self.drive.position(math.tau * at) for at in self.ways[0].short.turns[[0, -1]])
            notes.append(say(HELD_ENDS, start=start, end=end, unit="mm" if self.drive.travel_mm_per_turn else "deg"))
            if not self.drive.travel_mm_per_turn:
                notes.append(say(ENDLESS))
        return list(dict.fromkeys(notes))

    def to_dict(self) -> dict[str, Any]:
        head = {"format": 1, "kind": self.kind, "name": self.drive.name, "over": self.over, "unit": self.unit}
        table = {header: column.tolist() for header, column in self.table.items()}
        return head | {"remaining": self.remaining, "lines": self.lines, "notes": self.notes, "table": table}

    def as_csv(self, style: Style) -> str:
        notes = (" ".join(style.words(note).split()) for note in (self.document().title, *self.notes))
        # A spreadsheet would run a cell of a note that starts like a formula.
        rows = ["# " + re.sub(r'([,;][ "]*)(?=[=@+-])', r"\1'", note) for note in notes]
        if self.as_lines:
            rows.append(f"direction,order,amplitude [{self.unit}],phase [deg]")
            rows += ["{direction},{order:.12g},{amplitude:.6g},{phase_deg:.3f}".format(**one) for one in self.lines]
        else:
            rows.append(",".join(table := self.table))
            for place, *sizes in zip(*table.values(), strict=True):
                rows.append(",".join([f"{place:z.10g}", *(f"{size:z.6g}" for size in sizes)]))
        return "\n".join([*rows, ""])

    def as_linuxcnc(self) -> str:
        """COMP_FILE_TYPE = 0: where the joint is, uncorrected, at each nominal position, going up and going down.

        LinuxCNC adds nominal − actual to the command. It stops reading at a comment, so the file has none.
        """
        if self.over == "input":
            raise InputError(
                "LinuxCNC looks a correction up by the joint's position. Leave out {over}.",
                over=Option("over", "input"),
            )
        up, down = self.ways[0].short, self.ways[-1].short
        rows = zip(math.tau * up.turns, up.correction, down.correction, strict=True)
        triplets = ((at, at - forward, at - backward) for at, forward, backward in rows)
        return "".join(" ".join(f"{self.drive.position(one):z.7f}" for one in row) + "\n" for row in triplets)

    def document(self) -> Document:
        (header, place), *columns = self.table.items()
        axis = {"a": "Output angle, degrees", "p": "Output travel, mm", "i": "Input angle, degrees"}[header[0]]
        gains = [[one["direction"], TRIALS[one["tried_on"]], *(one[key] for key in FIGURES)] for one in self.remaining]
        strongest = sorted(self.lines, key=lambda one: -one["amplitude"])[:12]
        lines: list[list[Entry]] = [list(one.values()) for one in self.lines if one in strongest]
        names = ["Direction", "Tried on", "F before", "F after", "Rms before", "Rms after"]
        amplitude = say("Amplitude, {unit}", unit=self.unit)
        grids = [
            Grid("Gain", say("The error that remains, {unit}", unit=self.unit), [names], gains, labels=2),
            Grid(
                "Lines", "The largest lines of the correction", [["Direction", "Order", amplitude, "Phase, °"]], lines
            ),
        ]
        series = [Series(w.direction, place.tolist(), c.tolist()) for w, (_, c) in zip(self.ways, columns, strict=True)]
        rows = say(ROWS, rows=place.size, start=place[0], end=place[-1], unit=header.partition("[")[2][:-1])
        return Document(
            say("Compensation: {name!s}", name=self.drive.name),
            [("Table", rows), *[("LinuxCNC file", Verbatim("COMP_FILE_TYPE = 0"))] * (self.over != "input")],
            [grid for grid in grids if grid.rows],
            self.notes,
            [Chart("What to add to the command", axis, say("Correction, {unit}", unit=self.unit), series)],
        )


ROWS = "{rows} rows, from {start:z.6g} to {end:z.6g} {unit}"
BY_TABLE = "Add the table's value to the commanded position of the output. Between rows, follow a straight line."
BY_LINES = "Add the sum of amplitude × cos(order × angle + phase) to the commanded angle of the output."
SAME_ZERO = "Positions are those of the record, so the controller must count from the same zero, and in the same sense."
BY_INPUT = "Look the value up by the input's angle, which is {gain:.8g} × the output's + {offset:.6g}°, within a turn."
WORSE = (
    "Warning: the table makes the error worse, {way}. Tried on {trial}. Something that does not repeat, such as a "
    "slip or a drift, has entered the table. Do not use it; record again."
)
HELD_ENDS = (
    "A LinuxCNC file has rows from {start:z.6g} to {end:z.6g} {unit}. Beyond them LinuxCNC holds the end values."
)
ENDLESS = "Warning: LinuxCNC does not wrap the file, so on an endless axis it corrects nothing outside that range."
GAIN = "F, {way}: {before:.4g} without the table and {after:.4g} {unit} with it. Tried on {trial}."
