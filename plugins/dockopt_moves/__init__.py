"""The moves that ship with dockopt. They use its public names only, as any plugin does."""

from typing import TYPE_CHECKING

from dockopt.plugin import hookimpl

if TYPE_CHECKING:
    from dockopt.moves import Move


@hookimpl
def dockopt_moves() -> dict[str, "Move"]:
    from dockopt_moves.catalogue import MOVES  # Loads Numba, which only a search needs.
    from dockopt_moves.paper import PAPER_MOVES

    return MOVES | PAPER_MOVES
