"""A mechanism at a set of angles, solved for many assemblies at once.

Errors change only the gaps, and linearly. So the gaps for one unit of each error are worked out once, and those of a
batch are one matrix product.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from gearnorm.base.errors import InputError
from gearnorm.mechanics.contacts import OUTPUT, Array, Contacts, Mechanism
from gearnorm.mechanics.equilibrium import Springs, balance
from gearnorm.mechanics.play import TOUCHING_UM, Play

MOST_CONTACTS = 1000
# A contact with a shorter lever is left out, since gap ÷ lever may be 0 ÷ 0 there. The angles on either side show it.
SHORTEST_LEVER = 1e-3
# The reach of a place that no contact fills.
FAR_UM = 1e6
# Gaps are made in blocks of about this many, which stay in the processor's cache.
BLOCK = 1 << 20

# Some of the angles for every assembly, or one angle for each.
At = slice | Array


class _Stop:
    """The contacts of one set that are on one flank. A contact's reach is its gap ÷ its lever.

    The terms of an assembly are 1, its added clearance, and then the real and the imaginary part of each error.
    """

    def __init__(
        self, place: int, contacts: Contacts, sign: int, levers: Array, terms: Mapping[str, range], dtype: Any
    ) -> None:
        self.place, self.sign, self.power = place, sign, contacts.power
        mine = (levers >= 0) == (sign > 0)
        self.numbers = np.argsort(~mine, axis=1, kind="stable")[:, : mine.sum(axis=1).max()]
        flat = self.numbers + levers.shape[1] * np.arange(len(levers))[:, None]

        def pick(values: Any) -> Array:
            return np.asarray(np.broadcast_to(values, levers.shape).take(flat))

        self.levers = np.maximum(np.abs(pick(levers)), SHORTEST_LEVER)
        filled = pick(mine) & (self.levers > SHORTEST_LEVER)
        scale = filled / self.levers
        units = {0: pick(contacts.clearance_um) * scale + FAR_UM * ~filled, 1: pick(contacts.opening) * scale}
        for key in (key for key in terms if key in contacts.gaps):
            term, gap = terms[key][contacts.part % len(terms[key])], pick(contacts.gaps[key]) * scale
            units |= {term: gap.real, term + 1: -gap.imag} if np.iscomplexobj(gap) else {term: gap}
        self._terms, self._units = list(units), np.stack(list(units.values()), axis=-1, dtype=dtype)
        self._own = [
            (np.array(terms[key], np.int32)[self.numbers], (pick(gap) * scale).astype(dtype))
            for key, gap in contacts.each.items()
            if key in terms
        ]
        self.openings = self._units[..., 1]
        if contacts.surfaces:
            stiffness = filled * self.levers * (self.levers / pick(contacts.compliance_um)) ** (1 / self.power)
            self._stiffness = stiffness.astype(dtype)

    def reaches(self, terms: Array, at: At) -> Array:
        """By angle, contact and assembly."""
        units = self._units[at]
        if not isinstance(at, slice):
            found = np.einsum("nck,kn->cn", units, terms[self._terms])
            own = (terms[rows[at].T, np.arange(at.size)] * gap[at].T for rows, gap in self._own)
            return np.asarray(sum(own, found))[None]
        found = (units.reshape(-1, units.shape[2]) @ terms[self._terms]).reshape(*units.shape[:2], -1)
        for rows, gap in self._own:
            errors = terms.take(rows[at], axis=0)
            errors *= gap[at, :, None]
            found += errors
        return np.asarray(found)

    def springs(self, terms: Array, at: At) -> Springs:
        """With a case for each angle and assembly."""
        reaches = self.reaches(terms, at).swapaxes(0, 1)
        stiffness = self._stiffness[at].T
        stiffness = np.broadcast_to(
            stiffness[:, :, None] if isinstance(at, slice) else stiffness[:, None], reaches.shape
        )
        return Springs(reaches.reshape(len(reaches), -1), stiffness.reshape(len(reaches), -1), self.power)


class Solver:
    """`keys` names the errors that are given, each with the number of like parts that have it.

    `errors` has a row for each assembly, and a column for each key and part: size · e^(i · phase). `added` is more
    clearance, in µm, at every contact of an assembly. Turns are in radians, by angle and then by assembly.
    """

    def __init__(self, mechanism: Mechanism, angles: Array, keys: Mapping[str, int], dtype: Any = float) -> None:
        self.angles, self.count, self._dtype = angles, len(angles), dtype
        sets = mechanism.contacts(np.asarray(angles, float)[:, None])
        self.names, self._sizes = [one.name for one in sets], [one.levers.shape[-1] for one in sets]
        if sum(self._sizes) > MOST_CONTACTS:
            raise InputError(f"{sum(self._sizes)} contacts are over the limit of {MOST_CONTACTS}. Check the counts.")
        ends = list(accumulate((2 * parts for parts in keys.values()), initial=2))
        terms = {key: range(start, end, 2) for key, start, end in zip(keys, ends, ends[1:], strict=False)}
        self._stops = []
        for place, contacts in enumerate(sets):
            levers = np.broadcast_to(contacts.levers, (self.count, self._sizes[place]))
            signs = [-1] * bool(levers.min() < 0) + [1] * bool(levers.max() >= 0)
            self._stops += [_Stop(place, contacts, sign, levers, terms, dtype) for sign in signs]
        freedoms = list(dict.fromkeys([OUTPUT, *(name for one in sets for name in one.row)]))
        self._rows = np.array(
            [[s.sign * sets[s.place].row.get(name, 0) for name in freedoms] for s in self._stops], float
        )
        self._held = np.array([mechanism.springs.get(name, 0) for name in freedoms], float)
        # With no load a spring does not give.
        self._play = Play(self._rows[:, self._held == 0])

    def _terms(self, errors: Array, added: Array | float) -> Array:
        terms = np.ones((2 + 2 * errors.shape[1], len(errors)), self._dtype)
        terms[1], terms[2::2], terms[3::2] = added, errors.real.T, errors.imag.T
        return terms

    def _blocks(self, assemblies: int, count: int, first: int = BLOCK) -> Iterator[slice]:
        """The angles in blocks that double from `first` until they fill the cache."""
        most, start = max(BLOCK // (assemblies * sum(self._sizes)), 1), 0
        while start < count:
            end = min(start + min(max(first, start), most), count)
            yield slice(start, end)
            start = end

    def least_clearance(self, errors: Array, floor: Array | float = 0, count: int | None = None) -> tuple[Array, Array]:
        """What each assembly needs added, from `floor` up, to turn; and the place of the angle that asks for it.

        Only the angles at which the clearance so far is too little are solved, so shuffled angles are the quickest.
        `count` takes only so many of the first.
        """
        terms, places = self._terms(errors, floor), np.zeros(len(errors), np.intp)
        for at in self._blocks(len(errors), count or self.count, max(256 // len(errors), 1)):
            reaches = [stop.reaches(terms, at) for stop in self._stops]
            slack = self._play.slack(np.array([reach.min(axis=1) for reach in reaches]))
            angle, assembly = np.nonzero(slack < -TOUCHING_UM / 10)
            if angle.size:
                more = np.zeros(slack.shape)
                more[angle, assembly] = self._play.clearance(
                    [np.ascontiguousarray(reach[angle, :, assembly].T) for reach in reaches],
                    [np.ascontiguousarray(stop.openings[at][angle].T) for stop in self._stops],
                )
                terms[1] += more.max(axis=0)
                places = np.where(more.any(axis=0), at.start + more.argmax(axis=0), places)
        return terms[1].astype(float), places

    def tightest(self, errors: Array, added: float, place: int) -> tuple[str, int | None]:
        """Of one assembly's contacts that are first to touch at an angle, the one with the least gap, by its number."""
        found = []
        for stop in self._stops:
            reach = stop.reaches(self._terms(errors, added), slice(place, place + 1))[0, :, 0]
            first = reach.argmin()
            found.append((reach[first] * stop.levers[place, first], stop.place, int(stop.numbers[place, first]) + 1))
        _, which, number = min(found)
        return self.names[which], number if self._sizes[which] > 2 else None

    def flanks(self, errors: Array, added: Array | float = 0, signs: Sequence[int] = (-1, 1)) -> list[Array]:
        """With no load: the least turn, at which the output lags, and the greatest."""
        terms, turns = self._terms(errors, added), np.empty((len(signs), self.count, len(errors)), self._dtype)
        used = np.flatnonzero(sum(self._play.sides[sign].sum(axis=0) for sign in signs)).tolist()
        for at in self._blocks(len(errors), self.count):
            reaches = np.zeros((len(self._stops), at.stop - at.start, len(errors)), self._dtype)
            for n in used:
                self._stops[n].reaches(terms, at).min(axis=1, out=reaches[n])
            turns[:, at] = [1e-3 * self._play.turn(sign, reaches) for sign in signs]
        return list(turns)

    def loaded(
        self, errors: Array, added: Array | float, torques_nm: Sequence[float], at: Array | int | None = None
    ) -> tuple[Array, Array]:
        """For each torque, the turns; and under the last one, the load on each set of contacts.

        `at` takes only so many of the first angles, or one angle for each assembly.
        """
        terms, turns, loads = self._terms(errors, added), [], []
        blocks = (
            [at] if isinstance(at, np.ndarray) else self._blocks(8 * len(errors), min(at or self.count, self.count))
        )
        member = np.equal.outer(range(len(self.names)), [stop.place for stop in self._stops]).astype(float)
        for block in blocks:
            springs = [stop.springs(terms, block) for stop in self._stops]
            solved = [self._balanced(springs, torque) for torque in torques_nm]
            turns.append([1e-3 * motion[0] for motion, _ in solved])
            loads.append(member @ solved[-1][1])
        return np.hstack(turns).reshape(len(torques_nm), -1, len(errors)), np.hstack(loads).reshape(
            len(member), -1, len(errors)
        )

    def forces(self, errors: Array, added: float, torque_nm: float) -> tuple[Array, list[Array]]:
        """Of one assembly: the turn at each angle, and for each set the force in N, by angle and contact."""
        springs = [stop.springs(self._terms(errors, added), slice(None)) for stop in self._stops]
        motion, _ = self._balanced(springs, torque_nm)
        forces = [np.zeros((self.count, size)) for size in self._sizes]
        for stop, spring, travel in zip(self._stops, springs, self._rows @ motion, strict=True):
            forces[stop.place][np.arange(self.count)[:, None], stop.numbers] += spring.pushes(travel)[0].T / stop.levers
        return 1e-3 * motion[0], forces

    def _balanced(self, springs: Sequence[Springs], torque_nm: float) -> tuple[Array, Array]:
        return balance(self._rows, springs, 1e3 * torque_nm * np.eye(self._held.size)[0], self._held)
