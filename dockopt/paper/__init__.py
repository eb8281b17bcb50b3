"""Lim, Rodrigues and Zhu (2005) by name: its instances, time shifts and integer program."""

from dockopt.paper.export import export_program
from dockopt.paper.instances import generate
from dockopt.paper.shifts import (
    attempt_shift_interval,
    attempt_shift_interval_right,
    attempt_shift_right,
    shift_interval,
    shift_left,
    shift_right,
)

__all__ = [
    "attempt_shift_interval",
    "attempt_shift_interval_right",
    "attempt_shift_right",
    "export_program",
    "generate",
    "shift_interval",
    "shift_left",
    "shift_right",
]
