"""Figures that a datasheet declares for itself, such as noise or mass. They are measured elsewhere."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Annotated

from pydantic import Field

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.messages import say
from gearnorm.base.models import Model
from gearnorm.base.other_units import CELSIUS, FAHRENHEIT, as_written, converted
from gearnorm.base.units import Figure
from gearnorm.base.words import meanings
from gearnorm.measure.measurand import KINEMATIC, NEVER_ZERO, VALUES, Measurand
from gearnorm.measure.names import kind_named, names_a_line

Line = Annotated[str, Field(max_length=300)]


class OwnFigure(Model):
    """`definition` says how it is measured, for the report."""

    unit: Annotated[str, Field(min_length=1, max_length=40)]
    title: Line = ""
    definition: Line = ""


@dataclass(frozen=True)
class OwnMeasurand(Measurand):
    """Its `dimension` is the unit that it was declared in."""

    def size(self, figure: Figure) -> float:
        size = converted(figure.number, figure.unit, self.dimension)
        is_other_scale = {as_written(figure.unit), as_written(self.dimension)} == {CELSIUS, FAHRENHEIT}
        if is_other_scale and "difference" in meanings(f"{self.id} {self.title}"):
            size = None  # a rise of temperature does not convert as a temperature does
        if size is None:
            raise InputError(f"{quoted(figure)} cannot be converted. Give it in {self.dimension}.")
        return size


def own_measurands(figures: Mapping[str, OwnFigure]) -> list[Measurand]:
    taken = {one.id for name in (KINEMATIC, VALUES) for one in kind_named(name).declared(None)} if figures else set()
    measurands: list[Measurand] = []
    for id, figure in figures.items():
        if not re.fullmatch(r"[^\W\d]\w{0,59}", id):
            raise InputError(f"{quoted(id)} cannot name a figure. Use letters, digits and underscores.")
        if id.casefold() in taken or names_a_line(id):
            raise InputError(f"{quoted(id)} already names a figure. Choose another name, or only give it a limit.")
        taken.add(id.casefold())
        title = say("{text!s}", text=figure.title or id)
        definition = say("{text!s}", text=figure.definition) if figure.definition else say("measured apart, and given")
        measurand = OwnMeasurand(id, title, figure.unit.strip(), test=VALUES, definition=definition)
        is_level = figure.unit.startswith("dB")
        measurands.append(replace(measurand, plausible=NEVER_ZERO) if is_level else measurand)
    return measurands
