"""The parts that reach below Numba's decorators, which a new Numba could break unseen."""

import numpy as np
import pytest
from numba import njit

from dockopt.engine.proposal import empty_proposal


def test_python_and_compiled_code_draw_the_same_numbers():
    def draws(proposal):
        return [proposal.draw(1000) + proposal.chance(0.5) for _ in range(2000)]

    plain = draws(empty_proposal(1, -7))
    assert njit(draws)(empty_proposal(1, -7)) == plain
    assert np.mean(plain) == pytest.approx(500, rel=0.05)
