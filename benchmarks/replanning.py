"""Re-planning after delays, the worth of the robustness cost, and the time that a report takes.

    python benchmarks/replanning.py PROBLEM.json

Times in the problem must be minutes. Each change of door is priced at the first plan's mean cost
for a visit. The report is opened in Chromium if that is on the PATH.
"""

import argparse
import random
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import attrs

import dockopt
from dockopt import Cost, Plan, Problem
from dockopt.analysis import simulate

DELAYED, LEAST_DELAY, MOST_DELAY, REPLAN_SECONDS = 20, 30, 90, 2
SAFE_GAP = 30
QUIET_CHROMIUM = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def delayed(problem: Problem, seed: int) -> Problem:
    rng, visits = random.Random(seed), list(problem.visits)
    for index in rng.sample(range(len(visits)), min(DELAYED, len(visits))):
        visit, delay = visits[index], rng.randint(LEAST_DELAY, MOST_DELAY)
        visits[index] = attrs.evolve(
            visit, earliest_start=visit.earliest_start + delay, latest_end=visit.latest_end + delay
        )
    return attrs.evolve(problem, visits=visits)


def replanning(problem: Problem, plan: Plan, price: float, days: int, workers: int | None) -> None:
    print(f"{DELAYED} visits delayed, {REPLAN_SECONDS} s of search, each change at {price:,.0f}:")
    for seed in range(days):
        day = delayed(problem, seed)
        result = dockopt.solve(
            day, initial=plan, change_cost=price, time_limit=REPLAN_SECONDS, workers=workers
        )
        if result.plan is None:
            print(f"  day {seed}: {result.status}")
            continue
        valid = "valid" if dockopt.check(day, result.plan).valid else "NOT VALID"
        print(
            f"  day {seed}: {valid} after {result.history[0][0]:.2f} s, "
            f"{len(result.changes.moved)} moved, cost {result.cost / plan.cost - 1:+.2%}"
        )


def stress(problem: Problem, plan: Plan, price: float, seconds: float, workers: int | None) -> None:
    """A gap of nothing costs a quarter of what a visit does."""
    rate = round(price / 4 / SAFE_GAP, 2)
    costs = [*problem.costs, Cost("robustness", safe_gap=SAFE_GAP, rate=rate)]
    robust = dockopt.solve(attrs.evolve(problem, costs=costs), time_limit=seconds, workers=workers)
    for name, made in (("Without robustness", plan), (f"With it, at rate {rate}", robust.plan)):
        conflicts, cost = simulate(problem, made).mean_conflicts, dockopt.check(problem, made).cost
        print(f"{name}: {conflicts:.1f} conflicts a day, other costs {cost:,.0f}")


def report(source: Path, problem: Problem, plan: Plan) -> None:
    with tempfile.TemporaryDirectory() as folder:
        plan_file, page = Path(folder, "plan.json"), Path(folder, "plan.html")
        dockopt.save_plan(plan, plan_file, problem)
        began = time.perf_counter()
        command = [sys.executable, "-m", "dockopt", "report", source, plan_file, "--out", page]
        subprocess.run(command, check=True, capture_output=True)
        print(f"Report: {time.perf_counter() - began:.1f} s, {page.stat().st_size / 1e6:.1f} MB")
        if chromium := shutil.which("chromium"):
            open_in(chromium, page)


def open_in(chromium: str, path: Path) -> None:
    from playwright.sync_api import sync_playwright

    errors, requests = [], []
    with sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=chromium, args=QUIET_CHROMIUM).new_page()
        page.on("console", lambda message: message.type == "error" and errors.append(message))
        page.on("pageerror", lambda error: errors.append(error))
        page.on(
            "request", lambda request: request.url != path.as_uri() and requests.append(request)
        )
        began = time.perf_counter()
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-ready]")
        seconds = time.perf_counter() - began
    print(f"Drawn in {seconds:.1f} s, with {len(errors)} errors and {len(requests)} requests")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("problem", type=Path)
    parser.add_argument("--seconds", type=float, default=10, help="for each plan from scratch")
    parser.add_argument("--days", type=int, default=5, help="sets of delays to re-plan for")
    parser.add_argument("--workers", type=int)
    given = parser.parse_args()
    problem = dockopt.load_problem(given.problem)
    first = dockopt.solve(problem, time_limit=given.seconds, workers=given.workers)
    if first.plan is None:
        sys.exit(str(first))
    price = first.cost / len(problem.visits)
    replanning(problem, first.plan, price, given.days, given.workers)
    stress(problem, first.plan, price, given.seconds, given.workers)
    report(given.problem, problem, first.plan)


if __name__ == "__main__":
    main()
