"""What a user must record or state for each measurand of the kinematic test, in words."""

from collections.abc import Iterator, Sequence

from gearnorm.base.messages import say
from gearnorm.drive.drive import Drive
from gearnorm.measure.kinematic.measurands import StepGrid
from gearnorm.measure.kinematic.needs.planning import planned_record, points_for_main_lines, points_needed
from gearnorm.measure.measurand import ANY_ORDER, Measurand

LOCAL_FIGURES = ("local_error", "mean_local_error")


def needs_of_curve(measurand: Measurand, drive: Drive, limited: Sequence[Measurand]) -> Iterator[str]:
    """One record is to show all that are `limited`, so its length and its points are those that serve them all."""
    if measurand.id == "lost_motion":
        yield say("runs in both directions over the same angles, with one zero for both")
        yield say(
            "with two channels and a clock: 'channel_lag' in the stand's file, ramps of speed, "
            "or runs at several speeds"
        )
        return
    if measurand.line:
        record = planned_record([one for one in limited if one.line])
        yield say(
            "{turns} output turns, to tell the lines apart, at over two points a cycle: {points} a turn or more",
            turns=record["revolutions"],
            points=points_needed(max(float(one.line.order) for one in limited if one.line)),
        )
        return

    if measurand.id == "error_over_travel":
        yield say("the whole travel in each direction that is to be judged, from a live channel")
    else:
        yield say("a whole output turn in each direction that is to be judged, from a live channel")
    if main_orders := [float(line.order) for line in drive.lines if line.slots]:
        yield say(
            "2.5 points a cycle of each main line, up to order {order:.6g}: {points} a turn or more",
            order=max(main_orders),
            points=points_for_main_lines(drive),
        )
    if measurand.id in LOCAL_FIGURES:
        yield say("{points} points a turn or more", points=StepGrid.of(limited).points_per_turn)
    if measurand.id != ANY_ORDER:
        yield say("'noise' in the stand's file, as rms, if the sensor's noise is not to count as error")
