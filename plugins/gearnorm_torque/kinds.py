"""The test kinds ``breakaway`` and ``running``. The analysis is imported only when there is something to analyse."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import gearnorm
from gearnorm import Measurand, TestKind, checked_keywords
from gearnorm_torque.measurands import BACK_DRIVING_TORQUE, EFFICIENCY, NO_LOAD_TORQUE, STARTING_TORQUE
from gearnorm_torque.options import BREAKAWAY_ROLES, RUNNING_ROLES, BreakawayOptions, RunningOptions


class Breakaway(TestKind):
    """One shaft is free, and the torque on the other is raised slowly until it turns."""

    name = "breakaway"
    title = "Breakaway test"
    options = BreakawayOptions
    channels = BREAKAWAY_ROLES

    def measurands(self, drive: gearnorm.Drive | None) -> list[Measurand]:
        return [STARTING_TORQUE, BACK_DRIVING_TORQUE]

    def measure(self, recording: gearnorm.Recording, request: gearnorm.Request) -> gearnorm.Evidence:
        from gearnorm_torque.breakaway import evidence_of

        return evidence_of(self.columns(recording, request), request)


class Running(TestKind):
    """The drive runs at steady speeds, with or without load."""

    name = "running"
    title = "Running test"
    options = RunningOptions
    channels = RUNNING_ROLES

    def measurands(self, drive: gearnorm.Drive | None) -> list[Measurand]:
        return [NO_LOAD_TORQUE, EFFICIENCY]

    def needs_file(self, options: Mapping[str, Any]) -> bool:
        return "motor_slip" not in options

    def evidence(self, data: Any, request: gearnorm.Request) -> gearnorm.Evidence:
        """A YAML file holds the figures of a motor's slip, and any other is a log."""
        is_yaml = isinstance(data, gearnorm.Source) and data.name.lower().endswith((".yaml", ".yml"))
        if not (is_yaml or (data is None and request.options.motor_slip)):
            return super().evidence(data, request)
        from gearnorm_torque.motor_slip import evidence_of

        return evidence_of(gearnorm.read_yaml(data.path).data if is_yaml else {}, request)

    def measure(self, recording: gearnorm.Recording, request: gearnorm.Request) -> gearnorm.Evidence:
        from gearnorm_torque.running import evidence_of

        return evidence_of(self.columns(recording, request), request)


@checked_keywords
def breakaway(data: Any, **options: Any) -> gearnorm.TestResult:
    """The starting torque from a log of the input's torque, or the back-driving torque from one of the output's.

    `options` are the channels, `limits` such as ``{"starting_torque": "19 Ncm"}``, and those of `gearnorm.assess_test`.
    """
    return gearnorm.assess_test(Breakaway.name, data, **options)


@checked_keywords
def running(data: Any, **options: Any) -> gearnorm.TestResult:
    """The no-load torque and the efficiency of each steady stretch of a log.

    `options` are the channels, the `ratio`, `limits` such as ``{"efficiency": "75 %"}``, and those of
    `gearnorm.assess_test`.
    """
    return gearnorm.assess_test(Running.name, data, **options)
