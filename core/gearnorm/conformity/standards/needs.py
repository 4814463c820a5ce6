"""What to record or to state so that a requirement can be decided.

A measurand says so in `Measurand.needs`, and a test kind in `TestKind.needs`. Those of the built-in tests are here.
"""

from collections.abc import Iterator, Sequence

from gearnorm.base.messages import say
from gearnorm.drive.drive import Drive
from gearnorm.measure.kinematic.measurands import StepGrid
from gearnorm.measure.kinematic.needs.planning import planned_record, points_needed
from gearnorm.measure.measurand import ANY_ORDER, KINEMATIC, VALUES, Measurand
from gearnorm.measure.names import installed_kinds

_LOCAL = ("local_error", "mean_local_error")


def needs_of(measurand: Measurand, limited: Sequence[Measurand], drive: Drive) -> list[str]:
    """Each thing that its test must show or state. `limited` are all that the same tests are to show."""
    kind = installed_kinds().get(measurand.test)
    declared = [*measurand.needs, *(kind.needs(measurand, drive) if kind else ())]
    if declared:
        return declared
    if measurand.test == KINEMATIC:
        return list(_of_a_curve(measurand, limited, drive))
    if measurand.test == "hysteresis":
        return list(_of_a_loop(measurand, drive))
    if measurand.test == "play":
        return [say("swings of the shaft from flank to flank, or approaches to the same targets from both sides")]
    if measurand.method and measurand.test == VALUES:
        return [say("the test that the standard lays down for it, or a figure under 'values'")]
    if kind is None or kind.name == VALUES:
        return [say("a figure that was measured apart, under 'values'")]
    return [say("a test of the kind '{kind!s}'", kind=kind.name)]


def _of_a_curve(measurand: Measurand, limited: Sequence[Measurand], drive: Drive) -> Iterator[str]:
    if measurand.id == "lost_motion":
        yield say("runs in both directions over the same angles, with one zero for both")
        yield say("with two channels and a clock: 'channel_lag' in the stand's file, or runs at several speeds")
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
            "over two points a cycle of each main line, up to order {order:.6g}: {points} a turn or more",
            order=max(main_orders),
            points=points_needed(max(main_orders)),
        )
    if measurand.id in _LOCAL:
        yield say("{points} points a turn or more", points=StepGrid.of(limited).points_per_turn)
    if measurand.id != ANY_ORDER:
        yield say("'noise' in the stand's file, as rms, if the sensor's noise is not to count as error")


def _of_a_loop(measurand: Measurand, drive: Drive) -> Iterator[str]:
    yield say("a whole loop of torque both ways, with the other shaft locked and the torque tared")
    rated_nm = measurand.parameters.get("rated_torque_nm") or drive.rated_torque_nm
    if measurand.id == "width":
        yield say("readings close to zero torque, on both branches")
    elif not rated_nm:
        yield say("'rated_torque_nm' in the drive file or the test")
    elif measurand.id == "lost_motion":
        yield say(
            "readings on both branches close to ±3 % of the rated {torque} N·m, or to the test's 'lost_motion_percent'",
            torque=rated_nm,
        )
    elif measurand.id == "stiffness" or "between" in measurand.parameters:
        low, high = measurand.parameters.get("between", (0.5, 1))
        yield say("readings from {low} to {high} N·m, both ways", low=low * rated_nm, high=high * rated_nm)
