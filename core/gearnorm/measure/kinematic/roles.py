"""The columns of a kinematic test, and the headers by which each is known. The words are keys of ``words.yaml``."""

from gearnorm.base.units import MICROMETRES, RADIANS, SMALL_ANGLES
from gearnorm.reading.roles import HeaderRule, Role

_DIRECTION = "forward backward direction run"
_BESIDE_ERROR = f"kinematic measured output angle shaft {_DIRECTION}"
_BESIDE_OUTPUT = f"nominal measured shaft {_DIRECTION}"

ERROR = Role(
    "error",
    [
        HeaderRule("error", _BESIDE_ERROR),
        HeaderRule("forward|backward", _DIRECTION, units=SMALL_ANGLES),  # such as "CW [arcsec]"
        HeaderRule("error", f"{_BESIDE_ERROR} load", units=[*RADIANS, *MICROMETRES], loose=True),
    ],
    units="angle",
    quantity="deviation",
)
INPUT_ANGLE = Role(
    "input_angle",
    [HeaderRule("input", "angle shaft"), HeaderRule("input", "angle shaft load", units=RADIANS, loose=True)],
    units="angle",
    quantity="position",
)
OUTPUT_ANGLE = Role(
    "output_angle",
    [
        HeaderRule("output|angle", _BESIDE_OUTPUT),
        HeaderRule("travel", f"scale output {_BESIDE_OUTPUT}", units=["mm", "inch"]),
        HeaderRule("output|angle", f"{_BESIDE_OUTPUT} load", units=RADIANS, loose=True),
    ],
    units="angle",
    quantity="position",
)
ORDER = Role("order", [HeaderRule("order", "number output shaft")], quantity="order")
FREQUENCY = Role("frequency", [HeaderRule("frequency", "order")], units="frequency", quantity="frequency")
AMPLITUDE = Role(
    "amplitude",
    [HeaderRule("amplitude", "error order"), HeaderRule("amplitude", "error order load", units=RADIANS, loose=True)],
    units="angle",
    quantity="amplitude",
)

CHANNELS = (
    ERROR,
    INPUT_ANGLE,
    OUTPUT_ANGLE,
    ORDER,
    FREQUENCY,
    AMPLITUDE,
    Role("nominal_angle", same_as="output_angle", marked="nominal"),
    Role("backward_angle", same_as="output_angle", marked="backward"),
    Role("backward_error", same_as="error", marked="backward"),
)
