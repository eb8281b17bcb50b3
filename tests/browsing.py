"""Headless Chromium, with pages that note every error and every request to anywhere else."""

import shutil
from contextlib import contextmanager

import pytest

from benchmarks.replanning import QUIET_CHROMIUM

playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
expect = playwright.expect

CHROMIUM = shutil.which("chromium")
PHONE = {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True}
needs_chromium = pytest.mark.skipif(CHROMIUM is None, reason="chromium is not on the PATH")


@contextmanager
def chromium():
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=QUIET_CHROMIUM)
        yield browser
        browser.close()


@contextmanager
def quiet_page(browser, address, **device):
    """Whatever the block does, it causes no error and no request beyond the page's own place."""
    page, noise = browser.new_page(**device or {"viewport": {"width": 1400, "height": 900}}), []
    home = address.partition("?")[0]
    page.on("console", lambda message: message.type == "error" and noise.append(message.text))
    page.on("pageerror", noise.append)
    page.on("request", lambda request: request.url.startswith(home) or noise.append(request.url))
    page.goto(address)
    page.wait_for_selector("body[data-ready]")
    yield page
    page.close()
    assert noise == []


def bar(page, visit):
    """A visit's element, on the chart or in the tray."""
    return page.locator(f'#chart [data-visit][title^="{visit}: "]')


def drag(page, visit, door, across=0):
    """Takes a visit to a door and holds it there."""
    start = bar(page, visit).bounding_box()
    row = page.locator(f'#gantt .name[title="{door}"]' if door else "#tray").bounding_box()
    x = start["x"] + start["width"] / 2
    page.mouse.move(x, start["y"] + start["height"] / 2)
    page.mouse.down()
    is_timeline = page.locator("#gantt .sheet").count()
    page.mouse.move(x + across if is_timeline else row["x"] + 9, row["y"] + 9, steps=2)
