"""The grade that a unit's tests establish under one standard."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.conformity import wording
from gearnorm.conformity.answers import Ruling
from gearnorm.conformity.indicator import Indicator, coarsest
from gearnorm.conformity.standards.scheme import Scheme
from gearnorm.measure.measurand import VALUES

# These forms of evidence are graded for what they list. A record is graded for all that it should show.
LISTS = ("spectrum", VALUES)


@dataclass(frozen=True)
class Grading:
    """`established` are a standard's indicators, each with the grade that its whole interval meets.

    The grade rests on those that are `lacking` too, and the tests establish none for them. `of_values` are the
    indicators as they are reported, each with the grade of its value.
    """

    rules: Scheme
    of_values: Sequence[Indicator]
    established: Sequence[Indicator]
    lacking: Sequence[Indicator]

    @classmethod
    def of(cls, rules: Scheme, rulings: Sequence[Ruling]) -> "Grading":
        established, lacking = [], []
        for indicator, run, requirement in rulings:
            form = run.evidence.form
            if form in LISTS or not requirement.sets_grade:
                established.append(indicator)
                continue
            is_coarser_than_every_grade = indicator.graded and indicator.grade is None
            if indicator.graded and indicator.grade_established is not None:
                if indicator.grade != indicator.grade_established:
                    indicator = indicator.model_copy(update={"grade": indicator.grade_established})
            elif not (is_coarser_than_every_grade or form in requirement.excused):
                lacking.append(indicator)
            established.append(indicator)
        return cls(rules, [ruling.indicator for ruling in rulings], established, lacking)

    @property
    def reached(self) -> int | str | None:
        """None too where an indicator is coarser than every grade."""
        if self.lacking or not any(one.graded for one in self.established):
            return None
        return self.rules.grade_reached(self.established)

    @property
    def equivalent(self) -> float | None:
        """The unrounded grade of the values."""
        graded = [one for one in self.of_values if one.graded]
        if self.lacking and all(one.grade is not None for one in graded):
            return None
        return max((one.grade_equivalent for one in graded if one.grade_equivalent is not None), default=None)

    @property
    def by_group(self) -> dict[str, int | None]:
        """None for a group that lacks an indicator."""
        grades = {}
        for group in dict.fromkeys(one.group for one in self.established if one.graded):
            if group:
                is_open = any(one.group == group for one in self.lacking)
                grades[group] = None if is_open else coarsest(one for one in self.established if one.group == group)
        return grades

    def notes(self) -> Iterator[str]:
        """Where a better record might reach a finer grade."""
        finer = self.rules.grade_reached(self.of_values) if self.reached is not None else None
        if finer is None or finer == self.reached:
            return
        of_the_values = coarsest(self.of_values) or 0
        uncertain = [one for one in self.established if one.graded and (one.grade or 0) > of_the_values]
        if uncertain:
            yield say(
                "The values meet grade {finer!s}, but the record leaves {names} too uncertain to establish it. "
                "Give {grade} to learn what to record or to state.",
                finer=finer,
                names=wording.names(uncertain),
                grade=Option("grade", str(finer)),
            )
