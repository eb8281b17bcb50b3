"""A generated night's first valid plan, saving and peak memory: python benchmarks/freight.py"""

import argparse
import random
import time
from typing import Any

import dockopt
from benchmarks.memory import peak_megabytes

TRAILER = 26  # Pallets in a full one.


def generated_day(
    trucks: int = 600, doors: int = 150, shipments: int = 5000, seed: int = 0
) -> dict[str, Any]:
    """A night sort on an I-shaped floor, as a scenario.

    Half of the trucks arrive loaded between 18:00 and 23:00, most of them near the middle. Each of
    the others is fed by trucks that arrive in the three hours before it does. A third of the doors
    are inbound, a third mixed and a third outbound, in turn along the walls.
    """
    rng = random.Random(seed)
    inbound = sorted(round(rng.triangular(1080, 1380)) for _ in range(trucks // 2))
    outbound = sorted(round(rng.triangular(1170, 1470)) for _ in range(trucks - trucks // 2))
    pairs: set[tuple[int, int]] = set()
    feeders = [[i for i, at in enumerate(inbound) if 20 <= time - at <= 180] for time in outbound]
    if sum(map(len, feeders)) < shipments:
        raise ValueError(f"{trucks} trucks cannot make {shipments} shipments")
    while len(pairs) < shipments:
        if choices := feeders[target := rng.randrange(len(outbound))]:
            pairs.add((rng.choice(choices), target))
    largest = max(1, round(TRAILER * trucks / max(shipments, 1)) - 1)
    rows = [
        {
            "truck": f"{prefix}-{number}",
            "direction": direction,
            "arrival": arrival,
            "latest_departure": arrival + 360,
            "delay_cost": rng.choice([0.5, 1, 1.5]),
        }
        for prefix, direction, times in (("IN", "inbound", inbound), ("OUT", "outbound", outbound))
        for number, arrival in enumerate(times)
    ]
    modes = "inbound", "mixed", "outbound"
    return {
        "domain": "freight",
        "name": f"freight-{trucks}x{doors}",
        "date": "2026-03-16",
        "time_format": "minutes",
        "buffer": 5,
        "precedence": True,
        "transfer_speed": 100,
        "handling_rate": 40,
        "setup_time": 10,
        "floor": {"shape": "I", "door_spacing": 4, "width": 30},
        "tables": {
            "trucks": rows,
            "doors": [{"door": f"D{n + 1}", "mode": modes[n % 3]} for n in range(doors)],
            "shipments": [
                {"from": f"IN-{source}", "to": f"OUT-{target}", "pallets": rng.randint(1, largest)}
                for source, target in sorted(pairs)
            ],
        },
        "costs": [{"model": "pallets", "weight": 0.02}],
    }


def day(arguments: argparse.Namespace) -> None:
    scenario, began = generated_day(seed=arguments.seed), time.perf_counter()
    problem = dockopt.load_problem(scenario)
    print(f"Read in {time.perf_counter() - began:.1f} s")
    result = dockopt.solve(problem, time_limit=arguments.seconds, workers=arguments.workers)
    print(result)
    if result.history:
        print(f"First valid plan after {result.history[0][0]:.2f} s")
    print(f"Peak memory {peak_megabytes():.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="of the generated night")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--workers", type=int)
    day(parser.parse_args())


if __name__ == "__main__":
    main()
