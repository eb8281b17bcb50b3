"""The airport's lines in a plan's summary. They need only the problem, which may be from a file."""

from collections import defaultdict

from dockopt import Plan, Problem
from dockopt.plugin import Schedule, rounded
from dockopt_airport import lanes, tugs


def figures(problem: Problem, plan: Plan) -> dict[str, str]:
    gates = {row.visit: problem.door_index(row.door) for row in plan.assignments if row.door}
    found = {"Mean walk": _mean_walk(problem, gates), "At contact gates": _contact(problem, gates)}
    moves = [(gates.get(v.continues), gates.get(v.id)) for v in problem.visits if v.continues]
    found["Tows"] = f"{sum(None not in move and move[0] != move[1] for move in moves):,}"
    found |= {"Tugs": _tugs(problem, plan), "Lane conflicts": _lane_conflicts(problem, plan)}
    return {label: text for label, text in found.items() if text}


def _mean_walk(problem: Problem, gates: dict[str, int]) -> str:
    """Over the passengers of flights that have a gate. A bus ride counts by its distance."""
    walks = []
    for options in (cost.options for cost in problem.costs if cost.model == "passengers"):
        for source, target, count in options.get("transfers") or ():
            if source in gates and target in gates:
                walks.append((count, options["distances"][gates[source]][gates[target]]))
        for who, way in (("arriving", "exit_distances"), ("departing", "entrance_distances")):
            counts = (options.get(who) or {}).items()
            walks += [(count, options[way][gates[v]]) for v, count in counts if v in gates]
    if not (passengers := sum(count for count, _ in walks)):
        return ""
    mean = sum(count * distance for count, distance in walks) / passengers
    return f"{mean:,.0f} m for each of {passengers:,.0f} passengers"


def _tugs(problem: Problem, plan: Plan) -> str:
    for cost in (cost for cost in problem.costs if cost.model == tugs.MODEL):
        schedule = Schedule.from_assignments(problem, plan.assignments)
        spells = tugs.TowTugs(**cost.options).spells(problem)
        most = max((spell.in_use(schedule).max() for spell in spells), default=0)
        return f"at most {rounded(most)} in use during tows"
    return ""


def _lane_conflicts(problem: Problem, plan: Plan) -> str:
    if not (priced := [cost.options for cost in problem.costs if cost.model == lanes.MODEL]):
        return ""
    schedule, count, visits = Schedule.from_assignments(problem, plan.assignments), 0, set[int]()
    for options in priced:
        for term in lanes.TaxiLanes(**{**options, "cost": 1}).terms(problem):
            conflicts, sides = term.items(problem, schedule)
            count += int(conflicts.sum())
            visits.update(*(side[conflicts > 0].tolist() for side in sides))
    flights = {problem.visits[index].part_of or index for index in visits}
    return f"{count:,}, among {len(flights):,} flights" if count else "none"


def _contact(problem: Problem, gates: dict[str, int]) -> str:
    """A towed flight counts if it both arrives and departs at a contact gate."""
    flights: dict[str, bool] = defaultdict(lambda: True)
    for visit in problem.visits:
        if visit.attributes.get("part") != "parking":
            door = problem.doors[gates[visit.id]] if visit.id in gates else None
            flights[visit.part_of or visit.id] &= door is not None and not door.attributes.get(
                "remote"
            )
    count = sum(flights.values())
    return f"{count:,} of {len(flights):,} flights ({count / len(flights):.0%})" if flights else ""
