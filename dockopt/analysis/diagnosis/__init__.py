"""Why a problem has no valid plan.

Each proof looks at the required visits alone and only ever relaxes a rule, so what it shows to be
impossible is impossible. Finding no proof shows nothing.
"""

import math
import time

from dockopt.analysis.diagnosis.chains import broken_chains
from dockopt.analysis.diagnosis.crowding import crowds
from dockopt.analysis.diagnosis.fit import clashing_pins, misfits
from dockopt.analysis.diagnosis.leeway import Leeway, Reason
from dockopt.analysis.diagnosis.shortage import shortages
from dockopt.model import values
from dockopt.model.problem import Problem

__all__ = ["Reason", "diagnose"]


def diagnose(problem: Problem, *, time_limit: float | None = 10) -> tuple[Reason, ...]:
    """Proofs that no valid plan exists, as far as any are found in `time_limit` seconds."""
    seconds = math.inf if time_limit is None else values.number(time_limit, "time_limit", 0)
    leeway = Leeway(values.instance(problem, "problem", Problem), time.perf_counter() + seconds)
    proofs = clashing_pins, misfits, broken_chains, shortages, crowds
    return tuple(reason for proof in proofs for reason in proof(leeway))
