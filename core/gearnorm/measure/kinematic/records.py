"""What a result keeps of a curve or a spectrum. The fields are the JSON's keys."""

from typing import Annotated

from pydantic import Field, PlainSerializer

from gearnorm.base.messages import say
from gearnorm.base.models import Model, Prose


def label(direction: str, run: int | None) -> str:
    return say("run {run}, {direction}", run=run, direction=direction) if run else direction


class ResultLine(Model):
    """In a curve it is amplitude × cos(order × angle + phase), at the nominal output angle.

    A line of a spectrum has no phase. `candidates` are what an unexplained line might be.
    """

    order: int | float
    amplitude: float
    unit: str
    cause: Prose
    direction: str | None = None
    candidates: Annotated[tuple[Prose, ...], PlainSerializer(list)] = ()
    phase_deg: float | None = None


class WheelCurve(Model):
    """The error at the output, evenly over one turn of a wheel that turns `order` times per output turn."""

    part: Prose
    direction: str
    order: int | float
    turns_averaged: int
    peak_to_peak: float
    error: list[float] = Field(repr=False)
    run: int | None = None


class Direction(Model):
    """One direction of a curve. For drawing, a long curve is thinned to the highs and lows of short stretches."""

    direction: str
    turns: float
    points: int
    kinematic_error: float | None
    lines: list[ResultLine]
    angle_deg: list[float] = Field(repr=False)
    error: list[float] = Field(repr=False)
    run: int | None = None  # its number, where a file holds several
    close_up_deg: list[float] = Field(default_factory=list, repr=False)
    close_up: list[float] = Field(default_factory=list, repr=False)
    raw_peak_to_peak: float | None = None
    noise: float | None = None  # the standard deviation of the white noise that was taken out
    drift_per_turn: float | None = None

    @property
    def label(self) -> str:
        return label(self.direction, self.run)


class RecordEvent(Model):
    kind: str
    where: Prose
    action: str
    angle_deg: float | None = None
    time_s: float | None = None
    count: int = 1
    part: Prose | None = None
    tooth: int | None = None


class KinematicRecord(Model):
    """The record of the kinematic test. `motion` has the speeds and accelerations that a timed record shows."""

    lines: list[ResultLine] = Field(default_factory=list)
    motion: dict[str, float] = Field(default_factory=dict)
    events: list[RecordEvent] = Field(default_factory=list)
    directions: list[Direction] = Field(default_factory=list)
    wheels: list[WheelCurve] = Field(default_factory=list)
