"""The hooks through which plugins add to gearnorm. The entry-point group is ``gearnorm``."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pluggy

if TYPE_CHECKING:
    import click

    from gearnorm.base.output import ReportFormat
    from gearnorm.calc import Calculator
    from gearnorm.drive.transmission import Transmission
    from gearnorm.norm.parts import PartStandard
    from gearnorm.predict import ErrorModel
    from gearnorm.reading.source import Reader

# A plugin names the version that it was written for as GEARNORM_API. It rises only when such plugins would break.
API_VERSION = 1

hookspec = pluggy.HookspecMarker("gearnorm")
hookimpl = pluggy.HookimplMarker("gearnorm")


@hookspec
def gearnorm_transmissions() -> Iterable[type[Transmission]]:
    """Transmission types, each named by its ``type_name``."""
    return ()


@hookspec
def gearnorm_standards() -> Iterable[Path]:
    """YAML files of standards for assembled drives. A file's name, less ``.yaml``, is its id."""
    return ()


@hookspec
def gearnorm_default_standard() -> Iterable[str]:
    """The id of the standard that applies when the user names none. Only one plugin may give it."""
    return ()


@hookspec
def gearnorm_part_standards() -> Iterable[PartStandard]:
    """Standards for single wheels, from whose classes a budget can take its part tolerances."""
    return ()


@hookspec
def gearnorm_readers() -> Iterable[Reader]:
    """Readers of measured files."""
    return ()


@hookspec
def gearnorm_report_formats() -> Iterable[ReportFormat]:
    """Renderers for ``-o NAME.SUFFIX``."""
    return ()


@hookspec
def gearnorm_translations() -> Iterable[Path]:
    """Catalogues of phrases, each a YAML file named for its language: ``ru.yaml``."""
    return ()


@hookspec
def gearnorm_calculators() -> Iterable[Calculator[Any, Any]]:
    """Methods for ``gearnorm calc``, each named by its ``name``."""
    return ()


@hookspec
def gearnorm_error_models() -> Iterable[ErrorModel[Any]]:
    """What ``simulate``, ``predict`` and ``allocate`` need of the type named by each one's ``type_name``."""
    return ()


@hookspec
def gearnorm_commands() -> Iterable[click.Command]:
    """Commands to add to ``gearnorm``."""
    return ()
