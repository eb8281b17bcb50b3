"""Random days of six trucks and four doors, against a search that reads only their tables."""

import math
import random

import pytest

from tests.freight.building import solved


def random_day(seed):
    rng = random.Random(seed)
    trucks = []
    for direction, first in (("inbound", 360), ("outbound", 380)):
        for number in range(3):
            arrival, duration = first + rng.randrange(40), rng.randrange(20, 50)
            trucks.append(
                {
                    "truck": f"{direction}{number}",
                    "direction": direction,
                    "arrival": arrival,
                    "latest_departure": arrival + duration + rng.randrange(50, 160),
                    "duration": duration,
                    "delay_cost": rng.randrange(13),
                    "turn_away_cost": rng.choice([None] * 5 + [rng.randrange(300)]),
                }
            )
    modes = [
        "inbound",
        rng.choice(["inbound", "mixed"]),
        rng.choice(["mixed", "outbound"]),
        "outbound",
    ]
    shipments = [
        {"from": f"inbound{source}", "to": f"outbound{target}", "pallets": rng.randrange(1, 15)}
        for source, target in (divmod(pair, 3) for pair in rng.sample(range(9), 6))
    ]
    return {
        "domain": "freight",
        "time_format": "minutes",
        "buffer": rng.randrange(8),
        "precedence": rng.random() < 0.8,
        "transfer_speed": rng.choice([4, 7.5, 10]),
        "tables": {
            "trucks": trucks,
            "doors": [{"door": f"D{n}", "mode": mode} for n, mode in enumerate(modes)],
            "shipments": shipments,
            "distances": [[rng.randrange(5, 45) for _ in modes] for _ in modes],
        },
        "costs": [{"model": "pallets"}, {"model": "stranded_pallets", "cost": 25}],
    }


def least_cost(scenario):
    """Every choice of trucks to turn away, then every order of starts and every door."""
    tables, best = scenario["tables"], math.inf
    distances, loads = tables["distances"], tables["shipments"]

    def extend(waiting, placed, free, latest, cost):
        nonlocal best
        if cost >= best or not waiting:
            best = min(best, cost)
            return
        for name, truck in waiting.items():
            feeders = [load["from"] for load in loads if load["to"] == name]
            feeders = feeders if scenario["precedence"] else []
            if any(feeder in waiting for feeder in feeders):
                continue
            for door, row in enumerate(tables["doors"]):
                crossed = [
                    end + math.ceil(distances[other][door] / scenario["transfer_speed"])
                    for other, end in (placed[feeder] for feeder in feeders if feeder in placed)
                ]
                start = max([truck["arrival"], free.get(door, 0), *crossed])
                end = start + truck["duration"]
                fits = row["mode"] in ("mixed", truck["direction"])
                if fits and latest <= start and end <= truck["latest_departure"]:
                    now = placed | {name: (door, end)}
                    price = truck["delay_cost"] * (start - truck["arrival"]) + sum(
                        load["pallets"] * distances[now[load["from"]][0]][now[load["to"]][0]]
                        for load in loads
                        if name in (load["from"], load["to"])
                        and {load["from"], load["to"]} <= now.keys()
                    )
                    rest = {key: value for key, value in waiting.items() if key != name}
                    extend(rest, now, free | {door: end + scenario["buffer"]}, start, cost + price)

    for choice in range(2**6):
        gone = [truck for bit, truck in enumerate(tables["trucks"]) if choice >> bit & 1]
        if all(truck["turn_away_cost"] is not None for truck in gone):
            kept = {truck["truck"]: truck for truck in tables["trucks"] if truck not in gone}
            stranded = [load for load in loads if not {load["from"], load["to"]} <= kept.keys()]
            fees = sum(truck["turn_away_cost"] for truck in gone)
            extend(kept, {}, {}, 0, fees + 25 * sum(load["pallets"] for load in stranded))
    return None if best == math.inf else best


@pytest.mark.parametrize("seed", range(40))
def test_the_default_solver_finds_the_optimum(seed):
    scenario = random_day(seed)
    assert solved(scenario, iterations=50_000).cost == least_cost(scenario)
