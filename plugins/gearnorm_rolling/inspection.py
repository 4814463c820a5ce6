"""Inspect a track from a coordinate measuring machine's points, after Kapitonov and Pashkevich, 5.4."""

import math
import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from gearnorm import (
    Columns,
    Drive,
    HeaderRule,
    InputError,
    Option,
    Recording,
    checked_keywords,
    load_drive,
    open_recording,
)
from gearnorm_rolling.drives import SIDES, RollingBodyDrive
from gearnorm_rolling.findings import Flank, TrackInspection
from gearnorm_rolling.scan import Gauge, Points, Touches, harmonics, spans

MAX_POINTS = 200_000
HIGHEST_ORDER = 100
# The working part of a flank is its middle fifth. With no gap over a fifteenth, that has three points.
WORKING_SHARE = 1 / 5
WIDEST_GAP = 1 / 15
# A scan that is further off than this share of the amplitude, as a root mean square, is of something else.
LARGEST_MISFIT = 0.15
LENGTHS_MM = {"mm": 1.0, "um": 1e-3, "inch": 25.4, "thou": 0.0254}
AXES = {"x": "x|х", "y": "y|у"}
# The words by which a header tells the measured coordinate from the drawing's.
ACTUAL = "measured|actual|act|meas|ist|факт"
NOMINAL = "target|nominal|nom|theo|theoretical|ном"


@checked_keywords
def inspect_track(
    drive: Drive | Mapping[str, Any] | str | os.PathLike[str],
    data: Any,
    *,
    probe_diameter_mm: float,
    wall: str = "outer",
    stage: int | None = None,
    x: str | None = None,
    y: str | None = None,
    **file_options: Any,
) -> TrackInspection:
    """The errors of one wall of a track, from points all round it, in any order.

    `data` is a path, a DataFrame, a mapping of columns or an array of rows; `x` and `y` are ``COLUMN[:UNIT]``.
    The points are the probe's centres, or, with a `probe_diameter_mm` of 0, points of the surface.
    """
    loaded = load_drive(drive)
    number, chosen = loaded.stage(stage)
    if not isinstance(chosen, RollingBodyDrive):
        raise InputError(
            "stage {number} ({type_name}) has no track. Name a ball or roller stage with {stage}.",
            number=number,
            type_name=chosen.type_name,
            stage=Option("stage"),
        )
    if wall not in chosen.walls:
        raise InputError(f"this track has no such wall. Choose from: {', '.join(chosen.walls)}; or see track_form.")
    path, body_mm = chosen.centre_path, 2 * chosen.body_radius_mm
    if not 0 <= probe_diameter_mm <= body_mm:
        raise InputError(
            f"the probe's diameter must be from 0 to the bodies' {body_mm:g} mm, not {probe_diameter_mm:g}."
        )
    with open_recording(data, file_options) as recording:
        scan = _points(recording, {"x": x, "y": y})
    name, notes = recording.name, list(recording.notes)
    if scan.size * WIDEST_GAP < 2 * path.periods:
        raise InputError(
            f"{name}: {scan.size} points are too few. "
            f"{path.periods} periods need {round(2 * path.periods / WIDEST_GAP)}."
        )
    side = SIDES[wall]
    gauge = Gauge(path.wall(side * body_mm / 2), -side * probe_diameter_mm / 2)
    touches = _fitted(gauge, scan, path.amplitude_mm, name)
    order = np.argsort(touches.angle)
    angle, deviation_um = touches.angle[order], 1000 * side * touches.deviation[order]
    widest = np.diff(angle, append=angle[0] + 2 * np.pi).max()
    highest = min(max(HIGHEST_ORDER, 6 * path.periods), int(2 / widest))
    pitch_radius = float(np.interp(np.pi / 2 / path.periods, np.angle(gauge.wall.flank), np.abs(gauge.wall.flank)))
    shares = spans(angle)
    return TrackInspection(
        name=loaded.name,
        file=os.fspath(data) if isinstance(data, str | os.PathLike) else None,
        stage=number,
        wall=wall,
        probe_diameter_mm=probe_diameter_mm,
        centre_mm=touches.centre,
        turn_deg=math.degrees(touches.turn),
        angle_deg=np.degrees(angle),
        deviation_um=deviation_um,
        mean_deviation_um=float(shares @ deviation_um),
        mean_absolute_deviation_um=float(shares @ np.abs(deviation_um)),
        spectrum_um=harmonics(angle, deviation_um, highest),
        pitch_radius_mm=pitch_radius,
        flanks=_flanks(gauge, touches, side, pitch_radius),
        nominal=gauge.wall,
        notes=[*notes, *chosen.notes()],
        input_paths=[os.fspath(path) for path in (loaded.path, data) if isinstance(path, str | os.PathLike)],
    )


def _names(label: str, words: str) -> bool:
    return HeaderRule(words).is_named_in(label)


def _points(recording: Recording, typed: Mapping[str, str | None]) -> Points:
    headers = [Columns(recording, {"x": str(n + 1)})["x"].header for n in range(len(recording.channels))]
    named = {role: text for role, text in typed.items() if text}
    for axis in AXES.keys() - named.keys():
        found = [n for n, header in enumerate(headers, 1) if _names(header.label, AXES[axis])]
        found = [n for n in found if not _names(headers[n - 1].label, NOMINAL)]
        found = [n for n in found if _names(headers[n - 1].label, ACTUAL)] or found
        if len(found) == 1:
            named[axis] = str(found[0])
    columns = Columns(recording, named)
    chosen = [columns[role] for role in AXES]
    scales = [column.scale(LENGTHS_MM) for column in chosen]
    x, y = recording.read([column.index for column in chosen])
    if len(x) > MAX_POINTS:
        raise InputError(f"{recording.name}: it has over {MAX_POINTS:,} points. Scan with a longer step.")
    if not all(np.all(np.abs(values) < 1e9) for values in (x, y)):
        raise InputError(f"{recording.name}: a coordinate is missing, infinite or huge. Remove that point.")
    return np.unique(x * scales[0] + 1j * y * scales[1])


def _fitted(gauge: Gauge, scan: Points, amplitude_mm: float, name: str) -> Touches:
    touches = gauge.fit(scan)
    misfit = math.sqrt(np.mean(touches.deviation**2)) if touches else math.inf
    if touches is None or misfit > LARGEST_MISFIT * amplitude_mm:
        how = f" (they are {misfit:.3g} mm off, rms)" if touches else ""
        raise InputError(
            "{name!s}: the points do not follow this wall{how}. Check that they go all round one wall, and check "
            "their unit, {wall}, {probe_diameter} and the drive file.",
            name=name,
            how=how,
            wall=Option("wall"),
            probe_diameter=Option("probe_diameter_mm"),
        )
    angle = np.sort(touches.angle)
    steps, allowed = np.diff(angle, append=angle[0] + 2 * np.pi), WIDEST_GAP * np.pi / gauge.wall.periods
    if steps.max() > allowed:
        raise InputError(
            f"{name}: there is a gap of {np.degrees(steps.max()):.3g}° after "
            f"{np.degrees(angle[steps.argmax()] + touches.turn) % 360:.1f}°. "
            f"Scan the whole wall, with a point at least every {np.degrees(allowed):.3g}°."
        )
    return touches


def _flanks(gauge: Gauge, touches: Touches, side: int, pitch_radius: float) -> list[Flank]:
    """Each flank's mean deviation over its working part, and where it crosses the pitch circle."""
    half, nominal = np.pi / gauge.wall.periods, gauge.wall.flank[::-1]
    number, across = gauge.flank_of(touches.angle), 0.5 + WORKING_SHARE * (np.arange(200) - 99.5) / 200
    working = np.abs(touches.angle / half % 1 - 0.5) <= WORKING_SHARE / 2
    grid = (np.arange(2 * gauge.wall.periods)[:, None] + across) * half
    means = np.interp(grid, touches.angle, touches.deviation, period=2 * np.pi).mean(axis=1)
    flanks = []
    for n, mean in enumerate(means):
        chosen = working & (number == n)
        points, rising = touches.points[chosen], n % 2
        from_crest = np.interp(np.abs(points), np.abs(nominal), np.angle(nominal))
        slid = np.angle(points * np.exp(-1j * ((n + 1) * half - from_crest if rising else n * half + from_crest)))
        # A parabola through the working part, so that no single point decides the crossing.
        crossing = np.polynomial.Polynomial.fit(np.abs(points), slid, 2)(pitch_radius)
        flanks.append(
            Flank(n // 2 + 1, bool(rising), math.degrees((n + 0.5) * half), 1000 * side * float(mean), float(crossing))
        )
    return flanks
