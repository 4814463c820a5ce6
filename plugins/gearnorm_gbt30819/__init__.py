"""GB/T 30819-2024, strain-wave reducers for robots."""

from pathlib import Path

from gearnorm import hookimpl


@hookimpl
def gearnorm_schemes() -> list[type]:
    from gearnorm_gbt30819.scheme import RobotReducers

    return [RobotReducers]


@hookimpl
def gearnorm_translations() -> list[Path]:
    return [Path(__file__).with_name("ru.yaml")]
