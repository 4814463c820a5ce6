"""What a test kind must supply."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import inf, isclose
from typing import TYPE_CHECKING, Any, ClassVar

from gearnorm.base.errors import InputError, located
from gearnorm.base.models import Model
from gearnorm.base.option_names import Option
from gearnorm.base.typed_limits import Between
from gearnorm.base.units import radians_per
from gearnorm.drive.conditions import Conditions
from gearnorm.drive.drive import Drive
from gearnorm.measure.evidence import Doubt, Evidence
from gearnorm.measure.measurand import Measurand
from gearnorm.measure.options import Options
from gearnorm.reading.roles import Role

if TYPE_CHECKING:
    from gearnorm.reading.columns import Column, Columns
    from gearnorm.reading.recording import Recording

# A ratio that a test states is the drive's if it is within this share of it.
RATIO_ROUNDED_WITHIN = 0.002


@dataclass(frozen=True)
class Request:
    """What one test is asked. `options` are an instance of its kind's; a test that is run alone has no `drive`.

    `wanted` are the measurands of this kind that will be judged or reported, and `values` the sizes that the user typed
    for some of them. Tables and charts are in `unit`, and are needed only if the result is to be `drawn`.
    """

    options: Any
    drive: Drive | None = None
    conditions: Conditions = field(default_factory=Conditions)
    wanted: Sequence[Measurand] = ()
    values: Mapping[str | Fraction, float] = field(default_factory=dict)
    unit: str = "arcmin"
    drawn: bool = True

    @property
    def design_size_mm(self) -> float | None:
        return self.drive.design_size_mm if self.drive else None

    @property
    def radians_per_unit(self) -> float:
        return radians_per(self.unit, self.design_size_mm)

    def ratio(self, stated: float | None) -> float | None:
        """The size of the ratio between a file's two shafts: the one that the test `stated`, or else the drive's.

        Beside a drive, a test may state only that drive's, or 1 for columns that are all referred to one shaft.
        """
        own = abs(float(self.drive.ratio)) if self.drive else None
        if stated is None:
            return own
        if stated == 0:
            raise InputError("a ratio of 0 cannot be used. Give {ratio} the drive's.", ratio=Option("ratio"))
        if own and abs(stated) != 1 and not isclose(abs(stated), own, rel_tol=RATIO_ROUNDED_WITHIN):
            raise InputError(
                "the test has the ratio {stated:g}, and the drive {own:g}. Leave out {ratio}.",
                stated=stated,
                own=own,
                ratio=Option("ratio"),
            )
        return abs(stated)


class TestKind:
    """A way of testing a unit. A subclass names itself, and supplies `measurands` and `measure`.

    Its `options` are the keys of its entry in a plan: channels, settings, and those of `Options`. One that
    `takes_values` also works from single figures, with or without a file.
    """

    __test__ = False  # for pytest, which would collect a class of this name
    name: ClassVar[str]
    title: ClassVar[str]
    options: ClassVar[type[Options]] = Options
    # The columns that it reads, each with the words of its header and its units.
    channels: ClassVar[Sequence[Role]] = ()
    takes_values: ClassVar[bool] = False
    # What a result keeps of this test besides its indicators. The evidence gives the fields, as `recorded`.
    record_model: ClassVar[type[Model] | None] = None

    def measurands(self, drive: Drive | None) -> Iterable[Measurand]:
        """What this test can show, and so what a limit named ``KIND.ID`` can be set on."""
        raise NotImplementedError

    def measure(self, recording: "Recording", request: Request) -> Evidence:
        """The evidence in a recording. Bad input raises InputError."""
        raise NotImplementedError

    def columns(self, recording: "Recording", request: Request) -> "Columns":
        """The recording's columns by their roles. An option that has a channel's name picks that column by hand."""
        from gearnorm.reading.columns import Columns

        typed = {role.name: getattr(request.options, role.name, None) for role in self.channels}
        return Columns(recording, {name: text for name, text in typed.items() if text})

    def columns_to_read(self, recording: "Recording", options: Any) -> Mapping[str, "Column"]:
        """What ``inspect`` writes into a stand file: the columns that `measure` would take, by their roles.

        By default each role has the one that its header shows. A column under any other key only counts as used.
        """
        columns = self.columns(recording, Request(options))
        return {
            role.name: columns[role.name]
            for role in self.channels
            if any(recording.channels[index].numeric or not role.quantity for index in columns.candidates(role.name))
        }

    def plan(self, measurands: Sequence[Measurand]) -> dict[str, int]:
        """The record that would show these measurands."""
        return {}

    def needs(self, measurand: Measurand, drive: Drive, limited: Sequence[Measurand]) -> Iterable[str]:
        """What to record or to state for this measurand on this drive, besides its own `needs`, as short phrases.

        `limited` are all the measurands that have a limit, for a record that must show several at once.
        """
        return ()

    def defined_between(self, measurand: Measurand, torques: Between) -> Measurand:
        """One of its measurands, as a limit defines it between two torques. Any that has no such range is refused."""
        raise InputError(f"{measurand.title} is not taken between two torques. Leave out 'between'.")

    def needs_file(self, options: Mapping[str, Any]) -> bool:
        """Whether a test with these keys must have a file. One that works from its options alone need not."""
        return True

    def checked_name(self) -> str:
        """The name of a kind that has all that one must have."""
        if lacking := [part for part in ("name", "title") if not isinstance(getattr(self, part, None), str)]:
            raise TypeError(f"{type(self).__name__} lacks {' and '.join(lacking)}")
        return self.name

    def declared(self, drive: Drive | None) -> list[Measurand]:
        """The measurands, each marked as this kind's. On a drive, an angle may also be given as a length of arc."""
        arc = radians_per("um", drive.design_size_mm) if drive else None
        return [
            replace(one, test=self.name, radians_per_um=one.radians_per_um or arc) for one in self.measurands(drive)
        ]

    def evidence(self, data: Any, request: Request) -> Evidence:
        """Open a file or a table, and measure it. What the reading leaves open counts against every pass."""
        from gearnorm.reading.opening import open_recording
        from gearnorm.reading.particulars import particulars_in

        if data is None:
            raise InputError(f"a {self.name} test needs its measured file. Give 'file'.")
        with open_recording(data, request.options, roles=self.channels) as recording, located(recording.name):
            found = self.measure(recording, request)
            logged = _logged_conditions(recording, request)
        notes = list(dict.fromkeys([*recording.notes, *found.notes]))
        return replace(
            found,
            notes=notes,
            conditions={**logged, **found.conditions},
            particulars=particulars_in(recording.account.texts),
            unused=recording.unused,
            layout=recording.layout_status,
            doubts=[*(Doubt(inf, why) for why in recording.unsettled), *found.doubts],
        )


def _logged_conditions(recording: "Recording", request: Request) -> dict[str, float]:
    """The temperature that a file shows, where a limit depends on it."""
    from gearnorm.reading.columns.temperature import warmest_temperature_c

    if not any("temperature_c" in measurand.at for measurand in request.wanted):
        return {}
    logged = warmest_temperature_c(recording)
    return {} if logged is None else {"temperature_c": float(logged.mean())}
