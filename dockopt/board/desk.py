"""The open board: reads its files, takes one action at a time, and saves before it answers."""

import threading
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from attrs import evolve

from dockopt.board.edits import EDITS
from dockopt.board.search import Search, Solve
from dockopt.board.situation import Situation
from dockopt.board.store import Record, Store, Watch, digest
from dockopt.board.work import Step, Work
from dockopt.files.inputs import load_problem
from dockopt.files.plan_file import load_earlier_plan
from dockopt.model.errors import InputError, listed, unknown, within
from dockopt.model.plan import Plan
from dockopt.output.notices import held_warnings, warn
from dockopt.registry.options import check_keys, structure
from dockopt.registry.plugins import Registry
from dockopt.scenario.sheets.content import noting_reads


class Conflict(InputError):
    """An action that is sound in itself, but was meant for another state of the board."""


class Desk:
    """`plan_source` says how to read `plan_file`, if it takes more than its path."""

    def __init__(
        self,
        source: Path,
        plan_file: Path | None = None,
        plan_source: Path | Mapping[str, Any] | None = None,
        disabled: list[str] | None = None,
    ) -> None:
        self.source, self.store, self.lock = source, Store(source, plan_file), threading.RLock()
        self.search: Search | None = None
        self.disabled = disabled or []
        self._plans: dict[Path, Path | Mapping[str, Any]] = {self.store.plan: self.store.plan}
        if plan_file is not None:
            if not (plan_file.exists() or self.store.record.exists()):
                raise InputError(f"{plan_file}: there is no such file; check the path")
            self._plans[plan_file] = plan_source or plan_file
        self._open()

    @property
    def revision(self) -> int:
        return self._record.revision

    def changed_files(self) -> list[str]:
        return self._inputs.changed() + self._outputs.changed()

    def first_plan(self) -> Plan | None:
        """The one that the work began with, as it falls on the input."""
        at, places = self.situation, self._record.first
        work = Work().after(Step("", {"places": places}))
        return at.with_work(work).plan if places else None

    def act(self, revision: int, name: str, fields: Mapping[str, Any]) -> None:
        commands: dict[str, Callable[[], None]] = {
            "undo": self._undo,
            "redo": self._redo,
            "reload": self._open,
            "stop": lambda: self._searching().stop(),
            "accept": self._accept,
            "reject": self._reject,
        }
        if name not in (known := [*EDITS, "solve", *commands]):
            raise unknown("action", name, known)
        with self.lock:
            if revision != self.revision:
                raise Conflict("the plan has been changed in another tab; this is how it stands")
            if self.search is not None and name not in ("stop", "accept", "reject"):
                raise Conflict("a search is open; accept or reject what it finds first")
            if name in commands:
                check_keys(fields, (), ())
                commands[name]()
            elif name == "solve":
                self.search = Search(self.situation, structure(Solve, fields), self.disabled)
            else:
                edit = structure(EDITS[name], fields)
                self._keep(self.situation.work.after(edit.step(self.situation)))

    def _undo(self) -> None:
        if not self.situation.work.done:
            raise Conflict("there is nothing to undo")
        self._keep(self.situation.work.undo())

    def _redo(self) -> None:
        if not self.situation.work.undone:
            raise Conflict("there is nothing to redo")
        self._keep(self.situation.work.redo())

    def _searching(self) -> Search:
        if self.search is None:
            raise Conflict("no search is open")
        return self.search

    def _accept(self) -> None:
        at, plan = self.situation, self._searching().plan
        if plan is None:
            raise Conflict("the search has no plan to offer")
        rows = (row for row in plan.assignments if row.visit not in at.work["cancelled"])
        work = at.work.after(Step("Accept a new plan", {"places": at.places(rows)}))
        self._keep(work, evolve(self._record, first=self._record.first or work["places"]))
        self.search = None

    def _reject(self) -> None:
        self._searching().stop()
        self.search = None

    def _keep(self, work: Work, record: Record | None = None) -> None:
        if changed := self._outputs.changed():
            raise Conflict(f"another program has written {listed(changed)}; reload first")
        if work is self.situation.work:
            return
        after = self.situation.with_work(work)
        after.view  # noqa: B018 - what cannot be judged must not be saved
        self._save(after, record or self._record)

    def _save(self, at: Situation, record: Record, with_plan: bool = True) -> None:
        """The work goes last: if the server dies before, the plan's file is read back as newer."""
        store, work = self.store, at.work
        try:
            store.write_day(at)
            if with_plan:
                store.write_plan(at)
            digests = record.digests | {store.plan.name: digest(store.plan)}
            record = Record(
                record.revision + 1, work.entries, work.done, work.undone, record.first, digests
            )
            store.write_record(record)
        finally:
            self._outputs = Watch([store.plan, store.record])
        self.situation, self._record = at, record

    def _open(self) -> None:
        """Read everything afresh. If anything is refused, the board stays as it was."""
        with held_warnings() as notices:
            with noting_reads() as read:
                given = load_problem(self.source, disabled_plugins=self.disabled)
            read += [path for path in self._plans if path != self.store.plan]
            inputs = Watch(read)
            self.store.check(read)
            record = self.store.read()
            with within(str(self.source)):
                at = Situation.of(given, Registry((), self.disabled), record.work)
            for path in self._plans:
                at, record = self._with_plan(at, record, path)
            _warn_of_lost_doors(at)
        self._save(at, record, with_plan=not self.store.holds_plan(at))
        self._inputs, self.notices = inputs, notices
        for notice in notices:
            warn(notice)

    def _with_plan(self, at: Situation, record: Record, path: Path) -> tuple[Situation, Record]:
        """A plan's file that has changed since the board saw it is one more step, to undo."""
        if (found := digest(path)) in ("", record.digests.get(path.name)):
            return at, record
        rows = load_earlier_plan(self._plans[path], at.day).assignments
        places = at.places(rows)
        if gone := [row.visit for row in rows if row.visit not in places]:
            if not places:
                raise InputError(f"{path}: nothing in it fits this input; is it the right file?")
            kept = f"; it is kept as {self.store.copy_plan()}" if path == self.store.plan else ""
            warn(f"{path} names {at.day.visit_noun}s that the input lacks ({listed(gone)}){kept}")
        patch = {"places": dict.fromkeys(at.work["places"]) | places}
        work = at.work.after(Step(f"Read {path.name}", patch))
        record = evolve(record, first=work["places"], digests=record.digests | {path.name: found})
        return at.with_work(work if at.work != Work() else Work(work.entries)), record


def _warn_of_lost_doors(at: Situation) -> None:
    doors, noun = {door.id for door in at.day.doors}, at.day.door_noun
    places = at.work["places"]
    if lost := [v.id for v in at.day.visits if v.id in places and places[v.id][0] not in doors]:
        warn(f"the input no longer has the {noun} of {listed(lost)}; see the unassigned")
