"""``learn``: a standard from a lot of mostly good units."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from gearnorm.base.errors import InputError
from gearnorm.base.messages import listed, say
from gearnorm.base.option_names import Option
from gearnorm.base.output import PathLike
from gearnorm.base.registry import installed
from gearnorm.base.units import radians_per, tidy
from gearnorm.conformity.assessment import Assessment
from gearnorm.conformity.check import plan_check
from gearnorm.conformity.engine import assess_runs
from gearnorm.conformity.job import Job, Test
from gearnorm.conformity.measuring import TestRun
from gearnorm.conformity.plan import build_job
from gearnorm.conformity.standards.loading import StandardLike, load_standard
from gearnorm.conformity.standards.scheme import Limits, LoadedStandard
from gearnorm.conformity.traceability import input_files, printable
from gearnorm.drive.drive import DriveLike, load_drive
from gearnorm.lots.checking import list_units
from gearnorm.lots.distribution import Distribution, share_range
from gearnorm.lots.learned import Learned, LearnedLimit
from gearnorm.lots.readings import UnitReadings, column, median, read_unit, strays, too_vague
from gearnorm.lots.result import BadUnit
from gearnorm.lots.running import Listing, LotUnit, run_units
from gearnorm.lots.spectra import OVER_NOISE, Spectra
from gearnorm.lots.workers import Workers
from gearnorm.measure.measurand import ANY_ORDER, Measurand
from gearnorm.reading.source import Progress

LEAST_UNITS = 20
MOST_LINES = 100
# The lines are chosen on a sample of about this many units.
SAMPLE_UNITS = 50
# A line gets a limit if this share of the sample shows it, this many standard errors high, and this large beside the
# strongest.
SHOWN_BY = 0.25
CLEAR_OF_NOISE = 4
SHARE_OF_STRONGEST = 0.002
# What repeats with each output turn has a whole order, which the search gives only to within this.
NEARLY_WHOLE = 0.02
# The largest line left is often a crest of the noise, and its limit is at least this many times the usual one.
OVER_CRESTS = 1.5
# No limit is set that more than this share of units could not be judged by.
MOST_UNSHOWN = 0.1
# No lot may have a larger share of bad units.
MOST_BAD = 0.25
F = "kinematic_error"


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
        raise InputError(
            "a standard is extended only by grades. Give {as_grade}, or leave out the standard.",
            as_grade=Option("as_grade"),
        )
    loaded = replace(load_drive(drive), limits={})
    job = replace(build_job(plan_check(loaded, standard=_asking([F, ANY_ORDER]), **options)), drawn=False)
    graded = None
    if as_grade is not None:
        graded = build_job(plan_check(loaded, grade=as_grade, standard=load_standard(standard), **options))
    listing = list_units(job, files, manifest)
    _refuse_too_few(len(listing.units))
    notes = list(listing.notes)
    pool = Workers(executor, workers)

    if graded:
        job = _with_limits(job, [f"order {line.order}" for line in loaded.lines if line.slots])
    else:
        job = _choose_lines(job, listing.units, pool, notes)

    # The limits that are asked for shape the fit, so the lot is read again whenever one is dropped.
    while True:
        asked = job.tests[0].wanted
        results = list(run_units(read_unit, job, listing.units, pool, progress))
        units = _usable(results)
        job = _with_limits(job, map(_name, _shown(job, units, notes)))
        if job.tests[0].wanted == asked:
            break
    _refuse_too_few(len(units))

    good = ~np.any([strays(units, measurand, "value") for measurand in asked], axis=0)
    if good.mean() < 1 - MOST_BAD:
        raise InputError(f"{sum(~good)} of {good.size} units stand apart from the rest. Learn from units of one kind.")
    kept = [unit for unit, is_good in zip(units, good, strict=True) if is_good]
    record = _lot_record(listing, results, good)
    notes += _lot_notes(record, units)
    if graded:
        return _learn_grade(job, graded, kept, record, notes)
    return _learn_limits(job, kept, reject, record, notes)


def _refuse_too_few(count: int) -> None:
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


def _choose_lines(job: Job, units: Sequence[LotUnit], pool: Workers, notes: list[str]) -> Job:
    """The job with a limit on each line that a sample of the units has in common, clear of the noise."""
    sample = units
    if len(units) > SAMPLE_UNITS:
        sample = [units[n * len(units) // SAMPLE_UNITS] for n in range(SAMPLE_UNITS)]
    # Only a test that is drawn lists its weak lines too.
    assessments = _usable(run_units(_assess_without_page, replace(job, drawn=True), sample, pool))
    job = _with_limits(job, [F, *(f"order {order}" for order in _common_orders(job, assessments)), ANY_ORDER])
    readings = _usable(run_units(read_unit, job, sample, pool))
    return _with_limits(job, map(_name, _clear_of_noise(_shown(job, readings, notes), readings)))


def _assess_without_page(job: Job, runs: Sequence[TestRun]) -> Assessment:
    return assess_runs(replace(job, drawn=False), runs)


def _common_orders(job: Job, units: Sequence[Assessment]) -> list[Fraction]:
    spectra = Spectra()
    for number, unit in enumerate(units):
        spectra.add(number, unit)
    of_the_drive = {float(line.order): line.order for line in job.drive.lines} if job.drive else {}
    orders = set()
    for found in spectra.common(SHOWN_BY)[:MOST_LINES]:
        if found in of_the_drive:
            orders.add(of_the_drive[found])
        elif abs(found - round(found)) <= NEARLY_WHOLE:
            orders.add(Fraction(round(found)))
        else:
            orders.add(Fraction(f"{found:.3f}"))
    return sorted(orders - {Fraction(0)})


def _usable(results: Iterable[Any]) -> list[Any]:
    every = list(results)
    usable = [one for one in every if not isinstance(one, BadUnit)]
    if not usable:
        raise InputError(f"no unit could be read. The first: {every[0].error}")
    return usable


def _shown(job: Job, units: Sequence[UnitReadings], notes: list[str]) -> list[Measurand]:
    """The measurands that nearly all records can be judged by. Each of the others adds to the `notes`."""
    shown = []
    for one in job.tests[0].wanted:
        if column(units, one, "least_limit").size >= (1 - MOST_UNSHOWN) * len(units):
            shown.append(one)
        else:
            worst = max((unit.readings[one.name] for unit in units), key=lambda reading: reading.least_limit)
            reason = worst.reason or "it was not given"
            notes.append(say("Warning: no limit was learned for {title}: {reason}.", title=one.title, reason=reason))
    if not shown:
        raise InputError(f"the records show nothing to learn from. {notes[-1].removeprefix('Warning: ').capitalize()}")
    return shown


def _clear_of_noise(measurands: Sequence[Measurand], units: Sequence[UnitReadings]) -> Sequence[Measurand]:
    """Without the lines that are down in the noise, provided that a limit on any order is there to cover them."""
    if not any(one.id == ANY_ORDER for one in measurands):
        return measurands
    strongest = max((median(units, one, "value") for one in measurands if one.line), default=0)

    def is_clear(line: Measurand) -> bool:
        least = max(SHARE_OF_STRONGEST * strongest, CLEAR_OF_NOISE * median(units, line, "standard_error"))
        return median(units, line, "value") > least

    return [one for one in measurands if not one.line or is_clear(one)]


def _lot_record(listing: Listing, results: Sequence[UnitReadings | BadUnit], good: Any) -> dict[str, Any]:
    """The fields of `Learned` that say which lot it was. `good` has a flag for each unit that could be read."""
    names, unread = [], []
    files = list(listing.inputs)
    for number, (unit, result) in enumerate(zip(listing.units, results, strict=True), 1):
        if isinstance(result, BadUnit):
            unread.append(result)
            continue
        names.append(printable(unit.serial or unit.named_by or str(number)))
        if result.file:
            files.append(result.file)
    checksums = "".join(sorted(file.sha256 for file in files))
    return {
        "units": int(good.sum()),
        "set_aside": [name for name, is_good in zip(names, good, strict=True) if not is_good],
        "unread": unread,
        "inputs": files,
        "input_paths": listing.input_paths,
        "lot_checksum": hashlib.sha256(checksums.encode()).hexdigest(),
    }


def _lot_notes(record: Mapping[str, Any], units: Sequence[UnitReadings]) -> Iterator[str]:
    if len({unit.conditions for unit in units}) > 1:
        yield say("Warning: the units were tested at several speeds or loads, and the limits cover them all.")
    if record["unread"]:
        yield say("Warning: units that could not be read were left out ({count}).", count=len(record["unread"]))


def _noise_floor(units: Sequence[UnitReadings], measurand: Measurand, lines: Sequence[Measurand] = ()) -> float:
    """Where the stand's noise ends. That of any order follows from the `lines` that have limits of their own."""
    if measurand.id != ANY_ORDER:
        return OVER_NOISE * median(units, measurand, "standard_error")
    noise = min((_noise_floor(units, line) for line in lines), default=0)
    strongest = max((median(units, line, "value") for line in lines), default=0)
    return max(noise, 2 * SHARE_OF_STRONGEST * strongest, OVER_CRESTS * median(units, measurand, "value"))


def _row(job: Job, measurand: Measurand, usual: float, limit: float, floor: float) -> LearnedLimit:
    assert job.drive is not None
    scale = radians_per(job.unit, job.drive.design_size_mm)
    line = measurand.line
    return LearnedLimit(
        id=_name(measurand),
        title=measurand.title,
        order=float(line.order) if line else None,
        cause=line.cause if line and line in job.drive.lines else None,
        usual=tidy(usual / scale),
        limit=float(f"{max(limit, floor, 1e-12) / scale:.4g}"),
        set_by_noise=floor > limit,
    )


def _learn_limits(
    job: Job, units: Sequence[UnitReadings], reject: float, record: dict[str, Any], notes: list[str]
) -> Learned:
    """Each limit gets an equal part of the share to `reject`, which holds however they go together (Bonferroni)."""
    wanted = job.tests[0].wanted
    lines = [one for one in wanted if one.line]
    # A record that leaves far more open than the others would only widen the limits. It is counted as undecided.
    vague = {place: units[place].readings[one.name].reason for one in wanted for place in too_vague(units, one)}
    clear = [unit for place, unit in enumerate(units) if place not in vague]
    if vague:
        reasons = listed(dict.fromkeys(filter(None, vague.values())), "; ", most=2)
        text = "{count} of the records show too little for a verdict, and the share counts them: {reasons}."
        notes.append(say(text, count=len(vague), reasons=reasons))

    rows = []
    for one in wanted:
        limit = Distribution.of(column(clear, one, "least_limit")).limit(reject / len(wanted))
        rows.append(_row(job, one, median(clear, one, "value"), limit, _noise_floor(clear, one, lines)))

    undecided = len(vague) / len(units)
    low, high = share_range(reject, len(wanted), len(clear))
    keys = {"scheme": Limits.scheme_name, "limits": {row.id: f"{row.limit:.4g} {job.unit}" for row in rows}}
    reject_range = tidy(undecided + low), tidy(undecided + high)
    return Learned.of(job, rows, keys, notes, reject=tidy(undecided + reject), reject_range=reject_range, **record)


def _learn_grade(
    job: Job, graded: Job, units: Sequence[UnitReadings], record: dict[str, Any], notes: list[str]
) -> Learned:
    """The lot's mean harmonics become the grade that the job `graded` asks for."""
    rows = []
    means_by_slot: dict[str, float] = {}
    for one in job.tests[0].wanted:
        mean = float(column(units, one, "value").mean())
        floor = _noise_floor(units, one)
        rows.append(_row(job, one, mean, mean, floor))
        for slot in one.line.slots if one.line else ():
            means_by_slot[slot] = max(mean, floor, means_by_slot.get(slot, 1e-9))

    [specification] = graded.tests[0].specifications
    parent = specification.standard
    is_installed = parent.paths[0] in installed().standards.values()
    keys = {"extends": parent.id if is_installed else parent.paths[0]}
    keys |= parent.rules.learned(specification, means_by_slot)
    record["input_paths"] += [file.name for file in input_files(("standard", path) for path in parent.paths)]
    return Learned.of(job, rows, keys, notes, grade=specification.grade_required, **record)
