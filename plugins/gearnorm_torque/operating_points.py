"""Read a running log, and take the means of each of its steady stretches."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearnorm import Columns, InputError, Option, Request, say
from gearnorm.signal import white_noise_deviation
from gearnorm_torque.stretches import Controlled, steady_stretches
from gearnorm_torque.torque_column import (
    NEVER_CHANGES,
    NO_NOISE,
    SAMPLED_ROWS,
    SIGMAS,
    STUCK,
    Array,
    Torque,
    refuse_unplaced_torque,
    step_of,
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
# Nor is it free from this share of the rated torque.
UNLOADED_UNDER_RATED = 0.1
# A stretch is cut into so many batches. Their means hold its noise, ripple and drift, and a verdict must hold for each.
BATCHES = 10
# A sensor has stuck if over this share of a stretch has one value, and no other has so many rows by this factor.
STUCK_SHARE = 0.02
STUCK_FROM = 3
# Two speeds that are logged must agree with the ratio within this share.
RATIO_WITHIN = 0.03
# A rest shows the zero of the output's torque only if that is under this share of the log's greatest.
LOADED_AT_REST = 0.2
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
    rated_nm: float | None

    @cached_property
    def standstill_rpm(self) -> float:
        return STANDSTILL_UNDER * float(np.abs(self.speed_rpm).max())


@dataclass(frozen=True)
class Mean:
    """With its sign and its standard error. The size of a batch's mean is up to `above` more, and `below` less."""

    value: float
    error: float = 0
    above: float = 0
    below: float = 0

    @classmethod
    def of(cls, value: float, batches: Array) -> "Mean":
        sizes = np.abs(batches)
        above, below = max(float(sizes.max()) - abs(value), 0), max(abs(value) - float(sizes.min()), 0)
        return cls(value, _standard_error(batches), above, below)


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
    roles += ["output_speed"] if not by_output and len(columns.candidates("output_speed")) == 1 else []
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
    if ratio not in (None, 1) and read.keys() >= {"input_speed", "output_speed"}:
        _refuse_other_ratio(read["input_speed"], read["output_speed"], ratio or 1)
    return RunningLog(
        speed_rpm=read[speed] * (ratio or 1) if by_output else read[speed],
        input=torques["input_torque"],
        output=torques.get("output_torque"),
        ratio=ratio or 1,
        temperature_c=_temperature(columns, read[speed].size),
        time_s=read.get("time"),
        rated_nm=request.drive.rated_torque_nm if request.drive else None,
    )


def _refuse_other_ratio(input_rpm: Array, output_rpm: Array, ratio: float) -> None:
    """An output's speed that is saved too coarsely to show the ratio is allowed its step."""
    fastest = np.abs(input_rpm) > np.abs(input_rpm).max() / 2
    if not fastest.any():
        return
    due = float(np.abs(input_rpm[fastest]).mean()) / ratio
    logged = float(np.abs(output_rpm[fastest]).mean())
    if logged and abs(logged - due) > RATIO_WITHIN * due + step_of(output_rpm) / 2:
        raise InputError(
            "the two speeds give the ratio {logged:.4g}, and not {ratio:g}. Check the drive and the speeds' units.",
            logged=ratio * due / logged,
            ratio=ratio,
        )


def _temperature(columns: Columns, rows: int) -> Array | None:
    """For each of the log's rows. A thermometer may have been read more slowly than the torques."""
    logged = columns.temperature_c()
    return None if logged is None else np.interp(np.linspace(0, 1, rows), np.linspace(0, 1, logged.size), logged)


@dataclass(frozen=True)
class Points:
    """`steady` are those that are judged, and `rests` the rows in which the drive stands still.

    The `unsteady` ones are what is left at a steady speed, as while the load drifts. They can keep a unit from passing.
    """

    steady: list[OperatingPoint]
    unsteady: list[OperatingPoint]
    rests: list[slice]


def operating_points(log: RunningLog, rows_are_means: bool) -> Points:
    left: list[slice] = []
    if rows_are_means:
        if log.speed_rpm.size > MAX_POINTS:
            raise InputError("so many rows are a log. Leave out {means}.", means=Option("rows_are_means", True))
        stretches = of_one_speed = [slice(row, row + 1) for row in range(log.speed_rpm.size)]
    else:
        speed = Controlled(log.speed_rpm, SPEED_WITHIN, log.standstill_rpm / 2 or 1)
        stretches = of_one_speed = steady_stretches([speed])
        if log.output:
            driven = log.ratio * float(np.abs(log.input.values).mean())
            load = Controlled(log.output.values, LOAD_WITHIN, LOAD_WITHIN / 4 * driven or 1)
            stretches = steady_stretches([speed, load])
        stretches = [rows for rows in stretches if _runs_evenly(log, rows)]
        left = [rows for rows in _rows_left(of_one_speed, stretches) if _runs_evenly(log, rows)]

    def is_at_rest(rows: slice) -> bool:
        return abs(float(log.speed_rpm[rows].mean())) <= log.standstill_rpm

    steady, unsteady = ([_means(log, rows) for rows in own if not is_at_rest(rows)] for own in (stretches, left))
    return Points(steady, unsteady, rests=list(filter(is_at_rest, of_one_speed)))


def _rows_left(of_one_speed: list[slice], stretches: list[slice]) -> Iterator[slice]:
    """The runs that no stretch has taken, if they are at least half as long as the shortest stretch."""
    least_rows = max(min((rows.stop - rows.start for rows in stretches), default=0) // 2, BATCHES)
    for whole in of_one_speed:
        inside = [rows for rows in stretches if rows.stop > whole.start and rows.start < whole.stop]
        starts, stops = [whole.start, *(rows.stop for rows in inside)], [*(rows.start for rows in inside), whole.stop]
        yield from (slice(start, stop) for start, stop in zip(starts, stops, strict=True) if stop - start >= least_rows)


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
    input_nm = Mean.of(float(log.input.values[rows].mean()), inputs)
    output_nm = Mean.of(float(log.output.values[rows].mean()) if log.output else 0, outputs)

    efficiency = None
    driven = log.ratio * abs(input_nm.value)
    free_under = min(UNLOADED_UNDER * driven, UNLOADED_UNDER_RATED * (log.rated_nm or math.inf))
    if abs(output_nm.value) > free_under and driven:
        value = 100 * abs(output_nm.value) / driven
        # Each batch's quotient, to first order. A ripple that both torques share cancels in it.
        efficiency = Mean.of(value, value * np.maximum(1 + outputs / output_nm.value - inputs / input_nm.value, 0))
    temperature = None if log.temperature_c is None else float(log.temperature_c[rows].mean())
    return OperatingPoint(rows, float(log.speed_rpm[rows].mean()), input_nm, output_nm, efficiency, temperature)


def _batches(values: Array) -> Array:
    return np.array([batch.mean() for batch in np.array_split(values, min(BATCHES, values.size))])


def _standard_error(batches: Array) -> float:
    return float(batches.std(ddof=1)) / math.sqrt(batches.size) if batches.size > 1 else 0.0


def readings_at_rest(log: RunningLog, torque: Torque, rests: list[slice]) -> list[float]:
    """What a torque reads before the drive first runs, and then in each later rest. Each is 0 within the noise."""
    if torque.zero_is_stated:
        return [0.0]
    runs_from = log.standstill_rpm + SIGMAS * white_noise_deviation(log.speed_rpm)
    # The torque builds up towards the end of the first rest.
    first = slice(0, int(np.argmax(np.abs(log.speed_rpm) > runs_from)) // 2)
    later = [_level(torque, rows) for rows in rests if rows.start > first.stop]
    if torque is log.output:
        # A brake may still hold the drive under load.
        later = [level for level in later if abs(level) < LOADED_AT_REST * max(map(abs, torque.extremes))]
    return [_level(torque, first), *later]


def _level(torque: Torque, rows: slice) -> float:
    values = torque.values[rows]
    if not values.size:
        return 0.0
    level = float(np.median(values))
    return level if abs(level) > SIGMAS * min(torque.noise, values.std()) / math.sqrt(values.size) else 0.0


def faults_of_sensors(log: RunningLog, point: OperatingPoint) -> Iterator[str]:
    """Why this stretch allows no pass."""
    for torque in (log.input, log.output if point.efficiency else None):
        if torque and torque.values.size > 1 and torque.extremes[0] == torque.extremes[1]:
            yield say(NEVER_CHANGES, column=torque.label)
        elif torque and (value := _stuck_at(torque, point.rows)) is not None:
            yield say(STUCK, column=torque.label, torque=value)


def _stuck_at(torque: Torque, rows: slice) -> float | None:
    """A value on which readings pile up, in a column that has noise elsewhere: it is clipped, frozen or drops out.

    A torque that was commanded has no noise, and may well be constant.
    """
    values = torque.values[rows]
    if values.size > SAMPLED_ROWS:
        values = np.random.default_rng(0).choice(values, SAMPLED_ROWS // 4)
    distinct, counts = np.unique(values, return_counts=True)
    commonest = int(np.argmax(counts))
    next_most = np.delete(counts, commonest).max(initial=1)
    if counts[commonest] <= max(STUCK_SHARE * values.size, STUCK_FROM * next_most):
        return None
    value = float(distinct[commonest])
    noise = white_noise_deviation(torque.values[torque.values != value])
    return value if noise > max(torque.step, NO_NOISE * np.ptp(torque.extremes)) else None
