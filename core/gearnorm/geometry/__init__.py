"""Plane geometry for transmission types: outlines, involute meshes, and the walls of tracks and discs."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gearnorm.base.keywords import check_keywords_of
from gearnorm.geometry.involute import Mesh
from gearnorm.geometry.outline import Outline, chart, circle, spaced

if TYPE_CHECKING:
    from gearnorm.geometry.walls import Wall, equidistant

__all__ = ["Mesh", "Outline", "Wall", "chart", "circle", "equidistant", "spaced"]


def __getattr__(name: str) -> Any:
    """The walls need numpy, which describing a gear pair does not."""
    if name in __all__:
        return getattr(import_module("gearnorm.geometry.walls"), name)
    raise AttributeError(f"module '{__name__}' has no attribute '{name}'")


check_keywords_of(globals())
