"""The members of a drive that turn, each with its order and its teeth."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from gearnorm.base.messages import say
from gearnorm.drive.orders import Cause
from gearnorm.drive.transmission import Transmission

# A stage names a member's speed against its carrier as in "planet relative to carrier".
RELATIVE_TO = " relative to "


@dataclass(frozen=True)
class Shaft:
    """`order` is its turns, or those against its carrier, in an output turn. `pitch` is its mesh's, in output turns."""

    part: str
    order: float
    pitch: float
    teeth: int | None


def part_of(cause: Cause) -> str:
    """A member is one part, whether its fault shows at its own speed or relative to a carrier."""
    return _part_name(cause.part, cause.stage)


def shafts_of(stages: Sequence[Transmission]) -> list[Shaft]:
    """From the output back to the input. Within a stage, the members that mesh against a carrier come first."""
    shafts = []
    for stage, number, output_order in _from_the_output(stages):
        meshes = [Fraction(line.order) for line in stage.lines() if line.slot == "Az"]
        pitch = 1 / (min(meshes, default=1) * output_order)
        members = {"input": _part_in_slot(stage, "Au"), "output": _part_in_slot(stage, "A1")}
        for name, speed in sorted(stage.speeds().items(), key=lambda item: RELATIVE_TO not in item[0]):
            if speed == 0:
                continue
            member = members.get(name) or name.partition(RELATIVE_TO)[0]
            order = abs(speed) * output_order
            shafts.append(Shaft(_part_name(member, number), float(order), float(pitch), _teeth(meshes, abs(speed))))
    return shafts


def main_shafts_of(stages: Sequence[Transmission]) -> list[tuple[str, Fraction]]:
    """The part and the order of the drive's output, and then of each stage's input, back to the drive's own."""
    shafts: list[tuple[str, Fraction]] = []
    for stage, number, output_order in _from_the_output(stages):
        if not shafts:
            shafts.append((_part_name(_part_in_slot(stage, "A1") or "shaft", number), output_order))
        input_order = output_order * abs(stage.exact_ratio())
        shafts.append((_part_name(_part_in_slot(stage, "Au") or "shaft", number), input_order))
    return shafts


def _from_the_output(stages: Sequence[Transmission]) -> Iterator[tuple[Transmission, int | None, Fraction]]:
    """Each stage with its number, which a lone stage lacks, and the turns of its output in one of the drive's."""
    output_order = Fraction(1)
    for number, stage in reversed(list(enumerate(stages, 1))):
        yield stage, number if len(stages) > 1 else None, output_order
        output_order *= abs(stage.exact_ratio())


def _part_in_slot(stage: Transmission, slot: str) -> str | None:
    return next((line.part for line in stage.lines() if line.slot == slot), None)


def _part_name(member: str, stage: int | None) -> str:
    name = member.partition(",")[0]
    return say("stage {stage} {part}", stage=stage, part=name) if stage else name


def _teeth(meshes: Sequence[Fraction], speed: Fraction) -> int | None:
    """A member's teeth are the whole number of times that a mesh repeats in one of its turns."""
    counts = (Fraction(mesh / speed) for mesh in meshes)
    return next((int(count) for count in counts if count.denominator == 1 and count > 1), None)
