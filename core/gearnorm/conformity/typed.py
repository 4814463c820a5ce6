"""What typed figures say beyond themselves: the kind of their amplitudes, and the least F that they imply."""

import math
from collections.abc import Iterator
from dataclasses import replace

from gearnorm.base.messages import say
from gearnorm.conformity.job import Test
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.measurand import ANY_ORDER, KINEMATIC, VALUES, Measurand

KINEMATIC_ERROR = (KINEMATIC, "kinematic_error")
# F is at least so many times each of these. No curve has a larger line or deviation than a square wave has, and no
# change within it exceeds its peak to peak.
LEAST_F_PER_AMPLITUDE = math.pi / 2
LEAST_F_PER_FIGURE = {ANY_ORDER: LEAST_F_PER_AMPLITUDE, "standard_deviation": 2, "local_error": 1}


def is_amplitude(measurand: Measurand) -> bool:
    return bool(measurand.line) or measurand.id == ANY_ORDER


def with_peak_amplitudes(test: Test, beside_file: bool) -> tuple[Test, list[str]]:
    """The test with its typed amplitudes from zero to peak, as its ``amplitude_kind`` asks, and a note on that.

    Beside a file the kind may be meant for the file alone, so there it never makes a figure smaller.
    """
    kind = test.amplitude_kind
    amplitudes = [(one, figure) for one, figure in test.typed if is_amplitude(one) and one.key not in test.in_peak]
    if kind in (None, "peak") or not amplitudes:
        return test, []
    from gearnorm.measure.kinematic.acquire.spectrum_columns import TO_PEAK

    factor = TO_PEAK[str(kind)]
    if beside_file and factor < 1:
        return test, [say("The amplitudes given as figures were taken as zero to peak, unlike those of a file.")]
    converted = {one.key: (one, replace(figure, number=figure.number * factor)) for one, figure in amplitudes}
    note = say("The amplitudes given as figures were multiplied by {factor:.4g}, to be zero to peak.", factor=factor)
    return replace(test, figures={**test.figures, **converted}), [note]


def least_kinematic_errors(test: Test) -> Iterator[tuple[Measurand, Estimate]]:
    """Each typed figure that F cannot be under, with the lower bound that it sets."""
    for measurand, figure in test.typed:
        if measurand.line:
            # A record of one turn holds only a part of a slower line.
            factor = LEAST_F_PER_AMPLITUDE if measurand.line.order >= 1 else None
        else:
            factor = LEAST_F_PER_FIGURE.get(measurand.id) if measurand.test == KINEMATIC else None
        if factor:
            reason = say(
                "it is at least {factor:.3g} times the figure given for {title}", factor=factor, title=measurand.title
            )
            yield measurand, Estimate(factor * measurand.size(figure), reason, "at_least", gain=factor)


def contradictions(test: Test, measurand: Measurand) -> Iterator[Doubt]:
    """A typed figure cannot pass if no real unit has it, nor an F that is less than the other figures allow."""
    typed, figure = test.figures.get(measurand.key, (measurand, None))
    if figure is None:
        return
    least_real, most_real = typed.plausible
    if not least_real <= typed.size(figure) <= most_real:
        yield Doubt(math.inf, say("no real unit has the figure that was given; check it and its unit"))
    namesakes = (one.measurand for one in test.requirements if one.measurand.key == measurand.key and one.limit)
    if len({one.parameters["torques"] for one in namesakes if "torques" in one.parameters}) > 1:
        reason = say("two limits define it between different torques, so one figure cannot show both; give its loop")
        yield Doubt(math.inf, reason)
    if measurand.key != KINEMATIC_ERROR:
        return
    for other, least in least_kinematic_errors(test):
        if measurand.size(figure) < (least.value or 0):
            reason = say(
                "no curve has so small an F with the figure given for {title}; check both figures and their units",
                title=other.title,
            )
            yield Doubt(math.inf, reason)


def stands_for(typed: Measurand, limited: Measurand) -> bool:
    """Whether a figure of another test shows what has no test of its own, as ``play.backlash`` shows ``backlash``."""
    return limited.test == VALUES != typed.test and typed.id == limited.id and limited.method is None
