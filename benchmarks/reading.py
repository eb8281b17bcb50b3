"""The time and memory that reading a scenario takes, at a usual size and at ten times that.

Each pack's example is repeated day after day. A season is such a table of 100,000 rows, from which
`where` takes one day.
"""

import csv
import shutil
import subprocess
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path
from typing import NamedTuple

import dockopt
from benchmarks.memory import peak_megabytes
from dockopt.output.notices import held_warnings
from dockopt.registry.plugins import Registry


class Example(NamedTuple):
    visits: str
    pairs: str
    day: date
    usual_days: int


EXAMPLES = {
    "airport": Example("flights", "transfers", date(2026, 6, 12), 7),
    "freight": Example("trucks", "shipments", date(2026, 3, 16), 6),
}
NAMES = ("flight", "truck", "from", "to")
SEASON = 100_000


def example_of(domain: str) -> Path:
    return Registry().find("domain", domain).value.example


def write(domain: str, folder: Path, days: int | None) -> Path:
    """With no number of `days`, a season."""
    example, scenario = EXAMPLES[domain], folder / "scenario.toml"
    shutil.copytree(example_of(domain), folder)
    visits, pairs = (folder / f"{name}.csv" for name in (example.visits, example.pairs))
    repeat(pairs, example.day, days or 1)
    repeat(visits, example.day, days or SEASON // (visits.read_text().count("\n") - 1))
    if days is None:
        table = f'{{ file = "{visits.name}", where = {{ date = {example.day} }} }}'
        scenario.write_text(scenario.read_text().replace(f'"{visits.name}"', table))
    return scenario


def repeat(path: Path, first: date, days: int) -> None:
    with path.open(newline="") as file:
        rows = list(csv.DictReader(file))
    dated = ["date"] * ("arrival" in rows[0])
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, [*rows[0], *dated])
        writer.writeheader()
        for number in range(days):
            day = str(first + timedelta(number))
            for row in rows:
                moved = {name: cell.replace(str(first), day) for name, cell in row.items()}
                named = {name: f"{row[name]}-{number}" for name in NAMES if name in row}
                writer.writerow(moved | named | dict.fromkeys(dated, day))


def measure(scenario: Path) -> str:
    """The example is read first, so that neither figure counts the imports."""
    with held_warnings():
        dockopt.load_problem(example_of(scenario.parent.name) / scenario.name)
        began, before = time.process_time(), peak_megabytes()
        visits = len(dockopt.load_problem(scenario).visits)
    seconds, grown = time.process_time() - began, peak_megabytes() - before
    return f"{visits:,} | {seconds:.2f} s | {grown:.0f} MB"


def main() -> None:
    print("| Scenario | Visits | Time | Memory |\n| --- | --- | --- | --- |")
    for domain, example in EXAMPLES.items():
        for days in (example.usual_days, 10 * example.usual_days, None):
            with tempfile.TemporaryDirectory() as folder:
                scenario = write(domain, Path(folder, domain), days)
                command = [sys.executable, "-m", "benchmarks.reading", scenario]
                found = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True)
            size = f"{days} days" if days else "a day of a season"
            print(f"| {domain}, {size} | {found.stdout.strip()} |", flush=True)


if __name__ == "__main__":
    print(measure(Path(sys.argv[1]))) if sys.argv[1:] else main()
