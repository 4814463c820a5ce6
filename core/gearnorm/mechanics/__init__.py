"""The static contact solver: rigid members, and contacts that only push. These names are public."""

from gearnorm.mechanics.contacts import LINE, OUTPUT, POINT, Contacts, Mechanism, Surface, along
from gearnorm.mechanics.equilibrium import Springs, balance
from gearnorm.mechanics.solver import Solver

__all__ = ["LINE", "OUTPUT", "POINT", "Contacts", "Mechanism", "Solver", "Springs", "Surface", "along", "balance"]
