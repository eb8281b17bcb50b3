"""Only a browser can show that the page draws, stays offline, and keeps names as text."""

import shutil

import attrs
import pytest

from dockopt import Cost, Door
from dockopt.report import Report
from tests.report.day import EARLIER, IMAGE, MARKUP, PLAN, PROBLEM

playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
CHROMIUM = shutil.which("chromium")
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="chromium is not on the PATH")


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "plan.html"
    doors = [*PROBLEM.doors, *(Door(f"G{number}") for number in range(50))]  # For the lowest rows.
    (flow,) = PROBLEM.costs
    costs = [Cost("flow", name=flow.name, flows=flow.options["flows"], distances=[[1] * 53] * 53)]
    Report(attrs.evolve(PROBLEM, doors=doors, costs=costs), PLAN, against=EARLIER).save(path)
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        page, noise = browser.new_page(viewport={"width": 1400, "height": 900}), []
        page.on("console", lambda message: message.type == "error" and noise.append(message.text))
        page.on("pageerror", noise.append)
        page.on("request", lambda request: request.url != path.as_uri() and noise.append(request))
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-ready]")
        yield page, noise
        browser.close()


@pytest.fixture
def page(opened):
    """Whatever a test does, it causes no error and no request."""
    page, noise = opened
    page.click("#reset")
    yield page
    assert noise == []


def wait_for_range(page, chart, condition):
    """Polls from outside, since the page's own policy forbids evaluating text."""
    for _ in range(100):
        if condition(*page.evaluate(f"document.getElementById('{chart}').layout.xaxis.range")):
            return
        page.wait_for_timeout(50)
    pytest.fail(f"{chart} did not zoom")


def test_every_chart_is_drawn_and_names_stay_text(page):
    assert page.locator(".chart .plot-container").count() == 5
    assert page.title() == f"{MARKUP} · dockopt"
    assert page.inner_text("h1") == page.inner_text("#changes .link") == MARKUP
    assert page.locator("#gantt .bartext", has_text=MARKUP).bounding_box()["height"] >= 9
    assert page.locator("b, img").count() == 0


def test_hovering_shows_the_details(page):
    page.locator("#gantt .bartext", has_text="waits").hover(force=True)
    playwright.expect(page.locator("#gantt .hovertext")).to_contain_text("Waits: 20 min")


def test_searching_finds_a_visit_and_zooms_to_it(page):
    page.fill("#search", "</SCRIPT>")
    playwright.expect(page.locator("#details")).to_contain_text(IMAGE)
    wait_for_range(page, "gantt", lambda _, end: end.startswith("2026-03-14 08:00"))
    page.fill("#search", "remote")
    playwright.expect(page.locator("#matches")).to_contain_text("2 found")


def test_dragging_zooms_both_charts_of_time(page):
    wait_for_range(page, "gantt", lambda begin, _: begin < "2026-03-14 06:00")
    page.evaluate("window.scrollTo(0, 0)")
    box = page.locator("#gantt .nsewdrag").first.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 200)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] * 0.8, box["y"] + 200, steps=3)
    page.mouse.up()
    wait_for_range(page, "occupancy", lambda begin, _: begin > "2026-03-14 07:45")
