"""`dockopt compare`."""

import shutil
import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated

from typer import Exit

import dockopt
from dockopt.cli import arguments
from dockopt.cli.terminal import progress_bar, say, say_aside
from dockopt.model.errors import within
from dockopt.output.numbers import rounded
from dockopt.output.text import columns

if TYPE_CHECKING:
    from dockopt.planning.result import Result

_MOST_COLUMNS = 100


def compare(
    source: arguments.Input,
    vary: Annotated[list[str], arguments.Vary],
    solver: arguments.SolverName = None,
    time_limit: arguments.TimeLimit = None,
    iterations: arguments.Iterations = None,
    seed: arguments.Seed = None,
    workers: arguments.Workers = None,
    disabled: arguments.Disabled = None,
) -> None:
    """Solve an input once for each value of a setting, and print one table."""
    from dockopt.files.inputs import load_varied
    from dockopt.registry.plugins import Registry
    from dockopt.scenario.variants import parse_vary, variants

    search = dockopt.Search(
        solver=solver, time_limit=time_limit, iterations=iterations, seed=seed, workers=workers
    )
    choices, registry = parse_vary(vary), Registry(disabled=disabled or ())
    varied = {_label(v.settings): v for v in variants(search, choices, _MOST_COLUMNS)}
    problems = {label: load_varied(source, v.changes, registry) for label, v in varied.items()}
    results = {}
    for number, (label, problem) in enumerate(problems.items(), 1):
        say_aside(f"[{number}/{len(problems)}] {', '.join(choices)} = {label}")
        with within(f"{source}: {label}"), progress_bar() as progress:
            results[label] = dockopt.solve(
                problem,
                **varied[label].search.as_arguments(),
                disabled_plugins=disabled or (),
                progress=progress,
            )
        if results[label].stop_reason == "interrupted":
            say_aside(f"Interrupted, so {label} had less time than the others")
            break
    for line in _lines(", ".join(choices), _columns(results)):
        say(line)
    if any(result.plan is None for result in results.values()):
        raise Exit(1)


def _label(settings: Mapping[str, object]) -> str:
    return ", ".join(str(v).lower() if isinstance(v, bool) else str(v) for v in settings.values())


def _columns(results: Mapping[str, "Result"]) -> dict[str, dict[str, str]]:
    """By label, the cells of its column under the rows' titles."""
    plans = {label: result.plan for label, result in results.items() if result.plan is not None}
    cheapest = min((plan.cost or 0 for plan in plans.values()), default=0)
    names = dict.fromkeys(name for plan in plans.values() for name in plan.breakdown)
    by_label = {label: {"Cost": "no valid plan"} for label in results}
    for label, plan in plans.items():
        cells = by_label[label] = {"Cost": rounded(plan.cost or 0)}
        cells |= {f"  {name}": rounded(plan.breakdown.get(name, 0)) for name in names}
        above = (plan.cost or 0) - cheapest
        cells["Above the cheapest"] = f"{above / cheapest:.1%}" if cheapest > 0 else rounded(above)
        cells["Unassigned"] = f"{len(plan.unassigned):,}"
        cells |= results[label].figures
    return by_label


def _lines(title: str, by_label: Mapping[str, Mapping[str, str]]) -> list[str]:
    titles = dict.fromkeys(title for cells in by_label.values() for title in cells)
    rows = [[title, *(cells.get(title, "-") for cells in by_label.values())] for title in titles]
    room = shutil.get_terminal_size().columns if sys.stdout.isatty() else sys.maxsize
    return columns([[title, *by_label], *rows], room)
