"""What a plan finds to judge: each serial's attempts, with their files, figures and particulars."""

from collections.abc import Collection, Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.base.output import SERIAL
from gearnorm.base.times import closer_time
from gearnorm.base.words import natural
from gearnorm.conformity.assessment import Assessment
from gearnorm.conformity.details import DetailsLike
from gearnorm.conformity.engine import assess_runs
from gearnorm.conformity.measuring import GivenFigures, Missing
from gearnorm.conformity.plan import build_job
from gearnorm.conformity.plan_file import PlanLike, load_plan
from gearnorm.conformity.traceability import InputFile
from gearnorm.lots.figure_table import FigureTable, is_figure_table
from gearnorm.lots.left_out import beside_patterns, left_out_notes, other_record
from gearnorm.lots.particulars_table import ParticularsTable
from gearnorm.lots.patterns import TIME, FilePattern, FoundFile
from gearnorm.lots.result import BadUnit, LeftOut
from gearnorm.lots.running import Listing, LotUnit, held_to_second_records, run_units
from gearnorm.lots.second_records import second_records
from gearnorm.lots.serials import ByTest, files_by_serial, in_attempts, later_by_its_name
from gearnorm.lots.workers import Workers
from gearnorm.reading.source import Progress


@dataclass(frozen=True)
class Attempt(LotUnit):
    """One round of a plan's tests on one unit. Each of its `data` is a file's name, `GivenFigures`, `Missing` or None.

    `own` are the places of the tests whose files belong to this attempt alone. Those that are `carried` come
    from an earlier attempt. Any other serves all of the unit's attempts.
    """

    own: Collection[int] = ()
    carried: Collection[int] = ()

    @property
    def is_whole(self) -> bool:
        """Whether every test has its file, or all of its figures."""
        rows = [one for one in self.data if isinstance(one, GivenFigures)]
        has_blanks = any("" in row.values.values() for row in rows)
        return not has_blanks and not any(isinstance(one, Missing) for one in self.data)


class Worklist:
    """A plan, with the units that it finds. The arguments are those of `assess`.

    The plan is read at once. Its folders are searched when they are first needed, and only once.
    """

    def __init__(
        self, plan: PlanLike, unit: str | None = None, details: DetailsLike = None, **particulars: Any
    ) -> None:
        self.plan = load_plan(plan, unit, details, particulars)
        self.job = build_job(self.plan)
        self._data = [test.data for test in self.plan.tests]
        self._patterns = {
            place: FilePattern(name)
            for place, name in enumerate(self._data)
            if isinstance(name, str) and SERIAL in name
        }

    @cached_property
    def _tables(self) -> dict[int, FigureTable]:
        tests = enumerate(zip(self.job.tests, self._data, strict=True))
        return {place: FigureTable(data, test) for place, (test, data) in tests if is_figure_table(test, data)}

    @cached_property
    def _manifest(self) -> ParticularsTable | None:
        return ParticularsTable(self.plan.manifest) if self.plan.manifest else None

    @property
    def shared_inputs(self) -> list[InputFile]:
        """The files that all units share: the plan, its drive, standards and stands, and its tables."""
        tables = [table.file for table in self._tables.values()]
        return [*self.job.inputs, *tables, *([self._manifest.file] if self._manifest else [])]

    @property
    def is_of_one_unit(self) -> bool:
        """Whether the plan names its files outright."""
        has_one_units_files = any(data is not None and n not in self._tables for n, data in enumerate(self._data))
        return not self._patterns and bool(has_one_units_files or self.job.details.serial or not self._tables)

    def files_now(self) -> list[str]:
        """The shared inputs and whatever fits a pattern at this moment. It is the one thing that is not remembered."""
        named = [data for place, data in enumerate(self._data) if isinstance(data, str) and place not in self._patterns]
        found = [file.name for pattern in self._patterns.values() for file in pattern.files()]
        return [*(file.name for file in self.shared_inputs), *named, *found]

    def refuse_if_empty(self) -> None:
        if self._patterns and not self._files:
            names = " or ".join(pattern.text for pattern in self._patterns.values())
            times = ", and that a time is written as 20261201-0830" if TIME in names else ""
            raise InputError(f"no file has a name like {names}. Check the names and the folder{times}.")

    @cached_property
    def attempts(self) -> list[Attempt]:
        """By serial in natural order, and oldest first for each. None has been held to its neighbours yet."""
        if self.is_of_one_unit:
            return [self._only_attempt()]
        for place, given in enumerate(self._data):
            if given is not None and place not in self._patterns and place not in self._tables:
                raise InputError(
                    f"the file of test {place + 1} would stand for every unit. Put {SERIAL} in its name too."
                )
        found = dict(self._files)
        for table in self._tables.values():
            found |= {serial: {} for serial in table.serials_besides(found)}
        return [attempt for serial in sorted(found, key=natural) for attempt in self._attempts_of(serial, found)]

    @cached_property
    def _files(self) -> dict[str, dict[int, list[FoundFile]]]:
        return files_by_serial(self._patterns)

    def _only_attempt(self) -> Attempt:
        """From a table it takes the row of its serial. Without a serial, the table must have just one row."""
        serial, data = self.job.details.serial, list(self._data)
        for place, table in self._tables.items():
            if serial is None and len(table.rows) > 1:
                raise InputError(
                    "{file!s} has a row for each serial. Say which unit this is, with {serial}.",
                    file=table.file.name,
                    serial=Option("serial"),
                )
            serial = serial or next(iter(table.rows))
            data[place] = table.row_of(serial)
        return self._with_particulars(Attempt(data, serial), {}, number=1, of=1)

    def _attempts_of(self, serial: str, serials: Collection[str]) -> Iterator[Attempt]:
        """A file whose name cannot tell one attempt from another serves them all, as a row of figures does."""
        files = self._files.get(serial, {})
        timed = {place: own for place, own in files.items() if self._patterns[place].allows_retests}
        shared = {place: own[0] for place, own in files.items() if place not in timed}
        fault = None
        if twins := next((files[place] for place in shared if files[place][1:]), None):
            fault = f"{twins[0].name} and {twins[1].name} are both for one test of one unit. Keep one."
        rounds = in_attempts(timed)
        for number, own in enumerate(rounds, 1):
            by_test = shared | own
            if self.plan.partial_retests:
                shared = by_test
            data = list(self._data)
            for place, pattern in self._patterns.items():
                data[place] = by_test[place].name if place in by_test else Missing(pattern.name_for(serial))
            for place, table in self._tables.items():
                data[place] = table.row_of(serial, serials)
            carried = (by_test.keys() & timed.keys()) - own.keys()
            is_retested = number < len(rounds)
            attempt = Attempt(data, serial, fault=fault, is_retested=is_retested, own=set(own), carried=carried)
            if not is_retested:
                attempt = replace(attempt, doubts=list(_doubts_of_order(own, timed)))
            yield self._with_particulars(attempt, own or by_test, number, len(rounds))

    def _with_particulars(self, attempt: Attempt, files: ByTest, number: int, of: int) -> Attempt:
        """It is the unit's attempt with this `number`, `of` so many. The time in its files' names comes first."""
        particulars: dict[str, str] = {}
        for given in (one for one in attempt.data if isinstance(one, GivenFigures)):
            particulars |= {key: text for key, text in given.particulars.items() if key != "tested_at" or not files}
        in_names = sorted((file.particulars for file in files.values()), key=lambda one: one.get("tested_at", ""))
        for own in in_names:
            particulars |= own
        if days := [own["tested_at"][:10] for own in in_names if "tested_at" in own]:
            particulars["tested_on"] = "/".join(dict.fromkeys([days[0], days[-1]]))
        if self._manifest and attempt.serial:
            in_name = particulars.get("tested_at") if days else None
            row = self._manifest.row_of(attempt.serial, [file.name for file in files.values()], in_name, number, of)
            particulars |= row
            if time := closer_time(in_name, row.get("tested_at")):
                particulars["tested_at"] = time
        return replace(attempt, particulars=particulars)

    @cached_property
    def left_out(self) -> list[LeftOut]:
        """What lies among the units' files, and was not used."""
        own_files: dict[tuple[str, str], str] = {}
        for serial, by_test in self._files.items():
            own_files |= {(self._patterns[place].text, serial): own[-1].name for place, own in by_test.items()}
        used = [file.name for by_test in self._files.values() for own in by_test.values() for file in own]
        used += [file.name for file in self.shared_inputs]
        serials = dict.fromkeys(attempt.serial for attempt in self.attempts if attempt.serial)
        return beside_patterns([pattern.text for pattern in self._patterns.values()], serials, used, own_files)

    def held_to_neighbours(self, attempts: Sequence[Attempt], workers: Workers | None = None) -> list[Attempt]:
        """These attempts, of which each unit's last has a doubt for any file that may be another record of it."""
        last = [one for one in self.attempts if not one.is_retested]
        serials = {one.serial for one in attempts}
        second = second_records([one.known_as for one in last])
        second = {place: own for place, own in second.items() if last[place].serial in serials}
        held = held_to_second_records(self.job, last, second, workers or Workers())
        doubts = {one.serial: list(one.doubts) for one in held}
        for file in self.left_out:
            if file.serial:
                doubts.get(file.serial, []).insert(0, other_record(file))
        return [one if one.is_retested else replace(one, doubts=doubts[one.serial]) for one in attempts]

    def judge(
        self, attempts: Sequence[Attempt], workers: Workers | None = None, progress: Progress | None = None
    ) -> Generator[Assessment | BadUnit, None, None]:
        """The result of each, in turn."""
        return run_units(assess_runs, self.job, attempts, workers or Workers(), progress)

    def listing(self, also_read: Sequence[str] = ()) -> Listing:
        notes = list(left_out_notes(self.left_out))
        if any(test.figures for test in self.job.tests):
            notes.append(say("The figures that the plan gives were taken for every unit."))
        if any(one.is_retested and not later.is_whole for one, later in pairwise(self.attempts)):
            notes.append(say("A retest needs every test again, unless the plan has 'retests: partial'."))
        return Listing(self.attempts, self.shared_inputs, notes, self.left_out, also_read)


def _doubts_of_order(last: ByTest, files: Mapping[int, Sequence[FoundFile]]) -> Iterator[str]:
    for place, file in last.items():
        if other := later_by_its_name(file, files[place]):
            yield say("{name!s} may be the later test; put the date and the time in the files' names", name=other.name)
