"""Read the shaft's angle of a play test, and the targets that it was sent to."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.base.units import RADIANS, TURN
from gearnorm.measure.measurand import LEAST_REAL_ANGLE
from gearnorm.measure.play.backlash import WIDEST_SWING
from gearnorm.measure.play.options import PlayOptions
from gearnorm.measure.play.resolution import limiting_step
from gearnorm.reading.columns import Column, Columns, count_in
from gearnorm.reading.recording import EmptyCell, Recording
from gearnorm.signal.unwrapping import unwrap, unwrap_angle

# A record that lacks more than this share of the readings between its first and its last may lack the widest.
MAX_MISSING_SHARE = 0.05


@dataclass(frozen=True, eq=False)
class PlayReadings:
    """The shaft's `angle`, and the `resolution` that limits it, in radians.

    `target` is in its column's own unit. It is None if the shaft was not sent anywhere, but rocked.
    Each of `faults` says why these readings allow no pass.
    """

    angle: Array
    target: Array | None
    resolution: float
    faults: Sequence[str]


def read_play_columns(recording: Recording, options: PlayOptions) -> PlayReadings:
    columns = Columns(recording, options.model_dump(include={"angle", "target"}, exclude_none=True))
    target_column = _target_column(columns)
    angle_column = columns["angle"]

    radians_per_unit = angle_column.radians_on_lever(options.lever_mm)
    indices = [column.index for column in (angle_column, target_column) if column]
    (raw_angle, *raw_target), faults = _complete_rows(recording, indices)
    angle = unwrap_angle(raw_angle, radians_per_unit, is_counter=count_in(angle_column.typed_unit) is not None)
    target = _moving_target(target_column, raw_target[0], angle) if target_column else None
    if target_column and target is not None:
        angle = _in_turn_of_target(angle, target * (_radians_per_unit(target_column) or radians_per_unit))
    unit_is_typed = angle_column.header.unit is None or angle_column.unit != angle_column.header.unit
    if unit_is_typed and np.ptp(angle) < LEAST_REAL_ANGLE:
        faults.append(
            say(
                "the shaft moves by under 0.5 arcsec, too little to be true; check the unit given to {angle}, or write "
                "it in the file's header",
                angle=Option("angle"),
            )
        )
    return PlayReadings(angle, target, limiting_step(raw_angle, TURN / radians_per_unit) * radians_per_unit, faults)


def _complete_rows(recording: Recording, indices: list[int]) -> tuple[list[Array], list[str]]:
    """The columns without the rows that have an empty cell, as before a servo first answers; and any fault in that."""
    try:
        return recording.read(indices), []
    except EmptyCell:
        columns = recording.read_with_gaps(indices)
        rows = np.flatnonzero(~np.isnan(columns).any(axis=0))
        if rows.size < 2:
            raise
    recording.notes.append(say("Rows with an empty cell were left out: {count}.", count=columns[0].size - rows.size))
    missing_share = 1 - rows.size / (rows[-1] - rows[0] + 1)
    faults = []
    if missing_share > MAX_MISSING_SHARE:
        faults.append(say("{share:.0f} % of the readings are missing; record every row", share=100 * missing_share))
    return [column[rows] for column in columns], faults


def _target_column(columns: Columns) -> Column | None:
    """A shaft that was rocked has none. A column of text, such as one of commands in words, is none."""
    if "target" in columns.typed:
        return columns.typed["target"]
    recording = columns.recording
    found = [index for index in columns.candidates("target") if recording.channels[index].numeric]
    if len(found) > 1:
        raise InputError(
            "{columns} could each be the target. Give {target}.",
            columns=" and ".join(map(recording.label, found[:3])),
            target=Option("target", "COLUMN"),
        )
    if not found:
        return None
    columns.typed["target"] = Column(recording, "target", found[0])  # so that it is not taken for a part of the angle
    return columns.typed["target"]


def _in_turn_of_target(angle: Array, target: Array) -> Array:
    """The angle with the whole turns that bring it next to the target, if it follows that one to one, either way.

    Stops that are far apart do not show by themselves where the angle wraps. Both are in radians.
    """
    if np.ptp(_less_whole_turns(target)) < TURN / 4:
        return angle
    for way in (1, -1):
        deviation = _less_whole_turns(angle - way * target)
        if np.median(np.abs(deviation - np.median(deviation))) < WIDEST_SWING / 2:
            return np.asarray(angle + TURN * np.rint((way * target + deviation - angle) / TURN))
    return angle


def _less_whole_turns(angles: Array) -> Array:
    """Each within half a turn of the first."""
    return np.asarray(angles - TURN * np.rint((angles - angles[0]) / TURN))


def _radians_per_unit(target: Column) -> float | None:
    is_other_quantity = target.unit not in RADIANS if target.unit else not target.typed_unit
    return None if is_other_quantity else target.radians(None)


def _moving_target(column: Column, raw: Array, angle: Array) -> Array | None:
    """The targets without their wraps, or None if they stand. Without a unit of angle they may wrap at 360."""
    radians_per_unit = _radians_per_unit(column)
    target = unwrap(raw, [TURN / radians_per_unit if radians_per_unit else 360])
    # An input that is locked still gives a little, but by less than half of what the output swings.
    most_when_locked = np.ptp(angle) / radians_per_unit / 2 if radians_per_unit else 0
    return target if np.ptp(target) > most_when_locked else None
