"""The lines of one assembly's curve, each with the errors that make most of it."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from gearnorm.base.messages import listed
from gearnorm.drive.orders import Cause
from gearnorm.predict.assembly import Assembly, Turning
from gearnorm.predict.chain import Chain, Complexes


def lines_and_causes(
    chain: Chain, assembly: Assembly, values: Complexes
) -> tuple[list[Fraction], Complexes, list[str]]:
    drive = assembly.solved.drive
    lines: defaultdict[Fraction, complex] = defaultdict(complex)
    parts: defaultdict[Fraction, dict[str, float]] = defaultdict(dict)
    alone = values * (chain.owners == np.arange(len(chain.entries))[:, None])
    for order, each in zip(chain.orders, chain.lines(alone).T, strict=True):
        lines[order] += each.sum()
        parts[order] |= {entry.cause(drive): abs(line) for entry, line in zip(chain.entries, each, strict=True) if line}
    for turning in assembly.shaping:
        own = turning.lines([line.order for line in drive.lines])
        for order, line in own.items():
            lines[order] += line
        for cause, sizes in _alone(chain, assembly, turning, alone, own):
            for order, size in zip(own, sizes.tolist(), strict=True):
                parts[order][cause] = size
    orders = sorted(lines)
    return orders, np.array([lines[order] for order in orders], complex), [_largest(parts[order]) for order in orders]


def _alone(
    chain: Chain, assembly: Assembly, turning: Turning, alone: Complexes, lines: dict[Fraction, complex]
) -> Iterator[tuple[str, Complexes]]:
    """What each error adds to the lines that the common sizes make. The rest is from the contacts' changing."""
    drive, stage = assembly.solved.drive, turning.stage
    own = [n for n, entry in enumerate(chain.entries) if entry.index == stage.index and entry.source.key in stage.keys]
    rows = alone[own][:, stage.columns]
    common = np.array(
        [chain.entries[n].source.kind == "size" and chain.entries[n].source.parts == 1 for n in own], bool
    )
    base = rows[common].sum(axis=0)
    # A common size is taken away from the others, and any other error is added to them.
    found = turning.lines_alone(np.vstack([base, base + np.where(common[:, None], -rows, rows)]), list(lines))
    effects = np.abs(found[1:] - found[0])
    yield from ((chain.entries[n].cause(drive), sizes) for n, sizes in zip(own, effects, strict=True))
    rest = np.abs(list(lines.values())) - effects.sum(axis=0)
    yield Cause("contacts", "taking the load in turn", stage.index + 1 if drive.stages[1:] else None).__str__(), rest


def _largest(sizes: dict[str, float]) -> str:
    most = max(sizes.values(), default=0)
    return listed(sorted((name for name in sizes if sizes[name] > most / 20), key=lambda name: -sizes[name])[:3], "; ")
