"""The site in real Chromium, opened from disk."""

from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from helpers import CHROMIUM
from playwright.sync_api import sync_playwright

pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="no Chromium found on PATH")


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


def test_every_page_works_offline_at_phone_width(browser, dossier):
    folder = dossier("published")
    page = browser.new_page(viewport={"width": 360, "height": 740}, offline=True)
    requests, complaints, links, anchors = [], [], set(), {}
    page.on("request", lambda request: requests.append(request.url))
    page.on("requestfailed", lambda request: complaints.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    for path in folder.glob("*.html"):
        page.goto(path.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, path.name
        assert page.evaluate("[...document.images].every(i => i.naturalWidth > 0 && i.alt)")
        assert page.locator("h1").count() == 1
        assert page.locator("merror, script").count() == 0
        links |= set(page.evaluate("[...document.links].map(a => a.href)"))
        anchors[path] = page.evaluate("[...document.querySelectorAll('[id]')].map(e => e.id)")
    assert complaints == []
    assert all(url.startswith(folder.as_uri()) for url in requests)
    for link in map(urlsplit, links):
        target = Path(unquote(link.path))
        assert link.scheme == "file"
        assert target.is_file()
        assert not link.fragment or link.fragment in anchors[target]


def test_mathematics_is_drawn(browser, dossier):
    page = browser.new_page()
    page.goto((dossier("published") / "bayesian_rates-08_discrete_events.html").as_uri())
    assert page.evaluate("document.fonts.ready.then(f => [...f].map(x => x.status))") == ["loaded"]
    stack = page.locator("#binomial mfrac")
    top, bottom = (stack.locator("mi").nth(i).bounding_box() for i in (0, 1))
    assert top["y"] + top["height"] <= bottom["y"]
    bracket = page.locator("#binomial mrow:has(> mfrac) > mo").first.bounding_box()
    assert bracket["height"] >= 0.8 * stack.bounding_box()["height"]


def test_navigation_and_folded_code(browser, dossier):
    page = browser.new_page(viewport={"width": 360, "height": 740})
    page.goto((dossier("published") / "index.html").as_uri())
    page.click(".menu summary")
    page.click(".menu >> text=Bayesian inference")
    code = page.locator(".code").last
    assert not code.locator("pre").is_visible()
    code.locator("summary").click()
    assert code.locator("pre").is_visible()
    page.click("[rel=next]")
    assert "Bounds from a fault history" in page.inner_text("h1")


def test_a_phone_shows_each_claims_status_and_a_long_page_has_contents(browser, dossier):
    page = browser.new_page(viewport={"width": 400, "height": 740})
    page.goto((dossier("published") / "index.html").as_uri())
    boxes = [cell.bounding_box() for cell in page.locator("#claims td:last-child").all()]
    assert len(boxes) > 5
    assert all(box["x"] + box["width"] <= 400 for box in boxes)
    page.click(".on-page summary")
    page.click(".on-page >> text=When to assess again")
    assert "When to assess again" in page.inner_text("h2:target")


def test_the_current_entry_is_in_view_and_one_switch_shows_all_code(browser, dossier):
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.goto((dossier("published") / "monitoring-03_overbound.html").as_uri())
    box = page.locator(".side [aria-current]").bounding_box()
    assert 0 < box["y"] < 720 - box["height"]
    shown = "[...document.querySelectorAll('.code pre')].map(e => e.checkVisibility())"
    assert not any(page.evaluate(shown))
    page.check(".all-code input")
    assert set(page.evaluate(shown)) == {True}
