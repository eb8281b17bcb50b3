"""Solve truck-to-door assignment files as freight tables: python benchmarks/tdap.py FOLDER

The files are those of Gelareh et al. (2016), in pairs: NAME.cd holds the doors, and NAME.cf the
trucks and their cargo. A truck holds one door from its arrival to its departure, or gets none.
A shipment is made if its second truck leaves after its first has arrived and the pallets have
crossed. That costs the time between the doors times their rate; any other shipment costs its
pallets times their penalty. The files' storage limit is not read.
"""

import argparse
from pathlib import Path
from typing import Any

import numpy as np

import dockopt

OPTIMA = {"10_3_0": 3105, "14_6_1": 6363, "18_4_2": 12626, "20_6_0": 17504, "25_6_1": 9627}


def scenario_of(trucks_file: Path) -> dict[str, Any]:
    (count,), _, *matrices = _lines(trucks_file.with_suffix(".cd"))
    doors = int(count)
    minutes, rates = np.array(matrices[: 2 * doors], float).reshape(2, doors, doors)
    (count,), *rows = _lines(trucks_file)
    stays, cargo = rows[: int(count)], rows[2 * int(count) :]
    return {
        "domain": "freight",
        "name": trucks_file.stem.removeprefix("data_"),
        "transfer": "live",
        "transfer_speed": 1,
        "costs": [],
        "tables": {
            "doors": [{"door": f"D{door}"} for door in range(doors)],
            "distances": minutes,
            "trip_costs": minutes * rates,
            "trucks": [_truck(f"T{number}", *stay) for number, stay in enumerate(stays)],
            "shipments": [  # The lag is the minute by which the second truck must leave later.
                {"from": f"T{one}", "to": f"T{other}", "pallets": pallets, "miss_cost": penalty}
                | {"lag": 1}
                for one, other, pallets, penalty in cargo
            ],
        },
    }


def _lines(path: Path) -> list[list[str]]:
    lines = path.read_text(encoding="latin-1").splitlines()
    return [line.split() for line in lines if line.strip() and not line.startswith("//")]


def _truck(name: str, arrival: str, departure: str) -> dict[str, Any]:
    start, end = (60 * int(time[:-3]) + int(time[-2:]) for time in (arrival, departure))
    return {
        "truck": name,
        "direction": "both",
        "arrival": arrival,
        "duration": end - start,
        "max_wait": 0,
        "turn_away_cost": 0,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=2)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    for path in sorted(arguments.folder.glob("*.cf")):
        problem = dockopt.load_problem(scenario_of(path))
        result = dockopt.solve(
            problem, time_limit=arguments.seconds, seed=arguments.seed, workers=1
        )
        known = f", published optimum {OPTIMA[problem.name]:,}" if problem.name in OPTIMA else ""
        print(f"{problem.name}: {result.plan.cost:,.0f}{known}")


if __name__ == "__main__":
    main()
