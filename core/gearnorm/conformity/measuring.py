"""Run a job's tests on their data, and ask a test's evidence about a requirement."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from gearnorm.base.errors import InputError, PluginError, quoted
from gearnorm.base.messages import say
from gearnorm.base.models import validate
from gearnorm.base.typed_limits import CONDITIONS
from gearnorm.base.units import RADIANS
from gearnorm.base.words import plain_serial
from gearnorm.base.yamlfile import read_yaml
from gearnorm.conformity.job import Job, Test
from gearnorm.conformity.standards.requirement import Requirement
from gearnorm.conformity.traceability import InputFile, input_file, input_in_memory, printable
from gearnorm.conformity.typed import with_peak_amplitudes
from gearnorm.measure.evidence import Estimate, Evidence
from gearnorm.measure.kind import Request
from gearnorm.measure.measurand import ANY_ORDER, VALUES, Measurand
from gearnorm.measure.options import Options
from gearnorm.reading.source import Progress, source_for

# An estimate, with its requirement in the estimate's dimension.
Answer = tuple[Requirement, Estimate]
BLANK_CELL = say("its cell in the manifest is blank")


class UnreadFile(InputError):
    """A test's `file` could not be read or measured. `inputs` are all the files of the run."""

    def __init__(self, message: str, file: str = "", inputs: Sequence[str] = (), serial: str | None = None) -> None:
        super().__init__(message)
        self.file = file
        self.inputs = inputs
        self.serial = serial


@dataclass(frozen=True)
class Missing:
    """In place of a test's data: the file that a unit should have had."""

    name: str


@dataclass(frozen=True)
class GivenFigures:
    """In place of a test's data: one unit's figures from a `file`, by their names, with the conditions of their test.

    An empty text is a figure that was due and is missing, for the reason `why_blank`. With a `fault`, they cannot be
    used. `unused` is what the file holds besides, and `particulars` what the row says of the test.
    """

    file: InputFile
    values: Mapping[str, str]
    speed_rpm: float | None = None
    load_nm: float | None = None
    temperature_c: float | None = None
    why_blank: str = BLANK_CELL
    fault: str | None = None
    unused: Sequence[str] = ()
    particulars: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class TestRun:
    """A test that has been run on its `file`, or whose file is `missing`."""

    __test__ = False  # for pytest, which would collect a class of this name

    test: Test
    evidence: Evidence
    file: InputFile | None = None
    missing: str | None = None
    why_blank: str = BLANK_CELL

    def answer(self, requirement: Requirement) -> Answer | None:
        """What this test says of a requirement, by a typed figure or by its evidence. None if it has nothing to say."""
        measurand = requirement.measurand
        figure = self.test.figure_of(measurand)
        if not figure or _goes_to_the_kind(measurand, self.test):
            return self._from_evidence(requirement)
        if _is_derived(measurand):
            # A figure cannot hide a worse value that the file shows.
            shown = self._from_evidence(requirement)
            if shown and _is_worse(shown[1].value, measurand.size(figure), measurand):
                return shown
        if figure.unit in RADIANS:
            requirement = requirement.as_angle()
        return requirement, Estimate(requirement.measurand.size(figure))

    def _from_evidence(self, requirement: Requirement) -> Answer | None:
        measurand = requirement.measurand
        kind = self.test.kind.name
        if measurand.test not in (kind, VALUES):
            return None
        if measurand.method:
            estimate = measurand.method(self.evidence)
        elif measurand.test == kind:
            estimate = self.evidence.estimate(measurand)
        else:
            requirement, estimate = self._from_namesake(requirement)
        if estimate is None:
            return None
        if measurand.or_length:
            requirement = requirement.for_axis(estimate.is_length)
        if measurand.test != kind:
            requirement = replace(requirement, measurand=replace(requirement.measurand, test=kind))
        if of_the_record := [replace(doubt, adds=True) for doubt in (*self.test.doubts, *self.evidence.doubts)]:
            estimate = replace(estimate, doubts=[*of_the_record, *estimate.doubts])
        return requirement, estimate

    def _from_namesake(self, requirement: Requirement) -> tuple[Requirement, Estimate | None]:
        """What has no test of its own, any test may show that has a measurand of that id and dimension."""
        namesake = next((one for one in self.test.declared if one.id == requirement.measurand.id), None)
        if namesake is None:
            return requirement, None
        if namesake.dimension == "angle":
            requirement = requirement.as_angle()
        if namesake.dimension != requirement.measurand.dimension:
            return requirement, None
        return requirement, self.evidence.estimate(namesake)


def _goes_to_the_kind(measurand: Measurand, test: Test) -> bool:
    """Whether a figure typed for this measurand is handed to the test's kind, which sets it against the file."""
    return measurand.test == test.kind.name and test.kind.name != VALUES and not _is_derived(measurand)


def _is_derived(measurand: Measurand) -> bool:
    """Whether it is worked out from a test's evidence only when a requirement asks for it."""
    return measurand.method is not None or measurand.id == ANY_ORDER


def _is_worse(value: float | None, other: float, measurand: Measurand) -> bool:
    if value is None:
        return False
    return value <= other if measurand.least else value > other


def run_tests(job: Job, data: Sequence[Any], progress: Progress | None = None) -> list[TestRun]:
    """Run each of a job's tests on its data: a path, a table, Evidence that is ready, Missing or None."""
    runs = []
    for given, own in zip(job.tests, data, strict=True):
        test, notes = with_peak_amplitudes(given, beside_file=own is not None)
        try:
            run = _run_test(job, test, own, progress)
        except InputError as error:
            if not isinstance(own, str | os.PathLike):
                raise
            inputs = [file.name for file in job.inputs]
            inputs += [os.fspath(one) for one in data if isinstance(one, str | os.PathLike)]
            raise UnreadFile(error.message, os.fspath(own), inputs, job.details.serial) from error
        runs.append(replace(run, test=replace(run.test, notes=[*test.notes, *notes])) if notes else run)
    return runs


def _run_test(job: Job, test: Test, data: Any, progress: Progress | None) -> TestRun:
    if isinstance(data, Missing):
        name = printable(data.name)
        return TestRun(test, Evidence(lacking=say("its file {name!s} is missing", name=name)), missing=name)
    if isinstance(data, Evidence):
        return TestRun(test, data)
    if isinstance(data, GivenFigures):
        return _with_given_figures(job, test, data)
    if test.kind.name == VALUES and isinstance(data, str):
        return _with_given_figures(job, test, _read_figures(data, job.details.serial))
    with job.scope.wording_errors():
        if isinstance(data, str | os.PathLike):
            return _measure_file(job, test, os.fspath(data), progress)
        return TestRun(test, _measure(job, test, data))


def _read_figures(name: str, serial: str | None) -> GivenFigures:
    """The file of a test of the kind ``values`` holds ``ID: FIGURE`` lines. It may state its serial and conditions."""
    source = read_yaml(Path(name), as_typed=True)
    lines = {id: text for id, text in source.data.items() if text}
    own_serial = lines.pop("serial", None)
    if own_serial and serial and plain_serial(str(own_serial)) != plain_serial(serial):
        raise InputError(f"{name}: it is for the serial {quoted(own_serial)}, and not {quoted(serial)}. Mend either.")
    stated = validate(Options, {key: lines.pop(key) for key in CONDITIONS if key in lines}, source)
    return GivenFigures(input_file("measurement", name), lines, stated.speed_rpm, stated.load_nm, stated.temperature_c)


def _with_given_figures(job: Job, test: Test, given: GivenFigures) -> TestRun:
    if given.fault:
        raise InputError(given.fault)
    filled = {name: text for name, text in given.values.items() if text != ""}
    test = test.under(given.speed_rpm, given.load_nm).at_temperature(given.temperature_c)
    test = test.with_values(filled, f"{given.file.name}: the value", blank=given.values.keys() - filled.keys())
    evidence = replace(_measure(job, test, None), unused=given.unused)
    return TestRun(test, evidence, given.file, why_blank=given.why_blank)


def _measure_file(job: Job, test: Test, name: str, progress: Progress | None) -> TestRun:
    with source_for(name, test.options, progress) as source:
        if source.head_is_the_file:
            return TestRun(test, _measure(job, test, source), input_in_memory("measurement", name, source.head))
        from concurrent.futures import ThreadPoolExecutor

        # A large file's checksum is taken while the file is being analysed.
        with ThreadPoolExecutor(1) as beside:
            file = beside.submit(input_file, "measurement", name, source.path)
            return TestRun(test, _measure(job, test, source), file.result())


def _measure(job: Job, test: Test, data: Any) -> Evidence:
    values = {one.name: one.size(figure) for one, figure in test.typed if _goes_to_the_kind(one, test)}
    request = Request(
        options=test.options,
        drive=test.drive,
        conditions=test.conditions,
        wanted=test.wanted,
        values=values,
        unit=job.unit,
        drawn=job.drawn,
    )
    evidence = test.kind.evidence(data, request)
    if not isinstance(evidence, Evidence):
        raise PluginError(f"the test kind '{test.kind.name}' gave no gearnorm.Evidence.")
    return evidence
