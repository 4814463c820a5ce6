"""The hooks through which plugins add to gearnorm. The entry-point group is ``gearnorm``."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pluggy

if TYPE_CHECKING:
    import click

    from gearnorm import (
        DriveKey,
        Page,
        PartStandard,
        Reader,
        ReportFormat,
        Role,
        Scheme,
        Section,
        TestKind,
        Transmission,
    )

# A plugin names the version that it was written for as GEARNORM_API. It rises only when such plugins would break.
API_VERSION = 1

hookspec = pluggy.HookspecMarker("gearnorm")
hookimpl = pluggy.HookimplMarker("gearnorm")


@hookspec
def gearnorm_transmissions() -> Iterable[type[Transmission]]:
    """Transmission types, each named by its ``type_name``."""
    return ()


@hookspec
def gearnorm_test_kinds() -> Iterable[TestKind]:
    """Kinds of test, each named by its ``name``, with the measurands that it can show."""
    return ()


@hookspec
def gearnorm_roles() -> Iterable[Role]:
    """Roles of columns that every test knows by their headers. Those that only one kind needs are its ``channels``."""
    return ()


@hookspec
def gearnorm_schemes() -> Iterable[type[Scheme]]:
    """Families of standards. A standard's file names its own as ``scheme``."""
    return ()


@hookspec
def gearnorm_drive_keys() -> Iterable[type[DriveKey]]:
    """Further keys of a drive file, each named by its ``key``."""
    return ()


@hookspec
def gearnorm_standards() -> Iterable[Path]:
    """YAML files of standards for assembled drives. A file is named for its id, with - for a colon."""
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
def gearnorm_size_grades() -> Iterable[Path]:
    """The YAML table of standard tolerance grades (ISO 286-1), between which ``allocate`` keeps each size."""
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
def gearnorm_report_sections() -> Iterable[Section]:
    """Sections to add to signed reports."""
    return ()


@hookspec
def gearnorm_pages() -> Iterable[Page]:
    """The Documents of results, which every format is rendered from."""
    return ()


@hookspec
def gearnorm_translations() -> Iterable[Path]:
    """Catalogues of phrases, each a YAML file named for its language: ``ru.yaml``."""
    return ()


@hookspec
def gearnorm_calculators() -> Iterable[Any]:
    """Instances of `gearnorm.calc.Calculator`, for ``gearnorm calc``, each named by its ``name``."""
    return ()


@hookspec
def gearnorm_error_models() -> Iterable[Any]:
    """Instances of `gearnorm.predict.ErrorModel`, each for the type that its ``type_name`` names."""
    return ()


@hookspec
def gearnorm_keeper() -> Iterable[Any]:
    """The function that keeps results for ``assess --ledger``. Only one plugin may give it.

    It takes the ledger's name, a `Worklist`, some of its attempts, the `Workers` and a function for progress. It yields
    the result of each attempt in turn.
    """
    return ()


@hookspec
def gearnorm_commands() -> Iterable[click.Command]:
    """Commands to add to ``gearnorm``."""
    return ()
