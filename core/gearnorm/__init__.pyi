"""The public names of gearnorm, each with its home. Type checkers read this list, and so does the lazy loader."""

from .base.arrays import for_drawing as for_drawing, peak_rows as peak_rows
from .base.chart_looks import Look as Look, looks_of as looks_of
from .base.confinement import confined_to as confined_to
from .base.decoding import decode_text as decode_text
from .base.document import (
    Cell as Cell,
    Chart as Chart,
    Document as Document,
    Entry as Entry,
    Grid as Grid,
    Series as Series,
    as_cell as as_cell,
    shown as shown,
)
from .base.errors import (
    GearnormError as GearnormError,
    InputError as InputError,
    PluginError as PluginError,
    located as located,
    quoted as quoted,
    suggest as suggest,
)
from .base.flags import Flag as Flag
from .base.hooks import API_VERSION as API_VERSION, hookimpl as hookimpl
from .base.keywords import checked_keywords as checked_keywords, refuse_unknown as refuse_unknown
from .base.language import Translator as Translator, languages as languages, translator as translator
from .base.messages import (
    Message as Message,
    Verbatim as Verbatim,
    figure as figure,
    listed as listed,
    options_in as options_in,
    say as say,
)
from .base.models import (
    Count as Count,
    Model as Model,
    NonNegative as NonNegative,
    Number as Number,
    Positive as Positive,
    Prose as Prose,
    Teeth as Teeth,
    validate as validate,
)
from .base.notebook import InNotebook as InNotebook, as_html as as_html
from .base.option_names import Option as Option
from .base.other_units import converted as converted
from .base.output import (
    Page as Page,
    ReadOnly as ReadOnly,
    Reportable as Reportable,
    ReportFormat as ReportFormat,
    Section as Section,
    Style as Style,
    check_targets as check_targets,
    file_for_serial as file_for_serial,
    page as page,
    render_each as render_each,
    save as save,
    to_json as to_json,
    write_files as write_files,
)
from .base.times import local_time as local_time
from .base.typed_limits import Bounds as Bounds, Span as Span
from .base.units import Figure as Figure, angle_unit as angle_unit, radians_per as radians_per, tidy as tidy
from .base.words import plain_serial as plain_serial
from .base.yamlfile import read_text_file as read_text_file, read_yaml as read_yaml, unreadable as unreadable
from .cli.checking import curve_channels as curve_channels, curve_options as curve_options
from .cli.fields import assignments as assignments, flags_for as flags_for
from .cli.options import (
    file_options as file_options,
    judging_options as judging_options,
    details_options as details_options,
    output_options as output_options,
    style_options as style_options,
    workers_option as workers_option,
    stand_option as stand_option,
)
from .cli.printing import chosen_style as chosen_style, emit as emit, progress_bar as progress_bar
from .conformity.assessment import Assessment as Assessment, StandardRecord as StandardRecord, TestRecord as TestRecord
from .conformity.standards.catalogue import list_standards as list_standards
from .conformity.budget import UncertaintyBudget as UncertaintyBudget, uncertainty as uncertainty
from .conformity.certificate import Certificate as Certificate
from .conformity.check import check as check
from .conformity.details import Details as Details, load_details as load_details
from .conformity.hysteresis import hysteresis as hysteresis
from .compat.hysteresis import HysteresisResult as HysteresisResult
from .conformity.indicator import Indicator as Indicator
from .conformity.standards.limits import DriveKey as DriveKey
from .conformity.standards.loading import load_standard as load_standard
from .conformity.measuring import GivenFigures as GivenFigures, Missing as Missing
from .conformity.play import play as play
from .conformity.standards.requirement import Limit as Limit, Requirement as Requirement, within as within
from .compat.result import Result as Result
from .conformity.standards.scheme import (
    Limits as Limits,
    LoadedStandard as LoadedStandard,
    Scheme as Scheme,
    Specification as Specification,
    checksum_of as checksum_of,
)
from .conformity.standards.sheet import ToleranceSheet as ToleranceSheet, tolerances as tolerances
from .conformity.single_test import assess_test as assess_test
from .compat.single_test import TestResult as TestResult
from .measure.names import installed_kinds as installed_kinds
from .conformity.standards.table_book import TableBook as TableBook
from .conformity.traceability import InputFile as InputFile
from .conformity.wording import rule_in_words as rule_in_words, serials_in as serials_in
from .drive.describe import (
    Description as Description,
    describe as describe,
    parameter_grid as parameter_grid,
    types as types,
)
from .drive.drive import Drive as Drive, DriveLike as DriveLike, load_drive as load_drive
from .drive.profiles import Profiles as Profiles, profiles as profiles
from .drive.transmission import (
    Line as Line,
    Transmission as Transmission,
    input_lines as input_lines,
    mesh_lines as mesh_lines,
    output_lines as output_lines,
    sidebands as sidebands,
)
from .geometry.wheel import Wheel as Wheel
from .kit.local import local_plugin as local_plugin
from .kit.project import new_plugin as new_plugin
from .kit.schema import drive_schema as drive_schema
from .lots.assess import assess as assess
from .lots.capability import Sample as Sample
from .lots.certificates import check_certificate_name as check_certificate_name, save_certificates as save_certificates
from .lots.changes import Comparison as Comparison
from .lots.comparison import compare as compare
from .lots.learned import Learned as Learned
from .lots.learning import learn as learn
from .lots.manifest_columns import is_manifest as is_manifest, role_of as role_of
from .lots.unit import Unit as Unit
from .lots.result import BadUnit as BadUnit, Lot as Lot, LotSummary as LotSummary
from .lots.checking import check_lot as check_lot
from .lots.saved import load_result as load_result, result_of as result_of
from .lots.statistics import causes_of as causes_of
from .lots.workers import Workers as Workers
from .lots.worklist import Attempt as Attempt, Worklist as Worklist
from .measure.evidence import Doubt as Doubt, Estimate as Estimate, Evidence as Evidence, JudgedCurve as JudgedCurve
from .measure.inspection import inspect_file as inspect_file
from .measure.kind import Request as Request, TestKind as TestKind
from .measure.kinematic.curve import Curve as Curve, Spectrum as Spectrum
from .measure.kinematic.analyse.motion import motion as motion
from .measure.kinematic.steps import curve_passes as curve_passes
from .measure.kinematic.prepare.runs import Pass as Pass
from .measure.measurand import Measurand as Measurand
from .measure.names import measurand as measurand
from .measure.options import Options as Options
from .norm.exact import round_half_up as round_half_up
from .norm.parts import PartStandard as PartStandard
from .norm.standard import Standard as Standard
from .norm.tables import Tables as Tables, tables as tables
from .pages.assessment import as_reported as as_reported, decision_rule as decision_rule
from .pages.unit_charts import unit_charts as unit_charts, wheel_charts as wheel_charts
from .reading.columns import Columns as Columns
from .reading.headers import parse_header as parse_header, way_of as way_of
from .reading.table.layout import Layout as Layout
from .reading.opening import open_recording as open_recording
from .reading.particulars import particular_named as particular_named
from .reading.table.named_rows import NamedRows as NamedRows, read_named_rows as read_named_rows
from .reading.roles import HeaderRule as HeaderRule, Role as Role
from .reading.table.arrays import from_arrays as from_arrays
from .reading.recording import (
    ArrayRecording as ArrayRecording,
    Channel as Channel,
    Reader as Reader,
    Recording as Recording,
)
from .reading.source import Source as Source
from .reading.table.text import TextRecording as TextRecording, head_lines as head_lines

__version__: str
