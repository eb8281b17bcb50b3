"""What travels to a worker and back. A worker reads and writes no file of the batch."""

import pickle
import socket
from collections.abc import Sequence
from typing import Any

import attrs
from attrs import field, frozen

from dockopt.batch.needs import Need, check_needs
from dockopt.batch.run import Run
from dockopt.model.errors import InputError, PluginError, described
from dockopt.model.plan import Plan
from dockopt.model.settings import Search
from dockopt.planning.solving import solve
from dockopt.registry.plugins import Registry, installed
from dockopt.solvers.task import StopReason


@frozen
class Job:
    """The problem and the plugins stay packed until `work` can say what fails to unpack."""

    run: Run
    search: Search
    problem: bytes = field(repr=False)
    plugins: bytes = field(repr=False)
    disabled: Sequence[str]
    needs: Sequence[Need]
    initial: Plan | None = None


@frozen
class Answer:
    """Only a `finished` run may be reused."""

    run: Run
    plan: Plan | None = None
    stop_reason: StopReason = "interrupted"

    @property
    def finished(self) -> bool:
        return self.stop_reason != "interrupted"


def pack(value: object) -> bytes:
    try:
        return pickle.dumps(value)
    except (pickle.PicklingError, AttributeError, TypeError):
        return pack_with_code(value)


def pack_with_code(value: object) -> bytes:
    """Also takes modules, lambdas and whatever a script or a notebook defines."""
    import cloudpickle  # type: ignore[import-untyped]

    try:
        return bytes(cloudpickle.dumps(value))
    except Exception as error:
        raise InputError(f"it cannot be sent to a worker: {error}") from error


def work(job: Job) -> Answer:
    try:
        return _solve(job)
    except Exception as error:
        return failure(job.run, error)


def failure(run: Run, error: BaseException) -> Answer:
    return Answer(attrs.evolve(run, status="error", error=described(error)))


def _solve(job: Job) -> Answer:
    plugins = _unpack(job.plugins)
    disabled = [plugin.name for plugin, _ in installed() if plugin.name in job.disabled]
    check_needs(job.needs, Registry(plugins, disabled, quiet=True))
    problem, search = _unpack(job.problem), job.search.as_arguments()
    result = solve(
        problem, **search, initial=job.initial, plugins=plugins, disabled_plugins=disabled
    )
    plan = result.plan or result.partial_plan
    run = attrs.evolve(
        job.run,
        status=result.status,
        cost=result.cost,
        bound=result.bound,
        unassigned=None if plan is None else len(plan.unassigned),
        breakdown={} if plan is None else dict(plan.breakdown),
        figures=dict(result.figures),
        seconds=round(result.seconds, 3),
        iterations=result.iterations,
    )
    return Answer(run, plan, result.stop_reason)


def _unpack(packed: bytes) -> Any:
    try:
        return pickle.loads(packed)
    except (ImportError, AttributeError) as error:
        raise PluginError(
            f"the worker on {socket.gethostname()} lacks a plugin's code ({error}); "
            "install it on every worker"
        ) from error
