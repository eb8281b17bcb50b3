"""The solvers that can prove their answers. Both need OR-Tools."""

from collections.abc import Iterator
from contextlib import contextmanager

from attrs import field, frozen

from dockopt.model import values
from dockopt.model.errors import InputError
from dockopt.solvers.task import Outcome, Task

DEFAULT_SECONDS = 60


@frozen(kw_only=True)
class Exact:
    """CP-SAT, started from the default solver's plan. It gives a lower bound, or a proof."""

    start_share: float = field(
        default=0.1, metadata={"help": "of the time limit, at most, for that plan; 0 for none"}
    )
    max_size: int = field(
        default=1_000_000, metadata={"help": "refuse a model with more entries than this"}
    )

    def __attrs_post_init__(self) -> None:
        values.settle(self, "start_share", values.number, 0, 1)
        values.settle(self, "max_size", values.whole, 1)

    def solve(self, task: Task) -> Outcome:
        with _loading(task):
            from dockopt.solvers.exact.cp.search import search
        return search(task, self.start_share, self.max_size)


@frozen
class Mip:
    """The paper's integer program, (1) to (9), solved by SCIP. For small problems."""

    def solve(self, task: Task) -> Outcome:
        with _loading(task):
            from dockopt.solvers.exact.program.search import search
        return search(task)


@contextmanager
def _loading(task: Task) -> Iterator[None]:
    task.limit_by_default(DEFAULT_SECONDS)
    try:
        with task.paused():
            yield
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] != "ortools":
            raise
        raise InputError(
            'this solver needs OR-Tools; install it with: pip install "dockopt[exact]"'
        ) from None
