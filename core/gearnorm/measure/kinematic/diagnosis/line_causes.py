"""Which part a line is laid to, where several turn at its order."""

from collections.abc import Sequence

from gearnorm.drive.orders import Cause, DriveLine
from gearnorm.drive.shafts import part_of
from gearnorm.measure.kinematic.findings import FoundLine

# Sidebands show a part's fault if each is this many standard errors high, and their sum this share of the mesh line.
SIDEBAND_OVER_NOISE = 4
SIDEBAND_SHARE = 0.1


def line_causes(named: Sequence[DriveLine], found: Sequence[FoundLine]) -> dict[float, Cause]:
    """Each named order's likeliest cause: its first, unless a mesh has the sidebands that only another part makes."""
    meshes = [line.order for line in named if "Az" in line.slots or "Azu_total" in line.slots]
    named_by_order = {line.order: line for line in named}
    found_by_order = {line.order: line for line in found}

    def amplitude_at(order: float) -> float:
        return found_by_order[order].amplitude if order in found_by_order else 0

    def stands_out(order: float) -> bool:
        line = found_by_order.get(order)
        return line is not None and line.amplitude > SIDEBAND_OVER_NOISE * line.standard_error

    causes = {float(line.order): line.causes[0] for line in named}
    for line in (line for line in named if len(line.causes) > 1):
        strongest = 0.0
        for mesh in meshes:
            sidebands = [named_by_order.get(mesh - line.order), named_by_order.get(mesh + line.order)]
            clear = [side for side in sidebands if side and stands_out(float(side.order))]
            if len(clear) < 2:
                continue
            size = sum(amplitude_at(float(side.order)) for side in clear)
            least = SIDEBAND_SHARE * max(amplitude_at(float(mesh)), amplitude_at(float(line.order)))
            makers = {part_of(cause) for side in clear for cause in side.causes}
            own_cause = next((cause for cause in line.causes if makers == {part_of(cause)}), None)
            if own_cause and size > max(least, strongest):
                causes[float(line.order)] = own_cause
                strongest = size
    return causes
