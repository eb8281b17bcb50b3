"""A term's items, what a trial would make of them, and what that adds to the totals."""

from collections.abc import Sequence

import numpy as np

from dockopt.engine.native.jit import inlined
from dockopt.engine.native.struct import FloatGrid, Floats, Indices, Ints, Struct, padded
from dockopt.engine.state import State
from dockopt.engine.tables.timed import Curves, build_curves
from dockopt.model.curve import Curve
from dockopt.model.objective import Charge
from dockopt.model.terms import Hard, Largest
from dockopt.model.terms.whole import NEGLIGIBLE

_STEPS = 100  # A hard term's largest item is so many steps from 0, which shows a search the way.


class Ledger(Struct):
    item: Floats
    new: Floats  # By item, where its `mark` is the current `stamp`.
    mark: Ints
    changed: Indices
    count: int = 0
    stamp: int = 0
    weight: float
    is_largest: bool
    step: float  # 0 unless the term is hard.
    top: float  # The largest item, or 0.
    new_top: float = 0.0


def new_ledger(state: State, charge: Charge, items: Floats, most: float, each: float = 1) -> Ledger:
    """Also adds the `items` of the empty plan to the totals. None can exceed `most`.

    In a sum, an item counts `each` times.
    """
    is_hard = isinstance(charge.term, Hard)
    is_largest = isinstance(
        charge.term.term if isinstance(charge.term, Hard) else charge.term, Largest
    )
    ledger = Ledger(
        item=padded(len(items), np.float64),
        new=padded(len(items), np.float64),
        mark=padded(len(items), np.int64),
        changed=padded(len(items), np.int32),
        weight=charge.weight * (1 if is_largest else each),
        is_largest=is_largest,
        step=is_hard * max(most / _STEPS, NEGLIGIBLE),
        top=items.max(initial=0),
    )
    ledger.item[:] = items
    counted = np.array([ledger.top]) if is_largest else items
    if is_hard:
        sizes = np.abs(counted)
        state.totals.breach += int(np.ceil(sizes[sizes > NEGLIGIBLE] / ledger.step).sum())
    else:
        state.totals.cost += ledger.weight * counted.sum()
    return ledger


@inlined
def open_ledger(ledger: Ledger) -> None:
    ledger.stamp += 1
    ledger.count = 0


@inlined
def enter(ledger: Ledger, item: int) -> bool:
    """List an item as changed. False if it was listed before."""
    if ledger.mark[item] == ledger.stamp:
        return False
    ledger.mark[item], ledger.changed[ledger.count] = ledger.stamp, item
    ledger.count += 1
    return True


@inlined
def note(ledger: Ledger, item: int, value: float) -> None:
    if value != ledger.item[item]:
        enter(ledger, item)
        ledger.new[item] = value


@inlined
def close_ledger(state: State, ledger: Ledger) -> None:
    """Add what the changed items come to to the trial's totals."""
    if ledger.is_largest:
        ledger.new_top = _new_top(ledger)
        _count(state, ledger, ledger.top, ledger.new_top)
    else:
        for index in range(ledger.count):
            item = ledger.changed[index]
            _count(state, ledger, ledger.item[item], ledger.new[item])


@inlined
def commit_ledger(ledger: Ledger) -> None:
    for index in range(ledger.count):
        ledger.item[ledger.changed[index]] = ledger.new[ledger.changed[index]]
    ledger.top = ledger.new_top


@inlined
def _count(state: State, ledger: Ledger, old: float, new: float) -> None:
    if ledger.step:
        state.trial.change.breach += _steps(ledger, new) - _steps(ledger, old)
    else:
        state.trial.change.cost += ledger.weight * (new - old)


@inlined
def _steps(ledger: Ledger, size: float) -> int:
    return int(np.ceil(abs(size) / ledger.step)) if abs(size) > NEGLIGIBLE else 0


@inlined
def _new_top(ledger: Ledger) -> float:
    """The other items are only searched if one that was at the top has fallen."""
    top, fell = 0.0, False
    for index in range(ledger.count):
        item = ledger.changed[index]
        top, fell = max(top, ledger.new[item]), fell or ledger.item[item] == ledger.top
    if top >= ledger.top or not fell:
        return max(top, ledger.top)
    for item in range(len(ledger.item)):
        if ledger.item[item] > top and ledger.mark[item] != ledger.stamp:
            top = ledger.item[item]
            if top == ledger.top:
                break
    return top


@inlined
def cell(grid: FloatGrid, visit: int, door: int) -> float:
    """One row stands for all visits, and one column for all doors."""
    return float(grid[visit if grid.shape[0] > 1 else 0, door if grid.shape[1] > 1 else 0])


def curves_by_owner(curves: Curve | Sequence[Curve | None], count: int) -> tuple[Curves, Indices]:
    """The distinct curves, and the layer of each owner's."""
    free = Curve([(0, 0)])
    owned = [curves] if isinstance(curves, Curve) else [curve or free for curve in curves]
    layers = {curve: layer for layer, curve in enumerate(dict.fromkeys(owned))}
    layer = np.array([layers[curve] for curve in owned], np.int32)
    return build_curves(list(layers)), np.broadcast_to(layer, count)
