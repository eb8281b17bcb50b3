"""Many inputs, seeds or settings: a plan for each and one summary table. And seasons."""

from dockopt.batch.run import Run
from dockopt.batch.runner import solve_batch
from dockopt.batch.season import solve_season

__all__ = ["Run", "solve_batch", "solve_season"]
