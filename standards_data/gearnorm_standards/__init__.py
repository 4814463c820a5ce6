"""The standards that ship with gearnorm, as YAML: every number, with its source."""

from pathlib import Path

from gearnorm import hookimpl

FOLDER = Path(__file__).parent


@hookimpl
def gearnorm_standards() -> list[Path]:
    return [
        *(FOLDER / f"{name}.yaml" for name in ("kp2026", "gbt30819-2024", "iso230-2")),
        *FOLDER.glob("pairs/*.yaml"),
    ]


@hookimpl
def gearnorm_default_standard() -> list[str]:
    return ["kp2026"]


@hookimpl
def gearnorm_size_grades() -> list[Path]:
    return [FOLDER / "iso286-1.yaml"]


@hookimpl
def gearnorm_translations() -> list[Path]:
    return [FOLDER / "ru.yaml"]
