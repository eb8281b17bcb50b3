"""The arguments that several commands share."""

import json
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import dockopt
from dockopt.model.errors import InputError, shown, within

Input = Annotated[
    Path, Argument(metavar="INPUT", help="A problem file (.json) or a scenario (.toml).")
]
PlanFile = Annotated[
    Path, Argument(metavar="PLAN", help="A plan file, or a .toml file that says how to read one.")
]
PlanColumns = Annotated[
    list[str] | None,
    Option("--column", metavar="NAME=HEADER", help="The header of a column in the plan's table."),
]
Disabled = Annotated[
    list[str] | None,
    Option("--disable-plugin", metavar="NAME", help="Switch off a plugin or distribution."),
]
SolverName = Annotated[
    str | None, Option(metavar="NAME", help="One that `dockopt plugins` lists. [default: anneal]")
]
TimeLimit = Annotated[
    float | None,
    Option(metavar="SECONDS", help="For the first plan and the search. [anneal's default: 10]"),
]
Iterations = Annotated[
    int | None, Option(metavar="N", help="Stop after this many; a seeded run then repeats exactly.")
]
Seed = Annotated[int | None, Option(metavar="N", help="For the random numbers. [default: 0]")]
Workers = Annotated[int | None, Option(metavar="N", help="Threads. [default: the usable cores]")]
SolverOptions = Annotated[
    list[str] | None,
    Option("--option", metavar="NAME=VALUE", help="Of the solver, or of a move as MOVE.NAME."),
]
MoveWeights = Annotated[
    list[str] | None,
    Option("--move", metavar="NAME[=WEIGHT]", help="Add or reweigh a move; 0 switches it off."),
]
Vary = Option(
    metavar="NAME=A,B",
    help="Try each value of solver, time_limit, iterations, seed, buffer, options.NAME, "
    "moves.NAME, weights.COST or any setting of a scenario, such as floor.shape=I,L,T.",
)


def search(
    solver: str | None,
    time_limit: float | None,
    iterations: int | None,
    seed: int | None,
    workers: int | None,
    options: list[str] | None,
    moves: list[str] | None,
    waiting: bool | None = None,
) -> "dockopt.Search":
    """The settings that these flags give, checked."""
    return dockopt.Search(
        solver=solver,
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
        workers=workers,
        waiting=waiting,
        options=named_values(options, "--option"),
        moves=named_values(moves, "--move", default=1),
    )


def named_values(texts: list[str] | None, flag: str, default: Any = None) -> dict[str, Any]:
    """From NAME=VALUE texts. A value is read as JSON if it can be, and as text otherwise."""
    found = {}
    for text in texts or ():
        name, equals, value = text.partition("=")
        if not equals and default is None:
            raise InputError(f"{flag} {shown(text)} has no value; write {flag} NAME=VALUE")
        try:
            found[name.strip()] = json.loads(value) if equals else default
        except ValueError:
            found[name.strip()] = value
    return found


def plan_source(plan_file: Path, columns: list[str] | None) -> Path | dict[str, Any]:
    from dockopt.files.plan_reading import SUFFIXES

    if not columns:
        return plan_file
    if plan_file.suffix.lower() not in SUFFIXES:
        raise InputError(f"--column is for a plan that is a spreadsheet, which {plan_file} is not")
    return {"file": plan_file, "columns": named_values(columns, "--column")}


def load_both(
    source: Path, plan_file: Path, disabled: list[str] | None, columns: list[str] | None = None
) -> tuple["dockopt.Problem", "dockopt.Plan"]:
    """A problem and a plan for it. A name that the problem lacks is blamed on the plan's file."""
    from dockopt.model.schedule import Schedule

    problem = dockopt.load_problem(source, disabled_plugins=disabled or ())
    plan = dockopt.load_plan(plan_source(plan_file, columns), problem)
    with within(str(plan_file)):
        Schedule.from_assignments(problem, plan.assignments)
    return problem, plan
