"""The part tolerances and mounting runouts that a drive file may give for the norm's budgets."""

from typing import Annotated

from pydantic import Field

from gearnorm.base.models import Model, NonNegative, Positive


class MountingRunouts(Model):
    """The four radial runouts of a mounted wheel, (6.10) to (6.13)."""

    bearing_seat_um: NonNegative
    wheel_seat_um: NonNegative
    fit_clearance_um: NonNegative
    bearing_ring_um: NonNegative


class MemberTolerances(Model):
    """Tolerances of one member of a mesh. A class of a part standard fills those that are left out."""

    tolerance_class: Annotated[int, Field(ge=0, le=99)] | None = Field(None, alias="class")
    total_pitch_um: NonNegative | None = None
    profile_um: NonNegative | None = None
    runout_um: NonNegative | None = None
    second_harmonic_um: NonNegative | None = None
    third_harmonic_um: NonNegative | None = None
    base_pitch_um: NonNegative | None = None
    helix_um: NonNegative | None = None
    mounting: MountingRunouts | None = None


class Parts(Model):
    """A stage's ``parts``. The wheel is the driven member and the pinion the driving one, in any type."""

    standard: str | None = None
    wheel: MemberTolerances
    pinion: MemberTolerances | None = None
    tooth_cyclic_um: NonNegative | None = None
    k: Positive | None = None


Deviations = Annotated[tuple[NonNegative, ...], Field(min_length=1, max_length=50)]


class ContactMounting(Model):
    """The user's own mounting deviations for (6.32) to (6.34), in place of the standard's."""

    coaxiality_um: Deviations | None = None
    axis_parallelism_um: Deviations | None = None
    axis_skew_um: Deviations | None = None


class Backlash(Model):
    """What (6.48) to (6.54) need and the norm does not tabulate."""

    guaranteed_um: NonNegative
    centre_distance_deviation_um: NonNegative
