"""Rank a drive's parts by the harm that they do, and say what the drive would be without each one's lines."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from gearnorm.base.units import tidy
from gearnorm.conformity.result import Blame, Indicator, WheelCurve, plain_order
from gearnorm.drive.drive import Drive
from gearnorm.drive.orders import Cause
from gearnorm.measure.kinematic.findings import UNEXPLAINED, Findings, FoundLine
from gearnorm.measure.kinematic.synthesis import statistics_without, wheel_average
from gearnorm.norm.basis import Basis
from gearnorm.norm.criteria import Criterion

# A part whose strongest line is under this share of the strongest of all, and within its limit, is not listed.
LEAST_SHARE = 0.05
MOST_PARTS = 8


def _part(cause: Cause) -> str:
    """A member is one part, whether its fault shows at its own speed or relative to a carrier."""
    name = cause.part.partition(",")[0]
    return f"stage {cause.stage} {name}" if cause.stage else name


@dataclass(frozen=True)
class Diagnoser:
    """`scale` is the radians in the result's unit."""

    basis: Basis
    criteria: Sequence[Criterion]
    findings: Findings
    scale: float

    def ranked(self, indicators: Sequence[Indicator]) -> list[Blame]:
        """First the parts with a line over or near its limit, by how far; then by what their removal gains."""
        over = {
            i.order: i.share_of_limit or 0
            for i in indicators
            if i.order and i.verdict in ("fail", "conditional_fail", "conditional_pass")
        }
        strongest = max((line.amplitude for line in self.findings.lines), default=0)
        parts = self._by_part(self.findings.lines)
        ranks: list[tuple[tuple[float, ...], Blame]] = []
        for part, lines in sorted(parts.items(), key=lambda item: -item[1][0].amplitude):
            excess = max(over.get(line.order, 0) for line in lines)
            if excess or (lines[0].amplitude > LEAST_SHARE * strongest and len(ranks) < MOST_PARTS):
                blame = self._blame(part, lines)
                gain = round(blame.grade_equivalent_without or 0, 1), blame.kinematic_error_without or 0
                ranks.append(((-excess, *gain), blame))
        return [blame for _, blame in sorted(ranks, key=lambda rank: rank[0])]

    def _by_part(self, lines: Sequence[FoundLine]) -> dict[str, list[FoundLine]]:
        """A line that several parts can cause goes to the first, which is the one whose slot it is."""
        owners = {float(line.order): _part(line.causes[0]) for line in self.basis.drive.lines}
        parts = defaultdict(list)
        for line in sorted(lines, key=lambda line: -line.amplitude):
            parts[owners.get(line.order, UNEXPLAINED)].append(line)
        return parts

    def _blame(self, part: str, lines: Sequence[FoundLine]) -> Blame:
        orders = {line.order for line in lines}
        values = {key: f.value for key, f in self.findings.values.items() if f.value is not None}
        values = {k: v for k, v in values.items() if isinstance(k, str) or float(k) not in orders}
        recomputed = self._curve_without(part)
        values |= recomputed
        graded = [(c, values[c.key]) for c in self.criteria if c.key in values and c.by_grade and c.sets_grade]
        grades = [criterion.grade_of(value) for criterion, value in graded]
        equivalents = [e for criterion, value in graded if (e := criterion.equivalent_grade(value)) is not None]
        largest = recomputed.get("kinematic_error")
        [rule] = (criterion for criterion in self.criteria if criterion.id == "kinematic_error")
        return Blame(
            part=part,
            cause=lines[0].cause,
            orders=[plain_order(line.order) for line in lines if line.amplitude > LEAST_SHARE * lines[0].amplitude],
            amplitude=tidy(lines[0].amplitude / self.scale),
            kinematic_error_without=None if largest is None else tidy(largest / self.scale),
            kinematic_error_grade_without=None if largest is None else rule.grade_of(largest),
            grade_without=None if None in grades else max(filter(None, grades), default=None),
            grade_equivalent_without=round(max(equivalents), 3) if equivalents else None,
        )

    def _curve_without(self, part: str) -> Mapping[str | Fraction, float]:
        """The worse direction's indicators. A spectrum has no phases, so it gives none."""
        worst: dict[str | Fraction, float] = {}
        rule = self.basis.standard.rules.indicators.local_error
        for trace in self.findings.traces:
            for key, finding in statistics_without(trace, self._by_part(trace.lines).get(part, []), rule).items():
                if finding.value is not None:
                    worst[key] = max(finding.value, worst.get(key, 0))
        return worst

    def wheels(self) -> Iterator[WheelCurve]:
        for trace in self.findings.traces:
            for part, speed in _shafts(self.basis.drive):
                if found := wheel_average(trace, float(speed)):
                    error = found[0] / self.scale
                    yield WheelCurve(
                        part=part,
                        direction=trace.direction,
                        order=plain_order(float(speed)),
                        turns_averaged=found[1],
                        peak_to_peak=tidy(float(np.ptp(error))),
                        error=for_drawing(error),
                        run=trace.run,
                    )


def for_drawing(values: np.ndarray) -> list[float]:
    """Values to five digits of their range."""
    return list(np.round(values, 5 - int(np.log10(max(float(np.ptp(values)), 1e-12)))).tolist())


def _shafts(drive: Drive) -> Iterator[tuple[str, Fraction]]:
    """Each shaft's member and turns per output turn, from the output back to the input."""
    speed = Fraction(1)
    for number, stage in reversed(list(enumerate(drive.stages, 1))):
        for slot in ("A1", "Au") if number == len(drive.stages) else ("Au",):
            speed *= abs(stage.exact_ratio()) if slot == "Au" else 1
            part = next((line.part for line in stage.lines() if line.slot == slot), "shaft")
            yield _part(Cause(part, "", number if len(drive.stages) > 1 else None)), speed
