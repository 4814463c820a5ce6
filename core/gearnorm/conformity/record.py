"""Put what was found, its limits and its verdicts together as a Result."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace

import numpy as np

from gearnorm.base.arrays import peak_rows
from gearnorm.base.units import radians_per, tidy
from gearnorm.conformity.diagnosis import Diagnoser, for_drawing
from gearnorm.conformity.doubts import with_doubts
from gearnorm.conformity.job import Job
from gearnorm.conformity.judge import coarsest, drive_verdict, judge
from gearnorm.conformity.result import Direction, Indicator, InputFile, RecordEvent, Result, ResultLine, plain_order
from gearnorm.conformity.values import less_stand_figure, with_values
from gearnorm.drive.orders import plain_number
from gearnorm.conformity import wording
from gearnorm.measure.kinematic.findings import UNEXPLAINED, Finding, Findings, FoundLine, Trace
from gearnorm.measure.kinematic.line_candidates import Suspects
from gearnorm.measure.kinematic.order_scale import rescaled_lines
from gearnorm.norm.basis import EXTRAPOLATED
from gearnorm.norm.limits import OWN_LIMIT
from gearnorm.reading.columns import count_in

MUST_SHOW = {"curve": ("curve", "line"), "spectrum": ("line",), "values": ()}
NOT_SHOWN = {
    "curve": "a curve does not show it",
    "spectrum": "a spectrum does not show it",
    "values": "it was not given",
}
DRAWN_POINTS = 3000

# A unit of a lot lists the lines that are this share of its strongest.
STRONG_SHARE = 0.02

# How well the order of an unexplained line is known: in cycles over a curve, and as a share in a spectrum.
NEAR_CYCLES = 0.1
NEAR_SHARE = 0.002


def result_of(job: Job, findings: Findings, file: InputFile | None, whole: bool) -> Result:
    basis, drive = job.basis, job.basis.drive
    findings = less_stand_figure(with_values(findings, job.values, job.criteria), job.stand, basis)
    if _scale_was_typed(job, findings):
        rescaled = rescaled_lines(findings, job.lines, job.limited, _speed_factor(job, findings))
        findings = replace(findings, doubts=[*findings.doubts, *rescaled])
    indicators = list(_indicators(job, findings))
    verdict, deciding = drive_verdict(indicators) if basis.asked else (None, [])
    graded = [indicator for indicator in indicators if indicator.graded]
    achieved = coarsest(graded)
    covers = wording.coverage(indicators)
    notes = [*filter(None, [covers]), *wording.uncertainty_notes(indicators, job.rule.name == "guarded")]
    notes += [*findings.notes, *_stranger_note(findings), *_speed_note(job, findings), *basis.notes()]
    if achieved in basis.standard.rules.grades.extrapolated:
        notes.append(EXTRAPOLATED.format(grade=achieved))
    scale = radians_per(job.unit, drive.design_size_mm)
    diagnoser = Diagnoser(basis, job.criteria, findings, scale)
    inputs = [*job.inputs, *filter(None, [file])]
    return Result(
        verdict=verdict,
        summary=wording.summary(verdict, deciding, indicators),
        coverage=covers,
        decided_by=[indicator.id for indicator in deciding],
        test=job.test if covers or verdict == "undecided" else None,
        standard=basis.standard.id,
        standard_title=basis.standard.rules.title,
        standard_checksum=basis.standard.checksum,
        standard_source=basis.standard.rules.source,
        name=drive.name,
        stages=job.stages,
        ratio=plain_number(drive.ratio),
        ratio_exact=str(drive.ratio),
        level=basis.level,
        design_size_mm=drive.design_size_mm,
        size_interval=basis.interval,
        grade_required=basis.grade.plain() if basis.grade else None,
        grade_achieved=achieved,
        grade_equivalent=max((i.grade_equivalent for i in graded if i.grade_equivalent is not None), default=None),
        group_grades={
            group: coarsest([i for i in graded if i.group == group])
            for group in dict.fromkeys(i.group for i in graded if i.group)
        },
        grades=basis.grades,
        extrapolated_grades=basis.standard.rules.grades.extrapolated,
        unit=job.unit,
        file=file.name if file else None,
        input_kind=findings.kind,
        speed_rpm=basis.conditions.speed_rpm,
        load_nm=basis.conditions.load_nm,
        stand=job.stand.name,
        rule=job.rule.name,
        guard_band=job.rule.guard_band,
        report=job.details,
        inputs=inputs,
        versions=job.versions,
        indicators=indicators,
        diagnosis=diagnoser.ranked(indicators) if whole else [],
        lines=_lines(job, findings.lines if whole else _strong(findings.lines), findings.traces, scale),
        lost_motion=next((indicator.value for indicator in indicators if indicator.id == "lost_motion"), None),
        departures=list(_departures(job, findings)),
        motion={key: tidy(value) for key, value in findings.motion.items()},
        events=[RecordEvent(**asdict(event)) for event in findings.events],
        notes=list(dict.fromkeys(notes)),
        directions=[_direction(job, trace, scale, whole) for trace in findings.traces],
        wheels=list(diagnoser.wheels()) if whole else [],
        input_paths=[one.name for one in inputs],
    )


def _indicators(job: Job, findings: Findings) -> Iterator[Indicator]:
    for criterion in job.criteria:
        finding = findings.values.get(criterion.key)
        own_limit = criterion.fixed is not None and criterion.fixed.clause == OWN_LIMIT
        if finding or criterion.evidence != "separate" or own_limit:
            required = criterion.evidence in MUST_SHOW[findings.kind] or finding is not None
            finding = finding or Finding(reason=NOT_SHOWN[findings.kind])
            uncertainty = job.uncertainties.of(criterion, finding)
            finding = with_doubts(job, criterion, finding, findings, uncertainty)
            yield judge(criterion, finding, job.basis, required, job.unit, job.rule, uncertainty)


def _stranger_note(findings: Findings) -> Iterator[str]:
    beyond_form = [line for line in findings.lines if line.order > 4]
    strongest = max(beyond_form, key=lambda line: line.amplitude, default=None)
    named = max((line.amplitude for line in beyond_form if line.cause != UNEXPLAINED), default=0)
    if strongest and strongest.amplitude > 3 * named and strongest in _strong(findings.lines):
        yield (
            f"Order {strongest.order:.5g} belongs to no part, yet is far stronger than the mesh. "
            "Check that the drive file is this unit's."
        )


def _scale_was_typed(job: Job, findings: Findings) -> bool:
    """Whether the orders rest on a number that the user gave, and not on the file's own unit."""
    if findings.kind == "spectrum":
        return job.basis.conditions.speed_rpm is not None
    return bool(job.stand.revolutions or _encoders(job))


def _encoders(job: Job) -> list[float]:
    """Each encoder's lines or counts in one turn of the output."""
    return [
        count * turns
        for shaft, turns in (("output", 1), ("input", abs(float(job.basis.drive.ratio))))
        for kind in ("pulses", "edges", "angle")
        if (count := count_in((getattr(job.stand, f"{shaft}_{kind}") or "").partition(":")[2]))
    ]


def _speed_factor(job: Job, findings: Findings) -> float | None:
    """The input speed that the record shows, over the one given."""
    stated = job.basis.conditions.speed_rpm
    measured = findings.motion.get("output_speed_rpm", 0) * abs(float(job.basis.drive.ratio))
    return measured / stated if stated and measured else None


def _speed_note(job: Job, findings: Findings) -> Iterator[str]:
    stated, factor = job.basis.conditions.speed_rpm, _speed_factor(job, findings)
    if stated and factor and abs(factor - 1) > 0.1:
        yield (
            f"The record shows an input speed of {factor * stated:.4g} rpm, not the {stated:g} rpm given. "
            "Check --speed and the units."
        )


def _departures(job: Job, findings: Findings) -> Iterator[str]:
    """What was done to the record, or asked of it, beyond the standard's own method."""
    stand, actions = job.stand, {event.action for event in findings.events}
    done = {
        "a straight line was removed": stand.detrend and findings.traces,
        "spikes were dropped": "dropped" in actions,
        "lost or extra pulses were put right": "repaired" in actions,
        "only one direction was judged": stand.direction and findings.traces,
        "the stand's own error was subtracted": stand.own_error_curve or stand.subtract_stand_figure,
        "own limits apply": job.basis.drive.limits,
    }
    return (what for what, applies in done.items() if applies)


def _strong(lines: Sequence[FoundLine]) -> list[FoundLine]:
    least = STRONG_SHARE * max((line.amplitude for line in lines), default=0)
    return [line for line in lines if line.amplitude >= least]


def _lines(job: Job, lines: Sequence[FoundLine], traces: Sequence[Trace], scale: float) -> list[ResultLine]:
    return [
        ResultLine(
            order=plain_order(line.order),
            amplitude=tidy(line.amplitude / scale),
            unit=job.unit,
            cause=line.cause,
            direction=line.direction,
            candidates=tuple(_suspects(job, line, traces).of(line.order)) if line.cause == UNEXPLAINED else (),
        )
        for line in lines
    ]


def _suspects(job: Job, line: FoundLine, traces: Sequence[Trace]) -> Suspects:
    ratio, encoders = job.basis.drive.ratio, _encoders(job)
    if not traces:
        return Suspects(job.lines, ratio, encoders, None, NEAR_SHARE * line.order)
    return Suspects(job.lines, ratio, encoders, traces[0].cover.points_per_turn, NEAR_CYCLES / traces[0].cover.turns)


def _direction(job: Job, trace: Trace, scale: float, whole: bool) -> Direction:
    rows = peak_rows(trace.error, DRAWN_POINTS) if whole else None
    largest = trace.values["kinematic_error"].value
    return Direction(
        direction=trace.direction,
        turns=tidy(trace.cover.turns),
        points=trace.turns.size,
        kinematic_error=None if largest is None else tidy(largest / scale),
        lines=_lines(job, trace.lines, [trace], scale) if whole else [],
        angle_deg=[] if rows is None else np.round(trace.turns[rows] * 360, 5).tolist(),
        error=[] if rows is None else for_drawing(trace.error[rows] / scale),
        run=trace.run,
    )
