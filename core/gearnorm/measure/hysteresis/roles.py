"""The columns of a hysteresis test, and the headers by which each is known. The words are keys of ``words.yaml``."""

from gearnorm.base.units import MICROMETRES, NEWTON_METRES, RADIANS
from gearnorm.reading.roles import ONE_LETTER, HeaderRule, Role

TORQUE = Role(
    "torque",
    [
        HeaderRule("torque", "output load shaft"),
        HeaderRule("torque", "output load shaft", units=NEWTON_METRES, loose=True),
        HeaderRule("torque|load", "measured output", units=NEWTON_METRES, loose=True),
        HeaderRule(ONE_LETTER, units=NEWTON_METRES, loose=True),  # such as "M [Nm]"
    ],
    units="torque",
    quantity="torque",
)

# Where no header shows the angle itself, one of these may.
GAUGE = HeaderRule("gauge|travel", "angle output measured gauge travel", units=[*MICROMETRES, *RADIANS], loose=True)

CHANNELS = (TORQUE, Role("angle", same_as="output_angle"), Role("gauge", [GAUGE]))
