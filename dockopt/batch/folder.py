"""A batch's output folder: the plans, and a receipt for each finished run."""

import json
from pathlib import Path

import attrs

from dockopt.batch.fingerprint import digest
from dockopt.batch.run import Run
from dockopt.batch.summary import check_summary_target
from dockopt.files.writing import make_folder, write_bytes
from dockopt.scenario.sheets.content import read_bytes

_RESULTS = "status cost bound unassigned breakdown figures seconds iterations"


class Folder:
    def __init__(self, path: Path) -> None:
        self.summary = path / "summary.csv"
        self._path, self._receipts = path, path / ".finished"
        make_folder(self._receipts)
        check_summary_target(self.summary)

    def plan_file(self, run: Run) -> Path:
        return self._path / f"{run.name}.plan.json"

    def remember(self, run: Run, fingerprint: str) -> None:
        """Call this after the plan is written, so that a receipt never stands for a lost plan."""
        receipt = {
            "fingerprint": fingerprint,
            "plan": run.plan_file and digest(read_bytes(run.plan_file)),
            "results": {name: getattr(run, name) for name in _RESULTS.split()},
        }
        write_bytes(self._receipt(run), json.dumps(receipt).encode())

    def recall(self, run: Run, fingerprint: str) -> Run | None:
        """The run as it finished earlier, unless its input or its plan has changed since."""
        try:
            receipt = json.loads(read_bytes(self._receipt(run)))
            plan_file = self.plan_file(run) if receipt["plan"] else None
            found = fingerprint, plan_file and digest(read_bytes(plan_file))
            if found != (receipt["fingerprint"], receipt["plan"]):
                return None
            return attrs.evolve(run, **receipt["results"], plan_file=plan_file, reused=True)
        except (ValueError, KeyError, TypeError):  # A missing or damaged file only costs a solve.
            return None

    def _receipt(self, run: Run) -> Path:
        return self._receipts / f"{run.name}.json"
