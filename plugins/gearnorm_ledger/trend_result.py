"""What ``trend`` gives. The fields are the JSON's keys."""

from typing import Any, ClassVar

from pydantic import Field

from gearnorm import Document, InNotebook, Model, Prose, page


class Signal(Model):
    """A unit at which one of the run rules, 1 to 4, was broken."""

    serial: str
    rule: int
    tested_at: str
    value: float


class Summary(Model):
    """Of one figure over some units. `ppk_interval` holds it with 95 % confidence, if the `distribution` is right."""

    count: int
    mean: float
    standard_deviation: float | None
    minimum: float
    maximum: float
    ppk: float | None
    ppk_interval: list[float] | None
    distribution: str | None


class GroupSummary(Summary):
    name: str | None


class IndicatorTrend(Summary):
    """The limits are those of the latest unit. `shift` is how far the latest units have moved, if beyond chance.

    `signals` are the latest of `signal_count`, and `latest` are the points of its chart, with the rule 0 for no signal.
    """

    id: str
    test: str
    drive: str
    title: Prose
    order: int | float | None
    cause: Prose | None
    unit: str
    limit: float | None
    lower_limit: float | None
    centre: float | None
    control_limits: list[float] | None
    shift: float | None
    signal_count: int
    signals: list[Signal]
    groups: list[GroupSummary]
    latest: list[Signal]

    @property
    def is_worsening(self) -> bool:
        """A figure with two limits worsens either way, and one with none as it rises."""
        if self.shift is None:
            return False
        return self.lower_limit is not None if self.shift < 0 else self.limit is not None or self.lower_limit is None


class Blamed(Model):
    """A part, or else an indicator, and the units that failed for it."""

    cause: Prose
    units: int


class Group(Model):
    name: str | None
    units: int
    first_pass_yield: float | None
    causes: list[Blamed]


class Trend(Model, InNotebook):
    """Each unit counts by its first attempt. The groups are `by` week, batch, stand or operator."""

    kind: ClassVar[str] = "trend"

    units: int
    by: str
    rules: list[int]
    indicators: list[IndicatorTrend]
    groups: list[Group]
    causes: list[Blamed]
    input_paths: list[str] = Field(default_factory=list, exclude=True)

    def to_dict(self) -> dict[str, Any]:
        return {"format": 1, **self.model_dump()}

    def document(self) -> Document:
        return page(self.kind, self)
