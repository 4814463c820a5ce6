"""For ``inspect``: the command, with its flags, that would read a file."""

import re
import shlex

from gearnorm.base.messages import listed, say
from gearnorm.base.option_names import Option, plan_entry
from gearnorm.base.units import HERTZ, NEWTON_METRES, RADIANS
from gearnorm.measure.channel_summary import ChannelSummary
from gearnorm.reading.columns import option_for

_CURVES = (("output_angle", "error"), ("input_angle", "error"), ("input_angle", "output_angle"))
KINDS = (*_CURVES, ("order", "amplitude"), ("frequency", "amplitude"), ("error",), ("torque", "output_angle"))
CURVE = "Try: gearnorm check DRIVE FILE {flags!s}. In a plan: {keys!s}."
LOOP = "Try: gearnorm hysteresis FILE {flags!s}. In a plan: {keys!s}."


def suggested_command(channels: list[ChannelSummary]) -> str:
    return _with_units(_suggestion(channels))


def _word(channel: ChannelSummary) -> str:
    plain = re.fullmatch(r"[^\W\d]\w*", channel.name)
    return channel.name if plain else str(channel.position)


def _roles(channels: list[ChannelSummary]) -> tuple[str, ...]:
    """Those of the first kind of input that the headers show."""
    shown = {channel.role for channel in channels}
    return next((roles for roles in KINDS if shown.issuperset(roles)), ())


def _pulse_options(pulsed: list[ChannelSummary]) -> list[Option]:
    slow = [c for c in pulsed if c.pulses <= 1.02 * pulsed[0].pulses + 1]
    shafts = {"output": slow[:2], "input": [c for c in pulsed if c not in slow][:2]}
    options = []
    for shaft, group in shafts.items():
        if group:
            signals = ",".join(_word(c) for c in sorted(group, key=lambda c: c.position))
            options.append(Option(f"{shaft}_pulses", f"{signals}:LINES"))
    if pulsed[0].step_s is None and not shafts["input"]:
        options.append(Option("rate", "HZ"))
    return options


def _role_options(channels: list[ChannelSummary], roles: tuple[str, ...]) -> list[Option]:
    options = []
    for role in roles:
        channel = next(channel for channel in channels if channel.role == role)
        unit = channel.unit if channel.unit in (*RADIANS, "um", *HERTZ, *NEWTON_METRES) else "UNIT"
        name = shlex.quote(_word(channel))
        column = name if role == "order" else f"{name}:{unit}"
        is_a_loops_angle = "torque" in roles and role == "output_angle"
        options.append(Option("angle", column) if is_a_loops_angle else option_for(role, column))
    timed = roles == ("error",) and any(channel.step_s for channel in channels)
    if "frequency" in roles or timed:
        options.append(Option("speed_rpm", "RPM"))
    elif roles == ("error",):
        options.append(Option("revolutions", "N"))
    return options


def _with_units(advice: str) -> str:
    """A unit that the file does not state is never guessed, so the advice lists those to choose from."""
    if ":UNIT" not in advice:
        return advice
    choices = say(
        "UNIT is one of {angles!s} for an angle, or of {torques!s} for a torque.",
        angles=", ".join(RADIANS),
        torques=", ".join(NEWTON_METRES),
    )
    return listed([advice, choices], " ")


def _suggestion(channels: list[ChannelSummary]) -> str:
    """It spells out a command and a plan's entry side by side, so each option is written as plain text."""
    if pulsed := sorted((c for c in channels if c.pulses), key=lambda channel: channel.pulses):
        return say(
            "Try: gearnorm check DRIVE FILE {flags!s} (LINES per revolution; the slower signal is taken "
            "for the output; write A-B for a differential pair).",
            flags=" ".join(_pulse_options(pulsed)),
        )
    if roles := _roles(channels):
        options = _role_options(channels, roles)
        flags = " ".join(options)
        if "torque" in roles or ":UNIT" in flags:
            return say(LOOP if "torque" in roles else CURVE, flags=flags, keys=plan_entry(options))
        return say("Try: gearnorm check DRIVE FILE {flags!s} (the headers already say this).", flags=flags)
    if any(channel.role == "torque" or "torque" in channel.name.casefold() for channel in channels):
        loop = [Option("torque", "COLUMN:UNIT"), Option("angle", "COLUMN:UNIT")]
        return say(LOOP, flags=" ".join(loop), keys=plan_entry(loop))
    first, second = [*(c.position for c in channels if c.role not in ("time", "text")), "N", "M"][:2]
    curve = [Option("output_angle", f"{first}:UNIT"), Option("error", f"{second}:UNIT")]
    counts = [Option("input_angle", f"{first}:COUNTS"), Option("output_angle", f"{second}:COUNTS")]
    loop = [Option("torque", f"{first}:UNIT"), Option("angle", f"{second}:UNIT")]
    return say(
        "The headers do not say what the columns are. Name them by position: for a curve, gearnorm check DRIVE FILE "
        "{curve!s}, or {counts!s} for counts; for a loop, gearnorm hysteresis FILE {loop!s}. In a plan: {keys!s}.",
        curve=" ".join(curve),
        counts=" ".join(counts),
        loop=" ".join(loop),
        keys=f"{plan_entry(curve)} / {plan_entry(loop)}",
    )
