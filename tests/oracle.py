"""Exhaustive search over every door and every start, with a reading of the rules of its own."""

from itertools import pairwise, product

from dockopt.plugin import NO_DOOR, Schedule
from dockopt.registry.costing import build_objective
from dockopt.registry.plugins import Registry


def optimum(problem, plugins=()):
    """The least cost of a valid plan, or None if there is none. For a handful of visits only."""
    best = best_plan(problem, plugins)
    return None if best is None else best[0]


def best_plan(problem, plugins=()):
    """The least cost, and the least time that the visits wait in all at that cost."""
    objective = build_objective(problem, Registry(plugins))
    ranked = sorted(
        ((objective.cost(plan), waiting(problem, plan), plan) for plan in valid_schedules(problem)),
        key=lambda row: (round(row[0], 8), row[1]),
    )
    return next((row[:2] for row in ranked if not any(objective.violations(row[2]))), None)


def waiting(problem, schedule):
    rows = zip(problem.visits, schedule.start.tolist(), schedule.assigned, strict=True)
    return sum(start - visit.earliest_start for visit, start, placed in rows if placed)


def valid_schedules(problem):
    """All that keep the problem's own rules; hard terms are not among those."""
    choices = [list(places(problem, visit)) for visit in problem.visits]
    index = {door.id: number for number, door in enumerate(problem.doors)}

    def extend(chosen):
        if len(chosen) == len(choices):
            if keeps_the_rules(problem, chosen):
                doors = [index[place[0].id] if place else NO_DOOR for place in chosen]
                yield Schedule(doors, [place[1] if place else 0 for place in chosen])
            return
        for place in choices[len(chosen)]:
            if not (place and any(other and collide(place, other) for other in chosen)):
                yield from extend([*chosen, place])

    return extend([])


def places(problem, visit):
    """Each (door, start, end) that the visit could have alone, and None if it needs none."""
    for door, start in product(problem.doors, range(visit.earliest_start, visit.latest_end)):
        end = start + visit.durations.get(door.id, visit.duration)
        if visit.pinned_start is None:
            timely = start % problem.start_step == 0 and (
                problem.now is None or start >= problem.now
            )
        else:
            timely = start == visit.pinned_start
        permitted = visit.pinned_door in (None, door.id) and (
            visit.doors is None or door.id in visit.doors
        )
        closed = any(start < reopens and closes < end for closes, reopens in door.closures)
        if timely and permitted and end <= visit.latest_end and not closed:
            yield door, start, end
    if not visit.required:
        yield None


def collide(one, other):
    return one[0] is other[0] and not one[0].unlimited and one[1] < other[2] and other[1] < one[2]


def keeps_the_rules(problem, chosen):
    stays = {v.id: (p[0].id, *p[1:]) for v, p in zip(problem.visits, chosen, strict=True) if p}
    tests = keeps_gaps, keeps_blockings, keeps_precedences, keeps_capacities
    return all(test(problem, stays) for test in tests)


def keeps_gaps(problem, stays):
    unlimited = {door.id for door in problem.doors if door.unlimited}
    in_order = sorted((v for v in problem.visits if v.id in stays), key=lambda v: stays[v.id])
    for ahead, behind in pairwise(in_order):
        (door, _, end), (next_door, start, _) = stays[ahead.id], stays[behind.id]
        if door == next_door and door not in unlimited and behind.continues != ahead.id:
            fitting = [
                (rule.doors is not None, 2 - [rule.ahead, rule.behind].count(None), rule.gap)
                for rule in problem.changeovers
                if rule.ahead in (None, ahead.kind) and rule.behind in (None, behind.kind)
                if rule.doors is None or door in rule.doors
            ]
            if start < end + max(fitting, default=[problem.buffer])[-1]:
                return False
    return True


def keeps_blockings(problem, stays):
    def at(door, names):
        return [s for name, s in stays.items() if s[0] == door and (names is None or name in names)]

    return not any(
        max(one[1], other[1]) < min(one[2], other[2]) + rule.buffer
        for rule in problem.blockings
        for one, other in product(
            at(rule.door, rule.visits), at(rule.other_door, rule.other_visits)
        )
    )


def keeps_precedences(problem, stays):
    for rule in problem.precedences:
        if rule.before in stays and rule.after in stays:
            before, after = stays[rule.before], stays[rule.after]
            doors = problem.door_index(before[0]), problem.door_index(after[0])
            travel = problem.travel_times[rule.travel][doors] if rule.travel else 0
            if after[1] < before[2] + rule.lag + travel:
                return False
    return True


def keeps_capacities(problem, stays):
    for resource in problem.resources:
        used = {}
        for use in (use for use in resource.uses if use.visit in stays):
            door, start, end = stays[use.visit]
            begin, finish = {"stay": (start, end), "start": (start, start), "end": (end, end)}[
                use.during
            ]
            if all(doors is None or door in doors for doors in (use.doors, resource.doors)):
                for time in range(begin + use.offsets[0], finish + use.offsets[1]):
                    used[time] = used.get(time, 0) + use.amount
        for time, amount in used.items():
            since = [capacity for changed, capacity in resource.capacity_changes if changed <= time]
            if amount > [resource.capacity, *since][-1]:
                return False
    return True
