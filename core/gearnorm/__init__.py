"""Accuracy grades, tolerance tables and conformance checks for mechanical transmissions.

These names are the public API, for scripts and for plugins. Each is imported when first used, so that a
command pays only for what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gearnorm.base.arrays import peak_rows
    from gearnorm.base.document import Cell, Chart, Document, Entry, Grid, Series, as_cell, shown
    from gearnorm.base.errors import GearnormError, InputError, PluginError, suggest
    from gearnorm.base.hooks import API_VERSION, hookimpl
    from gearnorm.base.language import Translator, translator
    from gearnorm.base.messages import Message, Verbatim, figure, listed, say
    from gearnorm.base.models import Count, Model, NonNegative, Number, Positive, Teeth, validate
    from gearnorm.base.output import Reportable, ReportFormat, Style, save, to_json, write_files
    from gearnorm.base.units import Figure
    from gearnorm.base.yamlfile import read_text_file, read_yaml
    from gearnorm.cli.options import assignments, chosen_style, emit, file_options, output_options
    from gearnorm.conformity.check import check
    from gearnorm.conformity.details import Details, load_details
    from gearnorm.conformity.loops import HysteresisResult, hysteresis
    from gearnorm.conformity.result import Indicator, Result
    from gearnorm.drive.describe import Description, describe, types
    from gearnorm.drive.drive import Drive, load_drive
    from gearnorm.drive.profiles import Profiles, profiles
    from gearnorm.drive.transmission import Line, Transmission, input_lines, mesh_lines, output_lines, sidebands
    from gearnorm.geometry.wheel import Wheel
    from gearnorm.kit.local import local_plugin
    from gearnorm.kit.project import new_plugin
    from gearnorm.kit.schema import drive_schema
    from gearnorm.lots.manifest import Unit
    from gearnorm.lots.result import BadUnit, Lot, LotSummary
    from gearnorm.lots.running import check_lot
    from gearnorm.lots.saved import load_result
    from gearnorm.measure.inspection import inspect_file
    from gearnorm.measure.kinematic.curve import Curve, Spectrum
    from gearnorm.measure.kinematic.motion import motion
    from gearnorm.norm.criteria import within
    from gearnorm.norm.exact import round_half_up
    from gearnorm.norm.loading import load_standard
    from gearnorm.norm.parts import PartStandard
    from gearnorm.norm.sheet import ToleranceSheet, tolerances
    from gearnorm.norm.standard import Standard
    from gearnorm.norm.tables import Tables, tables
    from gearnorm.pages.assessment import rule_in_words
    from gearnorm.reading.columns import Columns
    from gearnorm.reading.layout import Layout
    from gearnorm.reading.opening import from_arrays, open_recording
    from gearnorm.reading.source import ArrayRecording, Channel, Reader, Recording, Source
    from gearnorm.reading.text import TextRecording, head_lines

_HOMES = {
    "base.arrays": "peak_rows",
    "base.document": "Cell Chart Document Entry Grid Series as_cell shown",
    "base.errors": "GearnormError InputError PluginError suggest",
    "base.hooks": "API_VERSION hookimpl",
    "base.language": "Translator translator",
    "base.messages": "Message Verbatim figure listed say",
    "base.models": "Count Model NonNegative Number Positive Teeth validate",
    "base.output": "ReportFormat Reportable Style save to_json write_files",
    "base.units": "Figure",
    "base.yamlfile": "read_text_file read_yaml",
    "cli.options": "assignments chosen_style emit file_options output_options",
    "conformity.check": "check",
    "conformity.details": "Details load_details",
    "conformity.loops": "HysteresisResult hysteresis",
    "conformity.result": "Indicator Result",
    "drive.describe": "Description describe types",
    "drive.drive": "Drive load_drive",
    "drive.profiles": "Profiles profiles",
    "drive.transmission": "Line Transmission input_lines mesh_lines output_lines sidebands",
    "geometry.wheel": "Wheel",
    "kit.local": "local_plugin",
    "kit.project": "new_plugin",
    "kit.schema": "drive_schema",
    "lots.manifest": "Unit",
    "lots.result": "BadUnit Lot LotSummary",
    "lots.running": "check_lot",
    "lots.saved": "load_result",
    "measure.inspection": "inspect_file",
    "measure.kinematic.curve": "Curve Spectrum",
    "measure.kinematic.motion": "motion",
    "norm.criteria": "within",
    "norm.exact": "round_half_up",
    "norm.loading": "load_standard",
    "norm.parts": "PartStandard",
    "norm.sheet": "ToleranceSheet tolerances",
    "norm.standard": "Standard",
    "norm.tables": "Tables tables",
    "pages.assessment": "rule_in_words",
    "reading.columns": "Columns",
    "reading.layout": "Layout",
    "reading.opening": "from_arrays open_recording",
    "reading.source": "ArrayRecording Channel Reader Recording Source",
    "reading.text": "TextRecording head_lines",
}

__all__ = [
    "API_VERSION",
    "ArrayRecording",
    "BadUnit",
    "Cell",
    "Channel",
    "Chart",
    "Columns",
    "Count",
    "Curve",
    "Description",
    "Details",
    "Document",
    "Drive",
    "Entry",
    "Figure",
    "GearnormError",
    "Grid",
    "HysteresisResult",
    "Indicator",
    "InputError",
    "Layout",
    "Line",
    "Lot",
    "LotSummary",
    "Message",
    "Model",
    "NonNegative",
    "Number",
    "PartStandard",
    "PluginError",
    "Positive",
    "Profiles",
    "Reader",
    "Recording",
    "ReportFormat",
    "Reportable",
    "Result",
    "Series",
    "Source",
    "Spectrum",
    "Standard",
    "Style",
    "Tables",
    "Teeth",
    "TextRecording",
    "ToleranceSheet",
    "Translator",
    "Transmission",
    "Unit",
    "Verbatim",
    "Wheel",
    "as_cell",
    "assignments",
    "check",
    "check_lot",
    "chosen_style",
    "describe",
    "drive_schema",
    "emit",
    "figure",
    "file_options",
    "from_arrays",
    "head_lines",
    "hookimpl",
    "hysteresis",
    "input_lines",
    "inspect_file",
    "listed",
    "load_details",
    "load_drive",
    "load_result",
    "load_standard",
    "local_plugin",
    "mesh_lines",
    "motion",
    "new_plugin",
    "open_recording",
    "output_lines",
    "output_options",
    "peak_rows",
    "profiles",
    "read_text_file",
    "read_yaml",
    "round_half_up",
    "rule_in_words",
    "save",
    "say",
    "shown",
    "sidebands",
    "suggest",
    "tables",
    "to_json",
    "tolerances",
    "translator",
    "types",
    "validate",
    "within",
    "write_files",
]


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("gearnorm")
    for module, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"gearnorm.{module}"), name)
    raise AttributeError(f"module 'gearnorm' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
