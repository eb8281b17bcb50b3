"""Seeded random problems that mix every hard rule, and random terms of every kind."""

import random
from itertools import combinations, permutations, product
from typing import get_args

import attrs
import numpy as np

from dockopt import Blocking, Cost, Door, Precedence, Problem, Resource, Use, Visit
from dockopt.model.terms import Measure
from dockopt.plugin import (
    Constant,
    Curve,
    Custom,
    Delay,
    DoorUse,
    Flow,
    Hard,
    IdleGap,
    Largest,
    Load,
    Pairs,
    Placement,
    StartCurve,
    Successor,
    TimedPair,
    Usage,
)


def random_problem(seed, visits=4, doors=3, slack=3, ties=True):
    """Small enough at its defaults for `oracle.optimum`. Some have no valid plan."""
    rng = random.Random(seed)
    horizon = 3 * visits // doors + 2
    door_ids, visit_ids = [f"D{k}" for k in range(doors)], [f"V{i}" for i in range(visits)]
    made_doors = [_door(rng, name, horizon) for name in door_ids]
    ordinary = [door.id for door in made_doors if not door.unlimited]
    blockings = [
        Blocking(
            *pair,
            visits=_some(rng, visit_ids),
            other_visits=_some(rng, visit_ids),
            buffer=rng.randint(0, 1),
        )
        for pair in combinations(ordinary, 2)
        if ties and rng.random() < 1 / doors
    ]
    made_visits = [_visit(rng, name, visit_ids, door_ids, horizon, slack) for name in visit_ids]
    by_deadline = sorted(made_visits, key=lambda visit: visit.latest_start)
    precedences = [
        Precedence(a.id, b.id, lag=rng.randint(0, 1), travel=rng.choice([None, "forklift"]))
        for a, b in combinations(by_deadline, 2)
        if ties and rng.random() < 1.5 / visits and a.earliest_start + a.duration <= b.latest_start
    ]
    flows = [[a, b, rng.randint(1, 9)] for a in visit_ids for b in visit_ids if rng.random() < 0.4]
    return Problem(
        made_doors,
        made_visits,
        [
            Cost("flow", flows=flows, distances=_matrix(rng, doors, doors, 9)),
            Cost("placement", weight=0.5, costs=_matrix(rng, visits, doors, 20)),
            Cost("constant", cost=rng.randint(0, 5)),
        ],
        name=f"random {seed}",
        buffer=rng.randint(0, 1),
        blockings=blockings,
        precedences=precedences,
        travel_times={"forklift": _matrix(rng, doors, doors, 2)},
        now=rng.choice([None, None, None, 1]),
    )


def random_terms(seed, problem):
    """One or two terms of every kind, by name. Odd seeds have negative and fractional numbers."""
    rng = np.random.default_rng(seed)
    visits, doors = len(problem.visits), len(problem.doors)

    def numbers(*shape, signed=True):
        drawn = rng.integers(0, 9, shape).astype(float)
        return drawn / 3 - signed if seed % 2 else drawn

    def pairs(share):
        chosen = [pair for pair in permutations(range(visits), 2) if rng.random() < share]
        source, target = np.array(chosen, int).reshape(-1, 2).T
        return Pairs(source, target, numbers(len(chosen)))

    def curve():
        times = np.sort(rng.choice(np.arange(-3, 8), 3, replace=False))
        return Curve(np.column_stack([times, numbers(3) * rng.integers(0, 2, 3)]))

    after = np.array([visit.earliest_start for visit in problem.visits]) + numbers(visits) / 2
    symmetric = numbers(doors, doors)
    terms = {
        "sparse flow": [Flow(pairs(0.05), numbers(doors, doors))],
        "dense flow": [
            Flow(pairs(0.9), numbers(doors, doors)),
            Flow(pairs(0.9), symmetric + symmetric.T),
        ],
        "placement": [Placement(numbers(visits, doors))],
        "delay": [
            Delay(numbers(visits, signed=False), after),
            Delay(numbers(visits, signed=False), after, after + 2),
        ],
        "idle gap": [IdleGap(curve()), IdleGap(curve(), numbers(visits))],
        "timed pair": [
            TimedPair(pairs(0.1), measure, curve(), **matrices)
            for measure in get_args(Measure)
            for matrices in ({}, {"lags": numbers(doors, doors), "scales": numbers(doors, doors)})
        ],
        "door use": [DoorUse(numbers(doors))],
        "constant": [Constant(7.5)],
        "custom": [Custom(lambda plan: float((plan.door * plan.start)[plan.assigned].sum() % 7))],
    }
    first = np.array([visit.earliest_start for visit in problem.visits])[:, None]
    everyone, rising = np.arange(visits), Curve([(0, 0), (2, 1), (9, 30)])
    targets = [
        Curve([(-20, 20 * early), (0, 0), (20, 20 * late)])
        for early, late in rng.integers(0, 4, (visits, 2))
    ]
    kinds = rng.integers(0, 2, visits)
    terms |= {
        "convex": [
            StartCurve(targets, origins=first + numbers(visits, 1) / 2),
            StartCurve(targets[::-1], edge="end", origins=first + 4),
        ],
        "start curve": [
            StartCurve([curve(), None, *(curve() for _ in range(visits - 2))], origins=first),
            StartCurve(
                curve(),
                edge="end",
                origins=first + numbers(1, doors),
                scales=numbers(visits, doors),
            ),
        ],
        "load": [
            Load(
                rng.integers(-1, 3, (visits, doors)),
                numbers(visits, doors),
                [curve(), None, curve()],
            ),
            Load(np.arange(doors)[None, :], 1, rising),
        ],
        "usage": [
            Usage(
                Pairs(everyone, everyone, numbers(visits, signed=False)),
                rising,
                scales=numbers(doors, signed=False),
                allowance=[(3, 2), (7, 0)],
            ),
            Usage(
                Pairs(everyone, np.roll(everyone, 1), np.ones(visits)),
                rising,
                measure="end_to_end",
                offsets=(-1, 2),
            ),
        ],
        "successor": [
            Successor(kinds, numbers(2, 2)),
            Successor(kinds, numbers(3, 3), curve(), day=(0, 12), scales=numbers(doors)),
        ],
    }
    itemised = [
        term for name, own in terms.items() if name not in ("constant", "custom") for term in own
    ]
    terms["largest"] = [Largest(itemised[index]) for index in rng.permutation(len(itemised))[:6]]
    limits = [
        Hard(
            Load(np.arange(doors)[None, :], 1, Curve([(visits // 2, 0), (visits, 5)])),
            "{where} is full",
        ),
        Hard(
            Load(np.arange(doors)[None, :] - 1, 1, [Curve([(0, 1), (1, 0)]), *[None] * doors]),
            "one is idle",
        ),
        Hard(
            Usage(Pairs(everyone, everyone, np.ones(visits)), Curve([(2, 0), (9, 7)])),
            "{visits} {where}",
        ),
        Hard(Successor(kinds, [[0, 1], [0, 0]]), "{visits} at {where}"),
        Hard(IdleGap(Curve([(0, 1), (1, 0)])), "{visits} touch"),
        Hard(Largest(Delay(np.ones(visits), first[:, 0] + 2)), "{visits} is {amount} late"),
        Hard(TimedPair(pairs(0.4 / visits), "overlap", Curve([(0, 0), (1, 1)])), "{visits} meet"),
        Hard(
            Custom(lambda plan: float(plan.assigned[0] and plan.door[0] == plan.door[1])),
            "two share",
        ),
    ]
    return terms | {"hard": [limits[index] for index in rng.permutation(len(limits))[:2]]}


def _matrix(rng, rows, columns, most):
    return [[rng.randint(0, most) for _ in range(columns)] for _ in range(rows)]


def _some(rng, names):
    return None if rng.random() < 0.5 else [name for name in names if rng.random() < 0.7]


def _door(rng, name, horizon):
    begins = [rng.randint(0, horizon + 3) for _ in range(rng.choice([0, 0, 0, 1, 2]))]
    closures = [(begin, begin + rng.randint(1, 2)) for begin in begins]
    return Door(name, closures=closures, unlimited=rng.random() < 0.12)


def _visit(rng, name, visit_ids, door_ids, horizon, slack):
    earliest, duration, room = rng.randint(0, horizon), rng.randint(1, 4), rng.randint(0, slack)
    doors = _some(rng, door_ids)
    return Visit(
        name,
        earliest,
        earliest + duration + room,
        duration,
        delay_cost=rng.randint(0, 6),
        unassigned_cost=rng.choice([None, None, 15, 1000]),
        doors=doors,
        pinned_door=rng.choice(doors or door_ids) if doors != [] and rng.random() < 0.1 else None,
        pinned_start=earliest + rng.randint(0, room) if rng.random() < 0.1 else None,
        continues=rng.choice(visit_ids) if rng.random() < 0.2 else None,
    )


def widened(seed, problem):
    """The problem with some of: durations by door, changeovers, resources and a grid of starts."""
    rng = random.Random(seed)
    doors, ids = [door.id for door in problem.doors], [visit.id for visit in problem.visits]
    changes, visits, horizon = {}, problem.visits, max(v.latest_end for v in problem.visits)
    if rng.random() < 0.5:
        visits = [
            attrs.evolve(v, durations={d: rng.randint(1, 4) for d in _some(rng, doors) or ()})
            for v in visits
        ]
    if rng.random() < 0.5:
        visits = [attrs.evolve(visit, kind=rng.choice(["a", "b", None])) for visit in visits]
        kinds = rng.sample(list(product(["a", "b", None], repeat=2)), 4)
        changes["changeovers"] = [(*pair, rng.randint(0, 3), _some(rng, doors)) for pair in kinds]
    if rng.random() < 0.5:
        changes["resources"] = [
            _resource(rng, name, ids, doors, horizon) for name in "RS"[: rng.randint(1, 2)]
        ]
    if rng.random() < 0.2:
        changes["start_step"] = 2
    return attrs.evolve(problem, visits=visits, **changes)


def _resource(rng, name, ids, doors, horizon):
    spans = [("stay", (0, 0))] * 4
    if rng.random() < 0.5:
        spans += [("stay", (-1, 1)), ("stay", (1, -1)), ("start", (0, 2)), ("end", (-1, 1))]
    uses = [
        Use(
            visit,
            rng.choice([0.5, 1, 1, 2]),
            during=during,
            offsets=offsets,
            doors=rng.choice([None, None, _some(rng, doors)]),
        )
        for visit in [*ids, *rng.sample(ids, 1)]
        for during, offsets in [rng.choice(spans)]
        if rng.random() < 0.8
    ]
    times = rng.sample(range(horizon), rng.choice([0, 0, 2]))
    changes = [(time, rng.randint(1, 4)) for time in times]
    return Resource(
        name,
        rng.randint(2, 3),
        uses,
        capacity_changes=changes,
        doors=rng.choice([None, None, _some(rng, doors)]),
    )
