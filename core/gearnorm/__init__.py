"""Accuracy grades, tolerance tables and conformance checks for mechanical transmissions.

The public API, for scripts and for plugins, is listed in ``__init__.pyi``. Each name is imported when first used, so
that a command pays only for what it needs.
"""

import inspect
from importlib import metadata
from importlib.util import find_spec
from typing import Any

import lazy_loader

from gearnorm.base import keywords

_load, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return metadata.version("gearnorm")
    if name in __all__:
        found = _load(name)
        if inspect.isfunction(found):
            found = keywords.checked_keywords(found, __name__)
        globals()[name] = found
        return found
    if not name.startswith("_") and not find_spec(f"{__name__}.{name}"):
        # A plugin offers the function of its command here, without being loaded until then.
        for point in metadata.entry_points(group="gearnorm.functions", name=name):
            return point.load()
    raise AttributeError(f"module 'gearnorm' has no attribute '{name}'")
