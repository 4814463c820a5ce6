"""What must hold of every type's contacts, whatever the errors."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import linprog

from gearnorm import InputError, load_drive
from gearnorm.base.registry import installed
from gearnorm.mechanics import OUTPUT, Contacts, Mechanism, Solver
from gearnorm.predict import Mechanics


def example(name, number=0, **keys):
    return {"type": name, **installed().transmissions[name].examples[number], "face_width_mm": 10, **keys}


STAGES = [
    *map(example, ("spur", "worm", "generic", "planetary", "planetary_stepped", "planetary_eccentric")),
    *map(example, ("planetary_3k", "planetary_khv")),
    *(example(name, 1) for name in ("planetary_khv", "cycloidal", "rv", "ball", "roller")),
    example("planetary", 2, mechanics={"floating_sun": True}),
    example("planetary", 1, planets=2, mechanics={"floating_sun": True}),
    example("planetary", planets=5, sun_teeth=38, planet_teeth=22, ring_teeth=82, mechanics={"floating_sun": True}),
    example("planetary", mechanics={"sun_support_n_per_um": 50}),
    example("planetary_3k", mechanics={"floating_sun": True}),
    example("cycloidal", 1, output_pins=6, output_pin_circle_diameter_mm=70, output="ring"),
    example("rv", 1, module_mm=1.5, cranks=3, output="carrier"),
]
cases = given(stage=st.sampled_from(STAGES), seed=st.integers(0, 10**6), size=st.sampled_from([0, 0.1, 3, 40]))
quick = settings(max_examples=100, deadline=None, derandomize=True)


class Case:
    """One assembly with every error, at a few angles, with its rows and gaps written out in full."""

    def __init__(self, keys, seed, size):
        stage, random = load_drive({"stages": [keys]}).stages[0], np.random.default_rng(seed)
        model = installed().error_models[keys["type"]]
        self.mechanism = model.mechanism(stage, Mechanics(**keys.get("mechanics", {})))
        self.values = {
            s.key: size * random.normal(size=s.parts) * (1 if s.kind == "size" else np.exp(7j * random.random(s.parts)))
            for s in model.sources(stage)
            if not s.needs
        }
        angles = 7 * random.random(4)
        self.sets, self.errors = self.mechanism.contacts(angles[:, None]), np.hstack([*self.values.values()])[None]
        self.solver = Solver(self.mechanism, angles, {key: len(value) for key, value in self.values.items()})
        self.least = self.solver.least_clearance(self.errors)[0][0]
        self.freedoms = list(dict.fromkeys([OUTPUT, *(name for one in self.sets for name in one.row)]))

    def each(self, of):
        """By angle and contact."""
        return np.hstack([np.broadcast_to(of(one), (4, one.levers.shape[-1])) for one in self.sets])

    def rows(self):
        return np.stack([self.each(lambda c, name=name: c.levers * c.row.get(name, 0)) for name in self.freedoms], -1)

    def gaps(self, added):
        def gap(c):
            common = sum(np.real(c.gaps[k] * v[c.part % len(v)]) for k, v in self.values.items() if k in c.gaps)
            return added * c.opening + common + sum(c.each[k] * v for k, v in self.values.items() if k in c.each)

        return self.each(gap)


@quick
@cases
def test_forces_balance_the_load_and_no_contact_pulls(stage, seed, size):
    case, torque = Case(stage, seed, size), (-1) ** seed * 10.0 ** (seed % 5 - 2)
    added = case.least + seed % 30
    turn, forces = case.solver.forces(case.errors, added, torque)
    forces = np.hstack(forces)
    assert forces.min() >= 0
    approach = case.each(lambda c: c.compliance_um) * forces ** case.each(lambda c: c.power)
    springs = np.array([case.mechanism.springs.get(name, 0) for name in case.freedoms])
    for rows, gaps, force, closed, output in zip(case.rows(), case.gaps(added), forces, approach, turn, strict=True):
        held = rows.T @ force
        assert held[0] == approx(1e3 * torque, rel=2e-3)
        assert (np.abs(held) < 2e-3 * np.abs(rows).max(axis=0) * force.sum())[1:][springs[1:] == 0].all()
        # One motion of the members gives each loaded contact its approach, and leaves the others open.
        slack, loaded = 0.01 + 1e-3 * np.abs(gaps).max(), force > 0
        bounds = [
            (1000.0 * output,) * 2,
            *[(-f / k,) * 2 if k else (None, None) for f, k in zip(held, springs, strict=True)][1:],
        ]
        reach = gaps + closed
        found = linprog(
            0 * held, np.vstack([rows, -rows[loaded]]), np.hstack([reach, -reach[loaded]]) + slack, bounds=bounds
        )
        assert found.success


@quick
@cases
def test_more_clearance_never_gives_less_backlash(stage, seed, size):
    case = Case(stage, seed, size)
    added = case.least + np.array([0, 0.01, 1, 5, 50])
    lag, lead = case.solver.flanks(np.repeat(case.errors, 5, axis=0), added)
    assert (np.diff(lead - lag, axis=1) > 0).all() and (lead - lag).min() > -1e-8


@quick
@cases
def test_the_flanks_and_the_least_clearance_are_those_of_a_linear_programme(stage, seed, size):
    case = Case(stage, seed, size)
    bounds = [(0, 0) if name in case.mechanism.springs else (None, None) for name in case.freedoms]
    turn, openings, needs = np.eye(len(bounds))[0], case.each(lambda c: c.opening), []
    flanks = np.hstack(case.solver.flanks(case.errors, case.least + 5))
    for rows, gaps, opening, ends in zip(case.rows(), case.gaps(0), openings, flanks, strict=True):
        extremes = [
            linprog(sign * turn, rows, gaps + (case.least + 5) * opening, bounds=bounds).x[0] for sign in (1, -1)
        ]
        assert 1e3 * ends == approx(extremes, rel=1e-5, abs=1e-7)
        needs.append(linprog([*0 * turn, 1], np.c_[rows, -opening], gaps, bounds=[*bounds, (0, None)]).fun)
    assert case.least == approx(max(needs), rel=3e-3, abs=1e-3)


def test_an_output_that_nothing_holds_is_refused():
    one = Contacts("flank", {OUTPUT: 10}, np.ones(1))
    for sets in ([one], [replace(one, row={OUTPUT: 10, "idler": 1}, levers=np.array([-1, 1]))]):
        with pytest.raises(InputError, match="nothing holds"):
            Solver(Mechanism(lambda angles, sets=sets: sets), np.zeros(1), {})
