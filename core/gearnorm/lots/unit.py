"""One unit of a lot, as a caller, a folder or a manifest gives it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Unit:
    """One unit of a lot: its measured file, its single figures, or both. `fault` is a manifest row's.

    `file` may also be a table in memory, such as a DataFrame. An empty text in `values` is a figure that was due and
    is missing. The values named `in_peak` are zero to peak, whatever the option ``amplitude_kind`` says.
    `particulars` are its own, by the keys of a report's details.
    """

    file: Any = None
    serial: str | None = None
    speed_rpm: float | None = None
    load_nm: float | None = None
    values: Mapping[str, str] = field(default_factory=dict)
    fault: str | None = None
    in_peak: Collection[str] = ()
    temperature_c: float | None = None
    particulars: Mapping[str, str] = field(default_factory=dict)
