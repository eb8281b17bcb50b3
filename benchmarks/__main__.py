"""Runs dockopt and its peers, and rewrites the tables in docs/benchmarks.md and the README."""

import argparse
import sys
from pathlib import Path

from benchmarks import tables
from benchmarks.catalogue import HEADLINES, OURS, PEERS, ROWS, Row, chosen_rows
from benchmarks.peers.answer import UnsuitedError
from benchmarks.records import Records
from benchmarks.running import isolated
from dockopt import save_problem

HERE = Path(__file__).parent


def parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("rows", nargs="*", metavar="ROW", help="a name, a pattern such as 'cdap-*', or a file")
    add("--data", type=Path, default=Path("data"), help="the folder of public sets (default: data)")
    add("--full", action="store_true", help="every row, not only the default ones")
    add("--solvers", nargs="+", choices=[OURS, *PEERS], help="default: dockopt and the row's peers")
    add("--seeds", type=int, default=3, help="for dockopt; a peer runs once (default: 3)")
    add("--seconds", type=float, help="for each run (default: the row's own)")
    add("--workers", type=int, default=2, help="default: 2")
    add("--no-save", action="store_true", help="print the results and change no file")
    add("--tables", action="store_true", help="run nothing; write the tables from the kept results")
    add("--write", type=Path, metavar="FOLDER", help="run nothing; save the rows as problem files")
    return parser


def measure(row: Row, solver: str, given: argparse.Namespace, records: Records) -> bool:
    """Whether nothing went wrong. A failure is told, and the other rows still run."""
    seeds = range(given.seeds if solver == OURS else 1)
    try:
        runs = [isolated(row, given.data, solver, seed, given.workers) for seed in seeds]
    except UnsuitedError as reason:
        print(f"{row.name}, {solver}: skipped, as {reason}", file=sys.stderr)
        return True
    except Exception as error:
        print(f"{row.name}, {solver}: FAILED with {error!r}", file=sys.stderr)
        return False
    print(f"{row.name}, {solver}: {[run.cost for run in runs]}", file=sys.stderr)
    records.replace(runs)
    return True


def publish(records: Records) -> None:
    records.save(HERE)
    names = {row.name: row.name for row in ROWS}
    tables.rewrite(
        tables.PAGE,
        quality=tables.quality(records, names),
        effort=tables.effort(records, names),
        references=tables.references(records, names),
    )
    headlines = tables.quality(records, HEADLINES, brief=True)
    tables.rewrite(tables.README, headlines=headlines)


def main() -> int:
    given = (usage := parser()).parse_args()
    try:
        rows = [] if given.tables else chosen_rows(given.rows, given.full)
    except ValueError as error:
        usage.error(str(error))
    if given.seeds < 1 or given.workers < 1 or not (given.seconds is None or given.seconds > 0):
        usage.error("--seeds, --seconds and --workers must be above 0")
    # A reader could not rerun a row that came from somebody's own file.
    save = not given.no_save and all(row in ROWS for row in rows)
    records, fine = Records.load(HERE), True
    for row in rows:
        if missing := row.missing(given.data):
            print(f"{row.name}: skipped, as {missing}", file=sys.stderr)
            continue
        if given.write:
            save_problem(row.problem(given.data), given.write / f"{Path(row.name).stem}.json")
            continue
        timed = row._replace(seconds=given.seconds or row.seconds)
        for solver in (OURS, *row.peers):
            if given.solvers is None or solver in given.solvers:
                fine &= measure(timed, solver, given, records)
                if save:
                    publish(records)
    if given.tables:
        publish(records)
    if not given.write:
        names = {row.name: row.name for row in rows}
        print(tables.quality(records, names), tables.references(records, names), sep="\n\n")
    return 0 if fine else 1


if __name__ == "__main__":
    sys.exit(main())
