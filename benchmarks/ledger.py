"""A ledger of 100,000 simulated attempts against one of 1,000 and 10,000, and 20 certificates against their judging."""

import itertools
import shutil
import tempfile
from pathlib import Path

from measuring import GEARNORM, apart, cost, made_apart, memory_ratio, report, side_by_side, time_ratio

SIZES = (1_000, 10_000, 100_000)
CERTIFICATES = 20


def write_line(folder):
    """The first units of the demo's line."""
    from gearnorm_examples.simulate_line import line_files

    for name, text in line_files().items():
        if not name.startswith("records") or int(name[len("records/SN") :][:3]) <= CERTIFICATES:
            Path(folder, name).parent.mkdir(exist_ok=True)
            Path(folder, name).write_text(text, encoding="utf-8")


def fill(path, count):
    """Copies of a real attempt's row, each with its own serial, time and figures. One unit in twenty is retested."""
    import datetime

    import numpy as np
    from sqlalchemy import insert, select

    from gearnorm_ledger.database import Ledger, next_id
    from gearnorm_ledger.tables import attempts

    random, start = np.random.default_rng(0), datetime.datetime(2027, 1, 1)
    with Ledger(path) as ledger, ledger.writing() as connection:
        first = dict(connection.execute(select(attempts)).mappings().first())

        def row(id):
            serial = f"u{id - (id % 20 == 0)}"
            figures = [[*one[:5], one[5] * random.lognormal(0, 0.1), *one[6:]] for one in first["figures"]]
            time = (start + datetime.timedelta(minutes=5 * id)).isoformat()
            return first | {"id": id, "serial": serial, "unit": serial, "tested_at": time, "figures": figures}

        rows = map(row, range(next_id(connection, attempts), count + 1))
        while some := list(itertools.islice(rows, 5000)):
            connection.execute(insert(attempts), some)


def seconds_of_history(path):
    """Of the call alone, since a command's start-up would hide it."""
    import timeit

    import gearnorm

    print(min(timeit.repeat(lambda: gearnorm.history(path, serial="u499"), number=10, repeat=10)))


def main(folder):
    made_apart(write_line, str(folder))
    plan, line = folder / "plan.yaml", folder / "line.db"
    cost([*GEARNORM, "assess", plan, "--ledger", line])
    ledgers = [shutil.copy(line, folder / f"{size}.db") for size in SIZES]
    for path, size in zip(ledgers, SIZES, strict=True):
        made_apart(fill, str(path), size)

    few, many = (float(cost(apart(seconds_of_history, str(path))).output) for path in (ledgers[0], ledgers[-1]))
    report("One serial's history among 100,000 attempts ÷ among 1,000", many / few, at_most=1.5)
    some, most = side_by_side(*([*GEARNORM, "trend", path] for path in ledgers[1:]), repeats=2)
    time_ratio("trend of 100,000 attempts ÷ of 10,000: time", most, some, at_most=10)
    memory_ratio("trend of 100,000 attempts ÷ of 10,000: memory", most, some, at_most=1.5)

    runs = []
    for number in range(3):
        fresh = shutil.copy(line, folder / f"fresh-{number}.db")
        issuing = cost([*GEARNORM, "certificate", fresh, "-o", folder / f"out-{number}" / "{serial}.pdf"])
        runs.append((issuing, cost([*GEARNORM, "assess", plan])))
    issuing, judging = (min(own, key=lambda run: run.seconds) for own in zip(*runs, strict=True))
    time_ratio("20 certificates as PDF ÷ judging those units", issuing, judging, at_most=5)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
