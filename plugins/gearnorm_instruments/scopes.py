"""CSV files as Rigol and Tektronix oscilloscopes save them."""

import csv
import re

from gearnorm import Channel, InputError, Layout, Source, TextRecording, head_lines


def _rows(source: Source) -> list[list[str]]:
    return [[field.strip() for field in row] for row in csv.reader(head_lines(source)[:60])]


def _recording(
    source: Source, format: str, first_line: int, channels: list[Channel], first_field: int = 0, **details: str
) -> TextRecording:
    width = first_field + len(channels)
    layout = Layout(",", ".", first_line, channels, range(first_field, width), width, width)
    return TextRecording(source.name, format, channels, layout, source, details={k: v for k, v in details.items() if v})


def read_rigol_sequence(source: Source) -> TextRecording:
    """Newer models number the samples, and give the start and the increment once."""
    names, units = _rows(source)[:2]
    count = names.index("Start")
    start, step = float(units[count]), float(units[count + 1])
    channels = [Channel(names[n], units[n] if n else None, step, start) for n in range(count)]
    return _recording(source, "Rigol CSV", 2, channels)


def read_rigol_increment(source: Source) -> TextRecording:
    """DHO models end the header with ``t0 = …, tInc = …``, and may have no column of times."""
    header = _rows(source)[0]
    given = {name.strip(): value for name, equals, value in (cell.partition("=") for cell in header) if equals}
    start, step = (float(given[name].strip(" s")) for name in ("t0", "tInc"))
    names = [
        re.sub(r"(?<=\d)\(?([VAW])\)?$", r"\0\1", cell).partition("\0") for cell in header if cell and "=" not in cell
    ]
    return _recording(source, "Rigol CSV", 1, [Channel(name, unit or None, step, start) for name, _, unit in names])


def read_rigol_settings(source: Source) -> TextRecording:
    """Older models list their settings, with the channels' names among them, and then times and voltages."""
    rows = _rows(source)
    at = next((number for number, row in enumerate(rows) if row[:1] == ["Time (s)"]), None)
    if at is None:
        raise InputError(f"{source.name}: this Rigol file has no 'Time (s)' line, and so no data. Save it again.")
    titles = [title for title in rows[at] if title]
    names = next((row for row in rows if row[:1] == ["Channel Data"]), titles)
    channels = [Channel("Time", "s"), *(Channel(name, "V") for name in names[1 : len(titles)])]
    return _recording(source, "Rigol CSV", at + 1, channels)


def read_tektronix_side(source: Source) -> TextRecording:
    """TDS and TBS models put their settings in the first columns, beside the first samples."""
    rows = _rows(source)
    width = max(n for n, field in enumerate(rows[-1] or rows[-2], 1) if field)
    channels, fields = [], []
    for start in range(0, width, 6):
        settings = {row[start]: row[start + 1] for row in rows if len(row) > start + 1}
        if not start:
            channels.append(Channel("Time", settings.get("Horizontal Units", "s")))
        channels.append(Channel(settings.get("Source", f"CH{start // 6 + 1}"), settings.get("Vertical Units", "V")))
        fields += [start + 4] if start else [3, 4]
    layout = Layout(",", ".", 0, channels, fields, width, width)
    model = next((row[1] for row in rows if row[:1] == ["Model Number"]), "")
    return TextRecording(
        source.name, "Tektronix CSV", channels, layout, source, details={"model": model} if model else {}
    )


def read_tektronix_top(source: Source) -> TextRecording:
    """DPO, MSO and MDO models put their settings above a TIME,CH1,… header."""
    rows = _rows(source)
    at = next(number for number, row in enumerate(rows) if row[:1] == ["TIME"])
    # An MDO saves analogue, digital and spectrum channels side by side, each kind with its own first column.
    units = next((row for row in rows[:at] if row[:1] == ["Vertical Units"]), [])
    fields = [place for place, name in enumerate(rows[at]) if name]
    axes = {"TIME": Channel("Time", "s"), "FREQUENCY": Channel("Frequency", "Hz")}
    channels = [axes.get(rows[at][p]) or Channel(rows[at][p], "".join(units[p : p + 1]) or "V") for p in fields]
    layout = Layout(",", ".", at + 1, channels, fields, fields[-1] + 1, fields[-1] + 1)
    return TextRecording(source.name, "Tektronix CSV", channels, layout, source, details={"model": rows[0][1]})
