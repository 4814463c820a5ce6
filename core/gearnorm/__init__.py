"""Accuracy grades, tolerance tables and conformance checks for mechanical transmissions.

These names are the public API, for scripts and for plugins. Each is imported when first used, so that a
command pays only for what it needs.
"""

from importlib import import_module
from importlib.util import find_spec
from types import FunctionType
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gearnorm.base.arrays import for_drawing, peak_rows
    from gearnorm.base.confinement import confined_to
    from gearnorm.base.document import Cell, Chart, Document, Entry, Grid, Series, as_cell, shown
    from gearnorm.base.errors import GearnormError, InputError, PluginError, located, quoted, suggest
    from gearnorm.base.hooks import API_VERSION, hookimpl
    from gearnorm.base.keywords import checked_keywords, refuse_unknown
    from gearnorm.base.language import Translator, languages, translator
    from gearnorm.base.messages import Message, Verbatim, figure, listed, say
    from gearnorm.base.models import Count, Model, NonNegative, Number, Positive, Teeth, validate
    from gearnorm.base.notebook import InNotebook, as_html
    from gearnorm.base.output import (
        Page,
        Reportable,
        ReportFormat,
        Section,
        Style,
        check_targets,
        save,
        to_json,
        write_files,
    )
    from gearnorm.base.units import Bounds, Figure, angle_unit, radians_per
    from gearnorm.base.yamlfile import read_text_file, read_yaml, unreadable
    from gearnorm.cli.checking import curve_channels, curve_options
    from gearnorm.cli.options import assignments, chosen_style, emit, file_options, judging_options, output_options
    from gearnorm.conformity.assessment import Assessment, StandardRecord, TestRecord
    from gearnorm.conformity.catalogue import list_standards
    from gearnorm.conformity.check import check
    from gearnorm.conformity.details import Details, load_details
    from gearnorm.conformity.hysteresis import HysteresisResult, hysteresis
    from gearnorm.conformity.indicator import Indicator
    from gearnorm.conformity.limits import DriveKey
    from gearnorm.conformity.loading import load_standard
    from gearnorm.conformity.play import play
    from gearnorm.conformity.requirement import Limit, Requirement, within
    from gearnorm.conformity.result import Result
    from gearnorm.conformity.scheme import Limits, LoadedStandard, Scheme, Specification, checksum_of
    from gearnorm.conformity.sheet import ToleranceSheet, tolerances
    from gearnorm.conformity.single_test import TestResult, assess_test, installed_kinds
    from gearnorm.conformity.table_book import TableBook
    from gearnorm.conformity.wording import rule_in_words
    from gearnorm.drive.describe import Description, describe, parameter_grid, types
    from gearnorm.drive.drive import Drive, DriveLike, load_drive
    from gearnorm.drive.profiles import Profiles, profiles
    from gearnorm.drive.transmission import Line, Transmission, input_lines, mesh_lines, output_lines, sidebands
    from gearnorm.geometry.wheel import Wheel
    from gearnorm.kit.local import local_plugin
    from gearnorm.kit.project import new_plugin
    from gearnorm.kit.schema import drive_schema
    from gearnorm.lots.assess import assess
    from gearnorm.lots.changes import Comparison
    from gearnorm.lots.comparison import compare
    from gearnorm.lots.learned import Learned
    from gearnorm.lots.learning import learn
    from gearnorm.lots.manifest import Unit, is_manifest
    from gearnorm.lots.result import BadUnit, Lot, LotSummary
    from gearnorm.lots.running import check_lot
    from gearnorm.lots.saved import load_result
    from gearnorm.measure.evidence import Doubt, Estimate, Evidence, JudgedCurve
    from gearnorm.measure.inspection import inspect_file
    from gearnorm.measure.kind import Request, TestKind
    from gearnorm.measure.kinematic.curve import Curve, Spectrum
    from gearnorm.measure.kinematic.motion import motion
    from gearnorm.measure.kinematic.passes import curve_passes
    from gearnorm.measure.kinematic.runs import Pass
    from gearnorm.measure.measurand import Measurand
    from gearnorm.measure.names import measurand
    from gearnorm.measure.options import Options
    from gearnorm.norm.exact import round_half_up
    from gearnorm.norm.parts import PartStandard
    from gearnorm.norm.standard import Standard
    from gearnorm.norm.tables import Tables, tables
    from gearnorm.pages.assessment import as_reported, decision_rule
    from gearnorm.reading.columns import Columns
    from gearnorm.reading.headers import way_of
    from gearnorm.reading.layout import Layout
    from gearnorm.reading.opening import from_arrays, open_recording
    from gearnorm.reading.source import ArrayRecording, Channel, Reader, Recording, Source
    from gearnorm.reading.text import TextRecording, head_lines

_HOMES = {
    "base.arrays": "for_drawing peak_rows",
    "base.confinement": "confined_to",
    "base.document": "Cell Chart Document Entry Grid Series as_cell shown",
    "base.errors": "GearnormError InputError PluginError located quoted suggest",
    "base.hooks": "API_VERSION hookimpl",
    "base.keywords": "checked_keywords refuse_unknown",
    "base.language": "Translator languages translator",
    "base.messages": "Message Verbatim figure listed say",
    "base.models": "Count Model NonNegative Number Positive Teeth validate",
    "base.notebook": "InNotebook as_html",
    "base.output": "Page ReportFormat Reportable Section Style check_targets save to_json write_files",
    "base.units": "Bounds Figure angle_unit radians_per",
    "base.yamlfile": "read_text_file read_yaml unreadable",
    "cli.checking": "curve_channels curve_options",
    "cli.options": "assignments chosen_style emit file_options judging_options output_options",
    "conformity.assessment": "Assessment StandardRecord TestRecord",
    "conformity.catalogue": "list_standards",
    "conformity.check": "check",
    "conformity.details": "Details load_details",
    "conformity.hysteresis": "HysteresisResult hysteresis",
    "conformity.indicator": "Indicator",
    "conformity.limits": "DriveKey",
    "conformity.loading": "load_standard",
    "conformity.play": "play",
    "conformity.requirement": "Limit Requirement within",
    "conformity.result": "Result",
    "conformity.scheme": "Limits LoadedStandard Scheme Specification checksum_of",
    "conformity.sheet": "ToleranceSheet tolerances",
    "conformity.single_test": "TestResult assess_test installed_kinds",
    "conformity.table_book": "TableBook",
    "conformity.wording": "rule_in_words",
    "drive.describe": "Description describe parameter_grid types",
    "drive.drive": "Drive DriveLike load_drive",
    "drive.profiles": "Profiles profiles",
    "drive.transmission": "Line Transmission input_lines mesh_lines output_lines sidebands",
    "geometry.wheel": "Wheel",
    "kit.local": "local_plugin",
    "kit.project": "new_plugin",
    "kit.schema": "drive_schema",
    "lots.assess": "assess",
    "lots.changes": "Comparison",
    "lots.comparison": "compare",
    "lots.learned": "Learned",
    "lots.learning": "learn",
    "lots.manifest": "Unit is_manifest",
    "lots.result": "BadUnit Lot LotSummary",
    "lots.running": "check_lot",
    "lots.saved": "load_result",
    "measure.evidence": "Doubt Estimate Evidence JudgedCurve",
    "measure.inspection": "inspect_file",
    "measure.kind": "Request TestKind",
    "measure.kinematic.curve": "Curve Spectrum",
    "measure.kinematic.motion": "motion",
    "measure.kinematic.passes": "curve_passes",
    "measure.kinematic.runs": "Pass",
    "measure.measurand": "Measurand",
    "measure.names": "measurand",
    "measure.options": "Options",
    "norm.exact": "round_half_up",
    "norm.parts": "PartStandard",
    "norm.standard": "Standard",
    "norm.tables": "Tables tables",
    "pages.assessment": "as_reported decision_rule",
    "reading.columns": "Columns",
    "reading.headers": "way_of",
    "reading.layout": "Layout",
    "reading.opening": "from_arrays open_recording",
    "reading.source": "ArrayRecording Channel Reader Recording Source",
    "reading.text": "TextRecording head_lines",
}

__all__ = [
    "API_VERSION",
    "ArrayRecording",
    "Assessment",
    "BadUnit",
    "Bounds",
    "Cell",
    "Channel",
    "Chart",
    "Columns",
    "Comparison",
    "Count",
    "Curve",
    "Description",
    "Details",
    "Document",
    "Doubt",
    "Drive",
    "DriveKey",
    "DriveLike",
    "Entry",
    "Estimate",
    "Evidence",
    "Figure",
    "GearnormError",
    "Grid",
    "HysteresisResult",
    "InNotebook",
    "Indicator",
    "InputError",
    "JudgedCurve",
    "Layout",
    "Learned",
    "Limit",
    "Limits",
    "Line",
    "LoadedStandard",
    "Lot",
    "LotSummary",
    "Measurand",
    "Message",
    "Model",
    "NonNegative",
    "Number",
    "Options",
    "Page",
    "PartStandard",
    "Pass",
    "PluginError",
    "Positive",
    "Profiles",
    "Reader",
    "Recording",
    "ReportFormat",
    "Reportable",
    "Request",
    "Requirement",
    "Result",
    "Scheme",
    "Section",
    "Series",
    "Source",
    "Specification",
    "Spectrum",
    "Standard",
    "StandardRecord",
    "Style",
    "TableBook",
    "Tables",
    "Teeth",
    "TestKind",
    "TestRecord",
    "TestResult",
    "TextRecording",
    "ToleranceSheet",
    "Translator",
    "Transmission",
    "Unit",
    "Verbatim",
    "Wheel",
    "angle_unit",
    "as_cell",
    "as_html",
    "as_reported",
    "assess",
    "assess_test",
    "assignments",
    "check",
    "check_lot",
    "check_targets",
    "checked_keywords",
    "checksum_of",
    "chosen_style",
    "compare",
    "confined_to",
    "curve_channels",
    "curve_options",
    "curve_passes",
    "decision_rule",
    "describe",
    "drive_schema",
    "emit",
    "figure",
    "file_options",
    "for_drawing",
    "from_arrays",
    "head_lines",
    "hookimpl",
    "hysteresis",
    "input_lines",
    "inspect_file",
    "installed_kinds",
    "is_manifest",
    "judging_options",
    "languages",
    "learn",
    "list_standards",
    "listed",
    "load_details",
    "load_drive",
    "load_result",
    "load_standard",
    "local_plugin",
    "located",
    "measurand",
    "mesh_lines",
    "motion",
    "new_plugin",
    "open_recording",
    "output_lines",
    "output_options",
    "parameter_grid",
    "peak_rows",
    "play",
    "profiles",
    "quoted",
    "radians_per",
    "read_text_file",
    "read_yaml",
    "refuse_unknown",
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
    "unreadable",
    "validate",
    "way_of",
    "within",
    "write_files",
]


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("gearnorm")
    for module, names in _HOMES.items():
        if name in names.split():
            found = getattr(import_module(f"gearnorm.{module}"), name)
            if isinstance(found, FunctionType):
                found = import_module("gearnorm.base.keywords").checked_keywords(found, __name__)
            return globals().setdefault(name, found)
    if not name.startswith("_") and not find_spec(f"{__name__}.{name}"):
        # A plugin offers the function of its command here, without being loaded until then.
        for point in import_module("importlib.metadata").entry_points(group="gearnorm.functions", name=name):
            return point.load()
    raise AttributeError(f"module 'gearnorm' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
