"""The members of a drive that turn, each with its order and its teeth."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from gearnorm.base.messages import say
from gearnorm.drive.drive import Drive
from gearnorm.drive.orders import Cause


@dataclass(frozen=True)
class Shaft:
    """`order` is its turns, or those against its carrier, in an output turn. `pitch` is its mesh's, in such turns."""

    part: str
    order: float
    pitch: float
    teeth: int | None


# The units of a lot share their drive.
_last: list[tuple[Drive, list[Shaft]]] = []


@lru_cache(1024)
def part_of(cause: Cause) -> str:
    """A member is one part, whether its fault shows at its own speed or relative to a carrier."""
    name = cause.part.partition(",")[0]
    return say("stage {stage} {part}", stage=cause.stage, part=name) if cause.stage else name


def shafts_of(drive: Drive) -> list[Shaft]:
    """Of members with one order, those that mesh against a carrier come first."""
    if _last and _last[0][0] is drive:
        return _last[0][1]
    found, later = [], Fraction(1)
    for number, stage in reversed(list(enumerate(drive.stages, 1))):
        lines = list(stage.lines())
        meshes = [Fraction(line.order) for line in lines if line.slot == "Az"]
        plain = {
            name: line.part for line in lines for name, slot in (("input", "Au"), ("output", "A1")) if line.slot == slot
        }
        for name, speed in sorted(stage.speeds().items(), key=lambda item: " relative to " not in item[0]):
            member = plain.get(name, name.partition(" relative to ")[0])
            part = part_of(Cause(member, "", number if len(drive.stages) > 1 else None))
            if speed:
                teeth = next((int(n) for mesh in meshes if (n := mesh / abs(speed)).denominator == 1 and n > 1), None)
                found.append(Shaft(part, float(abs(speed) * later), float(1 / (min(meshes, default=1) * later)), teeth))
        later *= abs(stage.exact_ratio())
    _last[:] = [(drive, found)]
    return found
