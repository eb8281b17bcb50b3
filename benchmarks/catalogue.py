"""The benchmark's rows: where each problem comes from, its time, and the peers that it meets."""

from collections.abc import Callable
from fnmatch import fnmatch
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks.problems import airports, days, docks, formats
from benchmarks.problems.large import large
from dockopt import Problem, load_problem, paper

# For each subfolder of the data folder: a GitHub repository, and the place in it.
SOURCES = {
    "airland": "brunomfernandes45/aircraft-landings-scheduling, src/data/",
    "berths": "elalla/DBAP",
    "cdap": "yangwei-nwpu/LandscapeAwareHybridMetaheuristicForCDAP, data/",
    "dfw": "rohbws/SAPModel, Data/ at 42d1dd6b",
    "pudong": "zhuyijie88/FlightGateAllocation, code_matlab/",
    "qaplib": "mhahsler/qap, inst/qaplib/",
}

DEFAULT = {
    "recipe-220x24", "dfw", "dfw-linear", "pudong", "crowded-420x28", "stands-300x56",
    "solid-360x30", "night-600x150", "crews-120x20", "berths-f200x15-01", "airland9-r2",
    "cdap-100x30S30", "qaplib-sko100a", "large-10000x300",
}  # fmt: skip

# The README's rows.
HEADLINES = {
    "recipe-220x24": "The paper's recipe, 220 flights at 24 gates",
    "dfw": "A day at Dallas Fort Worth, 756 turns at 96 gates",
    "pudong": "A day at Shanghai Pudong, 303 turns at 69 gates",
    "crowded-420x28": "A crowded day, 420 turns for 28 gates",
    "cdap-100x30S30": "Cross-dock benchmark, 200 lanes at 60 doors",
    "crews-120x20": "A warehouse short of crews, 120 trucks at 20 doors",
    "berths-f200x15-01": "Berth benchmark, 200 ships at 15 berths (gap to a lower bound)",
}

OURS = "dockopt"
PEERS = {"tabu": "Tabu", "cp-sat": "CP-SAT", "highs": "HiGHS", "scipy": "SciPy"}
FLOWS, LINEAR, TIMED = ("tabu", "cp-sat"), ("cp-sat", "highs"), ("cp-sat",)


class Row(NamedTuple):
    """`make` is given `path`, under the data folder. A row without one is generated."""

    name: str
    make: Callable[..., Problem]
    peers: tuple[str, ...]
    seconds: float = 10
    path: str | None = None

    def problem(self, data: Path) -> Problem:
        return self.make() if self.path is None else self.make(data / self.path)

    def missing(self, data: Path) -> str | None:
        """What to fetch, if anything."""
        if self.path is None or (data / self.path).exists():
            return None
        source = SOURCES[Path(self.path).parts[0]]
        return f"{data / self.path} is missing; get it from the GitHub repository {source}"


def _recipe(flights: int, gates: int) -> Row:
    make = partial(paper.generate, flights, gates)
    return Row(f"recipe-{flights}x{gates}", make, FLOWS, 1 if flights <= 50 else 10)


def _cdap(file: str) -> Row:
    return Row(f"cdap-{file.partition('_')[2]}", formats.cdap, FLOWS, path=f"cdap/{file}.txt")


def _qaplib(name: str) -> Row:
    return Row(f"qaplib-{name}", formats.qaplib, ("tabu", "scipy"), 5, f"qaplib/{name}.dat")


def _airland(number: int, runways: int) -> Row:
    name, make = f"airland{number}", partial(formats.airland, runways=runways)
    return Row(f"{name}-r{runways}", make, TIMED, 2 if number < 9 else 10, f"airland/{name}.txt")


def _berths(name: str) -> Row:
    return Row(f"berths-{name}", formats.berths, TIMED, path=f"berths/{name}.txt")


ROWS = [
    *(_recipe(*size) for size in [(15, 4), (50, 10), (100, 20), (220, 24), (640, 52)]),
    Row("dfw", airports.dfw, FLOWS, path="dfw"),
    Row("dfw-linear", partial(airports.dfw, transfers=False), LINEAR, 3, "dfw"),
    Row("pudong", airports.pudong, FLOWS, path="pudong/InputData.xlsx"),
    Row("crowded-420x28", partial(days.crowded, 420, 28), LINEAR),
    Row("stands-300x56", partial(days.split_stands, 300, 4), LINEAR),
    Row("stands-700x140", partial(days.split_stands, 700, 10), LINEAR),
    Row("solid-360x30", partial(days.solid, 12, 30), LINEAR),
    Row("night-600x150", docks.night, ()),
    Row("crews-120x20", partial(docks.crews, 120, 20), TIMED),
    Row("crews-400x50", partial(docks.crews, 400, 50), TIMED),
    *map(_berths, ["f200x15-01", "f200x15-03", "f200x15-05", "f250x20-01", "f250x20-06"]),
    *(_airland(*case) for case in [(1, 1), (3, 2), (5, 1), (5, 2), (9, 2), (10, 3)]),
    *map(_cdap, ["SetA_10x4S5", "SetA_15x7S15", "SetA_20x10S10", "SetB_25x10S20", "SetB_50x10S5"]),
    *map(_cdap, ["SetB_50x20S30", "SetB_75x20S15", "SetB_100x20S10", "SetB_100x30S30"]),
    *map(_qaplib, ["bur26a", "nug30", "ste36a", "tai50b", "sko64", "sko100a"]),
    Row("large-1000x30", partial(large, 1_000), ()),
    Row("large-10000x300", partial(large, 10_000), ()),
]


def chosen_rows(words: list[str], full: bool) -> list[Row]:
    if not words:
        return [row for row in ROWS if full or row.name in DEFAULT]
    rows = []
    for word in words:
        if found := [row for row in ROWS if fnmatch(row.name, word)]:
            rows += found
        elif Path(word).is_file():
            rows.append(Row(word, partial(load_problem, word), tuple(PEERS)))
        else:
            names = ", ".join(row.name for row in ROWS)
            raise ValueError(f"{word} is neither a file nor one of the rows: {names}")
    return rows
