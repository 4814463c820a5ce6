"""Run one test on its data, and ask its evidence about a requirement."""

import os
from dataclasses import dataclass, replace
from typing import Any

from gearnorm.base.errors import PluginError
from gearnorm.base.messages import say
from gearnorm.base.units import RADIANS
from gearnorm.conformity.job import Test
from gearnorm.conformity.standards.requirement import Requirement
from gearnorm.conformity.traceability import InputFile, input_file, input_in_memory, printable
from gearnorm.measure.evidence import Estimate, Evidence
from gearnorm.measure.kind import Request
from gearnorm.measure.measurand import VALUES
from gearnorm.reading.source import Progress, source_for


@dataclass(frozen=True)
class Missing:
    """In place of a test's data: the file that a unit should have had."""

    name: str


@dataclass(frozen=True)
class Measured:
    """A test that has been run."""

    test: Test
    evidence: Evidence
    file: InputFile | None = None
    missing: str | None = None

    def answer(self, requirement: Requirement) -> tuple[Requirement, Estimate] | None:
        """This test's estimate, with the requirement in the estimate's dimension. None if it has nothing to say."""
        test, measurand = self.test, requirement.measurand
        figure = test.figures[measurand.key][1] if test.figures and measurand.key in test.figures else None
        if figure and (measurand.test != test.kind.name or test.kind.name == VALUES or measurand.method):
            shown = self._shown(requirement) if measurand.method else None
            if shown and shown[1].value is not None and (shown[1].value > measurand.size(figure)) != measurand.least:
                return shown  # a figure cannot hide what the file shows
            requirement = requirement.as_angle() if figure.unit in RADIANS else requirement
            return requirement, Estimate(requirement.measurand.size(figure))
        return self._shown(requirement)

    def _shown(self, requirement: Requirement) -> tuple[Requirement, Estimate] | None:
        measurand, kind = requirement.measurand, self.test.kind.name
        estimate: Estimate | None = None
        if measurand.method:
            estimate = measurand.method(self.evidence) if measurand.test in (kind, VALUES) else None
        elif measurand.test == kind:
            estimate = self.evidence.estimate(measurand)
        elif measurand.test == VALUES:
            # What has no test of its own, any test may show that has a measurand of that id.
            for twin in (one for one in self.test.declared if one.id == measurand.id):
                requirement = requirement.as_angle() if twin.dimension == "angle" else requirement
                estimate = self.evidence.estimate(twin) if twin.dimension == requirement.measurand.dimension else None
        if estimate is None:
            return None
        if measurand.test != kind:
            requirement = replace(requirement, measurand=replace(requirement.measurand, test=kind))
        doubts = self.evidence.doubts
        return requirement, replace(estimate, doubts=[*doubts, *estimate.doubts]) if doubts else estimate


def measured(test: Test, data: Any, unit: str, drawn: bool = True, progress: Progress | None = None) -> Measured:
    """`data` is a path, a table, Evidence that is ready, or None. What is not `drawn` has no curves or diagnosis."""
    if isinstance(data, Missing):
        name = printable(data.name)
        return Measured(test, Evidence(lacking=say("its file {name!s} is missing", name=name)), missing=name)
    if isinstance(data, Evidence):
        return Measured(test, data)
    own = {
        one.name: one.size(size)
        for one, size in test.figures.values()
        if size and one.test == test.kind.name and not one.method
    }
    request = Request(test.options, test.drive, test.conditions, test.wanted, own, unit, drawn)

    def evidence(source: Any) -> Evidence:
        if not isinstance(found := test.kind.evidence(source, request), Evidence):
            raise PluginError(f"the test kind '{test.kind.name}' gave no gearnorm.Evidence.")
        return found

    if not isinstance(data, str | os.PathLike):
        return Measured(test, evidence(data))
    name = os.fspath(data)
    with source_for(name, test.options, progress) as source:
        if source.head_is_the_file:
            return Measured(test, evidence(source), input_in_memory("measurement", name, source.head))
        from concurrent.futures import ThreadPoolExecutor

        with ThreadPoolExecutor(1) as beside:
            file = beside.submit(input_file, "measurement", name, source.path)
            return Measured(test, evidence(source), file.result())
