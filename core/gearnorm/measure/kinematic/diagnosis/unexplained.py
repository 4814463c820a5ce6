"""What a strong line that belongs to no part might be."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product

from gearnorm.base.messages import say
from gearnorm.drive.orders import DriveLine
from gearnorm.measure.kinematic.context import Context
from gearnorm.signal.coverage import Coverage

MOST_MULTIPLES = 8
MOST_SIDEBANDS = 3
MOST_MESH_HARMONICS = 3
MOST_OF_A_KIND = 2
# How well the order of an unexplained line is known: in cycles over a curve, and as a share in a spectrum.
NEAR_CYCLES = 0.1
NEAR_SHARE = 0.002


def possible_origins(order: float, coverage: Coverage | None, context: Context) -> list[str]:
    """A few guesses of each kind. A spectrum has no `coverage`."""
    line = _Unexplained(
        order=order,
        within=NEAR_CYCLES / coverage.turns if coverage else NEAR_SHARE * order,
        points_per_turn=coverage.points_per_turn if coverage else None,
    )
    meshes = _orders_in_slots(context.lines, {"Az", "Azu", "Azu_total"})
    shafts = list(dict.fromkeys([*_orders_in_slots(context.lines, {"A1", "Au"}), context.input_order]))
    kinds = [
        _multiples(line, [*meshes, *shafts]),
        _sidebands(line, meshes, shafts),
        _aliases(line, meshes, context.lines),
        _encoders(line, context),
    ]
    guesses = [guess for kind in kinds for guess in islice(kind, MOST_OF_A_KIND)]
    return guesses or ["a vibration of the stand or the encoder's coupling, or a ghost of the cutting machine"]


@dataclass(frozen=True)
class _Unexplained:
    order: float
    within: float
    points_per_turn: float | None

    def is_at(self, order: float) -> bool:
        return abs(order - self.order) < self.within

    def folded(self, order: float) -> float:
        """Where the record's points show an order."""
        rate = self.points_per_turn
        return order if rate is None else abs(order - rate * round(order / rate))


def _orders_in_slots(lines: Sequence[DriveLine], slots: set[str]) -> list[float]:
    return [float(line.order) for line in lines if slots.intersection(line.slots)]


def _multiples(line: _Unexplained, bases: Sequence[float]) -> Iterator[str]:
    for base in sorted(set(bases) - {1}, reverse=True):
        times = round(line.order / base)
        if 1 < times <= MOST_MULTIPLES and line.is_at(times * base):
            yield say("{times} × order {base:.5g}", times=times, base=base)


def _sidebands(line: _Unexplained, meshes: Sequence[float], shafts: Sequence[float]) -> Iterator[str]:
    carriers = [harmonic * mesh for harmonic in range(1, MOST_MESH_HARMONICS + 1) for mesh in meshes]
    for times, carrier, shaft in product(range(1, MOST_SIDEBANDS + 1), carriers, shafts):
        distance = times * shaft
        is_above = line.order > carrier
        if distance < carrier and line.is_at(carrier + distance if is_above else carrier - distance):
            yield say(
                "a sideband, {carrier:.5g} {sign} {times} × {shaft:.5g}",
                carrier=carrier,
                sign="+" if is_above else "−",
                times=times,
                shaft=shaft,
            )


def _aliases(line: _Unexplained, meshes: Sequence[float], named: Sequence[DriveLine]) -> Iterator[str]:
    mesh_harmonics = {times * mesh for times in range(1, MOST_MULTIPLES + 1) for mesh in meshes}
    for true in sorted(mesh_harmonics | {float(one.order) for one in named}):
        folded = line.folded(true)
        if folded != true and line.is_at(folded):
            yield say(
                "an alias of order {true:.5g}, sampled at {points_per_turn:.0f} points a turn",
                true=true,
                points_per_turn=line.points_per_turn,
            )


def _encoders(line: _Unexplained, context: Context) -> Iterator[str]:
    for lines in context.encoder_lines:
        # Interpolation errs once, twice or four times in each line of an encoder.
        if any(line.is_at(line.folded(times * lines)) for times in (1, 2, 4)):
            yield say("the interpolation error of the encoder that gives {lines:.6g} lines an output turn", lines=lines)
    for shaft, shaft_order in (("output", 1.0), ("input", context.input_order)):
        times = round(line.order / shaft_order)
        # If the order is known less well than this, it is near some multiple whatever it is.
        is_telling = line.within < shaft_order / 4
        if times and is_telling and line.is_at(times * shaft_order):
            yield say(
                f"the {shaft} encoder, or the form of its shaft's wheel: order {{times}} of that shaft", times=times
            )
