"""What dockopt makes of an input, before any search."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from dockopt.analysis.inspection.demand import problem_lines
from dockopt.analysis.inspection.proposal import propose
from dockopt.analysis.inspection.sections import Line, Section, laid_out
from dockopt.analysis.inspection.tables import table_sections
from dockopt.files.inputs import is_scenario, load_problem
from dockopt.files.plan_reading import SUFFIXES
from dockopt.model.errors import InputError, within
from dockopt.model.problem import Problem
from dockopt.output.notices import held_warnings
from dockopt.output.numbers import size_of
from dockopt.registry.plugins import Registry
from dockopt.scenario.loading import attempt_scenario, read_settings

_TABLES = (*SUFFIXES, ".txt")


class Inspection(NamedTuple):
    """If there is an `error`, the lines show what was understood up to it."""

    lines: list[str]
    error: InputError | None = None


def inspect(paths: Sequence[Path], registry: Registry) -> Inspection:
    """Of one scenario or problem file, or of any number of tables and folders of them."""
    if all(path.is_dir() or path.suffix.lower() in _TABLES for path in paths):
        return Inspection(propose(list(_files(paths)), registry))
    if len(paths) > 1:
        raise InputError("give one scenario or problem file, or else only spreadsheets")
    if is_scenario(paths[0]):
        return _of_scenario(paths[0], registry)
    return Inspection(laid_out([_problem_section(load_problem(paths[0]))]))


def _files(paths: Iterable[Path]) -> Iterator[Path]:
    for path in paths:
        if not path.is_dir():
            yield path
        elif found := [file for file in sorted(path.iterdir()) if file.suffix.lower() in SUFFIXES]:
            yield from (file for file in found if not file.name.startswith(("~$", ".")))
        else:
            raise InputError(f"{path}: it holds no spreadsheet; name a file or another folder")


def _of_scenario(path: Path, registry: Registry) -> Inspection:
    with within(str(path)):
        state, result, warnings = attempt_scenario(read_settings(path), path, registry)
    with held_warnings():  # A second look at the files would repeat them.
        sections = [] if state is None else list(table_sections(state.reader))
    notes = [] if state is None else state.notes
    if isinstance(result, Problem):
        sections.append(_problem_section(result, notes))
    elif notes:
        sections.append(Section("So far", notes))
    if warnings:
        sections.append(Section("Warnings", [("", warning) for warning in warnings]))
    error = result.at(str(path)) if isinstance(result, InputError) else None
    return Inspection(laid_out(sections), error)


def _problem_section(problem: Problem, notes: Sequence[Line] = ()) -> Section:
    title = f"{problem.name or 'Problem'}: {size_of(problem)}"
    return Section(title, _grouped([*notes, *problem_lines(problem)]))


def _grouped(lines: Sequence[Line]) -> list[Line]:
    """A domain's lines join those that have the same label."""
    last = {label: index for index, (label, _) in enumerate(lines)}
    return sorted(lines, key=lambda line: last[line[0]])
