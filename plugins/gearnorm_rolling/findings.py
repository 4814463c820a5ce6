"""What the inspection of a track found, as JSON and as a page."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from gearnorm import Cell, Chart, Document, Entry, Grid, InNotebook, Series, Verbatim, peak_rows, say
from gearnorm.geometry import Outline, Wall, chart
from gearnorm_rolling.drives import SIDES

Floats = NDArray[np.float64]
ARCMIN = math.pi / 10800
DRAWN_POINTS = 3000
LISTED_ORDERS = 8
FLANK_SIDES = ("falling", "rising")
FIGURES = {
    "profile_deviation_um": "Largest profile deviation",
    "profile_range_um": "Range of the profile deviation",
    "mean_absolute_deviation_um": "Mean absolute deviation",
    "mean_deviation_um": "Mean deviation (size)",
    "axis_offset_um": "Axis offset",
    "flank_deviation_um": "Mean absolute flank deviation",
    "pitch_error_arcmin": "Largest pitch error",
    "accumulated_pitch_error_arcmin": "Total accumulated pitch error",
}


def _signed(value: float, decimals: int) -> Cell:
    """Never shown as −0.0."""
    return Cell(round(value, decimals) + 0.0, decimals)


@dataclass(frozen=True)
class Flank:
    """`slide` is how far it stands counter-clockwise of its nominal place on the pitch circle, in radians."""

    period: int
    rising: bool
    angle_deg: float
    deviation_um: float
    slide: float


@dataclass(frozen=True, eq=False)
class TrackInspection(InNotebook):
    """Angles count from the crest nearest the scan's x axis. A positive deviation is material removed."""

    kind: ClassVar[str] = "track"
    name: str
    file: str | None
    stage: int
    wall: str
    probe_diameter_mm: float
    centre_mm: complex
    turn_deg: float
    angle_deg: Floats
    deviation_um: Floats
    mean_deviation_um: float
    mean_absolute_deviation_um: float
    spectrum_um: Floats
    pitch_radius_mm: float
    flanks: Sequence[Flank]
    nominal: Wall
    notes: Sequence[str]
    input_paths: Sequence[str]

    @property
    def profile_deviation_um(self) -> float:
        return float(np.abs(self.deviation_um).max())

    @property
    def profile_range_um(self) -> float:
        return float(np.ptp(self.deviation_um))

    @property
    def axis_offset_um(self) -> float:
        return 1000 * abs(self.centre_mm)

    @property
    def flank_deviation_um(self) -> float:
        return float(np.mean([abs(flank.deviation_um) for flank in self.flanks]))

    @cached_property
    def accumulated_arcmin(self) -> Floats:
        """A row for each period, counted from the first; a column for the falling and for the rising flanks."""
        slides = np.reshape([flank.slide for flank in self.flanks], (-1, 2)) / ARCMIN
        return np.asarray(slides - slides[0])

    @cached_property
    def pitch_arcmin(self) -> Floats:
        """The error of the pitch that ends at each flank."""
        return self.accumulated_arcmin - np.roll(self.accumulated_arcmin, 1, axis=0)

    @property
    def pitch_error_arcmin(self) -> float:
        return float(np.abs(self.pitch_arcmin).max())

    @property
    def accumulated_pitch_error_arcmin(self) -> float:
        return float(np.ptp(self.accumulated_arcmin, axis=0).max())

    @property
    def pitch_spectrum_arcmin(self) -> Floats:
        """Of the accumulated error: a row for each order from 1 to half the periods."""
        periods = self.nominal.periods
        orders = np.arange(1, periods // 2 + 1)[:, None]
        sizes = np.abs(np.fft.rfft(self.accumulated_arcmin, axis=0))[1:] / periods
        return np.asarray(sizes * np.where(2 * orders == periods, 1, 2))

    def _flank_records(self) -> list[dict[str, Any]]:
        return [
            {
                "period": flank.period,
                "side": FLANK_SIDES[flank.rising],
                "angle_deg": flank.angle_deg,
                "deviation_um": flank.deviation_um,
                "pitch_error_arcmin": float(pitch),
                "accumulated_pitch_error_arcmin": float(total),
            }
            for flank, pitch, total in zip(
                self.flanks, self.pitch_arcmin.flat, self.accumulated_arcmin.flat, strict=True
            )
        ]

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": 1,
            **{key: getattr(self, key) for key in ("name", "file", "stage", "wall", "probe_diameter_mm")},
            "points": self.angle_deg.size,
            **{key: getattr(self, key) for key in FIGURES},
            "axis_x_um": 1000 * self.centre_mm.real,
            "axis_y_um": 1000 * self.centre_mm.imag,
            "turn_deg": self.turn_deg,
            "pitch_radius_mm": self.pitch_radius_mm,
            "flanks": self._flank_records(),
            "spectrum": [{"order": n, "amplitude_um": size} for n, size in enumerate(self.spectrum_um.tolist(), 1)],
            "pitch_spectrum": [
                {"order": n, "falling_arcmin": falling, "rising_arcmin": rising}
                for n, (falling, rising) in enumerate(self.pitch_spectrum_arcmin.tolist(), 1)
            ],
            "notes": list(self.notes),
        }

    def _grids(self) -> list[Grid]:
        figures: list[list[Entry]] = [
            [label, _signed(getattr(self, key), 1), "µm"]
            if key.endswith("_um")
            else [label, Cell(getattr(self, key), 3), "arcmin"]
            for key, label in FIGURES.items()
        ]
        flanks: list[list[Entry]] = [
            [period, side, Cell(angle, 1), _signed(deviation, 1), _signed(pitch, 3), _signed(total, 3)]
            for period, side, angle, deviation, pitch, total in (record.values() for record in self._flank_records())
        ]
        strongest = sorted(np.argsort(-self.spectrum_um)[:LISTED_ORDERS].tolist())
        return [
            Grid("Errors", "Errors of the track", [["Quantity", "Value", "Unit"]], figures),
            Grid(
                "Flanks",
                "Flanks",
                [["Period", "Flank", "Angle, °", "Deviation, µm", "Pitch error, arcmin", "Accumulated, arcmin"]],
                flanks,
                labels=2,
            ),
            Grid(
                "Profile spectrum",
                "Strongest harmonics of the profile deviation",
                [["Order", "Amplitude, µm"]],
                [[n + 1, Cell(float(self.spectrum_um[n]), 2)] for n in strongest],
            ),
            Grid(
                "Pitch spectrum",
                "Harmonics of the accumulated pitch error",
                [["Order", "Falling flanks, arcmin", "Rising flanks, arcmin"]],
                [[n, *(Cell(size, 3) for size in row)] for n, row in enumerate(self.pitch_spectrum_arcmin.tolist(), 1)],
            ),
        ]

    def _charts(self) -> list[Chart]:
        kept = peak_rows(self.deviation_um, DRAWN_POINTS)
        angle, deviation = self.angle_deg[kept], self.deviation_um[kept]
        flank, pitch = self.nominal.flank, 360 / self.nominal.periods
        radius = np.interp(np.abs((angle + pitch / 2) % pitch - pitch / 2), np.angle(flank, deg=True), np.abs(flank))
        gain = float(f"{80 * radius.max() / max(self.profile_deviation_um, 1):.1g}")
        measured = (radius + SIDES[self.wall] * gain * deviation / 1000) * np.exp(1j * np.radians(angle))
        outlines = [
            self.nominal.outline("nominal wall", True),
            Outline(say("deviation × {gain:g}", gain=gain), measured.tolist()),
        ]
        places = [[flank.angle_deg for flank in self.flanks[side::2]] for side in (0, 1)]
        return [
            chart("The wall as measured", outlines),
            Chart("Profile deviation", "Angle, °", "Deviation, µm", [Series("", angle.tolist(), deviation.tolist())]),
            Chart(
                "Spectrum of the profile deviation",
                "Order",
                "Amplitude, µm",
                [Series("", range(1, self.spectrum_um.size + 1), self.spectrum_um.tolist(), "bars")],
            ),
            Chart(
                "Accumulated pitch error",
                "Angle, °",
                "Accumulated, arcmin",
                [
                    Series(f"{side} flanks", places[n], self.accumulated_arcmin[:, n].tolist())
                    for n, side in enumerate(FLANK_SIDES)
                ],
            ),
        ]

    def document(self) -> Document:
        facts = [
            ("Drive", Verbatim(self.name)),
            *([("File", Verbatim(self.file))] if self.file else []),
            ("Points", str(self.angle_deg.size)),
            ("Probe diameter", say("{probe_diameter_mm:g} mm", probe_diameter_mm=self.probe_diameter_mm)),
            (
                "Axis of the track",
                say("x = {real:z.4f} mm, y = {imag:z.4f} mm", real=self.centre_mm.real, imag=self.centre_mm.imag),
            ),
            ("First crest", f"{self.turn_deg:z.3f}°"),
        ]
        notes = [
            "Deviations are normal to the wall, about its own axis. A positive one is material removed.",
            "The axis offset is from the origin of the scan. The norm sets no limits for these figures.",
            *self.notes,
        ]
        title = f"Track of stage {self.stage}, {self.wall} wall"
        return Document(title, facts, self._grids(), notes, self._charts())
