"""Spectra, as a list of peaks or as the dense output of an analyser with a flat-top window.

No channel is clipped here, since a spectrum keeps no mark of that.
"""

import numpy as np

from . import channels
from .drives import Gear
from .trials import Trial

SPOILERS = ("few points", "short range", "gaps", "dead", "coarse", "slip", "rms amplitudes")


def trial(draw):
    gear = Gear(draw)
    layout = draw.one_of(["list of peaks", "dense spectrum"])
    draw.choose_spoilers(SPOILERS)
    slot = gear.strongest if draw.chance(0.5) else draw.whole_between(0, len(gear.slots) - 1)
    order = gear.orders[slot]
    amplitudes = np.abs(gear.phasors[0])
    truth = {f"order {gear.slots[slot]}": float(amplitudes[slot])}

    # An induction motor runs slower than its nominal speed, so every peak lies too low.
    orders = gear.orders * (1 - draw.log_between(0.002, 0.05) if draw.has("slip") else 1)
    noise_rms = draw.noise_rms(amplitudes[slot])
    if layout == "dense spectrum":
        # Fair bins tell the line from its nearest neighbour.
        nearest = np.abs(np.delete(gear.orders, slot) - order).min()
        step = draw.one_of([1, 2, 5]) if draw.has("few points") else min(0.25, channels.round_step(nearest / 4))
        heights = np.zeros(max(round(1.2 * gear.top_order / step), 24))
        np.maximum.at(heights, np.rint(orders / step).astype(int), amplitudes)
        orders, amplitudes = step * np.arange(heights.size), heights
    else:
        rising = np.argsort(orders)
        orders, amplitudes = orders[rising], amplitudes[rising]
        if draw.has("few points"):
            largest = amplitudes >= np.sort(amplitudes)[-3]
            orders, amplitudes = orders[largest], amplitudes[largest]
    amplitudes = np.abs(amplitudes + draw.random.normal(0, noise_rms, amplitudes.size))

    kept = np.ones(orders.size, bool)
    if draw.has("short range"):
        kept &= orders < order * draw.between(0.5, 0.99) if order > 4 else orders > order * draw.between(1.01, 2)
    if draw.has("gaps"):
        kept &= np.abs(orders - order) > order * draw.between(0.06, 0.2)
    if kept.any():
        orders, amplitudes = orders[kept], amplitudes[kept]

    header = "amplitude [arcsec]"
    if draw.has("rms amplitudes"):
        header, amplitudes = "amplitude rms [arcsec]", amplitudes / np.sqrt(2)
    if draw.has("coarse"):
        # A spreadsheet keeps a few decimals, of whichever unit has a last digit near the line's own size.
        wanted_step = draw.log_between(0.2, 3) * abs(gear.phasors[0, slot])
        unit, arcsec = ("arcsec", 1) if wanted_step < 3 else ("deg", 3600)
        header = header.replace("arcsec", unit)
        amplitudes = np.round(amplitudes / arcsec, max(-round(np.log10(wanted_step / arcsec)), 0))
    if draw.has("dead"):
        # A dead channel has no peaks to list, but its dense spectrum may lie at a floor.
        amplitudes = np.full(amplitudes.size, draw.one_of([0, noise_rms]) if layout == "dense spectrum" else 0)
    limits = {name: draw.upper_limit(value) for name, value in truth.items()}
    return Trial("kinematic", layout, gear.drive, truth, limits, {"order": orders, header: amplitudes})
