"""Something that happens at one place in a record."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Event:
    """Something in the record that is no line, and where it is. A nick has its `part` and `tooth`."""

    kind: Literal["spike", "nick", "lost_pulse", "extra_pulse"]
    where: str
    action: Literal["kept", "dropped", "repaired"]
    angle_deg: float | None = None
    time_s: float | None = None
    count: int = 1
    part: str | None = None
    tooth: int | None = None
