"""Which part a shared line is laid to, and what a strong line that belongs to no part might be."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import islice

from gearnorm.base.messages import say
from gearnorm.drive.orders import Cause, DriveLine
from gearnorm.measure.kinematic.findings import FoundLine
from gearnorm.measure.kinematic.shafts import part_of

MOST_MULTIPLES = 8
MOST_SIDEBANDS = 3
MOST_OF_A_KIND = 2
# Sidebands show a part's fault if they are this many standard errors high, and this share of the mesh line.
SIDEBAND_OVER_NOISE = 4
SIDEBAND_SHARE = 0.1


def line_causes(named: Sequence[DriveLine], found: Sequence[FoundLine]) -> dict[float, Cause]:
    """Each named line's likeliest cause: that of its slot, unless the mesh has the sidebands of another part."""
    lines, (causes, rivals) = {line.order: line for line in found}, _rivals(named)
    causes, best = dict(causes), dict[float, float]()
    for order, cause, mesh, sidebands in rivals:
        sides = [lines.get(side) for side in sidebands]
        clear = [side.amplitude for side in sides if side and side.amplitude > SIDEBAND_OVER_NOISE * side.error]
        least = SIDEBAND_SHARE * max((lines[one].amplitude for one in (mesh, order) if one in lines), default=0)
        if len(clear) == 2 and sum(clear) > max(least, best.get(order, 0)):
            causes[order], best[order] = cause, sum(clear)
    return causes


def _rivals(named: Sequence[DriveLine]) -> tuple[dict[float, Cause], list[tuple[float, Cause, float, list[float]]]]:
    """Each order's first cause; and for an order with several, each cause with a mesh and its own sidebands there."""
    meshes = [line.order for line in named if {"Az", "Azu_total"} & {*line.slots}]
    parts = {line.order: {part_of(cause) for cause in line.causes} for line in named}
    return {float(line.order): line.causes[0] for line in named}, [
        (float(line.order), cause, float(mesh), [float(mesh - line.order), float(mesh + line.order)])
        for line in named
        for cause in (line.causes if line.causes[1:] else ())
        for mesh in meshes
        if parts.get(mesh - line.order) == parts.get(mesh + line.order) == {part_of(cause)}
    ]


@dataclass(frozen=True)
class Suspects:
    """`encoder_lines` are in cycles per output revolution. Orders that differ by less than `near` are one."""

    lines: Sequence[DriveLine]
    ratio: Fraction
    encoder_lines: Sequence[float]
    points_per_turn: float | None
    near: float

    def of(self, order: float) -> list[str]:
        kinds = self._multiples(order), self._sidebands(order), self._aliases(order), self._encoders(order)
        found = [text for kind in kinds for text in islice(kind, MOST_OF_A_KIND)]
        return found or ["a vibration of the stand or the encoder's coupling, or a ghost of the cutting machine"]

    def _fundamentals(self, *slots: str) -> list[float]:
        return [float(line.order) for line in self.lines if line.slots and set(slots) & set(line.slots)]

    @cached_property
    def _meshes(self) -> list[float]:
        return self._fundamentals("Az", "Azu", "Azu_total")

    @cached_property
    def _shafts(self) -> list[float]:
        return list(dict.fromkeys([*self._fundamentals("A1", "Au"), abs(float(self.ratio))]))

    def _multiples(self, order: float) -> Iterator[str]:
        for base in sorted({*self._meshes, *self._shafts} - {1}, reverse=True):
            if 1 < (times := round(order / base)) <= MOST_MULTIPLES and abs(order - times * base) < self.near:
                yield say("{times} × order {base:.5g}", times=times, base=base)

    def _sidebands(self, order: float) -> Iterator[str]:
        for times in range(1, MOST_SIDEBANDS + 1):
            for carrier in (multiple * mesh for multiple in (1, 2, 3) for mesh in self._meshes):
                for shaft in self._shafts:
                    if abs(abs(order - carrier) - times * shaft) < self.near and times * shaft < carrier:
                        sign = "+" if order > carrier else "−"
                        yield say(
                            "a sideband, {carrier:.5g} {sign} {times} × {shaft:.5g}",
                            carrier=carrier,
                            sign=sign,
                            times=times,
                            shaft=shaft,
                        )

    def _folded(self, order: float) -> float:
        rate = self.points_per_turn
        return order if rate is None else abs(order - rate * round(order / rate))

    def _aliases(self, order: float) -> Iterator[str]:
        multiples = (times * mesh for times in range(1, MOST_MULTIPLES + 1) for mesh in self._meshes)
        for true in sorted({*(float(line.order) for line in self.lines), *multiples}):
            if self._folded(true) != true and abs(self._folded(true) - order) < self.near:
                yield say(
                    "an alias of order {true:.5g}, sampled at {points_per_turn:.0f} points a turn",
                    true=true,
                    points_per_turn=self.points_per_turn,
                )

    def _encoders(self, order: float) -> Iterator[str]:
        for lines in self.encoder_lines:
            if any(abs(self._folded(times * lines) - order) < self.near for times in (1, 2, 4)):
                yield say(
                    "the interpolation error of the encoder that gives {lines:.6g} lines an output turn", lines=lines
                )
        for shaft, turns in (("output", 1.0), ("input", abs(float(self.ratio)))):
            if (times := round(order / turns)) and abs(order - times * turns) < self.near < turns / 4:
                yield say(
                    f"the {shaft} encoder, or the form of its shaft's wheel: order {{times}} of that shaft", times=times
                )
