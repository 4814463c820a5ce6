"""The notes of a hysteresis test, which say how its figures were taken."""

from collections.abc import Iterator, Mapping

from gearnorm.base.messages import listed, say
from gearnorm.base.option_names import Option
from gearnorm.measure.hysteresis.loops import Loop


def stiffness_notes(loops: Mapping[str, Loop], rated_nm: float | None) -> Iterator[str]:
    short = [name for name, loop in loops.items() if not loop.reaches_rated]
    if rated_nm and len(short) < len(loops):
        yield say(
            "Stiffness is the slope of the mid-line from half the rated torque to ±{torque} N·m, both sides averaged.",
            torque=rated_nm,
        )
        if short:
            yield say(
                "These loops do not reach the rated torque, and do not count for stiffness: {names!s}.",
                names=listed(short, most=10),
            )
        return
    yield say("Stiffness is the slope of the mid-line from half the peak torque to the peak, both sides averaged.")
    if rated_nm and loops:
        peak_nm = max(loop.peak_torque_nm for loop in loops.values())
        percent = 100 * peak_nm / rated_nm
        yield say("The loops reach ±{torque} N·m, only {share:.0f} % of rated torque.", torque=peak_nm, share=percent)


def zero_notes(loops: Mapping[str, Loop], stated_nm: float | None) -> Iterator[str]:
    if stated_nm is not None:
        yield say("The torque is counted from a reading of {torque} N·m, as stated.", torque=stated_nm)
    elif offset_nm := max((loop.own_zero_nm for loop in loops.values()), key=abs, default=0.0):
        yield say(
            "A loop is centred on {torque:.3g} N·m, as if the torque was not tared. The figures are for the zero as "
            "given, and a verdict must hold for both.",
            torque=offset_nm,
        )


def lost_motion_notes(loops: Mapping[str, Loop], lost_motion_nm: float | None, rated_nm: float | None) -> Iterator[str]:
    if lost_motion_nm is None:
        yield say(
            "Lost motion needs the rated torque: give {rated_torque}.", rated_torque=Option("rated_torque_nm", "NM")
        )
    elif rated_nm:
        yield say(
            "Lost motion is taken on the mid-line between ±{torque} N·m, {share:g} % of rated torque.",
            torque=lost_motion_nm,
            share=float(f"{100 * lost_motion_nm / rated_nm:.4g}"),
        )
    short = [name for name, loop in loops.items() if loop.lost_motion is None]
    if lost_motion_nm and short:
        yield say(
            "These loops do not reach that torque, and show no lost motion: {names!s}.", names=listed(short, most=10)
        )


def following_notes(loops: Mapping[str, Loop]) -> Iterator[str]:
    if loose := [name for name, loop in loops.items() if not loop.follows]:
        yield say("The angle does not follow the torque in these loops: {names!s}.", names=listed(loose, most=10))
