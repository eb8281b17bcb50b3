"""A day small enough to price by hand, and a board on it that runs in this process."""

import threading
from contextlib import contextmanager
from datetime import datetime

import httpx

import dockopt
from dockopt import Assignment, Clock, Cost, Door, Plan, Problem, Search, Visit
from dockopt.board.desk import Desk
from dockopt.board.server import Server

MARKUP = "<img src=x onerror=alert(1)>"

PROBLEM = Problem(
    [Door("G1"), Door("G2"), Door("G3"), Door("G4")],
    [
        Visit("A", 360, 420, 60),
        Visit("B", 390, 480, 60, delay_cost=2, attributes={"airline": MARKUP}),
        Visit("C", 480, 540, 60, doors=["G1", "G2"], why_not={"too small for it": []}),
        Visit(MARKUP, 600, 660, 60, unassigned_cost=500),
    ],
    [
        Cost(
            "placement",
            name="walk",
            costs=[[10, 50, 90, 130], [10, 20, 40, 80], [1, 5, 0, 0], [600, 600, 600, 700]],
        )
    ],
    name=MARKUP,
    clock=Clock(datetime(2026, 3, 14)),
    search=Search(iterations=2000, workers=1),
)
# The best plan. It costs 10 + 20 + 1 + 500 = 531.
PLAN = Plan(
    [
        Assignment("A", "G1", 360),
        Assignment("B", "G2", 390),
        Assignment("C", "G1", 480),
        Assignment(MARKUP),
    ]
)


def written(folder, problem=PROBLEM, plan=PLAN):
    dockopt.save_problem(problem, folder / "day.json")
    dockopt.save_plan(plan, folder / "plan.json", problem)
    return folder / "day.json", folder / "plan.json"


def places(state):
    doors = [door["id"] for door in state["scene"]["doors"]]
    placed = (visit for visit in state["scene"]["visits"] if visit["door"] is not None)
    return {visit["id"]: (doors[visit["door"]], visit["start"]) for visit in placed}


@contextmanager
def serving(*files):
    """A client of a board on a free port. Its `address` is the one for a browser."""
    server = Server(Desk(*files), 0)
    thread = threading.Thread(target=server.run)
    thread.start()
    home, _, token = server.address.partition("?token=")
    try:
        with httpx.Client(base_url=home, trust_env=False) as client:
            client.address, client.token = server.address, token
            yield client
    finally:
        server.stop()
        thread.join()
