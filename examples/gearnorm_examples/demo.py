"""``gearnorm demo``: copy the examples to a folder, grade them, and show the commands that do the same."""

import json
import shlex
from pathlib import Path

import click

import gearnorm

HOME = Path(__file__).parent


def _copy_examples(folder: Path) -> None:
    from gearnorm_examples.simulate_line import line_files

    examples = {folder / path.name: path.read_bytes() for path in HOME.iterdir() if path.suffix in (".yaml", ".csv")}
    examples |= {folder / "line" / name: text.encode() for name, text in line_files().items()}
    for path, content in examples.items():
        if path.exists() and path.read_bytes() != content:
            raise gearnorm.InputError(
                f"{path} has been changed, and is left as it is. Name another folder: gearnorm demo FOLDER."
            )
    (folder / "line" / "records").mkdir(parents=True, exist_ok=True)
    gearnorm.write_files({path: content for path, content in examples.items() if not path.exists()})


@click.command()
@click.argument("folder", default="gearnorm-demo", type=click.Path(file_okay=False, path_type=Path))
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", help="What to print.")
def demo(folder: Path, form: str) -> None:
    """Grade the examples, and leave their files and reports in FOLDER (gearnorm-demo)."""
    from gearnorm_ledger.trends import trend as trend_of
    from gearnorm_ledger.unit_history import history

    _copy_examples(folder)
    ball, spur = folder / "ball-reducer.yaml", folder / "spur-pair.yaml"
    peaks, curve = folder / "ball-reducer-peaks.csv", folder / "spur-pair-simulated.csv"
    series = folder / "ball-reducer-series.csv"
    results = [
        gearnorm.check(ball, peaks, speed_rpm=1500, load_nm=40, values={"kinematic_error": "0.5694deg"}),
        gearnorm.check(spur, curve, speed_rpm=500, load_nm=40),
    ]
    lot, plan = gearnorm.check_lot(ball, manifest=series), folder / "strain-wave-plan.yaml"
    accepted = gearnorm.assess(plan)
    line, ledger = folder / "line" / "plan.yaml", folder / "line.db"
    gearnorm.assess(line, ledger=ledger)
    trend = trend_of(ledger)
    reports = [
        path.with_suffix(".html") for path in (ball, spur, series, folder / "strain-wave", folder / "line-trend")
    ]
    subjects: list[gearnorm.Reportable] = [*results, lot, accepted, trend]
    for subject, report in zip(subjects, reports, strict=True):
        gearnorm.save(subject, report)
    signed = reports[3].with_suffix(".pdf")
    try:
        gearnorm.save(accepted, signed)
    except gearnorm.InputError as error:  # PDF is an extra, and the demo must run without it
        click.echo(f"{signed} was not written: {error}", err=True)
        signed = reports[3]
    if form == "json":
        units = [result.to_dict() for result in results]
        click.echo(json.dumps({"format": 1, "units": units, "assessment": accepted.to_dict()}, indent=2))
        return

    conditions = ("--speed", "1500", "--load", "40", "--value", "kinematic_error=0.5694deg")
    _show(
        "A ball reducer, as measured by Kapitonov and Pashkevich (2026)",
        "check",
        ball,
        peaks,
        *conditions,
        "-o",
        reports[0],
    )
    gearnorm.emit(results[0], form, [])
    _show("All their runs of that ball reducer", "check", ball, "--manifest", series, "-o", reports[2])
    click.echo(lot.document().title)
    _show(
        "A spur pair, with a simulated curve", "check", spur, curve, "--speed", "500", "--load", "40", "-o", reports[1]
    )
    gearnorm.emit(results[1], form, [])
    _show(
        "A simulated strain-wave reducer, accepted against the nine lines of its datasheet",
        "assess",
        plan,
        "-o",
        signed,
    )
    gearnorm.emit(accepted, form, [])
    _show("Six weeks of a simulated line, with retests and a wearing hob", "assess", line, "--ledger", ledger)
    click.echo(history(ledger).document().title)
    _show("Its trend", "trend", ledger, "-o", reports[4])
    click.echo(trend.document().title)
    click.echo(
        "\nOpen these in a browser:\n" + "\n".join(f"  {report}" for report in dict.fromkeys([*reports, signed]))
    )


def _show(title: str, *arguments: Path | str) -> None:
    words = (word.as_posix() if isinstance(word, Path) else word for word in arguments)
    click.echo(f"\n== {title}\n$ gearnorm {shlex.join(words)}\n")
