import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
import yaml
from hypothesis import settings

from gearnorm.cli import run

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("quick")
# Hypothesis also draws the constants of whatever modules are loaded, so examples would vary with the order of tests.
if hasattr(providers := sys.modules.get("hypothesis.internal.conjecture.providers"), "_local_constants"):
    providers._get_local_constants = lambda: providers._local_constants


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=lambda word: pytest.fail(f"{word} in JSON"))

    def refused(self, *words):
        assert (self.code, self.out) == (2, ""), self
        assert len(self.err.splitlines()) <= 2
        assert "unexpected" not in self.err
        for word in words:
            assert word in self.err


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        capsys.readouterr()
        code = run([str(argument) for argument in arguments])
        return Outcome(code, *capsys.readouterr())

    return command


@pytest.fixture
def write(tmp_path):
    """Writes text, bytes or, as YAML, a mapping."""

    def file(name, content, encoding="utf-8"):
        if isinstance(content, dict):
            content = yaml.safe_dump(content, sort_keys=False, allow_unicode=True)
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return file


@pytest.fixture
def recordings():
    """Other people's recordings, which are not part of the project."""
    folder = Path(os.environ.get("GEARNORM_RECORDINGS", Path(__file__).parents[2] / "shared" / "recordings"))
    if not folder.is_dir():
        pytest.skip("no real recordings here: set GEARNORM_RECORDINGS to their folder")
    return folder


@pytest.fixture
def install(tmp_path):
    """Installs a project into a folder of its own, with no download. Gives a function that runs a module beside it."""
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join(filter(None, [str(tmp_path / "site"), os.getenv("PYTHONPATH")]))
    }

    def module(*arguments):
        command = [sys.executable, "-m", *map(str, arguments)]
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=300)

    def project(folder):
        flags = ("--no-index", "--no-deps", "--no-build-isolation", "--target", tmp_path / "site")
        done = module("pip", "install", *flags, folder)
        assert done.returncode == 0, done.stderr
        return module

    return project
