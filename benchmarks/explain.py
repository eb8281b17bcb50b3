"""How long `dockopt explain` takes on a day that is repeated until it has 6,700 visits."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import dockopt
from dockopt.plugin import Draft

VISITS, DAY = 6_700, 1_440


def repeated(day: dict, slack: int) -> dict:
    """A problem file with costs of the models flow and placement. Each visit may wait `slack`."""
    days = range(-(-VISITS // len(day["visits"])))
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


def main(day: Path) -> None:
    for slack in (0, 30):
        with tempfile.TemporaryDirectory() as folder:
            source, plan = Path(folder, "problem.json"), Path(folder, "plan.json")
            source.write_text(json.dumps(repeated(json.loads(day.read_text()), slack)))
            problem = dockopt.load_problem(source)
            dockopt.save_plan(some_plan(problem), plan, problem)
            seconds = []
            for visit in problem.visits[:: len(problem.visits) // 4]:
                began = time.perf_counter()
                command = [sys.executable, "-m", "dockopt", "explain", source, plan, visit.id]
                subprocess.run(command, check=True, capture_output=True)
                seconds.append(f"{time.perf_counter() - began:.2f}")
            print(f"{problem}, windows of {slack}: {', '.join(seconds)} s")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
