"""Everything about an assessment but the measurements, settled once so that a lot can share it."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

from gearnorm.base.errors import InputError, located, quoted
from gearnorm.base.messages import options_in, say, with_options
from gearnorm.base.option_names import Option
from gearnorm.base.texts import with_texts
from gearnorm.base.units import Figure
from gearnorm.conformity.decision import Rule
from gearnorm.conformity.details import Details
from gearnorm.conformity.standards.requirement import Requirement
from gearnorm.conformity.standards.scheme import Specification
from gearnorm.conformity.traceability import InputFile
from gearnorm.conformity.uncertainty import Uncertainties, read_uncertainties
from gearnorm.drive.conditions import Conditions
from gearnorm.drive.drive import Drive
from gearnorm.measure.evidence import Doubt
from gearnorm.measure.kind import TestKind
from gearnorm.measure.measurand import VALUES, Key, Measurand
from gearnorm.measure.names import named
from gearnorm.measure.options import Options

R = TypeVar("R")
VALUE_OPTION = Option("values")


@dataclass(frozen=True)
class Test:
    """One test, with the standards as they stand under its conditions.

    `figures` are values that were typed. One that is None was due, and left blank. Those `in_peak` are known to be
    zero to peak, whatever the options say. `notes` and `doubts` come from how the test is set up.
    """

    __test__ = False  # for pytest, which would collect a class of this name

    kind: TestKind
    options: Options
    specifications: Sequence[Specification]
    rule: Rule
    uncertainties: Uncertainties
    figures: Mapping[Key, tuple[Measurand, Figure | None]] = field(default_factory=dict)
    in_peak: Collection[Key] = ()
    notes: Sequence[str] = ()
    doubts: Sequence[Doubt] = ()
    temperature_c: float | None = None

    @classmethod
    def of(cls, kind: TestKind, options: Options, specifications: Iterable[Specification]) -> "Test":
        """A bad rule, limit or uncertainty is refused here, before any file is read."""
        conditions = Conditions(options.speed_rpm, options.load_nm)
        applied = [specification.under(conditions) for specification in specifications]
        rule = Rule.chosen(options.rule, options.guard_band, bool(options.uncertainty or options.uncertainty_terms))
        limited = [requirement.measurand for one in applied for requirement in one.requirements]
        uncertainties = read_uncertainties(options, kind, limited, applied[0].drive)
        return cls(kind, options, applied, rule, uncertainties, temperature_c=options.temperature_c)

    @property
    def drive(self) -> Drive | None:
        return self.specifications[0].drive

    @property
    def conditions(self) -> Conditions:
        return self.specifications[0].conditions

    @property
    def stated_conditions(self) -> dict[str, float]:
        """By the keys that a limit's ``at`` has."""
        every = {**vars(self.conditions), "temperature_c": self.temperature_c}
        return {key: value for key, value in every.items() if value is not None}

    @property
    def amplitude_kind(self) -> str | None:
        return getattr(self.options, "amplitude_kind", None)

    @cached_property
    def requirements(self) -> list[Requirement]:
        return [one for specification in self.specifications for one in specification.requirements]

    @cached_property
    def measurands(self) -> list[Measurand]:
        """Those that have a requirement, and then those that have a typed figure."""
        required = [requirement.measurand for requirement in self.requirements]
        typed = [measurand for measurand, _ in self.figures.values()]
        return required + typed

    @cached_property
    def declared(self) -> list[Measurand]:
        """All that this kind of test can show."""
        return self.kind.declared(self.drive)

    @cached_property
    def wanted(self) -> list[Measurand]:
        """Those of `measurands` that are for this kind of test to show."""
        return [one for one in self.measurands if one.test == self.kind.name]

    @cached_property
    def record_needed(self) -> dict[str, int]:
        """The record that would show all that is wanted."""
        return self.kind.plan(self.wanted)

    @cached_property
    def required_keys(self) -> set[Key]:
        return {requirement.measurand.key for requirement in self.requirements}

    @property
    def typed(self) -> list[tuple[Measurand, Figure]]:
        """The figures that are not blank."""
        return [(measurand, figure) for measurand, figure in self.figures.values() if figure]

    def figure_of(self, measurand: Measurand) -> Figure | None:
        _, figure = self.figures.get(measurand.key, (None, None))
        return figure

    def is_blank(self, measurand: Measurand) -> bool:
        """Whether its figure was due, and is missing."""
        return measurand.key in self.figures and self.figure_of(measurand) is None

    def under(self, speed_rpm: float | None, load_nm: float | None) -> "Test":
        """The test at other conditions, where they are given."""
        usual = self.conditions
        conditions = Conditions(
            usual.speed_rpm if speed_rpm is None else speed_rpm,
            usual.load_nm if load_nm is None else load_nm,
        )
        if conditions == usual:
            return self
        return replace(self, specifications=[one.under(conditions) for one in self.specifications])

    def at_temperature(self, temperature_c: float | None) -> "Test":
        return self if temperature_c is None else replace(self, temperature_c=temperature_c)

    def with_values(self, values: Mapping[str, object], where: str = VALUE_OPTION, blank: Iterable[str] = ()) -> "Test":
        """The test with these figures too, by their measurands' names. An error about one starts with `where`."""
        figures = dict(self.figures)
        for name, text in values.items():
            with located(say("{where} {name!s}", where=where, name=quoted(name)[1:-1])):
                known = [*self.measurands, *(measurand for measurand, _ in figures.values())]
                measurand = self._measurand_named(name, known)
                if measurand.key in figures:
                    raise InputError(f"{measurand.title} is given twice. Keep one.")
                figure = Figure.parse(text, any_unit=True)
                measurand.size(figure)  # refuses a unit that does not fit
                figures[measurand.key] = measurand, figure
        for name in blank:
            due = {measurand.key: (measurand, None) for measurand in named(name, self.measurands, self.drive)}
            figures = due | figures
        if figures == self.figures:
            return self
        # A stated uncertainty may name a line that only a figure has brought in.
        known = [*self.measurands, *(measurand for measurand, _ in figures.values())]
        uncertainties = read_uncertainties(self.options, self.kind, known, self.drive)
        return replace(self, figures=figures, uncertainties=uncertainties)

    def with_peak(self, names: Collection[str]) -> "Test":
        """The test with its figures of these names marked as zero to peak."""
        if not (names and self.amplitude_kind):
            return self
        return replace(self, in_peak={named(name, self.measurands, self.drive)[0].key for name in names})

    def _measurand_named(self, name: str, known: Sequence[Measurand]) -> Measurand:
        measurand, *others = named(name, known, self.drive)
        if others:
            orders = " or ".join(f"'order {float(one.name):.6g}'" for one in (measurand, *others))
            raise InputError(f"this drive has that harmonic at more than one order. Write {orders}.")
        asking = [
            (specification, requirement)
            for specification in self.specifications
            for requirement in specification.requirements
            if requirement.measurand.key == measurand.key
        ]
        no_limit = all(requirement.lacks and specification.grade is not None for specification, requirement in asking)
        if asking and no_limit and self.kind.name != VALUES:
            _, first = asking[0]
            raise InputError(f"it cannot be judged: {first.lacks}.")
        return measurand


@dataclass(frozen=True)
class Scope:
    """How much of its standards a job must show. This is all that tells a single test from a whole plan.

    :param partial_forms: Forms of evidence that need show no requirement but those that they do show.
    :param allows_excuses: Whether a requirement may go unshown on the forms that it names as `excused`.
    :param lists_unlimited_figures: Whether a typed figure with no limit becomes an indicator. If not, it gets a note.
    :param not_given: What to say of a figure that no test can show and nobody typed, if not what the evidence says.
    :param names_keys: Whether messages name an option by its key in a plan, and not by its flag.
    """

    partial_forms: tuple[str, ...]
    allows_excuses: bool
    lists_unlimited_figures: bool
    not_given: str | None
    names_keys: bool

    def excuses(self, requirement: Requirement, form: str) -> bool:
        """Whether a unit may pass though evidence of this form does not show the requirement."""
        return form in self.partial_forms or (self.allows_excuses and form in requirement.excused)

    def worded(self, result: R) -> R:
        """A result, or one text, with its options named as the user of this job would give them."""
        return with_texts(result, lambda text: with_options(text, Option.in_plan)) if self.names_keys else result

    @contextmanager
    def wording_errors(self) -> Iterator[None]:
        """Do the same for any InputError that is raised inside."""
        try:
            yield
        except InputError as error:
            if self.names_keys and any(options_in(error.message)):
                raise InputError(self.worded(error.message)) from error
            raise


SINGLE_TEST = Scope(
    partial_forms=(VALUES,), allows_excuses=True, lists_unlimited_figures=True, not_given=None, names_keys=False
)
WHOLE_PLAN = Scope(
    partial_forms=(),
    allows_excuses=False,
    lists_unlimited_figures=False,
    not_given=say("it was not given; add it to the plan under 'values'"),
    names_keys=True,
)


@dataclass(frozen=True)
class Job:
    """`build_job` makes one from a plan.

    `about_the_drive` holds the fields of an assessment that say what was tested. The assessment of a job that is not
    `drawn` has no curves and no page, and a diagnosis only if the unit fails. `doubts` are reasons, outside any record,
    why the unit cannot pass. `saved_at` stands for the time of its test where nothing states one.
    """

    tests: Sequence[Test]
    scope: Scope
    unit: str
    details: Details
    inputs: list[InputFile]
    about_the_drive: Mapping[str, Any]
    notes: Sequence[str]
    versions: dict[str, str]
    drawn: bool = True
    doubts: Sequence[str] = ()
    saved_at: str | None = None

    @property
    def drive(self) -> Drive | None:
        return self.tests[0].drive

    @property
    def name(self) -> str:
        """The drive's."""
        return str(self.about_the_drive["name"])
