"""Run a job's tests on their data, and ask a test's evidence about a requirement."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from gearnorm.base.errors import InputError, PluginError
from gearnorm.base.messages import say
from gearnorm.base.units import RADIANS
from gearnorm.base.yamlfile import read_yaml
from gearnorm.conformity.job import Job, Test
from gearnorm.conformity.standards.requirement import Requirement
from gearnorm.conformity.traceability import InputFile, input_file, input_in_memory, printable
from gearnorm.conformity.typed import with_peak_amplitudes
from gearnorm.measure.evidence import Estimate, Evidence
from gearnorm.measure.kind import Request
from gearnorm.measure.measurand import ANY_ORDER, VALUES, Measurand
from gearnorm.reading.source import Progress, source_for

# An estimate, with its requirement in the estimate's dimension.
Answer = tuple[Requirement, Estimate]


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
class TestRun:
    """A test that has been run on its `file`, or whose file is `missing`."""

    __test__ = False  # for pytest, which would collect a class of this name

    test: Test
    evidence: Evidence
    file: InputFile | None = None
    missing: str | None = None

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
    if test.kind.name == VALUES and isinstance(data, str):
        return _read_figures(job, test, data)
    with job.scope.wording_errors():
        if isinstance(data, str | os.PathLike):
            return _measure_file(job, test, os.fspath(data), progress)
        return TestRun(test, _measure(job, test, data))


def _read_figures(job: Job, test: Test, name: str) -> TestRun:
    """The file of a test of the kind ``values`` holds its figures, as ``ID: FIGURE`` lines."""
    lines = read_yaml(Path(name), as_typed=True).data
    filled = test.with_values({id: text for id, text in lines.items() if text}, f"{name}: the value")
    return TestRun(filled, _measure(job, filled, None), input_file("measurement", name))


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
