"""The columns of the positioning test, and the options that name them."""

import re
from typing import Annotated

from gearnorm import Flag, HeaderRule, Options, Role

# A header has the first role whose pattern it holds, even within a word such as "Anfahrrichtung".
_PATTERNS = {
    "direction": r"dir|approach|sense|richtung|направлен|подход|方向",
    "run": r"\brun|cycle|repe|pass|lauf|zyklus|прогон|цикл|повтор",
    "deviation": r"dev(?!ice)|err|abweich|fehler|отклонен|погрешн|偏差|误差",
    "target": r"target|nominal|command|\bset|soll|ziel|задан|цель|目标",
    "actual": r"actual|measured|reached|reading|\bist|фактич|измерен|实际",
}
ROLES = tuple(Role(name, [HeaderRule(re.compile(pattern, re.IGNORECASE))]) for name, pattern in _PATTERNS.items())


class Channels(Options):
    """Each is ``COLUMN[:UNIT]``, for a file whose headers do not say. It has a `deviation` or an `actual` position."""

    target: Annotated[str | None, Flag("The position that was commanded: COLUMN[:UNIT].", "CHANNEL")] = None
    direction: Annotated[str | None, Flag("The side of approach, as + and - or in words.", "COLUMN")] = None
    run: Annotated[str | None, Flag("The number of each run.", "COLUMN")] = None
    deviation: Annotated[str | None, Flag("The position reached, less the target.", "CHANNEL")] = None
    actual: Annotated[str | None, Flag("The position reached, where there is no deviation.", "CHANNEL")] = None
