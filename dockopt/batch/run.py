"""What became of one run of a batch."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

from attrs import field, frozen

from dockopt.planning.result import Status


@frozen(kw_only=True)
class Run:
    """One input under one combination of the varied `settings`: a row of the summary.

    `status` is that of `solve`, or "error" with the reason in `error`, or "unfinished" if the batch
    was stopped. Without a valid plan, `cost` is None and the rest describes the partial plan.
    A run is `reused` if an earlier batch had finished it.
    """

    name: str
    input: str
    settings: Mapping[str, Any]
    status: Status | Literal["error", "unfinished"] = "unfinished"
    cost: float | None = None
    bound: float | None = None
    unassigned: int | None = None
    breakdown: Mapping[str, float] = field(factory=dict)
    figures: Mapping[str, str] = field(factory=dict)
    seconds: float | None = None
    iterations: int | None = None
    plan_file: Path | None = None
    error: str = ""
    reused: bool = False
