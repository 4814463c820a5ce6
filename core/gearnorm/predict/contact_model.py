"""Error models that give their contacts to the solver, and so have clearance, two flanks and stiffness."""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from gearnorm.base.units import radians_per
from gearnorm.mechanics import OUTPUT, POINT, Contacts, Mechanism, Solver, Surface
from gearnorm.predict.model import (
    ErrorModel,
    ErrorSource,
    Floats,
    LoadedContact,
    LoadedMesh,
    Mechanics,
    Stage,
    fundamental,
    periodic,
)

STEPS = 256


class ContactModel(ErrorModel[Stage]):
    """A type that supplies its contacts. A source with no `effect` acts through their gaps."""

    @abstractmethod
    def mechanism(self, stage: Stage, mechanics: Mechanics) -> Mechanism | str:
        """The stage's contacts, or else the key that they need."""

    def under_load(self, stage: Stage, torque_nm: float, mechanics: Mechanics) -> LoadedMesh | str:
        """With perfect parts."""
        mechanism = self.mechanism(stage, mechanics)
        if isinstance(mechanism, str) or mechanism.lacks:
            return mechanism if isinstance(mechanism, str) else str(mechanism.lacks)
        order = fundamental([*mechanism.orders, *mechanism.load_orders])
        angles = 2 * np.pi * (np.arange(STEPS) + 0.5) / STEPS / float(order)
        solver, perfect = Solver(mechanism, angles, {}), np.zeros((1, 0))
        turn, forces = solver.forces(perfect, 0, -torque_nm)
        wind_up = float(np.mean(solver.flanks(perfect)[0][:, 0] - turn))
        places, *across = strains(mechanism.contacts(angles[:, None]), forces)
        return LoadedMesh(wind_up, periodic(order, turn), places, *across)


def strains(sets: Sequence[Contacts], forces: Sequence[Floats]) -> tuple[list[LoadedContact], float, float]:
    """The most that each kind of surface bears, and the mean forces across the input and the output shaft."""
    most: dict[str, Floats] = {}
    for contacts, force in zip(sets, forces, strict=True):
        for surface in contacts.surfaces:
            if surface.stress_mpa is not None:
                own = force * surface.share / surface.count
                stress = surface.stress_mpa * own ** (1 / 3 if contacts.power == POINT else 1 / 2)
                found = [np.max(figure) for figure in (own, stress, surface.compliance_um * own**contacts.power)]
                most[surface.name] = np.maximum(most.get(surface.name, 0), found)
    on_input, on_output = (
        float(np.abs(sum((f * getattr(c, shaft)).sum(axis=1) for c, f in zip(sets, forces, strict=True))).mean())
        for shaft in ("on_input", "on_output")
    )
    return [LoadedContact(name, *figures.tolist()) for name, figures in most.items()], on_input, on_output


@dataclass(frozen=True)
class Flanks:
    """The one contact that each flank has. 1 µm of normal backlash is `slant` µm in the plane of the lever.

    `surface` gives at even steps of a mesh cycle, which comes `order` times a turn; or it is the key that this needs.
    """

    lever_mm: float
    surface: Surface | str = field(repr=False)
    order: Fraction = Fraction(1)
    slant: float = 1


class PairModel(ContactModel[Stage]):
    """One contact a flank. Each flank is then linear in the errors, so the sources give their effects as lines."""

    def mechanics_keys(self, stage: Stage) -> Sequence[str]:
        return "normal_backlash_um", "stiffness_nm_per_arcmin"

    @abstractmethod
    def flanks(self, stage: Stage, mechanics: Mechanics) -> Flanks: ...

    def mechanism(self, stage: Stage, mechanics: Mechanics) -> Mechanism:
        flanks, sources = self.flanks(stage, mechanics), list(self.sources(stage))
        surface, lever = flanks.surface, flanks.lever_mm
        if measured := mechanics.stiffness_nm_per_arcmin:
            surface = Surface("mesh", lever**2 * radians_per("arcmin") / measured)

        def contacts(angle: Floats) -> list[Contacts]:
            pair = Contacts(
                "flank",
                {OUTPUT: lever},
                np.array([-1.0, 1.0]),
                (mechanics.normal_backlash_um or 0) * flanks.slant / 2,
                dict(_gaps(sources, angle, lever)),
                opening=flanks.slant / 2,
                surfaces=[] if isinstance(surface, str) else [in_cycle(surface, float(flanks.order) * angle)],
                on_input=1,
                on_output=1,
            )
            return [pair]

        return Mechanism(contacts, load_orders=[flanks.order], lacks=surface if isinstance(surface, str) else None)


def is_linear(model: object) -> bool:
    """Whether the curve is the sum of the errors' effects, and needs no solver."""
    return isinstance(model, PairModel) or not isinstance(model, ContactModel)


def _gaps(sources: Iterable[ErrorSource], angle: Floats, lever_mm: float) -> Iterable[tuple[str, Floats]]:
    for source in sources:
        turn = sum((gain * np.exp(1j * float(order) * angle) for order, gain in source.effect.items()), 0 * angle)
        yield source.key, 1e3 * lever_mm * turn * np.array([-1, source.reverse])


def in_cycle(surface: Surface, phase: Floats) -> Surface:
    """A surface whose `count` is given at even steps of a mesh cycle, at these phases of the cycle."""
    counts = np.atleast_1d(surface.count)
    steps = np.floor(phase / (2 * np.pi) * counts.size).astype(np.intp) % counts.size
    return Surface(surface.name, surface.compliance_um, surface.stress_mpa, surface.share, counts[steps])
