"""The JSON of a wide set of inputs stays as it is. It may gain keys."""

import json
import math

import pytest

from pinned_cases import CASES, FOLDER, path_of, result_of

# The draws are taken at a curve's crests. Of two that are equal, the last bits of a processor choose one.
FROM_DRAWS = {"standard_error": 0.3, "least": 0.02, "most": 0.02, "probability": 0.2}


def differences(now, then, at=""):
    if isinstance(then, dict) and isinstance(now, dict):
        for key, value in then.items():
            yield from differences(now.get(key, "(missing)"), value, f"{at}.{key}")
    elif isinstance(then, list) and isinstance(now, list) and len(now) == len(then):
        for place, pair in enumerate(zip(now, then, strict=True)):
            yield from differences(*pair, f"{at}[{place}]")
    elif "grade_equivalent" in at and min(now or 0, then or 0) < -10:
        # The unrounded grade of what is not there is the logarithm of a rounding error, or of zero.
        yield from [f"{at}: {now} was {then}"] * (max(now or -99, then or -99) > -10)
    elif isinstance(then, float) and isinstance(now, int | float):
        if not math.isclose(now, then, rel_tol=FROM_DRAWS.get(at.rpartition(".")[2], 1e-4), abs_tol=1e-5):
            yield f"{at}: {now} was {then}"
    elif now != then:
        yield f"{at}: {str(now)[:600]} was {str(then)[:600]}"


@pytest.mark.parametrize("name", sorted(name for name in CASES if path_of(name).exists()))
def test_a_pinned_result_is_unchanged(name):
    changes = list(differences(result_of(name), json.loads(path_of(name).read_text(encoding="utf-8"))))
    assert not changes, "\n".join(changes[:12])


def test_every_pinned_file_has_its_case():
    assert set(FOLDER.glob("*.json")) <= set(map(path_of, CASES))
