"""The standards that ship with gearnorm, as YAML: every number, with its source."""

from pathlib import Path

from gearnorm import hookimpl

FOLDER = Path(__file__).parent


@hookimpl
def gearnorm_standards() -> list[Path]:
    return [FOLDER / "kp2026.yaml"]


@hookimpl
def gearnorm_default_standard() -> list[str]:
    return ["kp2026"]


@hookimpl
def gearnorm_size_grades() -> list[Path]:
    return [FOLDER / "iso286-1.yaml"]


@hookimpl
def gearnorm_translations() -> list[Path]:
    return [FOLDER / "ru.yaml"]
