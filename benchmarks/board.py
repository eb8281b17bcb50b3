"""How fast the board opens, answers a drop and scrolls: on a day, and on that day repeated.

`python -m benchmarks.board dfw.json` needs Playwright, and chromium on the PATH.
"""

import json
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median, quantiles

from playwright.sync_api import Browser, Page, sync_playwright

import dockopt
from benchmarks.explain import repeated, some_plan
from benchmarks.replanning import QUIET_CHROMIUM

WEEK, DROPS = 7_000, 12

# From letting go until the frame after the one that shows the server's answer.
TIME_A_DROP = """() => { window.answered = new Promise((resolve, reject) => {
  let began;
  setTimeout(() => reject(new Error("the drop changed nothing")), 20000);
  addEventListener("pointerup", (event) => (began = event.timeStamp), { once: true });
  const done = () => resolve(performance.now() - began);
  const painted = () => requestAnimationFrame(() => setTimeout(done));
  new MutationObserver(painted).observe(document.body, { attributeFilter: ["data-revision"] });
}) }"""
# The time between frames while the chart moves 30 pixels across and 6 down in each.
TIME_FRAMES = """async () => {
  const times = [];
  while (times.length < 300) {
    document.getElementById("gantt").scrollBy(30, 6);
    times.push(await new Promise(requestAnimationFrame));
  }
  return times.slice(1).map((time, n) => time - times[n]);
}"""


@contextmanager
def serving(document: dict) -> Iterator[tuple[str, float]]:
    """The address, and the seconds from the command's start until it was printed."""
    with tempfile.TemporaryDirectory() as folder:
        source, plan = Path(folder, "problem.json"), Path(folder, "plan.json")
        source.write_text(json.dumps(document))
        problem = dockopt.load_problem(source)
        dockopt.save_plan(some_plan(problem), plan, problem)
        print(problem)
        command = [sys.executable, "-m", "dockopt", "serve", source, plan, "--no-browser"]
        began = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                yield server.stdout.readline().strip(), time.perf_counter() - began
            finally:
                server.terminate()


def drop(page: Page, row: int) -> float:
    """Milliseconds. The visit is held for half a second, and goes six rows down."""
    chart = page.locator("#gantt").bounding_box()
    boxes = page.locator(".bar").evaluate_all("bars => bars.map(b => b.getBoundingClientRect())")
    inside = [b for b in boxes if chart["x"] + 90 < b["x"] < chart["x"] + chart["width"] - 90]
    box = min(inside, key=lambda box: abs(box["y"] - chart["y"] - 60 - 26 * row))
    page.mouse.move(box["x"] + 5, box["y"] + 9)
    page.mouse.down()
    page.mouse.move(box["x"] + 5, box["y"] + 9 + 6 * 26, steps=4)
    page.wait_for_timeout(500)
    page.evaluate(TIME_A_DROP)
    page.mouse.up()
    return page.evaluate("window.answered")


def measure(browser: Browser, document: dict) -> None:
    page = browser.new_page(viewport={"width": 1440, "height": 900})
    with serving(document) as (address, listening):
        began = time.perf_counter()
        page.goto(address)
        page.wait_for_selector("body[data-ready]")
        print(f"  listens after {listening:.2f} s, drawn {time.perf_counter() - began:.2f} s later")
        drops = [drop(page, row) for row in range(DROPS)]
        print(f"  a drop: median {median(drops):.0f} ms, most {max(drops):.0f} ms")
        frames = page.evaluate(TIME_FRAMES)
        middle, slow = median(frames), quantiles(frames, n=20)[-1]
        print(f"  frames: median {middle:.0f}, 1 in 20 {slow:.0f}, most {max(frames):.0f} ms")
        page.close()


def main(path: Path) -> None:
    day = json.loads(path.read_text())
    with sync_playwright() as driver:
        browser = driver.chromium.launch(
            executable_path=shutil.which("chromium"), args=QUIET_CHROMIUM
        )
        for document in (day, repeated(day, 0, WEEK)):
            measure(browser, document)
        browser.close()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
