"""``learn``: a standard from a lot of mostly good units."""

import hashlib
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError
from gearnorm.base.messages import listed, say
from gearnorm.base.output import PathLike
from gearnorm.base.registry import installed
from gearnorm.base.units import radians_per, tidy
from gearnorm.conformity.check import prepare
from gearnorm.conformity.engine import assessed
from gearnorm.conformity.job import Job, Test
from gearnorm.conformity.measuring import Measured
from gearnorm.conformity.standards.loading import StandardLike, load_standard
from gearnorm.conformity.standards.scheme import Limits, LoadedStandard
from gearnorm.conformity.traceability import InputFile, input_files, printable
from gearnorm.drive.drive import DriveLike, load_drive
from gearnorm.lots.distribution import STRAY_SHARE, Distribution, share_range
from gearnorm.lots.learned import Learned, LearnedLimit
from gearnorm.lots.manifest import Unit
from gearnorm.lots.result import BadUnit
from gearnorm.lots.running import each_unit, files_of, listed_units
from gearnorm.lots.spectra import OVER_NOISE, Spectra
from gearnorm.measure.evidence import Estimate
from gearnorm.measure.measurand import ANY_ORDER, Measurand
from gearnorm.reading.source import Progress

LEAST_UNITS, MOST_LINES = 20, 100
# The lines are chosen on about this many units. One gets a limit if this share of them show it, this many standard
# errors high, and if it is not lost beside the strongest.
SAMPLE, SHOWN_BY, CLEAR_OF_NOISE, LEAST_SHARE = 50, 0.25, 4, 0.002
# The largest line left is often a crest of the noise, and its limit is at least this many times the usual one.
OVER_CRESTS = 1.5
# No limit is set that more than this share of units could not be judged by, and no lot may have more bad ones.
MOST_UNSHOWN, MOST_BAD = 0.1, 0.25
F = "kinematic_error"


@dataclass(frozen=True)
class _Reading:
    """In radians. `needs` is the least limit that the unit would pass, and `reason` why that is over its value."""

    value: float
    needs: float
    noise: float
    reason: str | None


@dataclass(frozen=True)
class _Read:
    readings: Mapping[str | Fraction, _Reading]
    file: InputFile | None
    conditions: object


def learn(
    drive: DriveLike,
    files: PathLike | Iterable[Any] = (),
    *,
    reject: float = 0.01,
    as_grade: int | None = None,
    standard: StandardLike = None,
    manifest: PathLike | None = None,
    executor: Executor | str | None = None,
    workers: int = 1,
    progress: Progress | None = None,
    **options: Any,
) -> Learned:
    """Limits for F, for each line that a lot shows and for any other order. `Learned.write` saves the standard.

    `reject` is the share of good units that may fail or be undecided. With `as_grade`, the lot's mean harmonics become
    that grade of a standard that extends `standard`. The other arguments are those of `check_lot`.
    """
    if not 1e-6 <= reject <= 0.5:
        raise InputError(f"the share to reject must be from 0.000001 to 0.5, not {reject}. Write 1 % as 0.01.")
    if standard is not None and as_grade is None:
        raise InputError("a standard is extended only by grades. Give --as-grade, or leave out the standard.")
    loaded = replace(load_drive(drive), limits={})
    job = prepare(loaded, standard=_asking([F, ANY_ORDER]), **options)
    graded = None if as_grade is None else prepare(loaded, grade=as_grade, standard=load_standard(standard), **options)
    units, inputs, notes = listed_units(job, files, manifest)
    _enough(len(units))
    run = partial(each_unit, executor=executor, workers=workers)
    sample = [units[n * len(units) // SAMPLE] for n in range(SAMPLE)] if len(units) > SAMPLE else units
    if graded:
        orders = [line.order for line in loaded.lines if line.slots]
        job = _with_limits(job, [f"order {order}" for order in orders])
    else:
        job = _with_lines(job, run(_spectrum, job, sample, drawn=True))
        job = _less_unshown(job, _usable(run(_read, job, sample)), notes, quiet_too=True)
    asked = None
    while asked != job.tests[0].wanted:
        asked, results = job.tests[0].wanted, list(run(_read, job, units, progress=progress))
        job = _less_unshown(job, reads := _usable(results), notes)
    _enough(len(reads))
    good = ~np.any([_strays(reads, one, "value") for one in job.tests[0].wanted], axis=0)
    if good.mean() < 1 - MOST_BAD:
        raise InputError(f"{sum(~good)} of {good.size} units stand apart from the rest. Learn from units of one kind.")
    kept = [read for read, is_good in zip(reads, good, strict=True) if is_good]
    record = _record(units, results, good, inputs)
    notes += _lot_notes(record, reads)
    return _graded(job, graded, kept, record, notes) if graded else _plain(job, kept, reject, record, notes)


def _enough(count: int) -> None:
    if count < LEAST_UNITS:
        raise InputError(
            f"a lot of {count} usable units is too small to learn from. Give {LEAST_UNITS} at least; 100 are better."
        )


def _asking(names: Iterable[str]) -> LoadedStandard:
    """Limits that nothing fails, so that each unit is measured just as it will be under the real ones."""
    return LoadedStandard("lot", Limits.model_validate({"id": "lot", "limits": dict.fromkeys(names, "1 rev")}), "")


def _with_limits(job: Job, names: Iterable[str]) -> Job:
    [test] = job.tests
    specification = replace(test.specifications[0], standard=_asking(names))
    return replace(job, tests=[Test.of(test.kind, test.options, [specification])])


def _name(measurand: Measurand) -> str:
    """An order in decimals where they are exact, and else as a fraction."""
    order = measurand.name
    if isinstance(order, str):
        return order
    return f"order {float(order):.10g}" if (order * 10_000).denominator == 1 else f"order {order}"


def _spectrum(job: Job, run: Measured) -> Any:
    return assessed(job, [run], drawn=False)


def _with_lines(job: Job, units: Iterable[Any]) -> Job:
    spectra, lines = Spectra(), {float(line.order): line.order for line in job.drive.lines} if job.drive else {}
    for number, unit in enumerate(_usable(units)):
        spectra.add(number, unit)
    # What repeats with each output turn has a whole order, which the search gives only nearly.
    found = (o if o in lines or abs(o - round(o)) > 0.02 else round(o) for o in spectra.common(SHOWN_BY)[:MOST_LINES])
    orders = sorted({lines.get(order) or Fraction(f"{order:.3f}") for order in found} - {Fraction(0)})
    return _with_limits(job, [F, *(f"order {order}" for order in orders), ANY_ORDER])


def _usable(results: Iterable[Any]) -> list[Any]:
    every = list(results)
    if not (usable := [one for one in every if not isinstance(one, BadUnit)]):
        raise InputError(f"no unit could be read. The first: {every[0].error}")
    return usable


def _read(job: Job, run: Measured) -> _Read:
    readings = {}
    for requirement in run.test.requirements:
        _, estimate = run.answer(requirement) or (None, Estimate(reason=run.evidence.lacking))
        doubts = [doubt.closer() if doubt.closer else doubt for doubt in estimate.doubts]
        worst = max(doubts, key=lambda doubt: doubt.more, default=None)
        band = run.test.rule.guard_band * (run.test.uncertainties.of(requirement.measurand, estimate) or 0)
        blind = estimate.value is None or estimate.bound == "at_least" or estimate.unsure
        needs = math.inf if blind else (estimate.value or 0) + max(worst.more if worst else 0, 0) + band
        reason = worst.reason if worst and not blind else estimate.reason
        readings[requirement.measurand.name] = _Reading(
            estimate.value or 0, needs, estimate.standard_error or 0, reason
        )
    return _Read(readings, run.file, run.test.conditions)


def _column(reads: Sequence[_Read], measurand: Measurand, field: str) -> Array:
    """Of the units that show it."""
    own = (read.readings[measurand.name] for read in reads)
    return np.array([getattr(reading, field) for reading in own if reading.needs < math.inf])


def _less_unshown(job: Job, reads: Sequence[_Read], notes: list[str], quiet_too: bool = False) -> Job:
    """Without the limits that the records cannot be judged by; and, if `quiet_too`, the lines down in the noise."""
    shown = []
    for one in job.tests[0].wanted:
        if _column(reads, one, "needs").size >= (1 - MOST_UNSHOWN) * len(reads):
            shown.append(one)
        else:
            own = max((read.readings[one.name] for read in reads), key=lambda reading: reading.needs)
            reason = own.reason or "it was not given"
            notes.append(say("Warning: no limit was learned for {title}: {reason}.", title=one.title, reason=reason))
    if not shown:
        raise InputError(f"the records show nothing to learn from. {notes[-1].removeprefix('Warning: ').capitalize()}")
    if quiet_too and any(one.id == ANY_ORDER for one in shown):
        usual = {one.name: float(np.median(_column(reads, one, "value"))) for one in shown if one.line}
        least = LEAST_SHARE * max(usual.values(), default=0)
        shown = [
            one
            for one in shown
            if not one.line or usual[one.name] > max(least, CLEAR_OF_NOISE * np.median(_column(reads, one, "noise")))
        ]
    return _with_limits(job, map(_name, shown))


def _strays(reads: Sequence[_Read], measurand: Measurand, field: str) -> Any:
    bound = Distribution.of_the_good(_column(reads, measurand, field)).limit(STRAY_SHARE)
    own = (read.readings[measurand.name] for read in reads)
    return np.array([reading.needs < math.inf and getattr(reading, field) > bound for reading in own])


def _too_vague(reads: Sequence[_Read], measurand: Measurand) -> list[int]:
    strays = _strays(reads, measurand, "needs")
    return [n for n, read in enumerate(reads) if strays[n] or read.readings[measurand.name].needs == math.inf]


def _record(units: Sequence[Unit], results: Sequence[Any], good: Any, inputs: list[InputFile]) -> dict[str, Any]:
    """The fields of `Learned` that say which lot it was."""
    names = [printable(unit.serial or next(iter(files_of(unit)), str(n))) for n, unit in enumerate(units, 1)]
    read = [name for name, one in zip(names, results, strict=True) if not isinstance(one, BadUnit)]
    files = [*inputs, *(one.file for one in results if not isinstance(one, BadUnit) and one.file)]
    return {
        "units": int(good.sum()),
        "set_aside": [name for name, is_good in zip(read, good, strict=True) if not is_good],
        "unread": [one for one in results if isinstance(one, BadUnit)],
        "inputs": files,
        "input_paths": [*(one.name for one in inputs), *(printable(f) for unit in units for f in files_of(unit))],
        "lot_checksum": hashlib.sha256("".join(sorted(one.sha256 for one in files)).encode()).hexdigest(),
    }


def _lot_notes(record: Mapping[str, Any], reads: Sequence[_Read]) -> Iterator[str]:
    if len({read.conditions for read in reads}) > 1:
        yield say("Warning: the units were tested at several speeds or loads, and the limits cover them all.")
    if record["unread"]:
        yield say("Warning: units that could not be read were left out ({count}).", count=len(record["unread"]))


def _floor(reads: Sequence[_Read], measurand: Measurand, lines: Sequence[Measurand]) -> float:
    """Where the stand's noise ends."""
    if measurand.id != ANY_ORDER:
        return OVER_NOISE * float(np.median(_column(reads, measurand, "noise")))
    noise = min((_floor(reads, line, ()) for line in lines), default=0)
    strongest = max((float(np.median(_column(reads, line, "value"))) for line in lines), default=0)
    return max(noise, 2 * LEAST_SHARE * strongest, OVER_CRESTS * float(np.median(_column(reads, measurand, "value"))))


def _row(job: Job, measurand: Measurand, usual: float, limit: float, floor: float) -> LearnedLimit:
    scale = radians_per(job.unit, job.about_the_drive["design_size_mm"])
    return LearnedLimit(
        id=_name(measurand),
        title=measurand.title,
        order=float(measurand.line.order) if measurand.line else None,
        cause=measurand.line.cause if measurand.line and job.drive and measurand.line in job.drive.lines else None,
        usual=tidy(usual / scale),
        limit=float(f"{max(limit, floor, 1e-12) / scale:.4g}"),
        set_by_noise=floor > limit,
    )


def _plain(job: Job, reads: Sequence[_Read], reject: float, record: dict[str, Any], notes: list[str]) -> Learned:
    """Each limit gets an equal part of the share, which holds however they go together (Bonferroni)."""
    wanted = job.tests[0].wanted
    # A record that leaves far more open than the others would only widen the limits. It is counted as undecided.
    vague = {n: reads[n].readings[one.name].reason for one in wanted for n in _too_vague(reads, one)}
    unjudged, reads = len(vague) / len(reads), [read for n, read in enumerate(reads) if n not in vague]
    rows = [
        _row(
            job,
            one,
            float(np.median(_column(reads, one, "value"))),
            Distribution.of(_column(reads, one, "needs")).limit(reject / len(wanted)),
            _floor(reads, one, [line for line in wanted if line.line]),
        )
        for one in wanted
    ]
    if vague:
        text = "{count} of the records show too little for a verdict, and the share counts them: {reasons}."
        notes.append(say(text, count=len(vague), reasons=listed(dict.fromkeys(filter(None, vague.values())), "; ", 2)))
    share, low, high = (tidy(unjudged + one) for one in (reject, *share_range(reject, len(wanted), len(reads))))
    keys = {"scheme": Limits.scheme_name, "limits": {row.id: f"{row.limit:.4g} {job.unit}" for row in rows}}
    return Learned.of(job, rows, keys, notes, reject=share, reject_range=(low, high), **record)


def _graded(job: Job, graded: Job, reads: Sequence[_Read], record: dict[str, Any], notes: list[str]) -> Learned:
    specification, rows, means = graded.tests[0].specifications[0], [], dict[str, float]()
    for one in job.tests[0].wanted:
        mean, floor = float(_column(reads, one, "value").mean()), _floor(reads, one, ())
        rows.append(_row(job, one, mean, mean, floor))
        means |= {slot: max(mean, floor, means.get(slot, 1e-9)) for slot in (one.line.slots if one.line else ())}
    parent = specification.standard
    keys = {"extends": parent.id if parent.paths[0] in installed().standards.values() else parent.paths[0]}
    record["input_paths"] += [one.name for one in input_files(("standard", path) for path in parent.paths)]
    keys |= parent.rules.learned(specification, means)
    return Learned.of(job, rows, keys, notes, grade=specification.grade_required, **record)
