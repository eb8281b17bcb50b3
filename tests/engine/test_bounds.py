"""Kernels check no bounds, so a stray index could pass every other test unseen."""

import os
import subprocess
import sys
from pathlib import Path


def test_the_engine_stays_inside_its_arrays():
    tests = Path(__file__).parents[1]
    chosen = (
        tests / "engine" / "test_incremental.py",
        tests / "engine" / "test_timers.py",
        tests / "solvers" / "test_prices.py",
    )
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-x", "-p", "no:cacheprovider", *chosen],
        env=os.environ | {"NUMBA_BOUNDSCHECK": "1"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout[-3000:]
