"""What a user must record or state for each measurand of the hysteresis test, in words."""

from collections.abc import Iterator

from gearnorm.base.messages import say
from gearnorm.drive.drive import Drive
from gearnorm.measure.hysteresis.ranges import in_newton_metres, torques_of
from gearnorm.measure.measurand import Measurand


def needs_of_loop(measurand: Measurand, drive: Drive) -> Iterator[str]:
    yield say("a whole loop of torque both ways, with the other shaft locked and the torque tared")
    rated_nm = measurand.parameters.get("rated_torque_nm") or drive.rated_torque_nm
    torques = torques_of(measurand)
    if measurand.id == "width":
        yield say("readings close to zero torque, on both branches")
    elif measurand.id == "k3" and not torques:
        yield say("the torques that define it, under 'between' in its limit")
    elif torques and (range_nm := in_newton_metres(torques, rated_nm)):
        yield say("readings from {low} to {high} N·m, both ways", low=range_nm[0], high=range_nm[1])
    elif not rated_nm:
        yield say("'rated_torque_nm' in the drive file or the test")
    elif measurand.id == "lost_motion":
        yield say(
            "readings on both branches close to ±3 % of the rated {torque} N·m, or to the test's 'lost_motion_percent'",
            torque=rated_nm,
        )
    elif measurand.id == "stiffness":
        yield say("readings from {low} to {high} N·m, both ways", low=rated_nm / 2, high=rated_nm)
