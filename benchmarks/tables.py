"""The records as Markdown, and its place in the pages. What was not measured is left out."""

import math
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from statistics import mean

from benchmarks.catalogue import OURS, PEERS
from benchmarks.records import Records, Run, replace_text

README = Path(__file__).parents[1] / "README.md"
PAGE = README.parent / "docs" / "benchmarks.md"
OVERRUN = 1.2  # A peer that takes this many times its limit has its time shown.


def quality(records: Records, labels: Mapping[str, str], brief: bool = False) -> str:
    """`labels` has the text to show for each problem."""
    names = [name for name in labels if records.of(name, OURS)]
    peers = [peer for peer in PEERS if any(_rival(records, name, peer) for name in names)]
    rows, wins = [], []
    for name in names:
        ours = records.of(name, OURS)
        reference = known.cost if (known := records.references.get(name)) else math.nan
        costs = [_cost(run) for run in ours]
        row = [labels[name], f"{ours[0].time_limit:g} s", _gap(mean(costs), reference)]
        row[-1] += ", proven" if all(run.proven for run in ours) else ""
        row += [] if brief else [_gap(max(costs), reference), str(len(ours))]
        row.append(_bound(ours, reference))
        for peer in peers:
            rival = _rival(records, name, peer)
            row.append(_peer_cell(rival, reference) if rival else "")
            if rival and round(_cost(rival) - mean(costs), 6) < 0:
                row[-1] = f"**{row[-1]}**"
                wins.append(f"{PEERS[peer]} beats dockopt on {name}.")
        rows.append(row)
    heads = ["dockopt"] if brief else ["Mean gap", "Worst gap", "Seeds"]
    table = markdown(["Problem", "Time", *heads, "Bound", *map(PEERS.get, peers)], rows)
    return "\n\n".join([table, "\n".join(wins)]) if wins else table


def effort(records: Records, names: Iterable[str]) -> str:
    rows = []
    for name in names:
        if ours := records.of(name, OURS):
            firsts = [run.first_plan_seconds for run in ours]
            first = "never" if None in firsts else f"{max(firsts):.2f} s"
            speed = mean(run.moves_per_second for run in ours) / 1e6
            rows.append([name, first, f"{speed:.2f} M", f"{max(run.megabytes for run in ours)} MB"])
    return markdown(["Problem", "First plan after", "Moves/s", "Memory"], rows)


def references(records: Records, names: Iterable[str]) -> str:
    known = {name: records.references[name] for name in names if name in records.references}
    rows = [[name, f"{cost:,.12g}", kind, source] for name, (cost, kind, source) in known.items()]
    return markdown(["Problem", "Reference", "Kind", "Source"], rows, align="---")


def markdown(heads: list[str], rows: list[list[str]], align: str = "---:") -> str:
    lines = [heads, ["---", *[align] * (len(heads) - 1)], *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines) if rows else ""


def rewrite(page: Path, **tables: str) -> None:
    """Each table replaces what stands between <!-- NAME --> and <!-- end of NAME -->."""
    text = page.read_text("utf-8")
    for name, table in tables.items():
        opening, closing = f"<!-- {name} -->", f"<!-- end of {name} -->"
        if not (old := re.search(f"{opening}.*?{closing}", text, re.DOTALL)):
            raise ValueError(f"{page} has no place for a table; add {opening} and {closing}")
        text = text.replace(old[0], "\n\n".join(filter(None, [opening, table, closing])))
    replace_text(page, text)


def _rival(records: Records, name: str, peer: str) -> Run | None:
    """The peer's run, if it had the same time and workers as dockopt's."""
    ours = records.of(name, OURS)[0]
    terms = ours.time_limit, ours.workers
    return next((r for r in records.of(name, peer) if (r.time_limit, r.workers) == terms), None)


def _peer_cell(run: Run, reference: float) -> str:
    cell = _gap(_cost(run), reference) + (", proven" if run.proven else "")
    return f"{cell} (took {run.seconds:.0f} s)" if run.seconds > OVERRUN * run.time_limit else cell


def _cost(run: Run) -> float:
    return math.inf if run.cost is None else run.cost


def _gap(cost: float, reference: float) -> str:
    if cost == math.inf:
        return "no plan"
    if reference == 0:
        return f"{cost:+,g}"
    percent = 100 * (cost - reference) / abs(reference)
    return f"{round(percent, 3) + 0:.{3 if abs(percent) < 10 else 0}f}%"


def _bound(runs: list[Run], reference: float) -> str:
    """The weakest of the seeds' bounds, rounded down so that only a proof reads 100%."""
    bounds = [run.bound for run in runs]
    if None in bounds or not reference > 0:
        return ""
    return f"{math.floor(round(10_000 * min(bounds) / reference, 7)) / 100:.2f}%"
