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
    # Orders are looked up to nine decimals, so that a sum of two finds its line.
    named_at = {round(float(line.order), 9): line for line in named}
    amplitudes = {round(line.order, 9): line.amplitude for line in found}
    clear = {round(line.order, 9) for line in found if line.amplitude > SIDEBAND_OVER_NOISE * line.standard_error}
    meshes = [float(line.order) for line in named if "Az" in line.slots or "Azu_total" in line.slots]

    causes = {}
    for line in named:
        order = float(line.order)
        causes[order] = line.causes[0]
        strongest = 0.0
        for mesh in meshes if len(line.causes) > 1 else ():
            sidebands = round(mesh - order, 9), round(mesh + order, 9)
            if not all(side in clear and side in named_at for side in sidebands):
                continue
            size = sum(amplitudes[side] for side in sidebands)
            least = SIDEBAND_SHARE * max(amplitudes.get(round(mesh, 9), 0), amplitudes.get(round(order, 9), 0))
            makers = {part_of(cause) for side in sidebands for cause in named_at[side].causes}
            own_cause = next((cause for cause in line.causes if makers == {part_of(cause)}), None)
            if own_cause and size > max(least, strongest):
                causes[order] = own_cause
                strongest = size
    return causes
