"""Repeats the three experiments of Lim, Rodrigues and Zhu (2005), and prints them as Markdown.

python -m benchmarks.paper [--quick] [--scale FACTOR] [--update docs/paper.md]
"""

import argparse
import multiprocessing
import platform
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import dockopt
from benchmarks.paper_design import METHODS, Experiment, Instance, Run, Runs, experiments
from benchmarks.paper_report import report
from dockopt import paper
from dockopt.planning.solving import usable_cores

RESULTS = re.compile(r"(?<=<!-- results -->\n).*(?=<!-- end of results -->)", re.DOTALL)


def run(instance: Instance, method: str, cap: float) -> Run:
    solver, options = METHODS[method]
    problem = paper.generate(*instance.size, seed=instance.seed, des=instance.des)
    result = dockopt.solve(problem, solver=solver, options=options, time_limit=cap, workers=1)
    return Run(result.cost, result.seconds, result.status == "optimal", result.history)


def run_all(design: list[Experiment], processes: int) -> Runs:
    for solver in {solver for solver, _ in METHODS.values()}:  # Compile once, not in each process.
        dockopt.solve(paper.generate(2, 2), solver=solver, iterations=1, workers=1)
    with ProcessPoolExecutor(processes, multiprocessing.get_context("spawn")) as pool:
        futures = {
            (instance, method): pool.submit(run, instance, method, cap)
            for experiment in design
            for instance in experiment.instances
            for method, cap in experiment.caps.items()
        }
        runs = {}
        for key, future in futures.items():
            runs[key] = future.result()
            if sys.stderr.isatty():
                print(f"{len(runs)} of {len(futures)} runs", end="\r", file=sys.stderr)
    return runs


def processor() -> str:
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return named[1] if named else platform.machine()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--quick", action="store_true", help="fewer instances and lower caps")
    parser.add_argument("--scale", type=float, default=1, help="multiply every cap on time")
    parser.add_argument("--update", type=Path, metavar="PAGE", help="replace this page's results")
    arguments = parser.parse_args()
    page = arguments.update
    if page and not (page.is_file() and RESULTS.search(page.read_text(encoding="utf-8"))):
        parser.error(f"{page} has no results to replace")
    design, processes = experiments(arguments.quick, arguments.scale), usable_cores()
    setting = "quick" if arguments.quick else "full"
    text = (
        f"These figures are from the {setting} setting. Each run had one thread, and "
        f"{processes} ran at a time on {processor()}.\n\n"
        f"{report(*design, run_all(design, processes))}\n"
    )
    print(text)
    if page:
        page.write_text(RESULTS.sub(lambda _: text, page.read_text("utf-8")), "utf-8")


if __name__ == "__main__":
    main()
