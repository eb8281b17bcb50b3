"""What is kept between runs of the command: the current results, and the reference costs."""

import csv
import io
import json
from pathlib import Path
from typing import NamedTuple, Self

RESULTS, REFERENCES = "results.jsonl", "references.csv"


class Run(NamedTuple):
    """One solver, once. `cost` is None if it found no plan. Peers fill in none after `proven`."""

    problem: str
    solver: str
    seed: int
    time_limit: float
    workers: int
    seconds: float
    cost: float | None
    proven: bool = False
    bound: float | None = None
    first_plan_seconds: float | None = None
    moves_per_second: int = 0
    megabytes: int = 0


class Reference(NamedTuple):
    """`kind` is "optimum", "best known", "lower bound" or, by the runs here, "best found"."""

    cost: float
    kind: str
    source: str


class Records(NamedTuple):
    runs: list[Run]
    references: dict[str, Reference]

    @classmethod
    def load(cls, folder: Path) -> Self:
        results = folder / RESULTS
        lines = results.read_text("utf-8").splitlines() if results.exists() else []
        _, *rows = csv.reader((folder / REFERENCES).read_text("utf-8").splitlines())
        references = {name: Reference(float(cost), *rest) for name, cost, *rest in rows}
        return cls([Run(**json.loads(line)) for line in lines], references)

    def save(self, folder: Path) -> None:
        table = io.StringIO()
        writer = csv.writer(table, lineterminator="\n")
        writer.writerow(["problem", *Reference._fields])
        for name, (cost, *rest) in self.references.items():
            writer.writerow([name, f"{cost:.15g}", *rest])
        replace_text(folder / REFERENCES, table.getvalue())
        runs = sorted(self.runs, key=lambda run: (run.problem, run.solver, run.seed))
        replace_text(folder / RESULTS, "".join(f"{json.dumps(run._asdict())}\n" for run in runs))

    def of(self, problem: str, solver: str) -> list[Run]:
        return [run for run in self.runs if (run.problem, run.solver) == (problem, solver)]

    def replace(self, runs: list[Run]) -> None:
        """These take the place of the same solver's earlier runs on the same problem."""
        outdated = {(run.problem, run.solver) for run in runs}
        self.runs[:] = [run for run in self.runs if (run.problem, run.solver) not in outdated]
        self.runs.extend(runs)
        for run in runs:
            self._improve_reference(run)

    def _improve_reference(self, run: Run) -> None:
        """Only a best found cost gives way: the other kinds are proven, or are somebody's word."""
        known = self.references.get(run.problem)
        if run.cost is None or (known and known.kind != "best found"):
            return
        if not known or run.cost < known.cost or (run.proven and run.cost == known.cost):
            kind = "optimum" if run.proven else "best found"
            source = f"{run.solver} in this benchmark, given {run.time_limit:g} s"
            self.references[run.problem] = Reference(run.cost, kind, source)


def replace_text(path: Path, text: str) -> None:
    """A crash leaves the old file or the new one, whole."""
    draft = path.with_name(f"{path.name}.new")
    draft.write_text(text, "utf-8")
    draft.replace(path)
