"""A real ``gearnorm serve`` on a free port of the loopback address, and a real Chromium."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

CHROMIUM = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, ("chromium", "google-chrome"))), None)


@pytest.fixture(scope="session")
def serving():
    """GEARNORM_COMMAND names another installation to test, such as that of the wheel."""

    @contextmanager
    def start(folder, *flags):
        command = [own] if (own := os.environ.get("GEARNORM_COMMAND")) else [sys.executable, "-m", "gearnorm"]
        command += ["serve", "--port", "0", "--no-browser", *flags]
        environment = os.environ | {"TMPDIR": str(folder)}
        with subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True) as process:
            try:
                yield re.search(r"http://\S+", process.stdout.readline())[0], process
            finally:
                process.terminate()

    return start


@pytest.fixture(scope="session")
def address(serving, tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server")) as (address, _):
        yield address


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("Chromium is not installed: put it on PATH, or name it in CHROMIUM")
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-quic"])


@pytest.fixture
def page(browser, address):
    """Every test also shows that the page asks no other host, opens no dialog and has no fault in its script."""
    page, faults = browser.new_page(viewport={"width": 1280, "height": 900}, locale="en-GB"), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: address in request.url or faults.append(request.url))
    page.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
    page.goto(address)
    yield page
    page.set_viewport_size({"width": 800, "height": 900})
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth") and faults == []
    page.close()
