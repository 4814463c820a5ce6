"""What the core offers through the hooks, as any plugin would. Each part is imported when it is asked for."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gearnorm.base.hooks import hookimpl
from gearnorm.base.output import Page, ReportFormat

if TYPE_CHECKING:
    from gearnorm.conformity.standards.scheme import Scheme
    from gearnorm.measure.kind import TestKind
    from gearnorm.reading.roles import Role


@hookimpl
def gearnorm_test_kinds() -> "list[TestKind]":
    from gearnorm.measure.hysteresis.kind import Hysteresis
    from gearnorm.measure.kinematic.kind import Kinematic
    from gearnorm.measure.play.kind import Play
    from gearnorm.measure.values import Values

    return [Kinematic(), Hysteresis(), Play(), Values()]


@hookimpl
def gearnorm_roles() -> "list[Role]":
    from gearnorm.measure.hysteresis import roles as hysteresis
    from gearnorm.measure.kinematic import roles as kinematic

    return [*kinematic.CHANNELS, *hysteresis.CHANNELS]


@hookimpl
def gearnorm_schemes() -> "list[type[Scheme]]":
    from gearnorm.conformity.standards.scheme import Limits
    from gearnorm.norm.scheme import AccuracyClasses

    return [AccuracyClasses, Limits]


@hookimpl
def gearnorm_pages() -> list[Page]:
    def lazy(kind: str, module: str) -> Page:
        def build(subject: Any) -> Any:
            return import_module(f"gearnorm.{module}").document(subject)

        return Page(kind, build)

    return [
        lazy("assessment", "pages.assessment"),
        lazy("certificate", "pages.certificate"),
        lazy("lot", "pages.lot"),
        lazy("sheet", "pages.sheet"),
        lazy("prediction", "predict.prediction_page"),
        lazy("simulation", "predict.simulation_page"),
    ]


@hookimpl
def gearnorm_report_formats() -> list[ReportFormat]:
    from gearnorm.geometry.export import FORMATS

    def stand_file(inspection: Any, style: Any) -> bytes:
        return str(inspection.stand_file()).encode()

    return [*FORMATS, *(ReportFormat("inspection", suffix, stand_file) for suffix in (".yaml", ".yml"))]
