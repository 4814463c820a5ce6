"""The periodic error of a telescope mount, rebuilt from a guide log of PHD2 (log version 2.5).

Where the star stands, plus all the corrections that were sent before, is how far the right-ascension axis lags: a
positive distance is answered by a pulse to the west, the way that tracking runs. The error, output less nominal, is
the negative of that, unless the header's parity says that the mount's west is the other way.
"""

import csv
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from gearnorm import ArrayRecording, Channel, InputError, Option, Source, say

SIDEREAL_DAY_S = 86164.0905
MAX_BYTES = 50_000_000
# Beyond this declination the axis hardly moves the star.
NEAR_POLE_DEG = 80
# Other stretches say little about the gear while together they are under this share of the one that is read.
MATTERS_FROM = 0.5
# After these, distances are measured from another point, or a pulse has no row.
_BREAKS = r"DITHER|SET LOCK POSITION|LOCK SHIFT|Manual guide|SETTLING STATE CHANGE"
_NUMBER = r"([-+]?\d+(?:\.\d+)?)"


@dataclass
class _Stretch:
    """Rows of one run that share a lock position, from the line `first`. `header` is the run's."""

    header: list[str]
    first: int
    rows: list[dict[str, str]] = field(default_factory=list)

    def setting(self, pattern: str) -> float | None:
        return next((float(found[1]) for line in self.header if (found := re.search(pattern + _NUMBER, line))), None)


def _stretches(lines: list[str], source: Source) -> Iterator[_Stretch]:
    header, names, stretch, settling = list[str](), list[str](), None, False
    for number, line in enumerate(lines, 1):
        if re.match(r"(Guiding|Calibration) (Begins|Ends)", line):
            header, names, stretch, settling = [line] * line.startswith("Guiding Begins"), [], None, False
        elif header and line.startswith("Frame,"):
            names = line.split(",")
        elif header and not names:
            header.append(line)
        elif names and re.match(rf"INFO:.*({_BREAKS})", line):
            stretch, settling = None, "Settling started" in line or (settling and "SETTLING" not in line)
        elif names and line[:1].isdigit() and not settling:
            row = dict(zip(names, next(csv.reader([line])), strict=False))
            if len(row) < len(names) and number < len(lines):
                raise InputError(f"{source.name}, line {number}: the row is cut off. Complete or remove it.")
            if stretch is None:
                yield (stretch := _Stretch(header, number))
            stretch.rows += [row] * (len(row) == len(names) and row["mount"] != "DROP")


def _curve(stretch: _Stretch, source: Source) -> tuple[list[float], list[float], float]:
    """The times, the errors in arcsec, and the declination."""
    wanted = {
        "Pixel scale": r"Pixel scale = ",
        "xRate": r"^Mount = .*\bxRate = ",
        "Dec": r"^(?=.*Hour angle|Dec = )(?:RA = [^,]*, )?Dec = ",
    }
    found = {name: stretch.setting(pattern) for name, pattern in wanted.items()}
    scale, rate, declination = found.values()
    if scale is None or rate is None or declination is None:
        name = next(name for name, value in found.items() if value is None)
        cure = "Add a line such as 'Dec = 5.2 deg'" if name == "Dec" else "Write it"
        raise InputError(
            f"{source.name}: the run at line {stretch.first} states no {name}. {cure} in the run's header."
        )
    if any(row["mount"] == "AO" for row in stretch.rows):
        raise InputError(f"{source.name}: adaptive optics guided this run, which hides the mount. Record it without.")
    pulses = [
        float(row["RADuration"] or 0) / 1000 * rate * {"W": 1, "E": -1}.get(row["RADirection"], 0)
        for row in stretch.rows
    ]
    pixels = np.array([float(row["RARawDistance"]) for row in stretch.rows]) + np.cumsum([0, *pulses[:-1]])
    is_mirrored = any(re.search(r"\bparity = -", line) for line in stretch.header)
    errors = (pixels if is_mirrored else -pixels) * scale / math.cos(math.radians(declination))
    return [float(row["Time"]) for row in stretch.rows], errors.tolist(), declination


def read_guide_log(source: Source) -> ArrayRecording:
    """Runs are never joined. The longest stretch is read, or the one that the option `sheet` numbers."""
    with source.open_text() as file:
        text = file.read(MAX_BYTES + 1)
    if len(text) > MAX_BYTES:
        raise InputError(f"{source.name}: over 50 MB, too large for a guide log. Keep the run that is meant.")
    stretches = [one for one in list(_stretches(text.split("\n"), source)) if one.rows]
    if not stretches:
        raise InputError(f"{source.name}: the guide log has no guiding run. Guide for a few turns of the worm.")
    numbered, told = {str(number): one for number, one in enumerate(stretches, 1)}, source.options.sheet
    if told is not None and told not in numbered:
        raise InputError(
            "{name!s}: it has stretches of guiding 1 to {count}. Give one to {sheet}.",
            name=source.name,
            count=len(stretches),
            sheet=Option("sheet"),
        )
    chosen = numbered[told] if told else max(stretches, key=lambda one: len(one.rows))
    times, errors, declination = _curve(chosen, source)
    channels = [Channel("time", "s"), Channel("output angle", "deg"), Channel("error", "arcsec")]
    arrays = [np.array(times), 360 * np.array(times) / SIDEREAL_DAY_S, np.array(errors)]
    recording = ArrayRecording(source.name, "PHD2 guide log", channels, arrays)
    recording.notes.append(
        say(
            "The error was rebuilt from the guide log, from line {number} on. Polar misalignment adds a drift "
            "that is not the gear's, which {detrend} removes.",
            number=chosen.first,
            detrend=Option("detrend", True),
        )
    )
    for key, one in numbered.items():
        if one is not chosen:
            what = say("stretch {key} of guiding, from line {number}", key=key, number=one.first)
            recording.account.leave(what)
            if not told and sum(len(each.rows) for each in stretches) >= (1 + MATTERS_FROM) * len(chosen.rows):
                recording.account.doubt(
                    "runs", say("{what} was not used, and {sheet} chooses it", what=what, sheet=Option("sheet"))
                )
    if abs(declination) > NEAR_POLE_DEG:
        recording.account.doubt("pole", say("the star is too near the pole to show the axis well"))
    return recording
