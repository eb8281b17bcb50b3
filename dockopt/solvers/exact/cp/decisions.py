"""The model's decisions: each visit's door and start."""

from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, Domain, IntVar, LinearExpr

from dockopt.model.problem import Problem


class Decision(NamedTuple):
    """A visit starts `wait` after `first`. Without a door it has `door` = the number of doors."""

    at: dict[int, IntVar]  # By each door that it may use.
    door: IntVar
    present: IntVar
    wait: IntVar
    first: int
    slack: int
    duration: int

    @property
    def start(self) -> LinearExpr:
        return self.wait + self.first

    @property
    def end(self) -> LinearExpr:
        return self.wait + (self.first + self.duration)

    @property
    def latest_end(self) -> int:
        return self.first + self.slack + self.duration


def add_decision(model: CpModel, problem: Problem, index: int) -> Decision:
    """A visit's variables, under the rules that concern it alone."""
    visit, no_door = problem.visits[index], len(problem.doors)
    first, last = problem.start_range(visit)
    doors = problem.allowed[index].nonzero()[0].tolist() if first <= last else []
    stay = Decision(
        at={door: model.new_bool_var("") for door in doors},
        door=model.new_int_var_from_domain(Domain.from_values([*doors, no_door]), ""),
        present=model.new_int_var(int(visit.required), 1, ""),
        wait=model.new_int_var(0, max(last - first, 0), ""),
        first=first,
        slack=max(last - first, 0),
        duration=visit.duration,
    )
    model.add_exactly_one([*stay.at.values(), ~stay.present])
    model.add(stay.wait == 0).only_enforce_if(~stay.present)
    for door, chosen in (*stay.at.items(), (no_door, ~stay.present)):
        model.add(stay.door == door).only_enforce_if(chosen)
        model.add(stay.door != door).only_enforce_if(~chosen)
    for door, chosen in stay.at.items():
        closed = [
            [closes - stay.duration + 1 - first, reopens - 1 - first]
            for closes, reopens in problem.doors[door].closures
        ]
        if closed:
            is_open = Domain.from_intervals(closed).complement()
            model.add_linear_expression_in_domain(stay.wait, is_open).only_enforce_if(chosen)
    return stay
