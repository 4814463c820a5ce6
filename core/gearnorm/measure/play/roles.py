"""The columns of a play test, and the headers by which each is known. The words are keys of ``words.yaml``."""

from gearnorm.base.units import MICROMETRES
from gearnorm.reading.roles import ANY_WORD, HeaderRule, Role

# A motor's current or a commanded torque is no position, though it has a word of one.
_OTHER_THINGS = "harmless derived torque load time error status"

CHANNELS = (
    Role("target", [HeaderRule("target|input", ANY_WORD, without=_OTHER_THINGS)], quantity="position"),
    Role(
        "angle",
        [
            HeaderRule("output|angle", "nominal measured shaft forward backward direction run"),
            HeaderRule("angle|output|measured|filler", ANY_WORD, without=_OTHER_THINGS, loose=True),
            HeaderRule("gauge|travel", ANY_WORD, units=MICROMETRES, without=_OTHER_THINGS, loose=True),
        ],
        units="angle",
        quantity="position",
    ),
)
