"""Run the manual. A page is one story, told in a folder that holds the demo's files.

A block with ``title="NAME"`` is saved under that name, ``sh`` and ``python`` blocks run, and a command that is
meant to exit with another code than 0 ends with ``# exits N``. Blocks marked ``sh setup`` belong to ``.ci/run``.
Each line of a block titled "It prints" must be among what the block before it printed; "…" stands for anything.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import reference

import gearnorm

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)([^\n]*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


@pytest.mark.skipif(os.name == "nt", reason="the manual's commands are for a POSIX shell")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_command_and_snippet_runs(page, tmp_path):
    folder, site = tmp_path / "work", tmp_path / "site"
    shutil.copytree(ROOT / "examples" / "gearnorm_examples", folder, ignore=shutil.ignore_patterns("*.py*", "__*"))
    environment = os.environ | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        # What a page installs goes into a folder of its own, with no download. pip reads this 0 as "no isolation".
        "PYTHONPATH": os.pathsep.join(filter(None, [str(site), os.getenv("PYTHONPATH")])),
        "PIP_TARGET": str(site),
        "PIP_UPGRADE": "1",
        "PIP_NO_DEPS": "1",
        "PIP_NO_INDEX": "1",
        "PIP_NO_BUILD_ISOLATION": "0",
    }

    def run(command, code=0):
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=600)
        assert done.returncode == code, f"{command[-1]}\n{done.stdout[-2000:]}\n{done.stderr[-2000:]}"
        return done.stdout

    printed = ""
    for language, marks, body in BLOCK.findall(page.read_text(encoding="utf-8")):
        if "It prints" in marks:
            for line in body.splitlines():
                pattern = ".*".join(
                    r"\s+".join(map(re.escape, piece.split(" "))) for piece in " ".join(line.split()).split("…")
                )
                assert re.search(pattern, printed), f"{line}\nis not in\n{printed}"
        elif title := re.search(r'title="([^"]+)"', marks):
            (folder / title[1]).parent.mkdir(parents=True, exist_ok=True)
            (folder / title[1]).write_text(body, encoding="utf-8")
        elif language == "python":
            run([sys.executable, "-c", body])
        elif language == "sh" and "setup" not in marks:
            printed = ""
            for line in body.replace("\\\n", " ").splitlines():
                printed += run(["sh", "-c", line], int((re.search(r"# exits (\d)", line) or [0, 0])[1]))
        else:
            assert language in ("text", "sh"), f"a {language or 'plain'} block that nothing runs: {body[:60]}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_page_on_the_norm_has_every_ruling_and_erratum():
    page, rules = (ROOT / "docs" / "norm.md").read_text(encoding="utf-8"), gearnorm.load_standard().rules
    assert [
        remark for remark in rules.rulings + rules.errata if f"| {remark.where} | {remark.text} |" not in page
    ] == []


@pytest.mark.parametrize("id", ["gbt30819:2024", "iso1328-1:1995", "iso1328-1:2013"])
def test_the_page_on_standards_has_every_ruling(id):
    page = (ROOT / "docs" / "standards.md").read_text(encoding="utf-8")
    assert [ruling for ruling in gearnorm.load_standard(id).rules.rulings if ruling not in page] == []


def test_the_reference_is_that_of_this_code():
    stale = [path.name for path, text in reference.pages().items() if path.read_text(encoding="utf-8") != text]
    assert stale == [], "run make docs"
