"""The loops of a record as evidence. The worst loop gives each figure."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np

from gearnorm.base.arrays import for_drawing
from gearnorm.base.document import Chart, Entry, Grid, Series
from gearnorm.base.errors import InputError, located
from gearnorm.base.messages import listed, say
from gearnorm.base.units import NEWTON_METRES, STIFFNESSES, said_unit, tidy
from gearnorm.measure.evidence import Doubt, Estimate, Evidence
from gearnorm.measure.hysteresis.loops import STIFF_FROM, Loop, find_loops
from gearnorm.measure.hysteresis.options import MEASURANDS, LoopOptions
from gearnorm.measure.kind import Request
from gearnorm.measure.measurand import Measurand
from gearnorm.reading.columns import Columns, count_in
from gearnorm.reading.recording import Recording
from gearnorm.signal.scatter import COVERAGE, angle_resolution
from gearnorm.signal.unwrapping import unwrap_angle

MAX_LOOPS = 1000
DRAWN_LOOPS = 10
# A loop that reaches this share of a chord's upper torque shows it.
CHORD_REACH = 0.95
# In a plan, a loop under the first share of rated torque is a test of backlash. One under the second
# can pass neither width nor stiffness.
SMALL_SHARE, FULL_SHARE = 0.1, 0.9
SMALL = say("it needs a loop to a tenth of the rated torque or more")
LOOSE = "the angle does not follow the torque in loop {name!s}; check its sensor, column and digits"
STILL = "the angle stands still at high torque in loop {name!s}; check its sensor's range and step"
SHORT = "loop {name!s} does not reach ±{torque} N·m; load it further, or leave it out with --loops"
NOISY = say("the readings are too noisy for a verdict so near the limit; load more slowly, or take more readings")


@dataclass(frozen=True, eq=False)
class LoopEvidence(Evidence):
    """Lost motion is taken between ± `lost_motion_nm`. `resolution` is the step of the angle column, in radians.

    The loops that are `small` were run for another purpose, and show none of these figures.
    """

    loops: Mapping[str, Loop] = field(default_factory=dict)
    lost_motion_nm: float | None = None
    resolution: float = 0
    rated_torque_nm: float | None = None
    small: Collection[str] = ()

    def estimate(self, measurand: Measurand) -> Estimate | None:
        if "between" not in measurand.parameters:
            return super().estimate(measurand)
        if not (rated := self.rated_torque_nm or measurand.parameters.get("rated_torque_nm")):
            return Estimate(reason=say("it needs the rated torque"))
        low, high = (share * rated for share in measurand.parameters["between"])
        chords, doubts = [], []
        for name, loop in (item for item in self.loops.items() if item[0] not in self.small):
            if (top := min(high, loop.peak_torque_nm)) < CHORD_REACH * high or top <= low:
                doubts.append(Doubt(math.inf, say(SHORT, name=name, torque=high)))
            elif not loop.follows or loop.stalls:
                doubts.append(Doubt(math.inf, say(STILL if loop.follows else LOOSE, name=name)))
            else:
                chords.append(np.array(loop.chord(low, top)) + np.array([0, -1, 1]) * self.resolution / (top - low))
        if not chords or not (worst := np.max(chords, axis=0))[0] > 0:
            return Estimate(
                reason=doubts[0].reason if doubts else say(STILL, name=next(iter(self.loops))) if chords else SMALL
            )
        value, most, least = (1 / max(float(twist), worst[0] / 1000) for twist in worst)
        reason = say("the readings are too few, coarse or noisy for a verdict so near the limit; take finer ones")
        return Estimate(value, doubts=[*doubts, Doubt(most - value, reason, value - least)])


def figures(loop: Loop, scale: float, stiffness: float | None = None) -> dict[str, float | None]:
    """A loop's figures, where `scale` is the radians in their unit, and `stiffness` the N·m/rad in one of its own."""
    return {
        "width": tidy(loop.width / scale),
        "lost_motion": None if loop.lost_motion is None else tidy(loop.lost_motion / scale),
        "stiffness": None if loop.stiffness is None else tidy(loop.stiffness / (stiffness or 1 / scale)),
    }


def evidence_of(recording: Recording, request: Request) -> LoopEvidence:
    options: LoopOptions = request.options
    rated = options.rated_torque_nm or (request.drive.rated_torque_nm if request.drive else None)
    level = rated and tidy(rated * options.lost_motion_percent / 100)
    loops, step = _read(recording, options, level)
    known = request.drive and (
        rated or next(filter(None, (one.parameters.get("rated_torque_nm") for one in request.wanted)), 0)
    )
    small = [name for name, loop in loops.items() if loop.peak_torque_nm < SMALL_SHARE * (known or 0)]
    full = {name: loop for name, loop in loops.items() if name not in small}
    estimates: dict[str | Fraction, Estimate] = {
        one.id: _estimate(one.id, full, step, level, request) if full else Estimate(reason=SMALL) for one in MEASURANDS
    }
    if full and max(loop.peak_torque_nm for loop in full.values()) < FULL_SHARE * (known or 0):
        # A smaller loop is narrower, and its slope is that of another range of torque.
        reason = say("it needs a loop to the rated torque, ±{torque} N·m", torque=known)
        for id, less in (("width", 0), ("stiffness", math.inf)):
            estimates[id] = replace(estimates[id], doubts=[Doubt(math.inf, reason, less), *estimates[id].doubts])
    return LoopEvidence(
        estimates,
        notes=[*_notes(full, level, options.lost_motion_percent), *_reach_note(full, known or 0)],
        departures=[say("only some of the loops were judged")] * (options.loops is not None),
        facts=[("Loops found", str(len(loops)))],
        grids=[_grid(loops, request)],
        charts=[_chart(loops, request)],
        loops=loops,
        lost_motion_nm=level,
        resolution=step,
        rated_torque_nm=rated,
        small=small,
    )


def _read(recording: Recording, options: LoopOptions, level: float | None) -> tuple[dict[str, Loop], float]:
    columns = Columns(recording, options.model_dump(include={"torque", "angle", "group"}, exclude_none=True))
    load, turn = columns["torque"], columns["angle"]
    scales = load.scale(NEWTON_METRES), turn.radians(None)
    torques, angles, *labels = recording.read(
        [load.index, turn.index, *([columns["group"].index] if options.group else [])]
    )
    if not options.group and recording.header_repeats:
        raise InputError(
            "the header is repeated, so the runs may not share a zero of angle. "
            "Number them in a column for --group, or give each in a file of its own."
        )
    resolution = angle_resolution(angles, torques) * scales[1]
    torques, angles = (torques * scales[0], unwrap_angle(angles, scales[1], count_in(turn.typed_unit) is not None))
    # A lone torque that is far beyond both its neighbours would count as the peak of a sweep.
    steps = np.diff(torques, prepend=torques[0], append=torques[-1])
    beyond = np.minimum(np.abs(steps[:-1]), np.abs(steps[1:])) * (steps[:-1] * steps[1:] < 0)
    if (spikes := np.flatnonzero(beyond > max(10 * np.quantile(np.abs(steps), 0.9), torques.std()))).size:
        torques[spikes] = (torques[spikes - 1] + torques[spikes + 1]) / 2
        template = "Lone spikes in {column} were replaced by the mean of their neighbours: {count}."
        recording.notes.append(say(template, column=recording.label(load.index), count=spikes.size))
    return _chosen_loops(torques, angles, labels[0] if labels else None, options.loops, level), resolution


def _chosen_loops(
    torque: np.ndarray, angle: np.ndarray, labels: np.ndarray | None, wanted: list[int] | None, level: float | None
) -> dict[str, Loop]:
    found: dict[str, Loop] = {}
    if labels is None:
        every = enumerate(find_loops(torque, angle, level), 1)
        found = {str(number): loop for number, loop in every if wanted is None or number in wanted}
    elif len(numbers := np.unique(labels)) > MAX_LOOPS:
        raise InputError(f"the --group column has over {MAX_LOOPS} values. Name the column that numbers the loops.")
    else:
        for number in (number for number in numbers if wanted is None or number in wanted):
            with located(f"loop {number:g}"):
                own = find_loops(torque[labels == number], angle[labels == number], level)
            found |= {f"{number:g}" + f".{n}" * (len(own) > 1): loop for n, loop in enumerate(own, 1)}
    if not found:
        raise InputError("there is no loop with those numbers. Leave out --loops to see them all.")
    return found


def _estimate(id: str, loops: Mapping[str, Loop], step: float, level: float | None, request: Request) -> Estimate:
    if id == "lost_motion" and level is None:
        return Estimate(reason=say("it needs the rated torque") if request.drive else None)
    shown = [(value, loop) for loop in loops.values() if (value := getattr(loop, id)) is not None]
    worst, loop = (min if id == "stiffness" else max)(shown, key=lambda pair: pair[0], default=(0.0, None))
    doubts = [_doubt(id, worst, name, one, step, level or 0, request) for name, one in loops.items()]
    if loop is None:
        return Estimate(reason=doubts[0].reason)
    if id == "stiffness":
        error = worst * loop.stiffness_error
    else:
        error = max(float(np.ptp(loop.bounds(id)) - np.ptp(loop.bounds(id, noisy=False))), 0) / (2 * COVERAGE)
    # A fail stands if any loop is surely over its limit, so the worst loop's noise alone can undo one.
    return Estimate(worst, standard_error=error, doubts=[*doubts, Doubt(COVERAGE * error, NOISY, COVERAGE * error)])


def _doubt(id: str, worst: float, name: str, loop: Loop, step: float, level: float, request: Request) -> Doubt:
    """How far beyond the worst figure this loop's may truly be."""
    scale, unit = request.radians_per_unit, request.unit
    if not loop.follows:
        return Doubt(math.inf, say(LOOSE, name=name))
    digits = say(
        "the angle is saved in steps of {step} {unit}, too coarse for a pass; record it more finely",
        step=step / scale,
        unit=unit,
    )
    if id == "stiffness":
        if loop.stiffness is None or loop.stalls:
            return Doubt(math.inf, say(STILL, name=name))
        coarse, noisy = (
            step / ((1 - STIFF_FROM) * loop.peak_torque_nm),
            COVERAGE * loop.stiffness_error / loop.stiffness,
        )
        return Doubt(0, digits if coarse > noisy else NOISY, worst - 1 / (1 / loop.stiffness + coarse + noisy))
    if (value := getattr(loop, id)) is None:
        return Doubt(math.inf, say(SHORT, name=name, torque=level))
    most, quiet = (max(loop.bounds(id, noisy)[1], value) for noisy in (True, False))
    between = say(
        "between the readings of loop {name!s} it may be up to {most} {unit}; "
        "take readings at {level} N·m, or in finer steps",
        name=name,
        most=(most + step) / scale,
        unit=unit,
        level=0 if id == "width" else say("±{torque}", torque=level),
    )
    terms = {between: quiet - value, digits: step, NOISY: most - quiet}
    return Doubt(most + step - worst, max(terms, key=terms.__getitem__))


def _notes(loops: Mapping[str, Loop], level: float | None, percent: float) -> Iterator[str]:
    yield say("Stiffness is the slope of the mid-line from half the peak torque to the peak, both sides averaged.")
    if level is None:
        yield say("Lost motion needs the rated torque: give --rated-torque NM.")
    else:
        template = "Lost motion is taken on the mid-line between ±{torque} N·m, {share:g} % of rated torque."
        yield say(template, torque=level, share=percent)
    if level and (short := [name for name, loop in loops.items() if loop.lost_motion is None]):
        yield say(
            "These loops do not reach that torque, and show no lost motion: {names!s}.", names=listed(short, most=10)
        )
    if loose := [name for name, loop in loops.items() if not loop.follows]:
        yield say("The angle does not follow the torque in these loops: {names!s}.", names=listed(loose, most=10))


def _reach_note(loops: Mapping[str, Loop], rated: float) -> Iterator[str]:
    if loops and (peak := max(loop.peak_torque_nm for loop in loops.values())) < FULL_SHARE * rated:
        yield say(
            "The loops reach ±{torque} N·m, only {share:.0f} % of rated torque.", torque=peak, share=100 * peak / rated
        )


def _grid(loops: Mapping[str, Loop], request: Request) -> Grid:
    stated = next((one.parameters["unit"] for one in request.wanted if "unit" in one.parameters), None)
    units = [request.unit, request.unit, said_unit(stated or f"Nm/{request.unit}")]
    titles = [say("{title}, {unit}", title=one.title, unit=unit) for one, unit in zip(MEASURANDS, units, strict=True)]
    rows: list[list[Entry]] = [
        [name, loop.peak_torque_nm, *figures(loop, request.radians_per_unit, STIFFNESSES.get(stated or "")).values()]
        for name, loop in loops.items()
    ]
    return Grid("Loops", "Each loop", [["Loop", "Peak torque, N·m", *titles]], rows).without_empty_columns()


def _chart(loops: Mapping[str, Loop], request: Request) -> Chart:
    series, widest = [], sorted(loops, key=lambda name: -loops[name].width)[:DRAWN_LOOPS]
    for name, loop in (item for item in loops.items() if item[0] in widest):
        stride = max(1, loop.torque.size // 1000)
        torque, angle = for_drawing(loop.torque[::stride]), for_drawing(loop.angle[::stride] / request.radians_per_unit)
        series.append(Series(say("loop {name!s}", name=name), torque, angle))
    return Chart("Angle against torque", "Torque, N·m", say("Angle, {unit}", unit=request.unit), series)
