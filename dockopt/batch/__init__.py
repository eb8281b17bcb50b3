"""Many inputs, seeds or settings: a plan for each and one summary table."""

from dockopt.batch.run import Run
from dockopt.batch.runner import solve_batch

__all__ = ["Run", "solve_batch"]
