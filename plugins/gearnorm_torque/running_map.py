"""The operating points of a running log as a table, and as a map against speed and load."""

from collections.abc import Iterator, Sequence

import numpy as np

from gearnorm import Chart, Entry, Grid, Series, Span, for_drawing, say
from gearnorm_torque.operating_points import OperatingPoint, RunningLog

LISTED_POINTS = 200
DRAWN_ROWS = 2000


def table_of_points(points: Sequence[OperatingPoint], log: RunningLog) -> Grid:
    rows: list[list[Entry]] = [
        [
            number,
            *_extent(point, log),
            point.speed_rpm,
            abs(point.input_nm.value),
            abs(point.output_nm.value) if point.efficiency else None,
            point.efficiency.value if point.efficiency else None,
            point.temperature_c,
        ]
        for number, point in enumerate(points[:LISTED_POINTS], 1)
    ]
    extent = [say("From row"), say("To row")] if log.time_s is None else [say("From, s"), say("To, s")]
    header = [say("Stretch"), *extent, say("Speed, rpm"), say("Input torque, N·m"), say("Load, N·m")]
    header += [say("Efficiency, %"), say("Temperature, °C")]
    return Grid(say("Stretches"), say("Each steady stretch"), [header], rows).without_empty_columns()


def _extent(point: OperatingPoint, log: RunningLog) -> list[float]:
    if log.time_s is None:
        return [point.rows.start + 1, point.rows.stop]
    return [float(log.time_s[row] - log.time_s[0]) for row in (point.rows.start, point.rows.stop - 1)]


def charts_of_points(points: Sequence[OperatingPoint], log: RunningLog) -> list[Chart]:
    """A map of each figure that has several stretches, and then the log with the stretches marked."""
    charts = []
    loaded = [point for point in points if point.efficiency]
    if len(loaded) > 1:
        series = list(_efficiency_by_speed(loaded))
        charts.append(Chart(say("Efficiency against load and speed"), say("Load, N·m"), say("Efficiency, %"), series))
    unloaded = sorted((point for point in points if not point.efficiency), key=lambda point: abs(point.speed_rpm))
    if len(unloaded) > 1:
        speeds = [abs(point.speed_rpm) for point in unloaded]
        marks = Series("", speeds, [abs(point.input_nm.value) for point in unloaded], "points")
        charts.append(Chart(say("No-load torque against speed"), say("Speed, rpm"), say("Input torque, N·m"), [marks]))
    return [*charts, _log_chart(points, log)]


def _efficiency_by_speed(points: Sequence[OperatingPoint]) -> Iterator[Series]:
    """A line with its marks for each speed."""
    groups: list[list[OperatingPoint]] = []
    for point in sorted(points, key=lambda point: abs(point.speed_rpm)):
        if groups and Span.around(abs(groups[-1][0].speed_rpm)).holds(abs(point.speed_rpm)):
            groups[-1].append(point)
        else:
            groups.append([point])
    for group in groups:
        pairs = sorted((abs(point.output_nm.value), point.efficiency.value) for point in group if point.efficiency)
        loads, efficiencies = (list(part) for part in zip(*pairs, strict=True))
        speed = float(f"{np.mean([abs(point.speed_rpm) for point in group]):.3g}")
        yield Series(say("{value:g} rpm", value=speed), loads, efficiencies)
        yield Series("", loads, efficiencies, "points")


def _log_chart(points: Sequence[OperatingPoint], log: RunningLog) -> Chart:
    torque = log.input.values
    drawn = np.arange(0, torque.size, 1 + torque.size // DRAWN_ROWS)
    series = [Series(say("as logged"), for_drawing(drawn.astype(float) + 1), for_drawing(torque[drawn]), tone="faint")]
    for place, point in enumerate(points[:LISTED_POINTS]):
        ends = [point.rows.start + 1, point.rows.stop]
        series.append(Series("" if place else say("mean of a steady stretch"), ends, [point.input_nm.value] * 2))
    return Chart(say("The running log"), say("Data row"), say("Input torque, N·m"), series)
