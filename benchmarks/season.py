"""Plan a generated season with `dockopt season`, and measure its time and memory.

    python -m benchmarks.season [--days 200] [--turns 500] [--keep DIR] [flags of dockopt season]

The season is an SSIM file in UTC. A third of its flights change their times once, a third change
with the day of the week, and about one turn in ten stays overnight. The plan is then checked by
`dockopt check`, and by a count of clashes that shares no code with it.
"""

import argparse
import csv
import random
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, timedelta
from itertools import pairwise
from pathlib import Path
from string import ascii_uppercase
from zoneinfo import ZoneInfo

import psutil  # Comes with Dask.

FIRST_DAY = date(2027, 4, 26)  # 200 days from here pass a change of the clocks.
BUFFER = 10
SEATS = {"320": 180, "738": 189, "E90": 100, "AT7": 70, "789": 290, "77W": 350}
WIDE = ("789", "77W")

SCENARIO = f"""domain = "airport"
name = "Generated season"
airport = "HUB"
timezone = "Europe/Brussels"
buffer = {BUFFER}
remote_cost = 50000
bus_distance = 800

[tables]
gates = "gates.csv"
ssim = {{ file = "season.ssim", columns.passengers = "seats" }}

[layout]
shape = "pier"
piers = 4
"""


def write_season(folder: Path, days: int, turns: int) -> Path:
    records = ["1AIRLINE STANDARD SCHEDULE DATA SET", "2UXA", *_legs(days, turns), "5 XA"]
    (folder / "season.ssim").write_text("".join(f"{record:200}\n" for record in records))
    contact, remote = turns * 14 // 100 + 4, turns * 6 // 100 + 4
    gates = [f"G{number},{'CCE'[number % 3]},no" for number in range(contact)]
    gates += [f"R{number},E,yes" for number in range(remote)]
    (folder / "gates.csv").write_text("\n".join(["gate,max_size,remote", *gates, ""]))
    (folder / "scenario.toml").write_text(SCENARIO)
    return folder / "scenario.toml"


def _legs(days: int, turns: int) -> Iterator[str]:
    rng = random.Random(0)
    for number in range(2, 2 * turns + 2, 2):
        aircraft, overnight = rng.choices(list(SEATS), [4, 4, 2, 1, 1, 1])[0], rng.random() < 0.1
        lands = rng.randrange(1140, 1280, 5) if overnight else rng.randrange(270, 1140, 5)
        stay = rng.randrange(450, 630, 5) if overnight else rng.randrange(40, 85, 5)
        stay += 70 * (aircraft in WIDE)
        far = "".join(rng.choices(ascii_uppercase[8:], k=3))
        change = 1 + rng.randrange(days - 1)
        variants = rng.choice(
            [
                [(0, days, "1234567")],
                [(0, change, "1234567"), (change, days, "1234567")],
                [(0, days, "12345"), (0, days, "67")],
            ]
        )
        for variant, when in enumerate(variants):
            at = lands + variant * rng.randrange(-30, 35, 5)
            yield _record(number, variant, when, (far, at - 90, "HUB"), aircraft, number + 1)
            yield _record(number + 1, variant, when, ("HUB", at + stay, far), aircraft, None)


def _record(
    number: int,
    variant: int,
    when: tuple[int, int, str],
    route: tuple[str, int, str],
    aircraft: str,
    onward: int | None,
) -> str:
    (first, stop, weekdays), (origin, leaves, destination) = when, route
    later, leaves = divmod(leaves, 24 * 60)
    period = "".join(f"{FIRST_DAY + timedelta(day + later):%d%b%y}" for day in (first, stop - 1))
    days = "".join(
        str(day) if str((day - later - 1) % 7 + 1) in weekdays else " " for day in range(1, 8)
    )
    off, on = (f"{minute // 60 % 24:02}{minute % 60:02}" * 2 for minute in (leaves, leaves + 90))
    leg = f"3 XA {number:4}{variant + 1:02}01J{period.upper()}{days} "
    noon = datetime.fromisoformat(f"{FIRST_DAY + timedelta(first)} 12:00")
    zone = f"{noon.replace(tzinfo=ZoneInfo('Europe/Brussels')):%z}"
    leg += f"{origin}{off}{zone}  {destination}{on}{zone}  {aircraft}"
    return f"{leg:137}{f'XA {onward:4}' if onward else '':35}Y{SEATS[aircraft]}"


def measured(*arguments: object) -> tuple[int, float, float]:
    """A command's exit status, its seconds, and the most MB that its processes held together."""
    began, peak = time.perf_counter(), 0
    process = psutil.Popen([sys.executable, "-m", "dockopt", *map(str, arguments)])
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        time.sleep(0.2)
    return process.returncode, time.perf_counter() - began, peak / 2**20


def clashes(plan: Path) -> tuple[int, int, int]:
    """The turns in a plan, those that pass a midnight, and those too close to the one ahead."""
    stays = defaultdict(list)
    with plan.open(encoding="utf-8-sig", newline="") as file:
        for row in csv.DictReader(file):
            times = (datetime.fromisoformat(row[edge]) for edge in ("start", "end"))
            stays[row["gate"]].append([at.replace(tzinfo=None) for at in times])
    every = [stay for own in stays.values() for stay in own]
    gaps = [two[0] - one[1] for own in stays.values() for one, two in pairwise(sorted(own))]
    overnight = sum(start.date() != end.date() for start, end in every)
    return len(every), overnight, sum(gap < timedelta(minutes=BUFFER) for gap in gaps)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--days", type=int, default=200)
    parser.add_argument("--turns", type=int, default=500, help="on each day")
    parser.add_argument("--keep", type=Path, help="a folder for the scenario and the plan")
    given, flags = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = given.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        scenario, plan = write_season(folder, given.days, given.turns), folder / "plan.csv"
        for command in (["season", scenario, "--out", plan, *flags], ["check", scenario, plan]):
            status, seconds, megabytes = measured(*command)
            print(f"{command[0]}: {seconds:.0f} s, at most {megabytes:,.0f} MB", flush=True)
            if status:
                sys.exit(status)
        print("{:,} turns, {:,} of them over a midnight; {:,} clashes".format(*clashes(plan)))


if __name__ == "__main__":
    main()
