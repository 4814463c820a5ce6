"""Which lines enter the fit. A weak line that is confounded with another would only inflate that one's error."""

from collections.abc import Sequence

import numpy as np

from gearnorm.measure.kinematic.needs.planning import MAX_INFLATION
from gearnorm.signal.harmonic_fit import HarmonicFit
from gearnorm.signal.line_search.peaks import OVER_NOISE, ResidualSpectrum, distance_to_nearest

# A line is weak below this share of the largest line, or if the part of it that is its own is below the second share.
WEAK_SHARE = 0.02
VANISHING_SHARE = 1e-5
# From this inflation on, a line that is within the noise is left out even if no slot suffers from it.
CONFOUNDED_FROM = MAX_INFLATION / 2


def select_lines(full_fit: HarmonicFit, slot_indices: Sequence[int], named_count: int) -> list[int]:
    """The indices of the lines to keep, by backward elimination. Those at `slot_indices` always stay.

    The first `named_count` lines are the named ones, and the rest were searched for.
    """
    kept = np.arange(full_fit.orders.size)
    if full_fit.inflation.max(initial=0) <= CONFOUNDED_FROM:
        return list(kept.tolist())
    # The resolution of the arithmetic counts as noise, so that no choice hangs on the last bits of a number.
    least_noise = max(full_fit.lone_line_error, full_fit.resolution)
    noise = np.maximum(ResidualSpectrum.of(full_fit).noise_at(full_fit.orders), least_noise)

    while kept.size:
        fit = full_fit.with_only(kept)
        is_slot = np.isin(kept, slot_indices)
        own_part = np.maximum(fit.partial_amplitudes, fit.resolution)
        in_noise = own_part <= OVER_NOISE * noise[kept]
        largest = max(float(own_part.max()), fit.deviation)
        is_weak = in_noise | (fit.amplitudes < WEAK_SHARE * largest) | (own_part < VANISHING_SHARE * largest)
        # A line that was searched for is only as strong as the part of it that the others cannot stand in for.
        is_weak |= (kept >= named_count) & (own_part < WEAK_SHARE * largest)
        may_go = is_weak & ~is_slot

        # A line that is plainly there, though small, goes only if it is within a cycle of a slot that is in trouble.
        troubled_slots = fit.orders[is_slot & (fit.inflation > MAX_INFLATION)]
        spoils_a_slot = distance_to_nearest(fit.orders, troubled_slots) * fit.span < 1
        candidates = np.flatnonzero(may_go & (spoils_a_slot | (in_noise & (fit.inflation > CONFOUNDED_FROM))))
        if candidates.size:
            # The weakest goes. Lines that are nothing but rounding are equally weak, and go from the outside in: first
            # the one furthest from a slot, and of two such the higher.
            from_slots = distance_to_nearest(fit.orders, fit.orders[is_slot])
            weakest = min(candidates, key=lambda index: (own_part[index], -from_slots[index], -fit.orders[index]))
            kept = np.delete(kept, weakest)
            continue

        # Weak lines further off may spoil a slot together, and then they go together.
        if troubled_slots.size:
            inflation = full_fit.with_only(kept[~may_go]).inflation[is_slot[~may_go]]
            if np.count_nonzero(inflation > MAX_INFLATION) < troubled_slots.size:
                kept = kept[~may_go]
        break
    return list(kept.tolist())
