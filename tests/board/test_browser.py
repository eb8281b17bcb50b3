"""The board as a planner uses it, in headless Chromium. All costs are worked out by hand."""

import json
import subprocess
import sys
from contextlib import contextmanager

import pytest

from tests.board.day import MARKUP, serving, written
from tests.browsing import PHONE, bar, chromium, drag, expect, needs_chromium, quiet_page

pytestmark = needs_chromium

COMPILING = 300_000  # Milliseconds that the first search on a machine may take.


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def files(tmp_path):
    return written(tmp_path)


@pytest.fixture
def page(browser, files):
    with serving(*files) as client, quiet_page(browser, client.address) as page:
        yield page


@contextmanager
def killed_afterwards(*files):
    command = [sys.executable, "-m", "dockopt", "serve", *files, "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.kill()


def costs(page, cost, status="Valid plan"):
    expect(page.locator("#cost")).to_have_text(str(cost))
    expect(page.locator("#status")).to_have_text(status)


def drawn(page):
    nodes = page.locator("#chart [data-visit]").all()
    return {node.get_attribute("title"): "pinned" in node.get_attribute("class") for node in nodes}


def test_drag_pin_replan_undo_kill_and_find_the_same_plan(browser, files, cli):
    with killed_afterwards(*files) as address, quiet_page(browser, address) as page:
        drag(page, "A", "G2")
        expect(page.locator(".note")).to_have_text(
            ["G2 is held by B from 06:30 to 07:30", "+80", "+120"]
        )
        expect(page.locator("#hint")).to_contain_text("+40B starts at 06:30, but A holds G2")
        page.mouse.up()
        costs(page, 571, "Breaks 1 rule")
        assert page.locator(".bar.broken").all_inner_texts() == ["A", "B"]
        page.get_by_role("button", name="Pin").click()
        page.click("#replan")
        expect(page.locator("#overview")).to_contain_text(
            "BG2 at 06:30 → G1 at 06:30", timeout=COMPILING
        )
        page.click("#accept")
        expect(page.locator("#deciding")).to_be_hidden()
        costs(page, 561)
        drag(page, "C", "G2")
        page.mouse.up()
        costs(page, 565)
        page.click("#undo")
        costs(page, 561)
        before = drawn(page)
        assert sum(before.values()) == 1
    assert "Cost 561 " in " ".join(cli("check", *files).out.split())
    with killed_afterwards(*files) as address, quiet_page(browser, address) as page:
        assert drawn(page) == before
        page.click("#redo")
        costs(page, 565)


def test_dragging_to_another_time_to_swap_and_through_the_tray(page):
    drag(page, "B", "G2", across=bar(page, "B").bounding_box()["width"] / 3)
    page.mouse.up()
    costs(page, 531 + 2 * 20)
    page.keyboard.down("Shift")
    drag(page, "A", "G2")
    page.mouse.up()
    page.keyboard.up("Shift")
    costs(page, 571 + 40 - 10)
    drag(page, MARKUP, "G4")
    page.mouse.up()
    costs(page, 601 + 200)
    drag(page, "C", None)
    page.mouse.up()
    costs(page, 801 - 1, "Partial plan: not valid as it stands")
    assert page.locator("#tray .chip").all_inner_texts() == ["C · 08:00"]
    assert (page.inner_text("h1"), page.locator("img").count()) == (MARKUP, 0)


def test_the_keyboard_does_the_same(page):
    def press(keys):
        for key in keys.split():
            page.keyboard.press(key)

    page.focus("#gantt")
    press("ArrowDown Enter ArrowDown Shift+Enter")
    costs(page, 531 + 40 - 10)
    press("Control+z")
    costs(page, 531)
    press("ArrowDown Enter ArrowDown Escape Enter ArrowDown ArrowDown ArrowRight Enter")
    costs(page, 531 + 60 + 2 * 5)
    press("p")
    expect(page.locator(".bar.pinned")).to_have_text("B")
    press("Delete")
    expect(page.locator("#tray .chip")).to_have_count(2)


def test_the_day_is_edited_and_the_command_shown_gives_its_cost(page, cli):
    bar(page, "B").click()
    page.get_by_label("Minutes late").fill("45")
    page.keyboard.press("Enter")
    expect(page.locator("#details")).to_contain_text("Time07:15 to 08:15")
    bar(page, MARKUP).click()
    page.get_by_role("button", name="Cancel visit").click()
    costs(page, 31)
    page.click('.name[title="G1"]')
    page.get_by_label("From").fill("08:30")
    page.keyboard.press("Enter")
    costs(page, 31, "Breaks 1 rule")
    page.fill("#now", "06:10")
    page.keyboard.press("Enter")
    expect(page.locator("#legend")).to_contain_text("Started (1)")
    ran = cli(*page.locator("#overview code").text_content().replace('"', "").split()[1:])
    assert (ran.status, ran.err) == (1, "")
    assert "Cost 31 " in " ".join(ran.out.split())


def test_a_changed_input_is_offered_and_a_download_is_whole(page, files):
    files[0].write_text(files[0].read_text().replace("500", "300"))
    expect(page.locator("#stale")).to_contain_text("day.json")
    page.click("#reload")
    costs(page, 331)
    page.click("text=Save as")
    with page.expect_download() as saved:
        page.click("text=JSON")
    assert json.loads(saved.value.path().read_bytes())["cost"] == 331


def test_a_phone_solves_from_nothing_and_moves_by_tapping(browser, files):
    with serving(files[0]) as client, quiet_page(browser, client.address, **PHONE) as page:
        page.tap("#solve")
        page.tap("#accept", timeout=COMPILING)
        expect(page.locator("#deciding")).to_be_hidden()
        costs(page, 531)
        bar(page, "A").tap()
        page.get_by_role("button", name="G3 at 06:00").tap()
        costs(page, 611)
        assert page.evaluate("document.documentElement.scrollWidth") == 390
