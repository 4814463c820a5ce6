"""The order map: every line of every stage, in cycles per revolution of the drive's output."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from numbers import Rational

from gearnorm.base.errors import PluginError
from gearnorm.base.messages import listed, say
from gearnorm.drive.transmission import STAGE_SLOTS, Line, Transmission

SLOTS = (*STAGE_SLOTS, "A2u_total", "Azu_total")


@dataclass(frozen=True)
class Cause:
    """A fault of a part. `stage` counts from 1 at the input, and is None in a drive of one stage."""

    part: str
    fault: str
    stage: int | None = None
    slot: str | None = None

    @property
    def where(self) -> str:
        return say("stage {stage} {part}", stage=self.stage, part=self.part) if self.stage else self.part

    def __str__(self) -> str:
        return say("{where}: {fault}", where=self.where, fault=self.fault)


@dataclass(frozen=True)
class DriveLine:
    """One order, with everything that can cause it. Causes that have a slot come first."""

    order: Fraction
    causes: tuple[Cause, ...]

    @cached_property
    def slots(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(cause.slot for cause in self.causes if cause.slot))

    @cached_property
    def cause(self) -> str:
        return listed(dict.fromkeys(map(str, self.causes)), "; ")


def plain_number(value: Fraction) -> int | float:
    """A ratio or order for JSON: whole where it is."""
    return value.numerator if value.denominator == 1 else float(value)


def order_map(stages: Sequence[Transmission]) -> tuple[DriveLine, ...]:
    """Lines by rising order. An earlier stage's are multiplied by the ratio of all later stages."""
    causes: defaultdict[Fraction, list[Cause]] = defaultdict(list)
    later_ratio = Fraction(1)
    for from_last, stage in enumerate(reversed(stages)):
        lines = _checked_lines(stage)
        slots = _drive_slots(lines, from_last)
        number = len(stages) - from_last if len(stages) > 1 else None
        for line in lines:
            slot = slots.get(line.slot or "")
            causes[line.order * later_ratio].append(Cause(line.part, line.fault, number, slot))
        later_ratio *= abs(stage.exact_ratio())
    return tuple(
        DriveLine(order, tuple(sorted(found, key=lambda cause: cause.slot is None)))
        for order, found in sorted(causes.items())
    )


def _drive_slots(lines: Sequence[Line], from_last: int) -> dict[str, str]:
    """Which of a stage's own slots keep a limit in the whole drive, and under what name."""
    if from_last == 0:
        return {slot: slot for slot in STAGE_SLOTS}
    if from_last == 1:
        contact = "Azu" if any(line.slot == "Azu" for line in lines) else "Az"
        return {"A2u": "A2u_total", contact: "Azu_total"}
    return {}


def _checked_lines(stage: Transmission) -> list[Line]:
    ratio = stage.exact_ratio()
    if not isinstance(ratio, Rational) or ratio == 0:
        raise PluginError(
            f"type '{stage.type_name}' gave the ratio {ratio}. Give a Fraction other than zero; a float is not exact."
        )
    lines = list(stage.lines())
    for line in lines:
        if not isinstance(line.order, Rational) or line.order <= 0 or line.slot not in (None, *STAGE_SLOTS):
            raise PluginError(
                f"type '{stage.type_name}' gave {line}. An order must be a positive int or Fraction, "
                f"and a slot one of {', '.join(STAGE_SLOTS)}."
            )
    return lines


def plain_order(order: float) -> int | float:
    return int(order) if order.is_integer() else order
