"""What `explain` says of a door must be what `check` would say of the changed plan."""

import random
from collections import Counter, defaultdict
from itertools import product

import dockopt
from dockopt import Assignment, Blocking, Cost, Door, Plan, Problem, Visit
from dockopt.analysis import explain
from dockopt.analysis.trials import Trials
from dockopt.model.objective import Charge, Objective
from dockopt.plugin import Draft
from tests.airport.building import airport
from tests.generators import random_problem, random_terms, widened

PROBLEM = Problem(
    [Door("A"), Door("B"), Door("C"), Door("D", closures=[(0, 99)]), Door("E"), Door("F")],
    [
        Visit("V", 0, 10, 10, doors=list("ABCDF"), unassigned_cost=50),
        Visit("W\x1b[2J", 5, 15, 10),
        Visit("X", 5, 40, 10, delay_cost=2),
    ],
    [Cost("placement", name="taxi", costs=[[3, 7, 0, 0, 0, 1], [0] * 6, [0] * 6])],
)
PLAN = Plan([Assignment("V", "A", 0), Assignment("W\x1b[2J", "C", 5), Assignment("X", "F", 5)])


def test_each_door_has_a_price_by_term_or_a_blocker():
    found = {option.door: option for option in explain(PROBLEM, PLAN, "V").alternatives}
    assert [(door, option.cost) for door, option in found.items()][:3] == [
        ("B", 4),
        ("F", 8),
        (None, 47),
    ]
    assert found["F"].breakdown == {"delay": 10, "unassigned": 0, "taxi": -2}
    assert found["F"].shifted == ("X",)
    assert [found[door].blocked_by[0].rule for door in "CDE"] == ["clash", "closure", "door"]


def test_the_command_prints_names_as_text_and_suggests_the_nearest(cli, tmp_path):
    files = tmp_path / "day.json", tmp_path / "plan.json"
    dockopt.save_problem(PROBLEM, files[0])
    dockopt.save_plan(PLAN, files[1])
    ran = cli("explain", *files, "V")
    assert "C is held by W\\x1b[2J from 5 to 15" in ran.out
    assert "It may not use: E" in ran.out
    ran = cli("explain", *files, "VV")
    assert (ran.status, "did you mean 'V'" in ran.err) == (2, True)


def test_those_that_waited_for_it_move_up():
    visits = [Visit(name, 0, 30, 10, delay_cost=1) for name in "UVW"]
    plan = Plan([Assignment(name, "A", 10 * place) for place, name in enumerate("UVW")])
    (option,) = explain(Problem([Door("A"), Door("B")], visits), plan, "U").alternatives
    assert (option.cost, option.shifted) == (-20, ("V", "W"))


def test_a_door_blocked_by_the_visits_own_place_is_open():
    visits = [Visit("Big", 0, 40, 40), Visit("Small", 0, 120, 30, delay_cost=1)]
    problem = Problem([Door("A"), Door("B")], visits, blockings=[Blocking("A", "B", buffer=5)])
    plan = Plan([Assignment("Big", "A", 0), Assignment("Small", "A", 40)])
    assert explain(problem, plan, "Small").alternatives[0].cost == 5


def test_it_would_wait_for_its_best_start():
    costs = [Cost("punctuality", targets=[["V", 617, 1, 1]])]
    problem = Problem([Door("A"), Door("B", closures=[(0, 5)])], [Visit("V", 0, 1000, 10)], costs)
    (option,) = explain(problem, Plan([Assignment("V", "A", 20)]), "V").alternatives
    assert (option.start, option.cost) == (617, -597)


def trials_of(seed):
    """A problem with every rule and every term, and a valid plan or None."""
    problem = widened(seed, random_problem(seed, visits=5, slack=5))
    kinds = list(random_terms(seed, problem).values())
    terms = [term for some in kinds[: None if seed % 3 == 0 else -1] for term in some]
    objective = Objective(problem, [Charge(f"term {n}", term) for n, term in enumerate(terms)])
    draft, rng = Draft(problem), random.Random(seed)
    for visit in range(len(problem.visits)):
        free = [(d, t) for d in range(len(problem.doors)) for t in draft.free_starts(visit, d)]
        if free:
            draft.place(visit, *rng.choice(free))
    return objective, None if any(objective.violations(draft.schedule())) else draft.schedule()


def valid_costs(objective, schedule, visit, door, others):
    """By start, the costs of the valid plans in which only these others start elsewhen too."""
    problem, found = objective.problem, defaultdict(set)
    windows = [problem.visits[index] for index in (visit, *others)]
    for start, *rest in product(*(range(v.earliest_start, v.latest_start + 1) for v in windows)):
        trial = schedule.moved(visit, door, start)
        trial.start[others] = rest
        if not any(objective.violations(trial)):
            found[start].add(round(objective.cost(trial) - objective.cost(schedule), 6))
    return found


def test_it_agrees_with_trying_every_start_at_every_door():
    seen = Counter()
    for seed in range(70):
        objective, schedule = trials_of(seed)
        problem, visit = objective.problem, seed % 5
        for door in range(len(problem.doors)) if schedule else ():
            option = Trials(objective, schedule, [visit]).at(door)
            others = [problem.visit_index(name) for name in option.shifted]
            costs = valid_costs(objective, schedule, visit, door, others)
            if option.cost is None:
                assert option.blocked_by, seed
                assert not costs, seed
            else:
                assert round(option.cost, 6) in costs[option.start], seed
                alone = valid_costs(objective, schedule, visit, door, []).values()
                assert all(option.cost <= min(own) + 1e-6 for own in alone), seed
            seen["blocked" if option.cost is None else "shifted" if others else "alone"] += 1
    assert min(seen[kind] for kind in ("blocked", "shifted", "alone")) > 3, seen


TOWED = {
    "flights": "flight,arrival,departure,size,zone / Q1,06:00,14:00,E,east",
    "gates": "gate,max_size,zone,cost / A,E,east,10 / B,C,, / C,E,west, / D,E,,4 / E,C,,",
    "rules": [{"flight": "zone", "gate": "zone"}],
    "towing": {"cost": 50},
}


def test_a_stay_moves_whole_and_each_ban_has_its_reason(tmp_path):
    dockopt.save_problem(airport(**TOWED), tmp_path / "day.json")
    problem = dockopt.load_problem(tmp_path / "day.json")
    assert problem.visits[0].why_not == {"too small for it": (), "by the rule on zone": ("C",)}
    plan = Plan([Assignment(v.id, "A", v.earliest_start) for v in problem.visits])
    told = explain(problem, plan, "q1")
    assert told.alternatives[0].cost == -6
    assert "It may not use: B, E (too small for it)" in str(told)
    assert "It may not use: C (by the rule on zone)" in str(told)
    assert explain(problem, plan, "Q1 arrival").alternatives[0].cost == 50 - 3
