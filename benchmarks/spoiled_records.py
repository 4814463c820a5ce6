"""Spoiled records: no simulated bad unit may pass, however its stand spoils the record.

A bad unit is 10 % or more over one limit, and mostly under 15 %. It is of any type of drive, and has any kind of test.
Its record has one or two of the faults of real stands. A good unit is at two thirds of its limits, and has a fair
record with a little noise. Of those, 97 % must pass and none may fail.

The study shares no model with gearnorm. It works out each true figure from the manual's definition, on a dense curve
without noise or in closed form, and takes from gearnorm only a drive's orders and a wheel's tolerances.

A unit's excess is always something that its drive's lines or its record could show. It is never hidden in an unnamed
line above the record's Nyquist order, in a nick between two samples, or at a target that was never visited, since no
method could see it there. Where part of a figure lies in such a place, the limit is set from the rest, and that rest is
what is printed as the truth. In the same way, a faulty channel always leaves a mark, so none has merely a wrong gain.

    python benchmarks/spoiled_records.py                          the whole study
    python benchmarks/spoiled_records.py --units 1000             its first units
    python benchmarks/spoiled_records.py --seed 17 --write unit   one unit's files, and the command that judges them
"""

import argparse
import sys
import textwrap
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import gearnorm
from measuring import report
from spoiled import curves, loops, play, positioning, runs, spectra, starts, wheels
from spoiled.trials import Draw

# Each kind of test, with its share of the units.
KINDS = {
    "curve": (curves.trial, 0.42),
    "spectrum": (spectra.trial, 0.04),
    "loop": (loops.trial, 0.16),
    "play": (play.trial, 0.09),
    "positioning": (positioning.trial, 0.07),
    "wheel": (wheels.trial, 0.06),
    "breakaway": (starts.trial, 0.08),
    "running": (runs.trial, 0.08),
}
# Every eleventh unit is good, so the whole study has 20,000 bad units and 2,000 good ones.
UNITS = 22_000
ONE_GOOD_IN = 11
LEAST_GOOD_PASSED_PERCENT = 97
VERDICTS = {"pass": "passed", "undecided": "undecided", "fail": "failed", "refused": "refused", "crash": "crashed"}


@dataclass(frozen=True)
class Outcome:
    seed: int
    good: bool
    kind: str
    type: str
    spoilers: tuple[str, ...]
    limited: tuple[str, ...]
    verdict: str
    error: str


def make_unit(seed):
    draw = Draw(seed, good=seed % ONE_GOOD_IN == 0)
    kind = str(draw.random.choice(list(KINDS), p=[share for _, share in KINDS.values()]))
    make_trial, _ = KINDS[kind]
    return draw, kind, make_trial(draw)


def one_unit(seed):
    draw, kind, trial = make_unit(seed)
    try:
        verdict, error = trial.verdict(), ""
    except gearnorm.GearnormError as refusal:
        verdict, error = "refused", str(refusal)
    except Exception as crash:
        verdict, error = "crash", repr(crash)
    if verdict not in VERDICTS:
        verdict, error = "crash", f"The verdict is {verdict!r}."
    limited = tuple("line" if name.startswith("order") else name for name in trial.truth)
    return Outcome(seed, draw.good, kind, trial.type, draw.spoilers, limited, verdict, error)


def print_table(outcomes):
    """A unit with two spoilers counts in the row of each."""
    counts = defaultdict(Counter)
    for one in outcomes:
        rows = ["GOOD UNITS"] if one.good else ["ALL BAD UNITS", *(one.spoilers or ["not spoiled"])]
        for row in rows:
            counts[one.kind, row][one.verdict] += 1
    print(f"{'test':<13}{'spoiler':<18}" + "".join(f"{heading:>11}" for heading in VERDICTS.values()))
    for (kind, row), count in sorted(counts.items()):
        print(f"{kind:<13}{row:<18}" + "".join(f"{count[verdict]:>11}" for verdict in VERDICTS))


def print_seeds(title, outcomes, describe):
    seeds = defaultdict(list)
    for one in outcomes:
        seeds[f"{one.kind}, {describe(one)}"].append(str(one.seed))
    if seeds:
        print(f"\n{title}")
    for description, group in sorted(seeds.items()):
        print(textwrap.fill(f"{description}: {' '.join(group)}", 120, initial_indent="  ", subsequent_indent="      "))


def summarise(outcomes):
    """Print the study's result, and say whether every target holds."""
    good = [one for one in outcomes if one.good]
    false_passes = [one for one in outcomes if not one.good and one.verdict == "pass"]
    not_passed = [one for one in good if one.verdict != "pass"]
    crashes = [one for one in outcomes if one.verdict == "crash"]
    print_table(outcomes)
    print_seeds(
        "Seeds of bad units that passed",
        false_passes,
        lambda one: f"{' and '.join(one.limited)}, {' + '.join(one.spoilers) or 'not spoiled'}",
    )
    print_seeds("Seeds of good units that did not pass", not_passed, lambda one: VERDICTS[one.verdict])
    print_seeds("Seeds of crashes", crashes, lambda one: one.error)

    passed_percent = 100 * (1 - len(not_passed) / len(good)) if good else 100
    failed = sum(one.verdict == "fail" for one in good)
    print()
    bad_count = len(outcomes) - len(good)
    report("Spoiled records: bad units passed", len(false_passes), at_most=0, detail=f"of {bad_count}")
    report(
        "Fair records: good units passed, %",
        passed_percent,
        at_least=LEAST_GOOD_PASSED_PERCENT,
        detail=f"of {len(good)}",
    )
    report("Fair records: good units failed", failed, at_most=0)
    report("Exceptions other than gearnorm's own", len(crashes), at_most=0)
    return not (false_passes or failed or crashes) and passed_percent >= LEAST_GOOD_PASSED_PERCENT


def show_unit(seed, folder):
    draw, kind, trial = make_unit(seed)
    outcome = one_unit(seed)
    print(f"A {'good' if draw.good else 'bad'} unit: {trial.type}, {kind}, {trial.layout}")
    print("Spoilers:", ", ".join(draw.spoilers) or "none")
    for truth, (name, limit) in zip(trial.truth.values(), trial.limits.items(), strict=True):
        print(f"{name}: truth {truth:.5g}, limit {limit}")
    print("Verdict:", outcome.verdict, outcome.error)
    if folder:
        folder.mkdir(parents=True, exist_ok=True)
        print(trial.write(folder))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--units", type=int, default=UNITS, help="how many units, good and bad")
    parser.add_argument("--first", type=int, default=0, help="the seed of the first of them")
    parser.add_argument("--workers", type=int, help="processes; by default one for each core")
    parser.add_argument("--seed", type=int, help="show this unit alone")
    parser.add_argument("--write", type=Path, metavar="FOLDER", help="write that unit's files here")
    arguments = parser.parse_args()
    if arguments.seed is not None:
        show_unit(arguments.seed, arguments.write)
        return 0
    if arguments.write:
        parser.error("--write needs --seed")
    with ProcessPoolExecutor(arguments.workers) as pool:
        outcomes = list(pool.map(one_unit, range(arguments.first, arguments.first + arguments.units), chunksize=20))
    return 0 if summarise(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
