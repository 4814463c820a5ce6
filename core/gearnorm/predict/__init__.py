"""From part errors and tolerances to a drive's grade, and back. These names are public."""

from gearnorm.base.keywords import check_keywords_of
from gearnorm.predict.allocation import Allocation, allocate
from gearnorm.predict.contact_model import ContactModel, Flanks, PairModel, in_cycle
from gearnorm.predict.model import (
    Budget,
    Draw,
    Effect,
    ErrorModel,
    ErrorSource,
    LoadedContact,
    LoadedMesh,
    Mechanics,
    Spread,
    harmonic,
    periodic,
)
from gearnorm.predict.prediction import Prediction, predict
from gearnorm.predict.simulation import Simulation, simulate

__all__ = [
    "Allocation",
    "Budget",
    "ContactModel",
    "Draw",
    "Effect",
    "ErrorModel",
    "ErrorSource",
    "Flanks",
    "LoadedContact",
    "LoadedMesh",
    "Mechanics",
    "PairModel",
    "Prediction",
    "Simulation",
    "Spread",
    "allocate",
    "harmonic",
    "in_cycle",
    "periodic",
    "predict",
    "simulate",
]

check_keywords_of(globals())
