"""The positioning of a rotary axis by ISO 230-2. Deviations are in arcsec, in an array of [target, side, run]."""

import numpy as np

from . import channels
from .drives import any_drive
from .trials import ARCSEC_PER_DEGREE, Trial

SPOILERS = ("few targets", "few runs", "one side missing", "gaps", "dead", "clipped", "reversed", "coarse")
RUNS = 5


def figures(deviations):
    """ISO 230-2's two-way figures. One run gives no standard deviation, and so neither A nor R."""
    mean = deviations.mean(axis=2)
    reversal = np.abs(mean[:, 0] - mean[:, 1])
    result = {"B": reversal.max(), "E": np.ptp(mean), "M": np.ptp(mean.mean(axis=1))}
    if deviations.shape[2] > 1:
        s = deviations.std(axis=2, ddof=1)
        result["A"] = (mean + 2 * s).max() - (mean - 2 * s).min()
        result["R"] = max((2 * s.sum(axis=1) + reversal).max(), 4 * s.max())
    return result


def trial(draw):
    layout = draw.one_of(["deviation", "position reached"])
    draw.choose_spoilers(SPOILERS, channels.HIDDEN_BY_COARSE_READINGS)
    count = draw.one_of([8, 12])
    targets_deg = np.arange(count) * 360 / count
    size = draw.log_between(5, 60)
    systematic = size * (np.sin(np.radians(targets_deg) + draw.between(0, 7)) + draw.random.normal(0, 0.3, count))
    reversal = size * draw.between(0.2, 1) * draw.random.uniform(0.4, 1, count)
    scatter = draw.random.normal(0, size * draw.between(0.03, 0.2), (count, 2, RUNS))
    deviations = (systematic[:, None] + np.outer(reversal, [-0.5, 0.5]))[:, :, None] + scatter
    whole_cycle = figures(deviations)

    # The standard defines its figures on the stops that were made, so a shorter cycle is held only to what it met.
    if draw.has("few targets"):
        deviations = deviations[: draw.whole_between(2, 5)]
    if draw.has("few runs"):
        deviations = deviations[:, :, : draw.whole_between(1, 3)]
    this_cycle = whole_cycle | figures(deviations)
    truth = {name: float(min(whole_cycle[name], this_cycle[name])) for name in draw.limited(whole_cycle)}

    target, side, run = (index.ravel() for index in np.indices(deviations.shape))
    readings = deviations.ravel() + draw.random.normal(0, draw.noise_rms(min(truth.values())) / 2, target.size)
    step = channels.round_step(min(truth.values()) * (draw.log_between(0.15, 2) if draw.has("coarse") else 0.005))
    readings = channels.round_to(readings, step)
    if draw.has("clipped"):
        readings = channels.clip(draw, readings)
    if draw.has("dead"):
        if draw.chance(0.5):
            readings = channels.freeze(draw, readings)
        else:
            readings[side == draw.one_of([0, 1])] = 0
    if draw.has("gaps"):
        # The readings furthest out are the ones that an instrument fails to give.
        readings[np.argsort(np.abs(readings))[-draw.whole_between(1, 3) :]] = np.nan
    kept = np.ones(target.size, bool)
    if draw.has("one side missing"):
        widest = np.abs(np.diff(deviations.mean(axis=2))).argmax()
        kept = (side == draw.one_of([0, 1])) | ((target != widest) & draw.chance(0.7))

    sign = -1 if draw.has("reversed") else 1
    columns = {"target [deg]": targets_deg[target], "direction": np.where(side == 0, "+", "-"), "run": run + 1}
    if layout == "deviation":
        columns["deviation [arcsec]"] = sign * readings
    else:
        columns["actual [deg]"] = sign * (targets_deg[target] + readings / ARCSEC_PER_DEGREE) % 360
    columns = {header: column[kept] for header, column in columns.items()}
    limits = {f"positioning.{name}": draw.upper_limit(value) for name, value in truth.items()}
    return Trial("positioning", layout, any_drive(draw), truth, limits, columns)
