"""A local page on which to check a unit with no terminal."""

from pathlib import Path

from gearnorm import hookimpl


@hookimpl
def gearnorm_translations() -> list[Path]:
    return [Path(__file__).with_name("ru.yaml")]
