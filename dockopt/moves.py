"""The public names for authors of moves. Importing this loads Numba."""

from dockopt.engine.board import Board
from dockopt.engine.move import Move, compiled
from dockopt.engine.native.jit import helper
from dockopt.engine.proposal import Proposal

__all__ = ["Board", "Move", "Proposal", "compiled", "helper"]
