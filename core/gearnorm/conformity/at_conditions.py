"""A limit that holds at a speed, a load or a temperature is shown only by a test at those conditions."""

from dataclasses import replace

from gearnorm.base.messages import listed, say
from gearnorm.base.option_names import Option
from gearnorm.base.typed_limits import conditions_in_words
from gearnorm.conformity.measuring import TestRun
from gearnorm.measure.evidence import Estimate
from gearnorm.measure.measurand import Measurand


def _conditions(run: TestRun, estimate: Estimate) -> dict[str, float]:
    """What the file shows comes before what the test states."""
    return {**run.test.stated_conditions, **run.evidence.conditions, **estimate.conditions}


def at_other_conditions(measurand: Measurand, run: TestRun, estimate: Estimate) -> str | None:
    """Why this test says nothing of the limit, if it is known to have been made at other conditions."""
    known = _conditions(run, estimate)
    others = {key: known[key] for key, span in measurand.at.items() if key in known and not span.holds(known[key])}
    if not others:
        return None
    return say(
        "its limit holds at {wanted}, and the test was at {found}; test it at the limit's conditions",
        wanted=conditions_in_words({key: measurand.at[key] for key in others}),
        found=conditions_in_words(others),
    )


def held_to_conditions(measurand: Measurand, run: TestRun, estimate: Estimate) -> Estimate:
    """The estimate, which can neither pass nor fail while one of the limit's conditions is not known."""
    unknown = {key: span for key, span in measurand.at.items() if key not in _conditions(run, estimate)}
    if not unknown or (estimate.value is None and estimate.proof is None):
        return estimate
    reason = say(
        "its limit holds at {wanted}; state what the test was at, with {options}",
        wanted=conditions_in_words(unknown),
        options=listed(Option(key) for key in unknown),
    )
    return replace(estimate, unsure=True, reason=reason, proof=None, other_end=None)


def is_at_conditions(measurand: Measurand, run: TestRun) -> bool:
    """Whether the test is known to have been made at all of the limit's conditions."""
    known = _conditions(run, Estimate())
    return all(key in known and span.holds(known[key]) for key, span in measurand.at.items())
