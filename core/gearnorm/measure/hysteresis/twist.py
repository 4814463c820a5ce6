"""The twist of the drive alone, from the angles of its shafts and the stiffness of the fixture.

twist = output angle − input angle ÷ ratio − torque ÷ the fixture's stiffness
"""

import numpy as np

from gearnorm.base.arrays import Array

# A shaft moves with the load if their correlation is over this. The noise of a shaft at rest has less.
FOLLOWS_FROM = 0.5


def follows_load(torque: Array, angle: Array) -> bool:
    is_comparable = angle.size == torque.size and np.ptp(angle) and np.ptp(torque)
    return bool(is_comparable and abs(np.corrcoef(torque, angle)[0, 1]) > FOLLOWS_FROM)


def sense_of_input(torque: Array, output: Array, referred_input: Array) -> int:
    """1 if the two encoders count the same way, and else −1. The input's angle has been divided by the ratio.

    Whatever moves the input moves the output the same way: a brake that yields to the load, or a motor that turns.
    Where the input does not follow the load, what the load does to the output is first set aside.
    """
    if not follows_load(torque, referred_input) and np.ptp(torque):
        output = output - np.polyval(np.polyfit(torque, output, 1), torque)
    return 1 if np.cov(output, referred_input)[0, 1] >= 0 else -1


def less_fixture(torque: Array, angle: Array, stiffness: float) -> Array:
    """The angle less what a fixture of this stiffness, in N·m a radian, twists in series with the drive."""
    sign = 1 if np.cov(torque, angle)[0, 1] >= 0 else -1
    return angle - sign * torque / stiffness
