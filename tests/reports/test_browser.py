"""The pages in a real Chromium."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

import gearnorm
from subjects import subject

CHROMIUM = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, ("chromium", "google-chrome"))), None)
pytestmark = pytest.mark.skipif(
    not CHROMIUM, reason="Chromium is not installed: put it on PATH, or name it in CHROMIUM"
)

# The elements that reach past the window, or that hide part of what they hold.
CUT_OFF = """() => [...document.querySelectorAll('body *:not(.running), body')].filter(element => {
    const box = element.getBoundingClientRect(), holder = element.closest('svg');
    if (holder && holder !== element) {
        const frame = holder.getBoundingClientRect();
        return element.tagName === 'text' &&
            (box.left < frame.left - 2 || box.right > frame.right + 2 || box.top < frame.top - 2);
    }
    return box.right > innerWidth + 1 || box.left < -1 ||
        (element.clientWidth && element.scrollWidth > element.clientWidth + 1);
}).map(element => element.tagName + ' ' + element.textContent.slice(0, 40))"""
# A phone, A4, the narrowest window of each layout, and A4 within the margins of paper.
VIEWS = [(360, "screen"), (794, "screen"), (761, "screen"), (961, "screen"), (688, "print")]


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-quic"])


@pytest.mark.parametrize("lang", ["en", "ru"])
@pytest.mark.parametrize("name", ["pass", "fail", "undecided", "lot", "series", "sheet"])
def test_no_error_no_request_and_nothing_cut_off(browser, tmp_path, name, lang):
    gearnorm.save(subject(name), path := tmp_path / "report.html", style=gearnorm.Style(lang))
    page, events = browser.new_page(offline=True), []
    page.on("console", lambda message: events.append(message.text))
    page.on("pageerror", lambda error: events.append(error))
    page.on("request", lambda request: events.append(request.url))
    page.goto(path.as_uri())
    for width, media in VIEWS:
        page.set_viewport_size({"width": width, "height": 800})
        page.emulate_media(media=media)
        assert page.evaluate(CUT_OFF) == [], (width, media)
    assert events == [path.as_uri()]
    page.close()


@pytest.mark.parametrize(("name", "word"), [("pass", "✓ PASS"), ("fail", "✗ FAIL"), ("undecided", "? UNDECIDED")])
def test_the_first_screen_of_a_phone_gives_the_verdict_in_words(browser, tmp_path, name, word):
    gearnorm.save(subject(name), path := tmp_path / "report.html")
    page = browser.new_page(viewport={"width": 360, "height": 640}, forced_colors="active", offline=True)
    page.goto(path.as_uri())
    banner = page.locator(".banner")
    assert all(text in banner.inner_text() for text in (word, "Grade reached", subject(name).summary))
    assert banner.bounding_box()["y"] + banner.bounding_box()["height"] < 640
    assert all(
        text[0] in "✗▽○" for text in page.locator("td.fail, td.conditional-fail, td.not-assessed").all_inner_texts()
    )
    page.close()
