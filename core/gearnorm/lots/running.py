"""Run one job on many units. A unit that cannot be judged is a row in the lot, and does not stop the rest."""

import os
from collections.abc import Callable, Collection, Generator, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, Generic, TypeVar

from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.processes import Lost
from gearnorm.conformity.assessment import Assessment, Judged
from gearnorm.conformity.engine import assess_runs
from gearnorm.conformity.job import Job, Test
from gearnorm.conformity.measuring import TestRun, run_tests
from gearnorm.conformity.traceability import InputFile, printable
from gearnorm.lots.packed import Packed
from gearnorm.lots.result import BadUnit, LeftOut, Lot
from gearnorm.lots.second_records import second_records
from gearnorm.lots.statistics import Tally
from gearnorm.lots.workers import Workers
from gearnorm.reading.source import Progress

# A lot of more units than this is kept packed. A unit that is drawn has its curves, and is ten times the size.
PLAIN_UNITS = 1000
PLAIN_DRAWN_UNITS = 100
# The limits at a speed and a load are worked out once, and kept for so many of them.
KEPT_CONDITIONS = 32

R = TypeVar("R")


@dataclass(frozen=True)
class LotUnit:
    """One unit of a lot, with the `data` for each of the job's tests.

    The conditions and `values` are its own, as a manifest gives them; an empty text is a figure that was due and is
    missing. With a `fault` the unit cannot be judged. `named_by` is the file that its row names, if it cannot.
    With any `doubts` it cannot pass. `particulars` are laid over the report's details, and `saved_at` stands for the
    time of its test where nothing states one. One that `is_retested` is followed by a later attempt, which counts.
    """

    data: Sequence[Any]
    serial: str | None = None
    speed_rpm: float | None = None
    load_nm: float | None = None
    values: Mapping[str, str] = field(default_factory=dict)
    fault: str | None = None
    named_by: str | None = None
    doubts: Sequence[str] = ()
    in_peak: Collection[str] = ()
    temperature_c: float | None = None
    particulars: Mapping[str, str] = field(default_factory=dict)
    saved_at: str | None = None
    is_retested: bool = False

    @property
    def files(self) -> list[str]:
        return [os.fspath(one) for one in self.data if isinstance(one, str | os.PathLike)]

    @property
    def known_as(self) -> tuple[str, ...]:
        """Its serial, or else the folders and the stem of its file."""
        if self.serial:
            return (self.serial,)
        return (*Path(self.named_by).parent.parts, Path(self.named_by).stem) if self.named_by else ()

    def as_bad(self, error: Exception) -> BadUnit:
        return BadUnit.of(error, self.named_by, self.serial and printable(self.serial))


@dataclass(frozen=True)
class Listing:
    """A lot's units, with `notes` on how they were found. `inputs` are the files that all of them share."""

    units: Sequence[LotUnit]
    inputs: list[InputFile]
    notes: list[str]
    left_out: Sequence[LeftOut] = ()
    also_read: Sequence[str] = ()

    @property
    def input_paths(self) -> list[str]:
        shared = [*self.also_read, *(file.name for file in self.inputs)]
        shared += [file.name for file in self.left_out if file.nearly_fits]
        return shared + [printable(file) for unit in self.units for file in unit.files]


def run_lot(
    job: Job,
    listing: Listing,
    workers: Workers,
    progress: Progress | None,
    view: Callable[[Assessment], Judged] | None = None,
) -> Lot:
    """Assess each unit, and sum them up."""
    second = second_records([unit.known_as for unit in listing.units])
    held = held_to_second_records(job, listing.units, second, workers)
    return sum_up(job, listing, run_units(assess_runs, job, held, workers, progress), view)


def sum_up(
    job: Job,
    listing: Listing,
    results: Generator[Assessment | BadUnit, None, None],
    view: Callable[[Assessment], Judged] | None = None,
) -> Lot:
    """The lot of the listing's units, from their results. It holds each unit's last assessment, or the `view` of it."""
    tally = Tally()

    def counted() -> Iterator[Judged | BadUnit]:
        for unit, result in zip(listing.units, results, strict=True):
            if unit.is_retested:
                tally.add_earlier_attempt(result)
            else:
                tally.add(result)
                yield view(result) if view and isinstance(result, Assessment) else result

    is_large = len(listing.units) > (PLAIN_DRAWN_UNITS if job.drawn else PLAIN_UNITS)
    with closing(results):
        units = Packed(counted()) if is_large else list(counted())
    summary = tally.summary(job, listing.inputs, listing.notes, listing.left_out)
    # Validation would unpack a large lot into a list.
    return Lot.model_construct(units=units, summary=summary, input_paths=listing.input_paths)


def held_to_second_records(
    job: Job, units: Sequence[LotUnit], second: Mapping[int, Sequence[int]], workers: Workers
) -> list[LotUnit]:
    """The units, each with a doubt for any of its `second` records, by place, that does not pass.

    One that passes is no reason to withhold a verdict, whether it is of the same unit or of another.
    """
    held = list(units)
    places = sorted({place for own in second.values() for place in own})
    if not places:
        return held
    results = run_units(_passes, replace(job, drawn=False), [units[place] for place in places], workers)
    passed = dict(zip(places, results, strict=True))
    for first, own in second.items():
        doubts = [
            say(
                "{name!s} may be another record of this unit, and does not pass; keep the one that counts, or rename "
                "it if it is another unit's",
                name=printable(next(iter(units[place].files), units[place].serial or "")),
            )
            for place in dict.fromkeys(own)
            if passed[place] is not True
        ]
        held[first] = replace(units[first], doubts=[*units[first].doubts, *doubts])
    return held


def _passes(job: Job, runs: Sequence[TestRun]) -> bool:
    return assess_runs(job, runs).verdict in ("pass", None)


def run_units(
    use: Callable[[Job, Sequence[TestRun]], R],
    job: Job,
    units: Sequence[LotUnit],
    workers: Workers,
    progress: Progress | None = None,
) -> Generator[R | BadUnit, None, None]:
    """Run the job's tests on each unit in turn, and give what `use` makes of them. It is called in the workers."""
    shared_files = [path for test in job.tests for _, path in test.options.files()]
    results = workers.map(_UnitWork(job, use), units, [unit.files for unit in units], shared_files)
    with closing(results):
        for done, (unit, result) in enumerate(zip(units, results, strict=True), 1):
            yield unit.as_bad(_lost(result)) if isinstance(result, Lost) else result
            if progress:
                progress(done / len(units))


def _lost(lost: Lost) -> InputError:
    return InputError(
        f"not judged: the worker that held this unit failed ({lost.reason}). "
        "Run the unit again; if memory ran out, use fewer workers."
    )


@dataclass(frozen=True)
class _UnitWork(Generic[R]):
    """What is done to each unit. A worker is sent this once."""

    job: Job
    use: Callable[[Job, Sequence[TestRun]], R]

    def __call__(self, unit: LotUnit) -> R | BadUnit:
        try:
            job = job_of(replace(self.job, tests=self._tests_under(unit.speed_rpm, unit.load_nm)), unit)
            return self.use(job, run_tests(job, unit.data))
        except Exception as error:
            return unit.as_bad(error)

    @cached_property
    def _tests_under(self) -> Callable[[float | None, float | None], list[Test]]:
        @lru_cache(KEPT_CONDITIONS)
        def tests_under(speed_rpm: float | None, load_nm: float | None) -> list[Test]:
            return [test.under(speed_rpm, load_nm) for test in self.job.tests]

        return tests_under


def job_of(job: Job, unit: LotUnit) -> Job:
    """The job with the unit's own serial, particulars, temperature and figures."""
    if unit.fault:
        raise InputError(unit.fault)
    given = {name: text for name, text in unit.values.items() if text != ""}
    blank = [name for name in unit.values if name not in given]
    tests = [test.with_values(given, blank=blank) for test in job.tests]
    tests = [test.with_peak(unit.in_peak).at_temperature(unit.temperature_c) for test in tests]
    particulars = {**unit.particulars, "serial": unit.serial} if unit.serial else unit.particulars
    details = job.details.changed({key: printable(text) for key, text in particulars.items()})
    return replace(job, tests=tests, details=details, doubts=unit.doubts, saved_at=unit.saved_at)
