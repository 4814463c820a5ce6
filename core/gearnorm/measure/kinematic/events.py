"""Something that happens at one place in a record."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Event:
    """Something in the record that is not gear error, and where it is."""

    kind: Literal["spike", "lost_pulse", "extra_pulse"]
    where: str
    action: Literal["kept", "dropped", "repaired"]
    angle_deg: float | None = None
    time_s: float | None = None
    count: int = 1
