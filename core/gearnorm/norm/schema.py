"""The keys of a standard's YAML file."""

from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import Field, PlainSerializer, PlainValidator, model_validator

from gearnorm.base.models import Model, NonNegative, Positive
from gearnorm.conformity.standards.scheme import Scheme
from gearnorm.norm.exact import Power

Group = Literal["kinematic", "smoothness", "contact"]
Step = Annotated[Power, PlainValidator(Power.parse, json_schema_input_type=float | str), PlainSerializer(str)]
Amount = Annotated[Decimal, Field(ge=Decimal("1e-9"), le=Decimal("1e9"))]
Grade = Annotated[int, Field(ge=0, le=30)]
SpeedCurve = Annotated[list[tuple[NonNegative, Positive]], Field(min_length=1)]


class Grades(Model):
    finest: Grade
    coarsest: Grade
    extrapolated: list[Grade] = Field(default_factory=list)


class Level(Model):
    title: str
    summation: Literal["worst_case", "statistical"]
    default_up_to_ratio: Positive | None = None


class Intervals(Model):
    title: str
    bounds_mm: Annotated[list[tuple[NonNegative, Positive]], Field(min_length=1, max_length=50)]


class Quantity(Model):
    """A row of a table. Its base is listed, or stepped from one value, or taken from another quantity."""

    title: str
    group: Group | None = None
    base: list[Amount] | dict[str, list[Amount]] | None = None
    base_value: Amount | None = None
    base_from: str | None = None
    root_sum_square: list[Amount] | None = None
    mounting: str | None = None
    factor: Amount = Decimal(1)
    interval_factors: list[Step] | None = None
    base_grade_only: bool = False
    same_below_grade: Grade | None = None
    undefined_above: Amount | None = None
    by_mating: bool = False

    @model_validator(mode="after")
    def _one_base(self) -> Self:
        if sum(bool(base) for base in (self.base, self.base_value, self.base_from, self.root_sum_square)) != 1:
            raise ValueError("give exactly one of base, base_value, base_from and root_sum_square")
        return self


class Table(Model):
    title: str
    by: str
    unit: Literal["arcmin", "arcsec", "urad", "um"]
    group: Group
    base_grade: Grade
    grade_step: Step
    base_interval: Annotated[int, Field(ge=1, le=50)] = 1
    interval_step: Step = Power(Decimal(1))
    round_to: Amount
    notes: list[str] = Field(default_factory=list)
    quantities: Annotated[dict[str, Quantity], Field(min_length=1, max_length=40)]


class Mating(Model):
    default: str
    factors: Annotated[dict[str, Step], Field(max_length=10)]


class TestRange(Model):
    loaded_from_nm: Positive
    loaded_from_rated_share: Positive
    tried_load_nm: tuple[NonNegative, Positive]
    tried_up_to_rpm: Positive
    unloaded_note: str


class LoadShares(Model):
    clause: str
    unloaded: Positive
    loaded: Positive


class Asymmetry(Model):
    clause: str
    base_percent: Positive
    base_grade: Grade
    base_interval: Grade
    step: Step


class LocalError(Model):
    clause: str
    points_per_turn: Annotated[int, Field(ge=10, le=100_000)]
    points_tolerance: Annotated[float, Field(ge=0, le=0.5)]
    speed_factor: SpeedCurve
    load_factor: SpeedCurve


class MeanLocalError(Model):
    clause: str
    slow: Positive
    fast: Positive
    slow_up_to_rpm: Positive
    coarsest_grade: Grade


class Indicators(Model):
    mean_error: LoadShares
    standard_deviation: LoadShares
    asymmetry: Asymmetry
    local_error: LocalError
    mean_local_error: MeanLocalError


class RadialMounting(Model):
    pinion_um: dict[str, NonNegative]
    wheel_um: dict[str, NonNegative]
    over_mm: NonNegative
    up_to_mm: Positive
    step: Step


class Budgets(Model):
    k: Positive
    pressure_angle_deg: Annotated[float, Field(gt=0, lt=80)]
    pinion_share: Positive
    tooth_harmonics: list[Positive]
    contact_mounting_factor: Positive
    radial_mounting: RadialMounting


class Remark(Model):
    where: str
    text: str


class StandardFile(Scheme):
    title: str
    source: str
    status: str
    grades: Grades
    levels: Annotated[dict[str, Level], Field(min_length=1, max_length=5)]
    intervals: dict[str, Intervals]
    tables: Annotated[dict[str, Table], Field(max_length=20)]
    mating: Mating
    conditions: TestRange
    indicators: Indicators
    budgets: Budgets
    rulings: list[Remark] = Field(default_factory=list)
    errata: list[Remark] = Field(default_factory=list)
