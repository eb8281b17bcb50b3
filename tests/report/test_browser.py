"""Only a browser can show that the page draws, prints, stays offline, and keeps names as text."""

import re
from datetime import datetime

import attrs
import pytest

from dockopt import Assignment, Blocking, Clock, Cost, Door, Plan, Problem, Visit
from dockopt.report import Report
from tests.browsing import PHONE, bar, chromium, expect, needs_chromium, quiet_page
from tests.report.day import EARLIER, IMAGE, MARKUP, PLAN, PROBLEM

pytestmark = needs_chromium


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


def saved(report, folder):
    report.save(folder / "plan.html")
    return (folder / "plan.html").as_uri()


@pytest.fixture(scope="module")
def opened(browser, tmp_path_factory):
    doors = [*PROBLEM.doors, *(Door(f"G{number}") for number in range(50))]  # For the lowest rows.
    (flow,) = PROBLEM.costs
    costs = [Cost("flow", name=flow.name, flows=flow.options["flows"], distances=[[1] * 53] * 53)]
    stay = [
        Visit("T in", 400, 430, 30, part_of="T"),
        Visit("T out", 430, 460, 30, part_of="T", continues="T in"),
    ]
    problem = attrs.evolve(
        PROBLEM,
        doors=doors,
        costs=costs,
        visits=[*PROBLEM.visits, *stay],
        blockings=[Blocking("G0", "G1", buffer=5), Blocking("G2", "G3", other_visits=["waits"])],
    )
    towed = [Assignment("T in", "G0", 400), Assignment("T out", "G2", 430)]
    plan, earlier = (Plan([*one.assignments, *towed]) for one in (PLAN, EARLIER))
    address = saved(Report(problem, plan, against=earlier), tmp_path_factory.mktemp("report"))
    with quiet_page(browser, address) as page:
        yield page


@pytest.fixture
def page(opened):
    opened.select_option("#colour-by", "status")
    opened.click("#reset")
    return opened


def test_every_chart_is_drawn_and_names_stay_text(page):
    assert page.locator(".chart .plot-container").count() == 4
    assert page.title() == f"{MARKUP} · dockopt"
    assert page.inner_text("h1") == page.inner_text("#changes .link") == MARKUP
    assert bar(page, MARKUP).inner_text() == MARKUP
    assert page.inner_text("#tray .chip") == "left out · 06:40"
    assert page.locator("b, img").count() == 0


def test_details_and_flows_stand_beside_the_ruler(page):
    bar(page, "waits").click()
    expect(page.locator("#details")).to_contain_text("Waits20 min")
    expect(page.locator("#details")).to_contain_text(f"from pinned at {IMAGE}{MARKUP} flow 5")
    assert page.locator("path.flow").count() == page.locator(".bar.partner").count() == 1
    chart, details = (page.locator(part).bounding_box() for part in ("#gantt", "#details"))
    assert details["x"] >= chart["x"] + chart["width"]


def test_tows_are_linked_and_blocked_doors_shaded(page):
    assert page.locator("#gantt path.tow").count() == 1
    shade, blocker = page.locator("#gantt .blocked"), bar(page, "T in").bounding_box()
    assert shade.get_attribute("title") == "G1 is blocked by T in at G0"
    assert shade.bounding_box()["width"] == pytest.approx(blocker["width"] * 40 / 30, abs=1)
    limited = page.locator("#gantt .limited").get_attribute("title")
    assert limited == "G3 is blocked for some visits by T out at G2"


def test_searching_finds_visits_and_doors(page):
    page.fill("#search", "</SCRIPT>")
    expect(page.locator("#details")).to_contain_text(IMAGE)
    page.fill("#search", "remote")
    expect(page.locator("#matches")).to_contain_text("2 found")
    assert page.locator(".bar:not(.faded)").all_inner_texts() == ["remote 1", "remote 2"]
    page.fill("#search", "g49")
    expect(page.locator(".name.found")).to_have_text("G49")
    expect(page.locator(".name.found")).to_be_in_viewport()


def test_a_column_colours_and_filters(page):
    page.select_option("#colour-by", "airline")
    assert page.locator("#legend .entry").all_inner_texts() == [f"{IMAGE} (1)", "(blank) (7)"]
    expect(bar(page, MARKUP)).to_have_css("background-color", "rgb(0, 114, 178)")
    page.locator("#legend .entry").first.click()
    page.select_option("#colour-by", "status")
    assert page.locator(".bar:not(.faded)").all_inner_texts() == [MARKUP]


def test_the_figures_of_time_and_the_chart_zoom_together(page):
    def begins():
        return page.evaluate("document.getElementById('occupancy').layout.xaxis.range[0]")

    page.click("#zoom-in")  # From 05:58 to 10:02 by a third, around the middle.
    for _ in range(100):
        page.wait_for_timeout(30)
        if begins()[11:15] == "06:3":
            break
    assert begins()[11:15] == "06:3"
    before = bar(page, "waits").bounding_box()["width"]
    page.locator("#occupancy").scroll_into_view_if_needed()
    box = page.locator("#occupancy .nsewdrag").bounding_box()
    page.mouse.move(box["x"] + 5, box["y"] + 50)
    page.mouse.down()
    page.mouse.move(box["x"] + 5 + box["width"] / 2, box["y"] + 50, steps=3)
    page.mouse.up()
    page.wait_for_timeout(100)
    assert bar(page, "waits").bounding_box()["width"] == pytest.approx(2 * before, rel=0.02)


@pytest.fixture(scope="module")
def week(tmp_path_factory):
    """Thirty doors with a visit a day, and forty at once on the apron. The clocks change."""
    places = [(f"G{door}", 1440 * day + 40 * door) for day in range(7) for door in range(30)]
    places += [("apron", 600)] * 40
    visits = [Visit(f"XA{n}", start, start + 60, 60) for n, (_, start) in enumerate(places)]
    doors = [*(Door(f"G{door}") for door in range(30)), Door("apron", unlimited=True)]
    problem = Problem(doors, visits, clock=Clock(datetime(2026, 3, 27), timezone="Europe/Brussels"))
    plan = Plan([Assignment(f"XA{n}", *place) for n, place in enumerate(places)])
    return saved(Report(problem, plan), tmp_path_factory.mktemp("week"))


def test_a_week_has_names_on_a_phone_and_prints_whole(browser, week):
    with quiet_page(browser, week, **PHONE) as page:
        assert page.evaluate("document.documentElement.scrollWidth") == 390
        assert page.locator(".bar").count() < 100  # Of 250.
        page.fill("#search", "XA93")  # 3 days and 2 hours in, and an hour later by the clock.
        assert bar(page, "XA93").inner_text() == "XA93"
        assert bar(page, "XA93").get_attribute("title") == "XA93: G3, 03:00–04:00"  # noqa: RUF001
        page.fill("#search", "")
        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        names = page.locator("#pages .bar").all_text_contents()
        sheets = page.locator("#pages .page").count()
        assert set(names) - {""} == {f"XA{n}" for n in range(250)}
        for paper in ("A4", "Letter"):
            pdf = page.pdf(format=paper, landscape=True)
            assert len(re.findall(rb"/Type /Page\b", pdf)) == sheets + 2  # Summary and costs.


def test_a_standing_plan_is_a_floor(browser, tmp_path):
    doors = [Door("A", position=(0, 9), closures=[(50, 100)]), Door("B", position=(0, 0))]
    problem = Problem(doors, [Visit("X", 0, 100, 20), Visit("Y", 0, 100, 40)], timed=False)
    plan = Plan([Assignment("X", "A", 0), Assignment("Y", "A", 0)])
    with quiet_page(browser, saved(Report(problem, plan), tmp_path)) as page:
        above, below = page.locator("#gantt .card").all()
        assert above.inner_text().split() == ["A", "120%", "X", "Y"]
        assert above.bounding_box()["y"] < below.bounding_box()["y"]
        assert page.locator(".ruler").count() == 0
