"""Read a running log, and take the means of each of its steady stretches."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gearnorm import Columns, InputError, Option, Request, say
from gearnorm.signal import white_noise_deviation
from gearnorm_torque.options import CELSIUS
from gearnorm_torque.stretches import Controlled, steady_stretches
from gearnorm_torque.torque_column import (
    CLIPPED,
    NEVER_CHANGES,
    NO_NOISE,
    SIGMAS,
    Array,
    Torque,
    refuse_unplaced_torque,
)

# The speed is steady within ± this share of its level, and the load within ± this one.
SPEED_WITHIN = 0.01
LOAD_WITHIN = 0.02
# Under this share of the log's greatest speed, the drive stands still.
STANDSTILL_UNDER = 0.002
# A stretch whose single rows scatter by more than this share of its speed holds stops or reversals.
MOST_SPEED_SCATTER = 0.15
# Nor may its load scatter by more than this share of what the input's torque would drive.
MOST_LOAD_SCATTER = 0.25
MIN_STRETCH_S = 0.5
# The output is free if its torque is under this share of what the input's would drive without losses.
UNLOADED_UNDER = 0.1
# A stretch is cut into so many batches, whose means give the standard error of its own, with any ripple and drift.
BATCHES = 10
# A sensor is at the end of its range where over this share of a stretch has its greatest value, and no other has so
# many rows by this factor.
CLIPPED_SHARE = 0.02
CLIPPED_FROM = 3
MAX_POINTS = 2000


@dataclass(frozen=True, eq=False)
class RunningLog:
    """Row by row. `ratio` is known wherever there is an `output` torque."""

    speed_rpm: Array
    input: Torque
    output: Torque | None
    ratio: float
    temperature_c: Array | None
    time_s: Array | None


@dataclass(frozen=True)
class Mean:
    """With its sign, and with its standard error."""

    value: float
    error: float = 0


@dataclass(frozen=True)
class OperatingPoint:
    """The means over the `rows` of one steady stretch. `efficiency` is in %, and is None where the output is free."""

    rows: slice
    speed_rpm: float
    input_nm: Mean
    output_nm: Mean
    efficiency: Mean | None
    temperature_c: float | None

    @property
    def conditions(self) -> dict[str, float]:
        """By the keys that a limit's ``at`` has."""
        known = {"speed_rpm": abs(self.speed_rpm), "load_nm": abs(self.output_nm.value) if self.efficiency else 0}
        return known if self.temperature_c is None else known | {"temperature_c": self.temperature_c}


def read_log(columns: Columns, request: Request) -> RunningLog:
    if not ("input_torque" in columns and "output_torque" in columns):
        refuse_unplaced_torque(columns)
    by_output = "output_speed" in columns.typed or ("output_speed" in columns and "input_speed" not in columns)
    speed = "output_speed" if by_output else "input_speed"
    roles = [speed, "input_torque"]
    roles += ["output_torque"] if "output_torque" in columns else []
    roles += ["thermometer"] if _has_one_thermometer(columns) else []
    ratio = request.ratio(request.options.ratio)
    if ratio is None and (by_output or "output_torque" in roles):
        raise InputError("the output's columns need the ratio. Give {ratio}.", ratio=Option("ratio", "U"))

    chosen = {role: columns[role] for role in roles}
    if (clock := columns.clock(chosen[speed].index)) is not None:
        chosen["time"] = clock
    scales = [column.scale() for column in chosen.values()]
    raw = columns.recording.read([column.index for column in chosen.values()])
    read = {role: values * scale for role, values, scale in zip(chosen, raw, scales, strict=True)}
    torques = {role: Torque.of(role, columns, read[role], request.options) for role in roles if role.endswith("torque")}
    return RunningLog(
        speed_rpm=read[speed] * (ratio or 1) if by_output else read[speed],
        input=torques["input_torque"],
        output=torques.get("output_torque"),
        ratio=ratio or 1,
        temperature_c=read.get("thermometer"),
        time_s=read.get("time"),
    )


def _has_one_thermometer(columns: Columns) -> bool:
    """Of several, or in another unit, it is left unused until the user names it."""
    if "thermometer" in columns.typed:
        return True
    return len(columns.candidates("thermometer")) == 1 and columns["thermometer"].unit in CELSIUS


def operating_points(log: RunningLog, rows_are_means: bool) -> list[OperatingPoint]:
    standstill = STANDSTILL_UNDER * float(np.abs(log.speed_rpm).max())
    if rows_are_means:
        if log.speed_rpm.size > MAX_POINTS:
            raise InputError("so many rows are a log. Leave out {means}.", means=Option("rows_are_means", True))
        stretches = [slice(row, row + 1) for row in range(log.speed_rpm.size)]
    else:
        channels = [Controlled(log.speed_rpm, SPEED_WITHIN, standstill / 2 or 1)]
        if log.output:
            driven = log.ratio * float(np.abs(log.input.values).mean())
            channels.append(Controlled(log.output.values, LOAD_WITHIN, LOAD_WITHIN / 4 * driven or 1))
        stretches = [rows for rows in steady_stretches(channels) if _runs_evenly(log, rows)]
    points = (_means(log, rows) for rows in stretches)
    return [point for point in points if abs(point.speed_rpm) > standstill]


def _runs_evenly(log: RunningLog, rows: slice) -> bool:
    """Blocks that are long enough average out a cycle of starts and stops, which single rows still show."""
    speed = log.speed_rpm[rows]
    if speed.std() > MOST_SPEED_SCATTER * abs(speed.mean()):
        return False
    if log.output:
        load = log.output.values[rows]
        driven = log.ratio * abs(log.input.values[rows].mean())
        if load.var() - log.output.noise**2 > (MOST_LOAD_SCATTER * driven) ** 2:
            return False
    return log.time_s is None or not 0 < np.ptp(log.time_s[rows]) < MIN_STRETCH_S


def _means(log: RunningLog, rows: slice) -> OperatingPoint:
    inputs = _batches(log.input.values[rows])
    outputs = _batches(log.output.values[rows]) if log.output else np.zeros(inputs.size)
    input_nm = Mean(float(log.input.values[rows].mean()), _standard_error(inputs))
    output_nm = Mean(float(log.output.values[rows].mean()) if log.output else 0, _standard_error(outputs))

    efficiency = None
    driven = log.ratio * abs(input_nm.value)
    if abs(output_nm.value) > UNLOADED_UNDER * driven and driven:
        value = 100 * abs(output_nm.value) / driven
        # A ripple that both torques share cancels in their quotient.
        efficiency = Mean(value, value * _standard_error(outputs / output_nm.value - inputs / input_nm.value))
    temperature = None if log.temperature_c is None else float(log.temperature_c[rows].mean())
    return OperatingPoint(rows, float(log.speed_rpm[rows].mean()), input_nm, output_nm, efficiency, temperature)


def _batches(values: Array) -> Array:
    return np.array([batch.mean() for batch in np.array_split(values, min(BATCHES, values.size))])


def _standard_error(batches: Array) -> float:
    return float(batches.std(ddof=1)) / math.sqrt(batches.size) if batches.size > 1 else 0.0


def reading_at_rest(log: RunningLog, torque: Torque) -> float:
    """What a torque reads while the drive stands still before it first runs. It is 0 within the noise."""
    runs_from = STANDSTILL_UNDER * np.abs(log.speed_rpm).max() + SIGMAS * white_noise_deviation(log.speed_rpm)
    # The torque builds up towards the end of that rest.
    at_rest = torque.values[: int(np.argmax(np.abs(log.speed_rpm) > runs_from)) // 2]
    if torque.zero_is_stated or not at_rest.size:
        return 0.0
    level = float(np.median(at_rest))
    return level if abs(level) > SIGMAS * min(torque.noise, at_rest.std()) / math.sqrt(at_rest.size) else 0.0


def faults_of_sensors(log: RunningLog, point: OperatingPoint) -> Iterator[str]:
    """Why this stretch allows no pass. An input torque that reads low flatters both figures."""
    for torque in (log.input, log.output if point.efficiency else None):
        if torque and torque.values.size > 1 and torque.extremes[0] == torque.extremes[1]:
            yield say(NEVER_CHANGES, column=torque.label)
    if _is_clipped(log.input, point.rows):
        yield say(CLIPPED, column=log.input.label)


def _is_clipped(torque: Torque, rows: slice) -> bool:
    """Whether readings pile up on the log's greatest value, in a column that has noise elsewhere.

    A torque that was commanded has none, and may well be constant.
    """
    values = torque.values[rows]
    extreme = torque.extremes[1] if values.mean() > 0 else torque.extremes[0]
    at_extreme = np.count_nonzero(values == extreme)
    if at_extreme <= max(CLIPPED_SHARE * values.size, CLIPPED_FROM):
        return False
    _, counts = np.unique(values[values != extreme], return_counts=True)
    has_noise = white_noise_deviation(torque.values[torque.values != extreme]) > max(
        torque.step, NO_NOISE * abs(extreme)
    )
    return bool(has_noise and at_extreme > CLIPPED_FROM * counts.max(initial=0))
