"""Tiny airports, written as text, and their optimum by trying every plan."""

from itertools import product

import dockopt
from dockopt.model.evaluation import evaluate_plan
from dockopt.registry.costing import build_objective
from dockopt.registry.plugins import Registry

TABLES = "flights legs gates transfers walkways distances ramp roads closures neighbours lanes"
TABLES += " resources shifts uses buffers targets pairs durations"


def rows(text):
    """Rows end at " / ", and cells at a comma."""
    return [line.split(",") for line in text.split(" / ")]


def airport(**given):
    tables = {name: rows(given.pop(name)) for name in TABLES.split() if name in given}
    return dockopt.load_problem({"domain": "airport", "tables": tables, **given})


def optimum(problem):
    """The least cost and its plan, with starts in steps of five minutes; None if there is none."""
    objective, choices = build_objective(problem, Registry()), []
    for visit in problem.visits:
        starts = range(visit.earliest_start, visit.latest_start + 1, 5)
        choices.append(
            [dockopt.Assignment(visit.id, d.id, t) for d in problem.doors for t in starts]
        )
        choices[-1].append(dockopt.Assignment(visit.id))
    judged = (
        (evaluate_plan(objective, plan), plan) for plan in map(dockopt.Plan, product(*choices))
    )
    valid = [(found.cost, plan) for found, plan in judged if found.valid]
    return min(valid, key=lambda pair: pair[0], default=(None, None))


def least(**given):
    return optimum(airport(**given))[0]


def local_times(problem):
    """Each visit's window on the wall clock, in order."""
    edges = sorted((visit.earliest_start, visit.latest_end) for visit in problem.visits)
    return [" ".join(f"{problem.clock.moment(t):%m-%d %H:%M}" for t in two) for two in edges]
