"""How long explain and simulate take on a day that is repeated until it has 6,700 visits."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import dockopt
from dockopt.plugin import Draft

VISITS, DAY = 6_700, 1_440


def repeated(day: dict, slack: int, least: int = VISITS) -> dict:
    """A problem file with costs of the models flow and placement. Each visit may wait `slack`."""
    days = range(-(-least // len(day["visits"])))
    visits = [
        visit
        | {
            "id": f"{visit['id']}-{n}",
            "earliest_start": visit["earliest_start"] + n * DAY,
            "latest_end": visit["latest_end"] + n * DAY + slack,
            "delay_cost": 50,
        }
        for n in days
        for visit in day["visits"]
    ]
    costs = [
        cost | {"flows": [[f"{a}-{n}", f"{b}-{n}", x] for n in days for a, b, x in cost["flows"]]}
        if cost["model"] == "flow"
        else cost | {"costs": cost["costs"] * len(days)}
        for cost in day["costs"]
    ]
    return day | {"visits": visits, "costs": costs}


def some_plan(problem: dockopt.Problem) -> dockopt.Plan:
    draft, count = Draft(problem), len(problem.doors)
    for visit in sorted(range(len(problem.visits)), key=lambda v: problem.visits[v].earliest_start):
        for door in ((visit + step) % count for step in range(count)):
            if (start := draft.first_start(visit, door)) is not None:
                draft.place(visit, door, start)
                break
    return dockopt.Plan(draft.schedule().assignments(problem))


def seconds(*arguments: object) -> str:
    began = time.perf_counter()
    command = [sys.executable, "-m", "dockopt", *map(str, arguments)]
    subprocess.run(command, check=True, capture_output=True)
    return f"{time.perf_counter() - began:.2f}"


def main(path: Path) -> None:
    day = json.loads(path.read_text())
    doors = [door["id"] for door in day["doors"]]
    pairs = [{"door": a, "other_door": b} for a, b in zip(doors[:24:2], doors[1:24:2], strict=True)]
    weeks = {
        "fixed times": repeated(day, 0),
        "windows of 30": repeated(day, 30),
        "24 doors in blockings": repeated(day, 0) | {"blockings": pairs},
    }
    for name, week in weeks.items():
        with tempfile.TemporaryDirectory() as folder:
            source, plan = Path(folder, "problem.json"), Path(folder, "plan.json")
            source.write_text(json.dumps(week))
            problem = dockopt.load_problem(source)
            dockopt.save_plan(some_plan(problem), plan, problem)
            some = problem.visits[:: len(problem.visits) // 4]
            explained = ", ".join(seconds("explain", source, plan, visit.id) for visit in some)
            simulated = ", ".join(seconds("simulate", source, plan) for _ in range(3))
            print(f"{problem}, {name}: explain {explained} s; simulate {simulated} s")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
