"""The libraries that only some readers need, and the limits that those readers share."""

from importlib import import_module
from typing import Any

from gearnorm import InputError, Source

UNIT_KEYS = ("unit_string", "unit", "units", "ni_unitdescription")
MAX_CHANNELS = 1000
# For whatever must be unpacked whole.
MAX_UNPACKED_BYTES = 500_000_000


def require(module: str, package: str, extra: str, source: Source) -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise InputError(
            f"{source.name}: reading this kind of file needs {package}. Install it with: "
            f'pip install {package} (the extra "gearnorm[{extra}]").'
        ) from None
