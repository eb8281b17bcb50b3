"""The three files that the board keeps up to date: the plan, the edited day, and the work."""

import hashlib
import math
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path

from attrs import field, frozen

from dockopt.board.situation import Situation
from dockopt.board.work import TOPICS, Entries, Step, Work
from dockopt.files import guards
from dockopt.files.documents import read_document, write_document
from dockopt.files.plan_file import edited_day_of, load_plan, save_plan
from dockopt.files.problem_file import save_problem
from dockopt.files.writing import write_bytes
from dockopt.model.errors import InputError, within
from dockopt.model.problem import Problem
from dockopt.model.schedule import Schedule
from dockopt.registry.options import structure

FORMAT = "dockopt-board"


@frozen
class Record:
    """What the file of work holds.

    `first` has the places of the plan that the work began with. `digests` are those of the plan's
    files when the board last read or wrote them, by name.
    """

    revision: int = 0
    entries: Entries = field(factory=dict)
    done: tuple[Step, ...] = ()
    undone: tuple[Step, ...] = ()
    first: dict[str, list[str | int]] = field(factory=dict)
    digests: dict[str, str] = field(factory=dict)

    @property
    def work(self) -> Work:
        entries = {topic: self.entries.get(topic, {}) for topic in TOPICS}
        return Work(entries, self.done, self.undone)


class Store:
    """Only a plan in JSON is written back. For any other, one is kept beside it."""

    def __init__(self, source: Path, given_plan: Path | None) -> None:
        is_json = given_plan is not None and given_plan.suffix.lower() == ".json"
        named = given_plan or source
        self.plan = named if is_json else named.with_name(f"{named.stem}.plan.json")
        self.day = edited_day_of(self.plan)
        self.record = self.plan.with_name(f"{self.plan.stem}.board.json")
        self._last_day: Problem | None = None

    def check(self, inputs: Iterable[Path]) -> None:
        """Refuse now to write over an input, or over a file that is not the board's."""
        inputs = list(inputs)
        for path in (self.plan, self.day, self.record):
            guards.check_output(path, *inputs)
        if self.day.exists() and not self.record.exists():
            raise InputError(f"{self.day}: the board needs this name; rename that file")

    def read(self) -> Record:
        if not self.record.exists():
            return Record()
        with within(f"{self.record} (remove it to start again from the plan)"):
            return structure(Record, read_document(self.record, FORMAT))

    def holds_plan(self, at: Situation) -> bool:
        """Then its file is left alone, with the status and the bound that a search gave it."""
        try:
            saved = load_plan(self.plan, at.day)
            rows = Schedule.from_assignments(at.day, saved.assignments).assignments(at.day)
        except InputError:
            return False
        is_priced = saved.cost is None or math.isclose(saved.cost, at.view.evaluation.cost)
        return is_priced and tuple(rows) == at.plan.assignments

    def copy_plan(self) -> Path:
        names = (self.plan.with_suffix(f".before-{number}.json") for number in count(1))
        copy = next(name for name in names if not name.exists())
        write_bytes(copy, self.plan.read_bytes())
        return copy

    def write_day(self, at: Situation) -> None:
        if at.day is at.given:
            with suppress(OSError):
                self.day.unlink()
        elif at.day is not self._last_day:
            save_problem(at.day, self.day)
        self._last_day = at.day

    def write_plan(self, at: Situation) -> None:
        save_plan(at.priced_plan, self.plan, at.day)

    def write_record(self, record: Record) -> None:
        steps = {"done": list(record.done), "undone": list(record.undone)}
        body = {"revision": record.revision, "digests": record.digests, "entries": record.entries}
        write_document(self.record, FORMAT, body | {"first": record.first} | steps)


class Watch:
    """Tells which of some files have been written since it was made."""

    def __init__(self, paths: Iterable[Path]) -> None:
        self._seen = {path: _state(path) for path in paths}

    def changed(self) -> list[str]:
        return [path.name for path, seen in self._seen.items() if _state(path) != seen]


def digest(path: Path) -> str:
    """Empty for a file that cannot be read."""
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest()
    except OSError:
        return ""


def _state(path: Path) -> tuple[int, ...]:
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_size, status.st_ino
