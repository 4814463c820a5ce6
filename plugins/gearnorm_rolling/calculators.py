"""The machining budget of a track as a calculator."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from gearnorm import Chart, Count, Drive, InputError, Series
from gearnorm.calc import Outputs, Size, calculator
from gearnorm_rolling.drives import RollingBodyDrive
from gearnorm_rolling.machining import Error, TrackMachining
from gearnorm_rolling.tracks import Track

POINTS_PER_PERIOD = 120


@dataclass(frozen=True)
class MachiningBudget(Outputs):
    total_um: Annotated[float, "Total machining error, without tilt, µm"]
    tilt_mrad: Annotated[float, "Tilt of the blank, mrad"]
    tangential_um: Annotated[float, "Tangential error, with tilt, µm"]
    radial_um: Annotated[float, "Radial error, with tilt, µm"]
    tangential_range_um: Annotated[float, "Range of the tangential error along the normal, µm"]
    total_range_um: Annotated[float, "Range of the whole error along the normal, µm"]
    orders: Annotated[list[int], "Strongest orders"]
    amplitudes_um: Annotated[list[float], "Their amplitudes, µm"]


def _from_stage(drive: Drive, index: int) -> dict[str, Any] | None:
    stage = drive.stages[index]
    if not isinstance(stage, RollingBodyDrive) or stage.track_curve != "offset_circle":
        return None
    given = ((stage.errors or {}) | (stage.tolerances or {})).get("track_machining")
    track = stage.model_dump(include={"track_periods", "track_diameter_mm", "amplitude_mm"})
    return (given if isinstance(given, dict) else {}) | track


@calculator(
    source=(
        "Kapitonov and Pashkevich, Calculation and standardisation of the accuracy of mechanical transmissions (2026)"
    ),
    example=(
        "track_periods=6 track_diameter_mm=83 amplitude_mm=3.75 blank_form_um=16 mounting_um=50 setting_um=10 "
        "deflection_um=42 tool_wear_um=21 play_um=20 positioning_um=5"
    ),
    from_stage=_from_stage,
)
def track_machining(
    *,
    track_periods: Annotated[Count, "Track periods"],
    track_diameter_mm: Annotated[Size, "Track diameter, mm"],
    amplitude_mm: Annotated[Size, "Amplitude of the track, mm"],
    blank_form_um: Annotated[Error, "Form of the blank's locating surface, µm"] = 0,
    mounting_um: Annotated[Error, "Locating, clamping and fixture, µm"] = 0,
    setting_um: Annotated[Error, "Setting of the machine, µm"] = 0,
    deflection_um: Annotated[Error, "Deflection of machine, tool and blank, µm"] = 0,
    tool_wear_um: Annotated[Error, "Wear of the cutter, µm"] = 0,
    play_um: Annotated[Error, "Play in machine and fixture, µm"] = 0,
    positioning_um: Annotated[Error, "Positioning of the machine, µm"] = 0,
    face_squareness_um: Annotated[Error, "Squareness of the blank's face, µm"] = 0,
    fixture_height_um: Annotated[Error, "Unequal height of the fixture's supports, µm"] = 0,
    table_parallelism_um: Annotated[Error, "Parallelism of the table to the feed, µm"] = 0,
    spindle_squareness_um: Annotated[Error, "Squareness of the spindle to the feed, µm"] = 0,
    tilt_base_mm: Annotated[Size | None, "Length over which the tilt is taken, mm"] = None,
    blank_thickness_mm: Annotated[Size | None, "Thickness of the blank, mm"] = None,
) -> MachiningBudget:
    """Machining error of a track, and its spectrum.

    The track is an offset circle. The same errors, as a block track_machining under a stage's errors or tolerances,
    feed simulate, predict and allocate.

    >>> round(track_machining(track_periods=6, track_diameter_mm=83, amplitude_mm=3.75, play_um=85).total_um)
    100
    """
    budget = TrackMachining(**{key: value for key, value in locals().items() if key in TrackMachining.model_fields})
    if 2 * amplitude_mm >= track_diameter_mm:
        raise InputError("the amplitude must be less than the track's radius. Check both.")
    angle = np.linspace(0, 2 * np.pi, POINTS_PER_PERIOD * track_periods, endpoint=False)
    tangential, radial = budget.flank_errors_um(Track(track_periods, track_diameter_mm / 2, amplitude_mm), angle)
    amplitudes = 2 * np.abs(np.fft.rfft(tangential + radial)[1:]) / angle.size
    strongest = sorted(n for n in np.argsort(-amplitudes)[:6].tolist() if amplitudes[n] > 1e-3 * amplitudes.max())
    drawn = slice(12 * POINTS_PER_PERIOD)
    series = [
        Series(name, np.degrees(angle[drawn]).tolist(), error[drawn].tolist())
        for name, error in (
            ("tangential error", tangential),
            ("radial error", radial),
            ("their sum", tangential + radial),
        )
    ]
    return MachiningBudget(
        budget.total_um(),
        1e3 * budget.tilt_rad(),
        budget.tangential_um() + budget.tilt_shift_um(),
        budget.radial_um() + budget.tilt_shift_um(),
        float(np.ptp(tangential)),
        float(np.ptp(tangential + radial)),
        [n + 1 for n in strongest],
        amplitudes[strongest].tolist(),
        charts=[Chart("Machining error along the normal", "Polar angle, degrees", "Error, µm", series)],
    )
