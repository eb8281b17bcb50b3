"""The program as text for other solvers. OR-Tools' own writers keep only six digits of a number.

Solvers disagree on how a constant in the objective is written, so it is the cost of a variable
that is fixed at 1.
"""

from collections.abc import Iterable, Iterator
from itertools import islice

from dockopt.solvers.exact.program.formulation import Program

_CONSTANT = "constant"
_TERMS_PER_LINE = 4
_ROW_TYPES = {"<=": "L", ">=": "G", "=": "E"}


def lp_lines(program: Program) -> Iterator[str]:
    """CPLEX's LP format."""
    names = program.names()
    yield from (f"\\ {line}" for line in _legend(program))
    priced = [(cost, n) for cost, n in zip(program.costs.tolist(), names, strict=True) if cost]
    yield "Minimize"
    yield f" cost: {_sum([(program.constant, _CONSTANT), *priced])}"
    yield "Subject To"
    for row in program.rows():
        terms = zip(row.factors, (names[column] for column in row.columns), strict=True)
        yield f" {row.name}: {_sum(terms) or f'0 {_CONSTANT}'} {row.sense} {row.side}"
    yield "Bounds"
    yield f" {_CONSTANT} = 1"
    yield from (f" 0 <= {n} <= {upper}" for n, upper in zip(names, program.upper, strict=True))
    yield "Generals"
    yield from (f" {name}" for name in names)
    yield "End"


def mps_lines(program: Program) -> Iterator[str]:
    """Free MPS."""
    names, sides = program.names(), []
    entries = [[f"cost {_number(cost)}"] for cost in program.costs.tolist()]
    yield from (f"* {line}" for line in _legend(program))
    yield from ("NAME dockopt", "ROWS", " N cost")
    for row in program.rows():
        yield f" {_ROW_TYPES[row.sense]} {row.name}"
        for column, factor in zip(row.columns, row.factors, strict=True):
            entries[column].append(f"{row.name} {factor}")
        if row.side:
            sides.append(f" RHS {row.name} {row.side}")
    yield from ("COLUMNS", f" {_CONSTANT} cost {_number(program.constant)}")
    yield " BEGIN 'MARKER' 'INTORG'"
    for name, column_entries in zip(names, entries, strict=True):
        yield from (f" {name} {entry}" for entry in column_entries)
    yield from (" END 'MARKER' 'INTEND'", "RHS", *sides, "BOUNDS", f" FX BOUND {_CONSTANT} 1")
    yield from (f" UP BOUND {n} {upper}" for n, upper in zip(names, program.upper, strict=True))
    yield "ENDATA"


def _legend(program: Program) -> Iterator[str]:
    yield "The integer program of Lim, Rodrigues and Zhu (2005). Row rN_... is its constraint (N)."
    yield f"x_i_k: visit i has door k. c_i: visit i starts at c_i {program.origin:+}."
    for number, visit in enumerate(program.problem.visits, 1):
        yield f"visit {number} is {visit.id!a:.200}"
    for number, door in enumerate(program.problem.doors, 1):
        yield f"door {number} is {door.id!a:.200}"


def _number(value: float) -> str:
    return repr(float(value)).removesuffix(".0")


def _sum(terms: Iterable[tuple[float, str]]) -> str:
    """In short lines, since some readers limit their length."""
    texts = (f"{'-' if factor < 0 else '+'} {_number(abs(factor))} {n}" for factor, n in terms)
    return "\n  ".join(iter(lambda: " ".join(islice(texts, _TERMS_PER_LINE)), ""))
