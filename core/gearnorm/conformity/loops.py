"""``hysteresis``: loops of torque against angle, with optional limits."""

import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from gearnorm.base.document import Chart, Document, Entry, Grid, Series
from gearnorm.base.errors import InputError, located, quoted, suggest
from gearnorm.base.messages import Verbatim, figure
from gearnorm.base.units import NEWTON_METRES, Figure, angle_unit, radians_per, tidy
from gearnorm.conformity.result import EXIT_CODES, Verdict
from gearnorm.measure.hysteresis.loops import STIFF_FROM, Loop, angle_resolution, find_loops
from gearnorm.measure.kinematic.angles import unwrapped
from gearnorm.norm.criteria import within
from gearnorm.norm.tables import parse_numbers
from gearnorm.pages.assessment import HEADLINES
from gearnorm.reading.columns import Columns, count_in
from gearnorm.reading.opening import open_recording
from gearnorm.reading.rows import REPEATED_HEADER

TITLES = {"width": "Width at zero torque", "lost_motion": "Lost motion", "stiffness": "Stiffness"}
MAX_LOOPS = 1000
DRAWN_LOOPS = 10


@dataclass(frozen=True)
class HysteresisResult:
    """Angles are in `unit` and stiffness in N·m per `unit`. The worst loop gives each figure.

    `resolution` is the step of the angle column, in radians.
    """

    kind: ClassVar[str] = "hysteresis"
    name: str
    unit: str
    loops: dict[str, Loop]
    limits: dict[str, float]
    lost_motion_nm: float | None
    notes: list[str]
    input_paths: list[str]
    resolution: float = 0

    def _figures(self, loop: Loop) -> dict[str, float | None]:
        scale = radians_per(self.unit)
        return {
            "width": tidy(loop.width / scale),
            "lost_motion": None if loop.lost_motion is None else tidy(loop.lost_motion / scale),
            "stiffness": None if loop.stiffness is None else tidy(loop.stiffness * scale),
        }

    def _doubt(self, key: str, limit: float, name: str, loop: Loop) -> str | None:
        """Why this loop cannot show that the limit is kept, whatever its own figure."""
        scale, step = radians_per(self.unit), self.resolution
        if not loop.follows:
            return f"the angle does not follow the torque in loop {name}; check its sensor, column and digits"
        digits = (
            f"the angle is saved in steps of {figure(step / scale)} {self.unit}, too coarse for a pass; "
            "record it more finely"
        )
        if key == "stiffness":
            if loop.stiffness is None or loop.stalls:
                return f"the angle stands still at high torque in loop {name}; check its sensor's range and step"
            compliance = 1 / loop.stiffness + step / ((1 - STIFF_FROM) * loop.peak_torque_nm)
            return None if within(limit, scale / compliance) else digits
        value, most = (loop.width, loop.most_width) if key == "width" else (loop.lost_motion, loop.most_lost_motion)
        if value is None or most is None:
            return (
                f"loop {name} does not reach ±{figure(self.lost_motion_nm or 0)} N·m; "
                "load it further, or leave it out with --loops"
            )
        if within((most + step) / scale, limit):
            return None
        if step > most - value:
            return digits
        level = "0" if key == "width" else f"±{figure(self.lost_motion_nm or 0)}"
        return (
            f"between the readings of loop {name} it may be up to {figure((most + step) / scale)} {self.unit}; "
            f"take readings at {level} N·m, or in finer steps"
        )

    @cached_property
    def indicators(self) -> list[dict[str, Any]]:
        found = []
        for key in TITLES:
            values = [value for loop in self.loops.values() if (value := self._figures(loop)[key]) is not None]
            value, limit = (min if key == "stiffness" else max)(values, default=None), self.limits.get(key)
            verdict = reason = None
            if limit is not None and value is not None and not _keeps(key, value, limit):
                verdict = "fail"
            elif limit is not None:
                reason = next(filter(None, (self._doubt(key, limit, *loop) for loop in self.loops.items())), None)
                verdict = "not_assessed" if reason else "pass"
            unit = f"Nm/{self.unit}" if key == "stiffness" else self.unit
            found.append(
                {"id": key, "value": value, "limit": limit, "unit": unit, "verdict": verdict, "reason": reason}
            )
        return found

    @property
    def verdict(self) -> Verdict | None:
        verdicts = {indicator["verdict"] for indicator in self.indicators}
        if "fail" in verdicts:
            return "fail"
        if "not_assessed" in verdicts:
            return "undecided"
        return "pass" if self.limits else None

    @property
    def exit_code(self) -> int:
        return EXIT_CODES[self.verdict]

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": 1,
            "verdict": self.verdict,
            "file": self.name,
            "unit": self.unit,
            **{indicator["id"]: indicator["value"] for indicator in self.indicators},
            "lost_motion_torque_nm": self.lost_motion_nm,
            "indicators": self.indicators,
            "loops": [
                {"loop": name, "peak_torque_nm": loop.peak_torque_nm, **self._figures(loop)}
                for name, loop in self.loops.items()
            ],
            "notes": self.notes,
        }

    def document(self) -> Document:
        worst: list[list[Entry]] = [
            [TITLES[i["id"]], i["value"], i["limit"], i["unit"], (i["verdict"] or "").replace("_", " ")]
            for i in self.indicators
        ]
        each: list[list[Entry]] = [
            [name, loop.peak_torque_nm, *self._figures(loop).values()] for name, loop in self.loops.items()
        ]
        grids = [
            Grid("Result", "The worst of the loops", [["Indicator", "Value", "Limit", "Unit", "Verdict"]], worst),
            Grid(
                "Loops",
                "Each loop",
                [
                    [
                        "Loop",
                        "Peak torque, N·m",
                        *(f"{t}, {i['unit']}" for t, i in zip(TITLES.values(), self.indicators, strict=True)),
                    ]
                ],
                each,
            ),
        ]
        series = []
        for name, loop in list(self.loops.items())[:DRAWN_LOOPS]:
            stride = max(1, loop.torque.size // 1000)
            series.append(
                Series(
                    f"loop {name}",
                    loop.torque[::stride].tolist(),
                    (loop.angle[::stride] / radians_per(self.unit)).tolist(),
                )
            )
        chart = Chart("Angle against torque", "Torque, N·m", f"Angle, {self.unit}", series)
        title = f"{HEADLINES[self.verdict]}: hysteresis" if self.verdict else "Hysteresis"
        reasons = [f"{TITLES[i['id']]}: {i['reason']}." for i in self.indicators if i["reason"]]
        return Document(title, [("File", Verbatim(self.name))], grids, [*reasons, *self.notes], [chart])


def hysteresis(
    data: Any,
    *,
    torque: str | None = None,
    angle: str | None = None,
    group: str | None = None,
    loops: str | Iterable[int] | None = None,
    rated_torque_nm: float | None = None,
    lost_motion_percent: float = 3.0,
    limits: Mapping[str, str] | None = None,
    unit: str = "arcmin",
    **options: Any,
) -> HysteresisResult:
    """The width at zero torque, the lost motion and the stiffness of each loop in a record.

    `group` is a column that numbers the loops; without it they are found from the torque and numbered from 1.
    `loops` chooses among them. `limits` may have ``width``, ``lost_motion`` and a least ``stiffness``
    (``"25 Nm/arcmin"``). `options` say how to read the file, as for `inspect_file`.
    """
    unit = angle_unit(unit)
    if not (0 < lost_motion_percent <= 100 and 0 < (1 if rated_torque_nm is None else rated_torque_nm) < math.inf):
        raise InputError("the rated torque must be over 0, and the lost-motion share over 0 and up to 100 %.")
    level = rated_torque_nm and tidy(rated_torque_nm * lost_motion_percent / 100)
    parsed = {key: _limit(key, text, radians_per(unit)) for key, text in (limits or {}).items()}
    if "lost_motion" in parsed and level is None:
        raise InputError("a limit on lost motion needs the rated torque. Give --rated-torque NM.")
    typed = {role: text for role, text in (("torque", torque), ("angle", angle), ("group", group)) if text}
    with open_recording(data, options) as recording, located(recording.name):
        columns = Columns(recording, typed)
        load, turn = columns["torque"], columns["angle"]
        scales = load.scale(NEWTON_METRES), turn.radians(None)
        torques, angles, *labels = recording.read(
            [load.index, turn.index, *([columns["group"].index] if group else [])]
        )
        if not group and any(REPEATED_HEADER in note for note in recording.notes):
            raise InputError(
                "the header is repeated, so the runs may not share a zero of angle. "
                "Number them in a column for --group, or give each in a file of its own."
            )
        resolution = angle_resolution(angles, torques) * scales[1]
        torques, angles = (torques * scales[0], unwrapped(angles, scales[1], count_in(turn.typed_unit) is not None))
        wanted = None if loops is None else parse_numbers(loops) if isinstance(loops, str) else list(loops)
        found = _chosen_loops(torques, angles, labels[0] if labels else None, wanted, level)
    notes = [
        *recording.notes,
        "Stiffness is the slope of the mid-line from half the peak torque to the peak, both sides averaged.",
    ]
    if level is None:
        notes.append("Lost motion needs the rated torque: give --rated-torque NM.")
    else:
        notes.append(
            f"Lost motion is taken on the mid-line between ±{figure(level)} N·m, "
            f"{lost_motion_percent:g} % of rated torque."
        )
    if level and (short := [name for name, loop in found.items() if loop.lost_motion is None]):
        notes.append(f"These loops do not reach that torque, and show no lost motion: {_some(short)}.")
    if loose := [name for name, loop in found.items() if not loop.follows]:
        notes.append(f"The angle does not follow the torque in these loops: {_some(loose)}.")
    paths = [os.fspath(data)] if isinstance(data, str | os.PathLike) else []
    return HysteresisResult(recording.name, unit, found, parsed, level, notes, paths, resolution)


def _keeps(key: str, value: float, limit: float) -> bool:
    return within(limit, value) if key == "stiffness" else within(value, limit)


def _some(names: list[str]) -> str:
    return ", ".join(names[:10]) + ", …" * (len(names) > 10)


def _chosen_loops(
    torque: np.ndarray, angle: np.ndarray, labels: np.ndarray | None, wanted: list[int] | None, level: float | None
) -> dict[str, Loop]:
    found: dict[str, Loop] = {}
    if labels is None:
        every = enumerate(find_loops(torque, angle, level), 1)
        found = {str(number): loop for number, loop in every if wanted is None or number in wanted}
    elif len(numbers := np.unique(labels)) > MAX_LOOPS:
        raise InputError(f"the --group column has over {MAX_LOOPS} values. Name the column that numbers the loops.")
    else:
        for number in (number for number in numbers if wanted is None or number in wanted):
            with located(f"loop {number:g}"):
                own = find_loops(torque[labels == number], angle[labels == number], level)
            found |= {f"{number:g}" + f".{n}" * (len(own) > 1): loop for n, loop in enumerate(own, 1)}
    if not found:
        raise InputError("there is no loop with those numbers. Leave out --loops to see them all.")
    return found


def _limit(key: str, text: str, radians: float) -> float:
    if key not in TITLES:
        raise InputError(f"there is no limit {quoted(key)}. {suggest(key, TITLES)}")
    with located(f"--limit {key}"):
        if key != "stiffness":
            return tidy(Figure.parse(text).to("angle") / radians)
        amount, _, per = str(text).partition("/")
        number = amount.replace(" ", "").replace("·", "").removesuffix("Nm")
        if not per or number == amount.replace(" ", ""):
            raise InputError(f"{quoted(text)} is not a stiffness. Write it like 25Nm/arcmin.")
        stated = Figure.parse(f"{number} {angle_unit(per)}")
        return tidy(stated.number / radians_per(stated.unit) * radians)
