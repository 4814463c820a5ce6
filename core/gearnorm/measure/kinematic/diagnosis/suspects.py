"""The parts that the error can be laid to, and the figures that would be left without each."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

from gearnorm.base.messages import say
from gearnorm.drive.orders import Cause
from gearnorm.drive.shafts import Shaft, part_of
from gearnorm.measure.evidence import Suspect
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.diagnosis.line_causes import line_causes
from gearnorm.measure.kinematic.findings import UNEXPLAINED, Findings, FoundLine, Name, as_arrays
from gearnorm.signal.figures import worst_figures

# A nick has a line at each multiple of its shaft's order. An unnamed line this near a multiple is one of them.
COMB_WITHIN = 0.01


@dataclass(frozen=True)
class _Owners:
    """The part that each named order is laid to, and the shafts that have a nick."""

    by_order: Mapping[float, str]
    nicked: list[Shaft]

    def of(self, line: FoundLine) -> str:
        if line.order in self.by_order:
            return self.by_order[line.order]
        for shaft in self.nicked:
            multiple = line.order / shaft.order
            if abs(multiple - round(multiple)) < COMB_WITHIN:
                return shaft.part
        return UNEXPLAINED


def suspects_of(findings: Findings, context: Context) -> Iterator[Suspect]:
    """The part with the strongest line comes first. A nick counts as a line of half its height."""
    causes = line_causes(context.drive.lines, findings.lines)
    first_causes = {float(line.order): line.causes[0] for line in context.drive.lines}
    owners = _Owners({order: part_of(cause) for order, cause in causes.items()}, [n.shaft for n in findings.nicks])

    owned = []
    for nick in findings.nicks:
        cause = say("{part}: a nick", part=nick.shaft.part)
        owned.append((nick.shaft.part, FoundLine(nick.shaft.order, nick.height / 2, cause)))
    for line in findings.lines:
        owned.append((owners.of(line), _with_cause(line, causes, first_causes)))

    by_part: dict[str, dict[float, FoundLine]] = {}
    for part, line in sorted(owned, key=lambda pair: -pair[1].amplitude):
        by_part.setdefault(part, {}).setdefault(line.order, line)
    for part, by_order in by_part.items():
        lines = list(by_order.values())
        yield Suspect(
            part=part,
            cause=lines[0].cause,
            lines=[(line.order, line.amplitude) for line in lines],
            without=partial(_figures_without, part, owners, findings, context.local_step),
        )


def _with_cause(line: FoundLine, causes: Mapping[float, Cause], first_causes: Mapping[float, Cause]) -> FoundLine:
    """A line that its sidebands lay to another part than its first has only that cause."""
    if causes.get(line.order) == first_causes.get(line.order):
        return line
    return replace(line, cause=str(causes[line.order]))


def _figures_without(part: str, owners: _Owners, findings: Findings, local_step: float) -> dict[Name, float]:
    """Those of the worse direction. A spectrum has no phases, so it gives none."""
    worst: dict[Name, float] = {}
    for direction in findings.directions:
        lines = [line for line in direction.lines if owners.of(line) == part]
        pulses = [(nick.turns, nick.error) for nick in direction.nicks if nick.shaft.part == part]
        if pulses:
            # The pulses hold their own comb of unnamed lines.
            lines = [line for line in lines if line.cause != UNEXPLAINED]
        curves = [curve.without(as_arrays(lines), pulses, local_step) for curve in direction.curves]
        for name, value in worst_figures(curves).items():
            if direction.values[name].value is not None:
                worst[name] = max(value, worst.get(name, 0))
    return worst
