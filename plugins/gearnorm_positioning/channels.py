"""The options of the positioning test, for a plan, a stand file and the command line alike."""

from typing import Annotated

from gearnorm import Flag, Options


class Channels(Options):
    """Each is ``COLUMN[:UNIT]``, for a file whose headers do not say. It has a `deviation` or an `actual` position."""

    target: Annotated[str | None, Flag("The position that was commanded: COLUMN[:UNIT].", "CHANNEL")] = None
    direction: Annotated[str | None, Flag("The side of approach, as + and - or in words.", "COLUMN")] = None
    run: Annotated[str | None, Flag("The number of each run.", "COLUMN")] = None
    deviation: Annotated[str | None, Flag("The position reached, less the target.", "CHANNEL")] = None
    actual: Annotated[str | None, Flag("The position reached, where there is no deviation.", "CHANNEL")] = None
